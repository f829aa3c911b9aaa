"""Plays one evening: each burst, then a rest, then the judge."""

import asyncio
from collections import Counter
from dataclasses import dataclass, field
import math

from tests.clock import now

from .diary import Burst
from .house import House
from .judge import IT_WORKS, Check, judge, tally, truth
from .plan import Plan

# After its last call has ended and the displays have started or stopped, so that a straggling command shows.
LEAST_REST = 5.0
# No call takes longer than this, and no rest.
LONGEST_CALL, LONGEST_REST = 120, 300


@dataclass
class Outcome:
    seed: int
    # How often each promise was checked, by the kind of check.
    applied: Counter = field(default_factory=Counter)
    broken: list[Check] = field(default_factory=list)
    # The displays and each burst with a broken promise, or else the whole evening with every request.
    account: str = ""


async def play(seed, *, in_full=False):
    plan, outcome = Plan(seed), Outcome(seed)
    parts = [f"Seed {seed}", *map(str, plan.panels)]
    async with House(plan) as house:
        await house.open()
        for acts in [None, *plan.bursts]:
            house.burst = Burst(now())
            house.diary.note(f"A burst begins. {'; '.join(map(_describe, house.screens))}")
            if acts is None:
                for screen in house.screens:
                    screen.move_in()
            checks = [*await _perform(house, acts or []), *await _rest(house), *judge(house)]
            broken = [check for check in checks if check.fault]
            for check in broken:
                house.diary.note(f"BROKEN {check.promise}: {check.fault}")
            account = house.diary.tear_off(in_full=in_full)
            if broken or in_full:
                parts.append(account)
            outcome.applied += tally(checks)
            outcome.broken += broken
    outcome.account = "\n".join(parts)
    return outcome


def _describe(screen):
    blocks = f", blocks {' '.join(sorted(screen.blocked))}" if screen.blocked else ""
    return f"#{screen.set_id} is {'on' if screen.on else 'off'}, volume {screen.values['kf']}{blocks}"


async def _perform(house, acts):
    tasks = []
    for act in acts:
        if act.pause:
            await asyncio.sleep(act.pause)
        tasks.append(asyncio.create_task(house.do(act)))
    deadline = now() + LONGEST_CALL
    # A scene ends at its first error, while its other calls go on.
    while not all(task.done() for task in tasks) or any(call.end == math.inf for call in house.burst.calls):
        if now() > deadline:
            return [Check(IT_WORKS, (), f"a call is still open after {LONGEST_CALL} s")]
        await asyncio.sleep(0.5)
    errors = [error for task in tasks if (error := task.exception())]
    return [Check(IT_WORKS, (), f"an action ended with {error!r}") for error in errors]


async def _rest(house):
    """Wait until all that shows is true, or something has been false for too long. Return the checks of truth."""
    began = now()
    await asyncio.sleep(LEAST_REST)
    while True:
        last_change = max(max(screen.deaf_until, screen.history[-1].time) for screen in house.screens)
        rested = now() - max(began, last_change)
        if rested >= LEAST_REST or now() > began + LONGEST_REST:
            checks = list(truth(house))
            overdue = [check for check, seconds in checks if check.fault and rested > seconds]
            if overdue:
                return overdue + [check for check, _ in checks if not check.fault]
            if not any(check.fault for check, _ in checks) or now() > began + LONGEST_REST:
                return [check for check, _ in checks]
        await asyncio.sleep(1)
