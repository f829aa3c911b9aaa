"""Plays many evenings on every core. A single evening is told in full, with every request and reply."""

import asyncio
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
import logging
from multiprocessing import get_context
import sys
import traceback

from simulator.clock import virtual_time

from .evening import Outcome, play
from .judge import CHECKS, IT_WORKS, Check


def run(seed, in_full):
    async def on_its_own():
        with virtual_time():
            return await play(seed, in_full=in_full)

    try:
        return asyncio.run(on_its_own())
    except Exception:  # noqa: BLE001 - an evening that cannot be played is a finding too
        return Outcome(seed, broken=[Check(IT_WORKS, (), "crashed")], account=f"Seed {seed}\n{traceback.format_exc()}")


def main(evenings, first):
    logging.root.addHandler(logging.NullHandler())  # Warnings are in the accounts.
    applied, seeds = Counter(), {promise: [] for promise in CHECKS}
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        for outcome in pool.map(partial(run, in_full=evenings == 1), range(first, first + evenings)):
            applied += outcome.applied
            for promise in {check.promise for check in outcome.broken}:
                seeds[promise].append(outcome.seed)
            if outcome.broken or evenings == 1:
                print(outcome.account, end="\n\n", flush=True)
    for promise, kinds in CHECKS.items():
        print(f"{promise}: broken in {len(seeds[promise])} evenings", *seeds[promise][:30])
        print("    checked:", ", ".join(f"{kind} {applied[promise, kind]}" for kind in kinds))
    broken = set().union(*seeds.values())
    print(f"{len(broken)} of {evenings} evenings have a broken promise. To replay one: scripts/household 1 SEED")
    return bool(broken)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
