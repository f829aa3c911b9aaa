"""Volume and mute, on displays that refuse them."""

import asyncio

import pytest

from custom_components.lg_serial.protocol import NoReplyError
from simulator import Quirk, Screen
from tests.clock import timed, until
from tests.rig import writes

from .running import running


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


async def test_louder_just_after_a_change_of_source_keeps_to_the_maximum(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    _, display = await running(rig, screen, max_volume=12)
    await display.set("input", "HDMI 2")
    await asyncio.sleep(1.5)
    await display.step_volume(up=True)
    assert screen.values["kf"] == 12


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


async def test_a_step_that_passes_a_volume_in_doubt_starts_from_what_the_set_has(rig):
    port, display = await running(rig, screen := Screen("42LK550"))
    await display.set("volume", 18)
    port.line.tamper = lambda request, reply: [] if b"kf 01 16" in request else [(0, reply)]
    await asyncio.gather(display.set("volume", 22), display.step_volume(up=False))
    assert (screen.values["kf"], b"kf 01 11\r" in writes(port)) == (21, False)


async def test_a_volume_needs_no_read_back_because_its_poll_was_lost_a_while_ago(rig):
    port, display = await running(rig, Screen("42LK550"))
    port.line.loses = lambda request: request == b"kf 01 ff\r"
    await until(lambda: display.state.power.misses, within=5)
    port.line.loses = lambda _: False
    await asyncio.sleep(10)
    await display.set("volume", 20)
    assert port.line.requests[-1] == b"kf 01 14\r"


async def test_losses_do_not_delay_mute_on_a_set_that_has_never_told_it(rig):
    screen = Screen("42LK550", quirks=[Quirk.SILENT_REFUSALS, Quirk.EXTERNAL_SOUND])
    port = await rig.port(screen)
    display = await rig.display(await rig.bus(port), model_number="42LK550")
    await display.ready()
    display.gateway.station.loss.add(lost=10)
    assert await timed(display.set("mute", True)) < 2
    assert screen.values["ke"] == 0


async def test_a_late_acknowledgement_of_power_on_does_not_put_later_refusals_in_doubt(rig):
    port, display = await running(rig, Screen("42LK550", quirks=[Quirk.EXTERNAL_SOUND]))
    port.line.tamper = lambda _, reply: [(0, reply), (0.02, b"a 01 OK01x")]
    await display.send("ka", "ff")
    port.line.tamper = lambda _, reply: [(0, reply)]
    await asyncio.sleep(10)
    await display.set("mute", True)
    await display.set("mute", False)
    assert writes(port) == [b"ke 01 00\r", b"mc 01 09\r", b"ke 01 01\r", b"mc 01 09\r"]


async def test_mute_goes_to_the_key_straight_after_a_plain_refusal(rig):
    port, display = await running(rig, screen := Screen("42LK550"))
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    await display.set("mute", True)
    assert list(port.line.requests)[-2:] == [b"ke 01 00\r", b"mc 01 09\r"]


async def test_a_level_that_steps_in_an_app_have_outdated_goes_when_the_set_has_settled(rig):
    _, display = await running(rig, screen := Screen("42LK550", on=False))
    await display.set_power(True)
    await until(lambda: display.state.value("volume"))
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    for _ in range(8):
        await display.step_volume(up=False)
    await until(lambda: display.state.value("volume") is None, within=17)


async def test_two_steps_whose_readings_are_in_doubt_both_count(rig):
    port, display = await running(rig, screen := Screen("42LK550"), max_volume=50, poll_volume=False)
    port.line.loses = lambda request: request == b"kf 01 ff\r"
    with pytest.raises(NoReplyError):
        await display.send("kf", "ff")
    port.line.loses = lambda _: False
    await asyncio.sleep(10)
    level = screen.values["kf"] = 20
    await asyncio.gather(display.step_volume(up=True), display.step_volume(up=False))
    assert screen.values["kf"] == level


async def test_a_step_whose_reply_is_lost_does_not_start_from_an_old_level(rig):
    port, display = await running(rig, screen := Screen("42LK550"), poll_volume=False)
    screen.values["kf"] = 5
    await asyncio.sleep(60)
    port.line.tamper = lambda request, reply: [] if b"mc" in request else [(0, reply)]
    with pytest.raises(NoReplyError):
        await display.step_volume(up=False)
    assert screen.values["kf"] == 4


async def test_unmute_in_an_app_does_not_go_by_an_old_value(rig):
    _, display = await running(rig, screen := Screen("OLED55C2"), poll_volume=False)
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    screen.values["ke"] = 0
    await asyncio.sleep(120)
    await display.set("mute", False)
    assert screen.values["ke"] == 1


async def test_a_refused_volume_does_not_mute_again_after_an_unmute(rig):
    for delay in range(40):
        _, display = await running(rig, screen := Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE]))
        await display.set("input", "HDMI 2")
        volume = asyncio.create_task(display.set("volume", 20))
        await asyncio.sleep(2.02)
        await display.set("mute", True)
        await asyncio.sleep(delay * 0.025)
        await asyncio.gather(display.set("mute", False), volume)
        await display.close()
        assert screen.values["ke"] == 1


