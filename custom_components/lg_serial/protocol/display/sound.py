"""Mute and volume steps.

With a soundbar, or in an app, a TV refuses them but obeys its remote's keys. Just after waking or a change of input, a
refusal may as well be one that passes, and nothing tells the two apart. Nobody wants to wait for that, so the key goes
out at the first refusal. Only if it is refused too does the command wait, and then it begins again with the value.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ..errors import NoReplyError, RefusedError
from ..tables.settings import MEDIUM, MUTE, VOLUME, Value
from ..timing import SETTLING_AFTER_CHANGE
from .commands import Commands
from .gateway import Gateway
from .order import STEPS, Topic
from .reader import Reader
from .remote import Remote
from .state import DisplayState
from .writer import Effort, Writer

# The age in seconds up to which a value needs no new read, and up to which it will do if the display refuses one.
_FRESH, _RECENT = 1.0, 2 * MEDIUM


@dataclass
class Sound:
    """One display's sound. Its methods are the actions of commands."""

    _state: DisplayState
    _gateway: Gateway
    _commands: Commands
    _reader: Reader
    _writer: Writer
    _remote: Remote

    async def mute(self, mute: Value) -> None:
        """Mute or unmute."""
        try:
            is_certain = await self._writer.outlast(partial(self._try_mute, mute))
        except NoReplyError:  # Whatever the key did, the value is right.
            await self._writer.write(MUTE.key, mute)
            return
        if not is_certain and self._state.has_level and self._gateway.settling.seconds_left:
            # The key only toggles, and what shows may be old. The value puts that right, but callers need not wait.
            self._commands.running.answer()
            await self._writer.outlast(partial(self._writer.write, MUTE.key, mute, effort=Effort.HASTY))

    async def _try_mute(self, mute: Value) -> bool:
        """Return False if the value was refused. Then the key is pressed, unless the state shows as wanted."""
        shown = self._recent(MUTE.key)  # Now, since a write that fails makes it old.
        if await self._takes(MUTE.key, mute):
            return True
        if shown != mute:
            await self._press("mute")
            self._reader.record(self._state.setting(MUTE.key), None)
        return False

    async def step_volume(self, *, up: bool) -> None:
        """Change the volume by one, within the user's maximum."""
        await self._writer.turn()
        command, level, shown = self._commands.running, self._recent(VOLUME.key), self._state.value(VOLUME.key)

        async def attempt() -> None:
            nonlocal level
            if (fresh := await self._volume()) is not None:
                level, passed, command.steps_past = fresh, command.steps_past, 0
                wanted = self._stepped(level - passed, up=up) + passed  # The maximum counts as it did at the call.
                if wanted == level or await self._takes(VOLUME.key, wanted):
                    return await self.catch_up()
            return await self._press("volume_up" if up else "volume_down")

        try:
            await self._writer.outlast(attempt)
        except NoReplyError:  # Whatever the key did, a value is right.
            if volumes := self._commands.older(Topic.VOLUME):
                command.hand_over(volumes[-1])  # It adds this step to its own.
            else:
                level = await self._level_before_key(shown, up=up) if level is None else level
                if level is None:
                    raise
                await self._writer.write(VOLUME.key, self._stepped(int(level), up=up))
                await self.catch_up()
        for older in self._commands.older(Topic.VOLUME, Topic.LOUDER):
            older.steps_past += 1 if up else -1

    async def _level_before_key(self, shown: Value | None, *, up: bool) -> Value | None:
        """Read the level after a key without a reply, if settling may have made the display refuse it in silence."""
        if not self._state.has_level or self._gateway.settling.ends_at <= self._commands.running.called_at:
            return None
        await self._writer.outlast(self._read_volume)
        level = self._state.value(VOLUME.key)
        has_landed = shown is not None and level == self._stepped(int(shown), up=up)
        return shown if has_landed else level

    async def catch_up(self) -> None:
        """Follow a level that has been written with the newer steps and mute that it may have undone."""
        command = self._commands.running
        while command.steps_past and (level := self._state.value(VOLUME.key)) is not None:
            await self._writer.write(VOLUME.key, level)  # That adds them.
        if command.is_muted_past:
            await self._writer.turn()
            if command.is_muted_past:  # Or an unmute has had the turn first.
                await self._writer.write(MUTE.key, True)

    def note_mute(self, mute: Value) -> None:
        """Tell the older volumes and steps, which are being refused, of a mute or unmute that passes them."""
        for older in self._commands.older(Topic.VOLUME, *STEPS):
            older.is_muted_past = bool(mute)

    async def _press(self, key: str) -> None:
        """Press a key. A refusal that may be meant for another request says no more than silence."""
        try:
            await self._remote.press(key, Effort.HASTY)
        except RefusedError as error:
            if error.is_doubtful:
                raise NoReplyError("no_reply") from error
            raise

    def _recent(self, key: str) -> Value | None:
        """Return what shows, unless it is not polled and the display's own remote has had much time to change it."""
        return self._state.value(key) if self._state.options.polls(key) or self._reader.age(key) <= _RECENT else None

    def _stepped(self, level: int, *, up: bool) -> int:
        return max(level, min(level + 1, self._state.options.max_volume)) if up else max(level - 1, 0)

    async def _volume(self) -> int | None:
        """Return the level that the display has this very moment, or None if it is not to be had."""
        state, has_maximum = self._state, self._state.options.max_volume < VOLUME.maximum
        await self._writer.turn()
        needs_level = self._commands.running.topic is Topic.LOUDER
        if not needs_level and not (state.has_level and (state.options.poll_volume or has_maximum)):
            return None
        had_level = VOLUME.key in state.codes
        # An older volume that is in doubt may have landed.
        is_fresh = had_level and self._reader.age(VOLUME.key) <= _FRESH and not self._commands.older(Topic.VOLUME)
        if not (state.options.send_only or is_fresh):
            try:
                if needs_level and state.has_level:
                    # The key knows no maximum, so this waits. A level that goes may mean a change not yet seen.
                    await self._writer.outlast(self._read_volume, at_least=SETTLING_AFTER_CHANGE if had_level else 0)
                else:
                    await self._read_volume()
            except RefusedError:
                return None
            await self._writer.turn()  # A reading in doubt gives it up, and another step may have landed since.
        level = state.value(VOLUME.key)
        return None if level is None else int(level)

    async def _read_volume(self) -> None:
        if not await self._tells(VOLUME.key):
            raise RefusedError("refused")

    async def _takes(self, key: str, value: Value) -> bool:
        """Write a value. Return False if the display refuses it, or is silent about the setting altogether."""
        with suppress(NoReplyError):
            return await self._writer.offer(key, value, effort=Effort.HASTY)
        if not (self._state.has_level or key in self._state.codes):  # It has been refusing both for a while.
            return False
        return await self._tells(key) and (self._state.value(key) == value or await self._writer.offer(key, value))

    async def _tells(self, key: str) -> bool:
        """Read a setting. Another request has gone before, so one miss is taken for a refusal.

        A line that loses replies gets more tries, unless the display has never told this setting.
        """
        with suppress(RefusedError):
            for _ in range(self._gateway.station.misses_to_doubt - 2 if self._state.has_learned(key) else 1):
                with suppress(NoReplyError):
                    await self._writer.read(self._state.setting(key), fenced=False)
                    return True
        return False
