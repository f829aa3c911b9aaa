"""Reads one display's settings, and keeps the values in its state true."""

from collections.abc import Iterable
from functools import partial
import math

from ..errors import RefusedError
from ..tables.channels import CHANNEL
from ..tables.settings import INPUT, OFF_REASON, POWER, VOLUME, Code, Setting
from ..timing import now
from ..wire.turns import Priority
from .changes import Changes
from .power.switcher import Switcher
from .readings import agreed
from .schedule import Schedule
from .state import DisplayState

_CHANGE_THE_PICTURE = (INPUT.key, "picture_mode", "energy_saving")


class Reader:
    """The values of one display."""

    def __init__(self, state: DisplayState, switcher: Switcher, schedule: Schedule, changes: Changes) -> None:
        self._state = state
        self._switcher = switcher
        self._schedule = schedule
        self._changes = changes
        self._confirmed_at: dict[str, float] = {}

    def forget(self) -> None:
        """Drop every value, and read them afresh."""
        self._schedule.restart(keep=[POWER.key])
        self._confirmed_at.clear()
        self._state.forget_values()

    def age(self, key: str) -> float:
        """Return the seconds since the display last reported, acknowledged or refused a setting."""
        return now() - self._confirmed_at.get(key, -math.inf)

    def is_silent_on(self, key: str) -> bool:
        """Tell whether a setting has no value because its reads get no reply."""
        return self._schedule.misses(key) > 0 and key not in self._state.codes

    def refresh_soon(self, keys: Iterable[str]) -> None:
        """Bring forward the reads of settings that may have changed."""
        self._schedule.soon(keys, now())
        self._changes.notify()

    def record(self, setting: Setting, code: Code | None) -> None:
        """Show a confirmed code, and bring forward the reads that it may have outdated."""
        state, key = self._state, setting.key
        if not state.is_ready and setting is not OFF_REASON:
            return
        before, was_read = state.codes.get(key), key in self._confirmed_at
        state.record(setting, code)
        self._confirmed_at[key] = now()
        if key == INPUT.key and code != before:
            state.record(CHANNEL, None)
        if setting is VOLUME and code is None:
            state.note_no_volume()
        if key in _CHANGE_THE_PICTURE and was_read and code not in (None, before):
            if before is None and key == INPUT.key:  # Media playback has ended, and the refusals with it.
                self._schedule.restart(keep=[POWER.key, *state.codes])
            self._schedule.soon((row.key for row in state.family.settings.values() if row.per_picture), now())
        self._changes.notify()

    async def read(self, setting: Setting, priority: Priority, patience: float = 0.0) -> Code:
        """Read a setting and show it. A refusal clears the value, unless the display is only busy."""
        state, key, recipient = self._state, setting.key, self._state.recipient
        ask = partial(self._switcher.ask, patience=patience)
        result = await agreed(ask, state, setting, lambda: state.codes.get(key), priority)
        is_current = recipient == state.recipient and (setting is CHANNEL or state.family.settings.get(key) is setting)
        if is_current and not (isinstance(result, RefusedError) and result.is_busy):
            self._schedule.answered(key)
            self.record(setting, None if isinstance(result, RefusedError) else result)
        if isinstance(result, RefusedError):
            raise result
        return result
