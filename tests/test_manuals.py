"""Every manual with a table: a display built from that table alone, used by name, and checked in bytes.

`manuals.json` is model-compiled from excerpts of LG's manuals. `second_hand.json` is model-compiled from the codes
that control systems use for models from 2016 on. Neither shares anything with the catalogue.
"""

import asyncio
import json

import pytest

from custom_components.lg_serial.protocol import Bus, Display, Options
from custom_components.lg_serial.protocol.tables.models import find_series
from simulator import Model, Screen

from .clock import until
from .rig import ROOT, writes

MANUALS = json.loads((ROOT / "tests/manuals.json").read_text())
SECOND_HAND = json.loads((ROOT / "tests/second_hand.json").read_text())
# Our name for a manual's label, where it is another.
SOURCES = {
    **dict.fromkeys(("HDMI", "HDMI DTV"), "HDMI 1"),
    **{"DTV": "TV", "Analog": "Analog TV", "RGB DTV": "RGB", "DVI DTV": "DVI", "ISDB-CS1": "CS1", "ISDB-CS2": "CS2"},
    **{"HDMI 2/OPS": "HDMI 2", "OPS/HDMI 3/DVI": "HDMI 3", "SuperSign webOS Player": "SuperSign", "Others": "Other"},
    **{"Multi Screen": "Multi-screen", "URL play": "Play from URL"},
}
OWN_SOURCES = {
    "HECTO": {"Cable DTV": "Cable", "TV": "Analog TV", "Cable TV": "Analog Cable"},
    "19LD350": {"Component": "Component 1"},
}
OPTIONS = {
    **{"Zoom 1": "zoom", "Spectacle": "horizon", "1:1 Pixel": "1_1", "Auto ratio": "auto", "Sports": "sport"},
    **{"APS": "auto_power_saving", "Eco": "auto_power_saving", "Mall/QSR": "mall", "Gov./Corp.": "corporate"},
    **{"Transportation": "transport", "Rec. 709": "rec_709"},
}
TABLES = {
    "aspects": ("kc", "aspect_ratio"),
    "picture_modes": ("dx", "picture_mode"),
    "sound_modes": ("dy", "sound_mode"),
}


def country(manual):
    return "US" if manual.get("region") == "us" else "DE"


def coded(table, names):
    return {int(code, 16): names(label) for code, label in table.items()}


def sockets_of(manual):
    names = SOURCES | OWN_SOURCES.get(manual["model"], {})
    tables = manual.get("inputs", {})
    if manual["model"] == "32LC4D":  # This excerpt is a later page of the 42LC4D's manual, which has the whole table.
        tables = next(one for one in MANUALS if one["model"] == "42LC4D")["inputs"]
    return {command: coded(table, lambda label: names.get(label, label)) for command, table in tables.items()}


def options_of(manual):
    def name(label):
        return OPTIONS.get(label, label.lower().translate(str.maketrans(" :-", "___")))

    tables = {TABLES[field]: coded(manual[field], name) for field in TABLES if field in manual}
    if "cinema_zooms" in manual:
        tables[TABLES["aspects"]] |= {0x10 + step: f"cinema_zoom_{step + 1}" for step in range(16)}
    return tables


def test_81_whole_input_tables_are_among_them():
    assert sum("inputs" in manual and "inputs_partial" not in manual for manual in MANUALS) == 81


