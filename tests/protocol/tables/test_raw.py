import pytest

from custom_components.lg_serial.protocol import InvalidInputError
from custom_components.lg_serial.protocol.tables.raw import raw_request
from custom_components.lg_serial.protocol.wire.frames import Recipient

DANGEROUS = (
    "ab 01, ac ff, af 00, fk 02, fk ff, jx 00 05, mc fb, mc ff, mc fa, mc fc, mc 87, mc a0, mc f3, mc 00 fb, dd ff, "
    "ss e0 ff ff, fe e1 ff ff, fd e7 ff ff, sd 00 ff ff ff ff, sn 80 01, sn a7 00, sn 9c 01, sn 52 01, sn 0c 00, "
    "fw 00, ka 02, km 01, to 02, tp 02, kd 01, jq 05, kl 00, mb 00, jm 10, sz 7f, jp 04, ju ff, sn 9b e0"
)


def build(command, data, **more):
    return raw_request(Recipient(1), command, data, **more).encode()


@pytest.mark.parametrize(
    ("command", "data", "request_"),
    [
        ("kf", "ff", b"kf 01 ff\r"),
        (" KF ", " A ", b"kf 01 0a\r"),
        ("sn", "0C  5", b"sn 01 0c 05\r"),
        ("nS", "01", b"nS 01 01\r"),
        ("k$", "64", b"k$ 01 64\r"),
        ("jm", "ff", b"jm 01 ff\r"),
        ("kf", "0x10", b"kf 01 10\r"),
        ("sn", "0cff", b"sn 01 0c ff\r"),
        ("ma", "00,01, 0X10", b"ma 01 00 01 10\r"),
        ("mc", "43", b"mc 01 43\r"),
    ],
)
def test_harmless_commands_pass(command, data, request_):
    assert build(command, data) == request_


@pytest.mark.parametrize("text", DANGEROUS.split(", "))
def test_destructive_commands_need_force_however_spelled(text):
    command, data = text.split(" ", 1)
    short = "  ".join(byte.removeprefix("0") for byte in data.split())
    others = (f" {short} ", data.replace(" ", ""), "0x" + data.replace(" ", ",0x"))
    for spelling in ((command, data), (command.upper(), data.upper()), *((f" {command}", one) for one in others)):
        with pytest.raises(InvalidInputError, match="force"):
            build(*spelling)
    assert build(command, data, force=True) == f"{command} 01 {data}\r".encode()


@pytest.mark.parametrize("command", ["fd", "fe"])
def test_every_timer_can_be_read_but_deleted_only_with_force(command):
    for slot in (*range(0xF1, 0x100), *range(0xA1, 0xA7)):
        assert build(command, f"{slot:x} ff ff") == f"{command} 01 {slot:x} ff ff\r".encode()
    for slot in (*range(0xE0, 0xF0), *range(0xB1, 0xB7)):
        with pytest.raises(InvalidInputError, match="force"):
            build(command, f"{slot:x} ff ff")


@pytest.mark.parametrize(
    ("command", "data"),
    [
        ("kf", "ff\rfk 01 02"),
        ("kf", "ff\n"),
        ("kf\r", "ff"),
        ("k", "ff"),
        ("kf 01", "ff"),
        ("\u212af", "ff"),
        ("kf", ""),
        ("mc", "0fb"),
        ("mc", "0x"),
        ("kf", "1,,2"),
        ("kf", "0x100"),
        ("kf", "00 " * 17),
    ],
)
def test_nothing_else_rides_along_even_with_force(command, data):
    with pytest.raises(InvalidInputError, match=r"two characters|hex bytes"):
        build(command, data, force=True)
