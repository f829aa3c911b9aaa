"""The simulator as a process of its own, for the demo, the benchmark and end-to-end tests."""

from __future__ import annotations

import json
from pathlib import Path
import subprocess
import sys
from typing import Any, Self


class SimulatorProcess:
    """Runs `python -m simulator` inside a `with` block. Keywords are its options; `urls` holds each line's address."""

    def __init__(self, *lines: str, **given: Path | float | None) -> None:
        options = [f"--{name.replace('_', '-')}={value}" for name, value in given.items() if value is not None]
        self._process = subprocess.Popen(
            [sys.executable, "-m", "simulator", "--control", *options, *lines],
            cwd=Path(__file__).parents[1],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.urls = [self._read() for _ in lines]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate()  # The end of its input ends it.

    def order(self, **order: object) -> dict[str, Any]:
        """Change a display as a person in front of it would, and return its state."""
        print(json.dumps(order), file=self._process.stdin, flush=True)
        return dict(json.loads(self._read()))

    def _read(self) -> str:
        assert self._process.stdout is not None
        if not (text := self._process.stdout.readline()):
            raise RuntimeError("The simulator has ended.")
        return text.strip()
