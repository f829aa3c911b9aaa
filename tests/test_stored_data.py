"""What a release has stored must open in every later one. Never edit `stored/`: add a folder for a new format."""

import asyncio
import json

from homeassistant.helpers import entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from simulator import Quirk, Screen

from .rig import ROOT, writes

ENTRY = json.loads((ROOT / "tests/stored/1/config_entry.json").read_text())
CAPABILITIES = (ROOT / "tests/stored/1/capabilities.json").read_text()
UNIQUE_IDS = json.loads((ROOT / "tests/stored/1/unique_ids.json").read_text())
KEY = f"lg_serial.{ENTRY['entry_id']}"
TV, SIGNAGE = "media_player.lg_tv_1", "media_player.lg_signage_2"


@pytest.fixture
async def port(home, hass_storage):
    """Load the stored line, with both displays in standby."""
    port = await home.rig.port(Screen("42LK550", on=False, quirks=[Quirk.HDMI3_IS_A6]), Screen("75UH5F", 2, on=False))
    hass_storage[KEY] = json.loads(CAPABILITIES)
    home.entry = MockConfigEntry(
        **{key: ENTRY[key] for key in ("domain", "entry_id", "title", "options", "version", "minor_version")},
        data={**ENTRY["data"], "device": port.url},
        subentries_data=ENTRY["subentries"],
    )
    home.entry.add_to_hass(home.hass)
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await asyncio.sleep(10)
    return port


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
