"""LG's serial protocol for TVs and signage, with no Home Assistant in it.

async with Bus("/dev/ttyUSB0") as bus, Display(bus, 1) as display:
    await display.set_power(True)
    await display.set("input", "HDMI 2")
"""

from .address import parse_address, parse_set_ids
from .bus import Bus
from .channels import ChannelFormat
from .discovery import Found, Survey, survey
from .display import Display
from .errors import (
    InvalidInputError,
    LgSerialError,
    LinkError,
    NoReplyError,
    PowerError,
    QueueFullError,
    RefusedError,
)
from .families import FAMILIES, Family
from .frames import Reply
from .opener import Opener
from .settings import Value
from .sources import SourceOptions
from .state import DisplayState, Learned, Options
from .wall import Wall, clear_tiles, set_tiles

__all__ = [
    "FAMILIES",
    "Bus",
    "ChannelFormat",
    "Display",
    "DisplayState",
    "Family",
    "Found",
    "InvalidInputError",
    "Learned",
    "LgSerialError",
    "LinkError",
    "NoReplyError",
    "Opener",
    "Options",
    "PowerError",
    "QueueFullError",
    "RefusedError",
    "Reply",
    "SourceOptions",
    "Survey",
    "Value",
    "Wall",
    "clear_tiles",
    "parse_address",
    "parse_set_ids",
    "set_tiles",
    "survey",
]
