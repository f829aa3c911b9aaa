"""One display, seen from Home Assistant and from the simulator, and the things that are timed on it."""

import asyncio
from collections.abc import Awaitable
from dataclasses import dataclass
from itertools import cycle
import random
import time
from typing import Any

from homeassistant.core import HomeAssistant

from simulator.process import SimulatorProcess

from .home import add_line, until

TV, SIGNAGE = "42LK550", "75UH5F"
CHANCE = random.Random(1)
_LEVELS = cycle(range(1, 101))


async def timed(*steps: Awaitable[object]) -> float:
    start = time.perf_counter()
    for step in steps:
        await step
    return time.perf_counter() - start


@dataclass
class Subject:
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
        await asyncio.sleep(CHANCE.uniform(0.1, 0.7))
        level = next(_LEVELS)
        call = asyncio.create_task(self.set_volume(level))
        seconds = await timed(self.has_volume(level))
        await call
        return seconds

    async def script_step(self) -> float:
        return await timed(self.set_volume(next(_LEVELS)))

    async def slider(self) -> float:
        await asyncio.sleep(CHANCE.uniform(0.5, 1.5))
        async with asyncio.TaskGroup() as calls:
            for _ in range(50):
                await asyncio.sleep(0.02)
                calls.create_task(self.set_volume(level := next(_LEVELS)))
            return await timed(self.has_volume(level))

    async def own_volume(self) -> float:
        await asyncio.sleep(CHANCE.uniform(0, 5))
        self.screen(values={"kf": (level := next(_LEVELS))})
        return await timed(until(lambda: self.shown("volume_level") == level / 100))

    async def lost_signal(self) -> float:
        sensor = f"binary_sensor.display_{self.set_id}_signal"
        await until(lambda: self.hass.states.is_state(sensor, "on"))
        await asyncio.sleep(CHANCE.uniform(0, 3))
        self.screen(facts={"sv 02": "00"})
        seconds = await timed(until(lambda: self.hass.states.is_state(sensor, "off")))
        self.screen(facts={"sv 02": "01"})
        return seconds

    async def requests_per_second(self) -> float:
        self.screen(requests=True)
        await asyncio.sleep(90)
        return len(self.screen(requests=True)["requests"]) / 90

    async def own_input(self) -> float:
        await asyncio.sleep(CHANCE.uniform(0, 5))
        before = self.shown("source")
        self.screen(values={"xb": self.screen()["values"]["xb"] ^ 1})
        return await timed(until(lambda: self.shown("source") != before))

    async def turn_on(self) -> float:
        self.screen(on=False)
        await asyncio.sleep(CHANCE.uniform(6, 12))
        call = asyncio.create_task(self.call("turn_on"))
        seconds = await timed(until(lambda: self.shown() == "on" and self.screen()["on"]))
        await call
        await asyncio.sleep(3)
        return seconds


async def add_subjects(hass: HomeAssistant, simulator: SimulatorProcess, domain: str, count: int = 1) -> list[Subject]:
    """Add the simulator's line, with Set IDs from 1 on."""
    players = await add_line(hass, domain, simulator.urls[0], range(1, count + 1))
    return [Subject(hass, simulator, player, set_id) for set_id, player in enumerate(players, start=1)]
