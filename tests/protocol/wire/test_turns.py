"""Who speaks when, seen on the wire. A bare exchange takes 70 ms."""

import asyncio
from collections import Counter

import pytest

from custom_components.lg_serial.protocol import QueueFullError
from custom_components.lg_serial.protocol.tables.families import SIGNAGE_WEBOS
from simulator import Screen
from tests.clock import timed, until
from tests.rig import writes

EXCHANGE = 0.07


async def chain(rig, count, model="75UH5F", settle=300):
    port = await rig.port(*(Screen(model, set_id) for set_id in range(1, count + 1)))
    bus = await rig.bus(port)
    displays = [await rig.display(bus, set_id) for set_id in range(1, count + 1)]
    for display in displays:
        display.watch(["input", "volume", "mute", "contrast"])
    await asyncio.sleep(settle)
    port.line.requests.clear()
    return port, displays


async def test_each_setting_is_read_at_its_interval_and_only_if_watched(rig):
    port, _ = await chain(rig, 1)
    await asyncio.sleep(600)
    reads = Counter(request[:2] for request in port.line.requests)
    expected = {b"ka": 150, b"xb": 600, b"kf": 480, b"ke": 120, b"kg": 10, b"kh": 0, b"fy": 0}
    assert {command: reads[command] for command in expected} == pytest.approx(expected, rel=0.1)


async def test_polling_fills_a_long_chain_one_read_at_a_time_and_is_shared_evenly(rig):
    port, _ = await chain(rig, 25, settle=30)
    await asyncio.sleep(60)
    assert 0.9 < len(port.line.requests) * EXCHANGE / 60 <= 1.01
    turns = Counter(request.split()[1] for request in port.line.requests)
    assert (len(turns), port.line.collisions) == (25, 0)
    assert max(turns.values()) - min(turns.values()) <= 1


async def test_a_command_goes_before_every_waiting_poll(rig):
    port, displays = await chain(rig, 9, settle=60)
    for level in range(40):
        await asyncio.sleep(0.113)
        port.line.requests.clear()
        await displays[level % 9].set("volume", level)
        assert port.line.requests[0] == b"kf %02x %02x\r" % (level % 9 + 1, level)


async def test_no_poll_comes_between_the_steps_of_a_script(rig):
    port, (display,) = await chain(rig, 1, settle=20)
    for level in range(10):
        await display.set("volume", level)
    assert list(port.line.requests) == [b"kf 01 %02x\r" % level for level in range(10)]


async def test_polls_leave_room_for_a_while_after_a_command(rig):
    port, displays = await chain(rig, 9, "42LK550", settle=60)  # None of its reads takes a second reading.
    await displays[0].set("volume", 5)
    shares = []
    for _ in range(2):
        port.line.requests.clear()
        await asyncio.sleep(3)
        shares.append(len(port.line.requests) * EXCHANGE / 3)
    assert shares == pytest.approx([0.64, 1], abs=0.05)


async def test_endless_commands_starve_no_display(rig):
    port, displays = await chain(rig, 3, settle=60)
    port.line.screens[2].values["xb"] = 0x91
    for step in range(600):
        await displays[0].set("volume", step % 100)
    assert displays[2].state.value("input") == "HDMI 2"


async def test_silent_displays_give_the_line_back_after_a_short_slot(rig):
    port, displays = await chain(rig, 25, settle=30)
    for screen in port.line.screens[1::2]:
        screen.plugged_in = False
    await until(lambda: not any(display.state.is_on for display in displays[1::2]))
    for level in range(100):
        await asyncio.sleep(0.137)
        assert await timed(displays[level * 2 % 24].set("volume", level)) < 3 * EXCHANGE


async def test_turn_on_does_not_wait_for_the_poll_of_a_silent_display(rig):
    port, (display,) = await chain(rig, 1, "42LK550", settle=20)
    port.line.screens[0].switch(False)
    await asyncio.sleep(10)
    port.line.requests.clear()
    await until(lambda: port.line.requests)
    await display.set_power(True)
    assert list(port.line.requests) == [b"ka 01 ff\r", b"ka 01 01\r"]
    assert port.line.screens[0].on


