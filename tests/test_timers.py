"""A display's own clock and timers."""

import asyncio
from datetime import datetime

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
from homeassistant.helpers.service import async_get_cached_service_description
from homeassistant.util import dt as dt_util
import pytest
import voluptuous as vol

from simulator import Quirk, Screen

from .rig import ALL, DOMAIN, TV, writes

MORNING, EVENING = {"time": "08:30", "repeat": "weekdays"}, {"time": "22:00", "repeat": "sunday"}
OLD = bytes([0x02, 7, 15])
CLOCK = [b"fa 01 10 0c 14\r", b"fx 01 12 2d 07\r"]


@pytest.fixture(autouse=True)
def local_time(monkeypatch):
    monkeypatch.setattr(
        dt_util, "now", lambda *_: datetime(2026, 12, 20, 18, 45, 7, tzinfo=dt_util.get_default_time_zone())
    )


async def call(home, action, entity_id=TV, **data):
    response = await home.hass.services.async_call(
        DOMAIN, action, {"entity_id": entity_id, **data}, True, return_response=True
    )
    return response.get(entity_id)


async def test_the_button_sets_the_clock_where_there_is_one(home):
    port = await home.add(Screen("75UH5F"), Screen("M4716C", 2), settle=30)
    states = home.record()
    await home.call("press", "button.tv_set_clock")
    assert (writes(port), home.state("button.tv_2_set_clock"), states) == (CLOCK, None, [])


@pytest.mark.parametrize(
    ("model", "source", "expected"),
    [
        ("75UH5F", {}, [*CLOCK, b"fd 01 03 08 1e\r", b"fu 01 90\r", b"fe 01 06 16 00\r"]),
        (
            "55LS55A",
            {"source": "HDMI 1"},
            [*CLOCK, b"fd 01 03 08 1e\r", b"fu 01 90\r", b"fe 01 06 16 00\r", b"fb 01 01\r"],
        ),
        ("M4716C", {"source": "HDMI 1"}, [b"fd 01 1f 08 1e\r", b"fu 01 f1 08\r", b"fe 01 40 16 00\r"]),
    ],
)
async def test_timers_are_written_in_the_familys_codes_and_read_back(home, model, source, expected):
    port = await home.add(Screen(model))
    assert await call(home, "get_timers") == {"turn_on": [], "turn_off": []}
    typed = {"turn_on": [{"time": " 8:30:00", "repeat": "Weekdays"}, MORNING], "turn_off": EVENING}
    assert await call(home, "set_timers", **typed) == {"turn_on": [MORNING | source], "turn_off": [EVENING]}
    assert [request for request in writes(port) if not request.endswith(b"ff\r")] == expected
    assert await call(home, "set_timers", turn_on=[]) == {"turn_on": [], "turn_off": [EVENING]}
    assert (home.state(), home.state("switch.tv_screen"), home.attribute("is_volume_muted")) == ("on", "on", False)


async def test_what_get_timers_returns_can_be_set_again_and_changes_nothing(home):
    await home.add(Screen("55LS55A"))
    await call(home, "set_timers", turn_on=[MORNING | {"source": "hdmi2"}, EVENING | {"source": ""}], turn_off=EVENING)
    timers = await call(home, "get_timers")
    on = [EVENING | {"source": "HDMI 1"}, MORNING | {"source": "HDMI 2"}]
    assert timers == {"turn_on": on, "turn_off": [EVENING]}
    assert await call(home, "set_timers", **timers) == timers
    assert await call(home, "set_timers", clear="turn_off") == {"turn_on": on, "turn_off": []}


async def test_the_form_names_the_repeats_in_home_assistants_language(home):
    async def labels():
        await home.hass.async_block_till_done()
        fields = async_get_cached_service_description(home.hass, DOMAIN, "set_timers")["fields"]
        repeats = (fields[name]["selector"]["object"]["fields"]["repeat"] for name in ("turn_on", "turn_off"))
        return [one["selector"]["select"]["options"][0] for one in repeats]

    await home.add(Screen("75UH5F"), settle=0)
    assert await labels() == [{"value": "daily", "label": "Daily"}] * 2
    await home.hass.config.async_update(language="de")
    assert await labels() == [{"value": "daily", "label": "Täglich"}] * 2


