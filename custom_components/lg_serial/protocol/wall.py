"""Several displays as one: commands to all at once.

A wall keeps no order of its own. Its command takes a place in each display's list when it is called. The first display
whose turn comes sends it to Set ID 00, if that is in order for all, and each then checks the result in its own turn.
Otherwise each writes alone, so that a broadcast never overwrites a newer command or passes one that it depends on.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from .display import Display
from .display.commands import Command
from .display.display import Broadcast, Opened, try_to_open
from .display.order import POWER, Topic, topic_of
from .errors import ClosedError, InvalidInputError, LinkError, PowerError
from .tables.families import UNKNOWN
from .tables.settings import MUTE, SCREEN, VOLUME, Value
from .tiles import clear_tiles as clear_tiles, set_tiles as set_tiles
from .wire.bus import Bus
from .wire.frames import BROADCAST_ID, Request

_T = TypeVar("_T")


def _agreed(values: Iterable[_T]) -> _T | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _to_all(requests: Iterable[Request]) -> list[Request]:
    return list(dict.fromkeys(replace(request, set_id=BROADCAST_ID) for request in requests))


class _ToAll:
    """One command in the lists of several displays. `send` broadcasts it, and tells whether that was possible."""

    def __init__(self, send: Callable[[], Awaitable[bool]], *, is_for_all: bool = True) -> None:
        self._send = send
        self._commands: dict[Display, Command | None] = {}
        self._lock = asyncio.Lock()
        self._has_gone: bool | None = None if is_for_all else False

    def open(self, display: Display, open_command: Callable[[Broadcast], Opened]) -> asyncio.Future[None]:
        """Take a place in a display's list, and return its outcome there."""
        self._commands[display], outcome = try_to_open(partial(open_command, self._broadcast))
        return outcome

    async def _broadcast(self) -> bool:
        async with self._lock:
            if self._has_gone is None:
                self._has_gone = False
                if all(one and display._commands.is_in_order(one) for display, one in self._commands.items()):
                    with suppress(LinkError):  # Each display then finds out what that means for it.
                        self._has_gone = await self._send()
        return self._has_gone


