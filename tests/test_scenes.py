"""Scenes and scripts, on displays that keep their picture settings per input and picture mode."""

import asyncio
import random
import re

from homeassistant.components.homeassistant import scene as scene_platform
from homeassistant.core import Context, State
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.helpers.state import async_reproduce_state
from homeassistant.setup import async_setup_component
import pytest

from custom_components.lg_serial import scenes
from simulator import MODELS, Quirk, Screen

from .clock import until
from .rig import ALL, DOMAIN, TV, writes

BACKLIGHT, MODE, ASPECT = "number.tv_backlight", "select.tv_picture_mode", "select.tv_aspect_ratio"
SETTLES = [Quirk.REFUSES_AFTER_A_CHANGE]


async def apply(home, entities):
    assert await async_setup_component(home.hass, "scene", {})
    await home.hass.async_block_till_done()
    await home.hass.services.async_call("scene", "apply", {"entities": entities}, blocking=True)


async def run(home, *steps):
    sequence = [{"action": action, "data": {"entity_id": entity, **data}} for action, entity, data in steps]
    await Script(home.hass, cv.SCRIPT_SCHEMA(sequence), "Steps", DOMAIN).async_run(context=Context())


def picture(screen):
    """Return the picture settings of every input and mode that differ from the factory's."""
    values, registers = screen.values, screen.model.registers
    showing = {values.place(name): values[name] for name in ("dx", "kc", "mg", "kg", "kh") if name in values}
    return {place: value for place, value in (values.put_aside | showing).items() if value != registers[place[0]][0]}


@pytest.mark.parametrize("on", [True, False])
async def test_a_film_night_scene_gives_its_backlight_to_the_new_input(home, on):
    screen = Screen("75UH5F")
    port = await home.add(screen, settle=30)
    screen.switch(on)
    await asyncio.sleep(10)
    states = [State(BACKLIGHT, "20"), State(MODE, "corporate"), State(TV, "on", {"source": "HDMI 2"})]
    await async_reproduce_state(home.hass, states)
    assert list(dict.fromkeys(writes(port))) == [b"ka 01 01\r", b"xb 01 91\r", b"dx 01 02\r", b"mg 01 14\r"]
    assert picture(screen) == {("dx", 0x91, None): 2, ("mg", 0x91, 2): 20}


async def test_a_scene_dims_and_then_switches_off_and_is_no_error_the_second_time(home):
    screen = Screen("42LK550")
    port = await home.add(screen)
    await apply(home, {TV: "off", BACKLIGHT: "20"})
    assert (writes(port), screen.values["mg"]) == ([b"mg 01 14\r", b"ka 01 00\r"], 20)
    await asyncio.sleep(20)
    await apply(home, {BACKLIGHT: "30", TV: "off"})
    assert (writes(port), screen.on) == ([b"ka 01 00\r"], False)


@pytest.mark.parametrize("model", ["42LK550", "75UH5F"])
async def test_every_step_lands_on_a_set_that_refuses_after_an_input_change(home, all_entities_enabled, model):
    screen = Screen(model, quirks=SETTLES)
    await home.add(screen, settle=30)
    shown = [home.record(entity) for entity in (TV, ASPECT, BACKLIGHT, "select.tv_input")]
    levels = home.record(TV, "volume_level")
    aspect = "original" if model == "75UH5F" else "set_by_program"
    await run(
        home,
        ("media_player.select_source", TV, {"source": "HDMI 2"}),
        ("select.select_option", ASPECT, {"option": aspect}),
        ("media_player.select_source", TV, {"source": "HDMI 1"}),
        ("media_player.select_source", TV, {"source": "HDMI 2"}),
        ("media_player.volume_set", TV, {"volume_level": 0.3}),
    )
    await asyncio.sleep(20)
    assert (picture(screen), screen.values["xb"], levels) == ({("kc", 0x91, None): 6}, 0x91, [0.3])
    assert not {"unknown", "off"} & {state for states in shown for state in states}


async def test_the_steps_of_a_script_keep_their_order(home):
    screen = Screen("42LK550")
    await home.add(screen)
    await run(
        home, ("number.set_value", BACKLIGHT, {"value": 20}), ("media_player.select_source", TV, {"source": "HDMI 2"})
    )
    assert picture(screen) == {("mg", 0x90, None): 20}


