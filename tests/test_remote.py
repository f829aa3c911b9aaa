"""Keys and channels."""

import asyncio

from homeassistant.exceptions import ServiceValidationError
import pytest

from simulator import Quirk, Screen

from .clock import timed
from .rig import writes

REMOTE = "remote.tv"


async def test_keys_with_repeats_and_a_delay(home):
    port = await home.add(Screen("OLED55C2"))
    seconds = await timed(
        home.call("send_command", REMOTE, command=["Menu", "arrow_down"], num_repeats=2, delay_secs=1)
    )
    assert (writes(port), int(seconds)) == ([b"mc 01 43\r", b"mc 01 41\r"] * 2, 3)


@pytest.mark.parametrize(("model", "code"), [("37LB5D", b"1a"), ("42LK550", b"28"), ("75UH5F", b"28")])
async def test_a_key_has_its_familys_code(home, model, code):
    port = await home.add(Screen(model))
    await home.call("send_command", REMOTE, command="back")
    assert writes(port) == [b"mc 01 %s\r" % code]


async def test_an_unknown_key_is_refused_with_the_nearest_names_before_any_is_sent(home):
    port = await home.add(Screen("42LK550"))
    with pytest.raises(ServiceValidationError, match="nearest names are: volume_up"):
        await home.call("send_command", REMOTE, command=["menu", "volum_up"])
    assert writes(port) == []


@pytest.mark.parametrize(
    ("model", "key", "words"),
    [
        ("42LK550", "Netflix", "This model has no key Netflix"),
        ("37LB5D", "information", "This model has no key information"),
        ("42LK550", "youtube", "names are: power, volume_up, volume_down, mute, input"),
    ],
)
async def test_a_key_that_the_model_lacks_is_not_taken_for_a_typing_error(home, model, key, words):
    port = await home.add(Screen(model))
    with pytest.raises(ServiceValidationError, match=words):
        await home.call("send_command", REMOTE, command=key)
    assert writes(port) == []


async def test_the_remote_switches_power(home):
    port = await home.add(Screen("UN570H"))
    await home.call("turn_off", REMOTE)
    assert (writes(port), home.state(REMOTE), home.state()) == ([b"ka 01 00\r"], "off", "off")


async def test_a_volume_key_shows_its_result_without_waiting_for_the_poll(home):
    await home.add(Screen("42LK550"), settle=11)
    await home.call("send_command", REMOTE, command="volume_up")
    await asyncio.sleep(1.2)
    assert home.attribute("volume_level") == 0.13


async def test_playback_and_channel_keys_of_the_media_player(home):
    port = await home.add(Screen("42LK550"))
    for action in ("play", "play_pause", "play_pause", "pause", "stop", "next_track", "previous_track"):
        await home.call(f"media_{action}")
    assert writes(port) == [b"mc 01 %s\r" % code for code in (b"b0", b"ba", b"b0", b"ba", b"b1", b"00", b"01")]


@pytest.mark.parametrize(
    ("country", "options", "showing", "channel", "request_"),
    [
        ("US", {}, 0x90, "7-2", b"ma 01 00 00 07 00 02 22\r"),
        ("DE", {}, 0x01, "7.2", b"ma 01 00 00 07 00 02 26\r"),
        ("US", {}, 0x00, "7", b"ma 01 00 00 07 00 00 22\r"),
        ("DE", {}, 0x90, "7", b"ma 01 00 07 10\r"),
        ("US", {"channel_format": "dvb"}, 0x01, "7", b"ma 01 00 07 90\r"),
    ],
)
async def test_a_channel_follows_the_country_the_option_and_the_input(
    home, country, options, showing, channel, request_
):
    home.hass.config.country = country
    screen = Screen("42LK550")
    screen.values["xb"] = showing
    port = await home.add(screen, **options)
    await home.call("play_media", media_content_type="channel", media_content_id=channel)
    assert writes(port) == [request_]


async def test_a_channel_chosen_during_warm_up_goes_to_the_tuner_that_is_showing(home):
    screen = Screen("42LK550", on=False)
    screen.values["xb"] = 0x01
    port = await home.add(screen)
    await home.call("turn_on")
    await home.call("play_media", media_content_type="channel", media_content_id="7-2")
    assert writes(port)[-1] == b"ma 01 00 00 07 00 02 26\r"


@pytest.mark.parametrize(("kind", "text"), [("channel", "BBC One"), ("channel", "7-2-1"), ("music", "7")])
async def test_other_media_is_refused_and_not_sent(home, kind, text):
    port = await home.add(Screen("42LK550"))
    with pytest.raises(ServiceValidationError):
        await home.call("play_media", media_content_type=kind, media_content_id=text)
    assert writes(port) == []


@pytest.mark.parametrize(
    "quirks", [[Quirk.SHORT_ACK], [Quirk.SHORT_ACK, Quirk.DOUBLED_REPLY], [Quirk.BARE_ACK]], ids=str
)
async def test_a_short_acknowledgement_tunes_once_and_is_no_power_state(home, quirks):
    port = await home.add(Screen("42LK550", quirks=quirks))
    states = home.record()
    for channel in ("12", "300"):
        await home.call("play_media", media_content_type="channel", media_content_id=channel)
    await home.call("send_command", REMOTE, command="menu")
    await asyncio.sleep(10)
    assert (writes(port), states) == ([b"ma 01 00 0c 10\r", b"ma 01 01 2c 10\r", b"mc 01 43\r"], [])


async def test_app_keys_and_keys_by_code(home):
    port = await home.add(Screen("OLED55C2"))
    await home.call("send_command", REMOTE, command=["netflix", "Prime Video", "energy_saving", "return", "0x5A"])
    assert writes(port) == [b"mc 01 %s\r" % code for code in (b"56", b"5c", b"95", b"28", b"5a")]
    for code, words in (("0xff", "service menu"), ("0xFB", "service menu"), ("0x100", "no key"), ("56", "no key")):
        with pytest.raises(ServiceValidationError, match=words):
            await home.call("send_command", REMOTE, command=["menu", code])
    assert writes(port) == []


async def test_play_pause_alternates_across_the_player_and_the_remote_and_begins_with_pause(home):
    port = await home.add(Screen("42LK550"))
    await home.call("send_command", REMOTE, command=["play_pause", "menu", "Play Pause", "Stop"])
    await asyncio.gather(home.call("media_play_pause"), home.call("media_play_pause"))
    assert writes(port) == [b"mc 01 %s\r" % code for code in (b"ba", b"43", b"b0", b"b1", b"b0", b"ba")]
    await home.call("turn_off")
    await home.call("turn_on")
    await home.call("media_play_pause")
    assert writes(port)[-1] == b"mc 01 ba\r"