async def test_a_refused_volume_never_undoes_the_step_that_has_passed_it(rig):
    port, display = await running(rig, screen := Screen("42LK550", quirks=[Quirk.REFUSES_AFTER_A_CHANGE]))
    await display.set("input", "HDMI 2")
    volume = asyncio.create_task(display.set("volume", 20))
    await asyncio.sleep(2.02)
    await display.step_volume(up=False)
    writes(port)
    await volume
    assert (writes(port), screen.values["kf"]) == ([b"kf 01 13\r"], 19)


async def test_louder_at_the_maximum_does_not_undo_a_quieter_that_has_passed_it(rig):
    screen = Screen("42LK550", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    _, display = await running(rig, screen, max_volume=screen.values["kf"], poll_volume=False)
    level = screen.values["kf"]
    await display.set("input", "HDMI 2")
    louder = asyncio.create_task(display.step_volume(up=True))
    await asyncio.sleep(2.02)
    await asyncio.gather(display.step_volume(up=False), louder)
    assert screen.values["kf"] == level - 1


async def test_a_step_lands_whenever_it_meets_the_silent_refusals_after_a_change(rig):
    for tenths in range(20):
        screen = Screen("47WS50MS", quirks=[Quirk.REFUSES_AFTER_A_CHANGE, Quirk.SILENT_REFUSALS])
        _, display = await running(rig, screen, model_number="47WS50MS", poll_volume=False)
        level = screen.values["kf"]
        await display.set("input", "DisplayPort")
        await asyncio.sleep(tenths / 10)
        await display.step_volume(up=False)
        await display.close()
        assert screen.values["kf"] == level - 1


async def test_with_a_soundbar_the_mute_key_follows_the_refusal_at_once_even_after_a_turn_on(rig):
    port, display = await running(rig, Screen("42LK550", quirks=[Quirk.EXTERNAL_SOUND]), model_number="42LK550")
    await display.set_power(True)
    await display.set("mute", True)
    assert list(port.line.requests)[-2:] == [b"ke 01 00\r", b"mc 01 09\r"]


@pytest.mark.parametrize("seconds", [1, 5, 10])
async def test_unmute_does_not_mute_a_set_that_starts_in_an_app(rig, seconds):
    _, display = await running(rig, screen := Screen("OLED55C2", on=False), model_number="OLED55C2")
    await display.set_power(True)
    await until(lambda: display.state.value("mute") is False, within=40)
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    await asyncio.sleep(seconds)
    await display.set("mute", False)
    await asyncio.sleep(30)
    assert screen.values["ke"] == 1


async def test_unmute_after_a_source_presses_no_key_on_a_set_that_is_not_muted(rig):
    for step in range(30):
        _, display = await running(rig, screen := Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE]))
        await display.set("input", "HDMI 2")
        await asyncio.sleep(step * 0.07)
        assert await timed(display.set("mute", False)) < 1
        await asyncio.sleep(5)
        await display.close()
        assert ("mc", b"\x09") not in screen.done