@pytest.mark.parametrize("source", ["Component 3", "Nothing"])
async def test_a_scene_whose_source_fails_leaves_the_picture_alone(home, source):
    screen = Screen("42LK550")
    await home.add(screen)
    with pytest.raises(HomeAssistantError, match=r"refused|no source named"):
        await apply(home, {BACKLIGHT: "20", TV: {"state": "on", "source": source}})
    await asyncio.sleep(20)
    assert picture(screen) == {}


async def test_a_saved_scene_also_sets_a_value_that_the_old_input_happens_to_show(home):
    screen = Screen("42LK550")
    screen.values.update(xb=0x91, mg=10)
    screen.values["xb"] = 0x90
    port = await home.add(screen)
    film = {"name": "Film", "entities": {BACKLIGHT: "70", TV: {"state": "on", "source": "HDMI 2"}}}
    assert await async_setup_component(home.hass, "scene", {"scene": [film]})
    await home.hass.async_block_till_done()
    await home.call("turn_on", "scene.film")
    await asyncio.sleep(20)
    assert writes(port) == [b"ka 01 01\r", b"xb 01 91\r", b"mg 01 46\r"]
    await home.call("turn_on", "scene.film")
    await asyncio.sleep(20)
    assert writes(port) == [b"ka 01 01\r", b"xb 01 91\r"]


async def test_a_skipped_value_follows_the_picture_mode_of_a_scene_that_switches_off(home):
    port = await home.add(Screen("75UH5F"), settle=30)
    await apply(home, {TV: {"state": "off", "source": "HDMI 2"}, MODE: "corporate", BACKLIGHT: "70"})
    assert writes(port) == [b"dx 01 02\r", b"mg 01 46\r", b"ka 01 00\r"]


async def test_a_scene_that_ends_off_does_not_wake_a_display_that_sleeps_with_its_bridge(home):
    screen = Screen("42LK550")
    await home.add(screen, quirks=[Quirk.CLOSED_IN_STANDBY], bridge_sleeps=True, source_wakes=True)
    screen.switch(False)
    await asyncio.sleep(20)
    states = home.record()
    await apply(home, {TV: "off", "select.tv_input": "HDMI 2", BACKLIGHT: "20"})
    assert (home.state(), states) == ("off", [])


async def test_a_scene_just_after_a_change_of_input_sets_a_value_that_is_still_shown(home, log):
    screen = Screen("42LK550")
    screen.values["mg"] = 30
    await home.add(screen)
    await home.call("select_source", source="HDMI 2")
    await apply(home, {BACKLIGHT: "30"})
    await until(lambda: picture(screen) == {("mg", 0x90, None): 30, ("mg", 0x91, None): 30}, within=1)
    await home.call("select_source", source="HDMI 1")
    screen.quirks.add(Quirk.MEDIA_PLAYBACK)
    await apply(home, {BACKLIGHT: "30"})
    await until(log, within=6)
    assert "could not set number.tv_backlight" in log()[0]


@pytest.mark.parametrize("on", [True, False])
async def test_a_scene_for_all_displays_is_ordered_like_one_for_a_single_display(home, on):
    screens = [Screen("75UH5F", set_id, quirks=SETTLES) for set_id in (1, 2, 3)]
    await home.add(*screens, settle=40)
    for screen in screens:
        screen.switch(on)
    await asyncio.sleep(10)
    screens[2].quirks.add(Quirk.IGNORES_BROADCAST_ONCE)
    wall = {"number.all_displays_backlight": "20", "select.all_displays_picture_mode": "corporate"}
    await apply(home, {**wall, "number.tv_2_contrast": "33", ALL: {"state": "on", "source": "HDMI 2"}})
    expected = {("dx", 0x91, None): 2, ("mg", 0x91, 2): 20}
    assert [picture(screen) for screen in screens] == [expected, {**expected, ("kg", 0x91, 2): 33}, expected]
    await apply(home, {ALL: "off", "number.all_displays_backlight": "5"})
    assert [(screen.values["mg"], screen.on) for screen in screens] == [(5, False)] * 3


