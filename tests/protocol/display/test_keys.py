"""Keys that a display refuses for a while."""

import asyncio

import pytest

from custom_components.lg_serial.protocol import (
    NoReplyError,
    PowerError,
)
from custom_components.lg_serial.protocol.tables.guesses import stored_guess
from simulator import Quirk, Screen
from tests.rig import writes

from .running import running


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


async def test_a_refused_key_is_sent_again_just_after_another_key_was_lost(rig):
    port, display = await running(rig, screen := Screen("42LK550", quirks=[Quirk.REFUSES_AFTER_A_CHANGE]))
    port.line.loses = lambda request: request == b"mc 01 40\r"
    with pytest.raises(NoReplyError):
        await display.press("up")
    await display.set("input", "HDMI 2")
    await display.press("exit")
    assert [data for command, data in screen.done if command == "mc"] == [b"\x5b"]


async def test_a_key_does_not_wait_until_a_stored_guess_has_been_checked(rig):
    display = await rig.display(await rig.bus(await rig.port(screen := Screen("32LC4", on=False))))
    display.state.recognized = stored_guess("tv_2007_europe", "tv")
    assert display.state.sources_in_doubt
    await display.set_power(True)
    await display.press("menu")
    assert (screen.done[-1], display.state.is_checked) == (("mc", b"\x43"), False)
