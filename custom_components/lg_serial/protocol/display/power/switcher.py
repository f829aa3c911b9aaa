"""The owner of one display's power: it tells the machine what happens, and does what the machine asks for.

Every request to the display goes through `ask`, since any reply, and any silence, says something about power.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import cycle
import logging
import math

from ...errors import MESSAGES, LinkError, NoReplyError, PowerError, RefusedError
from ...tables.settings import CONTRAST, INPUT, POWER, REMOTE_LOCK, SCREEN
from ...timing import SETTLING, STANDBY_PATIENCE, SUSPECT_SOCKET, TRANSITION, now
from ...wire.bus import Bus
from ...wire.frames import Kind, Reply, Request
from ...wire.retry import Retry
from ...wire.station import MIN_MISSES, Station
from ...wire.turns import Answer, Priority
from ..changes import Changes
from ..readings import REFUSED, agreed
from ..state import DisplayState
from .machine import State
from .presence import Presence
from .wake import send_magic_packet, wake_target

_LOGGER = logging.getLogger(__name__)

_CHECK_PAUSE = 0.25
_PACE, _PACE_AFTER_INPUT = 0.25, 1.0
# The power reading that needs no second one. In a transition it is the old state, since the new one
# could be a copy of the acknowledgement.
_UNSURPRISING = {
    State.ON: POWER.on[0],
    State.STOPPING: POWER.on[0],
    State.OFF: POWER.off[0],
    State.STARTING: POWER.off[0],
}


class Switcher:
    """Switches one display. `on_wake` is called once for each attempt to wake it."""

    def __init__(self, bus: Bus, state: DisplayState, changes: Changes) -> None:
        self.on_wake: Callable[[], None] | None = None
        self._bus = bus
        self._link = bus.link
        self._state = state
        self._power = state.power
        self._changes = changes
        self._presence = Presence(state)
        self._woke_at = self._next_check = self._next_post = -math.inf
        self._unanswered = 0
        self._witnesses = cycle((REMOTE_LOCK, SCREEN, CONTRAST))

    @property
    def sleeps_offline(self) -> bool:
        """Whether a lost link is this display's way of being in standby."""
        options = self._state.options
        return options.bridge_sleeps or (options.mac is not None and self._link.is_network)

    @property
    def settling(self) -> float:
        """For how much longer refusals may be due to the display having just woken."""
        return max(0.0, self._woke_at + SETTLING - now())

    @property
    def telling_misses(self) -> int:
        """How many missing replies in a row are no chance on this line."""
        return self._station.telling_misses

    @property
    def has_been_late(self) -> bool:
        """Whether a reply has ever come when nothing waited for it."""
        return self._station.counts["not_credited"] > 0

    @property
    def _station(self) -> Station:
        return self._bus.station(self._state.set_id)

    async def ask(self, request: Request, priority: Priority, patience: float = 0.0, *, fenced: bool = True) -> Answer:
        """Exchange one request, and tell the machine whether the display is there."""
        power, station = self._power, self._station
        if power.is_blind:
            return await self._post(request)
        # A display in standby would not answer a fence, and may be asked for nothing but power.
        fenced &= power.is_ready and request.command != POWER.command
        try:
            answer = await self._bus.exchange(request, priority, patience=patience, fenced=fenced)
        except NoReplyError:
            if station.misses:
                # Where the power read is never answered, every second miss says nothing.
                ignores_power = power.is_ready and not station.readings.get(POWER.read(self._state.recipient))
                telling = station.telling_misses * (2 if ignores_power else 1)
                power.missed(now() - max(patience, station.deadline), now(), telling=telling)
            if power.state is State.ON and (silence := power.silence(now())) >= SUSPECT_SOCKET:
                self._link.reopen_if_quiet(silence)
            self._notify()
            raise
        if answer.reply.ok:
            power.heard()
        return answer

    async def _post(self, request: Request) -> Answer:
        """Send on a link without replies, where only time can tell that the display is done with the last write."""
        if request.kind is Kind.READ:
            raise NoReplyError("send_only")
        pause = _PACE_AFTER_INPUT if request.command == self._state.setting(INPUT.key).command else _PACE
        start = max(now(), self._next_post)
        self._next_post = start + pause
        await asyncio.sleep(start - now())
        with suppress(NoReplyError):
            await self._bus.exchange(request, Priority.COMMAND, patience=None, fenced=False)
        return Answer(Reply(request.letter, request.set_id, True, ""), doubtful=False)

    async def read(self, priority: Priority) -> None:
        """Find out whether the display is on."""
        power, asked = self._power, now()
        with suppress(NoReplyError):
            result = await self._is_on(priority)
            if result is True and power.target and not power.is_ready:
                # An acknowledgement looks like this reading, and a display may report on while still
                # deaf to the rest. So it counts as ready only once it answers something else too.
                await self._witness(priority)
                self._woke_at = now()
            if isinstance(result, bool):
                power.saw(result, now())
            else:
                power.missed(asked, now(), refused=True)
            self._presence.saw_standby(result is False and power.state is State.OFF)
        self._state.available |= self._link.error is None
        self._notify()

    async def _is_on(self, priority: Priority) -> bool | RefusedError:
        state, power, by_lock = self._state, self._power, self._state.options.power_by_lock
        if not by_lock:
            is_answering = power.state is State.OFF and priority is Priority.POLL and not power.misses
            ask = partial(self.ask, patience=STANDBY_PATIENCE if is_answering else 0.0)
            try:
                result = await agreed(ask, state, POWER, lambda: _UNSURPRISING.get(power.state), priority)
            except NoReplyError:
                if await self._is_on_without_saying_so(priority):
                    return True
                raise
            self._unanswered = 0
            if not isinstance(result, RefusedError):
                if power.is_calm(now()):  # Or it could be an acknowledgement.
                    state.learn(POWER.key)
                return result not in POWER.off
        # Only a display that is on answers the lock read with OK.
        unlocked = REMOTE_LOCK.off[0]
        lock = await agreed(self.ask, state, REMOTE_LOCK, lambda: unlocked if power.is_ready else REFUSED, priority)
        if not isinstance(lock, RefusedError):
            return True
        return False if by_lock and not lock.is_busy else lock

    async def _is_on_without_saying_so(self, priority: Priority) -> bool:
        """Ask something else of a display that has left the power read unanswered.

        Some displays answer other reads in standby too. So an OK shows that it is on only after too many such
        misses for chance, and does not wake one that is known to answer the power read.
        """
        self._unanswered += 1
        is_answered = self._state.has_learned(POWER.key)
        if self._state.is_asleep and is_answered:
            return False
        # On a bad line, being sure would take longer than a turn-on may.
        needed = MIN_MISSES if self._power.target and not is_answered else self.telling_misses
        return await self._witness(priority) and self._unanswered >= needed

    async def _witness(self, priority: Priority) -> bool:
        return (await self.ask(next(self._witnesses).read(self._state.recipient), priority, fenced=False)).reply.ok

    def on_stray(self, reply: Reply) -> None:
        """Take a late reply or a fence's as a sign of life, and as a power command's acknowledgement if it fits."""
        if reply.ok:
            self._power.heard()
            if (target := self._power.target) is not None and self.request(target).accepts(reply):
                self._power.acknowledged(target)
                self._notify()

    def on_link_change(self) -> None:
        """Show an outage at once. Its end shows when the display has been asked again, if it can be."""
        if self._link.error:
            self._state.available = self.sleeps_offline
            self._power.link_lost()
            if self.sleeps_offline:
                self._power.saw(False, now())
        elif self._power.is_blind:
            self._state.available = True
            if self._power.target is None and (on := self._state.assumed_power) is not None:
                self._power.saw(on, now())
        self._notify()

    def reconfigured(self, *, moved: bool = False) -> None:
        """Follow the options. Nothing is known of a display that has `moved` to another Set ID."""
        if moved or self._power.is_blind != self._state.options.send_only:
            self._power.reset()
        self._power.is_blind = self._state.options.send_only
        self.on_link_change()

    async def tend(self) -> float | None:
        """See a transition through, or clear up a doubt. Return the time to wait, or None if power is settled."""
        state, power = self._state, self._power
        if power.expire(now()):
            if power.failure and state.available:
                _LOGGER.warning("Set ID %d on %s: %s", state.set_id, self._link.name, MESSAGES[power.failure])
            self.on_link_change()
        if power.target is not None and power.is_resend_due(now()):
            self.wake_by_network()
            await self.send(power.target)
        if power.is_blind or (self._link.error and not self._link.is_open):
            return math.inf if power.target is None else _CHECK_PAUSE
        is_in_doubt = power.target is not None or (power.state is State.ON and power.misses > 0)
        if not (is_in_doubt or power.state is State.UNKNOWN or not state.available):
            return None
        if now() < self._next_check:
            return self._next_check - now()
        self._next_check = now() + _CHECK_PAUSE
        await self.read(Priority.CHECK if is_in_doubt else Priority.POLL)
        return 0

    async def settled(self, *, or_ready: bool = False) -> None:
        """Wait for the end of a transition, or else only until commands can go out. Raise if it fails."""
        power = self._power
        await self._changes.until(lambda: power.target is None or (or_ready and (power.is_ready or not power.target)))
        if power.failure:
            raise PowerError(power.failure)

    async def started(self) -> None:
        """Wait while the display is starting."""
        if self._power.target and not self._power.is_ready:
            await self.settled(or_ready=True)

    async def ready(self) -> None:
        """Wait until the display takes commands, or raise."""
        power, retry = self._power, Retry(TRANSITION)
        if power.is_blind:  # The assumed state could be wrong, so every write goes out.
            await self.started()
            return
        if power.state in (State.OFF, State.UNKNOWN):  # It may have been switched on since the last poll.
            await self.read(Priority.COMMAND)
        while power.state is State.UNKNOWN and retry.allows():
            await self.read(Priority.COMMAND)
        await self.started()
        if not power.is_ready:
            self._bus.check()
            raise NoReplyError("no_reply") if power.state is State.UNKNOWN else PowerError("standby")

    def request(self, on: bool) -> Request:
        """Build the power command."""
        return self._state.recipient.write(POWER.command, POWER.encode(on))

    def wish(self, on: bool) -> None:
        """Begin a transition. The caller sends the command, to this display or to all."""
        power = self._power
        if not self.sleeps_offline:
            self._bus.check()
        was_starting = power.target is True
        power.wake_timeout = self._state.options.wake_timeout + self._state.power_on_delay
        power.wish(on, now())
        # Not for a display that is on or already starting: an infrared power key would switch it off.
        if on and self.on_wake and not (was_starting or power.is_ready):
            self.on_wake()
        if self._station.misses:
            power.sent(now())  # A silent display will not refuse, so the wish can show at once.
        self.wake_by_network()
        self._notify()

    def wake_by_network(self) -> None:
        """Send Wake-on-LAN, if the display is starting and has a MAC address."""
        options = self._state.options
        if self._power.target and options.mac:
            send_magic_packet(options.mac, wake_target(options.wake_address, self._link.address))
            self._link.hurry()

    async def send(self, on: bool) -> None:
        """Send the command. Its acknowledgement may take until start-up ends, so that is not waited for."""
        try:
            if self._power.is_blind:
                answer = await self._post(self.request(on))
            else:
                answer = await self._bus.exchange(self.request(on), Priority.COMMAND, patience=None, fenced=False)
        except NoReplyError:
            self.sent()
        except LinkError:
            self.sent(refused=not self.sleeps_offline)
            if not self.sleeps_offline:
                raise
        else:
            if answer.reply.ok:
                self._power.acknowledged(on)
            self.sent(refused=not answer.reply.ok)
            if not answer.reply.ok:  # Some displays refuse the state that they are already in.
                await self.read(Priority.COMMAND)

    def sent(self, *, refused: bool = False) -> None:
        """Note that the command went out, and have its result checked."""
        self._power.sent(now(), refused=refused)
        if self._power.is_blind and self._power.shown is not None:
            self._state.assume(POWER.key, POWER.encode(self._power.shown))
        self._notify()
        self._bus.hurry(self._state.set_id)

    def _notify(self) -> None:
        self._presence.follow(self._station, is_offline=self._link.error is not None)
        self._changes.notify()
