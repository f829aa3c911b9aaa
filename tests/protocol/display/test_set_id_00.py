"""Displays that answer with Set ID 00."""

import asyncio
from contextlib import suppress

import pytest

from custom_components.lg_serial.protocol import NoReplyError, Wall
from custom_components.lg_serial.protocol.wire.frames import Recipient
from custom_components.lg_serial.protocol.wire.turns import Priority
from simulator import Quirk, Screen
from tests.clock import now, until

from .running import running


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


@pytest.mark.parametrize("quirks", [[Quirk.ANSWERS_AS_00], [Quirk.ANSWERS_AS_00, Quirk.SWAPPED_CASE]])
async def test_a_set_is_not_off_while_replies_come_that_may_be_its_own(rig, quirks):
    port = await rig.port(*(Screen("42LK550", set_id, quirks=quirks) for set_id in (1, 2)))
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


@pytest.mark.parametrize("moment", range(4))
async def test_a_set_that_answers_as_00_is_seen_to_wake_beside_another_in_standby(rig, moment):
    screens = [Screen("UN570H", set_id, quirks=[Quirk.ANSWERS_AS_00]) for set_id in (1, 2)]
    bus = await rig.bus(await rig.port(*screens))
    displays = [await rig.display(bus, set_id, model_number="UN570H") for set_id in (1, 2)]
    await asyncio.sleep(30)
    for screen in screens:
        screen.switch(False)
    await asyncio.sleep(30 + moment * 0.29)
    screens[moment % 2].switch(True)
    await until(lambda: displays[moment % 2].state.is_on, within=20)


async def test_a_setting_for_all_succeeds_on_sets_that_answer_as_00(rig):
    screens = [Screen("75UH5F", set_id, quirks=[Quirk.ANSWERS_AS_00]) for set_id in (1, 2, 3)]
    bus = await rig.bus(await rig.port(*screens))
    wall = Wall(bus, [await rig.display(bus, set_id, model_number="75UH5F") for set_id in (1, 2, 3)])
    await asyncio.sleep(30)
    await wall.set("contrast", 20)
    assert [screen.values["kg"] for screen in screens] == [20] * 3


async def test_a_late_reply_of_a_set_that_answers_as_00_does_not_bring_a_missing_one_to_life(rig):
    bus = await rig.bus(port := await rig.port(Screen("42LK550", quirks=[Quirk.ANSWERS_AS_00])))

    async def ask(set_id, command):
        with suppress(NoReplyError):
            await bus.exchange(Recipient(set_id).read(command), Priority.COMMAND, fenced=False)

    port.line.tamper = lambda request, reply: [(1 if request.startswith(b"kg") else 0, reply)]
    for set_id, command in [(1, "ka"), (1, "kg"), (1, "kh"), (4, "kg")]:
        await ask(set_id, command)
    assert (bus.station(4).misses, bus.station(4).times.typical) == (1, None)
