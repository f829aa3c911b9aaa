"""Passes one display's changes on to Home Assistant.

The display polls by itself, since its reads share a line and each has its own interval. So the
coordinator has no interval, and hears only of changes.
"""

import asyncio
from contextlib import suppress
import logging
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_track_device_registry_updated_event
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .const import CONF_DETECTED, CONF_SET_ID, DOMAIN, MANUFACTURER
from .keys import Keys
from .notices import Notices, async_withdraw
from .options import display_options
from .protocol import Bus, Display, DisplayState, LinkError, Options
from .protocol.errors import ClosedError
from .protocol.tables.families import UNKNOWN
from .protocol.tables.guesses import stored_guess
from .protocol.tables.settings import FIRMWARE, MODEL, SERIAL_NUMBER
from .store import CapabilityStore
from .texts import family_name
from .trigger import ASKED_TO_TURN_ON

_LOGGER = logging.getLogger(__name__)


class DisplayCoordinator(DataUpdateCoordinator[DisplayState]):
    """One display, its subentry and its device."""

    config_entry: ConfigEntry

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, subentry: ConfigSubentry, bus: Bus, store: CapabilityStore
    ) -> None:
        debouncer = Debouncer[Any](hass, _LOGGER, cooldown=1, immediate=True)
        super().__init__(hass, _LOGGER, config_entry=entry, name=subentry.title, request_refresh_debouncer=debouncer)
        self.subentry = subentry
        self.display = Display(bus, subentry.data[CONF_SET_ID], self._options, store.displays[subentry.subentry_id])
        self.data = self.display.state
        self.data.recognized = stored_guess(subentry.data.get(CONF_DETECTED, ""), self.data.learned.variant)
        self.keys = Keys(self.display)
        # Who called one of its entities last, for the turn-on trigger.
        self.context: Context | None = None
        self._store = store
        self._lessons = self.data.lessons
        self._recognized = self.data.recognized
        self._closed = asyncio.Event()
        device = self._register_device()
        self._device_id = device.id
        self._take_name(device)
        # The display of a disabled device is never started. Its options can still be changed.
        self.is_enabled = not device.disabled
        self._stop_following = async_track_device_registry_updated_event(hass, device.id, self._follow_device)
        self.display.switcher.on_wake = self._run_turn_on_trigger
        self._notices = Notices(hass, entry.entry_id, subentry.subentry_id, self.display)
        # As listeners of the coordinator, which logs an error in one and goes on to the next.
        self.async_add_listener(self._keep_lessons)
        self.async_add_listener(self.keys.async_update)
        if self.is_enabled:
            self.async_add_listener(self._notices.async_update)
        else:
            async_withdraw(hass, subentry.subentry_id)
        self.data.listeners.append(self.async_update_listeners)

    @property
    def _options(self) -> Options:
        return display_options(
            self.subentry.data, self.hass.config.country, polling=not self.config_entry.pref_disable_polling
        )

    @callback
    def async_follow_subentry(self) -> None:
        """Apply the subentry's title and data to the running display."""
        self.display.configure(self.subentry.data[CONF_SET_ID], self._options)
        if self.subentry.title != self.display.name:  # The user has renamed it, and the later name counts.
            dr.async_get(self.hass).async_update_device(self._device_id, name=self.subentry.title, name_by_user=None)
        self._register_device()
        self.async_update_listeners()  # Some options concern only the entities, so the display announces no change.

    async def async_close(self) -> None:
        """Stop for good."""
        self.data.listeners.remove(self.async_update_listeners)
        self._stop_following()
        self._closed.set()
        self._notices.async_close()
        await self.async_shutdown()
        await self.display.close()

    async def async_sleep(self, seconds: float) -> None:
        """Wait between two commands. Raise as soon as the display is closed, since the second could never go out."""
        with suppress(TimeoutError):
            await asyncio.wait_for(self._closed.wait(), seconds)
            raise ClosedError("closed")

    async def _async_update_data(self) -> DisplayState:
        """Read everything in use now, for the action that updates an entity."""
        with suppress(LinkError):  # The link logs an outage itself, and the state shows it.
            await self.display.refresh(key for key in self.data.intervals() if self.data.is_watched(key))
        return self.data

    @callback
    def _keep_lessons(self) -> None:
        """Store what the display has shown of itself, and drop what the core has forgotten."""
        state, subentry = self.data, self.subentry
        was_recognized = self._recognized
        is_news = (state.lessons, state.recognized) != (self._lessons, was_recognized)
        if not is_news or subentry.subentry_id not in self.config_entry.subentries:
            return
        self._lessons, self._recognized = state.lessons, state.recognized
        self._store.async_schedule_save()
        self._register_device()
        # The family lives in the subentry, so that entities outlast a lost capability file.
        data = dict(subentry.data)
        if state.recognized:
            data[CONF_DETECTED] = state.recognized.key
        elif was_recognized:
            data.pop(CONF_DETECTED, None)
        self.hass.config_entries.async_update_subentry(self.config_entry, subentry, data=data)

    @callback
    def _follow_device(self, _: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        """Take over the name that the user gives the device. Disabling or enabling it starts the line anew."""
        if (device := dr.async_get(self.hass).async_get(self._device_id)) is None:
            return
        if device.disabled == self.is_enabled:
            self.hass.config_entries.async_schedule_reload(self.config_entry.entry_id)
        if (device.name_by_user or device.name) != self.display.name:
            self._take_name(device)
            self.async_update_listeners()

    @callback
    def _take_name(self, device: dr.DeviceEntry | dr.ChildDeviceEntry) -> None:
        """Give the display and its row on the integration's page the device's name."""
        self.display.name = device.name_by_user or device.name or self.subentry.title
        if self.subentry.subentry_id in self.config_entry.subentries:
            self.hass.config_entries.async_update_subentry(self.config_entry, self.subentry, title=self.display.name)

    @callback
    def _register_device(self) -> dr.DeviceEntry:
        identity, family = self.data.learned.identity, self.data.family
        number = self.data.options.model_number or identity.get(MODEL.key)
        devices, identifier = dr.async_get(self.hass), (DOMAIN, self.subentry.subentry_id)
        old = devices.async_get_device_by_identifier(identifier, self.config_entry.entry_id)
        return devices.async_get_or_create(
            config_entry_id=self.config_entry.entry_id,
            config_subentry_id=self.subentry.subentry_id,
            identifiers={identifier},
            manufacturer=MANUFACTURER,
            # The first name stays under the user's, and returns if they remove theirs.
            name=old.name if old and old.name_by_user else self.subentry.title,
            model=number or (None if family is UNKNOWN else family_name(self.hass, family)),
            serial_number=identity.get(SERIAL_NUMBER.key),
            sw_version=identity.get(FIRMWARE.key),
        )

    @callback
    def _run_turn_on_trigger(self) -> None:
        # Not from within the call: the display is halfway through a change of state, and an automation may use it.
        signal = ASKED_TO_TURN_ON, self._device_id, self.config_entry.entry_id, self.context
        self.hass.loop.call_soon(async_dispatcher_send, self.hass, *signal)
