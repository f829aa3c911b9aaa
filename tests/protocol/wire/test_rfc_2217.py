"""A bridge that speaks RFC 2217, through serialx's own negotiation."""

import asyncio
import logging
import re

import serialx

from custom_components.lg_serial.protocol import Bus, Display
from simulator import Line, Screen

TELNET = re.compile(rb"\xff([\xfb\xfd])(.)|\xff\xfa\x2c(.)(.*?)\xff\xf0", re.DOTALL)
AGREEMENT = {b"\xfb": b"\xfd", b"\xfd": b"\xfb"}


async def serve(rig, screen):
    """Start a bridge that agrees to everything. Return its address, and a list of its clients."""
    line, clients = Line(screen), []

    async def talk(reader, writer):
        clients.append(writer)
        line.output, agreed = writer.write, set()
        while data := await reader.read(1024):
            for verb, option, setting, value in TELNET.findall(data):
                answer = AGREEMENT[verb] + option if verb else b"\xfa\x2c%c%b\xff\xf0" % (setting[0] + 100, value)
                if answer not in agreed:  # Telnet agrees to an option only once, or both sides would go on for ever.
                    writer.write(b"\xff" + answer)
                agreed.update([answer] if verb else [])
            line.receive(TELNET.sub(b"", data))
        writer.close()

    server = await asyncio.start_server(talk, "127.0.0.1", 0)
    rig.callback(server.close)
    rig.callback(line.close)
    return f"rfc2217://127.0.0.1:{server.sockets[0].getsockname()[1]}", clients


async def test_a_bad_telnet_message_costs_one_connection_and_one_log_line(rig, caplog):
    address, clients = await serve(rig, screen := Screen("42LK550"))
    async with Bus(address) as bus, Display(bus, 1) as display:
        await display.ready()
        clients[0].write(bytes.fromhex("ff fa 2c 6b ff f0"))
        await asyncio.sleep(5)
        await display.set("volume", 20)
    ours = [one for one in caplog.records if "lg_serial" in one.name and one.levelno > logging.DEBUG]
    assert (screen.values["kf"], len(clients), len(ours)) == (20, 2, 1)


async def test_one_slow_connect_does_not_make_it_a_plain_socket(rig, monkeypatch):
    (address, clients), asked = await serve(rig, Screen("42LK550")), []
    real = serialx.open_serial_connection

    async def connect(url, **settings):
        asked.append(url.partition(":")[0])
        await asyncio.sleep(3 if len(asked) == 1 else 0)
        return await real(url=url, **settings)

    monkeypatch.setattr(serialx, "open_serial_connection", connect)
    async with Bus(address):
        for _ in range(3):
            await asyncio.sleep(5)
            clients[-1].close()
    assert asked == ["rfc2217", "socket", "rfc2217", "rfc2217"]
