"""Scenes that give *All displays* one thing, and single panels another."""

import asyncio

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
import pytest

from simulator import Screen

from .rig import ALL, DOMAIN, TV, writes
from .test_scenes import apply, picture

TV2, TV3 = "media_player.tv_2", "media_player.tv_3"
BACKLIGHT = "number.all_displays_backlight"
RUNNING_OR_NOT = pytest.mark.parametrize("on", [True, False])


async def wall(home, on=True, **options):
    screens = [Screen("75UH5F", set_id) for set_id in (1, 2, 3)]
    port = await home.add(*screens, settle=60, **options)
    for screen in screens:
        screen.switch(on)
    await asyncio.sleep(30)
    writes(port)
    return screens, port


def sources(home):
    return [home.attribute("source", one) for one in (TV, TV2, TV3)]


@RUNNING_OR_NOT
@pytest.mark.parametrize("own", [{TV2: {"state": "on", "source": "HDMI 3"}}, {"select.tv_2_input": "HDMI 3"}], ids=str)
async def test_one_panel_gets_another_source(home, on, own):
    await wall(home, on)
    await apply(home, {ALL: {"state": "on", "source": "HDMI 2"}, **own})
    await asyncio.sleep(30)
    assert sources(home) == ["HDMI 2", "HDMI 3", "HDMI 2"]


@RUNNING_OR_NOT
async def test_one_panel_gets_another_volume_and_mute(home, on):
    screens, _ = await wall(home, on)
    quiet, loud = {"volume_level": 0.0, "is_volume_muted": True}, {"volume_level": 0.3, "is_volume_muted": False}
    await apply(home, {ALL: {"state": "on", **quiet}, TV2: {"state": "on", **loud}})
    await asyncio.sleep(30)
    assert [(one.values["kf"], one.values["ke"]) for one in screens] == [(0, 0), (30, 1), (0, 0)]


async def test_a_later_step_of_the_same_script_is_for_all_again(home):
    await wall(home)
    scene = {ALL: {"state": "on", "source": "HDMI 2"}, TV2: {"state": "on", "source": "HDMI 3"}}
    await apply(home, {})
    steps = [
        {"action": "scene.apply", "data": {"entities": scene}},
        {"action": "media_player.select_source", "data": {"entity_id": ALL, "source": "HDMI 2"}},
    ]
    await Script(home.hass, cv.SCRIPT_SCHEMA(steps), "Steps", DOMAIN).async_run(context=Context())
    assert sources(home) == ["HDMI 2"] * 3


@RUNNING_OR_NOT
@pytest.mark.parametrize("own", [{TV2: "on"}, {TV3: "off"}], ids=str)
async def test_a_panels_own_power_leaves_the_backlight_after_the_source(home, on, own):
    screens, port = await wall(home, on)
    await apply(home, {ALL: {"state": "on", "source": "HDMI 2"}, BACKLIGHT: "20", **own})
    await asyncio.sleep(30)
    assert sources(home)[:2] == ["HDMI 2"] * 2
    assert [picture(one) for one in screens[:2]] == [{one.values.place("mg"): 20} for one in screens[:2]]
    assert sum(request[:5] in (b"xb 00", b"xb 01") for request in writes(port)) == 1


async def test_a_source_that_does_not_exist_is_an_error_and_keeps_the_backlight_off_the_old_one(home):
    screens, _ = await wall(home)
    with pytest.raises(HomeAssistantError):
        await apply(home, {ALL: {"state": "on", "source": "Gone"}, BACKLIGHT: "20", TV2: "on"})
    await asyncio.sleep(30)
    assert [picture(one) for one in screens] == [{}] * 3


@RUNNING_OR_NOT
async def test_a_panel_that_is_switched_off_is_not_woken_by_the_source(home, on):
    screens, _ = await wall(home, on, source_wakes=True)
    await apply(home, {ALL: {"state": "on", "source": "HDMI 2"}, TV3: "off"})
    await asyncio.sleep(60)
    assert [one.on for one in screens] == [True, True, False]


async def test_a_snapshot_with_some_panels_off_wakes_none(home):
    screens, _ = await wall(home, source_wakes=True)
    screens[2].switch(False)
    await asyncio.sleep(30)
    saved = home.hass.states.get(ALL)
    await home.call("select_source", TV, source="HDMI 2")
    await apply(home, {ALL: {"state": saved.state, **saved.attributes}})
    await asyncio.sleep(30)
    assert ([one.on for one in screens], sources(home)[0]) == ([True, True, False], saved.attributes["source"])


async def test_a_scene_that_fails_leaves_no_panel_out_of_the_rest_of_its_script(home):
    screens, _ = await wall(home)
    await apply(home, {})
    scene = {ALL: {"state": "on", "source": "Renamed", "volume_level": 0.2}, TV2: {"state": "on", "volume_level": 0.5}}
    steps = [
        {"action": "scene.apply", "data": {"entities": scene}, "continue_on_error": True},
        {"delay": 10},
        {"action": "media_player.volume_set", "data": {"entity_id": ALL, "volume_level": 0.05}},
    ]
    await Script(home.hass, cv.SCRIPT_SCHEMA(steps), "Steps", DOMAIN).async_run(context=Context())
    assert [one.values["kf"] for one in screens] == [5, 5, 5]
