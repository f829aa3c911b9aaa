"""Finds the displays on a line, by reads alone."""

import asyncio
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count

from .display.queue import cancel, side_by_side
from .display.recognition import recognize
from .errors import LinkError, NoReplyError
from .tables.families import Family
from .tables.guesses import is_doubtful
from .tables.settings import POWER
from .wire.bus import Bus
from .wire.frames import Recipient
from .wire.turns import Priority

SEARCH_IDS = range(1, 100)

# Requests follow each other a slot apart and wait side by side, so patience costs little.
_FIRST_PATIENCE = 2.0
_PATIENCE = 1.0
_MAX_SECOND_LOOKS = 10
# Recognition stops then. A display left out is recognized once it has been added.
_TIME_LIMIT = 17.0
# A search's second looks may run this much longer.
_OVERTIME = 2.0
_MAX_NARROW_ID = 0xFF


@dataclass
class Found:
    """A display that answered. Its family is None if it is in standby or gave nothing away."""

    set_id: int
    is_on: bool
    wide_id: bool = False
    family: Family | None = None
    # The model name, if it reports one.
    name: str | None = None
    sources_in_doubt: bool = False


@dataclass
class Survey:
    """Who answered, and at which Set IDs the replies were garbled, as when two displays share one."""

    found: dict[int, Found] = field(default_factory=dict)
    garbled: list[int] = field(default_factory=list)
    # The key of the error that explains why nothing was found.
    diagnosis: str | None = None


class _Surveyor:
    def __init__(self, bus: Bus) -> None:
        self.bus = bus
        self.found: dict[int, Found] = {}
        self.garbage: Counter[int] = Counter()
        self.recognitions: dict[int, asyncio.Task[None]] = {}

    async def probe(self, set_id: int, patience: float = _PATIENCE, *, wide_id: bool = False) -> None:
        try:
            request = POWER.read(Recipient(set_id, wide_id))
            reply = (await self.bus.exchange(request, Priority.CHECK, patience=patience, fenced=False)).reply
        except NoReplyError as error:
            self.garbage[set_id] += error.key == "garbled"
        else:
            self.found[set_id] = Found(set_id, reply.ok and POWER.parse(reply.data) in POWER.on, wide_id)

    async def look_again(self, set_id: int) -> None:
        await self.probe(set_id)
        if set_id not in self.found and set_id <= _MAX_NARROW_ID:
            await self.probe(set_id, wide_id=True)
            if set_id in self.found:  # It may have been a late reply to the usual form.
                await self.probe(set_id, _FIRST_PATIENCE)
        self.begin_recognition(set_id)

    def begin_recognition(self, set_id: int) -> None:
        """Recognize a display in the background, while the silent Set IDs are waited for."""

        async def run(found: Found) -> None:
            with suppress(LinkError):
                if verdict := await recognize(self.bus, Recipient(found.set_id, found.wide_id)):
                    found.family, found.name = verdict.family, verdict.name
                    found.sources_in_doubt = is_doubtful(
                        verdict.family, {verdict.input} if verdict.input is not None else set()
                    )

        if (found := self.found.get(set_id)) and found.is_on:
            self.recognitions[set_id] = asyncio.create_task(run(found))

    def likely(self, missing: Iterable[int], taken: Iterable[int]) -> list[int]:
        """One reply may have been lost, but a search has time to ask again only where a display is likely."""
        neighbors = {set_id + step for set_id in (0, *taken, *self.found) for step in (-1, 1)}
        likely = [set_id for set_id in missing if set_id in neighbors or self.garbage[set_id]]
        return sorted(likely, key=lambda set_id: -self.garbage[set_id])[:_MAX_SECOND_LOOKS]


async def survey(
    bus: Bus,
    set_ids: Collection[int] = (),
    *,
    skip: Collection[int] = (),
    on_progress: Callable[[float], None] = lambda _: None,
) -> Survey:
    """Ask the given Set IDs, or search 1 to 99 except `skip`. Raise LinkError if the port does not work."""
    now = asyncio.get_running_loop().time
    limit = now() + _TIME_LIMIT
    wanted = list(set_ids) or [set_id for set_id in SEARCH_IDS if set_id not in skip]
    contradictions = {set_id: bus.station(set_id).counts["contradicting"] for set_id in wanted}
    surveyor = _Surveyor(bus)
    asked = count(1)

    async def first_look(set_id: int) -> None:
        await surveyor.probe(set_id, _FIRST_PATIENCE)
        surveyor.begin_recognition(set_id)
        on_progress(0.9 * next(asked) / len(wanted))

    try:
        await side_by_side(map(first_look, wanted))
        missing = [set_id for set_id in wanted if set_id not in surveyor.found]
        with suppress(TimeoutError):
            async with asyncio.timeout_at(None if set_ids else limit + _OVERTIME):
                await side_by_side(map(surveyor.look_again, missing if set_ids else surveyor.likely(missing, skip)))
        if surveyor.recognitions:
            await asyncio.wait(surveyor.recognitions.values(), timeout=max(0, limit - now()))
    finally:
        await cancel(surveyor.recognitions.values())
    on_progress(1.0)

    result = Survey(dict(sorted(surveyor.found.items())))
    # A bridge's greeting comes once. Garbage that belongs to the line comes again.
    result.garbled = [
        set_id
        for set_id in wanted
        if surveyor.garbage[set_id] > 1 or bus.station(set_id).counts["contradicting"] > contradictions[set_id]
    ]
    if not result.found:
        result.diagnosis = "garbled" if surveyor.garbage.total() > 1 else "no_reply"
    return result
