"""A sweep of the reflexes: how long a key, mute, quieter and off take to reach a running display.

A case is a set's habit, a moment, and some calls. Times run from the call until the simulated display has changed.
`python -m tests.protocol.display.reflexes [MODEL]` prints the counts, the worst times and each case that is wrong.
"""

import asyncio
from contextlib import asynccontextmanager
from copy import deepcopy
from dataclasses import dataclass
from itertools import product
import logging
import math
import sys

from custom_components.lg_serial.protocol import Display, LgSerialError, Options
from simulator import Quirk, Screen
from simulator.clock import virtual_time
from tests.clock import now, until
from tests.rig import Rig

MODEL = "42LK550"
IN_TIME, IN_TIME_IF_SILENT, NEVER = 1.0, 3.0, 20.0
# From the earlier command to the reflex: they overlap, but are not called together.
GAP = 0.3
START_VOLUME, SET_VOLUME, MAX_VOLUME = 12, 30, 40

APP, SOUNDBAR, SILENT = Quirk.MEDIA_PLAYBACK, Quirk.EXTERNAL_SOUND, Quirk.SILENT_REFUSALS
SAVING, SLOW_TO_CHANGE = Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT, Quirk.REFUSES_AFTER_A_CHANGE
HABITS = {
    "plain": set(),
    "app": {APP},
    "soundbar": {SOUNDBAR},
    "energy saving": {SAVING},
    "PC label": {Quirk.PC_LABEL},
    "silent, energy saving, PC label": {SILENT, SAVING, Quirk.PC_LABEL},
    "silent, soundbar, energy saving": {SILENT, SOUNDBAR, SAVING},
    "silent, app": {SILENT, APP},
    # These refuse keys too for a while, so no time is promised on them.
    "refuses after a change": {SLOW_TO_CHANGE},
    "silent, refuses after a change": {SILENT, SLOW_TO_CHANGE},
    "refuses while starting": {Quirk.REFUSES_WHILE_STARTING},
}
MOMENTS = ["steady", "woken by us", "woken by its remote", "after a change of input"]
CALLS = {
    "nothing": lambda _: asyncio.sleep(0),
    "backlight": lambda display: display.set("backlight", 20),
    "color": lambda display: display.set("color", 20),
    "volume": lambda display: display.set("volume", SET_VOLUME),
    "source": lambda display: display.set("input", "HDMI 3"),
    "key": lambda display: display.press("menu"),
    "mute": lambda display: display.set("mute", True),
    "quieter": lambda display: display.step_volume(up=False),
    "louder": lambda display: display.step_volume(up=True),
    "off": lambda display: display.set_power(False),
}
EARLIER = ["nothing", "backlight", "color", "volume", "source"]
REFLEXES = ["key", "mute", "quieter", "off"]
WATCHED = ["input", "volume", "mute", "backlight", "contrast", "color", "energy_saving"]


@dataclass(frozen=True)
class Case:
    habit: str
    moment: str
    calls: tuple[str, ...]

    def __str__(self):
        return f"{self.habit} / {self.moment} / {', '.join(self.calls)}"

    @property
    def limit(self):
        return IN_TIME_IF_SILENT if SILENT in HABITS[self.habit] else IN_TIME


def cases(habits, moments, calls):
    return [Case(*parts) for parts in product(habits, moments, calls)]


TIMED = cases(list(HABITS)[1:7], MOMENTS, product(EARLIER, REFLEXES))
# A silent set that wakes straight into an app cannot be told from one that is still starting.
TIMED += cases(["silent, app"], MOMENTS[::3], product(EARLIER, REFLEXES))
TOGETHER = cases(
    ["plain", "app", "soundbar", "refuses after a change"],
    MOMENTS[:2],
    product(["backlight", "volume", "source"], REFLEXES),
)
# In an app or with a soundbar no level can be read, so no client could keep to a maximum there.
LOUDER = cases(
    ["plain", *list(HABITS)[8:]],
    MOMENTS,
    [("louder",), ("louder",) * 4, ("source", "louder"), ("louder", "source", "louder", "louder")],
)


class Witness(Screen):
    """A simulated display that notes when each reflex takes effect, by whichever command."""

    def __init__(self, *arguments, **named):
        super().__init__(*arguments, **named)
        self.effects = {name: [] for name in REFLEXES}
        self.loudest = 0

    def obey(self, command, data):
        was_on, mute, volume, done = self.on, self.values["ke"], self.values["kf"], len(self.done)
        reply = super().obey(command, data)
        happened = {
            "key": len(self.done) > done and self.done[-1] == ("mc", b"\x43"),
            "mute": self.values["ke"] != mute,
            "quieter": self.values["kf"] < volume,
            "off": was_on and not self.on,
        }
        for name in filter(happened.get, happened):
            self.effects[name].append(now())
        self.loudest = max(self.loudest, self.values["kf"])
        return reply


