"""One display, seen from Home Assistant and from the simulator, and the things that are timed on it."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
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

    def has_volume(self, level: int) -> bool:
        return bool(self.shown("volume_level") == level / 100 and self.screen()["values"]["kf"] == level)

    async def _at_a_random_moment(self, call: Coroutine[Any, Any, object], is_done: Callable[[], bool]) -> float:
        await asyncio.sleep(CHANCE.uniform(0.1, 0.7))
        task = asyncio.create_task(call)
        seconds = await timed(until(is_done))
        await task
        return seconds

    async def command(self) -> float:
        level = next(_LEVELS)
        return await self._at_a_random_moment(self.set_volume(level), lambda: self.has_volume(level))

    async def mute(self) -> float:
        muted = not self.shown("is_volume_muted")
        return await self._at_a_random_moment(
            self.call("volume_mute", is_volume_muted=muted),
            lambda: self.shown("is_volume_muted") == muted and self.screen()["values"]["ke"] == (not muted),
        )

    async def key(self) -> float:
        before = self.screen()["values"]["kf"]
        data = {"entity_id": f"remote.display_{self.set_id}", "command": "volume_down" if before else "volume_up"}
        await asyncio.sleep(CHANCE.uniform(0.1, 0.7))
        press = self.hass.services.async_call("remote", "send_command", data, blocking=True)
        return await timed(press, until(lambda: self.screen()["values"]["kf"] != before))

    async def source(self) -> float:
        name, code = ("HDMI 2", 0x91) if self.shown("source") == "HDMI 1" else ("HDMI 1", 0x90)
        return await self._at_a_random_moment(
            self.call("select_source", source=name),
            lambda: self.shown("source") == name and self.screen()["values"]["xb"] == code,
        )

    async def source_after_a_pause(self) -> float:
        await asyncio.sleep(2)  # The picture settings of the source before have been read by then.
        return await self.source()

    async def backlight(self) -> float:
        entity, level = f"number.display_{self.set_id}_backlight", next(_LEVELS)
        return await self._at_a_random_moment(
            self.hass.services.async_call("number", "set_value", {"entity_id": entity, "value": level}, blocking=True),
            lambda: self.hass.states.is_state(entity, str(level)) and self.screen()["values"]["mg"] == level,
        )

    async def script_step(self) -> float:
        return await timed(self.set_volume(next(_LEVELS)))

    async def slider(self) -> float:
        await asyncio.sleep(CHANCE.uniform(0.5, 1.5))
        async with asyncio.TaskGroup() as calls:
            for _ in range(50):
                await asyncio.sleep(0.02)
                calls.create_task(self.set_volume(level := next(_LEVELS)))
            return await timed(until(lambda: self.has_volume(level)))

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
