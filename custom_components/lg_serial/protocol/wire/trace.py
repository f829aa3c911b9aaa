"""The last frames of a line, in a form that is safe to publish."""

from collections import deque
import logging

from .frames import Kind, Reply, Request

_LOGGER = logging.getLogger(__name__)

LENGTH = 200
_HIDDEN = "**REDACTED**"
# Longer data could be a serial number, an address or a password, so it shows only where it is known not to be.
_SHORT = 4
_PUBLIC_READS = ("fv", "fz", "dl")


class Trace:
    """A ring of frames, also written to the debug log."""

    def __init__(self, name: str) -> None:
        self._name = name
        self.frames: deque[tuple[float, str]] = deque(maxlen=LENGTH)

    def sent(self, now: float, request: Request) -> None:
        """Record a request."""
        data = request.data.hex(" ")
        if len(request.data) * 2 > _SHORT and request.command != "ma":
            data = f"{data[:2]} {_HIDDEN}"
        self._add(now, f"> {request.command} {request.set_id:02x} {data}")

    def received(self, now: float, reply: Reply, request: Request | None) -> None:
        """Record a reply, and the request it was credited to."""
        is_public = request is not None and request.kind is Kind.READ and request.command in _PUBLIC_READS
        data = reply.data if is_public or len(reply.data) <= _SHORT else _HIDDEN
        note = "" if request else " (not credited)"
        self._add(now, f"< {reply.letter} {reply.set_id:02x} {reply.status}{data}x{note}")

    def missed(self, now: float, request: Request, garbage: bytes) -> None:
        """Record a missing reply. Text in what came instead could be a banner or a serial number."""
        shown = " ".join(".." if byte < 0x80 else f"{byte:02x}" for byte in garbage[:24])
        note = f", but {len(garbage)} other bytes: {shown}" if garbage else ""
        self._add(now, f"! no reply to {request.command} {request.set_id:02x}{note}")

    def _add(self, now: float, text: str) -> None:
        self.frames.append((now, text))
        _LOGGER.debug("%s %s", self._name, text)
