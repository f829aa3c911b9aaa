"""LG's serial protocol for TVs and signage, with no Home Assistant in it.

async with Bus("/dev/ttyUSB0") as bus, Display(bus, 1) as display:
    await display.set_power(True)
    await display.set("input", "HDMI 2")
"""

from importlib import import_module
import sys

from .discovery import Found, Survey, survey
from .display import Display
from .display.state import DisplayState, Learned, Options
from .errors import (
    InvalidInputError,
    LgSerialError,
    LinkError,
    NoReplyError,
    PowerError,
    QueueFullError,
    RefusedError,
)
from .tables.channels import ChannelFormat
from .tables.families import FAMILIES, Family
from .tables.settings import Value
from .tables.sources import SourceOptions
from .tables.timers import Timer
from .tiles import clear_tiles, set_tiles
from .wall import Wall
from .wire.address import parse_address, parse_set_ids
from .wire.bus import Bus
from .wire.frames import Reply
from .wire.opener import Opener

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
    "Timer",
    "Value",
    "Wall",
    "clear_tiles",
    "parse_address",
    "parse_set_ids",
    "set_tiles",
    "survey",
]

# Released module paths, such as `lg_serial.frames`, and the folder that each is in.
_ALIASES = {
    "wire": ("address", "bus", "frames", "opener"),
    "tables": ("channels", "families", "keys", "raw", "settings", "sources"),
    "display": ("state",),
    "display.power": ("wake",),
}
for _folder, _names in _ALIASES.items():
    for _name in _names:
        globals()[_name] = sys.modules[f"{__name__}.{_name}"] = import_module(f".{_folder}.{_name}", __name__)
