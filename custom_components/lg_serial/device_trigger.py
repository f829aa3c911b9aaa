"""The turn-on trigger as a device trigger."""

from homeassistant.components.device_automation import DEVICE_TRIGGER_BASE_SCHEMA
from homeassistant.const import CONF_DEVICE_ID, CONF_DOMAIN, CONF_PLATFORM, CONF_TYPE
from homeassistant.core import CALLBACK_TYPE, Context, HassJob, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.trigger import TriggerActionType, TriggerInfo
from homeassistant.helpers.typing import ConfigType
import voluptuous as vol

from .const import DOMAIN
from .trigger import ASKED_TO_TURN_ON, DESCRIPTION, TURN_ON, async_is_display

TRIGGER_SCHEMA = DEVICE_TRIGGER_BASE_SCHEMA.extend({vol.Required(CONF_TYPE): TURN_ON})


async def async_get_triggers(hass: HomeAssistant, device_id: str) -> list[dict[str, str]]:
    """List a device's triggers."""
    trigger = {CONF_PLATFORM: "device", CONF_DOMAIN: DOMAIN, CONF_TYPE: TURN_ON, CONF_DEVICE_ID: device_id}
    return [trigger] if async_is_display(hass, device_id) else []


async def async_attach_trigger(
    hass: HomeAssistant, config: ConfigType, action: TriggerActionType, trigger_info: TriggerInfo
) -> CALLBACK_TYPE:
    """Listen for one display."""
    job = HassJob(action)

    @callback
    def fire(device_id: str, entry_id: str, context: Context | None) -> None:
        if device_id == config[CONF_DEVICE_ID]:
            data = {**trigger_info["trigger_data"], CONF_PLATFORM: TURN_ON, CONF_DEVICE_ID: device_id}
            hass.async_run_hass_job(job, {"trigger": {**data, "description": DESCRIPTION}}, context)

    return async_dispatcher_connect(hass, ASKED_TO_TURN_ON, fire)
