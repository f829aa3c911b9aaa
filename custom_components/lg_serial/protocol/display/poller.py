"""The loop that keeps one display's state current."""

import asyncio
from dataclasses import dataclass
from functools import partial

from ..errors import LinkError, NoReplyError, RefusedError
from ..tables.settings import OFF_REASON, POWER, Setting
from ..timing import MIN_DEADLINE, now
from ..wire.turns import Priority
from .changes import Changes
from .gateway import Gateway
from .plan import RECOGNITION, paces
from .reader import Reader
from .recognition import Recognizer
from .schedule import Schedule
from .state import DisplayState
from .switcher import Switcher

# Where replies have come late, a read that went unanswered may only be slow. So the next try waits longer.
_PATIENCE = 5 * MIN_DEADLINE


@dataclass
class Poller:
    """Polls one display for as long as `run` runs."""

    _state: DisplayState
    _gateway: Gateway
    _switcher: Switcher
    _reader: Reader
    _recognizer: Recognizer
    _schedule: Schedule
    _changes: Changes
    _has_asked_off_reason: bool = False

    async def run(self) -> None:
        """Poll until cancelled. Power comes first while it is in doubt."""
        while True:
            try:
                pause = await (self._switcher.tend() if self._switcher.needs_tending else self._routine())
                await (self._changes.wait(pause) if pause > 0 else asyncio.sleep(0))
            except LinkError:
                await asyncio.sleep(MIN_DEADLINE / 2)

    async def _routine(self) -> float:
        """Do what is due, and return how long to wait before looking again."""
        state = self._state
        if state.is_ready and self._recognizer.is_due:
            await self._recognizer.run()
            return 0
        if state.is_ready:
            self._has_asked_off_reason = False
        elif not self._has_asked_off_reason and not state.power.misses:  # It has gone to standby, and answers there.
            self._has_asked_off_reason = True
            if state.supports(OFF_REASON.key) and state.is_watched(OFF_REASON.key):
                await self._read(OFF_REASON, Priority.POLL)
                return 0

        plan = paces(state)
        # Its other reads hurry too, since the awaited ones would have to wait behind them.
        priority = Priority.AWAITED if self._schedule.awaited(plan, now()) else Priority.POLL
        key = self._schedule.take(plan, now())
        if key is None:
            return self._schedule.seconds_until_due(plan, now())
        if key == POWER.key:
            await self._gateway.read_power(priority)
        elif key == RECOGNITION:
            await self._recognizer.check(priority)
        else:
            await self._read(state.setting(key), priority)
        return 0

    async def _read(self, setting: Setting, priority: Priority) -> None:
        state, schedule, key = self._state, self._schedule, setting.key
        station, had_value = self._gateway.station, key in state.codes
        may_be_slow = schedule.misses(key) == 1 and station.counts["not_credited"] > 0
        try:
            await self._reader.read(setting, priority, partial(self._gateway.ask, patience=_PATIENCE * may_be_slow))
        except RefusedError as error:
            if had_value and state.is_ready and not error.is_busy:  # That is how standby shows on many displays.
                await self._gateway.read_power(Priority.CHECK)
        except NoReplyError:
            schedule.missed(key, now(), supported=state.supports(key))
            # It takes more to drop a value than to accept that there is none.
            if schedule.misses(key) >= (station.misses_to_be_sure if key in state.codes else station.misses_to_doubt):
                self._reader.record(setting, None)
