"""Voice assistants, through Home Assistant's own handlers."""

import asyncio
from types import SimpleNamespace

from homeassistant.components import conversation
from homeassistant.components.alexa import SMART_HOME_SCHEMA as ALEXA_SCHEMA
from homeassistant.components.alexa.smart_home import AlexaConfig, async_handle_message as ask_alexa
from homeassistant.components.google_assistant import GOOGLE_ASSISTANT_SCHEMA
from homeassistant.components.google_assistant.http import GoogleConfig
from homeassistant.components.google_assistant.smart_home import async_handle_message as ask_google
from homeassistant.components.homekit.accessories import get_accessory
from homeassistant.components.homekit.iidmanager import AccessoryIIDStorage
from homeassistant.core import Context
from homeassistant.setup import async_setup_component
from pyhap.loader import get_loader
import pytest

from simulator import Screen

from .rig import TV, writes


@pytest.fixture
async def port(home):
    assert await async_setup_component(home.hass, "homeassistant", {})
    home.hass.config.country = "US"
    return await home.add(Screen("42LK550"))


async def test_assist(home, port):
    assert await async_setup_component(home.hass, "conversation", {})
    for sentence, request in [
        ("set the TV volume to 20 percent", b"kf 01 14\r"),
        ("turn the TV volume up", b"kf 01 15\r"),
        ("mute the TV", b"ke 01 00\r"),
        ("unmute the TV", b"ke 01 01\r"),
        ("turn off the TV", b"ka 01 00\r"),
        ("turn on the TV", b"ka 01 01\r"),
    ]:
        result = await conversation.async_converse(home.hass, sentence, None, Context())
        await asyncio.sleep(1)
        assert (sentence, writes(port)) == (sentence, [request]), result.as_dict()


async def test_alexa(home, port):
    config = AlexaConfig(home.hass, ALEXA_SCHEMA({}))
    await config.async_initialize()

    async def ask(namespace, name, **payload):
        header = {"namespace": f"Alexa.{namespace}", "name": name, "messageId": "1", "payloadVersion": "3"}
        directive = {"header": header, "endpoint": {"endpointId": "media_player#tv"}, "payload": payload}
        answer = await ask_alexa(home.hass, config, {"directive": directive})
        await asyncio.sleep(1)
        return answer["event"]

    async def discover():
        endpoints = (await ask("Discovery", "Discover"))["payload"]["endpoints"]
        return next(one for one in endpoints if one["endpointId"] == "media_player#tv")

    discovered = await discover()
    for namespace, name, payload, request in [
        ("Speaker", "SetVolume", {"volume": 20}, b"kf 01 14\r"),
        ("Speaker", "SetMute", {"mute": True}, b"ke 01 00\r"),
        ("InputController", "SelectInput", {"input": "HDMI 2"}, b"xb 01 91\r"),
        ("InputController", "SelectInput", {"input": "TV"}, b"xb 01 00\r"),
        (
            "ChannelController",
            "ChangeChannel",
            {"channel": {"number": "7.2"}, "channelMetadata": {}},
            b"ma 01 00 00 07 00 02 22\r",
        ),
        ("ChannelController", "SkipChannels", {"channelCount": 1}, b"mc 01 00\r"),
        ("PowerController", "TurnOff", {}, b"ka 01 00\r"),
    ]:
        assert ((await ask(namespace, name, **payload))["header"]["name"], writes(port)) == ("Response", [request])
    await asyncio.sleep(10)
    assert (await discover(), discovered["displayCategories"]) == (discovered, ["TV"])
    await ask("PowerController", "TurnOn")
    assert writes(port) == [b"ka 01 01\r"]


async def test_google(home, port):
    config = GoogleConfig(home.hass, GOOGLE_ASSISTANT_SCHEMA({"project_id": "test"}))
    await config.async_initialize()

    async def ask(intent, **payload):
        message = {"requestId": "1", "inputs": [{"intent": f"action.devices.{intent}", "payload": payload}]}
        return (await ask_google(home.hass, config, "agent", None, message, "cloud"))["payload"]

    async def execute(command, **params):
        execution = [{"command": f"action.devices.commands.{command}", "params": params}]
        await ask("EXECUTE", commands=[{"devices": [{"id": TV}], "execution": execution}])
        await asyncio.sleep(1)
        return writes(port)

    async def sync():
        return next(device for device in (await ask("SYNC"))["devices"] if device["id"] == TV)

    synced = await sync()
    assert await execute("setVolume", volumeLevel=20) == [b"kf 01 14\r"]
    assert await execute("mute", mute=True) == [b"ke 01 00\r"]
    assert await execute("SetInput", newInput="HDMI 2") == [b"xb 01 91\r"]
    assert await execute("selectChannel", channelNumber="7-2") == [b"ma 01 00 00 07 00 02 22\r"]
    assert await execute("OnOff", on=False) == [b"ka 01 00\r"]
    await asyncio.sleep(10)
    assert (await sync(), synced["type"]) == (synced, "action.devices.types.TV")
    assert await execute("OnOff", on=True) == [b"ka 01 01\r"]
    config.async_deinitialize()


async def test_homekits_remote_keys_are_forwarded_by_the_blueprint(home, port):
    await home.use_blueprint("homekit_remote", display=TV, remote="remote.tv")
    ids = AccessoryIIDStorage(home.hass, "test")
    await ids.async_initialize()
    driver = SimpleNamespace(loader=get_loader(), iid_storage=ids, publish=lambda *_: None)
    television = get_accessory(home.hass, driver, home.hass.states.get(TV), 1, {})
    # HomeKit's numbers for up, down, left, right, select, back, exit, play/pause and information.
    for key in (4, 5, 6, 7, 8, 9, 10, 11, 15):
        television.set_remote_key(key)
        await asyncio.sleep(0.3)
    assert writes(port) == [b"mc 01 %02x\r" % code for code in (0x40, 0x41, 0x07, 0x06, 0x44, 0x28, 0x5B, 0xBA, 0xAA)]
