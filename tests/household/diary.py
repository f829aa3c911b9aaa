"""What happened in an evening: the calls, what each simulated display went through, and an account for people."""

from dataclasses import dataclass, field
import math

from simulator import Quirk, Screen
from tests.clock import now

from .plan import REGISTERS, Act, Want

# Calls this far apart were made in the same instant; and this far apart, a client may take them to be.
_INSTANT, _MOMENT = 0.0001, 0.05


class Diary:
    def __init__(self):
        self.began = now()
        self._lines = []

    def note(self, text, *, is_routine=False):
        self._lines.append((now(), text, is_routine))

    def clock(self, time):
        return f"{time - self.began:.3f}"

    def tear_off(self, *, in_full):
        """Tell what has happened since the last time. Reads are left out, unless it is in full."""
        lines, self._lines = [line for line in self._lines if in_full or not line[2]], []
        return "\n".join(f"{self.clock(time):>9} {text}" for time, text, _ in lines)


@dataclass(eq=False)
class Call:
    """One action on one entity, whether a person, a scene or a script made it."""

    want: Want
    act: Act
    # Its place among the calls of its burst.
    number: int
    start: float
    # The state of each display's player at that time, by Set ID.
    shown: dict[int, str]
    end: float = math.inf
    error: Exception | None = None

    @property
    def thing(self):
        return self.want.thing

    @property
    def value(self):
        return self.want.value

    @property
    def is_off(self):
        return (self.thing, self.value) == ("power", False)

    def is_with(self, other, within=_INSTANT):
        """Tell whether the two were called together: by one scene, or in the same instant."""
        return (self.act is other.act and self.act.is_scene) or abs(self.start - other.start) < within

    def may_be_with(self, other):
        return self.is_with(other, _MOMENT)

    def __str__(self):
        return f"call {self.number} ({self.want})"


@dataclass
class Burst:
    start: float
    calls: list[Call] = field(default_factory=list)
    # The scenes that reported success.
    scenes: list[Act] = field(default_factory=list)


@dataclass(frozen=True)
class Moment:
    """A display just after something was done to it."""

    time: float
    # The command and data that it carried out, or "remote" and the thing.
    cause: tuple
    on: bool
    deaf_until: float
    refuses_until: float
    values: dict[str, int]
    # The things that a lasting habit makes it refuse.
    blocked: frozenset[str]


class Witness(Screen):
    """A simulated display that keeps its history, and has a remote."""

    def __init__(self, panel, diary):
        # A display with these would never show that it has the setting, so they come once it is added.
        super().__init__(panel.model, panel.set_id, quirks=panel.habits - {Quirk.PC_LABEL})
        self.panel, self.diary = panel, diary
        self.cool_down = panel.cool_down
        if panel.power_on_delay:
            self.values["fh"] = panel.power_on_delay
        self.history = []
        self._remember(("start",))

    def move_in(self):
        """Take on the state in which the evening begins."""
        self.quirks |= self.panel.habits
        if self.panel.starts_saving and "jq" in self.values:
            self.values["jq"] = 3
        self.switch(self.panel.starts_on)
        self._remember(("remote", "everything"))

    @property
    def blocked(self):
        habits = {
            Quirk.MEDIA_PLAYBACK: REGISTERS,
            Quirk.EXTERNAL_SOUND: ("volume", "mute"),
            Quirk.PC_LABEL: ("color",),
            Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT: ("backlight",) if self.values.get("jq") in (3, 4) else (),
        }
        return frozenset(thing for habit in self.quirks & habits.keys() for thing in habits[habit])

    def switch(self, on, reason="02"):
        if not on:
            self.quirks.discard(Quirk.MEDIA_PLAYBACK)
        super().switch(on, reason)

    def obey(self, command, data):
        done, was_on = len(self.done), self.on
        reply, delay = super().obey(command, data)
        answer = reply.decode().strip() or "(nothing)"
        text = f"      wire #{self.set_id}: {command} {data.hex(' ')} -> {answer}"
        self.diary.note(text + self._power_note(was_on), is_routine=data[-1] == 0xFF)
        if len(self.done) > done:
            self._remember((command, data[-1]))
        return reply, delay

    def press(self, thing, value):
        """Use its own remote, which does nothing while it starts or stops, and in standby only switches on."""
        was_on = self.on
        if self.is_changing or (value == self.on if thing == "power" else not self.on):
            return
        if thing == "power":
            self.switch(value)
        elif thing == "app":
            (self.quirks.add if value else self.quirks.discard)(Quirk.MEDIA_PLAYBACK)
        else:
            self.values[self.panel.register(thing)] = self.panel.code(thing, value)
        self.diary.note(f"remote: #{self.set_id} {thing}={value}{self._power_note(was_on)}")
        self._remember(("remote", thing))

    def _power_note(self, was_on):
        change = f"; goes {'on' if self.on else 'off'}, deaf until {self.diary.clock(self.deaf_until)}"
        return "" if self.on == was_on else change

    def _remember(self, cause):
        state = self.on, self.deaf_until, self._refuses_until, dict(self.values), self.blocked
        self.history.append(Moment(now(), cause, *state))

    def at(self, time):
        return next(moment for moment in reversed(self.history) if moment.time <= time)

    def since(self, time, until=math.inf):
        return [moment for moment in self.history if time <= moment.time <= until]

    def during(self, start, end=math.inf):
        """Return every state that it was in."""
        return [self.at(start), *self.since(start, end)]

    def pressed(self, things, start, end=math.inf):
        """Return the moments at which its own remote was used for one of these things."""
        return [one for one in self.since(start, end) if one.cause[0] == "remote" and one.cause[1] in things]
