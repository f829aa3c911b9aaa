"""Finds the series in a model number as labels, shops and people write it: `Model No.: LG 42 LK55O-UA.AUSYLJR`."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
import re
import unicodedata

from ..text import tidy

# What follows a dash or a full stop is the color and the market. A dash before the series, as in MU-42PZ44, is not.
_SUFFIX = re.compile(r"([A-Z]\d[A-Z\d]*)\s*[-./]\s*\S*")
# LG is also a series of 2008, so LG50 needs care: in LG 50UQ7500 it is the brand and the size.
_BRAND = re.compile(r"^LG(?=\d{2,3}[A-Z]+\d)")
_WORDS = ("OLED", "NANO", "HECTO", "OBJET", "COLLECTION", "POSE")


def _with_zeros(text: str) -> str:
    """O and 0 look alike on a label, so both numbers and patterns are compared with zeros for both."""
    return text.replace("O", "0")


# What may stand before the series without a space: a brand, and the size.
_BEFORE_SIZE = re.compile(_with_zeros(r"(LG(ELECTRONICS)?)?(ZENITH|FLATRON|SIGNATURE|MINIBEAM|PROBEAM|MODEL)*"))
_SIZES = tuple(re.compile(_with_zeros(rf"\d{{{digits}}}(INCH|ZOLL)?")) for digits in (2, 3))


@dataclass(frozen=True)
class Reading:
    """One way to read a number: its letters and digits, and where in them the series begins."""

    text: str
    start: int

    def reach(self, pattern: str) -> int:
        """Return how far a series accounts for the text, or 0. A longer run of digits is another series."""
        match = _compiled(pattern).match(self.text, self.start)
        return match.end() if match else 0

    def series(self, end: int | None = None) -> str:
        """Return the series as LG prints it."""
        name = self.text[self.start : end]
        for word in _WORDS:
            name = name.replace(_with_zeros(word), word)
        return name


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{_with_zeros(pattern)})(?!(?<=\d)\d)")


def plain(number: str) -> str:
    """Return a number in capitals, without accents."""
    return "".join(
        char for char in unicodedata.normalize("NFKD", tidy(number)) if not unicodedata.combining(char)
    ).upper()


def readings(number: str) -> Iterator[list[Reading]]:
    """Read a number from each of its words on, since the first ones may be no part of it."""
    for part in _SUFFIX.sub("\\1\n", plain(number)).split("\n"):
        words = re.findall("[A-Z0-9]+", part)
        for first in range(len(words)):
            text = _BRAND.sub("", _with_zeros("".join(words[first:])))
            brand = _BEFORE_SIZE.match(text)
            size_at = brand.end() if brand else 0
            sizes = (size.match(text, size_at) for size in _SIZES)
            starts = {0, size_at, *(size.end() for size in sizes if size)}
            yield [Reading(text, start) for start in sorted(starts)]
