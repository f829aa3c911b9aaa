"""The light *Picture* among a room's other lights, and in scenes that switch its display."""

import asyncio

from homeassistant.components.light import ColorMode, LightEntity
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import area_registry as ar, config_validation as cv, entity_registry as er
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import setup_test_component_platform

from simulator import Quirk, Screen

from .rig import ALL, DOMAIN, TV, writes

LIGHT, WALL_LIGHT = "light.tv_picture", "light.all_displays_picture"
WITH_SEND_ONLY_TOO = pytest.mark.parametrize("send_only", [False, True], ids=["replies", "send only"])

pytestmark = pytest.mark.usefixtures("all_entities_enabled")


class Lamp(LightEntity):
    """Another integration's light."""

    _attr_name = _attr_unique_id = "lamp"
    _attr_color_mode, _attr_supported_color_modes = ColorMode.ONOFF, frozenset([ColorMode.ONOFF])

    def __init__(self):
        self.actions = []

    async def async_turn_on(self, **_):
        self.actions.append("turn_on")

    async def async_turn_off(self, **_):
        self.actions.append("turn_off")


async def scene(home, action, **data):
    """Run an action for scenes, and then let the displays finish starting or stopping."""
    assert await async_setup_component(home.hass, "scene", {})
    await home.hass.async_block_till_done()
    await home.hass.services.async_call("scene", action, data, blocking=True)
    await asyncio.sleep(40)


async def switch(home, action, entity_id=TV):
    await home.call(action, entity_id)
    await asyncio.sleep(40)


@WITH_SEND_ONLY_TOO
@pytest.mark.parametrize("waker", [{TV: "on"}, {"remote.tv": "on"}, {"select.tv_input": "HDMI 2"}], ids=str)
async def test_a_scene_wakes_the_display_with_its_picture_blanked(home, log, send_only, waker):
    await home.add(screen := Screen("42LK550"), send_only=send_only, model_number="42LK550", source_wakes=True)
    await scene(home, "create", scene_id="radio", entities={LIGHT: "off", **waker})
    for action, data in (("apply", {"entities": {**waker, LIGHT: "off"}}), ("turn_on", {"entity_id": "scene.radio"})):
        await home.call("turn_on", LIGHT)
        await switch(home, "turn_off")
        assert (home.state(LIGHT), screen.values["kd"]) == ("off", 0)
        await scene(home, action, **data)
        assert (screen.on, screen.values["kd"], home.state(LIGHT), log()) == (True, 1, "off", [])


@WITH_SEND_ONLY_TOO
@pytest.mark.parametrize("wakes", [False, True], ids=["", "a source wakes"])
async def test_what_switches_display_and_light_off_leaves_a_picture_to_wake_with(home, send_only, wakes):
    port = await home.add(screen := Screen("42LK550"), send_only=send_only, model_number="42LK550", source_wakes=wakes)
    await home.call("turn_on", LIGHT)
    await switch(home, "turn_off")
    await scene(home, "create", scene_id="standby", snapshot_entities=[LIGHT, TV, "remote.tv", "switch.tv_screen"])
    for action, data in (
        ("turn_on", {"entity_id": "scene.standby"}),
        ("apply", {"entities": {LIGHT: "off", TV: "off"}}),
        ("apply", {"entities": {"remote.tv": "off", LIGHT: "off"}}),
    ):
        await scene(home, action, **data)  # Once in standby, and once while it is on.
        await home.call("turn_off", LIGHT)
        await switch(home, "turn_on")
        assert home.state(LIGHT) == "on"
        await scene(home, action, **data)
        assert not screen.on
    assert b"kd 01 01\r" not in writes(port)


async def test_a_scene_that_blanks_a_wall_spares_the_panel_that_it_switches_off(home):
    screens = [Screen("75UH5F", set_id) for set_id in (1, 2, 3)]
    await home.add(*screens, settle=40)
    await scene(home, "apply", entities={WALL_LIGHT: "off", "media_player.tv_2": "off"})
    assert [(screen.on, screen.values["kd"]) for screen in screens] == [(True, 1), (False, 0), (True, 1)]
    await home.call("turn_on", WALL_LIGHT)
    await scene(home, "apply", entities={WALL_LIGHT: "off", ALL: "off"})
    assert [(screen.on, screen.values["kd"]) for screen in screens] == [(False, 0)] * 3
    assert home.state(WALL_LIGHT) == "off"
    await scene(home, "apply", entities={WALL_LIGHT: "off", ALL: "on"})
    assert [(screen.on, screen.values["kd"]) for screen in screens] == [(True, 1)] * 3


