"""Several displays as one: commands to all at once."""

import asyncio
from collections.abc import Awaitable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from .display import Display
from .display.order import Step, Wish, step_of
from .display.queue import CommandQueue
from .errors import ClosedError, LinkError, PowerError
from .tables.families import UNKNOWN
from .tables.settings import MUTE, VOLUME, Value
from .tasks import cancel, side_by_side
from .tiles import clear_tiles as clear_tiles, set_tiles as set_tiles
from .wire.bus import Bus
from .wire.frames import BROADCAST_ID, Request

_T = TypeVar("_T")


def _agreed(values: Iterable[_T]) -> _T | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _to_all(requests: Iterable[Request]) -> list[Request]:
    return list(dict.fromkeys(replace(request, set_id=BROADCAST_ID) for request in requests))


class Wall:
    """The displays of one line. A command goes once to Set ID 00; then each display is checked."""

    def __init__(self, bus: Bus, displays: Iterable[Display] = ()) -> None:
        self.displays = list(displays)
        self._bus = bus
        self._queue = CommandQueue()

    async def close(self) -> None:
        """Fail the commands that are waiting, and every later one."""
        await self._queue.close()

    @property
    def dead(self) -> list[Display]:
        """The displays that are silent, and not merely in standby. They are left out, unless that is all of them."""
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
        """Return a setting's value, or None unless all agree."""
        return _agreed(display.state.value(key) for display in self._having(key))

    def _having(self, key: str) -> list[Display]:
        return [display for display in self._living if display.state.has_volume or key not in (VOLUME.key, MUTE.key)]

    def _check_open(self) -> None:
        if self._queue.is_closed:
            raise ClosedError("closed")

    def _awake(self, key: str) -> list[Display]:
        self._check_open()
        self._bus.check()
        if awake := [one for one in self._having(key) if not one.state.is_asleep]:
            return awake
        raise PowerError("standby")

    async def set_power(self, on: bool) -> None:
        """Switch all displays. Each one's polling confirms it, and repeats the command if need be."""
        displays = list(self.displays)
        with Wish(Step.POWER_ON if on else Step.POWER_OFF, [display.wishes for display in displays]) as wish:
            if not on:
                await side_by_side(display.finish_before(wish) for display in displays)
            self._check_open()
            meant = [display for display in displays if display.wishes.newest_power is wish]
            if meant == displays:
                await self._broadcast_power(displays, on)
            else:  # A broadcast would also reach those that have been given a newer power command meanwhile.
                await side_by_side(display.set_power(on) for display in meant)

    async def _broadcast_power(self, displays: list[Display], on: bool) -> None:
        for display in displays:
            with suppress(LinkError):
                display.switcher.wish(on)
        try:
            for request in _to_all(one.switcher.request(on) for one in displays):
                await self._bus.broadcast(request)
        except LinkError:
            for display in displays:
                display.switcher.not_sent()
            if not any(display.switcher.sleeps_offline for display in displays):
                raise
        else:
            for display in displays:
                display.switcher.sent()

    async def set(self, key: str, value: Value) -> None:
        """Give a setting a value on every display that is on. Overlapping commands are ordered as for one display."""
        self._check_open()
        step = min((step_of(display.state.setting(key)) for display in self._having(key)), default=Step.OTHER)
        with Wish(step, [display.wishes for display in self.displays]) as wish:
            self._requests(key, value)
            await side_by_side(display.wake_for(key) for display in self.displays)
            if step.is_of_the_picture:
                await wish.hold()
                await self._wait_for_one(key)
                await wish.turn()
            checks = await self._queue.submit(partial(self._broadcast, key, value), key)
            await _unless_off([_follow(check, wish, display) for display, check in checks.items()])

    async def _wait_for_one(self, key: str) -> None:
        if not any(display.state.is_ready for display in self._awake(key)):
            await _first_ready(self._awake(key))

    async def _broadcast(self, key: str, value: Value) -> Mapping[Display, asyncio.Future[None]]:
        """Send to all, and return each display's check, which writes to it alone if it has missed that."""
        await self._wait_for_one(key)
        self._queue.stop_if_obsolete()
        requests, displays = self._requests(key, value), self._having(key)
        can_be_checked = all(
            not one.state.options.send_only and one.state.setting(key).command == requests[0].command
            for one in displays
        )
        # There are several requests where one code means different things to two families, or a maximum volume differs.
        if len(requests) == 1 and can_be_checked:
            await self._bus.broadcast(requests[0])
        checks = {display: asyncio.ensure_future(display.confirm(key, value)) for display in self._awake(key)}
        for check in checks.values():  # Its callers may all have gone by the time it fails.
            check.add_done_callback(lambda done: done.cancelled() or done.exception())
        return checks

    def _requests(self, key: str, value: Value) -> list[Request]:
        return _to_all(display.state.write_request(key, value) for display in self._having(key))

    async def step_volume(self, *, up: bool) -> None:
        """Change each display's own volume by one."""
        await _unless_off([display.step_volume(up=up) for display in self._awake(VOLUME.key)])


async def _follow(check: asyncio.Future[None], wish: Wish, display: Display) -> None:
    """Wait for one display's check, which callers whose commands were merged share. Then it can go on by itself."""
    await asyncio.wait([check])
    error = check.exception()
    wish.end_for(display.wishes, None if isinstance(error, PowerError) else error)
    check.result()


async def _unless_off(commands: Sequence[Awaitable[None]]) -> None:
    """Run one command per display. One that turns out to be off is no error while another is on."""
    off: list[PowerError] = []

    async def run(command: Awaitable[None]) -> None:
        try:
            await command
        except PowerError as error:
            off.append(error)

    await side_by_side(map(run, commands))
    if len(off) == len(commands):
        raise off[0]


async def _first_ready(displays: Sequence[Display]) -> None:
    tasks = [asyncio.create_task(display.ready()) for display in displays]
    try:
        for first in asyncio.as_completed(tasks):
            with suppress(PowerError):
                return await first
        await tasks[0]
    finally:
        await cancel(tasks)
