"""What each family offers, and the bytes of each write."""

import asyncio

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.lg_serial import PLATFORMS
from simulator import Screen

from .clock import timed, until
from .rig import FAMILY_OF, writes

MODEL_OF = {family: model for model, family in FAMILY_OF.items()}
WRITES = [
    ("75UH5F", "number.tv_backlight", 100, b"mg 01 64\r"),
    ("75UH5F", "number.tv_contrast", 10, b"kg 01 0a\r"),
    ("75UH5F", "number.tv_brightness", 0, b"kh 01 00\r"),
    ("75UH5F", "number.tv_color", 16, b"ki 01 10\r"),
    ("75UH5F", "number.tv_tint", 17, b"kj 01 11\r"),
    ("75UH5F", "number.tv_sharpness", 50, b"kk 01 32\r"),
    ("75UH5F", "number.tv_color_temperature", 3200, b"xu 01 70\r"),
    ("75UH5F", "number.tv_color_temperature", 13000, b"xu 01 d2\r"),
    ("75UH5F", "number.tv_power_on_delay", 250, b"fh 01 fa\r"),
    ("42LK550", "number.tv_color_temperature", 100, b"xu 01 64\r"),
    ("42LK550", "number.tv_sharpness", 100, b"kk 01 64\r"),
    ("42LK550", "number.tv_treble", 1, b"kr 01 01\r"),
    ("42LK550", "number.tv_bass", 2, b"ks 01 02\r"),
    ("42LK550", "number.tv_balance", 3, b"kt 01 03\r"),
    ("42LK550", "select.tv_aspect_ratio", "cinema_zoom_16", b"kc 01 1f\r"),
    ("42LK550", "select.tv_energy_saving", "screen_off", b"jq 01 05\r"),
    ("UN570H", "select.tv_aspect_ratio", "original", b"kc 01 06\r"),
    ("UN570H", "select.tv_aspect_ratio", "just_scan", b"kc 01 09\r"),
    ("32LC4", "select.tv_input", "HDMI 2", b"kb 01 08\r"),
    ("37LB5D", "select.tv_color_preset", "warm", b"ku 01 02\r"),
    ("47WS50MS", "select.tv_input", "DisplayPort", b"xb 01 c0\r"),
    ("47WS50MS", "select.tv_picture_mode", "cinema", b"dx 01 02\r"),
    ("47WS50MS", "select.tv_burn_in_treatment", "orbiter", b"jp 01 02\r"),
    ("47WS50MS", "select.tv_burn_in_treatment", "off", b"jp 01 08\r"),
    ("75UH5F", "select.tv_picture_mode", "hospital", b"dx 01 12\r"),
    ("75UH5F", "select.tv_sound_mode", "news", b"dy 01 07\r"),
    ("75UH5F", "select.tv_pm_mode", "screen_off", b"sn 01 0c 02\r"),
    ("75UH5F", "select.tv_state_after_a_power_cut", "on", b"tr 01 02\r"),
    ("M4716C", "select.tv_energy_saving", "level_3", b"fl 01 03\r"),
    ("43UD79", "select.tv_split_screen", "four", b"kn 01 09\r"),
    ("43UD79", "select.tv_input_of_picture_2", "usbc", b"xc 01 e0\r"),
    ("43UD79", "select.tv_input_of_picture_4", "hdmi1", b"xe 01 90\r"),
    ("43UD79", "select.tv_aspect_ratio", "1_1", b"xf 01 02\r"),
    ("43UD79", "select.tv_color_preset", "warm", b"ku 01 02\r"),
    ("55LS55A", "select.tv_power_off_without_use", "8_hours", b"mn 01 03\r"),
    ("75UH5F", "select.tv_power_off_without_use", "4_hours", b"mn 01 01\r"),
    ("75UH5F", "select.tv_display_power_management", "1_minute", b"fj 01 04\r"),
    ("M4716C", "select.tv_display_power_management", "on", b"fj 01 01\r"),
    ("75UH5F", "select.tv_panel_key_lock", "all_but_power", b"to 01 01\r"),
    ("75UH5F", "select.tv_fail_over", "auto", b"mi 01 01\r"),
    ("75UH5F", "select.tv_audio_output", "fixed", b"sn 01 aa 02\r"),
    ("75UH5F", "switch.tv_local_dimming", "off", b"sn 01 c1 00\r"),
    ("75UH5F", "select.tv_rotation", "270", b"th 01 02\r"),
    ("75UH5F", "select.tv_input_rotation", "180", b"sn 01 85 03\r"),
    ("75UH5F", "number.tv_red_gain", 254, b"jm 01 fe\r"),
    ("75UH5F", "number.tv_green_gain", 1, b"jn 01 01\r"),
    ("75UH5F", "number.tv_blue_gain", 2, b"jo 01 02\r"),
    ("HECTO", "select.tv_energy_saving", "maximum", b"np 01 02\r"),
    ("75UH5F", "switch.tv_speaker", "off", b"dv 01 00\r"),
    ("75UH5F", "switch.tv_natural_tile_mode", "on", b"dj 01 01\r"),
    ("75UH5F", "switch.tv_no_signal_power_off", "on", b"fg 01 01\r"),
    ("75UH5F", "switch.tv_wake_on_lan", "off", b"fw 01 00\r"),
    ("M4716C", "switch.tv_automatic_volume", "on", b"du 01 01\r"),
]


