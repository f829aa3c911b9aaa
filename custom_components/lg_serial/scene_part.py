"""What a scene wants of one of our entities."""

from dataclasses import dataclass

from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.components.media_player import ATTR_INPUT_SOURCE
from homeassistant.const import STATE_OFF, STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import State

from .entity import LineEntity, PoweredEntity, SettingEntity
from .protocol import Display
from .protocol.display.order import Topic, topic_of
from .protocol.tables.settings import BACKLIGHT, INPUT, SCREEN
from .toggles import displays_of

NO_VALUE = (STATE_UNKNOWN, STATE_UNAVAILABLE)


@dataclass(frozen=True, eq=False)
class Part:
    """An entity, the state that the scene has for it, and the one that it shows."""

    entity: LineEntity
    wanted: State
    shown: State

    @property
    def displays(self) -> set[Display]:
        """The displays that the entity stands for."""
        return set(displays_of(self.entity.target))

    @property
    def key(self) -> str | None:
        """The setting that it is about. A scene leaves out the attributes of what it switches off."""
        if isinstance(self.entity, SettingEntity):
            return None if self.wanted.state in NO_VALUE else self.entity.entity_description.key
        attributes = {} if self.wanted.state == STATE_OFF else self.wanted.attributes
        if self.wanted.domain == Platform.LIGHT and self.wanted.state not in NO_VALUE:
            return BACKLIGHT.key if attributes.get(ATTR_BRIGHTNESS) else SCREEN.key
        return INPUT.key if attributes.get(ATTR_INPUT_SOURCE) else None

    @property
    def topic(self) -> Topic:
        """The topic of the command for its setting."""
        settings = (state.family.settings.get(self.key or "") for state in self.entity.states)
        return next((topic_of(setting) for setting in settings if setting), Topic.OTHER)

    @property
    def is_shown(self) -> bool:
        """Whether the entity shows the wanted value already."""
        return value_of(self.wanted) == value_of(self.shown)

    @property
    def is_rejected(self) -> bool:
        """Whether Home Assistant drops it without a call, as it does an option that has since been renamed."""
        return self.wanted.domain == Platform.SELECT and self.wanted.state not in self.shown.attributes["options"]

    def wakes(self, display: Display) -> bool:
        """Tell whether it switches on a display that is off."""
        is_turned_on = isinstance(self.entity, PoweredEntity) and self.wanted.state not in (STATE_OFF, *NO_VALUE)
        is_woken = is_turned_on or (self.key == INPUT.key and display.state.options.source_wakes)
        return is_woken and display in self.displays and display.state.is_on is False


def value_of(state: State) -> object:
    """Return what tells two states apart. Of a player, that is its source."""
    if state.domain == Platform.MEDIA_PLAYER:
        return state.attributes.get(ATTR_INPUT_SOURCE)
    return state.state, state.attributes.get(ATTR_BRIGHTNESS)
