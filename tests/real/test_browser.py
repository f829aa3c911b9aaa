"""A new user's first minutes, in Chromium. SCREENSHOTS=FOLDER keeps a picture of each step."""

import asyncio
import os

from playwright.async_api import async_playwright
import pytest

from simulator import Screen

from . import daily_pages, setup_pages
from .visit import Visit

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
# Seconds for the whole walk, which takes one minute on an idle machine. Running out of them shows the step.
LIMIT = 360


async def walk(visit, api, printed, port):
    await daily_pages.log_in_to_the_dashboard(visit, printed)
    await daily_pages.switch_off_from_the_dialogs(visit, api)
    await setup_pages.add_a_line(visit, port)
    await daily_pages.use_the_dialog(visit, port.line.screens[0])
    await daily_pages.build_a_scene(visit, api, port.line.screens[0])
    await setup_pages.change_the_sources(visit)
    sources = (await asyncio.to_thread(api.states))[daily_pages.PLAYER]["source_list"]
    assert {"<b>Xbox</b>", "Wii", "RGB", "Console"}.intersection(sources) == {"<b>Xbox</b>", "Wii"}
    await setup_pages.add_a_display(visit, port)
    await visit.open_dialog("select.lg_tv_7_input")
    await visit.sees("<b>Xbox</b>", "plain-name")
    await setup_pages.give_the_model_number(visit)
    await daily_pages.edit_the_trigger(visit, api)


@pytest.mark.timeout(LIMIT + 120)
async def test_add_a_line_use_it_rename_a_source_and_add_a_display(demo, rig, program, tmp_path):
    chromium, port = program("chromium"), await rig.port(Screen("UN570H", 7))
    port.line.screens[0].warm_up = 1
    with demo() as (api, printed):
        async with async_playwright() as playwright:
            browser = await playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
            page = await browser.new_page(viewport={"width": 1000, "height": 720}, locale="en-US")
            visit = Visit(page, api.url, os.environ.get("SCREENSHOTS", tmp_path))
            try:
                await asyncio.wait_for(walk(visit, api, printed, port), LIMIT)
            finally:
                await page.screenshot(path=f"{visit.folder}/last.png")
                await browser.close()
        assert (await asyncio.to_thread(api.states))["media_player.lg_signage_8"]["state"] == "on"
