"""Choosing the model, guessing it, and noticing another one."""

import asyncio
from dataclasses import replace

from homeassistant.exceptions import HomeAssistantError
import pytest

from custom_components.lg_serial.protocol.tables.models import find_series
from simulator import MODELS, Quirk, Screen

from .clock import until
from .rig import like, writes

LC4D = replace(like("37LB5D", kb=(8, (0, 1, 2, 3, 4, 5, 7, 8, 9))), quirks=MODELS["42LK550"].quirks)
PLAYER = "media_player.lg_tv"


def unlisted_signage(*inputs):
    """Return recent signage whose name is not in the catalogue."""
    screen = Screen(like("75UH5F", xb=(0x90, (0x90, *inputs))))
    screen.facts["fv"] = b"55ZZ5Z".hex()
    return screen


async def set_up(home, screen, *answers):
    port = await home.rig.port(screen)
    result = await home.flow("serial", {"device": port.url, "set_ids": "1"}, *answers)
    await asyncio.sleep(10)
    return port, result


async def test_the_model_number_gives_the_codes_and_shows_on_the_device_page(home):
    port, result = await set_up(
        home, Screen(like("42LG50", xb=(0x50, (0x50, 0x51)))), {"model_number": " lg 60PF95-ZA "}
    )
    await home.call("select_source", PLAYER, source="HDMI 2")
    assert (writes(port), home.device().model) == ([b"xb 01 51\r"], "lg 60PF95-ZA")
    assert (result["description"], home.notices()) == ("known_model", [])


async def test_a_number_that_is_no_text_is_refused(home):
    _, result = await set_up(home, Screen("42LK550"), {"model_number": "4" * 65})
    assert result["errors"] == {"model_number": "invalid_model_number"}


async def test_a_change_of_country_changes_the_region(home):
    home.hass.config.country = "US"
    await home.add(Screen("32LC4"), model_number="32LC4D")
    assert home.attribute("source") == "RGB"
    await home.hass.config.async_update(country="DE")
    await until(lambda: home.attribute("source") == "HDMI 1", within=3)


async def test_a_reported_name_outranks_the_guess_and_the_user_outranks_both(home):
    screen = Screen("75UH5F")
    screen.facts["fv"] = b"43SL5E-H".hex()
    await home.add(screen)
    assert "HDMI 3" not in home.attribute("source_list")
    await home.options("settings", {"model": "signage_webos"})
    assert "HDMI 3" in home.attribute("source_list")


@pytest.mark.parametrize(
    ("model", "is_doubtful", "request_"),
    [
        ("37LB5D", False, b"kb 01 08\r"),
        (like("37LB5D", xb=(0x90, (0x90, 0x91))), False, b"xb 01 91\r"),
        ("42LK550", False, b"xb 01 91\r"),
        (LC4D, True, b"kb 01 09\r"),
        (like("42LG50", xb=(0x50, (0x50, 0x91))), True, b"xb 01 91\r"),
    ],
    ids=["echo and kb", "echo and xb", "usual", "only kb", "odd code"],
)
async def test_a_guess_admits_when_several_tables_remain(home, model, is_doubtful, request_):
    port, result = await set_up(home, Screen(model))
    assert ("may be wrong" in result["description_placeholders"]["displays"]) == is_doubtful
    await home.walk(home.hass.config_entries.flow, result, {})
    await asyncio.sleep(5)
    assert home.notices() == ["model_number"] * is_doubtful
    await home.call("select_source", PLAYER, source="HDMI 2")
    assert writes(port) == [request_]


async def test_the_notice_asks_a_display_added_earlier_for_its_number(home):
    home.hass.config.country = "US"
    await home.add(Screen(LC4D, on=False), detected="tv_2007")
    assert (await home.repair({"model_number": " "}))["errors"] == {"model_number": "invalid_model_number"}
    assert (await home.repair({"model_number": "42LC4D"}))["type"] == "create_entry"
    assert (home.notices(), home.displays()[0]["model_number"]) == ([], "42LC4D")


