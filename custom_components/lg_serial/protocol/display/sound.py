"""Volume steps and mute. With sound on an optical or ARC output, a TV refuses them but obeys its remote's keys."""

from contextlib import suppress
from dataclasses import dataclass

from ..errors import NoReplyError, RefusedError
from ..tables.settings import MUTE, VOLUME, Value
from ..wire.turns import Priority
from .reader import Reader
from .remote import Remote
from .state import DisplayState
from .writer import Writer

_FRESH = 1.0


@dataclass
class Sound:
    """One display's sound. Its methods run inside the queue."""

    _state: DisplayState
    _reader: Reader
    _writer: Writer
    _remote: Remote

    async def mute(self, mute: Value) -> None:
        """Mute or unmute. The key only toggles, so it is pressed unless the state is known to be right."""
        if await self._write(MUTE.key, mute):
            return
        with suppress(NoReplyError, RefusedError):
            await self._reader.read(self._state.setting(MUTE.key), Priority.COMMAND)
        if self._state.value(MUTE.key) != mute:
            await self._remote.press("mute")

    async def step_volume(self, *, up: bool) -> None:
        """Change the volume by one, within the user's maximum."""
        await self._writer.ready()
        if (level := await self._volume()) is not None:
            is_at_limit = level >= self._state.options.max_volume if up else level == 0
            if is_at_limit or await self._write(VOLUME.key, level + (1 if up else -1)):
                return
        await self._remote.press("volume_up" if up else "volume_down")

    async def _write(self, key: str, value: Value) -> bool:
        return await self._writer.offer(key, value, insist=self._state.supports(key))

    async def _volume(self) -> int | None:
        """Return the level that the display has this very moment, or None if it is not to be had."""
        state, reader = self._state, self._reader
        is_wanted = state.options.poll_volume or state.options.max_volume < VOLUME.maximum
        if not is_wanted or reader.is_silent_on(VOLUME.key):
            return None
        if reader.age(VOLUME.key) > _FRESH and not state.options.send_only:
            try:
                # A refusal that will pass must not lead to the key, which knows no maximum.
                await (reader.read_when_settled(VOLUME) if state.has_level else reader.read(VOLUME, Priority.COMMAND))
            except (NoReplyError, RefusedError):
                return None
        level = state.value(VOLUME.key)
        return None if level is None else int(level)
