"""The examples in the manual, as they are printed."""

import asyncio
import re

from homeassistant.components.media_player import MediaPlayerEntity, MediaPlayerEntityFeature
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service, setup_test_component_platform
import yaml

from simulator import Screen

from .rig import ROOT, writes


def examples_in(page):
    text = (ROOT / "docs" / page).read_text().replace(".lg_tv", ".tv").replace(".lg_signage_1", ".tv")
    return map(yaml.safe_load, re.findall(r"```yaml\n(.*?)```", text.replace(".lg_signage", ".tv"), re.DOTALL))


SCENES, SCRIPT, UNIVERSAL = examples_in("examples.md")
WAKING, KEYS = examples_in("using.md")
TILING, TIMERS = examples_in("signage.md")


@pytest.mark.parametrize(("domain", "config"), [("scene", SCENES), ("script", {"film_night": SCRIPT})])
async def test_film_night_from_standby(home, domain, config):
    await home.add(screen := Screen("42LK550"))
    await home.call("turn_off")
    await asyncio.sleep(15)
    assert await async_setup_component(home.hass, domain, {domain: config})
    await home.hass.async_block_till_done()
    await home.call("turn_on", f"{domain}.film_night")
    await asyncio.sleep(20)
    assert (screen.on, screen.values["xb"], screen.values["mg"]) == (True, 0x91, 30)


async def perform(home, example):
    action = example["action"].split(".")
    await home.hass.services.async_call(*action, example["data"], target=example.get("target"), blocking=True)


async def test_the_turn_on_trigger_switches_a_plug_on(home):
    await home.add(Screen("42LK550", on=False))
    plug = async_mock_service(home.hass, "switch", "turn_on")
    assert await async_setup_component(home.hass, "automation", {"automation": WAKING})
    await home.call("turn_on")
    await asyncio.sleep(1)
    assert [call.data["entity_id"] for call in plug] == [["switch.tv_plug"]]


async def test_keys_are_pressed_in_order(home):
    port = await home.add(Screen("42LK550"))
    await perform(home, KEYS)
    assert writes(port) == [b"mc 01 43\r", b"mc 01 41\r", b"mc 01 44\r"]


async def test_two_displays_show_one_picture(home):
    await home.add(Screen("75UH5F", 1), Screen("75UH5F", 2), settle=30)
    await perform(home, TILING)
    await asyncio.sleep(5)
    assert [home.state(f"sensor.{name}_tiling") for name in ("tv", "tv_2")] == ["1x2", "1x2"]


async def test_signage_gets_its_timers(home):
    await home.add(Screen("75UH5F"))
    await perform(home, TIMERS)
    reply = await home.hass.services.async_call(
        "lg_serial", "get_timers", target=TIMERS["target"], blocking=True, return_response=True
    )
    assert reply["media_player.tv"] == {
        "turn_on": [{"time": "08:30", "repeat": "weekdays"}],
        "turn_off": [{"time": "18:00", "repeat": "daily"}],
    }


class Box(MediaPlayerEntity):
    _attr_name = "Box"
    _attr_state = "playing"
    _attr_media_title = "A film"
    _attr_supported_features = MediaPlayerEntityFeature.PAUSE

    async def async_media_pause(self):
        self._attr_state = "paused"


async def test_one_player_for_the_tv_and_a_box(home):
    setup_test_component_platform(home.hass, "media_player", [Box()])
    players = [{"platform": "test"}, *UNIVERSAL["media_player"]]
    assert await async_setup_component(home.hass, "media_player", {"media_player": players})
    port, both = await home.add(Screen("42LK550")), "media_player.living_room"
    for action, data, requests, state, title in (
        ("media_pause", {}, [b"mc 01 ba\r"], "on", "HDMI 1"),
        ("select_source", {"source": "HDMI 2"}, [b"xb 01 91\r"], "playing", "A film"),
        ("media_pause", {}, [], "paused", "A film"),
        ("volume_set", {"volume_level": 0.2}, [b"kf 01 14\r"], "paused", "A film"),
        ("volume_up", {}, [b"kf 01 15\r"], "paused", "A film"),
        ("volume_down", {}, [b"kf 01 14\r"], "paused", "A film"),
        ("volume_mute", {"is_volume_muted": True}, [b"ke 01 00\r"], "paused", "A film"),
        ("turn_off", {}, [b"ka 01 00\r"], "off", None),
        ("turn_on", {}, [b"ka 01 01\r"], "on", None),
    ):
        await home.call(action, both, **data)
        await asyncio.sleep(0.3)
        assert (writes(port), home.state(both), home.attribute("media_title", both)) == (requests, state, title)
