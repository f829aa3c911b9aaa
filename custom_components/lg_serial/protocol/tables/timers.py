"""A display's own on and off timers, and its clock, as bytes.

A timer's *code* is three bytes: the repeat, the hour and the minute. It is kept in a *slot* of a list, counted from 1.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
import re
from typing import Any, NamedTuple, Self

from ..errors import InvalidInputError
from ..text import fold, tidy
from ..wire.frames import READ, Kind, Recipient, Request
from .settings import CLOCK, Flag, Setting

TURN_ON, TURN_OFF = "turn_on", "turn_off"
# The command of each list.
LISTS = {TURN_ON: "fd", TURN_OFF: "fe"}
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
REPEATS = ("once", "daily", "weekdays", "monday_to_saturday", "weekends", *DAYS)

_TIME, _INPUT = "fx", "fu"
_FIRST_YEAR = 2010
# The first byte that reads each slot, and the one that deletes it.
_READ_SLOT = dict(enumerate((*range(0xF1, 0x100), *range(0xA1, 0xA7)), start=1))
_DELETE_SLOT = dict(enumerate((*range(0xE1, 0xF0), *range(0xB1, 0xB7)), start=1))

# 08:30, 8.30, 08:30:15, 0830, 8:30 PM or 8 pm. A bare 8 or 830 is more likely a slip.
_TIME_OF_DAY = re.compile(
    r"(?P<hour>\d\d?(?=[:.]| ?[ap])|\d\d(?=\d\d))"
    r"(?:[:.]?(?P<minute>[0-5]\d)(?::[0-5]\d)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?",
    re.ASCII | re.IGNORECASE,
)


class _When(NamedTuple):
    time: str
    repeat: str


class Timer(_When):
    """A time such as 08:30, one of `REPEATS`, and for an on-timer perhaps the name of a source.

    It unpacks and compares as the pair of time and repeat, which is what tells the timers of a list apart.
    """

    source: str | None = None

    def __new__(cls, time: str, repeat: str, source: str | None = None) -> Self:
        timer = super().__new__(cls, time, repeat)
        timer.source = source
        return timer

    def __repr__(self) -> str:
        return f"Timer({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | ({"source": self.source} if self.source else {})

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**self._asdict() | changes)


@dataclass(frozen=True)
class _Slot(Setting):
    """Something that a slot holds, in `size` bytes. Only some replies name the slot."""

    def read(self, recipient: Recipient) -> Request:
        padding = bytes([READ]) * min(self.size, 2)
        shape = f"({self.sub.hex()})?[0-9a-f]{{{2 * self.size}}}"
        return recipient.request(self.command, self.sub + padding, Kind.READ, shape)

    def parse(self, data: str) -> int:
        return int(data[-2 * self.size :], 16)


@dataclass(frozen=True)
class TimerFormat:
    """How a family writes timers. Which size, switches and inputs a display has is found out from the display."""

    # The numbers of slots that a list can have, from the least.
    sizes: tuple[int, ...]
    repeats: Mapping[str, int]
    # Whether the repeat is a set of days, which can be any.
    is_mask: bool = False
    # Whether an on-timer's input is written to its slot. Otherwise it has to follow the timer when that is added.
    has_input_slots: bool = False
    # The switch that each list may have.
    switches: Mapping[str, Flag] = field(default_factory=dict)

    def encode(self, timer: Timer) -> int:
        """Return a timer's code, or raise."""
        hour, minute = _parse_time(timer.time)
        for name, repeat in self.repeats.items():
            if fold(name) == fold(timer.repeat):
                return int.from_bytes(bytes([repeat, hour, minute]))
        raise InvalidInputError("invalid_value", value=timer.repeat, allowed=", ".join(self.repeats))

    def decode(self, code: int, source: str | None = None) -> list[Timer]:
        """Return what a code means: nothing if no table has it, and a timer a day for days that have no name."""
        repeat, hour, minute = code.to_bytes(3)
        names = [name for name, known in self.repeats.items() if known == repeat]
        if self.is_mask and not names:
            names = ["daily"] if repeat >= 0x7F else [day for day in DAYS if self.repeats[day] & repeat]
        return [Timer(f"{hour:02}:{minute:02}", name, source) for name in names if hour < 24 and minute < 60]

    def parts(self, code: int) -> list[int]:
        """Return the codes of the timers that a code is listed as."""
        return [self.encode(timer) for timer in self.decode(code)]

    def joined(self, code: int, other: int) -> int | None:
        """Return one code for the days of two timers, or None if they cannot share a slot."""
        if not self.is_mask or (time := code.to_bytes(3)[1:]) != other.to_bytes(3)[1:]:
            return None
        days = (code | other).to_bytes(3)[0]
        return int.from_bytes(bytes([self.repeats["daily"] if days >= 0x7F else days]) + time)


