"""The two ways to reach a simulated line: a pty, and a TCP bridge on loopback."""

from __future__ import annotations

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
import os
from pathlib import Path
import socket
import termios
import tty

from .line import Line
from .quirks import Quirk

HOST = "127.0.0.1"

_TELNET_GREETING = b"\xff\xfb\x03\xff\xfb\x01\r\nExample bridge, port 1 (tx/rx)\r\n"
_IDLE = 0.7


class Pty:
    """A serial adapter. `path` is a link to it that comes and goes, as one in /dev/serial/by-id does."""

    def __init__(self, line: Line, path: Path) -> None:
        self.line = line
        self.path = path
        self.url = str(path)
        self.ends: tuple[int, int] | None = None

    async def start(self) -> None:
        """Plug it in."""
        ours, theirs = self.ends = os.openpty()
        tty.setraw(theirs)
        os.set_blocking(ours, False)
        self.path.symlink_to(os.ttyname(theirs))
        self.line.output = self._write
        asyncio.get_running_loop().add_reader(ours, self._read, ours)

    def _read(self, end: int) -> None:
        *_, speed, _ = termios.tcgetattr(end)
        self.line.receive(os.read(end, 4096), at_115200_baud=speed == termios.B115200)

    def _write(self, data: bytes) -> None:
        if self.ends:
            with suppress(BlockingIOError):
                os.write(self.ends[0], data)

    async def stop(self) -> None:
        """Unplug it."""
        if ends := self.ends:
            self.ends = None
            asyncio.get_running_loop().remove_reader(ends[0])
            self.path.unlink(missing_ok=True)
            for end in ends:
                os.close(end)


class UsbAdapter(Pty):
    """A pty under the two lasting names that udev gives an adapter: `path` in by-id, and `by_path` for its socket."""

    def __init__(self, line: Line, folder: Path, usb_socket: int = 1) -> None:
        self.serial_number = None if Quirk.NO_SERIAL_NUMBER in line.quirks else f"A{usb_socket}"
        super().__init__(line, folder / "by-id" / f"usb-Serial_{self.serial_number or 'Adapter'}-if00-port0")
        self.by_path = folder / "by-path" / f"platform-usb-0:{usb_socket}:1.0-port0"

    async def start(self) -> None:
        """Plug it in. It takes the by-id name from any other adapter that has the same."""
        for link in (self.path, self.by_path):
            link.parent.mkdir(exist_ok=True)
            link.unlink(missing_ok=True)
        await super().start()
        self.by_path.symlink_to(self.path.readlink())

    async def stop(self) -> None:
        """Unplug it."""
        self.by_path.unlink(missing_ok=True)
        await super().stop()


class _Client(asyncio.Protocol):
    transport: asyncio.Transport

    def __init__(self, bridge: Bridge) -> None:
        self.bridge = bridge
        self.is_dead = False
        self.last_heard = 0.0

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self.transport = transport
        self.bridge.admit(self)

    def data_received(self, data: bytes) -> None:
        self.last_heard = asyncio.get_running_loop().time()
        if not self.is_dead:
            self.bridge.line.receive(data)
        if Quirk.CLOSES_IDLE_SOCKETS in self.bridge.quirks:
            self.bridge.line.at(self.last_heard + _IDLE, partial(self._close_if_idle_since, self.last_heard))

    def _close_if_idle_since(self, when: float) -> None:
        if self.last_heard == when:
            self.transport.close()

    def connection_lost(self, exc: Exception | None) -> None:
        self.bridge.clients.discard(self)


class Bridge:
    """A serial-to-TCP bridge that serves one client, or a display's own network port."""

    def __init__(self, line: Line, port: int = 0, quirks: Iterable[Quirk] = ()) -> None:
        self.line = line
        self.port = port
        self.quirks = set(quirks)
        self.clients: set[_Client] = set()
        self.connections = 0
        self.wake_port = 0
        self._server: asyncio.Server | None = None
        self._wake_socket: socket.socket | None = None
        self._follower: asyncio.Task[None] | None = None

    @property
    def url(self) -> str:
        """Where it listens."""
        return f"socket://{HOST}:{self.port}"

    async def start(self) -> None:
        """Switch it on."""
        self.line.output = self.write
        await self._listen()
        if Quirk.CLOSED_IN_STANDBY in self.quirks:
            listener = self._wake_socket = socket.socket(type=socket.SOCK_DGRAM)
            listener.bind((HOST, 0))
            self.wake_port = listener.getsockname()[1]
            asyncio.get_running_loop().add_reader(listener, lambda: self._wake(listener.recv(1024)))
            self._follower = asyncio.create_task(self._follow_power())

    async def stop(self) -> None:
        """Switch it off."""
        if follower := self._follower:
            self._follower = None
            follower.cancel()
            await asyncio.wait([follower])
        if listener := self._wake_socket:
            self._wake_socket = None
            asyncio.get_running_loop().remove_reader(listener)
            listener.close()
        await self._stop_listening()

    def go_dead(self) -> None:
        """Forget the open connections without closing them, as a bridge does when its power blinks."""
        for client in self.clients:
            client.is_dead = True

    def hang_up(self) -> None:
        """Close the open connections."""
        for client in list(self.clients):
            client.is_dead = True
            client.transport.abort()

    def write(self, data: bytes) -> None:
        """Send bytes to the client."""
        for client in self.clients:
            if not client.is_dead and not client.transport.is_closing():
                client.transport.write(data)
                if Quirk.CLOSES_AFTER_REPLY in self.quirks:
                    client.transport.close()

    def admit(self, client: _Client) -> None:
        """Greet a new client, or turn it away."""
        self.connections += 1
        if Quirk.DROPS_OLDER_CLIENT in self.quirks:
            self.hang_up()
        if Quirk.PORT_IN_USE in self.quirks or any(not other.is_dead for other in self.clients):
            client.is_dead = True
            client.transport.write(b"Port already in use\r\n")
            client.transport.close()
        elif Quirk.TELNET in self.quirks:
            client.transport.write(_TELNET_GREETING)
        self.clients.add(client)

    async def _listen(self) -> None:
        self._server = await asyncio.get_running_loop().create_server(lambda: _Client(self), HOST, self.port)
        self.port = self._server.sockets[0].getsockname()[1]

    async def _stop_listening(self) -> None:
        if server := self._server:
            self._server = None
            server.close()
            self.hang_up()
            await asyncio.sleep(0)

    def _wake(self, packet: bytes) -> None:
        for screen in self.line.screens:
            if screen.mac and packet == b"\xff" * 6 + screen.mac * 16:
                screen.switch(True)

    async def _follow_power(self) -> None:
        screen = self.line.screens[0]
        while True:
            if not screen.on or screen.is_changing:
                await self._stop_listening()
            elif not self._server:
                await self._listen()
            await asyncio.sleep(0.2)
