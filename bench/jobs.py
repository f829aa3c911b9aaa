"""Runs measurements side by side, each in a process of its own. They mostly wait for the wire."""

import asyncio
from collections.abc import Callable, Coroutine
from concurrent.futures import ProcessPoolExecutor
from typing import Any

# A function and its arguments.
type Job = tuple[Callable[..., Coroutine[Any, Any, dict[str, Any]]], *tuple[object, ...]]


def _run(job: Job) -> dict[str, Any]:
    return asyncio.run(job[0](*job[1:]))


def in_processes(*jobs: Job) -> list[dict[str, Any]]:
    """Return the jobs' results."""
    with ProcessPoolExecutor(len(jobs), max_tasks_per_child=1) as pool:
        return list(pool.map(_run, jobs))
