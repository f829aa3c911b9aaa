"""What LG's naming tells of a series that no manual or report covers.

A TV's number is its size, a letter for the panel (L for LCD, U for UHD, S for NanoCell, P for plasma, E for early
OLED), a letter for the year, and digits for the model: 55UQ75006LF. The year letters are

    2009 H U F Q S    2012 M S A    2015 F G    2018 K    2021 P    2024 T
    2010 D E X J K    2013 N A H    2016 H      2019 M    2022 Q    2025 A
    2011 K V W Z T    2014 B C      2017 J      2020 N    2023 R

so most came twice. The later use shows in the size, since 43 and 49 inches replaced 42 and 47, or in the ending.
Before 2009 a series had one or two digits, and its codes cannot be told from its name.

Signage has letters, one digit and a letter for the generation: 75UH5F. A hotel or commercial TV has three digits
and C, H, M or S.

A pattern is matched after the size, and can look back at it, as in `(?<=43)`. The first row that fits wins.
"""

from dataclasses import replace

from . import families as f, inputs as i, settings as s
from .by_manual import HOTEL, TV_2010
from .second_hand import PROBEAM
from .series import series

_LATER_SIZE = "(?<=40|43|48|49)"
# The model's digits: 7500, 75006 in Europe, 650V, or only 75 in a shop's heading.
_MODEL = r"(\d{4,5}|\d{3}[A-Z]|\d\d)"
# The same, for years that also had three digits alone.
_ANY_MODEL = r"\d{2,4}"

_HOTEL_ASPECTS = HOTEL.settings["aspect_ratio"]
assert isinstance(_HOTEL_ASPECTS, s.Choice)


def _either(*patterns: str) -> str:
    return "|".join(patterns)


# fmt: off
BY_NAMING = (
    series("US670H, UT770H, LT340C, LW750H, LX540S", "",
           HOTEL.changed(replace(_HOTEL_ASPECTS, aliases={"set_by_program": 0x06})),
           caveat="Hotel and commercial TVs from 2015",
           pattern=_either(r"(U[A-Z]|E[A-Z]|A[MN]|W[SU]|L[TNQUX])\d{3}[HM]", r"(U[A-Z]|L[TUX])\d{3}[CS]",
                           r"L[VW](?!55[15]|3[57]5)\d{3}[HM]", r"L[NVW]3[04]\dC", "LW540S",
                           rf"{_LATER_SIZE}L[NVW]\d{{3}}[CS]")),

    series("OLED55C6P, OLED65E6V, EC9300, EF9500, EG9100", "", f.TV_WEBOS, s.THREE_D,
           caveat="3D OLED TVs of 2014 to 2016",
           pattern=_either(r"OLED\d*[CEG]6[PVTK](?![A-Z]{2})", r"E[CFG]9\d\d\w")),
    series("OLED55B6P, OLED55C7V", "", f.TV_WEBOS, caveat="Other OLED TVs to 2017",
           pattern=_either(r"OLED\d*[A-Z][67](?!\d|[A-Z]{3})", r"E[CFG]\d{3}\w")),
    series("OLED, QNED, NANO, UK6300, SM9000, UN7300, UP7500, UQ7500, UR7800, UT8000, UA7500", "", f.TV_WEBOS,
           sources=i.SINCE_2018, caveat="OLED and UHD TVs from 2018. Their sockets are second-hand",
           pattern=_either(r"OLED\d*([A-Z][\dX]\d?)?", r"(QNED|NANO)\d*", rf"(U[AKMNPQRT]|S[KM]|NU){_MODEL}")),
    series("UB8500, UF6800, UH6100, UJ6300, SJ8000", "", f.TV_WEBOS, caveat="UHD TVs of 2014 to 2017",
           pattern=rf"(U[BCFGHJ]|SJ){_MODEL}"),
    series("LB6500, LF6300, LH5700, LJ5500, LK6100, LM6300, LQ6300, PB6600", "", f.TV_WEBOS,
           caveat="HD and Full HD TVs from 2014",
           pattern=_either(rf"L[JQR]{_MODEL}", r"[LP]B\d{3}\w?", r"LF[4-6]\d\d\w", r"LH(5[1-9]|6\d)\d\d",
                           r"LH[4-6]\d\d[BDTUV]", r"L[KP]\d{4}", r"LM(5[57]|63)\d\d",
                           r"(L[KMP][56]\d|LN56)\dB", r"L[KMN]\d{3}\w(?=P[A-Z]{2})",
                           rf"{_LATER_SIZE}L[FHKMN]\d{{3}}\w")),

    series("LW5400, LM6700, LA7400, PW350, PZ950", "", TV_2010, s.THREE_D, caveat="3D TVs of 2011 to 2013",
           pattern=_either(r"LW[4-9]\d\d[0GST]", r"LM(4[67]|6[2467]|7[16]|8[46]|9[56])\d[0GST]", r"LA[6-9]\d\d\w",
                           r"PW\d{3}", r"PZ[5-9]\d\d")),
    series("LH3000, SL9000, LD650, LE7500, LK330, LV5500, CS560, LS5700, LN5700, PK550, PM6700", "", TV_2010,
           caveat="Other TVs of 2009 to 2013",
           pattern=_either(rf"(L[HU]|SL|P[QS]){_ANY_MODEL}", r"LF([12]\d|\d{4})",
                           r"(L[ADEKMNPSVWXYZ]|CS|[EG]A|P[AHJKMNTVXZ])\d{3,4}")),

    series("UH7F, UM3DG, SM5KE, VL5F, XS4G, BH7N, TNF5J, SVM5F", "", f.SIGNAGE_WEBOS,
           caveat="Signage from generation E",
           pattern=_either(r"(U[HLMS]|S[EHLM]|V[HLMX]|X[EFS]|BH|E[FJVW]|T[ACN])\d[DKP]?[E-JLNQ]",
                           r"(SV[HM]|VS[HM]|TNF|WEJ)\d[E-JLNQ]", r"U[HLMS]\dK(?![A-D])")),
    series("SM3B, SM5B, SM5KB", "", f.SIGNAGE, s.SHARPNESS_TO_50, caveat="SM signage to generation D",
           pattern=r"SM\dK?[A-D]"),
    series("SE3D, LS55A, LV75A, VH7B, WT30MS", "", f.SIGNAGE, caveat="Other signage to generation D",
           pattern=_either(r"(U[HM]|S[EHL]|V[HLM]|X[EFS]|E[HJ])\dK?[A-D]", r"L[SV]\d\d[A-D]", r"W[LTVX]\d\d[MB]")),

    series("BF50, BF60", "", PROBEAM, caveat="Other ProBeam projectors", pattern=r"B[FU]\d\d|GR[FU]\d{3}"),
)
# fmt: on
