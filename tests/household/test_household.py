from collections import Counter

from .evening import play
from .judge import CHECKS

SEEDS = range(20)


async def test_every_evening_keeps_the_five_promises(socket_enabled, clock):
    outcomes = [await play(seed) for seed in SEEDS]
    applied = sum((outcome.applied for outcome in outcomes), Counter())
    assert [(promise, kind) for promise in CHECKS for kind in CHECKS[promise] if not applied[promise, kind]] == []
    accounts = [outcome.account for outcome in outcomes if outcome.broken]
    assert not accounts, "\n\n".join(accounts)
