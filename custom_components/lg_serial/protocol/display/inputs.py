"""Selects a source, and tunes."""

from contextlib import suppress
from dataclasses import dataclass

from ..errors import InvalidInputError, NoReplyError, RefusedError
from ..tables import channels
from ..tables.channels import ChannelFormat
from ..tables.settings import FAST, INPUT, Value
from ..wire.frames import Request
from ..wire.retry import Retry
from ..wire.turns import Priority
from .power.switcher import Switcher
from .reader import Reader
from .state import DisplayState
from .writer import Writer


@dataclass
class Inputs:
    """One display's sockets and tuners. `select` and `tune` run inside the queue."""

    _state: DisplayState
    _switcher: Switcher
    _reader: Reader
    _writer: Writer

    async def select(self, name: Value) -> None:
        """Select a source. If its code is refused, try the socket's other ones."""
        await self._writer.ready()
        sources = self._state.sources
        source = sources.find(str(name))
        codes: list[int | None] = [None, *sources.other_codes(source)]
        if len(codes) > 1:
            if await self._takes(name, None):
                return
            # Only a display that answers for its input is refusing the code rather than everything.
            await self._wait_until_it_answers()
            for code in codes if self._switcher.settling else codes[1:]:
                if await self._takes(name, code):
                    return
            if not self._switcher.settling:
                raise RefusedError("refused")
        await self._writer.write(INPUT.key, name)

    async def _takes(self, name: Value, code: int | None) -> bool:
        return await self._writer.offer(INPUT.key, name, insist=False, code=code)

    async def _wait_until_it_answers(self) -> None:
        retry = Retry(self._switcher.settling)
        while True:
            try:
                with suppress(NoReplyError):
                    await self._reader.read(self._state.setting(INPUT.key), Priority.COMMAND)
                return
            except RefusedError:
                if not retry.allows():
                    raise
            await retry.pause()

    def tuning(self, channel: str, form: ChannelFormat) -> Request:
        """Build the request that tunes, on the tuner that is showing or else on the antenna."""
        state = self._state
        if not state.family.is_tv:
            raise InvalidInputError("unsupported")
        data = channels.encode(channel, form, state.source.tuner if state.source else None)
        return state.recipient.write_bytes(channels.COMMAND, data, shape=channels.REPLY_SHAPE)

    async def tune(self, channel: str, form: ChannelFormat) -> None:
        """Tune to a channel."""
        await self._writer.ready()
        if self._reader.age(INPUT.key) > 2 * FAST:
            with suppress(NoReplyError, RefusedError):
                await self._reader.read(self._state.setting(INPUT.key), Priority.COMMAND)
        await self._writer.deliver(lambda: self.tuning(channel, form))
        self._reader.refresh_soon([INPUT.key])
