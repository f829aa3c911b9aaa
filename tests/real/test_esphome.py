"""ESPHome's own firmware, built for this machine, as a serial proxy in front of a simulated display.

Its port is named as on a Connect AUX-2, which is such a proxy.
"""

from contextlib import contextmanager
import os
from pathlib import Path
import re
import socket
import subprocess
from tempfile import TemporaryDirectory

import pytest

from demo.api import FlowError
from demo.config import link_integration, write_config
from demo.server import PYTHON, free_port, home_assistant
from simulator.process import SimulatorProcess
from tests.rig import ROOT

from .checks import complaints, wait_for

FLOW = "/api/config/config_entries/flow"
TV = "media_player.lg_tv"
FIRMWARE = """
esphome: {{ name: tvproxy, friendly_name: Hall ESP }}
host: {{ mac_address: "06:35:69:ab:f6:79" }}
api: {{ port: {port}, reboot_timeout: 0s }}
mdns: {{ disabled: true }}
uart: {{ id: tv_uart, port: {pty}, baud_rate: 9600 }}
serial_proxy: [{{ uart_id: tv_uart, name: RS-232 Port 1, port_type: RS232 }}]
"""
OTHER_CLIENT = """
import asyncio, sys, serialx
async def main():
    streams = await serialx.open_serial_connection(url=sys.argv[1], baudrate=9600)
    print("open", flush=True)
    await asyncio.sleep(120)
asyncio.run(main())
"""


@contextmanager
def running(*command, **more):
    with subprocess.Popen(command, **more) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def proxy(socket_enabled, program, tmp_path):
    """Build the firmware. Return the display, the API's port and a context manager that runs the ESP."""
    program("g++")
    # The firmware wants a port whose path has exactly two parts.
    with TemporaryDirectory(dir="/tmp") as folder, SimulatorProcess("42LK550", pty=Path(folder), warm_up=1) as display:
        pty, port = Path(f"{folder}-tv"), free_port()
        (tmp_path / "esp.yaml").write_text(FIRMWARE.format(port=port, pty=pty))
        built = subprocess.run(
            [ROOT / ".venv/esphome/bin/esphome", "compile", "esp.yaml"], cwd=tmp_path, capture_output=True, text=True
        )
        assert built.returncode == 0, built.stdout + built.stderr

        def listens():
            with socket.socket() as client:
                return client.connect_ex(("127.0.0.1", port)) == 0

        @contextmanager
        def esp():
            (firmware,) = tmp_path.glob(".esphome/build/tvproxy/**/program")
            with running(firmware, stdout=subprocess.DEVNULL, env={**os.environ, "HOME": str(tmp_path)}):
                wait_for(listens)
                yield

        pty.symlink_to(display.urls[0])
        try:
            yield display, port, esp
        finally:
            pty.unlink()


def add_after_moving_the_switch(api, address, display):
    """With TX and RX swapped, a display hears nothing. One without mains power stands in for that."""

    def answer(step, data):
        path = f"{FLOW}/{step['flow_id']}"
        if (step := api.request(path, data))["type"] == "progress":
            wait_for(lambda: api.request(path)["type"] != "progress")
            return api.request(path)
        return step

    display.order(plugged_in=False)
    step = answer(api.request(FLOW, {"handler": "lg_serial"}), {"next_step_id": "serial"})
    step = answer(step, {"device": address, "set_ids": "1"})
    shown = step["description_placeholders"]
    assert (step["step_id"], shown["line"]) == ("no_answer", "Hall ESP (RS-232 Port 1)")
    assert re.match(r"1\. .*Connect AUX-2.*Set it to II", shown["causes"])
    assert "null-modem" not in shown["causes"]
    display.order(plugged_in=True, on=True)
    assert answer(answer(step, {"next_step_id": "retry"}), {})["type"] == "create_entry"


def test_a_display_behind_an_esphome_proxy(proxy, tmp_path):
    display, port, esp = proxy
    (config := tmp_path / "config").mkdir()
    write_config(config, http_port := free_port())
    link_integration(config)
    log = config / "home-assistant.log"

    def shown(attribute="state"):
        return api.states().get(TV, {}).get(attribute)

    with home_assistant(config, http_port, "secret") as (_, api):
        with esp():
            flow = api.request(FLOW, {"handler": "esphome"})
            assert (
                api.request(f"{FLOW}/{flow['flow_id']}", {"host": "127.0.0.1", "port": port})["type"] == "create_entry"
            )

            def proxies():
                return [one["device"] for one in api.websocket("usb/list_serial_ports") if "esphome" in one["device"]]

            wait_for(proxies)
            (address,) = proxies()
            direct = f"esphome://127.0.0.1:{port}/?port_name=RS-232+Port+1"
            with running(PYTHON, "-c", OTHER_CLIENT, direct, stdout=subprocess.PIPE, text=True) as other:
                assert other.stdout.readline() == "open\n"
                with pytest.raises(FlowError, match="in_use"):
                    api.add_line(address)

            add_after_moving_the_switch(api, address, display)
            assert [one["title"] for one in api.request(f"{FLOW[:-4]}entry?domain=lg_serial")] == [
                "Hall ESP (RS-232 Port 1)"
            ]
            wait_for(lambda: shown("source") == "HDMI 1")
            display.order(on=False)
            wait_for(lambda: shown() == "off")
            api.call("turn_on", TV)
            api.call("select_source", TV, source="HDMI 2")
            api.call("volume_set", TV, volume_level=0.2)
            assert [display.order()["values"][command] for command in ("xb", "kf")] == [0x91, 20]
        wait_for(lambda: shown() == "unavailable")
        with esp():
            wait_for(lambda: shown("source") == "HDMI 2", within=90)
            (outage,) = complaints(log)
            assert "No connection to" in outage

    with esp():
        with home_assistant(config, http_port, "secret") as (_, api):
            wait_for(lambda: shown("source") == "HDMI 2")
            api.call("volume_set", TV, volume_level=0.3)
        assert (display.order()["values"]["kf"], complaints(log)) == (30, [])
