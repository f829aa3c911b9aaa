"""Silence around a change of power, whoever has caused it, says nothing about a display's health."""

import asyncio

import pytest

from simulator import Quirk, Screen
from tests.clock import until
from tests.rig import ALL

CONNECTIVITY = "binary_sensor.tv_connectivity"


async def asleep(home, count, model="75UH5F"):
    """Return panels in standby, which are known to answer there. The first has a power-on delay of 5 s."""
    screens = [Screen(model, set_id) for set_id in range(1, count + 1)]
    screens[0].values["fh"] = 5
    await home.add(*screens, settle=60)
    await home.call("turn_off", ALL if count > 1 else "media_player.tv")
    await until(lambda: home.state(CONNECTIVITY) == "on", within=30)
    await asyncio.sleep(20)
    return screens


@pytest.mark.parametrize("seconds", [3, 7, 12.5])
async def test_a_turn_on_during_a_start_by_the_remote_leaves_connectivity_on(home, seconds):
    (screen,) = await asleep(home, 1)
    seen = home.record(CONNECTIVITY)
    screen.switch(True)
    await asyncio.sleep(seconds)
    await home.call("turn_on")
    await asyncio.sleep(40)
    assert (seen, home.state()) == ([], "on")


async def test_a_panel_that_is_starting_by_itself_gets_the_source_for_all(home):
    screens = await asleep(home, 3)
    left_out = home.record(ALL, "silent_displays")
    screens[0].switch(True)
    await asyncio.sleep(7)
    await home.call("turn_on", ALL)
    await home.call("select_source", ALL, source="HDMI 2")
    assert ([screen.values["xb"] for screen in screens], left_out) == ([0x91] * 3, [])


@pytest.mark.parametrize("pause", [0, 2])
async def test_after_a_power_cut_the_slowest_panel_gets_the_source_and_keeps_its_sensor(home, pause):
    screens = await asleep(home, 3)
    for screen in screens:
        screen.plugged_in = False
    await until(lambda: home.state(CONNECTIVITY) == "off", within=30)
    await asyncio.sleep(60)
    for screen in screens:
        screen.plugged_in = True
        screen.switch(True)
    await asyncio.sleep(pause + 8)
    await home.call("turn_on", ALL)
    await home.call("select_source", ALL, source="HDMI 2")
    await until(lambda: [screen.values["xb"] for screen in screens] == [0x91] * 3, within=8)
    assert home.state(CONNECTIVITY) == "on"


@pytest.mark.parametrize("by_remote", [False, True])
async def test_garbage_after_power_off_is_off_and_no_fault(home, log, by_remote):
    screen = Screen("42LK550", quirks=[Quirk.GARBAGE_AFTER_POWER_OFF])
    await home.add(screen)
    states, notices = home.record(), set()
    screen.switch(False) if by_remote else await home.call("turn_off")
    for _ in range(40):
        await asyncio.sleep(1)
        notices.update(home.notices())
    assert (states, notices, log()) == (["off"], set(), [])
