"""Replacing a display's timers. Timers are daily, and written here as their hour, or as an hour and an input."""

import asyncio
from contextlib import suppress
from itertools import count
import random
import re

import pytest

from custom_components.lg_serial.protocol import FAMILIES, InvalidInputError, LgSerialError, RefusedError, Timer
from simulator import Quirk, Screen
from simulator.timers import Timers

HDMI_1, HDMI_2, DVI = INPUTS = (0x90, 0x91, 0x70)
SOURCES = {HDMI_1: "HDMI 1", HDMI_2: "HDMI 2", DVI: "DVI", 0x07: "RGB", None: None}


def daily(*hours):
    pairs = (hour if isinstance(hour, tuple) else (hour, None) for hour in hours)
    return [Timer(f"{hour:02}:00", "daily", SOURCES[code]) for hour, code in pairs]


def signage(slots=7, *, on=(), off=(), inputs=(), model="75UH5F", quirks=(), **traits):
    screen = Screen(model, quirks=quirks)
    screen.timers = Timers(slots, has_clock=model != "M4716C", **traits)
    load(screen, on, off, inputs)
    return screen


def load(screen, on, off=(), inputs=()):
    repeat = 0x02 if screen.timers.clock else 0x80
    for command, wanted in (("fd", on), ("fe", off)):
        screen.timers.lists[command] = [bytes([repeat, hour, 0]) for hour in wanted]
    screen.timers.inputs = list(inputs)


def hours(screen, command="fd"):
    return sorted(timer[1] for timer in screen.timers.lists[command])


def inputs(screen):
    return {timer[1]: code for timer, code in zip(screen.timers.lists["fd"], screen.timers.inputs, strict=True)}


def changes(port):
    """Return and forget the requests that add or delete a timer, without their Set ID."""
    sent = [request.decode().split() for request in port.line.requests if request[:2] in (b"fd", b"fe")]
    port.line.requests.clear()
    return [" ".join((command, *data)) for command, _, *data in sent if data[0][0] not in "fa"]


async def connect(rig, screen):
    port = await rig.port(screen)
    model = "75UH5F" if screen.timers.clock or not screen.timers.slots else "M4716C"
    display = await rig.display(await rig.bus(port), model_number=model)
    await display.ready()
    return display, port


@pytest.mark.parametrize("names_place", [True, False])
@pytest.mark.parametrize(("slots", "used"), [(7, 7), (16, 10), (16, 16), (21, 21)])
async def test_every_timer_is_listed_and_removing_one_deletes_only_that(rig, slots, used, names_place):
    screen = signage(slots, on=range(used))
    screen.timers.names_place = names_place
    display, port = await connect(rig, screen)
    assert await display.get_timers() == {"turn_on": daily(*range(used)), "turn_off": []}
    await display.set_timers({"turn_on": daily(*range(used - 1))})
    last = {7: "e7", 10: "ea", 16: "b1", 21: "b6"}[used]
    assert (hours(screen), changes(port)) == ([*range(used - 1)], [f"fd {last} ff ff"])


@pytest.mark.parametrize("slots", [7, 16, 21])
async def test_a_list_takes_as_many_as_the_display_has_room_for_and_says_how_many(rig, slots):
    display, port = await connect(rig, screen := signage(slots, off=[22, 23]))
    with pytest.raises(InvalidInputError, match=f"room for {slots} timers"):
        await display.set_timers({"turn_off": daily(*range(slots + 1))})
    assert hours(screen, "fe") == [22, 23]
    assert not {"fe 02 16 00", "fe 02 17 00"}.intersection(changes(port))  # They were never gone.
    await display.set_timers({"turn_off": daily(*range(slots))})
    assert hours(screen, "fe") == [*range(slots)]


async def test_the_refusals_just_after_a_change_of_input_are_not_taken_for_empty_slots(rig):
    display, _ = await connect(rig, signage(on=[1, 2], quirks=[Quirk.REFUSES_AFTER_A_CHANGE]))
    await display.set("input", "HDMI 2")
    assert (await display.get_timers())["turn_on"] == daily(1, 2)