# For each model, two sources with their codes, two aspect ratios and, if it has them, picture modes.
CHOICES = {
    "37LB5D": ({"HDMI 1": 7, "HDMI 2": 8}, {"4_3": 1, "16_9": 2}, {}),
    "42LK550": ({"HDMI 1": 0x90, "HDMI 2": 0x91, "TV": 0}, {"4_3": 1, "16_9": 2}, {}),
    "47WS50MS": ({"HDMI 1": 0x90, "DisplayPort": 0xC0}, {"4_3": 1, "16_9": 2}, {"vivid": 0, "standard": 1}),
    "84WS70MS": ({"HDMI 1": 0x90, "HDMI 2": 0x91}, {"4_3": 1, "16_9": 2}, {"vivid": 0, "standard": 1}),
    "UN570H": ({"HDMI 1": 0x90, "HDMI 2": 0x91}, {"4_3": 1, "16_9": 2}, {}),
}
NUMBERS = {"mg": BACKLIGHT, "kg": "number.tv_contrast", "kh": "number.tv_brightness"}


def random_scene(chance, model):
    """Return a scene's entities in random order, and the codes that it asks for. Few values make for equal ones."""
    registers = MODELS[model].registers
    sources, aspects, modes = CHOICES[model]
    player, entities, codes = {"state": chance.choices(["on", "off"], [5, 1])[0]}, {}, {}
    if chance.random() < 0.8:
        source, codes["xb" if "xb" in registers else "kb"] = chance.choice(list(sources.items()))
        if player["state"] == "off" or chance.random() < 0.3:
            entities["select.tv_input"] = source
        else:
            player["source"] = source
    for name, entity, options in (("dx", MODE, modes), ("kc", ASPECT, aspects)):
        if options and chance.random() < 0.6:
            entities[entity], codes[name] = chance.choice(list(options.items()))
    for name, entity in NUMBERS.items():
        if name in registers and chance.random() < 0.6:
            codes[name] = chance.choice([20, 21, 22])
            entities[entity] = str(codes[name])
    if player["state"] == "on":
        codes["kf"] = chance.randrange(50)
        player["volume_level"] = codes["kf"] / 100
    entities |= {TV: player, **dict.fromkeys(["remote.tv"][: chance.randrange(2)], player["state"])}
    return dict(chance.sample(list(entities.items()), len(entities))), codes


@pytest.mark.parametrize("model", CHOICES)
async def test_random_scenes_land_whole_and_change_no_other_input(home, model):
    chance, screen = random.Random(model), Screen(model)
    await home.add(screen, settle=30)
    for _ in range(25):
        entities, codes = random_scene(chance, model)
        wants_on = entities[TV]["state"] == "on"
        # A scene that ends in standby can only set values on a display that is on.
        power = chance.choice(["on", "off", "starting", "stopping"]) if wants_on else "on"
        screen.quirks = {*screen.model.quirks, *SETTLES[: chance.randrange(2)]}
        await home.call("turn_off" if power in ("off", "starting") else "turn_on")
        await asyncio.sleep(25)
        if power in ("starting", "stopping"):
            await home.call("turn_on" if power == "starting" else "turn_off")
            await asyncio.sleep(chance.uniform(0, 3))

        before = picture(screen)
        await apply(home, entities)
        await home.hass.async_block_till_done()  # A scene does not wait for what it has skipped.
        assert {name: screen.values[name] for name in codes} == codes, (power, entities)
        meant = {screen.values.place(name) for name in codes}
        assert {place for place, _ in before.items() ^ picture(screen).items()} <= meant, (power, entities)
        await until(lambda wants_on=wants_on: screen.on is wants_on, within=1)


async def test_a_scene_gives_one_panel_another_backlight_than_the_rest(home):
    screens = [Screen("75UH5F", set_id) for set_id in (1, 2, 3)]
    await home.add(*screens, settle=40)
    await apply(home, {"number.all_displays_backlight": "20", "number.tv_2_backlight": "60"})
    assert [screen.values["mg"] for screen in screens] == [20, 60, 20]


@pytest.mark.parametrize("seconds", [3, 8.3])
async def test_off_ends_a_script_whose_source_would_wake_the_display_again(home, seconds):
    screen = Screen("42LK550", on=False)
    await home.add(screen, source_wakes=True, model_number="42LK550")
    steps = [("turn_on", {}), ("volume_set", {"volume_level": 0.2}), ("select_source", {"source": "HDMI 2"})]
    script = asyncio.create_task(run(home, *((f"media_player.{action}", TV, data) for action, data in steps)))
    await asyncio.sleep(seconds)
    await home.call("turn_off")
    (outcome,) = await asyncio.gather(script, return_exceptions=True)
    await asyncio.sleep(40)
    assert (screen.on, outcome is None) == (False, screen.values["xb"] == 0x91)


