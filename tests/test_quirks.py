"""Odd bytes and refused settings, as real displays are reported to have them."""

import asyncio

from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
import pytest

from simulator import Quirk, Screen

from .clock import timed, until
from .rig import writes

ODD_BYTES = [
    Quirk.NOISE_BEFORE_REPLY,
    Quirk.DOUBLED_REPLY,
    Quirk.ECHO,
    Quirk.BARE_NG,
    Quirk.NG_REPEATS_DATA,
    Quirk.UNPADDED_REPLY,
    Quirk.UPPER_CASE_HEX,
    Quirk.THREE_DIGIT_ID,
    Quirk.STRAY_CHANNEL_REPLY,
    Quirk.STRAY_STATUS_REPLY,
    Quirk.CAPITAL_LETTER,
    Quirk.SWAPPED_CASE,
    Quirk.ANSWERS_AS_00,
    Quirk.BARE_ACK,
    Quirk.NO_POWER_READ,
    Quirk.READS_IN_STANDBY,
    Quirk.CHATTER,
    Quirk.BYTE_BY_BYTE,
    Quirk.TELNET,
    Quirk.DROPS_OLDER_CLIENT,
    Quirk.CLOSES_IDLE_SOCKETS,
    Quirk.CLOSES_AFTER_REPLY,
]


@pytest.mark.parametrize("quirk", ODD_BYTES)
async def test_odd_bytes_change_nothing_from_set_up_to_use(home, log, quirk):
    screen = Screen("75UH5F", 12, quirks=[quirk])
    screen.values["xb"] = 0xC0
    port = await home.rig.port(screen, quirks=[quirk])
    await home.flow("serial", {"device": port.url, "set_ids": "12"}, {})
    await asyncio.sleep(20)
    player = "media_player.lg_signage_12"
    states = home.record(player)
    assert [home.attribute(name, player) for name in ("source", "volume_level")] == ["DisplayPort", 0.12]
    expected = {
        "number.{}_contrast": "80",
        "number.{}_backlight": "70",
        "number.{}_balance": None,
        "select.{}_picture_mode": "general",
        "sensor.{}_hours_in_use": "7210",
        "binary_sensor.{}_signal": "on",
    }
    assert {name: home.state(name.format("lg_signage_12")) for name in expected} == expected
    (device,) = dr.async_entries_for_config_entry(dr.async_get(home.hass), home.entry.entry_id)
    assert (device.model, device.serial_number, device.sw_version) == ("75UH5F-HJ", "123ABCDEF456", "04.13.50")

    await home.call("volume_set", player, volume_level=0.1)
    await asyncio.sleep(100)
    await home.call("turn_off", player)
    await asyncio.sleep(40)
    assert (screen.values["kf"], states, log()) == (10, ["off"], [])


async def test_an_input_is_one_source_and_keeps_its_pc_variant(home):
    screen = Screen("55LS55A")
    screen.values["xb"] = 0xA0
    port = await home.add(screen)
    assert (home.attribute("source"), home.attribute("source_list").count("HDMI 1")) == ("HDMI 1", 1)
    await home.call("select_source", source="HDMI 2")
    await home.reload()
    await home.call("select_source", source="HDMI 1")
    assert writes(port) == [b"xb 01 91\r", b"xb 01 a0\r"]


async def test_an_input_that_reads_back_as_its_pc_variant_does_not_flicker(home):
    await home.add(Screen("42LK550", quirks=[Quirk.PC_INPUT_CODES]))
    sources = home.record(attribute="source")
    await home.call("select_source", source="HDMI 2")
    await asyncio.sleep(10)
    assert sources == ["HDMI 2"]


async def test_media_playback_refuses_for_a_while_and_takes_nothing_away(home, log):
    screen = Screen("UN570H")
    await home.add(screen)
    states, features = home.record(), home.record(attribute="supported_features")
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    await asyncio.sleep(100)
    assert (home.attribute("source"), home.state("number.tv_contrast")) == (None, "unknown")
    with pytest.raises(HomeAssistantError, match="may be playing media"):
        await home.call("volume_set", volume_level=0.2)
    screen.quirks.remove(Quirk.MEDIA_PLAYBACK)
    await until(lambda: home.state("number.tv_contrast") == "80", within=6)
    assert (states, features, home.attribute("volume_level"), log()) == ([], [], 0.12, [])


@pytest.mark.usefixtures("all_entities_enabled")
async def test_a_setting_that_a_pc_label_blocks_appears_when_it_first_answers(home):
    screen = Screen("42LK550", quirks=[Quirk.PC_LABEL, Quirk.NO_BALANCE])
    port = await home.add(screen)
    assert [home.state(f"number.tv_{key}") for key in ("color", "balance", "contrast")] == [None, None, "80"]
    assert home.attribute("volume_level") == 0.12
    screen.quirks.remove(Quirk.PC_LABEL)
    await until(lambda: home.state("number.tv_color") == "55", within=65)
    assert port.connections == 1


