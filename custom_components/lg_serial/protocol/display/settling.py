"""The time in which a display's refusals mean nothing.

A display settles after it has woken, and more briefly after its input or picture mode has changed. The rule is the
same for both: a command that is refused in that time is sent again, and a read that is refused clears no value.
"""

import math

from ..tables.settings import INPUT
from ..timing import SETTLING_AFTER_CHANGE, SETTLING_AFTER_WAKING, now

_UNSETTLING = (INPUT.key, "picture_mode")


class Settling:
    """When one display will have settled."""

    def __init__(self) -> None:
        self._woke_at = self._changed_at = self._suspected_at = -math.inf

    def woke(self) -> None:
        """Note that the display has just come on."""
        self._woke_at = now()

    def changed(self, key: str) -> None:
        """Note that a setting has just changed, or may have."""
        if key in _UNSETTLING:
            self._changed_at = now()

    def suspect(self, key: str) -> None:
        """Note that a write is in doubt. It counts as a change unless `clear` follows."""
        if key in _UNSETTLING:
            self._suspected_at = now()

    def clear(self, key: str) -> None:
        """Note that a reading has ended that doubt."""
        if key in _UNSETTLING:
            self._suspected_at = -math.inf

    @property
    def ends_at(self) -> float:
        """When it will have settled, or last did."""
        changed_at = max(self._changed_at, self._suspected_at)
        return max(self._woke_at + SETTLING_AFTER_WAKING, changed_at + SETTLING_AFTER_CHANGE)

    @property
    def seconds_left(self) -> float:
        """For how much longer refusals are to be outlasted. 0 once it has settled."""
        return max(0.0, self.ends_at - now())
