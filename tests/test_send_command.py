import asyncio

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
import pytest

from simulator import Screen

from .rig import DOMAIN, TV, writes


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
