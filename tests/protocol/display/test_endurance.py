"""No task ends unnoticed, no caller waits for ever, and what was learned goes only with its set."""

import asyncio
from dataclasses import replace
from itertools import count
import logging

import pytest

from custom_components.lg_serial.protocol import Bus, Display, LinkError, NoReplyError, Options, Timer, Wall
from custom_components.lg_serial.protocol.errors import ClosedError, SendOnlyError
from custom_components.lg_serial.protocol.wire.opener import SerialxOpener
from simulator import Quirk, Screen
from tests.clock import timed, until
from tests.rig import writes


@pytest.fixture
def errors(caplog):
    """Return a function that gives the kinds of error logged with a traceback."""
    return lambda: [one.exc_info[0] for one in caplog.records if one.exc_info and one.levelno >= logging.ERROR]


async def running(rig, model="42LK550", *, quirks=(), **options):
    screen = Screen(model, quirks=quirks)
    port = await rig.port(screen)
    display = await rig.display(await rig.bus(port), **options)
    display.watch(["input", "volume", "contrast"])
    await asyncio.sleep(20)
    return screen, port, display


def fail(*_):
    raise RuntimeError


async def test_a_reader_that_raises_costs_one_connection_and_one_log_line(rig, errors):
    readers = []

    async def opener(address, baudrate):
        reader, writer = await SerialxOpener()(address, baudrate)
        readers.append(reader)
        return reader, writer

    screen = Screen("42LK550")
    display = await rig.display(await rig.bus(await rig.port(screen), opener=opener))
    for level in range(3):
        await asyncio.sleep(10)
        readers[-1].set_exception(ValueError())
        await display.set("volume", level)
    assert (screen.values["kf"], len(readers), errors()) == (2, 4, [ValueError])


async def test_a_listener_that_raises_stops_neither_polling_nor_other_listeners(rig, errors):
    screen, port, display = await running(rig)
    seen = []
    display.state.listeners += [fail, lambda: seen.append(display.state.value("volume"))]
    display.bus.link_listeners.append(fail)
    display.bus.tap = display.switcher.on_wake = fail
    port.hang_up()
    screen.values["kf"] = 40
    await until(lambda: 40 in seen, within=5)
    screen.switch(False)
    await until(lambda: display.state.is_on is False)
    await display.set_power(True)
    await display.set("volume", 41)
    assert errors() == [RuntimeError] * 2  # Once for the display, and once for the line.


async def test_polling_that_fails_shows_no_state_and_begins_again(rig, errors):
    screen, _, display = await running(rig)
    good = display.state.options
    display.configure(1, replace(good, poll_interval="often"))
    await until(lambda: display.state.is_on is None, within=2)
    assert display.state.value("volume") is None
    await asyncio.sleep(100)
    screen.values["kf"] = 40
    display.configure(1, good)
    await until(lambda: display.state.value("volume") == 40, within=65)
    assert errors() == [TypeError]


async def test_a_link_whose_own_work_fails_is_unavailable_and_comes_back(rig, errors):
    _, port, display = await running(rig)
    note_loss, display.bus.link._note_loss = display.bus.link._note_loss, fail
    port.hang_up()
    await until(lambda: not display.state.available, within=1)
    display.bus.link._note_loss = note_loss
    await until(lambda: display.state.is_on, within=5)
    assert errors() == [RuntimeError]


CALLS = {
    "set": lambda display: display.set("volume", 5),
    "picture": lambda display: display.set("contrast", 5),
    "get": lambda display: display.get("volume"),
    "press": lambda display: display.press("up"),
    "send": lambda display: display.send("kf", "ff"),
    "ready": lambda display: display.ready(),
    "switched": lambda display: display.switched(),
}


