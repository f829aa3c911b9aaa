import asyncio

from homeassistant.components.device_automation import DeviceAutomationType
from homeassistant.components.websocket_api.automation import async_get_triggers_for_target
from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar, device_registry as dr, entity_registry as er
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


@pytest.mark.parametrize("form", ["target", "entity", "options", "device"])
async def test_the_trigger_wakes_a_display_that_ignores_power_on(home, form):
    screen = Screen("42LK550", on=False, quirks=[Quirk.IGNORES_POWER_ON])
    await home.add(screen)
    device = device_of(home, TV)
    triggers = {
        "target": {"trigger": "lg_serial.turn_on", "target": {"entity_id": TV}},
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


async def test_a_target_can_be_an_area_or_all_displays_and_the_editor_offers_it(home):
    await home.add(Screen("42LK550", on=False), Screen("42LK550", 2, on=False))
    first, second = home.device(0).id, home.device(1).id
    area = ar.async_get(home.hass).async_create("Bar").id
    targets = [{"area_id": area}, {"entity_id": ALL}]
    calls = await bind(home, [{"trigger": "lg_serial.turn_on", "target": target} for target in targets])
    dr.async_get(home.hass).async_update_device(second, area_id=area)
    for entity_id in (TV, "media_player.tv_2"):
        await home.call("turn_on", entity_id)
    assert [call.data["device"] for call in calls] == [first, second, second]
    assert "lg_serial.turn_on" in await async_get_triggers_for_target(home.hass, {"device_id": [first]}, True)


@pytest.mark.parametrize(
    ("moved", "change", "fires_for"),
    [
        ("light.tv_picture", {"area_id": "other"}, "own"),
        (TV, {"area_id": "other", "name": "Player"}, "other"),
        (TV, {"hidden_by": er.RegistryEntryHider.USER}, "own"),
    ],
)
async def test_only_the_area_of_the_player_counts(home, all_entities_enabled, moved, change, fires_for):
    screen = Screen("42LK550")
    await home.add(screen)
    areas = [ar.async_get(home.hass).async_create(name).id for name in ("own", "other")]
    dr.async_get(home.hass).async_update_device(home.device().id, area_id="own")
    er.async_get(home.hass).async_update_entity(moved, **change)
    triggers = [{"trigger": "lg_serial.turn_on", "target": {"area_id": area}, "id": area} for area in areas]
    action = {"action": "test.infrared", "data": {"area": "{{ trigger.id }}"}}
    automation = {"mode": "parallel", "triggers": triggers, "actions": action}
    assert await async_setup_component(home.hass, "automation", {"automation": automation})
    calls = async_mock_service(home.hass, "test", "infrared")
    screen.switch(False)
    await asyncio.sleep(20)
    await home.call("turn_on")
    assert [call.data["area"] for call in calls] == [fires_for]


async def test_a_trigger_without_a_display_is_refused(home, caplog):
    await home.add(Screen("42LK550"), settle=0)
    await bind(home, {"trigger": "lg_serial.turn_on"})
    assert "Choose at least one display" in caplog.text


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("media_player.select_source", {"entity_id": TV, "source": "HDMI 2"}),
        ("media_player.select_source", {"entity_id": ALL, "source": "HDMI 2"}),
        ("select.select_option", {"entity_id": "select.tv_input", "option": "HDMI 2"}),
    ],
)
async def test_automations_run_side_by_side_and_know_who_asked(home, action, data):
    await home.add(Screen("42LK550"), Screen("42LK550", 2), source_wakes=True)
    await home.call("turn_on")
    await home.call("turn_off", ALL)
    await asyncio.sleep(20)
    by_device = {"trigger": "device", "domain": "lg_serial", "type": "lg_serial.turn_on", "device_id": home.device().id}
    automations = [
        {"triggers": trigger, "actions": [{"action": "test.infrared"}, {"delay": 60}]}
        for trigger in [by_device, {"trigger": "lg_serial.turn_on", "entity_id": TV}] * 2
    ]
    assert await async_setup_component(home.hass, "automation", {"automation": automations})
    calls, context = async_mock_service(home.hass, "test", "infrared"), Context()
    await home.hass.services.async_call(*action.split("."), data, blocking=True, context=context)
    assert [call.context.parent_id for call in calls] == [context.id] * 4
    await asyncio.sleep(60)
