"""Remote-control keys by name."""

from collections.abc import Iterable
from typing import Any

from homeassistant.components.remote import (
    ATTR_DELAY_SECS,
    ATTR_NUM_REPEATS,
    DEFAULT_DELAY_SECS,
    RemoteEntity,
    RemoteEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, PoweredEntity, async_add_as_offered
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .protocol import DisplayState
from .protocol.tables.keys import key_code

PARALLEL_UPDATES = 0

DESCRIPTIONS = (RemoteEntityDescription(key="remote"),)


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the remote."""
    async_add_as_offered(entry, async_add_entities, DisplayRemote, DESCRIPTIONS)


class DisplayRemote(PoweredEntity, DisplayEntity, RemoteEntity):
    """A display's remote control."""

    @classmethod
    def is_offered(cls, known: DisplayState, key: str) -> bool:
        """Some monitors have no keys."""
        return bool(known.family.keys)

    @property
    def is_on(self) -> bool | None:
        """Whether the display is on."""
        return self.known.is_on

    @translate_errors
    async def async_send_command(self, command: Iterable[str], **kwargs: Any) -> None:
        """Press keys. None is sent unless all are known."""
        keys = list(command)
        for key in keys:
            key_code(self.known.family.keys, key)
        presses = (key for _ in range(kwargs[ATTR_NUM_REPEATS]) for key in keys)
        for index, key in enumerate(presses):
            if index:
                await self.coordinator.async_sleep(kwargs.get(ATTR_DELAY_SECS, DEFAULT_DELAY_SECS))
            await self.coordinator.keys.async_press(key)
