"""Random commands over a line with random faults, on a virtual clock. `scripts/faults` runs any number.

`upheavals` adds what happens to the library itself, and `watchdog` looks for what no caller would notice.

Left out of the model, since no client could tell it from a good reply: a hex digit changed into another,
and a stray acknowledgement, of the same key or without data, that passes for that of a lost key press.
"""

import asyncio
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle
import logging
import random
import sys
import traceback

from custom_components.lg_serial.protocol import LgSerialError, Options
from simulator import Quirk, Screen
from simulator.clock import virtual_time
from simulator.values import Values
from tests.clock import now, until
from tests.rig import Rig

from .upheavals import SPARE_ID, Installation, Upheavals
from .watchdog import library_tasks, watchdog

COMMANDS_PER_SEED = 1000
PAIRS = [("42LK550", "75UH5F"), ("37LB5D", "UN570H"), ("84WS70MS", "42LK550"), ("55LS55A", "UN570H")]
# Of the first display, or the line. Their number shares no factor with that of the pairs, so all are combined.
HABITS = [
    [],
    [Quirk.SWAPPED_CASE],
    [Quirk.ANSWERS_AS_00],
    [Quirk.NO_POWER_READ],
    [Quirk.READS_IN_STANDBY],
    [Quirk.BARE_ACK],
    [Quirk.CHATTER],
]
# Settings that answer with the same letter get values that do not overlap, so that a mix-up shows.
LEVELS = {
    "contrast": ("kg", range(20, 40)),
    "backlight": ("mg", range(60, 79)),
    "brightness": ("kh", range(40, 60)),
    "volume": ("kf", range(2, 20)),
}
KEYS = {"up": 0x40, "down": 0x41, "left": 0x07, "right": 0x06, "ok": 0x44, "menu": 0x43, "exit": 0x5B}
KEYS |= {str(digit): 0x10 + digit for digit in range(10)}


class History(Values):
    """A simulated display's values, remembering all that each has had."""

    def __init__(self, values):
        super().__init__(values)
        self.ever = defaultdict(set, {name: {value} for name, value in values.items()})

    def __setitem__(self, name, value):
        super().__setitem__(name, value)
        for other, now_in_effect in self.items():  # Another input brings its own picture settings.
            self.ever[other].add(now_in_effect)


class Faults:
    def __init__(self, chance, port):
        self.chance = chance
        self.counts = Counter()
        self.active = True
        self.bad_until = 0
        port.line.loses = lambda _: self.happens("lost request", 0.3 if now() < self.bad_until else 0.02)
        port.line.stalls = lambda _: chance.uniform(0.2, 2.5) if self.happens("slow", 0.01) else 0
        port.line.tamper = self.tamper

    def happens(self, kind, probability):
        happens = self.active and self.chance.random() < probability
        self.counts[kind] += happens
        return happens

    def tamper(self, request, reply):
        if self.happens("lost reply", 0.02):
            return []
        if self.happens("overtaken", 0.02):
            return [(self.chance.uniform(0.1, 6), reply)]
        if self.happens("doubled", 0.03):
            return [(0, reply), (self.chance.choice([0, 0.01, 0.06, 0.3]), reply)]
        if self.happens("garbled", 0.03):
            at = self.chance.randrange(len(reply))
            start, rest = reply[:at], reply[at + 1 :]
            return [(0, self.chance.choice([start, rest, start + rest, start + b"\xf8" + rest, b"x\0 01" + reply]))]
        return [(0, reply)]


