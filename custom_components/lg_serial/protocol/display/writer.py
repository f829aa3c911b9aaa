"""Gets a command through to one display: holds it during start-up, outlasts refusals, and checks what is uncertain."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

from ..errors import BusyError, LgSerialError, NoReplyError, NotAppliedError, RefusedError
from ..tables.families import UNKNOWN
from ..tables.raw import is_read
from ..tables.settings import VOLUME, Code, Setting, Value
from ..timing import COMMAND_PATIENCE, SETTLING_AFTER_CHANGE, WRITE_LIMIT, now
from ..wire.frames import Kind, Reply, Request
from ..wire.retry import Retry
from ..wire.turns import Answer, Priority
from .commands import Commands
from .gateway import Gateway
from .order import PRECONDITIONS, REFLEXES
from .reader import Reader
from .readings import LET_STRAYS_PASS
from .recognition import Recognizer
from .state import DisplayState
from .switcher import Switcher

_BUSY_LIMIT = 5.0
# An answer that may belong to another request is believed when the display gives it so many times in a row.
_AGREEING = 3

# Reads back whether a request took effect.
_Check = Callable[[Request], Awaitable[bool]]

_T = TypeVar("_T")


class Effort(Enum):
    """How long a request is tried."""

    # It outlasts silence, and the refusals of a display that is settling.
    FULL = auto()
    # It outlasts silence, but the first refusal ends it.
    ONCE = auto()
    # The first silence ends it too, since some displays say nothing instead of NG. It waits for no fence.
    HASTY = auto()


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
    """The commands of one display. Its methods are for the actions of commands, and wait for their turn."""

    _state: DisplayState
    _gateway: Gateway
    _switcher: Switcher
    _reader: Reader
    _recognizer: Recognizer
    _commands: Commands

    async def turn(self, *, in_standby_too: bool = False) -> None:
        """Wait until the running command may send. Raise if the display is off, or cannot be reached."""
        state, commands = self._state, self._commands
        await commands.turn()
        while state.power.is_starting or not (state.power.is_awake or state.options.send_only or in_standby_too):
            commands.release()
            await (self._switcher.wait_while_starting() if in_standby_too else self._switcher.wait_until_awake())
            await commands.turn()
        # A stored guess is in doubt only about the sources, which no reflex needs.
        can_do_without = in_standby_too or (commands.running.topic in REFLEXES and state.family is not UNKNOWN)
        if self._recognizer.is_needed and not can_do_without:
            commands.release()
            await self._recognizer.run()
            await self._switcher.wait_until_awake()
            await commands.turn()

    async def pause(self, retry: Retry) -> None:
        """Let the other commands go, and leave a display that refuses in peace."""
        self._commands.step_aside()
        await retry.pause()

    async def outlast(self, attempt: Callable[[], Awaitable[_T]], at_least: float = 0.0) -> _T:
        """Make an attempt again while the display is settling and refuses it, or for `at_least` so many seconds."""
        retry, settling = Retry(at_least), self._gateway.settling
        while True:
            was_settling = settling.seconds_left > 0
            try:
                return await attempt()
            except RefusedError as error:
                if error.is_doubtful or not (retry.allows() or was_settling or settling.seconds_left):
                    raise
            await self.pause(retry)

    async def read(self, setting: Setting, patience: float = 0.0, *, fenced: bool = True) -> Code:
        """Read a setting for the running command."""

        async def ask(request: Request, priority: Priority) -> Answer:
            await self.turn()
            answer = await self._gateway.ask(request, priority, patience, fenced=fenced)
            if answer.doubtful:  # The next reading may follow only after a pause.
                self._commands.step_aside()
            return answer

        try:
            return await self._reader.read(setting, Priority.COMMAND, ask)
        except (NoReplyError, RefusedError):
            self._commands.step_aside()
            raise

    async def write(
        self, key: str, value: Value, *, effort: Effort = Effort.FULL, code: int | None = None, read_back: bool = False
    ) -> None:
        """Give a setting a value, and show it.

        `code` is sent instead of the value's usual one. `read_back` does not take an acknowledgement's word for it.
        """
        state, reader, settling = self._state, self._reader, self._gateway.settling
        began = now()

        def build() -> Request:
            nonlocal value
            if key == VOLUME.key:
                value = self._after_steps(value)
            usual = state.write_request(key, value)
            return usual if code is None else state.recipient.write(usual.command, code)

        async def took(request: Request) -> bool:
            if now() < began + SETTLING_AFTER_CHANGE:  # It may have taken the value, and refuse for that reason.
                settling.suspect(key)
            await self.read(state.setting(key))
            settling.clear(key)
            return state.holds(key, state.setting(key).written(request))

        try:
            check = took if state.setting(key).readable else None
            request = await self.deliver(build, check, effort=effort, read_back=read_back)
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
        self._show(key, value, state.codes[key] if is_unchanged else sent)

    def _after_steps(self, level: Value) -> Value:
        """Add the newer steps that have passed a volume since its last try, or it would undo them."""
        command = self._commands.running
        steps, command.steps_past = command.steps_past, 0
        return max(0, min(min(VOLUME.encode(level), self._state.options.max_volume) + steps, VOLUME.maximum))

    def _show(self, key: str, value: Value, code: Code) -> None:
        self._state.note_name(key, value)
        self._reader.record(self._state.setting(key), code)
        self._reader.outdate_after(key)  # Even if it seems unchanged: the value before may not have been read.

    async def offer(self, key: str, value: Value, *, effort: Effort = Effort.ONCE, code: int | None = None) -> bool:
        """Write a value. Return False if the display plainly refuses it."""
        try:
            await self.write(key, value, effort=effort, code=code)
        except RefusedError as error:
            if isinstance(error, (BusyError, NotAppliedError)):
                raise
            return False
        return True

    async def has_taken(self, key: str, value: Value) -> bool:
        """Check the result of a broadcast."""
        await self.turn()
        setting, request = self._state.setting(key), self._state.write_request(key, value)
        if self._state.options.send_only or not setting.readable or request.command != setting.command:
            return False
        code = setting.written(request)
        self._gateway.settling.changed(key)
        self._reader.expect(key, code)  # A volume step must not start from the level before.
        self._commands.step_aside()  # The check waits behind the commands of all other displays.
        with suppress(NoReplyError):
            # Unfenced: if this is the acknowledgement of the broadcast, it proves as much.
            answer = await self._gateway.ask(setting.read(self._state.recipient), Priority.CHECK, fenced=False)
            if answer.reply.ok and not answer.doubtful and setting.parse(answer.reply.data) == code:
                self._show(key, value, code)
                return True
        return False

    async def deliver(
        self,
        build: Callable[[], Request],
        took: _Check | None = None,
        *,
        effort: Effort = Effort.FULL,
        read_back: bool = False,
    ) -> Request:
        """Send a request until it is acknowledged, and return it. `took` checks an uncertain outcome.

        It is built anew for each try, since the family may only become known on the way.
        """
        await self.turn()
        settling, is_hasty = self._gateway.settling, effort is Effort.HASTY
        # A missing reply is sooner cleared up by reading than waited for, unless the change itself is slow.
        patience = COMMAND_PATIENCE if not took or self._commands.running.topic in PRECONDITIONS else 0.0
        retry = Retry(WRITE_LIMIT + COMMAND_PATIENCE - patience, build().kind is not Kind.ONCE)
        while_busy, suspicions = Retry(_BUSY_LIMIT), 0
        while True:
            request, was_settling = build(), settling.seconds_left > 0
            failure = await self._try(request, took, patience, effort, read_back=read_back)
            if failure is None:
                return request
            self._commands.step_aside()
            if took:
                patience = 0
            error = failure.error
            suspicions = suspicions + 1 if failure.cause in (_Cause.PERHAPS_REFUSED, _Cause.REFUSED) else 0
            is_refused = failure.cause is _Cause.REFUSED or suspicions >= _AGREEING
            is_patient = effort is Effort.FULL or not (is_hasty or suspicions)
            is_outlasted = is_patient and (was_settling or settling.seconds_left > 0)
            will_pass = is_outlasted or (isinstance(error, BusyError) and while_busy.allows())
            if will_pass and (is_refused or retry.repeatable):
                await while_busy.pause()
            elif is_hasty and (not suspicions or (is_refused and retry.repeatable)):  # A refused key may mean standby.
                raise error
            elif is_refused:  # It may have been switched off since the last poll.
                await self._gateway.read_power(Priority.COMMAND)
                await self._switcher.wait_until_awake()
                if not (effort is Effort.FULL and settling.seconds_left):  # Or it has been woken since.
                    raise error
            elif not await retry.again(may_have_acted=failure.cause is not _Cause.UNSENT):
                if isinstance(error, RefusedError):
                    error.is_doubtful = True
                raise error
            elif self._state.power.target:  # A turn-on may be a start after all, and these tries keep its check away.
                await self._gateway.read_power(Priority.COMMAND)
            await self.turn()

    async def _try(
        self, request: Request, took: _Check | None, patience: float, effort: Effort, *, read_back: bool
    ) -> _Failure | None:
        """Send once. Return None if that has worked."""
        try:
            answer = await self._gateway.ask(request, Priority.COMMAND, patience, fenced=effort is not Effort.HASTY)
        except NoReplyError as silence:
            if not silence.was_sent:
                return _Failure(_Cause.UNSENT, silence)
            self._commands.step_aside()
            has_worked = await self._read_back(request, took, tries=0 if effort is Effort.HASTY else 1)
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
        replies: list[Reply] = []
        retry = Retry(WRITE_LIMIT, repeatable=False)
        while True:
            await self.turn(in_standby_too=True)
            try:
                answer = await self._gateway.ask(request, Priority.COMMAND, 2 * COMMAND_PATIENCE)
            except NoReplyError as silence:
                self._commands.step_aside()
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
