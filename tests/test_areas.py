"""Actions that reach a display through several of its entities: on a device or an area, and in a scene."""

import asyncio

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import area_registry as ar, device_registry as dr
from homeassistant.setup import async_setup_component
import pytest

from simulator import Screen

from .rig import ALL, TV, writes

LIGHT = "light.tv_picture"
ON, OFF = b"ka 01 01\r", b"ka 01 00\r"
# One is silent in standby, and one answers there.
BOTH_KINDS = pytest.mark.parametrize("model", ["42LK550", "75UH5F"])

pytestmark = pytest.mark.usefixtures("all_entities_enabled")


@pytest.fixture
async def run(home):
    """Return a function that runs an action, and then lets the displays finish starting or stopping."""
    for domain in ("homeassistant", "scene"):
        assert await async_setup_component(home.hass, domain, {})
    await home.hass.async_block_till_done()

    async def run(action, context=None, settle=20, **data):
        await home.hass.services.async_call(*action.split("."), data, blocking=True, context=context)
        await asyncio.sleep(settle)

    return run


def switched(port):
    """Return and forget the power commands. Those repeated to a display that is still starting count once."""
    return list(dict.fromkeys(request for request in writes(port) if request.startswith(b"ka")))


def room(home):
    area_id = ar.async_get(home.hass).async_create("Room").id
    devices = dr.async_get(home.hass)
    for device in dr.async_entries_for_config_entry(devices, home.entry.entry_id):
        devices.async_update_device(device.id, area_id=area_id)
    return area_id


@BOTH_KINDS
async def test_an_action_on_the_device_or_its_area_switches_once(home, run, model):
    port = await home.add(screen := Screen(model))
    script = Context()  # A script's steps all have the same one.
    for target in ({"device_id": home.device().id}, {"area_id": room(home)}):
        for action, on in (("toggle", False), ("toggle", True), ("turn_off", False), ("turn_on", True)):
            await run(f"homeassistant.{action}", script, **target)
            assert ([data for command, data in screen.done if command == "ka"], screen.on) == ([bytes([on])], on)
            assert (switched(port), screen.values["kd"]) == ([ON if on else OFF], 0)
            screen.done.clear()


async def test_toggles_that_follow_each_other_each_count(home, run):
    await home.add(screen := Screen("42LK550"))
    script = Context()
    for entity_id, state in ((TV, "off"), ("remote.tv", "on"), (TV, "off")):
        await run("homeassistant.toggle", script, settle=0, entity_id=entity_id)
        assert home.state() == state
    await asyncio.sleep(30)
    assert not screen.on


async def test_a_toggle_on_a_room_with_a_wall_switches_all_displays_alike(home, run):
    screens = [Screen("42LK550", set_id, on=set_id == 2) for set_id in (1, 2, 3)]
    await home.add(*screens)
    area_id = room(home)
    for on in (False, True, False):
        await run("homeassistant.toggle", area_id=area_id)
        assert ([screen.on for screen in screens], home.state(ALL)) == ([on] * 3, "on" if on else "off")


@BOTH_KINDS
async def test_snapshots_of_every_entity_come_back_and_switch_once(home, run, model):
    port = await home.add(screen := Screen(model), settle=30, source_wakes=True)
    names = [
        "media_player.tv",
        "remote.tv",
        "light.tv_picture",
        "switch.tv_screen",
        "number.tv_backlight",
        "select.tv_input",
    ]
    for name, action, data in (
        ("dim", "light.turn_on", {"entity_id": LIGHT, "brightness_pct": 7}),
        ("blank", "light.turn_off", {"entity_id": LIGHT}),
        ("standby", "media_player.turn_off", {"entity_id": TV}),
    ):
        await run(action, **data)
        await run("scene.create", scene_id=name, snapshot_entities=names, settle=0)
    screen.values["mg"] = 50
    for name, on, blank in (("dim", True, 0), ("standby", False, 0), ("blank", True, 1), ("dim", True, 0)):
        screen.done.clear()
        await run("scene.turn_on", entity_id=f"scene.{name}", settle=30)
        assert [data for command, data in screen.done if command == "ka"] == [bytes([on])], name
        assert (screen.on, screen.values["kd"], screen.values["mg"]) == (on, blank, 7), name

    await run("media_player.turn_off", entity_id=TV)
    writes(port)
    await run("scene.apply", entities={LIGHT: "off", TV: "on"})
    assert (switched(port), screen.values["kd"]) == ([ON], 1)