@pytest.mark.parametrize("refusals", [1, 3])
async def test_a_busy_moment_at_any_read_hides_no_timer_and_changes_none(rig, refusals):
    screen = signage(on=[7, 6], inputs=[HDMI_2] * 2, input_codes=INPUTS, has_once=False)
    display, port = await connect(rig, screen)

    def be_busy(request):
        if request[:2] in (b"fd", b"fu") and next(requests) == hit:
            screen.busy = refusals

    port.line.loses = be_busy
    for hit in range(16):
        requests = count()
        assert [timer.source for timer in (await display.get_timers())["turn_on"]] == ["HDMI 2"] * 2, hit
        requests = count()
        with pytest.raises(RefusedError):
            await display.set_timers({"turn_on": [*daily(7, 6), Timer("09:00", "once")]})
        assert inputs(screen) == {7: HDMI_2, 6: HDMI_2}, hit


async def test_a_display_that_is_set_to_send_only_gets_no_timers(rig):
    port = await rig.port(signage(on=[1]))
    display = await rig.display(await rig.bus(port), model_number="75UH5F", send_only=True)
    with pytest.raises(LgSerialError, match="Nothing can be read"):
        await display.set_timers({"turn_on": []})
    assert not port.line.requests


async def test_a_timer_that_no_table_names_is_left_alone(rig):
    screen = signage(on=[1])
    screen.timers.lists["fd"].append(foreign := bytes([0x0D, 9, 0]))
    display, _ = await connect(rig, screen)
    with pytest.raises(InvalidInputError, match="room for 6 timers"):
        await display.set_timers({"turn_on": daily(*range(7))})
    await display.set_timers({"turn_on": []})
    assert screen.timers.lists["fd"] == [foreign]


async def test_a_slot_is_read_again_before_it_is_deleted(rig):
    display, port = await connect(rig, screen := signage(on=[1, 2, 3, 4]))
    timers = screen.timers.lists["fd"]

    def reorder_after_a_deletion(request, reply):
        if request.startswith(b"fd 01 e"):
            timers.reverse()
        return [(0, reply)]

    port.line.tamper = reorder_after_a_deletion
    await display.set_timers({"turn_on": daily(1, 3)})
    assert (hours(screen), len(changes(port))) == ([1, 3], 2)


@pytest.mark.parametrize("has_switches", [True, False])
async def test_a_list_with_timers_is_switched_on_where_the_display_has_a_switch(rig, has_switches):
    display, port = await connect(rig, screen := signage(has_switches=has_switches))
    await display.set_timers({"turn_on": daily(8), "turn_off": []})
    assert screen.timers.switches == ({"fb": 1, "fc": 0} if has_switches else {})
    assert (b"fb 01 01\r" in port.line.requests) is has_switches


async def test_a_display_that_ignores_what_it_does_not_know_gets_its_timers(rig):
    display, _ = await connect(rig, screen := signage(on=range(7)))
    screen.unanswered |= {"fu", "fb", "fd f8", "fd f9"}
    await display.set_timers({"turn_on": daily(*range(1, 8))})
    assert (hours(screen), display.state.is_on) == ([*range(1, 8)], True)


async def test_a_display_that_refuses_every_slot_and_the_clock_has_no_timers(rig):
    screen = Screen("75UH5F")
    screen.timers = Timers(0, has_clock=False)
    display, port = await connect(rig, screen)
    for command in (display.get_timers, lambda: display.set_timers({"turn_on": daily(8)})):
        with pytest.raises(InvalidInputError, match="This display has no timers"):
            await command()
    assert changes(port) == []


async def test_a_repeat_that_the_display_lacks_is_named_and_the_old_timers_stay(rig):
    display, _ = await connect(rig, screen := signage(16, on=[1, 2], off=[3], has_once=False))
    with pytest.raises(RefusedError, match="refused the timer 09:00 once"):
        await display.set_timers({"turn_on": daily(5), "turn_off": [Timer("9:00", "once")]})
    assert (hours(screen), hours(screen, "fe")) == ([1, 2], [3])


async def test_a_list_that_may_be_full_and_a_repeat_that_may_be_lacking_are_both_named(rig):
    display, _ = await connect(rig, screen := signage(16, off=range(7), has_once=False))
    with pytest.raises(RefusedError, match=r"09:00 once.* cannot run a timer only once, or .* room for only 7"):
        await display.set_timers({"turn_off": [*daily(*range(7)), Timer("09:00", "once")]})
    assert hours(screen, "fe") == [*range(7)]


