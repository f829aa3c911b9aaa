"""What is known of one display, and what it should be asked. No I/O."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ..errors import InvalidInputError
from ..tables.families import UNKNOWN, Family
from ..tables.settings import FAST, INPUT, MUTE, OFF_REASON, POWER, SLOW, VOLUME, Choice, Code, Setting, Text, Value
from ..tables.sources import Source, SourceList, SourceOptions
from ..wire.frames import Recipient, Request
from .power.machine import DEFAULT_WAKE_TIMEOUT, Power, State


@dataclass(frozen=True, kw_only=True)
class Options:
    """How the user wants a display handled."""

    # None recognizes it by reads when it is on.
    family: Family | None = None
    wide_id: bool = False
    # Seconds between reads of power and input. Infinity reads everything once per wake.
    poll_interval: float = FAST
    poll_volume: bool = True
    max_volume: int = VOLUME.maximum
    wake_timeout: float = DEFAULT_WAKE_TIMEOUT
    # For TVs that always report standby, but answer the remote-lock read only when on.
    power_by_lock: bool = False
    # For Wake-on-LAN. With it, a closed network port counts as standby.
    mac: str | None = None
    # Where the packet goes, as an IP address with an optional port. None broadcasts it.
    wake_address: str | None = None
    sources: SourceOptions = field(default_factory=SourceOptions)


@dataclass
class Learned:
    """What a display has shown of itself. Worth storing, since it cannot be asked in standby."""

    supported: set[str] = field(default_factory=set)
    # The codes reported for the input, and rare ones for other settings; the latest is last.
    seen: dict[str, list[int]] = field(default_factory=dict)
    identity: dict[str, str] = field(default_factory=dict)
    speakerless: bool = False


class DisplayState:
    """A display's values, support and power. Listeners hear of every change, and of nothing else."""

    def __init__(self, set_id: int, options: Options, learned: Learned) -> None:
        self.set_id = set_id
        self.options = options
        self.learned = learned
        self.power = Power(options.wake_timeout)
        self.recognized: Family | None = None
        self.available = True
        self.garbled = False
        self.codes: dict[str, Code] = {}
        self.listeners: list[Callable[[], None]] = []
        # Goes up when anything worth storing changes.
        self.lessons = 0
        self._watched: Counter[str] = Counter()
        self._published: object = None
        self._sources: tuple[object, SourceList] | None = None

    @property
    def recipient(self) -> Recipient:
        """Builds this display's requests."""
        return Recipient(self.set_id, self.options.wide_id)

    @property
    def family(self) -> Family:
        """The family chosen by the user, or else the one recognized."""
        return self.options.family or self.recognized or UNKNOWN

    @property
    def is_on(self) -> bool | None:
        """Power as a user should see it. Garbage is not silence, so it is not standby either."""
        return None if self.garbled and self.power.target is None else self.power.shown

    @property
    def is_ready(self) -> bool:
        """Whether commands can go out."""
        return self.power.is_ready

    @property
    def sources(self) -> SourceList:
        """The display's sources."""
        inputs = (self.family.key, self.options.sources, self.lessons)
        if self._sources is None or self._sources[0] != inputs:
            seen = self.learned.seen.get(INPUT.key, [])
            self._sources = inputs, SourceList(self.family.sources, seen, self.options.sources)
        return self._sources[1]

    @property
    def source(self) -> Source | None:
        """The source showing now."""
        code = self.codes.get(INPUT.key)
        return self.sources.by_code(int(code)) if code is not None and self.power.shown else None

    @property
    def has_volume(self) -> bool:
        """Whether to offer volume control. It is assumed until the display shows that it has none."""
        return not self.learned.speakerless

    def supports(self, key: str) -> bool:
        """Tell whether the display has ever answered for a setting of its family."""
        return key in self.family.settings and key in self.learned.supported

    def setting(self, key: str) -> Setting:
        """Return the family's row for a setting."""
        if (setting := self.family.settings.get(key)) is None:
            raise InvalidInputError("unsupported")
        return setting

    def value(self, key: str) -> Value | None:
        """Return a setting's value, or None when it is not known. An input is given by its name."""
        if key == INPUT.key:
            return self.sources.name(source) if (source := self.source) else None
        code, setting = self.codes.get(key), self.family.settings.get(key)
        if code is None or setting is None or not (self.power.shown or setting is OFF_REASON):
            return None
        return setting.decode(code)

    def choices(self, key: str) -> list[str]:
        """Return the names that a setting can take on this display."""
        if key == INPUT.key:
            return self.sources.names
        if not isinstance(setting := self.family.settings.get(key), Choice):
            return []
        unseen = set(setting.rare).difference(self.learned.seen.get(key, ()))
        return list(dict.fromkeys(name for code, name in setting.options.items() if code not in unseen))

    def write_request(self, key: str, value: Value) -> Request:
        """Build the request that gives a setting a value. Raise if there is none."""
        setting = self.setting(key)
        if not setting.writable:
            raise InvalidInputError("unsupported")
        code = self.sources.code(self.sources.find(str(value))) if key == INPUT.key else setting.encode(value)
        if setting is VOLUME:
            code = min(code, self.options.max_volume)
        return self.recipient.write(setting.command, code, setting.sub)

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
        floor = self.options.poll_interval
        intervals = {POWER.key: floor}
        if self.power.state is not State.ON or self.family is UNKNOWN:
            return intervals
        for key, setting in self.family.settings.items():
            is_sound = setting in (VOLUME, MUTE)
            if is_sound and not self.options.poll_volume:
                continue
            is_offered = key in self.learned.supported or key == INPUT.key or (is_sound and self.has_volume)
            if not is_offered:
                intervals[key] = max(SLOW, floor)  # A refusal is often temporary, so keep asking.
            elif self.is_watched(key) or isinstance(setting, Text):
                intervals[key] = floor if setting.interval == FAST else max(setting.interval, floor)
        return intervals

    def record(self, setting: Setting, code: Code | None) -> None:
        """Take in a value that the display reported or acknowledged. None means it cannot be read now."""
        key, learned = setting.key, self.learned
        if code is None or code == setting.absent:
            self.codes.pop(key, None)
            return
        self.codes[key] = code
        if key not in learned.supported:
            learned.supported.add(key)
            learned.speakerless &= setting is not VOLUME
            self.lessons += 1
        if isinstance(code, str):
            self.lessons += learned.identity.get(key) != code
            learned.identity[key] = code
        elif key == INPUT.key:
            self._note_seen(key, code, self.sources.by_code(code).codes)
        elif isinstance(setting, Choice) and code in setting.rare:
            self._note_seen(key, code, (code,))

    def _note_seen(self, key: str, code: int, variants: tuple[int, ...]) -> None:
        seen = self.learned.seen.setdefault(key, [])
        if code not in seen:
            seen[:] = [*(other for other in seen if other not in variants), code]
            self.lessons += 1

    def note_no_volume(self) -> None:
        """Conclude from a failed volume read that there are no speakers, unless something else explains it."""
        is_unexplained = not self.family.is_tv and INPUT.key in self.codes
        if is_unexplained and self.has_volume and VOLUME.key not in self.learned.supported:
            self.learned.speakerless = True
            self.lessons += 1

    def publish(self) -> None:
        """Call the listeners if anything they could show has changed."""
        current = (
            self.is_on,
            self.family.key,
            self.available,
            self.garbled,
            self.lessons,
            self.options,
            dict(self.codes),
        )
        if current != self._published:
            self._published = current
            for listener in list(self.listeners):
                listener()
