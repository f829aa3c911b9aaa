"""Key presses, and the sound controls that fall back on them.

With sound on an optical or ARC output, a TV refuses volume and mute but still obeys its remote's keys.
"""

from __future__ import annotations

from contextlib import suppress

from . import keys
from .errors import NoReplyError, RefusedError
from .frames import Kind, Request
from .reader import Reader
from .settings import KEY_COMMAND, MUTE, VOLUME, Value
from .turns import Priority
from .writer import Writer

_FRESH = 1.0


class Remote:
    """One display's keys. Its methods run inside the writer's queue."""

    def __init__(self, reader: Reader, writer: Writer) -> None:
        self._reader = reader
        self._writer = writer
        self._state = reader.state

    def request(self, key: str) -> Request:
        """Build a key press. Raise if the family has no such key."""
        return self._state.recipient.write(KEY_COMMAND, keys.key_code(self._state.family.keys, key), kind=Kind.ONCE)

    async def press(self, key: str) -> None:
        """Press a key."""
        await self._writer.started()
        request = self.request(key)
        if request.data[0] in keys.WAKING and not self._state.power.is_ready:
            with suppress(NoReplyError):  # A display in standby may obey without a word.
                await self._reader.ask(request, Priority.COMMAND)
            return
        request = await self._writer.deliver(lambda: self.request(key))
        changed = keys.CHANGES.get(request.data[0], ())
        for setting in (VOLUME, MUTE):
            if setting.key in changed and not self._state.options.poll_volume:
                self._reader.record(setting, None)
        self._reader.refresh_soon(changed)

    async def mute(self, mute: Value) -> None:
        """Mute or unmute. The key only toggles, so it is pressed unless the state is known to be right."""
        if await self._write(MUTE.key, mute):
            return
        with suppress(NoReplyError, RefusedError):
            await self._reader.read(MUTE, Priority.COMMAND)
        if self._state.value(MUTE.key) != mute:
            await self.press("mute")

    async def step_volume(self, *, up: bool) -> None:
        """Change the volume by one, within the user's maximum."""
        await self._writer.ready()
        if (level := await self._volume()) is not None:
            is_at_limit = level >= self._state.options.max_volume if up else level == 0
            if is_at_limit or await self._write(VOLUME.key, level + (1 if up else -1)):
                return
        await self.press("volume_up" if up else "volume_down")

    async def _write(self, key: str, value: Value) -> bool:
        """Write a value. Return False if the display plainly refuses it."""
        try:
            await self._writer.write(key, value, insist=self._state.supports(key))
        except RefusedError as error:
            if error.key != "refused":
                raise
            return False
        return True

    async def _volume(self) -> int | None:
        """Return the level that the display has this very moment, or None if it is not to be had."""
        state, reader = self._state, self._reader
        is_wanted = state.options.poll_volume or state.options.max_volume < VOLUME.maximum
        if not is_wanted or (reader.schedule.misses[VOLUME.key] and VOLUME.key not in state.codes):
            return None
        if reader.age(VOLUME.key) > _FRESH:
            try:
                await reader.read(VOLUME, Priority.COMMAND)
            except (NoReplyError, RefusedError):
                return None
        level = state.value(VOLUME.key)
        return None if level is None else int(level)
