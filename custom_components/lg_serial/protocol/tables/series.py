"""A row of the catalogue: the names that it covers, and their tables."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from .families import Family
from .settings import Setting


class Region(StrEnum):
    """Where a set was sold, for the names that LG used twice."""

    AMERICA = "North America"
    ELSEWHERE = "Europe and Asia"


@dataclass(frozen=True)
class Series:
    """Models that share their codes."""

    # Without the size in front, unless that matters. An x stands for a digit that may be missing.
    names: str
    # The models whose manuals it rests on. Empty where it goes by LG's naming alone.
    manuals: str
    family: Family
    region: Region | None = None
    # What those manuals do not show, and what stands in for it.
    caveat: str = ""
    # Matches a model number without its size, where `names` cannot say it.
    pattern: str = ""


def series(
    names: str,
    manuals: str,
    base: Family,
    *rows: Setting,
    region: Region | None = None,
    caveat: str = "",
    pattern: str = "",
    **changes: Any,
) -> Series:
    """Build a row from the family that it starts from, the settings that differ, and other changes."""
    family = base.changed(*rows, variant=names, **changes) if rows or changes else base
    return Series(names, manuals, family, region, caveat, pattern)