@pytest.mark.parametrize("what", ["display", "line"])
async def test_the_notice_goes_with_its_display(home, what):
    await home.add(Screen(LC4D))
    if what == "line":
        await home.close()
        assert (await home.repair())["reason"] == "not_loaded"
        await home.hass.config_entries.async_remove(home.entry.entry_id)
    else:
        home.hass.config_entries.async_remove_subentry(home.entry, next(iter(home.entry.subentries)))
    await until(lambda: home.notices() == [], within=1)


async def test_an_lb5d_added_earlier_is_right_from_its_first_command_and_keeps_its_names(home):
    port = await home.add(Screen("37LB5D", on=False), detected="tv_2007", source_names={"HDMI 1": "Xbox"})
    await home.call("turn_on")
    await home.call("select_source", source="Xbox")
    assert (writes(port)[-1], home.notices()) == (b"kb 01 07\r", [])
    await home.call("turn_off")
    await home.reload()
    assert (home.attribute("source_list")[-1], home.notices()) == ("HDMI 3", [])


@pytest.mark.parametrize("stored", [{}, {"detected": "hospitality"}], ids=["new", "added earlier"])
async def test_a_tv_that_refuses_treble_keeps_its_zoom_modes_and_is_called_a_tv(home, stored):
    port = await home.add(Screen(like("OLED55C2", without=("kr", "ks"))), **stored)
    for option in ("cinema_zoom_1", "set_by_program", "original"):
        await home.call("select_option", "select.tv_aspect_ratio", option=option)
        assert home.state("select.tv_aspect_ratio") == option
    assert (writes(port), home.device().model) == ([b"kc 01 10\r", b"kc 01 06\r", b"kc 01 06\r"], "TV")


@pytest.mark.usefixtures("all_entities_enabled")
async def test_a_european_tv_of_2011_shows_its_sharpness(home):
    await home.add(Screen(like("OLED55C2", kk=(70, range(101)))))
    assert (home.state("number.tv_sharpness"), home.device().model) == ("70", "TV")


@pytest.mark.parametrize(("code", "tries"), [(0x92, [0x92]), (0xC2, [0x92, 0xC2]), (0x96, [0x92, 0xC2, 0x96])])
async def test_a_refused_code_tries_the_sockets_others_and_remembers(home, code, tries):
    port = await home.add(unlisted_signage(0x97, code))
    await home.call("select_source", source="HDMI 3")
    await asyncio.sleep(3)
    assert (writes(port), home.attribute("source")) == ([b"xb 01 %02x\r" % one for one in tries], "HDMI 3")
    await home.call("select_source", source="HDMI 1")
    await home.reload()
    await home.call("select_source", source="HDMI 3")
    assert writes(port) == [b"xb 01 90\r", b"xb 01 %02x\r" % code]


@pytest.mark.parametrize(("quirks", "codes"), [([], (0x90, 0xA0)), ([Quirk.MEDIA_PLAYBACK], (0x90,))], ids=str)
async def test_no_code_is_tried_that_may_be_another_socket_or_while_everything_is_refused(home, quirks, codes):
    screen = Screen(like("42LK550", xb=(0x20, (0x20, 0x70, 0x80))))
    port = await home.add(screen)
    screen.quirks.update(quirks)
    with pytest.raises(HomeAssistantError, match="refused"):
        await home.call("select_source", source="HDMI 1")
    assert writes(port) == [b"xb 01 %02x\r" % code for code in codes]


async def test_refusals_after_start_up_do_not_switch_an_input_to_its_pc_variant(home):
    screen = Screen("55LS55A", on=False, quirks=[Quirk.REFUSES_WHILE_STARTING])
    await home.add(screen, model="signage")
    await home.call("turn_on")
    await home.call("select_source", source="HDMI 2")
    assert screen.values["xb"] == 0x91


