"""The actions `send_command` and `set_video_wall`."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, entity_registry as er, service
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from .const import DOMAIN
from .errors import translated_errors
from .line import LgSerialConfigEntry
from .protocol import Display, clear_tiles, set_tiles

_SEND_COMMAND: VolDictType = {
    vol.Required("command"): cv.string,
    vol.Required("data"): cv.string,
    vol.Optional("force", default=False): cv.boolean,
}
_SIDE = vol.All(vol.Coerce(float), vol.In(range(1, 16), msg="must be a whole number from 1 to 15"), vol.Coerce(int))
_SET_VIDEO_WALL = vol.Schema(
    {
        vol.Required("displays"): vol.All(cv.entity_ids, vol.Length(min=1)),
        vol.Optional("rows", default=1): _SIDE,
        vol.Optional("columns", default=1): _SIDE,
        vol.Optional("tiling", default=True): cv.boolean,
    }
)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions. Both are for administrators."""
    service.async_register_platform_entity_service(
        hass,
        DOMAIN,
        "send_command",
        admin_only=True,
        entity_domain=Platform.MEDIA_PLAYER,
        func=_async_send_command,
        schema=_SEND_COMMAND,
        supports_response=SupportsResponse.OPTIONAL,
    )
    service.async_register_admin_service(hass, DOMAIN, "set_video_wall", _async_set_video_wall, _SET_VIDEO_WALL)


def _display(hass: HomeAssistant, entity_id: str) -> Display:
    entity = er.async_get(hass).async_get(entity_id)
    if entity is None or entity.platform != DOMAIN or not (entity.config_entry_id and entity.config_subentry_id):
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="not_a_display", translation_placeholders={"target": entity_id}
        )
    entry: LgSerialConfigEntry = service.async_get_config_entry(hass, DOMAIN, entity.config_entry_id)
    return entry.runtime_data.coordinators[entity.config_subentry_id].display


async def _async_send_command(entity: Entity, call: ServiceCall) -> ServiceResponse:
    display = _display(call.hass, entity.entity_id)
    with translated_errors(display.name):
        reply = await display.send(call.data["command"], call.data["data"], force=call.data["force"])
        if not reply.ok and not call.return_response:  # Nobody would see the NG otherwise.
            raise display.state.family.refusal(reply)
    return {"status": reply.status, "data": reply.data}


async def _async_set_video_wall(call: ServiceCall) -> None:
    displays = [_display(call.hass, entity_id) for entity_id in call.data["displays"]]
    with translated_errors(displays[0].name):
        if call.data["tiling"]:
            await set_tiles(displays, call.data["rows"], call.data["columns"])
        else:
            await clear_tiles(displays)
