"""Who speaks next on a line. No I/O; the caller gives the time.

- A command goes first, then a check that clears up a doubt, then the polls, each in order.
- Among the polls, those for values that somebody is waiting for have a head start of a few seconds. So a display that
  wakes need not wait a round of a long chain for each value, and when all wake, the last is still noticed soon.
- After a command the line stays free for a moment, since a script's next step is probably coming. For a few
  seconds it does so after each routine poll too, since a person's next command is.
- Polls may fill the line, one at a time. On a long chain that is what stretches the intervals.
- So that no display starves, one request of a kind goes ahead of everything when none has gone for a while.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
import math

from .frames import Reply, Request
from .retry import Retry

# The line is kept free for this long after each command and poll, until the last command is so many seconds old.
_KEPT_FREE, _EXPECTS_COMMANDS = 0.04, 3.0
_STARVATION = 2.0
_HEAD_START = 4.0


class Priority(IntEnum):
    """How urgent a request is."""

    COMMAND = 0
    CHECK = 1
    AWAITED = 2
    POLL = 3


_BELOW_COMMANDS = (Priority.CHECK, Priority.AWAITED, Priority.POLL)


@dataclass(frozen=True, slots=True)
class Answer:
    """A reply, and whether it could belong to an earlier request (see `ledger`)."""

    reply: Reply
    doubtful: bool


@dataclass(slots=True, eq=False)
class Job:
    """A request that waits for its turn or its reply."""

    request: Request
    priority: Priority
    future: asyncio.Future[Answer]
    queued: float
    # The least time to wait for the reply, and whether to stop waiting when the slot ends instead.
    patience: float
    slot_only: bool
    fenced: bool
    # How long it has the line to itself. 0 stands for the display's usual time.
    slot: float
    retry: Retry

    def fail(self, error: Exception) -> None:
        """End the job with an error."""
        if not self.future.done():
            self.future.set_exception(error)


class Turns:
    """The waiting jobs of one line."""

    def __init__(self) -> None:
        self._queues: dict[Priority, deque[Job]] = {priority: deque() for priority in Priority}
        self._kept_free_until = -math.inf
        self._last_turn = dict.fromkeys(Priority, -math.inf)

    def add(self, job: Job) -> None:
        """Queue a new job."""
        self._queues[job.priority].append(job)

    def put_back(self, job: Job) -> None:
        """Queue a job that has had its turn but must go again."""
        self._queues[job.priority].appendleft(job)

    def promote(self, set_id: int) -> None:
        """Turn a display's waiting poll into a check."""
        for job in [*self._queues[Priority.AWAITED], *self._queues[Priority.POLL]]:
            if job.request.set_id == set_id:
                self._queues[job.priority].remove(job)
                job.priority = Priority.CHECK
                self.add(job)

    def drain(self) -> list[Job]:
        """Remove and return every waiting job."""
        jobs = [job for queue in self._queues.values() for job in queue]
        for queue in self._queues.values():
            queue.clear()
        return jobs

    def spent(self, priority: Priority, end: float) -> None:
        """Account for a job that held the line until `end`."""
        self._last_turn[priority] = end
        expects_commands = end - self._last_turn[Priority.COMMAND] < _EXPECTS_COMMANDS
        if expects_commands and priority in (Priority.COMMAND, Priority.POLL):
            self._kept_free_until = end + _KEPT_FREE

    def take(self, now: float, may_go: Callable[[Job], bool]) -> Job | None:
        """Remove and return the job whose turn it is, if there is one."""
        starved = [priority for priority in _BELOW_COMMANDS if self._is_starved(priority, now)]
        polls = (Priority.POLL, Priority.AWAITED) if self._is_head_start_used_up else (Priority.AWAITED, Priority.POLL)
        welcome = [Priority.COMMAND] if now < self._kept_free_until else [Priority.COMMAND, Priority.CHECK, *polls]
        for priority in (*starved, *welcome):
            queue = self._queues[priority]
            while queue and queue[0].future.done():
                queue.popleft()
            if job := next((job for job in queue if not job.future.done() and may_go(job)), None):
                queue.remove(job)
                return job
        return None

    def next_chance(self, now: float) -> float:
        """Return when a job that may not go now could, if time is all that it waits for. Otherwise infinity."""
        return self._kept_free_until if now < self._kept_free_until and any(self._queues.values()) else math.inf

    @property
    def _is_head_start_used_up(self) -> bool:
        awaited, routine = self._queues[Priority.AWAITED], self._queues[Priority.POLL]
        return bool(awaited and routine) and routine[0].queued + _HEAD_START < awaited[0].queued

    def _is_starved(self, priority: Priority, now: float) -> bool:
        queue = self._queues[priority]
        return bool(queue) and now - max(self._last_turn[priority], queue[0].queued) > _STARVATION
