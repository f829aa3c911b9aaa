"""The input, and settings with named values."""

from functools import partial

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, SettingEntity, async_add_as_offered
from .line import LgSerialConfigEntry
from .protocol import DisplayState, Wall
from .protocol.tables.settings import INPUT
from .wall_entity import WallEntity, async_add_to_wall

PARALLEL_UPDATES = 0

_setting = partial(SelectEntityDescription, entity_category=EntityCategory.CONFIG)
_rare = partial(_setting, entity_registry_enabled_default=False)

_PICTURE_MODE = _setting(key="picture_mode")
DESCRIPTIONS = (
    SelectEntityDescription(key=INPUT.key),
    SelectEntityDescription(key="split_layout"),
    *(SelectEntityDescription(key=f"split_input_{number}") for number in (2, 3, 4)),
    _setting(key="aspect_ratio"),
    _PICTURE_MODE,
    _setting(key="sound_mode"),
    _setting(key="energy_saving"),
    _rare(key="color_preset"),
    _rare(key="burn_in_treatment"),
    _rare(key="pm_mode"),
    _rare(key="power_restore"),
    _rare(key="no_use_power_off"),
    _rare(key="power_management"),
    _rare(key="key_lock"),
    _rare(key="fail_over"),
    _rare(key="audio_output"),
    _rare(key="rotation"),
    _rare(key="input_rotation"),
    _rare(key="3d_mode"),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the selects."""
    async_add_as_offered(entry, async_add_entities, DisplaySelect, DESCRIPTIONS)
    async_add_to_wall(entry, async_add_entities, WallSelect, [_PICTURE_MODE])


class SettingSelect(SettingEntity, SelectEntity):
    """A setting with named values."""

    @classmethod
    def is_offered(cls, known: DisplayState | Wall, key: str) -> bool:
        """Every display has an input, even one that has never been on."""
        return key == INPUT.key or super().is_offered(known, key)

    @property
    def options(self) -> list[str]:
        """The values that this display has."""
        return self.view.choices(self.entity_description.key)

    @property
    def current_option(self) -> str | None:
        """The setting's value."""
        return self.current(str)

    async def async_select_option(self, option: str) -> None:
        """Change the setting."""
        await self.async_set(option)


class DisplaySelect(SettingSelect, DisplayEntity):
    """A select of one display."""


class WallSelect(SettingSelect, WallEntity):
    """A select of all displays."""
