"""How the parts of a display wait for each other."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import math


class Changes:
    """One signal for "something has changed, look again". It also has the state's listeners told."""

    def __init__(self, publish: Callable[[], None]) -> None:
        self._publish = publish
        self._event = asyncio.Event()

    def notify(self) -> None:
        """Announce a change."""
        self._publish()
        self._event.set()

    async def wait(self, seconds: float = math.inf) -> None:
        """Wait for the next change, but no longer than `seconds`."""
        self._event.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(None if seconds == math.inf else seconds):
                await self._event.wait()

    async def until(self, condition: Callable[[], object]) -> None:
        """Wait until a condition holds."""
        while not condition():
            await self.wait()