@BOTH_KINDS
async def test_a_scene_that_ends_in_standby_has_nothing_to_do_there(home, run, model):
    port = await home.add(Screen(model), source_wakes=True)
    await run("media_player.turn_off", entity_id=TV)
    scene = {
        "select.tv_input": "HDMI 2",
        "number.tv_backlight": "5",
        "switch.tv_screen": "off",
        LIGHT: {"state": "on", "brightness": 13},
        "remote.tv": "off",
        TV: "off",
    }
    for entities in (scene, dict(reversed(scene.items()))):
        writes(port)
        await run("scene.apply", entities=entities)
        assert set(writes(port)) == {OFF}

    script = Context()
    await run("media_player.turn_off", script, settle=0, entity_id=TV)
    with pytest.raises(HomeAssistantError, match="is off"):
        await run("number.set_value", script, entity_id="number.tv_backlight", value=5)


@pytest.mark.parametrize(
    ("tuner", "channel", "options"),
    [
        (0x00, "1f0011000202", {}),
        (0x01, "1f012c000046", {}),
        (0x00, "1f0007000202", {"added_channels": {"7-2": None}, "source_names": {"7-2": "News"}}),
    ],
    ids=["antenna", "cable", "named"],
)
async def test_a_snapshot_restores_the_channel(home, run, tuner, channel, options):
    home.hass.config.country = "US"
    screen = Screen("42LK550")
    screen.values["xb"], screen.channel = tuner, bytes.fromhex(channel)
    port = await home.add(screen, **options)
    await run("scene.create", scene_id="before", snapshot_entities=[TV, "select.tv_input"])
    await home.call("play_media", media_content_type="channel", media_content_id="9-1")
    await home.call("select_source", source="HDMI 2")
    await run("media_player.turn_off", entity_id=TV)
    await run("scene.turn_on", entity_id="scene.before")
    assert (screen.values["xb"], screen.channel.hex()) == (tuner, channel)
    assert home.attribute("media_content_type") == "channel"
    assert len([request for request in writes(port) if request.startswith(b"ma")]) > 1


async def test_a_snapshot_of_a_tuner_without_channels_is_no_error(home, run):
    home.hass.config.country = "US"
    screen = Screen("42LK550")
    screen.values["xb"], screen.channel = 0x00, bytes.fromhex("000000000002")
    await home.add(screen)
    await run("scene.create", scene_id="before", snapshot_entities=[TV])
    await run("scene.turn_on", entity_id="scene.before")
    assert (home.attribute("media_channel"), home.attribute("media_content_id")) == ("0", None)


async def test_the_light_is_the_backlight_and_the_screen_and_leaves_power_alone(home):
    port = await home.add(screen := Screen("42LK550"))
    for percent in (1, 20, 50, 100):
        await home.call("turn_on", LIGHT, brightness_pct=percent)
        assert writes(port) == [b"mg 01 %02x\r" % percent]
        assert round(home.attribute("brightness", LIGHT) / 2.55) == percent
    await home.call("set_value", "number.tv_backlight", value=0)
    assert (home.state(LIGHT), home.attribute("brightness", LIGHT)) == ("on", 1)
    await home.call("toggle", LIGHT)
    assert (home.state(LIGHT), home.state("switch.tv_screen"), home.state()) == ("off", "off", "on")
    await home.call("turn_on", LIGHT, brightness=255)
    assert (screen.values["kd"], screen.values["mg"]) == (0, 100)

    screen.switch(False)
    writes(port)
    await asyncio.sleep(10)
    for action in ("turn_on", "turn_off", "toggle"):
        await home.call(action, LIGHT)
    assert (writes(port), home.state(LIGHT)) == ([], "off")


@pytest.mark.parametrize("poll_volume", [True, False])
async def test_a_scene_from_standby_sets_the_volume_though_none_is_known_there(home, run, poll_volume):
    await home.add(screen := Screen("42LK550", on=False), poll_volume=poll_volume)
    await run("scene.apply", entities={TV: {"state": "on", "volume_level": 0.33}}, settle=0)
    assert screen.values["kf"] == 33
