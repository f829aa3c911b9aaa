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
from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.core import Context
from homeassistant.setup import async_setup_component
from pyhap.loader import get_loader
import pytest

from simulator import Quirk, Screen

from .clock import until
from .rig import TV, writes


@pytest.fixture
async def port(home):
    assert await async_setup_component(home.hass, "homeassistant", {})
    home.hass.config.country = "US"
    return await home.add(Screen("42LK550"))


@pytest.fixture
async def alexa(home):
    """Return a function that gives Alexa's handler a directive, and returns its answer."""
    assert await async_setup_component(home.hass, "homeassistant", {})
    config = AlexaConfig(home.hass, ALEXA_SCHEMA({}))
    await config.async_initialize()

    async def ask(namespace, name, endpoint="media_player#tv", **payload):
        header = {"namespace": f"Alexa.{namespace}".rstrip("."), "name": name, "messageId": "1", "payloadVersion": "3"}
        directive = {"header": header, "endpoint": {"endpointId": endpoint}, "payload": payload}
        answer = await ask_alexa(home.hass, config, {"directive": directive})
        await asyncio.sleep(1)
        return answer["event"] | answer.get("context", {})

    return ask


@pytest.fixture
async def google(home):
    """Return functions that ask Google's handler for an entity's traits and state, and have it run a command."""
    assert await async_setup_component(home.hass, "homeassistant", {})
    config = GoogleConfig(home.hass, GOOGLE_ASSISTANT_SCHEMA({"project_id": "test"}))
    await config.async_initialize()

    async def ask(intent, **payload):
        message = {"requestId": "1", "inputs": [{"intent": f"action.devices.{intent}", "payload": payload}]}
        return (await ask_google(home.hass, config, "agent", None, message, "cloud"))["payload"]

    async def sync():
        return next(device for device in (await ask("SYNC"))["devices"] if device["id"] == TV)

    async def execute(command, entity_id=TV, **params):
        execution = [{"command": f"action.devices.commands.{command}", "params": params}]
        await ask("EXECUTE", commands=[{"devices": [{"id": entity_id}], "execution": execution}])
        await asyncio.sleep(1)

    async def query(entity_id=TV):
        return (await ask("QUERY", devices=[{"id": entity_id}]))["devices"][entity_id]

    yield SimpleNamespace(sync=sync, execute=execute, query=query)
    config.async_deinitialize()


async def homekit_accessory(home, entity_id):
    ids = AccessoryIIDStorage(home.hass, "test")
    await ids.async_initialize()
    driver = SimpleNamespace(loader=get_loader(), iid_storage=ids, publish=lambda *_: None)
    return get_accessory(home.hass, driver, home.hass.states.get(entity_id), 1, {})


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


async def test_alexa(port, alexa):
    async def discover():
        endpoints = (await alexa("Discovery", "Discover"))["payload"]["endpoints"]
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
        assert ((await alexa(namespace, name, **payload))["header"]["name"], writes(port)) == ("Response", [request])
    await asyncio.sleep(10)
    assert (await discover(), discovered["displayCategories"]) == (discovered, ["TV"])
    await alexa("PowerController", "TurnOn")
    assert writes(port) == [b"ka 01 01\r"]


async def test_google(port, google):
    async def execute(command, **params):
        await google.execute(command, **params)
        return writes(port)

    traits = (await google.sync())["traits"]
    assert await execute("setVolume", volumeLevel=20) == [b"kf 01 14\r"]
    assert await execute("mute", mute=True) == [b"ke 01 00\r"]
    assert await execute("SetInput", newInput="HDMI 2") == [b"xb 01 91\r"]
    assert await execute("selectChannel", channelNumber="7-2") == [b"ma 01 00 00 07 00 02 22\r"]
    assert await execute("OnOff", on=False) == [b"ka 01 00\r"]
    await asyncio.sleep(10)
    synced = await google.sync()
    assert (synced["traits"], synced["type"]) == (traits, "action.devices.types.TV")
    assert await execute("OnOff", on=True) == [b"ka 01 01\r"]


