"""A simulated display's settings. Like an LG set, it keeps the picture's per input and per picture mode."""

from collections.abc import Mapping
from typing import Any

_INPUTS = ("xb", "kb")
_PICTURE_MODE = "dx"
_PER_INPUT = (_PICTURE_MODE, "kc")
_PER_MODE = ("mg", "kg", "kh", "ki", "kj", "kk", "xu", "ku")
# An input with a PC label has the code of its socket plus 10.
_PC_LABELS = (0x8, 0xA, 0xD)


class Values(dict[str, int]):
    """The values in effect, by command. `put_aside` has the others, by command, input and picture mode."""

    def __init__(self, factory: Mapping[str, int]) -> None:
        super().__init__(factory)
        self.put_aside: dict[tuple[str, int, int | None], int] = {}
        self._factory = dict(factory)

    def __setitem__(self, name: str, value: int) -> None:
        follow = (*_PER_INPUT, *_PER_MODE) if name in _INPUTS else _PER_MODE if name == _PICTURE_MODE else ()
        kept = [other for other in follow if other in self and other in self._factory]
        self.put_aside.update({self.place(other): self[other] for other in kept})
        super().__setitem__(name, value)
        for other in kept:  # The picture mode comes first, since the places of the rest depend on it.
            super().__setitem__(other, self.put_aside.pop(self.place(other), self._factory[other]))

    def update(self, *others: Any, **named: int) -> None:
        """Change several values, in order."""
        for name, value in dict(*others, **named).items():
            self[name] = value

    def place(self, name: str) -> tuple[str, int, int | None]:
        """Return where the value of a picture setting that is in effect now is kept."""
        code = self.get("xb", self.get("kb", 0))
        socket = code - 0x10 if code >> 4 in _PC_LABELS else code
        return name, socket, self.get(_PICTURE_MODE) if name in _PER_MODE else None
