"""The "All displays" media player of a line with several displays."""

import asyncio
from collections.abc import Callable

from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .entity import QuietEntity
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .player import WATCHED, Player
from .protocol import Wall


@callback
def async_follow_line(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the player when a line gets its second display, and remove it when only one is left."""
    line, devices = entry.runtime_data, dr.async_get(hass)
    exists = False

    @callback
    def follow() -> None:
        nonlocal exists
        existed, exists = exists, len(line.coordinators) > 1
        if exists and not existed:
            async_add_entities([WallPlayer(entry)])
        if not exists and (device := devices.async_get_device_by_identifier((DOMAIN, entry.entry_id), entry.entry_id)):
            devices.async_remove_device(device.id)

    follow()
    line.listeners.append(follow)


class WallPlayer(QuietEntity, Player):
    """Sends once to all displays, and shows a value only where they agree."""

    _attr_has_entity_name = True
    _attr_name = None
    _attr_should_poll = False
    _attr_translation_key = "all_displays"
    _pending_write: asyncio.Handle | None = None

    def __init__(self, entry: LgSerialConfigEntry) -> None:
        self._line = entry.runtime_data
        self._subscriptions: list[Callable[[], None]] = []
        self._attr_unique_id = f"{entry.entry_id}_all_displays"
        # Having no manufacturer is what keeps it out of the pickers that take only single displays.
        self._attr_device_info = dr.DeviceInfo(
            identifiers={(DOMAIN, entry.entry_id)}, manufacturer=None, translation_key="all_displays"
        )

    @property
    def _target(self) -> Wall:
        return self._line.wall

    @property
    def _view(self) -> Wall:
        return self._line.wall

    @property
    def available(self) -> bool:
        """Whether any display can be reached."""
        return any(display.state.available for display in self._line.wall.displays)

    @property
    def assumed_state(self) -> bool:
        """Whether any display is on a link without replies."""
        return any(display.state.options.send_only for display in self._line.wall.displays)

    @property
    def extra_state_attributes(self) -> dict[str, list[str]]:
        """Name the displays that are left out."""
        return {"silent_displays": [display.name for display in self._line.wall.dead]}

    async def async_added_to_hass(self) -> None:
        """Follow the displays as they come and go."""
        self._line.listeners.append(self._subscribe)
        self._subscribe()

    async def async_will_remove_from_hass(self) -> None:
        """Let go of the displays."""
        self._line.listeners.remove(self._subscribe)
        self._unsubscribe()

    @callback
    def async_set_context(self, context: Context) -> None:
        """Note who is calling, for the turn-on trigger."""
        super().async_set_context(context)
        for coordinator in self._line.coordinators.values():
            coordinator.context = context

    @callback
    def _subscribe(self) -> None:
        self._unsubscribe()
        for coordinator in self._line.coordinators.values():
            self._subscriptions.append(coordinator.async_add_listener(self._write_soon))
            self._subscriptions.append(coordinator.display.watch(WATCHED))
        self.async_write_if_changed()

    @callback
    def _unsubscribe(self) -> None:
        while self._subscriptions:
            self._subscriptions.pop()()
        self._cancel_write()

    @callback
    def _write_soon(self) -> None:
        """Write once for displays that change together, or they would seem to disagree in between."""
        self._cancel_write()
        self._pending_write = self.hass.loop.call_soon(self.async_write_if_changed)

    @callback
    def _cancel_write(self) -> None:
        if self._pending_write:
            self._pending_write.cancel()

    @translate_errors
    async def async_turn_on(self) -> None:
        """Turn all displays on."""
        await self._line.wall.set_power(True)
        self.async_write_if_changed()

    @translate_errors
    async def async_turn_off(self) -> None:
        """Turn all displays off."""
        await self._line.wall.set_power(False)
        self.async_write_if_changed()
