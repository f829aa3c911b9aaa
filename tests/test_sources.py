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


def filled_in(result):
    """Return what a form shows, which is what the browser submits if nothing is changed."""
    shown = {key.schema: (key.description or {}).get("suggested_value") for key in result["data_schema"].schema}
    return {key: value for key, value in shown.items() if value}


async def test_one_page_renames_hides_and_removes_several_sources(home):
    await home.add(Screen("42LK550"), source_names={"USB-C": "Laptop"}, hidden_sources=["USB-C"])
    assert "removed_sources" not in (await home.options("sources"))["data_schema"].schema
    await home.options("add_source", {"name": "Console", "code": "a6"})
    await home.options("add_source", {"name": "News", "channel": "7-2"})
    await home.options("add_source", {"name": "Sport", "channel": "9-1"})
    unused = [name for name in home.attribute("source_list")[:-3] if not name.startswith("HDMI")]
    names = {"HDMI 1": "Xbox", "HDMI 2": "Apple TV", "9-1": "Football"}
    typed = filled_in(await home.options("sources")) | names
    await home.options("sources", {**typed, "hidden_sources": unused, "removed_sources": ["Input A6", "7-2"]})
    assert home.attribute("source_list") == ["Xbox", "Apple TV", "HDMI 3", "HDMI 4", "Football"]
    stored = {
        "source_names": {"USB-C": "Laptop", **names},  # What belongs to another family's sources is kept.
        "hidden_sources": sorted(["USB-C", *unused]),
        "added_sources": [],
        "added_channels": {"9-1": None},
    }
    assert home.displays()[0].items() >= stored.items()
    await home.options("sources", filled_in(await home.options("sources")))
    assert home.displays()[0].items() >= stored.items()


async def test_sources_that_join_the_list_while_the_page_is_open_stay_as_they_are(home):
    screen = Screen("55LS55A", on=False)
    await home.add(screen, source_names={"Component": "Player"}, hidden_sources=["AV"])
    page = await home.options("sources")
    assert "Component" not in page["data_schema"].schema
    screen.switch(True)
    await until(lambda: "Player" in home.attribute("source_list"), within=60)
    await home.options("add_source", {"name": "Console", "code": "33"})
    page = await home.walk(home.hass.config_entries.subentries, page, filled_in(page) | {"HDMI 1": "Player"})
    assert page["errors"]["HDMI 1"] == "name_taken"
    await home.walk(home.hass.config_entries.subentries, page, filled_in(page) | {"HDMI 1": "Xbox"})
    names = {"Component": "Player", "Input 33": "Console", "HDMI 1": "Xbox"}
    assert home.displays()[0].items() >= {"source_names": names, "hidden_sources": ["AV"]}.items()


async def test_a_stored_name_that_has_become_a_standard_one_does_not_block_the_page(home):
    await home.add(Screen("55LS55A"), model_number="55SH7DB", source_names={"HDMI 2": "OPS"})
    assert (await home.options("sources", {"HDMI 1": "OPS"}))["errors"] == {"HDMI 1": "name_taken"}
    await home.options("sources", {"HDMI 1": "Xbox", "HDMI 2": "OPS"})
    assert home.displays()[0]["source_names"] == {"HDMI 1": "Xbox", "HDMI 2": "OPS"}


async def test_two_sources_can_swap_their_names(home):
    port = await home.add(Screen("42LK550"), source_names={"HDMI 1": "Xbox", "HDMI 2": "Roku"})
    await home.options("sources", {"HDMI 1": "Roku", "HDMI 2": "Xbox"})
    await home.call("select_source", source="Xbox")
    assert writes(port) == [b"xb 01 91\r"]


async def test_a_name_that_was_emptied_stays_empty_when_the_page_comes_back_with_an_error(home):
    await home.add(Screen("42LK550"), source_names={"HDMI 1": "Xbox"}, hidden_sources=["RGB"])
    assert filled_in(await home.options("sources", {"HDMI 2": "unknown"})) == {"HDMI 2": "unknown"}


async def test_a_removed_source_leaves_the_list_even_if_the_display_has_reported_it(home):
    await home.add(Screen("UN570H", quirks=[Quirk.HDMI3_IS_A6]))
    before = home.attribute("source_list")
    await home.options("add_source", {"name": "Console", "code": "a6"})
    await home.call("select_source", source="Console")
    await home.options("sources", {"Input A6": "Console", "removed_sources": ["Input A6"]})
    assert (home.attribute("source_list"), home.displays()[0]["added_sources"]) == (before, [])


async def test_removing_a_code_that_was_added_to_a_standard_source_leaves_that_source(home):
    port = await home.add(Screen("42LK550"), model_number="42LK550", send_only=True)
    await home.options("add_source", {"name": "Xbox", "code": "71"})
    await home.call("select_source", source="Xbox")
    await home.options("sources", {"HDMI 2": "Xbox", "removed_sources": ["HDMI 2"]})
    await home.call("select_source", source="Xbox")
    assert (writes(port), "Xbox" in home.attribute("source_list")) == ([b"xb 01 71\r", b"xb 01 91\r"], True)


async def test_a_renamed_source_answers_to_every_name(home):
    port = await home.add(Screen("42LK550"))
    name = "<b>Xbox</b> *{{ 1 }}*"
    await home.options("sources", {"HDMI 2": f" {name} "})
    for text in (name, name.upper(), "HDMI 2", " hdmi-2", "hdmi2"):
        await home.call("select_source", source=text)
    assert (writes(port), home.state("select.tv_input")) == ([b"xb 01 91\r"] * 5, name)
    assert (await home.options("sources"))["description_placeholders"] == {"display": "TV"}
    await home.options("sources", {})
    assert home.attribute("source") == "HDMI 2"


async def test_hidden_sources_leave_the_list_but_still_work(home):
    port = await home.add(Screen("37LB5D"))
    sources = home.attribute("source_list")
    assert (await home.options("sources", {"hidden_sources": sources}))["errors"] == {"hidden_sources": "all_hidden"}
    await home.options("sources", {"hidden_sources": sources[:-3]})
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
    await home.options("sources", {"Input A6": "HDMI 3", "hidden_sources": ["HDMI 3"]})
    await home.call("select_source", source="hdmi3")
    assert (writes(port), home.attribute("source"), home.displays()[0]["added_sources"]) == (
        [b"xb 01 a6\r"],
        "HDMI 3",
        [0xA6],
    )


@pytest.mark.parametrize("code", [{"code": " 0xA6."}, {}], ids=["by code", "the one showing now"])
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
        ("add_source", {"name": "unknown", "code": "a6"}, {"name": "invalid_name"}),
        ("add_source", {"name": "hdmi2", "code": "a6"}, {"name": "name_taken"}),
        ("sources", {"HDMI 1": "hdmi2"}, {"HDMI 1": "name_taken"}),
        ("sources", {"HDMI 1": "hdmi2", "hidden_sources": ["HDMI 1"]}, {"HDMI 1": "name_taken"}),
        ("sources", {"HDMI 1": "Xbox", "HDMI 2": "x box"}, {"HDMI 1": "name_taken", "HDMI 2": "name_taken"}),
        (
            "sources",
            {"HDMI 1": "unavailable", "HDMI 2": "x" * 65},
            {"HDMI 1": "invalid_name", "HDMI 2": "invalid_name"},
        ),
    ],
)
async def test_a_bad_name_or_code_is_refused_and_nothing_is_stored(home, page, typed, errors):
    await home.add(Screen("42LK550", on=False))
    before = home.displays()
    assert ((await home.options(page, typed))["errors"], home.displays()) == (errors, before)
