"""A new user's first minutes, in Chromium. SCREENSHOTS=FOLDER keeps a picture of each step."""

import asyncio
from itertools import count
import os
import re

from playwright.async_api import async_playwright, expect

from simulator import Screen
from tests.clock import until

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
FINISH = re.compile(r"Skip and finish|^\s*Finish")


class Visit:
    def __init__(self, page, url, folder):
        self.page, self.url, self.folder = page, url, folder
        self.numbers = count(1)

    def text(self, text):
        return self.page.get_by_text(text, exact=isinstance(text, str)).locator("visible=true").last

    async def click(self, *texts):
        for text in texts:
            await self.text(text).click()

    async def fill(self, name, value):
        await self.page.locator(f"input[name={name}]").fill(value)

    async def sees(self, text, name):
        """Wait for a text, and check that the page shows no raw key or placeholder."""
        await expect(self.text(text)).to_be_visible(timeout=30_000)
        await self.page.screenshot(path=f"{self.folder}/{next(self.numbers):02}-{name}.png", animations="disabled")
        shown = re.sub(r"/url:.*|/tmp\S+", "", await self.page.locator("body").aria_snapshot())
        assert re.findall(r"\b[a-z0-9]+_[a-z0-9_]+\b|\{\w+\}|Translation error|not found", shown) == []

    async def finish(self):
        """Close a flow's dialog. That steps back in the browser's history, which would abort the next page load."""
        await self.click(FINISH)
        await self.page.wait_for_function("!history.state?.dialog")

    async def open_integration(self):
        await self.page.goto(f"{self.url}/config/integrations/integration/lg_serial")


async def walk(visit, printed, port):
    page, screen = visit.page, port.line.screens[0]
    await page.goto(printed["Address"])
    await visit.fill("username", printed["Username"])
    await visit.fill("password", printed["Password"])
    await page.keyboard.press("Enter")
    await visit.sees("16:9", "remote")
    await visit.click("Video wall")
    await visit.sees("Four pictures", "wall")

    await visit.open_integration()
    await visit.click("Add connection")
    await visit.sees("Connect an LG display", "menu")
    await visit.click("Serial port")
    await visit.sees("Set IDs", "serial")
    await visit.open_integration()
    await visit.click("Add connection")
    await visit.sees("Connect an LG display", "menu")
    await visit.click("Network")
    await visit.fill("host", f"127.0.0.1:{port.port}")
    await visit.sees("Set IDs", "network")
    await visit.click("Submit")
    await visit.sees("Set ID 7: TV", "confirm-at-once")
    await visit.text("Search for more displays").click(force=True)
    await visit.click("Add")
    await visit.sees(re.compile(r"^\s*[1-8]\d\s*%"), "search")
    await visit.sees("Set ID 7: TV", "confirm")
    await visit.click("Add")
    await visit.sees(FINISH, "added")
    await visit.finish()

    await page.goto(f"{printed['Address']}?more-info-entity-id=media_player.lg_tv_7")
    dialog = page.locator("more-info-media_player")
    await dialog.get_by_role("slider").press("End")
    await until(lambda: screen.values["kf"] == 100)
    await dialog.get_by_role("button", name="Source").click()
    await visit.sees("HDMI 2", "sources")
    await dialog.get_by_text("HDMI 2").click()
    await until(lambda: screen.values["xb"] == 0x91)

    await visit.open_integration()
    options = page.locator("ha-config-sub-entry-row", has_text="LG TV 7").get_by_role("button", name="Display options")
    await options.click()
    await visit.sees("Hide sources", "options")
    await visit.click("Rename a source")
    await visit.fill("name", "<b>Xbox</b>")
    await visit.sees("New name", "rename")
    await visit.click("Submit")
    await visit.sees("Reconfiguration was successful", "renamed")
    await visit.open_integration()
    await options.click()
    await visit.sees("Hide sources", "options")
    await visit.click("Settings", "Rare settings")
    await visit.sees("Poll volume and mute", "settings")

    port.line.screens.append(Screen("75UH5F", 8))
    await visit.open_integration()
    await visit.click("Add display")
    await visit.sees("Add display", "which-connection")
    await page.locator("dialog-pick-config-entry").get_by_text(f"127.0.0.1:{port.port}").click(force=True)
    await visit.fill("set_ids", "8")
    await visit.sees("Add a display", "add-display")
    await visit.click("Submit")
    await visit.sees("Set ID 8: 75UH5F-HJ", "confirm-display")
    await visit.click("Add")
    await visit.finish()
    await page.goto(f"{printed['Address']}?more-info-entity-id=select.lg_tv_7_input")
    await visit.sees("<b>Xbox</b>", "plain-name")


async def test_add_a_line_use_it_rename_a_source_and_add_a_display(demo, rig, program, tmp_path):
    chromium, port = program("chromium"), await rig.port(Screen("UN570H", 7))
    with demo() as (api, printed):
        async with async_playwright() as playwright:
            browser = await playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
            page = await browser.new_page(viewport={"width": 1000, "height": 720}, locale="en-US")
            visit = Visit(page, api.url, os.environ.get("SCREENSHOTS", tmp_path))
            try:
                await walk(visit, printed, port)
            finally:
                await page.screenshot(path=f"{visit.folder}/last.png")
                await browser.close()
        assert (await asyncio.to_thread(api.states))["media_player.lg_signage_8"]["state"] == "on"
