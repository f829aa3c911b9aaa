"""Each way of installing, tried away from the checkout."""

import json
import shutil
import subprocess
from zipfile import ZipFile

import pytest

from demo.config import write_config
from demo.server import free_port, home_assistant
from simulator.process import SimulatorProcess
from tests.rig import ROOT

from .checks import complaints


def run(*command, check=True, **more):
    return subprocess.run(command, check=check, capture_output=True, text=True, **more)


def clone(folder):
    run("git", "clone", ROOT, folder / "clone")
    return folder / "clone"


def unzip(folder, target):
    run(ROOT / "scripts/package", folder / "lg_serial.zip")
    with ZipFile(folder / "lg_serial.zip") as archive:
        assert not any("__pycache__" in name for name in archive.namelist())
        archive.extractall(target)


def copy_from_a_clone(folder, target):
    shutil.copytree(clone(folder) / "custom_components/lg_serial", target)


@pytest.mark.parametrize("install", [unzip, copy_from_a_clone])
def test_an_empty_home_assistant_controls_a_display(socket_enabled, tmp_path, install):
    (config := tmp_path / "config").mkdir()
    write_config(config, port := free_port())
    install(tmp_path, config / "custom_components/lg_serial")
    with SimulatorProcess("37LB5D", pty=tmp_path) as simulator, home_assistant(config, port, "secret") as (_, api):
        api.add_line(simulator.urls[0], "1")
        api.call("select_source", "media_player.lg_tv", source="HDMI 2")
        api.call("turn_off", "media_player.lg_tv")
        screen = simulator.order()
        assert (screen["on"], screen["values"]["kb"], api.states()["media_player.lg_tv"]["state"]) == (False, 8, "off")
    assert complaints(config / "home-assistant.log") == []


def test_pip_installs_a_typed_library_and_the_command_without_home_assistant(tmp_path):
    """It uses the machine's own Python, which may be as old as 3.11."""
    run(ROOT / ".venv/tools/bin/python", "-m", "venv", tmp_path / "venv")
    programs = tmp_path / "venv/bin"
    run(
        programs / "pip",
        "install",
        "--no-index",
        "--find-links",
        ROOT / ".venv/wheels",
        f"git+file://{clone(tmp_path)}",
    )
    assert list(tmp_path.glob("venv/lib/*/site-packages/lg_serial/py.typed"))
    assert not list(tmp_path.glob("venv/lib/*/site-packages/homeassistant"))

    version = json.loads((ROOT / "custom_components/lg_serial/manifest.json").read_text())["version"]
    assert run(programs / "lg-serial", "--version", cwd=tmp_path).stdout == f"lg-serial {version}\n"

    with SimulatorProcess("42LK550:3", pty=tmp_path) as simulator:
        command = (programs / "lg-serial", simulator.urls[0], "--set-id", "3")
        assert json.loads(run(*command, "scan", "--json", cwd=tmp_path).stdout)["displays"][0]["family"] == "tv_2009"
        assert run(*command, "set", "volume", "20", cwd=tmp_path).stdout == "volume: 20\n"
        assert simulator.order(set_id=3)["values"]["kf"] == 20
    missing = run(*command, "status", check=False, cwd=tmp_path)
    assert (missing.returncode, "cannot be opened" in missing.stderr) == (3, True)
