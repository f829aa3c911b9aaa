"""Tasks and listeners: no error of theirs goes unnoticed, and none stops anything else."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
import logging
import traceback
from typing import Any, TypeVarTuple

from .timing import now

_LOGGER = logging.getLogger(__name__)

# Work that fails again waits twice as long each time. After running for the longest pause, it counts as mended.
_FIRST_PAUSE, _LONGEST_PAUSE = 1.0, 60.0

_Arguments = TypeVarTuple("_Arguments")


class Guard:
    """Catches the errors that nobody expected, for one line or one display. `subject` names that in the log."""

    def __init__(self, subject: Callable[[], str]) -> None:
        self._subject = subject
        self._logged: set[object] = set()

    def log(self, error: Exception) -> None:
        """Log an error with its traceback, unless the same kind has come from the same line of code before."""
        places = [(frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)]
        origin = type(error), *places[-1:]
        level = logging.DEBUG if origin in self._logged else logging.ERROR
        self._logged.add(origin)
        _LOGGER.log(level, "Unexpected error in %s", self._subject(), exc_info=error)

    def call(self, listener: Callable[[*_Arguments], object] | None, *arguments: *_Arguments) -> None:
        """Call somebody else's function, if there is one. Its error goes to the log, and no further."""
        try:
            if listener:
                listener(*arguments)
        except Exception as error:  # noqa: BLE001 - it is logged
            self.log(error)

    async def keep_running(self, work: Callable[[], Awaitable[None]], on_failure: Callable[[], None]) -> None:
        """Run endless work until cancelled. When it fails, `on_failure` withdraws what it was keeping current."""
        pause = _FIRST_PAUSE
        while True:
            start = now()
            try:
                await work()
            except Exception as error:  # noqa: BLE001 - it is logged
                self.log(error)
            self.call(on_failure)
            if now() - start > _LONGEST_PAUSE:
                pause = _FIRST_PAUSE
            await asyncio.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE)


async def side_by_side(jobs: Iterable[Awaitable[object]]) -> None:
    """Run jobs to their ends, then raise the first error."""
    for result in await asyncio.gather(*jobs, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result


async def cancel(tasks: Iterable[asyncio.Task[Any] | None]) -> None:
    """End tasks, and wait until they are gone."""
    running = list(filter(None, tasks))
    for task in running:
        task.cancel()
    await asyncio.gather(*running, return_exceptions=True)
