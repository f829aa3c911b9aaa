"""The picture as a light, for voice assistants and for automations that dim a room. It never switches power."""

from collections.abc import Awaitable, Iterable
import logging
from typing import Any

from homeassistant.components.light import ATTR_BRIGHTNESS, ColorMode, LightEntity, LightEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, LineEntity, async_add_as_offered
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .protocol import Display, DisplayState, LinkError, NoReplyError, PowerError, RefusedError, Value, Wall
from .protocol.display.order import Topic
from .protocol.tables.settings import BACKLIGHT, SCREEN
from .protocol.tasks import side_by_side
from .toggles import displays_of
from .wall_entity import WallEntity, async_add_to_wall

_LOGGER = logging.getLogger(__name__)

PARALLEL_UPDATES = 0

DESCRIPTIONS = (LightEntityDescription(key="picture", entity_registry_enabled_default=False),)

_BRIGHTEST = 255


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the lights."""
    async_add_as_offered(entry, async_add_entities, DisplayPicture, DESCRIPTIONS)
    async_add_to_wall(entry, async_add_entities, WallPicture, DESCRIPTIONS)


class Picture(LineEntity, LightEntity):
    """On and off is the setting Screen, and the brightness is Backlight."""

    @classmethod
    def is_offered(cls, known: DisplayState | Wall, key: str) -> bool:
        """A display that can blank its picture has the light, also if it cannot be dimmed."""
        return known.supports(SCREEN.key)

    @property
    def watched(self) -> Iterable[str]:
        """Both settings."""
        return SCREEN.key, BACKLIGHT.key

    @property
    def color_mode(self) -> ColorMode:
        """Dimmable where there is a backlight."""
        return ColorMode.BRIGHTNESS if self.view.supports(BACKLIGHT.key) else ColorMode.ONOFF

    @property
    def supported_color_modes(self) -> set[ColorMode]:
        """There is only the one."""
        return {self.color_mode}

    @property
    def is_on(self) -> bool | None:
        """Off in standby. A scene that wakes the display blanked then skips the light, so `scenes` sends that."""
        screen = False if self.view.is_on is False else self.view.value(SCREEN.key)
        return None if screen is None else bool(screen)

    @property
    def brightness(self) -> int | None:
        """The backlight. At its lowest there is still a picture, while a brightness of 0 would mean off."""
        level = self.view.value(BACKLIGHT.key)
        return None if level is None else max(1, round(int(level) * _BRIGHTEST / BACKLIGHT.maximum))

    @translate_errors
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Show the picture, at a brightness if one is given."""
        values: dict[str, Value] = {}
        if ATTR_BRIGHTNESS in kwargs:
            values[BACKLIGHT.key] = round(kwargs[ATTR_BRIGHTNESS] * BACKLIGHT.maximum / _BRIGHTEST)
        if not (values and all(map(_keeps_its_picture, displays_of(self.target)))) or self.assumed_state:
            values[SCREEN.key] = True
        await side_by_side(self._async_send(key, self.target.set(key, value)) for key, value in values.items())

    @translate_errors
    async def async_turn_off(self, **kwargs: Any) -> None:
        """Blank the picture. A display that is off or going off is spared that, or it might wake without one."""
        await self._async_send(SCREEN.key, self.target._blank())

    async def _async_send(self, key: str, command: Awaitable[None]) -> None:
        """Neither standby nor a refusal is an error here: it would end every scene and script for the room's lights.

        But an off that cuts the command short has to end a script whose source would wake the display again.
        """
        may_wake_again = any(one._stays_on and one.state.options.source_wakes for one in displays_of(self.target))
        try:
            await command
        except PowerError:
            if may_wake_again:
                raise
        except (RefusedError, NoReplyError) as error:  # Some displays refuse by saying nothing.
            _LOGGER.warning("Could not set the %s of %s. %s", key, self.entity_id, error)
        except LinkError:
            if self.view.is_on is not False:
                raise


def _keeps_its_picture(display: Display) -> bool:
    return bool(display.state.value(SCREEN.key)) and not display._commands.has_open(Topic.BLANK)


class DisplayPicture(Picture, DisplayEntity):
    """The picture of one display."""


class WallPicture(Picture, WallEntity):
    """The picture of all displays."""
