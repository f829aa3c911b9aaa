"""What the owner is told when nothing answers: in set-up, and after a turn-on."""

import asyncio

from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.setup import async_setup_component
import pytest

from custom_components.lg_serial.protocol.causes import CAUSES, why_closed, why_never_on, why_silent
from custom_components.lg_serial.protocol.wire import address
from simulator import Quirk, Screen

from .clock import until
from .rig import ALL, TV, writes

PROXY = "esphome-hass://esphome/1?port_name=RS-232+Port+1"
LINES = ["/dev/ttyUSB0", PROXY, "socket://192.0.2.10:4999", "socket://192.0.2.10:9761"]
# Words that belong to one kind of line, or to two.
OWN_WORDS = {
    "port": {"another port. To find", "TTL", "3.5 mm", "null-modem"},
    "bridge": {"Global Caché", "115200", "3.5 mm", "null-modem"},
    "own port": {"home TV", "Network Ready"},
    "proxy": {"AUX-2", "dummy_receiver"},
}


def words_in(text):
    return {word for words in OWN_WORDS.values() for word in words if word in text}


@pytest.mark.parametrize("kind", ["port", "bridge", "own port"])
async def test_set_up_names_the_causes_of_this_kind_of_line_and_only_reads(home, monkeypatch, kind):
    port = await home.rig.port(Screen("OLED55C2", quirks=[Quirk.RS232_SWITCHED_OFF]), pty=kind == "port")
    if kind == "own port":
        monkeypatch.setattr(address, "DEFAULT_PORT", port.port)
    shown = (await home.flow("serial", {"device": port.url, "set_ids": "1"}))["description_placeholders"]
    assert (words_in(shown["causes"]), writes(port)) == (OWN_WORDS[kind], [])
    assert shown["causes"].startswith("1. The display is in standby")
    assert shown["causes"].count("A cable has come loose") == (kind != "own port")
    assert shown["line"].replace("\\", "") == port.url.removeprefix("socket://")


def test_a_proxy_has_its_own_causes_and_every_cause_is_in_use():
    assert (why_silent(PROXY)[0], words_in(str([CAUSES[key] for key in why_silent(PROXY)]))) == (
        "aux_2",
        OWN_WORDS["proxy"],
    )
    assert why_silent("rfc2217://192.0.2.10:9761") == why_silent("socket://192.0.2.10:4999")
    used = {key for line in LINES for key in (why_closed(line), *why_never_on(line, has_worked=False))}
    used.update(why_never_on(LINES[0], has_worked=False, line_works=True))
    assert used == set(CAUSES) - {"standby"}  # That is no cause for a failed turn-on.
    assert why_silent(LINES[0])[0] == "standby"


@pytest.mark.parametrize(("pty", "words"), [(True, "adapter is plugged in"), (False, "bridge is on")])
async def test_a_port_that_cannot_be_opened_gets_the_advice_of_its_kind(home, pty, words):
    port = await home.rig.port(pty=pty)
    await port.stop()
    assert words in (await home.flow("serial", {"device": port.url}))["description_placeholders"]["advice"]


async def test_the_causes_are_translated(home):
    home.hass.config.language = "de"
    result = await home.flow("serial", {"device": (await home.rig.port()).url, "set_ids": "1"})
    assert result["description_placeholders"]["causes"].startswith("1. Das Display ist im Standby")


async def test_try_again_searches_as_often_as_it_is_chosen(home):
    screen = Screen("42LK550", on=False)
    port, flows = await home.rig.port(screen), home.hass.config_entries.flow
    result = await home.flow("serial", {"device": port.url, "set_ids": "1"})
    for _ in range(2):
        port.line.requests.clear()
        result = await home.walk(flows, result, "retry")
        assert (result["step_id"], b"ka 01 ff\r" in port.line.requests) == ("no_answer", True)
    screen.on = True
    assert (await home.walk(flows, result, "retry", {}))["type"] == "create_entry"


async def test_the_wrong_port_can_be_corrected_in_the_form_as_it_was_filled_in(home):
    wrong, right = await home.rig.port(pty=True), await home.rig.port(Screen("42LK550", 3), pty=True)
    result = await home.flow("serial", {"device": wrong.url, "set_ids": "3"}, "change")
    filled = {key: key.description["suggested_value"] for key in result["data_schema"].schema if key.description}
    assert (filled, result["errors"]) == ({"device": wrong.url, "set_ids": "3"}, {})
    result = await home.walk(home.hass.config_entries.flow, result, {**filled, "device": right.url}, {})
    assert result["data"]["device"] == right.url


@pytest.mark.parametrize("others", [[], [1]], ids=["own cable", "same Set ID"])
async def test_add_display_does_not_blame_a_line_on_which_the_known_display_answers(home, others):
    port, flows = await home.add(Screen("42LK550")), home.hass.config_entries.subentries
    port.line.screens += [Screen("42LK550", set_id) for set_id in others]
    result = await home.add_display({})
    shown = result["description_placeholders"]
    assert (result["step_id"], shown["displays"], words_in(shown["causes"])) == ("only_known", "TV", set())
    assert ("“Add connection”" in shown["causes"], "the same Set ID" in shown["causes"]) == (True, True)
    port.line.screens[1:] = [Screen("42LK550", 2)]
    await home.walk(flows, result, "retry", {})
    assert [one["set_id"] for one in home.displays()] == [1, 2]


async def test_add_display_names_the_causes_of_the_line_if_nothing_answers_there(home):
    await home.add(Screen("42LK550", on=False), settle=30)
    result = await home.add_display({"set_ids": "2"})
    assert words_in(result["description_placeholders"]["causes"]) == OWN_WORDS["bridge"]
    assert (await home.walk(home.hass.config_entries.subentries, result, "change"))["step_id"] == "user"


