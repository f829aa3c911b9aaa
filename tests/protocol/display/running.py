"""A display that has been polled for a while."""

import asyncio


async def running(rig, screen, **options):
    port = await rig.port(screen)
    display = await rig.display(await rig.bus(port), **options)
    display.watch(["input", "volume", "mute", "contrast", "tiling"])
    await asyncio.sleep(30)
    return port, display
