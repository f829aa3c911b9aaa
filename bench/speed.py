"""How long things take, in seconds. A time ends when both the display and Home Assistant have the value."""

import asyncio
from collections.abc import Awaitable
from dataclasses import dataclass
from itertools import cycle
import random
import time
from typing import Any

from homeassistant.core import HomeAssistant
import serialx

from custom_components.lg_serial.protocol import Bus, survey
from simulator.process import SimulatorProcess

from .home import OURS, add_line, running_home, until

_TV = "42LK550"
_CHANCE = random.Random(1)
_LEVELS = cycle(range(1, 101))


async def _timed(*steps: Awaitable[object]) -> float:
    start = time.perf_counter()
    for step in steps:
        await step
    return time.perf_counter() - start


@dataclass
class _Subject:
    """One display, seen from both sides."""

    hass: HomeAssistant
    simulator: SimulatorProcess
    player: str
    set_id: int = 1

    def shown(self, attribute: str = "state") -> Any:
        state = self.hass.states.get(self.player)
        return state and {"state": state.state, **state.attributes}.get(attribute)

    def screen(self, **order: object) -> dict[str, Any]:
        return self.simulator.order(set_id=self.set_id, **order)

    async def call(self, action: str, **data: object) -> None:
        await self.hass.services.async_call("media_player", action, {"entity_id": self.player, **data}, blocking=True)

    async def set_volume(self, level: int) -> None:
        await self.call("volume_set", volume_level=level / 100)

    async def has_volume(self, level: int) -> None:
        await until(lambda: self.shown("volume_level") == level / 100 and self.screen()["values"]["kf"] == level)

    async def command(self) -> float:
        await asyncio.sleep(_CHANCE.uniform(0.1, 0.7))
        level = next(_LEVELS)
        call = asyncio.create_task(self.set_volume(level))
        seconds = await _timed(self.has_volume(level))
        await call
        return seconds

    async def script_step(self) -> float:
        return await _timed(self.set_volume(next(_LEVELS)))

    async def slider(self) -> float:
        await asyncio.sleep(_CHANCE.uniform(0.5, 1.5))
        async with asyncio.TaskGroup() as calls:
            for _ in range(50):
                await asyncio.sleep(0.02)
                calls.create_task(self.set_volume(level := next(_LEVELS)))
            return await _timed(self.has_volume(level))

    async def own_remote(self) -> float:
        await asyncio.sleep(_CHANCE.uniform(0, 5))
        before = self.shown("source")
        self.screen(values={"xb": self.screen()["values"]["xb"] ^ 1})
        return await _timed(until(lambda: self.shown("source") != before))

    async def turn_on(self) -> float:
        self.screen(on=False)
        await asyncio.sleep(_CHANCE.uniform(6, 12))
        call = asyncio.create_task(self.call("turn_on"))
        seconds = await _timed(until(lambda: self.shown() == "on" and self.screen()["on"]))
        await call
        await asyncio.sleep(3)
        return seconds


async def bare_exchange() -> dict[str, list[float]]:
    """Time a request and its reply on an idle line, with no integration."""
    with SimulatorProcess(_TV) as simulator:
        reader, writer = await serialx.open_serial_connection(url=simulator.urls[0], baudrate=9600)
        times = []
        for _ in range(50):
            writer.write(b"kf 01 ff\r")
            times.append(await _timed(reader.readuntil(b"x")))
        writer.close()
        await writer.wait_closed()
    return {"bare": times}


async def one_display(domain: str) -> dict[str, list[float]]:
    """Time one TV under either integration."""
    with SimulatorProcess(_TV, warm_up=1) as simulator:
        async with running_home() as hass:
            subject = _Subject(hass, simulator, (await add_line(hass, domain, simulator.urls[0]))[0])
            await asyncio.sleep(15)
            trials = [
                ("command", subject.command, 400),
                ("script_step", subject.script_step, 50),
                ("slider", subject.slider, 10 if domain == OURS else 2),
                ("own_remote", subject.own_remote, 20),
                ("turn_on", subject.turn_on, 6),
            ]
            return {name: [await trial() for _ in range(count)] for name, trial, count in trials}


async def half_unplugged() -> dict[str, list[float]]:
    """Time commands on a line of 25 displays, of which 12 have been unplugged."""
    with SimulatorProcess("75UH5F:1-25") as simulator:
        async with running_home() as hass:
            players = await add_line(hass, OURS, simulator.urls[0], range(1, 26))
            subjects = [_Subject(hass, simulator, player, set_id) for set_id, player in enumerate(players, start=1)]
            await until(lambda: all(subject.shown("volume_level") for subject in subjects))
            for subject in subjects[1::2]:
                subject.screen(plugged_in=False)
            await until(lambda: all(subject.shown() == "off" for subject in subjects[1::2]))
            return {"half_unplugged": [await _CHANCE.choice(subjects[::2]).command() for _ in range(300)]}


async def search() -> dict[str, list[float]]:
    """Time the search of Set IDs 1 to 99, on lines with 1, 25 and 99 displays."""
    times = []
    for count in (1, 25, 99):
        with SimulatorProcess(f"47WS50MS:1-{count}") as simulator:
            async with Bus(simulator.urls[0]) as bus:
                times.append(await _timed(result := asyncio.create_task(survey(bus))))
                assert len(result.result().found) == count
    return {"search": times}
