"""Selects a source, and tunes."""

from contextlib import suppress
from dataclasses import dataclass

from ..errors import NoReplyError, RefusedError
from ..tables.channels import CHANNEL, ChannelFormat
from ..tables.settings import FAST, INPUT, Value
from ..tables.sources import Source, Tuner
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
        if source.channel:
            await self._show_channel(source)
            return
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

    async def tune(self, channel: str, form: ChannelFormat, tuner: Tuner | None = None) -> None:
        """Tune to a channel."""
        state = self._state
        await self._writer.ready()
        if self._reader.age(INPUT.key) > 2 * FAST:
            await self._read(INPUT.key)
        await self._writer.deliver(lambda: state.tuning(channel, form, tuner))
        self._reader.record(CHANNEL, None)
        self._reader.refresh_soon([INPUT.key, CHANNEL.key])

    async def _show_channel(self, source: Source) -> None:
        """Tune. Some TVs do that only while a tuner is showing, so if need be select one and tune again."""
        state, form = self._state, self._state.options.channel_form
        with suppress(RefusedError):
            await self.tune(source.name, form, source.tuner)
            await self._read(INPUT.key)
            if state.source and state.source.tuner:
                await self._read_channel()
                return
        tuners = [one for one in state.sources.known if one.codes and one.tuner]
        if tuner := next((one for one in tuners if one.tuner is source.tuner), next(iter(tuners), None)):
            await self._writer.write(INPUT.key, tuner.name)
        await self.tune(source.name, form, source.tuner)
        await self._read_channel()

    async def _read_channel(self) -> None:
        if self._state.tells_channel and self._state.has_learned(CHANNEL.key):
            await self._read(CHANNEL.key)

    async def _read(self, key: str) -> None:
        with suppress(NoReplyError, RefusedError):
            await self._reader.read(self._state.setting(key), Priority.COMMAND)
