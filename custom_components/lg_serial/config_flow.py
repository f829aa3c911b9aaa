"""Adds a line, or moves one to another port."""

from collections.abc import AsyncIterator, Collection, Mapping
from contextlib import asynccontextmanager
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowContext,
    ConfigFlowResult,
    ConfigSubentryData,
    ConfigSubentryFlow,
)
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import SerialPortSelector
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from .connection import Connection, lasting_path
from .const import (
    CONF_ADVANCED,
    CONF_BAUDRATE,
    CONF_RTSCTS,
    CONF_SET_ID,
    CONF_SET_IDS,
    CONF_WIDE_ID,
    DOMAIN,
    SUBENTRY_DISPLAY,
)
from .flows.display import DisplayFlow
from .flows.fields import BOOLEAN, TEXT, checking, number, rare_settings
from .flows.search import SearchFlow
from .line import LgSerialConfigEntry, set_ids_of
from .options import with_set_id
from .protocol import Bus, Learned, Survey, parse_address, parse_set_ids
from .protocol.discovery import OTHER_BAUDRATE, is_anyone_there
from .protocol.wire.address import DEFAULT_PORT, describe, same_line, split_host, takes_baudrate
from .protocol.wire.link import DEFAULT_BAUDRATE
from .store import CapabilityStore

_SET_IDS: VolDictType = {vol.Optional(CONF_SET_IDS): TEXT}
# Only a serial port has these. A plain socket cannot tell its bridge anything.
_PORT_SETTINGS = rare_settings(
    {
        vol.Optional(CONF_BAUDRATE, default=DEFAULT_BAUDRATE): number(1200, 115200),
        vol.Optional(CONF_RTSCTS, default=False): BOOLEAN,
    }
)
_FORMS = {
    "serial": vol.Schema({vol.Required(CONF_DEVICE): SerialPortSelector(), **_SET_IDS, **_PORT_SETTINGS}),
    "network": vol.Schema(
        {vol.Required(CONF_HOST): TEXT, vol.Required(CONF_PORT, default=DEFAULT_PORT): number(1, 65535), **_SET_IDS}
    ),
}
_EXAMPLES = {"example_url": "rfc2217://192.0.2.10:2217"}


