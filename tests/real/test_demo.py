"""The demo's Home Assistant, through its HTTP API. Its log must hold no warning about the integration."""

from concurrent.futures import ThreadPoolExecutor

from simulator.process import SimulatorProcess
from tests.rig import OTHER_SOURCE, REFERENCE_MODELS

from .checks import wait_for


def is_shown(api, entity_id):
    return api.states().get(entity_id, {}).get("state") not in (None, "unknown", "unavailable")


def use(api, simulator, model, set_id):
    entry_id = api.add_line(simulator.urls[0], str(set_id))
    name = f"lg_{'signage' if 'WS' in model else 'tv'}_{set_id}"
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
    api.request(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")


def test_the_demo_starts_with_displays_and_controls_the_five_reference_models(demo, tmp_path):
    def on_its_own_line(model, set_id):
        (folder := tmp_path / model).mkdir()
        with SimulatorProcess(f"{model}:{set_id}", pty=folder if set_id % 2 else None, warm_up=1) as simulator:
            use(api, simulator, model, set_id)

    with demo() as (api, _), ThreadPoolExecutor(5) as pool:
        assert api.request("/api/config")["version"] == "2026.12.2"
        list(pool.map(on_its_own_line, REFERENCE_MODELS, range(11, 16)))
        assert [api.states()[f"media_player.{name}"]["state"] for name in ("lg_tv", "all_displays")] == ["on", "on"]


def test_the_demo_takes_the_address_of_a_display(demo):
    with SimulatorProcess("UN570H:7") as simulator, demo(simulator.urls[0], "--set-ids=7") as (api, _):
        api.call("volume_set", "media_player.lg_tv_7", volume_level=0.2)
        assert (simulator.order(set_id=7)["values"]["kf"], "media_player.lg_tv" in api.states()) == (20, False)
