import asyncio

from homeassistant.components.device_automation import DeviceAutomationType
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_get_device_automations, async_mock_service

from simulator import Quirk, Screen

from .rig import ALL, TV


def device_of(home, entity_id):
    return er.async_get(home.hass).async_get(entity_id).device_id


async def bind(home, trigger):
    """Bind an action to a trigger, and return its calls."""
    action = {"action": "test.infrared", "data": {"device": "{{ trigger.device_id }}"}}
    assert await async_setup_component(
        home.hass, "automation", {"automation": {"triggers": trigger, "actions": action}}
    )
    return async_mock_service(home.hass, "test", "infrared")


@pytest.mark.parametrize("form", ["entity", "options", "device"])
async def test_the_trigger_wakes_a_display_that_ignores_power_on(home, form):
    screen = Screen("42LK550", on=False, quirks=[Quirk.IGNORES_POWER_ON])
    await home.add(screen)
    device = device_of(home, TV)
    triggers = {
        "entity": {"trigger": "lg_serial.turn_on", "entity_id": TV},
        "options": {"trigger": "lg_serial.turn_on", "options": {"device_id": device}},
        "device": {"trigger": "device", "domain": "lg_serial", "type": "lg_serial.turn_on", "device_id": device},
    }
    calls = await bind(home, triggers[form])
    await home.reload()
    await home.call("turn_on")
    await home.call("turn_on")
    assert [call.data for call in calls] == [{"device": device}]

    screen.switch(True)
    await home.call("volume_set", volume_level=0.2)
    await home.call("turn_on")  # An infrared power key would now switch it off.
    await home.call("turn_off", "automation.automation_0")
    await home.call("turn_off")
    await asyncio.sleep(20)
    await home.call("turn_on")
    assert (len(calls), screen.values["kf"]) == (1, 20)


async def test_only_single_displays_have_the_trigger(home, caplog):
    await home.add(Screen("42LK550"), Screen("42LK550", 2))
    for entity_id, count in ((TV, 1), (ALL, 0)):
        triggers = await async_get_device_automations(
            home.hass, DeviceAutomationType.TRIGGER, device_of(home, entity_id)
        )
        assert [trigger["domain"] for trigger in triggers].count("lg_serial") == count
    await bind(home, {"trigger": "lg_serial.turn_on", "entity_id": ALL})
    assert "is not a single LG display" in caplog.text
