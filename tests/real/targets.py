"""Targets with `exclude`, which only the demo's Home Assistant has."""

from .checks import wait_for

WALL = [f"media_player.lg_signage_{number}" for number in range(1, 5)]


def check_an_excluded_display_is_left_alone(api):
    def call(action, **data):
        return api.request(f"/api/services/lg_serial/{action}?return_response", data)["service_response"]

    wait_for(lambda: all(api.states().get(player, {}).get("state") == "on" for player in WALL))
    timers = [{"time": "22:00", "repeat": "daily"}]
    call("set_timers", entity_id="media_player.all_displays", exclude={"entity_id": WALL[1]}, turn_off=timers)
    assert [one["turn_off"] for one in call("get_timers", entity_id=WALL).values()] == [timers, [], timers, timers]

    device = api.websocket("config/entity_registry/get", entity_id=WALL[2])["device_id"]
    others = [name for name in api.states() if name.startswith("media_player.lg_") and name not in WALL]
    call("send_command", entity_id="all", exclude={"device_id": device, "entity_id": others}, command="kg", data="1e")
    replies = call("send_command", entity_id=WALL, command="kg", data="ff")
    assert [replies[player]["data"] for player in WALL] == ["1e", "1e", "50", "1e"]
