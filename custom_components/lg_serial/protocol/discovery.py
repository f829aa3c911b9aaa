"""Finds the displays on a line, by reads alone.

Waiting for each of 99 Set IDs in turn would take minutes, so a search *sweeps*: it asks the next Set ID as soon as
a reply to the last one could no longer collide with its own. Two kinds of silent Set ID get a second look:

- A *likely* one, such as 1, is asked in every form, since some displays ignore the usual one.
- A *disturbed* one was asked just before something else arrived. Its reply may have collided with that, or it may
  be deaf while another display answers. Nearly all of them are simply absent, so they are swept once more, together.
  Only if anything arrives then is each asked by itself.
"""

import asyncio
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from .display.recognition import recognize
from .errors import LinkError, NoReplyError
from .tables.families import Family
from .tables.guesses import is_doubtful
from .tables.settings import POWER, REMOTE_LOCK, Setting
from .tasks import cancel
from .timing import now
from .wire.bus import Bus
from .wire.frames import BROADCAST_ID, MAX_SET_ID, Parser, Recipient, Request, garbage_in
from .wire.link import DEFAULT_BAUDRATE
from .wire.turns import Priority

SEARCH_IDS = range(1, 100)
# A few TVs work only at this rate.
OTHER_BAUDRATE = 115200

# A search does not wait for a reply before it asks the next Set ID. It leaves the time of this many bytes,
# which is 35 ms at 9600 baud.
_SEARCH_SLOT = 34
_FIRST_PATIENCE = 1.6
# Within this time of its request, a display of usual speed has answered.
_REPLY_WINDOW = 0.17
# Some displays take the Set ID only in three digits, and some never answer the power read.
_FORMS = ((POWER, False), (POWER, True), (REMOTE_LOCK, False))
_MAX_NARROW_ID = 0xFF
# Recognition stops then, or sooner where a search has found many. The rest are recognized once they are added.
_TIME_LIMIT, _LIMIT_FOR_MANY, _MANY = 17.0, 6.5, 9
# A search's second looks may run this much longer.
_OVERTIME = 1.0
# A display may send a NUL byte as it switches, and a bad cable one for each request. So many are swapped wires.
_ENDLESS_NULS = 128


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

    @property
    def may_be_baudrate(self) -> bool:
        """Whether a wrong baud rate would explain the result."""
        return self.diagnosis in ("no_reply", "garbled")


