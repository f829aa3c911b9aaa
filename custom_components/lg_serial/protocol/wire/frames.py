"""Bytes to and from requests and replies. No I/O, no clock."""

from dataclasses import dataclass, replace
from enum import Enum, auto
import re

BROADCAST_ID = 0
MAX_SET_ID = 1000
READ = 0xFF
# Presses a key of the remote control. It has no read: FF is a service key.
KEY_COMMAND = "mc"

# Shapes of the data in an OK reply. They keep apart commands that answer with the same letter.
BYTE = "0{0,2}[0-9a-f]{1,2}"
ANYTHING = ".*"

# A reply may begin with `x`, and an echoed request may hold one, so the stream cannot be cut at `x`.
# Data holds no space: a reply that was cut short never swallows the next one.
_MAX_DATA = 96
_HEAD = rb"([!-~]) ([0-9a-fA-F]{1,4}) ((?i:OK|NG)) ?"
_REPLY = re.compile(_HEAD + rb"([!-wy-~]{0,%d})x" % _MAX_DATA)
# A capital X may be part of a serial number. In any other reply it can only be the end.
_REPLY_WITHOUT_TEXT = re.compile(_HEAD + rb"([!-WY-wy-~]{0,%d})[xX]" % _MAX_DATA)
_TEXT_LETTERS = "yz"
MAX_REPLY = len("a 0001 OK x") + _MAX_DATA

_ECHO = rb"[a-z][!-~] [0-9a-f]{2,3}(?: [0-9a-f]{2})+\r"
_TELNET = rb"\xff\xfa.*?\xff\xf0|\xff[\xfb-\xfe].|\xff[\xf1-\xf9]"
_EXPECTED = re.compile(b"|".join((_REPLY.pattern, _REPLY_WITHOUT_TEXT.pattern, _ECHO, _TELNET, rb"[\s\0]")), re.DOTALL)


@dataclass(frozen=True, slots=True)
class Reply:
    """What a display said. It names only the second character of the command."""

    letter: str
    set_id: int
    ok: bool
    data: str

    @property
    def status(self) -> str:
        """OK or NG, as on the wire."""
        return "OK" if self.ok else "NG"


class Kind(Enum):
    """Whether a request may be sent again. Data FF does not tell: it is also a tile layout and a key."""

    READ = auto()
    WRITE = auto()
    ONCE = auto()


@dataclass(frozen=True, slots=True)
class Request:
    """One command to one Set ID, and the shape of the data that answers it."""

    set_id: int
    command: str
    data: bytes
    kind: Kind
    shape: str
    wide_id: bool = False

    def encode(self) -> bytes:
        """Return the bytes for the wire."""
        width = 3 if self.wide_id else 2
        return f"{self.command} {self.set_id:0{width}x} {self.data.hex(' ')}\r".encode("ascii")

    @property
    def letter(self) -> str:
        """The character that a reply begins with, in either case."""
        return self.command[1].lower()

    @property
    def asks_for_text(self) -> bool:
        """Whether its reply may hold more than hex digits."""
        return self.letter in _TEXT_LETTERS and self.data[-1] == READ

    def accepts(self, reply: Reply) -> bool:
        """Tell whether `reply` could be the answer to this request."""
        if reply.letter.lower() != self.letter or reply.set_id != self.set_id:
            return False
        return not reply.ok or re.fullmatch(self.shape, reply.data, re.IGNORECASE) is not None

    def accepts_loosely(self, reply: Reply) -> bool:
        """Tell whether `reply` could acknowledge this write, if with other data than it should repeat."""
        # Nothing can confirm a key press, so there it takes data that is no other key's.
        shape = "0{0,2}" if self.kind is Kind.ONCE else f"[0-9a-f]{{0,{2 * len(self.data)}}}"
        return self.kind is not Kind.READ and replace(self, shape=shape).accepts(reply)


@dataclass(frozen=True, slots=True)
class Recipient:
    """Builds the requests for one Set ID. Some signage wants the ID in three digits."""

    set_id: int
    wide_id: bool = False

    def request(self, command: str, data: bytes, kind: Kind, shape: str) -> Request:
        """Build any request."""
        return Request(self.set_id, command, data, kind, shape, self.wide_id)

    def read(self, command: str, sub: bytes = b"", shape: str = BYTE) -> Request:
        """Build a read. Its reply repeats the sub-command, if there is one."""
        return self.request(command, sub + bytes([READ]), Kind.READ, sub.hex() + shape)

    def write_bytes(self, command: str, data: bytes, kind: Kind = Kind.WRITE, shape: str | None = None) -> Request:
        """Build a write of several bytes. Its reply repeats them, or only the first."""
        return self.request(command, data, kind, f"{shape or data.hex()}|{data[:1].hex()}")

    def write(self, command: str, code: int, sub: bytes = b"", kind: Kind = Kind.WRITE) -> Request:
        """Build a write. Its reply repeats the data, padded or not."""
        return self.request(command, sub + bytes([code]), kind, f"{sub.hex()}0{{0,3}}{code:x}")


class Parser:
    """Finds replies in a byte stream, holding at most one reply's worth of bytes."""

    def __init__(self) -> None:
        self.pending = b""

    def feed(self, data: bytes, *, text: bool = True) -> list[Reply]:
        """Return the replies that `data` completes, and skip the rest. `text` is whether one may hold text."""
        stream = self.pending + data
        replies, end = [], 0
        for match in (_REPLY if text else _REPLY_WITHOUT_TEXT).finditer(stream):
            letter, set_id, status, payload = match.groups()
            replies.append(Reply(letter.decode(), int(set_id, 16), status.upper() == b"OK", payload.decode()))
            end = match.end()
        self.pending = stream[max(end, len(stream) - MAX_REPLY) :]
        return replies

    def reset(self) -> None:
        """Forget an unfinished reply, so that a later `x` cannot complete it."""
        self.pending = b""


def frames_in(data: bytes, request: Request, reply: Reply) -> bytes:
    """Return a reply as it was on the wire, with the request's echo and any line ends, but nothing else."""
    echo = re.search(re.escape(request.encode()) + rb"\n?", data)
    own = list(re.finditer(_HEAD + re.escape(reply.data.encode()) + rb"[xX][\r\n]*", data))
    usual = f"{reply.letter} {reply.set_id:02x} {reply.status}{reply.data}x".encode()  # It came after its slot.
    return (echo[0] if echo else b"") + (own[-1][0] if own else usual)


def garbage_in(data: bytes) -> bytes:
    """Return what is left of `data` without replies, echoed requests and telnet negotiation."""
    return _EXPECTED.sub(b"", data)
