"""What entities share. Each kind stands either for one display (here) or for all of a line's (`wall_entity`)."""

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
from .line import LgSerialConfigEntry, Line
from .protocol import Display, DisplayState, Value, Wall
from .toggles import displays_of


class LineEntity(Entity):
    """Any entity of this integration."""

    _attr_has_entity_name = True
    _shown: object = None

    line: Line
    # What takes the commands.
    target: Display | Wall

    @property
    def view(self) -> DisplayState | Wall:
        """What knows the values."""
        return self.target if isinstance(self.target, Wall) else self.target.state

    @property
    def states(self) -> list[DisplayState]:
        """What is known of each display that the entity stands for."""
        return [display.state for display in displays_of(self.target)]

    @property
    def watched(self) -> Iterable[str]:
        """The settings that are polled for as long as the entity exists."""
        return ()

    @property
    def assumed_state(self) -> bool:
        """Without replies, what shows is what was last sent."""
        return any(state.options.send_only for state in self.states)

    @callback
    def async_set_context(self, context: Context) -> None:
        """Note who is calling, for the turn-on trigger. A source can wake a display as well as turn-on can."""
        super().async_set_context(context)
        displays = displays_of(self.target)
        for coordinator in self.line.coordinators.values():
            if coordinator.display in displays:
                coordinator.context = context

    @callback
    def async_write_if_changed(self) -> None:
        """Write the state if it has changed. An entity hears of every change, and most concern another one."""
        shown = self.available and (
            self.state,
            self.state_attributes,
            self.extra_state_attributes,
            self.capability_attributes,
            self.supported_features,
            self.assumed_state,
            self.device_class,
        )
        if shown != self._shown:
            self.async_write_ha_state()
            self._shown = shown


class PoweredEntity(LineEntity):
    """An entity that stands for the whole display, and switches it."""

    _attr_name = None

    @translate_errors
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn the display on. Commands that follow are held until it is ready."""
        await self.target.set_power(True)

    @translate_errors
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn the display off."""
        await self.target.set_power(False)

    @translate_errors
    async def async_toggle(self, **kwargs: Any) -> None:
        """Turn the display on or off, once however many of its entities are toggled."""
        await self.line.toggles.async_toggle(self.target, self._context)


class SettingEntity(LineEntity):
    """An entity for the setting that its description's key names."""

    @classmethod
    def is_offered(cls, known: DisplayState | Wall, key: str) -> bool:
        """Offer what the display has ever answered for."""
        return known.supports(key)

    @property
    def watched(self) -> Iterable[str]:
        """The entity's setting."""
        return [self.entity_description.key]

    @property
    def assumed_state(self) -> bool:
        """So it is for a setting that has no read."""
        settings = (state.family.settings.get(self.entity_description.key) for state in self.states)
        return super().assumed_state or any(setting and not setting.readable for setting in settings)

    def current[T](self, kind: type[T]) -> T | None:
        """Return the setting's value, or None when it is not known."""
        value = self.view.value(self.entity_description.key)
        return value if isinstance(value, kind) else None

    @translate_errors
    async def async_set(self, value: Value) -> None:
        """Give the setting a value."""
        await self.target.set(self.entity_description.key, value)


class DisplayEntity(LineEntity, CoordinatorEntity[DisplayCoordinator]):
    """An entity of one display. Its unique ID depends on neither the port nor the Set ID."""

    def __init__(self, coordinator: DisplayCoordinator, description: EntityDescription) -> None:
        super().__init__(coordinator)
        self.entity_description = description
        self.line = coordinator.config_entry.runtime_data
        self.target = self.display = coordinator.display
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

    async def async_added_to_hass(self) -> None:
        """Have the entity's settings polled."""
        await super().async_added_to_hass()
        self.async_on_remove(self.display.watch(self.watched))

    @callback
    def _handle_coordinator_update(self) -> None:
        self.async_write_if_changed()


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
        # These entities will want their values as soon as they exist, so the display is asked for them first.
        coordinator.data.expected.update(key for key, one in waiting.items() if one.entity_registry_enabled_default)

        @callback
        def add() -> None:
            if keys := [key for key in waiting if kind.is_offered(coordinator.data, key)]:
                entities = [kind(coordinator, waiting.pop(key)) for key in keys]
                async_add_entities(entities, config_subentry_id=coordinator.subentry.subentry_id)

        coordinator.async_add_listener(add)
        add()

    entry.runtime_data.async_for_each_display(follow)