@pytest.mark.parametrize("silent", [[], [Quirk.SILENT_REFUSALS]], ids=["NG", "silent"])
@pytest.mark.parametrize(
    ("quirk", "action", "data"),
    [
        (Quirk.MEDIA_PLAYBACK, "turn_on", {"brightness_pct": 20}),
        (Quirk.MEDIA_PLAYBACK, "turn_off", {}),
        (Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT, "turn_on", {"brightness_pct": 20}),
    ],
    ids=["dimmed in an app", "off in an app", "energy saving"],
)
async def test_a_refusal_stops_neither_the_rooms_lamp_nor_the_script(home, log, quirk, silent, action, data):
    lamp = Lamp()
    setup_test_component_platform(home.hass, "light", [lamp])
    assert await async_setup_component(home.hass, "light", {"light": {"platform": "test"}})
    await home.add(screen := Screen("42LK550"), settle=30)
    area_id = ar.async_get(home.hass).async_create("Room").id
    for entity_id in (LIGHT, lamp.entity_id):
        er.async_get(home.hass).async_update_entity(entity_id, area_id=area_id)
    screen.values["jq"] = 3
    screen.quirks.update([quirk, *silent])
    steps = [
        {"action": f"light.{action}", "target": {"area_id": area_id}, "data": data},
        {"action": "light.turn_on", "target": {"entity_id": lamp.entity_id}},
    ]
    await Script(home.hass, cv.SCRIPT_SCHEMA(steps), "Dim", DOMAIN).async_run(context=Context())
    assert (lamp.actions, screen.values["mg"], screen.values["kd"]) == ([action, "turn_on"], 70, 0)
    assert [line.startswith("Could not set the") and LIGHT in line for line in log()] == [True]


async def test_an_off_that_cuts_the_dimming_short_is_no_error(home):
    await home.add(screen := Screen("42LK550", on=False), model_number="42LK550")
    await switch(home, "turn_on")
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    await switch(home, "turn_off")
    await home.call("turn_on")
    dimming = asyncio.create_task(home.call("turn_on", LIGHT, brightness_pct=20))
    await asyncio.sleep(12)
    assert not dimming.done()
    await home.call("turn_off")
    await dimming
    assert (home.state(LIGHT), screen.values["mg"]) == ("off", 70)


@WITH_SEND_ONLY_TOO
async def test_an_off_during_the_start_ends_a_script_whose_source_would_wake_the_display_again(home, send_only):
    await home.add(screen := Screen("42LK550"), send_only=send_only, model_number="42LK550", source_wakes=True)
    await switch(home, "turn_off")

    async def film_night():
        await home.call("turn_on")
        await home.call("turn_on", LIGHT, brightness_pct=20)
        await asyncio.sleep(0.3)  # Another lamp.
        await home.call("select_source", source="HDMI 2")

    script = asyncio.create_task(film_night())
    await asyncio.sleep(3)
    await switch(home, "turn_off")
    with pytest.raises(HomeAssistantError, match="is off"):
        await script
    assert (screen.on, home.state()) == (False, "off")


@pytest.mark.parametrize("data", [{}, {"brightness_pct": 20}], ids=["on", "dimmed"])
async def test_off_and_at_once_on_leaves_a_picture(home, data):
    await home.add(screen := Screen("42LK550"), settle=40)
    await asyncio.gather(home.call("turn_off", LIGHT), home.call("turn_on", LIGHT, **data))
    await asyncio.sleep(5)
    assert (screen.values["kd"], home.state(LIGHT)) == (0, "on")


@pytest.mark.parametrize("with_brightness", [False, True])
async def test_a_scene_blanks_all_panels_but_one(home, with_brightness):
    screens = [Screen("75UH5F", set_id) for set_id in (1, 2, 3)]
    await home.add(*screens, settle=60)
    shown = {"brightness": home.attribute("brightness", "light.tv_2_picture")} if with_brightness else {}
    await scene(home, "apply", entities={WALL_LIGHT: "off", "light.tv_2_picture": {"state": "on", **shown}})
    assert [screen.values["kd"] for screen in screens] == [1, 0, 1]


async def test_with_send_only_dimming_the_room_in_standby_leaves_no_false_backlight(home):
    await home.add(screen := Screen("42LK550"), send_only=True, model_number="42LK550")
    await home.call("turn_on", LIGHT, brightness_pct=70)
    await switch(home, "turn_off")
    await home.call("turn_on", LIGHT, brightness_pct=20)
    await switch(home, "turn_on")
    assert (home.state(LIGHT), home.state("number.tv_backlight"), screen.values["mg"]) == ("on", "unknown", 70)
    await scene(home, "apply", entities={"number.tv_backlight": "20"})
    assert screen.values["mg"] == 20
