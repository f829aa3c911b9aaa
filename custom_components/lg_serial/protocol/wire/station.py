"""What the bus knows of one Set ID: how fast it answers, and how well. No I/O."""

from collections import Counter, deque
from collections.abc import Callable
import math
from statistics import median

from ..timing import MAX_DEADLINE, MIN_DEADLINE
from .frames import KEY_COMMAND, Kind, Reply, Request, frames_in
from .ledger import Ledger

# The slot and the deadline until a reply has been timed.
_FIRST_SLOT, _FIRST_DEADLINE = 0.11, 1.0
# The shortest slot, and the longest for a display that is not answering.
_MIN_SLOT, _MAX_SILENT_SLOT = 0.04, 0.15
# So many misses in a row are no chance on a clean line. On others it is as many as the loss rate makes this
# unlikely. The margin is wide because loss comes in spells, and the rate is learned only afterwards.
MIN_MISSES, _MAX_MISSES, _CHANCE = 4, 40, 1e-15
# A longer run of misses was standby rather than loss. Of a shorter one only the start counts, as it may be either.
_STANDBY_RUN, _COUNTED_RUN = 8, 3


class ReplyTimes:
    """The last few reply times. Their median ignores one late reply, yet follows a slow display."""

    def __init__(self) -> None:
        self.recent: deque[float] = deque(maxlen=5)
        self.typical: float | None = None

    def add(self, seconds: float) -> None:
        """Take in one reply time."""
        self.recent.append(seconds)
        self.typical = median(self.recent)


class LossRate:
    """The share of the last hundred or so requests that got no reply."""

    def __init__(self) -> None:
        self.share = 0.0

    def add(self, lost: int) -> None:
        """Take in a reply, and the requests that were lost before it."""
        self.share = (1 - (1 - self.share) * 0.99**lost) * 0.99


class Station:
    """One Set ID on a line."""

    def __init__(self, ledger: Ledger, line_times: ReplyTimes, line_loss: LossRate) -> None:
        self.ledger = ledger
        self.times = ReplyTimes()
        self.counts: Counter[str] = Counter()
        # Missing replies in a row.
        self.misses = 0
        # When the first and the latest unanswered request went out.
        self.silent_since = self.last_missed = math.inf
        self.loss = LossRate()
        # Since when other bytes have come in place of every reply.
        self.garbled_since = math.inf
        self.echoes = False
        # The commands that it has answered with its own Set ID. Any counts for keys too, which cannot be checked.
        self.signed: set[str] = set()
        # How each read was last answered, as raw bytes and seconds. A refusal does not replace a value.
        self.readings: dict[Request, tuple[bytes, float] | None] = {}
        self.on_stray: Callable[[Reply], None] | None = None
        self._line_times = line_times
        self._line_loss = line_loss
        self._misses_of_answered_reads: Counter[Request] = Counter()

    def answered(self, seconds: float | None) -> None:
        """Learn from a reply, and from how long it took if that can be told."""
        if seconds:
            self.times.add(seconds)
            self._line_times.add(seconds)
        if self.misses >= _STANDBY_RUN:
            self._misses_of_answered_reads.clear()
        self.misses = 0
        self.silent_since = self.garbled_since = math.inf

    def missed(self, request: Request, sent: float, *, garbled: bool) -> None:
        """Learn from a missing reply."""
        if request.kind is Kind.READ and self.readings.setdefault(request, None):
            self._misses_of_answered_reads[request] += 1
        self.misses += 1
        self.silent_since, self.last_missed = min(self.silent_since, sent), sent
        self.garbled_since = min(self.garbled_since, sent) if garbled else math.inf

    @property
    def misses_to_doubt(self) -> int:
        """How many misses in a row are enough to go on without an answer. Being wrong then shows nothing false."""
        return max(MIN_MISSES - 1, self.misses_to_be_sure // 2)

    @property
    def misses_to_be_sure(self) -> int:
        """How many misses in a row are too many to be chance, going by this display's and the line's losses."""
        share = max(self.loss.share, self._line_loss.share, _CHANCE)
        return max(MIN_MISSES, min(math.ceil(math.log(_CHANCE, share)), _MAX_MISSES))

    def ignores(self, read: Request) -> bool:
        """Tell whether a read has been made, and never answered."""
        return read in self.readings and self.readings[read] is None

    def credited(self, request: Request, reply: Reply, heard: bytes, seconds: float) -> None:
        """Learn from a request's own reply. Only misses between two answers to one read were losses."""
        self.counts["ok" if reply.ok else "refused"] += 1
        self.echoes = request.encode() in heard
        if reply.set_id == request.set_id:
            self.signed |= {request.command, KEY_COMMAND}
        if request.kind is Kind.READ:
            lost = min(self._misses_of_answered_reads.pop(request, 0), _COUNTED_RUN)
            self.loss.add(lost)
            self._line_loss.add(lost)
            if reply.ok or self.readings.get(request) is None:
                self.readings[request] = frames_in(heard, request, reply), seconds

    @property
    def slot(self) -> float:
        """How long a request keeps the line to itself, so that replies do not collide."""
        typical = self.times.typical or self._line_times.typical
        slot = _FIRST_SLOT if typical is None else max(_MIN_SLOT, typical * 1.25 + 0.02)
        if self.misses >= MIN_MISSES and typical:  # A reply is unlikely, and commands are waiting.
            slot = max(_MIN_SLOT, typical * 1.1)
        is_silent = self.misses or self.times.typical is None
        return min(slot, _MAX_SILENT_SLOT if is_silent else self.deadline)

    @property
    def deadline(self) -> float:
        """How long a request waits for its reply, while others may use the line."""
        if self.times.typical is None:
            return MIN_DEADLINE if self.misses else _FIRST_DEADLINE  # A slow display's reply then counts as a stray.
        return min(max(MIN_DEADLINE, self.times.typical * 1.5 + 0.2), MAX_DEADLINE)
