"""Health readings, and the tile layout."""

from homeassistant.components.sensor import SensorDeviceClass, SensorEntity, SensorEntityDescription, SensorStateClass
from homeassistant.const import EntityCategory, UnitOfTemperature, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, SettingEntity, async_add_as_offered
from .line import LgSerialConfigEntry
from .protocol import Value
from .protocol.tables.settings import OFF_REASON, PANEL_STATE, TILING

PARALLEL_UPDATES = 0

DESCRIPTIONS = (
    SensorEntityDescription(
        key="temperature",
        device_class=SensorDeviceClass.TEMPERATURE,
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=0,
    ),
    SensorEntityDescription(
        key="hours_in_use",
        device_class=SensorDeviceClass.DURATION,
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=UnitOfTime.HOURS,
        state_class=SensorStateClass.TOTAL_INCREASING,
        suggested_display_precision=0,
    ),
    *(
        SensorEntityDescription(
            key=setting.key,
            device_class=SensorDeviceClass.ENUM,
            entity_category=EntityCategory.DIAGNOSTIC,
            options=list(dict.fromkeys(setting.options.values())),
        )
        for setting in (OFF_REASON, PANEL_STATE)
    ),
    SensorEntityDescription(key=TILING.key, entity_category=EntityCategory.DIAGNOSTIC),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the sensors."""
    async_add_as_offered(entry, async_add_entities, ReadingSensor, DESCRIPTIONS)


class ReadingSensor(SettingEntity, DisplayEntity, SensorEntity):
    """A reading."""

    @property
    def native_value(self) -> Value | None:
        """The reading's value."""
        return self.known.value(self.entity_description.key)
