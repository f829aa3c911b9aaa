"""The notice for a display on its own network port that will leave the network in standby."""

import asyncio

from homeassistant.helpers import device_registry as dr, issue_registry as ir
import pytest

from custom_components.lg_serial.protocol.wire import address
from simulator import Screen

from .clock import until
from .rig import writes


async def add(home, monkeypatch, values, *, own_port=True):
    screen = Screen("75UH5F")
    screen.values.update(values)
    port = await home.rig.port(screen)
    if own_port:  # Tests run side by side, so they cannot all have 9761.
        monkeypatch.setattr(address, "DEFAULT_PORT", port.port)
    await home.add_line(port.url)
    return screen, port


@pytest.mark.parametrize(
    ("values", "fixes"),
    [
        ({"sn 0c": 0}, [b"sn 01 0c 05\r"]),
        ({"fw": 0}, [b"fw 01 01\r"]),
        ({"sn 0c": 2, "fw": 0}, [b"sn 01 0c 05\r", b"fw 01 01\r"]),
    ],
)
async def test_nothing_is_written_until_the_user_confirms(home, monkeypatch, values, fixes):
    _, port = await add(home, monkeypatch, values)
    assert ((await home.repair())["step_id"], writes(port)) == ("network_standby", [])
    assert ((await home.repair({}))["type"], writes(port), home.notices()) == ("create_entry", fixes, [])


async def test_the_notice_follows_the_displays_menu_and_outlasts_standby(home, monkeypatch):
    screen, _ = await add(home, monkeypatch, {})
    assert home.notices() == []
    screen.values["sn 0c"] = 0
    await until(lambda: home.notices() == ["network_standby"], within=70)
    screen.switch(False)
    await asyncio.sleep(10)
    assert ((await home.repair({}))["errors"], home.notices()) == ({"base": "not_mended"}, ["network_standby"])
    screen.values["sn 0c"] = 5
    screen.switch(True)
    await until(lambda: home.notices() == [])


async def test_the_notice_follows_the_displays_name_also_in_standby(home, monkeypatch):
    screen, _ = await add(home, monkeypatch, {"sn 0c": 0})
    screen.switch(False)
    await asyncio.sleep(10)
    dr.async_get(home.hass).async_update_device(home.device().id, name_by_user="Lobby")
    await asyncio.sleep(1)
    (notice,) = ir.async_get(home.hass).issues.values()
    assert notice.translation_placeholders == {"display": "Lobby"}


async def test_a_display_behind_a_bridge_is_left_alone(home, monkeypatch):
    await add(home, monkeypatch, {"sn 0c": 0}, own_port=False)
    assert home.notices() == []
