"""The browser test's steps through what is used every day."""

import asyncio
import re

from playwright.async_api import expect

from tests.clock import until
from tests.rig import ALL

from .targets import WALL

PLAYER = "media_player.lg_tv_7"


async def log_in_to_the_dashboard(visit, printed):
    await visit.page.goto(printed["Address"])
    await visit.fill("username", printed["Username"])
    await visit.fill("password", printed["Password"])
    await visit.page.keyboard.press("Enter")
    await visit.sees("16:9", "remote")
    await visit.click("Video wall")
    await visit.sees("Display 4", "wall")
    await expect(visit.text("Backlight")).to_be_visible()


async def switch_off_from_the_dialogs(visit, api):
    """A TV in standby offers only power, and a wall with one panel off can still be switched off."""
    dialog = visit.page.locator("more-info-media_player")
    on, off, pause = (dialog.get_by_role("button", name=name, exact=True) for name in ("Turn on", "Turn off", "Pause"))
    await visit.open_dialog("media_player.lg_tv")
    await expect(pause).to_be_visible(timeout=30_000)
    await visit.sees("HDMI 1", "tv-on")
    await off.click()
    for gone in (off, pause, dialog.get_by_role("slider")):
        await expect(gone).to_have_count(0)
    await expect(on).to_be_visible()
    await visit.sees("Off", "tv-in-standby")

    await asyncio.to_thread(api.call, "turn_off", WALL[1])
    await visit.open_dialog(ALL)
    await expect(dialog.locator(".media-title")).to_have_text("HDMI 1", timeout=30_000)
    await expect(dialog.get_by_role("slider")).to_be_visible()
    await visit.sees("HDMI 1", "wall-with-one-panel-off")
    assert (await asyncio.to_thread(api.states))[ALL]["state"] == "unknown"
    await off.click()
    await expect(off).to_have_count(0)
    assert (await asyncio.to_thread(api.states))[ALL]["state"] == "off"


async def use_the_dialog(visit, screen):
    await visit.open_dialog(PLAYER)
    dialog = visit.page.locator("more-info-media_player")
    await expect(dialog.locator(".media-title")).to_have_text("HDMI 1", timeout=30_000)
    await dialog.get_by_role("slider").press("End")
    await until(lambda: screen.values["kf"] == 100)
    for label, key in (("Pause", 0xBA), ("Play", 0xB0), ("Stop", 0xB1), ("Next track", 0), ("Previous track", 1)):
        await dialog.get_by_role("button", name=label, exact=True).click()
        await until(lambda key=key: screen.done[-1] == ("mc", bytes([key])))

    screen.values["xb"] = 0x00  # Its own remote control selects the tuner.
    await expect(dialog.locator(".media-artist")).to_have_text("9-1", timeout=30_000)
    await visit.sees("9-1", "channel")
    await dialog.get_by_role("button", name="Source").click()
    await visit.sees("HDMI 1", "sources")
    await dialog.get_by_text("HDMI 1").click()
    await until(lambda: screen.values["xb"] == 0x90)


async def build_a_scene(visit, api, screen):
    """Put the TV into a scene, change the TV and switch it off, and get it back."""
    page, before = visit.page, dict(screen.values)
    await page.goto(f"{visit.url}/config/scene/edit/new")
    await page.locator("ha-scene-editor ha-device-picker").click(timeout=60_000)
    await page.keyboard.type("LG TV 7")
    await visit.click("LG TV 7")
    await visit.sees("Input", "scene")
    await visit.click("Save")
    await page.locator("ha-dialog-scene-save").get_by_role("button", name="Save").click()
    await page.wait_for_url(re.compile(r"/edit/\d+"))
    screen.values.update(kf=5, xb=0x91)
    await asyncio.to_thread(api.call, "turn_off", PLAYER)
    await asyncio.to_thread(api.call, "turn_on", "scene.new_scene")
    assert (screen.on, dict(screen.values)) == (True, before)


async def edit_the_trigger(visit, api):
    """Open it with a target, as the manual prints it, and with the field that YAML also takes. Saving keeps that."""
    forms = [{"target": {"entity_id": PLAYER}}, {"entity_id": PLAYER}]
    automation = {
        "alias": "Wake",
        "triggers": [{"trigger": "lg_serial.turn_on", **one} for one in forms],
        "actions": [],
    }
    await asyncio.to_thread(api.request, "/api/config/automation/config/wake", automation)
    page, errors = visit.page, []
    page.on("pageerror", lambda error: errors.append(error))
    await page.goto(f"{visit.url}/config/automation/edit/wake")
    rows, editor = page.locator("ha-automation-trigger-row"), page.locator("ha-automation-trigger-platform")
    # Only the trigger's description brings this about. A click before it has arrived would open the YAML editor.
    await expect(rows.last.get_by_text("No target set")).to_be_visible(timeout=60_000)
    await rows.first.get_by_text("Display is asked to turn on").click()
    await expect(editor.locator("ha-target-picker").get_by_text("LG TV 7").first).to_be_visible(timeout=30_000)
    await visit.sees("Add target", "trigger")
    await expect(editor.get_by_role("textbox")).to_have_count(0)
    await rows.last.get_by_text("Display is asked to turn on").click()
    await expect(editor.locator("ha-target-picker").get_by_text("LG TV 7")).to_have_count(0)
    await visit.sees("Add target", "trigger-with-a-field")
    async with page.expect_response(lambda response: response.request.method == "POST" and "/wake" in response.url):
        await page.keyboard.press("Control+s")
    saved = (await asyncio.to_thread(api.request, "/api/config/automation/config/wake"))["triggers"][1]
    assert PLAYER in (saved.get("entity_id"), saved.get("options", {}).get("entity_id"))
    # One without a name is the frontend's own: as it loads, it may ask for a component that the demo lacks.
    crashes = [f"{error.name}: {error.message}" for error in errors if error.name]
    assert not crashes, crashes