class LineFlow(SearchFlow[ConfigFlowContext, ConfigFlowResult, str], ConfigFlow, domain=DOMAIN):
    """The flow of a line."""

    VERSION = 1

    _form: str
    _typed: Mapping[str, Any] = MappingProxyType({})
    _connection: Connection

    @classmethod
    @callback
    def async_get_supported_subentry_types(cls, config_entry: ConfigEntry) -> dict[str, type[ConfigSubentryFlow]]:
        """Each display is a subentry."""
        return {SUBENTRY_DISPLAY: DisplayFlow}

    @property
    def _moving(self) -> LgSerialConfigEntry | None:
        """The entry that is being reconfigured, if that is what this flow does."""
        return self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None

    @property
    def _address(self) -> str:
        return self._connection.device

    async def _async_line_name(self) -> str:
        return await self._connection.async_title(self.hass)

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask how the line is connected."""
        return self.async_show_menu(step_id="user", menu_options=list(_FORMS))

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask how the line is connected now, and fill the forms with what it has."""
        entry = self._get_reconfigure_entry()
        address = entry.data[CONF_DEVICE]
        self._typed = {
            CONF_DEVICE: address,
            CONF_SET_IDS: ", ".join(map(str, set_ids_of(entry))),
            CONF_ADVANCED: dict(entry.data),
        }
        if address.startswith("socket://"):
            host, port = split_host(describe(address), None)
            self._typed = {**self._typed, CONF_HOST: host, CONF_PORT: port}
        return self.async_show_menu(step_id="reconfigure", menu_options=list(_FORMS))

    async def async_step_serial(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for a serial port."""
        return await self._async_ask("serial", CONF_DEVICE, user_input)

    async def async_step_network(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for a bridge's address."""
        return await self._async_ask("network", CONF_HOST, user_input)

    async def _async_ask(self, form: str, field: str, typed: dict[str, Any] | None) -> ConfigFlowResult:
        self._form, errors = form, dict[str, str]()
        if typed is None:
            return self._show_first_form(errors)
        self._typed = typed
        port = typed.get(CONF_PORT, 0)
        if port % 1:
            errors[CONF_PORT] = "invalid_port"
        with checking(errors, field):
            address = parse_address(typed[field], int(port))
        with checking(errors, CONF_SET_IDS):
            set_ids = parse_set_ids(typed.get(CONF_SET_IDS, ""))
            if entry := self._moving:
                set_ids = set_ids or set_ids_of(entry)
                if len(set_ids) != len(entry.subentries):
                    errors[CONF_SET_IDS] = "set_id_count"
        if errors:
            return self._show_first_form(errors)
        address = await self.hass.async_add_executor_job(lasting_path, address)
        data = {**(entry.data if entry else {}), **typed.get(CONF_ADVANCED, {}), CONF_DEVICE: address}
        self._connection = Connection.of({**data, CONF_BAUDRATE: int(data.get(CONF_BAUDRATE, DEFAULT_BAUDRATE))})
        await self._async_refuse_duplicate()
        return await self._async_search(set_ids)

    def _show_first_form(self, errors: dict[str, str], **placeholders: str) -> ConfigFlowResult:
        schema = self.add_suggested_values_to_schema(_FORMS[self._form], self._typed)
        return self.async_show_form(
            step_id=self._form, data_schema=schema, errors=errors, description_placeholders=_EXAMPLES | placeholders
        )

    async def _async_refuse_duplicate(self) -> None:
        for entry in self._async_current_entries(include_ignore=False):
            if entry is not self._moving and await same_line(entry.data[CONF_DEVICE], self._connection.device):
                raise AbortFlow("already_configured")

    @asynccontextmanager
    async def _bus(self) -> AsyncIterator[Bus]:
        """Never open a line twice: many bridges drop their client when a second one connects."""
        entry = self._moving
        if entry and entry.state is ConfigEntryState.LOADED:
            if Connection.of(entry.data) == self._connection:
                yield entry.runtime_data.bus
                return
            if await same_line(entry.data[CONF_DEVICE], self._connection.device):
                await self.hass.config_entries.async_unload(entry.entry_id)
        try:
            async with self._connection.bus() as bus:
                bus.link.log_outages = False
                yield bus
        finally:
            if entry and entry.state is ConfigEntryState.NOT_LOADED:
                await self.hass.config_entries.async_setup(entry.entry_id)

    async def _async_look(self, also: Collection[int]) -> Survey:
        """Where nothing answers and the baud rate is ours to set, try the other rate, and keep it if it works."""
        result, usual = await super()._async_look(also), self._connection
        if not (result.may_be_baudrate and takes_baudrate(usual.device)) or usual.baudrate == OTHER_BAUDRATE:
            return result
        self._connection = replace(usual, baudrate=OTHER_BAUDRATE)
        async with self._bus() as bus:
            is_promising = await is_anyone_there(bus, self._set_ids)
        if is_promising and (other := await super()._async_look(also)).found:
            return other
        self._connection = usual
        return result

    async def async_step_confirm(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Confirm a new line. One that has only moved keeps its displays as they are."""
        if not (entry := self._moving):
            return await super().async_step_confirm(user_input)
        await self._async_renumber(entry)
        old = Connection.of(entry.data)
        is_renamed = entry.title not in (describe(old.device), await old.async_title(self.hass))
        title = entry.title if is_renamed else await self._connection.async_title(self.hass)
        return self.async_update_and_abort(entry, title=title, data=self._connection.data)

    async def _async_renumber(self, entry: LgSerialConfigEntry) -> None:
        """A display whose Set ID is still listed keeps it. The others take the new ones in order.

        Another Set ID may be another set, so what was learned of the old one is dropped. A running display does
        that itself, but one whose line is not running would never know that it has moved.
        """
        fresh = [set_id for set_id in self._set_ids if set_id not in set_ids_of(entry)]
        leaving = [one for one in entry.subentries.values() if one.data[CONF_SET_ID] not in self._set_ids]
        moves = list(zip(leaving, fresh, strict=False))
        if moves and entry.state is not ConfigEntryState.LOADED:
            store = CapabilityStore(self.hass, entry.entry_id)
            await store.async_load()
            store.displays.update({subentry.subentry_id: Learned() for subentry, _ in moves})
            store.async_schedule_save()
            await store.async_flush()
        for subentry, set_id in moves:
            data = with_set_id(subentry.data, set_id)
            if found := self._survey.found.get(set_id):
                data[CONF_WIDE_ID] = found.wide_id
            self.hass.config_entries.async_update_subentry(entry, subentry, data=data)

    async def _async_add(self, displays: list[ConfigSubentryData]) -> ConfigFlowResult:
        title = await self._connection.async_title(self.hass)
        await self._async_refuse_duplicate()
        return self.async_create_entry(
            title=title,
            data=self._connection.data,
            subentries=displays,
            description=self._model_number.verdict,
            description_placeholders=self._model_number.placeholders,
        )
