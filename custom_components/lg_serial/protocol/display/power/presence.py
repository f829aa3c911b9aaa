"""When a display counts as dead.

A display is deaf while it starts or stops, whoever has switched it, and some send garbage then. So nothing is concluded
until it has given no reply for longer than that can take: 12 s and its power-on delay. After that it is

- *unreachable*, if it shows off and no power command of the last 12 s is still to play out;
- *dead*, if it is unreachable and that cannot be standby: it is known to answer there, or has failed to switch on;
- *garbled*, if other bytes have come in place of every reply.

Each holds until the display answers again, also through a turn-on.
"""

from dataclasses import dataclass
import math

from ...timing import DEAF, now
from ...wire.station import Station
from ..learned import CONNECTIVITY, Learned
from .machine import Power, State

# Some displays answer for a few seconds after they have been switched off, and then no more.
_AFTERGLOW = 8.0


@dataclass(frozen=True)
class Facts:
    """What is known of whether a display is there."""

    is_garbled: bool = False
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
        # Since it was last on: whether it was told to switch off and has not answered in standby, and was called dead.
        self._has_fallen_silent = self._was_dead = False

    def saw_standby(self, is_in_standby: bool) -> None:
        """Take in an answer to the power read."""
        self._in_standby_since = min(self._in_standby_since, now()) if is_in_standby else math.inf
        if now() - self._in_standby_since >= _AFTERGLOW:
            self._learned.learn(CONNECTIVITY)
            self._has_fallen_silent = False

    def follow(self, station: Station, power_on_delay: float, *, is_offline: bool) -> None:
        """Draw conclusions."""
        power, is_dead, is_reachable = self._power, self.facts.is_dead, self.facts.is_reachable
        self._unlearn_if_only_asleep()
        is_sure = station.misses >= station.misses_to_be_sure and not power.send_only
        # Silence that began before this time is not that of a start or a stop.
        too_long_ago = station.last_missed - DEAF - power_on_delay
        if is_sure:
            self._in_standby_since = math.inf
        has_failed = power.failure == "never_on"
        is_at_rest = power.state is State.OFF and (has_failed or power.is_calm(now()))
        if power.send_only or not (station.misses or is_offline):
            is_dead, is_reachable = False, True if station.counts else None
        elif is_offline:
            is_reachable = False
        elif is_sure and is_at_rest and station.silent_since < too_long_ago:
            is_reachable = False
            is_dead |= has_failed or CONNECTIVITY in self._learned.supported
        self.facts = Facts(is_sure and station.garbled_since < too_long_ago, is_dead, is_reachable)

    def _unlearn_if_only_asleep(self) -> None:
        """Stop expecting answers in standby from a display that fell silent at a turn-off, and woke again.

        Its owner has chosen a deeper standby in its menu. Without this it would be called dead every night, for good.
        """
        power = self._power
        if power.state is State.STOPPING and self.facts.is_reachable:
            self._has_fallen_silent = True
        elif power.state is State.ON:
            if self._has_fallen_silent and self._was_dead:
                self._learned.unlearn(CONNECTIVITY)
            self._has_fallen_silent = self._was_dead = False
        self._was_dead |= self.facts.is_dead
