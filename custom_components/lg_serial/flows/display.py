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
from ..protocol.causes import BESIDE_ANOTHER
from ..texts import cause_list, literal
from . import settings, sources
from .fields import TEXT, checking
from .folding import Folds, folded, unfolded
from .search import WAYS_ON, SearchFlow


class DisplayFlow(SearchFlow[SubentryFlowContext, SubentryFlowResult, tuple[str, str]], ConfigSubentryFlow):
    """The flow of a display. It borrows the line's connection."""

    _typed: Mapping[str, Any] | None = None
    # The standard names of the sources on the page that is open.
    _shown: Collection[str] = ()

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

    @property
    def _address(self) -> str:
        return self._line.connection.device

    async def _async_line_name(self) -> str:
        return self._get_entry().title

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

    def _show_first_form(self, errors: dict[str, str], **placeholders: str) -> SubentryFlowResult:
        schema = self.add_suggested_values_to_schema(vol.Schema({vol.Optional(CONF_SET_IDS): TEXT}), self._typed)
        return self.async_show_form(
            step_id="user", data_schema=schema, errors=errors, description_placeholders=placeholders
        )

    @property
    def _answering(self) -> list[str]:
        """The names of the line's displays that answer."""
        return [display.name for display in self._line.wall.displays if display.state.is_reachable]

    async def async_step_no_answer(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Blame the line only if its other displays are silent too."""
        return await (self.async_step_only_known() if self._answering else super().async_step_no_answer())

    async def async_step_only_known(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Say why a display may be missing from a line that works."""
        placeholders = {
            "displays": literal(", ".join(self._answering)),
            "causes": cause_list(self.hass, BESIDE_ANOTHER),
        }
        return self.async_show_menu(step_id="only_known", menu_options=WAYS_ON, description_placeholders=placeholders)

    async def _async_add(self, displays: list[ConfigSubentryData]) -> SubentryFlowResult:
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
        return self.async_create_entry(
            title=last["title"],
            data=last["data"],
            description=self._model_number.verdict,
            description_placeholders=self._model_number.placeholders,
        )

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Ask what to change."""
        return self.async_show_menu(
            step_id="reconfigure",
            menu_options=["settings", "sources", "add_source"],
            description_placeholders={"display": self._get_reconfigure_subentry().title},
        )

    async def async_step_settings(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Change the Set ID, the model, polling or waking."""
        known, data = self._display()
        errors: dict[str, str] = {}
        if user_input is not None:
            user_input = unfolded(user_input)
            new = settings.apply(data, user_input, errors)
            new = self._model_number.apply(new, user_input, errors, [known.recognized])
            if new[CONF_SET_ID] != data[CONF_SET_ID] and new[CONF_SET_ID] in self._taken:
                errors[CONF_SET_ID] = "set_id_taken"
            if not errors:
                return self._save(new)
        return self._show_page("settings", settings.form(data), user_input, errors, settings.FOLDS)

    async def async_step_sources(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Rename, hide and remove sources."""
        known, data = self._display()
        errors: dict[str, str] = {}
        if user_input is not None:
            user_input = sources.completed(known, self._shown, unfolded(user_input))
            new = sources.edit(known, data, user_input, errors)
            if not errors:
                sources.forget_removed(known, user_input)
                return self._save(new)
        self._shown = [source.name for source in known.sources.known]
        return self._show_page("sources", sources.edit_form(known), user_input, errors, sources.folds(known))

    async def async_step_add_source(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Add a source."""
        known, data = self._display()
        errors: dict[str, str] = {}
        if user_input is not None:
            new = sources.add(known, data, user_input, errors)
            if not errors:
                return self._save(new)
        return self._show_page("add_source", sources.add_form(known), user_input, errors, {})

    def _display(self) -> tuple[DisplayState, Mapping[str, Any]]:
        """Return what is known of the display whose options these are, and its subentry's data."""
        subentry = self._get_reconfigure_subentry()
        return self._line.coordinators[subentry.subentry_id].data, subentry.data

    def _show_page(
        self, page: str, schema: vol.Schema, typed: Mapping[str, Any] | None, errors: dict[str, str], folds: Folds
    ) -> SubentryFlowResult:
        if typed is not None:
            # A field that was emptied is missing from `typed`, and must not show its stored value again.
            emptied = {key.schema: None for key in schema.schema if key.description}
            schema = self.add_suggested_values_to_schema(schema, {**emptied, **typed})
        return self.async_show_form(
            step_id=page,
            data_schema=folded(schema, folds, errors),
            errors=errors,
            description_placeholders={
                "display": self._get_reconfigure_subentry().title,
                **self._model_number.placeholders,
            },
            last_step=True,
        )

    def _save(self, data: Mapping[str, Any]) -> SubentryFlowResult:
        """Store the data, and end with what there is to say of a new model number, or else that it is saved."""
        self.hass.config_entries.async_update_subentry(self._get_entry(), self._get_reconfigure_subentry(), data=data)
        reason = self._model_number.verdict or "reconfigure_successful"
        return self.async_abort(reason=reason, description_placeholders=self._model_number.placeholders)
