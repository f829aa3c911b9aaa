"""The input tables that series share. Those of whole families are in `sources`."""

from dataclasses import replace

from . import sources
from .sources import TV, Source, sockets


def usual(*, without: str) -> tuple[Source, ...]:
    """Return the usual `xb` table of TVs, less some sockets."""
    return tuple(source for source in TV if source.name not in without.split(", "))


def fitted(family: tuple[Source, ...], table: str) -> tuple[Source, ...]:
    """Return a family's table for a series that has just the sockets in `table`, which is read by `sockets`.

    Their codes are sent first, and the family's stay as fallbacks. The family's other sockets become rare:
    they leave the list, but keep their names and codes. A name such as `OPS/DVI` also gives its code to
    the sockets that it is made of.
    """

    def at(source: Source, codes: tuple[int, ...]) -> Source:
        return replace(source, tries=tuple(dict.fromkeys(codes + (source.tries or source.codes))))

    others = {source.name: replace(source, rare=True) for source in family}
    listed = []
    for socket in sockets(table):
        for part in others.keys() & socket.name.split("/"):
            others[part] = at(others[part], socket.codes)
        source = at(others.pop(socket.name, socket), socket.codes)
        listed.append(replace(source, codes=tuple(dict.fromkeys(socket.codes + source.codes)), rare=False))
    return (*listed, *others.values())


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
SINCE_2018 = tuple(
    replace(source, rare=True) if source.name in ("AV 2", "Component 1", "Component 2", "RGB") else source
    for source in TV
)
# These manuals list 7n, 8n, 9n and An all as HDMI. Several are Europe's of 2010 to 2013, so a TV of those years
# gets this table unless its own manual has another.
BIT_FIELD = tuple(replace(source, tries=None) for source in TV)
# Its owner selects HDMI by 7n. Nobody is known to have tried the others, so they come after.
LW650S = (*BIT_FIELD[:-4], *sockets("70/90/a0/80 HDMI 1, 71/91/a1/81 HDMI 2, 72/92/a2/82 HDMI 3, 73/93/a3/83 HDMI 4"))
SATELLITE = tuple(replace(source, rare=source.name in ("AV 3", "Component 3")) for source in TV)
PF95 = sockets(
    "00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 22 AV 3, 30 Component 1, 40 RGB, 50 HDMI 1, 51 HDMI 2, 52 HDMI 3, 53 HDMI 4"
)
LY95 = fitted(
    PF95,
    "00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 22 AV 3, 30 Component 1, 31 Component 2, 40 RGB, 50 HDMI 1, 51 HDMI 2",
)
# These sets report An for an HDMI socket that has no signal, which is no reason to send An.
EUROPE_2008 = tuple(
    replace(source, keeps_variant=not source.name.startswith("HDMI"))
    for source in fitted(
        TV,
        "00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 22 AV 3, 40 Component 1, 50 RGB, "
        "90 HDMI 1, 91 HDMI 2, 92 HDMI 3, 93 HDMI 4",
    )
)
LC7D_EUROPE = sockets(
    "00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 40 Component 1, 41 Component 2, 50 RGB, 60 HDMI 1, 90 HDMI 2"
)
LX2R = sockets("10 Analog TV=TV, 20 AV, 30 S-Video, 40 Component 1, 41 Component 2, 50/60/51/61 DVI, 90/91 HDMI 1")
PQ10_EUROPE = sockets("00 TV, 10 Analog TV, 20 AV 1, 21 AV 2, 40 Component 1, 50 RGB, 90 HDMI 1, 91 HDMI 2, 92 HDMI 3")
SIGNAGE = "70/80 DVI, 90/a0 HDMI 1, 91/a1 HDMI 2=HDMI 2/OPS, c0/d0 DisplayPort"
OPS_AT_91 = fitted(sources.SIGNAGE, "60 RGB, 70/80 DVI, 90/a0 HDMI 1, c0/d0 DisplayPort, 91/a1 OPS")
M_SERIES_XB = sockets("20 AV, 40 Component, 60 RGB, 90/a0 HDMI 1")

# Codes by which a TV shows that its `xb` table is not the usual one.
UNUSUAL = {code for source in (*LY95, *LC7D_EUROPE, *LX2R, *PQ10_EUROPE) for code in source.codes if code >> 4 != 0x2}
