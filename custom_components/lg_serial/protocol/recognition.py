"""Tells a display's family from which harmless reads it answers."""

from __future__ import annotations

import asyncio
from contextlib import suppress

from . import families as f, settings as s
from .bus import Bus
from .errors import NoReplyError
from .families import Family, ng_code
from .frames import Recipient, Reply
from .turns import Priority

_READS = {
    row.command: row
    for row in (
        s.INPUT, s.OLD_INPUT, s.MODEL, s.HOURS, s.SERIAL_NUMBER, s.COLOR_PRESET, s.COLOR_TEMPERATURE, s.TREBLE,
        s.OFF_REASON, f.PROJECTOR.settings["energy_saving"], f.UNKNOWN.settings["aspect_ratio"],
    )
}  # fmt: skip
# While a display warms up or plays media it refuses nearly everything. Only when one of these is
# answered, before and after, does a refusal of another read say anything about the family.
_ANCHORS = ("xb", "kb", "kc")

# The first row whose facts all hold wins. A command holds if its read gets OK, `echo` if requests come
# back, and `coded` if NG carries an error code. `!` negates. No read tells a BX projector from a TV.
_RULES = (
    ("fv", f.SIGNAGE_WEBOS),
    ("xb dl", f.SIGNAGE),
    ("xb fy", f.SIGNAGE),
    ("!xb kb dl", f.MONITOR),
    ("echo kb", f.TV_2007),
    ("!xb kb kz", f.TV_2007_EUROPE),
    ("!xb kb", f.TV_2007),
    ("np", f.PROJECTOR),
    ("!xu ku", f.TV_2008),
    ("coded", f.TV_2009),
    ("kr", f.TV_WEBOS),
)
_OTHERWISE = f.HOSPITALITY

_TRIES = 3
_BUSY_PAUSE = 0.3


class _Inquiry:
    """Asks each question at most once."""

    def __init__(self, bus: Bus, recipient: Recipient) -> None:
        self._bus = bus
        self._recipient = recipient
        self._replies: dict[str, Reply | None] = {}
        self.was_busy = False

    async def holds(self, fact: str) -> bool:
        if fact.startswith("!"):
            return not await self.holds(fact[1:])
        if fact == "echo":
            return self._bus.station(self._recipient.set_id).echoes
        if fact == "coded":
            return any(reply and not reply.ok and ng_code(reply) in f.NG_CODES for reply in self._replies.values())
        if fact not in self._replies:
            self._replies[fact] = await self.ask(fact)
        return (reply := self._replies[fact]) is not None and reply.ok

    async def all_hold(self, facts: str) -> bool:
        for fact in facts.split():
            if not await self.holds(fact):
                return False
        return True

    async def ask(self, command: str) -> Reply | None:
        reply = None
        for _ in range(_TRIES):
            with suppress(NoReplyError):
                answer = await self._bus.exchange(_READS[command].read(self._recipient), Priority.CHECK)
                previous, reply = reply, answer.reply
                if not reply.ok and f.NG_CODES.get(ng_code(reply)) == "busy":
                    await asyncio.sleep(_BUSY_PAUSE)
                elif not answer.doubtful or reply == previous:
                    return reply
        self.was_busy |= reply is not None and not reply.ok and f.NG_CODES.get(ng_code(reply)) == "busy"
        return reply


async def recognize(bus: Bus, recipient: Recipient) -> Family | None:
    """Return the family of a display that is on, or None if it gives no telling answers just now."""
    inquiry = _Inquiry(bus, recipient)
    for anchor in _ANCHORS:
        if await inquiry.holds(anchor):
            break
    else:
        return None
    family = _OTHERWISE
    for facts, candidate in _RULES:
        if await inquiry.all_hold(facts):
            family = candidate
            break
    if family is _RULES[0][1]:
        return family  # This one rests on no refusal.
    again = await inquiry.ask(anchor)
    return family if again and again.ok and not inquiry.was_busy else None
