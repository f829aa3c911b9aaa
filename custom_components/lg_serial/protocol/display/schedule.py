"""Which of a display's settings is read next. No I/O; the caller gives the time.

Each read has a pace for a free line and one for a crowded line. The read that has gone furthest from the first
towards the second is next. So the more displays share a line, the more of its turns go to the urgent reads, and
none is starved. Settings that have not been read yet, or that may have changed, share the turns of one read.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
import math
from typing import NamedTuple

from ..tables.settings import SLOW

# The crowded pace of first reads: brisk for a while after the display woke, and then out of the way.
_BRISK_FOR, _BRISK, _LEISURELY = 45.0, 3.6, 20.0
_SOON = 0.8
_MAX_BACK_OFF = 600.0
_GOLDEN_RATIO = 0.618


class Pace(NamedTuple):
    """Seconds between two reads."""

    free: float
    crowded: float

    def lateness(self, overdue: float) -> float:
        """Return 0 for a read that has just become due, and 1 when it has reached the crowded pace."""
        free = min(self.free, _MAX_BACK_OFF)
        age, crowded = free + overdue, max(self.crowded, 1.5 * free)
        return age / crowded if age > crowded else math.log(age / free, crowded / free)


class Schedule:
    """When each setting is due, and how often in a row it went unanswered."""

    def __init__(self) -> None:
        self._misses: Counter[str] = Counter()
        self._due: dict[str, float] = {}
        self._outdated: set[str] = set()
        self._last_first_read = -math.inf
        self._brisk_until: float | None = None

    def restart(self, keep: Iterable[str] = ()) -> None:
        """Read everything afresh, except the settings in `keep`."""
        self._due = {key: self._due[key] for key in keep if key in self._due}
        self._misses.clear()
        self._brisk_until = None

    def soon(self, keys: Iterable[str], now: float) -> None:
        """Bring reads forward, spaced out so that they do not crowd the line."""
        for place, key in enumerate((key for key in keys if key in self._due), start=1):
            self._due[key] = min(self._due[key], now + place * _SOON)
            self._outdated.add(key)

    def take(self, paces: Mapping[str, Pace], now: float) -> str | float:
        """Return the key to read now, or else the seconds until one is due."""
        for key, pace in paces.items():  # A pace quickens when its setting turns out to be there.
            if key in self._due and key not in self._misses:
                self._due[key] = min(self._due[key], now + pace.free)
        lateness = {
            key: pace.lateness(now - self._due[key])
            for key, pace in paces.items()
            if self._due.get(key, math.inf) <= now
        }
        first = next(
            (key for key in paces if key not in self._due or (key in lateness and key in self._outdated)), None
        )
        if first:
            self._brisk_until = self._brisk_until or now + _BRISK_FOR
            crowded = min(paces[first].crowded, _BRISK if now < self._brisk_until else _LEISURELY)
            lateness[first] = max(lateness.get(first, 0), (now - self._last_first_read) / crowded)
        if not lateness:
            return min(self._due[key] for key in paces) - now
        key = max(lateness, key=lateness.__getitem__)
        interval = paces[key].free
        if key == first:
            self._last_first_read = now
        if key not in self._due and interval >= SLOW:  # First reads come in a burst. Spread the later ones out.
            interval *= 1 - (len(self._due) * _GOLDEN_RATIO % 1) * 0.8
        self._due[key] = now + interval
        self._outdated.discard(key)
        return key

    def misses(self, key: str) -> int:
        """Return how often in a row a read went unanswered."""
        return self._misses[key]

    def answered(self, key: str) -> None:
        """Note that a read got a reply."""
        self._misses.pop(key, None)

    def missed(self, key: str, now: float, *, supported: bool) -> None:
        """Try again soon after one missing reply, and ever more rarely after each further one."""
        self._misses[key] += 1
        count = min(self._misses[key], 10)
        self._due[key] = now + (min(2.0 ** (count - 1), SLOW) if supported else min(4.0**count, _MAX_BACK_OFF))
