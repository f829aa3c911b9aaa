import pytest

from .faults import simulate


@pytest.mark.parametrize("seed", range(10))
async def test_commands_and_states_stay_true_under_faults(rig, seed):
    counts = await simulate(rig, seed)
    assert counts["write failed"] * 1000 <= counts["write"]
    assert (counts["switch failed"], counts["press failed"] < counts["press"] / 4) == (0, True)
    assert all(
        counts[fault] for fault in ("lost request", "lost reply", "overtaken", "doubled", "garbled", "link drop")
    )
