"""One display's list of open commands. `order` says what each of them waits for.

Each command runs in a task of its own, not in its caller's: one that is on the wire when its caller is cancelled still
has to note what it has changed. Its action calls `turn` before every send, and `step_aside` after a try that failed.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import takewhile
import math
from typing import Any, Self

from ..errors import ClosedError, LgSerialError, PowerError, QueueFullError
from ..tasks import cancel
from ..timing import MOMENT, now, wait_a_moment
from .changes import Changes
from .order import OFF_WAITS, POWER, PRECONDITIONS, RULES, SETTINGS, Place, Topic, is_held_up, is_next
from .state import DisplayState

MAX_OPEN = 100
# How long closing waits for a command that must not be left half done.
_TIME_TO_FINISH = 30.0
# A setting and off that are called within this time of each other were most likely given by one action.
_TOGETHER = 0.05


class _ObsoleteError(Exception):
    """The running command has been replaced or ended, or nobody waits for it any more."""


@dataclass(eq=False)
class Command(Place):
    """An open command."""

    # Once it has had a turn it goes on to its end, also if its callers have gone or the display is being closed.
    must_finish: bool = False
    has_begun: bool = False
    is_ended: bool = False
    # Its own caller's future and those of the commands that it has replaced, with the times of their calls.
    callers: dict[asyncio.Future[Any], float] = field(default_factory=dict)
    # The errors of the input or picture mode that it was to follow.
    failures: dict[Topic, LgSerialError] = field(default_factory=dict)
    # Its value showed already when it was called, so nothing else depends on its success.
    is_no_change: bool = False
    # Of a volume or a louder: the sum of the newer steps that have passed it.
    steps_past: int = 0
    # Likewise: a newer mute has passed it, which a volume ends on some displays.
    is_muted_past: bool = False

    @property
    def is_unstoppable(self) -> bool:
        """Whether only its own end, or closing after a long wait, can stop it."""
        return self.must_finish and self.has_begun

    def hand_over(self, other: Self) -> None:
        """Let the callers share another command's outcome instead."""
        other.callers |= self.callers
        other.callers_with_off |= self.callers_with_off
        self.callers, self.callers_with_off = {}, set()

    def answer(self, result: object = None, error: Exception | None = None) -> None:
        """Give the callers their outcome. For a setting that was called with off, a display that is off is no error."""
        for caller in self.callers:
            if caller.done():
                continue
            if error and not (caller in self.callers_with_off and isinstance(error, PowerError)):
                caller.set_exception(error)
            else:
                caller.set_result(result)
        self.callers, self.callers_with_off = {}, set()


_RUNNING: ContextVar[Command] = ContextVar("lg_serial command")


