"""Which of a display's settings is read next. No I/O; the caller gives the time.

The read that is latest in proportion to its interval goes first. So when a long chain gives a display
fewer turns than it wants, all its intervals stretch alike and none is starved.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
import math

from ..tables.settings import SLOW

# Settings not read since the display woke count as one read with this interval.
_FIRST_READS = 0.25
_SOON = 0.8
_MAX_BACK_OFF = 600.0
_GOLDEN_RATIO = 0.618


class Schedule:
    """When each setting is due, and how often in a row it went unanswered."""

    def __init__(self) -> None:
        self._misses: Counter[str] = Counter()
        self._due: dict[str, float] = {}
        self._last_first_read = -math.inf

    def restart(self, keep: Iterable[str] = ()) -> None:
        """Read everything afresh, except the settings in `keep`."""
        self._due = {key: self._due[key] for key in keep if key in self._due}
        self._misses.clear()

    def soon(self, keys: Iterable[str], now: float) -> None:
        """Bring reads forward, spaced out so that they do not crowd the line."""
        for place, key in enumerate((key for key in keys if key in self._due), start=1):
            self._due[key] = min(self._due[key], now + place * _SOON)

    def take(self, intervals: Mapping[str, float], now: float) -> str | float:
        """Return the key to read now, or else the seconds until one is due."""
        lateness = {
            key: (now - self._due[key]) / min(interval, _MAX_BACK_OFF)
            for key, interval in intervals.items()
            if self._due.get(key, math.inf) <= now
        }
        if unread := next((key for key in intervals if key not in self._due), None):
            lateness[unread] = (now - self._last_first_read) / _FIRST_READS
        if not lateness:
            return min(self._due[key] for key in intervals) - now
        key = max(lateness, key=lateness.__getitem__)
        interval = intervals[key]
        if key == unread:
            self._last_first_read = now
            if interval >= SLOW:  # First reads come in a burst. Spread the later ones over the interval.
                interval *= 1 - (len(self._due) * _GOLDEN_RATIO % 1) * 0.8
        self._due[key] = now + interval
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
