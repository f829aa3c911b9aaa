"""The browser test's steps through set-up and the options. `port` has a TV with Set ID 7."""

import re

from playwright.async_api import expect

from simulator import Screen


async def add_a_line(visit, port):
    await visit.open_integration()
    await visit.click("Add connection")
    await visit.sees("Connect an LG display", "menu")
    await visit.click("Serial port")
    await visit.sees("Set IDs", "serial")
    await visit.open_integration()
    await visit.click("Add connection")
    await visit.sees("Connect an LG display", "menu")
    await visit.click("Network")
    await visit.fill("host", f"127.0.0.1:{port.port}.")
    await visit.sees("Set IDs", "network")
    port.line.screens[0].plugged_in = False
    await visit.click("Submit")
    await visit.sees(re.compile("The bridge carries data on another port"), "no-answer")
    port.line.screens[0].plugged_in = True
    await visit.click("Try again")
    await visit.sees("Add this display?", "confirm")
    await visit.fill("model_number", "42KL550")
    await visit.click("Add")
    await visit.sees(re.compile("This model number is not known"), "unknown-model")
    await visit.click("Add")
    await visit.sees(re.compile("The model number has been saved"), "added")
    await visit.finish()


async def open_options(visit):
    await visit.open_integration()
    row = visit.page.locator("ha-config-sub-entry-row", has_text="LG TV 7")
    await row.get_by_role("button", name="Display options").click()
    await expect(visit.text("LG TV 7: Display options")).to_be_visible(timeout=30_000)


async def change_the_sources(visit):
    page = visit.page
    await open_options(visit)
    await visit.sees("Rename, hide or remove sources", "options")
    await visit.click("Add a source")
    await visit.fill("name", "Console")
    await visit.fill("code", "a6")
    await visit.sees("Input code", "add-source")
    await visit.click("Submit")
    await visit.sees("The settings have been saved.", "source-added")
    await open_options(visit)
    await visit.click("Rename, hide or remove sources")
    await visit.fill("'HDMI 1'", "<b>Xbox</b>")
    await visit.fill("'HDMI 2'", "HDMI 3")
    await visit.click("Other sources")
    await visit.fill("'AV 1'", "Wii")
    await visit.sees("LG TV 7: Sources", "sources")
    await visit.click("Submit")
    await visit.sees(re.compile("Another source has this name"), "name-taken")
    await visit.fill("'HDMI 2'", "Roku")
    await page.get_by_role("checkbox", name="RGB").click(force=True)
    await page.get_by_role("checkbox", name="Console (Input A6)").last.click(force=True)
    await visit.sees(re.compile("Remove these sources"), "hide-and-remove")
    await visit.click("Submit")
    await visit.sees("The settings have been saved.", "renamed")


async def give_the_model_number(visit):
    await open_options(visit)
    await visit.click("Settings")
    await visit.sees("LG TV 7: Settings", "settings")
    await visit.click("Wake-on-LAN and standby")
    await visit.fill("mac", "a8:23")
    await visit.click("Submit")
    await visit.sees(re.compile("A MAC address is six pairs"), "error-of-a-folded-field")
    await visit.fill("mac", "")
    await visit.fill("model_number", "55UQ75006LF")
    await visit.click("Rare settings")
    await visit.sees("Poll input", "rare-settings")
    await visit.click("Submit")
    await visit.sees(re.compile("goes by the name alone"), "named-model")


async def add_a_display(visit, port):
    page = visit.page
    await visit.open_integration()
    await visit.click("Add display")
    await visit.sees("Add display", "which-connection")
    await page.locator("dialog-pick-config-entry").get_by_text(f"127.0.0.1:{port.port}").click(force=True)
    await visit.fill("set_ids", "8")
    await visit.sees("Add a display", "add-display")
    await visit.click("Submit")
    await visit.sees(re.compile("only what is already set up answers on it: LG TV 7"), "only-known")
    port.line.screens.append(Screen("75UH5F", 8))
    await visit.click("Try again")
    await visit.sees("Set ID 8: 75UH5F-HJ", "confirm-display")
    await visit.click("Add")
    await visit.finish()