class _Surveyor:
    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._start = now()
        self._recognitions: list[asyncio.Task[None]] = []
        self._tasks: list[asyncio.Task[Any]] = []
        self._few_at_once = asyncio.Semaphore(3)
        self._alone = asyncio.Lock()
        self._nameless = bus.station(BROADCAST_ID).counts["not_credited"]
        self._nuls = 0
        self.found: dict[int, Found] = {}
        self.garbage: Counter[int] = Counter()

    def check_for_noise(self, heard: bytes) -> None:
        """Raise if the line carries NUL bytes without end. Every Set ID would seem disturbed, and none can answer."""
        self._nuls += heard.count(0)
        if self._nuls >= _ENDLESS_NULS and not self.found:
            raise NoReplyError("endless_noise")

    async def roll_call(self, request: Request) -> bytes:
        heard = await self._bus.roll_call(request, _REPLY_WINDOW)
        if not Parser().feed(heard):
            self.check_for_noise(heard)
        return heard

    async def probe(
        self,
        set_id: int,
        setting: Setting = POWER,
        wide_id: bool = False,
        *,
        patience: float = 0.0,
        slot: float = 0.0,
        slot_only: bool = False,
    ) -> bool:
        """Ask one Set ID, and tell whether it answered. The keywords are those of `Bus.exchange`."""
        request = setting.read(Recipient(set_id, wide_id))
        try:
            answer = await self._bus.exchange(
                request, Priority.CHECK, patience=patience, slot_only=slot_only, fenced=False, slot=slot
            )
        except NoReplyError as error:
            self.check_for_noise(error.heard)
            self.garbage[set_id] += error.key == "garbled" and not 0 < slot < _REPLY_WINDOW  # Or it may be another's.
            return False
        reply = answer.reply
        is_on = reply.ok and (setting is not POWER or POWER.parse(reply.data) in POWER.on)
        self.found[set_id] = Found(set_id, is_on, wide_id)
        return True

    async def look_closely(self, set_id: int, *, in_a_hurry: bool) -> None:
        """Ask in every form. In a hurry the first is not waited for: a late reply to it is taken for the second's."""
        for setting, wide_id in _FORMS:
            if wide_id and set_id > _MAX_NARROW_ID:
                continue  # It has three digits anyway.
            is_usual = (setting, wide_id) == _FORMS[0]
            if await self.probe(set_id, setting, wide_id, slot_only=in_a_hurry and is_usual):
                if not is_usual:  # The usual form may only have been slow, or lost.
                    await self.probe(set_id)
                return

    def sweep(self, set_ids: Sequence[int], slot: float, *, slot_only: bool = False) -> dict[int, asyncio.Task[bool]]:
        """Ask the Set IDs in quick succession. The last keeps the line for longer, so that nothing disturbs it."""
        looks = {}
        for set_id in set_ids:
            own_slot = max(slot, _REPLY_WINDOW) if slot and set_id == set_ids[-1] else slot
            probe = self.probe(
                set_id, patience=0.0 if slot_only else _FIRST_PATIENCE, slot=own_slot, slot_only=slot_only
            )
            looks[set_id] = asyncio.create_task(probe)
        self._tasks += looks.values()
        return looks

    async def run(
        self, set_ids: Sequence[int], likely: Collection[int], slot: float, on_asked: Callable[[], None]
    ) -> None:
        """Ask the Set IDs, look again where that is called for, and recognize who answers. A search has a `slot`."""
        first_looks = self.sweep(set_ids, slot)
        is_anyone_hidden = asyncio.create_task(self._is_anyone_hidden(first_looks, likely, slot))
        self._tasks.append(is_anyone_hidden)

        async def deserves_second_look(set_id: int) -> bool:
            return set_id in likely or (self._was_disturbed(set_id) and (self._is_crowded or await is_anyone_hidden))

        async def look(set_id: int) -> None:
            is_found = await first_looks[set_id]
            on_asked()
            if not is_found and await deserves_second_look(set_id):
                if self._hears_nameless:
                    await asyncio.wait(first_looks.values())
                    async with self._alone:
                        await self._look_again(set_id, set_id in likely, in_a_hurry=False)
                else:
                    await self._look_again(set_id, set_id in likely, in_a_hurry=bool(slot))
            if found := self.found.get(set_id):
                self._recognitions.append(asyncio.create_task(self.recognize(found)))

        looks = [asyncio.create_task(look(set_id)) for set_id in set_ids]
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(self._start + _TIME_LIMIT + _OVERTIME if slot else None):
                    await asyncio.gather(*looks)
            if self._recognitions:
                limit = _LIMIT_FOR_MANY if slot and self._is_crowded else _TIME_LIMIT
                await asyncio.wait(self._recognitions, timeout=max(0, self._start + limit - now()))
        finally:
            await cancel([*looks, *self._tasks, *self._recognitions])

    async def _is_anyone_hidden(
        self, first_looks: Mapping[int, asyncio.Task[bool]], likely: Collection[int], slot: float
    ) -> bool:
        """Sweep the disturbed Set IDs again, and tell whether anything arrives."""
        await asyncio.gather(*first_looks.values())
        if self._is_crowded or self._hears_nameless:
            return True
        disturbed = [one for one in first_looks if one not in (*self.found, *likely) and self._was_disturbed(one)]
        await asyncio.gather(*self.sweep(disturbed, slot, slot_only=True).values())
        # A reply that came so soon may have been for the Set ID before, so it is not believed yet.
        answered = [self.found.pop(one) for one in disturbed if one in self.found]
        return bool(answered) or any(map(self._was_disturbed, disturbed))

    @property
    def _is_crowded(self) -> bool:
        """On a long chain, a disturbed Set ID most likely has a display."""
        return len(self.found) > _MANY

    @property
    def _hears_nameless(self) -> bool:
        """Whether a reply has come with Set ID 00, and could have been anyone's."""
        return self._bus.station(BROADCAST_ID).counts["not_credited"] > self._nameless

    def _was_disturbed(self, set_id: int) -> bool:
        asked = self._bus.station(set_id).last_missed
        return any(asked < when < asked + _REPLY_WINDOW for when in self._bus.arrivals)

    async def _look_again(self, set_id: int, is_likely: bool, *, in_a_hurry: bool) -> None:
        if is_likely:
            await self.look_closely(set_id, in_a_hurry=in_a_hurry)
        elif not await self.probe(set_id, slot=_REPLY_WINDOW, slot_only=True) and self.garbage[set_id]:
            await self.probe(set_id, slot=_REPLY_WINDOW, slot_only=True)

    async def recognize(self, found: Found) -> None:
        if not found.is_on:
            return
        with suppress(LinkError):
            async with self._few_at_once:  # So that those who begin also finish in time.
                verdict = await recognize(self._bus, Recipient(found.set_id, found.wide_id))
            if verdict:
                found.family, found.name = verdict.family, verdict.name
                found.sources_in_doubt = is_doubtful(
                    verdict.family, set() if verdict.input is None else {verdict.input}
                )


