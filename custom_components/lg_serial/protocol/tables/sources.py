"""Input codes, and the names people know them by."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import chain

from ..errors import InvalidInputError
from ..text import fold


class Tuner(Enum):
    """What a source receives."""

    ANTENNA = auto()
    CABLE = auto()
    SATELLITE = auto()
    CS1 = auto()
    CS2 = auto()
    ANALOG_ANTENNA = auto()
    ANALOG_CABLE = auto()


@dataclass(frozen=True)
class Source:
    """A socket or tuner. It has several codes where a display tells a PC from a video signal."""

    name: str
    codes: tuple[int, ...]
    aliases: tuple[str, ...] = ()
    tuner: Tuner | None = None
    # Only some displays of the family have it, so it is listed once seen.
    rare: bool = False
    # The codes to try, in order. By default all of its own. Others are those of inputs that it may share.
    tries: tuple[int, ...] | None = None
    # Set for a source that is a channel, which has no codes.
    channel: str | None = None
    # The remote key that reaches it when its code is refused or has no effect.
    key: str | None = None
    # A shared input goes by this source's name once one of these codes has selected it.
    borrows: tuple[int, ...] = ()
    # False where the code that a display reports tells whether there is a signal, and is not one to send.
    keeps_variant: bool = True

    def is_reached_by(self, code: int) -> bool:
        """Tell whether a code is its own, or that of an input which it may share."""
        return code in self.codes or code in (self.tries or ())


# Other names of the sockets, and the tuners among them. They include the keys of the built-in `lg_tv_rs232`.
_ALIASES = {
    "TV": ("dtv_antenna", "dtv", "antenna"),
    "Cable": ("dtv_cable",),
    "Analog TV": ("analog_antenna", "analog", "analogue"),
    "RGB": ("rgb_pc", "vga"),
    "DVI": ("dvi-d",),
    "DisplayPort": ("dp",),
}
_TUNERS = {
    "TV": Tuner.ANTENNA,
    "Cable": Tuner.CABLE,
    "Satellite": Tuner.SATELLITE,
    "CS1": Tuner.CS1,
    "CS2": Tuner.CS2,
    "Analog TV": Tuner.ANALOG_ANTENNA,
    "Analog Cable": Tuner.ANALOG_CABLE,
}


def sockets(table: str, *, rare: bool = False) -> tuple[Source, ...]:
    """Read a table such as `20 AV, 90/a0 HDMI 1, 91 HDMI 2=HDMI 2/OPS`: codes, a name, and other names."""
    rows = [(codes, *names.split("=")) for codes, names in (row.split(" ", 1) for row in table.split(", "))]
    return tuple(
        Source(
            name,
            tuple(int(code, 16) for code in codes.split("/")),
            (*_ALIASES.get(name, ()), *more),
            _TUNERS.get(name),
            rare,
        )
        for codes, name, *more in rows
    )


TV_2007 = sockets("00 TV, 01 Analog TV, 02 AV 1, 03 AV 2, 04 Component 1, 05 Component 2, 07 RGB, 08 HDMI 1, 09 HDMI 2")
TV_2007_EUROPE = sockets(
    "00 TV, 01 Analog TV, 02 AV 1, 03 AV 2, 04 AV 3, 05 Component, 06 RGB, 07 HDMI 1, 08 HDMI 2, 09 HDMI 3"
)
MONITOR = sockets("02 AV, 04 Component 1, 05 Component 2, 07/06 RGB, 08/09 HDMI 1")
# Only some manuals list 7n and 8n as HDMI, and on other displays they are DVI. So they are read, but not tried.
_TV_HDMI = tuple(
    replace(source, tries=source.codes[:2])
    for source in sockets("90/a0/70/80 HDMI 1, 91/a1/71/81 HDMI 2, 92/a2/72/82 HDMI 3, 93/a3/73/83 HDMI 4")
)
TV = (
    # Some commercial TVs, such as the UU640C, go to their tuner only by the key.
    replace(*sockets("00 TV"), key="tv"),
    *sockets("01 Cable"),
    *sockets("02 Satellite, 03 CS1, 04 CS2", rare=True),
    *sockets("10 Analog TV, 11 Analog Cable, 20 AV 1, 21 AV 2"),
    *sockets("22 AV 3", rare=True),
    *sockets("40 Component 1, 41 Component 2"),
    *sockets("42 Component 3", rare=True),
    *sockets("60 RGB"),
    *_TV_HDMI,
)
_ANALOG = sockets("20 AV, 40 Component, 60 RGB")
PROJECTOR = (
    *(replace(source, rare=True, key=None) for source in TV if source.tuner),
    *_ANALOG,
    *sockets("90 HDMI 1, 91 HDMI 2, 92 HDMI 3"),
)
_HDMI = sockets("90/a0 HDMI 1, 91/a1 HDMI 2")
# 96 is the socket that HDMI 3 shares with DVI. Not 97, which may be HDMI 2.
_HDMI_3 = Source(
    "HDMI 3",
    (0x92, 0xA2, 0xC2, 0xD2),
    ("OPS/HDMI 3/DVI",),
    tries=(0x92, 0xC2, 0x96, 0xA2, 0xD2, 0xA6),
    borrows=(0x96, 0xA6),
)
# These try the shared inputs that always include them. Not 91 or 92, which on many displays are only HDMI.
_DVI = replace(*sockets("70/80 DVI"), tries=(0x70, 0x80, 0x95, 0x96, 0x97, 0xA5, 0xA6, 0xA7))
_OPS = replace(*sockets("98/a8 OPS"), tries=(0x98, 0xA8, 0x95, 0x99, 0xA5, 0xA9))
_DIGITAL_SIGNAGE = (
    _DVI,
    *sockets("c0/d0 DisplayPort"),
    *sockets(
        "95/a5 OPS/DVI, 96/a6 HDMI 3/DVI, 97/a7 HDMI 2/HDMI 3/DVI, 99/a9 HDMI 2/OPS, c1/d1 USB-C, c3/d3 HDBaseT, "
        "e0/b0 SuperSign, e1 Other, e2 Multi-screen, e3 Play from URL",
        rare=True,
    ),
)
SIGNAGE = (*_ANALOG, *_HDMI, *_DIGITAL_SIGNAGE, replace(_HDMI_3, rare=True), replace(_OPS, rare=True))
SIGNAGE_WEBOS = (
    *_HDMI,
    _HDMI_3,
    *_DIGITAL_SIGNAGE,
    _OPS,
    *(replace(source, rare=True) for source in _ANALOG),
)
DESKTOP = sockets("90 HDMI 1, 91 HDMI 2, 92 HDMI 3, 93 HDMI 4, c0 DisplayPort, e0 USB-C")


@dataclass(frozen=True)
class SourceOptions:
    """The user's changes to the list. Sources are named by their standard names."""

    names: Mapping[str, str] = field(default_factory=dict)
    hidden: frozenset[str] = frozenset()
    added: tuple[int, ...] = ()
    # Channel numbers, which are their standard names, each with the tuner it is on if that is known.
    channels: Mapping[str, Tuner | None] = field(default_factory=dict)


