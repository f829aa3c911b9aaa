"""Keeps what a line's displays have shown of themselves, since they cannot be asked in standby.

Nothing here is the user's own: a file that cannot be read is learned afresh.
"""

from contextlib import suppress
from dataclasses import asdict
import logging
from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store
import voluptuous as vol

from .const import DOMAIN
from .protocol import Learned

_LOGGER = logging.getLogger(__name__)

VERSION = 1
_SAVE_DELAY = 2

_DISPLAY = vol.Schema(
    {
        vol.Required("supported"): vol.All([str], vol.Coerce(set)),
        vol.Required("seen"): {str: [vol.All(int, vol.Range(0, 0xFF))]},
        vol.Required("identity"): {str: str},
        vol.Required("speakerless"): bool,
        vol.Optional("variant"): str,
        vol.Optional("refuses_volume"): bool,
        vol.Optional("assumed"): {str: vol.All(int, vol.Range(0))},
    },
    extra=vol.REMOVE_EXTRA,
)


class CapabilityStore:
    """One file for each line. `displays` is keyed by subentry ID."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        self.displays: dict[str, Learned] = {}
        self._store = Store[dict[str, Any]](hass, VERSION, f"{DOMAIN}.{entry_id}", atomic_writes=True)
        self._is_dirty = False

    async def async_load(self) -> None:
        """Read the file, as far as it makes sense."""
        try:
            stored = (await self._store.async_load() or {"displays": {}})["displays"].items()
        except (HomeAssistantError, NotImplementedError, AttributeError, KeyError, TypeError, ValueError):
            _LOGGER.info("The stored capabilities are damaged or from a newer release, and are learned afresh")
            return
        for subentry_id, data in stored:
            with suppress(vol.Invalid):
                self.displays[subentry_id] = Learned(**_DISPLAY(data))

    @callback
    def async_schedule_save(self) -> None:
        """Save soon. Further changes do not put that off, though a long chain keeps learning for minutes."""
        if not self._is_dirty:
            self._is_dirty = True
            self._store.async_delay_save(self._data, _SAVE_DELAY)

    async def async_flush(self) -> None:
        """Save now what is not saved yet."""
        if self._is_dirty:
            await self._store.async_save(self._data())

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def _data(self) -> dict[str, Any]:
        self._is_dirty = False
        return {"displays": {subentry_id: as_json(learned) for subentry_id, learned in self.displays.items()}}


def as_json(learned: Learned) -> dict[str, Any]:
    """Return the stored form of one display's capabilities."""
    return {**asdict(learned), "supported": sorted(learned.supported)}
