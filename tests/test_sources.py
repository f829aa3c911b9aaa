import pytest

from simulator import Quirk, Screen

from .clock import until
from .rig import writes

BUILT_IN_KEYS = {
    "dtv_antenna": 0x00,
    "dtv_cable": 0x01,
    "analog_antenna": 0x10,
    "analog_cable": 0x11,
    "av1": 0x20,
    "av2": 0x21,
    "component1": 0x40,
    "component2": 0x41,
    "component3": 0x42,
    "rgb_pc": 0x60,
    "hdmi1": 0x90,
    "hdmi2": 0x91,
    "hdmi3": 0x92,
    "hdmi4": 0x93,
}


async def test_the_built_in_integrations_keys_select_the_same_codes(home):
    port = await home.add(Screen("42LK550"))
    port.line.tamper = lambda request, reply: [(0, b"b 01 OK42x" if request == b"xb 01 42\r" else reply)]
    for key in BUILT_IN_KEYS:
        await home.call("select_source", source=key)
    assert writes(port) == [b"xb 01 %02x\r" % code for code in BUILT_IN_KEYS.values()]


async def test_a_renamed_source_answers_to_every_name(home):
    port = await home.add(Screen("42LK550"))
    name = "<b>Xbox</b> *{{ 1 }}*"
    await home.options("rename_source", {"source": "HDMI 2", "name": f" {name} "})
    for text in (name, name.upper(), "HDMI 2", " hdmi-2", "hdmi2"):
        await home.call("select_source", source=text)
    assert (writes(port), home.state("select.tv_input")) == ([b"xb 01 91\r"] * 5, name)
    assert not (await home.options("rename_source"))["description_placeholders"]
    await home.options("rename_source", {"source": "HDMI 2"})
    assert home.attribute("source") == "HDMI 2"


async def test_hidden_sources_leave_the_list_but_still_work(home):
    port = await home.add(Screen("37LB5D"))
    sources = home.attribute("source_list")
    assert (await home.options("hide_sources", {"hidden_sources": sources}))["errors"] == {
        "hidden_sources": "all_hidden"
    }
    await home.options("hide_sources", {"hidden_sources": sources[:-3]})
    assert (
        home.attribute("options", "select.tv_input") == home.attribute("source_list") == ["HDMI 1", "HDMI 2", "HDMI 3"]
    )
    await home.call("select_source", source="AV 1")
    assert (writes(port), home.attribute("source")) == ([b"kb 01 02\r"], "AV 1")


async def test_an_unknown_code_becomes_a_source_that_can_be_named(home):
    screen = Screen("UN570H", quirks=[Quirk.HDMI3_IS_A6])
    port = await home.add(screen)
    screen.values["xb"] = 0xA6
    await until(lambda: home.attribute("source") == "Input A6", within=2)
    await home.options("hide_sources", {"hidden_sources": ["HDMI 3"]})
    await home.options("rename_source", {"source": "Input A6", "name": "HDMI 3"})
    await home.call("select_source", source="hdmi3")
    assert (writes(port), home.attribute("source"), home.displays()[0]["added_sources"]) == (
        [b"xb 01 a6\r"],
        "HDMI 3",
        [0xA6],
    )


@pytest.mark.parametrize("code", [{"code": " 0xA6"}, {}], ids=["by code", "the one showing now"])
async def test_a_source_can_be_added(home, code):
    screen = Screen("UN570H", quirks=[Quirk.HDMI3_IS_A6])
    screen.values["xb"] = 0x90 if code else 0xA6
    port = await home.add(screen)
    await home.options("add_source", {"name": "Console", **code})
    await home.call("select_option", "select.tv_input", option="Console")
    assert writes(port) == [b"xb 01 a6\r"]


@pytest.mark.parametrize(
    ("page", "typed", "errors"),
    [
        ("add_source", {"name": "A", "code": "ff"}, {"code": "invalid_code"}),
        ("add_source", {"name": "A", "code": "hdmi"}, {"code": "invalid_code"}),
        ("add_source", {"name": "A"}, {"code": "nothing_showing"}),
        ("rename_source", {"source": "HDMI 1", "name": "hdmi2"}, {"name": "name_taken"}),
        ("rename_source", {"source": "HDMI 1", "name": "unavailable"}, {"name": "invalid_name"}),
        ("rename_source", {"source": "HDMI 1", "name": "x" * 65}, {"name": "invalid_name"}),
    ],
)
async def test_a_bad_name_or_code_is_refused_and_nothing_is_stored(home, page, typed, errors):
    await home.add(Screen("42LK550", on=False))
    before = home.displays()
    assert ((await home.options(page, typed))["errors"], home.displays()) == (errors, before)