@pytest.mark.usefixtures("all_entities_enabled")
@pytest.mark.parametrize("manual", MANUALS, ids=lambda manual: manual["model"])
async def test_a_display_does_what_its_manual_says(home, manual):
    sockets, options = sockets_of(manual), options_of(manual)
    tables = sockets | {command: table for (command, _), table in options.items()}
    registers = {command: (min(table), table) for command, table in tables.items()}
    screen = Screen(Model({"ke": (0, (0, 1)), "kd": (0, (0, 1)), "kf": (9, ()), "kk": (9, ()), **registers}))
    home.hass.config.country = country(manual)
    port = await home.add(screen, model_number=manual["model"], settle=6)

    for name in {name for table in sockets.values() for name in table.values()}:
        assert name in home.attribute("source_list")
        await home.call("select_source", source=name)
        ((command, _, code),) = (request.decode().split() for request in writes(port))
        assert (sockets[command][int(code, 16)], home.attribute("source")) == (name, name)
    for code, name in sockets.get("xb", sockets.get("kb", {})).items():
        screen.values.update(dict.fromkeys(sockets, code))
        await asyncio.sleep(2.5)
        assert home.attribute("source") == name

    for (command, key), table in options.items():
        assert sorted(home.attribute("options", f"select.tv_{key}")) == sorted(table.values())
        for code, name in table.items():
            await home.call("select_option", f"select.tv_{key}", option=name)
            assert (writes(port), home.state(f"select.tv_{key}")) == (
                [b"%s 01 %02x\r" % (command.encode(), code)],
                name,
            )

    if "mute_on" in manual:
        await home.call("volume_mute", is_volume_muted=True)
        assert writes(port) == [f"ke 01 {manual['mute_on']}\r".encode()]
        screen.values["ke"] ^= 1
        await until(lambda: home.attribute("is_volume_muted") is False)
    if "picture_on" in manual:
        await home.call("turn_on", "switch.tv_screen")
        assert writes(port) == [f"kd 01 {manual['picture_on']}\r".encode()]
    if "sharpness" in manual:
        assert home.attribute("max", "number.tv_sharpness") == manual["sharpness"]


async def check_inputs(display, screen, port, inputs):
    """Every socket is listed and nothing else, each takes one request, and what is showing is named."""
    state = display.state
    listed = {part for name in state.choices("input") for part in name.split("/")}
    assert listed == {part for label in inputs.values() for part in label.split("/")}
    for code, label in inputs.items():
        for name in (*label.split("/"), *(one for one in state.choices("input") if one == label)):
            await display.set("input", name)
            assert writes(port) == [b"xb 01 %02x\r" % code], name
            assert name in state.value("input").split("/") or name == state.value("input")
    for code, label in inputs.items():
        # With a PC label, a digital socket has a code that is 10 higher.
        for reported in (code, code + 0x10) if code >= 0x70 else (code,):
            screen.values["xb"] = reported
            await until(lambda reported=reported: state.codes.get("input") == reported)
            assert state.value("input") in state.choices("input")
            assert set(state.value("input").split("/")) <= set(label.split("/"))


@pytest.mark.parametrize("row", SECOND_HAND, ids=lambda row: row["models"][0])
async def test_a_recent_display_does_what_control_systems_expect(rig, row):
    commands = {"picture_mode": "dx", "aspect_ratio": "kc", "energy_saving": "jq"}
    inputs = coded(row["inputs"], str)
    tables = {key: coded(row[key], str) for key in commands if key in row}
    registers = {commands[key]: (min(table), table) for key, table in tables.items()}
    for number in row["models"]:
        screen = Screen(Model({"xb": (0x90, inputs), **registers}))
        port = await rig.port(screen)
        async with Bus(port.url) as bus, Display(bus, 1, Options(model_number=number)) as display:
            state = display.state
            display.watch(["input", *tables])
            await until(lambda state=state: state.value("input"))
            await check_inputs(display, screen, port, inputs)
            for key, table in tables.items():
                for code, name in table.items():
                    assert name in state.choices(key), number
                    await display.set(key, name)
                    assert (writes(port), state.value(key)) == (
                        [b"%s 01 %02x\r" % (commands[key].encode(), code)],
                        name,
                    )
            for code, name in coded(row.get("aspect_reads", {}), str).items():
                screen.values["kc"] = code
                await until(lambda state=state, code=code: state.codes.get("aspect_ratio") == code, within=90)
                assert state.value("aspect_ratio") == name

            aspects = state.choices("aspect_ratio")
            found = {
                "aspects": len(aspects),
                "cinema_zoom": "cinema_zoom_1" in aspects,
                "sharpness": state.setting("sharpness").maximum,
            }
            assert {key: found[key] for key in found if key in row} == {key: row[key] for key in found if key in row}


@pytest.mark.parametrize("manual", MANUALS, ids=lambda manual: manual["model"])
def test_every_name_on_a_manual_has_its_codes_however_it_is_spelled(manual):
    row = find_series(manual["model"], country(manual))
    assert row.manuals
    for name in (manual["model"], *manual.get("also", ())):
        for spelling in (name, name.lower(), f" LG {name}-UA.AUSYLJR ", f"lg{name}", " ".join(name)):
            family = find_series(spelling, country(manual)).family
            assert family.sources == row.family.sources, spelling
            assert [key for key, one in row.family.settings.items() if family.settings.get(key) != one] in (
                [],
                ["3d_mode"],
            )
