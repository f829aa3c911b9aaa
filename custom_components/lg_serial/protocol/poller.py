"""The loop that keeps one display's state current, and sees power transitions through."""

from __future__ import annotations

import asyncio
from contextlib import suppress
import logging
import math

from .errors import MESSAGES, LinkError, NoReplyError, RefusedError
from .families import UNKNOWN
from .power import State
from .reader import Reader
from .settings import OFF_REASON, POWER, Setting
from .switcher import Switcher
from .turns import Priority

_LOGGER = logging.getLogger(__name__)

_CHECK_PAUSE = 0.25
_RECOGNITION_PAUSE = 5.0
# A read that went unanswered may only be slow, so the next try waits longer.
_PATIENCE = 2.5
_MISSES_UNTIL_STALE = 4
_MISSES_UNTIL_ABSENT = 2


class Poller:
    """Polls one display for as long as `run` runs."""

    def __init__(self, reader: Reader, switcher: Switcher) -> None:
        self._reader = reader
        self._switcher = switcher
        self._bus = reader.bus
        self._state = reader.state
        self._next_recognition = -math.inf
        self._next_check = -math.inf
        self._knows_off_reason = False

    async def run(self) -> None:
        """Poll until cancelled."""
        reader = self._reader
        while True:
            reader.nudge.clear()
            try:
                pause = await self._step()
            except LinkError:
                await asyncio.sleep(_CHECK_PAUSE)
                continue
            if pause > 0:
                with suppress(TimeoutError):
                    async with asyncio.timeout(None if pause == math.inf else pause):
                        await reader.nudge.wait()

    def on_link_change(self) -> None:
        """Show an outage at once. Its end shows when the display has been asked again."""
        self._reader.nudge.set()
        if self._bus.link.error is None:
            return
        self._state.available = self._switcher.sleeps_offline
        self._state.power.link_lost()
        if self._state.available:
            self._state.power.saw(False, self._reader.now())
        self._reader.update()

    async def _step(self) -> float:
        """Do what is due, and return how long to wait before looking again."""
        state, power, now = self._state, self._state.power, self._reader.now()
        if power.expire(now):
            if power.failure and state.available:
                _LOGGER.warning("Set ID %d on %s: %s", state.set_id, self._bus.link.name, MESSAGES[power.failure])
            self.on_link_change()
            self._reader.update()
        if power.target is not None and power.is_resend_due(now):
            self._switcher.wake_by_network()
            await self._switcher.send(power.target)
        if self._bus.link.error and not self._bus.link.is_open:
            return math.inf if power.target is None else _CHECK_PAUSE

        is_in_doubt = power.target is not None or (power.state is State.ON and power.misses > 0)
        if is_in_doubt or power.state is State.UNKNOWN or not state.available:
            if now < self._next_check:
                return self._next_check - now
            self._next_check = now + _CHECK_PAUSE
            await self._read_power(Priority.CHECK if is_in_doubt else Priority.POLL)
            return 0
        return await self._routine(now)

    async def _routine(self, now: float) -> float:
        state, reader = self._state, self._reader
        is_on = state.power.state is State.ON
        if is_on and state.family is UNKNOWN and now >= self._next_recognition:
            await reader.recognize()
            self._next_recognition = reader.now() + _RECOGNITION_PAUSE
            return 0
        if not (is_on or self._knows_off_reason or state.power.misses):
            self._knows_off_reason = True
            if state.supports(OFF_REASON.key) and state.is_watched(OFF_REASON.key):
                await self._read(OFF_REASON)
                return 0
        self._knows_off_reason &= not is_on

        due = reader.schedule.take(state.intervals(), now)
        if not isinstance(due, str):
            return due
        await (self._read_power(Priority.POLL) if due == POWER.key else self._read(state.setting(due)))
        return 0

    async def _read_power(self, priority: Priority) -> None:
        await self._reader.read_power(priority)
        if not self._state.available and self._bus.link.error is None:
            self._state.available = True
            self._reader.update()

    async def _read(self, setting: Setting) -> None:
        state, reader, key = self._state, self._reader, setting.key
        misses = reader.schedule.misses
        try:
            await reader.read(setting, Priority.POLL, _PATIENCE if misses[key] == 1 else 0)
        except RefusedError as error:
            if error.key == "busy":
                reader.schedule.missed(key, reader.now(), supported=True)
        except NoReplyError:
            reader.schedule.missed(key, reader.now(), supported=state.supports(key))
            if misses[key] >= (_MISSES_UNTIL_STALE if key in state.codes else _MISSES_UNTIL_ABSENT):
                reader.record(setting, None)
