"""Names the repeats in the form of `set_timers`, in the language that Home Assistant is set to.

The frontend translates the options of a select, but not inside the dialog that edits one item of a list. There it
shows only the labels that come with the action's description, so they are put in here.
"""

from pathlib import Path

from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import service
from homeassistant.util.yaml import load_yaml_dict

from .const import DOMAIN
from .protocol.tables.timers import LISTS
from .texts import async_load_texts, text

_ACTION = "set_timers"


@callback
def async_translate_form(hass: HomeAssistant) -> None:
    """Describe the action now, and again when the language may have changed."""

    async def describe(_: Event | None = None) -> None:
        actions = await hass.async_add_executor_job(load_yaml_dict, Path(__file__).with_name("services.yaml"))
        await async_load_texts(hass)
        description = actions[_ACTION]
        fields = [description["fields"][name]["selector"]["object"]["fields"]["repeat"] for name in LISTS]
        keys = fields[0]["selector"]["select"]["options"]
        options = [{"value": key, "label": text(hass, "repeat", key)} for key in keys]
        for repeat in fields:
            repeat["selector"] = {"select": {"options": options}}
        service.async_set_service_schema(hass, DOMAIN, _ACTION, description)

    hass.async_create_task(describe(), f"{DOMAIN} timers form")
    hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, describe)
