"""The power state machine by itself."""

import pytest

from custom_components.lg_serial.protocol.display.power.machine import Power, State


def seen(on):
    power = Power()
    power.saw(on, 0)
    return power


def test_a_few_lost_replies_change_nothing_but_lasting_silence_is_off():
    power = seen(True)
    for second in (1, 2, 3, 4):
        assert power.shown is True
        power.missed(second, second + 1)
    assert power.shown is False


def test_a_reply_between_losses_starts_the_count_again():
    power = seen(True)
    for second in range(30):
        power.missed(second, second + 1) if second % 4 else power.heard()
    assert power.shown is True


def test_readings_of_the_old_state_do_not_flip_a_transition_back():
    power = seen(False)
    power.begin(True, 1)
    power.sent(1)
    power.saw(False, 2)
    assert (power.state, power.shown, power.is_awake) == (State.STARTING, True, False)
    power.saw(True, 9)
    assert (power.state, power.is_awake) == (State.ON, True)


def test_a_command_is_sent_again_until_its_deadline_and_then_fails():
    power = seen(False)
    power.begin(True, 0)
    power.sent(0)
    assert [power.is_resend_due(now) for now in (1, 2)] == [False, True]
    power.saw(False, 28)
    assert [power.expire(now) for now in (29, 30)] == [False, True]
    assert (power.shown, power.failure, power.is_resend_due(40)) == (False, "never_on", False)


def test_a_refused_command_does_not_show():
    power = seen(True)
    power.begin(False, 1)
    power.sent(1, refused=True)
    assert power.shown is True


def test_an_older_power_on_that_plays_out_is_corrected_once():
    power = seen(False)
    power.begin(True, 0)
    power.begin(False, 1)
    power.saw(False, 6)
    power.saw(True, 9)
    assert (power.state, power.shown) == (State.STOPPING, False)
    power.saw(False, 10)
    power.saw(True, 20)
    assert power.state is State.ON


@pytest.mark.parametrize("on", [False, True])
def test_a_command_that_a_bad_line_leaves_unconfirmed_has_not_failed_at_its_deadline(on):
    power = seen(not on)
    power.begin(on, 0)
    power.sent(0)
    power.saw(not on, 2)
    power.heard()
    assert (power.expire(35), power.shown) == (False, on)
    power.saw(on, 36)
    assert (power.shown, power.failure) == (on, None)


def test_a_display_that_is_silent_after_off_is_not_on_again_because_the_misses_are_too_few_to_be_sure():
    power = seen(True)
    power.begin(False, 0)
    power.sent(0)
    for second in range(0, 56, 8):
        power.missed(second, second + 8, needed=16)
    assert (power.expire(60), power.shown, power.failure) == (True, False, None)


def test_a_few_lost_replies_at_the_very_start_are_not_off():
    power = Power()
    for second in range(8):
        assert power.shown is None
        power.missed(second, second + 1)
    assert power.shown is False
