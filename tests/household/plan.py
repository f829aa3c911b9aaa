"""What an evening consists of: the displays, and what the household does to them. It follows from the seed alone."""

from dataclasses import dataclass, field, replace
import random

from simulator import MODELS, Quirk

BURSTS = 3
# The target that stands for *All displays*. Every other target is a Set ID.
ALL = 0

# The simulator's register for each thing, and its code for each named value.
REGISTERS = {
    "source": "xb",
    "volume": "kf",
    "mute": "ke",
    "backlight": "mg",
    "contrast": "kg",
    "color": "ki",
    "picture_mode": "dx",
    "energy_saving": "jq",
}
PICTURE = ("backlight", "contrast", "color")
KEYS = {"up": 0x40, "down": 0x41, "left": 0x07, "right": 0x06, "menu": 0x43}
KEYS |= {str(digit): 0x10 + digit for digit in range(10)}
_TV_SOURCES = {"HDMI 1": 0x90, "HDMI 2": 0x91, "HDMI 3": 0x92}
_CODES = {
    "source": _TV_SOURCES,
    "mute": {True: 0, False: 1},
    "picture_mode": {"vivid": 0, "standard": 1, "cinema": 2},
    "energy_saving": {"off": 0, "minimum": 1, "maximum": 3},
}
_SIGNAGE_CODES = {"source": {"HDMI 1": 0x90, "HDMI 2": 0x91, "DisplayPort": 0xC0}}
_OWN_CODES = {
    "37LB5D": {"source": {"HDMI 1": 7, "HDMI 2": 8, "HDMI 3": 9}},
    "47WS50MS": {"source": {"HDMI 1": 0x90, "DisplayPort": 0xC0}},
    "55LS55A": _SIGNAGE_CODES,
    "84WS70MS": {"source": {"HDMI 1": 0x90, "DisplayPort": 0xC0}},
    "75UH5F": _SIGNAGE_CODES | {"picture_mode": {"mall": 0, "general": 1, "corporate": 2}},
}
_TVS = ["37LB5D", "42LK550", "UN570H", "OLED55C2"]
_SIGNAGE = ["47WS50MS", "55LS55A", "84WS70MS", "75UH5F"]
_OF_ALL = ("power", "source", "volume", "step", "mute", "backlight", "picture_mode")
# How likely a display is to have each habit.
_HABITS = {
    Quirk.EXTERNAL_SOUND: 0.3,
    Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT: 0.4,
    Quirk.PC_LABEL: 0.15,
    Quirk.SILENT_REFUSALS: 0.1,
    Quirk.REFUSES_AFTER_A_CHANGE: 0.25,
    Quirk.REFUSES_WHILE_STARTING: 0.15,
    Quirk.NG_WHEN_ALREADY_ON: 0.1,
}
# How often each thing is called for, and how often the display's own remote is used for it.
_CALLED = {"power": 5, "source": 4, "volume": 3, "step": 3, "mute": 2, "key": 2, "backlight": 4}
_CALLED |= {"contrast": 1, "color": 1, "picture_mode": 1, "energy_saving": 1}
_PRESSED = {"power": 5, "source": 2, "volume": 2, "mute": 1, "app": 2, "backlight": 0.5}


@dataclass(frozen=True)
class Panel:
    """One display, and its options."""

    set_id: int
    model: str
    habits: frozenset[Quirk]
    options: dict
    power_on_delay: int
    cool_down: float
    starts_on: bool
    starts_saving: bool

    def register(self, thing):
        return "kb" if (thing, self.model) == ("source", "37LB5D") else REGISTERS[thing]

    def has(self, thing):
        # In an app, a set with silent refusals looks like one that is still starting. No client could tell.
        if thing == "app":
            return self.model in _TVS and Quirk.SILENT_REFUSALS not in self.habits
        return thing not in REGISTERS or self.register(thing) in MODELS[self.model].registers

    def codes(self, thing):
        """Return the codes of a thing's named values, or None if its values are numbers."""
        return (_CODES | _OWN_CODES.get(self.model, {})).get(thing)

    def code(self, thing, value):
        if thing == "volume":
            return min(value, self.options.get("max_volume", 100))
        return codes[value] if (codes := self.codes(thing)) else value

    def __str__(self):
        habits = ", ".join(sorted(self.habits)) or "no habits"
        times = f"power-on delay {self.power_on_delay} s, cool-down {self.cool_down} s"
        return f"display {self.set_id}: {self.model}, {habits}; {times}; {self.options}"


