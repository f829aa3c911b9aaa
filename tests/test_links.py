"""Links fail and heal in place."""

import asyncio
import json
import logging
import os

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import ConfigEntryNotReady, HomeAssistantError
from homeassistant.helpers import issue_registry as ir
import pytest
import serialx

from custom_components.lg_serial.diagnostics import async_get_config_entry_diagnostics
from simulator import Quirk, Screen

from .clock import until
from .rig import DOMAIN, writes


@pytest.mark.parametrize("outage", [3, 7.7, 31, 300])
@pytest.mark.parametrize("pty", [True, False], ids=["unplugged adapter", "restarted bridge"])
async def test_a_lost_link_shows_within_3_seconds_and_heals_within_6(home, log, pty, outage):
    port = await home.add(Screen("42LK550"), pty=pty)
    line, states = home.entry.runtime_data, home.record()
    await port.stop()
    noticed = await until(lambda: home.state() == home.state("switch.tv_screen") == "unavailable", within=3)
    await asyncio.sleep(outage - noticed)
    await port.start()
    await until(lambda: home.attribute("source") == "HDMI 1", within=6)
    assert (states, home.entry.runtime_data) == (["unavailable", "on"], line)
    assert [("No connection" in text, "is back" in text) for text in log()] == [(True, False), (False, True)]


async def test_a_link_that_returns_to_a_silent_display_is_back_within_6_seconds(home):
    port = await home.add(Screen("42LK550", on=False))
    await port.stop()
    await asyncio.sleep(60.2)
    await port.start()
    await until(lambda: home.state() == "off", within=6)


async def test_a_bridge_that_is_down_at_start_is_picked_up(home):
    port = await home.rig.port(Screen("42LK550"))
    await port.stop()
    await home.add_line(port.url, settle=100)
    assert (home.entry.state, home.state()) == (ConfigEntryState.LOADED, "unavailable")
    await port.start()
    await until(lambda: home.state() == "on", within=6)


async def test_a_socket_that_dies_under_a_display_that_is_on_is_replaced_unnoticed(home, log):
    port = await home.add(Screen("42LK550"))
    states = home.record()
    port.go_dead()
    await asyncio.sleep(45)
    assert (states, port.connections, log()) == ([], 2, [])


async def test_a_socket_that_dies_in_standby_is_replaced_within_45_seconds(home, log):
    screen = Screen("42LK550", on=False)
    port = await home.add(screen)
    states = home.record()
    await asyncio.sleep(200)
    port.go_dead()
    screen.switch(True)
    await until(lambda: home.state() == "on", within=45)
    assert (states, log()) == (["on"], [])


async def test_turn_on_gets_through_a_socket_that_has_just_died(home):
    screen = Screen("42LK550", on=False)
    port = await home.add(screen, settle=21)
    port.go_dead()
    await home.call("turn_on")
    await home.call("volume_set", volume_level=0.2)
    assert screen.values["kf"] == 20


async def test_a_bridge_with_another_client_is_named_once_and_not_hammered(home, log):
    port = await home.add(Screen("42LK550"), quirks=[Quirk.PORT_IN_USE], settle=120)
    (line,) = log()
    assert (home.state(), "another client" in line) == ("unavailable", True)
    assert port.connections < 40
    port.quirks.clear()
    await until(lambda: home.state() == "on", within=6)


async def test_no_key_is_lost_on_a_display_that_hangs_up_after_each_reply(home):
    screen = Screen("75UH5F")
    await home.add(screen, quirks=[Quirk.CLOSES_AFTER_REPLY])
    await home.call("send_command", "remote.tv", command="up", num_repeats=50, delay_secs=0)
    assert list(screen.done) == [("mc", b"\x40")] * 50


async def test_a_command_fails_with_the_link_and_is_not_sent_later(home):
    port = await home.add(Screen("42LK550"))
    await port.stop()
    with pytest.raises(HomeAssistantError, match="port cannot be opened"):
        await home.call("volume_set", volume_level=0.2)
    await port.start()
    await asyncio.sleep(10)
    assert writes(port) == []


async def test_an_esphome_proxy_that_has_not_loaded_yet_is_waited_for(home, monkeypatch):
    async def not_loaded(**_):
        raise ConfigEntryNotReady

    with monkeypatch.context() as patch:
        patch.setattr(serialx, "open_serial_connection", not_loaded)
        await home.add(Screen("42LK550"))
        assert home.state() == "unavailable"
    await until(lambda: home.state() == "on", within=6)


async def test_garbage_is_no_standby_and_raises_a_repair_issue_while_it_lasts(home):
    port = await home.add(Screen("42LK550"), quirks=[Quirk.WRONG_BAUD_RATE], settle=20)
    issues = ir.async_get(home.hass).issues
    assert (home.state(), [issue.translation_key for issue in issues.values()]) == ("unknown", ["garbled"])
    port.line.quirks.clear()
    await until(lambda: home.state() == "on" and not issues, within=6)


@pytest.mark.parametrize("pty", [True, False])
async def test_reload_and_unload_leave_no_task_timer_or_descriptor(home, pty):
    def ours():
        loop = asyncio.get_running_loop()
        owners = [getattr(timer._callback, "__self__", None) for timer in loop._scheduled if not timer.cancelled()]
        timers = [owner for owner in owners if DOMAIN in type(owner).__module__]
        return [task for task in asyncio.all_tasks() if DOMAIN in repr(task)], timers, len(os.listdir("/proc/self/fd"))

    await home.add(Screen("42LK550", on=False), Screen("UN570H", 2), pty=pty)
    running = ours()
    await home.close()
    await asyncio.sleep(0.1)
    stopped = ours()
    assert (stopped[:2], bool(running[0]), stopped[2] < running[2]) == (([], []), True, True)
    for _ in range(3):
        await home.reload(settle=6)
    await home.call("turn_on")
    held = asyncio.create_task(home.call("volume_set", volume_level=0.2))
    await asyncio.sleep(1)
    await home.close()
    with pytest.raises(HomeAssistantError):
        await held
    await asyncio.sleep(0.1)
    assert ours() == stopped


async def test_stopping_home_assistant_closes_the_port(home):
    port = await home.add(Screen("42LK550"))
    home.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await until(lambda: not port.clients, within=1)


async def test_a_key_in_the_address_appears_nowhere(home, caplog):
    caplog.set_level(logging.DEBUG, "custom_components.lg_serial")
    port = await home.rig.port(Screen("42LK550"))
    await port.stop()
    address = f"socket://me:s3cret@127.0.0.1:{port.port}/?key=s3cret"
    await home.add_line(address)
    proxy = await home.flow("serial", {"device": "esphome://127.0.0.1:1/?port_name=TV&key=s3cret"})
    shown = [proxy["errors"], await async_get_config_entry_diagnostics(home.hass, home.entry)]
    await port.start()
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    await home.flow("serial", {"device": address, "set_ids": "1"}, {})
    logged = [
        record.getMessage() for record in caplog.records if "storage" not in record.name and "common" not in record.name
    ]
    assert home.entry.title == f"127.0.0.1:{port.port}"
    assert "s3cret" not in json.dumps([shown, logged])
