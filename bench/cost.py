"""What polling costs the machine while nothing changes."""

import asyncio
from collections import Counter
import gc
import time
from typing import Any

from homeassistant.const import EVENT_STATE_CHANGED, EVENT_STATE_REPORTED
from homeassistant.core import callback
from homeassistant.setup import async_setup_component
import psutil

from simulator.process import SimulatorProcess

from .home import OURS, add_line, running_home

# Long enough for a line of 25 to have all its entities.
_SETTLE = 900
_WINDOW = 60


def _megabytes() -> float:
    gc.collect()
    return float(psutil.Process().memory_info().rss / 1e6)


async def idle(lines: int, per_line: int) -> dict[str, float]:
    """Measure a whole Home Assistant with so many signage displays. With none, that is the baseline."""
    with SimulatorProcess(*[f"75UH5F:1-{per_line}"] * max(lines, 1)) as simulator:
        async with running_home() as hass:
            await async_setup_component(hass, "usb", {})  # Any real installation has it already.
            await asyncio.sleep(20)
            before, start = _megabytes(), time.perf_counter()
            for url in simulator.urls[:lines]:
                await add_line(hass, OURS, url, range(1, per_line + 1))
            set_up = time.perf_counter() - start
            await asyncio.sleep(_SETTLE)

            def fetch_requests() -> Counter[tuple[int, str]]:
                logs = [simulator.order(line=line, requests=True)["requests"] for line in range(lines)]
                return Counter((line, request.split()[1]) for line, log in enumerate(logs) for request in log)

            writes: list[object] = []

            @callback
            def is_ours(data: Any) -> bool:
                return "display" in data["entity_id"]

            @callback
            def count(write: object) -> None:
                writes.append(write)

            hass.bus.async_listen(EVENT_STATE_CHANGED, count, is_ours)
            hass.bus.async_listen(EVENT_STATE_REPORTED, count, is_ours)
            fetch_requests()
            cpu = time.process_time()
            await asyncio.sleep(_WINDOW)
            percent = (time.process_time() - cpu) / _WINDOW * 100
            requests = fetch_requests()
            return {
                "cpu": percent,
                "megabytes": _megabytes() - before,
                "writes": len(writes),
                "set_up": set_up,
                "fewest_requests": min(requests.values(), default=0) if len(requests) == lines * per_line else 0,
                "most_requests": max(requests.values(), default=0),
            }
