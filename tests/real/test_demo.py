"""The demo's Home Assistant, through its HTTP API. Its log must hold no warning about the integration."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

from simulator.process import SimulatorProcess
from tests.rig import OTHER_SOURCE, REFERENCE_MODELS

from .checks import wait_for
from .targets import WALL, check_an_excluded_display_is_left_alone

MODELS = dict(enumerate(REFERENCE_MODELS, start=11))


def name_of(model, set_id):
    return f"lg_{'signage' if 'WS' in model else 'tv'}_{set_id}"


def is_shown(api, entity_id):
    return api.states().get(entity_id, {}).get("state") not in (None, "unknown", "unavailable")


def save(api, domain, config):
    """Save as the editors do, and return the new entity's ID."""
    api.request(f"/api/config/{domain}/config/film_night", config)
    wait_for(lambda: f"{domain}.film_night" in api.states())
    return f"{domain}.film_night"


def apply_a_scene(api, simulators):
    """Save one scene for all displays, and apply it from another source: first while on, then from standby."""
    names = {set_id: name_of(model, set_id) for set_id, model in MODELS.items()}
    entities = {}
    for set_id, name in names.items():
        player = {"state": "on", "source": OTHER_SOURCE[MODELS[set_id]][0], "volume_level": 0.3}
        entities |= {f"number.{name}_contrast": "33", f"remote.{name}": "on", f"media_player.{name}": player}
    scene = save(api, "scene", {"name": "Film night", "entities": entities})
    players, contrasts = ([one for one in entities if one.startswith(kind)] for kind in ("media_player", "number"))
    for power in ("turn_on", "turn_off"):
        api.call("set_value", contrasts, value=10)
        api.call("volume_set", players, volume_level=0.1)
        for player in players:
            api.call("select_source", player, source=api.states()[player]["source_list"][0])
        api.call(power, players)
        api.call("turn_on", scene)
        for set_id, name in names.items():
            values = simulators[set_id].order(set_id=set_id)["values"]
            shown = api.states()[f"media_player.{name}"]["source"]
            assert (shown, values["kg"], values["kf"]) == (OTHER_SOURCE[MODELS[set_id]][0], 33, 30), name
    steps = [{"action": "scene.turn_on", "target": {"entity_id": scene}}]
    save(api, "script", {"alias": "Film night", "sequence": steps})


def check_that_scenes_send_what_they_skip(api, simulator, set_id):
    """Both ways to apply a scene, since each reads other internals of Home Assistant."""
    name, other_source = name_of(MODELS[set_id], set_id), OTHER_SOURCE[MODELS[set_id]][0]
    player, contrast = f"media_player.{name}", f"number.{name}_contrast"
    entities = {contrast: "44", player: {"state": "on", "source": other_source}}
    api.request("/api/services/scene/create", {"scene_id": "skipping", "entities": entities})
    for action, data in (("apply", {"entities": entities}), ("turn_on", {"entity_id": "scene.skipping"})):
        api.call("set_value", contrast, value=10)
        api.call("select_source", player, source="HDMI 1")
        api.call("set_value", contrast, value=44)
        api.request(f"/api/services/scene/{action}", data)
        wait_for(lambda: [simulator.order(set_id=set_id)["values"][name] for name in ("xb", "kg")] == [0x91, 44])


def check_that_the_trigger_leaves_out_an_excluded_display(api):
    target = {"entity_id": "media_player.all_displays", "exclude": {"entity_id": WALL[0]}}
    note = {"action": "persistent_notification.create", "data": {"message": "{{ device_name(trigger.device_id) }}"}}
    trigger = {"trigger": "lg_serial.turn_on", "target": target}
    save(api, "automation", {"alias": "Film night", "mode": "parallel", "triggers": [trigger], "actions": [note]})
    api.call("turn_off", WALL[:2])
    api.call("turn_on", WALL[:2])
    wait_for(lambda: api.websocket("persistent_notification/get"))
    assert [one["message"] for one in api.websocket("persistent_notification/get")] == ["LG Signage 2"]


def check_that_a_timer_keeps_its_source(api):
    player, timers = "media_player.lg_signage", [{"time": "08:30", "repeat": "daily", "source": "HDMI 2"}]
    answer = api.request("/api/services/lg_serial/set_timers?return_response", {"entity_id": player, "turn_on": timers})
    assert answer["service_response"][player]["turn_on"] == timers


def use(api, simulator, model, set_id):
    entry_id = api.add_line(simulator.urls[0], str(set_id))
    name = name_of(model, set_id)
    player = f"media_player.{name}"
    source, selects = OTHER_SOURCE[model]
    for action, entity_id, data, request, shown, value in [
        ("volume_set", player, {"volume_level": 0.2}, "kf {} 14", "volume_level", 0.2),
        ("volume_mute", player, {"is_volume_muted": True}, "ke {} 00", "is_volume_muted", True),
        ("select_option", f"select.{name}_aspect_ratio", {"option": "4_3"}, "kc {} 01", "state", "4_3"),
        ("turn_off", f"switch.{name}_screen", {}, "kd {} 01", "state", "off"),
        ("turn_on", f"switch.{name}_remote_lock", {}, "km {} 01", "state", "on"),
        ("turn_off", f"switch.{name}_on_screen_display", {}, "kl {} 00", "state", "off"),
        ("turn_off", player, {}, "ka {} 00", "state", "off"),
        ("turn_on", player, {}, "ka {} 01", "state", "on"),
        ("select_source", player, {"source": source}, selects, "source", source),
    ]:
        wait_for(lambda entity_id=entity_id: is_shown(api, entity_id))
        api.call(action, entity_id, **data)
        assert api.states()[entity_id][shown] == value
        requests = simulator.order(set_id=set_id, requests=True)["requests"]
        assert request.format(f"{set_id:02x}") + "\r" in requests
    assert api.request(f"/api/diagnostics/config_entry/{entry_id}")["data"]["frames"]
    return entry_id


def test_the_demo_starts_with_displays_and_controls_the_five_reference_models(demo, tmp_path):
    with ExitStack() as stack, demo() as (api, _), ThreadPoolExecutor(5) as pool:
        assert api.request("/api/config")["version"] == "2026.12.2"
        simulators = {}
        for set_id, model in MODELS.items():
            (folder := tmp_path / model).mkdir()
            simulator = SimulatorProcess(f"{model}:{set_id}", pty=folder if set_id % 2 else None, warm_up=1)
            simulators[set_id] = stack.enter_context(simulator)
        entry_ids = list(pool.map(partial(use, api), simulators.values(), MODELS.values(), MODELS))
        check_that_scenes_send_what_they_skip(api, simulators[12], 12)
        apply_a_scene(api, simulators)
        for entry_id in entry_ids:
            api.request(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")
        assert [api.states()[f"media_player.{name}"]["state"] for name in ("lg_tv", "all_displays")] == ["on", "on"]
        check_an_excluded_display_is_left_alone(api)
        check_that_a_timer_keeps_its_source(api)
        check_that_the_trigger_leaves_out_an_excluded_display(api)


def test_the_demo_takes_the_address_of_a_display(demo):
    with SimulatorProcess("UN570H:7") as simulator, demo(simulator.urls[0], "--set-ids=7") as (api, _):
        api.call("volume_set", "media_player.lg_tv_7", volume_level=0.2)
        assert (simulator.order(set_id=7)["values"]["kf"], "media_player.lg_tv" in api.states()) == (20, False)
