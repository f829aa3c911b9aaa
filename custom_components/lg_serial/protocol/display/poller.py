"""The loop that keeps one display's state current."""

import asyncio
from dataclasses import dataclass

from ..errors import LinkError, NoReplyError, RefusedError
from ..tables.settings import OFF_REASON, POWER, Setting
from ..timing import MIN_DEADLINE, now
from ..wire.turns import Priority
from .changes import Changes
from .plan import RECOGNITION, paces
from .power.switcher import Switcher
from .reader import Reader
from .recognition import Recognizer
from .schedule import Schedule
from .state import DisplayState

# Where replies have come late, a read that went unanswered may only be slow. So the next try waits longer.
_PATIENCE = 5 * MIN_DEADLINE


@dataclass
class Poller:
    """Polls one display for as long as `run` runs."""

    _state: DisplayState
    _switcher: Switcher
    _reader: Reader
    _recognizer: Recognizer
    _schedule: Schedule
    _changes: Changes
    _knows_off_reason: bool = False

    async def run(self) -> None:
        """Poll until cancelled. Power comes first while it is in doubt."""
        while True:
            try:
                if (pause := await self._switcher.tend()) is None:
                    pause = await self._routine()
                if pause > 0:
                    await self._changes.wait(pause)
            except LinkError:
                await asyncio.sleep(MIN_DEADLINE / 2)

    async def _routine(self) -> float:
        """Do what is due, and return how long to wait before looking again."""
        state = self._state
        if state.is_ready and self._recognizer.is_due:
            await self._recognizer.run()
            return 0
        if not (state.is_ready or self._knows_off_reason or state.power.misses):
            self._knows_off_reason = True
            if state.supports(OFF_REASON.key) and state.is_watched(OFF_REASON.key):
                await self._read(OFF_REASON)
                return 0
        self._knows_off_reason &= not state.is_ready

        due = self._schedule.take(paces(state), now())
        if not isinstance(due, str):
            return due
        if due == POWER.key:
            await self._switcher.read(Priority.POLL)
        elif due == RECOGNITION:
            await self._recognizer.check(Priority.POLL)
        else:
            await self._read(state.setting(due))
        return 0

    async def _read(self, setting: Setting) -> None:
        state, schedule, key = self._state, self._schedule, setting.key
        had_value, may_be_slow = key in state.codes, schedule.misses(key) == 1 and self._switcher.has_been_late
        try:
            await self._reader.read(setting, Priority.POLL, _PATIENCE if may_be_slow else 0)
        except RefusedError as error:
            if error.is_busy:
                schedule.missed(key, now(), supported=True)
            elif had_value and state.is_ready:  # That is how standby shows on many displays.
                await self._switcher.read(Priority.CHECK)
        except NoReplyError:
            schedule.missed(key, now(), supported=state.supports(key))
            # It takes more to drop a value than to accept that there is none.
            if schedule.misses(key) >= self._switcher.telling_misses / (1 if key in state.codes else 2):
                self._reader.record(setting, None)