async def test_a_newer_value_replaces_a_waiting_one(rig):
    port, (display,) = await chain(rig, 1, settle=20)
    first = asyncio.create_task(display.set("volume", 1))
    await until(lambda: writes(port))
    await asyncio.gather(first, *(display.set("volume", level) for level in range(2, 51)))
    assert (writes(port), display.state.value("volume")) == ([b"kf 01 32\r"], 50)


async def test_keys_and_volume_steps_are_never_merged(rig):
    port, (display,) = await chain(rig, 1, settle=20)
    await asyncio.gather(*(display.step_volume(up=True) for _ in range(3)), *(display.press("up") for _ in range(3)))
    assert writes(port) == [b"kf 01 0d\r", b"kf 01 0e\r", b"kf 01 0f\r", *[b"mc 01 40\r"] * 3]


async def test_a_full_queue_refuses_and_the_rest_is_sent(rig):
    port, (display,) = await chain(rig, 1, settle=20)
    results = await asyncio.gather(*(display.press("up") for _ in range(101)), return_exceptions=True)
    assert results[:100] == [None] * 100
    assert isinstance(results[100], QueueFullError)
    assert len(writes(port)) == 100


async def test_a_cancelled_command_that_still_waits_is_not_sent(rig):
    port, (display,) = await chain(rig, 1, settle=20)
    first, second = (asyncio.create_task(display.press(key)) for key in ("up", "down"))
    await asyncio.sleep(0.01)
    second.cancel()
    await first
    await asyncio.sleep(1)
    assert writes(port) == [b"mc 01 40\r"]


def set_ids_asked(port):
    return [int(request.split()[1], 16) for request in port.line.requests]


async def test_a_power_command_is_checked_ahead_of_the_polls_of_other_displays(rig):
    port, displays = await chain(rig, 9, settle=10)
    await until(lambda: set_ids_asked(port)[-1:] == [1])
    await asyncio.sleep(0.1)  # Its next poll is now at the end of the queue.
    await displays[0].set_power(False)
    port.line.requests.clear()
    await displays[0].switched()
    assert set_ids_asked(port)[0] == 1


async def test_a_display_that_wakes_on_a_busy_line_gets_its_values_ahead_of_the_polls_of_others(rig):
    port, displays = await chain(rig, 9, settle=10)
    screen, state = port.line.screens[0], displays[0].state
    screen.switch(False)
    await until(lambda: not state.is_on)
    screen.warm_up = 0
    screen.switch(True)
    await until(lambda: state.is_on)
    port.line.requests.clear()
    await until(lambda: state.value("contrast"))
    assert set_ids_asked(port)[:8].count(1) == 4  # Every other turn, rather than one in nine.


async def test_displays_that_lack_values_do_not_keep_the_others_from_showing_their_power(rig):
    _, displays = await chain(rig, 15, settle=0)
    for display in displays:
        display.watch(SIGNAGE_WEBOS.settings)
    await until(lambda: all(display.state.is_on for display in displays), within=15)
    assert sum(len(display.state.codes) for display in displays) < 15 * 10


async def test_a_value_whose_read_is_lost_after_waking_is_soon_asked_for_again_on_a_busy_line(rig):
    port, displays = await chain(rig, 15, settle=15)
    await displays[0].set_power(False)
    await displays[0].switched()
    await displays[0].set_power(True)
    await displays[0].switched()
    port.line.requests.clear()
    port.line.loses = lambda request: request == b"kg 01 ff\r" and port.line.requests.count(request) == 1
    await until(lambda: displays[0].state.value("contrast"))
    assert b"kg 01 ff\r" in port.line.requests
    assert set_ids_asked(port).count(1) < 15


async def test_a_read_that_takes_the_display_longer_than_the_others_gets_its_value(rig):
    port, (display,) = await chain(rig, 1, settle=0)
    port.line.stalls = lambda request: 2 * request.startswith(b"dn")
    display.watch(["temperature"])
    await until(lambda: display.state.value("temperature"))
