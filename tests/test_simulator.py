"""Keeps the simulator honest: a client written by other people must understand it."""

import asyncio

from lg_rs232_tv import LGTV, InputSource, PowerState

from simulator import Screen

from .clock import timed
from .rig import ROOT


async def test_an_outside_client_controls_the_simulator(rig):
    screen = Screen("42LK550")
    tv = LGTV((await rig.port(screen, pty=True)).url, set_id=1)
    await tv.connect()
    await tv.set_volume(33)
    await tv.mute_on()
    await tv.select_input_source(InputSource.HDMI3)
    assert [screen.values[command] for command in ("kf", "ke", "xb")] == [33, 0x00, 0x92]

    screen.values.update(kf=7, ke=0x01, xb=0x20)
    await tv.query(["power", "volume", "volume_mute", "input_source"])
    state = tv.state
    assert (state.power, state.volume, state.volume_mute, state.input_source) == (
        PowerState.ON,
        7,
        False,
        InputSource.AV1,
    )
    await tv.power_off()
    await tv.disconnect()
    assert not screen.on


async def test_an_exchange_takes_the_wire_time_and_the_thinking_time(rig):
    reader, writer = await asyncio.open_connection("127.0.0.1", (await rig.port(Screen("42LK550"))).port)
    writer.write(b"kf 01 ff\r")
    assert round(await timed(reader.readuntil(b"x")), 4) == round(0.05 + 19 * 10 / 9600, 4)
    writer.close()


def test_the_simulator_imports_nothing_from_the_integration():
    sources = [path.read_text() for path in (ROOT / "simulator").glob("*.py")]
    assert sources
    assert not any("custom_components" in source or "lg_serial" in source for source in sources)
