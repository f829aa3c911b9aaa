"""The settings of *All displays*."""

import asyncio

from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest

from simulator import Screen

from .clock import now, until
from .rig import ALL, like, writes

BACKLIGHT, SCREEN = "number.all_displays_backlight", "switch.all_displays_screen"
MODE, LIGHT = "select.all_displays_picture_mode", "light.all_displays_picture"


def wall_entities(home):
    entities = er.async_get(home.hass).entities.values()
    return {one.entity_id: not one.disabled for one in entities if one.config_subentry_id is None}


@pytest.mark.usefixtures("all_entities_enabled")
async def test_a_setting_goes_once_to_all_and_shows_where_all_agree(home):
    screens = [Screen("75UH5F", set_id) for set_id in (1, 2)]
    port = await home.add(*screens, settle=20)
    for action, entity_id, data, request, state in (
        ("set_value", BACKLIGHT, {"value": 16}, b"mg 00 10\r", "16"),
        ("turn_off", SCREEN, {}, b"kd 00 01\r", "off"),
        ("turn_on", LIGHT, {}, b"kd 00 00\r", "on"),
        ("turn_on", LIGHT, {"brightness_pct": 32}, b"mg 00 20\r", "on"),
        ("select_option", MODE, {"option": "hospital"}, b"dx 00 12\r", "hospital"),
    ):
        await home.call(action, entity_id, **data)
        assert (writes(port), home.state(entity_id)) == ([request], state)
    await home.call("turn_off", "switch.tv_2_screen")
    assert [home.state(one) for one in (SCREEN, LIGHT)] == ["unknown"] * 2

    await home.call("turn_off", ALL)
    await asyncio.sleep(5)
    assert await async_setup_component(home.hass, "scene", {})
    await home.hass.async_block_till_done()
    scene = {BACKLIGHT: "9", LIGHT: "on", MODE: "standard", ALL: {"state": "on", "source": "HDMI 2"}}
    await home.hass.services.async_call("scene", "apply", {"entities": scene}, blocking=True)
    assert [[one.values[name] for name in ("xb", "dx", "mg", "kd")] for one in screens] == [[0x91, 1, 9, 0]] * 2


async def test_they_come_and_go_with_what_all_displays_have(home):
    screens = [Screen("75UH5F"), Screen(like("75UH5F", without=["mg"]), 2), Screen("75UH5F", 3)]
    await home.add(*screens, settle=20)
    assert wall_entities(home) == {ALL: True, SCREEN: True, MODE: True, LIGHT: False}
    _, second, third = home.entry.subentries.values()
    entries = home.hass.config_entries
    entries.async_remove_subentry(home.entry, second.subentry_id)
    await until(lambda: home.state(BACKLIGHT) == str(screens[0].values["mg"]))
    entries.async_remove_subentry(home.entry, third.subentry_id)
    await until(lambda: wall_entities(home) == {})
    entries.async_add_subentry(home.entry, third)
    await until(lambda: home.state(BACKLIGHT) == str(screens[0].values["mg"]))
    entries.async_add_subentry(home.entry, second)
    await until(lambda: home.state(BACKLIGHT) == "unavailable")


async def test_a_setting_is_polled_for_as_long_as_any_entity_shows_it(home):
    screens = [Screen("75UH5F", set_id) for set_id in (1, 2)]
    port = await home.add(*screens, settle=20)
    for entity_ids, is_polled in ((["number.tv_backlight", "number.tv_2_backlight"], True), ([BACKLIGHT], False)):
        for entity_id in entity_ids:
            er.async_get(home.hass).async_update_entity(entity_id, disabled_by=er.RegistryEntryDisabler.USER)
        await asyncio.sleep(1)
        port.line.requests.clear()
        await asyncio.sleep(90)
        assert (b"mg 02 ff\r" in port.line.requests) == is_polled


@pytest.mark.usefixtures("all_entities_enabled")
async def test_while_only_some_are_on_their_values_show_and_cards_can_switch_them_off(home):
    def shown():
        player = [home.attribute(name, ALL) for name in ("source", "volume_level", "is_volume_muted")]
        return [*player, *map(home.state, (BACKLIGHT, SCREEN, MODE, LIGHT)), home.attribute("brightness", LIGHT)]

    def power():
        return home.state(ALL), home.attribute("assumed_state", ALL)

    screens = [Screen("75UH5F", set_id) for set_id in (1, 2, 3)]
    await home.add(*screens, settle=40)
    of_all = shown()
    assert (power(), {None, "unknown"}.intersection(of_all)) == (("on", None), set())
    screens[1].switch(False)
    await until(lambda: power() == ("unknown", True))
    assert shown() == of_all
    await home.call("set_value", "number.tv_3_backlight", value=5)
    assert home.state(BACKLIGHT) == "unknown"
    await home.call("turn_off", ALL)
    await asyncio.sleep(20)
    assert (power(), [screen.on for screen in screens]) == (("off", None), [False] * 3)
    assert [home.state(one) for one in (BACKLIGHT, LIGHT)] == ["unknown", "off"]


async def test_a_call_for_all_does_not_wait_for_panels_in_silent_standby(home):
    running, *others = screens = [Screen("42LK550", set_id) for set_id in (1, 2, 3, 4)]
    await home.add(*screens, settle=60)
    for screen in others:
        screen.switch(False)
    await asyncio.sleep(60)
    began, level = now(), running.values["kf"]
    for _ in range(5):
        await home.call("volume_down", ALL)
    assert (running.values["kf"], now() - began < 1) == (level - 5, True)
