"""What each command means. Families pick from these rows and adjust them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
import math
import re

from ..errors import InvalidInputError
from ..wire.frames import BYTE, Recipient, Request

Code = int | str
Value = bool | int | float | str

# Seconds between polls, before a long chain stretches them. `display.plan` reads some settings more often.
FAST, MEDIUM, SLOW, ONCE_PER_WAKE = 1.0, 5.0, 60.0, math.inf


@dataclass(frozen=True)
class Setting:
    """Something a display can be asked for with FF. Its value is its code."""

    key: str
    command: str
    sub: bytes = field(default=b"", kw_only=True)
    shape: str = field(default=BYTE, kw_only=True)
    interval: float = field(default=SLOW, kw_only=True)
    writable: bool = field(default=True, kw_only=True)
    # Kept per input or picture mode, so worth reading again when one of those changes.
    per_picture: bool = field(default=False, kw_only=True)
    # The code by which a display says that it lacks this part.
    absent: int | None = field(default=None, kw_only=True)

    def read(self, recipient: Recipient) -> Request:
        """Build the request that reads this setting."""
        return recipient.read(self.command, self.sub, self.shape)

    def parse(self, data: str) -> Code:
        """Return the code in the data of an OK reply."""
        return int(data[len(self.sub) * 2 :], 16)

    def decode(self, code: Code) -> Value | None:
        """Return what a code means, or None if no table has it."""
        return code

    def encode(self, value: Value) -> int:
        """Return the code for a value."""
        raise InvalidInputError("unsupported")


@dataclass(frozen=True)
class Level(Setting):
    """A number: `minimum` at the code `first`, and one `step` more for each code after it."""

    maximum: int = 100
    minimum: int = 0
    step: int = 1
    first: int = 0
    unit: str | None = None

    def decode(self, code: Code) -> int | None:
        value = self.minimum + (int(code) - self.first) * self.step
        return value if self.minimum <= value <= self.maximum else None

    def encode(self, value: Value) -> int:
        if isinstance(value, str) or not self.minimum <= value <= self.maximum:
            raise InvalidInputError("invalid_value", value=value, allowed=f"{self.minimum} to {self.maximum}")
        return self.first + round((value - self.minimum) / self.step)


@dataclass(frozen=True)
class Choice(Setting):
    """One of several names. `rare` ones exist on only some of a family, and are offered once seen."""

    options: Mapping[int, str]
    rare: tuple[int, ...] = ()
    # Second names, where it is not known which of two a display uses.
    aliases: Mapping[str, int] = field(default_factory=dict, kw_only=True)

    def decode(self, code: Code) -> str | None:
        return self.options.get(int(code))

    def encode(self, value: Value) -> int:
        for code, name in self.options.items():
            if name == value:
                return code
        if str(value) in self.aliases:
            return self.aliases[str(value)]
        raise InvalidInputError("invalid_value", value=value, allowed=", ".join(self.options.values()))


@dataclass(frozen=True)
class Flag(Setting):
    """On or off. The first code of each is the one written."""

    on: tuple[int, ...] = (0x01,)
    off: tuple[int, ...] = (0x00,)

    def decode(self, code: Code) -> bool | None:
        return code in self.on if code in self.on + self.off else None

    def encode(self, value: Value) -> int:
        if not isinstance(value, bool):
            raise InvalidInputError("invalid_value", value=value, allowed="on, off")
        return (self.on if value else self.off)[0]


@dataclass(frozen=True)
class Text(Setting):
    """Part of a display's identity."""

    convert: Callable[[str], str] = str
    interval: float = field(default=ONCE_PER_WAKE, kw_only=True)
    writable: bool = field(default=False, kw_only=True)

    def parse(self, data: str) -> str:
        return self.convert(data)


def _hex_text(data: str) -> str:
    return bytes.fromhex(data).decode("ascii").strip("\0 ")


def _version(data: str) -> str:
    return re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1.\2.\3", data)


POWER = Flag("power", "ka", interval=FAST)
INPUT = Setting("input", "xb", interval=FAST)
OLD_INPUT = Setting("input", "kb", interval=FAST)

