"""Each family's commands and codes. The same code can mean different things in two families."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
import re
from typing import Any, Self

from ..errors import BusyError, RefusedError
from ..text import fold
from ..wire.frames import BYTE, Reply
from . import choices as c, keys, settings as s, sources, timers
from .channels import ONE_PART_CABLE
from .settings import Choice, Setting
from .sources import Source
from .timers import TimerFormat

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
    # Which series or guess this is, where the tables are not quite those of the family with this key.
    variant: str = ""
    timers: TimerFormat | None = None
    # Whether its manual has the restart command.
    restarts: bool = False
    # The last byte of `ma` for a cable channel with a one-part number, in the order to try them.
    one_part_cable: tuple[int, ...] = ONE_PART_CABLE
    # Settings that it is known not to have, or whose command means something else here. No guess brings them back.
    lacks: frozenset[str] = frozenset()

    def changed(self, *rows: Setting, without: tuple[str, ...] = (), **fields: Any) -> Self:
        """Return a copy with some settings added or replaced, some left out, and other fields changed."""
        settings = {key: row for key, row in self.settings.items() if key not in without}
        settings |= {row.key: row for row in rows}
        return replace(self, settings=settings, lacks=self.lacks.union(without).difference(settings), **fields)

    @property
    def is_tv(self) -> bool:
        """Whether every display of the family has a tuner and speakers."""
        return self.kind == "TV"

    def refusal(self, reply: Reply) -> RefusedError:
        """Return the error that an NG reply stands for."""
        key = self.ng_codes.get(ng_code(reply), "refused")
        return BusyError(key) if key == "busy" else RefusedError(key)


def ng_code(reply: Reply) -> int:
    """Return the data of an NG reply as a number, or -1 if it is none."""
    return int(reply.data, 16) if re.fullmatch(BYTE, reply.data, re.IGNORECASE) else -1


def _table(input_: Setting, aspect: Choice, *rest: Setting) -> dict[str, Setting]:
    """Join the rows that every family has with its own, in the order they are first read."""
    first = (input_, s.VOLUME, s.MUTE, aspect, s.SCREEN, s.REMOTE_LOCK, s.OSD, s.CONTRAST, s.BRIGHTNESS)
    return {row.key: row for row in (*first, *rest, s.COLOR, s.TINT, s.BALANCE)}


_TONE = (s.TREBLE, s.BASS)
_OLD_TV = (s.BACKLIGHT, s.SHARPNESS, s.COLOR_PRESET, *_TONE, c.burn_in(0x08, 0x01, 0x02, 0x04))
_NEW_TV = (s.BACKLIGHT, c.saving("jq", c.SAVING), s.COLOR_TEMPERATURE, *_TONE)
_IDENTITY = (s.SERIAL_NUMBER, s.FIRMWARE)
_HEALTH = (s.TEMPERATURE, s.HOURS, s.FAN_FAULT, s.OFF_REASON)
_PANEL = (s.SPEAKER, s.NATURAL_TILE, s.NO_SIGNAL_OFF, s.POWER_ON_DELAY)
_MANAGEMENT = (s.TILING, s.CLOCK, s.PANEL_STATE, s.KEY_LOCK, s.FAIL_OVER, *s.GAINS)
_OLD_SOUND = c.sound({0x00: "clear_voice", 0x06: "user"}, rare=(0x00, 0x06))

TV_2007 = Family(
    "tv_2007",
    "TV, 2007 (North America)",
    "TV",
    _table(
        s.OLD_INPUT,
        c.aspect(0x01, 0x02, 0x04, 0x05, 0x06, rare=(0x03,)),
        *_OLD_TV,
        c.saving("jq", {0x00: "off", 0x01: "on"}),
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
        c.aspect(*range(0x01, 0x09), names=c.ORIGINAL),
        *_OLD_TV,
        c.saving("jq", {**c.LEVELS, 0x04: "level_4"}),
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
    _table(s.INPUT, c.aspect(0x01, 0x02, 0x04, 0x05, 0x06, 0x09, rare=(0x07,)), *_OLD_TV),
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
        c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *c.CINEMA_ZOOMS, rare=(0x07, 0x0B)),
        *_NEW_TV,
        s.SHARPNESS,
        c.burn_in(0x08, 0x02, 0x04, 0x20),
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
        c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *c.CINEMA_ZOOMS, rare=(0x05, 0x07, 0x0B, 0x0C)),
        *_NEW_TV,
        s.SHARPNESS_TO_50,
        c.burn_in(0x08, 0x02, 0x20),
    ),
    sources.TV,
    keys.TV_WEBOS,
)
HOSPITALITY = Family(
    "hospitality",
    "Hotel or commercial TV",
    "TV",
    _table(s.INPUT, c.aspect(0x01, 0x02, 0x06, 0x09, names=c.ORIGINAL), *_NEW_TV, s.SHARPNESS_TO_50),
    sources.TV,
    keys.TV_WEBOS,
)
SIGNAGE = Family(
    "signage",
    "Signage, 2012 to 2018",
    "Signage",
    _table(
        s.INPUT,
        c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *c.CINEMA_ZOOMS, rare=(0x21, 0x30, 0x31)),
        s.BACKLIGHT,
        *_IDENTITY,
        *_HEALTH,
        s.SIGNAL,
        s.LAMP_FAULT,
        c.picture({**c.PICTURES, **c.EXPERT_PICTURES}, rare=(0x11,)),
        _OLD_SOUND,
        c.saving("jq", c.SAVING),
        c.burn_in(0x08, 0x01, 0x02, 0x04, rare=(0x20, 0x80)),
        s.SHARPNESS,
        s.COLOR_PRESET,
        s.COLOR_TEMPERATURE,
        *_PANEL,
        s.AUTO_VOLUME,
        s.WAKE_ON_LAN,
        s.NO_USE_OFF,
        *_MANAGEMENT,
    ),
    sources.SIGNAGE,
    keys.SIGNAGE,
    timers=timers.SIGNAGE,
    max_tiles=15,
)
SIGNAGE_WEBOS = Family(
    "signage_webos",
    "Signage, 2019 and later (webOS)",
    "Signage",
    _table(
        s.INPUT,
        c.aspect(0x02, 0x06, names={0x02: "full_screen", **c.ORIGINAL}),
        s.BACKLIGHT,
        s.MODEL,
        *_IDENTITY,
        *_HEALTH,
        s.SIGNAL,
        c.picture({**c.VENUES, **c.EXPERT_PICTURES}, rare=(0x06,)),
        c.sound({0x07: "news"}),
        c.saving("jq", c.SAVING, rare=(0x05,)),
        c.burn_in(0x08, 0x04, 0x90, 0x91, rare=(0x02,)),
        s.SHARPNESS_TO_50,
        s.COLOR_TEMPERATURE_KELVIN,
        *_PANEL,
        s.WAKE_ON_LAN,
        s.PM_MODE,
        s.POWER_RESTORE,
        s.NO_USE_OFF_4_HOURS,
        *_MANAGEMENT,
        s.POWER_MANAGEMENT,
        s.AUDIO_OUTPUT,
        s.LOCAL_DIMMING,
        s.ROTATION,
        s.INPUT_ROTATION,
    ),
    sources.SIGNAGE_WEBOS,
    keys.SIGNAGE,
    timers=timers.SIGNAGE,
    restarts=True,
    auto_adjust=False,
    max_tiles=15,
)
MONITOR = Family(
    "monitor",
    "M-series monitor",
    "Monitor",
    _table(
        s.OLD_INPUT,
        c.aspect(0x01, 0x02, 0x04, 0x06, 0x07, 0x09, 0x0B, *c.CINEMA_ZOOMS, rare=(0x08,), names=c.ORIGINAL),
        *_IDENTITY,
        *_HEALTH,
        s.OLD_SIGNAL,
        s.LAMP_FAULT,
        c.picture({**c.PICTURES, 0x05: "user_1", 0x06: "user_2"}),
        _OLD_SOUND,
        c.saving("fl", c.LEVELS),
        c.burn_in(0x08, 0x01, 0x02, 0x04, rare=(0x03, 0x10)),
        s.SHARPNESS,
        s.COLOR_PRESET,
        *_PANEL,
        s.AUTO_VOLUME,
        s.OLD_POWER_MANAGEMENT,
    ),
    sources.MONITOR,
    keys.MONITOR,
    timers=timers.MONITOR,
    max_tiles=5,
)
PROJECTOR = Family(
    "projector",
    "Projector",
    "Projector",
    _table(
        s.INPUT,
        c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *c.CINEMA_ZOOMS, rare=(0x08,)),
        c.PROJECTOR_SAVING,
        s.SHARPNESS,
        s.COLOR_PRESET,
        s.SIGNAL,
        s.PM_MODE,
        s.PANEL_STATE,
        s.KEY_LOCK,
    ),
    sources.PROJECTOR,
    keys.WITHOUT_TUNER,
    NG_CODES,
)
# No source gives this projector's codes for `kb`, so its sources are the ones it reports.
PROJECTOR_OLD = replace(
    PROJECTOR,
    key="projector_bx",
    name="Projector, BX series",
    settings=_table(s.OLD_INPUT, c.aspect(0x01, 0x02), s.SHARPNESS, s.COLOR_PRESET),
    sources=(),
)
_SPLIT_INPUTS = [
    Choice(f"split_input_{number}", command, {source.codes[0]: fold(source.name) for source in sources.DESKTOP})
    for number, command in enumerate(("xc", "xd", "xe"), start=2)
]
# Here `mc` is a sharpening level, `mg` the response time, and `ma` swaps two pictures.
DESKTOP = Family(
    "desktop",
    "Desktop monitor (43UD79, 43MU79)",
    "Monitor",
    {
        row.key: row
        for row in (
            s.INPUT, c.SPLIT_LAYOUT, *_SPLIT_INPUTS, c.own_aspects("full_wide", "original", "1_1", command="xf"),
            s.SCREEN, s.REMOTE_LOCK, s.CONTRAST, s.BRIGHTNESS, c.DESKTOP_PICTURES, s.SHARPNESS, c.DESKTOP_COLORS,
        )
    },
    sources.DESKTOP,
    {},
    auto_adjust=False,
    lacks=frozenset({s.BACKLIGHT.key}),
)  # fmt: skip

FAMILIES = {
    family.key: family
    for family in (
        TV_2007, TV_2007_EUROPE, TV_2008, TV_2009, TV_WEBOS, HOSPITALITY,
        SIGNAGE, SIGNAGE_WEBOS, MONITOR, PROJECTOR, PROJECTOR_OLD, DESKTOP,
    )
}  # fmt: skip

# Stands in until a display that was added in standby has been on. It offers the sources of TVs and
# signage, so that a script can name one straight after the first turn-on.
UNKNOWN = replace(
    TV_WEBOS,
    key="unknown",
    name="Display",
    settings=_table(s.INPUT, c.aspect(0x01, 0x02)),
    sources=(*sources.TV, Source("DisplayPort", (0xC0, 0xD0), ("dp",))),
    ng_codes=NG_CODES,
    auto_adjust=False,
)
