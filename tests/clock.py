"""Time as the event loop tells it, which is virtual in most tests."""

import asyncio


def now():
    return asyncio.get_running_loop().time()


async def until(condition, within=30.0):
    """Wait for a condition and return how long that took. Fail if it takes longer than `within`."""
    start = now()
    while not condition():
        assert now() - start < within, f"not within {within} s"
        await asyncio.sleep(0.05)
    return now() - start


async def timed(awaitable):
    """Return how long something takes."""
    start = now()
    await awaitable
    return now() - start
