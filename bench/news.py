"""How long a change made at the display takes to show in Home Assistant, in seconds."""

import asyncio

from simulator.process import SimulatorProcess

from .home import OURS, running_home
from .subject import CHANCE, SIGNAGE, TV, add_subjects

# Long enough for a new line of 25 to have all its values.
_SETTLE = 90


async def tv(domain: str) -> dict[str, list[float]]:
    """Use one TV's own remote."""
    with SimulatorProcess(TV) as simulator:
        async with running_home() as hass:
            [subject] = await add_subjects(hass, simulator, domain)
            await asyncio.sleep(_SETTLE)
            return {
                "rate": [await subject.requests_per_second()],
                "input": [await subject.own_input() for _ in range(25)],
                "volume": [await subject.own_volume() for _ in range(25)],
            }


async def slow_tv(domain: str) -> dict[str, list[float]]:
    """Use the remote of a TV that takes 0.7 s to answer."""
    with SimulatorProcess(TV, thinking=0.7) as simulator:
        async with running_home() as hass:
            [subject] = await add_subjects(hass, simulator, domain)
            await asyncio.sleep(_SETTLE)
            return {"slow_volume": [await subject.own_volume() for _ in range(20)]}


async def signage() -> dict[str, list[float]]:
    """Take a lone display's signal away."""
    with SimulatorProcess(SIGNAGE) as simulator:
        async with running_home() as hass:
            [subject] = await add_subjects(hass, simulator, OURS)
            await asyncio.sleep(_SETTLE)
            return {
                "signage_rate": [await subject.requests_per_second()],
                "signal": [await subject.lost_signal() for _ in range(30)],
            }


async def wall(name: str, thinking: float = 0.05, jitter: float = 0.0) -> dict[str, list[float]]:
    """Change the input of one of 25 displays, or take its signal away."""
    with SimulatorProcess(f"{SIGNAGE}:1-25", thinking=thinking, jitter=jitter) as simulator:
        async with running_home() as hass:
            subjects = await add_subjects(hass, simulator, OURS, 25)
            await asyncio.sleep(_SETTLE)
            if name == "wall_signal":
                return {name: [await subject.lost_signal() for subject in CHANCE.sample(subjects, 25)]}
            return {name: [await CHANCE.choice(subjects).own_input() for _ in range(40)]}
