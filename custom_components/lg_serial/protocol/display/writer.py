"""Gets a command through to one display: holds it during start-up, and checks an uncertain outcome."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto

from ..errors import BusyError, LgSerialError, NoReplyError, NotAppliedError, RefusedError
from ..tables.raw import is_read
from ..tables.settings import Value
from ..timing import COMMAND_PATIENCE, SETTLING_AFTER_CHANGE, WRITE_LIMIT, now
from ..wire.frames import Kind, Reply, Request
from ..wire.retry import Retry
from ..wire.turns import Priority
from .power.gateway import Gateway
from .power.switcher import Switcher
from .queue import CommandQueue
from .reader import Reader
from .readings import LET_STRAYS_PASS
from .recognition import Recognizer
from .state import DisplayState

_BUSY_LIMIT = 5.0
# An answer that may belong to another request is believed when the display gives it so many times in a row.
_AGREEING = 3

# Reads back whether a request took effect.
_Check = Callable[[Request], Awaitable[bool]]


class _Cause(Enum):
    """Why one try of a command failed."""

    # The display fell silent before the command itself went out.
    UNSENT = auto()
    # It went out and no reply came, so it may have been carried out.
    UNANSWERED = auto()
    # A refusal that may be meant for another request, or an OK after which the old value was read.
    PERHAPS_REFUSED = auto()
    REFUSED = auto()


@dataclass(frozen=True)
class _Failure:
    """A try that failed, and the error to raise if it is the last."""

    cause: _Cause
    error: LgSerialError


@dataclass
class Writer:
    """The commands of one display. Its methods run inside the queue, one at a time."""

    _state: DisplayState
    _gateway: Gateway
    _switcher: Switcher
    _reader: Reader
    _recognizer: Recognizer
    _queue: CommandQueue

    async def ready(self) -> None:
        """Wait until the display takes commands and has had the chance to show its family, or raise."""
        await self._switcher.wait_until_ready()
        if self._recognizer.is_needed:
            await self._recognizer.run()
            await self._switcher.wait_until_ready()
        self._queue.stop_if_obsolete()

    async def write(
        self, key: str, value: Value, *, insist: bool = True, code: int | None = None, read_back: bool = False
    ) -> None:
        """Give a setting a value, and show it.

        `insist` outlasts the refusals of a display that is settling. `code` is sent instead of the value's usual one.
        `read_back` does not take an acknowledgement's word for it.
        """
        state, reader, settling = self._state, self._reader, self._gateway.settling
        began = now()

        def build() -> Request:
            usual = state.write_request(key, value)
            return usual if code is None else state.recipient.write(usual.command, code)

        async def took(request: Request) -> bool:
            try:
                await reader.read(state.setting(key), Priority.COMMAND)
            except RefusedError:
                if not settling.seconds_left and now() < began + COMMAND_PATIENCE + SETTLING_AFTER_CHANGE:
                    settling.changed(key)  # Perhaps it refuses because it has just taken the new value.
                raise
            return state.holds(key, state.setting(key).written(request))

        try:
            check = took if state.setting(key).readable else None
            request = await self.deliver(build, check, insist=insist, read_back=read_back)
        except LgSerialError:
            reader.refresh_soon([key])
            raise
        # If the Set ID or the family was changed meanwhile, the code is another set's, or means something else.
        if (request.set_id, request.command) != (state.set_id, state.setting(key).command):
            return
        sent = state.setting(key).written(request)
        is_unchanged = code is None and state.holds(key, sent)
        settling.changed(key)  # Even if it seems unchanged: the mode shown may be that of the input before.
        if code is not None:
            state.note_selects(state.sources.find(str(value)), code)
        state.note_name(key, value)
        reader.record(state.setting(key), state.codes[key] if is_unchanged else sent)

    async def offer(self, key: str, value: Value, *, insist: bool, code: int | None = None) -> bool:
        """Write a value. Return False if the display plainly refuses it."""
        try:
            await self.write(key, value, insist=insist, code=code)
        except RefusedError as error:
            if isinstance(error, (BusyError, NotAppliedError)):
                raise
            return False
        return True

    async def has_taken(self, key: str, value: Value) -> bool:
        """Check the result of a broadcast."""
        await self.ready()
        setting, request = self._state.setting(key), self._state.write_request(key, value)
        if self._state.options.send_only or not setting.readable or request.command != setting.command:
            return False
        code = setting.written(request)
        self._gateway.settling.changed(key)
        with suppress(NoReplyError):
            # Unfenced: if this is the acknowledgement of the broadcast, it proves as much.
            answer = await self._gateway.ask(setting.read(self._state.recipient), Priority.CHECK, fenced=False)
            if answer.reply.ok and not answer.doubtful and setting.parse(answer.reply.data) == code:
                self._state.note_name(key, value)
                self._reader.record(setting, code)
                return True
        return False

    async def deliver(
        self, build: Callable[[], Request], took: _Check | None = None, *, insist: bool = True, read_back: bool = False
    ) -> Request:
        """Send a request until it is acknowledged, and return it. `took` checks an uncertain outcome.

        It is built anew for each try, since the family may only become known on the way.
        """
        await self.ready()
        settling = self._gateway.settling
        retry, while_busy = Retry(WRITE_LIMIT, build().kind is not Kind.ONCE), Retry(_BUSY_LIMIT)
        patience, suspicions = COMMAND_PATIENCE, 0
        while True:
            request, was_settling = build(), settling.seconds_left > 0
            failure = await self._try(request, took, patience, read_back=read_back or settling.may_drop_commands)
            if failure is None:
                return request
            if took:
                patience = 0  # A missing reply is sooner cleared up by reading than waited for.
            error = failure.error
            suspicions = suspicions + 1 if failure.cause in (_Cause.PERHAPS_REFUSED, _Cause.REFUSED) else 0
            is_refused = failure.cause is _Cause.REFUSED or suspicions >= _AGREEING
            will_pass = (isinstance(error, BusyError) and while_busy.allows()) or (was_settling and insist)
            if will_pass and (is_refused or retry.repeatable):
                await while_busy.pause()
            elif is_refused:  # It may have been switched off since the last poll.
                await self._gateway.read_power(Priority.COMMAND)
                await self.ready()
                raise error
            elif not await retry.again(may_have_acted=failure.cause is not _Cause.UNSENT):
                raise error
            await self.ready()

    async def _try(self, request: Request, took: _Check | None, patience: float, *, read_back: bool) -> _Failure | None:
        """Send once. Return None if that has worked."""
        try:
            answer = await self._gateway.ask(request, Priority.COMMAND, patience)
        except NoReplyError as silence:
            if not silence.was_sent:
                return _Failure(_Cause.UNSENT, silence)
            has_worked = await self._read_back(request, took, tries=1)
            if has_worked is None:
                return _Failure(_Cause.UNANSWERED, silence)
            return None if has_worked else _Failure(_Cause.UNANSWERED, NotAppliedError("not_applied"))
        if not answer.reply.ok:
            cause = _Cause.PERHAPS_REFUSED if answer.doubtful else _Cause.REFUSED
            return _Failure(cause, self._state.family.refusal(answer.reply))
        if answer.doubtful or read_back:
            # Where a setting cannot be read back, the acknowledgement is all there is to go by.
            has_worked = await self._read_back(request, took, tries=self._gateway.station.misses_to_doubt)
            if has_worked is False:
                return _Failure(_Cause.PERHAPS_REFUSED, NotAppliedError("not_applied"))
        return None

    async def _read_back(self, request: Request, took: _Check | None, tries: int) -> bool | None:
        """Tell whether a request took effect, or None if the display does not say."""
        with suppress(RefusedError):
            for _ in range(tries):
                with suppress(NoReplyError):
                    return await took(request) if took else None
        return None

    async def send(self, request: Request) -> Reply:
        """Send a typed command, and return its own reply or raise. Only a read is made again, to settle a doubt."""
        await self._switcher.wait_while_starting()
        replies: list[Reply] = []
        retry = Retry(WRITE_LIMIT, repeatable=False)
        while True:
            self._queue.stop_if_obsolete()
            try:
                answer = await self._gateway.ask(request, Priority.COMMAND, 2 * COMMAND_PATIENCE)
            except NoReplyError as silence:
                if not await retry.again(may_have_acted=silence.was_sent):
                    raise
                continue
            replies.append(reply := answer.reply)
            is_repeated = reply.ok and reply.data.lower() == request.data.hex()
            if not answer.doubtful or is_repeated or replies[-_AGREEING:] == [reply] * _AGREEING:
                return reply
            if not is_read(request) or len(replies) == 2 * _AGREEING:
                raise NoReplyError("ambiguous")
            await asyncio.sleep(LET_STRAYS_PASS)
