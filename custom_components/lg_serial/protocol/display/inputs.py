"""Selects a source, and tunes."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ..errors import NoReplyError, NotAppliedError, RefusedError
from ..tables.channels import CHANNEL, ChannelFormat
from ..tables.settings import FAST, INPUT, Value
from ..tables.sources import Source, Tuner
from ..timing import SETTLING_AFTER_CHANGE
from ..wire.retry import Retry
from .reader import Reader
from .remote import Remote
from .settling import Settling
from .state import DisplayState
from .writer import Writer


@dataclass
class Inputs:
    """One display's sockets and tuners. `select` and `tune` are the actions of commands."""

    _state: DisplayState
    _settling: Settling
    _reader: Reader
    _writer: Writer
    _remote: Remote

    async def select(self, name: Value) -> None:
        """Select a source."""
        await self._writer.turn()
        state = self._state
        source = state.sources.find(str(name))
        if source.channel:
            await self._show_channel(source)
        elif source.key and source.key in state.family.keys and not state.options.send_only:
            await self._select_tuner(name, source.key)
        elif other_codes := state.sources.other_codes(source):
            await self._writer.outlast(partial(self._select_by_any_code, name, other_codes))
        else:
            await self._writer.write(INPUT.key, name)

    async def _select_by_any_code(self, name: Value, other_codes: list[int]) -> None:
        """Send a socket's usual code, and if that is refused its other ones."""
        if await self._writer.offer(INPUT.key, name):
            return
        # Only a display that answers for its input is refusing the code rather than everything.
        with suppress(NoReplyError):
            await self._writer.read(self._state.setting(INPUT.key))
        # The refusals after a change may have ended just now. Then the usual code would have done.
        for code in [None, *other_codes] if self._settling.seconds_left else other_codes:
            if await self._writer.offer(INPUT.key, name, code=code):
                return
        raise RefusedError("refused")

    async def _select_tuner(self, name: Value, key: str) -> None:
        """Some TVs refuse the tuner's code, or acknowledge it and do nothing. Their remote's key gets there.

        On a tuner that key can switch to the radio, so it is pressed only when none is showing.
        """
        was_on_a_tuner = self._is_on_a_tuner and self._reader.age(INPUT.key) <= 2 * FAST
        try:
            await self._writer.write(INPUT.key, name, read_back=not was_on_a_tuner)
        except RefusedError as error:
            if error.is_busy:
                raise
            # After an acknowledgement, it may only be slow.
            if await self._comes_to_a_tuner(SETTLING_AFTER_CHANGE if isinstance(error, NotAppliedError) else 0):
                if self._state.source != self._state.sources.find(str(name)):
                    raise
                return
            await self._remote.press(key)
            if not await self._comes_to_a_tuner(SETTLING_AFTER_CHANGE):
                raise

    @property
    def _is_on_a_tuner(self) -> bool:
        return self._state.source is not None and self._state.source.tuner is not None

    async def _comes_to_a_tuner(self, seconds: float) -> bool:
        retry = Retry(seconds)
        await self._read(INPUT.key)
        while not self._is_on_a_tuner and retry.allows():
            await self._writer.pause(retry)
            await self._read(INPUT.key)
        return self._is_on_a_tuner

    async def tune(self, channel: str, form: ChannelFormat, tuner: Tuner | None = None) -> None:
        """Tune to a channel."""
        state = self._state
        await self._writer.turn()
        if self._reader.age(INPUT.key) > 2 * FAST:
            await self._read(INPUT.key)
        try:
            await self._writer.deliver(lambda: state.tuning(channel, form, tuner))
        except RefusedError:
            # A cable channel with a one-part number has a second code, for the TVs that lack the first.
            if state.tuning(channel, form, tuner, attempt=-1) == state.tuning(channel, form, tuner):
                raise
            await self._writer.deliver(lambda: state.tuning(channel, form, tuner, attempt=-1))
        if not self._is_on_a_tuner:
            self._settling.changed(INPUT.key)
        self._reader.record(CHANNEL, None)
        self._reader.refresh_soon([INPUT.key, CHANNEL.key])

    async def _show_channel(self, source: Source) -> None:
        """Tune. Some TVs do that only while a tuner is showing, so if need be select one and tune again."""
        state, form = self._state, self._state.options.channel_form
        with suppress(RefusedError):
            await self.tune(source.name, form, source.tuner)
            await self._read(INPUT.key)
            if self._is_on_a_tuner:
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
            await self._writer.read(self._state.setting(key))