async def test_after_close_every_waiting_and_every_later_call_ends_with_an_error(rig):
    screen, port, display = await running(rig)
    screen.switch(False)
    await until(lambda: display.state.is_on is False)
    await display.set_power(True)
    wall = Wall(display.bus, [display])
    waiting = [asyncio.create_task(call(display)) for call in CALLS.values()]
    waiting.append(asyncio.create_task(wall.set("volume", 5)))
    await asyncio.sleep(1)
    writes(port)
    closing = [asyncio.create_task(one.close()) for one in (wall, display, display.bus)]
    later = [call(display) for call in CALLS.values()]
    later += [display.set_power(True), display.refresh(), wall.set_power(True), wall.step_volume(up=True)]
    async with asyncio.timeout(1):
        results = await asyncio.gather(*waiting, *later, *closing, return_exceptions=True)
    assert [type(result) for result in results[:-3]] == [ClosedError] * (len(waiting) + len(later))
    assert (writes(port), [task for task in asyncio.all_tasks() if "lg_serial" in task.get_name()]) == ([], [])


async def test_a_display_whose_line_is_closed_shows_no_state_and_the_port_is_free(rig):
    port = await rig.port(Screen("42LK550"), pty=True)
    display = await rig.display(bus := await rig.bus(port), mac="a8:23:fe:01:02:03", bridge_sleeps=True)
    await until(lambda: display.state.is_on)
    await asyncio.gather(bus.close(), bus.close())
    assert (display.state.available, display.state.is_on) == (False, None)
    with pytest.raises(ClosedError):
        await display.set_power(True)
    async with Bus(port.url) as other:
        await until(lambda: other.link.is_open, within=0.1)


async def test_closing_waits_for_timers_that_are_being_replaced(rig):
    screen, port, display = await running(rig, "75UH5F")
    screen.timers.lists["fd"] = [bytes([2, 7, 0])]
    replacing = asyncio.create_task(display.set_timers({"turn_on": [Timer("08:30", "daily")]}))
    await until(lambda: any(request.startswith(b"fd") for request in writes(port)))
    replacing.cancel()
    await display.close()
    assert screen.timers.lists["fd"] == [bytes([2, 8, 30])]


async def test_switching_to_send_only_under_a_waiting_command_does_not_spin(rig):
    screen = Screen("42LK550")
    display = await rig.display(await rig.bus(await rig.port(screen, quirks=[Quirk.NO_REPLIES])))
    calls = [asyncio.create_task(call) for call in (display.set("volume", 5), display.get("volume"))]
    await asyncio.sleep(0.5)
    display.configure(1, Options(send_only=True))
    assert await timed(calls[0]) < 3
    with pytest.raises(SendOnlyError):
        await calls[1]
    assert screen.values["kf"] == 5


@pytest.mark.parametrize("to_all", [False, True])
async def test_with_send_only_a_turn_on_that_fails_with_the_link_leaves_the_state(rig, to_all):
    _, port, display = await running(rig, send_only=True)
    await display.set_power(False)
    await display.switched()
    await port.stop()
    with pytest.raises(LinkError):
        await (Wall(display.bus, [display]) if to_all else display).set_power(True)
    await port.start()
    await asyncio.sleep(60)
    assert (display.state.available, display.state.is_on) == (True, False)


async def test_a_tv_that_goes_silent_during_the_family_check_shows_off_within_six_seconds(rig):
    screen, port, display = await running(rig)
    port.line.requests.clear()
    await until(lambda: b"fv 01 ff\r" in port.line.requests, within=200)
    screen.switch(False)
    await until(lambda: display.state.is_on is False, within=6)


async def test_a_panel_that_no_longer_answers_in_standby_is_dead_only_until_it_has_been_switched_on(rig):
    screen, _, display = await running(rig, "75UH5F")
    dead = []
    for quirks in ([], [Quirk.SILENT_STANDBY], [Quirk.SILENT_STANDBY]):
        screen.quirks.update(quirks)
        await display.set_power(False)
        await asyncio.sleep(40)
        dead.append(display.state.is_dead)
        await display.set_power(True)
        await asyncio.sleep(20)
    assert dead == [False, True, False]


@pytest.mark.parametrize("set_id", [1, 2], ids=["swapped", "another Set ID"])
async def test_a_set_without_the_power_read_that_takes_anothers_place_is_seen_to_come_on(rig, set_id):
    _, port, display = await running(rig)
    port.line.screens[:] = [other := Screen("42LK550", set_id, on=False, quirks=[Quirk.NO_POWER_READ])]
    display.configure(set_id, display.state.options)
    await until(lambda: display.state.is_on is False)
    for on in (True, False) if set_id == 1 else ():  # Under the same Set ID, only a turn-on shows that it is another.
        await display.set_power(on)
        await display.switched()
    other.switch(True)
    await until(lambda: display.state.is_on, within=15)


