import pytest

from custom_components.lg_serial.protocol import InvalidInputError, parse_address, parse_set_ids
from custom_components.lg_serial.protocol.display.power.wake import (
    parse_mac,
    parse_wake_address,
    send_magic_packet,
    wake_target,
)
from custom_components.lg_serial.protocol.wire.address import describe, same_line


@pytest.mark.parametrize(
    ("text", "set_ids"),
    [
        ("  ", []),
        (" 01 ", [1]),
        ("010", [10]),
        ("1,2", [1, 2]),
        ("1.", [1]),
        ("1, 3-4 . ", [1, 3, 4]),
        ('"7".', [7]),
        ("1\u30012\uff5e3\u3002", [1, 2, 3]),
        ("1 2; 2,", [1, 2]),
        ("1 - 4", [1, 2, 3, 4]),
        ("1000, 3\u20134", [1000, 3, 4]),
        ("\ufeff\uff11\u00a0", [1]),
    ],
)
def test_set_ids_as_people_type_them(text, set_ids):
    assert parse_set_ids(text) == set_ids


@pytest.mark.parametrize(
    "text", ["0", "1001", "4-1", "-1", "1-", "1.5", "0a", "1,,2", "1-2-3", ",", ".", "1...", "1. 2", "9" * 5000]
)
def test_other_set_ids_are_refused(text):
    with pytest.raises(InvalidInputError, match="1 to 1000"):
        parse_set_ids(text)


@pytest.mark.parametrize(
    ("text", "address"),
    [
        (" /dev/ttyUSB0\n", "/dev/ttyUSB0"),
        ("COM3", "COM3"),
        ("COM3.", "COM3"),
        ("/dev/ttyUSB0.", "/dev/ttyUSB0"),
        ("`/dev/ttyUSB0`.", "/dev/ttyUSB0"),
        ('"192.0.2.10:4999."', "socket://192.0.2.10:4999"),
        ("192.0.2.10.", "socket://192.0.2.10:9761"),
        ("rfc2217://host:2217,", "rfc2217://host:2217"),
        ("esphome://proxy.lan/?password=end.", "esphome://proxy.lan/?password=end."),
        ("ttyUSB0", "/dev/ttyUSB0"),
        ("dev/ttyACM1", "/dev/ttyACM1"),
        ("usb-FTDI_FT232R_A1-if00-port0", "/dev/serial/by-id/usb-FTDI_FT232R_A1-if00-port0"),
        ('"/dev/ttyUSB0"', "/dev/ttyUSB0"),
        ("\u201chost:4999\u201d", "socket://host:4999"),
        ("192.000.002.010", "socket://192.0.2.10:9761"),
        ("http://HOST:4999/", "socket://host:4999"),
        ("Bridge.lan", "socket://bridge.lan:9761"),
        ("HOST : 4999", "socket://host:4999"),
        ("TCP://host:4999/", "socket://host:4999"),
        ("telnet://192.0.2.1:23", "socket://192.0.2.1:23"),
        ("2001:DB8::1", "socket://[2001:db8::1]:9761"),
        ("[::1]:4999", "socket://[::1]:4999"),
        ("rfc2217://host:2217", "rfc2217://host:2217"),
        ("esphome://proxy.lan/?port_name=TV&key=a%2Bb", "esphome://proxy.lan/?port_name=TV&key=a%2Bb"),
        ("esphome-hass://esphome/1?port_name=TV", "esphome-hass://esphome/1?port_name=TV"),
    ],
)
def test_addresses_as_people_type_them(text, address):
    assert parse_address(text, 9761) == address


@pytest.mark.parametrize(
    "text",
    ["", "host:0", "host:65536", "host:x", "a b", "192.0.2.256", "http://host", "socket://", "esphome://", "/dev/a\0b"],
)
def test_other_addresses_are_refused(text):
    with pytest.raises(InvalidInputError, match="not a serial port"):
        parse_address(text, 9761)


def test_a_description_keeps_the_port_and_drops_secrets():
    assert describe("esphome://me:secret@proxy:6053/?key=secret&port_name=TV") == "proxy:6053?port_name=TV"


@pytest.mark.parametrize(
    ("first", "second", "is_same"),
    [
        ("socket://127.0.0.1:1", "rfc2217://localhost:1", True),
        ("socket://127.0.0.1:1", "socket://[::ffff:127.0.0.1]:1", True),
        ("socket://127.0.0.1:1", "socket://127.0.0.1:2", False),
        ("socket://127.0.0.1:1", "socket://127.0.0.2:1", False),
        ("esphome://127.0.0.1/?port_name=a&key=1", "esphome://127.0.0.1:6053?key=2&port_name=a", True),
        ("esphome://127.0.0.1/?port_name=a", "esphome://127.0.0.1/?port_name=b", False),
        ("/dev/ttyS0", "/dev/../dev//ttyS0", True),
        ("/dev/ttyS0", "socket://127.0.0.1:1", False),
    ],
)
async def test_one_line_is_known_in_any_spelling(first, second, is_same):
    assert await same_line(first, second) is is_same


@pytest.mark.parametrize("text", ["A8-23-FE-01-02-03", " a823.fe01.0203", "a823fe010203"])
def test_mac_addresses_in_usual_spellings(text):
    assert parse_mac(text) == "a8:23:fe:01:02:03"


def test_wake_on_lan_goes_to_the_whole_network_unless_told_otherwise():
    assert wake_target(None, "socket://192.0.2.1:9761") == ("255.255.255.255", 9)
    assert wake_target(None, "socket://127.0.0.1:9761") == ("127.0.0.1", 9)
    assert wake_target("192.0.2.255:7", "/dev/ttyS0") == ("192.0.2.255", 7)
    with pytest.raises(InvalidInputError):
        parse_wake_address("tv.lan")


def test_a_wake_packet_that_cannot_be_sent_is_only_logged(socket_enabled, caplog):
    caplog.set_level("DEBUG")
    send_magic_packet("a8:23:fe:01:02:03", ("127.0.0.1", 0))
    assert "Cannot send Wake-on-LAN" in caplog.text