async def test_an_on_timer_gets_the_given_source_or_keeps_its_own_or_gets_the_one_showing(rig):
    screen = signage(on=[1, 2, 3], inputs=[DVI, DVI, HDMI_1], input_codes=INPUTS)
    screen.values["xb"] = 0xA1  # HDMI 2, labelled PC.
    display, _ = await connect(rig, screen)
    await display.set_timers({"turn_on": daily(1, (2, HDMI_1), 4, (5, DVI))})
    assert inputs(screen) == {1: DVI, 2: HDMI_1, 4: HDMI_2, 5: DVI}
    sources = {timer.time: timer.source for timer in (await display.get_timers())["turn_on"]}
    assert sources == {"01:00": "DVI", "02:00": "HDMI 1", "04:00": "HDMI 2", "05:00": "DVI"}


async def test_a_display_that_lists_an_on_timer_only_once_it_has_its_input_gets_its_timers(rig):
    class Staging(Timers):
        """The other way to read LG's manuals: `fd` only sets a time, and `fu` adds the timer."""

        def obey(self, command, data):
            if command == "fd" and data[1:] != b"\xff\xff":
                self.time = data
                return data.hex()
            if command == "fu" and len(data) == 1 and not super().obey("fd", self.time):
                return None
            return super().obey(command, data)

    screen = Screen("75UH5F")
    screen.timers = Staging(7, has_clock=True, input_codes=INPUTS)
    display, _ = await connect(rig, screen)
    await display.set_timers({"turn_on": daily(*range(6))})
    await display.set_timers({"turn_on": daily(0, (7, DVI), (8, HDMI_2), 9)})
    assert inputs(screen) == {0: HDMI_1, 7: DVI, 8: HDMI_2, 9: HDMI_1}


async def test_a_monitors_timers_get_their_sources_in_place(rig):
    display, port = await connect(rig, screen := signage(4, on=[1, 2], inputs=[0x04, 0x04], model="M4716C"))
    await display.set_timers({"turn_on": daily(1, (2, 0x07), 3)})
    assert (inputs(screen), changes(port)) == ({1: 0x04, 2: 0x07, 3: 0x08}, ["fd 80 03 00"])
    with pytest.raises(RefusedError, match="refused Component 2 as the source"):
        await display.set_timers({"turn_on": [Timer("4:00", "daily", "Component 2")]})
    assert inputs(screen) == {1: 0x04, 2: 0x07, 3: 0x08}


async def test_timers_that_were_added_without_an_input_get_one_and_stay_in_place(rig):
    display, port = await connect(rig, screen := signage(on=[1, 2, 3], input_codes=INPUTS))
    await display.set_timers({"turn_on": daily((1, DVI), 2, (3, HDMI_2))})
    assert (inputs(screen), changes(port)) == ({1: DVI, 2: HDMI_1, 3: HDMI_2}, [])


@pytest.mark.parametrize("codes", [INPUTS, (HDMI_2, DVI)], ids=["the one showing", "which is refused"])
async def test_a_timer_keeps_its_source_beside_one_that_has_none(rig, codes):
    display, _ = await connect(rig, screen := signage(on=[8, 7, 6], inputs=[HDMI_2, DVI], input_codes=codes))
    await display.set_timers({"turn_on": daily(8, 7, 6)})
    assert inputs(screen).items() >= {8: HDMI_2, 7: DVI}.items()
    assert (inputs(screen)[6] == HDMI_1) is (HDMI_1 in codes)


async def test_a_day_keeps_its_source_when_another_leaves_their_slot(rig):
    display, _ = await connect(rig, screen := signage(4, inputs=[0x07], model="M4716C"))
    screen.timers.lists["fd"] = [bytes([0x05, 7, 0])]
    await display.set_timers({"turn_on": [Timer("07:00", "monday")]})
    assert (screen.timers.lists["fd"], screen.timers.inputs) == ([bytes([0x01, 7, 0])], [0x07])


async def test_a_source_whose_usual_code_is_refused_gets_another_of_its_codes(rig):
    port = await rig.port(screen := signage(input_codes=(HDMI_1, 0xC2)))
    display = await rig.display(await rig.bus(port), family=FAMILIES["signage_webos"])
    await display.set_timers({"turn_on": [Timer("07:00", "daily", "HDMI 3")]})
    assert inputs(screen) == {7: 0xC2}


