"""Run simulated lines until interrupted: python -m simulator 42LK550 47WS50MS:1-4+75UH5F:5"""

from __future__ import annotations

import argparse
import asyncio
import json
from pathlib import Path
import random
import signal
import sys

from . import MODELS, Bridge, Line, Pty, Quirk, Screen
from .report import screens_in


def _screens(text: str, args: argparse.Namespace) -> list[Screen]:
    screens = []
    for group in text.split("+"):
        model, _, set_ids = group.partition(":")
        first, _, last = (set_ids or "1").partition("-")
        for set_id in range(int(first), int(last or first) + 1):
            screen = Screen(model, set_id, on=not args.off, quirks=args.quirk, thinking=args.thinking)
            screen.warm_up = screen.warm_up if args.warm_up is None else args.warm_up
            screens.append(screen)
    return screens


def _control(lines: list[Line], text: str) -> object:
    """Obey one line of standard input, which stands for a person in front of the displays.

    `line` and `set_id` pick a display. `on`, `values`, `facts` and `plugged_in` change it. `requests`
    fetches the line's requests since the last time.
    """
    order = json.loads(text)
    line = lines[order.get("line", 0)]
    screen = next(screen for screen in line.screens if screen.set_id == order.get("set_id", 1))
    screen.values.update(order.get("values", {}))
    screen.facts.update(order.get("facts", {}))
    screen.plugged_in = order.get("plugged_in", screen.plugged_in)
    screen.switch(order.get("on", screen.on))
    requests = [line.requests.popleft().decode() for _ in range(len(line.requests) if order.get("requests") else 0)]
    return {"on": screen.on, "values": screen.values, "requests": requests}


async def _serve(args: argparse.Namespace) -> None:
    loop, ended = asyncio.get_running_loop(), asyncio.Event()
    lines = [Line(*_screens(text, args), quirks=args.quirk) for text in args.lines]
    lines += [Line(*screens_in(path), quirks=args.quirk) for path in args.report]
    for line in lines:
        line.stalls = lambda _: random.uniform(0, args.jitter)
    ports = [
        Pty(line, args.pty / f"line{index}") if args.pty else Bridge(line, args.port and args.port + index, args.quirk)
        for index, line in enumerate(lines)
    ]
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, ended.set)

    def on_input() -> None:
        if text := sys.stdin.readline():
            print(json.dumps(_control(lines, text)), flush=True)
        else:
            ended.set()

    try:
        for port in ports:
            await port.start()
            print(port.url, flush=True)
        if args.control:
            loop.add_reader(sys.stdin, on_input)
        await ended.wait()
    finally:
        for port in ports:
            await port.stop()


def main() -> None:
    """Print each line's address, and serve them."""
    parser = argparse.ArgumentParser("python -m simulator", description=__doc__, epilog=f"models: {', '.join(MODELS)}")
    parser.add_argument("lines", nargs="*", metavar="MODEL[:IDS][+...]", help="the displays of one line")
    parser.add_argument(
        "--report", type=Path, action="append", default=[], metavar="FILE", help="play a report as one more line"
    )
    parser.add_argument("--pty", type=Path, metavar="DIR", help="make ptys in this folder instead of TCP ports")
    parser.add_argument("--port", type=int, default=0, help="the first line's TCP port (default: any free one)")
    parser.add_argument("--off", action="store_true", help="start in standby")
    parser.add_argument("--thinking", type=float, default=0.05, metavar="SECONDS")
    parser.add_argument("--jitter", type=float, default=0.0, metavar="SECONDS", help="think up to this much longer")
    parser.add_argument("--warm-up", type=float, metavar="SECONDS")
    parser.add_argument("--quirk", type=Quirk, action="append", default=[], choices=list(Quirk), metavar="NAME")
    parser.add_argument("--control", action="store_true", help="take JSON orders on standard input, and end with it")
    args = parser.parse_args()
    try:
        for text in args.lines:
            _screens(text, args)
    except (KeyError, ValueError):
        parser.error(f"write a line like 47WS50MS:1-4, with one of these models: {', '.join(MODELS)}")
    try:
        if not [*args.lines, *map(screens_in, args.report)]:
            parser.error("give a line or a report")
    except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        parser.error(f"that is no report or diagnostics file: {error!r}")
    asyncio.run(_serve(args))


if __name__ == "__main__":
    main()
