"""A bounded queue in which a newer value replaces a waiting one."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from ..errors import LinkError, QueueFullError

MAX_WAITING = 100

_T = TypeVar("_T")


async def side_by_side(jobs: Iterable[Awaitable[object]]) -> None:
    """Run jobs to their ends, then raise the first error."""
    for result in await asyncio.gather(*jobs, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result


async def cancel(tasks: Iterable[asyncio.Task[Any] | None]) -> None:
    """End tasks, and wait until they are gone."""
    running = list(filter(None, tasks))
    for task in running:
        task.cancel()
    await asyncio.gather(*running, return_exceptions=True)


class _ObsoleteError(Exception):
    """The running command has been replaced, or nobody waits for it any more."""


@dataclass(eq=False)
class _Command:
    key: str | None
    action: Callable[[], Awaitable[Any]]
    callers: list[asyncio.Future[Any]]

    def end(self, result: object = None, error: Exception | None = None) -> None:
        for caller in self.callers:
            if not caller.done():
                caller.set_exception(error) if error else caller.set_result(result)


class CommandQueue:
    """Runs commands one at a time, in order."""

    def __init__(self) -> None:
        self._waiting: deque[_Command] = deque()
        self._running: _Command | None = None
        self._worker: asyncio.Task[None] | None = None

    def submit(self, action: Callable[[], Awaitable[_T]], key: str | None = None) -> asyncio.Future[_T]:
        """Queue `action`. It replaces a waiting one with the same `key`, whose callers share its outcome."""
        command = _Command(key, action, [])
        if replaced := self._find(key):
            self._waiting.remove(replaced)
            command.callers = replaced.callers
        elif len(self._waiting) >= MAX_WAITING:
            raise QueueFullError("queue_full", limit=MAX_WAITING)
        future: asyncio.Future[_T] = asyncio.get_running_loop().create_future()
        command.callers.append(future)
        self._waiting.append(command)
        if self._worker is None:
            self._worker = asyncio.create_task(self._work(), name="lg_serial commands")
        return future

    def stop_if_obsolete(self) -> None:
        """End the running command here if it is no longer wanted. Call it before each send."""
        assert self._running is not None
        if self._find(self._running.key) or all(caller.done() for caller in self._running.callers):
            raise _ObsoleteError

    async def close(self) -> None:
        """Fail every command."""
        for command in filter(None, (self._running, *self._waiting)):
            command.end(error=LinkError("link_lost"))
        self._waiting.clear()
        await cancel([self._worker])

    def _find(self, key: str | None) -> _Command | None:
        return next((command for command in self._waiting if key and command.key == key), None)

    async def _work(self) -> None:
        try:
            while self._waiting:
                command = self._running = self._waiting.popleft()
                try:
                    self.stop_if_obsolete()
                    command.end(await command.action())
                except _ObsoleteError:
                    if newer := self._find(command.key):
                        newer.callers += command.callers
                except Exception as error:  # noqa: BLE001 - the callers get it
                    command.end(error=error)
        finally:
            self._running = self._worker = None