def _unnamed(code: int) -> Source:
    return Source(f"Input {code:02X}", (code,))


def _with_borrowed(table: list[Source], borrowed: Collection[int], options: SourceOptions) -> list[Source]:
    """Join a shared input to the source that it has turned out to be, unless the user has named that input."""
    for source in [one for one in table if set(one.borrows).intersection(borrowed)]:
        shared = next((one for one in table if one.codes == source.borrows), None)
        if shared and shared.name not in options.names:
            both = replace(source, codes=source.codes + shared.codes, aliases=(*source.aliases, shared.name))
            table = [both if one is source else one for one in table if one is not shared]
    return table


class SourceList:
    """The sources of one display: its family's, those it has reported and the user's."""

    def __init__(
        self, table: Iterable[Source], seen: Sequence[int], options: SourceOptions, borrowed: Collection[int] = ()
    ) -> None:
        """`borrowed` are codes of a shared socket that have selected the source that tries them."""
        self._seen = seen
        self._borrowed = borrowed
        self._options = options
        present = {*seen, *options.added}
        inputs = _with_borrowed(list(table), borrowed, options)
        # Where sockets share a code, it belongs to the first of them.
        self._by_code = {code: source for source in reversed(inputs) for code in source.codes}
        for unnamed in map(_unnamed, sorted(present)):
            # A name that the user gave to a bare code stays with it, even if the table has come to know the code.
            if unnamed.codes[0] not in self._by_code or unnamed.name in options.names:
                self._by_code[unnamed.codes[0]] = unnamed
                inputs.append(unnamed)
        self._channels = {
            number: Source(number, (), tuner=tuner, channel=number) for number, tuner in options.channels.items()
        }
        self._all = [*inputs, *self._channels.values()]
        exist = {self._by_code[code] for code in present}
        self.known = [one for one in self._all if not one.rare or one in exist or one.name in options.names]
        shown = (self.name(source) for source in self.known if source.name not in options.hidden)
        self.names = list(dict.fromkeys(shown))

    def name(self, source: Source) -> str:
        """Return the name the user sees."""
        return self._options.names.get(source.name, source.name)

    def by_code(self, code: int) -> Source:
        """Return the source that a code stands for."""
        return self._by_code.get(code) or _unnamed(code)

    def showing(self, code: int, chosen: str | None = None) -> Source:
        """Return the source to show for a code. `chosen` is the standard name of the source that was last selected.

        A display does not tell which socket of a shared input is in use. The best hints are which one the user
        selected, which ones they have not hidden, and which one they have named.
        """
        options, owner = self._options, self.by_code(code)
        sharing = [owner, *(one for one in self.known if one.is_reached_by(code) and self.code(one) in owner.codes)]
        return max(
            sharing, key=lambda one: (one.name not in options.hidden, one.name == chosen, one.name in options.names)
        )

    def by_channel(self, number: str | None) -> Source | None:
        """Return the source that stands for a channel, unless there is none or it is hidden."""
        return None if number is None or number in self._options.hidden else self._channels.get(number)

    def channel_named(self, name: str) -> Source | None:
        """Find a channel by the name that the user gave it."""
        return next(
            (
                one
                for one in self._channels.values()
                if one.name != self.name(one) and fold(self.name(one)) == fold(name)
            ),
            None,
        )

    def find(self, name: str) -> Source:
        """Find a source by its custom name, its standard name or an alias, in any case or spacing."""
        wanted = fold(name)
        renamed = [source for source in self._all if fold(self._options.names.get(source.name, " ")) == wanted]
        renamed.sort(key=lambda source: source.name in self._options.hidden)
        standard = [source for source in self._all if wanted in map(fold, (source.name, *source.aliases))]
        # A lone socket goes by "AV" in one manual and by "AV 1" in the next.
        standard += [
            source
            for source in self._all
            if source.codes and fold(source.name) in (f"{wanted}1", wanted.removesuffix("1"))
        ]
        # A code that had no name when an automation was written may have one now.
        standard += [source for code, source in self._by_code.items() if fold(_unnamed(code).name) == wanted]
        if not wanted or not renamed + standard:
            raise InvalidInputError("unknown_source", value=name, allowed=", ".join(self.names))
        return (renamed + standard)[0]

    def code(self, source: Source) -> int:
        """Return the code that selects a source: the variant last seen, so a PC label is kept."""
        recent = (*reversed(self._seen), *reversed(self._options.added)) if source.keeps_variant else ()
        own = (code for code in recent if code in source.codes)
        first = (source.tries or source.codes)[0]
        # That a shared input exists does not show that the socket has no code of its own. A fallback to it does.
        leads_there = {first, *self._borrowed}
        shared = (code for code in recent if source.is_reached_by(code) and leads_there & {*self.by_code(code).codes})
        return next(chain(own, shared), first)

    def other_codes(self, source: Source) -> list[int]:
        """Return the codes to try if that one is refused."""
        return [code for code in source.tries or source.codes if code != self.code(source)]
