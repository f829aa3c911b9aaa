"""The model number field in set-up, in the options and in the repair notice."""

import asyncio

from homeassistant.components.repairs import repairs_flow_manager
import pytest

from simulator import Screen

UNKNOWN, OTHER_UNKNOWN, KNOWN = "42KL550", "42KL551", "42LK550"
OTHER_PROTOCOL = "65TR3DJ"
# Its replies fit several input tables, so it gets the repair notice.
DOUBTFUL = "42LY95"


async def open_field(home, place):
    """Return a flow's manager, and its form with the field."""
    manager = home.hass.config_entries.subentries
    if place == "set-up":
        port = await home.rig.port(Screen(DOUBTFUL))
        return home.hass.config_entries.flow, await home.flow("serial", {"device": port.url, "set_ids": "1"})
    port = await home.add(Screen(DOUBTFUL))
    if place == "add display":
        port.line.screens.append(Screen(DOUBTFUL, 2))
        return manager, await home.add_display({"set_ids": "2"})
    if place == "options":
        return manager, await home.options("settings")
    result = await home.repair()
    return repairs_flow_manager(home.hass), result


def stored_numbers(home):
    subentries = [
        one for entry in home.hass.config_entries.async_entries("lg_serial") for one in entry.subentries.values()
    ]
    return [one.data["model_number"] for one in subentries if "model_number" in one.data]


def ending(result):
    return result.get("description") or result.get("reason")


PLACES = pytest.mark.parametrize("place", ["set-up", "add display", "options", "repair"])


@PLACES
async def test_an_unknown_number_is_asked_about_once_and_never_silences_the_notice(home, place):
    manager, result = await open_field(home, place)
    for number, error in ((UNKNOWN, "unknown_model"), ("???", "unlike_any_model"), (OTHER_UNKNOWN, "unknown_model")):
        result = await home.walk(manager, result, {"model_number": number})
        assert (result["errors"], stored_numbers(home)) == ({"model_number": error}, [])
    assert "LK5" in result["description_placeholders"]["nearest"]
    result = await home.walk(manager, result, {"model_number": f" {OTHER_UNKNOWN.lower()}"})
    await asyncio.sleep(10)
    assert (ending(result), stored_numbers(home)) == ("unknown_model", [OTHER_UNKNOWN.lower()])
    assert home.notices() == ["model_number"] * len(home.hass.states.async_all("remote"))


@PLACES
async def test_a_corrected_number_is_confirmed_by_name(home, place):
    result = await home.walk(*await open_field(home, place), {"model_number": UNKNOWN}, {"model_number": KNOWN})
    assert (ending(result), stored_numbers(home)) == ("known_model", [KNOWN])
    assert result["description_placeholders"] == {"series": "LK550 \N{EN DASH} TV, 2009 to 2013"}


@PLACES
@pytest.mark.parametrize("number", ["42LK505", "OLED55Z9999"])
async def test_a_number_that_only_fits_the_naming_is_not_called_recognized(home, place, number):
    result = await home.walk(*await open_field(home, place), {"model_number": number})
    assert (ending(result), stored_numbers(home)) == ("named_model", [number])


@PLACES
async def test_the_number_of_another_kind_of_display_is_asked_about_once(home, place):
    manager, result = await open_field(home, place)
    result = await home.walk(manager, result, {"model_number": "55UH5F"})
    assert (result["errors"], stored_numbers(home)) == ({"model_number": "other_kind"}, [])
    assert result["description_placeholders"]["kind"] == "TV"
    result = await home.walk(manager, result, {"model_number": "55UH5F"})
    assert (ending(result), stored_numbers(home)) == ("known_model", ["55UH5F"])


@pytest.mark.parametrize(
    ("model", "number", "is_asked_about"),
    [("75UH5F", KNOWN, True), ("UN570H", "65UL3E", False), ("BX220", "BX220", False), ("M4716C", "M4716C", False)],
)
async def test_a_series_that_answers_like_another_kind_by_nature_is_not_asked_about(
    home, model, number, is_asked_about
):
    await home.add(Screen(model))
    assert bool((await home.options("settings", {"model_number": number})).get("errors")) == is_asked_about


async def test_the_family_in_that_name_is_translated(home):
    home.hass.config.language = "de"
    result = await home.walk(*await open_field(home, "options"), {"model_number": KNOWN})
    assert "2009 bis 2013" in result["description_placeholders"]["series"]


async def test_a_series_with_another_protocol_is_refused_however_often_it_is_given(home):
    result = await home.walk(*await open_field(home, "set-up"), *[{"model_number": OTHER_PROTOCOL}] * 2)
    assert (result["errors"], stored_numbers(home)) == ({"model_number": "other_protocol"}, [])


@pytest.mark.parametrize("number", [UNKNOWN, OTHER_PROTOCOL])
async def test_a_stored_number_does_not_get_in_the_way_of_other_settings_and_can_be_removed(home, number):
    await home.add(Screen("42LK550"), model_number=number)
    result = await home.options("settings", {"model_number": number, "max_volume": 30})
    assert (result["reason"], stored_numbers(home)) == ("reconfigure_successful", [number])
    await home.options("settings", {})
    assert stored_numbers(home) == []


async def test_the_notice_needs_a_number(home):
    result = await home.walk(*await open_field(home, "repair"), {"model_number": " "})
    assert result["errors"] == {"model_number": "invalid_model_number"}