@pytest.mark.parametrize(
    ("old", "new", "options", "family"),
    [
        ("42LK550", "37LB5D", {}, "tv_2007"),
        ("37LB5D", "OLED55C2", {}, "tv_webos"),
        ("42LK550", "75UH5F", {}, "signage_webos"),
        ("75UH5F", "UN570H", {}, "hospitality"),
        ("42LK550", "75UH5F", {"model_number": "42LK550"}, "tv_2009"),
    ],
)
async def test_another_display_on_the_cable_is_recognized_within_two_minutes(home, old, new, options, family):
    port = await home.add(Screen(old), source_names={"HDMI 1": "Xbox"}, settle=100, **options)
    port.line.screens[0] = Screen(new)
    await asyncio.sleep(120)
    assert (home.entry.runtime_data.wall.displays[0].state.family.key, home.attribute("source")) == (family, "Xbox")
    assert (home.device().serial_number is not None) == (family == "signage_webos")


@pytest.mark.parametrize("options", [{}, {"model_number": "43UD79-B"}], ids=["guessed", "chosen"])
async def test_a_desktop_monitor_has_no_keys_and_no_backlight(home, options):
    port = await home.add(Screen("43UD79"), settle=100, **options)
    assert (home.state("select.tv_split_screen"), home.state("number.tv_backlight")) == ("off", None)
    assert home.state("remote.tv") == (None if options else "unavailable")
    assert not any(request.startswith((b"mc", b"mg", b"ma")) for request in port.line.requests)


@pytest.mark.parametrize(
    ("name", "code", "tries"),
    [
        ("DVI", 0x95, "70 80 95"),
        ("DVI", 0x96, "70 80 95 96"),
        ("DVI", 0x97, "70 80 95 96 97"),
        ("OPS", 0x95, "98 a8 95"),
        ("OPS", 0x99, "98 a8 95 99"),
    ],
)
async def test_without_a_number_dvi_and_ops_find_the_input_that_they_share(home, name, code, tries):
    port = await home.add(unlisted_signage(0x91, 0x92, code))
    await home.call("select_source", source=name)
    assert ([request.split()[-1].decode() for request in writes(port)], home.attribute("source")) == (
        tries.split(),
        name,
    )
    await home.call("select_source", source="HDMI 1")
    await home.reload()
    await home.call("select_source", source=name)
    assert writes(port) == [b"xb 01 90\r", b"xb 01 %02x\r" % code]


async def test_without_a_number_dvi_and_ops_never_select_what_may_be_hdmi(home):
    screen = unlisted_signage(0x91, 0x92)
    await home.add(screen)
    for name in ("DVI", "OPS"):
        with pytest.raises(HomeAssistantError, match="refused"):
            await home.call("select_source", source=name)
    assert screen.values["xb"] == 0x90


async def test_a_socket_that_a_series_lacks_is_selected_by_name_and_then_listed(home):
    port = await home.add(Screen("OLED55C2"), model_number="55UQ75006LF")
    assert not {"RGB", "Component 1", "AV 2"} & {*home.attribute("source_list")}
    await home.call("select_source", source="Component 1")
    assert (writes(port), "Component 1" in home.attribute("source_list")) == ([b"xb 01 40\r"], True)


async def test_signage_that_reports_its_name_needs_no_number(home):
    port = await home.add(Screen("75UH5F"))
    assert home.attribute("source_list") == ["HDMI 1", "HDMI 2", "HDMI 3", "DVI", "DisplayPort"]
    await home.call("select_source", source="HDMI 3")
    assert writes(port) == [b"xb 01 c2\r"]


