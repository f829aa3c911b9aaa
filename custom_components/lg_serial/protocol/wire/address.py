"""Ports and Set IDs, as people type them."""

import asyncio
from contextlib import suppress
from enum import StrEnum, auto
import ipaddress
import os
import re
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

import serialx

from ..errors import InvalidInputError
from ..text import tidy, without_full_stop
from .frames import MAX_SET_ID

DEFAULT_PORT = 9761

_TCP_SCHEMES = {"socket": "socket", "tcp": "socket", "telnet": "socket", "rfc2217": "rfc2217"}
_ESPHOME_SCHEMES = ("esphome", "esphome-hass")
_ESPHOME_PORT = 6053
_PATH = re.compile(r"/.+|COM\d+", re.IGNORECASE)
# Paths that have lost their folder.
_DEVICE = re.compile(r"^(?:dev/)?((?:tty(?:USB|ACM|AMA|S)|rfcomm|serial)\d+|(?:tty|cu)\.usb.+|serial/.+)$")
_ADAPTER = re.compile(r"^usb-.+-if\d\d(-port\d+)?$")
_QUOTES = " \"'`<>\u201c\u201d\u201e\u2018\u2019\u00ab\u00bb"
_HOST_NAME = re.compile(r"(?![\d.]+$)\w[\w-]{0,62}(\.\w[\w-]{0,62})*")
_ID_RANGE = re.compile(r"0*([0-9]{1,4})(?:-0*([0-9]{1,4}))?")


class LineKind(StrEnum):
    """What an address leads to."""

    PORT = auto()  # of this machine
    PROXY = auto()  # an ESPHome serial proxy
    BRIDGE = auto()
    OWN_PORT = auto()  # a display's own network port


def parse_set_ids(text: str) -> list[int]:
    """Read decimal Set IDs such as `1, 3-6`. Empty text gives an empty list."""
    if not tidy(text):
        return []
    text = re.sub(" ?[-~\u301c] ?", "-", " ".join(without_full_stop(text).strip(_QUOTES).split()))
    set_ids: dict[int, None] = {}
    for part in re.split(" ?[,;\u3001] ?| ", text):
        match = _ID_RANGE.fullmatch(part)
        if not match or not 1 <= (low := int(match[1])) <= (high := int(match[2] or low)) <= MAX_SET_ID:
            raise InvalidInputError("invalid_set_ids")
        set_ids.update(dict.fromkeys(range(low, high + 1)))
    return list(set_ids)


def parse_address(text: str, default_port: int | None = None) -> str:
    """Turn a path, a URL or `host:port` into what serialx opens. A bare host needs `default_port`."""
    text = tidy(text).strip(_QUOTES)
    if "?" not in text:  # A query may end in a password, which may end in anything.
        text = without_full_stop(text).strip(_QUOTES)
    text = _DEVICE.sub(r"/dev/\1", _ADAPTER.sub(r"/dev/serial/by-id/\g<0>", text))
    scheme, has_scheme, rest = text.partition("://")
    scheme = scheme.lower()
    with suppress(ValueError, serialx.SerialException):
        if not text.isprintable():
            raise ValueError
        if not has_scheme:
            return text if _PATH.fullmatch(text) else "socket://" + join_host(*split_host(text, default_port))
        if scheme in ("http", "https"):  # As copied from a browser. Without a port it is only the bridge's web page.
            return "socket://" + join_host(*split_host(rest, None))
        if scheme in _TCP_SCHEMES:
            return f"{_TCP_SCHEMES[scheme]}://{join_host(*split_host(rest, default_port))}"
        if scheme not in _ESPHOME_SCHEMES:
            serialx.get_serial_classes(text)
        elif not urlsplit(text).hostname or urlsplit(text).port == 0:
            raise ValueError
        return f"{scheme}://{rest}"
    raise InvalidInputError("invalid_address")


def split_host(text: str, default_port: int | None) -> tuple[str, int]:
    """Split `host`, `host:port`, an IPv6 address or `[IPv6]:port`. Raise ValueError for anything else."""
    with suppress(ValueError):
        text = f"[{ipaddress.IPv6Address(text)}]"
    parts = urlsplit("//" + re.sub(" *: *", ":", text))
    host = (parts.hostname or "").removesuffix(".")
    if re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,3}){3}", host):  # Menus of displays pad each part with zeros.
        host = ".".join(str(int(part)) for part in host.split("."))
    port = default_port if parts.port is None else parts.port
    if not port or parts.path not in ("", "/"):
        raise ValueError
    return (host if _HOST_NAME.fullmatch(host) else str(ipaddress.ip_address(host))), port


def join_host(host: str, port: int) -> str:
    """Write a host and a port as a URL has them."""
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def is_network(address: str) -> bool:
    """Tell whether `address` is reached over a network, where a connection can die unnoticed."""
    return urlsplit(address).scheme in (*_TCP_SCHEMES, *_ESPHOME_SCHEMES)


def takes_baudrate(address: str) -> bool:
    """Tell whether the baud rate is ours to set. Behind a plain socket it is a setting of the bridge."""
    return urlsplit(address).scheme != "socket"


def is_proxy(address: str) -> bool:
    """Tell whether `address` is an ESPHome serial proxy."""
    return urlsplit(address).scheme in _ESPHOME_SCHEMES


def kind_of(address: str) -> LineKind:
    """Tell what kind of line an address stands for."""
    if not is_network(address):
        return LineKind.PORT
    if is_proxy(address):
        return LineKind.PROXY
    parts = urlsplit(address)
    return LineKind.OWN_PORT if (parts.scheme, parts.port) == ("socket", DEFAULT_PORT) else LineKind.BRIDGE


def _port_selector(parts: SplitResult) -> str:
    """Return the part of a URL that picks one of a device's ports. The rest of a query may be secret."""
    query = urlencode(sorted(pair for pair in parse_qsl(parts.query) if pair[0].startswith("port_")))
    return parts.path.rstrip("/") + (f"?{query}" if query else "")


def describe(address: str) -> str:
    """Name a port for titles and logs, without any key or password."""
    parts = urlsplit(address)
    return parts.netloc.rpartition("@")[2] + _port_selector(parts) if parts.scheme else address


async def same_line(first: str, second: str) -> bool:
    """Tell whether two addresses lead to one port, however they are spelled."""
    loop = asyncio.get_running_loop()
    both = [urlsplit(first), urlsplit(second)]
    if not all(map(is_network, (first, second))):
        paths = [await loop.run_in_executor(None, os.path.realpath, describe(one)) for one in (first, second)]
        return paths[0] == paths[1]
    if len({(parts.port or _ESPHOME_PORT, _port_selector(parts)) for parts in both}) > 1:
        return False
    hosts = [parts.hostname or "" for parts in both]
    return hosts[0] == hosts[1] or bool(await _resolve(hosts[0]) & await _resolve(hosts[1]))


async def _resolve(host: str) -> set[str]:
    try:
        found = await asyncio.get_running_loop().getaddrinfo(host, None)
    except OSError:
        return set()
    return {str(info[4][0]).removeprefix("::ffff:") for info in found}
