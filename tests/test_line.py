"""A line and its devices, as the user changes them and as things go wrong around them."""

import asyncio

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import issue_registry as ir

from simulator import Quirk, Screen

from .clock import until
from .rig import DOMAIN


async def test_an_ignored_garbled_notice_stays_ignored_until_the_line_is_mended(home):
    port = await home.add(Screen("42LK550"), quirks=[Quirk.WRONG_BAUD_RATE], settle=30)
    issues = ir.async_get(home.hass).issues
    ((_, issue_id),) = issues
    ir.async_ignore_issue(home.hass, DOMAIN, issue_id, True)
    await home.reload(settle=30)
    assert [issue.dismissed_version is not None for issue in issues.values()] == [True]

    await home.close()
    port.line.quirks.remove(Quirk.WRONG_BAUD_RATE)
    await home.reload(settle=0)
    await until(lambda: not issues)


async def test_the_garbled_notice_goes_with_its_line(home):
    await home.add(Screen("42LK550"), quirks=[Quirk.WRONG_BAUD_RATE], settle=30)
    for disabled_by, notices in ((ConfigEntryDisabler.USER, []), (None, ["garbled"])):
        await home.hass.config_entries.async_set_disabled_by(home.entry.entry_id, disabled_by)
        await asyncio.sleep(30)
        assert home.notices() == notices
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    assert home.notices() == []
