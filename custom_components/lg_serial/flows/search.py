"""The steps that look for displays, shared by adding a line and adding to one."""

from abc import abstractmethod
import asyncio
from collections.abc import Collection, Mapping
from contextlib import AbstractAsyncContextManager
from functools import cached_property
import re
from typing import Any

from homeassistant.config_entries import ConfigSubentryData
from homeassistant.const import CONF_MODEL
from homeassistant.data_entry_flow import FlowContext, FlowHandler, FlowResult
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from ..const import (
    AUTO,
    CONF_ADVANCED,
    CONF_DETECTED,
    CONF_MODEL_NUMBER,
    CONF_SEND_ONLY,
    CONF_SET_ID,
    CONF_WIDE_ID,
    MANUFACTURER,
    SUBENTRY_DISPLAY,
)
from ..options import display_options
from ..protocol import Bus, Found, LinkError, NoReplyError, Survey, survey
from ..protocol.causes import why_closed, why_silent
from ..protocol.discovery import find_lone
from ..texts import async_load_texts, cause_list, family_name, literal, text
from .fields import BOOLEAN, MODEL, TEXT, rare_settings
from .model_number import ModelNumberField

# A short wait shows no progress bar. The first is long enough to find a lone display.
_WAIT_FOR_SEARCH = 1.8
_WAIT_FOR_TYPED_IDS = 6.0
_SEARCH_MORE = "search_more"
WAYS_ON = ["retry", "change", "add_anyway"]


