import asyncio

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
import pytest
import voluptuous as vol

from simulator import Quirk, Screen

from .clock import timed, until
from .rig import ALL, DOMAIN, TV, writes

PLAYERS = [TV, *(f"media_player.tv_{set_id}" for set_id in range(2, 226))]


def four(model="55LS55A", **more):
    return [Screen(model, set_id, **more) for set_id in range(1, 5)]


async def tile(home, **data):
    await home.hass.services.async_call(DOMAIN, "set_video_wall", data, blocking=True)


@pytest.mark.parametrize("model", ["55LS55A", "84WS70MS"])
async def test_a_command_goes_once_to_all_and_again_only_to_the_display_that_missed_it(home, model):
    screens = four(model)
    port = await home.add(*screens, settle=40)
    await home.call("volume_set", ALL, volume_level=0.2)
    assert (writes(port), home.attribute("volume_level", ALL)) == ([b"kf 00 14\r"], 0.2)

    screens[2].quirks.add(Quirk.IGNORES_BROADCAST_ONCE)
    await home.call("select_source", ALL, source="HDMI 2")
    assert writes(port) == [b"xb 00 91\r", b"xb 03 91\r"]
    assert [home.attribute("source", player) for player in (ALL, *PLAYERS[:4])] == ["HDMI 2"] * 5


async def test_the_line_stays_quiet_while_replies_collide(home):
    screens = four()
    screens[3].thinking = 0.12
    port = await home.add(*screens, settle=60)
    port.line.requests.clear()
    call = asyncio.create_task(home.call("volume_mute", ALL, is_volume_muted=True))
    await until(lambda: b"ke 00 00\r" in port.line.requests)
    await asyncio.sleep(0.15)
    assert (port.line.requests[-1], port.line.collisions > 0) == (b"ke 00 00\r", True)
    await call
    assert home.attribute("is_volume_muted", ALL) is True


@pytest.mark.parametrize("model", ["55LS55A", "84WS70MS", "42LK550"])
async def test_the_wall_switches_together_and_takes_a_source_straight_away(home, log, model):
    screens = four(model)
    port = await home.add(*screens, settle=40)
    states = home.record(ALL)
    await home.call("turn_off", ALL)
    await asyncio.sleep(15)
    assert (writes(port)[0], [screen.on for screen in screens]) == (b"ka 00 00\r", [False] * 4)
    screens[1].quirks.add(Quirk.IGNORES_BROADCAST_ONCE)
    await home.call("turn_on", ALL)
    assert (writes(port), [screen.on for screen in screens]) == ([b"ka 00 01\r"], [True, False, True, True])
    await home.call("select_source", ALL, source="HDMI 2")
    assert [(screen.on, screen.values["xb"]) for screen in screens] == [(True, 0x91)] * 4
    assert (states, log()) == (["off", "on"], [])


async def test_a_value_shows_only_where_all_agree(home):
    screens = four()
    await home.add(*screens, settle=40)
    screens[0].values["kf"] = 50
    await until(lambda: home.attribute("volume_level", ALL) is None)
    assert home.attribute("source", ALL) == "HDMI 1"
    await home.call("volume_up", ALL)
    screens[1].switch(False)
    await until(lambda: home.state(ALL) == "unknown")
    await home.call("volume_down", ALL)
    assert [screen.values["kf"] for screen in screens] == [50, 13, 12, 12]


async def test_families_with_different_codes_each_get_their_own(home):
    port = await home.add(Screen("37LB5D"), Screen("55LS55A", 2), settle=30)
    assert home.attribute("source_list", ALL) == ["RGB", "HDMI 1", "HDMI 2"]
    await home.call("select_source", ALL, source="HDMI 2")
    assert sorted(writes(port)) == [b"kb 01 08\r", b"xb 02 91\r"]
    with pytest.raises(ServiceValidationError):
        await home.call("select_source", ALL, source="DisplayPort")
    assert writes(port) == []


async def test_a_wall_that_is_off_or_cut_off_says_so(home):
    port = await home.add(*four(on=False))
    with pytest.raises(HomeAssistantError, match="All displays: The display is off"):
        await home.call("volume_set", ALL, volume_level=0.2)
    await port.stop()
    with pytest.raises(HomeAssistantError, match="port cannot be opened"):
        await home.call("turn_on", ALL)
    assert (home.state(ALL), writes(port)) == ("unavailable", [])


async def test_a_wall_that_never_wakes_fails_the_command_that_waits_for_it(home):
    await home.add(*four(on=False, quirks=[Quirk.IGNORES_POWER_ON]))
    await home.call("turn_on", ALL)
    with pytest.raises(HomeAssistantError, match="did not switch on"):
        await home.call("volume_set", ALL, volume_level=0.2)


async def test_a_display_that_was_just_switched_off_does_not_fail_the_wall(home):
    screens = four()
    await home.add(*screens, settle=40)
    screens[0].switch(False)
    await asyncio.sleep(0.01)
    await home.call("volume_set", ALL, volume_level=0.2)
    assert [screen.values["kf"] for screen in screens] == [12, 20, 20, 20]


async def test_tiles_are_numbered_in_the_order_given_and_tiling_can_be_switched_off(home):
    port = await home.add(*(Screen("47WS50MS", set_id) for set_id in range(1, 7)), settle=30)
    await tile(home, rows=2, columns=3, displays=PLAYERS[5::-1])
    layouts = [b"dd %02x 32\r" % set_id for set_id in range(1, 7)]
    assert sorted(writes(port)) == [*layouts, *(b"di %02x %02x\r" % (set_id, 7 - set_id) for set_id in range(1, 7))]
    await tile(home, tiling=False, displays=PLAYERS[:2])
    assert writes(port) == [b"dd 01 00\r", b"dd 02 00\r"]


