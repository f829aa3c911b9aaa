"""Channel numbers as data for `ma`. A TV's region fixes the format, and no command reports the region."""

from dataclasses import dataclass
from enum import StrEnum
import re

from ..errors import InvalidInputError
from ..text import tidy, without_full_stop
from .settings import Setting
from .sources import Tuner

COMMAND = "ma"
# Manuals disagree on whether the reply repeats five bytes or six.
REPLY_SHAPE = "[0-9a-f]{6,12}"


class ChannelFormat(StrEnum):
    """The three forms of `ma`."""

    ATSC = "atsc"
    DVB = "dvb"
    JAPAN = "japan"


# Korea, and the Americas except Colombia.
_ATSC_COUNTRIES = (
    "AG AI AR AS AW BB BM BO BR BS BZ CA CL CR CU CW DM DO EC GD GT GU GY HN JM KN KR KY LC MP MS MX NI PA "
    "PE PR PY SR SV SX TC TT US UY VC VE VG VI"
)
_NUMBER = "([0-9]{1,4})(?: *[-.] *([0-9]{1,4}))?"
_MAX = 9999
_MAX_DVB_ANALOG = 199
_DVB = {
    Tuner.ANALOG_ANTENNA: 0x00,
    Tuner.ANALOG_CABLE: 0x80,
    Tuner.ANTENNA: 0x10,
    Tuner.SATELLITE: 0x40,
    Tuner.CABLE: 0x90,
}
_JAPAN = {Tuner.ANTENNA: 0x02, Tuner.SATELLITE: 0x07, Tuner.CS1: 0x08, Tuner.CS2: 0x09}
_ATSC_ANALOG = {
    Tuner.ANALOG_ANTENNA: (0x00, range(0x02, 0x46)),
    Tuner.ANALOG_CABLE: (0x01, range(0x01, 0x7E)),
}
_ATSC_ANTENNA, _ATSC_CABLE = 0x22, 0x26
# For a cable channel such as 300. A TV that has both codes goes by the physical channel too with 46, and that is
# not known here. So 66 comes first, and 46 is for the TVs that refuse it.
ONE_PART_CABLE = (0x66, 0x46)


@dataclass(frozen=True)
class _Showing(Setting):
    """The reply is the physical channel, the major and the minor number, and the source. Its code is text."""

    def parse(self, data: str) -> str:
        physical, major, minor, source = int(data[:2], 16), int(data[2:6], 16), int(data[6:10], 16), int(data[10:], 16)
        if source & 0x0F <= 1:  # Analog.
            return str(physical)
        return f"{major}-{minor}" if minor and not source & 0x40 else str(major)


# Only ATSC TVs are known to answer it.
CHANNEL = _Showing("channel", COMMAND, shape="[0-9a-f]{12}", writable=False)


def spelled(text: str) -> str:
    """Write a valid channel number as a TV reports it: `07.2` is `7-2`."""
    return "-".join(str(int(part)) for part in re.findall("[0-9]+", tidy(text)))


def format_for(country: str | None) -> ChannelFormat:
    """Return the format of TVs sold in a country, given as its ISO code."""
    if country == "JP":
        return ChannelFormat.JAPAN
    return ChannelFormat.ATSC if country in _ATSC_COUNTRIES.split() else ChannelFormat.DVB


def encode(text: str, form: ChannelFormat, tuner: Tuner | None, one_part_cable: int = ONE_PART_CABLE[0]) -> bytes:
    """Return the data that tunes to `7`, `7-2` or `7.2`. `tuner` is the current input's, if it has one."""
    match = re.fullmatch(_NUMBER, without_full_stop(text))
    minor = int(match[2]) if match and match[2] else None
    data = match and _encode(int(match[1]), minor, form, tuner or Tuner.ANTENNA, one_part_cable)
    if not data:
        raise InvalidInputError("invalid_channel", value=text)
    return data


def _encode(major: int, minor: int | None, form: ChannelFormat, tuner: Tuner, one_part_cable: int) -> bytes | None:
    is_cable = tuner in (Tuner.CABLE, Tuner.ANALOG_CABLE)
    if form is ChannelFormat.JAPAN:
        return _six_bytes(major, minor or 0, _JAPAN.get(tuner, _JAPAN[Tuner.ANTENNA]))
    if minor is not None:
        return _six_bytes(major, minor, _ATSC_CABLE if is_cable else _ATSC_ANTENNA)
    if form is ChannelFormat.DVB:
        limit = _MAX_DVB_ANALOG if tuner in _ATSC_ANALOG else _MAX
        return major.to_bytes(2) + bytes([_DVB.get(tuner, _DVB[Tuner.ANTENNA])]) if major <= limit else None
    if tuner in _ATSC_ANALOG:
        code, channels = _ATSC_ANALOG[tuner]
        return bytes([major, 0, 0, 0, 0, code]) if major in channels else None
    return _six_bytes(major, 0, one_part_cable if is_cable else _ATSC_ANTENNA)


def _six_bytes(major: int, minor: int, code: int) -> bytes | None:
    return b"\0" + major.to_bytes(2) + minor.to_bytes(2) + bytes([code]) if major else None
