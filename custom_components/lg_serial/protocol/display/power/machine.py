"""Power as a state machine. No I/O; the caller gives the time.

- A power command starts a transition, whatever the state: the shown state could be wrong.
- A transition ends when a reading agrees. Until its deadline the command is sent again, and readings that disagree
  change nothing. After it, the first that does is a failure: a bad line alone is none.
- Silence counts as off only once it has lasted, so that a few lost replies change nothing.
- A display is often deaf during a transition. So when a command reverses one, the older command may still
  play out. For a while, that result is corrected instead of accepted.
- A restart is a start that only counts once the display has been away, since it goes on answering for a moment.
- With *send only* nothing can be read: a transition takes its full time, and is then assumed to have worked.
"""

from collections.abc import Callable
from enum import Enum, auto
import math

from ...timing import DEAF, SETTLING_AFTER_CHANGE, SETTLING_AFTER_WAKING, SILENCE, TRANSITION

DEFAULT_WAKE_TIMEOUT = TRANSITION

# Seconds until a command is sent again. A display that has acknowledged it and fallen silent is probably at work.
_RESEND, _RESEND_ACKNOWLEDGED = 2.0, DEAF / 2
# Missing replies in a row that mean off, and that make a turn-on a start. Those must end with the power read, or
# outlast the refusals after a change: any other request may have been refused in silence.
_MISSES, _DOUBT = 4, 2
# Before anything has been heard, it is not known how many replies the line loses.
_FIRST_MISSES = 8
# Some displays refuse the power read in standby, but NG is also often temporary.
_REFUSALS = SETTLING_AFTER_WAKING


class State(Enum):
    """Where a display's power is."""

    UNKNOWN = auto()
    OFF = auto()
    STARTING = auto()
    ON = auto()
    STOPPING = auto()


class _Event(Enum):
    SEEN_ON = auto()
    SEEN_OFF = auto()
    TIMEOUT = auto()
    LINK_LOST = auto()


_TRANSITIONS = {
    (State.UNKNOWN, _Event.SEEN_ON): State.ON,
    (State.UNKNOWN, _Event.SEEN_OFF): State.OFF,
    (State.OFF, _Event.SEEN_ON): State.ON,
    (State.ON, _Event.SEEN_OFF): State.OFF,
    (State.ON, _Event.LINK_LOST): State.UNKNOWN,
    (State.STARTING, _Event.SEEN_ON): State.ON,
    (State.STARTING, _Event.TIMEOUT): State.OFF,
    (State.STOPPING, _Event.SEEN_OFF): State.OFF,
    (State.STOPPING, _Event.TIMEOUT): State.ON,
}
_SHOWN = {State.UNKNOWN: None, State.OFF: False, State.ON: True}
_TARGETS = {State.STARTING: True, State.STOPPING: False}


