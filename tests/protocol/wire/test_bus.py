"""A reply is credited only to its own request. Contrast (`kg`, 80) and backlight (`mg`, 70) both answer with `g`."""

import asyncio
import math

import pytest
import serial_asyncio

from custom_components.lg_serial.protocol import FAMILIES, Display, InvalidInputError, NoReplyError, RefusedError
from simulator import Quirk, Screen
from tests.clock import timed, until
from tests.rig import writes


@pytest.fixture
async def line(rig):
    screen = Screen("42LK550")
    port = await rig.port(screen)
    display = await rig.display(await rig.bus(port), family=FAMILIES["tv_2009"], poll_interval=math.inf)
    await asyncio.sleep(20)
    return screen, port, display


@pytest.mark.parametrize("delay", [step / 50 for step in range(26)])
async def test_a_copy_never_answers_the_next_request(line, delay):
    _, port, display = line
    port.line.tamper = lambda _, reply: [(0, reply), (delay, reply)]
    assert [await display.get(key) for key in ("contrast", "backlight") * 3] == [80, 70] * 3


async def test_a_copy_of_an_older_value_does_not_acknowledge_a_lost_write_back_to_it(line):
    screen, port, display = line
    port.line.tamper = lambda _, reply: [(0, reply), (0.12, reply)]
    await display.get("contrast")
    await asyncio.sleep(0.13)
    await display.set("contrast", 30)
    await display.set("contrast", 31)
    lost = [b"kg 01 1e\r"]
    port.line.loses = lambda request: request in lost and bool(lost.pop())
    await display.set("contrast", 30)
    assert (screen.values["kg"], lost) == (30, [])


@pytest.mark.parametrize("delay", [1.55, 1.6, 1.65, 1.7, 1.75, 3])
async def test_a_late_reply_never_answers_a_later_request(line, delay):
    _, port, display = line
    port.line.tamper = lambda request, reply: [(delay if request.startswith(b"kg") else 0, reply)]
    with pytest.raises(NoReplyError):
        await display.get("contrast")
    assert [await display.get("backlight") for _ in range(30)] == [70] * 30


async def test_a_late_acknowledgement_does_not_pass_for_that_of_a_lost_write(line):
    screen, port, display = line
    port.line.tamper = lambda request, reply: [(1.6 if request == b"kg 01 1e\r" else 0, reply)]
    port.line.loses = lambda request: request == b"mg 01 1e\r"
    await display.set("contrast", 30)
    with pytest.raises(RefusedError, match="did not take"):
        await display.set("backlight", 30)
    assert (screen.values["mg"], display.state.value("backlight")) == (70, 70)


async def test_a_key_is_not_pressed_again_when_its_reply_is_lost(line):
    screen, port, display = line
    screen.unanswered.add("mc")
    with pytest.raises(NoReplyError):
        await display.press("mute")
    assert writes(port) == [b"mc 01 09\r"]


async def test_wait_is_retried_until_the_display_takes_the_command(line):
    screen, port, display = line
    screen.busy = 3
    await display.set("volume", 20)
    assert writes(port) == [b"kf 01 14\r"] * 4


async def test_wait_is_retried_only_within_a_bound(line):
    screen, _, display = line
    screen.busy = 1000
    with pytest.raises(RefusedError, match="stayed busy"):
        await asyncio.wait_for(display.set("volume", 20), 7)


async def test_ng_03_is_no_wait_in_a_family_without_codes(rig):
    port = await rig.port(Screen("47WS50MS"))
    display = await rig.display(await rig.bus(port))
    await display.ready()
    port.line.tamper = lambda request, reply: [(0, b"f 01 NG03x" if request == b"kf 01 03\r" else reply)]
    with pytest.raises(RefusedError, match="refused"):
        await display.set("volume", 3)
    assert writes(port) == [b"kf 01 03\r"]


@pytest.mark.parametrize("thinking", [0.3, 0.9, 1.8, 3])
async def test_a_slow_display_works_and_stays_on(rig, thinking):
    screen = Screen("42LK550", thinking=thinking)
    display = await rig.display(await rig.bus(await rig.port(screen)))
    display.watch(["input", "volume"])
    await until(lambda: display.state.source, within=120)
    shown = set()
    display.state.listeners.append(lambda: shown.add(display.state.is_on))
    assert await timed(display.set("volume", 33)) < 4 * thinking
    await asyncio.sleep(300)
    assert (display.state.family.key, screen.values["kf"], shown) == ("tv_2009", 33, {True})


async def test_ten_megabytes_of_noise_change_nothing(line):
    _, port, display = line
    port.write(bytes(range(256)) * 40_000 + b"f 01 OK" + b"0" * 100_000)
    assert await display.get("volume") == 12


@pytest.mark.parametrize(("key", "value"), [("volume", 101), ("mute", 1), ("aspect_ratio", "wide"), ("nothing", 1)])
async def test_an_impossible_value_is_not_sent(line, key, value):
    _, port, display = line
    with pytest.raises(InvalidInputError):
        await display.set(key, value)
    assert writes(port) == []


async def test_the_broadcast_id_is_no_display(line):
    with pytest.raises(InvalidInputError):
        Display(line[2].bus, 0)


async def test_pyserial_asyncio_can_open_the_port(rig):
    async def opener(address, baudrate):
        return await serial_asyncio.open_serial_connection(url=address, baudrate=baudrate)

    port = await rig.port(Screen("37LB5D"), pty=True)
    display = await rig.display(await rig.bus(port, opener=opener))
    await display.set("input", "HDMI 2")
    assert writes(port) == [b"kb 01 08\r"]


async def test_a_copy_of_a_reading_does_not_acknowledge_a_lost_write_of_a_value_that_has_changed_since(line):
    screen, port, display = line
    port.line.tamper = lambda request, reply: [(0, reply), (0.12, reply)][: 1 + (b"kg" in request)]
    await display.get("contrast")
    await asyncio.sleep(0.2)
    await display.get("contrast")
    await display.get("volume")
    screen.values["kg"], losses = 20, iter([True])
    port.line.loses = lambda _: next(losses, False)
    await display.set("contrast", 80)
    assert screen.values["kg"] == 80


async def test_a_reply_without_a_set_id_acknowledges_no_key_of_a_display_that_gives_its_own(rig):
    port = await rig.port(Screen("42LK550", 1, quirks=[Quirk.ANSWERS_AS_00]), Screen("42LK550", 2))
    bus = await rig.bus(port)
    first, second = [await rig.display(bus, one, family=FAMILIES["tv_2009"], poll_interval=math.inf) for one in (1, 2)]
    await asyncio.sleep(30)
    port.line.tamper = lambda _, reply: [(0, reply), (0.06, reply)]
    port.line.loses = lambda request: request.startswith(b"mc 02")
    await first.press("exit")
    with pytest.raises(NoReplyError):
        await second.press("exit")
