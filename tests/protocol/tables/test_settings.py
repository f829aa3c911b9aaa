from custom_components.lg_serial.protocol import Reply
from custom_components.lg_serial.protocol.tables.settings import TILING
from custom_components.lg_serial.protocol.wire.frames import Recipient


def test_tiling_is_rows_by_columns():
    shown = {"010203": "2x3", "010F01": "15x1", "000203": "off", "010101": "off", "010003": None}
    assert {data: TILING.decode(TILING.parse(data)) for data in shown} == shown


def test_a_firmware_version_is_not_taken_for_the_tiling():
    accepted = {"010203": True, "041350": False, "020107": False, "011203": False, "01": False}
    assert {data: TILING.read(Recipient(1)).accepts(Reply("z", 1, True, data)) for data in accepted} == accepted
