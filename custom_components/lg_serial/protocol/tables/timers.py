"""A display's own on and off timers, and its clock, as bytes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
import re
from typing import NamedTuple

from ..errors import InvalidInputError
from ..text import fold, tidy
from ..wire.frames import READ, Kind, Recipient, Request
from .settings import CLOCK, Flag, Setting

# The command of each list.
LISTS = {"turn_on": "fd", "turn_off": "fe"}
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
REPEATS = ("once", "daily", "weekdays", "monday_to_saturday", "weekends", *DAYS)

_TIME = "fx"
_FIRST_YEAR = 2010
_READ_SLOT, _DELETE_ALL = 0xF0, 0xE0


class Timer(NamedTuple):
    """A time such as 08:30, and one of `REPEATS`."""

    time: str
    repeat: str


@dataclass(frozen=True)
class _Slot(Setting):
    """One place in a list. Its code is the repeat, the hour and the minute. Only some replies name the place."""

    def read(self, recipient: Recipient) -> Request:
        return recipient.request(
            self.command, self.sub + bytes([READ, READ]), Kind.READ, f"({self.sub.hex()})?[0-9a-f]{{6}}"
        )

    def parse(self, data: str) -> int:
        return int(data[-6:], 16)


@dataclass(frozen=True)
class TimerFormat:
    """How a family keeps timers. Each is a code of three bytes."""

    slots: int
    repeats: Mapping[str, int]
    # Whether the repeat is a set of days, which can be any.
    is_mask: bool = False
    # The switch that each list has, where there is one.
    switches: Mapping[str, Flag] | None = None

    def reads(self, name: str) -> list[Setting]:
        """Return the places of a list."""
        return [_Slot(name, LISTS[name], sub=bytes([_READ_SLOT + n])) for n in range(1, self.slots + 1)]

    def encode(self, timers: Iterable[Timer]) -> list[int]:
        """Return the codes of a list, each once. Raise unless all of it is possible."""
        codes = list(dict.fromkeys(self._encode(timer) for timer in timers))
        if len(codes) > self.slots:
            raise InvalidInputError("too_many_timers", limit=self.slots)
        return codes

    def _encode(self, timer: Timer) -> int:
        if not (time := re.fullmatch("([01]?[0-9]|2[0-3])[:.]([0-5][0-9])(:00)?", tidy(timer.time))):
            raise InvalidInputError("invalid_time", value=timer.time)
        if (
            repeat := next((code for name, code in self.repeats.items() if fold(name) == fold(timer.repeat)), None)
        ) is None:
            raise InvalidInputError("invalid_value", value=timer.repeat, allowed=", ".join(self.repeats))
        return int.from_bytes(bytes([repeat, int(time[1]), int(time[2])]))

    def decode(self, code: int) -> list[Timer]:
        """Return what a code means: nothing for an empty place, and a timer a day for days that have no name."""
        repeat, hour, minute = code.to_bytes(3)
        names = [name for name, known in self.repeats.items() if known == repeat]
        if self.is_mask and not names:
            names = ["daily"] if repeat >= 0x7F else [day for day in DAYS if self.repeats[day] & repeat]
        return [Timer(f"{hour:02}:{minute:02}", name) for name in names if hour < 24 and minute < 60]


def addition(recipient: Recipient, name: str, code: int) -> Request:
    """Build the request that adds a timer. It names no place, so repeating it would add a second one."""
    return recipient.write_bytes(LISTS[name], code.to_bytes(3), Kind.ONCE)


def deletion(recipient: Recipient, name: str) -> Request:
    """Build the request that empties a list."""
    return recipient.write_bytes(LISTS[name], bytes([_DELETE_ALL, READ, READ]))


def date_request(recipient: Recipient, when: datetime) -> Request:
    """Build the request that sets the date."""
    if not 0 <= when.year - _FIRST_YEAR < READ:
        raise InvalidInputError("invalid_time", value=when.date())
    return recipient.write_bytes(CLOCK.command, bytes([when.year - _FIRST_YEAR, when.month, when.day]))


def time_request(recipient: Recipient, when: datetime) -> Request:
    """Build the request that sets the time. It works only once the date is set."""
    return recipient.write_bytes(_TIME, bytes([when.hour, when.minute, when.second]))


SIGNAGE_WEBOS = TimerFormat(7, {name: code for code, name in enumerate((*REPEATS[:5], DAYS[-1], *DAYS[:-1]), start=1)})
SIGNAGE = TimerFormat(
    7, SIGNAGE_WEBOS.repeats, switches={"turn_on": Flag("turn_on", "fb"), "turn_off": Flag("turn_off", "fc")}
)
MONITOR = TimerFormat(
    4,
    {
        "daily": 0x80,
        "weekdays": 0x1F,
        "monday_to_saturday": 0x3F,
        "weekends": 0x60,
        **{day: 1 << n for n, day in enumerate(DAYS)},
    },
    is_mask=True,
)
