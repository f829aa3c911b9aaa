from pathlib import Path

import pytest

from custom_components.lg_serial.protocol import InvalidInputError
from custom_components.lg_serial.protocol.tables.catalogue import CATALOGUE
from custom_components.lg_serial.protocol.tables.models import (
    find_series,
    nearest_series,
    parse_model_number,
    series_name,
)


def family_of(number, country="US"):
    row = find_series(number, country)
    return row and row.family.key


def test_numbers_from_shops_lead_to_their_families():
    lines = (Path(__file__).parent / "model_numbers.txt").read_text().splitlines()
    rows = [line.split(" | ") for line in lines if not line.startswith("#")]
    assert len(rows) >= 60
    assert [[number, country, family_of(number, country)] for number, country, _ in rows] == rows


@pytest.mark.parametrize(
    ("earlier", "its_family", "later", "the_other"),
    [
        ("47LB5D", "tv_2007", "47LB5700", "tv_webos"),
        ("42LB7D", "tv_2007_europe", "42LB730V", "tv_webos"),
        ("60PB4D", "tv_2007", "60PB6900", "tv_webos"),
        ("32LT75", "tv_2008", "32LT760H", "hospitality"),
        ("26LX1D", "tv_2007", "55LX1QPUA", "tv_webos"),
        ("42LH5000", "tv_2009", "49LH5000", "tv_webos"),
        ("37LH55", "tv_2009", "32LH550B", "tv_webos"),
        ("42LF7700", "tv_2009", "42LF5800", "tv_webos"),
        ("26LU5000", "tv_2009", "32LU340C", "hospitality"),
        ("47LX9900", "tv_2009", "43LX540S", "hospitality"),
        ("32LK530", "tv_2009", "32LK510B", "tv_webos"),
        ("42LK450", "tv_2009", "32LK6100PLB", "tv_webos"),
        ("32LV355C", "tv_2009", "32LV340C", "hospitality"),
        ("32LV355H", "tv_2009", "32LV560H", "hospitality"),
        ("42LV375H", "tv_2009", "43LV570H", "hospitality"),
        ("47LV470S", "tv_2009", "43LV640S", "hospitality"),
        ("42LV3550", "tv_2009", "47LV35A", "signage"),
        ("42LW570S", "tv_2009", "55LW540S", "hospitality"),
        ("32LM620S", "tv_2009", "32LM620B", "tv_webos"),
        ("42LM6400", "tv_2009", "32LM6370PLA", "tv_webos"),
        ("32LN570R", "tv_2009", "32LN560BPTA", "tv_webos"),
        ("32LN530B", "tv_2009", "32LN560B", "tv_webos"),
        ("42LS3400", "tv_2009", "42LS33A", "signage"),
        ("55SL8000", "tv_2009", "55SL5E", "signage_webos"),
        ("55SM5C", "signage", "55SM8200", "tv_webos"),
        ("65UH7700", "tv_webos", "65UH7F", "signage_webos"),
        ("75UM3C", "signage", "75UM6970", "tv_webos"),
        ("49SM5KB", "signage", "110UM5K-BP", "signage_webos"),
    ],
)
def test_letters_that_lg_used_twice_are_told_apart(earlier, its_family, later, the_other):
    assert (family_of(earlier, "DE"), family_of(later, "DE")) == (its_family, the_other)


def test_only_the_earlier_of_two_namesakes_has_3d():
    numbers = ("OLED65C6P-U", "OLED65C6PUA", "47LM6700", "43LM6300PLA")
    assert ["3d_mode" in find_series(number).family.settings for number in numbers] == [True, False, True, False]


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Model No.: 55UQ75006LF", "UQ7500"),
        ("MODEL/MODELO:42LK550-UA.AUSYLJR", "LK550"),
        ("\ubaa8\ub378\uba85 42LK550", "LK550"),
        ("42LK55O", "LK550"),
        ("5OUN57OH", "UN570H"),
        ("0LED55C2PUA", "OLED55C2"),
        ("LG OLED TV OLED55C6P", "OLED55C6P"),
        ("LG 4K Smart TV 65NANO866NA", "NANO866"),
        ("LG 50UQ7500", "UQ7500"),
        ("LG 70 UP7070PUE", "UP7070"),
        ("LG 42LG50", "LG50"),
        ("110UM5K-BP", "UM5K"),
        ("110UM5K - B", "UM5K"),
        ("42LG70-ER", "LG70"),
        ("MU-42PZ44", "MU42PZ44"),
        ("42ZZ1-LK550", None),
        ("LG 50ZZ1", None),
    ],
)
def test_the_series_is_found_among_other_words_and_never_after_a_dash(typed, name):
    assert series_name(typed, "US") == name


