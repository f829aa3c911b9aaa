"""The order and the number of the reads that fill a dashboard, on a new wall and after waking."""

import asyncio

from simulator import Screen

from .clock import until
from .rig import ALL

# The reads behind the default entities of webOS signage.
WANTED = {*b"xb kf ke kc kd km kl kg kh mg dn dl dx dy jq dz".split(), b"sv02", b"sv03"}
# Power, the model name, and what would be a default entity too: fan, reason for standby and clock.
ALSO_DUE = {b"ka", b"fv", b"dw", b"kz", b"fa"}


def reads_of(port, set_id):
    requests = (request.split() for request in port.line.requests)
    return [one[0] + b"".join(one[2:-1]) for one in requests if int(one[1], 16) == set_id]


def until_all_are_read(reads):
    return reads[: max(map(reads.index, WANTED)) + 1]


def is_full(home):
    states = home.hass.states.async_all(["number", "select", "sensor", "switch"])
    states = [state for state in states if "all_displays" not in state.entity_id]
    return len(states) >= 15 * len(home.entry.subentries) and all(state.state != "unknown" for state in states)


async def test_a_new_wall_reads_its_default_entities_first_and_still_finds_the_rare_settings(home):
    port = await home.add(*(Screen("75UH5F", set_id) for set_id in range(1, 5)), settle=0)
    await until(lambda: is_full(home))
    for set_id in range(1, 5):
        reads = until_all_are_read(reads_of(port, set_id))
        assert set(reads) <= WANTED | ALSO_DUE
        assert len(reads) <= 2 * len(WANTED)
    states = [coordinator.data for coordinator in home.entry.runtime_data.coordinators.values()]
    await until(lambda: all(state.supports("input_rotation") for state in states), within=60)


async def test_a_wall_that_wakes_spends_its_line_on_the_values_that_it_lacks(home):
    port = await home.add(*(Screen("75UH5F", set_id) for set_id in range(1, 10)), settle=25)
    await home.call("turn_off", ALL)
    await asyncio.sleep(5)
    await home.call("turn_on", ALL)
    await until(lambda: not any(screen.is_changing for screen in port.line.screens))
    port.line.requests.clear()
    await until(lambda: is_full(home))
    for set_id in range(1, 10):
        reads = until_all_are_read(reads_of(port, set_id))
        assert set(reads) <= WANTED | {b"ka"}
        assert len(reads) <= 1.5 * len(WANTED)
        assert reads.count(b"xb") > 1  # The input is not left out altogether.
