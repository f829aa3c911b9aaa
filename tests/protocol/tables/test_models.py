import pytest

from custom_components.lg_serial.protocol.tables.models import find_series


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
