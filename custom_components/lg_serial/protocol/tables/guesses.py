"""Which harmless reads tell which family."""

from . import families as f, settings as s

READS = {
    row.command: row
    for row in (
        s.INPUT, s.OLD_INPUT, s.MODEL, s.HOURS, s.SERIAL_NUMBER, s.COLOR_PRESET, s.COLOR_TEMPERATURE, s.TREBLE,
        s.OFF_REASON, f.PROJECTOR.settings["energy_saving"], f.UNKNOWN.settings["aspect_ratio"],
    )
}  # fmt: skip
# While a display warms up or plays media it refuses nearly everything. Only when one of these is
# answered, before and after, does a refusal of another read say anything about the family.
ANCHORS = ("xb", "kb", "kc")

# The first row whose facts all hold wins. A command holds if its read gets OK, `echo` if requests come
# back, and `coded` if NG carries an error code. `!` negates. No read tells a BX projector from a TV.
RULES = (
    ("fv", f.SIGNAGE_WEBOS),
    ("xb dl", f.SIGNAGE),
    ("xb fy", f.SIGNAGE),
    ("!xb kb dl", f.MONITOR),
    ("echo kb", f.TV_2007),
    ("!xb kb kz", f.TV_2007_EUROPE),
    ("!xb kb", f.TV_2007),
    ("np", f.PROJECTOR),
    ("!xu ku", f.TV_2008),
    ("coded", f.TV_2009),
    ("kr", f.TV_WEBOS),
)
OTHERWISE = f.HOSPITALITY
