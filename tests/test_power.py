"""Power, as real displays are reported to behave."""

import asyncio
import random

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
import pytest

from simulator import Quirk, Screen

from .clock import now, until
from .rig import DOMAIN, OTHER_SOURCE, REFERENCE_MODELS, TV, writes


async def in_standby(home, screen, **options):
    port = await home.add(screen, **options)
    screen.switch(False)
    await until(lambda: home.state() == "off", within=6)
    return port


@pytest.mark.parametrize("quirks", [[], [Quirk.REFUSES_WHILE_STARTING], [Quirk.DOUBLED_REPLY]], ids=str)
@pytest.mark.parametrize("model", [*REFERENCE_MODELS, "75UH5F"])
async def test_turn_on_source_and_volume_work_as_three_plain_script_steps(home, log, model, quirks):
    screen = Screen(model, quirks=quirks)
    screen.warm_up = 12
    await in_standby(home, screen)
    states = home.record()
    source, selects = OTHER_SOURCE[model]
    steps = [("turn_on", {}), ("select_source", {"source": source}), ("volume_set", {"volume_level": 0.2})]
    sequence = [{"action": f"media_player.{action}", "data": {"entity_id": TV, **data}} for action, data in steps]
    await Script(home.hass, cv.SCRIPT_SCHEMA(sequence), "Film", DOMAIN).async_run(context=Context())
    assert (screen.values[selects[:2]], screen.values["kf"]) == (int(selects[-2:], 16), 20)
    await asyncio.sleep(40)
    assert (states, home.attribute("source"), home.attribute("volume_level"), log()) == (["on"], source, 0.2, [])


@pytest.mark.parametrize("phase", range(8))
async def test_a_display_that_goes_silent_shows_off_within_six_seconds(home, phase):
    screen = Screen("42LK550")
    await home.add(screen, settle=10 + phase * 7.13)
    screen.switch(False)
    await until(lambda: home.state() == "off", within=6)
    assert (home.attribute("source"), home.state("switch.tv_screen")) == (None, "unknown")


@pytest.mark.parametrize("phase", range(4))
async def test_three_lost_replies_in_a_row_change_no_state(home, phase):
    port = await home.add(Screen("42LK550"), settle=10 + phase * 0.3)
    before = home.hass.states.async_all()
    losses = iter([True] * 3)
    port.line.loses = lambda _: next(losses, False)
    await asyncio.sleep(20)
    assert home.hass.states.async_all() == before
    assert all(home.hass.states.get(state.entity_id) is state for state in before)


@pytest.mark.parametrize("model", ["42LK550", "UN570H", "84WS70MS"])
@pytest.mark.parametrize("pause", [0, 1, 5])
@pytest.mark.parametrize("last", [True, False], ids=["off then on", "on then off"])
async def test_the_last_power_command_wins(home, model, pause, last):
    screen = Screen(model)
    screen.cool_down = 8
    await (home.add(screen) if last else in_standby(home, screen))
    actions = ["turn_off", "turn_on"] if last else ["turn_on", "turn_off"]
    await home.call(actions[0])
    await asyncio.sleep(pause)
    await home.call(actions[1])
    await asyncio.sleep(1)
    states = home.record()
    await asyncio.sleep(60)
    assert (screen.on, home.state()) == (last, "on" if last else "off")
    assert states in ([], [home.state()])


async def test_a_line_that_loses_a_quarter_of_its_replies_never_shows_off(home):
    port, chance = await home.add(Screen("37LB5D")), random.Random(1)
    port.line.tamper = lambda _, reply: [] if chance.random() < 0.25 else [(0, reply)]
    states = home.record()
    await asyncio.sleep(1000)
    assert states == []


