"""The one way from a display to its line.

Any reply shows that the display is there, and any silence that it may not be. So every exchange of a display, be it
a command, a poll or recognition, passes through `Gateway`, which reports it to the power machine. It also holds the
reads that find out whether the display is on.
"""

import asyncio
from contextlib import suppress
from enum import Enum, auto
from functools import partial
from itertools import cycle
import math

from ..errors import NoReplyError, RefusedError, SendOnlyError
from ..tables.settings import CONTRAST, INPUT, POWER, REMOTE_LOCK, SCREEN
from ..timing import STANDBY_PATIENCE, SUSPECT_SOCKET, now
from ..wire.bus import Bus
from ..wire.frames import Kind, Reply, Request
from ..wire.station import MIN_MISSES, Station
from ..wire.turns import Answer, Priority
from .changes import Changes
from .power.machine import State
from .readings import REFUSED, agreed
from .settling import Settling
from .state import DisplayState

# With send only, the time that a display is given for a write.
_PACE, _PACE_AFTER_INPUT = 0.25, 1.0
# The power reading that needs no second one. In a transition it is the old state, since the new one
# could be a copy of the acknowledgement.
_UNSURPRISING = {
    State.ON: POWER.on[0],
    State.STOPPING: POWER.on[0],
    State.OFF: POWER.off[0],
    State.STARTING: POWER.off[0],
}


class _Reading(Enum):
    """What a display says when it is asked for its power."""

    ON = auto()
    OFF = auto()
    REFUSED = auto()


