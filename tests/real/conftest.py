"""Tests with real processes, and so on the real clock."""

from contextlib import contextmanager
from itertools import takewhile
import os
from pathlib import Path
import shutil
import subprocess

import pytest

from demo.api import Api
from tests.rig import ROOT

from .checks import complaints


@pytest.fixture
def clock():
    """Leave time as it is."""


@pytest.fixture
def program():
    """Return a function that finds a program. Without it the test is skipped, except in CI."""

    def find(name):
        if not (path := shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return find


@pytest.fixture
def demo(socket_enabled):
    """Return a context manager that runs `scripts/demo`, and gives an API and what the script printed."""

    @contextmanager
    def run(*arguments):
        command = [ROOT / "scripts/demo", "--http-port=0", *arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                lines = iter(process.stdout.readline, "Ctrl-C stops it. Nothing is kept.\n")
                printed = dict(line.split(":", 1) for line in takewhile(bool, lines) if ":" in line)
                printed = {name: value.strip() for name, value in printed.items()}
                api = Api(printed["Address"].rpartition("/")[0])
                api.log_in(printed["Password"])
                yield api, printed
                assert complaints(Path(printed["Log"])) == []
            finally:
                process.terminate()

    return run
