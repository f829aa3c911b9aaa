"""Habits of displays that owners have reported, and commands that only some have."""

import asyncio

import pytest

from custom_components.lg_serial.protocol import (
    RefusedError,
    clear_tiles,
    set_tiles,
)
from simulator import Quirk, Screen
from tests.clock import timed, until
from tests.rig import writes

from .running import running


async def test_without_input_polling_the_banner_shows_once_per_power_on(rig):
    screen = Screen("42LK550", quirks=[Quirk.INPUT_READ_SHOWS_BANNER])
    _, display = await running(rig, screen, poll_input=False)
    screen.input_banners = 0
    await asyncio.sleep(300)
    screen.switch(False)
    await until(lambda: display.state.is_on is False, within=6)
    screen.values["xb"] = 0x91
    screen.switch(True)
    await asyncio.sleep(300)
    assert (screen.input_banners, display.state.value("input")) == (1, "HDMI 2")


async def test_what_is_read_once_per_power_on_is_asked_for_until_it_is_answered(rig):
    screen = Screen("42LK550", quirks=[Quirk.MEDIA_PLAYBACK])
    _, display = await running(rig, screen, model_number="42LK550", poll_input=False, poll_volume=False)
    screen.quirks.remove(Quirk.MEDIA_PLAYBACK)
    await until(lambda: (display.state.value("input"), display.state.value("volume")) == ("HDMI 1", 12), within=61)


@pytest.mark.parametrize("quirk", [Quirk.TUNER_CODE_REFUSED, Quirk.TUNER_CODE_IGNORED])
async def test_the_tv_key_reaches_a_tuner_whose_code_does_not(rig, quirk):
    screen = Screen("UN570H", quirks=[quirk])
    port, display = await running(rig, screen)
    shown = []
    display.state.listeners.append(lambda: shown.append((display.state.value("input") == "TV", screen.values["xb"])))
    await display.set("input", "TV")
    assert (writes(port).count(b"mc 01 0f\r"), display.state.value("input")) == (1, "TV")
    assert (True, 0x90) not in shown


async def test_the_tv_key_is_not_pressed_where_the_code_works_or_a_tuner_is_showing(rig):
    screen = Screen("UN570H")
    port, display = await running(rig, screen)
    await display.set("input", "TV")
    await display.set("input", "Cable")
    screen.quirks.add(Quirk.TUNER_CODE_REFUSED)
    with pytest.raises(RefusedError):
        await display.set("input", "TV")
    assert set(writes(port)) == {b"xb 01 00\r", b"xb 01 01\r"}


async def test_a_tile_layout_is_read_back_as_rows_by_columns(rig):
    port = await rig.port(*(Screen("75UH5F", set_id) for set_id in (1, 2)))
    bus = await rig.bus(port)
    displays = [await rig.display(bus, set_id) for set_id in (1, 2)]
    await set_tiles(displays, rows=1, columns=2)
    assert [display.state.value("tiling") for display in displays] == ["1x2", "1x2"]
    await clear_tiles(displays)
    assert [display.state.value("tiling") for display in displays] == ["off", "off"]
    port.line.screens[1].facts["dz"] = "000101"
    with pytest.raises(RefusedError, match="Set ID 2 shows the layout off instead of 2x1"):
        await set_tiles(displays, rows=2, columns=1)


async def test_the_firmware_and_the_layout_are_not_taken_for_each_other(rig):
    screen = Screen("75UH5F")
    screen.facts["fz"], screen.values["dd"] = "010203", 0x22
    port, display = await running(rig, screen)
    port.line.tamper = lambda _, reply: [(0, reply), (0.06, reply)]
    assert [await display.get(key) for key in ("firmware", "tiling") * 3] == ["01.02.03", "2x2"] * 3


@pytest.mark.parametrize("quirk", [Quirk.TUNER_CODE_REFUSED, Quirk.TUNER_CODE_IGNORED])
async def test_the_tv_key_goes_by_the_input_that_is_showing_now(rig, quirk):
    screen = Screen("UN570H", on=False, quirks=[quirk])
    screen.values["xb"] = 0x00
    port, display = await running(rig, screen, model_number="UN570H", poll_input=False)
    await display.set_power(True)
    await display.set("input", "TV")
    assert b"mc 01 0f\r" not in writes(port)
    await asyncio.sleep(30)
    screen.values["xb"] = 0x90
    await display.set("input", "TV")
    assert screen.values["xb"] == 0x00


async def test_without_input_polling_the_family_check_is_not_repeated(rig):
    screen = Screen("37LB5D", quirks=[Quirk.INPUT_READ_SHOWS_BANNER])
    await running(rig, screen, poll_input=False)
    screen.input_banners = 0
    await asyncio.sleep(400)
    assert screen.input_banners == 0