@pytest.mark.parametrize("turns", range(5))
@pytest.mark.parametrize("after", ["the call", "the turn-on"])
async def test_a_scene_keeps_its_order_when_something_holds_the_event_loop(home, after, turns):
    screen = Screen("42LK550")
    await home.add(screen)
    await apply(home, {})
    loop = asyncio.get_running_loop()

    def hold(turns):
        if turns:
            loop.call_soon(hold, turns - 1)
        else:
            clock = loop.time
            loop.time = lambda: clock() + 0.03

    if after == "the call":
        hold(turns)
    else:
        home.entry.runtime_data.bus.tap = lambda _, data: data == b"a 01 OK01x" and hold(turns)
    await apply(home, {BACKLIGHT: "20", TV: {"state": "on", "source": "HDMI 2"}})
    assert picture(screen) == {("mg", 0x91, None): 20}


def with_a_dim_second_input(model="42LK550", set_id=1, **more):
    """Return a display that shows HDMI 1 with backlight 70, and has backlight 10 on HDMI 2."""
    screen = Screen(model, set_id, **more)
    screen.values.update(xb=0x91, mg=10)
    screen.values["xb"] = 0x90
    return screen


async def test_a_skipped_value_that_the_new_input_refuses_is_one_warning_and_the_rest_lands(home, log):
    port = await home.add(screen := with_a_dim_second_input())
    port.line.tamper = lambda request, reply: [(0, b"c 01 NG02x" if request == b"kc 01 02\r" else reply)]
    await apply(home, {ASPECT: "16_9", BACKLIGHT: "70", TV: {"state": "on", "source": "HDMI 2", "volume_level": 0.3}})
    await asyncio.sleep(20)
    assert [screen.values[name] for name in ("xb", "kf", "mg")] == [0x91, 30, 70]
    assert [line.partition(". ")[0] for line in log()] == [f"A scene could not set {ASPECT}"]


async def test_a_skipped_picture_mode_that_the_new_input_refuses_costs_the_scene_no_backlight(home, log):
    port = await home.add(screen := Screen("75UH5F"), settle=30)
    port.line.tamper = lambda request, reply: [(0, b"x 01 NG00x" if re.match(rb"dx 01 [^f]", request) else reply)]
    mode = "select.tv_picture_mode"
    await apply(home, {mode: home.state(mode), BACKLIGHT: "33", TV: {"state": "on", "source": "HDMI 2"}})
    assert [screen.values[name] for name in ("xb", "mg")] == [0x91, 33]
    assert [line.partition(". ")[0] for line in log()] == [f"A scene could not set {mode}"]


@pytest.mark.parametrize("source", ["Component 3", "Nothing"])
@pytest.mark.parametrize("through", [TV, "select.tv_input"])
async def test_a_skipped_value_is_not_sent_when_its_source_fails(home, through, source):
    port = await home.add(Screen("42LK550"))
    wanted = {"state": "on", "source": source} if through == TV else source
    await asyncio.gather(apply(home, {BACKLIGHT: "70", through: wanted}), return_exceptions=True)
    await asyncio.sleep(20)
    assert [request for request in writes(port) if request.startswith(b"mg")] == []


@pytest.mark.parametrize("is_outdated", [False, True])
async def test_a_value_skipped_beside_a_renamed_source_lands_nowhere_now_or_later(home, is_outdated):
    port = await home.add(Screen("75UH5F"), settle=30, source_names={"HDMI 2": "Player"})
    if is_outdated:
        await home.call("select_source", source="HDMI 3")
    await apply(home, {"select.tv_input": "HDMI 2", MODE: "corporate", BACKLIGHT: "70"})
    await asyncio.sleep(60)
    await home.call("select_option", "select.tv_input", option="Player")
    await asyncio.sleep(20)
    assert [request for request in writes(port) if request.startswith(b"mg")] == []


@pytest.mark.parametrize("on", [True, False])
async def test_a_snapshot_from_before_a_renaming_lands_through_the_player(home, on):
    await home.add(screen := with_a_dim_second_input(), source_names={"HDMI 2": "Player"})
    screen.switch(on)
    await asyncio.sleep(10)
    await apply(home, {"select.tv_input": "HDMI 2", BACKLIGHT: "70", TV: {"state": "on", "source": "HDMI 2"}})
    await asyncio.sleep(20)
    assert (screen.values["xb"], picture(screen)) == (0x91, {})


