import asyncio
import os
from unittest.mock import patch

from homeassistant.components.usb import USBDevice
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers.translation import async_get_translations
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lg_serial import connection
from custom_components.lg_serial.connection import Connection
from simulator import Line, Quirk, Screen
from simulator.ports import UsbAdapter

from .clock import now, timed
from .rig import DOMAIN, FAMILY_OF, writes


def network(port, /, **more):
    return "network", {"host": "127.0.0.1", "port": port.port, **more}


async def wording(home, path):
    texts = await async_get_translations(home.hass, "en", "config", [DOMAIN])
    return texts[f"component.{DOMAIN}.config.{path}"]


def fields(result):
    return list(result["data_schema"].schema)


def entries(home):
    return home.hass.config_entries.async_entries(DOMAIN)


async def test_a_search_shows_progress_and_then_what_it_found(home):
    port = await home.rig.port(Screen("37LB5D", 2), Screen("75UH5F", 40), Screen("UN570H", 41, on=False))
    flows, progress = home.hass.config_entries.flow, []
    home.hass.bus.async_listen("data_entry_flow_progress_update", lambda event: progress.append(event.data["progress"]))
    result = await home.flow("network")
    result = await flows.async_configure(result["flow_id"], network(port)[1])
    assert result["type"] == "progress"
    assert await timed(home.hass.async_block_till_done()) < 19
    result = await flows.async_configure(result["flow_id"])
    assert result["description_placeholders"]["displays"].splitlines() == [
        "- Set ID 2: TV, 2007 (North America)",
        "- Set ID 40: 75UH5F-HJ",
        "- Set ID 41: in standby; its model is recognized when it is first on",
    ]
    assert (len(progress), max(progress), writes(port)) == (100, 1, [])

    entry = (await home.walk(flows, result, {}))["result"]
    assert (entry.title, entry.data) == (f"127.0.0.1:{port.port}", {"device": port.url, "baudrate": 9600})
    assert [display.title for display in entry.subentries.values()] == ["LG TV 2", "LG Signage 40", "LG Display 41"]


async def test_the_last_step_speaks_of_one_display_or_of_several_and_keeps_the_family_out_of_the_way(home):
    port = await home.rig.port(Screen("42LK550"), Screen("42LK550", 2))
    for set_ids, title in (("1", "Add this display?"), ("1-2", "Add these displays?")):
        result = await home.flow(*network(port, set_ids=set_ids))
        assert await wording(home, f"step.{result['step_id']}.title") == title
        assert fields(result) == ["model_number", "advanced"]


async def test_the_forms_offer_only_what_works(home):
    assert fields(await home.flow("network")) == ["host", "port", "set_ids"]
    assert list((await home.flow("serial"))["data_schema"].schema["advanced"].schema.schema) == ["baudrate", "rtscts"]


async def test_stored_port_settings_that_no_form_offers_still_open_and_are_kept(home):
    port = await home.add(Screen("42LK550"))
    stored = {"device": port.url, "baudrate": 19200, "dsrdtr": True}
    home.hass.config_entries.async_update_entry(home.entry, data=stored)
    await asyncio.sleep(3)
    await home.reconfigure(*network(port))
    assert (home.entry.data, home.state()) == (stored, "on")


async def test_the_model_can_be_corrected(home):
    port = await home.rig.port(Screen("BX220"))
    await home.flow(*network(port, set_ids="1"), {"advanced": {"model": "projector_bx"}})
    await asyncio.sleep(10)
    assert home.attribute("source_list", "media_player.lg_projector") == ["Input 07"]


@pytest.mark.parametrize("form", ["serial", "network"])
@pytest.mark.parametrize("text", [" 127.0.0.1:{} ", "tcp://127.0.0.1:{}", "SOCKET://127.0.0.1:{}/", "127.0.0.1:{}."])
async def test_an_address_can_be_pasted_into_either_form(home, form, text):
    port = await home.rig.port(Screen("42LK550"), Screen("42LK550", 2))
    await home.flow(form, {"device" if form == "serial" else "host": text.format(port.port), "set_ids": " 01 - 2"}, {})
    assert (home.entry.data["device"], [one["set_id"] for one in home.displays()]) == (port.url, [1, 2])


@pytest.mark.parametrize(
    ("field", "value", "error"),
    [
        ("set_ids", "0", "invalid_set_ids"),
        ("set_ids", "1001", "invalid_set_ids"),
        ("set_ids", "4-1", "invalid_set_ids"),
        ("host", "no such host", "invalid_address"),
        ("port", 49.5, "invalid_port"),
    ],
)
async def test_bad_input_gets_an_error_on_its_field_and_can_be_corrected(home, field, value, error):
    port = await home.rig.port(Screen("42LK550"))
    result = await home.flow(*network(port, **{field: value}))
    assert (result["errors"], port.connections, entries(home)) == ({field: error}, 0, [])
    result = await home.walk(home.hass.config_entries.flow, result, network(port, set_ids="1")[1], {})
    assert result["type"] == "create_entry"


