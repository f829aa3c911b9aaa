"""A display's report: its raw replies to the harmless reads, which the simulator can play back."""

from contextlib import suppress
import re
from typing import Any

from .display import Display
from .errors import NoReplyError
from .tables.families import UNKNOWN
from .tables.guesses import READS
from .tables.settings import POWER, SERIAL_NUMBER
from .wire.frames import Request
from .wire.turns import Priority

FORMAT = 1


def _reads(display: Display) -> list[Request]:
    """List the family's reads and those of recognition. What another family reads may mean anything here."""
    rows = (POWER, *READS.values(), *display.state.family.settings.values())
    return list(dict.fromkeys(row.read(display.state.recipient) for row in rows if row.readable))


async def complete_report(display: Display) -> None:
    """Make the reads that have no reply yet. A silent one gets two tries."""
    readings = display.bus.station(display.state.set_id).readings
    for request in _reads(display) * 2:
        if display.state.is_ready and readings.get(request) is None:
            with suppress(NoReplyError):
                await display.gateway.ask(request, Priority.CHECK)


def report(display: Display) -> dict[str, Any]:
    """Return the report. It holds no address, and only the length of a serial number."""
    state, replies = display.state, []
    readings = display.bus.station(state.set_id).readings
    for request in filter(readings.__contains__, _reads(display)):
        raw, seconds = readings[request] or (None, None)
        if raw and request.command == SERIAL_NUMBER.command:
            raw = re.sub(rb"(?i:(?<= OK))\S+(?=x)", lambda found: b"0" * len(found[0]), raw)
        replies.append(
            {
                "request": request.encode().decode(),
                "reply": raw and raw.decode("latin-1"),
                "ms": seconds and round(seconds * 1000),
            }
        )
    return {
        "format": FORMAT,
        "model_number": state.options.model_number,
        "family": None if state.family is UNKNOWN else state.family.key,
        "set_id": state.set_id,
        "replies": replies,
    }