def _parse_time(time: object) -> tuple[int, int]:
    """Return the hour and the minute. A number is no time, since YAML turns 22:00 without quotes into 1320."""
    if isinstance(time, str) and (match := _TIME_OF_DAY.fullmatch(tidy(time))):
        hour, minute, half = int(match["hour"]), int(match["minute"] or 0), (match["half"] or "").lower()
        if half and 1 <= hour <= 12:
            return hour % 12 + (12 if half == "p" else 0), minute
        if not half and hour < 24:
            return hour, minute
    raise InvalidInputError("invalid_time", value=time)


def timer_in(name: str, slot: int) -> Setting:
    """Return what reads the code in a slot. An empty slot is refused, and so is one that the display lacks."""
    return _Slot(name, LISTS[name], sub=bytes([_READ_SLOT[slot]]), size=3)


def input_in(slot: int) -> Setting:
    """Return what reads the input of an on-timer, and on a display with input slots also writes it."""
    return _Slot("timer_input", _INPUT, sub=bytes([_READ_SLOT[slot]]))


def addition(recipient: Recipient, name: str, code: int) -> Request:
    """Build the request that adds a timer. It names no slot, so repeating it would add a second one."""
    return recipient.write_bytes(LISTS[name], code.to_bytes(3), Kind.ONCE)


def input_addition(recipient: Recipient, code: int) -> Request:
    """Build the request that gives the first on-timer an input, and moves the other inputs down by a slot."""
    return recipient.write(_INPUT, code, kind=Kind.ONCE)


def deletion(recipient: Recipient, name: str, slot: int) -> Request:
    """Build the request that deletes one timer. Repeating it would delete the one that has moved up."""
    return recipient.write_bytes(LISTS[name], bytes([_DELETE_SLOT[slot], READ, READ]), Kind.ONCE)


def date_request(recipient: Recipient, when: datetime) -> Request:
    """Build the request that sets the date."""
    if not 0 <= when.year - _FIRST_YEAR < READ:
        raise InvalidInputError("invalid_time", value=when.date())
    return recipient.write_bytes(CLOCK.command, bytes([when.year - _FIRST_YEAR, when.month, when.day]))


def time_request(recipient: Recipient, when: datetime) -> Request:
    """Build the request that sets the time. It works only once the date is set."""
    return recipient.write_bytes(_TIME, bytes([when.hour, when.minute, when.second]))


SIGNAGE = TimerFormat(
    (7, 16, 21),
    {name: code for code, name in enumerate((*REPEATS[:5], DAYS[-1], *DAYS[:-1]), start=1)},
    switches={TURN_ON: Flag(TURN_ON, "fb"), TURN_OFF: Flag(TURN_OFF, "fc")},
)
# Here `fb` and `fc` are no switches: they take two bytes, with a set of days.
MONITOR = TimerFormat(
    (4,),
    {
        "daily": 0x80,
        "weekdays": 0x1F,
        "monday_to_saturday": 0x3F,
        "weekends": 0x60,
        **{day: 1 << n for n, day in enumerate(DAYS)},
    },
    is_mask=True,
    has_input_slots=True,
)
