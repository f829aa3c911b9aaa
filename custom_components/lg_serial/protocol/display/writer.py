"""Gets a command through to one display: holds it during start-up, and checks an uncertain outcome."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass

from ..errors import LgSerialError, NoReplyError, RefusedError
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
        if self._recognizer.is_needed:
            await self._recognizer.run()
        self._queue.stop_if_obsolete()

    async def write(self, key: str, value: Value, *, insist: bool = True, code: int | None = None) -> None:
        """Give a setting a value, and show it. `insist` outlasts the refusals that follow start-up.

        `code` is sent instead of the value's usual one.
        """
        state, reader = self._state, self._reader

        def build() -> Request:
            usual = state.write_request(key, value)
            return usual if code is None else state.recipient.write(usual.command, code)

        async def took(request: Request) -> bool:
            await reader.read(state.setting(key), Priority.COMMAND)
            return state.holds(key, request.data[-1])

        try:
            request = await self.deliver(build, took, insist=insist)
        except LgSerialError:
            reader.refresh_soon([key])
            raise
        sent = request.data[-1]
        if code is not None:
            state.note_selects(state.sources.find(str(value)), code)
        state.note_name(key, value)
        reader.record(state.setting(key), state.codes[key] if code is None and state.holds(key, sent) else sent)

    async def offer(self, key: str, value: Value, *, insist: bool, code: int | None = None) -> bool:
        """Write a value. Return False if the display plainly refuses it."""
        try:
            await self.write(key, value, insist=insist, code=code)
        except RefusedError as error:
            if error.key != "refused":
                raise
            return False
        return True

    async def has_taken(self, key: str, value: Value) -> bool:
        """Check the result of a broadcast."""
        await self.ready()
        setting, code = self._state.setting(key), self._state.write_request(key, value).data[-1]
        with suppress(NoReplyError):
            # Unfenced: if this is the acknowledgement of the broadcast, it proves as much.
            answer = await self._bus.exchange(setting.read(self._state.recipient), Priority.CHECK, fenced=False)
            if answer.reply.ok and not answer.doubtful and setting.parse(answer.reply.data) == code:
                self._reader.record(setting, code)
                return True
        return False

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
