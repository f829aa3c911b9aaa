"""Settings that are on or off."""

from functools import partial
from typing import Any

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, SettingEntity, async_add_as_offered
from .line import LgSerialConfigEntry
from .wall_entity import WallEntity, async_add_to_wall

PARALLEL_UPDATES = 0

_setting = partial(SwitchEntityDescription, entity_category=EntityCategory.CONFIG)
_rare = partial(_setting, entity_registry_enabled_default=False)

_SCREEN = _setting(key="screen")
DESCRIPTIONS = (
    _SCREEN,
    _setting(key="remote_lock"),
    _setting(key="on_screen_display"),
    _rare(key="speaker"),
    _rare(key="auto_volume"),
    _rare(key="natural_tile"),
    _rare(key="no_signal_power_off"),
    _rare(key="wake_on_lan"),
    _rare(key="local_dimming"),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the switches."""
    async_add_as_offered(entry, async_add_entities, DisplaySwitch, DESCRIPTIONS)
    async_add_to_wall(entry, async_add_entities, WallSwitch, [_SCREEN])


class SettingSwitch(SettingEntity, SwitchEntity):
    """A setting that is on or off."""

    @property
    def is_on(self) -> bool | None:
        """The setting's state."""
        return self.current(bool)

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the setting on."""
        await self.async_set(True)

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the setting off."""
        await self.async_set(False)


class DisplaySwitch(SettingSwitch, DisplayEntity):
    """A switch of one display."""


class WallSwitch(SettingSwitch, WallEntity):
    """A switch of all displays."""