async def test_an_input_without_a_name_is_not_listed_and_is_kept(rig):
    display, _ = await connect(rig, screen := signage(on=[1], inputs=[0x33], input_codes=INPUTS))
    await display.set_timers(timers := await display.get_timers())
    assert (timers["turn_on"][0].source, inputs(screen)) == (None, {1: 0x33})


@pytest.mark.parametrize("codes", [(), (HDMI_1, HDMI_2)], ids=["no inputs", "not this one"])
async def test_a_source_that_is_refused_is_an_error_and_changes_nothing(rig, codes):
    display, _ = await connect(rig, screen := signage(on=[1, 2], inputs=codes, input_codes=codes))
    with pytest.raises(RefusedError, match="refused DVI as the source"):
        await display.set_timers({"turn_on": daily(1, (3, DVI))})
    assert (hours(screen), screen.timers.inputs) == ([1, 2], list(codes))
    with pytest.raises(InvalidInputError, match="Only a turn-on timer"):
        await display.set_timers({"turn_off": daily((3, DVI))})


async def test_a_full_list_changes_the_sources_of_its_timers_one_by_one(rig):
    screen = signage(on=range(7), inputs=[HDMI_1] * 7, input_codes=INPUTS)
    display, port = await connect(rig, screen)
    lengths = set()
    port.line.loses = lambda _: lengths.add(len(hours(screen)))
    await display.set_timers({"turn_on": daily((0, DVI), (1, DVI), *range(2, 7))})
    assert (inputs(screen), lengths) == ({0: DVI, 1: DVI} | dict.fromkeys(range(2, 7), HDMI_1), {6, 7})


@pytest.mark.parametrize("slots", [7, 16])
async def test_a_full_list_is_never_more_than_one_timer_short(rig, slots):
    screen = signage(slots, on=range(slots), inputs=[HDMI_2] * slots, input_codes=INPUTS)
    display, port = await connect(rig, screen)
    lengths = set()
    port.line.loses = lambda _: lengths.add(len(hours(screen)))
    await display.set_timers({"turn_on": (new := [Timer(f"{hour:02}:30", "daily") for hour in range(slots)])})
    assert (sorted((await display.get_timers())["turn_on"]), lengths) == (new, {slots - 1, slots})
    assert screen.timers.inputs == [HDMI_1] * slots


async def test_days_that_share_a_slot_can_be_set_again_as_they_are_listed(rig):
    screen = signage(4, off=[1, 2, 3], model="M4716C")
    screen.timers.lists["fe"].append(bytes([0x15, 7, 0]))
    display, port = await connect(rig, screen)
    timers = await display.get_timers()
    await display.set_timers(timers)
    assert (len(timers["turn_off"]), changes(port)) == (6, [])
    await display.set_timers({"turn_off": timers["turn_off"][:-1]})
    assert changes(port)[-2:] == ["fe e4 ff ff", "fe 05 07 00"]


async def test_days_share_a_slot_only_if_they_share_their_source(rig):
    display, port = await connect(rig, screen := signage(4, model="M4716C"))
    week = [Timer("07:00", day, "RGB") for day in ("weekdays", "saturday", "sunday")]
    with pytest.raises(InvalidInputError, match="room for 4"):
        await display.set_timers({"turn_on": [*daily(1, 2, 3), *week[:2], Timer("07:00", "sunday", "AV")]})
    assert changes(port) == []
    await display.set_timers({"turn_on": [*daily(1, 2, 3), *week]})
    assert (screen.timers.lists["fd"][0], inputs(screen)[7]) == (bytes([0x80, 7, 0]), 0x07)


@pytest.mark.parametrize(
    ("old", "words"), [([1], "No old timer was deleted"), (range(7), r"may be lost: turn_on 00:00 daily\.")]
)
async def test_a_display_that_falls_silent_midway_has_only_what_was_deleted_named(rig, old, words):
    display, port = await connect(rig, screen := signage(on=old))

    def unplug(request):
        screen.plugged_in &= not (request.startswith(b"fd 01 02") and len(hours(screen)) < 7)

    port.line.loses = unplug
    with pytest.raises(RefusedError, match=words):
        await display.set_timers({"turn_on": daily(*range(1, 8))})