async def test_another_serial_number_drops_what_was_learned(rig):
    screen, _, display = await running(rig, "75UH5F")
    assert display.state.has_volume
    await display.set_power(False)
    await display.switched()
    screen.facts["fy"] = "999ZZZZZZ999"
    screen.quirks.add(Quirk.NO_SPEAKERS)
    await display.set_power(True)
    await asyncio.sleep(60)
    assert (display.state.has_volume, display.state.learned.identity["serial_number"]) == (False, "999ZZZZZZ999")


async def test_a_lost_read_casts_no_doubt_on_a_wall_command_minutes_later(rig):
    _, port, display = await running(rig, "75UH5F")
    losses = [b"kf 01 ff\r"]
    port.line.loses = lambda request: request in losses and bool(losses.pop())
    await asyncio.sleep(120)
    await Wall(display.bus, [display]).set("volume", 20)
    assert (losses, writes(port)) == ([], [b"kf 00 14\r"])


async def test_a_raw_write_reaches_a_set_that_ignores_the_first_fences(rig):
    screen = Screen("42LK550")
    screen.unanswered |= {"kc", "km"}
    display = await rig.display(await rig.bus(await rig.port(screen)))
    await asyncio.sleep(30)
    for level in ("14", "15", "16"):
        await display.get("volume")
        assert (await display.send("kf", level)).data == level


async def test_a_closed_display_holds_up_neither_its_callers_nor_the_rest_of_its_wall(rig):
    screens = Screen("75UH5F"), Screen("75UH5F", 2, quirks=[Quirk.IGNORES_BROADCAST_ONCE])
    bus = await rig.bus(await rig.port(*screens))
    displays = [await rig.display(bus, set_id) for set_id in (1, 2)]
    await asyncio.sleep(20)
    await displays[0].close()
    results = await asyncio.gather(
        Wall(bus, displays).set("volume", 5),
        asyncio.wait_for(displays[0].set_power(False), 0.01),
        return_exceptions=True,
    )
    assert ([type(result) for result in results], screens[1].values["kf"]) == ([ClosedError] * 2, 5)


async def test_a_command_still_waits_for_start_up_when_send_only_is_switched_on(rig):
    screen, _, display = await running(rig)
    screen.switch(False)
    await until(lambda: display.state.is_on is False)
    await display.set_power(True)
    volume = asyncio.create_task(display.set("volume", 33))
    await asyncio.sleep(1)
    display.configure(1, Options(send_only=True))
    await volume
    assert (screen.values["kf"], display.state.is_on) == (33, True)


async def test_after_a_reload_five_lost_replies_do_not_make_a_set_without_the_power_read_off(rig):
    _, port, display = await running(rig, quirks=[Quirk.NO_POWER_READ])
    await asyncio.gather(display.close(), display.bus.close())
    losses = iter([True] * 5)
    port.line.loses = lambda request: not request.startswith(b"ka") and next(losses, False)
    async with Display(await rig.bus(port), 1, learned=display.state.learned) as again:
        await until(lambda: again.state.is_on is not None)
        assert again.state.is_on


async def test_one_long_wait_and_a_few_lost_replies_are_no_silence(rig):
    _, port, display = await running(rig)
    shown, losses = {True}, iter([True] * 5)
    display.state.listeners.append(lambda: shown.add(display.state.is_on))
    await display.get("volume")
    port.line.loses = lambda _: next(losses, False)
    with pytest.raises(NoReplyError):
        await display.send("kl", "ff")
    await asyncio.sleep(10)
    assert shown == {True}


async def test_a_late_reply_from_before_a_reload_is_not_taken_for_another_setting(rig):
    _, port, display = await running(rig, model_number="42LK550")
    held = []
    port.line.tamper = lambda request, reply: held.append(reply) or [] if request[:2] == b"mg" else [(0, reply)]
    with pytest.raises(NoReplyError):
        await display.get("backlight")
    await asyncio.gather(display.close(), display.bus.close())
    port.line.tamper = lambda request, reply: [(0, held.pop() if held and request[:2] == b"kg" else reply)]
    again = Display(await rig.bus(port), 1, display.state.options)
    assert (await again.get("contrast"), held) == (80, [])


