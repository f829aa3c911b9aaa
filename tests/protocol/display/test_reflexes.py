import pytest

from .reflexes import LOUDER, TIMED, TOGETHER, Sweep, faults, late

pytestmark = pytest.mark.usefixtures("socket_enabled", "clock")


async def test_a_key_mute_quieter_and_off_reach_a_running_display_at_once():
    sweep = Sweep()
    times = {case: await sweep.seconds(case, patience=case.limit) for case in TIMED}
    assert (len(times), late(times)) == (520, [])


async def test_a_reflex_in_the_same_instant_as_another_command_lands_exactly_once():
    assert await faults(Sweep().not_once, TOGETHER) == []


async def test_louder_stops_at_the_maximum_volume():
    assert await faults(Sweep().not_to_the_maximum, LOUDER) == []