async def test_days_that_have_no_name_are_listed_one_by_one(home):
    await home.add(screen := Screen("M4716C"))
    screen.timers.lists["fd"] += [bytes([0x05, 7, 0]), bytes([0x7F, 9, 0])]
    assert [one["repeat"] for one in (await call(home, "get_timers"))["turn_on"]] == ["monday", "wednesday", "daily"]


async def test_everything_is_checked_for_every_display_before_the_first_write(home):
    port = await home.add(Screen("75UH5F"), Screen("M4716C", 2))
    for data, words in [
        ({"turn_off": [{"time": "24:00", "repeat": "daily"}]}, "not a time"),
        ({"turn_off": [{"time": 1320, "repeat": "daily"}]}, "in quotes"),  # What YAML makes of 22:00.
        ({"turn_off": [{"time": "08:00", "repeat": "often"}]}, "weekdays"),
        ({"turn_off": [{"time": "08:00", "repeat": "once"}]}, "TV 2: once is not possible"),
        ({"turn_off": [{"time": f"08:0{n}", "repeat": "daily"} for n in range(5)]}, "TV 2: .* 4 timers"),
        ({"turn_off": [{"time": "08:00"}]}, "repeat"),
        ({"turn_off": None}, "turn_off"),
        ({"turn_off": [EVENING | {"source": "HDMI 1"}]}, "source"),
        ({"turn_on": [MORNING | {"source": "DisplayPort"}]}, "TV 2: There is no source"),
        ({"clear": ["turn_on"]}, "Delete all"),
        ({"clear": ["all"]}, "clear"),
    ]:
        with pytest.raises((ServiceValidationError, vol.Invalid), match=words):
            await call(home, "set_timers", ALL, **{"turn_on": [MORNING], **data})
    assert writes(port) == []


async def test_what_has_no_timers_or_no_right_is_refused(home, hass_owner_user):
    port = await home.add(Screen("42LK550"), Screen("75UH5F", 2, quirks=[Quirk.MEDIA_PLAYBACK]))
    with pytest.raises(ServiceValidationError, match="TV: TVs have no timers"):
        await call(home, "get_timers")
    with pytest.raises(ServiceValidationError, match="Give turn-on timers"):
        await call(home, "set_timers")
    await home.options("settings", {"model": "signage_webos"}, index=1)
    with pytest.raises(HomeAssistantError, match="refused"):  # Not an empty list.
        await call(home, "get_timers", "media_player.tv_2")
    guest = Context(user_id=(await home.hass.auth.async_create_user("Guest", group_ids=["system-users"])).id)
    with pytest.raises(Unauthorized):
        await home.hass.services.async_call(DOMAIN, "set_timers", {"entity_id": TV, "turn_on": []}, True, guest)
    assert writes(port) == []


async def test_a_bad_line_adds_no_timer_twice(home):
    screen = Screen("75UH5F")
    port = await home.add(screen)
    port.line.quirks.add(Quirk.LOSES_REQUESTS)
    port.line.tamper = lambda request, reply: [] if request.startswith(b"fd 01 03") else [(0, reply)]
    await call(home, "set_timers", turn_on=[MORNING, EVENING])
    assert sorted(screen.timers.lists["fd"]) == [bytes([3, 8, 30]), bytes([6, 22, 0])]


async def test_a_cancelled_script_leaves_no_list_half_made(home):
    screen = Screen("75UH5F")
    screen.timers.lists["fd"].append(OLD)
    port = await home.add(screen)
    task = asyncio.create_task(call(home, "set_timers", turn_on=[MORNING]))
    port.line.stalls = lambda request: request.startswith(b"fd 01 03") and task.cancel() and 0
    await asyncio.sleep(20)
    assert (task.cancelled(), screen.timers.lists["fd"]) == (True, [bytes([3, 8, 30])])


@pytest.mark.parametrize("is_right", [True, False])
async def test_a_clock_that_refuses_to_be_set_has_to_be_right(home, is_right):
    screen = Screen("75UH5F")
    port = await home.add(screen)
    port.line.loses = lambda request: not is_right and request == CLOCK[0] and not port.write(b"a 01 NG10x")
    port.line.tamper = lambda request, reply: [(0, b"a 01 NG10x" if request == CLOCK[0] else reply)]
    await asyncio.gather(call(home, "set_timers", turn_on=[MORNING]), return_exceptions=True)
    assert len(screen.timers.lists["fd"]) == is_right
