"""The trigger `lg_serial.turn_on`, for displays that need infrared or a smart plug to wake."""

from functools import partial
from typing import Any, cast

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, CONF_DOMAIN, CONF_OPTIONS, CONF_PLATFORM, CONF_TYPE
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, device_registry as dr, entity_registry as er
from homeassistant.helpers.automation import move_top_level_schema_fields_to_options
from homeassistant.helpers.trigger import PluggableAction, Trigger, TriggerActionRunner, TriggerConfig
from homeassistant.helpers.typing import ConfigType
import voluptuous as vol

from .const import DOMAIN

TURN_ON = f"{DOMAIN}.turn_on"
DESCRIPTION = "LG display is asked to turn on"

_FIELDS: dict[vol.Marker, Any] = {
    vol.Optional(ATTR_DEVICE_ID): vol.All(cv.ensure_list, [cv.string]),
    vol.Optional(ATTR_ENTITY_ID): cv.entity_ids,
}
_SCHEMA = vol.Schema(
    {vol.Required(CONF_OPTIONS): vol.All(_FIELDS, cv.has_at_least_one_key(ATTR_DEVICE_ID, ATTR_ENTITY_ID))}
)


def turn_on_trigger(device_id: str) -> dict[str, str]:
    """Return a display's device trigger, which is also the key that its actions are plugged in under."""
    return {CONF_PLATFORM: "device", CONF_DOMAIN: DOMAIN, CONF_TYPE: TURN_ON, ATTR_DEVICE_ID: device_id}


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
        self._targets = config.options or {}

    @classmethod
    async def async_validate_complete_config(cls, hass: HomeAssistant, complete_config: ConfigType) -> ConfigType:
        """Accept the fields beside `trigger` as well as under `options`."""
        moved = move_top_level_schema_fields_to_options(complete_config, _FIELDS)
        return await super().async_validate_complete_config(hass, moved)

    @classmethod
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        """Check the fields."""
        return cast(ConfigType, _SCHEMA(config))

    def _device_id(self, target: str) -> str:
        entity = er.async_get(self._hass).async_get(target)
        device_id = entity.device_id if entity else target
        if device_id is None or not async_is_display(self._hass, device_id):
            raise HomeAssistantError(
                translation_domain=DOMAIN, translation_key="not_a_display", translation_placeholders={"target": target}
            )
        return device_id

    async def async_attach_runner(self, run_action: TriggerActionRunner, *args: Any, **kwargs: Any) -> CALLBACK_TYPE:
        """Plug the action into each display."""

        async def run(run_variables: dict[str, Any], context: Context | None = None) -> None:
            await run_action(run_variables, DESCRIPTION, context)

        attach = partial(PluggableAction.async_attach_trigger, self._hass, action=run)
        device_ids = {self._device_id(target) for targets in self._targets.values() for target in targets}
        removers = [attach(turn_on_trigger(one), variables={ATTR_DEVICE_ID: one}) for one in device_ids]

        @callback
        def detach() -> None:
            while removers:
                removers.pop()()

        return detach
