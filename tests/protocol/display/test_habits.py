"""Habits of displays that owners have reported, and commands that only some have."""

import asyncio
from contextlib import suppress

import pytest

from custom_components.lg_serial.protocol import (
    InvalidInputError,
    NoReplyError,
    PowerError,
    RefusedError,
    clear_tiles,
    set_tiles,
)
from custom_components.lg_serial.protocol.wire.frames import Recipient
from custom_components.lg_serial.protocol.wire.turns import Priority
from simulator import Quirk, Screen
from tests.clock import now, timed, until
from tests.rig import writes


async def running(rig, screen, **options):
    port = await rig.port(screen)
    display = await rig.display(await rig.bus(port), **options)
    display.watch(["input", "volume", "mute", "contrast", "tiling"])
    await asyncio.sleep(30)
    return port, display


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


async def test_a_level_is_not_given_up_for_standby_or_media_playback(rig):
    screen = Screen("UN570H")
    _, display = await running(rig, screen)
    levels = set()
    display.state.listeners.append(lambda: levels.add(display.state.has_level))
    for phase in range(10):
        screen.quirks.add(Quirk.MEDIA_PLAYBACK)
        await asyncio.sleep(10.13 + phase / 7)
        screen.quirks.remove(Quirk.MEDIA_PLAYBACK)
        await asyncio.sleep(10)
        screen.switch(False)
        await asyncio.sleep(10)
        screen.switch(True)
        await asyncio.sleep(25)
    assert levels == {True}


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


async def test_a_display_that_answers_as_00_stays_on_beside_one_that_never_answers(rig):
    port, display = await running(rig, Screen("42LK550", quirks=[Quirk.ANSWERS_AS_00]), model_number="42LK550")
    shown = {display.state.is_on}
    display.state.listeners.append(lambda: shown.add(display.state.is_on))
    await (await rig.display(display.bus, 2)).set_power(True)
    await asyncio.sleep(60)
    assert shown == {True}
    port.line.screens[0].plugged_in = False
    await until(lambda: display.state.is_on is False)
    port.line.screens[0].plugged_in = True
    await until(lambda: display.state.is_on, within=3)


