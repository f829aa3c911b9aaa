"""Links that differ: without replies, asleep with the display, or with flow control."""

import asyncio
from itertools import pairwise
import termios

from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.lg_serial.errors import translated_errors
from simulator import Quirk, Screen

from .clock import now, until
from .rig import ALL, TV, writes


async def one_way(home, *screens, **options):
    return await home.add(*screens, quirks=[Quirk.NO_REPLIES], send_only=True, model_number="42LK550", **options)


async def test_send_only_is_offered_where_nothing_answered(home):
    port = await home.rig.port(Screen("37LB5D"), quirks=[Quirk.NO_REPLIES])
    await home.flow(
        "serial", {"device": port.url, "set_ids": "1"}, "add_anyway", {"send_only": True, "model_number": "37LB5D"}
    )
    port.line.requests.clear()
    await home.call("select_source", "media_player.lg_tv", source="HDMI 3")
    await asyncio.sleep(200)
    assert (list(port.line.requests), home.attribute("source", "media_player.lg_tv")) == ([b"kb 01 09\r"], "HDMI 3")
    assert (home.state("switch.lg_tv_screen"), home.attribute("assumed_state", "switch.lg_tv_screen")) == (
        "unknown",
        True,
    )


async def test_writes_wait_out_the_start_up_are_paced_and_survive_a_restart(home, log):
    screen, times = Screen("42LK550", on=False), []
    port = await one_way(home, screen, wake_timeout=10)
    port.line.stalls = lambda _: times.append(now()) or 0
    await home.call("turn_on")
    await home.call("select_source", source="HDMI 2")
    await home.call("volume_set", volume_level=0.2)
    await home.call("volume_up")
    await home.call("send_command", "remote.tv", command="menu")
    assert await home.send("kg", "10") == {"status": "SENT", "data": ""}
    assert [round(later - earlier, 2) >= 0.25 for earlier, later in pairwise(times)] == [True] * 5
    assert (screen.values["xb"], screen.values["kf"], len(port.line.requests)) == (0x91, 21, 6)
    await home.reload()
    assert (home.state(), home.attribute("source"), home.attribute("volume_level")) == ("on", "HDMI 2", 0.21)
    await home.call("turn_off")
    await home.reload()
    port.line.requests.clear()
    await home.call("volume_mute", is_volume_muted=True)  # It may have been switched on by its own remote.
    await home.update()
    assert (home.state(), list(port.line.requests), log()) == ("off", [b"ke 01 00\r"], [])


@pytest.mark.parametrize("last", [True, False], ids=["off then on", "on then off"])
async def test_without_replies_the_newest_wish_still_wins(home, last):
    screen = Screen("42LK550", on=last)
    screen.cool_down = 8
    await one_way(home, screen)
    for action in ["turn_off", "turn_on"] if last else ["turn_on", "turn_off"]:
        await home.call(action)
    await asyncio.sleep(60)
    assert (screen.on, home.state()) == (last, "on" if last else "off")


async def test_a_wall_without_replies_and_an_outage(home):
    port = await one_way(home, Screen("42LK550"), Screen("42LK550", 2))
    await home.call("turn_on", ALL)
    await home.call("volume_set", ALL, volume_level=0.2)
    assert sorted(writes(port)) == [b"ka 00 01\r", b"kf 01 14\r", b"kf 02 14\r"]
    await port.stop()
    await until(lambda: home.state(ALL) == "unavailable")
    await port.start()
    await until(lambda: (home.state(ALL), home.attribute("volume_level", ALL)) == ("on", 0.2))


async def test_send_only_can_be_switched_on_and_off(home):
    screen = Screen("42LK550")
    await home.add(screen)
    await home.options("settings", {"send_only": True})
    await home.call("volume_set", volume_level=0.2)
    with pytest.raises(HomeAssistantError, match="send only"), translated_errors("TV"):
        await home.entry.runtime_data.wall.displays[0].get("volume")
    screen.values["kf"] = 30
    await home.options("settings", {"send_only": False})
    await until(lambda: home.attribute("volume_level") == 0.3, within=5)
    assert home.attribute("assumed_state", "select.tv_input") is None


