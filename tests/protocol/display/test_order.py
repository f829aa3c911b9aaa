"""Commands that overlap in time. `tests/test_scenes.py` has them as Home Assistant sends them."""

import asyncio

import pytest

from custom_components.lg_serial.protocol import InvalidInputError, PowerError, Timer, Wall
from simulator import Quirk, Screen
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


@pytest.mark.parametrize(
    ("key", "pause", "rivals"), [("backlight", 0.01, []), ("volume", 0.02, ["remote_lock", "screen"])]
)
async def test_a_slider_has_effect_while_it_is_dragged_however_fast_and_beside_scripts(line, key, pause, rivals):
    port, display, _ = line

    async def script(rival):
        for _ in range(15):
            await display.set(rival, True)

    calls = [asyncio.create_task(script(rival)) for rival in rivals]
    for level in range(100):
        calls.append(asyncio.create_task(display.set(key, level)))
        await asyncio.sleep(pause)
    meanwhile = [write for write in writes(port) if write.startswith((b"mg", b"kf"))]
    await asyncio.gather(*calls)
    assert len(meanwhile) >= 5


async def test_a_key_passes_no_source_that_was_chosen_before_it(line):
    port, display, _ = line
    await asyncio.gather(display.set("volume", 5), display.set("input", "HDMI 2"), display.press("ok"))
    assert [write[:2] for write in writes(port)] == [b"kf", b"xb", b"mc"]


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
    await display.switched()
    await display.set_power(True)
    volume = asyncio.create_task(display.set("volume", 5))
    await asyncio.sleep(1)
    assert await timed(display.set_power(False)) < 1
    with pytest.raises(PowerError):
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


@pytest.fixture
async def blocked(line):
    """A backlight that energy saving blocks, on a display that has just woken. It is tried for 15 s."""
    port, display, _ = line
    for on in (False, True):
        await display.set_power(on)
        await display.switched()
    port.line.screens[0].values["jq"] = 3
    backlight = asyncio.create_task(display.set("backlight", 20))
    await asyncio.sleep(1)
    yield backlight
    await asyncio.gather(backlight, return_exceptions=True)


async def test_a_key_and_off_do_not_wait_for_a_command_that_is_being_refused(line, blocked):
    _, display, _ = line
    assert await timed(display.press("home")) < 0.3
    assert await timed(display.set_power(False)) < 0.3
    with pytest.raises(PowerError):
        await blocked


async def test_pressing_off_again_does_not_put_it_off(line, blocked):
    port, display, _ = line
    calls = [asyncio.create_task(display.set("backlight", 30))]  # It comes with the first off, as in a scene.
    while port.line.screens[0].on:
        calls.append(asyncio.create_task(display.set_power(False)))
        await asyncio.sleep(1)
    assert (len(calls), await asyncio.gather(*calls)) == (10, [None] * 10)


async def test_a_refused_backlight_lands_on_the_input_that_is_chosen_meanwhile(line, blocked):
    port, display, _ = line
    await display.set("input", "HDMI 2")
    port.line.screens[0].values["jq"] = 0
    await blocked
    assert (port.line.screens[0].values["xb"], port.line.screens[0].values["mg"]) == (0x91, 20)


@pytest.mark.parametrize("wall_first", [True, False])
async def test_of_a_command_for_all_and_one_for_a_panel_the_newer_counts(line, wall_first):
    port, display, wall = line
    calls = [wall.set("backlight", 20), display.set("backlight", 60)]
    await asyncio.gather(*(calls if wall_first else reversed(calls)))
    assert [screen.values["mg"] for screen in port.line.screens] == [60 if wall_first else 20, 20]


async def test_a_panel_that_starts_late_keeps_its_own_newer_value(line):
    port, display, wall = line
    await wall.set_power(False)
    await asyncio.sleep(20)
    port.line.screens[1].warm_up = 12
    await wall.set_power(True)
    await asyncio.gather(wall.set("volume", 20), wall.displays[1].set("volume", 60), display.switched())
    assert [screen.values["kf"] for screen in port.line.screens] == [20, 60]


