"""What all entities of a display share."""

from collections.abc import Iterable
from typing import Any

from homeassistant.core import Context, callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN
from .coordinator import DisplayCoordinator
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .protocol import DisplayState, Value


class QuietEntity(Entity):
    """An entity that hears of every change of a display, most of which concern another entity."""

    _shown: object = None

    @callback
    def async_write_if_changed(self) -> None:
        """Write the state, unless it is the one that was last written here."""
        attributes = self.state_attributes, self.extra_state_attributes, self.capability_attributes
        shown = self.available and (self.state, *attributes, self.supported_features, self.assumed_state)
        if shown != self._shown:
            self._shown = shown
            self.async_write_ha_state()


class DisplayEntity(QuietEntity, CoordinatorEntity[DisplayCoordinator]):
    """An entity of one display. Its unique ID depends on neither the port nor the Set ID."""

    _attr_has_entity_name = True

    def __init__(self, coordinator: DisplayCoordinator, description: EntityDescription) -> None:
        super().__init__(coordinator)
        self.entity_description = description
        self.display = coordinator.display
        self.known = coordinator.data
        self._attr_translation_key = description.key
        self._attr_unique_id = f"{coordinator.subentry.subentry_id}_{description.key}"
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, coordinator.subentry.subentry_id)})

    @classmethod
    def is_offered(cls, known: DisplayState, key: str) -> bool:
        """Tell whether a display should have this entity."""
        return True

    @property
    def available(self) -> bool:
        """Only a lost link makes an entity unavailable, or a model that lacks it. Standby does not."""
        return self.known.available and self.is_offered(self.known, self.entity_description.key)

    @property
    def assumed_state(self) -> bool:
        """Without replies, what shows is what was last sent."""
        return self.known.options.send_only

    @callback
    def async_set_context(self, context: Context) -> None:
        """Note who is calling, since a source can wake the display as well as turn-on can."""
        super().async_set_context(context)
        self.coordinator.context = context

    @callback
    def _handle_coordinator_update(self) -> None:
        self.async_write_if_changed()


class PoweredEntity(DisplayEntity):
    """An entity that stands for the whole display, and switches it."""

    _attr_name = None

    @translate_errors
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the display on. Commands that follow are held until it is ready."""
        await self.display.set_power(True)

    @translate_errors
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the display off."""
        await self.display.set_power(False)


class SettingEntity(DisplayEntity):
    """An entity for the setting that its description's key names. Only while it exists is that polled."""

    @classmethod
    def is_offered(cls, known: DisplayState, key: str) -> bool:
        """Offer what the display has ever answered for."""
        return known.supports(key)

    async def async_added_to_hass(self) -> None:
        """Have the setting polled."""
        await super().async_added_to_hass()
        self.async_on_remove(self.display.watch([self.entity_description.key]))

    @property
    def assumed_state(self) -> bool:
        """So it is for a setting that has no read."""
        setting = self.known.family.settings.get(self.entity_description.key)
        return super().assumed_state or (setting is not None and not setting.readable)

    def current[T](self, kind: type[T]) -> T | None:
        """Return the setting's value, or None when it is not known."""
        value = self.known.value(self.entity_description.key)
        return value if isinstance(value, kind) else None

    @translate_errors
    async def async_set(self, value: Value) -> None:
        """Give the setting a value."""
        await self.display.set(self.entity_description.key, value)


@callback
def async_add_as_offered(
    entry: LgSerialConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    kind: type[DisplayEntity],
    descriptions: Iterable[EntityDescription],
) -> None:
    """Add each display's entities of one platform, as soon as it shows support for them."""

    @callback
    def follow(coordinator: DisplayCoordinator) -> None:
        waiting = {description.key: description for description in descriptions}

        @callback
        def add() -> None:
            if keys := [key for key in waiting if kind.is_offered(coordinator.data, key)]:
                entities = [kind(coordinator, waiting.pop(key)) for key in keys]
                async_add_entities(entities, config_subentry_id=coordinator.subentry.subentry_id)

        add()
        coordinator.async_add_listener(add)

    entry.runtime_data.async_for_each_display(follow)
