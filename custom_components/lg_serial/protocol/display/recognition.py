"""Tells a display's family from which harmless reads it answers, and notices when it is another display."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
import math

from ..errors import NoReplyError
from ..tables.families import NG_CODES, UNKNOWN, Family, ng_code
from ..tables.guesses import ANCHORS, OTHERWISE, READS, RULES
from ..tables.settings import INPUT, MODEL
from ..timing import now
from ..wire.bus import Bus
from ..wire.frames import Recipient, Reply
from ..wire.retry import Retry
from ..wire.turns import Priority
from .changes import Changes
from .state import DisplayState

_PAUSE = 5.0


@dataclass(frozen=True)
class Verdict:
    """A guess, the model name if the display reports one, and the code of the input that is showing."""

    family: Family
    name: str | None
    input: int | None


def _is_busy(reply: Reply | None) -> bool:
    return reply is not None and not reply.ok and UNKNOWN.refusal(reply).is_busy


class _Inquiry:
    """Asks each question at most once."""

    def __init__(self, bus: Bus, recipient: Recipient, priority: Priority, answered: str) -> None:
        self._bus = bus
        self._answered = answered
        self._station = bus.station(recipient.set_id)
        self._recipient = recipient
        self._priority = priority
        self.replies: dict[str, Reply | None] = {}

    async def holds(self, fact: str) -> bool:
        if fact.startswith("!"):
            return not await self.holds(fact[1:])
        if fact == self._answered:
            return True
        if fact == "echo":
            return self._station.echoes
        if fact == "coded":
            return any(reply and not reply.ok and ng_code(reply) in NG_CODES for reply in self.replies.values())
        if fact not in self.replies:
            self.replies[fact] = await self.ask(fact)
        return self.data(fact) is not None

    def data(self, command: str) -> str | None:
        return reply.data if (reply := self.replies.get(command)) and reply.ok else None

    async def all_hold(self, facts: str) -> bool:
        for fact in facts.split():
            if not await self.holds(fact):
                return False
        return True

    async def ask(self, command: str) -> Reply | None:
        # Long enough for one try less than it takes to tell silence from loss.
        retry = Retry((self._station.telling_misses - 2.5) * self._station.deadline)
        reply, priority = None, self._priority
        while True:
            with suppress(NoReplyError):
                answer = await self._bus.exchange(READS[command].read(self._recipient), priority)
                previous, reply = reply, answer.reply
                if _is_busy(reply):
                    await retry.pause()
                elif not answer.doubtful or reply == previous:
                    return reply
            priority = Priority.CHECK
            if not retry.allows():
                return reply


async def recognize(
    bus: Bus, recipient: Recipient, priority: Priority = Priority.CHECK, answered: str = ""
) -> Verdict | None:
    """Ask a display that is on. Return None if it gives no telling answers just now.

    `answered` is a read that polling shows to be answered, and that need not be made.
    """
    inquiry = _Inquiry(bus, recipient, priority, answered)
    for anchor in reversed(ANCHORS) if answered else ANCHORS:
        if await inquiry.holds(anchor):
            break
    else:
        return None
    for facts, family in RULES:  # noqa: B007 - the family is used below
        if await inquiry.all_hold(facts):
            break
    else:
        family = OTHERWISE
    if (name := inquiry.data(MODEL.command)) is None:  # Any other verdict rests on refusals.
        again = await inquiry.ask(anchor)
        if not (again and again.ok) or any(map(_is_busy, inquiry.replies.values())):
            return None
    code = inquiry.data(family.settings[INPUT.key].command)
    return Verdict(family, name and MODEL.parse(name), None if code is None else int(code, 16))


class Recognizer:
    """Keeps one display's guess current, unless the user has said what it is."""

    def __init__(self, bus: Bus, state: DisplayState, changes: Changes) -> None:
        self._bus = bus
        self._state = state
        self._changes = changes
        self._lock = asyncio.Lock()
        self._next = -math.inf

    @property
    def is_needed(self) -> bool:
        """Whether commands should wait: there is no guess, or only a stored one that may be bettered."""
        state = self._state
        return not state.options.send_only and (
            state.family is UNKNOWN or (state.sources_in_doubt and not state.is_checked)
        )

    @property
    def is_due(self) -> bool:
        """Whether polling should have another go at that."""
        return self.is_needed and now() >= self._next

    async def run(self) -> None:
        """Ask the display, if that is needed."""
        async with self._lock:
            if self.is_needed:
                await self.check(Priority.CHECK)
                self._next = now() + _PAUSE

    async def check(self, priority: Priority) -> None:
        """Ask the display. It takes two verdicts in a row to overturn a guess."""
        state, recipient = self._state, self._state.recipient
        answered = state.setting(INPUT.key).command if state.is_checked and INPUT.key in state.codes else ""
        if not (verdict := await recognize(self._bus, recipient, priority, answered)):
            return
        if verdict.family is not state.recognized or verdict.name != state.learned.identity.get(MODEL.key):
            second = await recognize(self._bus, recipient) if state.recognized else verdict
            if not second or second.family is not verdict.family or recipient != state.recipient:
                return
            state.recognize_as(verdict.family, verdict.name)
        state.is_checked = True
        self._changes.notify()
