"""Tells a display's family from which harmless reads it answers, and notices when it is another display."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
import math

from ..errors import NoReplyError, PowerError
from ..tables.families import NG_CODES, UNKNOWN, Family, ng_code
from ..tables.guesses import ANCHORS, OTHERWISE, READS, RULES
from ..tables.settings import INPUT, MODEL
from ..timing import now
from ..wire.bus import Bus
from ..wire.frames import Recipient, Reply, Request
from ..wire.retry import Retry
from ..wire.station import Station
from ..wire.turns import Answer, Priority
from .changes import Changes
from .gateway import Gateway
from .readings import Ask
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

    def __init__(self, ask: Ask, station: Station, recipient: Recipient, priority: Priority, answered: str) -> None:
        """`answered` is a read that polling shows to be answered, and that need not be made."""
        self._exchange = ask
        self._answered = answered
        self._station = station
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
        """Read until a reply can be believed, or until there have been enough tries to go on without one."""
        retry, reply, priority = Retry(math.inf), None, self._priority
        for _ in range(self._station.misses_to_doubt):
            with suppress(NoReplyError):
                answer = await self._exchange(READS[command].read(self._recipient), priority)
                previous, reply = reply, answer.reply
                is_name = reply.ok and command == MODEL.command  # A damaged digit would make it another display.
                if _is_busy(reply):
                    await retry.pause()
                elif reply == previous or not (answer.doubtful or is_name):
                    break
            priority = Priority.CHECK
        return reply

    async def verdict(self) -> Verdict | None:
        """Return None if the display gives no telling answers just now."""
        for anchor in reversed(ANCHORS) if self._answered else ANCHORS:
            if await self.holds(anchor):
                break
        else:
            return None
        for facts, family in RULES:  # noqa: B007 - the family is used below
            if await self.all_hold(facts):
                break
        else:
            family = OTHERWISE
        if (name := self.data(MODEL.command)) is None:  # Any other verdict rests on refusals.
            again = await self.ask(anchor)
            if not (again and again.ok) or any(map(_is_busy, self.replies.values())):
                return None
        code = self.data(family.settings[INPUT.key].command)
        return Verdict(family, name and MODEL.parse(name), None if code is None else int(code, 16))


async def recognize(bus: Bus, recipient: Recipient) -> Verdict | None:
    """Ask a display that a search has found to be on. It has not been added yet, and so has no gateway."""
    return await _Inquiry(bus.exchange, bus.station(recipient.set_id), recipient, Priority.CHECK, "").verdict()


class Recognizer:
    """Keeps one display's guess current, unless the user has said what it is."""

    def __init__(self, state: DisplayState, gateway: Gateway, changes: Changes) -> None:
        self._state = state
        self._gateway = gateway
        self._changes = changes
        self._lock = asyncio.Lock()
        self._next_try_at = -math.inf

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
        return self.is_needed and now() >= self._next_try_at

    async def run(self) -> None:
        """Ask the display, if that is needed."""
        async with self._lock:
            if self.is_needed:
                await self.check(Priority.CHECK)
                self._next_try_at = now() + _PAUSE

    async def check(self, priority: Priority) -> None:
        """Ask the display. It takes two verdicts in a row to overturn a guess."""
        state, recipient = self._state, self._state.recipient
        answered = state.setting(INPUT.key).command if INPUT.key in state.codes else ""
        if not (verdict := await self._verdict(recipient, priority, answered)):
            return
        if verdict.family is not state.recognized or verdict.name != state.learned.identity.get(MODEL.key):
            second = await self._verdict(recipient, Priority.CHECK, "") if state.recognized else verdict
            if not second or (second.family, second.name) != (verdict.family, verdict.name):
                return
            state.recognize_as(verdict.family, verdict.name)
        state.is_checked = True
        self._changes.notify()

    async def _verdict(self, recipient: Recipient, priority: Priority, answered: str) -> Verdict | None:
        """Return None as soon as the display is no longer on, or another one."""
        state, gateway = self._state, self._gateway

        async def ask(request: Request, priority: Priority) -> Answer:
            if state.power.is_awake and state.power.misses:
                await gateway.read_power(Priority.CHECK)  # Silence may be this read's alone, or standby.
            if not state.power.is_awake or state.options.send_only or recipient != state.recipient:
                raise PowerError("standby")
            return await gateway.ask(request, priority)

        with suppress(PowerError):
            return await _Inquiry(ask, gateway.station, recipient, priority, answered).verdict()
        return None
