"""What each command means. Families pick from these rows and adjust them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
import math
import re

from ..errors import InvalidInputError
from ..wire.frames import BYTE, KEY_COMMAND as KEY_COMMAND, Recipient, Request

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
    # False where FF is not known to be a read. Its value is then the last one written.
    readable: bool = field(default=True, kw_only=True)
    # The bytes of its code.
    size: int = field(default=1, kw_only=True)

    def read(self, recipient: Recipient) -> Request:
        """Build the request that reads this setting."""
        if not self.readable:
            raise InvalidInputError("unsupported")
        return recipient.read(self.command, self.sub, self.shape)

    def write(self, recipient: Recipient, code: int) -> Request:
        """Build the request that gives this setting a code."""
        if self.size > 1:
            return recipient.write_bytes(self.command, code.to_bytes(self.size))
        return recipient.write(self.command, code, self.sub)

    def written(self, request: Request) -> int:
        """Return the code in such a request."""
        return int.from_bytes(request.data[-self.size :])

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


@dataclass(frozen=True)
class Layout(Setting):
    """The video wall that a display is part of: `off`, or rows by columns, such as `2x3`.

    The three bytes are whether tiling is on, the rows and the columns. `dd` takes the columns first.
    """

    def decode(self, code: Code) -> str | None:
        is_on, rows, columns = int(code).to_bytes(self.size)
        if not is_on or max(rows, columns) <= 1:
            return "off"
        return f"{rows}x{columns}" if rows and columns else None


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
POWER_ON_DELAY_TO_100 = Level("power_on_delay", "fh", unit="s")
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
NO_USE_OFF = Choice("no_use_power_off", "mn", dict(enumerate(("off", "4_hours", "6_hours", "8_hours"))))
NO_USE_OFF_4_HOURS = Choice("no_use_power_off", "mn", dict(enumerate(("off", "4_hours"))))
OLD_POWER_MANAGEMENT = Choice("power_management", "fj", dict(enumerate(("off", "on"))))
POWER_MANAGEMENT = Choice(
    "power_management",
    "fj",
    {0x00: "off", 0x02: "10_seconds", 0x04: "1_minute", 0x05: "3_minutes", 0x06: "5_minutes", 0x07: "10_minutes"},
)
KEY_LOCK = Choice("key_lock", "to", dict(enumerate(("off", "all_but_power", "all"))))
FAIL_OVER = Choice("fail_over", "mi", dict(enumerate(("off", "auto", "custom"))))
AUDIO_OUTPUT = Choice("audio_output", "sn", dict(enumerate(("off", "variable", "fixed"))), sub=b"\xaa")
LOCAL_DIMMING = Flag("local_dimming", "sn", sub=b"\xc1")
_ANGLES = dict(enumerate(("off", "90", "270", "180")))
ROTATION = Choice("rotation", "th", _ANGLES)
INPUT_ROTATION = Choice("input_rotation", "sn", _ANGLES, sub=b"\x85")
GAINS = tuple(
    Level(f"{color}_gain", command, maximum=0xFE, per_picture=True)
    for color, command in (("red", "jm"), ("green", "jn"), ("blue", "jo"))
)
# The bytes are the mode, the pattern, the order of the eyes (left, right) and the depth (the middle).
THREE_D = Choice(
    "3d_mode",
    "xt",
    {
        0x01000000: "off",
        0x0001010A: "side_by_side",
        0x0000010A: "top_and_bottom",
        0x0002010A: "checkerboard",
        0x0003010A: "frame_sequential",
        0x02000000: "3d_to_2d",
        0x0300010A: "2d_to_3d",
    },
    readable=False,
    size=4,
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
# Numbered differently from the PM mode.
PANEL_STATE = Choice(
    "panel_state",
    "sv",
    dict(enumerate(("screen_on", "screen_off", "screen_off_always", "keep_aspect_ratio", "screen_off_backlight_on"))),
    sub=b"\x03",
    writable=False,
)
# The date. It is read only to learn that there is a clock, and its length tells it from a power reply.
CLOCK = Setting("set_clock", "fa", shape="[0-9a-f]{6}", interval=ONCE_PER_WAKE, writable=False)
# Its reply has the same letter as the firmware's. Most versions do not fit this shape, but 01.02.03 would.
TILING = Layout("tiling", "dz", shape="0[01]0[0-9a-f]0[0-9a-f]", size=3, writable=False)

MODEL = Text("model", "fv", _hex_text, shape="([2-7][0-9a-f]){3,}(00)*")
SERIAL_NUMBER = Text("serial_number", "fy", shape=r"[\w-]{5,}")
FIRMWARE = Text("firmware", "fz", _version, shape=r"[\w.-]{3,}")

# Commands without a read, like `KEY_COMMAND`. For `dd`, FF is the 15 x 15 layout.
AUTO_ADJUST = ("ju", 0x01)
RESTART = ("ka", 0x02)
TILE_LAYOUT = "dd"
TILE_NUMBER = "di"
TILING_OFF = 0x00