@pytest.mark.parametrize("pty", [True, False])
async def test_a_missing_port_cannot_be_opened(home, log, pty):
    port = await home.rig.port(pty=pty)
    await port.stop()
    assert (await home.flow("serial", {"device": port.url}))["errors"] == {"base": "cannot_open"}
    assert log() == []


@pytest.mark.parametrize("pty", [True, False])
async def test_a_port_that_another_program_holds_is_in_use(home, pty):
    port = await home.rig.port(Screen("42LK550"), pty=pty)
    await home.rig.bus(port)
    await asyncio.sleep(1)
    assert (await home.flow("serial", {"device": port.url, "set_ids": "1"}))["errors"] == {"base": "in_use"}


async def test_only_garbage_is_its_own_error(home):
    port = await home.rig.port(Screen("42LK550"), quirks=[Quirk.WRONG_BAUD_RATE])
    assert (await home.flow(*network(port, set_ids="1")))["errors"] == {"base": "garbled"}


async def test_swapped_wires_stop_the_search_early(home):
    port, start = await home.rig.port(Screen("42LK550"), pty=True, quirks=[Quirk.ENDLESS_NULS]), now()
    assert (await home.flow("serial", {"device": port.url}))["errors"] == {"base": "endless_noise"}
    assert now() - start < 3.5


@pytest.mark.parametrize(
    ("model", "set_id", "typed"), [("OLED55C2", 7, ""), ("OLED55C2", 7, "7"), ("84WS70MS", 1, "")], ids=str
)
async def test_a_display_that_works_only_at_115200_baud_is_found(home, model, set_id, typed):
    port = await home.rig.port(Screen(model, set_id), pty=True, quirks=[Quirk.ONLY_115200_BAUD])
    await home.flow("serial", {"device": port.url, "set_ids": typed}, {})
    await asyncio.sleep(3)
    (player,) = home.hass.states.async_all("media_player")
    assert (home.entry.data["baudrate"], player.state, writes(port)) == (115200, "on", [])


async def test_a_display_in_standby_keeps_the_usual_baud_rate_and_is_not_waited_for_long(home):
    port, start = await home.rig.port(Screen("42LK550", on=False), pty=True), now()
    result = await home.flow("serial", {"device": port.url})
    assert now() - start < 8
    await home.walk(home.hass.config_entries.flow, result, "add_anyway", {})
    assert entries(home)[0].data["baudrate"] == 9600


async def test_reconfigure_finds_the_baud_rate_of_a_running_line(home):
    port = await home.add(Screen("OLED55C2"), pty=True, quirks=[Quirk.ONLY_115200_BAUD])
    await home.reconfigure("serial", {"device": port.url})
    await asyncio.sleep(3)
    assert (home.entry.data["baudrate"], home.state()) == (115200, "on")


async def test_twins_are_named_and_not_added(home):
    port = await home.rig.port(Screen("47WS50MS"), Screen("47WS50MS", 2), Screen("47WS50MS", 2))
    result = await home.flow(*network(port))
    assert "Set ID 2: garbled answers. Two displays may" in result["description_placeholders"]["displays"]
    await home.walk(home.hass.config_entries.flow, result, {})
    assert [display.data["set_id"] for display in entries(home)[0].subentries.values()] == [1]


async def test_a_display_that_plays_media_is_recognized_later(home):
    port = await home.rig.port(Screen("UN570H", quirks=[Quirk.MEDIA_PLAYBACK]))
    result = await home.flow(*network(port, set_ids="1"))
    assert result["description_placeholders"]["displays"].endswith("recognized after it has been added")


@pytest.mark.parametrize(("model", "hdmi_2"), [("37LB5D", b"kb 01 08\r"), ("42LK550", b"xb 01 91\r")])
async def test_a_display_that_is_off_can_be_added_and_used_at_once(home, model, hdmi_2):
    port = await home.rig.port(Screen(model, on=False))
    await home.flow(*network(port), "add_anyway", {})
    await home.call("turn_on", "media_player.lg_display")
    await home.call("select_source", "media_player.lg_display", source="HDMI 2")
    assert writes(port)[-1] == hdmi_2
    await asyncio.sleep(10)
    assert home.state("switch.lg_display_screen") == "on"


async def test_a_duplicate_line_is_refused_without_a_second_connection(home):
    port = await home.add(Screen("42LK550"))
    for address in (f"tcp://localhost:{port.port}", f"rfc2217://127.0.0.1:{port.port}"):
        assert (await home.flow("serial", {"device": address}))["reason"] == "already_configured"
    assert port.connections == 1