@pytest.mark.parametrize("poll_volume", [False, True])
@pytest.mark.parametrize("muted", [False, True])
async def test_a_refused_mute_that_has_just_been_read_does_not_toggle(rig, muted, poll_volume):
    _, display = await running(rig, screen := Screen("OLED55C2"), poll_volume=poll_volume)
    await display.set("mute", muted)
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    await display.set("mute", muted)
    await asyncio.sleep(30)
    assert screen.values["ke"] == int(not muted)


async def test_a_step_after_a_source_whose_reply_is_lost_counts_once(rig):
    port, display = await running(rig, screen := Screen("42LK550"), poll_volume=False)
    level = screen.values["kf"]
    await display.set("input", "HDMI 2")
    port.line.tamper = lambda request, reply: [] if b"mc" in request else [(0, reply)]
    await display.step_volume(up=True)
    assert screen.values["kf"] == level + 1


async def test_a_step_that_a_starting_set_has_missed_counts_from_the_older_volume(rig):
    _, display = await running(rig, screen := Screen("75UH5F"), model_number="75UH5F")
    screen.switch(False)
    await display.set_power(True)
    volume = asyncio.create_task(display.set("volume", 25))
    await asyncio.sleep(0.3)
    await asyncio.gather(display.step_volume(up=False), volume)
    assert screen.values["kf"] == 24


async def test_with_a_soundbar_a_step_without_a_reply_does_not_hold_up_the_next(rig):
    port, display = await running(rig, screen := Screen("42LK550", quirks=[Quirk.EXTERNAL_SOUND]))
    await display.set_power(False)
    await display.switched()
    await display.set_power(True)
    await display.switched()
    losses = [True]
    port.line.loses = lambda request: request.startswith(b"mc") and bool(losses) and losses.pop()
    steps = asyncio.gather(display.step_volume(up=False), display.step_volume(up=False), return_exceptions=True)
    assert (await timed(steps) < 3, screen.done[-1]) == (True, ("mc", b"\x03"))


async def test_going_back_to_a_level_costs_no_read_on_a_sound_cable(rig):
    port, display = await running(rig, Screen("75UH5F"))
    for level in (5, 6, 5):
        await display.set("volume", level)
    assert list(port.line.requests)[-3:] == [b"kf 01 05\r", b"kf 01 06\r", b"kf 01 05\r"]


async def test_a_refused_volume_does_not_end_the_mute_that_has_passed_it(rig):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE, Quirk.VOLUME_ENDS_MUTE])
    port, display = await running(rig, screen)
    await display.set("input", "HDMI 2")
    volume = asyncio.create_task(display.set("volume", 20))
    await asyncio.sleep(2.02)
    await asyncio.gather(display.set("mute", True), volume)
    assert (writes(port)[-3:], screen.values["ke"]) == ([b"ke 01 00\r", b"kf 01 14\r", b"ke 01 00\r"], 0)


@pytest.mark.parametrize("tenths", [5, 15, 19])
async def test_louder_keeps_to_the_maximum_after_a_change_of_source_that_has_not_been_seen(rig, tenths):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE])
    _, display = await running(rig, screen, max_volume=12, poll_volume=False, poll_input=False)
    screen.obey("xb", b"\x91")
    await asyncio.sleep(tenths / 10)
    await display.step_volume(up=True)
    assert screen.values["kf"] == 12


async def test_with_a_soundbar_the_mute_key_follows_silence_without_a_read(rig):
    screen = Screen("42LK550", quirks=[Quirk.SILENT_REFUSALS, Quirk.EXTERNAL_SOUND])
    port, display = await running(rig, screen, model_number="42LK550")
    await until(lambda: not display.state.has_level, within=120)
    await display.set("mute", True)
    assert list(port.line.requests)[-2:] == [b"ke 01 00\r", b"mc 01 09\r"]


async def test_on_a_line_that_loses_replies_two_losses_do_not_toggle_a_mute_that_has_landed(rig):
    port, display = await running(rig, screen := Screen("42LK550"))
    display.gateway.station.loss.add(lost=10)
    losses = [True, True]
    port.line.tamper = lambda request, reply: [] if b"ke" in request and losses and losses.pop() else [(0, reply)]
    await display.set("mute", True)
    assert screen.values["ke"] == 0