async def test_google_shows_power_and_volume_without_the_playback_buttons(home, port, google):
    async def is_command_only():
        attributes = (await google.sync())["attributes"]
        return {attributes.get(name, False) for name in ("commandOnlyOnOff", "commandOnlyVolume")}

    assert await is_command_only() == {True}
    await home.options("settings", {"playback_buttons": False})
    shown, synced = await google.query(), await google.sync()
    assert (await is_command_only(), shown["on"], shown["currentVolume"]) == ({False}, True, 12)
    await google.execute("OnOff", on=False)
    assert ((await google.query())["on"], await google.sync()) == (False, synced)


async def test_voice_dims_and_blanks_the_picture(home, all_entities_enabled, port, alexa, google):
    assert await async_setup_component(home.hass, "conversation", {})
    for sentence in ("set the TV picture brightness to 30 percent", "turn off the TV picture"):
        await conversation.async_converse(home.hass, sentence, None, Context())
        await asyncio.sleep(1)
    await google.execute("OnOff", "light.tv_picture", on=True)
    await google.execute("BrightnessAbsolute", "light.tv_picture", brightness=20)
    await alexa("BrightnessController", "SetBrightness", "light#tv_picture", brightness=10)
    assert writes(port) == [b"mg 01 1e\r", b"kd 01 01\r", b"kd 01 00\r", b"mg 01 14\r", b"mg 01 0a\r"]


@pytest.mark.parametrize("send_only", [False, True])
async def test_every_assistant_has_the_picture_off_in_standby(home, all_entities_enabled, alexa, google, send_only):
    light = "light.tv_picture"
    await home.add(Screen("42LK550"), send_only=send_only, model_number="42LK550")
    accessory = await homekit_accessory(home, light)
    accessory.run()
    for action, on in (("turn_on", True), ("turn_off", False), ("turn_on", True)):
        await home.call(action)
        await home.call("turn_on", light)
        await asyncio.sleep(40)
        report = {
            one["name"]: one["value"] for one in (await alexa("", "ReportState", "light#tv_picture"))["properties"]
        }
        assert (report["powerState"] == "ON", (await google.query(light))["on"], accessory.char_on.value) == (on,) * 3
    accessory.async_stop()


@pytest.mark.parametrize("model", ["42LK550", "75UH5F"])
async def test_homekits_remote_keys_are_forwarded_by_the_blueprint(home, model):
    assert await async_setup_component(home.hass, "homeassistant", {})
    port = await home.add(Screen(model))
    await home.use_blueprint("homekit_remote", display=TV, remote="remote.tv")
    television = await homekit_accessory(home, TV)
    # HomeKit's numbers for up, down, left, right, select, back, exit, play/pause and information.
    for key in (4, 5, 6, 7, 8, 9, 10, 11, 15, 11, 11):
        television.set_remote_key(key)
        await asyncio.sleep(0.3)
    codes = 0x40, 0x41, 0x07, 0x06, 0x44, 0x28, 0x5B, 0xBA, 0xAA, 0xB0, 0xBA
    assert writes(port) == [b"mc 01 %02x\r" % code for code in codes]


async def test_louder_with_a_soundbar(home, alexa, google):
    port = await home.add(screen := Screen("42LK550", quirks=[Quirk.EXTERNAL_SOUND]), settle=30)
    features = home.attribute("supported_features")
    assert (features & Feature.VOLUME_SET, features & Feature.VOLUME_STEP) == (0, Feature.VOLUME_STEP)
    await google.execute("volumeRelative", relativeSteps=2)
    await alexa("StepSpeaker", "AdjustVolume", volumeSteps=-1, volumeStepsDefault=False)
    assert [request for request in writes(port) if request.startswith(b"mc")] == [b"mc 01 02\r"] * 2 + [b"mc 01 03\r"]

    await home.call("turn_off")
    await asyncio.sleep(15)
    assert home.attribute("supported_features") == features
    screen.quirks.remove(Quirk.EXTERNAL_SOUND)
    await home.call("turn_on")
    await until(lambda: home.attribute("supported_features") == features | Feature.VOLUME_SET)


async def test_louder_without_volume_polling(home, alexa, google):
    await home.add(screen := Screen("42LK550"), poll_volume=False)
    start = screen.values["kf"]
    await google.execute("volumeRelative", relativeSteps=10)
    await home.call("volume_up")
    await asyncio.sleep(3)
    await alexa("Speaker", "AdjustVolume", volume=5, volumeDefault=False)
    assert screen.values["kf"] == start + 16
