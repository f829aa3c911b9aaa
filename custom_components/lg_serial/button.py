"""Auto-adjust, for the picture of an analog PC signal; setting the clock; and a restart."""

from homeassistant.components.button import ButtonDeviceClass, ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .entity import DisplayEntity, async_add_as_offered
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .protocol import DisplayState
from .protocol.tables.settings import CLOCK

PARALLEL_UPDATES = 0

_AUTO_ADJUST = ButtonEntityDescription(
    key="auto_adjust", entity_category=EntityCategory.CONFIG, entity_registry_enabled_default=False
)
_SET_CLOCK = ButtonEntityDescription(key=CLOCK.key, entity_category=EntityCategory.CONFIG)
_RESTART = ButtonEntityDescription(
    key="restart",
    device_class=ButtonDeviceClass.RESTART,
    entity_category=EntityCategory.CONFIG,
    entity_registry_enabled_default=False,
)
DESCRIPTIONS = (_AUTO_ADJUST, _SET_CLOCK, _RESTART)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the buttons."""
    async_add_as_offered(entry, async_add_entities, AutoAdjustButton, [_AUTO_ADJUST])
    async_add_as_offered(entry, async_add_entities, SetClockButton, [_SET_CLOCK])
    async_add_as_offered(entry, async_add_entities, RestartButton, [_RESTART])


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


class SetClockButton(DisplayEntity, ButtonEntity):
    """Writes Home Assistant's local date and time."""

    @classmethod
    def is_offered(cls, known: DisplayState, key: str) -> bool:
        """Offer it once the display has told its date."""
        return known.supports(key)

    @translate_errors
    async def async_press(self) -> None:
        """Set the clock."""
        await self.display.set_clock(dt_util.now)


class RestartButton(DisplayEntity, ButtonEntity):
    """Restarts signage."""

    @classmethod
    def is_offered(cls, known: DisplayState, key: str) -> bool:
        """Go by the model's manual, since the command has no harmless read."""
        return known.family.restarts

    @translate_errors
    async def async_press(self) -> None:
        """Restart the display. Commands that follow are held until it is ready."""
        await self.display.restart()