async def test_a_scene_that_changes_neither_input_nor_mode_sends_nothing_extra(home, all_entities_enabled):
    port = await home.add(Screen("75UH5F"), settle=60)
    await apply(home, {})
    names = [BACKLIGHT, MODE, ASPECT, "select.tv_input", "light.tv_picture", "switch.tv_screen", "remote.tv"]
    data = {"scene_id": "now", "snapshot_entities": names, "entities": {TV: "on", "number.tv_contrast": "33"}}
    await home.hass.services.async_call("scene", "create", data, blocking=True)
    await home.hass.async_block_till_done()
    await home.call("turn_on", "scene.now")
    await asyncio.sleep(20)
    assert writes(port) == [b"ka 01 01\r", b"kg 01 21\r"]


async def test_a_scene_gives_a_panel_that_it_wakes_the_values_that_the_others_show(home, all_entities_enabled):
    screens = [Screen("75UH5F", set_id) for set_id in (1, 2)]
    screens[1].values.update(dx=2, mg=10, kd=1)
    await home.add(*screens, settle=40)
    names = ["number.all_displays_backlight", "select.all_displays_picture_mode", "switch.all_displays_screen"]
    for chosen in (names, ["light.all_displays_picture"]):
        screens[1].values.update(mg=10, kd=1)
        await home.call("turn_off", "media_player.tv_2")
        await asyncio.sleep(20)
        states = map(home.hass.states.get, chosen)
        await apply(home, {ALL: "on", **{one.entity_id: {"state": one.state, **one.attributes} for one in states}})
        await asyncio.sleep(30)
        assert [screens[1].values[name] for name in ("dx", "mg", "kd")] == [screens[0].values["dx"], 70, 0]


def rename_the_states_of_a_scene(monkeypatch):
    class Renamed:
        def __init__(self, *fields):
            self.id, self.name, self.icon, self.wanted = fields

    async def activate(scene, **_):
        await async_reproduce_state(scene.hass, scene.scene_config.wanted.values())

    monkeypatch.setattr(scene_platform, "SceneConfig", Renamed)
    monkeypatch.setattr(scene_platform.HomeAssistantScene, "async_activate", activate)
    monkeypatch.setattr(scene_platform.HomeAssistantScene, "extra_state_attributes", None)


CHANGES = {
    "a moved module": lambda monkeypatch: monkeypatch.setattr(scenes, "_SCENE_PLATFORM", f"{scene_platform.__name__}s"),
    "a moved name": lambda monkeypatch: monkeypatch.delattr(scene_platform, "STATES_SCHEMA"),
    "a renamed field": rename_the_states_of_a_scene,
}


@pytest.mark.parametrize("change", CHANGES)
async def test_a_change_in_home_assistants_scenes_costs_only_the_help_and_one_line(home, log, monkeypatch, change):
    await apply(home, {})
    CHANGES[change](monkeypatch)
    await home.add(screen := Screen("42LK550"))
    film = {BACKLIGHT: "20", TV: {"state": "on", "source": "HDMI 2"}}
    await home.hass.services.async_call("scene", "create", {"scene_id": "film", "entities": film}, blocking=True)
    await home.hass.async_block_till_done()
    for source in ("HDMI 1", "HDMI 3"):
        await apply(home, {TV: {"state": "on", "source": source}})
        await home.call("turn_on", "scene.film")
    assert (screen.values["xb"], picture(screen)) == (0x91, {("mg", 0x91, None): 20})
    assert ["Scenes may leave out" in line for line in log()] == [True]


@pytest.mark.parametrize("source", ["HDMI 1", "HDMI 2"])
@pytest.mark.parametrize(("of_all", "of_one"), [(20, 70), (70, 20)])
async def test_a_panel_keeps_its_own_backlight_whichever_of_the_two_already_shows(home, source, of_all, of_one):
    screens = [with_a_dim_second_input("75UH5F", set_id) for set_id in (1, 2, 3)]
    await home.add(*screens, settle=40)
    scene = {"number.all_displays_backlight": str(of_all), "number.tv_2_backlight": str(of_one)}
    for _ in range(3):
        await apply(home, {**scene, ALL: {"state": "on", "source": source}})
        await asyncio.sleep(20)
        assert [screen.values["mg"] for screen in screens] == [of_all, of_one, of_all]
