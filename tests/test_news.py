"""How soon a change at the display shows, on the virtual clock, and what that costs in requests."""

import asyncio
import random
from statistics import mean

import pytest

from simulator import Quirk, Screen

from .clock import until
from .rig import ALL, TV


def player(screen):
    return TV if screen.set_id == 1 else f"{TV}_{screen.set_id}"


async def delays(home, screens, change, count=40, pause=5):
    chance, seconds = random.Random(1), []
    for _ in range(count):
        await asyncio.sleep(chance.uniform(0, pause))
        seconds.append(await until(change(home, chance.choice(screens)), within=60))
    return seconds


def volume(home, screen):
    screen.values["kf"] ^= 1
    return lambda: home.attribute("volume_level", player(screen)) == screen.values["kf"] / 100


def source(home, screen):
    screen.values["xb"] ^= 1
    return lambda: home.attribute("source", player(screen)) == f"HDMI {screen.values['xb'] - 0x8F}"


def signal(home, screen):
    is_present = screen.facts["sv 02"] == "00"
    screen.facts["sv 02"] = f"{is_present:02}"
    return lambda: (
        home.state(f"{player(screen).replace('media_player', 'binary_sensor')}_signal") == ("off", "on")[is_present]
    )


@pytest.mark.parametrize(
    ("model", "quirks", "change", "summary", "limit"),
    [
        ("42LK550", [], volume, mean, 1),
        ("42LK550", [], source, mean, 1),
        ("75UH5F", [], volume, mean, 1),
        ("75UH5F", [], signal, max, 3),
        ("42LK550", [Quirk.SLOW], volume, max, 8),
    ],
)
async def test_news_from_a_lone_display(home, model, quirks, change, summary, limit):
    await home.add(screen := Screen(model, quirks=quirks), settle=30)
    assert summary(await delays(home, [screen], change)) <= limit


async def wall_of_25(home, quirks, jitter):
    """Return the displays once they have their values, and lists that collect every change of their power."""
    screens = [Screen("75UH5F", n, quirks=quirks, thinking=0.02 if jitter else 0.05) for n in range(1, 26)]
    port, chance = await home.add(*screens, settle=0), random.Random(2)
    port.line.stalls = lambda _: chance.uniform(0, jitter)
    await asyncio.sleep(90 if jitter else 60)
    return screens, [home.record(player(screen)) for screen in screens]


async def test_news_from_one_of_25(home):
    screens, states = await wall_of_25(home, [], jitter=0)
    assert mean(await delays(home, screens, source, 60, pause=2)) <= 2
    # Five signals are lost at a time, which is harder on the line than one, and quicker to simulate.
    fifths = await asyncio.gather(*(delays(home, screens[first::5], signal, 12) for first in range(5)))
    assert max(map(max, fifths)) <= 15
    assert states == [[]] * 25


@pytest.mark.parametrize(
    ("quirks", "jitter", "count", "limit"),
    [
        ([], 0.13, 20, 10),
        ([Quirk.DEAF_WHILE_OTHERS_ANSWER], 0, 60, 2),
        ([Quirk.DEAF_WHILE_OTHERS_ANSWER], 0.13, 20, 10),
    ],
)
async def test_news_from_one_of_25_that_answer_unevenly_or_miss_requests(home, quirks, jitter, count, limit):
    screens, states = await wall_of_25(home, quirks, jitter)
    assert mean(await delays(home, screens, source, count, pause=2)) <= limit
    assert states == [[]] * 25


@pytest.mark.usefixtures("all_entities_enabled")
@pytest.mark.parametrize("quirks", [[], [Quirk.MEDIA_PLAYBACK]], ids=str)
@pytest.mark.parametrize("model", ["37LB5D", "OLED55C2", "47WS50MS", "75UH5F"])
async def test_a_lone_display_gets_at_most_three_requests_a_second(home, model, quirks):
    port = await home.add(screen := Screen(model), settle=10)
    screen.quirks.update(quirks)
    await asyncio.sleep(60)
    port.line.requests.clear()
    await asyncio.sleep(120)
    assert len(port.line.requests) <= 3 * 120


@pytest.mark.parametrize(("quirks", "within"), [([], 1.5), ([Quirk.READS_IN_STANDBY], 6)], ids=str)
async def test_a_refusal_has_power_read_at_once(home, quirks, within):
    await home.add(screen := Screen("UN570H", quirks=quirks), settle=20)
    screen.switch(False)
    await until(lambda: home.state() == "off", within=within)


@pytest.mark.parametrize("count", [1, 3])
async def test_a_mute_that_a_volume_has_ended_shows_within_a_second(home, count):
    await home.add(*(Screen("75UH5F", one + 1, quirks=[Quirk.VOLUME_ENDS_MUTE]) for one in range(count)), settle=60)
    player = ALL if count > 1 else TV
    for level in (0.2, 0.2, 0.3):
        await home.call("volume_mute", player, is_volume_muted=True)
        await asyncio.sleep(7)
        await home.call("volume_set", player, volume_level=level)
        await until(lambda: home.attribute("is_volume_muted", player) is False, within=1)


@pytest.mark.parametrize("by_remote", [False, True])
@pytest.mark.parametrize("model", ["42LK550", "75UH5F"])
async def test_picture_values_follow_an_input_within_one_and_a_half_seconds(
    all_entities_enabled, home, model, by_remote
):
    screen, values = Screen(model), {"mg": 11, "kg": 22, "kh": 33}
    screen.values["xb"] = 0x91
    for name, value in values.items():
        screen.values[name] = value
    screen.values["xb"] = 0x90
    await home.add(screen, settle=100)
    numbers = [f"number.tv_{key}" for key in ("backlight", "contrast", "brightness")]
    assert [home.state(number) for number in numbers] == ["70", "80", "50"]
    if by_remote:
        screen.values["xb"] = 0x91
        await until(lambda: home.attribute("source") == "HDMI 2")
    else:
        await home.call("select_source", source="HDMI 2")
    await until(lambda: [home.state(number) for number in numbers] == ["11", "22", "33"], within=1.5)


async def test_picture_values_follow_an_input_that_was_written_before_it_had_been_read(rig):
    screen = Screen("42LK550")
    screen.values["xb"] = 0x91
    screen.values["mg"] = 11
    screen.values["xb"] = 0x90
    port = await rig.port(screen)
    port.line.loses = lambda request: request == b"xb 01 ff\r"
    display = await rig.display(await rig.bus(port), model_number="42LK550")
    display.watch(["backlight"])
    await until(lambda: display.state.value("backlight") == 70, within=30)
    await display.set("input", "HDMI 2")
    await until(lambda: display.state.value("backlight") == 11, within=3)
