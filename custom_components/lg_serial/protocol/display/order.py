"""The order of commands that overlap in time.

A scene gives a display all its commands at once, in no useful order. But a set keeps its picture settings per input
and per picture mode, so the backlight must follow both, and nothing can follow power-off. So each command is a `Wish`
for as long as its caller waits. One that depends on others waits for its turn: until no wish of an earlier `Step` is
left. The steps of a script never overlap, and so keep their own order.

A scene's commands do not arrive in the same instant. Home Assistant calls the media player's actions one after
another, so the source comes just after the turn-on has returned. A dependent command therefore also waits a moment:
after it has arrived, and after a turn-on has ended. Power-on, source, volume, mute and keys never wait.

    backlight   arrives, waits . . . . . . . . . . . . . . . . . . . . . sent
    mode          arrives, waits . . . . . . . . . . . . . sent, ends
    turn-on         arrives, sent, ends
    source                              arrives, sent, ends
"""

import asyncio
from collections.abc import Iterable
from enum import IntEnum, auto
from typing import Self

from ..errors import LgSerialError, PowerError
from ..tables.settings import INPUT, Setting
from ..timing import now

_HOLD = 0.025
# Wishes that begin within this time of each other were most likely given by one action.
_TOGETHER = 0.25


class Step(IntEnum):
    """The steps of one wish, in the order in which they depend on each other."""

    POWER_ON = auto()
    INPUT = auto()
    PICTURE_MODE = auto()
    ENERGY_SAVING = auto()
    PICTURE = auto()
    OTHER = auto()
    POWER_OFF = auto()

    @property
    def is_of_the_picture(self) -> bool:
        """Whether it is kept per input, or can be blocked by a setting that is."""
        return Step.INPUT < self < Step.OTHER


_STEPS = {INPUT.key: Step.INPUT, "picture_mode": Step.PICTURE_MODE, "energy_saving": Step.ENERGY_SAVING}
# If one of these fails, the picture settings that were meant to follow would change another input or mode.
_PRECONDITIONS = (Step.INPUT, Step.PICTURE_MODE)


def step_of(setting: Setting) -> Step:
    """Return the step at which a setting is written."""
    return _STEPS.get(setting.key, Step.PICTURE if setting.per_picture else Step.OTHER)


class Wishes:
    """One display's wishes, oldest first."""

    def __init__(self) -> None:
        self.current: list[Wish] = []
        # Of two power commands the newer one counts, also if the older one is still waiting.
        self.newest_power: Wish | None = None


class Wish:
    """One command, to one display or to several. Use it with `with`, around all that its caller waits for.

    A command that comes together with power-off and finds the display off is no error: off is what was wanted.
    """

    def __init__(self, step: Step, displays: Iterable[Wishes]) -> None:
        self._step = step
        self._displays = list(displays)
        self._began_at = now()
        self._not_before = now() + _HOLD
        self._has_had_turn = False
        self._comes_with_power_off = False
        # The errors of the input or picture mode that it was to follow.
        self._failures: dict[Step, LgSerialError] = {}
        self._look_again = asyncio.Event()

    def __enter__(self) -> Self:
        others = self._others()
        self._comes_with_power_off = any(other._step is Step.POWER_OFF and other._stands for other in others)
        for other in others:
            if self._step in (Step.POWER_ON, Step.POWER_OFF):
                other._comes_with_power_off = self._step is Step.POWER_OFF
            other._failures.pop(self._step, None)  # This one may get through where an older one did not.
        for wishes in self._displays:
            wishes.current.append(self)
            if self._step in (Step.POWER_ON, Step.POWER_OFF):
                wishes.newest_power = self
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> bool:
        for wishes in list(self._displays):
            self.end_for(wishes, error)
        return self._comes_with_power_off and isinstance(error, PowerError)

    def end_for(self, wishes: Wishes, error: BaseException | None = None) -> None:
        """Let one display's later steps go on, though other displays may still be busy with this one."""
        if wishes not in self._displays:
            return
        self._displays.remove(wishes)
        wishes.current.remove(self)
        for other in wishes.current:
            if self._step is Step.POWER_ON:
                other._not_before = now() + _HOLD
            is_dependent = other._step.is_of_the_picture and other._step > self._step
            if isinstance(error, LgSerialError) and self._step in _PRECONDITIONS and is_dependent:
                other._failures[self._step] = error
            other._look_again.set()

    async def hold(self) -> None:
        """Give the other commands of a scene the time to arrive."""
        await asyncio.sleep(self._not_before - now())

    async def turn(self) -> None:
        """Wait until this command may go out. Raise the error of an input or picture mode that it was to follow."""
        while True:
            if self._failures:
                raise self._failures[min(self._failures)]
            if self._is_behind_another():
                self._look_again.clear()
                await self._look_again.wait()
            elif now() < self._not_before:
                await self.hold()
            else:
                break
        self._has_had_turn = True
        for other in self._others():
            other._look_again.set()

    @property
    def has_company(self) -> bool:
        """Whether another wish began together with this one, rather than some time before."""
        return any(abs(other._began_at - self._began_at) < _TOGETHER for other in self._others())

    @property
    def _stands(self) -> bool:
        """Whether no newer power command has taken this one's place on every display."""
        return any(wishes.newest_power is self for wishes in self._displays)

    def _others(self) -> set["Wish"]:
        return {other for wishes in self._displays for other in wishes.current if other is not self}

    def _is_behind_another(self) -> bool:
        for wishes in self._displays:
            older = wishes.current[: wishes.current.index(self)]
            if any(other._step < self._step for other in wishes.current):
                return True
            # Within a step they keep their order, or a dragged slider could end on an old value.
            if any(other._step is self._step and not other._has_had_turn for other in older):
                return True
        return False
