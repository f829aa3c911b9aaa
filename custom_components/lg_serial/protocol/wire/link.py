"""Opens the port, notices its loss and opens it again."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
import errno
from functools import partial
import logging

import serialx

from ..errors import ClosedError, LinkError
from ..tasks import Guard
from .address import describe, is_network, is_proxy
from .opener import Opener

_LOGGER = logging.getLogger(__name__)

DEFAULT_BAUDRATE = 9600

_OPEN_TIMEOUT = 8.0
_CLOSE_TIMEOUT = 2.0
# A bridge with another client accepts and then hangs up, so a connection counts only once it has
# carried a reply or lasted this long.
_PROOF = 1.0
# Some bridges and displays hang up routinely. A loss mended within this time is no outage.
_GRACE = 2.0
# The first attempt can collide with our own previous connection, so it is never the last word.
_FIRST_GRACE = 0.2
# When Home Assistant starts, ESPHome connects to its devices a while later. That is no outage worth a log line.
_PROXY_START = 60.0
_PAUSES = (0.05, 0.25, 0.5, 1.0, 2.0, 3.0)
_PAUSES_IN_USE = (0.05, 0.25, 0.75, 4.0)
_LONG_OUTAGE = 330.0
_LONG_OUTAGE_PAUSE = 15.0
_MAX_UNSENT = 1024
# This much of what a connection first carries is kept, since a bridge may say there why it hangs up.
_GREETING = 256
# The time that a display which hangs up after each reply takes to do so.
_LINGER = 0.1
# How a port says that it is gone.
_PORT_ERRORS = (OSError, serialx.SerialException)


class Link:
    """One connection, kept open by `run`. `error` is set for as long as an outage lasts."""

    def __init__(
        self,
        address: str,
        baudrate: int,
        opener: Opener,
        on_data: Callable[[bytes], None],
        on_change: Callable[[], None],
    ) -> None:
        self.address = address
        self.name = describe(address)
        self.is_network = is_network(address)
        self.error: LinkError | None = None
        self.connections = 0
        self.log_outages = True
        self.guard = Guard(lambda: f"the connection to {self.name}")
        self._open = partial(opener, address, baudrate)
        self._on_data = on_data
        self._on_change = on_change
        self._loop = asyncio.get_running_loop()
        self._writer: asyncio.StreamWriter | None = None
        self._lost_at: float | None = self._loop.time()
        self._grace = _FIRST_GRACE
        self._is_logged = False
        self._expected_by = self._loop.time() + (_PROXY_START if is_proxy(address) else 0)
        self._timer: asyncio.TimerHandle | None = None
        self._quiet_since = 0.0
        self._replies = 0
        self._hangs_up_after_a_reply = False
        self._pause_is_over = asyncio.Event()

    @property
    def is_open(self) -> bool:
        """Whether bytes can be written now."""
        return self._writer is not None

    @property
    def is_down(self) -> bool:
        """Whether there is an outage, and no new connection that may be about to end it."""
        return self.error is not None and not self.is_open

    @property
    def usable_at(self) -> float:
        """When to write next. Some displays hang up after each reply, and would lose a request sent just then."""
        return self._quiet_since + _LINGER if self._hangs_up_after_a_reply and self._replies else 0.0

    def write(self, data: bytes) -> None:
        """Send bytes. A port that fails or takes nothing more is closed, and opened again."""
        assert self._writer is not None
        with self._ending_the_connection():
            self._writer.write(data)
            if self._writer.transport.get_write_buffer_size() <= _MAX_UNSENT:
                return
        self._hang_up()

    def carried_reply(self) -> None:
        """Note a reply, which proves that the connection works."""
        self._replies += 1
        self._hangs_up_after_a_reply &= self._replies == 1
        self._prove()

    def _prove(self) -> None:
        self._quiet_since = self._loop.time()
        if self._lost_at is None:
            return
        self._lost_at, self._grace = None, _GRACE
        self._set_timer(None)
        if self.error:
            self.error = None
            if self._is_logged:
                self._is_logged = False
                _LOGGER.info("The connection to %s is back", self.name)
            self._on_change()

    def reopen_if_quiet(self, seconds: float) -> None:
        """Replace a socket that has carried no reply for `seconds`: a dead one looks like standby."""
        if self.is_network and self._lost_at is None and self._loop.time() - self._quiet_since >= seconds:
            self._hang_up()

    def hurry(self) -> None:
        """End the pause before the next attempt to open."""
        self._pause_is_over.set()

    def close(self) -> None:
        """Hang up for good. The caller cancels `run`."""
        self.error = ClosedError("closed")
        self._set_timer(None)
        self._hang_up()
        self._on_change()

    async def run(self) -> None:
        """Keep the port open until cancelled."""
        await self.guard.keep_running(self._reconnect_for_ever, on_failure=self._break_down)

    def _break_down(self) -> None:
        self._lost_at = self._loop.time()
        self._fail("link_lost")

    @contextmanager
    def _ending_the_connection(self) -> Iterator[None]:
        """Let any error of a port end only this connection. An odd one, as after a bad telnet message, is logged."""
        try:
            yield
        except _PORT_ERRORS:
            pass
        except Exception as error:  # noqa: BLE001 - it is logged
            self.guard.log(error)

    async def _reconnect_for_ever(self) -> None:
        failures = 0
        try:
            while True:
                cause = await self._connect_and_read()
                failures = 0 if self._lost_at is None else failures + 1
                outage = self._note_loss(cause)
                pauses = _PAUSES_IN_USE if cause == "in_use" else _PAUSES
                pause = _LONG_OUTAGE_PAUSE if outage > _LONG_OUTAGE else pauses[min(failures, len(pauses) - 1)]
                self._pause_is_over.clear()
                with suppress(TimeoutError):
                    async with asyncio.timeout(pause):
                        await self._pause_is_over.wait()
        finally:
            self._set_timer(None)

    def _note_loss(self, cause: str) -> float:
        """Start or continue the grace period. Return how long the link has been lost."""
        now = self._loop.time()
        if self._lost_at is None:
            self._lost_at = now
        outage = now - self._lost_at
        self._set_timer(None)
        if outage >= self._grace:
            self._fail(cause)
        elif self._grace == _GRACE:
            self._set_timer(self._loop.call_later(_GRACE - outage, self._fail, cause))
        return outage

    def _fail(self, cause: str) -> None:
        is_news = self.error is None
        self.error = LinkError(cause)
        is_expected = not self.connections and cause == "cannot_open" and self._loop.time() < self._expected_by
        if self.log_outages and not (self._is_logged or is_expected):
            self._is_logged = True
            _LOGGER.warning("No connection to %s. %s", self.name, self.error)
        if is_news:
            self._on_change()

    def _set_timer(self, timer: asyncio.TimerHandle | None) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = timer

    def _hang_up(self) -> None:
        if writer := self._writer:
            self._writer = None
            with self._ending_the_connection():
                writer.transport.abort()
            self._loop.call_soon(self._on_change)

    async def _connect_and_read(self) -> str:
        """Run one connection to its end, and return the key of the error that explains that end."""
        try:
            async with asyncio.timeout(_OPEN_TIMEOUT):
                reader, writer = await self._open()
        except Exception as error:  # noqa: BLE001 - openers raise their own errors, Home Assistant's too
            # Only the kind of error is logged: its text may repeat the URL, with a key in it.
            code = getattr(error, "errno", None)
            _LOGGER.debug("Cannot open %s: %s (errno %s)", self.name, type(error).__name__, code)
            is_bridge = self.is_network and not is_proxy(self.address)  # It has no way to say so but to hang up.
            taken = (errno.EIO, errno.ECONNRESET, errno.EPIPE) if is_bridge else (errno.EBUSY, errno.EAGAIN)
            return "in_use" if code in taken else "cannot_open"

        self._writer = writer
        self.connections += 1
        self._set_timer(self._loop.call_later(_PROOF, self._prove))
        greeting = b""
        try:
            self._on_change()
            with self._ending_the_connection():
                while data := await reader.read(4096):
                    greeting += data[: _GREETING - len(greeting)]
                    self._on_data(data)
        finally:
            self._hangs_up_after_a_reply, self._replies = self._replies == 1, 0
            self._set_timer(None)
            self._hang_up()
            with suppress(Exception):  # It repeats the error that ended the connection.
                async with asyncio.timeout(_CLOSE_TIMEOUT):
                    await writer.wait_closed()
        if self._lost_at is None:
            return "link_lost"
        # ser2net reports "Device open failure" when its own serial port is missing.
        return "in_use" if self.is_network and b"failure" not in greeting else "cannot_open"
