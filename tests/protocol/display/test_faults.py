import asyncio
from collections import Counter
from contextlib import suppress
from itertools import count

import pytest

from custom_components.lg_serial.protocol import LgSerialError
from simulator import Quirk, Screen
from tests.clock import now, until

from .faults import HABITS, simulate
from .watchdog import watchdog


async def test_states_stay_true_and_999_of_1000_writes_succeed_under_faults(socket_enabled, clock):
    counts = sum([await simulate(seed, commands=500) for seed in range(len(HABITS))], Counter())
    assert counts["write failed"] * 1000 <= counts["write"]
    assert (counts["switch failed"], counts["press failed"] < counts["press"] / 5) == (0, True)
    faults = "lost request, lost reply, overtaken, doubled, garbled, slow, link drop, outage, bad spell, own power key"
    upheavals = "reload, close, removal, new options, new set id, cancelled caller, listener raised, reader raises"
    assert [kind for kind in f"{faults}, {upheavals}, press twice".split(", ") if not counts[kind]] == []


@pytest.mark.parametrize("yields", [False, True])
async def test_the_simulation_notices_a_retry_that_spins(clock, yields):
    async def spin():
        with suppress(AssertionError):  # Also if the code under test swallows the error that ends it.
            deadline = now() + 30
            while now() < deadline:
                if yields:
                    await asyncio.sleep(0)

    with pytest.raises(AssertionError, match="blocked"), watchdog():
        await spin()


async def test_a_display_of_which_only_fences_are_answered_is_not_off(rig):
    port = await rig.port(Screen("42LK550"))
    display = await rig.display(await rig.bus(port))
    await asyncio.sleep(30)
    shown = set()
    display.state.listeners.append(lambda: shown.add(display.state.is_on))
    port.line.loses = lambda request: request[:2] not in (b"kc", b"kl")
    with suppress(LgSerialError):
        await display.set("contrast", 5)
    assert (shown <= {True}, port.line.requests.count(b"kl 01 ff\r") > 2) == (True, True)


async def test_a_display_without_the_power_read_is_switched_on_over_a_slow_and_lossy_line(rig):
    screen, turn = Screen("42LK550", on=False, quirks=[Quirk.NO_POWER_READ], thinking=0.7), count()
    port = await rig.port(screen, Screen("42LK550", 2))
    await rig.display(bus := await rig.bus(port), 2)
    port.line.loses = lambda request: b" 02 " in request and next(turn) % 4 == 0
    await asyncio.sleep(200)
    display = await rig.display(bus)
    await display.set_power(True)
    await display.switched()
    assert (screen.on, display.state.is_on) == (True, True)


async def test_two_late_replies_for_the_backlight_do_not_make_a_contrast(rig):
    port = await rig.port(Screen("UN570H"))
    display = await rig.display(await rig.bus(port))
    await asyncio.sleep(30)
    held, shown = [], set()
    display.state.listeners.append(lambda: shown.add(display.state.value("contrast")))

    def tamper(request, reply):
        if request.startswith(b"mg") and len(held) < 2:
            held.append(reply)
            return []
        return [(0, held.pop() if request.startswith(b"kg") and held else reply)]

    port.line.tamper = tamper
    await display.set("backlight", 74)
    assert (len(held), await display.get("contrast"), shown) == (2, 80, {80})


async def test_a_stray_acknowledgement_does_not_teach_that_a_set_answers_the_power_read(rig):
    port = await rig.port(screen := Screen("42LK550", quirks=[Quirk.NO_POWER_READ]))
    display = await rig.display(await rig.bus(port))
    await asyncio.sleep(30)
    port.line.requests.clear()
    await until(lambda: b"ka 01 ff\r" in port.line.requests, within=200)
    port.line.output(b"a 01 OK01x")
    await asyncio.sleep(0.2)
    for on in (False, True):
        screen.switch(on)
        await until(lambda on=on: display.state.is_on is on, within=30)


async def test_the_first_copy_on_a_line_does_not_acknowledge_a_lost_write(rig):
    port = await rig.port(screen := Screen("75UH5F"))
    display = await rig.display(await rig.bus(port))
    await asyncio.sleep(30)
    await display.set("volume", 5)
    await display.set("volume", 6)
    losses = [True]
    port.line.loses = lambda request: request == b"kf 01 05\r" and bool(losses) and losses.pop()
    asyncio.get_running_loop().call_later(0.03, port.line.output, b"f 01 OK05x")
    await display.set("volume", 5)
    assert (losses, screen.values["kf"]) == ([], 5)
