"""Makes one change of power out of the calls that one action makes side by side.

An action on a device, an area or a scene reaches a display several times: through its media player, through its
remote, and through *All displays*. Home Assistant makes these calls at the same moment and with the same context.
The first of them does the work and reports any error, and the others return at once.
"""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
import math

from homeassistant.core import Context

from .protocol import Display, Wall
from .protocol.tasks import side_by_side
from .protocol.timing import now

type Target = Display | Wall

# Seconds within which the calls of one action arrive.
_SPREAD = 0.025


def displays_of(target: Target) -> list[Display]:
    """Return the displays that a command reaches."""
    return target.displays if isinstance(target, Wall) else [target]


@dataclass
class _Call:
    """The latest call to switch a display."""

    context: Context | None
    on: bool
    ended: float = math.inf


class Switching:
    """The power calls of one line."""

    def __init__(self) -> None:
        self._calls: dict[Display, _Call] = {}
        # What the toggles that are being collected have reached so far, by the ID of their context.
        self._toggles: dict[str | None, set[Target]] = {}

    async def async_switch(self, target: Target, on: bool, context: Context | None) -> None:
        """Switch on or off, unless the same action is doing just that."""
        if self._is_switched(target, on, context, since=now()):
            return
        stays_off = not on and not any(display.state.is_on for display in displays_of(target))
        with self._noted(target, _Call(context, on)):
            await target.set_power(on)
            if stays_off:  # With the link down that takes no time, and the action's other calls would not see it.
                await self.async_wait_for_others()

    async def async_toggle(self, target: Target, context: Context | None) -> None:
        """Switch off what is on, and anything else on. Where *All displays* is toggled too, it decides for all."""
        key = context.id if context else None
        if key in self._toggles:
            self._toggles[key].add(target)
            return
        targets = self._toggles[key] = {target}
        try:
            await asyncio.sleep(_SPREAD / 2)  # Early enough for the calls that wait for the others.
        finally:
            del self._toggles[key]
        walls = [one for one in targets if isinstance(one, Wall)]
        await side_by_side(
            self.async_switch(one, not any(display.state.is_on for display in displays_of(one)), context)
            for one in walls or targets
        )

    async def async_wait_for_others(self) -> None:
        """Wait until an action's other calls have arrived."""
        await asyncio.sleep(_SPREAD)

    async def async_is_switching_off(self, target: Target, context: Context | None) -> bool:
        """Wait for an action's other calls, and tell whether they switch the target off."""
        since = now()
        await self.async_wait_for_others()
        return self._is_switched(target, False, context, since)

    def _is_switched(self, target: Target, on: bool, context: Context | None, since: float) -> bool:
        calls = map(self._calls.get, displays_of(target))
        return all(call and (call.context, call.on) == (context, on) and call.ended > since for call in calls)

    @contextmanager
    def _noted(self, target: Target, call: _Call) -> Iterator[None]:
        self._calls.update(dict.fromkeys(displays_of(target), call))
        try:
            yield
        finally:
            call.ended = now()
