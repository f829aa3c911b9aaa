"""A signage display's clock and timers. They are kept, but do not switch it."""

_LISTS = ("fd", "fe")
_NO_VALUE = b"\xff\xff"


class Timers:
    """`lists` holds each timer's three bytes, and `clock` the date under `fa` and the time under `fx`."""

    def __init__(self, slots: int, *, has_clock: bool) -> None:
        self.slots = slots
        self.lists: dict[str, list[bytes]] = {command: [] for command in _LISTS if slots}
        self.clock = {"fa": bytes([0, 1, 1]), "fx": bytes(3)} if has_clock else {}

    @property
    def commands(self) -> tuple[str, ...]:
        """The commands that `obey` takes."""
        return (*self.lists, *self.clock)

    def obey(self, command: str, data: bytes) -> str | None:
        """Return the data of the OK, or None for NG."""
        if command in self.clock:
            if len(data) == 3:
                self.clock[command] = data
            return self.clock[command].hex() if data == b"\xff" or len(data) == 3 else None
        timers, (kind, place) = self.lists[command], divmod(data[0], 16)
        if kind == 0xF and data[1:] == _NO_VALUE:
            # The monitors' pages print three bytes, and later ones put the place in front.
            return (data[: bool(self.clock)] + timers[place - 1]).hex() if 0 < place <= len(timers) else None
        if kind == 0xE and data[1:] == _NO_VALUE:
            del timers[slice(place - 1, place) if place else slice(None)]
            return data.hex()
        repeats = range(1, 0x0D) if self.clock else range(1, 0x81)
        if len(data) != 3 or data[0] not in repeats or data[1] > 23 or data[2] > 59 or len(timers) == self.slots:
            return None
        timers.insert(0, data)
        return data.hex()
