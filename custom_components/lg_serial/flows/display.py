"""Adds displays to a running line, and changes a display's options."""

from collections.abc import Collection, Mapping
from contextlib import AbstractAsyncContextManager, nullcontext
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigSubentry,
    ConfigSubentryData,
    ConfigSubentryFlow,
    SubentryFlowContext,
    SubentryFlowResult,
)
from homeassistant.data_entry_flow import AbortFlow
import voluptuous as vol

from ..const import CONF_SET_ID, CONF_SET_IDS
from ..line import Line, set_ids_of
from ..protocol import Bus, DisplayState, parse_set_ids
from ..texts import text
from . import settings, sources
from .fields import TEXT, checking, is_unknown_model
from .search import SearchFlow

# Each page of a display's options: its form, and the function that turns what was typed into subentry data.
_PAGES = {
    "settings": (settings.form, settings.apply),
    "rename_source": (sources.rename_form, sources.rename),
    "hide_sources": (sources.hide_form, sources.hide),
    "add_source": (sources.add_form, sources.add),
}


class DisplayFlow(SearchFlow[SubentryFlowContext, SubentryFlowResult, tuple[str, str]], ConfigSubentryFlow):
    """The flow of a display. It borrows the line's connection."""

    _typed: Mapping[str, Any] | None = None

    @property
    def _line(self) -> Line:
        entry = self._get_entry()
        if entry.state is not ConfigEntryState.LOADED:
            raise AbortFlow("not_loaded")
        line: Line = entry.runtime_data
        return line

    @property
    def _taken(self) -> Collection[int]:
        return set_ids_of(self._get_entry())

    def _bus(self) -> AbstractAsyncContextManager[Bus]:
        return nullcontext(self._line.bus)

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Ask for the new displays' Set IDs."""
        self._typed, errors = user_input, dict[str, str]()
        if user_input is not None:
            with checking(errors, CONF_SET_IDS):
                set_ids = parse_set_ids(user_input.get(CONF_SET_IDS, ""))
                if set(set_ids).isdisjoint(self._taken):
                    return await self._async_search(set_ids)
                errors[CONF_SET_IDS] = "set_id_taken"
        return self._show_first_form(errors)

    def _show_first_form(self, errors: dict[str, str]) -> SubentryFlowResult:
        schema = self.add_suggested_values_to_schema(vol.Schema({vol.Optional(CONF_SET_IDS): TEXT}), self._typed)
        return self.async_show_form(step_id="user", data_schema=schema, errors=errors)

    async def _async_add(self, displays: list[ConfigSubentryData], description: str | None) -> SubentryFlowResult:
        if any(display["data"][CONF_SET_ID] in self._taken for display in displays):
            raise AbortFlow("already_configured")
        *others, last = displays  # A flow can create only one subentry by itself.
        for display in others:
            subentry = ConfigSubentry(
                data=MappingProxyType(display["data"]),
                subentry_type=display["subentry_type"],
                title=display["title"],
                unique_id=None,
            )
            self.hass.config_entries.async_add_subentry(self._get_entry(), subentry)
        return self.async_create_entry(title=last["title"], data=last["data"], description=description)

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Ask what to change."""
        return self.async_show_menu(step_id="reconfigure", menu_options=list(_PAGES))

    async def _async_page(self, page: str, typed: dict[str, Any] | None) -> SubentryFlowResult:
        form, apply = _PAGES[page]
        subentry = self._get_reconfigure_subentry()
        known: DisplayState = self._line.coordinators[subentry.subentry_id].data
        errors: dict[str, str] = {}
        if typed is not None:
            data = apply(known, subentry.data, typed, errors)
            if data[CONF_SET_ID] != subentry.data[CONF_SET_ID] and data[CONF_SET_ID] in self._taken:
                errors[CONF_SET_ID] = "set_id_taken"
            if not errors:
                is_news = is_unknown_model(self.hass, data) and page == "settings"
                result = self.async_update_and_abort(self._get_entry(), subentry, data=data)
                result["description_placeholders"] = {
                    "note": text(self.hass, "finding", "unknown_model") if is_news else ""
                }
                return result
        schema = form(known, subentry.data)
        return self.async_show_form(
            step_id=page,
            data_schema=self.add_suggested_values_to_schema(schema, typed) if typed else schema,
            errors=errors,
            last_step=True,
        )

    async def async_step_settings(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Change the Set ID, the model, polling or waking."""
        return await self._async_page("settings", user_input)

    async def async_step_rename_source(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Rename a source."""
        return await self._async_page("rename_source", user_input)

    async def async_step_hide_sources(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Hide sources, or show them again."""
        return await self._async_page("hide_sources", user_input)

    async def async_step_add_source(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Add a source."""
        return await self._async_page("add_source", user_input)
