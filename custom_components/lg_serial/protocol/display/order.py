"""What a command waits for. No I/O; `commands` keeps the list that this is applied to.

A display has one list of open commands, in the order of their calls. Calls to *All displays* take their place in it
like any other. Before every send, a command looks at that list, and waits for this and for nothing else:

    A command for          waits for
    anything but power     an open turn-on, and then for the display to be ready and recognized (see `Writer.turn`)
    a picture setting      the input, the picture mode and energy saving, in that order, whenever they were called
    the light's off        the input, which may wake the display. It is skipped if the display ends up off
    a setting              an older one for the same setting. If that is not on the wire, it replaces it
    a key                  older keys, and an older input that is succeeding
    a volume, a step       older steps. But quieter passes a louder that waits to see if the maximum allows it
    mute, a step           an older volume that is succeeding, and mute for such a step too
    input, picture mode    older timers, whose reading would take the refusals after a change for empty slots
    timers, anything else  older ones of their own kind. Reads and typed commands are one kind
    off                    the settings that were called with it, for up to 8.5 s, and any other command that is
                           succeeding, for up to 1.5 s. Both count from the first press. Nothing if it is starting

A command is *succeeding* until a try of it fails or is in doubt, unless it waits for another. So one that is being
refused holds up only what depends on it. Off ends whatever is left: with an error, unless that is a setting that was
called with it. While an off is open, no source wakes the display.

Of the commands that wait for nothing, one at a time has the *turn*, and sends. It keeps the turn while its tries
succeed, so that what they change is noted before another command meets it. After a try that fails, it goes to the back.
*Reflexes* (keys, mute and volume steps) go ahead of the others at the next send, and timers let all others pass. Power
has a turn of its own. With *send only*, the gateway also spaces the writes out.

A scene's calls do not arrive in the same instant: Home Assistant calls the source only when the turn-on has returned.
So picture settings, the light's off and off also wait until nothing has been in their way for a *moment*. For the
first two, a turn-on of *All displays* is in the way until it has returned. Any command waits a moment in standby, where
the same scene may be about to switch the display on.

For example, a scene sets a backlight that energy saving blocks, and somebody presses a key and then off:

    backlight   called, waits . . . . . . . . . . . . . . . . moment, refused . . refused . . . . . . . . . fails
    turn-on       called, sent
    source                    called, waits for start-up, sent
    key                                                                   called, sent
    off                                                                                   called, moment, sent
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from ..tables.settings import INPUT, MUTE, VOLUME, Setting
from ..timing import COMMAND_PATIENCE, WRITE_LIMIT

# Seconds that off waits: for commands that are succeeding, and for those that were called with it.
OFF_WAITS = (COMMAND_PATIENCE, WRITE_LIMIT)


class Topic(Enum):
    """What a command is for."""

    ON = auto()
    OFF = auto()
    # Sends nothing. It stands in each list until *All displays* has been turned on, which may take one longer.
    ALL_ON = auto()
    INPUT = auto()
    PICTURE_MODE = auto()
    ENERGY_SAVING = auto()
    PICTURE = auto()
    VOLUME = auto()
    MUTE = auto()
    # Blanking the picture as a light does: not on a display that ends up off, which would wake without a picture.
    BLANK = auto()
    SETTING = auto()
    VOLUME_STEP = auto()
    # A step up under a maximum volume, which cannot go by the key without knowing the level.
    LOUDER = auto()
    KEY = auto()
    TIMERS = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Rule:
    """The topics that one topic waits for."""

    # Whenever they were called.
    needs: tuple[Topic, ...] = ()
    # If they were called before it.
    follows: tuple[Topic, ...] = ()
    # If they were called before it, and are succeeding.
    yields_to: tuple[Topic, ...] = ()


STEPS = (Topic.VOLUME_STEP, Topic.LOUDER)
_SOURCE = (Topic.ALL_ON, Topic.INPUT)
RULES = dict.fromkeys(Topic, Rule()) | {
    Topic.INPUT: Rule(follows=(Topic.INPUT, Topic.TIMERS)),
    Topic.PICTURE_MODE: Rule(needs=_SOURCE, follows=(Topic.TIMERS,)),
    Topic.ENERGY_SAVING: Rule(needs=(*_SOURCE, Topic.PICTURE_MODE)),
    Topic.PICTURE: Rule(needs=(*_SOURCE, Topic.PICTURE_MODE, Topic.ENERGY_SAVING)),
    Topic.BLANK: Rule(needs=_SOURCE),
    Topic.VOLUME: Rule(follows=STEPS),
    Topic.MUTE: Rule(yields_to=(Topic.VOLUME, *STEPS)),
    Topic.VOLUME_STEP: Rule(follows=(Topic.VOLUME_STEP,), yields_to=(Topic.VOLUME, Topic.LOUDER)),
    Topic.LOUDER: Rule(follows=STEPS, yields_to=(Topic.VOLUME,)),
    Topic.KEY: Rule(follows=(Topic.KEY,), yields_to=(Topic.INPUT,)),
    Topic.TIMERS: Rule(follows=(Topic.TIMERS,)),
    Topic.OTHER: Rule(follows=(Topic.OTHER,)),
}
POWER = (Topic.ON, Topic.OFF, Topic.ALL_ON)
REFLEXES = (Topic.KEY, Topic.MUTE, *STEPS)
# What a scene can ask for beside off.
SETTINGS = frozenset(Topic) - {*POWER, *STEPS, Topic.KEY, Topic.TIMERS, Topic.OTHER}
# If one of these fails, so does what needs it: it would change the picture of another input or mode.
PRECONDITIONS = (Topic.INPUT, Topic.PICTURE_MODE)

_TOPICS = {
    INPUT.key: Topic.INPUT,
    "picture_mode": Topic.PICTURE_MODE,
    "energy_saving": Topic.ENERGY_SAVING,
    VOLUME.key: Topic.VOLUME,
    MUTE.key: Topic.MUTE,
}


def topic_of(setting: Setting) -> Topic:
    """Return the topic of a command that writes a setting."""
    return _TOPICS.get(setting.key, Topic.PICTURE if setting.per_picture else Topic.SETTING)


@dataclass(eq=False)
class Place:
    """What the order knows of one open command."""

    topic: Topic
    # Of two commands with the same key, only the newer one counts.
    key: str | None
    called_at: float
    # Its place in the line for the turn: when it was called, or when its last try failed.
    in_line_since: float
    # What is left of the moment that it waits for a scene's other calls.
    moment: int = 0
    is_waiting: bool = False
    has_turn: bool = False
    is_failing: bool = False
    # Those of its callers who have called off with it.
    callers_with_off: set[object] = field(default_factory=set)

    @property
    def is_with_off(self) -> bool:
        """Whether it is a setting that was called with an open off."""
        return bool(self.callers_with_off)


def is_held_up(place: Place, places: Sequence[Place], now: float) -> bool:
    """Tell whether a command has to wait for another one of the list."""
    if place.topic is Topic.ON:
        return False
    if place.topic is Topic.OFF:
        for_others, for_its_own = (now < place.called_at + seconds for seconds in OFF_WAITS)
        return any(
            (for_its_own and other.is_with_off) or (for_others and _is_succeeding(other, places, now))
            for other in places
            if other.topic not in POWER
        )
    rule = RULES[place.topic]
    if any(other.topic is Topic.ON or other.topic in rule.needs for other in places):
        return True
    # An older one for the same setting is in the list only while it has the turn, which is enough to wait for.
    older = [other for other in places[: places.index(place)] if not place.key or other.key != place.key]
    return any(
        other.topic in rule.follows or (other.topic in rule.yields_to and _is_succeeding(other, places, now))
        for other in older
    )


def _is_succeeding(place: Place, places: Sequence[Place], now: float) -> bool:
    return not place.is_failing and not is_held_up(place, places, now)


def is_next(place: Place, places: Sequence[Place], now: float) -> bool:
    """Tell whether a command that waits for nothing else gets the turn."""
    rivals = [other for other in places if (other.topic in POWER) == (place.topic in POWER)]
    if any(other.has_turn for other in rivals if other is not place):
        return False
    waiting = (one for one in rivals if one.is_waiting and not one.moment and not is_held_up(one, places, now))
    return place is min((*waiting, place), key=_precedence)


def _precedence(place: Place) -> tuple[bool, bool, bool, float]:
    return place.topic not in REFLEXES, place.topic is Topic.TIMERS, not place.has_turn, place.in_line_since
