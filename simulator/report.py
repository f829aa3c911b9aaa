"""Plays the display in an owner's report, or in a diagnostics file."""

from collections.abc import Callable
import json
from pathlib import Path
import re
from statistics import median
from typing import Any

from .line import BYTE_TIME
from .models import Model
from .quirks import Quirk
from .screen import Screen

_REPLY = re.compile(r"(\S) (\w+) (OK|NG) ?(\S*)x", re.IGNORECASE)
_HABITS: dict[Quirk, Callable[[str, str, re.Match[str]], object]] = {
    Quirk.ECHO: lambda request, text, reply: text.startswith(request),
    Quirk.THREE_DIGIT_ID: lambda request, text, reply: re.match(r".. 0\w\w ", request),
    Quirk.UNPADDED_REPLY: lambda request, text, reply: len(reply[2]) == 1,
    Quirk.UPPER_CASE_HEX: lambda request, text, reply: request[1] not in "yz" and reply[4] != reply[4].lower(),
}


def screens_in(path: Path) -> list[Screen]:
    """Return the displays of a file. A report shows no writes, so a setting that was read takes any value."""
    content = json.loads(path.read_text(encoding="utf-8-sig"))
    displays = content.get("data", content).get("displays")
    return [_screen(report) for report in ([one["report"] for one in displays] if displays else [content])]


def _screen(report: dict[str, Any]) -> Screen:
    registers, facts, refusals = dict[str, Any](), dict[str, str](), dict[str, str]()
    unanswered, quirks, thinking = set[str](), set[Quirk](), list[float]()
    for row in report["replies"]:
        request, text = row["request"], row["reply"] or ""
        command, _, *sub, _ = request.split()
        name = " ".join([command, *sub])
        if not (reply := _REPLY.search(text)):
            unanswered.add(name)
            continue
        quirks.update(quirk for quirk, shows in _HABITS.items() if shows(request, text, reply))
        thinking.append(row["ms"] / 1000 - (len(request) + len(reply[0])) * BYTE_TIME)
        data = reply[4][2 * len(sub) :]
        if reply[3].upper() == "NG":
            refusals[name] = reply[4]
        elif re.fullmatch("[0-9a-fA-F]{1,2}", data):
            registers[name] = (int(data, 16), range(0xFF))
        else:
            facts[name] = data
    registers.pop("ka", None)
    usual = next(iter(refusals.values()), "00")
    model = Model(
        registers,
        facts,
        frozenset(quirks),
        usual,
        usual,
        has_tuner=True,
        unanswered=frozenset(unanswered),
        refusals=refusals,
    )
    return Screen(model, report["set_id"], thinking=max(0.0, median(thinking)))