class Subject:
    """A display, the simulated one behind it, and the checks between the two."""

    def __init__(self, screen, model, port, chance):
        self.screen, self.port, self.chance = screen, port, chance
        self.set_id, self.options = screen.set_id, Options(model_number=model)
        self.levels = {key: row for key, row in LEVELS.items() if row[0] in screen.values}
        self.keys = cycle(KEYS)
        self.false_values = []
        self.display = self.wish = self.shown = None
        self.checked = {}
        # Several callers may be switching it, so that no one state is the right one until they are done.
        self.is_switched = False

    def follow(self, display):
        self.display, self.shown = display, None
        display.watch(display.state.family.settings)
        display.state.listeners.append(lambda: self.check_shown(display.state))

    def register(self, key):
        setting = self.display.state.family.settings[key]
        return f"{setting.command} {setting.sub.hex()}".strip()

    def check_shown(self, state):
        if state.options.send_only or state is not self.display.state:  # Then nothing is claimed to be true.
            return
        # Power may only change to what the display has, or has just been told to have.
        if state.is_on not in (None, self.shown, self.screen.on, self.wish) and not self.is_switched:
            self.false_values.append(("power", state.is_on, now()))
        self.shown = state.is_on
        screen = next((one for one in self.port.line.screens if one.set_id == state.set_id), None)
        shown = {(screen, key): code for key, code in state.codes.items()}
        for (_, key), code in shown.items() - self.checked.items():
            if not (screen and self.has_had(screen, key, code)):
                self.false_values.append((state.set_id, key, code, now()))
        self.checked = shown

    def has_had(self, screen, key, code):
        name, setting = self.register(key), self.display.state.family.settings[key]
        if name in screen.timers.clock:
            return code == int.from_bytes(screen.timers.clock[name])
        if name == "dz":  # Nothing here switches tiling on.
            return code == 0
        if name in screen.facts:
            return code == setting.parse(setting.sub.hex() + screen.facts[name])
        return code in screen.values.ever[name]

    async def recover(self):
        """Wait until the display shows the set's power again, with nothing under way."""
        state, screen = self.display.state, self.screen

        def is_true():
            is_calm = state.power.target is None and not screen.is_changing
            return is_calm and state.available and state.is_on is screen.on

        if self.is_switched:  # A power command may still be on its way.
            await asyncio.sleep(3)
        await until(is_true, within=120)
        self.is_switched = False

    def use_own_remote(self):
        name, values = self.chance.choice(list(self.levels.values()))
        self.screen.values[name] = self.chance.choice(values)

    async def use_own_power_key(self):
        for on in (False, True) if self.screen.on else ():
            self.screen.switch(on)
            await until(lambda on=on: self.display.state.is_on is on, within=90)

    async def write(self):
        await self.chance.choices([self.set_level, self.set_input], [55, 20])[0]()

    async def set_level(self):
        key = self.chance.choice(list(self.levels))
        name, values = self.levels[key]
        await self.display.set(key, value := self.chance.choice(values))
        assert self.screen.values[name] == value

    async def set_input(self):
        number = self.chance.choice([1, 2])
        await self.display.set("input", f"HDMI {number}")
        name = self.register("input")
        assert self.screen.values[name] == {"kb": 0x06, "xb": 0x8F}[name] + number

    async def press(self):
        key = next(self.keys)
        self.port.line.requests.clear()
        self.screen.done.clear()
        try:
            await self.display.press(key)
        finally:
            assert sum(request.startswith(b"mc") for request in self.port.line.requests) <= 1
        assert ("mc", bytes([KEYS[key]])) in self.screen.done or Quirk.BARE_ACK in self.screen.quirks

    async def press_twice(self):
        """A second press of a key is a press of its own, and is neither merged with the first nor repeated."""
        key = next(self.keys)
        self.port.line.requests.clear()
        results = await asyncio.gather(self.display.press(key), self.display.press(key), return_exceptions=True)
        sent = sum(request.startswith(b"mc") for request in self.port.line.requests)
        assert results.count(None) <= sent <= 2
        for error in filter(None, results):
            raise error

    async def switch(self):
        on = self.wish = not self.screen.on
        try:
            await self.display.set_power(on)
            await self.display.switched()
        finally:
            self.wish = None
        assert self.screen.on == on

    def next_command(self):
        if not self.screen.on:
            return self.switch
        return self.chance.choices([self.write, self.press, self.press_twice, self.switch], [75, 21, 3, 1])[0]

    def check_final_state(self):
        state = self.display.state
        assert state.is_on
        expected = {key: self.screen.values[self.register(key)] for key in ("input", "mute", *self.levels)}
        assert {key: state.codes.get(key) for key in expected} == expected


