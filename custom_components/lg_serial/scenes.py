"""Sends the picture settings that Home Assistant leaves out of a scene.

A scene skips each number, select and light that already shows the wanted value. But what they show belongs to the
input and picture mode that the scene is about to leave. If HDMI 1 has backlight 70, a scene of HDMI 2 with backlight
70 would leave HDMI 2 as it was. So when a scene begins, those skipped settings are noted. The command that changes
the input or picture mode takes them along, so the scene waits for them and reports their errors.

For a few seconds after a change of input or mode, the values shown are still those from before. A scene that skips
one of those has no such command, so the setting is sent beside the scene.
"""

from collections.abc import Awaitable, Iterable, Mapping
from dataclasses import dataclass
import logging
from typing import Any

from homeassistant.components.homeassistant.scene import STATES_SCHEMA, HomeAssistantScene
from homeassistant.components.scene import DATA_COMPONENT as DATA_SCENES
from homeassistant.const import EVENT_CALL_SERVICE, STATE_OFF, STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import Context, Event, EventStateChangedData, HomeAssistant, State, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import TrackStates, async_track_state_change_filtered
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .protocol import FAMILIES
from .protocol.display.order import PRECONDITIONS, RULES, Topic, topic_of
from .protocol.tables.settings import BACKLIGHT
from .protocol.tasks import side_by_side

_LOGGER = logging.getLogger(__name__)

_TOPICS = {key: topic_of(setting) for family in FAMILIES.values() for key, setting in family.settings.items()}
_TOPICS |= {"media_player": Topic.INPUT, "all_displays": Topic.INPUT, "picture": Topic.PICTURE}
# For each domain: the action that sets a value, its field, and whether the value is that attribute or else the state.
_ACTIONS: dict[str, tuple[str, str, bool]] = {
    Platform.MEDIA_PLAYER: ("select_source", "source", True),
    Platform.SELECT: ("select_option", "option", False),
    Platform.NUMBER: ("set_value", "value", False),
    Platform.LIGHT: ("turn_on", "brightness", True),
}


@dataclass(frozen=True)
class _Part:
    """What a scene wants of one entity."""

    entity: er.RegistryEntry
    topic: Topic
    value: Any
    is_shown: bool

    def is_kept_per(self, other: "_Part") -> bool:
        """Tell whether the other is an input or picture mode of the same display, or of all on its line."""
        displays = {self.entity.config_subentry_id, other.entity.config_subentry_id} - {None}
        is_same_display = self.entity.config_entry_id == other.entity.config_entry_id and len(displays) <= 1
        return is_same_display and other.topic in PRECONDITIONS and other.topic in RULES[self.topic].needs


# By the entity that is to take them along: the scene's context, and the skipped settings.
_SKIPPED: HassKey[dict[str, tuple[Context, list[_Part]]]] = HassKey(f"{DOMAIN}_skipped")


@callback
def async_follow_scenes(hass: HomeAssistant) -> None:
    """Look at each scene as it begins."""
    hass.data[_SKIPPED] = {}

    @callback
    def on_scene_state(event: Event[EventStateChangedData]) -> None:
        # A scene's state is the time at which it was last activated, and is written just before it begins.
        scene = hass.data[DATA_SCENES].get_entity(event.data["entity_id"]) if DATA_SCENES in hass.data else None
        states = event.data["old_state"], event.data["new_state"]
        is_activated = all(state and state.state != STATE_UNAVAILABLE for state in states)
        if isinstance(scene, HomeAssistantScene) and is_activated and len({one and one.state for one in states}) == 2:
            _note_skipped(hass, scene.scene_config.states.values(), event.context)

    @callback
    def is_apply(data: Mapping[str, Any]) -> bool:
        return (data["domain"], data["service"]) == (Platform.SCENE, "apply")

    @callback
    def on_apply(event: Event) -> None:
        _note_skipped(hass, STATES_SCHEMA(event.data["service_data"]["entities"]).values(), event.context)

    async_track_state_change_filtered(hass, TrackStates(False, set(), {Platform.SCENE}), on_scene_state)
    hass.bus.async_listen(EVENT_CALL_SERVICE, on_apply, is_apply)


def _part(hass: HomeAssistant, wanted: State) -> _Part | None:
    entity, shown = er.async_get(hass).async_get(wanted.entity_id), hass.states.get(wanted.entity_id)
    if not (entity and shown and entity.platform == DOMAIN and entity.domain in _ACTIONS):
        return None
    _, field, is_attribute = _ACTIONS[entity.domain]
    value, current = (one.attributes.get(field) if is_attribute else one.state for one in (wanted, shown))
    topic = _TOPICS.get(entity.translation_key or "", Topic.OTHER)
    if value in (None, STATE_UNKNOWN, STATE_UNAVAILABLE) or not (topic is Topic.INPUT or RULES[topic].needs):
        return None
    if is_attribute and wanted.state == STATE_OFF:  # A scene leaves out the attributes of what it switches off.
        return None
    return _Part(entity, topic, value, is_shown=(value, wanted.state) == (current, shown.state))


def _note_skipped(hass: HomeAssistant, states: Iterable[State], context: Context) -> None:
    parts = [part for state in states if (part := _part(hass, state))]
    skipped = [part for part in parts if part.is_shown]
    for change in sorted((part for part in parts if not part.is_shown), key=lambda part: part.topic.value):
        along = [part for part in skipped if part.is_kept_per(change)]
        skipped = [part for part in skipped if part not in along]
        hass.data[_SKIPPED][change.entity.entity_id] = context, along
    for part in skipped:
        if _is_outdated(hass, part.entity):
            hass.async_create_task(_send_beside(hass, part, context))


def _is_outdated(hass: HomeAssistant, entity: er.RegistryEntry) -> bool:
    entry = hass.config_entries.async_get_known_entry(entity.config_entry_id or "")
    key = BACKLIGHT.key if entity.domain == Platform.LIGHT else entity.translation_key
    return any(
        key in coordinator.data.outdated
        for subentry_id, coordinator in entry.runtime_data.coordinators.items()
        if entity.config_subentry_id in (None, subentry_id)
    )


async def _send(hass: HomeAssistant, part: _Part, context: Context | None) -> None:
    action, field, _ = _ACTIONS[part.entity.domain]
    data = {"entity_id": part.entity.entity_id, field: part.value}
    await hass.services.async_call(part.entity.domain, action, data, blocking=True, context=context)


async def _send_beside(hass: HomeAssistant, part: _Part, context: Context) -> None:
    try:
        await _send(hass, part, context)
    except HomeAssistantError as error:
        _LOGGER.warning("A scene could not set %s. %s", part.entity.entity_id, error)


async def async_with_skipped(
    hass: HomeAssistant, entity_id: str, context: Context | None, command: Awaitable[None]
) -> None:
    """Run an entity's command together with what its scene has skipped, if it is part of a scene."""
    scene_context, parts = hass.data[_SKIPPED].pop(entity_id, (None, []))
    if parts and scene_context == context:
        await side_by_side([command, *(_send(hass, part, context) for part in parts)])
    else:
        await command