class SearchFlow[ContextT: FlowContext, ResultT: FlowResult[Any, Any], HandlerT](
    FlowHandler[ContextT, ResultT, HandlerT]
):
    """Asks the line, explains a failure, and has the user confirm what was found."""

    _set_ids: Collection[int] = ()
    _task: asyncio.Task[Survey]
    _survey: Survey
    _may_be_more = False
    _confirmed: Mapping[str, Any] | None = None

    @property
    @abstractmethod
    def _address(self) -> str:
        """The line's port."""

    @abstractmethod
    async def _async_line_name(self) -> str:
        """Say what the user knows the line as."""

    @abstractmethod
    def _bus(self) -> AbstractAsyncContextManager[Bus]:
        """Lend or open the line."""

    @abstractmethod
    def _show_first_form(self, errors: dict[str, str], **placeholders: str) -> ResultT:
        """Show the form that led to the search, as it was filled in."""

    @abstractmethod
    async def _async_add(self, displays: list[ConfigSubentryData]) -> ResultT:
        """End the flow by adding displays."""

    @cached_property
    def _model_number(self) -> ModelNumberField:
        return ModelNumberField(self.hass)

    @property
    def _taken(self) -> Collection[int]:
        """The Set IDs that the line already has."""
        return ()

    async def _async_look(self, also: Collection[int]) -> Survey:
        """Ask the typed Set IDs, or else all at once, or else each. `also` is what asking all at once has found."""
        try:
            async with self._bus() as bus:
                if not (self._set_ids or also or self._taken) and (lone := await find_lone(bus)):
                    self._may_be_more = True
                    return Survey({lone.set_id: lone})
                return await survey(
                    bus, self._set_ids, skip=self._taken, on_progress=self.async_update_progress, also=also
                )
        except (LinkError, NoReplyError) as error:
            return Survey(diagnosis=error.key)

    def _start_looking(self, set_ids: Collection[int], also: Collection[int] = ()) -> None:
        self._set_ids, self._may_be_more = set_ids, False
        self._task = self.hass.async_create_task(self._async_look(also))

    async def _async_search(self, set_ids: Collection[int], *, also: Collection[int] = ()) -> ResultT:
        """Start to look, and show a progress bar if that takes a while."""
        self._start_looking(set_ids, also)
        await asyncio.wait([self._task], timeout=_WAIT_FOR_TYPED_IDS if set_ids else _WAIT_FOR_SEARCH)
        return await (self.async_step_searched() if self._task.done() else self.async_step_search())

    async def async_step_search(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Show the progress bar."""
        if self._task.done():
            return self.async_show_progress_done(next_step_id="searched")
        return self.async_show_progress(step_id="search", progress_action="search", progress_task=self._task)

    async def async_step_searched(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Go on according to what answered."""
        await async_load_texts(self.hass)
        self._survey = self._task.result()
        diagnosis = self._survey.diagnosis
        if diagnosis is None:
            return await self.async_step_confirm()
        if diagnosis == "no_reply":
            return await self.async_step_no_answer()
        return self._show_first_form({"base": diagnosis}, advice=text(self.hass, "cause", why_closed(self._address)))

    async def async_step_no_answer(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Name the likely causes of silence. Standby is one, so the display can be added anyway."""
        placeholders = {
            "line": literal(await self._async_line_name()),
            "causes": cause_list(self.hass, why_silent(self._address)),
        }
        return self.async_show_menu(step_id="no_answer", menu_options=WAYS_ON, description_placeholders=placeholders)

    async def async_step_retry(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Search again. The progress bar shows at once, since the same page may follow it."""
        self._start_looking(self._set_ids)
        return await self.async_step_search()

    async def async_step_change(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Go back to the form."""
        return self._show_first_form({})

    async def async_step_add_anyway(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Go on with the typed Set IDs, or else with the first free one."""
        self._set_ids = self._set_ids or [min(set(range(1, len(self._taken) + 2)).difference(self._taken))]
        return await self.async_step_confirm()

    async def async_step_confirm(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Show what was found, and ask for the model number."""
        set_ids, errors = self._set_ids or list(self._survey.found), dict[str, str]()
        if user_input is not None:
            self._confirmed = user_input
            if user_input.get(_SEARCH_MORE):
                return await self._async_search((), also=set_ids)
            family = user_input.get(CONF_ADVANCED, {}).get(CONF_MODEL, AUTO)
            guesses = [found.family for found in self._survey.found.values()]
            shared = self._model_number.apply({CONF_MODEL: family}, user_input, errors, guesses)
            if user_input.get(CONF_SEND_ONLY):
                shared[CONF_SEND_ONLY] = True
            if not errors:
                is_alone = list(set_ids) == [1] and not self._taken
                return await self._async_add([self._subentry(one, shared, is_alone) for one in set_ids])
        fields: VolDictType = {vol.Optional(CONF_MODEL_NUMBER): TEXT}
        if self._may_be_more:
            fields[vol.Optional(_SEARCH_MORE, default=False)] = BOOLEAN
        if not self._survey.found:
            fields[vol.Optional(CONF_SEND_ONLY, default=False)] = BOOLEAN
        fields |= rare_settings({vol.Required(CONF_MODEL, default=AUTO): MODEL})
        findings = [
            text(self.hass, "finding", "display", set_id=one, finding=self._finding(one))
            for one in sorted({*set_ids, *self._survey.garbled})
        ]
        listed = "\n".join(f"- {finding}" for finding in findings)
        return self.async_show_form(
            step_id="confirm" if len(set_ids) == 1 else "confirm_several",
            data_schema=self.add_suggested_values_to_schema(vol.Schema(fields), self._confirmed),
            description_placeholders={"displays": listed, **self._model_number.placeholders},
            errors=errors,
            last_step=True,
        )

    async def async_step_confirm_several(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Be the same step, in words for several displays."""
        return await self.async_step_confirm(user_input)

    def _finding(self, set_id: int) -> str:
        found = self._survey.found.get(set_id)
        if set_id in self._survey.garbled:
            return text(self.hass, "finding", "garbled")
        if not (found and found.family):
            return text(self.hass, "finding", "silent" if not found else "on" if found.is_on else "standby")
        reported = re.sub(r"[^\w .-]", "", found.name or "")  # It is read as Markdown.
        name = reported or family_name(self.hass, found.family)
        return text(self.hass, "finding", "doubtful", name=name) if found.sources_in_doubt else name

    def _subentry(self, set_id: int, shared: dict[str, Any], is_alone: bool) -> ConfigSubentryData:
        found = self._survey.found.get(set_id) or Found(set_id, is_on=False)
        data = {CONF_SET_ID: set_id, **shared, CONF_WIDE_ID: found.wide_id}
        if found.family:
            data[CONF_DETECTED] = found.family.key
        family = display_options(data, self.hass.config.country).chosen or found.family
        # On a long chain there is no time to recognize all. For a name, its neighbors are a good enough guide.
        kinds = (
            {family.kind}
            if family
            else {one.family.kind for one in self._survey.found.values() if one.family and found.is_on}
        )
        kind = text(self.hass, "kind", kinds.pop().lower() if len(kinds) == 1 else "display")
        title = f"{MANUFACTURER} {kind}{'' if is_alone else f' {set_id}'}"
        return ConfigSubentryData(data=data, subentry_type=SUBENTRY_DISPLAY, title=title, unique_id=None)
