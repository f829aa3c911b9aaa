"""The turn-on trigger, as a device's page offers it."""

from homeassistant.components.device_automation import DEVICE_TRIGGER_BASE_SCHEMA
from homeassistant.const import CONF_DEVICE_ID, CONF_PLATFORM, CONF_TYPE
from homeassistant.core import CALLBACK_TYPE, HomeAssistant
from homeassistant.helpers.trigger import PluggableAction, TriggerActionType, TriggerInfo
from homeassistant.helpers.typing import ConfigType
import voluptuous as vol

from .trigger import DESCRIPTION, TURN_ON, async_is_display, turn_on_trigger

TRIGGER_SCHEMA = DEVICE_TRIGGER_BASE_SCHEMA.extend({vol.Required(CONF_TYPE): TURN_ON})


async def async_get_triggers(hass: HomeAssistant, device_id: str) -> list[dict[str, str]]:
    """List a device's triggers."""
    return [turn_on_trigger(device_id)] if async_is_display(hass, device_id) else []


async def async_attach_trigger(
    hass: HomeAssistant, config: ConfigType, action: TriggerActionType, trigger_info: TriggerInfo
) -> CALLBACK_TYPE:
    """Plug the action into the display."""
    device_id = config[CONF_DEVICE_ID]
    data = {**trigger_info["trigger_data"], CONF_PLATFORM: TURN_ON, CONF_DEVICE_ID: device_id}
    variables = {"trigger": {**data, "description": DESCRIPTION}}
    return PluggableAction.async_attach_trigger(hass, turn_on_trigger(device_id), action, variables)
