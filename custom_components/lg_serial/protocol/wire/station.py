"""What the bus knows of one Set ID: how fast it answers, and how well. No I/O."""

from collections import Counter, deque
from collections.abc import Callable
from statistics import median

from ..timing import MAX_DEADLINE, MIN_DEADLINE
from .frames import Kind, Reply, Request, frames_in
from .ledger import Ledger

_FIRST_SLOT = 0.11
_MIN_SLOT = 0.04
_MAX_SILENT_SLOT = 0.15
_FIRST_DEADLINE = 1.0


class ReplyTimes:
    """The last few reply times. Their median ignores one late reply, yet follows a slow display."""

    def __init__(self) -> None:
        self.recent: deque[float] = deque(maxlen=5)
        self.typical: float | None = None

    def add(self, seconds: float) -> None:
        """Take in one reply time."""
        self.recent.append(seconds)
        self.typical = median(self.recent)


class Station:
    """One Set ID on a line."""

    def __init__(self, line_times: ReplyTimes) -> None:
        self.ledger = Ledger()
        self.times = ReplyTimes()
        self.counts: Counter[str] = Counter()
        self.misses = 0
        self.garbled = 0
        self.echoes = False
        # How each read was last answered, as raw bytes and seconds. A refusal does not replace a value.
        self.readings: dict[Request, tuple[bytes, float] | None] = {}
        self.on_stray: Callable[[Reply], None] | None = None
        self._line_times = line_times
        self._first_deadline = _FIRST_DEADLINE

    def answered(self, seconds: float | None) -> None:
        """Learn from a reply, and from how long it took if that can be told."""
        if seconds:
            self.times.add(seconds)
            self._line_times.add(seconds)
        elif self.misses and self.times.typical is None:
            # This may be the reply that was given up on. Asking as fast again would pile up requests.
            self._first_deadline = min(self._first_deadline * 2, MAX_DEADLINE)
        self.misses = self.garbled = 0

    def keep(self, request: Request, reply: Reply | None, heard: bytes = b"", seconds: float = 0.0) -> None:
        """Keep the outcome of a read for the display's report."""
        kept = self.readings.get(request)
        if request.kind is Kind.READ and (kept is None or (reply and reply.ok)):
            self.readings[request] = (frames_in(heard, request, reply), seconds) if reply else None

    @property
    def slot(self) -> float:
        """How long a request keeps the line to itself, so that replies do not collide."""
        typical = self.times.typical or self._line_times.typical
        slot = _FIRST_SLOT if typical is None else max(_MIN_SLOT, typical * 1.25 + 0.02)
        is_silent = self.misses or self.times.typical is None
        return min(slot, _MAX_SILENT_SLOT if is_silent else self.deadline)

    @property
    def deadline(self) -> float:
        """How long a request waits for its reply, while others may use the line."""
        if self.times.typical is None:
            return self._first_deadline
        return min(max(MIN_DEADLINE, self.times.typical * 1.5 + 0.2), MAX_DEADLINE)
