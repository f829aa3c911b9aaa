"""Which replies may still come from one display. No I/O; the caller gives the time.

A reply names neither its request nor the first command letter: `kg` and `mg` both answer with `g`.
So a late or doubled reply can pass for the answer to a later request. Two rules prevent that:

1. A display answers in order. A reply therefore closes every request before the first one that could
   have caused it. While an outstanding request could still cause a reply that a new request would accept,
   the new one waits behind a *fence*: a read with another letter, whose reply closes the old one.
2. In case a reply or its copy is overtaken all the same, unanswered requests and recent replies are
   remembered. A reply that could be one of those is *doubtful*, and the caller confirms it by reading again.

A reply that fits no request exactly, by its data or its Set ID, is taken only where nothing else can have caused it.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from ..timing import MAX_DEADLINE, TRANSITION
from .frames import KEY_COMMAND, Kind, Recipient, Reply, Request

# Harmless reads that every family has. NG serves as well as OK. Not volume: reading it can flash a bar.
# Power is last, since some displays never answer it. But others answer nothing else while they play media.
# `kc` is last but one: it has the letter of a key, whose refusal would be doubted after it has gone unanswered.
FENCES = ("kl", "km", "kd", "kh", "ki", "kc", "ka")

_COPY_HORIZON = 5.0
# Power-on may be acknowledged only when start-up has finished.
_LATE_HORIZON = 2 * TRANSITION
_MAX_ENTRIES = 64


@dataclass(frozen=True, slots=True)
class Receipt:
    """What a reply has shown of its display."""

    # False for a copy, and for bytes that answer nothing: neither shows that the display is there now.
    is_sign_of_life: bool
    # How long the display took at least, if that can be told.
    reply_time: float | None = None


@dataclass(slots=True)
class _Entry:
    """A request, or a run of identical ones. `owed` counts the replies to come, and `reply` is the last that did."""

    request: Request
    sent: float
    owed: int = 0
    reply: Reply | None = None

    def could_cause(self, reply: Reply) -> bool:
        return self.request.accepts(reply) if self.owed else reply == self.reply

    def could_answer(self, request: Request) -> bool:
        if request == self.request and request.kind is not Kind.ONCE:
            return False  # An answer to the same question is as good.
        if self.owed or self.reply is None:
            return request.letter == self.request.letter
        return request.accepts(self.reply) or (
            request.accepts_loosely(self.reply) and not self.request.accepts(self.reply)
        )

    def expired(self, now: float) -> bool:
        return now - self.sent > (_LATE_HORIZON if self.owed else _COPY_HORIZON)


@dataclass(slots=True)
class Ledger:
    """The outstanding and the unanswered requests of one display."""

    _outstanding: deque[_Entry] = field(default_factory=lambda: deque(maxlen=_MAX_ENTRIES))
    _unanswered: dict[Request, float] = field(default_factory=dict)
    # The last reply to each command, and when it came.
    _answers: dict[str, tuple[Reply, float]] = field(default_factory=dict)
    # The ones before those. They count only where a copy is likely, or going back to a value would always cost a read.
    _outdated: deque[tuple[Reply, float]] = field(default_factory=lambda: deque(maxlen=8))
    _has_copies: bool = False

    def sent(self, request: Request, now: float) -> None:
        """Note a request that went out."""
        if not self._outstanding or self._outstanding[-1].request != request:
            self._outstanding.append(_Entry(request, now))
        self._outstanding[-1].sent = now
        self._outstanding[-1].owed += 1

    def missed(self, request: Request, now: float) -> None:
        """Note that nobody waits for the reply to `request` any longer."""
        self._unanswered.pop(request, None)
        self._unanswered[request] = now
        if len(self._unanswered) > _MAX_ENTRIES:
            del self._unanswered[next(iter(self._unanswered))]

    def is_late(self, reply: Reply, now: float) -> bool:
        """Tell whether `reply` fits a request that has just gone unanswered."""
        return any(now - when < MAX_DEADLINE and old.accepts(reply) for old, when in self._unanswered.items())

    def explains(self, reply: Reply, now: float) -> bool:
        """Tell whether `reply` is late, or fits a request that is outstanding."""
        return self.is_late(reply, now) or any(entry.could_cause(reply) for entry in self._outstanding)

    def awaiting(self, reply: Reply, now: float) -> set[str]:
        """Return the recent commands that are still owed a reply, and that `reply` would fit."""
        owed = (entry.request for entry in self._outstanding if entry.owed and now - entry.sent < MAX_DEADLINE)
        return {request.command for request in owed if request.accepts(reply) or request.accepts_loosely(reply)}

    def received(self, reply: Reply, now: float, *, credited: bool) -> Receipt:
        """Take in what `reply` proves. It is `credited` if it was taken for the answer to the open request."""
        causes = [entry for entry in self._outstanding if entry.could_cause(reply)]
        if credited and not causes:  # It was taken loosely, for the last request.
            causes = [self._outstanding[-1]]
        if not causes:
            return Receipt(is_sign_of_life=False)
        # Rule 1: whatever was asked before the first possible cause will not be answered any more.
        while self._outstanding[0] is not causes[0]:
            self._outstanding.popleft()
        owing = [entry for entry in causes if entry.owed]
        if not owing:
            self._has_copies |= not credited and reply.letter != "a"  # That may be power-on's late acknowledgement.
            return Receipt(is_sign_of_life=credited)

        oldest, newest = owing[0], owing[-1]
        has_one_cause = oldest is newest and oldest.owed == 1
        self._note_answer(oldest, reply, now)
        if has_one_cause and not credited:
            self._unanswered.pop(oldest.request, None)  # This is its late reply, so no other can come.
        # A credited reply with several causes may be an old one, which would make the display seem fast.
        # Power-on may be acknowledged only after start-up, which would make it seem slow.
        is_power_write = newest.request.command == "ka" and newest.request.kind is not Kind.READ
        if is_power_write or (credited and not has_one_cause):
            return Receipt(is_sign_of_life=True)
        return Receipt(is_sign_of_life=True, reply_time=now - newest.sent)

    def _note_answer(self, entry: _Entry, reply: Reply, now: float) -> None:
        entry.owed -= 1
        entry.reply = reply
        before = self._answers.get(entry.request.command)
        if before and before[0] != reply:
            self._outdated.append(before)
        self._answers[entry.request.command] = reply, now

    def doubts(self, request: Request, reply: Reply, now: float, *, is_early: bool = False) -> bool:
        """Tell whether `reply` could be an overtaken answer to an earlier request, or a copy of one.

        It `is_early` if it came sooner than the display usually answers.
        """
        # All refusals look alike, and a doubted one ends what is sent only once. Unless copies do come, it is therefore
        # taken for none, and for a key the order alone decides.
        is_trusted = not reply.ok and request.kind is Kind.ONCE and not self._has_copies
        if is_trusted and request.command == KEY_COMMAND:
            return self._outstanding[-1].owed > 0
        # The last reply to the same command counts for a write where copies do come: the value may have changed since.
        own = None if self._has_copies and request.kind is Kind.WRITE else request.command
        others = (answer for command, answer in self._answers.items() if command != own)
        outdated = self._outdated if self._has_copies or (is_early and reply.ok) else ()
        may_be_a_copy = any(now - when < _COPY_HORIZON and old == reply for old, when in (*others, *outdated))
        if may_be_a_copy and not is_trusted:
            return True
        # Doubt costs a command most, and its acknowledgement is not easily mistaken. So there it ends sooner.
        horizon = _LATE_HORIZON if request.kind is Kind.READ else MAX_DEADLINE
        rivals = [old for old, when in self._unanswered.items() if now - when < horizon and old.accepts(reply)]
        # What is sent only once cannot be confirmed, so there an answer to the same question has to do.
        return any(request.kind is not Kind.ONCE or old.encode() != request.encode() for old in rivals)

    def contradicts(self, reply: Reply) -> bool:
        """Tell whether `reply` is a second, different answer to the last request: a second display."""
        if not self._outstanding or (last := self._outstanding[-1]).owed:
            return False
        return last.request.accepts(reply) and reply != last.reply

    def fence_for(
        self, request: Request, now: float, misses: int, ignores: Callable[[Request], bool]
    ) -> Request | None:
        """Return the read that must be answered before `request` may go out, if any.

        `misses` are the display's missing replies in a row, and `ignores` tells the reads that it has never answered.
        """
        live = [entry for entry in self._outstanding if not entry.expired(now)]
        if not any(entry.could_answer(request) for entry in live):
            return None
        recipient = Recipient(request.set_id, request.wide_id)
        fences = [recipient.read(command) for command in FENCES if command[1] != request.letter]
        fences = [fence for fence in fences if not ignores(fence)] or fences
        if misses:
            # Spend only two letters on a silent display, so that fresh ones are left when it returns.
            return fences[0] if misses % 2 else fences[-1]
        # The best letter is one that no outstanding request has, or else the one that came into use last.
        letters = "".join(entry.request.letter for entry in self._outstanding)
        return max(fences, key=lambda fence: (letters + fence.letter).index(fence.letter))
