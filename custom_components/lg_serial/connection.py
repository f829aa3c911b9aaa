"""A config entry's port: how it is stored, opened and named."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields
import os
from pathlib import Path
from typing import Any, Self
from urllib.parse import parse_qs, urlsplit

from homeassistant.components import usb
from homeassistant.core import HomeAssistant

from .protocol import Bus
from .protocol.wire.address import describe
from .protocol.wire.link import DEFAULT_BAUDRATE
from .protocol.wire.opener import SerialxOpener

SERIAL_LINKS = Path("/dev/serial")


def lasting_path(address: str) -> str:
    """Replace ttyUSB0, which can become ttyUSB1, by a name that stays with the adapter. This does blocking I/O.

    That is its name in by-id, unless it has no serial number: then all adapters of its kind share that name, and
    the one in by-path, which stands for its USB socket, is used. Links that the user has made are kept.
    """
    path = Path(address)
    if not path.is_absolute() or (path.is_symlink() and path.parent != SERIAL_LINKS / "by-id"):
        return address
    adapter = usb.usb_device_from_path(address)
    if adapter and not adapter.serial_number:
        for link in sorted(SERIAL_LINKS.glob("by-path/*")):
            if link.resolve() == path.resolve():
                return str(link)
    return address if path.is_symlink() else usb.get_serial_by_id(address)


def _port_at(
    address: str, ports: Iterable[usb.USBDevice | usb.SerialDevice]
) -> usb.USBDevice | usb.SerialDevice | None:
    """Find a port under any of its names. This does blocking I/O."""
    return next((port for port in ports if os.path.realpath(port.device) == os.path.realpath(address)), None)


@dataclass(frozen=True)
class Connection:
    """The fields are stored under these names."""

    device: str
    baudrate: int = DEFAULT_BAUDRATE
    rtscts: bool = False
    # No form offers it, since serialx ignores it on Linux. Entries that have it still open.
    dsrdtr: bool = False

    @classmethod
    def of(cls, data: Mapping[str, Any]) -> Self:
        """Read an entry's data."""
        return cls(**{field.name: data[field.name] for field in fields(cls) if field.name in data})

    @property
    def data(self) -> dict[str, Any]:
        """The entry's data, without the flow control that is off."""
        return {key: value for key, value in asdict(self).items() if value}

    def bus(self) -> Bus:
        """Make its bus."""
        return Bus(self.device, self.baudrate, SerialxOpener(rtscts=self.rtscts, dsrdtr=self.dsrdtr))

    async def async_title(self, hass: HomeAssistant) -> str:
        """Name the ESP and its port, or the USB adapter. Anything else goes by its address."""
        parts = urlsplit(self.device)
        if parts.scheme and parts.scheme != "esphome-hass":
            return describe(self.device)
        port = await hass.async_add_executor_job(_port_at, self.device, await usb.async_scan_serial_ports(hass))
        if parts.scheme and (esp := hass.config_entries.async_get_entry(parts.path.strip("/"))):
            name = parse_qs(parts.query).get("port_name", [port and port.description])[0]
            return f"{esp.title} ({name})" if name else esp.title
        if isinstance(port, usb.USBDevice) and port.description:
            return f"{port.description} ({port.serial_number})" if port.serial_number else port.description
        return describe(self.device)