@pytest.mark.parametrize("thinking", [0.6, 1.8, 3])
async def test_a_display_that_turns_slow_in_standby_still_wakes(home, thinking):
    screen = Screen("UN570H", on=False)
    await home.add(screen)
    screen.thinking = thinking
    await asyncio.sleep(300)
    await home.call("turn_on")
    await home.call("volume_set", volume_level=0.2)
    assert screen.values["kf"] == 20


async def test_a_lost_power_command_is_sent_again(home):
    screen = Screen("42LK550")
    port = await in_standby(home, screen)
    losses = iter([True] * 2)
    port.line.loses = lambda request: request == b"ka 01 01\r" and next(losses, False)
    await home.call("turn_on")
    await until(lambda: screen.on, within=8)


async def test_a_display_that_never_wakes_gives_an_error_and_one_log_line(home, log):
    await in_standby(home, Screen("UN570H", quirks=[Quirk.IGNORES_POWER_ON]))
    await home.call("turn_on")
    with pytest.raises(HomeAssistantError, match="TV: The display did not switch on"):
        await home.call("volume_set", volume_level=0.2)
    (line,) = log()
    assert (home.state(), line.startswith("TV on "), "Wake-on-LAN" in line) == ("off", True, True)


async def test_a_display_that_never_sleeps_shows_on_again_with_a_log_line(home, log):
    port = await home.add(Screen("UN570H"))
    port.line.loses = lambda request: request == b"ka 01 00\r"
    await home.call("turn_off")
    await asyncio.sleep(35)
    (line,) = log()
    assert (home.state(), "did not switch off" in line) == ("on", True)


async def test_a_long_power_on_delay_needs_only_a_longer_time_limit(home, log):
    screen = Screen("84WS70MS")
    screen.values["fh"] = 250
    await in_standby(home, screen, wake_timeout=280)
    await home.call("turn_on")
    await home.call("volume_set", volume_level=0.2)
    assert (screen.values["kf"], log()) == (20, [])


async def test_ng_to_power_on_when_already_on_is_a_success(home, log):
    port = await home.add(Screen("42LK550", quirks=[Quirk.NG_WHEN_ALREADY_ON]))
    states = home.record()
    await home.call("turn_on")
    await asyncio.sleep(40)
    assert (writes(port), states, log()) == ([b"ka 01 01\r"], [], [])


async def test_power_can_be_read_from_the_remote_lock(home):
    screen = Screen("OLED55C2", quirks=[Quirk.POWER_READS_ZERO])
    await home.add(screen)
    assert home.state() == "off"
    await home.options("settings", {"advanced": {"power_by_lock": True}})
    await until(lambda: home.attribute("source") == "HDMI 1", within=5)
    screen.switch(False)
    await until(lambda: home.state() == "off", within=3)
    await home.call("turn_on")
    await home.call("volume_set", volume_level=0.2)
    assert screen.values["kf"] == 20


async def test_a_display_that_refuses_the_power_read_in_standby_shows_off(home):
    screen = Screen("UN570H")
    port = await home.add(screen)
    port.line.tamper = lambda _, reply: [(0, reply if screen.on else reply[:5] + b"NGx")]
    screen.switch(False)
    await until(lambda: home.state() == "off", within=20)


@pytest.mark.parametrize(
    ("on", "action", "request_"), [(True, "turn_on", b"ka 01 01\r"), (False, "turn_off", b"ka 01 00\r")]
)
async def test_power_is_sent_even_if_the_state_already_shows_it(home, on, action, request_):
    port = await home.add(Screen("42LK550", on=on))
    await home.call(action)
    assert writes(port) == [request_]


@pytest.mark.parametrize("model", ["42LK550", "UN570H"])
async def test_a_setting_in_standby_is_refused_and_not_sent(home, model):
    port = await in_standby(home, Screen(model))
    with pytest.raises(HomeAssistantError, match="is off"):
        await home.call("volume_set", volume_level=0.2)
    assert writes(port) == []


