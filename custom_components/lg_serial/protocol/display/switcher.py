"""Switches one display: gives the power machine each command, and sees the transition through."""

from collections.abc import Callable
from contextlib import suppress
import logging
import math

from ..errors import MESSAGES, ClosedError, LinkError, NoReplyError, PowerError
from ..tables.settings import POWER, RESTART
from ..timing import COMMAND_PATIENCE, DEAF, TRANSITION, now
from ..wire.bus import Bus
from ..wire.frames import Kind
from ..wire.retry import Retry
from ..wire.turns import Priority
from .changes import Changes
from .gateway import Gateway
from .power.machine import State
from .power.wake import send_magic_packet, wake_target
from .state import DisplayState

_LOGGER = logging.getLogger(__name__)

_CHECK_PAUSE = 0.25
# A display may be running although its port has not been found again, so a turn-off looks for that. It gives up before
# a start could finish, or it would undo a later press on the display's own remote.
_LOOKS_FOR_THE_PORT = DEAF / 2
_OTHER_WAYS_TO_WAKE = " Those need Wake-on-LAN, infrared or a smart plug."


class Switcher:
    """The power commands of one display. `on_wake` is called once for each attempt to wake it."""

    def __init__(
        self, bus: Bus, state: DisplayState, gateway: Gateway, changes: Changes, name: Callable[[], str]
    ) -> None:
        self.on_wake: Callable[[], None] | None = None
        self._bus = bus
        self._link = bus.link
        self._state = state
        self._power = state.power
        self._gateway = gateway
        self._changes = changes
        self._name = name
        self._next_check_at = -math.inf

    @property
    def sleeps_offline(self) -> bool:
        """Whether a lost link is this display's way of being in standby."""
        options = self._state.options
        has_way_back = options.bridge_sleeps or (options.mac is not None and self._link.is_network)
        return has_way_back and not isinstance(self._link.error, ClosedError)

    # Switching

    def begin(self, on: bool) -> None:
        """Begin a transition. The caller sends the command, to this display or to all."""
        power = self._power
        self._changes.check_open()
        if not self.sleeps_offline:
            self._bus.check()
        was_starting = power.target is True
        power.begin(on, now())
        # Not for a display that is on or already starting: an infrared power key would switch it off.
        if on and not (was_starting or power.is_awake):
            self._state.guard.call(self.on_wake)
        if self._gateway.station.misses and not power.send_only:
            power.sent(now())  # A silent display will not refuse, so the new state can show at once.
        self._wake_by_network()
        self._gateway.notify()

    async def send(self, on: bool) -> None:
        """Send the command to this display."""
        try:
            answer = await self._gateway.tell(on)
        except NoReplyError:
            self.sent()
        except LinkError:
            self.not_sent()
            if not self.sleeps_offline:
                raise
        else:
            if answer.reply.ok:
                self._power.acknowledged(on)
            self.sent(refused=not answer.reply.ok)
            if not answer.reply.ok:  # Some displays refuse the state that they are already in.
                await self._gateway.read_power(Priority.COMMAND)

    def sent(self, *, refused: bool = False) -> None:
        """Note that the command went out, and have its result checked."""
        self._power.sent(now(), refused=refused)
        if self._power.send_only and self._power.shown is not None:
            self._state.learned.assume(POWER.key, POWER.encode(self._power.shown))
        self._gateway.notify()
        self._bus.hurry(self._state.set_id)

    def not_sent(self) -> None:
        """Note that the link was lost before the command is known to have gone out."""
        if self.sleeps_offline:
            self.sent()  # Wake-on-LAN or the turn-on trigger stands in for a turn-on.
            self.on_link_change()  # And a turn-off is done, unless the port is found.
        elif self._power.send_only:
            self.start_afresh()  # Nothing could show later that it failed, so the state before stays.
        else:
            self.sent(refused=True)

    async def restart(self) -> None:
        """Restart a display that is on. It may go down before it can acknowledge that."""
        request = self._state.recipient.write(*RESTART, kind=Kind.ONCE)
        with suppress(NoReplyError):
            reply = (await self._gateway.ask(request, Priority.COMMAND, COMMAND_PATIENCE)).reply
            if not reply.ok:
                raise self._state.family.refusal(reply)
        self._power.restart(now())
        self.sent()

    def _wake_by_network(self) -> None:
        """Look for a port that comes back with the display, and send Wake-on-LAN for a turn-on."""
        options = self._state.options
        self._link.hurry()
        if self._power.target and options.mac:
            send_magic_packet(options.mac, wake_target(options.wake_address, self._link.address))

    # Keeping the state true

    def on_link_change(self) -> None:
        """Show an outage at once. Its end shows when the display has been asked again, if it can be."""
        if self._link.error:
            self._state.available = self.sleeps_offline
            self._power.link_lost()
            is_looking = self._power.target is False and self._power.has_begun_since(now() - _LOOKS_FOR_THE_PORT)
            if self.sleeps_offline and not is_looking:
                self._power.saw(False, now())
        elif self._power.send_only:
            self._state.available = True
            if self._power.target is None and (on := self._state.assumed_power) is not None:
                self._power.saw(on, now())
        self._gateway.notify()

    def follow_options(self) -> None:
        """What was read and what was assumed do not mix. Only a start-up goes on, since commands wait for it."""
        power, send_only = self._power, self._state.options.send_only
        if send_only != power.send_only and power.is_starting:
            power.send_only = send_only
            self.sent()
        elif send_only != power.send_only:
            self.start_afresh()
        self.on_link_change()

    def start_afresh(self) -> None:
        """Forget the power state, and any transition."""
        self._power.reset()
        self._power.send_only = self._state.options.send_only
        self.on_link_change()

    @property
    def _is_in_doubt(self) -> bool:
        return self._power.target is not None or (self._power.state is State.ON and self._power.misses > 0)

    @property
    def _cannot_read(self) -> bool:
        return self._power.send_only or self._link.is_down

    @property
    def needs_tending(self) -> bool:
        """Whether power has to be cleared up before anything else is polled."""
        is_unknown = self._power.state is State.UNKNOWN or not self._state.available
        return self._is_in_doubt or is_unknown or self._cannot_read

    async def tend(self) -> float:
        """Take one step in seeing a transition through or clearing up a doubt. Return the seconds until the next."""
        state, power = self._state, self._power
        if power.expire(now()):
            if power.failure and state.available:
                advice = MESSAGES[power.failure] + (_OTHER_WAYS_TO_WAKE if power.failure == "never_on" else "")
                _LOGGER.warning("%s on %s: %s", self._name(), self._link.name, advice)
            self.on_link_change()
            return 0
        if power.target is not None and power.is_resend_due(now()):
            self._wake_by_network()
            await self.send(power.target)
        if self._cannot_read:
            return math.inf if power.target is None else _CHECK_PAUSE
        if now() < self._next_check_at:
            return self._next_check_at - now()
        self._next_check_at = now() + _CHECK_PAUSE
        await self._gateway.read_power(Priority.CHECK if self._is_in_doubt else Priority.AWAITED)
        return 0

    # Waiting

    async def wait_for_transition(self) -> None:
        """Wait until the display has got where the last power command led. Raise if it never does."""
        await self._changes.until(lambda: self._power.target is None)
        self._raise_failure()

    async def wait_while_starting(self) -> None:
        """Wait until a display that is starting takes commands. Raise if it never does."""
        if self._power.is_starting:
            await self._changes.until(lambda: not self._power.is_starting)
            self._raise_failure()

    async def wait_until_awake(self) -> None:
        """Wait until the display takes commands. Raise if it is off, or cannot be reached."""
        power, retry = self._power, Retry(TRANSITION)
        if power.state in (State.OFF, State.UNKNOWN):  # It may have been switched on since the last poll.
            await self._read_power_now()
        while power.state is State.UNKNOWN and not power.send_only and await retry.again():
            await self._read_power_now()
        await self.wait_while_starting()
        # With send only, the assumed state could be wrong. So every write goes out.
        if not (power.is_awake or power.send_only):
            self._bus.check()
            raise NoReplyError("no_reply") if power.state is State.UNKNOWN else PowerError("standby")

    async def _read_power_now(self) -> None:
        if not self._power.send_only:
            await self._gateway.read_power(Priority.COMMAND)

    def _raise_failure(self) -> None:
        if self._power.failure:
            raise PowerError(self._power.failure)
