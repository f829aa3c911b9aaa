"""The series whose own manual gives their codes, or confirms their family's."""

from dataclasses import replace

from . import choices as c, families as f, inputs as i, settings as s, sources
from .series import Region, series
from .sources import sockets

_AMERICA, _ELSEWHERE = Region.AMERICA, Region.ELSEWHERE
_NO_INPUTS = "Inputs are its family's"
_LOST_RGB = "The RGB codes are a sibling's"

_ZOOMS = c.CINEMA_ZOOMS
_WIDE_FIRST = c.own_aspects("16_9", "4_3", "zoom", "horizon")
_NARROW_FIRST = c.own_aspects("4_3", "16_9", "horizon", "zoom")
_ASPECTS_2005 = c.aspect(*range(0x01, 0x07), *_ZOOMS)
_ASPECTS_2006 = c.aspect(*range(0x01, 0x07))
_ASPECTS_2007 = c.aspect(0x01, 0x02, 0x04, 0x05, 0x06)
_ASPECTS_2008 = c.aspect(0x01, 0x02, 0x04, 0x05, 0x06, 0x09)
_ASPECTS_2008_EUROPE = c.aspect(0x01, 0x02, 0x04, 0x05, 0x06, 0x07, 0x09, names=c.ORIGINAL)
_ASPECTS_2009 = c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_ZOOMS)
_ASPECTS_EUROPE = c.aspect(0x01, 0x02, 0x04, 0x06, 0x07, 0x09, 0x0B, *_ZOOMS, names=c.ORIGINAL)
_ASPECTS_WORLD = c.aspect(0x01, 0x02, 0x04, 0x05, 0x06, 0x07, 0x09, 0x0B, *_ZOOMS)
_ASPECTS_FLATRON = c.own_aspects("4_3", "full", "horizon", "zoom", "zoom_2", "1_1", first=0x01)
_BASIC_PICTURES = {**c.PICTURES, 0x05: "expert_1", 0x06: "expert_2", 0x08: "auto_power_saving"}
_TO_50 = s.SHARPNESS_TO_50

# On one set of these years `jq` washes the screen white, and `jp` and `ku` count differently.
_EARLY = f.TV_2007.changed(without=("energy_saving", "burn_in_treatment", "color_preset"))
_XB_2007 = f.TV_2007.changed(s.INPUT, sources=i.THREE_HDMI)
XB_2007_EUROPE = f.TV_2007_EUROPE.changed(s.INPUT, sources=sources.TV)
# A number of these years shows that the display is a TV, on which 7n and 8n cannot be DVI and so may be tried for HDMI.
TV_2010 = f.TV_2009.changed(sources=i.BIT_FIELD)
# Only the UN570H's manual has the short list of aspect ratios.
HOTEL = f.HOSPITALITY.changed(c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_ZOOMS, rare=(0x07, 0x0B), names=c.ORIGINAL))
_M_SERIES = f.MONITOR.changed(sources=i.M_SERIES)
_FLATRON = f.MONITOR.changed(_ASPECTS_FLATRON)
_SIGNAGE_2014 = f.SIGNAGE.changed(_TO_50, s.NO_USE_OFF_4_HOURS, without=("color_preset",))

