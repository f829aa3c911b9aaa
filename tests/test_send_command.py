import asyncio

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
from homeassistant.helpers import device_registry as dr, selector
import pytest
import yaml

from simulator import Quirk, Screen

from .rig import ALL, DOMAIN, ROOT, TV, writes


async def test_the_reply_is_returned_and_a_write_shows(home):
    await home.add(Screen("75UH5F"))
    assert await home.send("sn", "0c ff") == {"status": "OK", "data": "0c05"}
    assert await home.send("kt", "ff") == {"status": "NG", "data": "ff"}
    assert await home.send("kg", "1e") == {"status": "OK", "data": "1e"}
    await asyncio.sleep(2)
    assert home.state("number.tv_contrast") == "30"


async def test_ng_is_an_error_when_nobody_asks_for_the_reply(home):
    await home.add(Screen("75UH5F"))
    with pytest.raises(HomeAssistantError, match="refused"):
        await home.hass.services.async_call(
            DOMAIN, "send_command", {"entity_id": TV, "command": "kt", "data": "ff"}, True
        )


@pytest.mark.parametrize("fields", [{"command": "menu"}, {"command": "menu", "data": "01"}, {"command": "ok"}], ids=str)
async def test_a_key_is_pointed_to_the_action_of_the_remote(home, fields):
    port = await home.add(Screen("42LK550"))
    with pytest.raises(ServiceValidationError, match=r"use the action remote\.send_command"):
        await home.hass.services.async_call(DOMAIN, "send_command", {"entity_id": TV, **fields}, True)
    assert writes(port) == []


async def test_a_destructive_command_needs_force_and_a_second_one_never_passes(home):
    screen = Screen("42LK550")
    port = await home.add(screen)
    for command, data, force in (("AB", "1", False), ("kf", "ff\rab 01 01", True)):
        with pytest.raises(ServiceValidationError):
            await home.send(command, data, force=force)
    assert (writes(port), screen.damaged) == ([], False)
    await home.send("ab", "01", force=True)
    assert screen.damaged


@pytest.mark.parametrize(
    ("action", "data"),
    [("send_command", {"entity_id": TV, "command": "kf", "data": "01"}), ("set_video_wall", {"displays": TV})],
)
async def test_only_administrators_may_use_the_actions(home, hass_owner_user, action, data):
    port = await home.add(Screen("75UH5F"))
    user = await home.hass.auth.async_create_user("Guest", group_ids=["system-users"])
    with pytest.raises(Unauthorized):
        await home.hass.services.async_call(DOMAIN, action, data, True, Context(user_id=user.id))
    assert writes(port) == []


@pytest.mark.parametrize("phase", range(12))
async def test_a_late_reply_to_another_request_is_never_returned(home, phase):
    screen = Screen("42LK550")
    await home.add(screen)
    screen.quirks.add(Quirk.LATE_CONTRAST)
    update = asyncio.create_task(home.update())
    await asyncio.sleep(2.4 + phase * 0.07)
    assert [await home.send("mg", "ff") for _ in range(15)] == [{"status": "OK", "data": "46"}] * 15
    await update


async def test_a_reply_that_cannot_be_told_from_anothers_is_an_error(home):
    screen = Screen("42LK550")
    port = await home.add(screen)
    screen.unanswered.add("kg")
    await home.update()
    with pytest.raises(HomeAssistantError, match="earlier request"):
        await home.send("dg", "01")
    assert writes(port) == [b"dg 01 01\r"]


async def test_a_stray_channel_reply_is_not_the_power_state(home):
    await home.add(Screen("42LK550", quirks=[Quirk.STRAY_CHANNEL_REPLY]))
    assert await home.send("ka", "ff") == {"status": "OK", "data": "01"}


@pytest.mark.parametrize("target", ["all", ALL, [TV, ALL]], ids=str)
async def test_each_targeted_display_gets_the_command_once(home, target):
    port = await home.add(Screen("42LK550"), Screen("42LK550", 2))
    fields = {"entity_id": target, "command": "kf", "data": "0x10"}
    reply = await home.hass.services.async_call(DOMAIN, "send_command", fields, True, return_response=True)
    assert (sorted(writes(port)), list(reply)) == ([b"kf 01 10\r", b"kf 02 10\r"], [TV, "media_player.tv_2"])


async def test_the_video_walls_picker_leaves_all_displays_out(home):
    await home.add(Screen("42LK550"), Screen("42LK550", 2))
    folder = ROOT / "custom_components" / DOMAIN
    wall = yaml.safe_load((folder / "services.yaml").read_text())["set_video_wall"]["fields"]["displays"]["selector"]
    assert selector.selector(wall)
    maker = wall["entity"]["filter"]["device"]["manufacturer"]
    devices = dr.async_entries_for_config_entry(dr.async_get(home.hass), home.entry.entry_id)
    assert sorted(device.name for device in devices if device.manufacturer == maker) == ["TV", "TV 2"]
