"""A bounded queue in which a newer value replaces a waiting one."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from ..errors import ClosedError, QueueFullError
from ..tasks import cancel

MAX_WAITING = 100
# How long closing waits for a command that must not be left half done.
_TIME_TO_FINISH = 30.0

_T = TypeVar("_T")


class _ObsoleteError(Exception):
    """The running command has been replaced, or nobody waits for it any more."""


@dataclass(eq=False)
class _Command:
    key: str | None
    action: Callable[[], Awaitable[Any]]
    callers: list[asyncio.Future[Any]]
    must_finish: bool

    def end(self, result: object = None, error: Exception | None = None) -> None:
        for caller in self.callers:
            if caller.done():
                continue
            if error:
                caller.set_exception(error)
            else:
                caller.set_result(result)


class CommandQueue:
    """Runs commands one at a time, in order."""

    def __init__(self) -> None:
        self.is_closed = False
        self._waiting: deque[_Command] = deque()
        self._running: _Command | None = None
        self._worker: asyncio.Task[None] | None = None

    def submit(
        self, action: Callable[[], Awaitable[_T]], key: str | None = None, *, must_finish: bool = False
    ) -> asyncio.Future[_T]:
        """Queue `action`. It replaces a waiting one with the same `key`, whose callers share its outcome.

        One that `must_finish` goes on once it has begun, also if its caller has gone or the queue is being closed.
        """
        if self.is_closed:
            raise ClosedError("closed")
        command = _Command(key, action, [], must_finish)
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
        if not (self._running.must_finish or self._is_wanted(self._running)):
            raise _ObsoleteError

    async def wait_until_empty(self) -> None:
        """Wait until no command is running or waiting."""
        while self._worker and not self._worker.done():
            await asyncio.wait([self._worker])

    async def close(self) -> None:
        """Fail every command, now and later."""
        self.is_closed = True
        self._fail_waiting()
        try:
            if self._running and self._running.must_finish:
                with suppress(TimeoutError):
                    async with asyncio.timeout(_TIME_TO_FINISH):
                        await self.wait_until_empty()
        finally:
            await cancel([self._worker])
            self._worker = None

    def _fail_waiting(self) -> None:
        while self._waiting:
            self._waiting.popleft().end(error=ClosedError("closed"))

    def _find(self, key: str | None) -> _Command | None:
        return next((command for command in self._waiting if key and command.key == key), None)

    def _is_wanted(self, command: _Command) -> bool:
        return not self._find(command.key) and not all(caller.done() for caller in command.callers)

    async def _work(self) -> None:
        try:
            while self._waiting:
                command = self._running = self._waiting.popleft()
                try:
                    if not self._is_wanted(command):
                        raise _ObsoleteError
                    command.end(await command.action())
                except _ObsoleteError:
                    if newer := self._find(command.key):
                        newer.callers += command.callers
                except Exception as error:  # noqa: BLE001 - the callers get it
                    command.end(error=error)
                self._running = None
        finally:  # However it was cancelled, no caller is left waiting.
            if self._running:
                self._running.end(error=ClosedError("closed"))
            self._fail_waiting()
            self._running = self._worker = None
