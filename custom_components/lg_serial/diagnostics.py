"""What a stranger needs to fix an unknown model, without addresses, keys or serial numbers."""

import asyncio
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from homeassistant.components.diagnostics import REDACTED, async_redact_data
from homeassistant.const import CONF_MAC
from homeassistant.core import HomeAssistant

from .const import CONF_WAKE_ADDRESS
from .coordinator import DisplayCoordinator
from .line import LgSerialConfigEntry
from .protocol import LinkError
from .protocol.report import complete_report, report
from .protocol.tables.settings import SERIAL_NUMBER
from .store import as_json

# Polling has made nearly all of a report's reads already.
_TIME_FOR_REPORTS = 5
_PRIVATE = {CONF_MAC, CONF_WAKE_ADDRESS, SERIAL_NUMBER.key}


async def async_get_config_entry_diagnostics(hass: HomeAssistant, entry: LgSerialConfigEntry) -> dict[str, Any]:
    """Describe a line. Times of frames are seconds before now."""
    line, now = entry.runtime_data, hass.loop.time()
    frames = [f"{when - now:.3f} {text}" for when, text in line.bus.trace.frames]
    with suppress(TimeoutError, LinkError):
        async with asyncio.timeout(_TIME_FOR_REPORTS):
            for display in list(line.wall.displays):
                await complete_report(display)
    link = line.bus.link
    return {
        "line": {
            "kind": urlsplit(line.connection.device).scheme or "serial port",
            **line.connection.data,
            "device": REDACTED,
            "error": link.error and link.error.key,
            "connections": link.connections,
        },
        "displays": [async_redact_data(_describe(one), _PRIVATE) for one in line.coordinators.values()],
        "frames": frames,
    }


def _describe(coordinator: DisplayCoordinator) -> dict[str, Any]:
    state = coordinator.data
    station = coordinator.display.bus.station(state.set_id)
    return {
        "options": dict(coordinator.subentry.data),
        "family": state.family.key,
        "power": state.power.state.name.lower(),
        "last_power_failure": state.power.failure,
        "learned": as_json(state.learned),
        "codes": {key: f"{code:02x}" if isinstance(code, int) else code for key, code in state.codes.items()},
        "echoes": station.echoes,
        "reply_times_ms": [round(seconds * 1000) for seconds in station.times.recent],
        "replies": dict(station.counts),
        "report": report(coordinator.display),
    }
