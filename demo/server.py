"""Runs Home Assistant as a process."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
import secrets
import socket
import subprocess
import time

from .api import Api
from .config import HOST, ROOT

PYTHON = ROOT / ".venv/demo/bin/python"

_START_LIMIT = 180
# Below the ports that the system hands out, one of which another process may get before its user has started.
_PORTS = range(12000, 32000)


def free_port(wanted: int = 0) -> int:
    """Return `wanted` if nothing listens there, or else any free port."""
    with suppress(OSError), socket.create_server((HOST, wanted or secrets.choice(_PORTS))) as server:
        return int(server.getsockname()[1])
    return free_port()


@contextmanager
def home_assistant(folder: Path, port: int, password: str) -> Iterator[tuple[subprocess.Popen[bytes], Api]]:
    """Start Home Assistant, and give its process and an API that is logged in."""
    is_new = not (folder / ".storage/auth").exists()
    command = [str(PYTHON), "-P", "-m", "homeassistant", "--skip-pip", "--config", str(folder)]
    output = folder / "output.log"
    with output.open("wb") as log, subprocess.Popen(command, cwd=folder, stdout=log, stderr=log) as process:
        deadline = time.monotonic() + _START_LIMIT

        def wait() -> None:
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"Home Assistant did not start:\n{output.read_text()}")
            time.sleep(0.2)

        try:
            api = Api(f"http://{HOST}:{port}")
            while not _answers(api, "/api/onboarding" if is_new else "/auth/providers"):
                wait()
            api.create_owner(password) if is_new else api.log_in(password)
            while api.request("/api/config")["state"] != "RUNNING":
                wait()
            yield process, api
        finally:
            process.terminate()
            process.wait()  # After Ctrl-C, leaving `with` does not wait for that.


def _answers(api: Api, path: str) -> bool:
    with suppress(OSError):
        return bool(api.request(path))
    return False
