"""The series whose codes are known only from the control systems that drive them, or from an owner."""

from dataclasses import replace
from functools import partial

from . import choices as c, families as f, inputs as i, settings as s
from .by_manual import HOTEL, XB_2007_EUROPE
from .series import series
from .sources import Source

_row = partial(series, second_hand=True)


def _older(table: str) -> tuple[Source, ...]:
    return i.fitted(f.SIGNAGE.sources, f"90/a0 HDMI 1, {table}")


def _newer(table: str) -> tuple[Source, ...]:
    return i.fitted(f.SIGNAGE_WEBOS.sources, f"90/a0 HDMI 1, {table}")


_HDMI_2, _DP = "91/a1 HDMI 2", "c0/d0 DisplayPort"
_UH5F = f"{_HDMI_2}, c2/d2 HDMI 3, 70/80 DVI, {_DP}"
_SM5 = f"{_HDMI_2}, 70/80 DVI, {_DP}, 98/a8 OPS, 60 RGB"
_OPS_OR_DVI = f"{_HDMI_2}, 95/a5 OPS/DVI, {_DP}"
# Three sockets share this input. It is shown as HDMI 3 on every display, so the other two are listed beside it.
_THREE_AT_92 = f"{_HDMI_2}, 92/a2 HDMI 3, 92/a2 DVI, 92/a2 OPS, {_DP}"
_TOUCH_BOARD = f"97/a7 HDMI 2/HDMI 3/DVI, {_DP}, 98/a8 OPS, 60 RGB"

_PHOTO = {0x09: "photo"}
_AS_ON_TVS = c.picture({**c.PICTURES, **c.EXPERT_PICTURES, **_PHOTO}, rare=(0x11,))
_WITH_TOUCH = replace(_AS_ON_TVS, options={**_AS_ON_TVS.options, 0x10: "touch"})
_BY_VENUE = c.picture({**c.VENUES, **c.EXPERT_PICTURES, **_PHOTO}, rare=(0x06, 0x12))
# Under the family's names, which automations may hold.
_TWO_ASPECTS = c.aspect(0x02, 0x06)

# Without a number these TVs may be taken for ordinary ones, on which Original is called Set by program.
_NO_CINEMA_ZOOM = replace(
    c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, rare=(0x07, 0x0B), names=c.ORIGINAL), aliases={"set_by_program": 0x06}
)
_FREE_ZOOMS = replace(_NO_CINEMA_ZOOM, options={**_NO_CINEMA_ZOOM.options, **c.aspect(0x30, 0x31).options})
_FREE_ZOOMS_READ_LOWER = replace(
    _FREE_ZOOMS, options={**_FREE_ZOOMS.options, 0x20: c.ASPECTS[0x30], 0x21: c.ASPECTS[0x31]}
)

PROBEAM = f.PROJECTOR.changed(
    c.saving("jq", {code: c.SAVING[code] for code in (0x01, 0x02, 0x03)}),
    sources=i.fitted(f.PROJECTOR.sources, "90/a0 HDMI 1, 91/a1 HDMI 2, 92/a2 HDBaseT"),
    ng_codes={},
    variant="probeam",
)

# fmt: off
SECOND_HAND = (
    # TVs
    _row("LY95", "", XB_2007_EUROPE, sources=i.LY95, caveat="From an owner"),
    _row("LW650S", "", f.TV_2009, s.THREE_D, sources=i.LW650S, caveat="HDMI, RGB and AV are from an owner"),
    _row("LV340C, LV340H, LV640S, UU340C, UR640S, US340C", "", HOTEL, _NO_CINEMA_ZOOM),
    _row("UV340C, UV340H", "", HOTEL, _FREE_ZOOMS),
    _row("UT640S", "", HOTEL, _FREE_ZOOMS_READ_LOWER, sources=i.BIT_FIELD),

    # Signage of the C and D generations
    _row("SM3C, SM5C, SM5KC", "", f.SIGNAGE, _AS_ON_TVS, s.SHARPNESS_TO_50, sources=_older(_SM5)),
    _row("SM3D, SM5D, SM5KD", "", f.SIGNAGE, _BY_VENUE, _TWO_ASPECTS, s.SHARPNESS_TO_50, sources=_older(_SM5)),
    _row("49UH5C, 55UH5C, 65UH5C", "", f.SIGNAGE, _WITH_TOUCH, pattern=r"(?<=[3-6]\d)UH5C",
         sources=_older(f"{_HDMI_2}, 70/80 DVI, {_DP}, 98/a8 OPS")),
    _row("75UH5C, 86UH5C", "", f.SIGNAGE, _AS_ON_TVS, pattern=r"(?<=[7-9]\d)UH5C", sources=_older(_THREE_AT_92)),
    _row("UM3C", "", f.SIGNAGE, _AS_ON_TVS, sources=_older(_OPS_OR_DVI)),
    _row("EJ5C", "", f.SIGNAGE, _AS_ON_TVS, sources=_older(f"{_DP}, 98/a8 OPS")),
    _row("LV75D, LV77D", "", f.SIGNAGE, sources=i.OPS_AT_91, caveat="Only one of two drivers has OPS"),
    _row("VL5D", "", f.SIGNAGE, sources=_older(f"70/80 DVI, {_DP}, 60 RGB")),
    # The TR3DJ and its successors are other products.
    _row("TC3D, TR3D", "", f.SIGNAGE, _BY_VENUE, pattern="TC3D|TR3D(?![JKQ])", sources=_older(_TOUCH_BOARD)),

    # Signage from the E generation on
    _row("TR3E", "", f.SIGNAGE_WEBOS, sources=_newer(_TOUCH_BOARD)),
    _row("98UH5E, 98UM3E", "", f.SIGNAGE_WEBOS, sources=_newer(f"{_HDMI_2}, 96/a6 HDMI 3/DVI, 96/a6 HDMI 3, {_DP}")),
    _row("UH5E, UM3E", "", f.SIGNAGE_WEBOS, sources=_newer(_THREE_AT_92)),
    _row("VH7E, VM5E", "", f.SIGNAGE_WEBOS, sources=_newer(_OPS_OR_DVI)),
    _row("SVH7E, TA3E", "", f.SIGNAGE_WEBOS, sources=_newer(f"{_OPS_OR_DVI}, 60 RGB")),
    _row("UH5F, BH5F, UM5K", "", f.SIGNAGE_WEBOS, sources=_newer(_UH5F)),
    _row("UH5J, UH7J", "", f.SIGNAGE_WEBOS, sources=_newer(f"{_UH5F}, c1/d1 USB-C")),
    _row("UL3J, SM5J", "", f.SIGNAGE_WEBOS, sources=_newer(f"{_HDMI_2}, c2/d2 HDMI 3")),
    _row("UL3Q", "", f.SIGNAGE_WEBOS, sources=_newer(f"{_HDMI_2}, 92/a2 HDMI 3")),

    # Projectors
    _row("BU50, BU53, BU60, GRU510N", "", PROBEAM, caveat="ProBeam"),
    _row("BU70", "", PROBEAM, s.CLOCK, timers=f.SIGNAGE.timers,
         caveat="ProBeam. Its manual gives the timers, and the rest is the BU60's"),
)
# fmt: on
