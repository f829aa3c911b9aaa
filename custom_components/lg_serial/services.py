"""The actions."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, cast

from homeassistant.const import CONF_EXCLUDE, Platform
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, entity_platform, entity_registry as er, service, target
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.typing import VolDictType
from homeassistant.util import dt as dt_util
import voluptuous as vol

from .const import DOMAIN
from .entity import DisplayEntity
from .errors import translated_errors
from .line import LgSerialConfigEntry
from .protocol import Display, Timer, clear_tiles, set_tiles
from .protocol.tables.timers import LISTS, TURN_OFF, TURN_ON
from .protocol.tasks import side_by_side
from .timers_form import async_translate_form

# Takes displays by the entity IDs of their media players.
type _Action = Callable[[dict[str, Display], ServiceCall], Awaitable[dict[str, Any]]]

_SEND_COMMAND = cv.make_entity_service_schema(
    {
        vol.Required("command"): cv.string,
        # Whoever leaves it out most likely wants a key, and gets the error that says how to press one.
        vol.Optional("data", default=""): cv.string,
        vol.Optional("force", default=False): cv.boolean,
    }
)
# A number stays one, so that it is refused: as text, the 1320 that YAML makes of 22:00 would pass for 13:20.
_OFF_TIMER: VolDictType = {vol.Required("time"): vol.Any(int, cv.string), vol.Required("repeat"): cv.string}
_ON_TIMER: VolDictType = {**_OFF_TIMER, vol.Optional("source"): vol.Any(None, cv.string)}
# A list is never left to mean "none" by accident. Emptying one takes [], or `clear`, since the form drops a [].
_SET_TIMERS = cv.make_entity_service_schema(
    {
        vol.Optional(TURN_ON): vol.All(vol.Any(list, dict), cv.ensure_list, [_ON_TIMER]),
        vol.Optional(TURN_OFF): vol.All(vol.Any(list, dict), cv.ensure_list, [_OFF_TIMER]),
        vol.Optional("clear"): vol.All(cv.ensure_list, [vol.In(LISTS)]),
    }
)
_MAX_SIDE = 15
_SET_VIDEO_WALL = vol.Schema(
    {
        vol.Required("displays"): vol.All(cv.entity_ids, vol.Length(min=1)),
        vol.Optional("rows", default=1): vol.Coerce(float),
        vol.Optional("columns", default=1): vol.Coerce(float),
        vol.Optional("tiling", default=True): cv.boolean,
    }
)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions. Those that write are for administrators."""
    hass.services.async_register(
        DOMAIN,
        "get_timers",
        partial(_async_on_targets, _async_get_timers),
        cv.make_entity_service_schema({}),
        SupportsResponse.ONLY,
    )
    for name, action, schema in (
        ("send_command", _async_send_command, _SEND_COMMAND),
        ("set_timers", _async_set_timers, _SET_TIMERS),
    ):
        service.async_register_admin_service(
            hass, DOMAIN, name, partial(_async_on_targets, action), schema, SupportsResponse.OPTIONAL
        )
    service.async_register_admin_service(hass, DOMAIN, "set_video_wall", _async_set_video_wall, _SET_VIDEO_WALL)
    async_translate_form(hass)


async def _async_on_targets(action: _Action, call: ServiceCall) -> ServiceResponse:
    """Run an action once for all the displays that a call targets. *All displays* stands for each of its own."""
    players = {
        entity_id: entity
        for platform in entity_platform.async_get_platforms(call.hass, DOMAIN)
        if platform.domain == Platform.MEDIA_PLAYER
        for entity_id, entity in platform.entities.items()
    }

    excluded = _excluded(call)

    async def run(entities: list[Entity], call: ServiceCall) -> dict[str, Any]:
        walls = [entity.platform for entity in entities if not isinstance(entity, DisplayEntity)]
        return await action(
            {
                entity_id: player.display
                for entity_id, player in players.items()
                if isinstance(player, DisplayEntity)
                and (player in entities or (player.platform in walls and entity_id not in excluded))
            },
            call,
        )

    return cast(ServiceResponse, await service.batched_entity_service_call(call.hass, players, run, call))


def _excluded(call: ServiceCall) -> set[str]:
    """Return the entity IDs that a call's target leaves out. Home Assistant 2026.10 has no `exclude`."""
    if CONF_EXCLUDE not in call.data:
        return set()
    extract = getattr(target, "async_extract_excluded_entity_ids")  # noqa: B009 - mypy reads 2026.10
    return set(extract(call.hass, target.TargetSelection(call.data)))


async def _each(displays: dict[str, Display], action: Callable[[Display], Awaitable[Any]]) -> dict[str, Any]:
    """Run an action on each display to its end, and then raise the first error."""
    results: dict[str, Any] = dict.fromkeys(displays)

    async def run(entity_id: str, display: Display) -> None:
        with translated_errors(display.name):
            results[entity_id] = await action(display)

    await side_by_side(run(*pair) for pair in displays.items())
    return results


async def _async_send_command(displays: dict[str, Display], call: ServiceCall) -> dict[str, Any]:
    async def send(display: Display) -> dict[str, str]:
        reply = await display.send(call.data["command"], call.data["data"], force=call.data["force"])
        if not reply.ok and not call.return_response:  # Nobody would see the NG otherwise.
            raise display.state.family.refusal(reply)
        return {"status": "SENT" if display.state.options.send_only else reply.status, "data": reply.data}

    return await _each(displays, send)


async def _async_get_timers(displays: dict[str, Display], call: ServiceCall) -> dict[str, Any]:
    async def get(display: Display) -> dict[str, list[dict[str, str]]]:
        return {name: [timer._asdict() for timer in timers] for name, timers in (await display.get_timers()).items()}

    return await _each(displays, get)


async def _async_set_timers(displays: dict[str, Display], call: ServiceCall) -> dict[str, Any]:
    lists = {name: [Timer(**timer) for timer in call.data[name]] for name in LISTS if name in call.data}
    for name in call.data.get("clear", ()):
        if lists.setdefault(name, []):
            raise ServiceValidationError(translation_domain=DOMAIN, translation_key="timers_given_and_cleared")
    if not lists:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="no_timers")
    await _each(displays, lambda display: display.check_timers(lists))
    await _each(displays, lambda display: display.set_timers(lists, dt_util.now))
    return await _async_get_timers(displays, call) if call.return_response else {}


def _display(hass: HomeAssistant, entity_id: str) -> Display:
    entity = er.async_get(hass).async_get(entity_id)
    if entity is None or entity.platform != DOMAIN or not (entity.config_entry_id and entity.config_subentry_id):
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="not_a_display", translation_placeholders={"target": entity_id}
        )
    entry: LgSerialConfigEntry = service.async_get_config_entry(hass, DOMAIN, entity.config_entry_id)
    return entry.runtime_data.coordinators[entity.config_subentry_id].display


async def _async_set_video_wall(call: ServiceCall) -> None:
    displays = [_display(call.hass, entity_id) for entity_id in call.data["displays"]]
    rows, columns = call.data["rows"], call.data["columns"]
    if not {rows, columns}.issubset(range(1, _MAX_SIDE + 1)):
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="wall_side")
    if call.data["tiling"] and rows == columns == 1 < len(displays):  # As the form opens.
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="wall_no_size")
    with translated_errors(displays[0].name):
        if call.data["tiling"]:
            await set_tiles(displays, int(rows), int(columns))
        else:
            await clear_tiles(displays)
