"""Print the benchmark's tables."""

import argparse
from collections import ChainMap
from collections.abc import Callable, Sequence
from statistics import mean, median, quantiles

from . import adding, cost, filling, news, refresh, speed
from .home import BUILT_IN, OURS
from .jobs import Job, in_processes


def _p95(times: Sequence[float]) -> float:
    return quantiles(times, n=20)[-1]


# A label, the name of its samples, what is made of them, and the target.
type _Row = tuple[str, str, Callable[[Sequence[float]], float], float]

_SPEED_ROWS: list[_Row] = [
    ("One command, median", "command", median, 1.2),
    ("One command, 95th percentile", "command", _p95, 2.2),
    ("A key, median", "key", median, 1.2),
    ("Mute, median", "mute", median, 1.2),
    ("Source, median", "source", median, 1.2),
    ("Source, 2 s or more after the last, median", "source_after_a_pause", median, 1.2),
    ("A picture setting (backlight), median", "backlight", median, 1.6),
    ("A step of a script, mean", "script_step", mean, 1.2),
    ("The last of 50 slider values in 1 s, worst", "slider", max, 2.2),
    ("Turn-on from silent standby, worst", "turn_on", max, 3),
    ("25 displays, 12 unplugged: one command, median", "half_unplugged", median, 1.7),
    ("25 displays, 12 unplugged: one command, 95th percentile", "half_unplugged", _p95, 3),
]
_ADDING_ROWS: list[_Row] = [
    ("One TV, from the port to the last step", "set_id_1", max, 2),
    ("The same, with Set ID 1000", "set_id_1000", max, 2),
    ("Full search of Set IDs 1 to 99, worst", "search", max, 8),
]
_NEWS_ROWS: list[_Row] = [
    ("Input changed by the TV's own remote, mean", "input", mean, 1),
    ("Volume changed by the TV's own remote, mean", "volume", mean, 1),
    ("The same, on a TV that takes 0.7 s to answer, worst", "slow_volume", max, 8),
    ("Signage loses its signal, worst", "signal", max, 3),
    ("Input changed on one of 25 displays, mean", "wall_input", mean, 2),
    ("The same, with replies that take 20 to 150 ms, mean", "uneven_wall", mean, 10),
    ("Lost signal on one of 25 displays, worst", "wall_signal", max, 15),
    ("Requests a second to a lone TV", "rate", max, 3),
    ("Requests a second to lone signage", "signage_rate", max, 3),
]
_FILLING_ROWS: list[_Row] = [
    ("New, from the start of set-up", "new", max, 3),
    ("Turned on from Home Assistant, worst", "turn_on", max, 2),
    ("Turned on by the remote control, mean", "own_remote", mean, 2),
]
# How many displays, and how often they are woken in each way.
_WALLS = {1: 5, 9: 2, 25: 1}
_SIZES = [(1, 1), (1, 25), (10, 25), (1, 250)]
_CHAINS = [1, 2, 4, 9, 25, 100, 250]


def _table(*rows: Sequence[object]) -> None:
    print()
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row), "|", flush=True)


def _compare(unit: str, rows: list[_Row], ours: list[Job], theirs: list[Job], scale: float = 1) -> None:
    results = iter(in_processes(*ours, *theirs))
    sides = [ChainMap(*(next(results) for _ in jobs)) for jobs in (ours, theirs)]
    _table(
        [unit, "Target", OURS, BUILT_IN],
        *(
            [label, str(target), *(summary(side[key]) / scale if key in side else "n/a" for side in sides)]
            for label, key, summary, target in rows
        ),
    )


def _speed() -> None:
    bare = median(in_processes((speed.bare_exchange,))[0]["bare"])
    ours: list[Job] = [(speed.one_display, OURS), (speed.other_commands,), (speed.half_unplugged,)]
    _compare(f"In bare exchanges of {bare * 1000:.1f} ms", _SPEED_ROWS, ours, [(speed.one_display, BUILT_IN)], bare)


def _adding() -> None:
    _compare("In seconds", _ADDING_ROWS, [(adding.one_tv, OURS), (adding.search,)], [(adding.one_tv, BUILT_IN)])


def _news() -> None:
    ours: list[Job] = [(news.tv, OURS), (news.slow_tv, OURS), (news.signage,), (news.wall, "wall_input")]
    ours += [(news.wall, "wall_signal"), (news.wall, "uneven_wall", 0.02, 0.13)]
    _compare("In seconds", _NEWS_ROWS, ours, [(news.tv, BUILT_IN), (news.slow_tv, BUILT_IN)])


def _filling() -> None:
    results = in_processes(*((filling.wall, count, trials) for count, trials in _WALLS.items()))

    def cell(seconds: float, wire: float) -> str:
        return f"{seconds / wire:.2f} ({seconds:.1f} s)"

    _table(
        ["In the wire's time", "Target", *(f"{count} display{'s' * (count > 1)}" for count in _WALLS)],
        ["The wire's time", "", *(f"{one['wire'][0]:.1f} s" for one in results)],
        *(
            [label, str(target), *(cell(summary(one[key]), one["wire"][0]) for one in results)]
            for label, key, summary, target in _FILLING_ROWS
        ),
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
        ["Displays", "First start", "Input", "Signal", "Volume", "Power", "Other settings"],
        *([count, *(f"{value:.1f}" for value in one.values())] for count, one in zip(_CHAINS, results, strict=True)),
    )


_PARTS = {"speed": _speed, "adding": _adding, "news": _news, "filling": _filling, "cost": _cost, "refresh": _refresh}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("scripts/bench", description=__doc__)
    parser.add_argument("parts", nargs="*", choices=list(_PARTS), help="default: all")
    for part in parser.parse_args().parts or _PARTS:
        _PARTS[part]()
