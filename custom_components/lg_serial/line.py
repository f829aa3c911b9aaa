"""A config entry at run time: one connection, and the displays that come and go on it."""

import asyncio
from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send

from .connection import Connection
from .const import CONF_SET_ID, DOMAIN
from .coordinator import DisplayCoordinator
from .garbled import GarbledNotice, async_withdraw_garbled
from .protocol import Learned, Wall
from .protocol.tasks import side_by_side
from .store import CapabilityStore
from .toggles import Toggles

type LgSerialConfigEntry = ConfigEntry[Line]

_WITHOUT_SETTING = (Platform.LIGHT, Platform.MEDIA_PLAYER, Platform.REMOTE)


def set_ids_of(entry: ConfigEntry) -> list[int]:
    """Return the Set IDs of an entry's displays."""
    return [subentry.data[CONF_SET_ID] for subentry in entry.subentries.values()]


class Line:
    """One line. `coordinators` is keyed by subentry ID."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.connection = Connection.of(entry.data)
        self.bus = self.connection.bus()
        self.wall = Wall(self.bus)
        self.coordinators: dict[str, DisplayCoordinator] = {}
        self.toggles = Toggles()
        self._hass = hass
        self._entry = entry
        self._store = CapabilityStore(hass, entry.entry_id)
        # Signals, since the dispatcher logs an error in one listener and goes on to the next.
        self._added, self._changed = (f"{DOMAIN}_{what}_{entry.entry_id}" for what in ("added", "changed"))
        self._announcement: asyncio.Handle | None = None
        self._garbled = GarbledNotice(hass, entry.entry_id)
        self._is_closed = False

    @property
    def has_wall(self) -> bool:
        """Whether the line has the device *All displays*."""
        return len(self.coordinators) > 1

    async def async_start(self) -> None:
        """Begin. This waits for neither the port nor a display: both may be away for as long as they like."""
        await self._store.async_load()
        # Where the file has lost a display, its entities prove what it supports, so none is lost with it.
        lost = self._entry.subentries.keys() - self._store.displays.keys()
        for entity in er.async_entries_for_config_entry(er.async_get(self._hass), self._entry.entry_id):
            subentry_id, _, key = entity.unique_id.partition("_")
            if subentry_id in lost and entity.domain not in _WITHOUT_SETTING:
                self._store.displays.setdefault(subentry_id, Learned()).supported.add(key)
        self.bus.start()
        await self.async_follow_subentries()

    async def async_close(self) -> None:
        """Stop everything and close the port."""
        self._is_closed = True
        if self._announcement:
            self._announcement.cancel()
        coordinators = [self.coordinators.pop(key) for key in list(self.coordinators)]
        try:
            await side_by_side([self.wall.close(), *(coordinator.async_close() for coordinator in coordinators)])
        finally:
            await self.bus.close()
        await self._store.async_flush()
        if self._entry.disabled_by:
            async_withdraw_garbled(self._hass, self._entry.entry_id)

    @callback
    def async_for_each_display(self, follower: Callable[[DisplayCoordinator], None]) -> None:
        """Call `follower` for each display, now and as they are added."""
        self._entry.async_on_unload(async_dispatcher_connect(self._hass, self._added, follower))
        for coordinator in self.coordinators.values():
            follower(coordinator)

    @callback
    def async_on_change(self, listener: Callable[[], None]) -> CALLBACK_TYPE:
        """Call `listener` when any display has come, changed or gone, until the returned function is called."""
        return async_dispatcher_connect(self._hass, self._changed, listener)

    async def async_follow_subentries(self) -> None:
        """Add, change and remove displays until they match the subentries."""
        if self._is_closed:
            return
        subentries = self._entry.subentries
        gone = [self.coordinators.pop(key) for key in self.coordinators.keys() - subentries.keys()]
        for key in self._store.displays.keys() - subentries.keys():
            del self._store.displays[key]
        for key, subentry in subentries.items():
            if key in self.coordinators:
                self.coordinators[key].async_follow_subentry()
            else:
                self._add(subentry)
        self.wall.displays = [
            coordinator.display for coordinator in self.coordinators.values() if coordinator.is_enabled
        ]
        self.bus.link.log_outages = not all(display.switcher.sleeps_offline for display in self.wall.displays)
        if not self.has_wall:
            self._remove_wall()
        self._announce()
        for coordinator in gone:
            await coordinator.async_close()
            self._store.async_schedule_save()

    def _add(self, subentry: ConfigSubentry) -> None:
        self._store.displays.setdefault(subentry.subentry_id, Learned())
        coordinator = DisplayCoordinator(self._hass, self._entry, subentry, self.bus, self._store)
        self.coordinators[subentry.subentry_id] = coordinator
        coordinator.async_add_listener(self._announce_soon)
        if coordinator.is_enabled:
            coordinator.display.start()
        async_dispatcher_send(self._hass, self._added, coordinator)

    def _remove_wall(self) -> None:
        devices, entry_id = dr.async_get(self._hass), self._entry.entry_id
        if device := devices.async_get_device_by_identifier((DOMAIN, entry_id), entry_id):
            devices.async_remove_device(device.id)

    @callback
    def _announce_soon(self) -> None:
        """Announce once for displays that change together, or they would seem to disagree in between."""
        if self._announcement:
            self._announcement.cancel()
        if not self._is_closed:
            self._announcement = self._hass.loop.call_soon(self._announce)

    @callback
    def _announce(self) -> None:
        async_dispatcher_send(self._hass, self._changed)
        self._garbled.async_update(self.wall.displays)
