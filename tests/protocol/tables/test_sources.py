"""Sources that share an input, and names that were stored before the catalogue knew a series."""

import pytest

from custom_components.lg_serial.protocol import FAMILIES, SourceOptions
from custom_components.lg_serial.protocol.tables.models import find_series
from custom_components.lg_serial.protocol.tables.sources import SourceList


def sources_of(number, seen=(), borrowed=(), **options):
    family = FAMILIES.get(number) or find_series(number, "DE").family
    return SourceList(family.sources, seen, SourceOptions(**options), borrowed)


@pytest.mark.parametrize(
    ("number", "standard", "seen", "borrowed", "code"),
    [
        ("75UH5F", "HDMI 3", [0xC2], [], 0xC2),
        ("75UH5F", "HDMI 3", [0xA2], [], 0xA2),
        ("75UH5E", "HDMI 3", [0x92], [], 0x92),
        ("98UH5E", "HDMI 3", [0x96], [0x96], 0x96),
        ("98UH5E", "HDMI 3/DVI", [0xA6], [], 0xA6),
        ("55VH7E", "OPS/DVI", [0x95], [], 0x95),
        ("55VH7E", "DVI", [0xA5], [], 0xA5),
        ("55LV75D", "HDMI 2", [0x91], [], 0x91),
        ("55SH7DB", "Input 91", [0x91], [], 0x91),
        ("47LG7000", "Input 50", [0x50], [], 0x50),
        ("42LG5000", "RGB", [0x60], [], 0x60),
        ("42LK550", "Input 22", [0x22], [], 0x22),
        ("BU50NST", "HDMI 3", [0x92], [], 0x92),
        ("55UK6300", "Component 1", [], [], 0x40),
        ("signage_webos", "HDMI 3", [0x96], [0x96], 0x96),
        ("signage_webos", "HDMI 3/DVI", [0x96], [0x96], 0x96),
    ],
)
def test_a_stored_name_still_selects_and_shows_its_socket(number, standard, seen, borrowed, code):
    renamed = sources_of(number, seen, borrowed, names={standard: "Mine"})
    assert ("Mine" in renamed.names, renamed.name(renamed.showing(code))) == (True, "Mine")
    assert [renamed.code(renamed.find(name)) for name in ("Mine", standard)] == [code, code]
    plain = sources_of(number, seen, borrowed)
    assert plain.code(plain.find(standard)) == code
    assert standard not in sources_of(number, seen, borrowed, hidden=frozenset({standard})).names


def test_a_shared_input_shows_as_the_socket_that_was_chosen_or_left_in_the_list():
    sources = sources_of("75UH5E", [0x92])
    assert [sources.showing(0x92, chosen).name for chosen in (None, "OPS", "HDMI 1")] == ["HDMI 3", "OPS", "HDMI 3"]
    assert sources_of("75UH5E", [0x92], hidden=frozenset({"HDMI 3", "OPS"})).showing(0x92).name == "DVI"


def test_a_shared_input_that_was_only_seen_does_not_take_a_socket_from_its_own_code():
    sources = sources_of("signage_webos", [0x95], names={"DVI": "PC"})
    assert (sources.code(sources.find("PC")), sources.showing(0x95).name) == (0x70, "OPS/DVI")
