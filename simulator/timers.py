"""A signage display's clock and timers. They are kept, but do not switch it."""

from collections.abc import Collection

_ON, _OFF, _INPUT = "fd", "fe", "fu"
_ASK = b"\xff"
# The first byte that reads each place of a list, and the one that deletes it.
_READS = bytes([*range(0xF1, 0x100), *range(0xA1, 0xA7)])
_DELETES = bytes([*range(0xE1, 0xF0), *range(0xB1, 0xB7)])
_DELETE_ALL = 0xE0
_ONCE = 0x01
_MONITOR_INPUTS = (0x02, 0x04, 0x07, 0x08, 0x09)


class Timers:
    """The timers of signage, or without `has_clock` those of an M-series monitor.

    `lists` holds each timer's three bytes, newest first, and `clock` the date under `fa` and the time under `fx`.
    `inputs` holds the on-timers' inputs, row by row. On signage only `fu` adds a row to it, so it is out of step
    with the timers from the moment that one is added until that one has been given its input.
    """

    def __init__(
        self,
        slots: int,
        *,
        has_clock: bool,
        input_codes: Collection[int] = (),
        has_switches: bool = False,
        has_once: bool = True,
    ) -> None:
        """`input_codes` are those that `fu` takes on signage. Without any, the display has no `fu`."""
        self.slots = slots
        self.lists: dict[str, list[bytes]] = {command: [] for command in (_ON, _OFF) if slots}
        self.inputs: list[int] = []
        self.clock = {"fa": bytes([0, 1, 1]), "fx": bytes(3)} if has_clock else {}
        self.switches = {"fb": 0, "fc": 0} if has_switches else {}
        # Some manuals print three bytes as the reply to a read, and some put the place in front.
        self.names_place = has_clock
        self._is_monitor = bool(slots) and not has_clock
        self._input_codes = _MONITOR_INPUTS if self._is_monitor else input_codes
        self._repeats = range(1, 0x81) if self._is_monitor else range(_ONCE if has_once else _ONCE + 1, 0x0D)

    @property
    def commands(self) -> tuple[str, ...]:
        """The commands that `obey` takes."""
        return (*self.lists, *self.clock, *self.switches, *([_INPUT] if self._input_codes else []))

    def obey(self, command: str, data: bytes) -> str | None:
        """Return the data of the OK, or None for NG."""
        if command in self.clock:
            if len(data) == 3:
                self.clock[command] = data
            return self.clock[command].hex() if data == _ASK or len(data) == 3 else None
        if command in self.switches:
            if data in (b"\0", b"\1"):
                self.switches[command] = data[0]
            return f"{self.switches[command]:02x}" if data in (b"\0", b"\1", _ASK) else None
        if command == _INPUT:
            return self._push_input(data[0]) if len(data) == 1 else self._input_of_place(data)
        return self._read_or_delete(command, data) if data[1:] == 2 * _ASK else self._add(command, data)

    def _read_or_delete(self, command: str, data: bytes) -> str | None:
        timers = self.lists[command]
        if (row := _READS.find(data[0], 0, len(timers))) >= 0:
            return (data[: self.names_place] + timers[row]).hex()
        if (row := _DELETES.find(data[0], 0, len(timers))) < 0 and data[0] != _DELETE_ALL:
            return None
        rows = slice(None) if data[0] == _DELETE_ALL else slice(row, row + 1)
        del timers[rows]
        if command == _ON:
            del self.inputs[rows]
        return data.hex()

    def _add(self, command: str, data: bytes) -> str | None:
        timers = self.lists[command]
        if len(data) != 3 or data[0] not in self._repeats or data[1] > 23 or data[2] > 59 or len(timers) == self.slots:
            return None
        timers.insert(0, data)
        if command == _ON and self._is_monitor:
            self.inputs.insert(0, _MONITOR_INPUTS[0])
        return data.hex()

    def _push_input(self, code: int) -> str | None:
        if self._is_monitor or code not in self._input_codes or not self.lists[_ON]:
            return None
        self.inputs = [code, *self.inputs][: len(self.lists[_ON])]
        return f"{code:02x}"

    def _input_of_place(self, data: bytes) -> str | None:
        if len(data) != 2 or (row := _READS.find(data[0], 0, len(self.inputs))) < 0:
            return None
        if data[1:] != _ASK:
            if not self._is_monitor or data[1] not in self._input_codes:
                return None
            self.inputs[row] = data[1]
        return f"{data[0]:02x}{self.inputs[row]:02x}"
