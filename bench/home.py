"""A real Home Assistant inside this process, so that actions are timed without HTTP in between."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Mapping
from contextlib import asynccontextmanager
import logging
from pathlib import Path
from tempfile import TemporaryDirectory
from types import MappingProxyType
from typing import Any

from homeassistant import bootstrap, runner
from homeassistant.config_entries import ConfigEntry, ConfigSubentryData
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from demo.config import link_integration, write_config
from demo.server import free_port

OURS, BUILT_IN = "lg_serial", "lg_tv_rs232"

_LIMIT = 120


@asynccontextmanager
async def running_home() -> AsyncIterator[HomeAssistant]:
    """Start Home Assistant with the demo's configuration and no display."""
    with TemporaryDirectory() as folder:
        write_config(Path(folder), free_port())
        link_integration(Path(folder))
        logging.disable(logging.WARNING)  # Every start warns of custom integrations.
        hass = await bootstrap.async_setup_hass(runner.RuntimeConfig(folder, skip_pip=True))
        assert hass is not None
        assert not hass.config.recovery_mode
        await hass.async_start()
        try:
            yield hass
        finally:
            await hass.async_stop()


async def add_line(hass: HomeAssistant, domain: str, url: str, set_ids: Iterable[int] = (1,)) -> list[str]:
    """Add a line with default options, and return its media players."""
    data: Mapping[str, Any] = {"device": url} if domain == OURS else {"device": url, "set_id": 1}
    displays = [
        ConfigSubentryData(data={"set_id": one}, subentry_type="display", title=f"Display {one}", unique_id=None)
        for one in set_ids
        if domain == OURS
    ]
    entry = ConfigEntry[object](
        data=data,
        discovery_keys=MappingProxyType({}),
        domain=domain,
        minor_version=1,
        options=None,
        source="user",
        subentries_data=displays,
        title="Line",
        unique_id=None,
        version=1,
    )
    await hass.config_entries.async_add(entry)
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return [one.entity_id for one in entities if one.domain == "media_player" and "all_displays" not in one.unique_id]


async def until(condition: Callable[[], object]) -> None:
    """Wait for a condition, looking every two milliseconds."""
    async with asyncio.timeout(_LIMIT):
        while not condition():  # noqa: ASYNC110 - the simulator is another process, and gives no event
            await asyncio.sleep(0.002)
