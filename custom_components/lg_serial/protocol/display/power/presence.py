"""Tells a display that is dead from one in standby, where that can be told.

It can be for a display that is known to answer in standby, and for one that has failed to switch on.
"""

from dataclasses import dataclass
import math

from ...timing import DEAF, SILENCE, now
from ...wire.station import Station
from ..learned import CONNECTIVITY, Learned
from .machine import Power, State

_GARBLED_IN_A_ROW = 8
# Some displays answer for a few seconds after they have been switched off, and then no more.
_AFTERGLOW = 8.0


@dataclass(frozen=True)
class Facts:
    """What is known of whether a display is there."""

    # Bytes arrive, but no replies.
    is_garbled: bool = False
    # Silent, and not merely in standby.
    is_dead: bool = False
    # None until it has first been heard or missed.
    is_reachable: bool | None = None


class Presence:
    """Keeps the `facts` of one display."""

    def __init__(self, power: Power, learned: Learned) -> None:
        self.facts = Facts()
        self._power = power
        self._learned = learned
        self._in_standby_since = math.inf
        # Whether it was being switched on while it was taken for dead.
        self._was_asked_to_wake = False

    def saw_standby(self, is_in_standby: bool) -> None:
        """Take in an answer to the power read."""
        self._in_standby_since = min(self._in_standby_since, now()) if is_in_standby else math.inf
        if now() - self._in_standby_since >= _AFTERGLOW:
            self._learned.learn(CONNECTIVITY)

    def follow(self, station: Station, power_on_delay: float, *, is_offline: bool) -> None:
        """Draw conclusions. They hold until the display answers again, also through a turn-on."""
        power, is_dead, is_reachable = self._power, self.facts.is_dead, self.facts.is_reachable
        self._unlearn_if_only_asleep()
        silence = now() - station.silent_since
        if power.send_only or not (station.misses or is_offline):
            is_dead, is_reachable = False, True if station.counts else None
        elif is_offline:
            is_reachable = False
        elif station.misses >= station.misses_to_be_sure and silence >= SILENCE:
            self._in_standby_since = math.inf
            has_failed = power.failure == "never_on"
            if power.state is State.OFF and (has_failed or power.is_calm(now())):
                is_dead |= has_failed or CONNECTIVITY in self._learned.supported
                # Its own remote control may have started or stopped it, which is no cause for an alert.
                if silence > DEAF + power_on_delay:
                    is_reachable = False
        self.facts = Facts(station.garbled >= _GARBLED_IN_A_ROW and not power.send_only, is_dead, is_reachable)

    def _unlearn_if_only_asleep(self) -> None:
        """A dead display obeys no turn-on. One that does was in standby, and so no longer answers there."""
        state = self._power.state
        if state is State.ON and self._was_asked_to_wake:
            self._learned.unlearn(CONNECTIVITY)
        self._was_asked_to_wake = state is State.STARTING and (self._was_asked_to_wake or self.facts.is_dead)
