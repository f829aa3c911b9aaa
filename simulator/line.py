"""A cable at 9600 baud with displays on it. Replies that overlap garble each other."""

from __future__ import annotations

import asyncio
from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
import random
import re

from .quirks import Quirk
from .screen import Screen

BYTE_TIME = 10 / 9600

_REQUEST = re.compile(rb"([a-z][!-~]) ([0-9a-fA-F]{1,4})((?: [0-9a-fA-F]{1,2})+)\r")
_LOG_LENGTH = 200_000
_NULS_AT_ONCE = 16

# Given a request and its reply, returns what arrives instead: pairs of an extra delay and bytes.
Tamper = Callable[[bytes, bytes], Iterable[tuple[float, bytes]]]


@dataclass(eq=False)
class _Burst:
    start: float
    data: bytes

    @property
    def end(self) -> float:
        return self.start + len(self.data) * BYTE_TIME


class Line:
    """The displays' side of a line. A port feeds `receive` and sets `output`."""

    def __init__(self, *screens: Screen, quirks: Iterable[Quirk] = ()) -> None:
        self.screens = list(screens)
        self.quirks = set(quirks)
        self.output: Callable[[bytes], None] = lambda _: None
        self.requests: deque[bytes] = deque(maxlen=_LOG_LENGTH)
        self.collisions = 0
        # Hooks for faults: whether a request is lost, how much longer it is thought about, and its reply's fate.
        self.loses: Callable[[bytes], bool] = lambda _: False
        self.stalls: Callable[[bytes], float] = lambda _: 0.0
        self.tamper: Tamper = lambda _, reply: [(0.0, reply)]
        self._loop = asyncio.get_running_loop()
        self._chance = random.Random(0)
        self._unfinished = b""
        self._incoming_until = 0.0
        self._thinking_until: defaultdict[Screen, float] = defaultdict(float)
        self._speaking_until: defaultdict[Screen, float] = defaultdict(float)
        self._bursts: deque[_Burst] = deque(maxlen=64)
        self._timers: set[asyncio.TimerHandle] = set()
        if Quirk.ENDLESS_NULS in self.quirks:
            self._send_nuls()

    def _send_nuls(self) -> None:
        self.output(bytes(_NULS_AT_ONCE))
        self.at(self._loop.time() + _NULS_AT_ONCE * BYTE_TIME, self._send_nuls)

    def close(self) -> None:
        """Drop whatever is under way."""
        while self._timers:
            self._timers.pop().cancel()

    def at(self, when: float, action: Callable[[], object]) -> None:
        """Do something at a time of the event loop, unless the line is closed first."""

        def run() -> None:
            self._timers.discard(timer)
            action()

        timer = self._loop.call_at(when, run)
        self._timers.add(timer)

    def receive(self, data: bytes, *, at_115200_baud: bool = False) -> None:
        """Take bytes from the controller. Displays make no sense of the wrong rate. Times are those of 9600 baud."""
        if at_115200_baud != (Quirk.ONLY_115200_BAUD in self.quirks) or Quirk.ENDLESS_NULS in self.quirks:
            return
        *requests, self._unfinished = (self._unfinished + data).split(b"\r")
        self._unfinished = self._unfinished[-256:]
        for text in requests:
            request = text + b"\r"
            self.requests.append(request)
            self._incoming_until = max(self._incoming_until, self._loop.time()) + len(request) * BYTE_TIME
            self.at(self._incoming_until, partial(self._arrive, request))

    def _arrive(self, request: bytes) -> None:
        now = self._loop.time()
        if Quirk.WRONG_BAUD_RATE in self.quirks:
            self.at(now + 0.05, partial(self.output, b"\xf8\x80\xf8\x80\x80"))
            return
        if not (match := _REQUEST.search(request)) or self.loses(request):
            return
        if Quirk.LOSES_REQUESTS in self.quirks and self._chance.random() < 0.3:
            return
        if Quirk.CHATTER in self.quirks:
            self.at(now + 0.03, partial(self._emit, b"w 01 OK010203x"))
        busy = {screen for screen, until in self._thinking_until.items() if until + 10 * BYTE_TIME > now}
        command, address = match[1].decode(), match[2].decode()
        data = bytes(int(byte, 16) for byte in match[3].split())
        for screen in self.screens:
            if not screen.hears(address) or (Quirk.DEAF_WHILE_OTHERS_ANSWER in screen.quirks and busy - {screen}):
                continue
            if Quirk.ECHO in screen.quirks and screen.is_talkative:
                self._speak(screen, request + b"\n", None)
            self._thinking_until[screen] = (
                max(now, self._thinking_until[screen]) + screen.thinking + self.stalls(request)
            )
            speaks = int(address, 16) != 0 or Quirk.NO_BROADCAST_REPLY not in screen.quirks
            self.at(self._thinking_until[screen], partial(self._obey, screen, command, data, request, speaks))

    def _obey(self, screen: Screen, command: str, data: bytes, request: bytes, speaks: bool) -> None:
        reply, delay = screen.obey(command, data)
        if reply and speaks:
            self.at(self._loop.time() + delay, partial(self._speak, screen, reply, request))

    def _speak(self, screen: Screen, data: bytes, request: bytes | None) -> None:
        burst = _Burst(max(self._loop.time(), self._speaking_until[screen]), data)
        self._speaking_until[screen] = burst.end
        self._bursts.append(burst)
        step = 1 if Quirk.BYTE_BY_BYTE in self.quirks else len(data)
        for first in range(0, len(data), step):
            self.at(burst.start + (first + step) * BYTE_TIME, partial(self._deliver, burst, first, step, request))

    def _deliver(self, burst: _Burst, first: int, count: int, request: bytes | None) -> None:
        others = [other for other in self._bursts if other is not burst and other.end > burst.start]
        data = bytearray(burst.data[first : first + count])
        for index in range(count):
            middle = burst.start + (first + index + 0.5) * BYTE_TIME
            if any(other.start < middle < other.end for other in others):
                data[index] |= 0x80
        self.collisions += data != burst.data[first : first + count]
        is_late = (
            request and request.startswith(b"kg") and any(Quirk.LATE_CONTRAST in one.quirks for one in self.screens)
        )
        for delay, part in self.tamper(request, bytes(data)) if request else [(0.0, bytes(data))]:
            if delay := delay + (2.6 if is_late else 0):
                self.at(self._loop.time() + delay, partial(self._emit, part))
            else:
                self._emit(part)

    def _emit(self, data: bytes) -> None:
        if Quirk.NO_REPLIES not in self.quirks:
            self.output(data)
