"""The tile layout of a video wall, in which each display shows its part of one picture."""

from collections.abc import Sequence
from contextlib import suppress

from .display import Display
from .errors import InvalidInputError, NoReplyError, NotAppliedError, RefusedError
from .tables.settings import TILE_LAYOUT, TILE_NUMBER, TILING, TILING_OFF
from .tasks import side_by_side
from .timing import SETTLING_AFTER_CHANGE
from .wire.retry import Retry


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
    await side_by_side(_check_result(display, rows, columns) for display in displays)


async def clear_tiles(displays: Sequence[Display]) -> None:
    """Switch tiling off."""
    await _check_tiling(displays, 1)
    await side_by_side(display.command(TILE_LAYOUT, TILING_OFF) for display in displays)
    await side_by_side(_check_result(display, 1, 1) for display in displays)


async def _check_tiling(displays: Sequence[Display], side: int) -> None:
    """Raise before anything is written, so that no wall is left half made."""
    await side_by_side(display.ready() for display in displays)
    for display in displays:
        if not display.state.family.max_tiles:
            raise InvalidInputError("wall_no_tiling", name=display.name)
        if side > display.state.family.max_tiles:
            raise InvalidInputError("wall_unsupported", name=display.name)


async def _check_result(display: Display, rows: int, columns: int) -> None:
    """Raise if a display that tells its layout keeps telling another one."""
    wanted = TILING.decode(int.from_bytes(bytes([True, rows, columns])))
    retry = Retry(SETTLING_AFTER_CHANGE)
    while True:
        shown = None
        with suppress(InvalidInputError, NoReplyError, RefusedError):  # It does not tell.
            shown = await display.get(TILING.key)
        if shown in (None, wanted):
            return
        if not retry.allows():
            raise NotAppliedError("wall_not_applied", name=display.name, value=shown, wanted=wanted)
        await retry.pause()