async def test_louder_just_after_a_change_of_source_keeps_to_the_maximum(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    _, display = await running(rig, screen, max_volume=12)
    await display.set("input", "HDMI 2")
    await asyncio.sleep(1.5)
    await display.step_volume(up=True)
    assert screen.values["kf"] == 12


async def test_a_key_just_after_a_change_of_source_lands_once(rig):
    screen = Screen("42LK550", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    _, display = await running(rig, screen)
    display.watch(["aspect_ratio"])
    for step in range(8):
        await display.set("input", f"HDMI {2 - step % 2}")
        await asyncio.sleep(step / 4)
        await display.press("menu")
        await asyncio.sleep(10)
    assert screen.done.count(("mc", b"\x43")) == 8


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


async def test_a_refused_key_is_sent_again_although_a_read_with_its_letter_was_lost_a_while_ago(rig):
    port, display = await running(rig, Screen("42LK550", quirks=[Quirk.REFUSES_AFTER_A_CHANGE]))
    port.line.tamper = lambda request, reply: [] if b"kc 01 ff" in request else [(0, reply)]
    with pytest.raises(NoReplyError):
        await display.send("kc", "ff")
    port.line.tamper = lambda _, reply: [(0, reply)]
    await asyncio.sleep(10)
    await display.set("input", "HDMI 2")
    await display.press("exit")
    assert writes(port).count(b"mc 01 5b\r") > 1


async def test_a_key_that_is_refused_in_a_start_is_sent_again_although_the_set_was_just_silent(rig):
    screen = Screen("42LK550", quirks=[Quirk.REFUSES_WHILE_STARTING])
    port, display = await running(rig, screen, model_number="42LK550")
    screen.on = False
    with pytest.raises(PowerError):
        await display.set("contrast", 20)
    await display.set_power(True)
    await display.press("exit")
    assert writes(port).count(b"mc 01 5b\r") > 1


async def test_an_unmute_that_is_refused_for_a_while_does_not_go_by_what_was_last_read(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    _, display = await running(rig, screen)
    await display.set("input", "HDMI 2")
    screen.values["ke"] = 0
    await display.set("mute", False)
    await until(lambda: screen.values["ke"] == 1, within=5)


async def test_mute_goes_by_its_value_if_the_refusal_of_its_key_may_be_a_copy(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    port, display = await running(rig, screen)
    port.line.tamper = lambda _, reply: [(0, reply), (0.01, reply)]
    await asyncio.sleep(10)
    await display.set("input", "HDMI 2")
    await asyncio.gather(display.set("mute", True), display.step_volume(up=False))
    await until(lambda: screen.values["ke"] == 0, within=5)


async def test_the_input_is_polled_as_usual_after_a_source_has_outlasted_a_start(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_WHILE_STARTING])
    _, display = await running(rig, screen)
    await display.set_power(False)
    await asyncio.sleep(20)
    await display.set_power(True)
    await display.set("input", "HDMI 2")
    screen.values["xb"] = 0x90
    await until(lambda: display.state.value("input") == "HDMI 1", within=3)


async def test_a_step_that_passes_a_volume_in_doubt_starts_from_what_the_set_has(rig):
    port, display = await running(rig, screen := Screen("42LK550"))
    await display.set("volume", 18)
    port.line.tamper = lambda request, reply: [] if b"kf 01 16" in request else [(0, reply)]
    await asyncio.gather(display.set("volume", 22), display.step_volume(up=False))
    assert (screen.values["kf"], b"kf 01 11\r" in writes(port)) == (21, False)


async def test_a_set_that_answers_as_00_is_heard_again_beside_a_silent_one_that_is_asked_the_same(rig):
    screens = [Screen("42LK550", set_id, quirks=[Quirk.ANSWERS_AS_00]) for set_id in (1, 2)]
    bus = await rig.bus(port := await rig.port(*screens))

    async def ask(set_id):
        with suppress(NoReplyError):
            return await bus.exchange(Recipient(set_id).read("ka"), Priority.COMMAND, fenced=False)

    assert [bool(await ask(set_id)) for set_id in (1, 2)] == [True, True]
    await asyncio.sleep(10)
    port.line.loses = lambda _: True
    for set_id in (1, 2) * 4:
        await ask(set_id)
    port.line.loses = lambda request: b" 02 " in request
    assert [bool(answer) for answer in await asyncio.gather(ask(2), ask(1))] == [False, True]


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


async def test_a_volume_needs_no_read_back_because_its_poll_was_lost_a_while_ago(rig):
    port, display = await running(rig, Screen("42LK550"))
    port.line.loses = lambda request: request == b"kf 01 ff\r"
    await until(lambda: display.state.power.misses, within=5)
    port.line.loses = lambda _: False
    await asyncio.sleep(10)
    await display.set("volume", 20)
    assert port.line.requests[-1] == b"kf 01 14\r"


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


async def test_a_set_is_not_off_while_replies_come_that_may_be_its_own(rig):
    port = await rig.port(*(Screen("42LK550", set_id, quirks=[Quirk.ANSWERS_AS_00]) for set_id in (1, 2)))
    display, shown = await rig.display(bus := await rig.bus(port)), set()
    await asyncio.sleep(30)
    display.state.listeners.append(lambda: shown.add(display.state.is_on))
    rival = bus.station(2)  # A slow display that is asked the same, and is still to answer.
    rival.answered(4.0)
    port.line.loses = lambda request: request.startswith((b"kf", b"kb", b"xb"))
    for _ in range(30):
        for command in ("ka", "km", "kd", "kg"):
            rival.ledger.sent(Recipient(2).read(command), now())
        await asyncio.sleep(0.5)
    assert (False in shown, display.state.is_on) == (False, True)
