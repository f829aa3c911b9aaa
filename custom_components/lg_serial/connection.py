"""A config entry's port: how it is stored, opened and named."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, Self
from urllib.parse import parse_qs, urlsplit

from homeassistant.components import usb
from homeassistant.core import HomeAssistant

from .protocol import Bus
from .protocol.wire.address import describe
from .protocol.wire.link import DEFAULT_BAUDRATE
from .protocol.wire.opener import SerialxOpener


@dataclass(frozen=True)
class Connection:
    """The fields are stored under these names."""

    device: str
    baudrate: int = DEFAULT_BAUDRATE
    rtscts: bool = False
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
        port = next((one for one in await usb.async_scan_serial_ports(hass) if one.device == self.device), None)
        if parts.scheme and (esp := hass.config_entries.async_get_entry(parts.path.strip("/"))):
            name = parse_qs(parts.query).get("port_name", [port and port.description])[0]
            return f"{esp.title} ({name})" if name else esp.title
        if isinstance(port, usb.USBDevice) and port.description:
            return f"{port.description} ({port.serial_number})" if port.serial_number else port.description
        return describe(self.device)
