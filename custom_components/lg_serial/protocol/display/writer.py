"""Gets a command through to one display: holds it during start-up, and checks an uncertain outcome."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass

from ..errors import LgSerialError, NoReplyError, RefusedError
from ..tables.families import UNKNOWN
from ..tables.settings import Value
from ..timing import COMMAND_PATIENCE
from ..wire.bus import Bus
from ..wire.frames import Kind, Request
from ..wire.retry import Retry
from ..wire.turns import Priority
from .power.switcher import Switcher
from .queue import CommandQueue
from .reader import Reader
from .recognition import Recognizer
from .state import DisplayState

_WRITE_LIMIT = 2 * COMMAND_PATIENCE
_BUSY_LIMIT = 5.0

# Reads back whether a request took effect.
_Check = Callable[[Request], Awaitable[bool]]


@dataclass
class Writer:
    """The commands of one display. Its methods run inside the queue, one at a time."""

    _bus: Bus
    _state: DisplayState
    _switcher: Switcher
    _reader: Reader
    _recognizer: Recognizer
    _queue: CommandQueue

    async def ready(self) -> None:
        """Wait until the display takes commands and has had the chance to show its family, or raise."""
        await self._switcher.ready()
        if self._state.family is UNKNOWN:
            await self._recognizer.run()
        self._queue.stop_if_obsolete()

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
        setting, code = self._state.setting(key), self._state.write_request(key, value).data[-1]
        with suppress(NoReplyError):
            # Unfenced: if this is the acknowledgement of the broadcast, it proves as much.
            answer = await self._bus.exchange(setting.read(self._state.recipient), Priority.CHECK, fenced=False)
            if answer.reply.ok and not answer.doubtful and setting.parse(answer.reply.data) == code:
                self._reader.record(setting, code)
                return
        await self.write(key, value)

    async def deliver(
        self, build: Callable[[], Request], took: _Check | None = None, *, insist: bool = True
    ) -> Request:
        """Send a request until it is acknowledged, and return it. `took` checks an uncertain outcome.

        It is built anew for each try, since the family may only become known on the way.
        """
        await self.ready()
        retry, while_busy = Retry(_WRITE_LIMIT, build().kind is not Kind.ONCE), Retry(_BUSY_LIMIT)
        while True:
            request, is_settling = build(), self._switcher.settling > 0
            error, is_certain = await self._try(request, took, distrust=is_settling)
            if error is None:
                return request
            is_temporary = (error.key == "busy" and while_busy.allows()) or (is_settling and insist)
            if is_temporary and (is_certain or retry.repeatable):
                await while_busy.pause()
            elif is_certain:  # It may have been switched off since the last poll.
                await self._switcher.read(Priority.COMMAND)
                await self.ready()
                raise error
            elif not retry.allows():
                raise error
            await self.ready()

    async def _try(self, request: Request, took: _Check | None, *, distrust: bool) -> tuple[LgSerialError | None, bool]:
        """Send once. Return the error, if any, and whether the display certainly did not act."""
        error: LgSerialError | None = None
        try:
            answer = await self._switcher.ask(request, Priority.COMMAND, COMMAND_PATIENCE)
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