@pytest.mark.parametrize("family", MODEL_OF)
async def test_each_platform_of_each_family(home, snapshot, family):
    await home.add(Screen(MODEL_OF[family]), model=family)
    registry = er.async_get(home.hass)
    disabled = [entity.entity_id for entity in registry.entities.values() if entity.disabled]
    for entity_id in disabled:
        registry.async_update_entity(entity_id, disabled_by=None)
    await asyncio.sleep(45)

    def describe(state):
        entity = registry.async_get(state.entity_id)
        facts = {
            "key": entity.unique_id.removeprefix(entity.config_subentry_id),
            "category": entity.entity_category,
            "default": "disabled" if state.entity_id in disabled else None,
            **state.attributes,
        }
        return " | ".join([state.state, *(f"{name}={value}" for name, value in facts.items() if value is not None)])

    for platform in PLATFORMS:
        states = home.hass.states.async_all(platform)
        assert {state.entity_id: describe(state) for state in states} == snapshot(name=platform.value)


@pytest.mark.usefixtures("all_entities_enabled")
@pytest.mark.parametrize(("model", "entity_id", "value", "request_"), WRITES)
async def test_a_write_sends_these_bytes_and_shows_at_once(home, model, entity_id, value, request_):
    port = await home.add(Screen(model))
    action, data = {
        "number": ("set_value", {"value": value}),
        "select": ("select_option", {"option": value}),
        "switch": (f"turn_{value}", {}),
    }[entity_id.partition(".")[0]]
    await home.call(action, entity_id, **data)
    assert (writes(port), home.state(entity_id)) == ([request_], str(value))


@pytest.mark.usefixtures("all_entities_enabled")
async def test_auto_adjust(home):
    port = await home.add(Screen("42LK550"))
    await home.call("press", "button.tv_auto_adjust")
    assert writes(port) == [b"ju 01 01\r"]


@pytest.mark.usefixtures("all_entities_enabled")
@pytest.mark.parametrize(
    ("action", "entity_id", "data"),
    [
        ("set_value", "number.tv_sharpness", {"value": 51}),
        ("select_option", "select.tv_aspect_ratio", {"option": "4_3"}),
        ("select_source", "media_player.tv", {"source": "HDMI 9"}),
        ("select_sound_mode", "media_player.tv", {"sound_mode": "loud"}),
    ],
)
async def test_a_value_that_the_family_lacks_is_refused_and_not_sent(home, action, entity_id, data):
    port = await home.add(Screen("75UH5F"))
    with pytest.raises(ServiceValidationError):
        await home.call(action, entity_id, **data)
    assert writes(port) == []


async def test_the_sound_mode_is_also_the_media_players(home):
    port = await home.add(Screen("75UH5F"))
    await home.call("select_sound_mode", sound_mode="music")
    assert (writes(port), home.state("select.tv_sound_mode")) == ([b"dy 01 02\r"], "music")


