"""How the parts of a display wait for each other."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import math

from ..errors import ClosedError


class Changes:
    """One signal for "something has changed, look again". It also has the state's listeners told."""

    def __init__(self, publish: Callable[[], None]) -> None:
        # Once the display is closed nothing changes any more, so nobody may wait for it.
        self.is_closed = False
        self._publish = publish
        self._event = asyncio.Event()

    def notify(self) -> None:
        """Announce a change."""
        self._event.set()
        self._publish()

    def close(self) -> None:
        """End every wait with an error."""
        self.is_closed = True
        self._event.set()

    def check_open(self) -> None:
        """Raise if the display has been closed."""
        if self.is_closed:
            raise ClosedError("closed")

    async def wait(self, seconds: float = math.inf) -> None:
        """Wait for the next change, but no longer than `seconds`."""
        self.check_open()
        self._event.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(None if seconds == math.inf else seconds):
                await self._event.wait()
        self.check_open()

    async def until(self, condition: Callable[[], object]) -> None:
        """Wait until a condition holds."""
        self.check_open()
        while not condition():
            await self.wait()
