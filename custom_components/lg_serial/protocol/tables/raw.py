"""Commands typed by hand: their form, and the guard against those that do damage."""

import re

from ..errors import InvalidInputError
from ..wire.frames import ANYTHING, Kind, Recipient, Request

_MAX_BYTES = 16
_CAPITALIZED = ("nS",)
_WITH_SUB_COMMAND = ("sn", "sv")

# Patterns over the command and its data, in lower case with two digits a byte.
_DANGEROUS = re.compile(
    "|".join(
        (
            "a. ",  # undocumented; has changed a TV's features past a factory reset
            "fk ",  # picture or factory reset
            "jx ",  # changes the Set ID
            "mc .*(f[3a-f]|8[5-7]|a0)",  # service keys, fixed volumes, shop mode, keypad lock
            "dd ff",  # not a read but the 15 x 15 layout
            "(fd|fe|ss) e[0-7]",  # deletes timers or the brightness schedule
            "sd 00",  # turns daylight saving off
            "sn (8[0-2f]|a[78]|9c|52|ca)",  # network, password, reboot, actions, and data in which FF is no read
            "sn 0c (?!(05|ff)$)|fw 00",  # can stop power-on over the network
            "ka 02",  # restarts signage
            "km 01|t[op] 02",  # locks the keys, even for power-on
            "kd (01|10)|jq 05|kl 00",  # makes the display look broken
            "m[bd] ",  # deletes or blocks the channel
            "(j[mno]|s[xyz]) (?!ff$)",  # overwrites the white balance
            "jp (?!(02|08|ff)$)",  # replaces the picture with a pattern
            "(ju|jv|xt|xv) ff",  # no read is documented, so the effect is unknown
        )
    )
)


def raw_request(recipient: Recipient, command: str, data: str, *, force: bool = False) -> Request:
    """Check a typed command and build its request from the parsed bytes, so nothing else can ride along."""
    command = command.strip(" ")
    if not re.fullmatch("[A-Za-z][A-Za-z$]", command):
        raise InvalidInputError("invalid_command")
    if not re.fullmatch(f" *[0-9A-Fa-f]{{1,2}}( +[0-9A-Fa-f]{{1,2}}){{0,{_MAX_BYTES - 1}}} *", data):
        raise InvalidInputError("invalid_data", limit=_MAX_BYTES)
    if command not in _CAPITALIZED:
        command = command.lower()
    payload = bytes(int(byte, 16) for byte in data.split())
    if not force and _DANGEROUS.match(f"{command} {payload.hex(' ')}"):
        raise InvalidInputError("dangerous")
    repeated = payload[:1].hex() if command in _WITH_SUB_COMMAND else ""
    return recipient.request(command, payload, Kind.ONCE, repeated + ANYTHING)
