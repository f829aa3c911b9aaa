"""Which of a display's settings is read next. No I/O; the caller gives the time.

A display has one read under way at a time, and the displays of a line take turns. Alone on its line, a display gets a
turn whenever it wants one. As one of 25 it gets a turn every 1.75 s, and has to choose what to spend it on.

So each read has two paces: one for a free line, and one that will do on a crowded line. Its *lateness* is 0 when the
free pace makes it due, and 1 when it has waited as long as the crowded pace allows. The read with the greatest lateness
goes next. Lateness grows without limit, so no read is starved.

    For example, the input has the paces 1 s and 1.8 s, and the volume 1.25 s and 60 s. Alone on a line, each is read
    when it is due. As one of 25, the input is 1.75 s old at each turn, which is a lateness of 0.95. The volume passes
    that at an age of 50 s, and then gets one turn.

A setting that has not been read since the display woke has no age to go by, and one that may just have changed is older
than it seems. These form the *backlog*. It competes like a single read, whose age is the time since the backlog last
had a turn, and whose crowded pace depends on what is at its head:

- A value that somebody is waiting for is always at the head, and takes nearly every turn. One of 25 displays that have
  just woken spends six turns in seven on those, and the seventh on its input.
- The rest, which is mostly the search for what else the display supports, gets a turn every 20 s on a crowded line.

On a free line the backlog has all the turns that nothing else wants.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
import math
from typing import NamedTuple

from ..tables.settings import SLOW

# The crowded pace of the backlog, in seconds: while somebody waits for a value, and otherwise.
_AWAITED_PACE, _BACKLOG_PACE = 0.3, 20.0
# An awaited read that fails stays in the backlog for so many more tries. They outlast the settling after waking.
_AWAITED_RETRIES = 5
# Seconds between the reads that `soon` brings forward.
_SOON_SPACING = 0.8
_LONGEST_PAUSE = 600.0
# The multiples of this number, less their whole parts, lie evenly between 0 and 1 however many are taken.
_GOLDEN_RATIO = 0.618


class Pace(NamedTuple):
    """Seconds between two reads, on a free line and on a crowded one."""

    free: float
    crowded: float
    # The setting has no value, or an outdated one, and somebody is waiting for it.
    is_awaited: bool = False

    def lateness(self, overdue: float) -> float:
        """Return 0 for a read that has just become due, and 1 when it has reached the crowded pace."""
        free = min(self.free, _LONGEST_PAUSE)
        crowded = max(self.crowded, 1.5 * free)
        age = free + overdue
        if age > crowded:
            return age / crowded
        # By ratios, since twice its free pace matters as much to a fast read as to a slow one.
        return math.log(age / free) / math.log(crowded / free)


class Schedule:
    """When each setting is due, and how often in a row it went unanswered."""

    def __init__(self) -> None:
        # A setting that is not in here has not been asked for since the last restart.
        self._due_at: dict[str, float] = {}
        self._misses: Counter[str] = Counter()
        self._may_have_changed: set[str] = set()
        self._backlog_served_at = -math.inf

    def restart(self, keep: Iterable[str] = ()) -> None:
        """Read everything afresh, except the settings in `keep`."""
        self._due_at = {key: self._due_at[key] for key in keep if key in self._due_at}
        self._misses.clear()

    def afresh(self, keys: Iterable[str]) -> None:
        """Read settings as if for the first time."""
        for key in keys:
            self._due_at.pop(key, None)
            self._misses.pop(key, None)

    def soon(self, keys: Iterable[str], now: float) -> None:
        """Bring forward the reads of settings that may have changed, spaced out so that they do not crowd the line."""
        already_read = [key for key in keys if key in self._due_at]
        for place, key in enumerate(already_read, start=1):
            self._due_at[key] = min(self._due_at[key], now + place * _SOON_SPACING)
            self._may_have_changed.add(key)

    def awaited(self, paces: Mapping[str, Pace], now: float) -> list[str]:
        """Return the settings that somebody is waiting for, and that can be asked for now."""
        return [key for key, pace in paces.items() if pace.is_awaited and self._is_worth_asking_at_once(key, now)]

    def take(self, paces: Mapping[str, Pace], now: float) -> str | None:
        """Return the setting to read now, and count it as read. None means that nothing is due."""
        self._follow_quicker_paces(paces, now)
        lateness = {
            key: pace.lateness(now - self._due_at[key]) for key, pace in paces.items() if self._is_due(key, now)
        }
        awaited = self.awaited(paces, now)
        backlog = awaited or [key for key in paces if self._is_in_backlog(key, now)]
        if backlog:
            head = backlog[0]
            crowded = _AWAITED_PACE if awaited else min(paces[head].crowded, _BACKLOG_PACE)
            lateness[head] = max(lateness.get(head, 0), (now - self._backlog_served_at) / crowded)
        if not lateness:
            return None

        key = max(lateness, key=lateness.__getitem__)
        if backlog and key == backlog[0]:
            self._backlog_served_at = now
        self._due_at[key] = now + self._pause_after(key, paces[key])
        self._may_have_changed.discard(key)
        return key

    def seconds_until_due(self, keys: Iterable[str], now: float) -> float:
        """Return how long it is until the first of these settings is due."""
        return min(self._due_at.get(key, now) for key in keys) - now

    def misses(self, key: str) -> int:
        """Return how often in a row a read went unanswered."""
        return self._misses[key]

    def answered(self, key: str) -> None:
        """Note that a read got a reply."""
        self._misses.pop(key, None)

    def missed(self, key: str, now: float, *, supported: bool, longest: float = SLOW) -> None:
        """Try again soon after one missing reply, and ever more rarely after each further one."""
        self._misses[key] += 1
        count = min(self._misses[key], 10)
        pause = min(2.0 ** (count - 1), longest) if supported else min(4.0**count, _LONGEST_PAUSE)
        self._due_at[key] = now + pause

    def _is_due(self, key: str, now: float) -> bool:
        return self._due_at.get(key, math.inf) <= now

    def _is_in_backlog(self, key: str, now: float) -> bool:
        return key not in self._due_at or (key in self._may_have_changed and self._is_due(key, now))

    def _is_worth_asking_at_once(self, key: str, now: float) -> bool:
        """A plain refusal is an answer, and ends the wait. Silence does not, nor a refusal that will pass."""
        return key not in self._due_at or (0 < self._misses[key] <= _AWAITED_RETRIES and self._is_due(key, now))

    def _follow_quicker_paces(self, paces: Mapping[str, Pace], now: float) -> None:
        """A pace quickens when its setting turns out to be there. The pause that was set before must not stay."""
        for key, pace in paces.items():
            if key in self._due_at and key not in self._misses:
                self._due_at[key] = min(self._due_at[key], now + pace.free)

    def _pause_after(self, key: str, pace: Pace) -> float:
        """First reads come in a burst. Each slow one gets a shorter first pause, or the burst would keep returning."""
        if key in self._due_at or pace.free < SLOW:
            return pace.free
        cut = len(self._due_at) * _GOLDEN_RATIO % 1
        return pace.free * (1 - 0.8 * cut)
