"""Signal and fault checks, and whether a display answers at all."""

from functools import partial

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_SET_ID
from .entity import DisplayEntity, SettingEntity, async_add_as_offered
from .line import LgSerialConfigEntry
from .protocol import DisplayState
from .protocol.display.learned import CONNECTIVITY

PARALLEL_UPDATES = 0

_check = partial(BinarySensorEntityDescription, entity_category=EntityCategory.DIAGNOSTIC)

_CHECKS = (
    _check(key="signal", device_class=BinarySensorDeviceClass.CONNECTIVITY),
    _check(key="fan_fault", device_class=BinarySensorDeviceClass.PROBLEM),
    _check(key="lamp_fault", device_class=BinarySensorDeviceClass.PROBLEM),
)
_CONNECTIVITY = _check(key=CONNECTIVITY, device_class=BinarySensorDeviceClass.CONNECTIVITY)
DESCRIPTIONS = (*_CHECKS, _CONNECTIVITY)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the binary sensors."""
    async_add_as_offered(entry, async_add_entities, HealthCheck, _CHECKS)
    async_add_as_offered(entry, async_add_entities, Connectivity, [_CONNECTIVITY])


class HealthCheck(SettingEntity, DisplayEntity, BinarySensorEntity):
    """A check that the display makes of itself."""

    @property
    def is_on(self) -> bool | None:
        """The result of the check."""
        return self.current(bool)


class Connectivity(DisplayEntity, BinarySensorEntity):
    """Whether the display answers."""

    @classmethod
    def is_offered(cls, known: DisplayState, key: str) -> bool:
        """Silence says something only of a display that answers in standby."""
        return known.has_learned(key) and not known.options.send_only

    @property
    def is_on(self) -> bool | None:
        """Unknown until it has first been heard or missed."""
        return self.known.is_reachable

    @property
    def extra_state_attributes(self) -> dict[str, int]:
        """Who is being asked. The health blueprint also tells this sensor from Signal by it."""
        return {CONF_SET_ID: self.known.set_id}
