"""`lg-serial`: check a cable, find displays and control one, without Home Assistant."""

import argparse
import asyncio
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
import json
import logging
import math
import re
import sys
from typing import Any

from .discovery import OTHER_BAUDRATE, is_anyone_there, survey
from .display import Display
from .display.state import Options
from .errors import InvalidInputError, LgSerialError, LinkError, NoReplyError, PowerError, RefusedError
from .report import complete_report, report
from .tables.channels import CHANNEL, spelled
from .tables.families import FAMILIES, UNKNOWN
from .tables.keys import WAKING, key_code
from .tables.models import find_series, parse_model_number
from .tables.settings import CLOCK, INPUT, POWER, Choice, Flag, Level, Setting, Value
from .text import fold, tidy, without_full_stop
from .usage import SETTINGS, UsageError, explain, parse_arguments, unknown_model
from .wire.address import DEFAULT_PORT, parse_address, parse_set_ids, takes_baudrate
from .wire.bus import Bus
from .wire.opener import SerialxOpener

EXIT_CODES = {RefusedError: 1, InvalidInputError: 2, UsageError: 2, LinkError: 3, NoReplyError: 4, PowerError: 5}
_INTERRUPTED = 130
_BAR = 30
_FLAG_WORDS = {"on": True, "true": True, "yes": True, "1": True, "off": False, "false": False, "no": False, "0": False}

Result = dict[str, Any]


def _setting_key(text: str) -> str:
    name = fold(text).replace("colour", "color").replace("source", INPUT.key)
    if key := next((key for key in SETTINGS if fold(key) == name), None):
        return key
    nearest = get_close_matches(name, SETTINGS)
    hint = f" Did you mean {' or '.join(nearest)}?" if nearest else ""
    raise UsageError(f"There is no setting named {text}.{hint} --list-settings names them all.")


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


def _bus(args: argparse.Namespace, baudrate: int) -> Bus:
    opener = SerialxOpener(rtscts=args.rtscts, dsrdtr=args.dsrdtr)
    bus = Bus(parse_address(args.port, DEFAULT_PORT), baudrate, opener)
    args.silent_line = bus.link.address
    if args.trace:
        bus.tap = lambda direction, data: print(direction, repr(data)[2:-1], file=sys.stderr)
    return bus


async def _scan(args: argparse.Namespace) -> Result:
    """Search. Where nothing answers and the baud rate is ours to set, try the other rate too."""
    set_ids, baudrate = parse_set_ids(args.set_id), args.baudrate
    on_progress = _show_progress if sys.stderr.isatty() and not args.trace else lambda _: None
    async with _bus(args, baudrate) as bus:
        result = await survey(bus, set_ids, on_progress=on_progress)
    if result.may_be_baudrate and takes_baudrate(bus.link.address) and baudrate != OTHER_BAUDRATE:
        async with _bus(args, OTHER_BAUDRATE) as bus:
            if await is_anyone_there(bus, set_ids):
                result, baudrate = await survey(bus, set_ids, on_progress=on_progress), OTHER_BAUDRATE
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
    return {"displays": displays, "garbled": result.garbled, "baudrate": baudrate}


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


async def _status(display: Display, args: argparse.Namespace) -> Result:
    state = display.state
    is_on = await _is_on(display)
    await display.refresh(state.family.settings if is_on else ())
    values = {key: state.value(key) for key in state.family.settings if key in state.codes and key != CLOCK.key}
    family = state.family.key if args.json else state.family.name
    return {"set_id": state.set_id, "family": None if state.family is UNKNOWN else family, POWER.key: is_on, **values}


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
    return {key: await (_channel(display) if key == CHANNEL.key else display.get(key))}


async def _channel(display: Display) -> str | None:
    await display.get(INPUT.key)
    if not display.state.tells_channel:
        raise UsageError(
            "Only TVs sold in the Americas or Korea tell their channel, and only while they show one. "
            "Say where this one was sold with --country, such as --country US."
        )
    await display.get(CHANNEL.key)
    return display.state.channel


async def _tune(display: Display, args: argparse.Namespace) -> Result:
    channel = without_full_stop(args.channel)
    if channel.isdigit() and not args.country:
        raise UsageError("How a TV is tuned depends on where it was sold. Add --country, such as --country US or DE.")
    await _ready(display)
    with suppress(RefusedError):  # The channel is looked for on the tuner that is showing, if that can be told.
        await display.get(INPUT.key)
    await display.tune(channel, display.state.options.channel_form)
    return {CHANNEL.key: spelled(channel)}


async def _set(display: Display, args: argparse.Namespace) -> Result:
    key, text = _setting_key(args.setting), " ".join(args.value)
    if key == CHANNEL.key:
        return await _tune(display, argparse.Namespace(channel=text, country=args.country))
    if key == POWER.key:
        on = POWER.encode(_typed(POWER, text)) in POWER.on
        await display.set_power(on)
        display.start()
        await display.switched()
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
    "tune": _tune,
    "key": _key,
    "send": _send,
}


async def _run(args: argparse.Namespace) -> Result:
    if args.action == "scan":
        return await _scan(args)
    set_id, *others = parse_set_ids(args.set_id) or [1]
    if others:
        raise UsageError("Give one Set ID with --set-id. Only the scan command takes several.")
    options = Options(
        family=FAMILIES.get(args.family),
        model_number=parse_model_number(args.model) or None,
        country=args.country,
        poll_interval=math.inf,
        wake_timeout=args.wake_timeout,
    )
    if options.model_number and not find_series(options.model_number, args.country):
        print(unknown_model(options.model_number, args.country), file=sys.stderr)
    async with _bus(args, args.baudrate) as bus:
        display = Display(bus, set_id, options)
        try:
            return await _ACTIONS[args.action](display, args)
        finally:
            if display.has_answered:
                args.silent_line = None
            await display.close()


def _word(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(str, value))
    return "unknown" if value is None else "on" if value is True else "off" if value is False else str(value)


def _lines(args: argparse.Namespace, result: Result) -> list[str]:
    if args.action == "scan":
        rate = result["baudrate"]
        return [
            *(f"Set ID {d['set_id']}: {_word(d['power'])}, {d['name'] or ''}".rstrip(", ") for d in result["displays"]),
            *(f"Set ID {set_id}: garbled; two displays may have this Set ID" for set_id in result["garbled"]),
            *([f"Found at {rate} baud. Add --baudrate {rate} to every command."] if rate != args.baudrate else []),
        ]
    if args.action in ("get", "send"):
        return [" ".join(map(_word, result.values()))]
    return [f"{key}: {_word(value)}" for key, value in result.items()]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit code."""
    args = parse_arguments(argv)
    args.silent_line = None  # The address of the port, from when it is known until the display has answered.
    logging.basicConfig(level=logging.ERROR)  # The library's warnings would repeat the error printed below.
    try:
        result = asyncio.run(_run(args))
    except KeyboardInterrupt:
        return _INTERRUPTED
    except (LgSerialError, UsageError) as error:
        print(message := explain(error, args.silent_line), file=sys.stderr)
        if args.json:
            print(json.dumps({"error": error.key, "message": message}))
        return next((code for kind, code in EXIT_CODES.items() if isinstance(error, kind)), EXIT_CODES[RefusedError])
    print(json.dumps(result) if args.json else "\n".join(_lines(args, result)))
    return EXIT_CODES[RefusedError] if result.get("status") == "NG" else 0
