"""Signal and fault checks."""

from functools import partial

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import SettingEntity, async_add_as_offered
from .line import LgSerialConfigEntry

PARALLEL_UPDATES = 0

_check = partial(BinarySensorEntityDescription, entity_category=EntityCategory.DIAGNOSTIC)

DESCRIPTIONS = (
    _check(key="signal", device_class=BinarySensorDeviceClass.CONNECTIVITY),
    _check(key="fan_fault", device_class=BinarySensorDeviceClass.PROBLEM),
    _check(key="lamp_fault", device_class=BinarySensorDeviceClass.PROBLEM),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the binary sensors."""
    async_add_as_offered(entry, async_add_entities, HealthCheck, DESCRIPTIONS)


class HealthCheck(SettingEntity, BinarySensorEntity):
    """A check that the display makes of itself."""

    @property
    def is_on(self) -> bool | None:
        """The result of the check."""
        return self.current(bool)
