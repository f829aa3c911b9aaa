"""The input tables that series share. Those of whole families are in `sources`."""

from dataclasses import replace

from .sources import TV, Source, sockets


def usual(*, without: str) -> tuple[Source, ...]:
    """Return the usual `xb` table of TVs, less some sockets."""
    return tuple(source for source in TV if source.name not in without.split(", "))


# For `kb`.
PLASMA_MONITOR = "00 RGB, 01 Component, 02 AV{}, 03 S-Video, 04 DVI"
PZ95 = sockets("01 AV, 02 S-Video, 03 Component 1, 04 Component 2, 05 RGB, 06 DVI")
PZ61 = sockets("00 Analog TV=TV, 01 AV 1, 02 AV 2, 03 Component 1, 04 Component 2, 05 RGB, 06 DVI")
PY1 = "01 AV 1, 02 AV 2, 07 AV 3, 08 AV 4, 03 Component 1, 04 Component 2, 05 RGB"
AMERICAN = "00 TV, 01 Analog TV, 02 AV 1, 03 AV 2, 04 Component 1, 05 Component 2"
LB5D = sockets(f"{AMERICAN}, 06 RGB, 07 HDMI 1, 08 HDMI 2, 09 HDMI 3")
PB4D = sockets(f"{AMERICAN}, 07/06 RGB, 08 HDMI 1, 09 HDMI 2")
M_SERIES = sockets("02 AV, 04 Component, 07 RGB, 08/09 HDMI 1")

# For `xb`.
TWO_HDMI = usual(without="HDMI 3, HDMI 4")
THREE_HDMI = usual(without="HDMI 4")
ANALOG_ONLY = usual(without="TV, Cable, Satellite, CS1, CS2, Analog Cable")
# These manuals list 7n, 8n, 9n and An all as HDMI.
BIT_FIELD = tuple(replace(source, tries=None) for source in TV)
SATELLITE = tuple(replace(source, rare=source.name == "Component 3") for source in TV)
PF95 = sockets(
    "00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 22 AV 3, 30 Component 1, 40 RGB, 50 HDMI 1, 51 HDMI 2, 52 HDMI 3, 53 HDMI 4"
)
LC7D_EUROPE = sockets(
    "00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 40 Component 1, 41 Component 2, 50 RGB, 60 HDMI 1, 90 HDMI 2"
)
LX2R = sockets("10 Analog TV=TV, 20 AV, 30 S-Video, 40 Component 1, 41 Component 2, 50/60/51/61 DVI, 90/91 HDMI 1")
PQ10_EUROPE = sockets("00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 40 Component 1, 50 RGB, 90 HDMI 1, 91 HDMI 2, 92 HDMI 3")
SIGNAGE = "70/80 DVI, 90/a0 HDMI 1, 91/a1 HDMI 2=HDMI 2/OPS, c0/d0 DisplayPort"
M_SERIES_XB = sockets("20 AV, 40 Component, 60 RGB, 90/a0 HDMI 1")

# Codes by which a TV shows that its `xb` table is not the usual one.
UNUSUAL = {code for source in (*PF95, *LC7D_EUROPE, *LX2R, *PQ10_EUROPE) for code in source.codes if code >> 4 != 0x2}
