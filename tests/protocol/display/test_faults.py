from collections import Counter

from .faults import simulate


async def test_states_stay_true_and_999_of_1000_writes_succeed_under_faults(socket_enabled, clock):
    counts = sum([await simulate(seed) for seed in range(10)], Counter())
    assert counts["write failed"] * 1000 <= counts["write"]
    assert (counts["switch failed"], counts["press failed"] < counts["press"] / 5) == (0, True)
    faults = "lost request, lost reply, overtaken, doubled, garbled, slow, link drop, outage, bad spell, own power key"
    assert all(counts[fault] for fault in faults.split(", "))
