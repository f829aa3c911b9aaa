"""Settings that are a number."""

from functools import partial

from homeassistant.components.number import NumberEntity, NumberEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, SettingEntity, async_add_as_offered
from .line import LgSerialConfigEntry
from .protocol.tables.settings import CONTRAST, Level
from .wall_entity import WallEntity, async_add_to_wall

PARALLEL_UPDATES = 0

_setting = partial(NumberEntityDescription, entity_category=EntityCategory.CONFIG)
_rare = partial(_setting, entity_registry_enabled_default=False)

_BACKLIGHT = _setting(key="backlight")
DESCRIPTIONS = (
    _BACKLIGHT,
    _setting(key="contrast"),
    _setting(key="brightness"),
    _rare(key="color"),
    _rare(key="tint"),
    _rare(key="sharpness"),
    _rare(key="treble"),
    _rare(key="bass"),
    _rare(key="balance"),
    _rare(key="color_temperature"),
    _rare(key="power_on_delay"),
    _rare(key="red_gain"),
    _rare(key="green_gain"),
    _rare(key="blue_gain"),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the numbers."""
    async_add_as_offered(entry, async_add_entities, DisplayNumber, DESCRIPTIONS)
    async_add_to_wall(entry, async_add_entities, WallNumber, [_BACKLIGHT])


class SettingNumber(SettingEntity, NumberEntity):
    """A number. Its range is the family's, and the user can change the family."""

    @property
    def _level(self) -> Level:
        settings = (state.family.settings.get(self.entity_description.key) for state in self.states)
        # Any range will do while the entity is unavailable.
        return next((setting for setting in settings if isinstance(setting, Level)), CONTRAST)

    @property
    def native_min_value(self) -> int:
        """The lowest value."""
        return self._level.minimum

    @property
    def native_max_value(self) -> int:
        """The highest value."""
        return self._level.maximum

    @property
    def native_step(self) -> int:
        """The distance between two values."""
        return self._level.step

    @property
    def native_unit_of_measurement(self) -> str | None:
        """The unit, where the family has one."""
        return self._level.unit

    @property
    def native_value(self) -> int | None:
        """The setting's value."""
        return self.current(int)

    async def async_set_native_value(self, value: float) -> None:
        """Change the setting to the nearest value that it has."""
        await self.async_set(value)


class DisplayNumber(SettingNumber, DisplayEntity):
    """A number of one display."""


class WallNumber(SettingNumber, WallEntity):
    """A number of all displays."""
