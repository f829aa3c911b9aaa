"""Each family's commands and codes. The same code can mean different things in two families."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
import re

from ..errors import RefusedError
from ..wire.frames import BYTE, Reply
from . import keys, settings as s, sources
from .settings import Choice, Setting
from .sources import Source

# The meaning of NG data, as keys of error messages. In other families NG data means nothing.
NG_CODES = {0x01: "refused", 0x02: "refused", 0x03: "busy"}


@dataclass(frozen=True)
class Family:
    """Displays that share their codes. `settings` is what may be asked for; a display shows what it has."""

    key: str
    name: str
    kind: str
    settings: Mapping[str, Setting]
    sources: tuple[Source, ...]
    keys: Mapping[str, int]
    ng_codes: Mapping[int, str] = field(default_factory=dict)
    auto_adjust: bool = True
    # The most rows or columns of a video wall.
    max_tiles: int = 0

    @property
    def is_tv(self) -> bool:
        """Whether every display of the family has a tuner and speakers."""
        return self.kind == "TV"

    def refusal(self, reply: Reply) -> RefusedError:
        """Return the error that an NG reply stands for."""
        return RefusedError(self.ng_codes.get(ng_code(reply), "refused"))


def ng_code(reply: Reply) -> int:
    """Return the data of an NG reply as a number, or -1 if it is none."""
    return int(reply.data, 16) if re.fullmatch(BYTE, reply.data, re.IGNORECASE) else -1


_ASPECTS = {
    0x01: "4_3",
    0x02: "16_9",
    0x03: "horizon",
    0x04: "zoom",
    0x05: "zoom_2",
    0x06: "set_by_program",
    0x07: "14_9",
    0x08: "full",
    0x09: "just_scan",
    0x0B: "full_wide",
    0x0C: "21_9",
    **{0x10 + step: f"cinema_zoom_{step + 1}" for step in range(16)},
    0x21: "58_9",
    0x30: "vertical_zoom",
    0x31: "all_direction_zoom",
}
_CINEMA_ZOOMS = range(0x10, 0x20)
_ORIGINAL = {0x06: "original"}
_SAVING = {0x00: "off", 0x01: "minimum", 0x02: "medium", 0x03: "maximum", 0x04: "auto", 0x05: "screen_off"}
_LEVELS = {0x00: "off", 0x01: "level_1", 0x02: "level_2", 0x03: "level_3"}
_BURN_IN = {
    0x08: "off",
    0x01: "inversion",
    0x02: "orbiter",
    0x03: "orbiter_inversion",
    0x04: "white_wash",
    0x10: "dot_wash",
    0x20: "color_wash",
    0x80: "washing_bar",
    0x90: "user_image",
    0x91: "user_video",
}
_PICTURES = {0x00: "vivid", 0x01: "standard", 0x02: "cinema", 0x03: "sport", 0x04: "game"}
_EXPERT_PICTURES = {0x05: "expert_1", 0x06: "expert_2", 0x08: "auto_power_saving", 0x11: "calibration"}
_VENUES = {0x00: "mall", 0x01: "general", 0x02: "corporate", 0x03: "transport", 0x04: "education", 0x12: "hospital"}
_SOUNDS = {0x01: "standard", 0x02: "music", 0x03: "cinema", 0x04: "sport", 0x05: "game"}


def _aspect(*codes: int, rare: tuple[int, ...] = (), names: Mapping[int, str] | None = None) -> Choice:
    options = {code: {**_ASPECTS, **(names or {})}[code] for code in sorted(codes + rare)}
    return Choice("aspect_ratio", "kc", options, rare, per_picture=True)


def _saving(command: str, options: Mapping[int, str], rare: tuple[int, ...] = ()) -> Choice:
    return Choice("energy_saving", command, options, rare)


def _burn_in(*codes: int, rare: tuple[int, ...] = ()) -> Choice:
    return Choice("burn_in_treatment", "jp", {code: _BURN_IN[code] for code in codes + rare}, rare)


def _picture(options: Mapping[int, str], rare: tuple[int, ...] = ()) -> Choice:
    return Choice("picture_mode", "dx", options, rare, per_picture=True)


def _sound(extra: Mapping[int, str], rare: tuple[int, ...] = ()) -> Choice:
    return Choice("sound_mode", "dy", {**_SOUNDS, **extra}, rare)


def _table(input_: Setting, aspect: Choice, *rest: Setting) -> dict[str, Setting]:
    """Join the rows that every family has with its own, in the order they are first read."""
    first = (input_, s.VOLUME, s.MUTE, aspect, s.SCREEN, s.REMOTE_LOCK, s.OSD, s.CONTRAST, s.BRIGHTNESS)
    return {row.key: row for row in (*first, *rest, s.COLOR, s.TINT, s.BALANCE)}


_TONE = (s.TREBLE, s.BASS)
_OLD_TV = (s.BACKLIGHT, s.SHARPNESS, s.COLOR_PRESET, *_TONE, _burn_in(0x08, 0x01, 0x02, 0x04))
_NEW_TV = (s.BACKLIGHT, _saving("jq", _SAVING), s.COLOR_TEMPERATURE, *_TONE)
_IDENTITY = (s.SERIAL_NUMBER, s.FIRMWARE)
_HEALTH = (s.TEMPERATURE, s.HOURS, s.FAN_FAULT, s.OFF_REASON)
_PANEL = (s.SPEAKER, s.NATURAL_TILE, s.NO_SIGNAL_OFF, s.POWER_ON_DELAY)
_OLD_SOUND = _sound({0x00: "clear_voice", 0x06: "user"}, rare=(0x00, 0x06))
_PROJECTOR_SAVING = _saving("np", {0x00: "minimum", 0x01: "medium", 0x02: "maximum"})

TV_2007 = Family(
    "tv_2007",
    "TV, 2007 (North America)",
    "TV",
    _table(
        s.OLD_INPUT,
        _aspect(0x01, 0x02, 0x04, 0x05, 0x06, rare=(0x03,)),
        *_OLD_TV,
        _saving("jq", {0x00: "off", 0x01: "on"}),
    ),
    sources.TV_2007,
    keys.TV_2007,
    NG_CODES,
)
TV_2007_EUROPE = Family(
    "tv_2007_europe",
    "TV, 2007 (Europe and Asia)",
    "TV",
    _table(
        s.OLD_INPUT,
        _aspect(*range(0x01, 0x09), names=_ORIGINAL),
        *_OLD_TV,
        _saving("jq", {**_LEVELS, 0x04: "level_4"}),
        s.OFF_REASON,
    ),
    sources.TV_2007_EUROPE,
    keys.TV_2007,
    NG_CODES,
)
TV_2008 = Family(
    "tv_2008",
    "TV, 2008",
    "TV",
    _table(s.INPUT, _aspect(0x01, 0x02, 0x04, 0x05, 0x06, 0x09, rare=(0x07,)), *_OLD_TV),
    sources.TV,
    keys.TV_2007,
    NG_CODES,
)
TV_2009 = Family(
    "tv_2009",
    "TV, 2009 to 2013",
    "TV",
    _table(
        s.INPUT,
        _aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_CINEMA_ZOOMS, rare=(0x07, 0x0B)),
        *_NEW_TV,
        s.SHARPNESS,
        _burn_in(0x08, 0x02, 0x04, 0x20),
    ),
    sources.TV,
    keys.TV_2009,
    NG_CODES,
)
TV_WEBOS = Family(
    "tv_webos",
    "TV, 2014 and later (webOS)",
    "TV",
    _table(
        s.INPUT,
        _aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_CINEMA_ZOOMS, rare=(0x05, 0x07, 0x0B, 0x0C)),
        *_NEW_TV,
        s.SHARPNESS_TO_50,
        _burn_in(0x08, 0x02, 0x20),
    ),
    sources.TV,
    keys.TV_WEBOS,
)
HOSPITALITY = Family(
    "hospitality",
    "Hotel or commercial TV",
    "TV",
    _table(s.INPUT, _aspect(0x01, 0x02, 0x06, 0x09, names=_ORIGINAL), *_NEW_TV, s.SHARPNESS_TO_50),
    sources.TV,
    keys.TV_WEBOS,
)
SIGNAGE = Family(
    "signage",
    "Signage, 2012 to 2018",
    "Signage",
    _table(
        s.INPUT,
        _aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_CINEMA_ZOOMS, rare=(0x21, 0x30, 0x31)),
        s.BACKLIGHT,
        *_IDENTITY,
        *_HEALTH,
        s.SIGNAL,
        s.LAMP_FAULT,
        _picture({**_PICTURES, **_EXPERT_PICTURES}, rare=(0x11,)),
        _OLD_SOUND,
        _saving("jq", _SAVING),
        _burn_in(0x08, 0x01, 0x02, 0x04, rare=(0x20, 0x80)),
        s.SHARPNESS,
        s.COLOR_PRESET,
        *_PANEL,
        s.AUTO_VOLUME,
        s.WAKE_ON_LAN,
    ),
    sources.SIGNAGE,
    keys.WITHOUT_TUNER,
    max_tiles=15,
)
SIGNAGE_WEBOS = Family(
    "signage_webos",
    "Signage, 2019 and later (webOS)",
    "Signage",
    _table(
        s.INPUT,
        _aspect(0x02, 0x06, names={0x02: "full_screen", **_ORIGINAL}),
        s.BACKLIGHT,
        s.MODEL,
        *_IDENTITY,
        *_HEALTH,
        s.SIGNAL,
        _picture({**_VENUES, **_EXPERT_PICTURES}, rare=(0x06,)),
        _sound({0x07: "news"}),
        _saving("jq", _SAVING, rare=(0x05,)),
        _burn_in(0x08, 0x04, 0x90, 0x91, rare=(0x02,)),
        s.SHARPNESS_TO_50,
        s.COLOR_TEMPERATURE_KELVIN,
        *_PANEL,
        s.WAKE_ON_LAN,
        s.PM_MODE,
        s.POWER_RESTORE,
    ),
    sources.SIGNAGE_WEBOS,
    keys.WITHOUT_TUNER,
    auto_adjust=False,
    max_tiles=15,
)
MONITOR = Family(
    "monitor",
    "M-series monitor",
    "Monitor",
    _table(
        s.OLD_INPUT,
        _aspect(0x01, 0x02, 0x04, 0x06, 0x07, 0x09, 0x0B, *_CINEMA_ZOOMS, rare=(0x08,), names=_ORIGINAL),
        *_IDENTITY,
        *_HEALTH,
        s.OLD_SIGNAL,
        s.LAMP_FAULT,
        _picture({**_PICTURES, 0x05: "user_1", 0x06: "user_2"}),
        _OLD_SOUND,
        _saving("fl", _LEVELS),
        _burn_in(0x08, 0x01, 0x02, 0x04, rare=(0x03, 0x10)),
        s.SHARPNESS,
        s.COLOR_PRESET,
        *_PANEL,
        s.AUTO_VOLUME,
    ),
    sources.MONITOR,
    keys.MONITOR,
    max_tiles=5,
)
PROJECTOR = Family(
    "projector",
    "Projector",
    "Projector",
    _table(
        s.INPUT,
        _aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_CINEMA_ZOOMS, rare=(0x08,)),
        _PROJECTOR_SAVING,
        s.SHARPNESS,
        s.COLOR_PRESET,
        s.SIGNAL,
        s.PM_MODE,
    ),
    sources.PROJECTOR,
    keys.WITHOUT_TUNER,
    NG_CODES,
)
# No source gives this projector's input codes, so its sources are the ones it reports.
PROJECTOR_OLD = replace(
    PROJECTOR,
    key="projector_bx",
    name="Projector, BX series",
    settings=_table(s.OLD_INPUT, _aspect(0x01, 0x02), s.SHARPNESS, s.COLOR_PRESET),
    sources=(),
)

FAMILIES = {
    family.key: family
    for family in (
        TV_2007, TV_2007_EUROPE, TV_2008, TV_2009, TV_WEBOS, HOSPITALITY,
        SIGNAGE, SIGNAGE_WEBOS, MONITOR, PROJECTOR, PROJECTOR_OLD,
    )
}  # fmt: skip

# Stands in until a display that was added in standby has been on. It offers the sources of TVs and
# signage, so that a script can name one straight after the first turn-on.
UNKNOWN = replace(
    TV_WEBOS,
    key="unknown",
    name="Display",
    settings=_table(s.INPUT, _aspect(0x01, 0x02)),
    sources=(*sources.TV, Source("DisplayPort", (0xC0, 0xD0), ("dp",))),
    ng_codes=NG_CODES,
    auto_adjust=False,
)
