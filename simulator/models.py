"""What each simulated model accepts, from its manual or the nearest one."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from .quirks import Quirk

# A command, with its sub-command if it has one, and (the value it starts with, the values it accepts).
Registers = Mapping[str, tuple[int, Collection[int]]]


@dataclass(frozen=True)
class Model:
    """One model. `facts` are read-only, and given as the data of their reply."""

    registers: Registers
    facts: Mapping[str, str] = field(default_factory=dict)
    quirks: frozenset[Quirk] = frozenset()
    ng_illegal: str = "00"
    ng_unsupported: str = "00"
    has_tuner: bool = False
    has_auto_adjust: bool = True
    warm_up: float = 8.0
    has_3d: bool = False
    has_clock: bool = False
    # Whether `dz` reads the tile layout, and whether `ka 02` restarts it.
    has_tile_state: bool = False
    restarts: bool = False
    # The places in each list of timers.
    timers: int = 0
    # The inputs that an on-timer of signage can have. Only the manuals of some series give the command for that.
    timer_inputs: tuple[int, ...] = ()
    # Reads that get no reply, and those whose NG has data of its own.
    unanswered: frozenset[str] = frozenset()
    refusals: Mapping[str, str] = field(default_factory=dict)


_BOOL = (0, 1)
_PERCENT = range(101)
_ZOOMS = tuple(range(0x10, 0x20))
_COMMON: Registers = {
    "kd": (0, _BOOL),
    "ke": (1, _BOOL),
    "kf": (12, _PERCENT),
    "kg": (80, _PERCENT),
    "kh": (50, _PERCENT),
    "ki": (55, _PERCENT),
    "kj": (50, _PERCENT),
    "kk": (25, _PERCENT),
    "kl": (1, _BOOL),
    "km": (0, _BOOL),
    "kt": (50, _PERCENT),
}
_TONE: Registers = {"kr": (50, _PERCENT), "ks": (50, _PERCENT)}
_TV_INPUTS = (0x00, 0x01, 0x10, 0x11, 0x20, 0x21, 0x40, 0x41, 0x60, 0x90, 0x91, 0x92, 0x93)
_FLAT_TV: Registers = {
    **_COMMON,
    "xb": (0x90, _TV_INPUTS),
    "kc": (2, (1, 2, 4, 6, 9, *_ZOOMS)),
    "kd": (0, (0x00, 0x01, 0x10)),
    "mg": (70, _PERCENT),
    "xu": (50, _PERCENT),
}
_TILES: Registers = {"dd": (0, range(256)), "di": (1, range(1, 226)), "dj": (0, _BOOL)}
_PANEL: Registers = {**_COMMON, **_TILES, "dv": (1, _BOOL), "fg": (0, _BOOL), "fh": (0, range(251))}

_LB5D = Model(
    {
        **_COMMON,
        **_TONE,
        "kb": (7, range(10)),
        "kc": (2, (1, 2, 4, 5, 6)),
        "ku": (0, range(4)),
    },
    quirks=frozenset({Quirk.ECHO, Quirk.SILENT_STANDBY, Quirk.LATE_POWER_ACK}),
    ng_illegal="01",
    ng_unsupported="02",
    has_tuner=True,
)
_LK550 = replace(_LB5D, registers={**_FLAT_TV, **_TONE, "jq": (0, range(6))}, quirks=_LB5D.quirks - {Quirk.ECHO})
_LG50 = replace(
    _LK550,
    registers={
        **_COMMON,
        **_TONE,
        "xb": (0x90, _TV_INPUTS),
        "kc": (2, (1, 2, 4, 5, 6, 9)),
        "ku": (0, range(3)),
        "mg": (70, _PERCENT),
    },
)
# Signage of 2012 to 2018, for what the pages of a model do not say.
_SIGNAGE = Model(
    {
        **_PANEL,
        "xb": (0x90, (0x20, 0x40, 0x60, 0x70, 0x80, 0x90, 0xA0, 0x91, 0xA1, 0xC0, 0xD0)),
        "kc": (2, (1, 2, 4, 6, 9, *_ZOOMS)),
        "mg": (70, _PERCENT),
        "dx": (1, range(7)),
        "dy": (1, range(1, 6)),
        "du": (0, _BOOL),
        "jq": (0, range(6)),
        "jp": (8, (1, 2, 4, 8)),
        "ku": (0, range(3)),
    },
    {"fy": "208KCXY4T071", "fz": "020107", "dl": "0bb8", "dn": "26", "dp": "01", "dw": "01", "sv 02": "01"},
    frozenset({Quirk.NG_REPEATS_DATA}),
    has_clock=True,
    timers=7,
)
_WS50 = replace(
    _SIGNAGE,
    registers={
        **{name: row for name, row in _SIGNAGE.registers.items() if name != "ku"},
        "xb": (0x90, (0x20, 0x40, 0x60, 0x70, 0x90, 0xA0, 0xB0, 0xC0, 0xD0)),
        "xu": (50, _PERCENT),
        "dx": (1, range(5)),
        "dy": (1, range(5)),
    },
)
_DESKTOP_INPUTS = (0x90, 0x91, 0x92, 0x93, 0xC0, 0xE0)
_PROJECTOR = Model(
    {
        **_COMMON,
        "xb": (0x90, (0x20, 0x40, 0x60, 0x90, 0x91, 0x92)),
        "kc": (2, (1, 2, 4, 6, 9, *_ZOOMS)),
        "ku": (0, range(3)),
        "np": (1, range(3)),
    },
    quirks=frozenset({Quirk.SILENT_STANDBY}),
    ng_illegal="01",
    ng_unsupported="02",
)

MODELS: Mapping[str, Model] = {
    "37LB5D": _LB5D,
    "42LK550": _LK550,
    "42LW5400": replace(_LK550, has_3d=True),
    "47WS50MS": _WS50,
    "84WS70MS": replace(_SIGNAGE, quirks=_SIGNAGE.quirks | {Quirk.NO_BROADCAST_REPLY, Quirk.LATE_POWER_ACK}),
    "55LS55A": replace(
        _SIGNAGE,
        registers={**_SIGNAGE.registers, "mn": (0, range(4)), "to": (0, range(3)), "fb": (0, _BOOL), "fc": (1, _BOOL)},
        has_tile_state=True,
        timer_inputs=(0x20, 0x40, 0x60, 0x70, 0x90, 0x91, 0xC0),
    ),
    "UN570H": Model({**_FLAT_TV, "kc": (2, (1, 2, 6, 9)), "kk": (25, range(51))}, has_tuner=True, warm_up=6.0),
    "75UH5F": Model(
        {
            **_PANEL,
            "xb": (0x90, (0x70, 0x80, 0x90, 0xA0, 0x91, 0xA1, 0xC2, 0xD2, 0xC0, 0xD0, 0xE0)),
            "kc": (2, (2, 6)),
            "kk": (25, range(51)),
            "mg": (70, _PERCENT),
            "xu": (0x91, range(0x70, 0xD3)),
            "dx": (1, (0, 1, 2, 3, 4, 5, 8, 0x11, 0x12)),
            "dy": (1, (1, 2, 3, 4, 5, 7)),
            "jq": (0, range(5)),
            "jp": (8, (4, 8, 0x90, 0x91)),
            "fw": (1, _BOOL),
            "tr": (0, range(3)),
            "sn 0c": (5, range(6)),
            "mn": (0, _BOOL),
            "fj": (0, (0, 2, 4, 5, 6, 7)),
            "to": (0, range(3)),
            "mi": (0, range(3)),
            "sn aa": (1, range(3)),
            "sn c1": (1, _BOOL),
            "th": (0, range(4)),
            "sn 85": (0, range(4)),
            **dict.fromkeys(("jm", "jn", "jo"), (192, range(255))),
        },
        {
            "fv": b"75UH5F-HJ".hex(),
            "fy": "123ABCDEF456",
            "fz": "041350",
            "dl": "1c2a",
            "dn": "20",
            "sv 02": "01",
            "sv 03": "00",
        },
        frozenset({Quirk.NG_REPEATS_DATA, Quirk.NO_BALANCE, Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT}),
        has_clock=True,
        timers=7,
        has_auto_adjust=False,
        has_tile_state=True,
        restarts=True,
    ),
    "32LC4": replace(
        _LB5D,
        registers={**_LB5D.registers, "kb": (7, range(10)), "kc": (2, range(1, 9))},
        facts={"kz": "00"},
        quirks=_LK550.quirks,
    ),
    "42LG50": _LG50,
    # These three are as their owners describe them.
    "42LY95": replace(
        _LG50, registers={**_LG50.registers, "xb": (0x50, (0x00, 0x10, 0x20, 0x21, 0x22, 0x30, 0x31, 0x40, 0x50, 0x51))}
    ),
    "47LG7000": replace(
        _LG50,
        registers={**_LG50.registers, "xb": (0x90, (0x00, 0x10, 0x20, 0x21, 0x22, 0x40, 0x50, 0x90, 0x91, 0x92, 0x93))},
        quirks=_LG50.quirks | {Quirk.HDMI_READS_PC_WITHOUT_SIGNAL},
    ),
    # What it says to 9n is not known. Here it refuses, which is the harder case.
    "42LW650S": replace(
        _LK550,
        registers={**_LK550.registers, "xb": (0x70, (0x00, 0x10, 0x20, 0x21, 0x40, 0x60, 0x70, 0x71, 0x72, 0x73))},
        has_3d=True,
    ),
    "OLED55C2": Model({**_LK550.registers, "kk": (25, range(51))}, has_tuner=True, warm_up=6.0),
    "M4716C": Model(
        {
            **_PANEL,
            "kb": (8, (2, 4, 7, 8, 9)),
            "kc": (2, (1, 2, 4, 6, 7, 9, 0x0B, *_ZOOMS)),
            "dx": (1, range(5)),
            "dy": (1, range(1, 6)),
            "du": (0, _BOOL),
            "fl": (0, range(4)),
            "fj": (0, _BOOL),
            "jp": (8, (1, 2, 4, 8)),
            "ku": (0, range(3)),
        },
        {"fy": "911KCAB2D345", "fz": "010203", "dl": "2710", "dn": "2a", "dp": "01", "dw": "02", "kz": "00"},
        frozenset({Quirk.NG_REPEATS_DATA}),
        timers=4,
    ),
    "HECTO": _PROJECTOR,
    "BX220": replace(_PROJECTOR, registers={**_COMMON, "kb": (7, range(10)), "kc": (1, (1, 2)), "ku": (0, range(3))}),
    "43UD79": Model(
        {
            **{name: _COMMON[name] for name in ("kd", "kg", "kh", "kk", "km")},
            **{
                name: (code, _DESKTOP_INPUTS)
                for name, code in zip(("xb", "xc", "xd", "xe"), _DESKTOP_INPUTS, strict=False)
            },
            "xf": (0, range(3)),
            "kn": (0, (*range(7), 9)),
            "dx": (0, (0, 1, 2, *range(4, 0x15))),
            "ku": (1, range(5)),
            "mc": (3, range(4)),  # a sharpening level
            "mg": (1, range(4)),  # the response time
        },
        has_auto_adjust=False,
    ),
}
