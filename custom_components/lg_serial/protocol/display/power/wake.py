"""Wake-on-LAN, for displays that leave the network in standby."""

import ipaddress
import logging
import re
import socket
from urllib.parse import urlsplit

from ...errors import InvalidInputError
from ...text import tidy
from ...wire.address import split_host

_LOGGER = logging.getLogger(__name__)

_PORT = 9


def parse_mac(text: str) -> str:
    """Read a MAC address in any usual spelling, and write it with colons."""
    digits = re.sub(r"[\s:.-]", "", tidy(text))
    if not re.fullmatch("[0-9A-Fa-f]{12}", digits):
        raise InvalidInputError("invalid_mac")
    return bytes.fromhex(digits).hex(":")


def parse_wake_address(text: str) -> tuple[str, int]:
    """Read an IP address with an optional port. A host name would need a look-up at every wake."""
    try:
        host, port = split_host(tidy(text), _PORT)
        return str(ipaddress.ip_address(host)), port
    except ValueError:
        raise InvalidInputError("invalid_wake_address") from None


def wake_target(wake_address: str | None, line_address: str) -> tuple[str, int]:
    """Return where the packet goes: to the whole local network, unless the line ends on this machine."""
    if wake_address:
        return parse_wake_address(wake_address)
    is_local = re.fullmatch(r"localhost|::1|127(\.\d+){3}", urlsplit(line_address).hostname or "")
    return "127.0.0.1" if is_local else "255.255.255.255", _PORT


def send_magic_packet(mac: str, target: tuple[str, int]) -> None:
    """Send one packet. A failure is only logged, since the serial command may still work."""
    packet = b"\xff" * 6 + bytes.fromhex(mac.replace(":", "")) * 16
    try:
        with socket.socket(socket.AF_INET6 if ":" in target[0] else socket.AF_INET, socket.SOCK_DGRAM) as sender:
            sender.setblocking(False)
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
            sender.sendto(packet, target)
    except OSError as error:
        _LOGGER.debug("Cannot send Wake-on-LAN: %s", error)
