"""Sends the values that Home Assistant wrongly leaves out of a scene.

A scene skips each number, select, switch and light that already shows the wanted value. But what shows may not hold:

- A picture setting belongs to the input and picture mode that the scene is about to leave. If HDMI 1 has backlight 70,
  a scene of HDMI 2 with backlight 70 would leave HDMI 2 as it was.
- Just after a change of input or mode, the picture settings shown are still those from before.
- It says nothing about a display that the scene wakes. In standby the light is off whether or not the picture is
  blanked, and *All displays* shows the values of those that are on.
- The scene has just given *All displays* another value, from which this display is to be the exception.

Such a value is sent beside the scene. The display's list of commands puts it in order, and drops it if the input or
mode fails. The scene does not wait for it, so its failure is only a warning.

`wall_scenes` does the rest that a wall needs. Home Assistant has no public way to tell what a scene holds. If its
internals change, only this help is lost.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
import logging
from typing import Any

from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.const import (
    ATTR_ENTITY_ID,
    EVENT_CALL_SERVICE,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import (
    DOMAIN as HOMEASSISTANT,
    Context,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.event import TrackStates, async_track_state_change_filtered
from homeassistant.helpers.importlib import async_import_module
from homeassistant.loader import async_get_integration

from .const import DOMAIN
from .entity import PoweredEntity
from .protocol.display.order import PRECONDITIONS, RULES
from .protocol.timing import MOMENT, wait_a_moment
from .scene_part import Part, value_of
from .wall_scenes import spare_panels

_LOGGER = logging.getLogger(__name__)

_SCENE_PLATFORM = "homeassistant.components.homeassistant.scene"
_IN_SCENES = (Platform.LIGHT, Platform.MEDIA_PLAYER, Platform.NUMBER, Platform.REMOTE, Platform.SELECT, Platform.SWITCH)
# The action that sets a state, and its field. The other domains are turned on or off.
_ACTIONS: dict[str, tuple[str, str]] = {
    Platform.SELECT: ("select_option", "option"),
    Platform.NUMBER: ("set_value", "value"),
}


async def async_follow_scenes(hass: HomeAssistant) -> None:
    """Look at each scene as it begins."""
    has_failed = False

    @contextmanager
    def guarded() -> Iterator[None]:
        nonlocal has_failed
        try:
            yield
        except Exception as error:  # noqa: BLE001 - there is no telling how internals will change
            _LOGGER.log(
                logging.DEBUG if has_failed else logging.WARNING,
                "Scenes may leave out a picture setting that already shows, since this version of Home Assistant "
                "keeps them differently (%r). Look for an update of this integration",
                error,
            )
            has_failed = True

    @callback
    def on_scene_state(event: Event[EventStateChangedData]) -> None:
        # A scene's state is the time at which it was last activated, and is written just before it begins.
        times = {
            state.state if state else STATE_UNAVAILABLE for state in (event.data["old_state"], event.data["new_state"])
        }
        with guarded():
            if len(times - {STATE_UNAVAILABLE}) == 2 and (
                scene := _entity(hass, HOMEASSISTANT, event.data["entity_id"])
            ):
                _accompany(hass, scene.scene_config.states.values(), event.context)

    @callback
    def is_apply(data: Mapping[str, Any]) -> bool:
        return (data["domain"], data["service"]) == (Platform.SCENE, "apply")

    @callback
    def on_apply(event: Event) -> None:
        with guarded():
            _accompany(hass, platform.STATES_SCHEMA(event.data["service_data"]["entities"]).values(), event.context)

    async_track_state_change_filtered(hass, TrackStates(False, set(), {Platform.SCENE}), on_scene_state)
    with guarded():
        platform = await async_import_module(hass, _SCENE_PLATFORM)
        hass.bus.async_listen(EVENT_CALL_SERVICE, on_apply, is_apply)
    with guarded():
        # Otherwise the first scene would load the code that applies it, and its calls would arrive too far apart.
        for domain in _IN_SCENES:
            await (await async_get_integration(hass, domain)).async_get_platform("reproduce_state")


def _entity(hass: HomeAssistant, integration: str, entity_id: str) -> Any:
    platforms = async_get_platforms(hass, integration)
    return next((platform.entities[entity_id] for platform in platforms if entity_id in platform.entities), None)


def _accompany(hass: HomeAssistant, states: Iterable[State], context: Context) -> None:
    parts = [
        Part(entity, wanted, shown)
        for wanted in states
        if (entity := _entity(hass, DOMAIN, wanted.entity_id)) and (shown := hass.states.get(wanted.entity_id))
    ]
    for part in parts:
        is_skipped = part.key and part.is_shown and not isinstance(part.entity, PoweredEntity)
        scene = [other for other in parts if other.displays & part.displays]
        spare_panels(part, scene, context)
        if is_skipped and _is_due(part, scene):
            hass.async_create_task(_send(hass, part.wanted, context, last=_is_exception(part, scene)))


def _is_due(part: Part, scene: list[Part]) -> bool:
    """Tell whether a value that shows has to be sent all the same. `scene` is what concerns its displays."""
    kept_per = [one for one in scene if one.topic in PRECONDITIONS and one.topic in RULES[part.topic].needs]
    possible = [one for one in kept_per if not one.is_rejected]
    if {one.topic for one in possible} != {one.topic for one in kept_per}:
        return False  # The display never hears of that input or mode, so the value would land on the old one.
    return (
        any(not one.is_shown for one in possible)
        or any(part.key in state.outdated for state in part.entity.states)
        or any(one.wakes(display) for one in scene for display in part.displays)
        or _is_exception(part, scene)
    )


def _is_exception(part: Part, scene: list[Part]) -> bool:
    """Tell whether the scene first sends another value through the same kind of entity of *All displays*."""
    before = [one for one in scene[: scene.index(part)] if one.wanted.domain == part.wanted.domain]
    alike = [one for one in before if one.key == part.key or (one.key and one.wanted.domain == Platform.LIGHT)]
    return any(one.displays > part.displays and value_of(one.wanted) != value_of(part.wanted) for one in alike)


async def _send(hass: HomeAssistant, wanted: State, context: Context, *, last: bool) -> None:
    if last:  # After the scene's own calls, but before those have waited out their moment.
        await wait_a_moment(MOMENT // 2)
    data: dict[str, Any] = {ATTR_ENTITY_ID: wanted.entity_id}
    action, field = _ACTIONS.get(wanted.domain, (f"turn_{wanted.state}", None))
    if field:
        data[field] = wanted.state
    elif brightness := wanted.attributes.get(ATTR_BRIGHTNESS):
        data[ATTR_BRIGHTNESS] = brightness
    try:
        await hass.services.async_call(wanted.domain, action, data, blocking=True, context=context)
    except HomeAssistantError as error:
        _LOGGER.warning("A scene could not set %s. %s", wanted.entity_id, error)
