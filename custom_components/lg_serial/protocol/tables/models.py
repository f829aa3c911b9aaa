"""Finds a model number in the catalogue."""

from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache
import re
from typing import NamedTuple

from ..errors import InvalidInputError
from ..text import tidy
from .catalogue import BY_MANUAL, BY_NAMING, CATALOGUE, OTHER_PROTOCOLS, SECOND_HAND
from .channels import ChannelFormat, format_for
from .series import Region, Series
from .spelling import Reading, plain, readings

MAX_LENGTH = 64

# The letter after the dash tells where a set was sold.
_SUFFIXES = {"U": Region.AMERICA, "Z": Region.ELSEWHERE, "T": Region.ELSEWHERE}
# How alike a series and a number must be, from 0 to 1, for the series to be suggested.
_NEAR = 0.5
# Europe's numbers have a digit more than their series: the 55UQ75006LF is a UQ7500.
_FIFTH_DIGIT = re.compile(r"(?<=[A-Z]\d{4})\d$")


class _Match(NamedTuple):
    row: Series
    reading: Reading
    end: int

    @property
    def name(self) -> str:
        return self.reading.series(self.end)


def parse_model_number(text: str) -> str:
    """Return a model number as it is kept and shown. It need not be a known one, but it must speak this protocol."""
    number = " ".join(tidy(text).split())
    if len(number) > MAX_LENGTH or not number.isprintable():
        raise InvalidInputError("invalid_model_number")
    if any(reading.reach(OTHER_PROTOCOLS) for ways in readings(number) for reading in ways):
        raise InvalidInputError("other_protocol", value=number)
    return number


def find_series(model_number: str, country: str | None = None) -> Series | None:
    """Return the series of a model number. None if it is unknown, or if nothing settles its region."""
    match = _find(model_number, country)
    return match.row if match else None


def series_name(model_number: str, country: str | None = None) -> str | None:
    """Return the part of a number that was recognized, such as `LK550`. None if the number is unknown."""
    match = _find(model_number, country)
    return _FIFTH_DIGIT.sub("", match.name) if match else None


def nearest_series(model_number: str, country: str | None = None) -> list[str]:
    """Return the names of up to three series that are spelled most like a number, the nearest first."""
    typed = {reading.series() for ways in readings(model_number) for reading in ways}
    names = {name for row in CATALOGUE for name in row.examples}

    def likeness(name: str) -> tuple[float, float]:
        # What follows the series in a number is no misspelling.
        pairs = (SequenceMatcher(None, name, text[: len(name)]) for text in typed)
        # The quick ratio ignores the order, so that swapped letters count as nearer than a wrong one.
        return max(((pair.ratio(), pair.quick_ratio()) for pair in pairs), default=(0, 0))

    ranked = sorted(sorted(names), key=lambda name: (likeness(name), len(name)), reverse=True)
    return [name for name in ranked[:10] if likeness(name)[0] >= _NEAR and find_series(name, country)][:3]


def _region(model_number: str, country: str | None) -> Region | None:
    if country:
        return Region.AMERICA if format_for(country) is ChannelFormat.ATSC else Region.ELSEWHERE
    suffix = re.search(r"-\s*([A-Z])[A-Z]\b", plain(model_number))
    return _SUFFIXES.get(suffix[1]) if suffix else None


@lru_cache(maxsize=256)
def _find(model_number: str, country: str | None) -> _Match | None:
    region = _region(model_number, country)
    matches = [match for ways in readings(model_number) if (match := _best(ways, region))]
    # In `LG OLED TV OLED55C6P` the first OLED fits too, but the number itself says more.
    return max(matches, key=lambda match: len(match.name), default=None)


def _fitting(rows: Iterable[Series], ways: list[Reading]) -> list[_Match]:
    return [
        _Match(row, reading, end)
        for row in rows
        for pattern in row.patterns
        for reading in ways
        if (end := reading.reach(pattern))
    ]


def _best(ways: list[Reading], region: Region | None) -> _Match | None:
    """Return the first row with evidence that accounts for most of a number, or else what LG's naming says."""
    rows = (row for row in (*BY_MANUAL, *SECOND_HAND) if region is None or row.region in (None, region))
    if not (matches := _fitting(rows, ways)):
        return next(iter(_fitting(BY_NAMING, ways)), None)
    furthest = max(match.end for match in matches)
    matches = [match for match in matches if match.end == furthest]
    if region is None and len({match.row.region for match in matches} - {None}) > 1:
        return None
    return next((match for match in matches if match.row.region is region), matches[0])
