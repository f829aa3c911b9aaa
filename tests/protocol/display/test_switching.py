"""Turn-on, turn-off and restart, on a line."""

import asyncio

import pytest

from custom_components.lg_serial.protocol import InvalidInputError, NoReplyError, Wall
from simulator import Quirk, Screen
from tests.clock import timed, until
from tests.rig import writes

from .running import running


async def test_a_restarting_display_counts_as_starting_and_commands_wait(rig):
    screen = Screen("75UH5F")
    port, display = await running(rig, screen)
    shown = set()
    display.state.listeners.append(lambda: shown.add(display.state.is_on))
    await display.restart()
    assert await timed(display.set("volume", 20)) > 2 + 2 * screen.warm_up
    assert (writes(port).count(b"ka 01 02\r"), screen.values["kf"], shown) == (1, 20, {True})


async def test_restart_is_sent_only_where_the_manual_has_it(rig):
    port, display = await running(rig, Screen("47WS50MS"))
    with pytest.raises(InvalidInputError):
        await display.restart()
    assert writes(port) == []


async def test_a_setting_that_standby_has_refused_is_sent_again_when_a_turn_on_brings_the_set_back(rig):
    port, display = await running(rig, screen := Screen("84WS70MS"))
    await display.set_power(True)
    screen.switch(False)
    await display.set("contrast", 24)
    assert (screen.on, screen.values["kg"], writes(port).count(b"kg 01 18\r")) == (True, 24, 2)


async def test_a_turn_on_that_meets_one_silent_refusal_is_not_taken_for_a_start(rig):
    screen, wakes = Screen("42LK550", quirks=[Quirk.SILENT_REFUSALS, Quirk.PC_LABEL]), []
    _, display = await running(rig, screen, model_number="42LK550")
    display.switcher.on_wake = lambda: wakes.append(True)
    await until(lambda: not display.state.power.misses, within=5)
    with pytest.raises(NoReplyError):
        await display.send("ki", "14")
    assert display.state.power.misses == 1
    await display.set_power(True)
    assert (wakes, display.state.value("volume")) == ([], screen.values["kf"])


@pytest.mark.parametrize("is_off_unseen", [True, False])
async def test_off_just_after_a_turn_on_is_seen_through_only_if_that_may_have_started_the_set(rig, is_off_unseen):
    _, display = await running(rig, screen := Screen("42LK550"))
    screen.switch(not is_off_unseen)
    await display.set_power(True)
    await display.set_power(False)
    if not is_off_unseen:
        await asyncio.sleep(10)
        screen.switch(True)
    await asyncio.sleep(40)
    assert (screen.on, display.state.is_on) == (not is_off_unseen, not is_off_unseen)


async def test_a_turn_on_amid_silent_refusals_is_no_start_so_off_waits_for_its_scene(rig):
    screen, wakes = Screen("42LK550", quirks=[Quirk.SILENT_REFUSALS, Quirk.REFUSES_AFTER_A_CHANGE]), []
    _, display = await running(rig, screen, model_number="42LK550")
    display.switcher.on_wake = lambda: wakes.append(True)
    await display.set("input", "HDMI 2")
    mute = asyncio.create_task(display.set("mute", True))
    await until(lambda: display.state.power.misses >= 2, within=2)
    await display.set_power(True)
    await asyncio.gather(display.set_power(False), display.set("contrast", 27), mute, return_exceptions=True)
    assert (wakes, screen.values["kg"], screen.on) == ([], 27, False)


async def test_a_turn_on_is_a_start_once_the_power_read_has_gone_unanswered_too(rig):
    screen, wakes = Screen("42LK550"), []
    _, display = await running(rig, screen, model_number="42LK550")
    display.switcher.on_wake = lambda: wakes.append(True)
    screen.switch(False)
    await asyncio.sleep(2.5)
    assert display.state.is_on
    await display.set_power(True)
    await display.press("exit")
    assert (wakes, screen.done[-1]) == ([True], ("mc", b"\x5b"))


async def test_a_turn_on_that_a_stopping_set_missed_is_repeated_although_a_command_keeps_the_line_busy(rig):
    _, display = await running(rig, screen := Screen("UN570H", quirks=[Quirk.SILENT_REFUSALS]), model_number="UN570H")
    display.gateway.station.loss.add(lost=30)  # So that it takes long to be sure of standby.
    screen.cool_down = 3
    screen.switch(False)
    await display.set_power(True)
    await display.set("input", "HDMI 3")
    assert (screen.on, screen.values["xb"]) == (True, 0x92)


