"""Commands typed by hand: their form, and the guard against those that do damage."""

import re

from ..errors import InvalidInputError
from ..wire.frames import ANYTHING, READ, Kind, Recipient, Request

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
            "(fd|fe|ss|sn 9b) [be].",  # deletes timers, the brightness schedule or holidays, in any of 21 slots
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
    if command not in _CAPITALIZED:
        command = command.lower()
    payload = _parse_data(data)
    if not force:
        guard(command, payload)
    repeated = payload[:1].hex() if command in _WITH_SUB_COMMAND else ""
    return recipient.request(command, payload, Kind.ONCE, repeated + ANYTHING)


def _parse_data(data: str) -> bytes:
    """Read bytes such as `0c 5`, `0x10`, `0cff` or `00,01,10`. An odd run of digits could be cut two ways."""
    words = [word.removeprefix("0x") for word in re.split(" *[,;:] *| +", data.strip(" ").lower())]
    if all(re.fullmatch("[0-9a-f]|([0-9a-f]{2})+", word) for word in words):
        payload = b"".join(bytes.fromhex(word.zfill(2)) for word in words)
        if len(payload) <= _MAX_BYTES:
            return payload
    raise InvalidInputError("invalid_data", limit=_MAX_BYTES)


def _is_dangerous(command: str, data: bytes) -> bool:
    return _DANGEROUS.match(f"{command} {data.hex(' ')}") is not None


def guard(command: str, data: bytes) -> None:
    """Raise for a command that can do damage."""
    if _is_dangerous(command, data):
        raise InvalidInputError("dangerous")


def is_read(request: Request) -> bool:
    """Tell whether a typed command is a plain read, which does no harm if it is made again."""
    is_plain = len(request.data) == 1 + (request.command in _WITH_SUB_COMMAND) and request.data[-1] == READ
    return is_plain and not _is_dangerous(request.command, request.data)
