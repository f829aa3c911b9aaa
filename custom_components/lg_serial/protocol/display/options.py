"""What the user says of a display."""

from dataclasses import dataclass, field
from functools import cached_property

from ..tables.channels import ChannelFormat, format_for
from ..tables.families import Family
from ..tables.models import find_series
from ..tables.settings import FAST, INPUT, MUTE, VOLUME
from ..tables.sources import SourceOptions
from .power.machine import DEFAULT_WAKE_TIMEOUT


@dataclass(frozen=True, kw_only=True)
class Options:
    """How the user wants a display handled."""

    # None recognizes it by reads when it is on.
    family: Family | None = None
    # As on the label. If the catalogue has it, it outranks `family`. `country`, an ISO code, settles its region.
    model_number: str | None = None
    country: str | None = None
    wide_id: bool = False
    # Seconds between reads of power and input. Infinity reads everything once per wake.
    poll_interval: float = FAST
    # Without these, the setting is read once per power-on. Some displays show each such read on the screen.
    poll_volume: bool = True
    poll_input: bool = True
    max_volume: int = VOLUME.maximum
    wake_timeout: float = DEFAULT_WAKE_TIMEOUT
    # For TVs that always report standby, but answer the remote-lock read only when on.
    power_by_lock: bool = False
    # For Wake-on-LAN. With it, a closed network port counts as standby.
    mac: str | None = None
    # Where the packet goes, as an IP address with an optional port. None broadcasts it.
    wake_address: str | None = None
    # No replies come: writes are paced and their results assumed, and nothing is read.
    send_only: bool = False
    # A lost link is standby, as when the display powers its bridge.
    bridge_sleeps: bool = False
    # Choosing a source in standby switches the display on first.
    source_wakes: bool = False
    # For the sources that are channels, and to tell whether the channel can be read. None goes by `country`.
    channel_format: ChannelFormat | None = None
    sources: SourceOptions = field(default_factory=SourceOptions)

    def polls(self, key: str) -> bool:
        """Tell whether a setting may be read again and again, rather than once per power-on."""
        return {VOLUME.key: self.poll_volume, MUTE.key: self.poll_volume, INPUT.key: self.poll_input}.get(key, True)

    @cached_property
    def channel_form(self) -> ChannelFormat:
        """The channel format in use."""
        return self.channel_format or format_for(self.country)

    @cached_property
    def chosen(self) -> Family | None:
        """The tables that the user has chosen. A family outranks a number that only LG's naming accounts for."""
        row = find_series(self.model_number, self.country) if self.model_number else None
        return row.family if row and (row.manuals or not self.family) else self.family
