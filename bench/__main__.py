"""Print the benchmark's tables."""

import argparse
from collections.abc import Callable, Sequence
from statistics import mean, median, quantiles

from . import cost, refresh, speed
from .home import BUILT_IN, OURS
from .jobs import in_processes


def _p95(times: Sequence[float]) -> float:
    return quantiles(times, n=20)[-1]


_SPEED_ROWS: list[tuple[str, str, Callable[[Sequence[float]], float], float]] = [
    ("One command, median", "command", median, 1.2),
    ("One command, 95th percentile", "command", _p95, 2.2),
    ("A step of a script, mean", "script_step", mean, 1.6),
    ("The last of 50 slider values in 1 s, worst", "slider", max, 2.2),
    ("Turn-on from silent standby, worst", "turn_on", max, 3),
    ("25 displays, 12 unplugged: one command, median", "half_unplugged", median, 1.7),
    ("25 displays, 12 unplugged: one command, 95th percentile", "half_unplugged", _p95, 3),
]
_SIZES = [(1, 1), (1, 25), (10, 25), (1, 250)]
_CHAINS = [1, 2, 4, 9, 25, 100, 250]


def _table(*rows: Sequence[object]) -> None:
    print()
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row), "|", flush=True)


def _speed() -> None:
    bare = median(in_processes((speed.bare_exchange,))[0]["bare"])
    ours, theirs, wall, search = in_processes(
        (speed.one_display, OURS), (speed.one_display, BUILT_IN), (speed.half_unplugged,), (speed.search,)
    )
    ours |= wall
    _table(
        [f"In bare exchanges of {bare * 1000:.1f} ms", "Target", OURS, BUILT_IN],
        *(
            [label, str(target), *(summary(one[key]) / bare if key in one else "n/a" for one in (ours, theirs))]
            for label, key, summary, target in _SPEED_ROWS
        ),
    )
    _table(
        ["In seconds", "Target", OURS, BUILT_IN],
        ["An input change by the TV's own remote shows, mean", 1, mean(ours["own_remote"]), mean(theirs["own_remote"])],
        ["Search of Set IDs 1 to 99, worst", 20, max(search["search"]), "n/a"],
    )


def _cost() -> None:
    empty, *results = in_processes((cost.idle, 0, 1), *((cost.idle, *size) for size in _SIZES))
    _table(
        ["Lines x displays", "% of a core", "MB", "State writes", "Set-up, s", "Requests per display"],
        *(
            [
                f"{lines} x {per_line}",
                one["cpu"] - empty["cpu"],
                round(one["megabytes"] - empty["megabytes"]),
                one["writes"],
                one["set_up"],
                f"{one['fewest_requests']} to {one['most_requests']}",
            ]
            for (lines, per_line), one in zip(_SIZES, results, strict=True)
        ),
    )


def _refresh() -> None:
    results = in_processes(*((refresh.refresh, count) for count in _CHAINS))
    _table(
        ["Displays", "First start", "Power", "Input", "Volume", "Other settings"],
        *([count, *(f"{value:.1f}" for value in one.values())] for count, one in zip(_CHAINS, results, strict=True)),
    )


_PARTS = {"speed": _speed, "cost": _cost, "refresh": _refresh}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("scripts/bench", description=__doc__)
    parser.add_argument("parts", nargs="*", choices=list(_PARTS), help="default: all")
    for part in parser.parse_args().parts or _PARTS:
        _PARTS[part]()