async def test_15_by_15_writes_ff_as_a_layout_and_nothing_else_ever_sends_it(home):
    screens = [Screen("47WS50MS", set_id) for set_id in range(1, 226)]
    port = await home.add(*screens, model="signage", settle=40)
    assert writes(port) == []
    await tile(home, rows=15, columns=15, displays=PLAYERS)
    assert [(screen.values["dd"], screen.values["di"]) for screen in screens] == [(0xFF, n) for n in range(1, 226)]
    assert len(writes(port)) == 450


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"rows": 2, "columns": 2, "displays": PLAYERS[:3]}, "needs 4 different displays, but 3"),
        ({"rows": 1, "columns": 2, "displays": [TV, TV]}, "needs 2 different displays, but 1"),
        ({"rows": 1, "columns": 3, "displays": PLAYERS[:3]}, "TV 3 has no tile mode"),
        ({"displays": PLAYERS[:2]}, "For several displays, enter “Rows”"),
        ({"rows": 1, "columns": 2, "displays": [TV, ALL]}, "not a single LG display"),
        ({"rows": 1, "columns": 2, "displays": [TV, "media_player.other"]}, "not a single LG display"),
        ({"rows": 16, "columns": 1, "displays": [TV]}, "1 to 15"),
        ({"rows": 1.5, "columns": 1, "displays": [TV]}, "1 to 15"),
    ],
)
async def test_a_wall_that_does_not_fit_is_refused_before_anything_is_sent(home, data, words):
    port = await home.add(Screen("47WS50MS"), Screen("75UH5F", 2), Screen("42LK550", 3))
    with pytest.raises((ServiceValidationError, vol.Invalid), match=words):
        await tile(home, **data)
    assert writes(port) == []


async def test_monitors_make_no_wall_of_more_than_five_in_a_row(home):
    port = await home.add(*(Screen("M4716C", set_id) for set_id in range(1, 7)), settle=30)
    with pytest.raises(ServiceValidationError, match="TV cannot be part of a video wall of this size"):
        await tile(home, columns=6, displays=PLAYERS[:6])
    assert writes(port) == []


@pytest.mark.parametrize("quirk", [Quirk.TILE_ACK_AS_00, Quirk.ANSWERS_AS_00])
async def test_acknowledgements_with_set_id_00_make_the_wall(home, quirk):
    screens = four("M4716C", quirks=[quirk])
    port = await home.add(*screens, settle=60)
    await tile(home, rows=2, columns=2, displays=PLAYERS[:4])
    assert [(screen.values["dd"], screen.values["di"]) for screen in screens] == [(0x22, n) for n in range(1, 5)]
    assert len(writes(port)) == 8


async def test_a_reply_without_a_set_id_is_not_given_to_one_of_two_displays(home):
    screens = four(quirks=[Quirk.ANSWERS_AS_00])
    for screen in screens:
        screen.values["kf"] = 10 * screen.set_id
    port = await home.add(*screens, settle=60)
    levels = [home.record(player, "volume_level") for player in PLAYERS[:4]]
    port.line.stalls = lambda request: 0.16 if request == b"kf 01 ff\r" else 0
    await asyncio.sleep(300)
    assert [set(seen) - {None, n / 10} for n, seen in enumerate(levels, start=1)] == [set()] * 4


async def night_and_morning(home):
    await home.call("turn_off", ALL)
    await asyncio.sleep(30)
    await home.call("turn_on", ALL)


async def test_a_dead_panel_that_is_known_to_answer_in_standby_is_left_out_and_named(home):
    screens, sensor = four(), "binary_sensor.tv_2_connectivity"
    await home.add(*screens, settle=40)
    assert home.state(sensor) is None
    await night_and_morning(home)
    await asyncio.sleep(30)
    connectivity = home.record(sensor)
    screens[1].quirks.add(Quirk.DEAD)
    await asyncio.sleep(20)
    assert [home.state(ALL), *(home.attribute(name, ALL) for name in ("source", "silent_displays"))] == [
        "on",
        "HDMI 1",
        ["TV 2"],
    ]
    assert await timed(home.call("volume_set", ALL, volume_level=0.2)) < 1.5
    await night_and_morning(home)
    assert await timed(home.call("select_source", ALL, source="HDMI 2")) < 12
    await asyncio.sleep(40)
    screens[0].switch(False)
    await until(lambda: home.state(ALL) == "unknown")
    screens[1].quirks.remove(Quirk.DEAD)
    await until(lambda: home.attribute("silent_displays", ALL) == [], within=3)
    assert connectivity == ["off", "on"]


async def test_a_panel_that_is_silent_in_standby_is_left_out_once_it_has_failed_to_switch_on(home):
    screens = four("42LK550", on=False)
    screens[3].quirks.add(Quirk.DEAD)
    await home.add(*screens)
    await home.call("turn_on", ALL)
    await asyncio.sleep(35)
    assert (home.state(ALL), home.attribute("silent_displays", ALL)) == ("on", ["TV 4"])
    assert await timed(home.call("select_source", ALL, source="HDMI 2")) < 1.5
    assert home.hass.states.async_entity_ids("binary_sensor") == []


@pytest.mark.parametrize(("quirks", "states"), [([], ["on"]), ([Quirk.AFTERGLOW], [])], ids=str)
async def test_starting_and_stopping_raise_no_alarm(home, quirks, states):
    screen = Screen("UN570H", quirks=quirks)
    screen.cool_down = 0 if quirks else 8
    await home.add(screen)
    seen = home.record("binary_sensor.tv_connectivity")
    for on in (False, True) * 2:
        screen.switch(on)
        await asyncio.sleep(60)
    assert seen == states
