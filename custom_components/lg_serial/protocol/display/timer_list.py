"""One of a display's two lists of timers, and how it is changed without losing any.

A display has no command that replaces a list. It can add a timer, in a slot of its own choice, and delete the one
in a given slot. Neither may be repeated blindly, so a list is changed in rounds: read it, add what is missing, and
only when nothing is missing delete what is left over. A timer that is to stay is not touched. Wherever that is
interrupted, the list holds all the old timers or all the new ones.

The exception is a full list. Reading cannot tell an empty slot from one that the display lacks, so the size of a list
shows only when an addition is refused. If the new timers fit that size, old ones that are not to stay make room,
one for one, so that an interruption leaves the list at most one timer short.
"""

from collections import Counter
from collections.abc import Awaitable, Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..errors import InvalidInputError, NoReplyError, NotAppliedError, RefusedError, SendOnlyError
from ..tables.settings import INPUT, Setting
from ..tables.timers import TURN_ON, TimerFormat, addition, deletion, input_addition, input_in, timer_in
from ..timing import SETTLING_AFTER_CHANGE, WRITE_LIMIT
from ..wire.frames import Recipient, Request
from ..wire.retry import Retry
from ..wire.turns import Priority
from .gateway import Gateway
from .readings import agreed
from .state import DisplayState
from .writer import Writer

# The codes of a list's timers, each with the code of its input if one is asked for.
Wanted = Mapping[int, int | None]

# A display that ignores a request this often, while it answers others, does not know the command.
_TRIES = 5
# Past the slots that every display has, a list is taken to end at this many empty ones in a row.
_EMPTY_AT_END = 2


class Entry(NamedTuple):
    """What a slot holds."""

    slot: int
    code: int
    input: int | None


def _count_inputs(entries: Iterable[Entry]) -> int:
    return sum(entry.input is not None for entry in entries)


@dataclass
class Questions:
    """Reads what is not polled. Each method returns the code, or None if the display refuses."""

    _state: DisplayState
    _gateway: Gateway
    _writer: Writer
    # The command of the last read, if that was refused.
    _refused: str | None = None

    async def ask(self, setting: Setting) -> int | None:
        """Read something that the display has to answer."""
        return await self._confirmed(self._insist, setting)

    async def ask_if_known(self, setting: Setting) -> int | None:
        """Read something that the display may not know, and may then ignore instead of refusing."""
        return await self._confirmed(self._try, setting)

    async def showing(self) -> int:
        """Read the input. Raise if even that is refused once the display has settled: other refusals mean nothing."""
        retry = Retry(max(self._gateway.settling.seconds_left, SETTLING_AFTER_CHANGE))
        while (code := await self._insist(self._state.setting(INPUT.key))) is None:
            if not retry.allows():
                raise RefusedError("refused")
            await self._writer.pause(retry)
        return code

    async def _confirmed(self, read: Callable[[Setting], Awaitable[int | None]], setting: Setting) -> int | None:
        """A busy moment looks like an empty slot. So the first refusal of a run must come again, after an answer."""
        is_first = self._refused != setting.command
        code = await read(setting)
        if is_first and self._refused:
            await self.showing()
            code = await read(setting)
        return code

    async def _insist(self, setting: Setting) -> int | None:
        retry = Retry(WRITE_LIMIT)
        while True:
            try:
                return await self._ask_once(setting)
            except SendOnlyError:
                raise
            except NoReplyError:
                if not await retry.again():
                    raise

    async def _try(self, setting: Setting) -> int | None:
        for _ in range(_TRIES):
            with suppress(NoReplyError):
                return await self._ask_once(setting)
            await self.showing()
        return None

    async def _ask_once(self, setting: Setting) -> int | None:
        await self._writer.turn()
        self._refused = None
        result = await agreed(self._gateway.ask, self._state, setting, lambda: None, Priority.COMMAND)
        if isinstance(result, RefusedError):
            self._refused = setting.command
            return None
        return int(result)


