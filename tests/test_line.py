"""A line and its devices, as the user changes them and as things go wrong around them."""

import asyncio
import logging

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, issue_registry as ir
import pytest

from custom_components.lg_serial.notices import Notices
from custom_components.lg_serial.remote import DisplayRemote
from custom_components.lg_serial.select import DisplaySelect
from simulator import Quirk, Screen

from .clock import until
from .rig import ALL, DOMAIN, TV, writes


async def test_an_ignored_garbled_notice_stays_ignored_until_the_line_is_mended(home):
    port = await home.add(Screen("42LK550"), quirks=[Quirk.WRONG_BAUD_RATE], settle=30)
    issues = ir.async_get(home.hass).issues
    ((_, issue_id),) = issues
    ir.async_ignore_issue(home.hass, DOMAIN, issue_id, True)
    await home.reload(settle=30)
    assert [issue.dismissed_version is not None for issue in issues.values()] == [True]

    await home.close()
    port.line.quirks.remove(Quirk.WRONG_BAUD_RATE)
    await home.reload(settle=0)
    await until(lambda: not issues)


async def test_the_garbled_notice_goes_with_its_line(home):
    await home.add(Screen("42LK550"), quirks=[Quirk.WRONG_BAUD_RATE], settle=30)
    for disabled_by, notices in ((ConfigEntryDisabler.USER, []), (None, ["garbled"])):
        await home.hass.config_entries.async_set_disabled_by(home.entry.entry_id, disabled_by)
        await asyncio.sleep(30)
        assert home.notices() == notices
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    assert home.notices() == []


async def test_a_disabled_display_is_neither_polled_nor_counted(home):
    port = await home.add(Screen("42LK550"), Screen("42LK550", 2, on=False), Screen("42LK550", 3))
    for disabled_by, state in ((dr.DeviceEntryDisabler.USER, "on"), (None, "unknown")):
        dr.async_get(home.hass).async_update_device(home.device(1).id, disabled_by=disabled_by)
        await asyncio.sleep(5)
        port.line.requests.clear()
        await asyncio.sleep(40)
        assert (home.state(ALL), any(b" 02 " in request for request in port.line.requests)) == (state, not disabled_by)
    assert home.state("media_player.tv_2") == "off"


async def test_a_renamed_device_goes_by_its_new_name(home):
    screens = [Screen("75UH5F", set_id, on=False) for set_id in (1, 2)]
    await home.add(*screens, settle=20)
    screens[1].plugged_in = False
    await until(lambda: home.attribute("silent_displays", ALL) == ["TV 2"])
    devices = dr.async_get(home.hass)
    wall = devices.async_get_device_by_identifier((DOMAIN, home.entry.entry_id), home.entry.entry_id)
    for device, name in ((home.device(0), "Bar"), (home.device(1), "Door"), (wall, "Shop")):
        devices.async_update_device(device.id, name_by_user=name)
    await asyncio.sleep(1)
    for _ in ("now", "after a reload"):
        assert home.attribute("silent_displays", ALL) == ["Door"]
        for entity_id, name in ((TV, "Bar"), (ALL, "Shop")):
            for source in ("HDMI 2", "Nothing"):
                with pytest.raises(HomeAssistantError) as error:
                    await home.call("select_source", entity_id, source=source)
                assert error.value.translation_placeholders["display"] == name
        await home.reload(settle=30)


@pytest.mark.parametrize("error", [RuntimeError, asyncio.CancelledError])
async def test_the_port_is_free_after_a_set_up_that_failed_halfway(home, monkeypatch, error):
    port = await home.add(Screen("42LK550"), settle=0)
    await until(lambda: port.clients)
    await home.close()
    await until(lambda: not port.clients)

    async def fail(*_):
        await until(lambda: port.clients)
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(home.hass.config_entries, "async_forward_entry_setups", fail)
        patch.setattr(logging.getLogger("homeassistant.config_entries"), "disabled", True)
        patch.setattr(logging.getLogger("custom_components.lg_serial"), "disabled", True)
        assert not await home.hass.config_entries.async_setup(home.entry.entry_id)
    await asyncio.sleep(10)
    assert (port.connections, port.clients) == (2, set())
    await home.reload()
    assert home.state() == "on"


async def test_an_error_in_one_listener_stops_no_other(home, monkeypatch, caplog):
    def fail(*_):
        raise RuntimeError("broken")

    screens = [Screen("42LK550", set_id) for set_id in (1, 2)]
    with monkeypatch.context() as patch:
        patch.setattr(Notices, "async_update", fail)
        patch.setattr(DisplaySelect, "is_offered", fail)
        await home.add(*screens)
        patch.setattr(DisplayRemote, "is_on", property(fail))
        for screen in screens:
            screen.switch(False)
        await asyncio.sleep(15)
        assert [home.state(one) for one in (TV, "media_player.tv_2", ALL)] == ["off"] * 3
        await home.close()
    assert "RuntimeError: broken" in caplog.text
    caplog.clear()


async def test_a_reload_ends_keys_that_wait_for_their_delay(home):
    port = await home.add(Screen("42LK550"))
    keys = asyncio.create_task(home.call("send_command", "remote.tv", command=["menu", "exit"], delay_secs=3600))
    await asyncio.sleep(1)
    await home.reload(settle=1)
    with pytest.raises(HomeAssistantError, match="closed"):
        keys.result()
    assert writes(port) == [b"mc 01 43\r"]


async def test_what_was_shown_of_a_display_goes_when_another_takes_its_place(home):
    port = await home.add(Screen("75UH5F"), settle=30)
    port.line.screens.append(other := Screen("42LK550", 2, on=False))

    def shown():
        device = home.device()
        facts = device.model, device.serial_number, device.sw_version
        return home.displays()[0].get("detected"), *facts, home.state("sensor.tv_temperature")

    assert None not in shown()
    (subentry,) = home.entry.subentries.values()
    home.hass.config_entries.async_update_subentry(home.entry, subentry, data={**subentry.data, "set_id": 2})
    await asyncio.sleep(10)
    assert shown() == (None, None, None, None, "unavailable")
    other.switch(True)
    await asyncio.sleep(40)
    assert (shown()[0], *shown()[2:]) == ("tv_2009", None, None, "unavailable")