# fmt: off
BY_MANUAL = (
    # TVs and plasma monitors to 2006
    series("MP-xxPZ45, MU-xxPZ44, MU-42PZ90", "MP-42PZ45, MU-42PZ44", _EARLY, _WIDE_FIRST,
           sources=sockets(i.PLASMA_MONITOR.format(""))),
    series("PxxW34", "P42W34", _EARLY, _WIDE_FIRST,
           sources=sockets(i.PLASMA_MONITOR.format(" 1") + ", 05 Analog TV=TV, 06 AV 2")),
    series("MU-xxPZ95", "MU-60PZ95V", _EARLY, _NARROW_FIRST, sources=i.PZ95),
    series("RU-xxPZ61, RU-xxPZ71, RU-xxPX10", "RU-42PZ61, RU-42PX10C", _EARLY, _NARROW_FIRST, sources=i.PZ61),
    series("RU-xxLZ50", "RU-23LZ50C", _EARLY, c.own_aspects("4_3", "16_9", "zoom"),
           sources=sockets("00 Analog TV=TV, 01 AV, 02 S-Video, 03 Component 1, 04 Component 2, 05 RGB")),
    series("MW-xxPY10", "MW-71PY10", _EARLY, _NARROW_FIRST, sources=sockets(f"{i.PY1}, 06 DVI, 09 HDMI 1")),
    series("PY1M", "71PY1M", _EARLY, _NARROW_FIRST, sources=sockets(f"{i.PY1}, 06 HDMI 1, 09 HDMI 2")),
    series("DU-xxPX10, DU-xxPX12", "DU-42PX12X", _EARLY,
           s.Choice("burn_in_treatment", "jp", dict(enumerate(("off", "orbiter", "inversion")))),
           replace(s.COLOR_PRESET, options=dict(enumerate(("warm", "medium", "cool"))), rare=()),
           without=("aspect_ratio",), sources=(), caveat="No input codes are known: its sources are those it reports"),
    series("LX1D, LX2D", "26LX1D", _EARLY, _ASPECTS_2005, s.REVERSED_MUTE,
           sources=sockets(f"{i.AMERICAN}, 07/06 RGB, 08 HDMI 1")),
    series("PY2DR, PX4DR", "50PY2DR", _EARLY, _ASPECTS_2005, s.REVERSED_MUTE, sources=i.PB4D, caveat=_LOST_RGB),
    series("PC1D, PC3D, LC2D", "42PC3D, 32LC2D", f.TV_2007, _ASPECTS_2006, caveat=_LOST_RGB),
    series("LC2RR, PC1RR", "42LC2RR", _EARLY, c.aspect(0x01, 0x02, 0x03, 0x04, 0x06, 0x07, 0x08, names=c.ORIGINAL),
           sources=sockets("00 Analog TV=TV, 01 AV 1, 02 AV 2, 04 AV 3, 05 AV 4, 03 S-Video, 06 Component, 07 RGB, "
                           "08 HDMI 1")),
    series("LC2R, PC1RV, PC3RV", "26LC2R", XB_2007_EUROPE, s.REVERSED_MUTE, sources=i.ANALOG_ONLY,
           caveat="Inputs are the LC3's"),
    series("LX2R", "32LX2R", _EARLY, s.INPUT,
           c.own_aspects("4_3", "16_9", "14_9", "zoom", "horizon", "full", "original"), sources=i.LX2R),

    # TVs of 2007
    series("PB4D, 50PB4DT, 60PB4DT", "60PB4D", f.TV_2007, _ASPECTS_2005, s.REVERSED_MUTE, sources=i.PB4D,
           pattern="PB4D(?!T)|(50|60)PB4DT"),
    series("LB4D, LB5D", "32LB4D, 37LB5D", f.TV_2007, _ASPECTS_2007, sources=i.LB5D),
    # It goes by `kb`, since the page with its `xb` table is cut short.
    series("LC4D, 32LC4, 26LC7D, 26LC7DC", "42LC4D, 32LC4D", f.TV_2007, _ASPECTS_2006, region=_AMERICA),
    series("LC7D, LC7DC", "42LC7D", _XB_2007, _ASPECTS_2008, sources=i.TWO_HDMI, region=_AMERICA),
    series("LBX, PY3D", "47LBX, 60PY3D", _XB_2007, _ASPECTS_2007),
    series("ZxxLC6DF", "Z47LC6DF", _XB_2007, _ASPECTS_2008),
    series("LS7D", "20LS7DC, 23LS7D", f.TV_2007, c.aspect(0x01, 0x02, 0x03, 0x04, 0x06),
           sources=sockets("00 TV, 01 Analog TV, 02 AV, 04 Component, 07 RGB, 08 HDMI 1")),
    series("LC4x, LC4D, LC5x, LB7x, PC4x", "32LC4", f.TV_2007_EUROPE, region=_ELSEWHERE),
    series("26LC4x", "26LC4", f.TV_2007_EUROPE),
    series("LC7D", "26LC7D", XB_2007_EUROPE, sources=i.LC7D_EUROPE, region=_ELSEWHERE),
    series("PF95, PT85", "60PF95, 50PT85", XB_2007_EUROPE, sources=i.PF95),
    series("LH1DC", "26LH1DC4", XB_2007_EUROPE, sources=i.PF95, without=("burn_in_treatment",),
           caveat="The manual may be filed under the wrong model"),
    series("LC3x, LB5RT", "26LC3, 42LB5RT", XB_2007_EUROPE, sources=i.ANALOG_ONLY),
    series("LY3RF", "42LY3RF", XB_2007_EUROPE,
           c.own_aspects("4_3", "16_9", "horizon", "zoom", "zoom_2", "1_1", first=0x01),
           sources=i.ANALOG_ONLY, caveat="Inputs are the LB5RT's"),
    series("LS4D, Mxx8WDP", "19LS4D, M198WDP", XB_2007_EUROPE, sources=i.THREE_HDMI),

    # TVs of 2008
    series("PG20, LG30DC, xx30DC, LG50DC", "42PG20, 3230DC, 42LG50DC", f.TV_2008, _ASPECTS_2008, sources=i.THREE_HDMI),
    series("LG50", "42LG50", f.TV_2008, _ASPECTS_2008, region=_AMERICA),
    series("LG60, LG70", "47LG60, 47LG70", f.TV_2008, caveat="HDMI 4 is its family's"),
    series("LG70ER", "42LG70ER", f.TV_2008, sources=i.ANALOG_ONLY),
    series("LT7x, PG69xx", "32LT7, 42PG69", f.TV_2008, s.REVERSED_SCREEN,
           c.own_aspects("4_3", "16_9", "zoom", "zoom_2", "original", "14_9"), caveat=_NO_INPUTS),
    series("PG6x, PG7x, LG50", "42PG6, 37LG50", f.TV_2008, _ASPECTS_2008_EUROPE, caveat=_NO_INPUTS),
    series("LG3000, LG5000, LG7000, PG6000, PG7000", "42PG6, 37LG50", f.TV_2008, _ASPECTS_2008_EUROPE,
           sources=i.EUROPE_2008, pattern=r"LG[2-7]\d{3}|PG(?!69)[1-7]\d{3}",
           caveat="With their European siblings of four digits. Inputs are second-hand, from a 47LG7000"),

    # TVs of 2009 to 2013
    series("LH40, LH55, LD352C", "37LH55, 26LD352C", f.TV_2009, _ASPECTS_2009),
    series("PQ12, PQ30C, PQ31, PQ60, PS10, PS60", "42PQ12, 42PQ30C", f.TV_2009, _ASPECTS_2009),
    series("PQ10", "42PQ30C", f.TV_2009, _ASPECTS_2009, region=_AMERICA),
    series("PQ10xx, PQ11xx", "42PQ10", f.TV_2009, sources=i.PQ10_EUROPE, region=_ELSEWHERE),
    series("LH30, LU55, LN549E, LN541C, LP560M, LY340C", "32LH30, 22LU55, 47LN549E, 42LY340C", f.TV_2009,
           _ASPECTS_2009, sources=i.THREE_HDMI),
    series("LD350", "19LD350", f.TV_2009, _ASPECTS_2009, sources=i.usual(without="Component 2, HDMI 3, HDMI 4"),
           region=_AMERICA),
    series("LD3xx, LD4xx, LD5xx, LE3xxx, LE4xxx, LE5xxx, LE78xx, LE8xxx, LV370S, LN54xx",
           "26LD350, 42LX6500, 47LV370S, LN54", TV_2010),
    series("LX6500, PW450", "42LX6500, 42PW450", TV_2010, s.THREE_D),
    series("PZ755S", "60PZ755S", f.TV_2009, s.THREE_D,
           sources=(*i.BIT_FIELD[:2], *sockets("02 Satellite"), *i.BIT_FIELD[5:])),
    series("PJ250R", "42PJ250R", f.TV_2009, sources=i.ANALOG_ONLY),
    series("LH20R", "19LH20R", f.TV_2009, c.aspect(0x01, 0x02, 0x04, 0x09, *_ZOOMS), caveat=_NO_INPUTS),
    series("LH200H", "37LH200H", f.TV_2009, _ASPECTS_EUROPE, caveat=_NO_INPUTS),
    series("LH200C, LH210C, LH300C, Mxx62D", "32LH200C, M2762D", f.TV_2009, s.COLOR_PRESET,
           without=("color_temperature",), caveat=_NO_INPUTS),
    series("PN450P, PN530P, PN4500", "42PN450P, 42PN4500", TV_2010, _ASPECTS_WORLD,
           caveat=f"{_NO_INPUTS}. The P models cannot be switched on over the cable"),
    series("PA450C, PA550C, PA4500, PA4900, PA5500, PA6500", "42PA450C", TV_2010, _TO_50,
           caveat=f"{_NO_INPUTS}. Only its remote control switches it on"),
    series("PN6500", "PN6500", TV_2010, _TO_50, caveat=_NO_INPUTS),
    series("LA9650", "LA9650", TV_2010, s.THREE_D, one_part_cable=(0x46,), caveat="Inputs and 3D are its family's"),
    series("LW9800, PV350", "55LW9800, 50PV350", TV_2010, s.THREE_D, caveat=_NO_INPUTS),
    series("PX950", "60PX950", TV_2010, s.THREE_D, caveat="Inputs and 3D are its family's"),
    series("LK450, LK520, LK530, LK550, LS4000, PQ20, LT380H, Mxx80D",
           "42LK550, 50LS4000, 42PQ20, 32LT380H, M2280D", TV_2010, caveat=_NO_INPUTS),

    # TVs and hotel TVs from 2014
    series("OLEDxxW7", "OLED W7", f.TV_WEBOS, s.THREE_D),
    series("Objet Collection Pose, Pose, LX1Q", "Objet Collection Pose 48", f.TV_WEBOS, sources=i.SATELLITE,
           pattern=r"(OBJET(COLLECTION)?)?POSE\d*|LX1Q"),
    series("UN570H", "UN570H", f.HOSPITALITY, caveat=_NO_INPUTS),
    series("LT570H", "43LT570H", HOTEL, sources=(*sources.TV[:2], *sockets("02 Satellite"), *sources.TV[5:])),
    series("EW960H, UN343H, AN96x, LX330C", "65EW960H, 43UN343H, 48AN96, 42LX330C", HOTEL),
    series("UT64xx, UN64xx", "UT64, UN64", HOTEL, sources=i.BIT_FIELD),

    # Signage
    series("WS50", "47WS50MS, 42WS50BS", f.SIGNAGE, c.picture(c.PICTURES),
           s.Choice("sound_mode", "dy", dict(enumerate(c.SOUNDS.values()))), without=("color_preset",),
           sources=sockets("20 AV, 40 Component, 60 RGB, 70 DVI, 90/a0 HDMI 1, c0/d0 DisplayPort, b0 SuperSign"),
           caveat="Modes are the WS50BS's. Aspect ratios are its family's"),
    series("WS70", "84WS70MS", f.SIGNAGE, c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_ZOOMS, names={0x06: "auto"}),
           caveat=_NO_INPUTS),
    series("VS10", "32VS10MS", f.SIGNAGE, c.sound({}), caveat=_NO_INPUTS),
    series("VL10", "47VL10", f.SIGNAGE, f.MONITOR.settings["picture_mode"],
           c.sound({0x00: "clear_voice", 0x06: "user"}), caveat=_NO_INPUTS),
    series("WL10, LV35A", "47WL10MS, LV35A", f.SIGNAGE, s.POWER_ON_DELAY_TO_100, caveat=_NO_INPUTS),
    series("LS33A", "32LS33A", _SIGNAGE_2014, caveat=_NO_INPUTS),
    series("LS75A", "42LS75A", f.SIGNAGE, _ASPECTS_2009, c.picture(_BASIC_PICTURES), sources=sockets(i.SIGNAGE)),
    series("SH7DB", "55SH7DB", f.SIGNAGE,
           c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_ZOOMS, names={0x06: "auto", 0x09: "original"}),
           c.picture({**_BASIC_PICTURES, 0x11: "calibration"}), sources=i.OPS_AT_91,
           caveat="DisplayPort and OPS are second-hand"),
    series("TR3B", "84TR3B", f.SIGNAGE, _ASPECTS_2009, sources=sockets(f"40 Component, {i.SIGNAGE}"),
           pattern="TR3B(?!F)"),
    series("EF5C", "55EF5C", f.SIGNAGE, c.aspect(0x01, 0x02, 0x04, 0x06, 0x09, *_ZOOMS, 0x21, 0x30, 0x31),
           restarts=True,
           sources=tuple(replace(one, rare=one.codes[0] in (0x97, 0x99, 0xC1, 0xC3)) for one in sources.SIGNAGE)),
    series("SL5E", "43SL5E", f.SIGNAGE_WEBOS, c.picture({**c.VENUES, **c.EXPERT_PICTURES}, rare=(0x12,)),
           c.saving("jq", {code: name for code, name in c.SAVING.items() if code != 0x04}),
           sources=sockets(f"20 AV, 40 Component, 60 RGB, {i.SIGNAGE}")),
    series("TC3CG", "55TC3CG", f.SIGNAGE_WEBOS),
    series("UL3E", "70UL3E, 65UL3E", HOTEL, sources=i.BIT_FIELD[-4:], kind="Signage", keys=f.SIGNAGE.keys,
           auto_adjust=False),

    # Monitors
    series("Mxx01C", "M3701C", f.MONITOR),
    series("Mxx10C", "M4210C", f.MONITOR, c.aspect(*range(0x01, 0x0A), names={**c.ORIGINAL, 0x09: "1_1"})),
    series("Mxx02C", "M3202C", f.MONITOR,
           sources=sockets("02 AV, 04 Component 1, 05 Component 2, 07 RGB, 08/09 HDMI 1")),
    series("Mxx03C, Mxx24C, Mxx14T, Mxx16T", "M3203C, M6503C, M4224C, M4214T", _M_SERIES),
    series("Mxx20C", "M4720C", _M_SERIES, _ASPECTS_EUROPE),
    series("Mxx10L", "M4210L", f.MONITOR, sources=sockets("02 AV, 07 RGB, 08/09 HDMI 1")),
    series("Mxx10D", "M4210D", f.MONITOR, c.aspect(0x08, 0x09, names={0x09: "1_1"}),
           sources=sockets("07/01 RGB, 09 DVI")),
    series("Mxx12C", "M4212C", f.MONITOR, _ASPECTS_2008_EUROPE, caveat=_NO_INPUTS),
    series("Mxx16C", "M4716C", f.MONITOR, c.sound({}), caveat=_NO_INPUTS),
    series("Mxx30C", "M4630C", f.MONITOR,
           s.Choice("sound_mode", "dy", {0x00: "user", 0x01: "standard", 0x02: "music", 0x03: "cinema", 0x05: "game"}),
           caveat=_NO_INPUTS),
    series("Lxx00TF", "L3200TF", _FLATRON,
           sources=sockets("00 TV, 02 AV, 03 S-Video, 04 Component 1, 05 Component 2, 06 RGB, 08 DVI")),
    series("Lxx00T", "L4200T", _FLATRON,
           sources=sockets("00 TV, 02 AV 1, 05 AV 2, 03 S-Video, 04 Component, 06 RGB, 08 DVI")),
    series("LP1M", "55LP1M", _FLATRON, sources=sockets("02 AV, 03 S-Video, 04 Component, 06 RGB 1, 07 RGB 2, 08 DVI")),
    series("HJ710S", "27HJ710S", f.DESKTOP, s.OLD_INPUT, sources=sockets("00 SDI, 01 DVI, 02 HDMI 1, 03 DisplayPort"),
           without=tuple(f.DESKTOP.settings.keys() - {"input"}), caveat="Only power and input are known"),
    series("MU79, UD79", "43MU79", f.DESKTOP, caveat="From an owner's copy of the manual's table"),

    # Projectors
    series("BX220", "BX220", f.PROJECTOR_OLD, s.INPUT,
           sources=sockets("20 AV, 30 S-Video, 40 Component, 60/50 RGB, 80/70 DVI")),
    series("DX630", "DX630", f.PROJECTOR_OLD, sources=sockets("02 AV, 03 S-Video, 04 Component, 07 RGB, 09 DVI")),
    series("BC775", "BC775", f.PROJECTOR, _TO_50, c.saving("np", {0x00: "minimum", 0x01: "maximum"}),
           sources=sockets("20 AV, 40 Component 1, 41 Component 2, 60 RGB 1, 61 RGB 2, 90 HDMI 1")),
    series("HECTO", "HECTO", f.PROJECTOR,
           sources=(*sockets("00 TV, 01 Cable, 10 Analog TV, 11 Analog Cable"), *sources.PROJECTOR[-6:])),
    series("BG630, BG650, CF3DAT", "BG630, CF3DAT", f.PROJECTOR, _ASPECTS_2009, without=("energy_saving",),
           caveat=_NO_INPUTS),
    series("SA560", "SA560", f.PROJECTOR, c.aspect(0x01, 0x02, 0x04, 0x06, 0x08, 0x09, *_ZOOMS), caveat=_NO_INPUTS),
    series("PW1500", "PW1500", f.PROJECTOR, _TO_50, caveat=_NO_INPUTS),
)
# fmt: on
