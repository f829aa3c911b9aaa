"""LG TVs and signage over a serial port or a serial-to-TCP bridge."""

from homeassistant.const import EVENT_CORE_CONFIG_UPDATE, EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .connection import Connection
from .const import DOMAIN
from .garbled import async_withdraw_garbled
from .line import LgSerialConfigEntry, Line
from .notices import async_withdraw
from .scenes import async_follow_scenes
from .services import async_setup_services
from .store import CapabilityStore
from .texts import async_load_texts

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.NUMBER,
    Platform.REMOTE,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions, and watch for scenes."""
    async_setup_services(hass)
    await async_follow_scenes(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LgSerialConfigEntry) -> bool:
    """Start a line. A missing port is no failure: the link picks it up sooner than a retried set-up would."""
    line = entry.runtime_data = Line(hass, entry)

    async def stop(_: Event) -> None:
        await line.async_close()

    async def follow_country(_: Event) -> None:
        await line.async_follow_subentries()

    try:
        await async_load_texts(hass)
        await line.async_start()
        entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, stop))
        entry.async_on_unload(hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, follow_country))
        entry.async_on_unload(entry.add_update_listener(_async_follow_entry))
        await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    except BaseException:
        await line.async_close()  # An entry that failed is never unloaded, so its port would stay locked.
        raise
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LgSerialConfigEntry) -> bool:
    """Stop a line: first the displays, so that none adds an entity to a platform that has gone."""
    await entry.runtime_data.async_close()
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: LgSerialConfigEntry) -> None:
    """Forget what was learned, and withdraw the notices."""
    async_withdraw_garbled(hass, entry.entry_id)
    for subentry_id in entry.subentries:
        async_withdraw(hass, subentry_id)
    await CapabilityStore(hass, entry.entry_id).async_remove()


async def _async_follow_entry(hass: HomeAssistant, entry: LgSerialConfigEntry) -> None:
    """Reload only for another port. Displays change on the running line."""
    if Connection.of(entry.data) == entry.runtime_data.connection:
        await entry.runtime_data.async_follow_subentries()
    else:
        hass.config_entries.async_schedule_reload(entry.entry_id)
