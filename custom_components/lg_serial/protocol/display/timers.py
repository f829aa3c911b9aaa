"""Reads and replaces a display's own timers, and sets its clock."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from ..errors import InvalidInputError, LgSerialError, NoReplyError, RefusedError
from ..tables.settings import CLOCK, INPUT, Code, Setting
from ..tables.timers import LISTS, Timer, TimerFormat, addition, date_request, deletion, time_request
from ..timing import WRITE_LIMIT
from ..wire.retry import Retry
from ..wire.turns import Priority
from .power.switcher import Switcher
from .readings import agreed
from .state import DisplayState
from .writer import Writer

Clock = Callable[[], datetime]
Lists = Mapping[str, Iterable[Timer]]


@dataclass
class Timers:
    """One display's timers. Its methods run inside the queue."""

    _state: DisplayState
    _switcher: Switcher
    _writer: Writer

    @property
    def _format(self) -> TimerFormat:
        if self._state.family.timers is None:
            raise InvalidInputError("unsupported")
        return self._state.family.timers

    def encode(self, lists: Lists) -> dict[str, list[int]]:
        """Return the codes of each list. Raise unless all of it is possible."""
        if unknown := lists.keys() - LISTS.keys():
            raise InvalidInputError("invalid_value", value=min(unknown), allowed=", ".join(LISTS))
        return {name: self._format.encode(timers) for name, timers in lists.items()}

    async def get(self) -> dict[str, list[Timer]]:
        """Read both lists."""
        await self._writer.ready()
        return {name: self._decode(await self._read(name)) for name in LISTS}

    async def set_clock(self, clock: Clock) -> None:
        """Write the date and the time."""
        state = self._state
        await self._writer.ready()
        if CLOCK.key not in state.family.settings:
            raise InvalidInputError("unsupported")
        date = None
        while date != date_request(state.recipient, clock()):  # Midnight may come in between.
            date = await self._writer.deliver(lambda: date_request(state.recipient, clock()))
            await self._writer.deliver(lambda: time_request(state.recipient, clock()))

    async def set(self, lists: Lists, clock: Clock) -> None:
        """Replace the given lists. If that fails, put the old ones back."""
        await self._writer.ready()
        wanted = self.encode(lists)
        old = {name: await self._read(name) for name in wanted}
        if CLOCK.key in self._state.family.settings:
            await self._prepare_clock(clock)
        touched = []
        try:
            for name, codes in wanted.items():
                touched.append(name)
                await self._replace(name, codes, old[name])
            for name in filter(wanted.get, wanted):
                await self._switch_on(name)
        except LgSerialError as error:
            lost = [
                f"{name} {timer.time} {timer.repeat}"
                for name in touched
                for timer in await self._restore(name, old[name])
            ]
            raise (
                RefusedError("timers_lost", lost=", ".join(lost)) if lost else RefusedError("timers_restored")
            ) from error

    async def _prepare_clock(self, clock: Clock) -> None:
        try:
            await self.set_clock(clock)
        except RefusedError:  # One that sets itself from the network may refuse, and be right.
            if await self._value(CLOCK) != int.from_bytes(date_request(self._state.recipient, clock()).data):
                raise

    async def _switch_on(self, name: str) -> None:
        if (switch := (self._format.switches or {}).get(name)) and await self._value(switch, limit=0) in switch.off:
            await self._writer.deliver(partial(switch.write, self._state.recipient, switch.encode(True)))

    async def _restore(self, name: str, codes: list[int]) -> list[Timer]:
        """Put a list back, and return the timers that are not known to be there."""
        with suppress(LgSerialError):
            await self._replace(name, codes, await self._read(name))
            return []
        present: list[int] = []
        with suppress(LgSerialError):
            present = await self._read(name)
        return self._decode(code for code in codes if code not in present)

    async def _replace(self, name: str, codes: list[int], present: list[int]) -> None:
        """Go by what is read back rather than by acknowledgements, so that none is added twice."""
        recipient, retry = self._state.recipient, Retry(2 * WRITE_LIMIT)
        while set(present) != set(codes) or len(present) > len(codes):
            if not retry.allows():
                raise RefusedError("not_applied")
            if not set(present) <= set(codes) or len(present) > len(set(present)):
                await self._writer.deliver(partial(deletion, recipient, name))
                present = []
            for code in (code for code in codes if code not in present):
                with suppress(NoReplyError):
                    await self._writer.deliver(partial(addition, recipient, name, code))
            present = await self._read(name)

    async def _read(self, name: str) -> list[int]:
        values = [await self._value(slot) for slot in self._format.reads(name)]
        # An empty place is refused. That says nothing if everything is.
        if None in values and await self._value(self._state.setting(INPUT.key)) is None:
            raise RefusedError("refused")
        return [code for code in values if isinstance(code, int) and self._format.decode(code)]

    async def _value(self, setting: Setting, limit: float = WRITE_LIMIT) -> Code | None:
        """Read a code, or None if it is refused. With no `limit`, silence counts as a refusal."""
        retry = Retry(limit)
        while True:
            try:
                result = await agreed(self._switcher.ask, self._state, setting, lambda: None, Priority.COMMAND)
            except NoReplyError as error:
                if not limit:
                    return None
                if error.key == "send_only" or not retry.allows():
                    raise
                await self._writer.ready()
            else:
                return None if isinstance(result, RefusedError) else result

    def _decode(self, codes: Iterable[int]) -> list[Timer]:
        return [timer for code in codes for timer in self._format.decode(code)]
