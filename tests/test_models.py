"""Choosing the model, guessing it, and noticing another one."""

import asyncio
from dataclasses import replace

from homeassistant.exceptions import HomeAssistantError
import pytest

from simulator import MODELS, Quirk, Screen

from .clock import until
from .rig import like, writes

LC4D = replace(like("37LB5D", kb=(8, (0, 1, 2, 3, 4, 5, 7, 8, 9))), quirks=MODELS["42LK550"].quirks)
PLAYER = "media_player.lg_tv"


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
    assert (result["description"], home.notices()) == (None, [])


async def test_an_unknown_number_is_kept_and_reads_decide(home):
    _, result = await set_up(home, Screen("42LK550"), {"model_number": "42ZZ1"})
    assert (result["description"], home.device().model) == ("unknown_model", "42ZZ1")
    assert home.attribute("source", PLAYER) == "HDMI 1"
    result = await home.options("settings", {"model_number": "42ZZ2"})
    assert ("not in the catalogue" in result["description_placeholders"]["note"], home.device().model) == (
        True,
        "42ZZ2",
    )
    result = await home.options("settings", {})
    assert (result["description_placeholders"]["note"], home.device().model) == ("", "TV, 2009 to 2013")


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


async def test_the_notice_says_when_it_does_not_know_the_number(home):
    await home.add(Screen(LC4D))
    assert ((await home.repair({"model_number": "1"}))["reason"], home.notices()) == ("unknown_model", [])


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
    port = await home.add(Screen(like("75UH5F", xb=(0x90, (0x90, 0x97, code)))))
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
