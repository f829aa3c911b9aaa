import asyncio
import random

import pytest

from custom_components.lg_serial.protocol import survey
from simulator import MODELS, Quirk, Screen
from tests.clock import now, until
from tests.rig import FAMILY_OF, writes


async def look(rig, *screens, set_ids=(), quirks=(), within=20):
    port, start = await rig.port(*screens, quirks=quirks), now()
    result = await survey(await rig.bus(port), set_ids)
    assert now() - start < within
    assert writes(port) == []
    return result


@pytest.mark.parametrize("model", [model for model in MODELS if model != "BX220"])
async def test_each_model_is_recognized_by_reads_alone(rig, model):
    assert (await look(rig, Screen(model), set_ids=[1])).found[1].family.key == FAMILY_OF[model]


async def test_a_search_finds_a_mixed_chain_within_20_seconds(rig):
    models = dict(zip((1, 10, 11, 57, 99), ("37LB5D", "84WS70MS", "UN570H", "75UH5F", "42LK550"), strict=True))
    result = await look(rig, *(Screen(model, set_id) for set_id, model in models.items()))
    assert {set_id: found.family.key for set_id, found in result.found.items()} == {
        set_id: FAMILY_OF[model] for set_id, model in models.items()
    }
    assert result.garbled == []


@pytest.mark.parametrize(("quirks", "within"), [([], 7), ([Quirk.DEAF_WHILE_OTHERS_ANSWER], 10)], ids=str)
@pytest.mark.parametrize("count", [1, 25, 99])
async def test_a_search_finds_every_display_of_a_chain(rig, count, quirks, within):
    screens = (Screen("47WS50MS", set_id, quirks=quirks) for set_id in range(1, count + 1))
    result = await look(rig, *screens, within=within)
    assert (len(result.found), result.garbled) == (count, [])


@pytest.mark.parametrize("seed", range(5))
async def test_a_search_finds_displays_whose_replies_collide_by_chance(rig, seed):
    port, chance = await rig.port(*(Screen("75UH5F", n, thinking=0.02) for n in range(1, 26))), random.Random(seed)
    port.line.stalls = lambda _: chance.uniform(0, 0.13)
    result = await survey(await rig.bus(port))
    assert (len(result.found), result.garbled) == (25, [])


async def test_a_search_finds_a_display_whose_first_reply_collided_with_another(rig):
    screens = Screen("42LK550", 40, thinking=0.12), Screen("42LK550", 42)
    result = await look(rig, *screens)
    assert (list(result.found), result.garbled) == ([40, 42], [])


async def test_a_search_finds_a_display_that_answers_as_00(rig):
    assert list((await look(rig, Screen("42LK550", 7, quirks=[Quirk.ANSWERS_AS_00]))).found) == [7]


@pytest.mark.parametrize("thinking", [0.2, 0.6, 1.5])
async def test_a_search_finds_a_slow_display(rig, thinking):
    assert list((await look(rig, Screen("42LK550", 7, thinking=thinking))).found) == [7]


async def test_a_display_that_wants_three_digits_is_found(rig):
    result = await look(rig, Screen("47WS50MS", quirks=[Quirk.THREE_DIGIT_ID]))
    assert (result.found[1].wide_id, result.found[1].family.key) == (True, "signage")


@pytest.mark.parametrize("twin", [{}, {"thinking": 0.08, "on": False}], ids=["at once", "in turn"])
async def test_two_displays_with_one_set_id_are_reported(rig, twin):
    result = await look(rig, Screen("47WS50MS", 1), Screen("47WS50MS", 2), Screen("47WS50MS", 2, **twin))
    assert result.garbled == [2]


@pytest.mark.parametrize(
    ("quirks", "diagnosis"), [([], "no_reply"), ([Quirk.TELNET], "no_reply"), ([Quirk.WRONG_BAUD_RATE], "garbled")]
)
async def test_silence_and_garbage_are_told_apart(rig, quirks, diagnosis):
    assert (await look(rig, quirks=quirks)).diagnosis == diagnosis


@pytest.mark.parametrize("set_ids", [(), (1,), (1, 2, 3)], ids=str)
async def test_nul_bytes_without_end_stop_a_search_early(rig, set_ids):
    result = await look(rig, Screen("42LK550"), set_ids=set_ids, quirks=[Quirk.ENDLESS_NULS], within=2)
    assert result.diagnosis == "endless_noise"


async def test_a_nul_byte_after_each_request_does_not_hide_the_last_display(rig):
    port = await rig.port(Screen("42LK550", 99))
    port.line.loses = lambda _: bool(port.write(b"\0"))
    assert list((await survey(await rig.bus(port))).found) == [99]


@pytest.mark.parametrize("hindrance", ["playback", "busy"])
async def test_a_display_that_refuses_for_now_is_recognized_later_rather_than_wrongly(rig, hindrance):
    screen = Screen("42LK550", quirks=[Quirk.MEDIA_PLAYBACK] if hindrance == "playback" else [])
    screen.busy = 1000
    display = await rig.display(await rig.bus(await rig.port(screen)))
    await asyncio.sleep(30)
    assert (display.state.is_on, display.state.recognized) == (True, None)
    screen.quirks.discard(Quirk.MEDIA_PLAYBACK)
    screen.busy = 2
    await until(lambda: display.state.recognized)
    assert display.state.recognized.key == "tv_2009"