async def test_a_soundbar_costs_a_tv_no_setting_that_is_blocked_just_then(rig):
    screen, _, display = await running(rig, "UN570H")
    display.watch(["backlight"])
    screen.values["jq"] = 3
    screen.quirks |= {Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT}
    await until(lambda: display.state.value("backlight") is None, within=90)
    guess = display.state.recognized
    screen.quirks |= {Quirk.EXTERNAL_SOUND, Quirk.NO_BALANCE}
    await until(lambda: display.state.recognized is not guess, within=200)
    assert display.state.supports("backlight")


async def test_a_value_written_to_the_old_set_id_is_not_shown_for_the_new_one(rig):
    screen, port, display = await running(rig, model_number="42LK550")
    port.line.screens.append(other := Screen("42LK550", 2))
    other.unanswered.add("kf")
    screen.unanswered.add("kf")
    with pytest.raises(NoReplyError):  # The next acknowledgement could be this reply, so the write is read back.
        await display.send("kf", "ff")
    screen.unanswered.clear()
    loop = asyncio.get_running_loop()

    def move():
        display.configure(2, display.state.options)
        display.state.power.saw(True, loop.time())  # As when a poll gets in between.

    display.bus.tap = lambda _, data: screen.values["kf"] == 33 and data == b"kf 01 ff\r" and loop.call_soon(move)
    await display.set("volume", 33)
    assert (display.state.is_on, display.state.value("volume")) == (True, None)


async def test_a_code_written_under_the_old_family_is_not_shown_under_the_new_one(rig):
    _, _, display = await running(rig, model_number="42LK550")
    display.bus.tap = lambda _, data: data == b"xb 01 91\r" and display.configure(1, Options(model_number="37LB5D"))
    await display.set("input", "HDMI 2")
    assert display.state.value("input") is None


async def test_a_line_that_loses_replies_is_still_known_for_that_after_a_reload(rig):
    _, port, display = await running(rig)
    port.line.quirks.add(Quirk.LOSES_REQUESTS)
    await asyncio.sleep(100)
    await asyncio.gather(display.close(), display.bus.close())
    port.line.quirks.clear()
    losses = iter([True] * 6)
    port.line.loses = lambda _: next(losses, False)
    again = await rig.display(await rig.bus(port))
    await until(lambda: again.state.is_on is not None)
    assert again.state.is_on


@pytest.mark.parametrize("damaged", [0, 1, 2, 3, 4])
async def test_one_damaged_digit_in_the_model_name_changes_nothing(rig, damaged):
    port, replies = await rig.port(Screen("75UH5F")), count()

    def tamper(request, reply):
        is_hit = request.startswith(b"fv") and next(replies) == damaged
        return [(0, reply.replace(b"OK3", b"OK4") if is_hit else reply)]

    port.line.tamper = tamper
    display = await rig.display(await rig.bus(port))
    names, counts = set(), []
    display.state.listeners.append(lambda: names.add(display.state.learned.identity.get("model")))
    display.state.listeners.append(lambda: counts.append(len(display.state.learned.supported)))
    await asyncio.sleep(400)
    assert (len(names - {None}), counts == sorted(counts), next(replies) > damaged) == (1, True, True)


async def test_one_round_of_refusals_does_not_make_signage_a_tv(rig):
    _, port, display = await running(rig, "55LS55A")
    await asyncio.sleep(300)
    families, refusals = set(), {b"dl 01 ff\r": b"l 01 NG00x", b"fy 01 ff\r": b"y 01 NG00x"}
    display.state.listeners.append(lambda: families.add(display.state.family.key))

    def tamper(request, reply):
        is_inquiry = b"fv 01 ff\r" in list(port.line.requests)[-8:]
        return [(0, refusals.pop(request, reply) if is_inquiry else reply)]

    port.line.tamper = tamper
    await asyncio.sleep(300)
    assert (refusals, families - {"signage"}) == ({}, set())
