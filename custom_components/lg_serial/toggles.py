"""Makes one change of power out of the toggles that one action makes side by side.

An action on a device or an area toggles a display several times: through its media player, through its remote, and
through *All displays*. Home Assistant makes these calls at the same moment and with the same context. The first of them
does the work and reports any error, and the others return at once.
"""

from homeassistant.core import Context

from .protocol import Display, Wall
from .protocol.tasks import side_by_side
from .protocol.timing import MOMENT, wait_a_moment

type Target = Display | Wall


def displays_of(target: Target) -> list[Display]:
    """Return the displays that a command reaches."""
    return target.displays if isinstance(target, Wall) else [target]


class Toggles:
    """The toggles of one line."""

    def __init__(self) -> None:
        # What the toggles that are being collected have reached so far, by the ID of their context.
        self._targets: dict[str | None, set[Target]] = {}

    async def async_toggle(self, target: Target, context: Context | None) -> None:
        """Switch off what is on, and anything else on. Where *All displays* is toggled too, it decides for all."""
        key = context.id if context else None
        if key in self._targets:
            self._targets[key].add(target)
            return
        targets = self._targets[key] = {target}
        try:
            await wait_a_moment(MOMENT // 2)  # The action's other commands wait a whole one for this.
        finally:
            del self._targets[key]
        walls = [one for one in targets if isinstance(one, Wall)]
        wanted = {one: not any(display.state.is_on for display in displays_of(one)) for one in walls or targets}
        await side_by_side(one.set_power(on) for one, on in wanted.items())
