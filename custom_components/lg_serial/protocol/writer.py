"""Gets a command through to one display: holds it during start-up, repeats it where that is safe."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from .commands import CommandQueue
from .errors import LgSerialError, NoReplyError, PowerError, RefusedError
from .families import UNKNOWN
from .frames import Kind, Request
from .power import State
from .reader import Reader
from .settings import Value
from .turns import Priority

# Changing the input or the picture mode can take a display about a second.
PATIENCE = 1.5

_TRIES = 3
_BUSY_LIMIT = 5.0
_BUSY_PAUSES = (0.1, 0.2, 0.4, 0.8)
# For this long after it has woken, a display may still refuse or drop commands.
_SETTLING = 15.0
_MAX_POWER_READS = 6


class Writer:
    """The commands of one display. Its methods run inside `queue`, one at a time."""

    def __init__(self, reader: Reader) -> None:
        self.queue = CommandQueue()
        self._reader = reader
        self._state = reader.state

    async def started(self) -> None:
        """Wait while the display is starting."""
        power = self._state.power
        if power.target and not power.is_ready:
            await self._reader.until(lambda: power.is_ready or not power.target)
            if power.failure:
                raise PowerError(power.failure)

    async def ready(self) -> None:
        """Wait until the display takes commands and has had the chance to show its family, or raise."""
        power, reader = self._state.power, self._reader
        if power.state is State.OFF:  # It may have been switched on since the last poll.
            await reader.read_power(Priority.COMMAND)
        for _ in range(_MAX_POWER_READS):
            if power.state is State.UNKNOWN:
                await reader.read_power(Priority.COMMAND)
        await self.started()
        if not power.is_ready:
            reader.bus.check()
            raise NoReplyError("no_reply") if power.state is State.UNKNOWN else PowerError("standby")
        if self._state.family is UNKNOWN:
            await reader.recognize()

    async def write(self, key: str, value: Value, *, insist: bool = True) -> None:
        """Give a setting a value, and show it. `insist` outlasts the refusals that follow start-up."""
        state, reader = self._state, self._reader

        async def took(request: Request) -> bool:
            await reader.read(state.setting(key), Priority.COMMAND)
            return state.holds(key, request.data[-1])

        try:
            request = await self.deliver(lambda: state.write_request(key, value), took, insist=insist)
        except LgSerialError:
            reader.refresh_soon([key])
            raise
        code = request.data[-1]
        reader.record(state.setting(key), state.codes[key] if state.holds(key, code) else code)

    async def confirm(self, key: str, value: Value) -> None:
        """Check the result of a broadcast, and write the value if this display missed it."""
        await self.ready()
        self.queue.stop_if_obsolete()
        state, reader = self._state, self._reader
        setting, code = state.setting(key), state.write_request(key, value).data[-1]
        with suppress(NoReplyError):
            # Unfenced: if this is the acknowledgement of the broadcast, it proves as much.
            answer = await reader.bus.exchange(setting.read(state.recipient), Priority.CHECK, fenced=False)
            if answer.reply.ok and not answer.doubtful and setting.parse(answer.reply.data) == code:
                reader.record(setting, code)
                return
        await self.write(key, value)

    async def deliver(
        self,
        build: Callable[[], Request],
        took: Callable[[Request], Awaitable[bool]] | None = None,
        *,
        insist: bool = True,
    ) -> Request:
        """Send a request until it is acknowledged, and return it. `took` checks an uncertain outcome.

        It is built anew for each try, since the family may only become known on the way.
        """
        reader, failures, refusals, busy_until = self._reader, 0, 0, None
        while True:
            await self.ready()
            self.queue.stop_if_obsolete()
            request = build()
            is_settling = reader.now() - reader.woke_at < _SETTLING
            error, is_certain = await self._try(request, took, distrust=is_settling)
            if error is None:
                return request
            busy_until = busy_until or reader.now() + _BUSY_LIMIT
            is_temporary = (error.key == "busy" and reader.now() < busy_until) or (is_settling and insist)
            if request.kind is Kind.ONCE and not is_certain:
                raise error
            if is_temporary:
                await asyncio.sleep(_BUSY_PAUSES[min(refusals, len(_BUSY_PAUSES) - 1)])
                refusals += 1
            elif is_certain:  # It may have been switched off since the last poll.
                await reader.read_power(Priority.COMMAND)
                await self.ready()
                raise error
            elif (failures := failures + 1) == _TRIES:
                raise error

    async def _try(
        self, request: Request, took: Callable[[Request], Awaitable[bool]] | None, *, distrust: bool
    ) -> tuple[LgSerialError | None, bool]:
        """Send once. Return the error, if any, and whether the display certainly did not act."""
        error: LgSerialError | None = None
        try:
            answer = await self._reader.ask(request, Priority.COMMAND, PATIENCE)
        except NoReplyError as silence:
            error = silence
        else:
            if not answer.reply.ok:
                return self._state.family.refusal(answer.reply), not answer.doubtful
            if not (answer.doubtful or distrust):
                return None, False
        if took:
            with suppress(NoReplyError, RefusedError):
                return (None if await took(request) else RefusedError("not_applied")), False
        return error, False
