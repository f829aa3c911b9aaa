"""A virtual clock under real sockets and ptys: time jumps whenever nothing is left to read or run."""

import asyncio
from contextlib import contextmanager
import select
import selectors
import time

_EVENTS = {selectors.EVENT_READ: select.POLLIN, selectors.EVENT_WRITE: select.POLLOUT}


def _is_idle(selector):
    """Ask with poll, which unlike epoll waits for bytes that are still on their way through a pty."""
    poller = select.poll()
    for key in selector.get_map().values():
        poller.register(key.fd, sum(flag for event, flag in _EVENTS.items() if key.events & event))
    return not poller.poll(0)


@contextmanager
def virtual_time(loop):
    now, jobs = max(2.0**25, loop.time()), set()  # A fixed start makes rounding, and so each run, repeatable.
    selector, real_select, real_run = loop._selector, loop._selector.select, loop.run_in_executor

    def run_in_executor(*args):
        jobs.add(job := real_run(*args))
        job.add_done_callback(jobs.discard)
        return job

    def virtual_select(timeout):
        nonlocal now
        if timeout is None or (timeout and jobs):
            return real_select(0.05)
        if not loop._ready and _is_idle(selector):  # A timer that is due this instant runs only after it.
            now += timeout + 1e-7
        return real_select(0)

    loop.time, loop.run_in_executor, selector.select = lambda: now, run_in_executor, virtual_select
    try:
        yield
    finally:
        ahead = now - time.monotonic()
        loop.time, loop.run_in_executor, selector.select = lambda: time.monotonic() + ahead, real_run, real_select


def now():
    return asyncio.get_running_loop().time()


async def until(condition, within=30.0):
    """Wait for a condition and return how long that took. Fail if it takes longer than `within`."""
    start = now()
    while not condition():
        assert now() - start < within, f"not within {within} s"
        await asyncio.sleep(0.05)
    return now() - start
