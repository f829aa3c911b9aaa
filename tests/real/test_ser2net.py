"""Debian's ser2net in front of a simulated display's pty."""

import asyncio
from contextlib import asynccontextmanager
import termios

import pytest

from custom_components.lg_serial.protocol import Bus
from demo.server import free_port
from simulator import Screen
from tests.clock import until
from tests.rig import writes

MODES = {
    "raw": ("", "socket", 9600),
    "telnet": ("telnet,", "socket", 9600),
    "rfc2217": ("telnet(rfc2217),", "rfc2217", 1200),  # Here the client sets the baud rate and the flow control.
}


@asynccontextmanager
async def ser2net(program, config):
    process = await asyncio.create_subprocess_exec(program, "-n", "-u", "-c", config, "-P", f"{config}.pid")
    try:
        yield
    finally:
        process.terminate()
        await process.wait()


@pytest.mark.parametrize("mode", MODES)
async def test_a_display_is_controlled_through_ser2net_and_its_restart(home, program, log, tmp_path, mode):
    accepter, scheme, baudrate = MODES[mode]
    pty, number = await home.rig.port(Screen("37LB5D"), pty=True), free_port()
    (config := tmp_path / "ser2net.yaml").write_text(
        f"connection: &tv\n  accepter: {accepter}tcp,127.0.0.1,{number}\n"
        f"  connector: serialdev,{pty.url},{baudrate}n81,local{',rtscts' * (mode == 'rfc2217')}\n"
    )
    address = f"{scheme}://127.0.0.1:{number}"
    async with ser2net(program("ser2net"), config):
        await home.add_line(address, settle=0)
        await until(lambda: home.attribute("source") == "HDMI 1")
        await home.call("volume_set", volume_level=0.2)
        assert termios.tcgetattr(pty.ends[0])[4] == termios.B9600
        assert not termios.tcgetattr(pty.ends[0])[2] & termios.CRTSCTS
        async with Bus(address) as second:
            second.link.log_outages = False
            await until(lambda: second.link.error)
            assert second.link.error.key == "in_use"
    await until(lambda: home.state() == "unavailable")
    async with ser2net(program("ser2net"), config):
        await until(lambda: home.state() == "on")
        await home.call("select_source", source="HDMI 2")
        await home.close()
    assert (writes(pty), len(log())) == ([b"kf 01 14\r", b"kb 01 08\r"], 2)
