"""The trigger `lg_serial.turn_on`, for displays that need infrared or a smart plug to wake."""

from typing import Any, cast

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, CONF_OPTIONS, CONF_TARGET, Platform
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, device_registry as dr, entity_registry as er, target
from homeassistant.helpers.automation import move_top_level_schema_fields_to_options
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.trigger import Trigger, TriggerActionRunner, TriggerConfig
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.signal_type import SignalType
import voluptuous as vol

from .const import DOMAIN

TURN_ON = f"{DOMAIN}.turn_on"
DESCRIPTION = "LG display is asked to turn on"
# Carries the display's device ID, its line's entry ID, and the context of whoever asked.
ASKED_TO_TURN_ON = SignalType[str, str, Context | None](TURN_ON)

# YAML can name displays in these fields as well as in a target. The editor offers only the target.
_FIELDS: dict[vol.Marker, Any] = {
    vol.Optional(ATTR_DEVICE_ID): vol.All(cv.ensure_list, [cv.string]),
    vol.Optional(ATTR_ENTITY_ID): cv.entity_ids,
}
_SCHEMA = vol.Schema(
    {vol.Optional(CONF_OPTIONS, default={}): _FIELDS, vol.Optional(CONF_TARGET, default={}): cv.TARGET_FIELDS}
)


@callback
def async_is_display(hass: HomeAssistant, device_id: str) -> bool:
    """Tell whether a device is one of this integration's displays."""
    device, entry = dr.async_get_device_and_config_entry_for_domain(hass, device_id, domain=DOMAIN)
    return device is not None and entry is not None and (DOMAIN, entry.entry_id) not in device.identifiers


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """List the triggers."""
    return {"turn_on": TurnOnTrigger}


class TurnOnTrigger(Trigger):
    """Fires when a display that is not on is asked to turn on."""

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._fields = config.options or {}
        self._target = target.TargetSelection(config.target or {})

    @classmethod
    async def async_validate_complete_config(cls, hass: HomeAssistant, complete_config: ConfigType) -> ConfigType:
        """Accept the fields beside `trigger` as well as under `options`."""
        moved = move_top_level_schema_fields_to_options(complete_config, _FIELDS)
        return await super().async_validate_complete_config(hass, moved)

    @classmethod
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        """Check the target and the fields."""
        config = cast(ConfigType, _SCHEMA(config))
        if not (config[CONF_TARGET] or config[CONF_OPTIONS]):
            raise vol.Invalid("Choose at least one display as the target", path=[CONF_TARGET])
        return config

    def _device_id(self, name: str) -> str:
        entity = er.async_get(self._hass).async_get(name)
        device_id = entity.device_id if entity else name
        if device_id is None or not async_is_display(self._hass, device_id):
            raise HomeAssistantError(
                translation_domain=DOMAIN, translation_key="not_a_display", translation_placeholders={"target": name}
            )
        return device_id

    def _is_targeted(self, device_id: str, entry_id: str) -> bool:
        """Look the target up anew each time, since areas and labels change. *All displays* stands for its own."""
        selected = target.async_extract_referenced_entity_ids(self._hass, self._target)
        wall = dr.async_get(self._hass).async_get_device_by_identifier((DOMAIN, entry_id), entry_id)
        is_included = self._includes(selected, device_id) or (wall is not None and self._includes(selected, wall.id))
        return is_included and not self._is_excluded(device_id)

    def _includes(self, selected: target.SelectedEntities, device_id: str) -> bool:
        """Any entity of a device can name it outright. Of areas and labels, only those of its media player count."""
        entities = er.async_entries_for_device(er.async_get(self._hass), device_id, include_disabled_entities=True)
        if device_id in self._target.device_ids or any(one.entity_id in selected.referenced for one in entities):
            return True
        return any(
            one.entity_id in selected.indirectly_referenced
            or (one.area_id is None and device_id in selected.referenced_devices)  # A hidden player is not listed.
            for one in entities
            if one.domain == Platform.MEDIA_PLAYER
        )

    def _is_excluded(self, device_id: str) -> bool:
        """Tell whether the target leaves out a display's media player. Home Assistant 2026.10 has no `exclude`."""
        extract = getattr(target, "async_extract_excluded_entity_ids", lambda *_: ())
        entities = map(er.async_get(self._hass).async_get, extract(self._hass, self._target))
        return any(one and (one.domain, one.device_id) == (Platform.MEDIA_PLAYER, device_id) for one in entities)

    async def async_attach_runner(self, run_action: TriggerActionRunner, *args: Any, **kwargs: Any) -> CALLBACK_TYPE:
        """Listen. Each automation runs in a task of its own, so none waits for another."""
        named = {self._device_id(name) for names in self._fields.values() for name in names}

        @callback
        def fire(device_id: str, entry_id: str, context: Context | None) -> None:
            if device_id in named or self._is_targeted(device_id, entry_id):
                run_action({ATTR_DEVICE_ID: device_id}, DESCRIPTION, context)

        return async_dispatcher_connect(self._hass, ASKED_TO_TURN_ON, fire)
