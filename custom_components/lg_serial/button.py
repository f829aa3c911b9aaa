"""Auto-adjust, for the picture of an analog PC signal."""

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, async_add_as_offered
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .protocol import DisplayState

PARALLEL_UPDATES = 0

DESCRIPTIONS = (
    ButtonEntityDescription(
        key="auto_adjust", entity_category=EntityCategory.CONFIG, entity_registry_enabled_default=False
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the button."""
    async_add_as_offered(entry, async_add_entities, AutoAdjustButton, DESCRIPTIONS)


class AutoAdjustButton(DisplayEntity, ButtonEntity):
    """Starts the adjustment."""

    @classmethod
    def is_offered(cls, known: DisplayState, key: str) -> bool:
        """Go by the family, since the command has no harmless read."""
        return known.family.auto_adjust

    @translate_errors
    async def async_press(self) -> None:
        """Adjust the picture."""
        await self.display.auto_adjust()