@dataclass(frozen=True)
class Want:
    """A value for a thing. That of a step is 1 or -1."""

    target: int
    thing: str
    value: object

    def __str__(self):
        return f"{'all' if self.target == ALL else f'#{self.target}'} {self.thing}={self.value}"


@dataclass(frozen=True, eq=False)
class Act:
    """One thing that somebody does: a call, a scene, a scene entity, a script, or a press on the remote."""

    pause: float
    kind: str
    wants: tuple[Want, ...]
    # Power and the source have a second entity each: the remote, and the Input select.
    by_other_entity: bool = False

    @property
    def is_scene(self):
        return self.kind.startswith("scene")

    def __str__(self):
        return f"{self.kind}{' by the other entity' * self.by_other_entity}: {', '.join(map(str, self.wants))}"


@dataclass
class Plan:
    seed: int
    panels: list[Panel] = field(init=False)
    bursts: list[list[Act]] = field(init=False)

    def __post_init__(self):
        chance = self._chance = random.Random(self.seed)
        if chance.random() < 0.6:
            models = [chance.choice(_TVS * 2 + _SIGNAGE)]
        elif chance.random() < 0.75:
            models = [chance.choice([*_SIGNAGE, "42LK550"])] * chance.choice([2, 3])
        else:
            models = chance.sample(_SIGNAGE, 2)
        wakes, starts_on = chance.random() < 0.4, chance.random() < 0.6
        self.panels = [self._panel(set_id, model, wakes, starts_on) for set_id, model in enumerate(models, 1)]
        self.bursts = [self._burst() for _ in range(BURSTS)]

    def reached(self, target):
        return [panel for panel in self.panels if target in (ALL, panel.set_id)]

    def offers(self, target, thing):
        panels = self.reached(target)
        is_offered = (target != ALL or thing in _OF_ALL) and all(panel.has(thing) for panel in panels)
        return is_offered and self._names(target, thing) != []

    def _names(self, target, thing):
        first, *others = (panel.codes(thing) for panel in self.reached(target))
        return first and [name for name in first if all(name in codes for codes in others)]

    def _panel(self, set_id, model, wakes, starts_on):
        chance = self._chance
        options = {"model_number": model} if model in _SIGNAGE or chance.random() < 0.7 else {}
        options |= {"source_wakes": True} if wakes else {}
        options |= {"max_volume": chance.choice([13, 25])} if chance.random() < 0.3 else {}
        habits = {habit for habit, likelihood in _HABITS.items() if chance.random() < likelihood}
        if model in _SIGNAGE:  # Signage that refuses the volume has no speakers.
            habits.discard(Quirk.EXTERNAL_SOUND)
        return Panel(
            set_id,
            model,
            frozenset(habits),
            options,
            power_on_delay=chance.choice([0, 0, 2, 5]) if model in _SIGNAGE else 0,
            cool_down=chance.choice([0, 0, 3]),
            starts_on=starts_on != (chance.random() < 0.1),
            starts_saving=chance.random() < 0.5,
        )

    def _burst(self):
        chance = self._chance
        self._keys = iter(chance.sample(list(KEYS), len(KEYS)))  # Each press can be told from the others.
        # A burst keeps coming back to a few things, or its calls would seldom meet.
        self._favorites = chance.choices(list(_CALLED), list(_CALLED.values()), k=2)
        if chance.random() < 0.15:
            return chance.choice([self._second_thoughts, self._film_night])()
        acts = [self._act() for _ in range(chance.randint(2, 6))]
        for _ in range(chance.randint(0, 2)):
            acts.insert(chance.randint(1, len(acts)), self._reflex())
        if chance.random() < 0.6:  # The rest then falls at any moment of a start-up, or just after it.
            kind = chance.choice(["call", "call", "remote"])
            acts[0] = replace(
                acts[0], pause=chance.choice([acts[0].pause, chance.uniform(0, 10), chance.uniform(7, 16)])
            )
            acts.insert(0, Act(chance.uniform(0, 3), kind, (Want(self._target(kind), "power", True),)))
        return acts

    def _second_thoughts(self):
        """A script starts a display, and somebody presses off. Chance alone would seldom bring this about."""
        chance, target = self._chance, self._target("call")
        on, off = (Want(target, "power", value) for value in (True, False))
        script = Act(chance.uniform(1, 8), "script", (on, self._want(target, "volume"), self._want(target, "source")))
        presses = [Act(chance.uniform(0, 6), "call", (off,)) for _ in range(chance.randint(1, 3))]
        return [Act(0, "call", (off,)), script, *presses]

    def _film_night(self):
        """Dim one input and leave it. Later, a scene goes back to it with the backlight that shows already."""
        target = self._target("call")
        if not self.offers(target, "backlight"):
            return [self._act()]
        film, other = (Want(target, "source", name) for name in self._chance.sample(self._names(target, "source"), 2))
        on, dim, bright = Want(target, "power", True), Want(target, "backlight", 5), Want(target, "backlight", 70)
        kind = self._chance.choice(["scene", "scene entity"])
        return [Act(0, "script", (on, film, dim, other, bright)), Act(20, kind, (on, film, bright))]

    def _reflex(self):
        chance, target = self._chance, self._target("call")
        want = self._any(target, {"key": 2, "mute": 2, "step": 2, "power": 1})
        value = {"step": -1, "power": False}.get(want.thing, want.value)
        return Act(chance.choice([0, 0.5, 2]) * chance.random(), "call", (replace(want, value=value),))

    def _target(self, kind):
        has_all = len(self.panels) > 1 and kind != "remote"
        return ALL if has_all and self._chance.random() < 0.5 else self._chance.choice(self.panels).set_id

    def _act(self):
        chance = self._chance
        pause = chance.choice([0, 0, 0.01, 0.3, 0.3, 1.5, 4, 10]) * chance.random()
        kind = chance.choices(["call", "remote", "scene", "scene entity", "script"], [12, 3, 1.5, 1.5, 1.5])[0]
        target = self._target(kind)
        if kind == "remote":
            wants = [self._any(target, _PRESSED)]
        elif kind == "call":
            wants = [self._any(target, _CALLED | {thing: 4 * _CALLED[thing] for thing in self._favorites})]
        elif kind == "script":
            wants = [Want(target, "power", True)] * (chance.random() < 0.7)
            wants += [self._any(target, _CALLED | {"key": 0.5, "power": 1}) for _ in range(chance.randint(2, 3))]
        else:
            wants = self._scene(target)
        has_other_entity = kind == "call" and target != ALL and wants[0].thing in ("power", "source")
        return Act(pause, kind, tuple(wants), by_other_entity=has_other_entity and chance.random() < 0.3)

    def _scene(self, target):
        chance = self._chance
        on = chance.random() < 0.75
        things = ["source", "source", "volume", "mute"] * on + ["backlight", "backlight", "contrast", "picture_mode"]
        things = dict.fromkeys(chance.sample(things, chance.randint(1, 4)))
        wants = [Want(target, "power", on), *(self._want(target, one) for one in things if self.offers(target, one))]
        if target == ALL and chance.random() < 0.5:
            wants.append(self._want(chance.choice(self.panels).set_id, "backlight"))
        chance.shuffle(wants)
        return wants

    def _any(self, target, weights):
        things = [thing for thing in weights if self.offers(target, thing)]
        return self._want(target, self._chance.choices(things, [weights[thing] for thing in things])[0])

    def _want(self, target, thing):
        chance = self._chance
        if thing == "key":
            return Want(target, thing, next(self._keys))
        # A backlight of 70 is what a display starts with, and a scene skips what already shows.
        values = {"power": [True, False], "app": [True, True, False], "step": [1, -1], "volume": range(5, 40)}
        values["backlight"] = [70] * 25 + list(range(10, 60))
        return Want(target, thing, chance.choice(self._names(target, thing) or values.get(thing, range(10, 50))))