class TimerList:
    """One list, for the length of one command. `entries` is what it was last known to hold."""

    def __init__(self, name: str, form: TimerFormat, state: DisplayState, questions: Questions, writer: Writer) -> None:
        self.name = name
        self.entries: list[Entry] = []
        # The codes of the timers for which a deletion has gone out.
        self.deleted: set[int] = set()
        self.format = form
        self._state = state
        self._questions = questions
        self._writer = writer
        self._set_id = state.set_id
        self._pushes_inputs = name == TURN_ON and not form.has_input_slots
        # The input of an on-timer that has none and asks for none. None once the display has refused it.
        self._default_input: int | None = None
        # The timers that had no input. Filling one in can give them their neighbor's, which they must not keep.
        self._without_input: set[int] = set()

    def _recipient(self) -> Recipient:
        """Return whom to write to. Raise if the Set ID has been changed: that is another display's list."""
        if self._state.set_id != self._set_id:
            raise NotAppliedError("not_applied")
        return self._state.recipient

    async def read(self) -> None:
        """Read the timers and their inputs. A refusal is an empty slot if the input is answered before and after."""
        sizes, questions = self.format.sizes, self._questions
        await questions.showing()
        codes: dict[int, int] = {}
        for slot in range(1, sizes[-1] + 1):
            if slot > max(sizes[0], max(codes, default=0) + _EMPTY_AT_END):
                break
            ask = questions.ask if slot <= sizes[0] else questions.ask_if_known
            if (code := await ask(timer_in(self.name, slot))) is not None:
                codes[slot] = code
        inputs: dict[int, int] = {}
        for slot in codes if self.name == TURN_ON else ():
            if (code := await questions.ask_if_known(input_in(slot))) is not None:
                inputs[slot] = code
            elif self._pushes_inputs:  # They fill the slots from the first.
                break
        await questions.showing()
        self._recipient()
        self.entries = [Entry(slot, code, inputs.get(slot)) for slot, code in codes.items()]

    @property
    def contents(self) -> dict[int, int | None]:
        """The timers that a table can name, with their inputs. No others are ever shown or deleted."""
        return {entry.code: entry.input for entry in self.entries if self.format.decode(entry.code)}

    def _with_own_inputs(self, wanted: Wanted) -> dict[int, int | None]:
        """Give a timer that asks for no input the one that it is listed with now."""
        had = {part: one for code, one in self.contents.items() for part in self.format.parts(code)} | self.contents
        return {code: had.get(code) if asked is None else asked for code, asked in wanted.items()}

    def fitted(self, wanted: Wanted) -> Wanted:
        """Keep days together that share a slot and are all still wanted, and others if need be. Raise if too many."""
        fitted = self._with_own_inputs(wanted)
        for code in self.contents:
            parts = self.format.parts(code)
            if fitted.keys() >= set(parts) and len(inputs := {fitted[part] for part in parts}) == 1:
                fitted = {other: one for other, one in fitted.items() if other not in parts} | {code: inputs.pop()}
        limit = self.format.sizes[-1]
        if len(fitted) > limit:
            fitted = self._joined(fitted)
        if len(fitted) > limit:
            raise InvalidInputError("too_many_timers", limit=limit)
        return fitted

    def _joined(self, wanted: Wanted) -> dict[int, int | None]:
        """Put the days of one time and input in one slot."""
        slots: dict[int, int | None] = {}
        for code, asked in wanted.items():
            for other in [other for other, its in slots.items() if its == asked]:
                if (both := self.format.joined(code, other)) is not None and slots.get(both, asked) == asked:
                    slots[both] = slots.pop(other)
                    break
            else:
                slots[code] = asked
        return slots

    async def replace(self, wanted: Wanted, default_input: int | None) -> None:
        """Make the list, which has just been read, hold these timers and no others."""
        self._default_input = default_input if self.name == TURN_ON else None
        goal = self._with_own_inputs(wanted)
        self._without_input = {code for code, had in self.contents.items() if had is None}
        if self._pushes_inputs and goal:
            await self._fill_in_inputs(goal)
        # How often the list has been found so many timers away from the goal.
        distances: Counter[int] = Counter()
        while True:
            missing, spare = self._compare(goal)
            if not (distance := len(missing) + len(spare)):
                break
            distances[distance] += 1
            if distances[distance] > _TRIES:
                raise NotAppliedError("not_applied")
            if not missing:
                for entry in sorted(spare, reverse=True):  # From the end, so that no slot moves.
                    await self._delete(entry.code, entry.slot)
            elif (refused := await self._add_all(missing, goal)) is not None:
                await self._exchange(self._in_the_way(refused, goal), goal)
            await self.read()
        if self.name == TURN_ON and self.format.has_input_slots:
            await self._write_input_slots(goal)

    def _compare(self, goal: Wanted) -> tuple[list[int], list[Entry]]:
        """Return the codes that have to be added, and the entries that have to go."""
        missing, spare = list(goal), []
        for entry in self.entries:
            if entry.code in missing and self._has_input(entry, goal[entry.code]):
                missing.remove(entry.code)
            elif self.format.decode(entry.code):
                spare.append(entry)
        return missing, spare

    def _has_input(self, entry: Entry, code: int | None) -> bool:
        """Tell whether an entry can stay as far as its input goes. A pushed one changes only with a new entry."""
        if code is None and entry.code in self._without_input:
            code = self._default_input
        return not self._pushes_inputs or code is None or self._is_same_source(entry.input, code)

    def _is_same_source(self, code: int | None, other: int) -> bool:
        return code is not None and self._state.sources.by_code(other).is_reached_by(code)

    def _in_the_way(self, refused: int, goal: Wanted) -> list[tuple[Entry, int]]:
        """Return the entries to delete, from the end, each with the timer to add for it. Raise if none would help."""
        missing, spare = self._compare(goal)
        value = " ".join(self.format.decode(refused)[0])
        if len(self.entries) in self.format.sizes:
            room = sum(bool(self.format.decode(entry.code)) for entry in self.entries)
            if len(goal) > room and self._may_lack_repeat(refused):
                raise RefusedError("timer_refused_or_full", value=value, limit=room)
            if len(goal) > room:
                raise InvalidInputError("too_many_timers", limit=room)
            if unwanted := [entry for entry in spare if self._meaning(entry.code).isdisjoint(self._meaning(*missing))]:
                return list(zip(reversed(unwanted[: len(missing)]), self._new_first(missing), strict=False))
        # Only a timer that changes its input or some of its days is left. It is gone until the next request.
        if changing := [entry for entry in spare if self._meaning(entry.code) & self._meaning(refused)]:
            return [(changing[0], refused)]
        raise RefusedError("timer_refused", value=value)

    def _may_lack_repeat(self, refused: int) -> bool:
        """Tell whether a list that looks full may be a longer one, on a display that cannot run a timer once."""
        new, *old = (self.format.decode(code)[0].repeat for code in (refused, *self.contents))
        return new == "once" and new not in old and len(self.entries) < self.format.sizes[-1]

    def _meaning(self, *codes: int) -> set[int]:
        return {part for code in codes for part in self.format.parts(code)}

    def _new_first(self, codes: list[int]) -> list[int]:
        """Put new timers before those that only change."""
        return sorted(codes, key=self._meaning(*self.contents).__contains__)

    def _count(self, code: int) -> int:
        return sum(entry.code == code for entry in self.entries)

    async def _add_all(self, codes: list[int], goal: Wanted) -> int | None:
        """Add timers until one is refused, and return that one."""
        for code in self._new_first(codes):
            before = self.entries
            request = partial(addition, self._recipient(), self.name, code)
            if not await self._send(request, partial(self._count, code), self._count(code)):
                return code
            added = await self._push_input(goal[code], before) if self._pushes_inputs else None
            if self._pushes_inputs and added is None and _count_inputs(before):
                return code  # A display that adds the timer only with its input shows here that it is full.
            self.entries = [Entry(0, code, added), *before]  # Its slot shows at the next reading.
        return None

    async def _exchange(self, pairs: list[tuple[Entry, int]], goal: Wanted) -> None:
        """Delete and add in turn, until either is in doubt. Each addition may have moved the old timers down."""
        for added, (old, new) in enumerate(pairs):
            if not await self._delete(old.code, old.slot + added, old.slot):
                return
            if await self._add_all([new], goal) is not None:
                return

    async def _delete(self, code: int, *slots: int) -> bool:
        """Delete a timer from the first of these slots that holds it just now. Tell whether that was acknowledged."""
        for slot in dict.fromkeys(slots):
            if await self._questions.ask(timer_in(self.name, slot)) == code:
                request = partial(deletion, self._recipient(), self.name, slot)
                self.deleted.add(code)
                try:
                    await self._writer.deliver(request)
                except (NoReplyError, RefusedError):  # The next reading tells.
                    return False
                gone = next((entry for entry in reversed(self.entries) if entry.code == code), None)
                self.entries = [entry for entry in self.entries if entry is not gone]
                return True
        return False

    async def _fill_in_inputs(self, wanted: Wanted) -> None:
        """Give inputs to the timers that were added without.

        Reading shows the last slots without one. But each input pushes the others down, so they are the first timers.
        """
        lacking = [entry for entry in self.entries if entry.input is None]
        for timer, last in zip(reversed(self.entries[: len(lacking)]), lacking, strict=True):
            if (taken := await self._push_input(wanted.get(timer.code), self.entries)) is None:
                break
            self.entries = [entry._replace(input=taken) if entry.slot == last.slot else entry for entry in self.entries]
        if lacking and self.entries[0].input is not None:
            await self.read()

    async def _push_input(self, asked: int | None, before: list[Entry]) -> int | None:
        """Give the first timer an input, and return its code. None means that the display took none."""
        first, sources = self._default_input if asked is None else asked, self._state.sources
        # The code of a socket labelled PC may be refused here. If the socket's plain code is too, any input that the
        # display is known to take is better than none: that would leave each other timer with its neighbor's.
        codes = [] if first is None else [first, sources.by_code(first).codes[0]]
        if asked is not None:  # As when it is selected.
            codes += sources.other_codes(sources.by_code(asked))
        codes += [entry.input for entry in before[:1] if entry.input is not None]
        taken = None
        for code in dict.fromkeys(codes):
            request = partial(input_addition, self._recipient(), code)
            if await self._send(request, lambda: _count_inputs(self.entries), _count_inputs(before)):
                taken = code
                break
        if taken is None and _count_inputs(before):  # It refused one that it has taken before, so not the source.
            return None
        if asked is None:
            self._default_input = taken
        elif not self._is_same_source(taken, asked):
            raise self._source_refusal(asked)
        return taken

    async def _write_input_slots(self, goal: Wanted) -> None:
        for entry in self.entries:
            if entry.code not in goal:
                continue
            asked = goal[entry.code]
            code = self._default_input if asked is None else asked
            if code is None or self._is_same_source(entry.input, code):
                continue
            try:
                await self._writer.deliver(partial(input_in(entry.slot).write, self._recipient(), code))
            except RefusedError as error:
                if asked is not None:
                    raise self._source_refusal(asked) from error

    def _source_refusal(self, code: int) -> RefusedError:
        sources = self._state.sources
        return RefusedError("timer_source_refused", value=sources.name(sources.by_code(code)))

    async def _send(self, build: Callable[[], Request], count: Callable[[], int], before: int) -> bool:
        """Send a request that adds something, and tell whether it did. It goes again only if `count` has not risen.

        A refusal is checked like that too, since it may be a late one of an empty slot.
        """
        for _ in range(_TRIES):
            try:
                await self._writer.deliver(build)
            except (NoReplyError, RefusedError) as error:
                await self.read()
                if count() > before or isinstance(error, RefusedError):
                    return count() > before
            else:
                return True
        return False