async def test_keys_and_settings_pass_timers_that_are_being_set(line):
    port, display, _ = line
    lists = {name: [Timer(f"{hour}:00", "daily") for hour in range(5)] for name in ("turn_on", "turn_off")}
    timers = asyncio.create_task(display.set_timers(lists))
    times = []
    while not timers.done():
        times += [await timed(display.press("up")), await timed(display.set("volume", len(times) % 100))]
        await asyncio.sleep(0.5)
    await timers
    assert (len(times) > 10, max(times) < 1) == (True, True)
    assert [len(one) for one in port.line.screens[0].timers.lists.values()] == [5, 5]


async def test_a_key_waits_for_a_set_that_refuses_while_it_starts(rig):
    screen = Screen("42LK550", on=False, quirks=[Quirk.REFUSES_WHILE_STARTING])
    display = await rig.display(await rig.bus(await rig.port(screen)), model_number="42LK550")
    await display.set_power(True)
    await asyncio.gather(display.press("menu"), display.set("mute", True), display.step_volume(up=False))
    await asyncio.sleep(20)
    assert (screen.done.count(("mc", b"\x43")), screen.values["ke"], screen.values["kf"]) == (1, 0, 11)


async def test_a_mute_key_that_toggled_the_wrong_way_is_put_right_when_the_refusals_pass(rig):
    screen = Screen("42LK550", on=False, quirks=[Quirk.MEDIA_PLAYBACK])
    screen.values["ke"] = 0
    display = await rig.display(await rig.bus(await rig.port(screen)), model_number="42LK550")
    await display.set_power(True)
    await display.switched()
    assert (await timed(display.set("mute", True)) < 1, screen.values["ke"]) == (True, 1)
    screen.quirks.remove(Quirk.MEDIA_PLAYBACK)
    await until(lambda: screen.values["ke"] == 0, within=1)


async def test_a_source_whose_caller_is_cancelled_on_the_wire_still_counts_as_a_change(line):
    port, display, _ = line
    port.line.screens[0].quirks.add(Quirk.REFUSES_AFTER_A_CHANGE)
    source = asyncio.create_task(display.set("input", "HDMI 2"))
    display.bus.tap = lambda _, data: data == b"xb 01 91\r" and source.cancel()
    await asyncio.wait([source])
    await display.set("volume", 20)
    assert (source.cancelled(), port.line.screens[0].values["kf"]) == (True, 20)


async def test_what_a_caller_has_a_state_learn_and_assume_is_kept(line):
    state = line[1].state
    before = state.lessons
    state.learn("bass")
    state.assume("volume", 7)
    assert (state.has_learned("bass"), state.learned.assumed, state.lessons) == (True, {"volume": 7}, before + 2)


async def test_names_from_earlier_releases_still_work(line):
    port, display, _ = line
    port.line.screens[0].values["kf"] = 20
    await display.confirm("volume", 20)
    assert (writes(port), display.state.value("volume")) == ([], 20)
    await display.confirm("volume", 21)
    invalid = display.confirm("volume", 101)
    with pytest.raises(InvalidInputError):  # Only when it is awaited, so that other displays are still checked.
        await invalid
    await display.set_power(False)
    await display.settled()
    assert (writes(port), display.state.is_on, display.wishes.is_closed) == (
        [b"kf 01 15\r", b"ka 01 00\r"],
        False,
        False,
    )


async def test_only_what_was_called_with_off_is_spared_the_error_for_a_value_that_never_landed(line):
    port, display, _ = line
    port.line.screens[0].switch(False)
    await until(lambda: display.state.is_on is False)
    await display.set_power(True)
    older = asyncio.create_task(display.set("backlight", 20))
    await asyncio.sleep(1)
    await asyncio.gather(display.set("backlight", 30), display.set_power(False))
    with pytest.raises(PowerError):
        await older


async def test_a_step_from_an_unknown_level_outlasts_refusals_that_are_silent(rig):
    screen = Screen("42LK550", on=False, quirks=[Quirk.REFUSES_AFTER_A_CHANGE, Quirk.SILENT_REFUSALS])
    display = await rig.display(await rig.bus(await rig.port(screen)), model_number="42LK550")
    await asyncio.gather(display.set_power(True), display.set("input", "HDMI 2"))
    await display.step_volume(up=False)
    assert screen.values["kf"] == 11