@pytest.mark.parametrize("pty", [True, False], ids=["adapter", "bridge"])
async def test_a_port_that_sleeps_with_the_display(home, log, pty):
    screen = Screen("42LK550")
    port = await home.add(screen, pty=pty, bridge_sleeps=True)
    automation = {"triggers": {"trigger": "lg_serial.turn_on", "entity_id": TV}, "actions": {"action": "test.infrared"}}
    assert await async_setup_component(home.hass, "automation", {"automation": automation})
    calls = async_mock_service(home.hass, "test", "infrared")
    screen.switch(False)
    await port.stop()
    await until(lambda: home.state() == "off", within=3)
    await home.reload(settle=600)
    assert home.state() == "off"

    await home.call("turn_on")
    held = asyncio.create_task(home.call("select_source", source="HDMI 2"))
    await until(lambda: calls)
    screen.switch(True)
    await asyncio.sleep(12)
    await port.start()
    await held
    assert (screen.values["xb"], home.state(), len(calls), log()) == (0x91, "on", 1, [])


async def test_flow_control_is_off_unless_asked_for(home):
    port = await home.rig.port(Screen("42LK550"), pty=True)
    await home.flow("serial", {"device": port.url, "set_ids": "1"}, {})
    for rtscts in (False, True, False):
        if rtscts or "rtscts" in home.entry.data:
            await home.reconfigure("serial", {"device": port.url, "advanced": {"rtscts": rtscts}})
        await asyncio.sleep(3)
        assert bool(termios.tcgetattr(port.ends[0])[2] & termios.CRTSCTS) is rtscts


@pytest.mark.parametrize("standby", [600, 605, 610])
async def test_a_sleeping_bridge_is_found_as_soon_as_it_is_back_after_a_turn_on(home, standby):
    port = await home.add(screen := Screen("42LK550"), bridge_sleeps=True)
    screen.switch(False)
    await port.stop()
    await asyncio.sleep(standby)
    await home.call("turn_on")
    screen.switch(True)
    await asyncio.sleep(20)
    await port.start()
    await until(lambda: port.clients, within=2.5)


@pytest.mark.parametrize("send_only", [False, True])
async def test_switching_off_a_display_that_sleeps_with_its_port_closed_is_no_failure(home, log, send_only):
    port = await home.add(screen := Screen("42LK550"), bridge_sleeps=True, send_only=send_only, model_number="42LK550")
    screen.switch(False)
    await port.stop()
    await asyncio.sleep(60)
    await home.call("turn_off")
    await asyncio.sleep(60)
    assert (home.state(), log()) == ("off", [])


@pytest.mark.parametrize("standby", [3, 600, 605, 610])
@pytest.mark.parametrize("is_back", [True, False], ids=["back", "back in 2 s"])
async def test_off_reaches_a_running_display_whose_port_has_not_been_found_again(home, log, standby, is_back):
    port = await home.add(screen := Screen("42LK550"), bridge_sleeps=True)
    await port.stop()
    await asyncio.sleep(standby)
    if is_back:
        await port.start()
    await home.call("turn_off")
    if not is_back:
        await asyncio.sleep(2)
        await port.start()
    await asyncio.sleep(60)
    assert (screen.on, home.state(), log()) == (False, "off", [])


async def test_a_needless_off_does_not_undo_a_start_by_the_remote_just_after_it(home):
    port = await home.add(screen := Screen("42LK550"), bridge_sleeps=True)
    screen.switch(False)
    await port.stop()
    await asyncio.sleep(60)
    await home.call("turn_off")
    screen.switch(True)
    await until(lambda: not screen.is_changing, within=12)
    await port.start()
    await asyncio.sleep(60)
    assert (screen.on, home.state()) == (True, "on")
