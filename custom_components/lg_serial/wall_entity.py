"""The entities of *All displays*, which a line with several displays has."""

from collections.abc import Callable, Iterable

from homeassistant.core import callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .entity import LineEntity
from .line import LgSerialConfigEntry
from .protocol import Display, Wall

ALL_DISPLAYS = "all_displays"


class WallEntity(LineEntity):
    """Sends once to all displays, and shows a value only where those that are on agree."""

    _attr_should_poll = False

    def __init__(self, entry: LgSerialConfigEntry, description: EntityDescription) -> None:
        self.entity_description = description
        self.line = entry.runtime_data
        self.target = self.wall = self.line.wall
        self._watches: dict[Display, Callable[[], None]] = {}
        self._attr_translation_key = description.key
        # The media player's key is the device's own.
        suffix = "" if description.key == ALL_DISPLAYS else f"_{description.key}"
        self._attr_unique_id = f"{entry.entry_id}_{ALL_DISPLAYS}{suffix}"
        # Having no manufacturer is what keeps it out of the pickers that take only single displays.
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, entry.entry_id)}, manufacturer=None, translation_key=ALL_DISPLAYS
        )

    @classmethod
    def is_offered(cls, known: Wall, key: str) -> bool:
        """Tell whether the displays should have this entity in common."""
        return True

    @property
    def available(self) -> bool:
        """Whether any display can be reached, and all still have what this entity stands for."""
        return any(state.available for state in self.states) and self.is_offered(self.wall, self.entity_description.key)

    async def async_added_to_hass(self) -> None:
        """Follow the displays as they come, change and go."""
        await super().async_added_to_hass()
        self._watch(self.wall.displays)
        self.async_on_remove(lambda: self._watch([]))
        self.async_on_remove(self.line.async_on_change(self._follow))

    @callback
    def _follow(self) -> None:
        self._watch(self.wall.displays)
        self.async_write_if_changed()

    def _watch(self, displays: list[Display]) -> None:
        """Have the entity's settings polled on these displays, also where their own entities are disabled."""
        for gone in self._watches.keys() - displays:
            self._watches.pop(gone)()
        for display in displays:
            if display not in self._watches:
                self._watches[display] = display.watch(self.watched)


@callback
def async_add_to_wall(
    entry: LgSerialConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    kind: type[WallEntity],
    descriptions: Iterable[EntityDescription],
) -> None:
    """Add the entities of one platform, as soon as the line has several displays and all show support for them."""
    line, by_key = entry.runtime_data, {description.key: description for description in descriptions}
    added: set[str] = set()

    @callback
    def add() -> None:
        if not line.has_wall:
            added.clear()  # They went with the device.
        elif keys := [key for key in by_key if key not in added and kind.is_offered(line.wall, key)]:
            added.update(keys)
            async_add_entities([kind(entry, by_key[key]) for key in keys])

    entry.async_on_unload(line.async_on_change(add))
    add()
