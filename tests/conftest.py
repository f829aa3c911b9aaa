import asyncio
import logging
import os
from unittest.mock import PropertyMock, patch

import pytest
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension

import custom_components  # noqa: F401 - or the plugin's own folder of that name hides ours
from simulator.clock import virtual_time

from .rig import Home, Rig


def pytest_collection_modifyitems(items):
    """Start the tests that wait in real time first, so that the others run meanwhile."""
    items.sort(key=lambda item: item.path.parent.name != "real")


@pytest.fixture
async def clock():
    """Virtual time. The tests in `real` replace this with the real thing."""
    # A busy machine cannot fail a test in virtual time, so it leaves the processor to those that it can.
    os.nice(max(0, 10 - os.nice(0)))
    asyncio.get_running_loop().set_debug(False)
    with virtual_time():
        yield


@pytest.fixture
async def rig(socket_enabled, clock, tmp_path):
    async with Rig(tmp_path) as rig:
        yield rig


@pytest.fixture
async def home(hass, enable_custom_integrations, rig, caplog):
    home = Home(hass, rig)
    yield home
    await home.close()
    assert [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.exc_info and record.levelno >= logging.ERROR
    ] == []


@pytest.fixture
def all_entities_enabled():
    with patch("homeassistant.helpers.entity.Entity.entity_registry_enabled_default", PropertyMock(return_value=True)):
        yield


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)


@pytest.fixture
def log(caplog):
    """Return a function that gives what the integration has logged above debug level."""
    return lambda: [
        record.getMessage()
        for record in caplog.records
        if record.name.startswith("custom_components.lg_serial") and record.levelno > logging.DEBUG
    ]
