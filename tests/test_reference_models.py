"""Each of the five reference models, from the flow to daily use, through a pty and through a socket."""

import asyncio

import pytest

from simulator import Screen

from .clock import until
from .rig import FAMILY_OF, OTHER_SOURCE, REFERENCE_MODELS, writes


@pytest.mark.parametrize("pty", [True, False], ids=["serial", "network"])
@pytest.mark.parametrize("model", REFERENCE_MODELS)
async def test_set_up_with_only_the_port_and_use(home, log, model, pty):
    screen = Screen(model, 26)
    port = await home.rig.port(screen, pty=pty)
    form = ("serial", {"device": port.url}) if pty else ("network", {"host": "127.0.0.1", "port": port.port})
    await home.flow(*form, {})
    await asyncio.sleep(10)
    assert home.displays() == [{"set_id": 26, "model": "auto", "wide_id": False, "detected": FAMILY_OF[model]}]
    assert writes(port) == []

    name = "lg_signage_26" if "WS" in model else "lg_tv_26"
    player = f"media_player.{name}"
    assert home.state(player) == "on"
    assert home.attribute("device_class", player) == "tv"
    hdmi_1, (source, selects) = b"kb 1a 07\r" if model == "37LB5D" else b"xb 1a 90\r", OTHER_SOURCE[model]
    for action, data, request, attribute, value in [
        ("volume_set", {"volume_level": 0.29}, b"kf 1a 1d\r", "volume_level", 0.29),
        ("volume_up", {}, b"kf 1a 1e\r", "volume_level", 0.30),
        ("volume_down", {}, b"kf 1a 1d\r", "volume_level", 0.29),
        ("volume_mute", {"is_volume_muted": True}, b"ke 1a 00\r", "is_volume_muted", True),
        ("volume_mute", {"is_volume_muted": False}, b"ke 1a 01\r", "is_volume_muted", False),
        ("select_source", {"source": source}, f"{selects}\r".format("1a").encode(), "source", source),
    ]:
        await home.call(action, player, **data)
        assert (writes(port), home.attribute(attribute, player)) == ([request], value)
    assert home.state(f"select.{name}_input") == source
    assert home.attribute("options", f"select.{name}_input") == home.attribute("source_list", player)

    for action, entity_id, data, request, state in [
        ("select_option", f"select.{name}_input", {"option": "HDMI 1"}, hdmi_1, "HDMI 1"),
        ("select_option", f"select.{name}_aspect_ratio", {"option": "4_3"}, b"kc 1a 01\r", "4_3"),
        ("turn_off", f"switch.{name}_screen", {}, b"kd 1a 01\r", "off"),
        ("turn_on", f"switch.{name}_screen", {}, b"kd 1a 00\r", "on"),
        ("turn_on", f"switch.{name}_remote_lock", {}, b"km 1a 01\r", "on"),
        ("turn_off", f"switch.{name}_remote_lock", {}, b"km 1a 00\r", "off"),
        ("turn_off", f"switch.{name}_on_screen_display", {}, b"kl 1a 00\r", "off"),
        ("turn_on", f"switch.{name}_on_screen_display", {}, b"kl 1a 01\r", "on"),
        ("turn_off", player, {}, b"ka 1a 00\r", "off"),
    ]:
        await home.call(action, entity_id, **data)
        assert (writes(port), home.state(entity_id)) == ([request], state)

    await asyncio.sleep(10)
    assert (screen.on, home.state(player)) == (False, "off")
    await home.call("turn_on", player)
    assert (writes(port), home.state(player)) == ([b"ka 1a 01\r"], "on")
    await until(lambda: home.attribute("source", player) == "HDMI 1", within=12)
    assert log() == []


@pytest.mark.parametrize("model", REFERENCE_MODELS)
async def test_restart_in_standby_keeps_every_entity_and_turn_on_works(home, model):
    screen = Screen(model)
    port = await home.add(screen)
    entities = set(home.hass.states.async_entity_ids())
    capabilities = [home.attribute(name) for name in ("supported_features", "source_list")]
    screen.switch(False)
    await home.reload(settle=6)

    assert home.state() == "off"
    assert {state.entity_id for state in home.hass.states.async_all() if state.state != "unavailable"} == entities
    assert [home.attribute(name) for name in ("supported_features", "source_list")] == capabilities
    port.line.requests.clear()
    await asyncio.sleep(70)
    assert set(port.line.requests) == {b"ka 01 ff\r"}
    await home.call("turn_on")
    await until(lambda: home.state("switch.tv_screen") == "on", within=15)


async def test_set_id_1000_is_hex_on_the_wire(home):
    port = await home.rig.port(Screen("UN570H", 1000))
    await home.flow("serial", {"device": port.url, "set_ids": "1000"}, {})
    await home.call("volume_set", "media_player.lg_tv_1000", volume_level=1)
    assert writes(port) == [b"kf 3e8 64\r"]
