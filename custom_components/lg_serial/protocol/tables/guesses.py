"""Which harmless reads tell which family, and what a display gets on the strength of such a guess.

A guess never takes a choice away: it has what any of the displays that answer alike may have, and a name
that fits them all.
"""

from dataclasses import replace
from typing import Any

from . import choices as c, families as f, inputs, keys, settings as s

_ASPECTS = f.TV_WEBOS.settings["aspect_ratio"]
assert isinstance(_ASPECTS, s.Choice)
# European TVs of 2009 to 2013 answer like later ones, and any TV with a soundbar like a hotel TV.
_ANY_TV: dict[str, Any] = {"name": "TV", "variant": "tv", "keys": {**keys.TV_2009, **keys.TV_WEBOS}}
_WIDEST = (s.SHARPNESS, f.TV_2009.settings["burn_in_treatment"])
_HOTEL_ASPECTS = replace(_ASPECTS, options={**_ASPECTS.options, **c.ORIGINAL}, aliases={"set_by_program": 0x06})

_TV = f.TV_WEBOS.changed(*_WIDEST, **_ANY_TV)
_TV_WITHOUT_TREBLE = f.HOSPITALITY.changed(*_WIDEST, _HOTEL_ASPECTS, **_ANY_TV)
_TV_2008 = f.TV_2008.changed(f.TV_2007.settings["energy_saving"], name="TV", variant="tv")
_OLD_TV = replace(f.TV_2007, name="TV", variant="tv")
_OLD_TV_EUROPE = replace(f.TV_2007_EUROPE, name="TV", variant="tv")
_SIGNAGE = replace(f.SIGNAGE, name="Signage", variant="signage")
_LB5D = replace(f.TV_2007, sources=inputs.LB5D, variant="lb5d")
_MONITOR_XB = f.MONITOR.changed(s.INPUT, sources=inputs.M_SERIES_XB, variant="xb")
_WIDENED = (_TV, _TV_WITHOUT_TREBLE, _TV_2008, _OLD_TV, _OLD_TV_EUROPE, _SIGNAGE)

READS = {
    row.command: row
    for row in (
        s.INPUT, s.OLD_INPUT, s.MODEL, s.HOURS, s.SERIAL_NUMBER, s.COLOR_PRESET, s.COLOR_TEMPERATURE, s.TREBLE,
        s.BALANCE, s.OFF_REASON, c.PROJECTOR_SAVING, _ASPECTS, f.DESKTOP.settings["aspect_ratio"],
    )
}  # fmt: skip
# While a display warms up or plays media it refuses nearly everything. Only when one of these is
# answered, before and after, does a refusal of another read say anything about the family.
ANCHORS = ("xb", "kb", "kc")

# The first row whose facts all hold wins. A command holds if its read gets OK, `echo` if requests come
# back, and `coded` if NG carries an error code. `!` negates. No read tells a BX projector from a TV.
RULES = (
    ("fv", f.SIGNAGE_WEBOS),
    ("dl xb kb", _MONITOR_XB),
    ("xb dl", _SIGNAGE),
    ("xb fy", _SIGNAGE),
    ("!xb kb dl", f.MONITOR),
    ("!xb kb echo", _LB5D),
    ("!xb kb kz", _OLD_TV_EUROPE),
    ("!xb kb", _OLD_TV),
    ("np", f.PROJECTOR),
    ("!xu !kc xf", f.DESKTOP),
    ("!xu ku", _TV_2008),
    ("coded", f.TV_2009),
    ("!kr kt", _TV_WITHOUT_TREBLE),
)
OTHERWISE = _TV


def stored_guess(key: str, variant: str) -> f.Family | None:
    """Return the guess that was stored under a family's key. Without its variant, that is the widest one."""
    guesses = {(family.key, family.variant): family for _, family in RULES}
    return guesses.get((key, variant)) or next((one for one in _WIDENED if one.key == key), f.FAMILIES.get(key))


def is_doubtful(guess: f.Family, seen: set[int]) -> bool:
    """Tell whether several input tables remain possible, given the input codes that a display has reported."""
    odd = seen.difference(*(source.codes for source in guess.sources))
    if guess.settings[s.INPUT.key] is s.OLD_INPUT:
        return guess is not _LB5D or bool(odd)
    return bool(odd) and (odd == seen or bool(odd & inputs.UNUSUAL))
