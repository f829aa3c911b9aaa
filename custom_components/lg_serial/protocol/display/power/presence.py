"""Tells a display that is dead from one in standby, where that can be told.

It can be for a display that is known to answer in standby, and for one that has failed to switch on.
"""

import math

from ...timing import DEAF, SILENCE, now
from ...wire.station import Station
from ..state import CONNECTIVITY, DisplayState
from .machine import State

_GARBLED_IN_A_ROW = 8
# Some displays answer for a few seconds after they have been switched off, and then no more.
_AFTERGLOW = 8.0


class Presence:
    """Keeps `garbled`, `is_dead` and `is_reachable` of one display's state."""

    def __init__(self, state: DisplayState) -> None:
        self._state = state
        self._power = state.power
        self._in_standby_since = math.inf

    def saw_standby(self, is_in_standby: bool) -> None:
        """Take in an answer to the power read."""
        self._in_standby_since = min(self._in_standby_since, now()) if is_in_standby else math.inf
        if now() - self._in_standby_since >= _AFTERGLOW:
            self._state.learn(CONNECTIVITY)

    def follow(self, station: Station, *, is_offline: bool) -> None:
        """Draw conclusions. They hold until the display answers again, also through a turn-on."""
        state, power, silence = self._state, self._power, now() - station.silent_since
        state.garbled = station.garbled >= _GARBLED_IN_A_ROW and not power.is_blind
        if power.is_blind or not (station.misses or is_offline):
            state.is_dead, state.is_reachable = False, True if station.counts else None
        elif is_offline:
            state.is_reachable = False
        elif station.misses >= station.telling_misses and silence >= SILENCE:
            self._in_standby_since = math.inf
            has_failed = power.failure == "never_on"
            if power.state is State.OFF and (has_failed or power.is_calm(now())):
                state.is_dead |= has_failed or state.has_learned(CONNECTIVITY)
                # Its own remote control may have started or stopped it, which is no cause for an alert.
                if silence > DEAF + state.power_on_delay:
                    state.is_reachable = False