async def simulate(seed, commands=COMMANDS_PER_SEED):
    """Run one seed. Raise for a false state or a hang, and count the commands, their failures and the faults."""
    chance = random.Random(seed)
    models = PAIRS[seed % len(PAIRS)]
    habits = HABITS[seed % len(HABITS)]
    screens = [Screen(models[0], 1, quirks=habits), Screen(models[1], 2), Screen(models[1], SPARE_ID)]
    screens[-1].values["kh"] = 99  # No other has this, so it shows if a value is taken from one set to another.
    for screen in screens:
        screen.values = History(screen.values)
    with watchdog() as dog:
        async with Rig(None) as rig:
            port = await rig.port(*screens, quirks=habits)
            subjects = [Subject(screen, model, port, chance) for screen, model in zip(screens, models, strict=False)]
            installation = await rig.enter_async_context(Installation(port, subjects))
            await installation.open()
            counts = await run_commands(installation, chance, dog, commands)
        assert library_tasks() == []
    return counts


async def run_commands(installation, chance, dog, commands):
    port, subjects = installation.port, installation.subjects
    faults, counts = Faults(chance, port), Counter()
    upheavals = Upheavals(installation, chance, counts)

    for _ in range(commands):
        subject = chance.choice(subjects)
        if faults.happens("upheaval", 0.02):
            await upheavals.run(subject)
        if faults.happens("own remote", 0.1):
            subject.use_own_remote()
        if faults.happens("own power key", 0.005):
            await subject.use_own_power_key()
        if faults.happens("bad spell", 0.005):
            faults.bad_until = now() + 30
        if faults.happens("link drop", 0.02):
            asyncio.get_running_loop().call_later(chance.uniform(0, 0.1), port.hang_up)
        if faults.happens("outage", 0.005):
            await port.stop()
            await asyncio.sleep(chance.uniform(0.5, 8))
            await port.start()
            await until(lambda link=installation.bus.link: link.error is None and link.is_open, within=10)
        command = subject.next_command()
        kind = command.__name__.replace("_", " ")
        counts[kind] += 1
        try:
            async with asyncio.timeout(90):
                await command()
        except LgSerialError as error:
            counts[f"{kind} failed"] += 1
            counts[f"{kind} failed: {error.key}"] += 1
        await asyncio.sleep(chance.choice([0, 0, 0, 0.03, 0.4]))
        dog.check()

    faults.active = False
    for subject in subjects:
        subject.wish = True
        await subject.display.set_power(True)
    await asyncio.sleep(100)
    for subject in subjects:
        assert not subject.false_values, subject.false_values[:3]
        subject.check_final_state()
    return counts + faults.counts


def run(seed):
    async def on_its_own():
        with virtual_time():
            return await simulate(seed)

    logging.disable(logging.WARNING)
    try:
        return asyncio.run(on_its_own())
    except Exception:  # noqa: BLE001 - an error of any other kind than the library's own is a finding too
        print(f"Seed {seed}: {traceback.format_exc(limit=-2)}", flush=True)
        return Counter({"seeds with a false state or a hang": 1})


if __name__ == "__main__":
    commands, first = map(int, (*sys.argv[1:], 0)[:2])
    with ProcessPoolExecutor() as pool:
        total = sum(pool.map(run, range(first, first + commands // COMMANDS_PER_SEED)), Counter())
    print(*(f"{count:8} {name}" for name, count in sorted(total.items())), sep="\n")
    sys.exit(total["seeds with a false state or a hang"] > 0 or total["write failed"] * 1000 > total["write"])
