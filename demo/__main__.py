"""Start a throwaway Home Assistant on 127.0.0.1, with simulated LG displays or with a real one."""

import argparse
from contextlib import ExitStack, suppress
import json
from pathlib import Path
import secrets
import signal
import sys
from tempfile import TemporaryDirectory
import time

import yaml

from simulator.process import SimulatorProcess

from .api import USER, Api, FlowError
from .config import DASHBOARD, ROOT, link_integration, write_config
from .server import free_port, home_assistant

_TV, _WALL = "42LK550", "75UH5F:1-4"
# Unlike the wall's displays, this one keeps a source with its timers.
_SIGNAGE = "55LS55A"


def _add_simulated(api: Api, folder: Path, stack: ExitStack) -> None:
    """Add a TV on a serial port and signage behind bridges, under the names that the dashboard uses."""
    api.add_line(stack.enter_context(SimulatorProcess(_TV, pty=folder)).urls[0], "1")
    api.add_line(stack.enter_context(SimulatorProcess(_WALL)).urls[0], "1-4")
    api.add_line(stack.enter_context(SimulatorProcess(_SIGNAGE)).urls[0], "1")


def _add_real(api: Api, folder: Path, address: str, set_ids: str) -> None:
    """Add a line, and point the dashboard's remote control at its first display."""
    print("Looking for displays ...", flush=True)
    try:
        api.add_line(address, set_ids)
    except FlowError as error:
        texts = json.loads((ROOT / "custom_components/lg_serial/translations/en.json").read_text())
        sys.exit(texts["config"]["error"][str(error)])
    while not (remotes := [entity_id for entity_id in api.states() if entity_id.startswith("remote.")]):
        time.sleep(0.2)
    file = folder / "dashboard.yaml"
    dashboard = yaml.safe_load(file.read_text().replace(".lg_tv", remotes[0].removeprefix("remote")))
    file.write_text(yaml.safe_dump({**dashboard, "views": dashboard["views"][:1]}))


def main() -> None:
    """Run until interrupted."""
    parser = argparse.ArgumentParser("scripts/demo", description=__doc__)
    parser.add_argument("address", nargs="?", metavar="PORT_OR_URL", help="a real display's serial port or bridge")
    parser.add_argument("--set-ids", default="", help="its Set IDs, such as 1,3-6 (default: search)")
    parser.add_argument("--http-port", type=int, default=8123, help="default 8123; a free one if that is taken")
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    with suppress(KeyboardInterrupt), ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="lg-serial-demo-")))
        simulators = stack.enter_context(ExitStack())  # They outlive Home Assistant, which would miss them.
        port, password = free_port(args.http_port), secrets.token_hex(4)
        write_config(folder, port)
        link_integration(folder)
        print("Starting Home Assistant ...", flush=True)
        process, api = stack.enter_context(home_assistant(folder, port, password))
        if args.address:
            _add_real(api, folder, args.address, args.set_ids)
        else:
            _add_simulated(api, folder, simulators)
        print(f"Address:  {api.url}/{DASHBOARD}\nUsername: {USER}\nPassword: {password}")
        print(f"Log:      {folder / 'home-assistant.log'}\nCtrl-C stops it. Nothing is kept.", flush=True)
        sys.exit(process.wait())


if __name__ == "__main__":
    main()
