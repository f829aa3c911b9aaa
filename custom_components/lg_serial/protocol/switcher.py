"""Sends the power commands that the power machine asks for, and wakes a display by other means."""

from __future__ import annotations

from collections.abc import Callable

from .errors import LinkError, NoReplyError
from .reader import Reader
from .turns import Priority
from .wake import send_magic_packet, wake_target


class Switcher:
    """Switches one display. `on_wake` is called once for each attempt to wake it."""

    def __init__(self, reader: Reader) -> None:
        self.on_wake: Callable[[], None] | None = None
        self._reader = reader
        self._bus = reader.bus
        self._state = reader.state

    @property
    def sleeps_offline(self) -> bool:
        """Whether a lost link is this display's way of being in standby."""
        return self._state.options.mac is not None and self._bus.link.is_network

    def wish(self, on: bool) -> None:
        """Begin a transition. The caller sends the command, to this display or to all."""
        power, reader = self._state.power, self._reader
        if not self.sleeps_offline:
            self._bus.check()
        was_starting = power.target is True
        power.wish(on, reader.now())
        # Not for a display that is on or already starting: an infrared power key would switch it off.
        if on and self.on_wake and not (was_starting or power.is_ready):
            self.on_wake()
        if self._bus.station(self._state.set_id).misses:
            power.sent(reader.now())  # A silent display will not refuse, so the wish can show at once.
        self.wake_by_network()
        reader.update()

    def wake_by_network(self) -> None:
        """Send Wake-on-LAN, if the display is starting and has a MAC address."""
        options = self._state.options
        if self._state.power.target and options.mac:
            send_magic_packet(options.mac, wake_target(options.wake_address, self._bus.link.address))
            self._bus.link.hurry()

    async def send(self, on: bool) -> None:
        """Send the command. Its acknowledgement may take until start-up ends, so that is not waited for."""
        request = self._reader.power_request(on)
        try:
            answer = await self._bus.exchange(request, Priority.COMMAND, patience=None, fenced=False)
        except NoReplyError:
            self.sent()
        except LinkError:
            self.sent(refused=not self.sleeps_offline)
            if not self.sleeps_offline:
                raise
        else:
            if answer.reply.ok:
                self._state.power.acknowledged(on)
            self.sent(refused=not answer.reply.ok)
            if not answer.reply.ok:  # Some displays refuse the state that they are already in.
                await self._reader.read_power(Priority.COMMAND)

    def sent(self, *, refused: bool = False) -> None:
        """Note that the command went out, and have its result checked."""
        self._state.power.sent(self._reader.now(), refused=refused)
        self._reader.update()
        self._reader.nudge.set()
        self._bus.hurry(self._state.set_id)