class Commands:
    """The list. `name` gives the display's name, for errors."""

    def __init__(self, state: DisplayState, name: Callable[[], str]) -> None:
        self.is_closed = False
        self._state = state
        self._name = name
        self._open: list[Command] = []
        # A command that has ended can leave the list before its task has noticed.
        self._tasks: dict[asyncio.Task[None], Command] = {}
        self._changes = Changes(lambda: None)

    # For callers

    def add(
        self, topic: Topic, action: Callable[[], Awaitable[Any]], key: str | None = None, *, must_finish: bool = False
    ) -> tuple[Command, asyncio.Future[Any]]:
        """Open a command, and return it with its outcome. The callers of one that it replaces share that."""
        if self.is_closed:
            raise ClosedError("closed")
        outcome = asyncio.get_running_loop().create_future()
        older = self._newest(key)
        if not older and topic not in POWER and sum(one.topic not in POWER for one in self._open) >= MAX_OPEN:
            raise QueueFullError("queue_full", limit=MAX_OPEN)
        command = Command(topic, key, now(), now(), must_finish=must_finish, callers={outcome: now()})
        if self._state.is_on is False and topic is not Topic.ON:
            # A source may switch the display on after its own moment, so the others wait for that too.
            command.moment = MOMENT if topic in (Topic.INPUT, Topic.OFF) else 2 * MOMENT
        elif self._gathers(command):
            command.moment = MOMENT
        self._open.append(command)
        if older and not older.has_turn:
            self._replace(older, command)
        self._meet_the_others(command)
        task = asyncio.create_task(self._run(command, action), name="lg_serial command")
        self._tasks[task] = command
        task.add_done_callback(self._tasks.pop)
        self._changes.notify()
        return command, outcome

    def note_failure(self, topic: Topic, error: LgSerialError) -> None:
        """Have the commands fail that needed this one, unless another for the same thing is still to come."""
        if topic in PRECONDITIONS and not any(other.topic is topic for other in self._open):
            for other in self._open:
                if topic in RULES[other.topic].needs:
                    other.failures[topic] = error

    def is_in_order(self, command: Command) -> bool:
        """Tell whether a broadcast may stand in for a command: it still counts, and waits for no other."""
        counts = self._newest(command.key) is command and not command.failures and not self._is_in_vain(command)
        return counts and not self._is_held_up(command)

    def has_open(self, topic: Topic) -> bool:
        """Tell whether a command for something is open."""
        return any(command.topic is topic for command in self._open)

    async def close(self) -> None:
        """Fail every command, now and later."""
        self.is_closed = True
        self._end_all(lambda: ClosedError("closed"))
        try:
            if finishing := [task for task, command in self._tasks.items() if command.is_unstoppable]:
                await asyncio.wait(finishing, timeout=_TIME_TO_FINISH)
        finally:
            await cancel(self._tasks)

    # For the running command

    @property
    def running(self) -> Command:
        """The command whose task this is."""
        return _RUNNING.get()

    def older(self, *topics: Topic) -> list[Command]:
        """Return the open commands for something that were called before the running one."""
        return [one for one in takewhile(lambda one: one is not self.running, self._open) if one.topic in topics]

    async def turn(self) -> None:
        """Wait until the running command may send. It ends here if it is no longer wanted."""
        command = self.running
        await self._wait(command, until=is_next)
        command.has_turn = command.has_begun = True
        if command.topic is Topic.OFF:
            self._end_all(lambda: PowerError("standby"), but=command)

    def release(self) -> None:
        """Give up the turn."""
        if (command := self.running).has_turn:
            command.has_turn = False
            self._changes.notify()
            if command.is_ended:
                self._leave(command)
            elif (newest := self._newest(command.key)) and newest is not command:
                self._replace(command, newest)

    def step_aside(self) -> None:
        """Give up the turn after a try that failed or is in doubt, and go to the back of the line."""
        command = self.running
        command.is_failing, command.in_line_since = True, now()
        self.release()
        self._changes.notify()

    # The life of a command

    async def _run(self, command: Command, action: Callable[[], Awaitable[Any]]) -> None:
        _RUNNING.set(command)
        failure = None
        try:
            await self._wait(command)
            if self._is_in_vain(command):
                raise PowerError("standby")
            command.answer(await action())
        except _ObsoleteError:
            pass
        except Exception as error:  # noqa: BLE001 - the callers get it
            if isinstance(error, LgSerialError) and not command.is_ended:
                failure, error.display = error, self._name()
            command.answer(error=error)
        finally:  # However it was cancelled, no caller is left waiting.
            command.answer(error=ClosedError("closed"))
            self._leave(command)
        if failure and not (isinstance(failure, PowerError) or command.is_no_change):
            self.note_failure(command.topic, failure)

    async def _wait(self, command: Command, until: Callable[[Place, list[Command], float], bool] | None = None) -> None:
        """Wait until nothing holds a command up, its moment has passed, and `until` is true of it."""
        command.is_waiting = True
        try:
            while True:
                self._raise_if_over(command)
                if self._is_held_up(command):
                    command.moment = MOMENT if self._gathers(command) else command.moment
                elif command.moment:
                    await wait_a_moment(1)
                    command.moment -= 1
                    continue
                elif until is None or until(command, self._open, now()):
                    return
                self.release()
                limits = [command.called_at + seconds - now() for seconds in OFF_WAITS if command.topic is Topic.OFF]
                await self._changes.wait(min((limit for limit in limits if limit > 0), default=math.inf))
        finally:
            command.is_waiting = False
            self._changes.notify()

    def _raise_if_over(self, command: Command) -> None:
        if command.is_unstoppable:
            return
        if command.key and self._newest(command.key) is not command:
            self.release()
        if command.is_ended or (command.callers and all(caller.done() for caller in command.callers)):
            raise _ObsoleteError
        if command.failures:
            raise next(iter(command.failures.values()))

    def _is_in_vain(self, command: Command) -> bool:
        """Tell whether this is the light's off, for a display that is off or will be."""
        is_off = self._state.is_on is False and not self._state.power.is_starting
        return command.topic is Topic.BLANK and (is_off or self.has_open(Topic.OFF))

    def _is_held_up(self, command: Command) -> bool:
        if command.topic is Topic.OFF and not self._state.is_ready:  # It waits for no start-up.
            return False
        return is_held_up(command, self._open, now())

    @staticmethod
    def _gathers(command: Command) -> bool:
        """Tell whether a command may have to wait for one that is called after it."""
        return command.topic is Topic.OFF or bool(RULES[command.topic].needs)

    def _newest(self, key: str | None) -> Command | None:
        return next((one for one in reversed(self._open) if key and one.key == key and not one.is_ended), None)

    def _replace(self, older: Command, newer: Command) -> None:
        """The newer one inherits all that the older one has waited, or a dragged slider would starve."""
        if older.topic is Topic.ON and newer.topic is Topic.OFF:
            older.answer()  # At once, so that the rest of its scene comes before the off, and wakes nothing after it.
        older.hand_over(newer)
        older.is_ended = True
        if older.topic is newer.topic:
            newer.in_line_since = min(older.in_line_since, newer.in_line_since)
            newer.moment = min(older.moment or MOMENT, newer.moment)
            if newer.topic is Topic.OFF:
                newer.called_at = older.called_at
        self._leave(older)

    def _meet_the_others(self, command: Command) -> None:
        off = next((one for one in self._open if one.topic is Topic.OFF and not one.has_turn), None)
        for other in self._open:
            other.failures.pop(command.topic, None)  # This one may get through where an older one did not.
            calls = other.callers.items() if other.topic in SETTINGS else ()
            other.callers_with_off = {caller for caller, at in calls if off and abs(at - off.called_at) < _TOGETHER}

    def _end_all(self, error: Callable[[], LgSerialError], but: Command | None = None) -> None:
        for command in list(self._open):
            if command is not but and not command.is_unstoppable:
                command.is_ended = True
                command.answer(error=error())
                if not command.has_turn:
                    self._leave(command)

    def _leave(self, command: Command) -> None:
        with suppress(ValueError):
            self._open.remove(command)
        self._changes.notify()
