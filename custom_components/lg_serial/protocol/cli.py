"""`lg-serial`: check a cable, find displays and control one, without Home Assistant."""

import argparse
import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
import json
import logging
import math
from pathlib import Path
import re
import sys
from typing import Any

from .discovery import survey
from .display import Display
from .display.power.machine import DEFAULT_WAKE_TIMEOUT
from .display.state import Options
from .errors import InvalidInputError, LgSerialError, LinkError, NoReplyError, PowerError, RefusedError
from .report import complete_report, report
from .tables.families import FAMILIES, UNKNOWN
from .tables.keys import WAKING, key_code
from .tables.models import find_series, parse_model_number
from .tables.settings import CLOCK, INPUT, POWER, THREE_D, Choice, Flag, Level, Setting, Value
from .text import fold, tidy
from .wire.address import DEFAULT_PORT, parse_address, parse_set_ids
from .wire.bus import Bus
from .wire.link import DEFAULT_BAUDRATE
from .wire.opener import SerialxOpener

EXIT_CODES = {RefusedError: 1, InvalidInputError: 2, LinkError: 3, NoReplyError: 4, PowerError: 5}
_EPILOG = "exit codes: 0 done, 1 refused, 2 bad input, 3 the port cannot be used, 4 no reply, 5 the display is off"
_INTERRUPTED = 130
_BAR = 30
_FLAG_WORDS = {"on": True, "true": True, "yes": True, "1": True, "off": False, "false": False, "no": False, "0": False}
_SETTINGS = sorted(
    {POWER.key, *(key for family in FAMILIES.values() for key in family.settings), THREE_D.key} - {CLOCK.key}
)

Result = dict[str, Any]


def _parser() -> argparse.ArgumentParser:
    # Options are accepted before and after the command, so their defaults are given to parse_args.
    shared = argparse.ArgumentParser(add_help=False, argument_default=argparse.SUPPRESS)
    shared.add_argument("--set-id", help="as the display's menu shows it (default 1); scan takes a list like 1,3-6")
    shared.add_argument("--family", choices=FAMILIES, metavar="NAME", help=f"one of {', '.join(FAMILIES)}")
    shared.add_argument("--model", metavar="NUMBER", help="the model number on the label, such as 42LK550")
    shared.add_argument("--country", type=str.upper, metavar="CODE", help="where it was sold, such as US or DE")
    shared.add_argument("--baudrate", type=int, help=f"default {DEFAULT_BAUDRATE}")
    shared.add_argument("--rtscts", action="store_true", help="use RTS/CTS flow control")
    shared.add_argument("--dsrdtr", action="store_true", help="use DSR/DTR flow control")
    shared.add_argument("--wake-timeout", type=float, metavar="SECONDS", help="how long power-on may take")
    shared.add_argument("--json", action="store_true", help="print the result or the error as JSON")
    shared.add_argument("--trace", action="store_true", help="print every byte on the line to standard error")
    parser = argparse.ArgumentParser(
        "lg-serial", description="Control an LG display.", epilog=_EPILOG, parents=[shared]
    )
    parser.add_argument("port", metavar="PORT", help="a serial port, HOST:PORT or a URL such as rfc2217://HOST:PORT")
    commands = parser.add_subparsers(dest="action", required=True)

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, parents=[shared])

    add("scan", "find the displays on the line")
    add("status", "show everything that a display reports")
    add("report", "write every raw reply to a file, for a bug report").add_argument(
        "file", nargs="?", type=Path, default=Path("lg-report.json"), help="default lg-report.json"
    )
    add("get", "read one setting").add_argument("setting", help=", ".join(_SETTINGS))
    write = add("set", "change one setting")
    write.add_argument("setting", help=", ".join(_SETTINGS))
    write.add_argument("value", nargs="+")
    add("key", "press remote-control keys").add_argument("keys", nargs="+", metavar="KEY")
    send = add("send", "send a raw command, such as: send kf ff")
    send.add_argument("command")
    send.add_argument("data", nargs="+")
    send.add_argument("--force", action="store_true", help="allow a command that can do damage")
    return parser


def _setting_key(text: str) -> str:
    name = fold(text).replace("colour", "color").replace("source", INPUT.key)
    if key := next((key for key in _SETTINGS if fold(key) == name), None):
        return key
    raise InvalidInputError("invalid_value", value=text, allowed=", ".join(_SETTINGS))


def _typed(setting: Setting, text: str) -> Value:
    """Turn text into the kind of value that a setting takes. What does not fit is left for it to refuse."""
    if isinstance(setting, Flag):
        return _FLAG_WORDS.get(fold(text), text)
    if isinstance(setting, Level) and re.fullmatch("[0-9]{1,5}", tidy(text)):
        return int(tidy(text))
    if isinstance(setting, Choice):
        return next((name for name in setting.options.values() if fold(name) == fold(text.replace(":", ""))), text)
    return text


def _show_progress(done: float) -> None:
    bar = "#" * round(done * _BAR)
    print(f"\rSearching [{bar:<{_BAR}}] {done:4.0%}", end="\n" if done == 1 else "", file=sys.stderr, flush=True)


async def _scan(bus: Bus, args: argparse.Namespace) -> Result:
    show_bar = sys.stderr.isatty() and not args.trace
    result = await survey(bus, parse_set_ids(args.set_id), on_progress=_show_progress if show_bar else lambda _: None)
    if result.diagnosis:
        raise NoReplyError(result.diagnosis)
    displays = [
        {
            "set_id": found.set_id,
            "power": found.is_on,
            "family": found.family and found.family.key,
            "name": found.name or (found.family and found.family.name),
        }
        for found in result.found.values()
    ]
    return {"displays": displays, "garbled": result.garbled}