async def find_lone(bus: Bus) -> Found | None:
    """Ask all displays at once, and return the one that answers if there is exactly one. Some signage never does.

    Raise NoReplyError if the line carries noise without end.
    """
    surveyor = _Surveyor(bus)
    for setting, wide_id in _FORMS:
        request = setting.read(Recipient(BROADCAST_ID, wide_id))
        heard = await surveyor.roll_call(request)
        if garbage_in(heard):  # A bridge's greeting comes once, and a collision again.
            heard = await surveyor.roll_call(request)
        replies = {one for one in Parser().feed(heard, text=False) if replace(request, set_id=one.set_id).accepts(one)}
        if garbage_in(heard) or len(replies) > 1:
            return None
        if replies:
            set_id = min(replies.pop().set_id, MAX_SET_ID) or 1  # One that answers as 00 most likely has the first.
            if not await surveyor.probe(set_id, setting, wide_id):
                return None
            if wide_id:
                await surveyor.probe(set_id, slot_only=True)  # It may answer a call to all only in that form.
            await surveyor.recognize(surveyor.found[set_id])
            return surveyor.found[set_id]
    return None


async def is_anyone_there(bus: Bus, set_ids: Collection[int] = ()) -> bool:
    """Tell within a second whether a search is worth its time: ask all displays at once, then the likeliest one."""
    surveyor, set_id = _Surveyor(bus), min(set_ids, default=1)
    with suppress(NoReplyError, LinkError):  # A port may not be able to run at the rate that is being tried.
        if Parser().feed(await surveyor.roll_call(POWER.read(Recipient(BROADCAST_ID)))):
            return True
        for setting, wide_id in _FORMS:
            if await surveyor.probe(set_id, setting, wide_id, slot=_REPLY_WINDOW, slot_only=True):
                return True
    return False


async def survey(
    bus: Bus,
    set_ids: Collection[int] = (),
    *,
    skip: Collection[int] = (),
    on_progress: Callable[[float], None] = lambda _: None,
    also: Collection[int] = (),
) -> Survey:
    """Ask the given Set IDs, or search 1 to 99 and `also`, except `skip`. Raise LinkError if the port fails."""
    wanted = list(set_ids) or [set_id for set_id in sorted({*SEARCH_IDS, *also}) if set_id not in skip]
    likely = set_ids or {*also, *(set_id + step for set_id in (0, *skip) for step in (-1, 1))}
    contradictions = {set_id: bus.station(set_id).counts["contradicting"] for set_id in wanted}
    progress = (0.9 * asked / len(wanted) for asked in range(1, len(wanted) + 1))
    surveyor, slot = _Surveyor(bus), _SEARCH_SLOT * 10 / min(bus.baudrate, DEFAULT_BAUDRATE)
    try:
        await surveyor.run(wanted, likely, 0.0 if set_ids else slot, lambda: on_progress(next(progress)))
    except NoReplyError as noise:
        return Survey(diagnosis=noise.key)
    finally:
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
