"""What the command line says of itself: its commands and flags, and its advice when something goes wrong."""

import argparse
from collections.abc import Sequence
from importlib import metadata
import json
from pathlib import Path
import sys

from .causes import CAUSES, why_closed, why_never_on, why_silent
from .discovery import OTHER_BAUDRATE
from .display.power.machine import DEFAULT_WAKE_TIMEOUT
from .errors import LgSerialError
from .tables.channels import CHANNEL
from .tables.families import FAMILIES
from .tables.models import nearest_series
from .tables.settings import CLOCK, POWER, THREE_D
from .wire.address import takes_baudrate
from .wire.link import DEFAULT_BAUDRATE

_ROWS = [POWER, THREE_D, *(row for family in FAMILIES.values() for row in family.settings.values())]
SETTINGS = sorted({CHANNEL.key, *(row.key for row in _ROWS)} - {CLOCK.key})

_EPILOG = "exit codes: 0 done, 1 refused, 2 bad input, 3 the port cannot be used, 4 no reply, 5 the display is off"
_SETTING_HELP = "such as power, input or volume; --list-settings names them all"
_DEFAULTS = {
    "set_id": "",
    "family": None,
    "model": "",
    "country": None,
    "baudrate": DEFAULT_BAUDRATE,
    "rtscts": False,
    "dsrdtr": False,
    "wake_timeout": DEFAULT_WAKE_TIMEOUT,
    "json": False,
    "trace": False,
}

# The library's messages hold anywhere. These sentences follow them, and name the flag that helps.
_ADVICE = {
    "no_reply": "Set IDs other than 1 need --set-id, and the scan command finds them.",
    "garbled": "Set the rate of a serial port with --baudrate. A network bridge has its own setting for it.",
    "invalid_address": "Write PORT like /dev/ttyUSB0, COM3 or 192.0.2.10:4999.",
    "invalid_set_ids": "If you do not know the Set ID, run the scan command without --set-id.",
    "unsupported": "If it should, give the number on its label with --model.",
    "missing_key": "If it should, give the number on its label with --model.",
    "invalid_command": "To press a key such as menu, use the key command.",
    "never_on": "If it is only slow, allow more seconds with --wake-timeout.",
    "standby": "The command for that is: set power on",
    "invalid_channel": "How a TV is tuned depends on where it was sold, so check --country too.",
}


class UsageError(Exception):
    """Bad input that only the command line can get. Its argument is the whole message."""

    # In JSON it goes by the key of the library's error for a value that is not possible.
    key = "invalid_value"


def explain(error: LgSerialError | UsageError, silent_line: str | None = None) -> str:
    """Say what went wrong and what to do. `silent_line` is the port's address, if nothing has answered there."""
    message, advice = str(error).replace("Use force", "Add --force"), _ADVICE.get(error.key, "")
    headline = message.partition(". ")[0]  # The causes of this line take the place of the general advice.
    if silent_line and error.key == "cannot_open":
        return f"{headline}. {CAUSES[why_closed(silent_line)]}"
    if not silent_line or error.key not in ("no_reply", "never_on"):
        return f"{message} {advice}".strip()
    keys = why_silent(silent_line) if error.key == "no_reply" else why_never_on(silent_line, has_worked=False)
    if takes_baudrate(silent_line):
        advice += f" A few TVs need --baudrate {OTHER_BAUDRATE}, which the scan command tries too."
    causes = (f"{number}. {CAUSES[key]}" for number, key in enumerate(keys, 1))
    return "\n".join([f"{headline}. These are the causes to check, the likeliest first:", *causes, advice])


def unknown_model(number: str, country: str | None) -> str:
    """Warn of a model number that is not in the catalogue."""
    nearest = nearest_series(number, country)
    return (
        f"The model number {number} is not known, so the codes are worked out from the display's replies. "
        f"Check --model{'' if country else ', and add --country'}."
        + (f" The most similar known series are: {', '.join(nearest)}." if nearest else "")
    )