async def test_a_change_of_set_id_midway_leaves_the_other_displays_timers_alone(rig):
    display, port = await connect(rig, signage(on=[1]))
    port.line.screens.append(other := signage(on=[5]))
    other.set_id = 2
    port.line.loses = lambda request: request.startswith(b"fd 01 02") and display.configure(2, display.state.options)
    with pytest.raises(RefusedError, match="interrupted"):
        await display.set_timers({"turn_on": daily(2, 3)})
    assert hours(other) == [5]


async def test_a_timer_that_is_acknowledged_but_not_kept_ends_in_an_error(rig):
    display, port = await connect(rig, screen := signage(on=[1]))
    port.line.tamper = lambda _, reply: [(load(screen, [1]) or 0, reply)]
    with pytest.raises(RefusedError, match="have been put back"):
        await display.set_timers({"turn_on": daily(2)})
    assert hours(screen) == [1]


# The display, its timers with their inputs, and the new ones.
REPLACEMENTS = {
    "room": ({"input_codes": INPUTS}, {1: DVI, 2: HDMI_2, 3: HDMI_1}, {1: DVI, 3: HDMI_2, 4: HDMI_1}),
    "full": ({}, dict.fromkeys(range(7)), dict.fromkeys(range(2, 9))),
    "monitor": ({"slots": 4, "model": "M4716C"}, dict.fromkeys(range(4), 0x07), dict.fromkeys(range(1, 5), 0x07)),
}


@pytest.mark.parametrize("kind", REPLACEMENTS)
@pytest.mark.parametrize("fault", ["cable pulled", "request lost", "reply lost"])
async def test_an_interruption_at_any_request_loses_no_timer_that_was_to_stay(rig, kind, fault):
    traits, old, new = REPLACEMENTS[kind]
    screen = signage(**traits)
    screen.thinking = 0.005
    display, port = await connect(rig, screen)
    staying, wanted = old.keys() & new.keys(), {"turn_on": daily(*new.items())}

    def is_hit(request):
        """Note the list at each request about timers, and tell whether it is the one to interrupt."""
        is_read = re.fullmatch(rb".. 01 f. ff.*\r", request)
        if request[:2] not in (b"fd", b"fu") or (is_read and fault != "cable pulled"):
            return False
        seen.append(set(hours(screen)))
        return next(requests) == hit

    def pull_cable(request):
        screen.plugged_in &= not is_hit(request)

    finished_from = set()
    for hit in count(1):
        await display.refresh()
        load(screen, old, inputs=filter(None, old.values()))
        seen, requests = [], count(1)
        if fault == "reply lost":
            port.line.tamper = lambda request, reply: [] if is_hit(request) else [(0, reply)]
        else:
            port.line.loses = is_hit if fault == "request lost" else pull_cable
        try:
            await display.set_timers(wanted)
        except LgSerialError:
            assert fault == "cable pulled", hit
        was_hit = next(requests) > hit
        seen.append(set(hours(screen)))
        screen.plugged_in = True
        requests = count(hit + 1)
        if (left := repr((screen.timers.lists, screen.timers.inputs))) not in finished_from:
            if fault == "cable pulled":  # Setting them again finishes the work.
                finished_from.add(left)
                await display.set_timers(wanted)
            assert hours(screen) == sorted(new), hit
            assert kind == "full" or inputs(screen) == new, hit
        assert all(present >= staying for present in seen), hit
        assert kind != "room" or all(present >= old.keys() or present >= new.keys() for present in seen), hit
        if not was_hit:
            break
    assert hit > (30 if fault == "cable pulled" else 3)


async def test_a_bad_line_leaves_the_old_timers_or_the_new_ones(rig):
    screen = signage(on=[0], inputs=[DVI], input_codes=INPUTS, quirks=[Quirk.DOUBLED_REPLY])
    screen.timers.names_place = False
    display, port = await connect(rig, screen)
    chance, done = random.Random(0), 0
    port.line.loses = lambda _: chance.random() < 0.05
    port.line.tamper = lambda _, reply: chance.choices([[(0, reply)], [], [(chance.uniform(0, 3), reply)]], [18, 1, 1])[
        0
    ]
    for _ in range(8):
        old, new = (
            inputs(screen),
            {hour: chance.choice(INPUTS) for hour in chance.sample(range(9), chance.randint(1, 7))},
        )
        with suppress(RefusedError):
            await display.set_timers({"turn_on": daily(*new.items())})
            old, done = new, done + 1
        await asyncio.sleep(3)
        assert (inputs(screen), hours(screen)) == (old, sorted(old))
    assert done >= 7