VOLUME = Level("volume", "kf", interval=MEDIUM)
MUTE = Flag("mute", "ke", on=(0x00,), off=(0x01,), interval=MEDIUM)
# 02 mutes and shows captions.
REVERSED_MUTE = Flag("mute", "ke", on=(0x01, 0x02), off=(0x00,), interval=MEDIUM)
TREBLE = Level("treble", "kr")
BASS = Level("bass", "ks")
BALANCE = Level("balance", "kt")
SPEAKER = Flag("speaker", "dv")
AUTO_VOLUME = Flag("auto_volume", "du")

# 10 blanks the picture but leaves the menus.
SCREEN = Flag("screen", "kd", on=(0x00,), off=(0x01, 0x10))
REVERSED_SCREEN = Flag("screen", "kd", on=(0x01,), off=(0x00,))
REMOTE_LOCK = Flag("remote_lock", "km")
OSD = Flag("on_screen_display", "kl")

BACKLIGHT = Level("backlight", "mg", per_picture=True)
CONTRAST = Level("contrast", "kg", per_picture=True)
BRIGHTNESS = Level("brightness", "kh", per_picture=True)
COLOR = Level("color", "ki", per_picture=True)
TINT = Level("tint", "kj", per_picture=True)
SHARPNESS = Level("sharpness", "kk", per_picture=True)
SHARPNESS_TO_50 = Level("sharpness", "kk", maximum=50, per_picture=True)
COLOR_TEMPERATURE = Level("color_temperature", "xu", per_picture=True)
COLOR_TEMPERATURE_KELVIN = Level(
    "color_temperature", "xu", minimum=3200, maximum=13000, step=100, first=0x70, unit="K", per_picture=True
)
COLOR_PRESET = Choice(
    "color_preset", "ku", {0x00: "medium", 0x01: "cool", 0x02: "warm", 0x03: "user", 0x04: "natural"},
    rare=(0x03, 0x04), per_picture=True,
)  # fmt: skip

NATURAL_TILE = Flag("natural_tile", "dj")
NO_SIGNAL_OFF = Flag("no_signal_power_off", "fg")
WAKE_ON_LAN = Flag("wake_on_lan", "fw")
POWER_ON_DELAY = Level("power_on_delay", "fh", maximum=250, unit="s")
POWER_RESTORE = Choice("power_restore", "tr", {0x00: "last_state", 0x01: "standby", 0x02: "on"})
PM_MODE = Choice(
    "pm_mode",
    "sn",
    {
        0x00: "power_off",
        0x01: "keep_aspect_ratio",
        0x02: "screen_off",
        0x03: "screen_off_always",
        0x04: "screen_off_backlight_on",
        0x05: "network_ready",
    },
    sub=b"\x0c",
)

# How a temperature below zero is coded is unknown, so the upper half of the byte means nothing.
TEMPERATURE = Level("temperature", "dn", maximum=127, writable=False)
HOURS = Setting("hours_in_use", "dl", shape="[0-9a-f]{1,8}", writable=False)
SIGNAL = Flag("signal", "sv", sub=b"\x02", writable=False, per_picture=True)
OLD_SIGNAL = Flag("signal", "kz", on=(0x00,), off=(0x01,), writable=False, per_picture=True)
FAN_FAULT = Flag("fan_fault", "dw", on=(0x00,), off=(0x01,), absent=0x02, writable=False)
LAMP_FAULT = Flag("lamp_fault", "dp", on=(0x00,), off=(0x01,), writable=False)
OFF_REASON = Choice(
    "power_off_reason",
    "kz",
    {
        0x00: "none",
        0x01: "none",
        0x02: "remote",
        0x03: "sleep_timer",
        0x04: "serial",
        0x05: "supply_fault",
        0x06: "mains_lost",
        0x07: "fan_alarm",
        0x08: "off_timer",
        0x09: "automatic",
        0x0A: "av_board",
    },
    writable=False,
)

MODEL = Text("model", "fv", _hex_text, shape="([2-7][0-9a-f]){3,}(00)*")
SERIAL_NUMBER = Text("serial_number", "fy", shape=r"[\w-]{5,}")
FIRMWARE = Text("firmware", "fz", _version, shape=r"[\w.-]{3,}")

# Commands without a read. FF is a service key for `mc` and the 15 x 15 layout for `dd`.
KEY_COMMAND = "mc"
AUTO_ADJUST = ("ju", 0x01)
TILE_LAYOUT = "dd"
TILE_NUMBER = "di"
TILING_OFF = 0x00
