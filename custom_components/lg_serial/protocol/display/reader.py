"""Reads one display's settings, and keeps the values in its state true."""

from collections.abc import Iterable
import math

from ..errors import RefusedError
from ..tables.channels import CHANNEL
from ..tables.settings import INPUT, MUTE, OFF_REASON, POWER, SLOW, VOLUME, Code, Setting
from ..timing import now
from ..wire.turns import Priority
from .changes import Changes
from .gateway import Gateway
from .plan import CHANGE_THE_PICTURE
from .readings import Ask, agreed
from .schedule import Schedule
from .state import DisplayState


class Reader:
    """The values of one display."""

    def __init__(self, state: DisplayState, gateway: Gateway, schedule: Schedule, changes: Changes) -> None:
        self._state = state
        self._gateway = gateway
        self._schedule = schedule
        self._changes = changes
        self._confirmed_at: dict[str, float] = {}
        self._expected: dict[str, Code] = {}
        self._last_value_at = -math.inf
        self._volume_refused_at = math.inf

    def forget(self) -> None:
        """Drop every value, and read them afresh."""
        self._schedule.restart(keep=[POWER.key])
        self._confirmed_at.clear()
        self._expected.clear()
        self._volume_refused_at = math.inf
        self._state.forget_values()

    def age(self, key: str) -> float:
        """Return the seconds since the display last told of a setting. Infinity if that may have changed since."""
        return now() - self._confirmed_at.get(key, -math.inf)

    def refresh_soon(self, keys: Iterable[str]) -> None:
        """Bring forward the reads of settings that may have changed."""
        keys = list(keys)
        self._confirmed_at.update((key, -math.inf) for key in keys if key in self._confirmed_at)
        self._schedule.soon(keys, now())
        self._changes.notify()

    def expect(self, key: str, code: Code) -> None:
        """Note a code that was broadcast. The value shown is old then, and one reading of the new one is enough."""
        self._expected[key] = code
        self.refresh_soon([key])

    async def read(self, setting: Setting, priority: Priority, ask: Ask | None = None) -> Code:
        """Read a setting and show it. Raise if the display refuses. `ask` stands in for the gateway's."""
        state, key = self._state, setting.key
        ask = ask or self._gateway.ask
        result = await agreed(ask, state, setting, lambda: self._expected.get(key, state.codes.get(key)), priority)
        # The user may have chosen another family meanwhile, in which the code means something else.
        is_current = setting is CHANNEL or state.family.settings.get(key) is setting
        if isinstance(result, RefusedError):
            if is_current:
                self._note_refusal(setting, result)
            raise result
        if is_current:
            self.record(setting, result)
        return result

    def _note_refusal(self, setting: Setting, refusal: RefusedError) -> None:
        """Clear the value, unless the refusal will pass."""
        state, key, settles_in = self._state, setting.key, self._gateway.settling.seconds_left
        will_pass = refusal.is_busy or (settles_in > 0 and state.has_learned(key))
        if not will_pass:
            self.record(setting, None)
        # What is read only once per power-on would otherwise stay unknown.
        is_still_owed = not state.options.polls(key) and (key == INPUT.key or state.has_level)
        if will_pass or is_still_owed:
            self._schedule.missed(key, now(), supported=True, longest=settles_in or SLOW)
        else:
            self._schedule.answered(key)

    def record(self, setting: Setting, code: Code | None) -> None:
        """Show a confirmed code, or that there is none, and bring forward the reads that it may have outdated."""
        state, key = self._state, setting.key
        self._expected.pop(key, None)
        if code is not None:  # A write counts too, or the reads that were refused before it would slow the polling.
            self._schedule.answered(key)
        if not state.is_ready and setting is not OFF_REASON:
            return
        if state.is_another_set(setting, code):
            state.forget_set()
            self.forget()
        before, was_read = state.codes.get(key), key in self._confirmed_at
        state.record(setting, code)
        self._confirmed_at[key] = now()
        if setting is VOLUME:
            self._note_volume(is_refused=code is None)
        elif code is not None:
            self._last_value_at = now()
        if key == INPUT.key and code != before:
            state.record(CHANNEL, None)
        if key in CHANGE_THE_PICTURE and was_read and code not in (None, before):
            self._gateway.settling.changed(key)
            if before is None and key == INPUT.key:  # Media playback has ended, and the refusals with it.
                self._schedule.restart(keep=[POWER.key, *state.codes])
            self.outdate_after(key)
        elif key == INPUT.key and code != before and not was_read:  # Picture values until now may be another input's.
            self.outdate_after(key)
        self._changes.notify()

    def outdate_after(self, key: str) -> None:
        """Read at once what a change of a setting has probably changed too."""
        state, others = self._state, []
        if key in CHANGE_THE_PICTURE:
            others = [other for other, row in state.family.settings.items() if row.per_picture and other != key]
        elif key == VOLUME.key and state.value(MUTE.key):  # On some displays a volume ends the mute.
            others = [MUTE.key]
        others = list(filter(state.supports, others))
        state.outdated.update(others)
        self._schedule.afresh(others)
        self._changes.notify()

    def _note_volume(self, *, is_refused: bool) -> None:
        """Conclude that the volume alone is refused once another read was answered between two refusals.

        One refusal could be the first of many: a display that goes into standby or plays media refuses everything.
        """
        learned = self._state.learned
        if is_refused:
            self._state.note_no_volume()
            if self._volume_refused_at < self._last_value_at:
                learned.note_sound(speakerless=learned.speakerless, refuses_volume=True)
        self._volume_refused_at = now() if is_refused else math.inf
