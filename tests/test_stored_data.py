"""What a release has stored must open in every later one. Never edit `stored/`: add a folder for a new format."""

import asyncio
import json

from homeassistant.components.media_player import MediaPlayerEntityFeature
from homeassistant.helpers import entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from simulator import Quirk, Screen

from .rig import ROOT, writes


def stored(folder, name):
    return json.loads((ROOT / "tests/stored" / folder / f"{name}.json").read_text())


ENTRY, UNIQUE_IDS = stored("1", "config_entry"), stored("1", "unique_ids")
KEY = f"lg_serial.{ENTRY['entry_id']}"
TV, SIGNAGE = "media_player.lg_tv_1", "media_player.lg_signage_2"


async def load(home, hass_storage, folder, *screens):
    entry, capabilities = stored(folder, "config_entry"), stored(folder, "capabilities")
    port = await home.rig.port(*screens)
    hass_storage[capabilities["key"]] = capabilities
    home.entry = MockConfigEntry(
        **{key: entry[key] for key in ("domain", "entry_id", "title", "options", "version", "minor_version")},
        data={**entry["data"], "device": port.url},
        subentries_data=entry["subentries"],
    )
    home.entry.add_to_hass(home.hass)
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await asyncio.sleep(10)
    return port


@pytest.fixture
async def port(home, hass_storage):
    """Load the stored line, with both displays in standby."""
    screens = Screen("42LK550", on=False, quirks=[Quirk.HDMI3_IS_A6]), Screen("75UH5F", 2, on=False)
    return await load(home, hass_storage, "1", *screens)


def unique_ids(home):
    return {entity.entity_id: entity.unique_id for entity in er.async_get(home.hass).entities.values()}


async def test_format_1_opens_whole(home, port):
    assert unique_ids(home).items() >= UNIQUE_IDS.items()
    assert (home.state(TV), home.state("number.lg_signage_2_backlight")) == ("off", "unknown")
    assert home.attribute("source_list", TV)[-5:] == ["HDMI 1", "Xbox", "HDMI 3", "HDMI 4", "Console"]
    assert "AV 2" not in home.attribute("source_list", TV)
    await home.call("turn_on", "media_player.all_displays")
    await home.call("select_source", TV, source="Console")
    await home.call("volume_set", TV, volume_level=1)
    await home.call("play_media", TV, media_content_type="channel", media_content_id="7")
    await home.call("select_source", SIGNAGE, source="HDMI 2")
    assert [request for request in writes(port) if not request.startswith(b"ka")] == [
        b"xb 01 a6\r",
        b"kf 01 3c\r",
        b"ma 01 00 00 07 00 00 22\r",
        b"xb 02 a1\r",
    ]


async def test_the_optional_fields_of_format_1_open_whole(home, hass_storage):
    home.hass.config.country = "US"
    screens = Screen("42LK550", on=False), Screen("37LB5D", 2, on=False), Screen("75UH5F", 3)
    port = await load(home, hass_storage, "1-optional", *screens)
    signage, old_tv = "media_player.lg_signage_3", "media_player.lg_tv_2"
    assert (home.state(signage), home.attribute("volume_level", signage)) == ("on", 0.25)
    assert home.device().model == "42LK550-UA"
    await home.call("select_source", TV, source="News")
    assert (screens[0].on, home.attribute("source", TV)) == (True, "News")
    await home.call("turn_on", old_tv)
    await home.call("select_source", old_tv, source="HDMI 3")
    assert writes(port)[-1] == b"kb 02 09\r"
    await port.stop()
    await asyncio.sleep(10)
    assert (home.state(TV), home.state(old_tv)) == ("off", "unavailable")


async def test_a_stored_soundbar_and_unpolled_input_open_whole(home, hass_storage):
    screen = Screen("42LK550", on=False, quirks=[Quirk.EXTERNAL_SOUND, Quirk.INPUT_READ_SHOWS_BANNER])
    await load(home, hass_storage, "1-soundbar", screen)
    assert MediaPlayerEntityFeature.VOLUME_SET not in home.attribute("supported_features")
    await home.call("turn_on")
    await asyncio.sleep(60)
    assert (home.attribute("source"), screen.input_banners) == ("HDMI 1", 1)


async def test_playback_buttons_that_were_switched_off_stay_off(home, hass_storage):
    await load(home, hass_storage, "1-playback-buttons", Screen("42LK550"))
    assert (home.attribute("source"), (await home.options("settings"))["data_schema"]({})["playback_buttons"]) == (
        "HDMI 1",
        False,
    )


@pytest.mark.parametrize(
    "damage",
    [{"version": 99}, {"data": None}, {"data": []}, {"data": {"displays": 1}}, {"data": {"other": {}}}]
    + [{"data": {"displays": {one["subentry_id"]: bad for one in ENTRY["subentries"]}}} for bad in (None, {"seen": 1})],
    ids=str,
)
async def test_a_damaged_or_newer_file_is_learned_afresh_and_nothing_is_lost(home, port, hass_storage, damage):
    await home.close()
    hass_storage[KEY].update(damage)
    await home.reload()
    assert unique_ids(home).items() >= UNIQUE_IDS.items()
    assert "unavailable" not in [state.state for state in home.hass.states.async_all()]
    assert ("Xbox" in home.attribute("source_list", TV), home.displays()) == (
        True,
        [one["data"] for one in ENTRY["subentries"]],
    )
    await home.call("turn_on", SIGNAGE)
    await asyncio.sleep(40)
    assert (hass_storage[KEY]["version"], "75UH5F-HJ" in json.dumps(hass_storage[KEY])) == (1, True)


async def test_removing_a_line_removes_its_file(home, port, hass_storage):
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    await asyncio.sleep(10)
    assert KEY not in hass_storage