def test_each_name_in_the_catalogue_leads_to_its_own_row():
    countries = {"North America": "US"}
    astray = [
        name
        for row in CATALOGUE
        for name in row.examples
        if find_series(name, countries.get(row.region, "DE")) is not row
    ]
    assert astray == []


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("42KL550", "LK550"), ("55UO7500", "UQ7500"), ("Model: 75HU5F-HJ", "UH5F"), ("47W50MS", "WS50")],
)
def test_a_misspelled_number_brings_up_the_series_that_was_meant(typed, meant):
    nearest = nearest_series(typed, "US")
    assert (find_series(typed, "US"), meant in nearest, len(nearest) <= 3) == (None, True, True)


def test_swapped_letters_bring_up_first_the_name_that_the_right_number_is_confirmed_by():
    assert nearest_series("55QU75006LF", "DE")[0] == series_name("55UQ75006LF", "DE") == "UQ7500"


def test_nothing_is_suggested_for_what_is_like_no_series():
    assert [nearest_series(typed) for typed in ("", "?", "\ud2f0\ube44", "ZZZZZZ")] == [[]] * 4


@pytest.mark.parametrize("number", ["65TR3DJ-B", "Model No.: bx286", "LCLYOO6HD", "M2900S", "RL-JA20"])
def test_a_series_of_another_protocol_is_refused_but_a_stored_one_is_only_unknown(number):
    with pytest.raises(InvalidInputError) as error:
        parse_model_number(number)
    assert (error.value.key, error.value.details, find_series(number)) == ("other_protocol", {"value": number}, None)


@pytest.mark.parametrize(
    ("number", "family"),
    [
        *((number, "tv_webos") for number in ("OLED55C2PUA", "oled 65 g3", "55EG9100", "86QNED85AUA", "49NANO80UNA")),
        *((number, "tv_webos") for number in ("43UK6300PUE", "55SM9000", "48LX1QPUA", "Objet Collection Pos\u00e9")),
        *((number, "hospitality") for number in ("43US670H0UA", "55UN570H0UA", "32LT340CBUB", "65UR640S9UD")),
        *((number, "signage_webos") for number in ("75UH5F-HJ", "49UH5J-H", "55SM5KE", "55VL5F-A", "86UM3DG")),
        *((number, "signage") for number in ("49SM5B", "55LS55A-5B", "47WT30MS")),
        *((number, "tv_2009") for number in ('LG 42" LK550', "\uff14\uff12LK550", "lg-42lk550\u2013ua", "LK550")),
        ("LG70", "tv_2008"),
        ("43ud79-b", "desktop"),
    ],
)
def test_a_name_leads_to_its_family(number, family):
    assert find_series(number, "US").family.key == family


# Most of these begin like a series of other years.
@pytest.mark.parametrize("number", ["", "LG", "42", "M4210N", "M2900S", "32LC5DC"])
def test_a_name_that_only_looks_alike_is_unknown(number):
    assert find_series(number, "US") is None


@pytest.mark.parametrize(
    ("number", "country", "code"),
    [
        ("26LC7D", "CA", 0x08),
        ("26LC7D", "GB", 0x60),
        ("32LC4D", "US", 0x08),
        ("32LC4D", "AU", 0x07),
        ("26LC7D-UB", None, 0x08),
        ("26LC7D-ZA", None, 0x60),
        ("26LC7D", None, None),
        ("37LB5D", "DE", 0x07),
    ],
)
def test_the_country_or_else_the_suffix_settles_the_region(number, country, code):
    row = find_series(number, country)
    assert (row and next(one.codes[0] for one in row.family.sources if one.name == "HDMI 1")) == code
