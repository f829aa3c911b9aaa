"""How long commands take, in seconds. A time ends when both the display and Home Assistant have the value."""

import asyncio

import serialx

from simulator.process import SimulatorProcess

from .home import OURS, running_home, until
from .subject import CHANCE, SIGNAGE, TV, add_subjects, timed


async def bare_exchange() -> dict[str, list[float]]:
    """Time a request and its reply on an idle line, with no integration."""
    with SimulatorProcess(TV) as simulator:
        reader, writer = await serialx.open_serial_connection(url=simulator.urls[0], baudrate=9600)
        times = []
        for _ in range(50):
            writer.write(b"kf 01 ff\r")
            times.append(await timed(reader.readuntil(b"x")))
        writer.close()
        await writer.wait_closed()
    return {"bare": times}


async def one_display(domain: str) -> dict[str, list[float]]:
    """Time one TV under either integration."""
    with SimulatorProcess(TV, warm_up=1) as simulator:
        async with running_home() as hass:
            [subject] = await add_subjects(hass, simulator, domain)
            await asyncio.sleep(15)
            trials = [
                ("command", subject.command, 400),
                ("script_step", subject.script_step, 50),
                ("slider", subject.slider, 10 if domain == OURS else 2),
                ("turn_on", subject.turn_on, 6),
            ]
            return {name: [await trial() for _ in range(count)] for name, trial, count in trials}


async def other_commands() -> dict[str, list[float]]:
    """Time the commands that are not the volume, on one TV. The source comes last, since the TV settles after it."""
    with SimulatorProcess(TV) as simulator:
        async with running_home() as hass:
            [subject] = await add_subjects(hass, simulator, OURS)
            await asyncio.sleep(15)
            trials = (subject.key, subject.mute, subject.backlight, subject.source, subject.source_after_a_pause)
            return {trial.__name__: [await trial() for _ in range(100)] for trial in trials}


async def half_unplugged() -> dict[str, list[float]]:
    """Time commands on a line of 25 displays, of which 12 have been unplugged."""
    with SimulatorProcess(f"{SIGNAGE}:1-25") as simulator:
        async with running_home() as hass:
            subjects = await add_subjects(hass, simulator, OURS, 25)
            await until(lambda: all(subject.shown("volume_level") for subject in subjects))
            for subject in subjects[1::2]:
                subject.screen(plugged_in=False)
            await until(lambda: all(subject.shown() == "off" for subject in subjects[1::2]))
            return {"half_unplugged": [await CHANCE.choice(subjects[::2]).command() for _ in range(300)]}
