"""A virtual clock under real sockets and ptys: time jumps whenever nothing is left to read or run."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
import select
import selectors
import time
from typing import Any

_EVENTS = {selectors.EVENT_READ: select.POLLIN, selectors.EVENT_WRITE: select.POLLOUT}
# A fixed start makes rounding, and so each run, repeatable.
_START = 2.0**25
# The loop runs a timer only once its time has passed.
_TICK = 1e-7


def _is_idle(selector: selectors.BaseSelector) -> bool:
    """Ask with poll, which unlike epoll waits for bytes that are still on their way through a pty."""
    poller = select.poll()
    for key in selector.get_map().values():
        poller.register(key.fd, sum(flag for event, flag in _EVENTS.items() if key.events & event))
    return not poller.poll(0)


@contextmanager
def virtual_time() -> Iterator[None]:
    """Put the running event loop on a virtual clock. It stands still while an executor job runs."""
    loop: Any = asyncio.get_running_loop()
    now, jobs = max(_START, loop.time()), set[asyncio.Future[Any]]()
    selector, real_select, real_run = loop._selector, loop._selector.select, loop.run_in_executor

    def run_in_executor(*args: object) -> Any:
        jobs.add(job := real_run(*args))
        job.add_done_callback(jobs.discard)
        return job

    def virtual_select(timeout: float | None) -> Any:
        nonlocal now
        if timeout is None or (timeout and jobs):
            return real_select(0.05)
        if not loop._ready and _is_idle(selector):
            now += timeout + _TICK
        return real_select(0)

    loop.time, loop.run_in_executor, selector.select = lambda: now, run_in_executor, virtual_select
    try:
        yield
    finally:
        ahead = now - time.monotonic()
        loop.time, loop.run_in_executor, selector.select = lambda: time.monotonic() + ahead, real_run, real_select
