"""What is known of one display. No I/O."""

from collections import Counter
from collections.abc import Callable, Iterable

from ..errors import InvalidInputError
from ..tables import channels
from ..tables.channels import CHANNEL, ChannelFormat
from ..tables.combined import tables_for
from ..tables.families import UNKNOWN, Family
from ..tables.guesses import is_doubtful
from ..tables.settings import (
    INPUT,
    MODEL,
    OFF_REASON,
    POWER,
    POWER_ON_DELAY,
    SERIAL_NUMBER,
    VOLUME,
    Choice,
    Code,
    Setting,
    Value,
)
from ..tables.sources import Source, SourceList, Tuner
from ..tasks import Guard
from ..wire.frames import READ, Recipient, Request
from .learned import CONNECTIVITY as CONNECTIVITY, Learned as Learned
from .options import Options as Options
from .plan import paces
from .power.machine import Power, State
from .power.presence import Presence

# In `Learned.seen`: the codes of a shared socket that have selected another source.
_BORROWED = "borrowed_input"


class DisplayState:
    """A display's values, support and power. Listeners hear of every change, and of nothing else."""

    def __init__(self, set_id: int, options: Options, learned: Learned) -> None:
        self.set_id = set_id
        self.options = options
        self.learned = learned
        self.power = Power(lambda: self.options.wake_timeout + self.power_on_delay)
        self.presence = Presence(self.power, learned)
        # The guess at its family, and whether the display has borne that out since the start.
        self.recognized: Family | None = None
        self.is_checked = False
        self.available = True
        self.codes: dict[str, Code] = {}
        # The settings that a change of another one, such as the input, has probably changed, until they are read.
        self.outdated: set[str] = set()
        # The settings that will be watched if the display turns out to have them. They are asked for first.
        self.expected: set[str] = set()
        self.listeners: list[Callable[[], None]] = []
        self.guard = Guard(lambda: f"the display with Set ID {self.set_id}")
        self._watchers: Counter[str] = Counter()
        self._second_names: dict[str, Value] = {}
        self._last_published: object = None
        # The source list, and what it was made from.
        self._cached_sources: tuple[object, SourceList] | None = None

    @property
    def lessons(self) -> int:
        """A number that goes up when anything worth storing changes."""
        return self.learned.revision

    @property
    def garbled(self) -> bool:
        """Whether bytes arrive from it, but no replies."""
        return self.presence.facts.is_garbled

    @property
    def is_dead(self) -> bool:
        """Whether it is silent, and not merely in standby."""
        return self.presence.facts.is_dead

    @property
    def is_reachable(self) -> bool | None:
        """Whether it answers. None until it has first been heard or missed."""
        return self.presence.facts.is_reachable

    @property
    def recipient(self) -> Recipient:
        """Builds this display's requests."""
        return Recipient(self.set_id, self.options.wide_id)

    @property
    def family(self) -> Family:
        """The tables in use: by what the user says, or else by the name the display reports, or else a guess."""
        options, name = self.options, self.learned.identity.get(MODEL.key)
        tables = tables_for(
            family=options.family,
            number=options.model_number,
            name=name,
            guess=self.recognized,
            country=options.country,
        )
        return tables or UNKNOWN

    @property
    def sources_in_doubt(self) -> bool:
        """Whether the family is a guess that leaves several input tables possible."""
        seen = set(self.learned.seen.get(INPUT.key, ())).difference(self.options.sources.added)
        return self.family is self.recognized and not self.options.family and is_doubtful(self.family, seen)

    @property
    def is_on(self) -> bool | None:
        """Power as a user should see it. Garbage is not silence, so it is not standby either."""
        return None if self.garbled and self.power.target is None else self.power.shown

    @property
    def is_ready(self) -> bool:
        """Whether commands can go out."""
        return self.power.is_awake or (self.options.send_only and not self.power.target)

    @property
    def is_running(self) -> bool:
        """Whether it is on, and it is known what to ask it."""
        return self.power.state is State.ON and self.family is not UNKNOWN

    @property
    def is_asleep(self) -> bool:
        """Whether it is known to be in standby, or on its way there."""
        return self.power.state in (State.OFF, State.STOPPING) and not self.options.send_only

    @property
    def power_on_delay(self) -> int:
        """The seconds that the display last said it waits before it starts."""
        return self.learned.seen.get(POWER_ON_DELAY.key, [0])[-1] if self.supports(POWER_ON_DELAY.key) else 0

    @property
    def assumed_power(self) -> bool | None:
        """What was last sent on a link without replies."""
        code = self.learned.assumed.get(POWER.key)
        return None if code is None else POWER.decode(code)

    @property
    def _shows_values(self) -> bool:
        return self.power.shown or (self.options.send_only and self.power.shown is None)

    @property
    def sources(self) -> SourceList:
        """The display's sources."""
        inputs = (self.family, self.options.sources, self.lessons)
        if self._cached_sources is None or self._cached_sources[0] != inputs:
            seen, borrowed = (self.learned.seen.get(key, []) for key in (INPUT.key, _BORROWED))
            self._cached_sources = inputs, SourceList(self.family.sources, seen, self.options.sources, borrowed)
        return self._cached_sources[1]

    @property
    def source(self) -> Source | None:
        """The source showing now."""
        code = self.codes.get(INPUT.key)
        if code is None or not self._shows_values:
            return None
        return self.sources.showing(int(code), str(self._second_names.get(INPUT.key)))

    @property
    def tells_channel(self) -> bool:
        """Whether the channel can be read now: a tuner of an ATSC TV is showing."""
        is_atsc = self.family.is_tv and self.options.channel_form is ChannelFormat.ATSC
        return is_atsc and (source := self.source) is not None and source.tuner is not None

    @property
    def channel(self) -> str | None:
        """The channel showing now, such as `9-1`."""
        return str(self.codes[CHANNEL.key]) if CHANNEL.key in self.codes and self.tells_channel else None

    @property
    def has_volume(self) -> bool:
        """Whether to offer volume control. It is assumed until the display shows that it has none."""
        return VOLUME.key in self.family.settings and not self.learned.speakerless

    @property
    def has_level(self) -> bool:
        """Whether the volume can be set to a level. False only once the display has shown that, not while it is off."""
        return self.has_volume and (self.options.send_only or not self.learned.refuses_volume)

    def supports(self, key: str) -> bool:
        """Tell whether the display has ever answered for a setting. Where it cannot be asked, its family tells."""
        if (setting := self.family.settings.get(key)) is None:
            return False
        if self.options.send_only or not setting.readable:
            return setting.writable
        return self.has_learned(key)

    def has_learned(self, key: str) -> bool:
        """Tell whether the display has ever answered for something."""
        return key in self.learned.supported

    def learn(self, key: str) -> None:
        """Note that it has."""
        self.learned.learn(key)

    def assume(self, key: str, code: Code | None) -> None:
        """Keep what was sent on a link without replies. Anything but a number drops it."""
        self.learned.assume(key, code if isinstance(code, int) else None)

    def forget_values(self) -> None:
        """Drop every value that was read. Assumed ones stay, since nothing would bring them back."""
        assumed = self.learned.assumed if self.options.send_only else {}
        self.codes = {key: code for key, code in assumed.items() if key != POWER.key}

    def setting(self, key: str) -> Setting:
        """Return the family's row for a setting."""
        if key == CHANNEL.key and self.tells_channel:
            return CHANNEL
        if (setting := self.family.settings.get(key)) is None:
            raise InvalidInputError("unsupported")
        return setting

    def value(self, key: str) -> Value | None:
        """Return a setting's value, or None when it is not known. An input is given by its name."""
        if key == INPUT.key:
            source = self.sources.by_channel(self.channel) or self.source
            return self.sources.name(source) if source else None
        code, setting = self.codes.get(key), self.family.settings.get(key)
        if code is None or setting is None or not (self._shows_values or setting is OFF_REASON):
            return None
        name = self._second_names.get(key)
        return name if isinstance(setting, Choice) and setting.aliases.get(str(name)) == code else setting.decode(code)

    def note_name(self, key: str, value: Value) -> None:
        """Show a code that has two names by the one that the user has just used."""
        if key == INPUT.key:
            self._second_names[key] = self.sources.find(str(value)).name
        elif isinstance(setting := self.setting(key), Choice) and setting.aliases:
            self._second_names[key] = value

    def choices(self, key: str) -> list[str]:
        """Return the names that a setting can take on this display."""
        if key == INPUT.key:
            return self.sources.names
        if not isinstance(setting := self.family.settings.get(key), Choice):
            return []
        unseen = set(setting.rare).difference(self.learned.seen.get(key, ()))
        return [*dict.fromkeys(name for code, name in setting.options.items() if code not in unseen), *setting.aliases]

    def write_request(self, key: str, value: Value) -> Request:
        """Build the request that gives a setting a value. Raise if there is none."""
        setting = self.setting(key)
        if not setting.writable:
            raise InvalidInputError("unsupported")
        source = self.sources.find(str(value)) if key == INPUT.key else None
        if source and source.channel:
            return self.tuning(source.channel, self.options.channel_form, source.tuner)
        code = self.sources.code(source) if source else setting.encode(value)
        return setting.write(self.recipient, min(code, self.options.max_volume) if setting is VOLUME else code)

    def tuning(self, channel: str, form: ChannelFormat, tuner: Tuner | None = None, attempt: int = 0) -> Request:
        """Build the request that tunes: on the given tuner, or else the one showing, or else the antenna."""
        if not self.family.is_tv:
            raise InvalidInputError("unsupported")
        tuner = tuner or (self.source.tuner if self.source else None)
        data = channels.encode(channel, form, tuner, self.family.one_part_cable[attempt])
        return self.recipient.write_bytes(channels.COMMAND, data, shape=channels.REPLY_SHAPE)

    def holds(self, key: str, code: int) -> bool:
        """Tell whether a setting has this code, or another code of the same source."""
        if key == INPUT.key:
            return self.codes.get(key) in self.sources.by_code(code).codes
        return self.codes.get(key) == code

    def is_plain(self, setting: Setting, data: str) -> bool:
        """Tell whether a reply's data is a whole byte that the tables know. Damage could hide in any other."""
        code = setting.parse(data)
        if len(data) != 2 * (len(setting.sub) + 1):
            return False
        if setting.key == INPUT.key:
            return any(code in source.codes for source in self.sources.known)
        return setting.decode(code) is not None

    def watch(self, keys: Iterable[str]) -> Callable[[], None]:
        """Have settings polled until the returned function is called."""
        watched = list(keys)
        self._watchers.update(watched)
        return lambda: self._watchers.subtract(watched)

    def is_watched(self, key: str) -> bool:
        """Tell whether anybody wants a setting polled."""
        return self._watchers[key] > 0

    def intervals(self) -> dict[str, float]:
        """Return the seconds between reads for everything that is worth reading now."""
        return {key: pace.free for key, pace in paces(self).items()}

    def record(self, setting: Setting, code: Code | None) -> None:
        """Take in a value that the display reported or acknowledged. None means it cannot be read now."""
        key = setting.key
        self.outdated.discard(key)
        if self.options.send_only and setting.writable:
            if self.power.shown is False and code != self.codes.get(key):
                code = None  # In standby it has kept the old value, but it may be on after all.
            self.assume(key, code)
        if code is None or code == setting.absent:
            self.codes.pop(key, None)
            return
        self.codes[key] = code
        self._learn_from(setting, code)

    def _learn_from(self, setting: Setting, code: Code) -> None:
        key, learned = setting.key, self.learned
        if not self.options.send_only:
            self.learn(key)
            if setting is VOLUME:
                learned.note_sound(speakerless=False, refuses_volume=False)
        if isinstance(code, str):
            if setting is not CHANNEL:
                learned.note_identity(key, code)
        elif key == INPUT.key:
            learned.note_seen(key, code, in_place_of=self.sources.by_code(code).codes)
        elif isinstance(setting, Choice) and code in setting.rare:
            learned.note_seen(key, code)
        elif key == POWER_ON_DELAY.key:
            learned.note_seen(key, code, in_place_of=range(READ))

    def note_selects(self, source: Source, code: int) -> None:
        """Remember which of a socket's codes the display takes."""
        if code not in source.codes:
            self.learned.note_seen(_BORROWED, code)

    def note_no_volume(self) -> None:
        """Conclude from a failed volume read that there are no speakers, unless something else explains it."""
        is_unexplained = not (self.family.is_tv or self.options.send_only) and INPUT.key in self.codes
        if is_unexplained and self.has_volume and not self.has_learned(VOLUME.key):
            self.learned.note_sound(speakerless=True, refuses_volume=self.learned.refuses_volume)

    def is_another_set(self, setting: Setting, code: Code | None) -> bool:
        """Tell whether a reading gives another model name or serial number than the display had."""
        is_identity = setting in (MODEL, SERIAL_NUMBER) and code is not None
        return is_identity and self.learned.identity.get(setting.key, code) != code

    def forget_set(self) -> None:
        """Drop all that was learned and guessed, since another set has taken this one's place."""
        self.learned.forget()
        self.recognized, self.is_checked = None, False
        self.presence = Presence(self.power, self.learned)
        self.forget_values()

    def recognize_as(self, family: Family, name: str | None) -> None:
        """Take in a guess, and the model name if one was reported."""
        if self.is_another_set(MODEL, name) or (self.recognized and self.recognized.sources != family.sources):
            self.forget_set()
        self.recognized = family
        self.learned.note_variant(family.variant)
        if name:
            self.learned.note_identity(MODEL.key, name)

    def publish(self) -> None:
        """Call the listeners if anything they could show has changed."""
        current = (
            self.is_on,
            self.family,
            dict(self._second_names),
            self.is_checked,
            self.available,
            self.presence.facts,
            self.learned.revision,
            self.options,
            dict(self.codes),
        )
        if current != self._last_published:
            self._last_published = current
            for listener in list(self.listeners):
                self.guard.call(listener)
