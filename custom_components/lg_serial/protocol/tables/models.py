"""Finds a model number in the catalogue, as labels and people spell it."""

from difflib import get_close_matches
from functools import lru_cache
import re
import unicodedata

from ..errors import InvalidInputError
from ..text import tidy
from .catalogue import BY_MANUAL, BY_NAMING, OTHER_PROTOCOLS
from .channels import ChannelFormat, format_for
from .series import Region, Series

MAX_LENGTH = 64

# What may stand before the series: a brand, and the size.
_FRONT = r"(?:LG(?:ELECTRONICS)?)?(?:ZENITH|FLATRON|SIGNATURE|MINIBEAM|MODEL)*(?:\d{2,3}(?:INCH|ZOLL)?)?"
# The letter after the dash tells where a set was sold.
_SUFFIXES = {"U": Region.AMERICA, "Z": Region.ELSEWHERE, "T": Region.ELSEWHERE}


def parse_model_number(text: str) -> str:
    """Return a model number as it is kept and shown. It need not be a known one."""
    number = " ".join(tidy(text).split())
    if len(number) > MAX_LENGTH or not number.isprintable():
        raise InvalidInputError("invalid_model_number")
    if re.match(rf"{_FRONT}(?:{OTHER_PROTOCOLS})", _bare(number)):
        raise InvalidInputError("other_protocol", value=number)
    return number


def _bare(number: str) -> str:
    return re.sub("[^A-Z0-9]", "", number.upper())


def _reach(row: Series, number: str) -> int:
    """Return how much of a number a row accounts for. A longer run of digits is another series."""
    names = row.pattern or re.sub("[- ]", "", row.names).replace("x", r"\d?").replace(",", "|")
    options = [names] if row.pattern else names.split("|")
    matches = (re.match(rf"{_FRONT}(?:{option})(?!(?<=\d)\d)", number) for option in options)
    return max((match.end() for match in matches if match), default=0)


@lru_cache(maxsize=256)
def find_series(model_number: str, country: str | None = None) -> Series | None:
    """Return the series of a model number. None if it is unknown, or if nothing settles its region."""
    text = unicodedata.normalize("NFKD", tidy(model_number)).upper()
    number, suffix = re.sub("[^A-Z0-9]", "", text), re.search(r"-\s*([A-Z])[A-Z]\b", text)
    if country:
        region: Region | None = Region.AMERICA if format_for(country) is ChannelFormat.ATSC else Region.ELSEWHERE
    else:
        region = _SUFFIXES.get(suffix[1]) if suffix else None
    reaches = [(_reach(row, number), row) for row in BY_MANUAL if region is None or row.region in (None, region)]
    if not (furthest := max(reach for reach, _ in reaches)):
        return next((row for row in BY_NAMING if _reach(row, number)), None)
    rows = [row for reach, row in reaches if reach == furthest]
    if region is None and len({row.region for row in rows} - {None}) > 1:
        return None
    return next((row for row in rows if row.region is region), rows[0])


def series_name(model_number: str, country: str | None = None) -> str | None:
    """Return a short name by which to confirm a number, such as `LK550 (TV, 2009 to 2013)`. None if it is unknown."""
    if (row := find_series(model_number, country)) is None:
        return None
    return f"{re.sub(f'^{_FRONT}', '', _bare(model_number.partition('-')[0]))} ({row.family.name})"


def nearest_series(model_number: str, country: str | None = None) -> list[str]:
    """Return the names of up to three series that are spelled most like a number."""
    names = {name for row in BY_MANUAL for name in row.names.split(", ") if find_series(name, country)}
    return get_close_matches(re.sub(f"^{_FRONT}", "", _bare(model_number)), sorted(names), cutoff=0.4)
