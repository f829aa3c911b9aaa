"""Adding, changing and removing displays on a running line."""

import asyncio

from homeassistant.helpers import device_registry as dr
import pytest

from simulator import Quirk, Screen

from .rig import ALL, DOMAIN, writes


async def test_displays_of_other_families_come_and_go_over_the_one_connection(home):
    port = await home.add(Screen("42LK550"))
    states = home.record()
    port.line.screens += [Screen("75UH5F", 2), Screen("37LB5D", 50)]
    await home.add_display({}, {})
    await asyncio.sleep(20)
    assert [one["detected"] for one in home.displays()] == ["tv_2009", "signage_webos", "tv_2007"]
    assert home.state("media_player.lg_signage_2") == home.state("media_player.lg_tv_50") == home.state(ALL) == "on"

    for subentry_id in list(home.entry.subentries)[1:]:
        home.hass.config_entries.async_remove_subentry(home.entry, subentry_id)
    await asyncio.sleep(2)
    port.line.requests.clear()
    await asyncio.sleep(10)
    assert {request.split()[1] for request in port.line.requests} == {b"01"}
    assert sorted(home.hass.states.async_entity_ids("media_player")) == ["media_player.tv"]
    assert len(dr.async_entries_for_config_entry(dr.async_get(home.hass), home.entry.entry_id)) == 1
    assert (port.connections, states) == (1, [])


async def test_a_display_in_standby_gets_the_lowest_free_set_id(home):
    await home.add(Screen("42LK550"), Screen("42LK550", 3))
    await home.add_display({}, "add_anyway", {})
    assert [one["set_id"] for one in home.displays()] == [1, 3, 2]


@pytest.mark.parametrize(("text", "error"), [("1-2", "set_id_taken"), ("two", "invalid_set_ids")])
async def test_a_set_id_that_is_taken_or_no_number_is_refused(home, text, error):
    await home.add(Screen("42LK550"))
    assert (await home.add_display({"set_ids": text}))["errors"] == {"set_ids": error}


async def test_two_flows_cannot_add_one_display_twice(home):
    (await home.add(Screen("42LK550"))).line.screens.append(Screen("UN570H", 2))
    first = await home.add_display({"set_ids": "2"})
    await home.add_display({"set_ids": "2"}, {})
    assert (await home.walk(home.hass.config_entries.subentries, first, {}))["reason"] == "already_configured"


async def test_a_line_that_is_not_running_says_so(home):
    await home.add(Screen("42LK550"))
    await home.close()
    assert (await home.add_display({"set_ids": "2"}))["reason"] == "not_loaded"
    assert (await home.options("settings"))["reason"] == "not_loaded"


async def test_a_changed_set_id_keeps_the_entities(home):
    port = await home.add(Screen("42LK550"))
    port.line.screens[0].set_id = 12
    await home.options("settings", {"set_id": " 12 "})
    await home.call("volume_set", volume_level=0.2)
    assert (writes(port), port.connections) == ([b"kf 0c 14\r"], 1)


async def test_a_changed_model_changes_the_codes(home):
    port = await home.add(Screen("32LC4"), model="tv_2007")
    assert home.attribute("source") == "RGB"
    await home.options("settings", {"model": "tv_2007_europe"})
    await asyncio.sleep(3)
    assert (home.attribute("source"), port.connections) == ("HDMI 1", 1)


async def test_a_renamed_display_renames_its_device(home):
    await home.add(Screen("42LK550"))
    (subentry,) = home.entry.subentries.values()
    home.hass.config_entries.async_update_subentry(home.entry, subentry, title="Lobby")
    await home.hass.async_block_till_done()
    device = dr.async_get(home.hass).async_get_device_by_identifier((DOMAIN, subentry.subentry_id), home.entry.entry_id)
    assert device.name == "Lobby"


async def test_the_row_and_the_options_show_the_name_that_was_given_last(home):
    await home.add(Screen("42LK550"), Screen("42LK550", 2))
    devices, (first, second) = dr.async_get(home.hass), home.entry.subentries.values()

    async def names():
        pages = [await home.options(*page) for page in ((), ["settings"], ["sources"], ["add_source"])]
        shown = {page["description_placeholders"]["display"] for page in pages}
        return {first.title, home.attribute("friendly_name"), *shown}

    devices.async_update_device(home.device().id, name_by_user="Lounge")
    assert (await names(), second.title) == ({"Lounge"}, "TV 2")
    await home.reload()
    devices.async_update_device(home.device().id, name_by_user=None)
    assert await names() == {"TV"}

    await home.close()  # As in a release that left the row alone.
    devices.async_update_device(home.device().id, name_by_user="Bar")
    await home.reload()
    assert await names() == {"Bar"}
    home.hass.config_entries.async_update_subentry(home.entry, first, title="Lobby")
    assert await names() == {"Lobby"}


@pytest.mark.parametrize(
    ("field", "text", "error"),
    [
        ("set_id", "2", "set_id_taken"),
        ("set_id", "3, 4", "invalid_set_id"),
        ("set_id", "0", "invalid_set_id"),
        ("mac", "a8:23", "invalid_mac"),
        ("wake_address", "tv.lan", "invalid_wake_address"),
    ],
)
async def test_a_bad_setting_is_refused_and_nothing_is_stored(home, field, text, error):
    await home.add(Screen("42LK550"), Screen("42LK550", 2))
    before = home.displays()
    assert (await home.options("settings", {field: text, "max_volume": 5}))["errors"] == {field: error}
    assert home.displays() == before


