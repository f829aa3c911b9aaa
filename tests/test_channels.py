"""The channel that is showing, channels as sources, and sources that wake."""

import asyncio

from homeassistant.exceptions import HomeAssistantError
import pytest

from simulator import Quirk, Screen

from .clock import until
from .rig import ALL, writes

NEWS = b"ma 01 00 00 07 00 02 22\r"


async def watching(home, code=0x00, country="US", **more):
    home.hass.config.country = country
    screen = Screen("42LK550", **more)
    screen.values["xb"] = code
    return screen, await home.add(screen)


@pytest.mark.parametrize(
    ("reply", "channel"), [("1f0011000202", "17-2"), ("00012c000046", "300"), ("070000000000", "7")]
)
async def test_the_channel_shows_while_a_tuner_does(home, reply, channel):
    screen, port = await watching(home)
    assert home.attribute("media_channel") == "9-1"
    screen.channel = bytes.fromhex(reply)
    await until(lambda: home.attribute("media_channel") == channel, within=4)
    await home.call("select_source", source="HDMI 1")
    port.line.requests.clear()
    await asyncio.sleep(100)
    assert (home.attribute("media_channel"), b"ma 01 ff\r" in port.line.requests) == (None, False)


async def test_elsewhere_the_channel_is_not_read(home):
    _, port = await watching(home, country="DE")
    assert (home.attribute("media_channel"), b"ma 01 ff\r" in port.line.requests) == (None, False)


async def test_a_named_channel_is_a_source_and_can_be_played_and_removed(home):
    _, port = await watching(home)
    await home.options("add_source", {"name": "News", "channel": " 07.2"})
    await home.call("select_source", source="news")
    assert (writes(port), home.state("select.tv_input"), home.attribute("media_channel")) == ([NEWS], "News", "7-2")
    await home.call("play_media", media_content_type="channel", media_content_id="9-1")
    await until(lambda: (home.attribute("source"), home.attribute("media_channel")) == ("TV", "9-1"), within=3)
    await home.reload()
    await home.call("play_media", media_content_type="channel", media_content_id="NEWS")
    assert (writes(port)[-1], home.attribute("source")) == (NEWS, "News")
    await home.options("sources", {"removed_sources": ["7-2"]})
    assert (home.attribute("source"), home.attribute("source_list")[-1]) == ("TV", "HDMI 4")


@pytest.mark.parametrize("quirks", [[], [Quirk.TUNES_ONLY_ON_A_TUNER]], ids=str)
async def test_a_channel_is_one_step_from_hdmi_and_keeps_its_tuner(home, quirks):
    screen, _ = await watching(home, 0x01, quirks=quirks)
    await home.options("add_source", {"name": "News", "channel": "7-2"})
    await home.call("select_source", source="HDMI 1")
    await home.call("select_source", source="News")
    assert (screen.values["xb"], screen.done[-1][1].hex(), home.attribute("source")) == (0x01, "000007000226", "News")


@pytest.mark.parametrize(
    ("typed", "errors"),
    [
        ({"name": "A", "channel": "seven"}, {"channel": "invalid_channel"}),
        ({"name": "A", "channel": "7", "code": "90"}, {"channel": "code_and_channel"}),
        ({"name": "HDMI 1", "channel": "7"}, {"name": "name_taken"}),
    ],
)
async def test_a_bad_channel_is_refused_and_nothing_is_stored(home, typed, errors):
    await watching(home)
    before = home.displays()
    assert ((await home.options("add_source", typed))["errors"], home.displays()) == (errors, before)


async def test_a_wall_tunes_each_tv_itself(home):
    screens = [Screen("42LK550", set_id) for set_id in (1, 2)]
    port = await home.add(*screens, added_channels={"7-2": None}, source_names={"7-2": "News"})
    await home.call("select_source", ALL, source="News")
    assert [screen.done[-1][0] for screen in screens] == ["ma", "ma"]
    assert not any(request.startswith(b"ma 00") for request in writes(port))


@pytest.mark.parametrize("target", ["media_player.tv", ALL])
async def test_choosing_a_source_wakes_the_display_if_the_user_wants_that(home, target):
    screen = Screen("42LK550", on=False)
    port = await home.add(screen, Screen("42LK550", 2, on=False))
    with pytest.raises(HomeAssistantError, match="is off"):
        await home.call("select_source", target, source="HDMI 2")
    await home.options("settings", {"source_wakes": True})
    with pytest.raises(HomeAssistantError, match="no source named"):
        await home.call("select_source", target, source="HDMI 9")
    assert writes(port) == []
    await home.call("select_source", target, source="HDMI 2")
    assert [(one.on, one.values["xb"]) for one in port.line.screens] == [(True, 0x91), (False, 0x90)]


@pytest.mark.parametrize(
    ("number", "refused", "sent"),
    [("43UW760H", [], [0x66]), ("42LK550", [0x66], [0x66, 0x46]), ("55LA9650", [0x66], [0x46])],
)
async def test_a_one_part_cable_channel_goes_by_its_number_alone_where_the_tv_can(home, number, refused, sent):
    def request(code):
        return b"ma 01 00 01 2c 00 00 %02x\r" % code

    home.hass.config.country = "US"
    screen = Screen("42LK550")
    screen.values["xb"] = 0x01
    port = await home.add(screen, model_number=number)
    port.line.tamper = lambda asked, reply: [(0, b"a 01 NG01x" if asked in map(request, refused) else reply)]
    await home.call("play_media", media_content_type="channel", media_content_id="300")
    assert writes(port) == [request(code) for code in sent]