class Sweep:
    """Runs cases, each on a new display that has what an earlier one with the same habit learned."""

    def __init__(self, model=MODEL):
        self.model = model
        self._learned = {}

    async def _open(self, rig, habit, *, on=True, volume=START_VOLUME, **options):
        screen = Witness(self.model, on=on, quirks=HABITS[habit] - {APP})
        screen.values.update(kf=volume, jq=3 if SAVING in screen.quirks else 0)
        bus = await rig.bus(await rig.port(screen))
        display = Display(bus, 1, Options(model_number=self.model, **options), deepcopy(self._learned.get(habit)))
        display.watch(WATCHED)
        return screen, await rig.enter_async_context(display)

    @asynccontextmanager
    async def _at_the_moment(self, case, **options):
        if case.habit not in self._learned:
            async with Rig(None) as rig:
                _, display = await self._open(rig, case.habit)
                await asyncio.sleep(90)
                self._learned[case.habit] = display.state.learned
        async with Rig(None) as rig:
            is_woken = case.moment.startswith("woken")
            screen, display = await self._open(rig, case.habit, on=not is_woken, **options)
            await asyncio.sleep(6 if is_woken else 3)
            if case.moment == "after a change of input":
                await display.set("input", "HDMI 2")
            screen.quirks |= HABITS[case.habit]
            if case.moment == "woken by us":
                await display.set_power(True)
            elif case.moment == "woken by its remote":
                screen.switch(True)
            if is_woken:
                await asyncio.sleep(screen.deaf_until - now() + 1)
                await until(lambda: display.state.is_on)
            yield screen, display

    async def seconds(self, case, patience=NEVER):
        """Return how long the reflex takes to have its effect, or infinity if that is longer than `patience`."""
        earlier, reflex = case.calls
        async with self._at_the_moment(case) as (screen, display):
            calls = [start(earlier, display)]
            await asyncio.sleep(GAP)
            called = now()
            calls.append(start(reflex, display))
            await until(lambda: screen.effects[reflex] or now() > called + patience)
        await asyncio.gather(*calls)
        return min(screen.effects[reflex], default=math.inf) - called

    async def not_once(self, case):
        """Call a command and a reflex in the same instant. Say what is wrong, unless the reflex lands exactly once."""
        earlier, reflex = case.calls
        async with self._at_the_moment(case) as (screen, display):
            *_, error = await together(case, display)
        takes_volume = earlier == "volume" and not screen.quirks & {APP, SOUNDBAR}
        volume = (SET_VOLUME if takes_volume else START_VOLUME) - (reflex == "quieter")
        found = len(screen.effects[reflex]), screen.values["kf"], error
        return None if found == (1, volume, None) else "landed {} times, volume {}, error {!r}".format(*found)

    async def not_to_the_maximum(self, case):
        """Call for one step more than fits, in the same instant. Say what is wrong, unless it stops at the maximum."""
        volume = MAX_VOLUME - case.calls.count("louder") + 1
        async with self._at_the_moment(case, volume=volume, max_volume=MAX_VOLUME) as (screen, display):
            await together(case, display)
        found = screen.loudest, screen.values["kf"]
        return None if found == (MAX_VOLUME, MAX_VOLUME) else "reached {}, and ended at {}".format(*found)


def start(name, display):
    """Make a call in a task, whose result is the call's error or None."""

    async def call():
        try:
            await CALLS[name](display)
        except LgSerialError as error:
            return error

    return asyncio.create_task(call())


async def together(case, display):
    async with asyncio.timeout(90):
        errors = await asyncio.gather(*(start(name, display) for name in case.calls))
    await asyncio.sleep(3)  # A second landing may come after the calls have returned.
    return errors


async def faults(check, some_cases):
    return [f"{case}: {fault}" for case in some_cases if (fault := await check(case))]


def late(times):
    return [f"{case}: {seconds:.2f} s" for case, seconds in times.items() if seconds > case.limit]


async def report(model=MODEL):
    sweep = Sweep(model)
    with virtual_time():
        times = {case: await sweep.seconds(case) for case in TIMED}
        results = {
            "in time": (TIMED, late(times)),
            "land exactly once": (TOGETHER, await faults(sweep.not_once, TOGETHER)),
            "stop at the maximum volume": (LOUDER, await faults(sweep.not_to_the_maximum, LOUDER)),
        }
    for _, wrong in results.values():
        print(*wrong, sep="\n", end="\n\n" if wrong else "")
    print(f"{'Worst, in seconds':32}", *(f"{reflex:>8}" for reflex in REFLEXES))
    for habit in dict.fromkeys(case.habit for case in TIMED):
        worst = (max(times[one] for one in TIMED if (one.habit, one.calls[1]) == (habit, name)) for name in REFLEXES)
        print(f"{habit:32}", *(f"{seconds:8.2f}" for seconds in worst))
    print(f"\n{sum(seconds > 5 for seconds in times.values())} take over 5 s")
    for name, (tried, wrong) in results.items():
        print(f"{len(tried) - len(wrong)} of {len(tried)} {name}")
    return any(wrong for _, wrong in results.values())


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    sys.exit(asyncio.run(report(*sys.argv[1:])))