def notices(home):
    return [issue.translation_placeholders for issue in ir.async_get(home.hass).issues.values()]


@pytest.mark.parametrize("pty", [True, False])
@pytest.mark.parametrize(("model", "on"), [("42LK550", True), ("42LK550", False), ("75UH5F", False)])
async def test_a_turn_on_over_a_pulled_cable_raises_a_notice_until_the_display_answers(home, model, on, pty):
    screen = Screen(model)
    port = await home.add(screen, pty=pty)
    dr.async_get(home.hass).async_update_device(home.device().id, name_by_user="Lounge")
    screen.switch(on)
    await asyncio.sleep(30)
    port.line.screens.clear()
    await asyncio.sleep(0 if on else 60)
    assert notices(home) == []
    await home.call("turn_on")
    await until(home.notices, within=40)
    (notice,) = notices(home)
    assert (notice["display"], words_in(notice["causes"]) & {"TTL", "null-modem"}) == ("Lounge", set())
    assert notice["causes"].startswith("1. A cable has come loose")
    assert notice["causes"].count("A cable has come loose") == 1

    changes = []
    home.hass.bus.async_listen(ir.EVENT_REPAIRS_ISSUE_REGISTRY_UPDATED, changes.append)
    await home.call("turn_on")
    await asyncio.sleep(60)
    await home.reload(settle=60)
    assert (notices(home), changes) == ([notice], [])
    port.line.screens.append(screen)
    screen.switch(True)
    await until(lambda: notices(home) == [], within=20)


async def test_a_display_that_has_never_answered_gets_the_causes_of_its_line(home):
    await home.flow("serial", {"device": (await home.rig.port(pty=True)).url, "set_ids": "1"}, "add_anyway", {})
    await home.call("turn_on", "media_player.lg_display")
    await until(home.notices, within=40)
    (notice,) = notices(home)
    assert (notice["display"], words_in(notice["causes"])) == ("LG Display", OWN_WORDS["port"])
    await home.options("settings", {"send_only": True})
    assert notices(home) == []


@pytest.mark.parametrize("first_is_on", [True, False])
async def test_a_second_tv_that_was_added_to_the_first_ones_cable_is_sent_to_add_connection(home, first_is_on):
    await home.add(screen := Screen("42LK550"), pty=True)
    await home.add_display({"set_ids": "2"}, "add_anyway", {})
    screen.switch(first_is_on)
    await home.call("turn_on", "media_player.lg_display_2")
    await until(home.notices, within=40)
    (notice,) = notices(home)
    assert ("“Add connection”" in notice["causes"].splitlines()[0], words_in(notice["causes"])) == (True, set())


async def test_only_the_dead_panel_of_a_wall_gets_the_notice_and_only_until_it_is_disabled(home):
    screens = [Screen("75UH5F", set_id, on=False) for set_id in (1, 2)]
    await home.add(*screens, settle=20)
    screens[1].plugged_in = False
    await home.call("turn_on", ALL)
    await asyncio.sleep(60)
    assert [notice["display"] for notice in notices(home)] == ["TV 2"]
    causes = notices(home)[0]["causes"]
    assert ("The chain is broken" in causes, "Add connection" in causes, words_in(causes)) == (True, False, set())
    dr.async_get(home.hass).async_update_device(home.device(1).id, disabled_by=dr.DeviceEntryDisabler.USER)
    await asyncio.sleep(60)
    assert home.notices() == []


async def test_a_wall_that_is_silent_as_a_whole_gets_the_causes_of_its_line(home):
    port = await home.add(*(Screen("75UH5F", set_id, on=False) for set_id in (1, 2)), settle=20)
    port.line.screens.clear()
    await home.call("turn_on", ALL)
    await asyncio.sleep(60)
    assert [words_in(notice["causes"]) for notice in notices(home)] == [{"115200"}] * 2


async def test_a_display_that_wake_on_lan_does_not_bring_back_gets_the_notice(home):
    port = await home.add(Screen("75UH5F"), mac="a8:23:fe:01:02:03")
    await port.stop()
    await asyncio.sleep(60)
    assert (home.state(), notices(home)) == ("off", [])
    await home.call("turn_on")
    await until(lambda: home.notices() == ["never_on"], within=40)
    await port.start()
    await until(lambda: notices(home) == [], within=40)


@pytest.mark.parametrize("way", ["left in standby", "command", "trigger", "answers but stays off"])
async def test_standby_and_a_wake_in_time_never_raise_the_notice(home, way):
    quirks = [Quirk.IGNORES_POWER_ON] if way in ("trigger", "answers but stays off") else []
    screen, changes = Screen("75UH5F" if "answers" in way else "42LK550", on=False, quirks=quirks), []
    home.hass.bus.async_listen(ir.EVENT_REPAIRS_ISSUE_REGISTRY_UPDATED, changes.append)
    await home.add(screen, settle=60)
    if way == "trigger":

        async def infrared(_):
            screen.switch(True)

        home.hass.services.async_register("test", "infrared", infrared)
        trigger = {"trigger": "lg_serial.turn_on", "target": {"entity_id": TV}}
        automation = {"triggers": trigger, "actions": [{"delay": 10}, {"action": "test.infrared"}]}
        assert await async_setup_component(home.hass, "automation", {"automation": automation})
    if way != "left in standby":
        await home.call("turn_on")
    await asyncio.sleep(90)
    assert screen.on == (way in ("command", "trigger"))
    screen.switch(False)
    await asyncio.sleep(90)
    assert changes == []
