"""Typing the label's number never gives a display less than leaving it out."""

import pytest

from custom_components.lg_serial.protocol import FAMILIES, SourceOptions
from custom_components.lg_serial.protocol.tables.catalogue import CATALOGUE
from custom_components.lg_serial.protocol.tables.combined import joined, tables_for
from custom_components.lg_serial.protocol.tables.guesses import OTHERWISE, RULES
from custom_components.lg_serial.protocol.tables.models import find_series
from custom_components.lg_serial.protocol.tables.settings import Choice
from custom_components.lg_serial.protocol.tables.sources import SourceList

GUESSES = [*(guess for _, guess in RULES), OTHERWISE]
# Whatever a display of any series might be taken for.
PAIRS = [(row, guess) for row in CATALOGUE for guess in GUESSES]


def tables(**given):
    return tables_for(**dict.fromkeys(("family", "number", "name", "guess", "country")) | given)


def test_a_setting_of_the_guess_goes_only_where_the_series_rules_it_out_or_has_its_command():
    for row, guess in PAIRS:
        both = joined(row, guess)
        commands = [(setting.command, setting.sub) for setting in row.family.settings.values()]
        lost = [setting for key, setting in guess.settings.items() if key not in both.settings]
        assert all(one.key in row.family.lacks or (one.command, one.sub) in commands for one in lost), row.names
        added = [setting for key, setting in both.settings.items() if key not in row.family.settings]
        assert not any((one.command, one.sub) in commands for one in added), row.names
        assert not both.settings.keys() & row.family.lacks, row.names
        assert (bool(both.timers) >= bool(guess.timers), both.max_tiles >= guess.max_tiles) == (True, True)


def test_the_guess_overrules_nothing_that_has_evidence():
    for row, guess in PAIRS:
        own, both = row.family, joined(row, guess)
        sure = own.settings if row.manuals else row.own
        assert all(both.settings[key] is own.settings[key] for key in sure), row.names
        assert both.keys.items() >= own.keys.items()
        assert [source for source in both.sources if not source.rare] == [one for one in own.sources if not one.rare]
        assert joined(row, guess) is both


def test_the_keys_choices_and_sockets_of_a_guess_of_the_same_kind_stay():
    for row, guess in PAIRS:
        both = joined(row, guess)
        if guess.kind != both.kind or both.settings["input"] is not guess.settings["input"] or not both.keys:
            continue
        assert both.keys.keys() >= guess.keys.keys(), row.names
        if row.manuals or row.names == "LY95":  # These have codes of their own for everything that they have.
            continue
        sources = SourceList(both.sources, [], SourceOptions())
        assert all(sources.find(one.name).is_reached_by(one.codes[0]) for one in guess.sources), row.names
        for key in (guess.settings.keys() & both.settings.keys()) - row.own:
            own, guessed = both.settings[key], guess.settings[key]
            if isinstance(own, Choice) and own.command == guessed.command:
                assert own.options.keys() - own.rare >= guessed.options.keys() - guessed.rare, (row.names, key)


def test_a_socket_is_not_taken_from_a_guess_that_numbers_them_differently():
    names = [
        {source.name for source in tables(number=number, guess=FAMILIES["tv_2008"]).sources}
        for number in ("42PG20", "60PF95")
    ]
    assert ("HDMI 4" in names[0], "Component 2" in names[1]) == (True, False)


def test_a_tv_that_answers_as_those_before_webos_do_is_not_made_one_by_its_name():
    assert tables(number="32LM620B").key == "tv_webos"
    assert tables(number="32LM620B", guess=FAMILIES["tv_2009"]) is FAMILIES["tv_2009"]


def test_the_desktop_monitor_gets_no_keys_and_no_backlight_from_any_guess():
    for guess in GUESSES:
        both = tables(number="43UD79", guess=guess)
        assert (both.keys, "backlight" in both.settings) == ({}, False)


@pytest.mark.parametrize(
    ("given", "winner"),
    [
        ({"number": "55UH5Z", "name": "55UH5J-H"}, "55UH5J"),
        ({"number": "55UH7F", "name": "55UH5J-H"}, "55UH5J"),
        ({"number": "55VH7E", "name": "55UH5J-H"}, "55VH7E"),
        ({"number": "55VH7E", "family": FAMILIES["signage_webos"]}, "55VH7E"),
        ({"number": "55SL5E", "family": FAMILIES["signage"]}, "55SL5E"),
        ({"number": "55VH7E", "family": FAMILIES["signage"]}, "signage"),
        ({"number": "55UH7F", "family": FAMILIES["tv_2009"]}, "tv_2009"),
        ({"name": "55UH7F", "guess": FAMILIES["signage"]}, "signage"),
        ({"number": "42LH90", "guess": FAMILIES["tv_2007"]}, "tv_2007"),
        ({"number": "43UN700P", "guess": FAMILIES["desktop"]}, "desktop"),
    ],
    ids=lambda value: value if isinstance(value, str) else "+".join(value),
)
def test_the_better_evidence_wins(given, winner):
    assert tables(**given) is (FAMILIES.get(winner) or find_series(winner).family)


@pytest.mark.parametrize(
    ("number", "key", "maximum"),
    [
        ("60PN6500", "sharpness", 50),
        ("22SM3B", "sharpness", 50),
        ("47LV35A", "power_on_delay", 100),
        ("42WL10MS", "power_on_delay", 100),
        ("55LS55A", "power_on_delay", 250),
    ],
)
def test_a_series_keeps_its_own_range(number, key, maximum):
    assert tables(number=number, guess=FAMILIES["signage_webos"]).settings[key].maximum == maximum


def test_the_keys_that_only_some_manuals_give():
    keys = {number: tables(number=number).keys for number in ("43LJ554T", "75UH5F", "47WS50MS", "BU50NST")}
    assert keys["43LJ554T"]["recent"] == 0xB5
    for number in ("75UH5F", "47WS50MS"):
        assert (keys[number]["power_on"], keys[number]["power_off"]) == (0xC4, 0xC5)
    assert "power_on" not in keys["BU50NST"]


def test_only_signage_whose_manual_has_the_command_restarts():
    numbers = ("55EF5C", "75UH5F", "42LS75A", "70UL3E", "OLED55C2")
    assert [tables(number=number).restarts for number in numbers] == [True, True, False, False, False]