async def test_a_rare_option_is_offered_once_the_display_has_shown_it(home):
    screen = Screen("OLED55C2")
    await home.add(screen)
    assert "21_9" not in home.attribute("options", "select.tv_aspect_ratio")
    screen.values["kc"] = 0x0C
    await until(lambda: home.state("select.tv_aspect_ratio") == "21_9", within=65)


async def test_faults_and_the_reason_for_power_off_show(home):
    screen = Screen("M4716C")
    screen.facts["dw"] = "01"
    await home.add(screen)
    screen.facts.update(dw="00", dp="00", kz="01")
    await asyncio.sleep(65)
    assert [home.state(f"binary_sensor.tv_{name}") for name in ("fan", "lamp", "signal")] == ["on", "on", "off"]
    screen.switch(False, reason="03")
    await until(lambda: home.state("sensor.tv_power_off_reason") == "sleep_timer", within=5)


async def test_an_idle_display_writes_no_state_and_disabled_entities_are_not_polled(home):
    port = await home.add(Screen("75UH5F"), settle=30)
    reported = [state.last_reported for state in home.hass.states.async_all()]
    port.line.requests.clear()
    await asyncio.sleep(200)
    assert [state.last_reported for state in home.hass.states.async_all()] == reported
    assert (b"kg 01 ff\r" in port.line.requests, b"ki 01 ff\r" in port.line.requests) == (True, False)


async def test_a_change_writes_only_the_entity_that_shows_it(home):
    await home.add(screen := Screen("75UH5F"), Screen("75UH5F", 2), settle=30)
    await home.call("volume_up")
    await asyncio.sleep(1)
    reported = {state.entity_id: state.last_reported for state in home.hass.states.async_all()}
    screen.values["kg"] = 33
    await asyncio.sleep(100)
    written = [one for one in home.hass.states.async_all() if one.last_reported != reported[one.entity_id]]
    assert [(one.entity_id, one.state) for one in written] == [("number.tv_contrast", "33")]


@pytest.mark.usefixtures("all_entities_enabled")
async def test_3d_goes_by_the_model_number_and_is_never_read(home):
    port = await home.add(Screen("42LW5400"), settle=100)
    assert home.state("select.tv_3d") is None
    await home.options("settings", {"model_number": "42LW5400"})
    await asyncio.sleep(100)
    await home.update()
    for option in ("side_by_side", "off"):
        await home.call("select_option", "select.tv_3d", option=option)
        assert (home.state("select.tv_3d"), home.attribute("assumed_state", "select.tv_3d")) == (option, True)
    assert [one for one in port.line.requests if one.startswith(b"xt")] == [
        b"xt 01 00 01 01 0a\r",
        b"xt 01 01 00 00 00\r",
    ]


@pytest.mark.usefixtures("all_entities_enabled")
async def test_commands_wait_for_a_restart(home):
    port = await home.add(screen := Screen("75UH5F"))
    states = home.record()
    await home.call("press", "button.tv_restart")
    assert writes(port) == [b"ka 01 02\r"]
    assert await timed(home.call("set_value", "number.tv_backlight", value=3)) > screen.warm_up
    assert (screen.values["mg"], states) == (3, [])


@pytest.mark.parametrize(
    ("model", "options", "while_on", "in_standby"),
    [
        ("42LK550", {}, True, None),
        ("42LK550", {"playback_buttons": False}, None, None),
        ("42LK550", {"playback_buttons": False, "send_only": True}, True, True),
        ("75UH5F", {}, None, None),
    ],
)
async def test_only_a_tv_that_is_on_is_marked_for_its_playback_buttons(home, model, options, while_on, in_standby):
    await home.add(Screen(model), model_number=model, **options)
    for action, is_assumed in (("turn_on", while_on), ("turn_off", in_standby), ("turn_on", while_on)):
        await home.call(action)
        await asyncio.sleep(40)
        assert home.attribute("assumed_state") is is_assumed


async def test_the_option_for_playback_buttons_takes_effect_at_once(home):
    await home.add(Screen("42LK550"))
    marks, states = home.record(attribute="assumed_state"), home.record()
    for wanted in (False, True):
        await home.options("settings", {"playback_buttons": wanted})
    assert (marks, states) == ([None, True], [])
