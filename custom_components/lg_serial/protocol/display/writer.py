"""Gets a command through to one display: holds it during start-up, and checks an uncertain outcome."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass

from ..errors import LgSerialError, NoReplyError, RefusedError
from ..tables.raw import is_read
from ..tables.settings import Value
from ..timing import COMMAND_PATIENCE, MIN_DEADLINE, WRITE_LIMIT
from ..wire.bus import Bus
from ..wire.frames import Kind, Reply, Request
from ..wire.retry import Retry
from ..wire.turns import Answer, Priority
from .power.switcher import Switcher
from .queue import CommandQueue
from .reader import Reader
from .readings import LET_STRAYS_PASS
from .recognition import Recognizer
from .state import DisplayState

_BUSY_LIMIT = 5.0
_AGREEING = 3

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
            return state.holds(key, state.setting(key).written(request))

        try:
            request = await self.deliver(build, took if state.setting(key).readable else None, insist=insist)
        except LgSerialError:
            reader.refresh_soon([key])
            raise
        sent = state.setting(key).written(request)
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
        setting, request = self._state.setting(key), self._state.write_request(key, value)
        if self._state.options.send_only or not setting.readable or request.command != setting.command:
            return False
        code = setting.written(request)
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
        retry, while_busy = Retry(WRITE_LIMIT, build().kind is not Kind.ONCE), Retry(_BUSY_LIMIT)
        patience, doubts = COMMAND_PATIENCE, 0
        while True:
            request, is_settling = build(), self._switcher.settling > 0
            error, answer = await self._try(request, took, patience, distrust=is_settling)
            if error is None:
                return request
            patience = 0 if took else patience  # A missing reply is sooner cleared up by reading than waited for.
            # An answer that may belong to another request is believed when the display keeps giving it.
            doubts = doubts + 1 if answer else 0
            is_refused = answer is not None and (doubts >= _AGREEING or not (answer.doubtful or answer.reply.ok))
            is_temporary = (error.key == "busy" and while_busy.allows()) or (is_settling and insist)
            if is_temporary and (is_refused or retry.repeatable):
                await while_busy.pause()
            elif is_refused:  # It may have been switched off since the last poll.
                await self._switcher.read(Priority.COMMAND)
                await self.ready()
                raise error
            elif not retry.allows(may_have_acted=not isinstance(error, NoReplyError) or error.was_sent):
                raise error
            await self.ready()

    async def _try(
        self, request: Request, took: _Check | None, patience: float, *, distrust: bool
    ) -> tuple[LgSerialError | None, Answer | None]:
        """Send once. Return the error and the answer, as far as there are any."""
        error: LgSerialError | None = None
        answer = None
        try:
            answer = await self._switcher.ask(request, Priority.COMMAND, patience)
        except NoReplyError as silence:
            if not silence.was_sent:
                return silence, None
            error = silence
        else:
            if not answer.reply.ok:
                return self._state.family.refusal(answer.reply), answer
            if not (answer.doubtful or distrust):
                return None, answer
        if took:
            # Where a setting cannot be read back, an acknowledgement is all there is to go by.
            retry = Retry(self._switcher.telling_misses * MIN_DEADLINE / 2 if answer else 0)
            while True:
                try:
                    return (None if await took(request) else RefusedError("not_applied")), answer
                except (NoReplyError, RefusedError) as failure:
                    if isinstance(failure, RefusedError) or not retry.allows():
                        break
        return error, answer

    async def send(self, request: Request) -> Reply:
        """Send a typed command, and return its own reply or raise. Only a read is made again, to settle a doubt."""
        await self._switcher.started()
        replies: list[Reply] = []
        while True:
            self._queue.stop_if_obsolete()
            answer = await self._switcher.ask(request, Priority.COMMAND, 2 * COMMAND_PATIENCE)
            replies.append(reply := answer.reply)
            is_repeated = reply.ok and reply.data.lower() == request.data.hex()
            if not answer.doubtful or is_repeated or replies[-_AGREEING:] == [reply] * _AGREEING:
                return reply
            if not is_read(request) or len(replies) == 2 * _AGREEING:
                raise NoReplyError("ambiguous")
            await asyncio.sleep(LET_STRAYS_PASS)
