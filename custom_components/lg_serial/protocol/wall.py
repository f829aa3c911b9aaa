"""Several displays as one: commands to all at once, and the tile layout of a video wall."""

import asyncio
from collections.abc import Awaitable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from .display import Display
from .display.queue import CommandQueue, cancel, side_by_side
from .errors import InvalidInputError, LinkError, PowerError
from .tables.families import UNKNOWN
from .tables.settings import MUTE, TILE_LAYOUT, TILE_NUMBER, TILING_OFF, VOLUME, Value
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
        """Fail the commands that are waiting."""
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

    def _awake(self, key: str) -> list[Display]:
        self._bus.check()
        if awake := [one for one in self._having(key) if not one.state.is_asleep]:
            return awake
        raise PowerError("standby")

    async def set_power(self, on: bool) -> None:
        """Switch all displays. Each one's polling confirms it, and repeats the command if need be."""
        displays = list(self.displays)
        for display in displays:
            with suppress(LinkError):
                display.switcher.wish(on)
        try:
            for request in _to_all(one.switcher.request(on) for one in displays):
                await self._bus.broadcast(request)
        except LinkError:
            if not any(display.switcher.sleeps_offline for display in displays):
                raise
        for display in displays:
            display.switcher.sent()

    async def set(self, key: str, value: Value) -> None:
        """Give a setting a value on every display that is on."""
        self._requests(key, value)
        await side_by_side(display.wake_for(key) for display in self.displays)

        async def broadcast() -> list[Awaitable[None]]:
            if not any(display.state.is_ready for display in self._awake(key)):
                await _first_ready(self._awake(key))
            self._queue.stop_if_obsolete()
            # One code can mean different things to two families, and a maximum volume is per display.
            # Where no reply can tell who missed it, each display gets its own command instead.
            requests, displays = self._requests(key, value), self._having(key)
            is_blind = any(
                one.state.options.send_only or one.state.setting(key).command != requests[0].command for one in displays
            )
            if len(requests) == 1 and not is_blind:
                await self._bus.broadcast(requests[0])
            return [display.confirm(key, value) for display in self._awake(key)]

        await _unless_off(await self._queue.submit(broadcast, key))

    def _requests(self, key: str, value: Value) -> list[Request]:
        return _to_all(display.state.write_request(key, value) for display in self._having(key))

    async def step_volume(self, *, up: bool) -> None:
        """Change each display's own volume by one."""
        await _unless_off([display.step_volume(up=up) for display in self._awake(VOLUME.key)])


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


async def set_tiles(displays: Sequence[Display], rows: int, columns: int) -> None:
    """Make a video wall of displays, given row by row from the top left. They may be on several lines."""
    if min(rows, columns) < 1 or not rows * columns == len(displays) == len(set(displays)):
        raise InvalidInputError(
            "wall_size", rows=rows, columns=columns, needed=rows * columns, given=len(set(displays))
        )
    await _check_tiling(displays, max(rows, columns))

    async def place(display: Display, number: int) -> None:
        # For 15 x 15 the code is FF. It goes out as a write, so only a reply that repeats it counts.
        await display.command(TILE_LAYOUT, columns << 4 | rows)
        await display.command(TILE_NUMBER, number)

    await side_by_side(place(display, number) for number, display in enumerate(displays, start=1))


async def clear_tiles(displays: Sequence[Display]) -> None:
    """Switch tiling off."""
    await _check_tiling(displays, 1)
    await side_by_side(display.command(TILE_LAYOUT, TILING_OFF) for display in displays)


async def _check_tiling(displays: Sequence[Display], side: int) -> None:
    """Raise before anything is written, so that no wall is left half made."""
    await side_by_side(display.ready() for display in displays)
    for display in displays:
        if side > display.state.family.max_tiles:
            raise InvalidInputError("wall_unsupported", name=display.name)