async def test_wake_on_lan_wakes_a_display_whose_port_closes_in_standby(home, log):
    screen = Screen("75UH5F")
    screen.mac = bytes.fromhex("a823fe010203")
    port = await home.rig.port(screen, quirks=[Quirk.CLOSED_IN_STANDBY])
    await home.add_line(port.url, mac="a8:23:fe:01:02:03", wake_address=f"127.0.0.1:{port.wake_port}")
    states = home.record()
    await home.call("turn_off")
    await asyncio.sleep(600)
    await home.reload()
    await home.call("turn_on")
    await home.call("select_source", source="HDMI 2")
    assert (screen.on, screen.values["xb"], log()) == (True, 0x91, [])
    assert [state for state in states if state in ("on", "off")] == ["off", "off", "on"]


async def test_without_a_mac_address_a_closed_port_is_a_lost_link(home):
    screen = Screen("75UH5F")
    await home.add(screen, quirks=[Quirk.CLOSED_IN_STANDBY])
    screen.switch(False)
    await until(lambda: home.state() == "unavailable", within=3)


@pytest.mark.parametrize("model", ["42LK550", "UN570H"])
async def test_a_display_that_never_answers_the_power_read_is_on_by_its_other_answers(home, log, model):
    screen = Screen(model, quirks=[Quirk.NO_POWER_READ])
    states = home.record()
    await home.add(screen, settle=100)
    screen.switch(False)
    await until(lambda: home.state() == "off", within=7)
    screen.switch(True)
    await until(lambda: home.state() == "on", within=11)
    await home.call("turn_off")
    await asyncio.sleep(30)
    await home.call("turn_on")
    await home.call("volume_set", volume_level=0.2)
    assert (screen.values["kf"], states, log()) == (20, ["unknown", "on", "off", "on", "off", "on"], [])


async def test_a_display_that_answers_other_reads_in_standby_is_off_also_on_a_bad_line(home):
    port = await in_standby(home, Screen("UN570H", quirks=[Quirk.READS_IN_STANDBY]))
    port.line.quirks.add(Quirk.LOSES_REQUESTS)
    states = home.record()
    await asyncio.sleep(1000)
    await home.reload(settle=30)
    assert (home.state(), "on" in states) == ("off", False)


@pytest.mark.parametrize("noise", [b"w 01 OK010203x", b"a 01 OKzzx", b"b 01 OK90x", b"a 01 NG03x"])
async def test_bytes_that_answer_nothing_hold_no_state(home, noise):
    screen = Screen("42LK550")
    port = await home.add(screen)
    screen.switch(False)
    for _ in range(100):
        port.write(noise)
        await asyncio.sleep(0.3)
    assert home.state() == "off"


async def test_an_hour_with_three_requests_in_ten_lost_shows_no_false_off_and_commands_get_through(home):
    screen = Screen("42LK550")
    states = home.record()
    await home.add(screen, quirks=[Quirk.LOSES_REQUESTS])
    for step in range(200):
        await home.call("volume_set", volume_level=step % 100 / 100)
        assert screen.values["kf"] == step % 100
        await asyncio.sleep(18)
    assert (states, home.displays()[0]["detected"]) == (["unknown", "on"], "tv_2009")
    screen.switch(False)
    await until(lambda: home.state() == "off", within=20)


async def test_a_write_is_tried_for_ten_seconds(home):
    port = await home.add(Screen("42LK550"))
    port.line.loses = lambda request: request == b"kf 01 14\r"
    start = now()
    with pytest.raises(HomeAssistantError, match="did not take"):
        await home.call("volume_set", volume_level=0.2)
    assert 10 <= now() - start < 11.5


async def test_the_wait_includes_the_power_on_delay_that_the_display_reports(home, log):
    screen = Screen("75UH5F")
    screen.values["fh"] = 40
    await in_standby(home, screen)
    await home.reload()
    await home.call("turn_on")
    await home.call("volume_set", volume_level=0.2)
    assert (screen.values["kf"], log()) == (20, [])
