"""Each file in `reports/` is a display that must set up and work. Those named simulated-* are no real ones."""

import asyncio
import json

import pytest

from custom_components.lg_serial.diagnostics import async_get_config_entry_diagnostics
from simulator import Screen
from simulator.report import screens_in

from .rig import ROOT, writes


@pytest.mark.parametrize("path", sorted((ROOT / "tests/reports").glob("*.json")), ids=lambda path: path.stem)
async def test_a_reported_display_sets_up_and_works(home, snapshot, log, path):
    report, (screen,) = json.loads(path.read_text()), screens_in(path)
    port = await home.rig.port(screen)
    await home.flow(
        "serial", {"device": port.url, "set_ids": str(screen.set_id)}, {"model_number": report["model_number"] or ""}
    )
    await asyncio.sleep(30)
    (player,) = home.hass.states.async_entity_ids("media_player")
    shown = {state.entity_id: state.state for state in home.hass.states.async_all()}
    assert {"family": home.displays()[0]["detected"], **shown} == snapshot
    source = home.attribute("source_list", player)[-1]
    await home.call("select_source", player, source=source)
    assert (len(writes(port)), home.attribute("source", player), log()) == (1, source, [])


async def test_diagnostics_hold_a_report_that_plays_like_the_display(home, tmp_path):
    screen = Screen("75UH5F", 7)
    screen.unanswered.add("sn 0c")
    await home.add(screen, model_number="75UH5F", settle=30)
    diagnostics = await async_get_config_entry_diagnostics(home.hass, home.entry)
    (file := tmp_path / "diagnostics.json").write_text(json.dumps({"data": diagnostics}))
    (copy,) = screens_in(file)
    assert (copy.set_id, copy.unanswered, round(copy.thinking, 2)) == (7, {"sn 0c"}, 0.05)
    assert (copy.values["xb"], copy.facts["fv"], copy.facts["fy"]) == (0x90, screen.facts["fv"], "0" * 12)
