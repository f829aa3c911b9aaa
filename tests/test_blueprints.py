"""The blueprints and the dashboard. HomeKit's blueprint is tested with the other voice assistants."""

import asyncio
from datetime import datetime
import re
from types import SimpleNamespace

from homeassistant.components import persistent_notification
from homeassistant.helpers import event
from homeassistant.helpers.template import Template
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service
import yaml

from simulator import Screen

from .clock import now
from .rig import ROOT, TV, writes

DASHBOARD = (ROOT / "dashboards/displays.yaml").read_text()


@pytest.mark.parametrize(("day", "opens"), [(21, True), (20, False)], ids=["Monday", "Sunday"])
async def test_opening_hours(home, monkeypatch, day, opens):
    screen = Screen("84WS70MS", on=False)
    await home.add(screen)
    offset = datetime(2026, 12, day, 8, 59, tzinfo=dt_util.get_default_time_zone()).timestamp() - now()

    def timestamp():
        return offset + now()

    monkeypatch.setattr(dt_util, "utcnow", lambda: dt_util.utc_from_timestamp(timestamp()))
    monkeypatch.setattr(dt_util, "now", lambda *_: dt_util.as_local(dt_util.utcnow()))
    monkeypatch.setattr(event, "time_tracker_utcnow", dt_util.utcnow)
    monkeypatch.setattr(event, "time_tracker_timestamp", timestamp)
    monkeypatch.setattr(event, "time", SimpleNamespace(time=timestamp))
    await home.use_blueprint("opening_hours", displays=[TV], closes="09:02:00", source="HDMI 2")
    await asyncio.sleep(90)
    assert (screen.on, screen.values["xb"]) == (opens, 0x91 if opens else 0x90)
    screen.switch(True)
    await asyncio.sleep(120)
    assert not screen.on
    await home.call("turn_off", "automation.automation_0")


@pytest.mark.parametrize(
    ("facts", "messages"), [({"dn": "46"}, ["TV is at 70 °C."]), ({"sv 02": "00"}, ["TV has no signal."]), ({}, [])]
)
async def test_health_alert(home, facts, messages):
    screen = Screen("75UH5F")
    await home.add(screen)
    assert await async_setup_component(home.hass, "persistent_notification", {})
    await home.use_blueprint(
        "health_alert", temperatures=["sensor.tv_temperature"], signals=["binary_sensor.tv_signal"]
    )
    screen.facts.update(facts)
    await asyncio.sleep(200)
    screen.switch(False)  # Standby is no lost signal.
    await asyncio.sleep(200)
    notifications = home.hass.data.get(persistent_notification.DOMAIN, {})
    assert [one["message"] for one in notifications.values()] == messages
    await home.call("turn_off", "automation.automation_0")


def cards_with(key, node):
    """Return every part of the dashboard that has a key."""
    children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else []
    own = [node] if isinstance(node, dict) and key in node else []
    return own + [card for child in children for card in cards_with(key, child)]


def hints(home):
    cards = cards_with("content", yaml.safe_load(DASHBOARD))
    return [Template(card["content"], home.hass).async_render() for card in cards]


async def test_in_german_the_dashboard_says_what_to_replace(home):
    await home.hass.config.async_update(language="de")
    await home.add(Screen("42LK550"), Screen("42LK550", 2))
    remote, wall = hints(home)
    assert ("select.tv_eingang" in remote, "media_player.alle_" in wall) == (True, True), (remote, wall)


async def test_the_dashboard_names_only_what_exists_and_each_button_works(home):
    tv, wall = await home.rig.port(Screen("42LK550")), await home.rig.port(*(Screen("75UH5F", n) for n in range(1, 5)))
    await home.flow("serial", {"device": tv.url, "set_ids": "1"}, {})
    await home.flow("serial", {"device": wall.url, "set_ids": "1-4"}, {})
    await asyncio.sleep(60)
    assert ("custom:" in DASHBOARD, hints(home)) == (False, ["", ""])
    assert set(re.findall(r"\w+\.(?:lg_|all_)\w+", DASHBOARD)) <= set(home.hass.states.async_entity_ids())

    buttons = cards_with("perform_action", yaml.safe_load(DASHBOARD))
    actions = sorted(buttons, key=lambda action: action["perform_action"].endswith(("turn_off", "toggle")))
    assert (len(actions), {"command": "home"} in [one.get("data") for one in actions]) == (22, True)
    for action in actions:
        await home.hass.services.async_call(
            *action["perform_action"].split("."), action.get("data"), True, target=action.get("target")
        )
        assert writes(tv) + writes(wall)
    assert home.state("remote.lg_tv") == "off"


@pytest.mark.parametrize("fields", [["signals"], ["connections"], ["signals", "connections"]], ids=str)
@pytest.mark.parametrize(
    ("fault", "message"), [("signal", "has no signal"), ("mains", "does not answer"), ("bridge", "does not answer")]
)
async def test_health_alert_names_the_fault_once_in_whichever_field_its_sensor_is(home, fields, fault, message):
    screen = Screen("75UH5F", on=False)
    port = await home.add(screen, settle=20)
    screen.switch(True)
    await asyncio.sleep(30)
    assert await async_setup_component(home.hass, "persistent_notification", {})
    sensors = ["binary_sensor.tv_signal", "binary_sensor.tv_connectivity"]
    await home.use_blueprint("health_alert", lost_for={"seconds": 20}, **dict.fromkeys(fields, sensors))
    if fault == "bridge":
        await port.stop()
    screen.plugged_in = fault != "mains"
    screen.facts["sv 02"] = "00" if fault == "signal" else "01"
    await asyncio.sleep(60)
    assert [one["message"] for one in home.hass.data[persistent_notification.DOMAIN].values()] == [f"TV {message}."]
    await home.call("turn_off", "automation.automation_0")


@pytest.mark.parametrize(("field", "trigger_id"), [("signals", "lost"), ("connections", "dead")])
async def test_an_alert_can_ask_which_trigger_has_fired(home, field, trigger_id):
    await home.add(screen := Screen("75UH5F", on=False), settle=20)
    calls = async_mock_service(home.hass, "test", "alert")
    alert = [{"condition": "trigger", "id": trigger_id}, {"action": "test.alert"}]
    sensors = {field: ["binary_sensor.tv_connectivity"]}
    await home.use_blueprint("health_alert", lost_for={"seconds": 20}, alert=alert, **sensors)
    screen.plugged_in = False
    await asyncio.sleep(60)
    assert len(calls) == 1
    await home.call("turn_off", "automation.automation_0")


async def test_no_alert_for_a_running_display_whose_connectivity_is_withdrawn(home):
    await home.add(screen := Screen("75UH5F", on=False), settle=20)
    await home.call("turn_on")
    await asyncio.sleep(40)
    await home.call("turn_off")
    screen.plugged_in = False
    await asyncio.sleep(60)
    calls = async_mock_service(home.hass, "test", "alert")
    alert = [{"action": "test.alert"}]
    await home.use_blueprint("health_alert", signals=["binary_sensor.tv_connectivity"], alert=alert)
    screen.plugged_in = True
    await home.call("turn_on")
    await asyncio.sleep(180)
    assert (home.state(), home.state("binary_sensor.tv_connectivity"), calls) == ("on", "unavailable", [])
    await home.call("turn_off", "automation.automation_0")