class Power:
    """One display's power. `shown` is what a user should see, `failure` why the last command failed."""

    def __init__(self, start_limit: Callable[[], float] = lambda: DEFAULT_WAKE_TIMEOUT) -> None:
        self.send_only = False
        self._start_limit = start_limit
        self.reset()

    def reset(self) -> None:
        """Forget everything."""
        self.state = State.UNKNOWN
        self.shown: bool | None = None
        self.failure: str | None = None
        self.misses = 0
        self._silent_since = math.inf
        self._may_be_off = False
        # The last command, when its transition began, when it last went out, and when it fails.
        self._wanted_on = False
        self._began_at = -math.inf
        self._sent_at = -math.inf
        self._deadline = math.inf
        self._is_acknowledged = False
        # Whether the last that was seen of the display is the opposite of what it was told, or a lost link.
        self._has_disagreed = False
        # Whether the display was on when it got the last command, and has shown nothing else since.
        self._was_on = False
        # Until when an older, opposite command may still play out.
        self._correct_until = -math.inf
        # Until when a display that was told to restart may not have gone down yet.
        self._may_linger_until = -math.inf

    @property
    def target(self) -> bool | None:
        """Where the current transition leads, if there is one."""
        return _TARGETS.get(self.state)

    @property
    def is_awake(self) -> bool:
        """Whether it is on, and has finished starting. Turning on a display that is on holds nothing up."""
        return self.state is State.ON or (self.state is State.STARTING and self._was_on)

    @property
    def is_starting(self) -> bool:
        """Whether commands have to wait for the display to come on."""
        return self.state is State.STARTING and not self._was_on

    def may_be_warming_up(self, now: float, power_on_delay: float) -> bool:
        """Tell whether it was told to start so lately that it need not answer yet."""
        return self.is_starting and now < self._began_at + power_on_delay + DEAF

    def has_begun_since(self, then: float) -> bool:
        """Tell whether a transition has begun after some time."""
        return self._began_at > then

    def is_calm(self, now: float) -> bool:
        """Tell whether the last power command is so long past that it explains neither a reply nor silence."""
        return now - self._sent_at >= DEAF

    def silence(self, now: float) -> float:
        """Return how long requests have gone unanswered."""
        return max(0.0, now - self._silent_since)

    def begin(self, on: bool, now: float) -> None:
        """Begin a transition. The caller sends the command."""
        if self.target is (not on):
            self._correct_until = self._sent_at + DEAF if on else self._deadline
        elif on is not self._wanted_on:
            self._correct_until = -math.inf
        self._enter(on, now)
        self._sent_at = now

    def restart(self, now: float) -> None:
        """Begin the start that follows a restart command. It has to stop first, which takes a transition more."""
        self._enter(True, now)
        self._was_on = False
        self._deadline += TRANSITION
        self._may_linger_until = now + DEAF

    def sent(self, now: float, *, refused: bool = False) -> None:
        """Note that the command went out. Unless it was refused, its target shows from now on."""
        self._sent_at = now
        if self.target is not None and not refused:
            self.shown = self.target

    def acknowledged(self, on: bool) -> None:
        """Note an OK to a power command. It proves nothing yet, but there is less hurry to send again."""
        if on is self.target:
            self._is_acknowledged = True
            self.shown = on
            if self._was_on and not on:  # It was running, so a turn-on before has started nothing.
                self._correct_until = -math.inf

    def heard(self) -> None:
        """Note a sign of life."""
        self.misses, self._silent_since = 0, math.inf
        self._has_disagreed = self._may_be_off = False

    def saw(self, on: bool, now: float) -> None:
        """Take in a confirmed reading."""
        self.heard()
        self._conclude(on, now)

    def missed(
        self, asked: float, now: float, *, refused: bool = False, needed: int = _MISSES, of_power: bool = True
    ) -> None:
        """Note a request made at `asked` that got no reply, or a refused power read. `needed` misses are no chance."""
        self.misses += 1
        self._silent_since = min(self._silent_since, asked)
        self._may_be_off |= self.misses >= _DOUBT and (of_power or self.silence(now) > SETTLING_AFTER_CHANGE)
        self._was_on &= not self._may_be_off
        patience = _REFUSALS if refused and self.state is State.ON else SILENCE
        needed = max(needed, _FIRST_MISSES) if self.state is State.UNKNOWN and not refused else needed
        if self.misses >= needed and self.silence(now) >= patience:
            self._conclude(False, now)

    def link_lost(self) -> None:
        """Note that nothing can be known for now."""
        self.heard()
        self._was_on, self._has_disagreed = False, True
        self._apply(_Event.LINK_LOST)

    def expire(self, now: float) -> bool:
        """End a transition whose deadline has passed, and tell whether that happened."""
        grace = 0 if self._has_disagreed or self.send_only else TRANSITION
        if self.target is None or now < self._deadline + grace:
            return False
        self._correct_until = -math.inf
        # Off has worked if only silence has followed, even where a slow and lossy line leaves that unsure.
        if self.send_only or (not self.target and self.silence(now) >= DEAF):
            self._conclude(self.target, now)
            return True
        self.failure = "never_on" if self.target else "never_off"
        self._apply(_Event.TIMEOUT)
        return True

    def is_resend_due(self, now: float) -> bool:
        """Tell whether the command should go out again."""
        pause = _RESEND_ACKNOWLEDGED if self._is_acknowledged and self.misses else _RESEND
        is_wanted = not self.send_only or self._sent_at <= self._correct_until
        return self.target is not None and is_wanted and now - self._sent_at >= pause

    def _enter(self, on: bool, now: float) -> None:
        if not on:
            self._may_linger_until = -math.inf
        self._was_on = self.is_awake and not (self._may_be_off or self.send_only)
        self.heard()
        self.state = State.STARTING if on else State.STOPPING
        self.failure = None
        self._wanted_on = on
        self._began_at = now
        self._is_acknowledged = False
        self._deadline = now + (self._start_limit() if on else TRANSITION)
        if self.send_only and not on:
            self._deadline = max(now + DEAF, self._correct_until + 2 * _RESEND)

    def _conclude(self, on: bool, now: float) -> None:
        if on and now < self._may_linger_until:
            return
        self._may_linger_until = -math.inf
        if on is self._wanted_on:
            self.failure = None  # It got there after all.
        else:
            self._was_on, self._has_disagreed = False, True
            correcting, self._correct_until = now < self._correct_until, -math.inf
            if correcting and self.target is None:
                self._enter(self._wanted_on, now)
        self._apply(_Event.SEEN_ON if on else _Event.SEEN_OFF)

    def _apply(self, event: _Event) -> None:
        self.state = _TRANSITIONS.get((self.state, event), self.state)
        self.shown = _SHOWN.get(self.state, self.shown)
