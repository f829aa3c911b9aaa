"""What is worth reading of a display, and how often. No I/O.

The reads go where the news is: the input, the volume and the signal. An answer to any of them shows that the
display is on, so power itself needs only an occasional read, for sets that answer others in standby too.
"""

from collections.abc import Mapping
from typing import Protocol

from ..tables.channels import CHANNEL
from ..tables.families import Family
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
    Code,
    Text,
)
from .options import Options
from .schedule import Pace

# Stands in the schedule for the reads that would show another display on the cable.
RECOGNITION = "family"

# The second figures are for 25 displays, where each has a turn every 1.8 s.
_PACES = {
    INPUT.key: Pace(FAST, 1.9),
    SIGNAL.key: Pace(2.2, 10.5),
    VOLUME.key: Pace(1.25, 40),
    CHANNEL.key: Pace(3, 40),
    POWER.key: Pace(4, 60),
    MUTE.key: Pace(MEDIUM, 80),
    RECOGNITION: Pace(90, 1500),
}
_RARE = Pace(SLOW, 500)
_READS_TO_RECOGNIZE = 7
# Requests a second. Some displays show each one on the screen, or slow down.
_MAX_RATE = 2.9


class Known(Protocol):
    """What the plan goes by. `DisplayState` has all of it, and explains each."""

    @property
    def options(self) -> Options: ...
    @property
    def codes(self) -> Mapping[str, Code]: ...
    @property
    def family(self) -> Family: ...
    @property
    def recognized(self) -> Family | None: ...
    @property
    def is_running(self) -> bool: ...
    @property
    def has_volume(self) -> bool: ...
    @property
    def tells_channel(self) -> bool: ...
    def has_learned(self, key: str) -> bool: ...
    def is_watched(self, key: str) -> bool: ...


def paces(state: Known) -> dict[str, Pace]:
    """Return the pace of everything that is worth reading now, the most urgent first."""
    floor = state.options.poll_interval
    plan = {POWER.key: Pace(floor, _PACES[INPUT.key].crowded)}
    if not state.is_running:
        return plan
    if not state.has_learned(POWER.key) and not state.options.power_by_lock:
        plan[POWER.key] = _RARE  # It is not answered.
    elif INPUT.key in state.codes and state.options.poll_input:
        plan[POWER.key] = _PACES[POWER.key]
    for setting in (*state.family.settings.values(), *[CHANNEL] * state.tells_channel):
        key = setting.key
        is_sound = key in (VOLUME.key, MUTE.key)
        if not setting.readable:
            continue
        if not state.options.polls(key):
            plan[key] = Pace(ONCE_PER_WAKE, _PACES[key].crowded)
        elif not (state.has_learned(key) or key == INPUT.key or (is_sound and state.has_volume)):
            plan[key] = Pace(SLOW, _PACES.get(key, _RARE).crowded)  # A refusal is often temporary, so keep asking.
        elif state.is_watched(key) or isinstance(setting, Text) or key == POWER_ON_DELAY.key:
            plan[key] = _PACES.get(key) or Pace(setting.interval, _RARE.crowded)
    # A model number is never overruled, but the guess adds to it. So such a display is asked until there is one.
    if not state.options.chosen or not (state.options.family or state.recognized):
        plan[RECOGNITION] = _PACES[RECOGNITION]

    free = {key: floor if pace.free == FAST else max(pace.free, floor) for key, pace in plan.items()}
    rate = sum((_READS_TO_RECOGNIZE if key == RECOGNITION else 1) / seconds for key, seconds in free.items())
    stretch = max(1, rate * min(floor, FAST) / _MAX_RATE)
    return {
        key: Pace(free[key] * stretch, plan[key].crowded) for key in sorted(plan, key=lambda key: plan[key].crowded)
    }
