"""Asks one display, and keeps its state true.

A reading changes what is shown only when the next one agrees. That takes one more exchange for each real
change, and makes a damaged or overtaken reply harmless.
"""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import cycle
import math

from .bus import Bus
from .errors import NoReplyError, RefusedError
from .families import UNKNOWN
from .frames import Reply, Request
from .power import State
from .recognition import recognize
from .schedule import Schedule
from .settings import CONTRAST, FAST, INPUT, OFF_REASON, POWER, REMOTE_LOCK, SCREEN, VOLUME, Code, Setting
from .state import DisplayState
from .turns import Answer, Priority

_MAX_READINGS = 4
# Stray replies come in bunches, and two of a bunch would agree with each other.
_LET_STRAYS_PASS = 0.4
# Shorter than the silence that means standby, so that a dead socket is replaced before it shows as off.
_SUSPECT_SOCKET = 3.0
# In standby all requests are alike, so only waiting tells a slow reply from a lost one.
_STANDBY_PATIENCE = 3.5
_GARBLED_IN_A_ROW = 8
_CHANGE_THE_PICTURE = (INPUT.key, "picture_mode", "energy_saving")
_REFUSED = ""
# The power reading that needs no second one. In a transition it is the old state, since the new one
# could be a copy of the acknowledgement.
_UNSURPRISING = {
    State.ON: POWER.on[0],
    State.STOPPING: POWER.on[0],
    State.OFF: POWER.off[0],
    State.STARTING: POWER.off[0],
}


def _is_busy(result: object) -> bool:
    return isinstance(result, RefusedError) and result.key == "busy"


class Reader:
    """The reads of one display. Everything it learns goes into `state`."""

    def __init__(self, bus: Bus, state: DisplayState) -> None:
        self.bus = bus
        self.state = state
        self.schedule = Schedule()
        self.now = asyncio.get_running_loop().time
        self.woke_at = -math.inf
        self._confirmed_at: dict[str, float] = {}
        # Set to make the poller look at the schedule again.
        self.nudge = asyncio.Event()
        self._changed = asyncio.Event()
        self._recognizing = asyncio.Lock()
        self._was_ready = False
        self._witnesses = cycle((REMOTE_LOCK, SCREEN, CONTRAST))

    def update(self) -> None:
        """Draw the consequences of a change, and tell everyone who waits for one."""
        state = self.state
        if state.power.is_ready != self._was_ready:
            self._was_ready = state.power.is_ready
            self.forget()
        state.garbled = self.bus.station(state.set_id).garbled >= _GARBLED_IN_A_ROW
        state.publish()
        self._changed.set()

    def forget(self) -> None:
        """Drop every value, and read them afresh."""
        self.schedule.restart(keep=[POWER.key])
        self._confirmed_at.clear()
        self.state.codes.clear()
        self.nudge.set()

    def age(self, key: str) -> float:
        """Return the seconds since the display last reported, acknowledged or refused a setting."""
        return self.now() - self._confirmed_at.get(key, -math.inf)

    def refresh_soon(self, keys: Iterable[str]) -> None:
        """Bring forward the reads of settings that may have changed."""
        self.schedule.soon(keys, self.now())
        self.nudge.set()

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
        before, was_read = state.codes.get(key), key in self._confirmed_at
        state.record(setting, code)
        self._confirmed_at[key] = self.now()
        if key in _CHANGE_THE_PICTURE and was_read and code not in (None, before):
            if before is None and key == INPUT.key:  # Media playback has ended, and the refusals with it.
                self.schedule.restart(keep=[POWER.key, *state.codes])
            self.refresh_soon(row.key for row in state.family.settings.values() if row.per_picture)
        if setting is VOLUME and code is None:
            state.note_no_volume()
        self.update()

    async def ask(self, request: Request, priority: Priority, patience: float = 0.0) -> Answer:
        """Exchange one request, and let the power machine know whether the display is there."""
        power, station = self.state.power, self.bus.station(request.set_id)
        # A display in standby would not answer a fence, and may be asked for nothing but power.
        fenced = power.is_ready and request.command != POWER.command
        try:
            answer = await self.bus.exchange(request, priority, patience=patience, fenced=fenced)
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
        """Read until a reading matches the one before it, or what is known, or is a plain first one."""
        previous: Code | None = None
        is_urgent = priority is Priority.COMMAND
        for _ in range(_MAX_READINGS):
            answer = await self.ask(setting.read(self.state.recipient), priority, patience)
            reply = answer.reply
            reading = setting.parse(reply.data) if reply.ok else _REFUSED
            if known() is None:
                is_credible = not answer.doubtful and (not reply.ok or self._is_plain(setting, reply))
            else:
                is_credible = reading == known() and not (answer.doubtful and is_urgent)
            if is_credible or reading == previous:
                return reading if reply.ok else self.state.family.refusal(reply)
            previous, priority = reading, min(priority, Priority.CHECK)
            if answer.doubtful and setting.interval != FAST:  # Power and input share their letters with no poll.
                await asyncio.sleep(_LET_STRAYS_PASS)
        raise NoReplyError("garbled")

    def _is_plain(self, setting: Setting, reply: Reply) -> bool:
        """Tell whether a reply holds a whole byte that the tables know. Damage could hide in any other."""
        code = setting.parse(reply.data)
        if len(reply.data) != 2 * (len(setting.sub) + 1):
            return False
        if setting.key == INPUT.key:
            return any(code in source.codes for source in self.state.sources.known)
        return setting.decode(code) is not None

    async def read(self, setting: Setting, priority: Priority, patience: float = 0.0) -> Code:
        """Read a setting and show it. A refusal clears the value, unless the display is only busy."""
        state, key, recipient = self.state, setting.key, self.state.recipient
        result = await self._agreed(setting, lambda: state.codes.get(key), priority, patience)
        is_current = recipient == state.recipient and state.family.settings.get(key) is setting
        if is_current and not _is_busy(result):
            self.schedule.answered(key)
            self.record(setting, None if isinstance(result, RefusedError) else result)
        if isinstance(result, RefusedError):
            raise result
        return result

    async def read_power(self, priority: Priority) -> None:
        """Find out whether the display is on, and tell the power machine."""
        power, asked = self.state.power, self.now()
        with suppress(NoReplyError):
            result = await self._is_on(priority)
            if result is True and power.target and not power.is_ready:
                # An acknowledgement looks like this reading, and a display may report on while still
                # deaf to the rest. So it counts as ready only once it answers something else too.
                await self.ask(next(self._witnesses).read(self.state.recipient), priority)
                self.woke_at = self.now()
            if isinstance(result, bool):
                power.saw(result, self.now())
            elif _is_busy(result):
                power.heard()
            else:
                power.missed(asked, self.now(), refused=True)
            self.update()

    async def _is_on(self, priority: Priority) -> bool | RefusedError:
        power, by_lock = self.state.power, self.state.options.power_by_lock
        if not by_lock:
            is_answering = power.state is State.OFF and priority is Priority.POLL and not power.misses
            patience = _STANDBY_PATIENCE if is_answering else 0.0
            result = await self._agreed(POWER, lambda: _UNSURPRISING.get(power.state), priority, patience)
            if not isinstance(result, RefusedError):
                return result not in POWER.off
            if _is_busy(result):
                return result
        # Only a display that is on answers the lock read with OK.
        lock = await self._agreed(REMOTE_LOCK, lambda: REMOTE_LOCK.off[0] if power.is_ready else _REFUSED, priority)
        if not isinstance(lock, RefusedError):
            return True
        return False if by_lock and not _is_busy(lock) else lock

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