def _version() -> str:
    """Return the installed package's version, or that of the integration which this folder is part of."""
    manifest = Path(__file__).parents[1] / "manifest.json"
    is_integration = Path(__file__).parent.name == "protocol"
    return str(json.loads(manifest.read_text())["version"]) if is_integration else metadata.version("lg-serial")


class _ListSettings(argparse.Action):
    """Prints the names and exits as --help does, so that no port is needed."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        writable = {CHANNEL.key, *(row.key for row in _ROWS if row.writable)}
        for key in SETTINGS:
            print(key if key in writable else f"{key} (read only)")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    # Options are accepted before and after the command, so their defaults are given to parse_args.
    shared = argparse.ArgumentParser(add_help=False, argument_default=argparse.SUPPRESS)
    shared.add_argument("--set-id", help="as the display's menu shows it (default 1); scan takes a list like 1,3-6")
    shared.add_argument("--family", choices=FAMILIES, metavar="NAME", help=f"one of {', '.join(FAMILIES)}")
    shared.add_argument("--model", metavar="NUMBER", help="the model number on the label, such as 42LK550")
    shared.add_argument("--country", type=str.upper, metavar="CODE", help="where it was sold, such as US or DE")
    shared.add_argument("--baudrate", type=int, help=f"of a serial port (default {DEFAULT_BAUDRATE})")
    shared.add_argument("--rtscts", action="store_true", help="use RTS/CTS flow control")
    # It is accepted everywhere, but serialx acts on it only on Windows.
    dsrdtr_help = "use DSR/DTR flow control" if sys.platform == "win32" else argparse.SUPPRESS
    shared.add_argument("--dsrdtr", action="store_true", help=dsrdtr_help)
    shared.add_argument("--wake-timeout", type=float, metavar="SECONDS", help="how long power-on may take")
    shared.add_argument("--json", action="store_true", help="print the result or the error as JSON")
    shared.add_argument("--trace", action="store_true", help="print every byte on the line to standard error")
    shared.add_argument("--list-settings", action=_ListSettings, nargs=0, help="list what get and set take, and exit")
    shared.add_argument("--version", action="version", version=f"lg-serial {_version()}")
    parser = argparse.ArgumentParser(
        "lg-serial", description="Control an LG display.", epilog=_EPILOG, parents=[shared]
    )

    def port(text: str) -> str:
        if text in commands.choices:
            raise argparse.ArgumentTypeError(f"give the port first, as in: lg-serial /dev/ttyUSB0 {text}")
        return text

    parser.add_argument(
        "port", type=port, metavar="PORT", help="a serial port, HOST:PORT or a URL such as rfc2217://HOST:PORT"
    )
    commands = parser.add_subparsers(dest="action", metavar="COMMAND", required=True)

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, parents=[shared])

    add("scan", "find the displays on the line")
    add("status", "show everything that a display reports")
    add("report", "write every raw reply to a file, for a bug report").add_argument(
        "file", nargs="?", type=Path, default=Path("lg-report.json"), help="default lg-report.json"
    )
    add("get", "read one setting").add_argument("setting", help=_SETTING_HELP)
    write = add("set", "change one setting")
    write.add_argument("setting", help=_SETTING_HELP)
    write.add_argument("value", nargs="+")
    add("tune", "choose a TV channel").add_argument("channel", help="such as 7, which needs --country, or 7-2")
    add("key", "press remote-control keys").add_argument("keys", nargs="+", metavar="KEY")
    send = add("send", "send a raw command, such as: send kf ff")
    send.add_argument("command")
    send.add_argument("data", nargs="+")
    send.add_argument("--force", action="store_true", help="allow a command that can do damage")
    return parser


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    """Read the command line. Exit on one that makes no sense, or that only asks for help."""
    return _parser().parse_args(argv, argparse.Namespace(**_DEFAULTS))