async def test_a_scenes_source_does_not_wake_a_wall_after_an_off_that_overtook_its_turn_on(rig):
    screens = [Screen("75UH5F", set_id, on=set_id == 1) for set_id in (1, 2)]
    bus = await rig.bus(await rig.port(*screens))
    wall = Wall(bus, [await rig.display(bus, set_id, model_number="75UH5F", source_wakes=True) for set_id in (1, 2)])
    await asyncio.sleep(30)
    await wall.set_power(True)
    await asyncio.sleep(2)

    async def scene():
        await wall.set_power(True)
        await asyncio.sleep(0.001)  # Home Assistant's way from one call to the next.
        await wall.set("input", "HDMI 2")

    older = asyncio.create_task(scene())
    await asyncio.sleep(0.06)
    await asyncio.gather(wall.set("backlight", 40), wall.set_power(False), older, return_exceptions=True)
    await asyncio.sleep(40)
    assert [screen.on for screen in screens] == [False, False]


async def test_a_missed_turn_on_is_repeated_although_a_set_in_standby_ignores_several_commands(rig):
    screen = Screen("75UH5F", quirks=[Quirk.SILENT_REFUSALS])
    _, display = await running(rig, screen, model_number="75UH5F")
    screen.cool_down = 1
    screen.switch(False)
    await asyncio.gather(display.set_power(True), display.set("volume", 9), display.set("contrast", 19))
    assert (screen.on, screen.values["kf"], screen.values["kg"]) == (True, 9, 19)


async def test_a_scenes_source_does_not_wake_a_display_after_an_off_that_replaced_its_turn_on(rig):
    _, display = await running(rig, screen := Screen("75UH5F"), model_number="75UH5F", source_wakes=True)

    async def scene():
        await display.set_power(True)
        await display.set("input", "HDMI 2")

    await asyncio.gather(scene(), display.set_power(False))
    await asyncio.sleep(40)
    assert (screen.on, screen.values["xb"]) == (False, 0x91)


async def test_a_mute_that_standby_has_refused_lands_when_a_turn_on_brings_the_set_back(rig):
    for tenths in range(1, 30):
        _, display = await running(rig, screen := Screen("75UH5F"), model_number="75UH5F")
        screen.cool_down = tenths / 10
        screen.switch(False)
        await display.set_power(True)
        await asyncio.gather(display.set("volume", 9), display.set("mute", True))
        await display.close()
        assert (screen.on, screen.values["ke"]) == (True, 0)


async def test_a_mute_that_is_called_just_before_a_waking_source_waits_for_the_start(rig):
    _, display = await running(rig, screen := Screen("UN570H"), model_number="UN570H", source_wakes=True)
    await display.set_power(False)
    mute = asyncio.create_task(display.set("mute", True))
    await asyncio.sleep(0.005)
    await asyncio.gather(display.set("input", "HDMI 2"), mute)
    assert (screen.on, screen.values["ke"]) == (True, 0)


async def test_a_source_for_all_waits_for_the_panel_that_it_wakes_while_another_is_told_off(rig):
    screens = [Screen("75UH5F", set_id, on=False) for set_id in (1, 2)]
    bus = await rig.bus(await rig.port(*screens))
    wall = Wall(bus, [await rig.display(bus, set_id, model_number="75UH5F", source_wakes=True) for set_id in (1, 2)])
    await asyncio.sleep(30)
    off = asyncio.create_task(wall.displays[1].set_power(False))
    await asyncio.sleep(0.002)
    await asyncio.gather(wall.set("input", "HDMI 2"), off)
    assert ([screen.on for screen in screens], screens[0].values["xb"]) == ([True, False], 0x91)


async def test_a_turn_on_is_not_confirmed_by_a_reading_from_before_it(rig):
    for step in range(60):
        _, display = await running(rig, screen := Screen("47WS50MS"), model_number="47WS50MS")
        screen.cool_down = 3
        await display.set_power(True)
        await asyncio.sleep(step * 0.005)
        screen.switch(False)
        await display.set_power(True)
        await asyncio.sleep(20)
        await display.close()
        assert screen.on
