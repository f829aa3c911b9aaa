"""The owner of one display's power: it tells the machine what happens, and does what the machine asks for.

Every request to the display goes through `ask`, since any reply, and any silence, says something about power.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import cycle
import logging
import math

from ...errors import MESSAGES, LinkError, NoReplyError, PowerError, RefusedError
from ...tables.settings import CONTRAST, POWER, REMOTE_LOCK, SCREEN
from ...timing import SETTLING, SILENCE, STANDBY_PATIENCE, SUSPECT_SOCKET, now
from ...wire.bus import Bus
from ...wire.frames import Reply, Request
from ...wire.retry import Retry
from ...wire.turns import Answer, Priority
from ..changes import Changes
from ..readings import REFUSED, agreed
from ..state import DisplayState
from .machine import State
from .wake import send_magic_packet, wake_target

_LOGGER = logging.getLogger(__name__)

_CHECK_PAUSE = 0.25
_GARBLED_IN_A_ROW = 8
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
        self._woke_at = self._next_check = -math.inf
        self._witnesses = cycle((REMOTE_LOCK, SCREEN, CONTRAST))

    @property
    def sleeps_offline(self) -> bool:
        """Whether a lost link is this display's way of being in standby."""
        return self._state.options.mac is not None and self._link.is_network

    @property
    def settling(self) -> float:
        """For how much longer refusals may be due to the display having just woken."""
        return max(0.0, self._woke_at + SETTLING - now())

    async def ask(self, request: Request, priority: Priority, patience: float = 0.0) -> Answer:
        """Exchange one request, and tell the machine whether the display is there."""
        power, station = self._power, self._bus.station(request.set_id)
        # A display in standby would not answer a fence, and may be asked for nothing but power.
        fenced = power.is_ready and request.command != POWER.command
        try:
            answer = await self._bus.exchange(request, priority, patience=patience, fenced=fenced)
        except NoReplyError:
            if station.misses:
                power.missed(now() - max(patience, station.deadline), now())
            if power.state is State.ON and (silence := power.silence(now())) >= SUSPECT_SOCKET:
                self._link.reopen_if_quiet(silence)
            self._notify()
            raise
        if answer.reply.ok:
            power.heard()
        return answer

    async def read(self, priority: Priority) -> None:
        """Find out whether the display is on."""
        power, asked = self._power, now()
        with suppress(NoReplyError):
            result = await self._is_on(priority)
            if result is True and power.target and not power.is_ready:
                # An acknowledgement looks like this reading, and a display may report on while still
                # deaf to the rest. So it counts as ready only once it answers something else too.
                await self.ask(next(self._witnesses).read(self._state.recipient), priority)
                self._woke_at = now()
            if isinstance(result, bool):
                power.saw(result, now())
            elif result.is_busy:
                power.heard()
            else:
                power.missed(asked, now(), refused=True)
        self._state.available |= self._link.error is None
        self._notify()

    async def _is_on(self, priority: Priority) -> bool | RefusedError:
        state, power, by_lock = self._state, self._power, self._state.options.power_by_lock
        if not by_lock:
            is_answering = power.state is State.OFF and priority is Priority.POLL and not power.misses
            ask = partial(self.ask, patience=STANDBY_PATIENCE if is_answering else 0.0)
            result = await agreed(ask, state, POWER, lambda: _UNSURPRISING.get(power.state), priority)
            if not isinstance(result, RefusedError):
                return result not in POWER.off
            if result.is_busy:
                return result
        # Only a display that is on answers the lock read with OK.
        unlocked = REMOTE_LOCK.off[0]
        lock = await agreed(self.ask, state, REMOTE_LOCK, lambda: unlocked if power.is_ready else REFUSED, priority)
        if not isinstance(lock, RefusedError):
            return True
        return False if by_lock and not lock.is_busy else lock

    def on_stray(self, reply: Reply) -> None:
        """Take a late reply as a sign of life, and as the acknowledgement of a power command if it fits."""
        if reply.ok:
            self._power.heard()
            if (target := self._power.target) is not None and self.request(target).accepts(reply):
                self._power.acknowledged(target)
                self._notify()

    def on_link_change(self) -> None:
        """Show an outage at once. Its end shows when the display has been asked again."""
        if self._link.error:
            self._state.available = self.sleeps_offline
            self._power.link_lost()
            if self.sleeps_offline:
                self._power.saw(False, now())
        self._notify()

    def reconfigured(self, *, moved: bool) -> None:
        """Follow new options. Nothing is known of a display that has `moved` to another Set ID."""
        if moved:
            self._power.reset()
        self._power.wake_timeout = self._state.options.wake_timeout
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
        if self._link.error and not self._link.is_open:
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
        power, retry = self._power, Retry(2 * SILENCE)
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
        power.wish(on, now())
        # Not for a display that is on or already starting: an infrared power key would switch it off.
        if on and self.on_wake and not (was_starting or power.is_ready):
            self.on_wake()
        if self._bus.station(self._state.set_id).misses:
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
        self._notify()
        self._bus.hurry(self._state.set_id)

    def _notify(self) -> None:
        self._state.garbled = self._bus.station(self._state.set_id).garbled >= _GARBLED_IN_A_ROW
        self._changes.notify()
