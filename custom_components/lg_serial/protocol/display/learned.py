"""What one set has shown of itself. No I/O."""

from collections.abc import Container
from dataclasses import dataclass, field

# In `supported`, of a display that answers in standby.
CONNECTIVITY = "connectivity"


@dataclass
class Learned:
    """What a display has shown of itself. Worth storing, since it cannot be asked in standby.

    It belongs to one set, and all of it goes when the set is replaced.
    """

    # The settings that it has ever answered for. A refusal takes none away, since refusals are often temporary.
    supported: set[str] = field(default_factory=set)
    # The codes reported for the input, those borrowed from a shared socket, rare choices and the power-on delay.
    seen: dict[str, list[int]] = field(default_factory=dict)
    identity: dict[str, str] = field(default_factory=dict)
    speakerless: bool = False
    # Which of its family's guesses was made.
    variant: str = ""
    # The codes last sent on a link without replies.
    assumed: dict[str, int] = field(default_factory=dict)
    # When it was last on, it refused the volume while it answered other reads, as TVs do with a soundbar.
    refuses_volume: bool = False

    def __post_init__(self) -> None:
        # Goes up with every change, so that whoever stores this knows when to. It is not stored itself.
        self.revision = 0

    def learn(self, key: str) -> None:
        """Note that the display has answered for something."""
        self.revision += key not in self.supported
        self.supported.add(key)

    def unlearn(self, key: str) -> None:
        """Note that it no longer does. Only where the owner would otherwise be stuck: each caller says how."""
        self.revision += key in self.supported
        self.supported.discard(key)

    def note_seen(self, key: str, code: int, *, in_place_of: Container[int] = ()) -> None:
        """Remember a code, and drop those that it replaces."""
        seen = self.seen.setdefault(key, [])
        if code not in seen:
            seen[:] = [*(other for other in seen if other not in in_place_of), code]
            self.revision += 1

    def note_identity(self, key: str, text: str) -> None:
        """Remember the model name, serial number or firmware."""
        self.revision += self.identity.get(key) != text
        self.identity[key] = text

    def note_variant(self, variant: str) -> None:
        """Remember a new guess."""
        self.variant = variant
        self.revision += 1

    def note_sound(self, *, speakerless: bool, refuses_volume: bool) -> None:
        """Remember what the volume read has shown."""
        self.revision += (speakerless, refuses_volume) != (self.speakerless, self.refuses_volume)
        self.speakerless, self.refuses_volume = speakerless, refuses_volume

    def assume(self, key: str, code: int | None) -> None:
        """Keep what was sent on a link without replies. None drops it."""
        if code is None:
            self.assumed.pop(key, None)
        else:
            self.assumed[key] = code
        self.revision += 1

    def forget_codes(self, input_key: str) -> None:
        """Drop the codes that may mean something else under other tables."""
        self.seen.clear()
        self.assume(input_key, None)

    def forget(self) -> None:
        """Start afresh, for another set."""
        vars(self).update(vars(Learned()), revision=self.revision + 1)