def layout(result):
    """Return a form's fields in order. A section is a tuple: whether it is collapsed, and then its fields."""
    return [
        (part.options["collapsed"], *part.schema.schema) if hasattr(part, "options") else key
        for key, part in result["data_schema"].schema.items()
    ]


async def test_the_settings_begin_with_what_most_owners_want_and_an_error_is_never_folded_away(home):
    await home.add(Screen("42LK550"))
    *in_sight, waking, rare = layout(await home.options("settings"))
    assert in_sight == ["model_number", "max_volume", "source_wakes", "playback_buttons"]
    assert (waking[:2], rare[:2]) == ((True, "mac"), (True, "set_id"))
    result = await home.options("settings", {"waking": {"mac": "a8:23"}, "advanced": {"set_id": "5"}})
    assert layout(result)[4:6] == ["mac", (True, "wake_address", "bridge_sleeps")]
    shown = {key: key.description for key in result["data_schema"].schema["advanced"].schema.schema}
    assert shown["set_id"] == {"suggested_value": "5"}


async def test_the_sources_begin_with_hdmi_and_those_in_use(home):
    screen = Screen("42LK550")
    await home.add(screen)
    await home.options("sources", {"other": {"AV 2": "Wii"}})
    screen.values["xb"] = 0x00
    await asyncio.sleep(5)
    *in_sight, other, _ = layout(await home.options("sources"))
    assert (in_sight, other[:2]) == (["HDMI 1", "HDMI 2", "HDMI 3", "HDMI 4", "TV", "AV 2"], (True, "Cable"))
    assert "Wii" in home.attribute("source_list")


async def test_settings_keep_what_was_not_typed_and_a_mac_address_can_be_removed(home):
    await home.add(Screen("42LK550"))
    await home.options(
        "settings", {"mac": "A8-23-FE-01-02-03", "wake_address": "127.0.0.1", "advanced": {"wake_timeout": 99}}
    )
    assert home.displays()[0].items() >= {"mac": "a8:23:fe:01:02:03", "wake_address": "127.0.0.1:9"}.items()
    await home.options("settings", {"advanced": {}})
    assert home.displays()[0].items() >= {"mac": None, "wake_timeout": 99}.items()


async def test_the_maximum_volume_holds_for_levels_and_steps(home):
    port = await home.add(Screen("42LK550"))
    await home.options("settings", {"max_volume": 30})
    await home.call("volume_set", volume_level=0.9)
    await home.call("volume_up")
    assert (writes(port), home.attribute("volume_level")) == ([b"kf 01 1e\r"], 0.3)


async def test_the_poll_interval_can_be_raised(home):
    port = await home.add(Screen("42LK550"))
    await home.options("settings", {"advanced": {"poll_interval": 30}})
    await asyncio.sleep(40)
    port.line.requests.clear()
    await asyncio.sleep(300)
    assert port.line.requests.count(b"xb 01 ff\r") == 10


async def test_input_polling_is_on_until_it_is_switched_off(home):
    await home.add(Screen("42LK550"))
    assert (await home.options("settings"))["data_schema"]({"advanced": {}})["advanced"]["poll_input"] is True
    await home.options("settings", {"advanced": {"poll_input": False}})
    (display,) = home.entry.runtime_data.wall.displays
    assert (home.displays()[0]["poll_input"], display.state.options.poll_input) == (False, False)


async def test_volume_polling_can_be_switched_off_so_that_no_bar_flashes(home):
    screen = Screen("42LK550", quirks=[Quirk.VOLUME_READ_FLASHES])
    port = await home.add(screen)
    await home.options("settings", {"advanced": {"poll_volume": False}})
    await asyncio.sleep(1)
    screen.volume_flashes = 0
    await asyncio.sleep(200)
    await home.call("volume_set", volume_level=0.2)
    assert home.attribute("volume_level") == 0.2
    await home.call("volume_up")
    assert (screen.volume_flashes, writes(port)) == (0, [b"kf 01 14\r", b"mc 01 02\r"])
    await asyncio.sleep(5)  # The key has put the bar on the screen anyway, so the new level is read, once.
    assert home.attribute("volume_level") == 0.21
    screen.volume_flashes = 0
    await asyncio.sleep(200)
    assert screen.volume_flashes == 0


async def test_without_polling_values_are_read_once_and_then_on_request(home):
    screen = Screen("42LK550")
    port = await home.add(screen)
    home.hass.config_entries.async_update_entry(home.entry, pref_disable_polling=True)
    await home.reload(settle=20)
    port.line.requests.clear()
    screen.values["kf"] = 40
    await asyncio.sleep(200)
    assert (list(port.line.requests), home.attribute("volume_level")) == ([], 0.12)
    await home.update()
    assert home.attribute("volume_level") == 0.4


async def test_playback_buttons_are_on_until_they_are_switched_off(home):
    await home.add(Screen("42LK550"))
    for typed, stored in (({}, True), ({"playback_buttons": False}, False), ({}, False)):
        await home.options("settings", typed)
        assert home.displays()[0]["playback_buttons"] is stored
