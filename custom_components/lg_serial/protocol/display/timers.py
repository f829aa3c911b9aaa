"""Reads and replaces a display's own timers, and sets its clock. `timer_list` says how no timer gets lost."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from functools import partial

from ..errors import InvalidInputError, LgSerialError, RefusedError
from ..tables.settings import CLOCK
from ..tables.timers import LISTS, TURN_ON, Timer, TimerFormat, date_request, time_request
from .gateway import Gateway
from .state import DisplayState
from .timer_list import Questions, TimerList, Wanted
from .writer import Writer

Clock = Callable[[], datetime]
Lists = Mapping[str, Iterable[Timer]]

# The errors that say what to change in the new timers. They are passed on once the old ones are back.
_TELLING_ERRORS = ("too_many_timers", "timer_refused", "timer_refused_or_full", "timer_source_refused")


class Timers:
    """One display's timers. Its methods are the actions of commands."""

    def __init__(self, state: DisplayState, gateway: Gateway, writer: Writer) -> None:
        self._state = state
        self._writer = writer
        self._questions = Questions(state, gateway, writer)

    @property
    def _format(self) -> TimerFormat:
        family = self._state.family
        if family.timers is None:
            raise InvalidInputError("tv_has_no_timers" if family.is_tv else "has_no_timers")
        return family.timers

    @property
    def _has_clock(self) -> bool:
        return CLOCK.key in self._state.family.settings

    def encode(self, lists: Lists) -> dict[str, Wanted]:
        """Return the codes of each list. Raise for whatever is known to be impossible without asking the display."""
        if unknown := lists.keys() - LISTS.keys():
            raise InvalidInputError("invalid_value", value=min(unknown), allowed=", ".join(LISTS))
        return {name: self._encode_list(name, timers) for name, timers in lists.items()}

    def _encode_list(self, name: str, timers: Iterable[Timer]) -> Wanted:
        form = self._format
        wanted: dict[int, int | None] = {}
        for timer in timers:
            if timer.source and name != TURN_ON:
                raise InvalidInputError("off_timer_source")
            code = form.encode(timer)
            wanted[code] = self._input_code(timer.source) if timer.source else wanted.get(code)
        # Where the repeat is a set of days, timers of the same time may be sharing a slot.
        slots = {form.decode(code)[0].time for code in wanted} if form.is_mask else wanted
        if len(slots) > form.sizes[-1]:
            raise InvalidInputError("too_many_timers", limit=form.sizes[-1])
        return wanted

    def _input_code(self, name: str) -> int:
        sources = self._state.sources
        if not (source := sources.find(name)).codes:
            raise InvalidInputError("unknown_source", value=name, allowed=", ".join(sources.names))
        return sources.code(source)

    def _source_name(self, code: int | None) -> str | None:
        """Name an input, unless the name would not lead back to it. Without a name, a timer keeps its input."""
        if code is not None:
            sources = self._state.sources
            source = sources.by_code(code)
            with suppress(InvalidInputError):
                if sources.find(sources.name(source)) == source:
                    return sources.name(source)
        return None

    async def get(self) -> dict[str, list[Timer]]:
        """Read both lists."""
        await self._writer.turn()
        return {
            one.name: [
                timer
                for entry in one.entries
                for timer in self._format.decode(entry.code, self._source_name(entry.input))
            ]
            for one in await self._read(LISTS)
        }

    async def _read(self, names: Iterable[str]) -> list[TimerList]:
        """Read lists. Empty ones are refused slot by slot, so only the clock tells them from none at all."""
        lists = {name: TimerList(name, self._format, self._state, self._questions, self._writer) for name in LISTS}
        asked = [lists.pop(name) for name in names]
        for one in asked:
            await one.read()
        if self._has_clock and not any(one.entries for one in asked) and not await self._tells_the_date():
            for other in lists.values():
                await other.read()
            if not any(other.entries for other in lists.values()):
                raise InvalidInputError("has_no_timers")
        return asked

    async def _tells_the_date(self) -> bool:
        return await self._questions.ask_if_known(CLOCK) is not None

    async def set_clock(self, clock: Clock) -> None:
        """Write the date and the time."""
        state = self._state
        await self._writer.turn()
        if not self._has_clock:
            raise InvalidInputError("unsupported")
        date = None
        while date != date_request(state.recipient, clock()):  # Midnight may come in between.
            date = await self._writer.deliver(lambda: date_request(state.recipient, clock()))
            await self._writer.deliver(lambda: time_request(state.recipient, clock()))

    async def set(self, lists: Lists, clock: Clock) -> None:
        """Replace the given lists. If that fails, put the old ones back."""
        await self._writer.turn()
        encoded = self.encode(lists)
        wanted = {one: one.fitted(encoded[one.name]) for one in await self._read(encoded)}
        showing = await self._questions.showing()
        if self._has_clock:
            await self._prepare_clock(clock)
        old: dict[TimerList, Wanted] = {}
        try:
            for one, timers in wanted.items():
                old[one] = one.contents
                await one.replace(timers, showing)
            for one in filter(wanted.get, wanted):
                await self._switch_on(one.name)
        except LgSerialError as error:
            await self._restore(old)
            if error.key in _TELLING_ERRORS:
                raise
            raise RefusedError("timers_restored") from error

    async def _prepare_clock(self, clock: Clock) -> None:
        try:
            await self.set_clock(clock)
        except RefusedError:  # One that sets itself from the network may refuse, and be right.
            if await self._questions.ask(CLOCK) != int.from_bytes(date_request(self._state.recipient, clock()).data):
                raise

    async def _switch_on(self, name: str) -> None:
        """Switch a list on, if the display shows that it has a switch for it and that is off."""
        if (switch := self._format.switches.get(name)) and await self._questions.ask_if_known(switch) in switch.off:
            await self._writer.deliver(partial(switch.write, self._state.recipient, switch.encode(True)))

    async def _restore(self, old: Mapping[TimerList, Wanted]) -> None:
        """Put lists back as they were. If that fails too, raise an error that names what may be lost."""
        failure, lost = None, []
        for one, timers in old.items():
            try:
                await one.read()
                await one.replace(timers, None)
            except LgSerialError as error:
                failure, gone = error, one.deleted.intersection(timers)
                with suppress(LgSerialError):
                    await one.read()
                    gone = set(timers).difference(one.contents)
                lost += [f"{one.name} {' '.join(timer)}" for code in sorted(gone) for timer in one.format.decode(code)]
        if lost:
            raise RefusedError("timers_lost", lost=", ".join(lost)) from failure
        if failure:
            raise RefusedError("timers_unfinished") from failure
