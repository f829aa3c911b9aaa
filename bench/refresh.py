"""How often each display of a chain is read. The wire alone decides that, so the clock is virtual."""

import asyncio
from collections import Counter
from contextlib import AsyncExitStack

from custom_components.lg_serial.protocol import Bus, Display
from simulator import Bridge, Line, Screen
from simulator.clock import virtual_time

_READS = {"input": b"xb ff", "signal": b"sv 02 ff", "volume": b"kf ff", "power": b"ka ff", "contrast": b"kg ff"}


async def refresh(count: int) -> dict[str, float]:
    """Return the seconds until every display has shown its input, and then between two reads of each kind."""
    with virtual_time():
        async with AsyncExitStack() as stack:
            now = asyncio.get_running_loop().time
            line = Line(*(Screen("75UH5F", set_id) for set_id in range(1, count + 1)))
            await (bridge := Bridge(line)).start()
            stack.push_async_callback(bridge.stop)
            bus = await stack.enter_async_context(Bus(bridge.url))
            displays = [await stack.enter_async_context(Display(bus, set_id)) for set_id in range(1, count + 1)]
            for display in displays:
                display.watch(["input", "volume", "mute", "aspect_ratio", "screen", "backlight", "contrast"])
                display.watch(["brightness", "remote_lock", "on_screen_display", "picture_mode", "sound_mode"])
                display.watch(["energy_saving", "temperature", "hours_in_use", "signal", "panel_state", "tiling"])
            start = now()
            while not all(display.state.source for display in displays):  # noqa: ASYNC110 - virtual time is free
                await asyncio.sleep(0.1)
            first = now() - start
            window = max(600, count * 60)
            await asyncio.sleep(window / 2)
            line.requests.clear()
            await asyncio.sleep(window)
            reads = Counter(request[:2] + request[5:-1] for request in line.requests)
            return {"first": first, **{name: window * count / reads[command] for name, command in _READS.items()}}