async def test_energy_saving_blocks_the_backlight_only_while_it_lasts(home):
    await home.add(Screen("75UH5F", quirks=[Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT]))
    await home.call("select_option", "select.tv_energy_saving", option="maximum")
    with pytest.raises(HomeAssistantError, match="energy saving"):
        await home.call("set_value", "number.tv_backlight", value=10)
    await until(lambda: home.state("number.tv_backlight") == "unknown", within=6)
    await home.call("select_option", "select.tv_energy_saving", option="off")
    await until(lambda: home.state("number.tv_backlight") == "70", within=6)


@pytest.mark.parametrize("from_the_start", [True, False])
async def test_with_external_sound_there_is_no_stale_level_and_the_keys_are_used(home, from_the_start):
    screen = Screen("OLED55C2", quirks=[Quirk.EXTERNAL_SOUND] if from_the_start else [])
    await home.add(screen)
    screen.quirks.add(Quirk.EXTERNAL_SOUND)
    await until(lambda: home.attribute("volume_level") is None, within=6)
    await home.call("volume_up")
    await home.call("volume_down")
    await home.call("volume_mute", is_volume_muted=True)
    assert list(screen.done) == [("mc", b"\x02"), ("mc", b"\x03"), ("mc", b"\x09")]


async def test_a_step_notices_external_sound_before_polling_does(home):
    await home.add(screen := Screen("OLED55C2"), poll_interval=60)
    screen.quirks.add(Quirk.EXTERNAL_SOUND)
    await home.call("volume_up")
    assert (home.attribute("volume_level"), list(screen.done)) == (None, [("mc", b"\x02")])


async def test_a_display_without_speakers_has_no_volume_control(home):
    await home.add(Screen("47WS50MS", quirks=[Quirk.NO_SPEAKERS]))
    assert home.attribute("supported_features") == Feature.TURN_ON | Feature.TURN_OFF | Feature.SELECT_SOURCE


async def test_reads_that_get_no_reply_back_off_and_hold_up_no_command(home):
    port = await home.add(Screen("47WS50MS", quirks=[Quirk.SILENT_REFUSALS, Quirk.NO_BALANCE]), settle=30)
    states = home.record()
    for level in range(100):
        await asyncio.sleep(0.93)
        assert await timed(home.call("volume_set", volume_level=level / 100)) < 0.25
    port.line.requests.clear()
    await asyncio.sleep(1200)
    assert (home.displays()[0]["detected"], states) == ("signage", [])
    assert 0 < port.line.requests.count(b"kt 01 ff\r") <= 4


async def test_a_value_whose_read_falls_silent_does_not_go_stale(home):
    screen = Screen("42LK550")
    await home.add(screen)
    screen.unanswered.add("kf")
    await until(lambda: home.attribute("volume_level") is None, within=20)
    await home.call("volume_up")
    assert (home.state(), list(screen.done)) == ("on", [("mc", b"\x02")])


async def test_mute_uses_no_key_that_could_open_a_menu(home):
    screen = Screen("42LK550", quirks=[Quirk.DOUBLE_MUTE_OPENS_MENU])
    await home.add(screen)
    for muted in (True, False, True):
        await home.call("volume_mute", is_volume_muted=muted)
    assert (screen.values["ke"], screen.menu_open) == (0x00, False)


async def test_a_value_outside_the_tables_breaks_no_entity(home, log):
    screen = Screen("75UH5F")
    await home.add(screen)
    screen.values.update(kc=0x7E, kg=0xC8, kd=0x33, kf=0xF0)
    await asyncio.sleep(70)
    entities = ("select.tv_aspect_ratio", "number.tv_contrast", "switch.tv_screen")
    assert [home.state(entity_id) for entity_id in entities] == ["unknown"] * 3
    assert (home.attribute("volume_level"), log()) == (None, [])
    await home.call("select_option", "select.tv_aspect_ratio", option="original")
    assert home.state("select.tv_aspect_ratio") == "original"


async def test_a_silent_set_that_wakes_into_an_app_takes_a_key(home, log):
    screen = Screen("42LK550", on=False, quirks=[Quirk.SILENT_REFUSALS, Quirk.MEDIA_PLAYBACK])
    await home.add(screen, model_number="42LK550")
    await home.call("turn_on")
    assert await timed(home.call("send_command", "remote.tv", command=["down", "down"], delay_secs=0)) < 16
    assert (screen.done.count(("mc", b"\x41")), home.state(), log()) == (2, "on", [])


@pytest.mark.parametrize("gap", [0.1, 0.3, 0.9])
async def test_a_volume_that_was_refused_at_first_does_not_end_a_newer_mute(home, gap):
    screen = Screen("75UH5F", quirks=[Quirk.REFUSES_AFTER_A_CHANGE, Quirk.VOLUME_ENDS_MUTE])
    await home.add(screen, settle=40)
    await home.call("select_source", source="HDMI 2")
    volume = asyncio.create_task(home.call("volume_set", volume_level=0.4))
    await asyncio.sleep(gap)
    await home.call("volume_mute", is_volume_muted=True)
    await volume
    await asyncio.sleep(20)
    assert (screen.values["kf"], screen.values["ke"], home.attribute("is_volume_muted")) == (40, 0, True)