class Wall:
    """The displays of one line. A command goes once to Set ID 00; then each display is checked."""

    def __init__(self, bus: Bus, displays: Iterable[Display] = ()) -> None:
        self.displays = list(displays)
        self._bus = bus
        self._is_closed = False
        self._outcomes: set[asyncio.Future[None]] = set()

    async def close(self) -> None:
        """Fail the commands that are waiting, and every later one."""
        self._is_closed = True
        for outcome in self._outcomes:
            if not outcome.done():
                outcome.set_exception(ClosedError("closed"))

    @property
    def dead(self) -> list[Display]:
        """The displays that are silent, and not merely in standby. Nobody waits for them, unless that is all."""
        return [display for display in self.displays if display.state.is_dead]

    @property
    def _living(self) -> list[Display]:
        return [display for display in self.displays if not display.state.is_dead] or self.displays

    @property
    def is_on(self) -> bool | None:
        """Whether the displays are on, or None unless all agree."""
        return _agreed(display.state.is_on for display in self._living)

    @property
    def has_volume(self) -> bool:
        """Whether any display has speakers."""
        return any(display.state.has_volume for display in self.displays)

    @property
    def has_level(self) -> bool:
        """Whether there are speakers, and the volume of all that have them can be set to a level."""
        return self.has_volume and all(one.state.has_level for one in self.displays if one.state.has_volume)

    def supports(self, key: str) -> bool:
        """Tell whether every display has a setting. One that died before it could show that does not count."""
        having = [display for display in self.displays if display.state.supports(key)]
        return bool(having) and all(display in having for display in self._living)

    def choices(self, key: str) -> list[str]:
        """Return the names that a setting can take on every display."""
        living = self._living  # One that dies changes nothing here, so that voice assistants keep their list.
        lists = [one.state.choices(key) for one in self.displays if one.state.family is not UNKNOWN or one in living]
        return [name for first in lists[:1] for name in first if all(name in names for names in lists)]

    def value(self, key: str) -> Value | None:
        """Return a setting's value, or None unless all agree. Displays that are off have no say."""
        return _agreed(one.state.value(key) for one in self._having(key) if one.state.is_on is not False)

    def _having(self, key: str) -> list[Display]:
        return _with(key, self._living)

    def _check_open(self) -> None:
        if self._is_closed:
            raise ClosedError("closed")

    async def set_power(self, on: bool) -> None:
        """Switch all displays. Each one's polling confirms it, and repeats the command if need be."""
        self._check_open()
        displays = list(self.displays)
        command = _ToAll(partial(self._broadcast_power, displays, on))
        outcomes = {one: command.open(one, partial(one._open_power, on)) for one in displays}
        has_returned = asyncio.Event()
        for display in displays if on else ():
            _, held = try_to_open(partial(display._commands.add, Topic.ALL_ON, has_returned.wait))
            held.add_done_callback(self._forget)
        try:
            await self._wait(outcomes, displays)
        finally:
            has_returned.set()

    async def _broadcast_power(self, displays: list[Display], on: bool) -> bool:
        self._bus.check()
        for display in displays:
            display.switcher.begin(on)
        try:
            for request in _to_all(one.gateway.power_command(on) for one in displays):
                await self._bus.broadcast(request)
        except LinkError:
            for display in displays:
                display.switcher.not_sent()
            raise
        for display in displays:
            display.switcher.sent()
        return True

    async def set(self, key: str, value: Value) -> None:
        """Give a setting a value on every display that is on."""
        await self._set(key, value)

    async def _blank(self) -> None:
        """Blank the picture of every display that stays on."""
        await self._set(SCREEN.key, False, Topic.BLANK)

    async def _set(self, key: str, value: Value, topic: Topic | None = None, spared: Collection[Display] = ()) -> None:
        self._check_open()
        living = [one for one in self._having(key) if one not in spared]
        if spared and not living:
            return
        topic = topic or next((topic_of(one.state.setting(key)) for one in living), Topic.SETTING)
        try:
            _requests(living, key, value)
        except InvalidInputError as error:
            for display in living:
                display._commands.note_failure(topic, error)
            raise
        command = _ToAll(partial(self._broadcast, living, key, value), is_for_all=not spared)
        outcomes = {one: command.open(one, partial(one._open_setting, key, value, topic=topic)) for one in living}
        for dead in set(_with(key, self.displays)).difference(living, spared):  # It may only be slow to start.
            outcomes[dead] = try_to_open(partial(dead._open_setting, key, value, topic=topic))[1]
        await self._wait(outcomes, living)

    async def _broadcast(self, displays: list[Display], key: str, value: Value) -> bool:
        # There are several requests where one code means different things to two families, or a maximum volume differs.
        request, *others = _requests(displays, key, value)
        states = [display.state for display in displays]
        if others or any(one.options.send_only or one.setting(key).command != request.command for one in states):
            return False
        if key == MUTE.key and any(one.value(key) is None for one in states if one.is_on):
            return False  # It may need the key, as with a soundbar, which should not wait for this.
        await self._bus.broadcast(request)
        for display in displays:
            display.gateway.settling.changed(key)
        return True

    async def step_volume(self, *, up: bool) -> None:
        """Change each display's own volume by one."""
        self._check_open()
        displays = self._having(VOLUME.key)
        await self._wait({one: try_to_open(partial(one._open_step, up=up))[1] for one in displays}, displays)

    async def _wait(self, outcomes: Mapping[Display, asyncio.Future[None]], displays: list[Display]) -> None:
        """Wait for the commands of these displays. One that turns out to be off is no error while another stays on.

        Nor is it waited for, since making sure of a silent standby takes several times as long as the command.
        """
        for outcome in outcomes.values():
            self._outcomes.add(outcome)
            outcome.add_done_callback(self._forget)
        running, were_on = [one for one in displays if not _stays_off(one)], [one for one in displays if one._stays_on]
        results = await asyncio.gather(*(outcomes[one] for one in running), return_exceptions=True)
        if any(result is None and one._stays_on for one, result in zip(running, results, strict=True)):
            displays = [one for one in displays if one in running or not _stays_off(one)]  # It may be waking by now.
        results = await asyncio.gather(*(outcomes[one] for one in displays), return_exceptions=True)
        for result in results:
            if result and not isinstance(result, PowerError):
                raise result
        is_cut_short = any(result and one in were_on for one, result in zip(displays, results, strict=True))
        if all(results) or (is_cut_short and not any(one._stays_on for one in displays)):
            raise PowerError(next((one.key for one in results if isinstance(one, PowerError)), "standby"))

    def _forget(self, outcome: asyncio.Future[None]) -> None:
        self._outcomes.discard(outcome)
        if not outcome.cancelled():
            outcome.exception()  # Or asyncio would log that of a dead display.


def _stays_off(display: Display) -> bool:
    """Tell whether a display is in standby, with no power command to play out."""
    return display.state.is_asleep and not any(map(display._commands.has_open, POWER))


def _with(key: str, displays: Iterable[Display]) -> list[Display]:
    return [display for display in displays if display.state.has_volume or key not in (VOLUME.key, MUTE.key)]


def _requests(displays: Iterable[Display], key: str, value: Value) -> list[Request]:
    return _to_all(display.state.write_request(key, value) for display in displays)
