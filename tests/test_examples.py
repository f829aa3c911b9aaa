"""The examples in the manual, as they are printed."""

import asyncio
import re

from homeassistant.components.media_player import MediaPlayerEntity, MediaPlayerEntityFeature
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import setup_test_component_platform
import yaml

from simulator import Screen

from .rig import ROOT, writes

PAGE = (ROOT / "docs/examples.md").read_text().replace(".lg_tv", ".tv")
SCENES, SCRIPT, UNIVERSAL = map(yaml.safe_load, re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL))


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