async def test_a_duplicate_serial_port_is_refused_under_its_other_name(home):
    port = await home.add(Screen("42LK550"), pty=True)
    assert (await home.flow("serial", {"device": os.readlink(port.url)}))["reason"] == "already_configured"


async def test_a_port_is_stored_under_its_lasting_name(home):
    port = await home.rig.port(Screen("42LK550"), pty=True)
    with patch("homeassistant.components.usb.get_serial_by_id", {os.readlink(port.url): port.url}.get):
        await home.flow("serial", {"device": os.readlink(port.url), "set_ids": "1"}, {})
    assert home.entry.data["device"] == port.url


@pytest.mark.parametrize("quirks", [[], [Quirk.NO_SERIAL_NUMBER]], ids=str)
async def test_two_adapters_of_one_kind_keep_their_own_displays(home, monkeypatch, tmp_path, quirks):
    plugged_in = []
    monkeypatch.setattr(connection, "SERIAL_LINKS", tmp_path)
    monkeypatch.setattr("homeassistant.components.usb.utils.scan_serial_ports", lambda: plugged_in)
    lasting_names = []
    for number in (1, 2):
        adapter = UsbAdapter(Line(Screen("42LK550"), quirks=quirks), tmp_path, number)
        await adapter.start()
        home.rig.callback(adapter.line.close)
        home.rig.push_async_callback(adapter.stop)
        facts = {"vid": "067B", "pid": "2303", "manufacturer": None, "description": "Adapter"}
        plugged_in.append(USBDevice(device=adapter.url, serial_number=adapter.serial_number, **facts))
        with patch("homeassistant.components.usb.async_scan_serial_ports", return_value=plugged_in):
            await home.flow("serial", {"device": adapter.url, "set_ids": "1"}, {})
        lasting_names.append(str(adapter.by_path if quirks else adapter.path))
    assert [entry.data["device"] for entry in entries(home)] == lasting_names
    assert [entry.title.split()[0] for entry in entries(home)] == ["Adapter"] * 2


@pytest.mark.parametrize("how", ["options", "same port", "other port", "not running"])
async def test_another_set_id_drops_what_was_learned_of_the_old_set(home, hass_storage, how):
    port = await home.add(Screen("75UH5F"), settle=20)
    assert (home.displays()[0]["detected"], home.device().model) == ("signage_webos", "75UH5F-HJ")
    if how == "other port":
        port = await home.rig.port()
    port.line.screens[:] = [Screen("42LK550", 2, on=False)]
    if how == "not running":
        await home.close()
        await home.hass.config_entries.async_set_disabled_by(home.entry.entry_id, ConfigEntryDisabler.USER)
    if how == "options":
        await home.options("settings", {"set_id": "2"})
    else:
        await home.reconfigure(*network(port, set_ids="2"), "add_anyway")
    await home.hass.config_entries.async_set_disabled_by(home.entry.entry_id, None)
    await home.reload()
    (learned,) = hass_storage[f"{DOMAIN}.{home.entry.entry_id}"]["data"]["displays"].values()
    assert ("detected" in home.displays()[0], learned["identity"], learned["supported"]) == (False, {}, [])


async def test_reconfigure_moves_a_line_and_keeps_its_entities(home):
    old = await home.rig.port(Screen("42LK550"))
    await home.flow(*network(old, set_ids="1"), {})
    await asyncio.sleep(10)
    entities = home.hass.states.async_entity_ids()
    new = await home.rig.port(Screen("42LK550", 7), pty=True)
    result = await home.reconfigure("serial", {"device": new.url, "set_ids": "7"})
    await home.call("volume_set", "media_player.lg_tv", volume_level=0.2)
    assert (result["reason"], home.entry.title, writes(new)) == ("reconfigure_successful", new.url, [b"kf 07 14\r"])
    assert (sorted(home.hass.states.async_entity_ids()), old.clients) == (sorted(entities), set())


async def test_reconfigure_changes_one_set_id_over_the_running_connection(home):
    port = await home.add(Screen("42LK550"), Screen("42LK550", 2))
    assert (await home.reconfigure(*network(port, set_ids="2")))["errors"] == {"set_ids": "set_id_count"}
    port.line.screens[0].set_id = 9
    await home.reconfigure(*network(port, set_ids="2, 9"))
    await home.call("volume_set", volume_level=0.2)
    assert (writes(port), port.connections, home.entry.title) == ([b"kf 09 14\r"], 1, "Line")


async def test_reconfigure_changes_the_baud_rate_without_opening_the_port_twice(home):
    port = await home.add(Screen("42LK550"), pty=True)
    await home.reconfigure("serial", {"device": port.url, "advanced": {"baudrate": 19200}})
    await asyncio.sleep(3)
    assert (home.entry.data["baudrate"], home.state()) == (19200, "on")