async def test_off_still_waits_for_its_setting_when_a_newer_value_has_replaced_that(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    display = await rig.display(await rig.bus(await rig.port(screen)))
    await asyncio.sleep(30)
    await display.set("input", "HDMI 2")
    scene = asyncio.gather(display.set("backlight", 13), display.set_power(False))
    await asyncio.sleep(1)
    await asyncio.gather(scene, display.set("backlight", 54))
    assert (screen.values["mg"], screen.on) == (54, False)


async def test_picture_settings_wait_until_all_have_been_turned_on_since_the_source_is_called_only_then(rig):
    screens = [Screen("75UH5F", set_id, quirks=[Quirk.NG_WHEN_ALREADY_ON]) for set_id in (1, 2, 3)]
    bus = await rig.bus(port := await rig.port(*screens))
    wall = Wall(bus, [await rig.display(bus, set_id) for set_id in (1, 2, 3)])
    await asyncio.sleep(60)

    async def player():
        await wall.set_power(True)
        await wall.set("input", "HDMI 2")

    alone = asyncio.create_task(wall.displays[1].set_power(True))
    await asyncio.sleep(0.01)
    await asyncio.gather(alone, player(), wall.set("backlight", 20))
    assert next(write[:2] for write in writes(port) if write[:2] != b"ka") == b"xb"
    assert [screen.values["mg"] for screen in screens] == [20] * 3


async def test_a_step_outlasts_the_refusals_after_a_source_for_all_that_has_come_in_its_midst(rig):
    screens = [Screen("75UH5F", set_id, quirks=[Quirk.REFUSES_AFTER_A_CHANGE]) for set_id in (1, 2)]
    bus = await rig.bus(await rig.port(*screens))
    wall = Wall(bus, [await rig.display(bus, set_id) for set_id in (1, 2)])
    await asyncio.sleep(60)
    level = screens[0].values["kf"]
    await asyncio.gather(wall.displays[0].step_volume(up=False), wall.set("input", "HDMI 2"))
    assert screens[0].values["kf"] == level - 1


async def test_a_setting_called_with_off_does_not_wait_for_a_turn_on_of_all_that_off_has_replaced(line):
    port, display, wall = line
    await asyncio.gather(wall.set_power(True), display.set("contrast", 31), display.set_power(False))
    assert [write for write in writes(port) if b" 01 " in write] == [b"kg 01 1f\r", b"ka 01 00\r"]


@pytest.mark.parametrize(("going_off", "fails"), [((0, 1), True), ((1,), False)])
async def test_a_setting_for_all_that_off_cuts_short_on_one_panel_fails_if_none_stays_on(line, going_off, fails):
    """Otherwise a script would go on, and its source would wake the wall again."""
    port, _, wall = line
    port.line.screens[1].switch(False)
    await until(lambda: wall.displays[1].state.is_on is False)
    await wall.set_power(True)
    volume = asyncio.create_task(wall.set("volume", 20))
    await asyncio.sleep(2)
    await asyncio.gather(*(wall.displays[number].set_power(False) for number in going_off))
    [result] = await asyncio.gather(volume, return_exceptions=True)
    assert (port.line.screens[0].values["kf"], isinstance(result, PowerError)) == (20, fails)


async def test_a_setting_for_all_with_off_does_not_fail_for_a_panel_that_an_older_off_has_reached(line):
    port, _, wall = line
    older = asyncio.create_task(wall.displays[1].set_power(False))
    await asyncio.sleep(0.03)
    await asyncio.gather(wall.set("volume", 20), wall.set_power(False), older)
    assert port.line.screens[0].values["kf"] == 20


async def test_a_step_just_after_a_volume_for_all_reads_each_panel_once(line):
    port, _, wall = line
    await wall.set("volume", 12)
    await asyncio.sleep(10)
    volume = asyncio.create_task(wall.set("volume", 24))
    await asyncio.sleep(0.01)
    port.line.requests.clear()
    await wall.step_volume(up=False)
    assert [list(port.line.requests).count(read) for read in (b"kf 01 ff\r", b"kf 02 ff\r")] == [1, 1]
    await volume
    assert [screen.values["kf"] for screen in port.line.screens] == [23, 23]
