"""When a reading is believed.

A reading changes what is shown only when the next one agrees. That takes one more exchange for each real
change, and makes a damaged or overtaken reply harmless.
"""

import asyncio
from collections.abc import Awaitable, Callable

from ..errors import NoReplyError, RefusedError
from ..tables.settings import FAST, Code, Setting
from ..wire.frames import Request
from ..wire.turns import Answer, Priority
from .state import DisplayState

REFUSED = ""

_MAX_READINGS = 6
# Stray replies come in bunches, and two of a bunch would agree with each other.
LET_STRAYS_PASS = 0.4

Ask = Callable[[Request, Priority], Awaitable[Answer]]


async def agreed(
    ask: Ask, state: DisplayState, setting: Setting, known: Callable[[], Code | None], priority: Priority
) -> Code | RefusedError:
    """Read until a reading matches the one before it, or what is known, or is a plain first one."""
    readings: list[Code] = []
    for _ in range(_MAX_READINGS):
        answer = await ask(setting.read(state.recipient), priority)
        reply = answer.reply
        reading = setting.parse(reply.data) if reply.ok else REFUSED
        if known() is None:
            is_credible = not answer.doubtful and (not reply.ok or state.is_plain(setting, reply.data))
        else:
            is_credible = reading == known()
        may_be_anothers = answer.doubtful and setting.interval != FAST  # Power and input share letters with no poll.
        # It takes one more where two late replies could agree, or where a lost digit looks like an unpadded reply.
        before = 2 if reply.ok and (may_be_anothers or len(reply.data) % 2) else 1
        if is_credible or readings[-before:] == [reading] * before:
            return reading if reply.ok else state.family.refusal(reply)
        if may_be_anothers and readings[-1:] != [reading]:
            await asyncio.sleep(LET_STRAYS_PASS)
        readings.append(reading)
        priority = min(priority, Priority.CHECK)
    raise NoReplyError("garbled")
