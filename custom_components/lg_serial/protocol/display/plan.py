"""What is worth reading of a display, and how often. No I/O.

The reads go where the news is: the input, the volume and the signal. An answer to any of them shows that the
display is on, so power itself needs only an occasional read, for sets that answer others in standby too.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..tables.channels import CHANNEL
from ..tables.settings import (
    FAST,
    INPUT,
    MEDIUM,
    MUTE,
    ONCE_PER_WAKE,
    POWER,
    POWER_ON_DELAY,
    SIGNAL,
    SLOW,
    VOLUME,
    Setting,
    Text,
)
from .schedule import Pace

if TYPE_CHECKING:  # The state offers this plan as `intervals`.
    from .state import DisplayState

# Stands in the schedule for the reads that would show another display on the cable.
RECOGNITION = "family"
# A new value of one of these outdates the picture settings, so they are read before those.
CHANGE_THE_PICTURE = (INPUT.key, "picture_mode", "energy_saving")

# The second figures are for 25 displays, where each has a turn every 1.8 s.
_PACES = {
    INPUT.key: Pace(FAST, 1.8),
    SIGNAL.key: Pace(2.2, 8),
    VOLUME.key: Pace(1.25, 60),
    CHANNEL.key: Pace(3, 40),
    POWER.key: Pace(4, 90),
    MUTE.key: Pace(MEDIUM, 120),
    RECOGNITION: Pace(90, 1500),
}
_RARE = Pace(SLOW, 500)
_READS_TO_RECOGNIZE = 7
# Requests a second. Some displays show each one on the screen, or slow down.
_MAX_RATE = 2.9


def paces(state: DisplayState) -> dict[str, Pace]:
    """Return the pace of everything that is worth reading now, in the order in which to read it first."""
    if not state.is_running:
        return {POWER.key: Pace(state.options.poll_interval, _PACES[INPUT.key].crowded)}
    plan = {POWER.key: _power_pace(state)}
    settings = [*state.family.settings.values(), CHANNEL] if state.tells_channel else state.family.settings.values()
    for setting in settings:
        if setting.readable and (pace := _setting_pace(state, setting)):
            plan[setting.key] = pace
    # A model number is never overruled, but the guess adds to it. So such a display is asked until there is one.
    if not state.options.chosen or not (state.options.family or state.recognized):
        pace = _PACES[RECOGNITION]  # It reads the input too.
        plan[RECOGNITION] = pace if state.options.poll_input else pace._replace(free=ONCE_PER_WAKE)

    free = _free_paces(plan, state.options.poll_interval)
    # What the display is known to have goes before what it may have, and the urgent before the rest.
    order = sorted(
        plan, key=lambda key: (not _is_taken_to_have(state, key), plan[key].crowded, key not in CHANGE_THE_PICTURE)
    )
    return {key: Pace(free[key], plan[key].crowded, _is_awaited(state, key)) for key in order}


def _power_pace(state: DisplayState) -> Pace:
    options = state.options
    if not state.has_learned(POWER.key) and not options.power_by_lock:
        return _RARE  # It is not answered.
    if INPUT.key in state.codes and options.poll_input:
        return _PACES[POWER.key]
    return Pace(options.poll_interval, _PACES[INPUT.key].crowded)  # No other read shows that it is on.


def _setting_pace(state: DisplayState, setting: Setting) -> Pace | None:
    """Return None for a setting that the display is known to have, and that nobody wants."""
    key = setting.key
    pace = _PACES.get(key) or Pace(setting.interval, _RARE.crowded)
    if not state.options.polls(key):
        return Pace(ONCE_PER_WAKE, pace.crowded)
    if not _is_taken_to_have(state, key):
        return Pace(SLOW, pace.crowded)  # A refusal is often temporary, so keep asking.
    # The identity shows a swapped set, and the delay tells how long a turn-on may take.
    is_needed_anyway = isinstance(setting, Text) or key == POWER_ON_DELAY.key
    return pace if is_needed_anyway or state.is_watched(key) else None


def _is_taken_to_have(state: DisplayState, key: str) -> bool:
    return state.has_learned(key) or key == INPUT.key or (key in (VOLUME.key, MUTE.key) and state.has_volume)


def _is_awaited(state: DisplayState, key: str) -> bool:
    if key in state.codes and key not in state.outdated:
        return False
    return state.is_watched(key) or (key in state.expected and not state.has_learned(key))


def _free_paces(plan: Mapping[str, Pace], poll_interval: float) -> dict[str, float]:
    """Apply the user's interval, and slow everything down alike if it would come to too many requests."""
    free = {key: poll_interval if pace.free == FAST else max(pace.free, poll_interval) for key, pace in plan.items()}
    rate = sum((_READS_TO_RECOGNIZE if key == RECOGNITION else 1) / seconds for key, seconds in free.items())
    # Whoever asks for a shorter interval than the default has asked for more requests too.
    allowed_rate = _MAX_RATE * FAST / min(poll_interval, FAST)
    stretch = max(1, rate / allowed_rate)
    return {key: seconds * stretch for key, seconds in free.items()}
