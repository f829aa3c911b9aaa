"""How long adding displays takes, in seconds."""

import asyncio

from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowResultType

from custom_components.lg_serial.protocol import Bus, survey
from simulator.process import SimulatorProcess

from .home import OURS, running_home
from .subject import SIGNAGE, TV, timed


async def _to_last_step(hass: HomeAssistant, domain: str, url: str, flow_id: str) -> None:
    flows = hass.config_entries.flow
    step = await flows.async_configure(flow_id, {"device": url})
    while step["type"] is FlowResultType.SHOW_PROGRESS:
        await asyncio.sleep(0.01)
        step = await flows.async_configure(flow_id)
    if domain == OURS:
        assert step["step_id"] == "confirm"
        flows.async_abort(flow_id)
    else:
        assert step["type"] is FlowResultType.CREATE_ENTRY


async def one_tv(domain: str) -> dict[str, list[float]]:
    """Time the flow from giving the port until its last step. The built-in one finds only the Set ID it is told."""
    lines = {"set_id_1": f"{TV}:1", "set_id_1000": f"{SIGNAGE}:1000"} if domain == OURS else {"set_id_1": f"{TV}:1"}
    times = {}
    with SimulatorProcess(*lines.values()) as simulator:
        async with running_home() as hass:
            await asyncio.sleep(10)
            for name, url in zip(lines, simulator.urls, strict=True):
                flow_id = (await hass.config_entries.flow.async_init(domain, context={"source": "user"}))["flow_id"]
                if domain == OURS:
                    await hass.config_entries.flow.async_configure(flow_id, {"next_step_id": "serial"})
                times[name] = [await timed(_to_last_step(hass, domain, url, flow_id))]
    return times


async def search() -> dict[str, list[float]]:
    """Time the search of Set IDs 1 to 99, on lines with 1, 25 and 99 displays."""
    times = []
    for count in (1, 25, 99):
        with SimulatorProcess(f"47WS50MS:1-{count}") as simulator:
            async with Bus(simulator.urls[0]) as bus:
                times.append(await timed(result := asyncio.create_task(survey(bus))))
                assert len(result.result().found) == count
    return {"search": times}