@pytest.mark.usefixtures("all_entities_enabled")
async def test_older_signage_that_answers_like_newer_has_the_same_entities_with_its_number(home):
    screens = [Screen("75UH5F"), Screen("75UH5F")]
    screens[0].facts["fv"], screens[1].facts["fv"] = b"55ZZ5Z".hex(), b"49SM5D-B".hex()
    await home.add(screens[0], settle=30)
    known = {state.entity_id for state in home.hass.states.async_all() if state.state != "unknown"}
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    await home.add(screens[1], model_number="49SM5D-B", settle=30)
    assert "select.tv_pm_mode" in known
    assert {one for one in known if home.state(one) in (None, "unknown", "unavailable")} == set()


async def test_the_42ly95_is_right_by_its_number(home):
    port = await home.add(Screen("42LY95"), model_number="42LY95-ZA")
    codes = {"Component 1": 0x30, "Component 2": 0x31, "RGB": 0x40, "HDMI 2": 0x51, "HDMI 1": 0x50}
    for name, code in codes.items():
        await home.call("select_option", "select.tv_input", option=name)
        await asyncio.sleep(3)
        assert (writes(port), home.attribute("source")) == ([b"xb 01 %02x\r" % code], name)
    assert home.notices() == []


async def test_the_47lg7000_has_rgb_and_av_3_and_hdmi_without_a_signal(home):
    port = await home.add(Screen("47LG7000"), model_number="47LG7000")
    assert home.attribute("source") == "HDMI 1"
    for name, code in (("RGB", 0x50), ("AV 3", 0x22), ("HDMI 4", 0x93), ("HDMI 1", 0x90), ("HDMI 4", 0x93)):
        await home.call("select_option", "select.tv_input", option=name)
        await asyncio.sleep(3)
        assert (writes(port), home.attribute("source")) == ([b"xb 01 %02x\r" % code], name)


async def select(home, port, name):
    """Select a source, see that it stays, and return the codes that were sent."""
    await home.call("select_source", source=name)
    await asyncio.sleep(4)
    assert home.attribute("source") == name
    return [int(request.split()[2], 16) for request in writes(port)]


async def test_the_42lw650s_gets_its_owners_codes_and_the_usual_ones_are_understood(home):
    screen = Screen("42LW650S")
    port = await home.add(screen, model_number="42LW650S-ZC")
    codes = {"HDMI 2": 0x71, "HDMI 3": 0x72, "HDMI 4": 0x73, "RGB": 0x60, "AV 1": 0x20, "AV 2": 0x21, "HDMI 1": 0x70}
    for name, code in codes.items():
        assert await select(home, port, name) == [code]
    for socket in (3, 2, 1, 0):
        screen.values["xb"] = 0x90 + socket
        await until(lambda socket=socket: home.attribute("source") == f"HDMI {socket + 1}", within=4)
    await asyncio.sleep(4)
    # Having reported a code does not mean that it takes it.
    assert await select(home, port, "HDMI 2") == [0x91, 0x71]
    assert (home.notices(), "3d_mode" in find_series("42LW650S").family.settings) == ([], True)


@pytest.mark.parametrize(
    ("model", "number", "codes"),
    [
        ("42LW5400", "42LW650S", [0x71, 0x91]),
        ("42LW5400", "47LW650T", [0x91]),
        *(("42LW650S", number, [0x91, 0xA1, 0x71]) for number in ("47LW650T", "42LV550S", "32LK450", "50PV350")),
    ],
)
async def test_a_tv_of_2011_is_asked_both_ways_for_hdmi_and_its_way_is_remembered(home, model, number, codes):
    port = await home.add(Screen(model), model_number=number)
    assert await select(home, port, "HDMI 2") == codes
    await select(home, port, "RGB")
    await home.reload()
    assert await select(home, port, "HDMI 2") == codes[-1:]


async def test_without_its_number_the_42lw650s_gets_to_an_hdmi_socket_that_it_has_shown(home):
    port = await home.add(Screen("42LW650S"))
    await select(home, port, "RGB")
    assert await select(home, port, "HDMI 1") == [0x70]
