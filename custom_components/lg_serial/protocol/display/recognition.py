"""Tells a display's family from which harmless reads it answers."""

import asyncio
from contextlib import suppress
import math

from ..errors import NoReplyError
from ..tables import families as f
from ..tables.families import Family, ng_code
from ..tables.guesses import ANCHORS, OTHERWISE, READS, RULES
from ..timing import now
from ..wire.bus import Bus
from ..wire.frames import Recipient, Reply
from ..wire.retry import Retry
from ..wire.turns import Priority
from .changes import Changes
from .state import DisplayState

_PAUSE = 5.0


def _is_busy(reply: Reply) -> bool:
    return not reply.ok and f.UNKNOWN.refusal(reply).is_busy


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
        reply, retry = None, Retry(1.5 * self._bus.station(self._recipient.set_id).deadline)
        while True:
            with suppress(NoReplyError):
                answer = await self._bus.exchange(READS[command].read(self._recipient), Priority.CHECK)
                previous, reply = reply, answer.reply
                if _is_busy(reply):
                    await retry.pause()
                elif not answer.doubtful or reply == previous:
                    return reply
            if not retry.allows():
                self.was_busy |= reply is not None and _is_busy(reply)
                return reply


async def recognize(bus: Bus, recipient: Recipient) -> Family | None:
    """Return the family of a display that is on, or None if it gives no telling answers just now."""
    inquiry = _Inquiry(bus, recipient)
    for anchor in ANCHORS:
        if await inquiry.holds(anchor):
            break
    else:
        return None
    family = OTHERWISE
    for facts, candidate in RULES:
        if await inquiry.all_hold(facts):
            family = candidate
            break
    if family is RULES[0][1]:
        return family  # This one rests on no refusal.
    again = await inquiry.ask(anchor)
    return family if again and again.ok and not inquiry.was_busy else None


class Recognizer:
    """Finds one display's family, for as long as that is not known."""

    def __init__(self, bus: Bus, state: DisplayState, changes: Changes) -> None:
        self._bus = bus
        self._state = state
        self._changes = changes
        self._lock = asyncio.Lock()
        self._next = -math.inf

    @property
    def is_due(self) -> bool:
        """Whether polling should have another go."""
        return self._state.family is f.UNKNOWN and now() >= self._next

    async def run(self) -> None:
        """Ask the display, unless its family is known."""
        state = self._state
        async with self._lock:
            if state.family is f.UNKNOWN and (family := await recognize(self._bus, state.recipient)):
                state.recognized = family
                state.lessons += 1
                self._changes.notify()
            self._next = now() + _PAUSE
