import copy

import pytest

from custom_components.lg_serial.protocol import InvalidInputError, Timer
from custom_components.lg_serial.protocol.tables.timers import SIGNAGE

TIMES = {
    "08:30": ["8:30", " 08.30 ", "0830", "08:30:00", "08:30:59", "8:30 AM", "8:30am", "\uff18\uff1a\uff13\uff10"],
    "20:30": ["2030", "8:30 PM", "08:30:00 pm", "8.30 p.m.", "8:30\u202fPM", "0830 pm"],
    "20:00": ["8 PM", "8pm"],
    "00:05": ["0005", "12:05 AM", "0:05"],
    "12:05": ["12:05 PM", "12:05"],
}
NO_TIMES = ["", "8", "830", "8:3", "8:", "24:00", "2400", "08:60", "08:30:60", "13:00 PM", "0:30 AM", "8:30 P", 1320]


def test_times_are_read_as_people_write_them():
    for meant, spellings in TIMES.items():
        for typed in spellings:
            assert SIGNAGE.decode(SIGNAGE.encode(Timer(typed, "daily"))) == [Timer(meant, "daily")], typed


@pytest.mark.parametrize("typed", NO_TIMES)
def test_what_could_be_a_slip_is_no_time(typed):
    with pytest.raises(InvalidInputError, match="not a time"):
        SIGNAGE.encode(Timer(typed, "daily"))


def test_a_timer_with_a_source_is_still_a_pair():
    time, repeat = timer = Timer("08:30", "daily", "HDMI 2")
    assert (time, repeat) == timer == Timer("08:30", "daily")
    assert Timer(time, repeat)._asdict() == {"time": "08:30", "repeat": "daily"}
    assert repr(copy.copy(timer)._replace(time="09:00")) == "Timer(time='09:00', repeat='daily', source='HDMI 2')"
