"""Commands that overlap in time. `tests/test_scenes.py` has them as Home Assistant sends them."""

import asyncio

import pytest

from custom_components.lg_serial.protocol import InvalidInputError, PowerError, Wall
from simulator import Screen
from tests.clock import timed, until
from tests.rig import writes


@pytest.fixture
async def line(rig):
    port = await rig.port(Screen("75UH5F"), Screen("75UH5F", 2))
    bus = await rig.bus(port)
    displays = [await rig.display(bus, set_id) for set_id in (1, 2)]
    await asyncio.sleep(30)
    return port, displays[0], Wall(bus, displays)


async def test_they_go_out_in_the_order_in_which_they_depend_on_each_other(line):
    port, display, _ = line
    wishes = [("backlight", 20), ("energy_saving", "minimum"), ("picture_mode", "corporate"), ("input", "HDMI 2")]
    await asyncio.gather(display.set_power(False), display.press("exit"), *(display.set(*wish) for wish in wishes))
    assert [request[:2] for request in writes(port)] == [b"mc", b"xb", b"dx", b"jq", b"mg", b"ka"]


async def test_an_input_chosen_during_start_up_goes_before_a_backlight_that_was_waiting(line):
    port, display, _ = line
    port.line.screens[0].switch(False)
    await until(lambda: display.state.is_on is False)
    await display.set_power(True)
    backlight = asyncio.create_task(display.set("backlight", 20))
    await asyncio.sleep(3)
    await asyncio.gather(display.set("input", "HDMI 2"), backlight)
    assert writes(port)[-2:] == [b"xb 01 91\r", b"mg 01 14\r"]


async def test_a_dragged_backlight_slider_ends_on_its_last_value(line):
    port, display, _ = line
    await asyncio.gather(*(display.set("backlight", level) for level in range(50)))
    sent = writes(port)
    assert (sent[-1], len(sent) <= 2) == (b"mg 01 31\r", True)


async def test_a_turn_on_overrules_a_turn_off_that_is_still_waiting(line):
    port, display, wall = line
    await asyncio.gather(display.set("backlight", 20), display.set_power(False), display.set_power(True))
    assert writes(port) == [b"ka 01 01\r", b"mg 01 14\r"]
    await asyncio.gather(wall.set_power(False), display.set_power(True))
    assert writes(port) == [b"ka 01 01\r", b"ka 02 00\r"]


async def test_turn_off_waits_for_no_start_up_and_not_for_endless_commands(line):
    port, display, _ = line
    port.line.screens[0].thinking = 0.3
    keys = asyncio.gather(*(display.press("up") for _ in range(100)), return_exceptions=True)
    assert await timed(display.set_power(False)) < 1.5 + 2 * 0.35  # Its wait, the key on the wire, and its own turn.
    assert isinstance((await keys)[-1], PowerError)
    await display.settled()
    await display.set_power(True)
    volume = asyncio.create_task(display.set("volume", 5))
    await asyncio.sleep(1)
    assert await timed(display.set_power(False)) < 1
    await volume


async def test_a_backlight_follows_the_newer_of_two_sources_if_the_older_one_failed(line):
    port, display, _ = line
    calls = display.set("backlight", 20), display.set("input", "Nothing"), display.set("input", "HDMI 2")
    results = await asyncio.gather(*calls, return_exceptions=True)
    assert [type(result) for result in results] == [type(None), InvalidInputError, type(None)]
    assert writes(port) == [b"xb 01 91\r", b"mg 01 14\r"]


async def test_a_command_reports_a_failed_turn_on_that_overruled_a_turn_off(line):
    port, display, _ = line
    port.line.screens[0].plugged_in = False
    await until(lambda: display.state.is_on is False)
    with pytest.raises(PowerError, match="did not switch on"):
        await asyncio.gather(display.set("backlight", 20), display.set_power(False), display.set_power(True))


async def test_an_unplugged_panel_does_not_hold_up_the_backlight_of_another(line):
    port, display, wall = line
    port.line.screens[1].plugged_in = False
    source = asyncio.gather(wall.set("input", "HDMI 2"), return_exceptions=True)
    assert await timed(display.set("backlight", 20)) < 2
    assert port.line.screens[0].values.place("mg")[1] == 0x91
    await source


async def test_a_wall_command_outlives_the_cancelled_caller_that_it_was_merged_with(line):
    port, _, wall = line
    older, newer = (asyncio.create_task(wall.set("volume", level)) for level in (5, 6))
    await until(lambda: b"kf 01 ff\r" in port.line.requests and b"kf 00 06\r" in port.line.requests)
    await asyncio.sleep(0.15)
    older.cancel()
    await newer
    assert [screen.values["kf"] for screen in port.line.screens] == [6, 6]


async def test_turn_off_does_not_wait_long_for_an_older_command_that_is_being_refused(line):
    port, display, _ = line
    for on in (False, True):
        await display.set_power(on)
        await display.settled()
    port.line.screens[0].values["jq"] = 3
    backlight = asyncio.create_task(display.set("backlight", 20))
    await asyncio.sleep(1)
    assert await timed(display.set_power(False)) < 2
    await backlight
