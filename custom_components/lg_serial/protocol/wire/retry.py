"""The one rule for trying again.

A request goes again until the caller's deadline, which runs from the first failure. One that may not be
repeated, such as a key press, goes again only if the display certainly did not act on it.
"""

import asyncio
from dataclasses import dataclass
import math

from ..timing import now

_MAX_PAUSE = 0.8
# An exchange takes longer than this, so it slows down only a try that failed without using the line.
_MIN_TRY = 0.02


@dataclass(slots=True)
class Retry:
    """The tries of one request."""

    seconds: float
    repeatable: bool = True
    _deadline: float | None = None
    _pause: float = 0.1
    _last_try: float = -math.inf

    def allows(self, *, may_have_acted: bool = True) -> bool:
        """Tell, after a failure, whether to try again. A loop asks `again` instead."""
        if self._deadline is None:
            self._deadline = now() + self.seconds
        return now() < self._deadline and (self.repeatable or not may_have_acted)

    async def again(self, *, may_have_acted: bool = True) -> bool:
        """Tell the same, and let time pass, so that a loop whose tries fail at once cannot spin."""
        if (wait := self._last_try + _MIN_TRY - now()) > 0:
            await asyncio.sleep(wait)
        self._last_try = now()
        return self.allows(may_have_acted=may_have_acted)

    async def pause(self) -> None:
        """Leave a display that refuses in peace, for longer each time."""
        await asyncio.sleep(self._pause)
        self._pause = min(2 * self._pause, _MAX_PAUSE)