async def test_reconfigure_mends_a_line_that_is_disabled(home):
    await home.add(Screen("42LK550"))
    await home.hass.config_entries.async_set_disabled_by(home.entry.entry_id, ConfigEntryDisabler.USER)
    new = await home.rig.port(Screen("42LK550"))
    await home.reconfigure(*network(new))
    assert home.entry.data["device"] == new.url


async def test_set_id_0_says_how_to_go_on(home):
    assert (await home.flow("serial", {"device": "/dev/null", "set_ids": "00"}))["errors"] == {
        "set_ids": "invalid_set_ids"
    }
    assert "leave this field empty" in await wording(home, "error.invalid_set_ids")


async def test_a_usb_adapter_gives_the_connection_its_name(home):
    port = await home.rig.port(Screen("42LK550"), pty=True)
    adapter = USBDevice(
        device=port.url, vid="0403", pid="6001", serial_number="A1", manufacturer="FTDI", description="FT232R"
    )
    with patch("homeassistant.components.usb.async_scan_serial_ports", return_value=[adapter]):
        await home.flow("serial", {"device": port.url, "set_ids": "1"}, {})
    assert home.entry.title == "FT232R (A1)"


async def test_a_proxy_is_named_after_its_esp_and_port(home):
    (esp := MockConfigEntry(domain="esphome", title="Hall")).add_to_hass(home.hass)
    assert await async_setup_component(home.hass, DOMAIN, {})
    assert await Connection(f"esphome-hass://esphome/{esp.entry_id}?port_name=TV").async_title(home.hass) == "Hall (TV)"


@pytest.mark.parametrize(
    ("model", "set_id", "quirks"),
    [
        *((model, 1, []) for model in ("37LB5D", "42LK550", "47WS50MS", "OLED55C2")),
        *(("UN570H", set_id, []) for set_id in (99, 255, 1000)),
        *(
            ("75UH5F", 1, [quirk])
            for quirk in (Quirk.THREE_DIGIT_ID, Quirk.ANSWERS_AS_00, Quirk.TELNET, Quirk.NO_POWER_READ)
        ),
    ],
    ids=str,
)
async def test_a_lone_display_is_found_at_once(home, model, set_id, quirks):
    port, start = await home.rig.port(Screen(model, set_id, quirks=quirks), quirks=quirks), now()
    result = await home.flow(*network(port))
    assert now() - start < 2
    await home.walk(home.hass.config_entries.flow, result, {})
    (subentry,) = entries(home)[0].subentries.values()
    assert (subentry.data["set_id"], subentry.data["detected"], writes(port)) == (set_id, FAMILY_OF[model], [])


async def test_the_last_step_can_search_for_signage_that_never_answers_a_call_to_all(home):
    port, flows = await home.rig.port(Screen("UN570H", 300), Screen("84WS70MS", 2)), home.hass.config_entries.flow
    result = await home.flow(*network(port))
    assert (result["description_placeholders"]["displays"], result["data_schema"]({})["search_more"]) == (
        "- Set ID 300: TV",
        False,
    )
    result = await home.walk(flows, result, {"search_more": True})
    assert "search_more" not in result["data_schema"]({})
    entry = (await home.walk(flows, result, {}))["result"]
    assert [one.data["set_id"] for one in entry.subentries.values()] == [2, 300]


@pytest.mark.parametrize("thinking", [0.05, 0.15], ids=["collision", "second answer"])
async def test_two_answers_to_a_call_to_all_lead_to_the_full_search(home, thinking):
    port = await home.rig.port(Screen("42LK550"), Screen("42LK550", 60, thinking=thinking))
    await home.flow(*network(port), {})
    assert [one["set_id"] for one in home.displays()] == [1, 60]


@pytest.mark.parametrize("set_ids", [(1, 2, 3, 4), (2, 3, 4, 5), (20, 40, 60, 80), (96, 97, 98, 99)], ids=str)
async def test_the_search_keeps_to_the_eight_seconds_that_it_announces(home, set_ids):
    port, start = await home.rig.port(*(Screen("84WS70MS", set_id) for set_id in set_ids), pty=True), now()
    result = await home.flow("serial", {"device": port.url})
    assert now() - start < 8
    assert result["description_placeholders"]["displays"].splitlines() == [f"- Set ID {n}: Signage" for n in set_ids]


async def test_displays_of_a_long_chain_are_named_alike(home):
    port = await home.rig.port(*(Screen("84WS70MS", set_id) for set_id in range(1, 26)))
    await home.flow(*network(port), {})
    assert [one.title for one in home.entry.subentries.values()] == [f"LG Signage {n}" for n in range(1, 26)]