async def _is_on(display: Display) -> bool:
    """Read power. Where Home Assistant would show silence as off, a cable check has to call it silence."""
    state = display.state
    result = await survey(display.bus, [state.set_id])
    if result.diagnosis:
        raise NoReplyError(result.diagnosis)
    found = result.found[state.set_id]
    if found.family:
        state.recognize_as(found.family, found.name)
        state.is_checked = True
    display.configure(state.set_id, replace(state.options, wide_id=found.wide_id))
    return found.is_on


async def _ready(display: Display) -> None:
    if not await _is_on(display):
        raise PowerError("standby")
    await display.ready()


async def _status(display: Display, _: argparse.Namespace) -> Result:
    state = display.state
    is_on = await _is_on(display)
    await display.refresh(state.family.settings if is_on else ())
    values = {key: state.value(key) for key in state.family.settings if key in state.codes and key != CLOCK.key}
    family = None if state.family is UNKNOWN else state.family.key
    return {"set_id": state.set_id, "family": family, POWER.key: is_on, **values}


async def _report(display: Display, args: argparse.Namespace) -> Result:
    await _ready(display)
    await complete_report(display)
    try:
        await asyncio.to_thread(args.file.write_text, json.dumps(report(display), indent=1) + "\n")
    except OSError:
        raise InvalidInputError("cannot_write", value=args.file) from None
    return {"file": str(args.file)}


async def _get(display: Display, args: argparse.Namespace) -> Result:
    if (key := _setting_key(args.setting)) == POWER.key:
        return {key: await _is_on(display)}
    await _ready(display)
    return {key: await display.get(key)}


async def _set(display: Display, args: argparse.Namespace) -> Result:
    key, text = _setting_key(args.setting), " ".join(args.value)
    if key == POWER.key:
        on = POWER.encode(_typed(POWER, text)) in POWER.on
        await display.set_power(on)
        display.start()
        await display.settled()
        if not display.has_answered:
            raise NoReplyError("no_reply")  # Standby and a dead cable look alike.
        return {key: on}
    await _ready(display)
    await display.set(key, _typed(display.state.setting(key), text))
    return {key: display.state.value(key)}


async def _key(display: Display, args: argparse.Namespace) -> Result:
    try:
        await _is_on(display)
    except NoReplyError:
        if key_code(display.state.family.keys, args.keys[0]) not in WAKING:
            raise
    for key in args.keys:
        key_code(display.state.family.keys, key)
    for key in args.keys:
        await display.press(key)
    return {"pressed": args.keys}


async def _send(display: Display, args: argparse.Namespace) -> Result:
    reply = await display.send(args.command, " ".join(args.data), force=args.force)
    return {"status": reply.status, "data": reply.data}


_ACTIONS: dict[str, Callable[[Display, argparse.Namespace], Awaitable[Result]]] = {
    "status": _status,
    "report": _report,
    "get": _get,
    "set": _set,
    "key": _key,
    "send": _send,
}


async def _run(args: argparse.Namespace) -> Result:
    set_ids = parse_set_ids(args.set_id) or [1]
    if args.action != "scan" and len(set_ids) > 1:
        raise InvalidInputError("invalid_value", value=args.set_id, allowed="one Set ID")
    opener = SerialxOpener(rtscts=args.rtscts, dsrdtr=args.dsrdtr)
    async with Bus(parse_address(args.port, DEFAULT_PORT), args.baudrate, opener) as bus:
        if args.trace:
            bus.tap = lambda direction, data: print(direction, repr(data)[2:-1], file=sys.stderr)
        if args.action == "scan":
            return await _scan(bus, args)
        options = Options(
            family=FAMILIES.get(args.family),
            model_number=parse_model_number(args.model) or None,
            country=args.country,
            poll_interval=math.inf,
            wake_timeout=args.wake_timeout,
        )
        if options.model_number and not find_series(options.model_number, args.country):
            print(f"{options.model_number} is not in the catalogue, or needs --country. Reads decide.", file=sys.stderr)
        display = Display(bus, set_ids[0], options)
        try:
            return await _ACTIONS[args.action](display, args)
        finally:
            await display.close()


def _word(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(str, value))
    return "unknown" if value is None else "on" if value is True else "off" if value is False else str(value)


def _lines(action: str, result: Result) -> list[str]:
    if action == "scan":
        return [
            *(f"Set ID {d['set_id']}: {_word(d['power'])}, {d['name'] or ''}".rstrip(", ") for d in result["displays"]),
            *(f"Set ID {set_id}: garbled; two displays may have this Set ID" for set_id in result["garbled"]),
        ]
    if action in ("get", "send"):
        return [" ".join(map(_word, result.values()))]
    return [f"{key}: {_word(value)}" for key, value in result.items()]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit code."""
    defaults = argparse.Namespace(
        set_id="",
        family=None,
        model="",
        country=None,
        rtscts=False,
        dsrdtr=False,
        baudrate=DEFAULT_BAUDRATE,
        wake_timeout=DEFAULT_WAKE_TIMEOUT,
        json=False,
        trace=False,
    )
    args = _parser().parse_args(argv, defaults)
    logging.basicConfig(level=logging.ERROR)  # The library's warnings would repeat the error printed below.
    try:
        result = asyncio.run(_run(args))
    except KeyboardInterrupt:
        return _INTERRUPTED
    except LgSerialError as error:
        print(error, file=sys.stderr)
        if args.json:
            print(json.dumps({"error": error.key, "message": str(error)}))
        return EXIT_CODES[type(error)]
    print(json.dumps(result) if args.json else "\n".join(_lines(args.action, result)))
    return EXIT_CODES[RefusedError] if result.get("status") == "NG" else 0