async def test_refusals_that_end_just_after_a_sources_usual_code_do_not_get_it_another_one(rig):
    port, display = await running(rig, Screen("75UH5F"))
    await display.set("input", "HDMI 2")
    writes(port)
    refusals = iter([[(0, b"b 01 NG90x")]])
    port.line.tamper = lambda request, reply: next(refusals, [(0, reply)]) if b"01 90" in request else [(0, reply)]
    await display.set("input", "HDMI 1")
    assert writes(port) == [b"xb 01 90\r"] * 2


async def test_a_source_whose_reply_is_lost_is_no_error_on_a_set_that_then_refuses_for_a_while(rig):
    port, display = await running(rig, screen := Screen("42LK550", quirks=[Quirk.REFUSES_AFTER_A_CHANGE]))
    losses = iter([[]])
    port.line.tamper = lambda request, reply: next(losses, [(0, reply)]) if b"xb 01 91" in request else [(0, reply)]
    await display.set("input", "HDMI 2")
    assert (screen.values["xb"], display.state.value("input")) == (0x91, "HDMI 2")


async def test_on_a_crowded_line_the_result_of_a_typed_command_shows_soon(rig):
    bus = await rig.bus(await rig.port(*(Screen("75UH5F", set_id) for set_id in range(1, 21))))
    displays = [await rig.display(bus, set_id, model_number="75UH5F") for set_id in range(1, 21)]
    for display in displays:
        display.watch(["input", "volume", "contrast"])
    await asyncio.sleep(700)  # The search for settings is over by then.
    await displays[0].send("kg", "21")
    await until(lambda: displays[0].state.value("contrast") == 33, within=30)


async def test_the_input_is_polled_as_usual_after_a_source_has_outlasted_a_start(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_WHILE_STARTING])
    _, display = await running(rig, screen)
    await display.set_power(False)
    await asyncio.sleep(20)
    await display.set_power(True)
    await display.set("input", "HDMI 2")
    screen.values["xb"] = 0x90
    await until(lambda: display.state.value("input") == "HDMI 1", within=3)


async def test_the_tv_key_follows_soon_on_a_tuners_code_that_is_ignored(rig):
    _, display = await running(rig, Screen("42LK550", quirks=[Quirk.TUNER_CODE_IGNORED]), model_number="42LK550")
    assert await timed(display.set("input", display.state.choices("input")[0])) < 6


@pytest.mark.parametrize("quirk", [Quirk.BARE_ACK, Quirk.DOUBLED_REPLY])
async def test_a_source_that_is_acknowledged_in_doubt_and_ignored_is_an_error(rig, quirk):
    class Stuck(Screen):
        def obey(self, command, data):
            answer = super().obey(command, data)
            self.values["xb"] = 0x90
            return answer

    _, display = await running(rig, Stuck("OLED55C2", quirks=[quirk]), model_number="OLED55C2")
    with pytest.raises(RefusedError):
        await asyncio.wait_for(display.set("input", "HDMI 3"), 20)


async def test_a_picture_value_from_before_the_input_was_first_read_is_read_again(rig):
    _, display = await running(rig, screen := Screen("75UH5F", on=False), model_number="75UH5F")
    screen.unanswered.add("xb")
    await display.set_power(True)
    await display.set("contrast", 15)
    await asyncio.sleep(3)
    screen.values["xb"] = 0x91
    screen.unanswered.clear()
    await until(lambda: display.state.value("input"), within=60)
    await until(lambda: display.state.value("contrast") == screen.values["kg"] != 15, within=1.5)


@pytest.mark.parametrize("doubt", ["tuner", "lost reply", Quirk.BARE_ACK, Quirk.DOUBLED_REPLY])
@pytest.mark.parametrize(("key", "value"), [("volume", 20), ("mute", True)])
async def test_the_refusals_after_a_source_that_is_read_back_cost_no_command_and_no_value(rig, doubt, key, value):
    screen = Screen("42LK550", quirks=[Quirk.REFUSES_AFTER_A_CHANGE, *[doubt] * isinstance(doubt, Quirk)])
    port, display = await running(rig, screen, model_number="42LK550")
    if doubt == "lost reply":
        port.line.tamper = lambda request, reply: [] if b"xb 01 91" in request else [(0, reply)]
    shown = set()
    display.state.listeners.append(lambda: shown.add(display.state.value("input")))
    source = asyncio.create_task(display.set("input", "TV" if doubt == "tuner" else "HDMI 2"))
    await asyncio.sleep(0.03)
    await asyncio.gather(display.set(key, value), source)
    await asyncio.sleep(10)
    assert (None in shown, display.state.value(key)) == (False, value)
