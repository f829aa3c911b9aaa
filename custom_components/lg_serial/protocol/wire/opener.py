"""Opens a port with serialx."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

import serialx

Streams = tuple[asyncio.StreamReader, asyncio.StreamWriter]
# Takes an address and a baud rate.
Opener = Callable[[str, int], Awaitable[Streams]]

_RFC_2217 = "rfc2217://"
# The time for connecting and negotiating: at first, and after that has run out once. The second is short enough
# for the whole reconnection to pass as no outage.
_NEGOTIATIONS = (2.0, 0.8)
# A bridge needs a moment to see that its last client has gone.
_LET_GO = 0.3


def _port_settings(baudrate: int, rtscts: bool, dsrdtr: bool) -> bytes:
    """Offer RFC 2217, and ask for the baud rate, 8 data bits, no parity, 1 stop bit and the flow control."""
    speed = b"\x01" + baudrate.to_bytes(4).replace(b"\xff", b"\xff\xff")
    flow_control = b"\x05\x03" if rtscts else b"\x05\x13" if dsrdtr else b"\x05\x01"
    settings = (speed, b"\x02\x08", b"\x03\x01", b"\x04\x01", flow_control)
    return b"\xff\xfb\x2c" + b"".join(b"\xff\xfa\x2c" + setting + b"\xff\xf0" for setting in settings)


class SerialxOpener:
    """The default opener of one line.

    ser2net 4.3 never acknowledges one step of serialx's RFC 2217 negotiation. A bridge that stalls like
    that is opened as a plain socket, and told the port's settings without waiting for an answer. One stall may
    have been a slow network, so it takes two in a row to stop negotiating, until the bridge is next away.
    """

    def __init__(self, *, rtscts: bool = False, dsrdtr: bool = False) -> None:
        self._rtscts, self._dsrdtr = rtscts, dsrdtr
        self._stalls = 0

    async def __call__(self, address: str, baudrate: int) -> Streams:
        """Open any path or URL that serialx knows."""
        if not address.startswith(_RFC_2217):
            return await self._open(address, baudrate)
        stalls, self._stalls = self._stalls, 0
        if stalls < len(_NEGOTIATIONS):
            with suppress(TimeoutError):
                async with asyncio.timeout(_NEGOTIATIONS[stalls]):
                    return await self._open(address, baudrate)
            await asyncio.sleep(_LET_GO)
        reader, writer = await self._open(address.replace(_RFC_2217, "socket://", 1), baudrate)
        self._stalls = stalls + 1
        writer.write(_port_settings(baudrate, self._rtscts, self._dsrdtr))
        return reader, writer

    async def _open(self, address: str, baudrate: int) -> Streams:
        return await serialx.open_serial_connection(
            url=address, baudrate=baudrate, rtscts=self._rtscts, dsrdtr=self._dsrdtr
        )
