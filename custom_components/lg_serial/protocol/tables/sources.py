"""Input codes, and the names people know them by."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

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


def _numbered(name: str, *first_codes: int, count: int) -> list[Source]:
    return [Source(f"{name} {n + 1}", tuple(code + n for code in first_codes)) for n in range(count)]


def _rgb(*codes: int) -> Source:
    return Source("RGB", codes, ("rgb_pc", "vga"))


# The aliases include the source keys of the built-in `lg_tv_rs232` integration.
_TV = Source("TV", (0x00,), ("dtv_antenna", "dtv", "antenna"), Tuner.ANTENNA)
_OLD_TUNERS = (_TV, Source("Analog TV", (0x01,), ("analog_antenna",), Tuner.ANALOG_ANTENNA))

TV_2007 = (
    *_OLD_TUNERS,
    *_numbered("AV", 0x02, count=2),
    *_numbered("Component", 0x04, count=2),
    _rgb(0x07),
    *_numbered("HDMI", 0x08, count=2),
)
TV_2007_EUROPE = (
    *_OLD_TUNERS,
    *_numbered("AV", 0x02, count=3),
    Source("Component", (0x05,), ("component1",)),
    _rgb(0x06),
    *_numbered("HDMI", 0x07, count=3),
)
MONITOR = (
    Source("AV", (0x02,), ("av1",)),
    *_numbered("Component", 0x04, count=2),
    _rgb(0x07, 0x06),
    Source("HDMI 1", (0x08, 0x09), ("hdmi",)),
)
TV = (
    _TV,
    Source("Cable", (0x01,), ("dtv_cable",), Tuner.CABLE),
    Source("Satellite", (0x02,), tuner=Tuner.SATELLITE, rare=True),
    Source("CS1", (0x03,), tuner=Tuner.CS1, rare=True),
    Source("CS2", (0x04,), tuner=Tuner.CS2, rare=True),
    Source("Analog TV", (0x10,), ("analog_antenna",), Tuner.ANALOG_ANTENNA),
    Source("Analog Cable", (0x11,), tuner=Tuner.ANALOG_CABLE),
    *_numbered("AV", 0x20, count=2),
    *_numbered("Component", 0x40, count=2),
    Source("Component 3", (0x42,), rare=True),
    _rgb(0x60),
    *_numbered("HDMI", 0x90, 0xA0, 0x70, 0x80, count=4),
)
_ANALOG = (Source("AV", (0x20,), ("av1",)), Source("Component", (0x40,), ("component1",)), _rgb(0x60))
PROJECTOR = (
    *(Source(tuner.name, tuner.codes, tuner.aliases, tuner.tuner, rare=True) for tuner in TV if tuner.tuner),
    *_ANALOG,
    *_numbered("HDMI", 0x90, count=3),
)
_DIGITAL_SIGNAGE = (
    *_numbered("HDMI", 0x90, 0xA0, count=2),
    Source("DVI", (0x70, 0x80), ("dvi-d",)),
    Source("DisplayPort", (0xC0, 0xD0), ("dp",)),
    Source("OPS/DVI", (0x95, 0xA5), rare=True),
    Source("HDMI 3/DVI", (0x96, 0xA6), rare=True),
    Source("HDMI 2/HDMI 3/DVI", (0x97, 0xA7), rare=True),
    Source("HDMI 2/OPS", (0x99, 0xA9), rare=True),
    Source("USB-C", (0xC1, 0xD1), rare=True),
    Source("HDBaseT", (0xC3, 0xD3), rare=True),
    Source("SuperSign", (0xE0,), rare=True),
    Source("Other", (0xE1,), rare=True),
    Source("Multi-screen", (0xE2,), rare=True),
    Source("Play from URL", (0xE3,), rare=True),
)
SIGNAGE = (
    *_ANALOG,
    *_DIGITAL_SIGNAGE,
    Source("HDMI 3", (0x92, 0xA2), rare=True),
    Source("OPS", (0x98, 0xA8), rare=True),
)
SIGNAGE_WEBOS = (
    *_DIGITAL_SIGNAGE[:2],
    Source("HDMI 3", (0x92, 0xA2, 0xC2, 0xD2)),
    *_DIGITAL_SIGNAGE[2:],
    Source("OPS", (0x98, 0xA8)),
    *(Source(source.name, source.codes, source.aliases, rare=True) for source in _ANALOG),
)


@dataclass(frozen=True)
class SourceOptions:
    """The user's changes to the list. Sources are named by their standard names."""

    names: Mapping[str, str] = field(default_factory=dict)
    hidden: frozenset[str] = frozenset()
    added: tuple[int, ...] = ()


class SourceList:
    """The sources of one display: its family's, those it has reported and the user's."""

    def __init__(self, table: Iterable[Source], seen: Sequence[int], options: SourceOptions) -> None:
        self._seen = seen
        self._options = options
        self._by_code = {code: source for source in table for code in source.codes}
        present = {*seen, *options.added}
        for code in sorted(present - self._by_code.keys()):
            self._by_code[code] = Source(f"Input {code:02X}", (code,))
        self._all = list(dict.fromkeys(self._by_code.values()))
        self.known = [
            source
            for source in self._all
            if not source.rare or present.intersection(source.codes) or source.name in options.names
        ]
        shown = (self.name(source) for source in self.known if source.name not in options.hidden)
        self.names = list(dict.fromkeys(shown))

    def name(self, source: Source) -> str:
        """Return the name the user sees."""
        return self._options.names.get(source.name, source.name)

    def by_code(self, code: int) -> Source:
        """Return the source that a code stands for."""
        return self._by_code.get(code) or Source(f"Input {code:02X}", (code,))

    def find(self, name: str) -> Source:
        """Find a source by its custom name, its standard name or an alias, in any case or spacing."""
        wanted = fold(name)
        renamed = [source for source in self._all if fold(self._options.names.get(source.name, " ")) == wanted]
        renamed.sort(key=lambda source: source.name in self._options.hidden)
        standard = [source for source in self._all if wanted in map(fold, (source.name, *source.aliases))]
        if not wanted or not renamed + standard:
            raise InvalidInputError("unknown_source", value=name, allowed=", ".join(self.names))
        return (renamed + standard)[0]

    def code(self, source: Source) -> int:
        """Return the code that selects a source: the variant last seen, so a PC label is kept."""
        recent = (*reversed(self._seen), *reversed(self._options.added))
        return next((code for code in recent if code in source.codes), source.codes[0])