class Gateway:
    """The exchanges of one display."""

    def __init__(self, bus: Bus, state: DisplayState, changes: Changes) -> None:
        self.settling = Settling()
        self._bus = bus
        self._state = state
        self._power = state.power
        self._changes = changes
        self._next_post_at = -math.inf
        self._unanswered_power_reads = 0
        # A witness is a read of something else, which only a display that is on should answer.
        self._witnesses = cycle((REMOTE_LOCK, SCREEN, CONTRAST))

    @property
    def station(self) -> Station:
        """How fast and how reliably this display answers."""
        return self._bus.station(self._state.set_id)

    async def ask(self, request: Request, priority: Priority, patience: float = 0.0, *, fenced: bool = True) -> Answer:
        """Exchange one request, and tell the machine whether the display is there."""
        self._changes.check_open()
        if self._power.send_only:
            return await self._post(request)
        # A display in standby would not answer a fence, and may be asked for nothing but power.
        fenced &= self._power.is_awake and request.command != POWER.command
        try:
            answer = await self._bus.exchange(request, priority, patience=patience, fenced=fenced)
        except NoReplyError:
            if request.set_id == self._state.set_id:
                self._note_silence(request)
            raise
        if request.set_id != self._state.set_id:  # The Set ID was changed meanwhile, so another set has answered.
            raise NoReplyError("ambiguous")
        if answer.reply.ok:
            self._power.heard()
        return answer

    def _note_silence(self, request: Request) -> None:
        power, station = self._power, self.station
        is_power_read, goes_by_witnesses = request.command == POWER.command, self._ignores_the_power_read
        is_expected, of_power = is_power_read and goes_by_witnesses, is_power_read or goes_by_witnesses
        if station.misses and not is_expected:  # Without misses, a late reply has come meanwhile.
            # A longer wait than usual is still only one miss, so it adds no more to the silence.
            power.missed(now() - station.deadline, now(), needed=station.misses_to_be_sure, of_power=of_power)
        if power.state is State.ON and (silence := power.silence(now())) >= SUSPECT_SOCKET:
            self._bus.link.reopen_if_quiet(silence)
        self.notify()

    @property
    def _ignores_the_power_read(self) -> bool:
        """Whether it may be on without answering that read. Then only its witnesses say anything."""
        if self._power.state is State.UNKNOWN:  # Nothing has been heard yet, so go by what was learned before.
            supported = self._state.learned.supported
            return bool(supported) and POWER.key not in supported
        return self._power.is_awake and not self.station.readings.get(POWER.read(self._state.recipient))

    def power_command(self, on: bool) -> Request:
        """Build the power command."""
        return POWER.write(self._state.recipient, POWER.encode(on))

    async def tell(self, on: bool) -> Answer:
        """Send the power command. Its acknowledgement may take until start-up ends, so silence says nothing."""
        self._changes.check_open()
        request = self.power_command(on)
        if self._power.send_only:
            return await self._post(request)
        return await self._bus.exchange(request, Priority.COMMAND, slot_only=True, fenced=False)

    async def _post(self, request: Request) -> Answer:
        """Send on a link without replies, where only time can tell that the display is done with the last write."""
        if request.kind is Kind.READ:
            raise SendOnlyError("send_only")
        pause = _PACE_AFTER_INPUT if request.command == self._state.setting(INPUT.key).command else _PACE
        start = max(now(), self._next_post_at)
        self._next_post_at = start + pause
        await asyncio.sleep(start - now())
        self._changes.check_open()
        with suppress(NoReplyError):
            await self._bus.exchange(request, Priority.COMMAND, slot_only=True, fenced=False)
        return Answer(Reply(request.letter, request.set_id, True, ""), doubtful=False)

    def on_stray(self, reply: Reply) -> None:
        """Take a late reply or a fence's as a sign of life, and as a power command's acknowledgement if it fits."""
        if reply.ok:
            self._power.heard()
            target = self._power.target
            if target is not None and self.power_command(target).accepts(reply):
                self._power.acknowledged(target)
                self.notify()

    def notify(self) -> None:
        """Announce that power may have changed."""
        state = self._state
        state.presence.follow(self.station, state.power_on_delay, is_offline=self._bus.link.error is not None)
        self._changes.notify()

    async def read_power(self, priority: Priority) -> None:
        """Find out whether the display is on. If it is silent, `ask` has already told the machine."""
        power, asked = self._power, now()
        with suppress(NoReplyError):
            reading = await self._power_reading(priority)
            if reading is _Reading.ON and power.target and not power.is_awake:
                # An acknowledgement looks like this reading, and a display may report on while still
                # deaf to the rest. So it counts as ready only once it answers something else too.
                try:
                    await self._witness(priority)
                except NoReplyError:  # One that has started in an app may never do so.
                    if power.may_be_warming_up(now(), self._state.power_on_delay):
                        raise
            if power.has_begun_since(asked):  # The reading may be older than that command.
                raise NoReplyError("ambiguous")
            if reading is _Reading.ON and not power.is_awake and power.state in (State.OFF, State.STARTING):
                self.settling.woke()
            if reading is _Reading.REFUSED:
                power.missed(asked, now(), refused=True)
            else:
                power.saw(reading is _Reading.ON, now())
            self._state.presence.saw_standby(reading is _Reading.OFF and power.state is State.OFF)
        self._state.available |= self._bus.link.error is None
        self.notify()

    async def _power_reading(self, priority: Priority) -> _Reading:
        state, power = self._state, self._power
        if state.options.power_by_lock:
            return await self._lock_reading(priority, if_refused=_Reading.OFF)
        answers_in_standby = power.state is State.OFF and priority is Priority.POLL and not power.misses
        ask = partial(self.ask, patience=STANDBY_PATIENCE if answers_in_standby else 0.0)
        try:
            code = await agreed(ask, state, POWER, lambda: _UNSURPRISING.get(power.state), priority)
        except NoReplyError:
            if await self._is_on_without_saying_so(priority):
                return _Reading.ON
            raise
        is_lone, self._unanswered_power_reads = self._unanswered_power_reads > 0, 0
        if isinstance(code, RefusedError):
            return await self._lock_reading(priority, if_refused=_Reading.REFUSED)
        if power.is_calm(now()) and not is_lone:  # Or it could be an acknowledgement, even one from before a reload.
            state.learned.learn(POWER.key)
        return _Reading.OFF if code in POWER.off else _Reading.ON

    async def _lock_reading(self, priority: Priority, *, if_refused: _Reading) -> _Reading:
        """Only a display that is on answers the read of the remote lock with OK."""
        unlocked = REMOTE_LOCK.off[0]
        lock = await agreed(
            self.ask, self._state, REMOTE_LOCK, lambda: unlocked if self._power.is_awake else REFUSED, priority
        )
        if not isinstance(lock, RefusedError):
            return _Reading.ON
        return _Reading.REFUSED if lock.is_busy else if_refused

    async def _is_on_without_saying_so(self, priority: Priority) -> bool:
        """Ask something else of a display that has left the power read unanswered.

        Some displays answer other reads in standby too. So an OK shows that it is on only after too many such
        misses for chance. In standby, a display that is known to answer the power read is asked nothing else.
        """
        self._unanswered_power_reads += 1
        unanswered, learned = self._unanswered_power_reads, self._state.learned
        answers_power = POWER.key in learned.supported
        if self._state.is_asleep and answers_power:
            return False
        if answers_power and self._power.may_be_warming_up(now(), self._state.power_on_delay):
            return False  # A witness would go unanswered too, and then cast doubt on the first reading of its setting.
        # On a bad line, being sure would take longer than a turn-on may.
        needed = MIN_MISSES if self._power.target and not answers_power else self.station.misses_to_be_sure
        asked = now()
        if await self._witness(priority):
            if unanswered >= needed:
                # Another TV is on this cable now. Otherwise it would never be seen to come on by its own remote.
                learned.unlearn(POWER.key)
            return unanswered >= needed
        if self._ignores_the_power_read:  # Refusing is the only way in which it can show standby, besides silence.
            self._power.missed(asked, now(), needed=self.station.misses_to_be_sure)
        return False

    async def _witness(self, priority: Priority) -> bool:
        return (await self.ask(next(self._witnesses).read(self._state.recipient), priority, fenced=False)).reply.ok
