"""Home Assistant's pages in a browser."""

from itertools import count
import re

from playwright.async_api import expect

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

    async def open_dialog(self, entity_id):
        await self.page.goto(f"{self.url}/lg-displays?more-info-entity-id={entity_id}")
