"""Asks one display, and keeps its state true.

A reading changes what is shown only when the next one agrees. That takes one more exchange for each real
change, and makes a damaged or overtaken reply harmless.
"""

from __future__ import annotations

import asyncio
from collections.abc import Callable
import math

from .bus import Bus
from .errors import NoReplyError, RefusedError
from .families import UNKNOWN
from .frames import Kind, Reply, Request
from .power import State
from .recognition import recognize
from .schedule import Schedule
from .settings import INPUT, OFF_REASON, POWER, REMOTE_LOCK, SCREEN, VOLUME, Code, Setting
from .state import DisplayState
from .turns import Answer, Priority

_MAX_READINGS = 4
# Shorter than the silence that means standby, so that a dead socket is replaced before it shows as off.
_SUSPECT_SOCKET = 3.0
_GARBLED_IN_A_ROW = 8
_CHANGE_THE_PICTURE = (INPUT.key, "picture_mode", "energy_saving")


class Reader:
    """The reads of one display. Everything it learns goes into `state`."""

    def __init__(self, bus: Bus, state: DisplayState) -> None:
        self.bus = bus
        self.state = state
        self.schedule = Schedule()
        self.now = asyncio.get_running_loop().time
        self.woke_at = -math.inf
        self.confirmed_at: dict[str, float] = {}
        # Set to make the poller look at the schedule again.
        self.nudge = asyncio.Event()
        self._changed = asyncio.Event()
        self._recognizing = asyncio.Lock()
        self._was_ready = False

    def update(self) -> None:
        """Draw the consequences of a change, and tell everyone who waits for one."""
        state = self.state
        if state.power.is_ready != self._was_ready:
            self._was_ready = state.power.is_ready
            self.schedule.restart(keep=[POWER.key])
            self.confirmed_at.clear()
            state.codes.clear()
            self.woke_at = self.now()
            self.nudge.set()
        state.garbled = self.bus.station(state.set_id).garbled >= _GARBLED_IN_A_ROW
        state.publish()
        self._changed.set()

    async def until(self, condition: Callable[[], object]) -> None:
        """Wait until a condition on the state holds."""
        while not condition():
            self._changed.clear()
            await self._changed.wait()

    def record(self, setting: Setting, code: Code | None) -> None:
        """Show a confirmed code, and bring forward the reads that it may have outdated."""
        state, key = self.state, setting.key
        if not state.power.is_ready and setting is not OFF_REASON:
            return
        before, was_read = state.codes.get(key), key in self.confirmed_at
        state.record(setting, code)
        self.confirmed_at[key] = self.now()
        if key in _CHANGE_THE_PICTURE and was_read and code not in (None, before):
            if before is None and key == INPUT.key:  # Media playback has ended, and the refusals with it.
                self.schedule.restart(keep=[POWER.key, *state.codes])
            self.schedule.soon((row.key for row in state.family.settings.values() if row.per_picture), self.now())
            self.nudge.set()
        if setting is VOLUME and code is None:
            state.note_no_volume()
        self.update()

    async def ask(self, request: Request, priority: Priority, patience: float = 0.0) -> Answer:
        """Exchange one request, and let the power machine know whether the display is there."""
        power, station = self.state.power, self.bus.station(request.set_id)
        try:
            # Power is never fenced: in standby nothing else is answered, and nothing else may be asked.
            is_power = request.command == POWER.command or (
                request.command == REMOTE_LOCK.command and request.kind is Kind.READ and not power.is_ready
            )
            answer = await self.bus.exchange(request, priority, patience=patience, fenced=not is_power)
        except NoReplyError:
            if station.misses:
                power.missed(self.now() - max(patience, station.deadline), self.now())
            if power.state is State.ON and (silence := power.silence(self.now())) >= _SUSPECT_SOCKET:
                self.bus.link.reopen_if_quiet(silence)
            self.nudge.set()
            self.update()
            raise
        if answer.reply.ok:
            power.heard()
        return answer

    async def _agreed(
        self, setting: Setting, known: Callable[[], Code | None], priority: Priority, patience: float = 0.0
    ) -> Code | RefusedError:
        """Read until a reading matches what is known or the reading before it."""
        previous: Code | None = None
        for _ in range(_MAX_READINGS):
            answer = await self.ask(setting.read(self.state.recipient), priority, patience)
            reply, shown = answer.reply, known()
            reading = setting.parse(reply.data) if reply.ok else ""
            is_plain = reply.ok and len(reply.data) % 2 == 0 and self._is_in_table(setting, reading)
            is_first = shown is None and not answer.doubtful and (is_plain or not reply.ok)
            if is_first or reading == previous or (reading == shown and priority is not Priority.COMMAND):
                return reading if reply.ok else self.state.family.refusal(reply)
            if reading == shown and not answer.doubtful:
                return reading
            previous, priority = reading, min(priority, Priority.CHECK)
        raise NoReplyError("garbled")

    def _is_in_table(self, setting: Setting, code: Code) -> bool:
        if setting.key == INPUT.key:
            return any(code in source.codes for source in self.state.sources.known)
        return setting.decode(code) is not None

    async def read(self, setting: Setting, priority: Priority, patience: float = 0.0) -> Code:
        """Read a setting and show it. A refusal clears the value, unless the display is only busy."""
        recipient = self.state.recipient
        result = await self._agreed(setting, lambda: self.state.codes.get(setting.key), priority, patience)
        is_refusal = isinstance(result, RefusedError)
        is_current = recipient == self.state.recipient and self.state.family.settings.get(setting.key) is setting
        if is_current and not (isinstance(result, RefusedError) and result.key == "busy"):
            self.schedule.answered(setting.key)
            self.record(setting, None if is_refusal else result)  # type: ignore[arg-type]
        if isinstance(result, RefusedError):
            raise result
        return result

    async def read_power(self, priority: Priority) -> None:
        """Find out whether the display is on, and tell the power machine."""
        power, asked = self.state.power, self.now()
        try:
            is_on = await self._is_on(priority)
            if is_on and power.state is State.STARTING and not power.is_ready:
                # An acknowledgement looks like this reading, and a display may report on while still
                # deaf to the rest. So it counts as ready only once it answers something else too.
                witness = (REMOTE_LOCK, SCREEN, VOLUME)[power.misses % 2]
                await self._witness(witness, priority)
        except NoReplyError:
            return
        except RefusedError as error:
            if error.key == "busy":
                power.heard()
            else:
                power.missed(asked, self.now(), refused=True)
        else:
            power.saw(is_on, self.now())
        self.update()

    async def _witness(self, setting: Setting, priority: Priority) -> None:
        await self.ask(setting.read(self.state.recipient), priority)

    async def _is_on(self, priority: Priority) -> bool:
        state = self.state
        if not state.options.power_by_lock:
            settled = {State.ON: POWER.on[0], State.OFF: POWER.off[0], State.UNKNOWN: None}
            # In a transition only the old state is believed at once: the new one could be a copy of the
            # acknowledgement.
            old = {State.STARTING: POWER.off[0], State.STOPPING: POWER.on[0]}
            result = await self._agreed(POWER, lambda: {**settled, **old}[state.power.state], priority)
            if not isinstance(result, RefusedError):
                return result not in POWER.off
            if result.key == "busy":
                raise result
        lock = await self._agreed(REMOTE_LOCK, lambda: "" if state.power.state is State.OFF else 0, priority)
        if isinstance(lock, RefusedError) and (lock.key == "busy" or not state.options.power_by_lock):
            raise lock
        return not isinstance(lock, RefusedError)

    async def recognize(self) -> None:
        """Find the family, if it is not known yet."""
        async with self._recognizing:
            if self.state.family is UNKNOWN and (family := await recognize(self.bus, self.state.recipient)):
                self.state.recognized = family
                self.state.lessons += 1
                self.nudge.set()
                self.update()

    def on_stray(self, reply: Reply) -> None:
        """Take a late reply as a sign of life, and as the acknowledgement of a power command if it fits."""
        power = self.state.power
        if not reply.ok:
            return
        power.heard()
        if power.target is not None and self.power_request(power.target).accepts(reply):
            power.acknowledged(power.target)
            self.nudge.set()

    def power_request(self, on: bool) -> Request:
        """Build the power command."""
        return self.state.recipient.write(POWER.command, POWER.encode(on))
