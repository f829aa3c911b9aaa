"""What is known of one display, and what it should be asked. No I/O."""

from collections import Counter
from collections.abc import Callable, Container, Iterable

from ..errors import InvalidInputError
from ..tables import channels
from ..tables.channels import CHANNEL, ChannelFormat
from ..tables.families import UNKNOWN, Family
from ..tables.guesses import is_doubtful
from ..tables.models import find_series
from ..tables.settings import (
    INPUT,
    MODEL,
    OFF_REASON,
    POWER,
    POWER_ON_DELAY,
    VOLUME,
    Choice,
    Code,
    Setting,
    Value,
)
from ..tables.sources import Source, SourceList, Tuner
from ..wire.frames import READ, Recipient, Request
from .options import Learned as Learned, Options as Options
from .plan import paces
from .power.machine import Power, State

# Learned of a display that answers in standby.
CONNECTIVITY = "connectivity"

_BORROWED = "borrowed_input"


class DisplayState:
    """A display's values, support and power. Listeners hear of every change, and of nothing else."""

    def __init__(self, set_id: int, options: Options, learned: Learned) -> None:
        self.set_id = set_id
        self.options = options
        self.learned = learned
        self.power = Power(options.wake_timeout)
        self.recognized: Family | None = None
        # Whether the display has borne that out since the start.
        self.is_checked = False
        self.available = True
        self.garbled = False
        # Silent, and not merely in standby.
        self.is_dead = False
        self.is_reachable: bool | None = None
        self.codes: dict[str, Code] = {}
        self.listeners: list[Callable[[], None]] = []
        # Goes up when anything worth storing changes.
        self.lessons = 0
        self._watched: Counter[str] = Counter()
        self._second_names: dict[str, Value] = {}
        self._published: object = None
        self._sources: tuple[object, SourceList] | None = None

    @property
    def recipient(self) -> Recipient:
        """Builds this display's requests."""
        return Recipient(self.set_id, self.options.wide_id)

    @property
    def family(self) -> Family:
        """The tables in use: by what the user says, or else by the name the display reports, or else a guess."""
        return self.options.chosen or self._reported or self.recognized or UNKNOWN

    @property
    def _reported(self) -> Family | None:
        name = self.learned.identity.get(MODEL.key)
        row = find_series(name, self.options.country) if name else None
        return row.family if row and row.manuals else None

    @property
    def sources_in_doubt(self) -> bool:
        """Whether the family is a guess that leaves several input tables possible."""
        seen = set(self.learned.seen.get(INPUT.key, ())).difference(self.options.sources.added)
        return self.family is self.recognized and not self.options.chosen and is_doubtful(self.family, seen)

    @property
    def is_on(self) -> bool | None:
        """Power as a user should see it. Garbage is not silence, so it is not standby either."""
        return None if self.garbled and self.power.target is None else self.power.shown

    @property
    def is_ready(self) -> bool:
        """Whether commands can go out."""
        return self.power.is_ready or (self.options.send_only and not self.power.target)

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
        if self._sources is None or self._sources[0] != inputs:
            seen, borrowed = (self.learned.seen.get(key, []) for key in (INPUT.key, _BORROWED))
            self._sources = inputs, SourceList(self.family.sources, seen, self.options.sources, borrowed)
        return self._sources[1]

    @property
    def source(self) -> Source | None:
        """The source showing now."""
        code = self.codes.get(INPUT.key)
        return self.sources.by_code(int(code)) if code is not None and self._shows_values else None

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

    def supports(self, key: str) -> bool:
        """Tell whether the display has ever answered for a setting of its family. Without replies, its model tells."""
        setting = self.family.settings.get(key)
        is_blind = setting is not None and (self.options.send_only or not setting.readable)
        return setting is not None and (setting.writable if is_blind else self.has_learned(key))

    def has_learned(self, key: str) -> bool:
        """Tell whether the display has ever answered for something."""
        return key in self.learned.supported

    def learn(self, key: str) -> None:
        """Note that it has."""
        self.lessons += key not in self.learned.supported
        self.learned.supported.add(key)

    def assume(self, key: str, code: Code | None) -> None:
        """Keep what was sent on a link without replies."""
        self.learned.assumed.pop(key, None)
        if isinstance(code, int):
            self.learned.assumed[key] = code
        self.lessons += 1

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
        if isinstance(setting := self.setting(key), Choice) and setting.aliases:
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

    def tuning(self, channel: str, form: ChannelFormat, tuner: Tuner | None = None) -> Request:
        """Build the request that tunes: on the given tuner, or else the one showing, or else the antenna."""
        if not self.family.is_tv:
            raise InvalidInputError("unsupported")
        data = channels.encode(channel, form, tuner or (self.source.tuner if self.source else None))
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
        self._watched.update(watched)
        return lambda: self._watched.subtract(watched)

    def is_watched(self, key: str) -> bool:
        """Tell whether anybody wants a setting polled."""
        return self._watched[key] > 0

    def intervals(self) -> dict[str, float]:
        """Return the seconds between reads for everything that is worth reading now."""
        return {key: pace.free for key, pace in paces(self).items()}

    def record(self, setting: Setting, code: Code | None) -> None:
        """Take in a value that the display reported or acknowledged. None means it cannot be read now."""
        key, learned = setting.key, self.learned
        if self.options.send_only and setting.writable:
            self.assume(key, code)
        if code is None or code == setting.absent:
            self.codes.pop(key, None)
            return
        self.codes[key] = code
        if not self.options.send_only:
            self.learn(key)
            learned.speakerless &= setting is not VOLUME
        if isinstance(code, str):
            if setting is CHANNEL:
                return
            self.lessons += learned.identity.get(key) != code
            learned.identity[key] = code
        elif key == INPUT.key:
            self._note_seen(key, code, self.sources.by_code(code).codes)
        elif isinstance(setting, Choice) and code in setting.rare:
            self._note_seen(key, code, (code,))
        elif setting is POWER_ON_DELAY:
            self._note_seen(key, code, range(READ))

    def _note_seen(self, key: str, code: int, variants: Container[int]) -> None:
        seen = self.learned.seen.setdefault(key, [])
        if code not in seen:
            seen[:] = [*(other for other in seen if other not in variants), code]
            self.lessons += 1

    def note_selects(self, source: Source, code: int) -> None:
        """Remember which of a socket's codes the display takes."""
        if code not in source.codes:
            self._note_seen(_BORROWED, code, ())

    def recognize_as(self, family: Family, name: str | None) -> None:
        """Take in a guess, and the model name if one was reported. Forget what another display has shown."""
        before, learned = self.recognized, self.learned
        if before and (before.sources != family.sources or learned.identity.get(MODEL.key, name) != name):
            learned.forget()
        self.recognized, learned.variant = family, family.variant
        if name:
            learned.identity[MODEL.key] = name
        self.lessons += 1

    def note_no_volume(self) -> None:
        """Conclude from a failed volume read that there are no speakers, unless something else explains it."""
        is_unexplained = not (self.family.is_tv or self.options.send_only) and INPUT.key in self.codes
        if is_unexplained and self.has_volume and VOLUME.key not in self.learned.supported:
            self.learned.speakerless = True
            self.lessons += 1

    def publish(self) -> None:
        """Call the listeners if anything they could show has changed."""
        current = (
            self.is_on,
            self.family,
            dict(self._second_names),
            self.is_checked,
            self.available,
            self.garbled,
            self.is_dead,
            self.is_reachable,
            self.lessons,
            self.options,
            dict(self.codes),
        )
        if current != self._published:
            self._published = current
            for listener in list(self.listeners):
                listener()
