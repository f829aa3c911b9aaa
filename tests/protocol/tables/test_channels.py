import pytest

from custom_components.lg_serial.protocol import InvalidInputError
from custom_components.lg_serial.protocol.tables.channels import encode, format_for
from custom_components.lg_serial.protocol.tables.sources import Tuner


@pytest.mark.parametrize(
    ("channel", "country", "tuner", "data"),
    [
        ("7-2", "US", None, "00 00 07 00 02 22"),
        ("7.2.", "US", None, "00 00 07 00 02 22"),
        (" 7.2", "DE", Tuner.ANTENNA, "00 00 07 00 02 22"),
        ("7 \u2013 2", "KR", Tuner.CABLE, "00 00 07 00 02 26"),
        ("7", "US", None, "00 00 07 00 00 22"),
        ("300", "BR", Tuner.CABLE, "00 01 2c 00 00 66"),
        ("7", "US", Tuner.ANALOG_ANTENNA, "07 00 00 00 00 00"),
        ("99", "US", Tuner.ANALOG_CABLE, "63 00 00 00 00 01"),
        ("301", "DE", None, "01 2d 10"),
        ("255", "CO", Tuner.CABLE, "00 ff 90"),
        ("7", None, Tuner.SATELLITE, "00 07 40"),
        ("7", "GB", Tuner.ANALOG_CABLE, "00 07 80"),
        ("17-1", "JP", None, "00 00 11 00 01 02"),
        ("101", "JP", Tuner.SATELLITE, "00 00 65 00 00 07"),
    ],
)
def test_channel_bytes(channel, country, tuner, data):
    assert encode(channel, format_for(country), tuner).hex(" ") == data


@pytest.mark.parametrize(
    ("channel", "country"), [("", "US"), ("BBC", "GB"), ("7-", "US"), ("0-1", "US"), ("70", "US"), ("200", "DE")]
)
def test_impossible_channels_are_refused(channel, country):
    with pytest.raises(InvalidInputError, match="not a channel"):
        encode(channel, format_for(country), Tuner.ANALOG_ANTENNA)
