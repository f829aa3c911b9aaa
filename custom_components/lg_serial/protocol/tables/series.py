"""A row of the catalogue: the names that it covers, and their tables."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
import re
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
    # The models whose manuals it rests on, if any.
    manuals: str
    family: Family
    region: Region | None = None
    # What those manuals do not show, and what stands in for it.
    caveat: str = ""
    # Matches a model number without its size, where `names` cannot say it.
    pattern: str = ""
    # Whether it rests on the codes that control systems use for it, or on an owner's report.
    second_hand: bool = False
    # The settings that the row gives itself, rather than taking its family's.
    own: frozenset[str] = frozenset()

    @property
    def has_evidence(self) -> bool:
        """Whether its codes rest on more than LG's naming."""
        return bool(self.manuals) or self.second_hand

    @cached_property
    def patterns(self) -> list[str]:
        """The regular expressions that match its numbers."""
        return [self.pattern] if self.pattern else re.sub("[- ]", "", self.names).replace("x", r"\d?").split(",")

    @property
    def examples(self) -> list[str]:
        """Its names that stand for one series each."""
        return [name for name in self.names.split(", ") if "x" not in name]


def series(
    names: str,
    manuals: str,
    base: Family,
    *rows: Setting,
    region: Region | None = None,
    caveat: str = "",
    pattern: str = "",
    second_hand: bool = False,
    **changes: Any,
) -> Series:
    """Build a row from the family that it starts from, the settings that differ, and other changes."""
    family = base.changed(*rows, variant=names, **changes) if rows or changes else base
    return Series(names, manuals, family, region, caveat, pattern, second_hand, frozenset(row.key for row in rows))
