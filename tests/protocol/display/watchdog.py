"""Notices what no caller would: a blocked event loop, a task left behind, and an error that only reached the log."""

import asyncio
from contextlib import contextmanager
import logging

from custom_components.lg_serial import protocol

# The loop reads its clock at each turn, and a retry at each try. So a spin reads it again and again, whether it
# yields or not, while the virtual clock stands still. Honest work reads it some hundred times at one instant.
MOST_READINGS = 20_000


class PlantedError(Exception):
    """Raised on purpose. It belongs in the log."""


class Watchdog(logging.Handler):
    def __init__(self):
        super().__init__(logging.ERROR)
        self.complaints = []

    def emit(self, record):
        if not (record.exc_info and isinstance(record.exc_info[1], PlantedError)):
            self.complaints.append(self.format(record))

    def check(self):
        assert not self.complaints, self.complaints[0]


@contextmanager
def watchdog():
    """Watch the running loop, which must be on the virtual clock, and the log."""
    loop, dog = asyncio.get_running_loop(), Watchdog()
    clock, instant, readings = loop.time, None, 0

    def time():
        nonlocal instant, readings
        if (now := clock()) != instant:
            instant, readings = now, 0
        elif (readings := readings + 1) > MOST_READINGS and asyncio.current_task(loop):
            readings = 0
            dog.complaints.append("the event loop is blocked")
            raise AssertionError(dog.complaints[-1])  # Nothing else would end the task that spins.
        elif readings > 2 * MOST_READINGS:  # Callbacks are spinning, and only the loop itself can be ended.
            raise AssertionError("the event loop is blocked")
        return now

    loggers = [logging.getLogger(name) for name in (protocol.__name__, "asyncio")]
    loop.time = time
    for logger in loggers:
        logger.addHandler(dog)
    try:
        yield dog
    finally:
        loop.time = clock
        for logger in loggers:
            logger.removeHandler(dog)
    dog.check()


def library_tasks():
    """Return the running tasks that the library has started."""
    return [task for task in asyncio.all_tasks() if "lg_serial" in task.get_coro().cr_code.co_filename]
