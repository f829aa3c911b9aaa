"""The steps that look for displays, shared by adding a line and adding to one."""

from abc import abstractmethod
import asyncio
from collections.abc import Collection
from contextlib import AbstractAsyncContextManager
from typing import Any

from homeassistant.config_entries import ConfigSubentryData
from homeassistant.const import CONF_MODEL
from homeassistant.data_entry_flow import FlowContext, FlowHandler, FlowResult
import voluptuous as vol

from ..const import AUTO, CONF_DETECTED, CONF_SET_ID, CONF_WIDE_ID, MANUFACTURER, SUBENTRY_DISPLAY
from ..protocol import FAMILIES, Bus, Found, LinkError, Survey, survey
from ..protocol.tables.families import UNKNOWN
from .fields import MODEL

# A short wait shows no progress bar. The first is long enough to learn that a port cannot be used.
_WAIT_FOR_SEARCH = 1.0
_WAIT_FOR_TYPED_IDS = 6.0


class SearchFlow[ContextT: FlowContext, ResultT: FlowResult[Any, Any], HandlerT](
    FlowHandler[ContextT, ResultT, HandlerT]
):
    """Asks the line, explains a failure, and has the user confirm what was found."""

    _set_ids: Collection[int] = ()
    _task: asyncio.Task[Survey]
    _survey: Survey
    _is_retry = False

    @abstractmethod
    def _bus(self) -> AbstractAsyncContextManager[Bus]:
        """Lend or open the line."""

    @abstractmethod
    def _show_first_form(self, errors: dict[str, str]) -> ResultT:
        """Show the form that led to the search, as it was filled in."""

    @abstractmethod
    async def _async_add(self, displays: list[ConfigSubentryData]) -> ResultT:
        """End the flow by adding displays."""

    @property
    def _taken(self) -> Collection[int]:
        """The Set IDs that the line already has."""
        return ()

    async def _async_search(self, set_ids: Collection[int], *, is_retry: bool = False) -> ResultT:
        async def run() -> Survey:
            try:
                async with self._bus() as bus:
                    return await survey(bus, set_ids, skip=self._taken, on_progress=self.async_update_progress)
            except LinkError as error:
                return Survey(diagnosis=error.key)

        self._set_ids, self._is_retry = set_ids, is_retry
        self._task = self.hass.async_create_task(run())
        await asyncio.wait([self._task], timeout=_WAIT_FOR_TYPED_IDS if set_ids else _WAIT_FOR_SEARCH)
        return await (self.async_step_searched() if self._task.done() else self.async_step_search())

    async def async_step_search(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Show the progress bar."""
        if self._task.done():
            return self.async_show_progress_done(next_step_id="searched")
        return self.async_show_progress(step_id="search", progress_action="search", progress_task=self._task)

    async def async_step_searched(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Go on according to what answered."""
        self._survey = self._task.result()
        diagnosis = self._survey.diagnosis
        if diagnosis is None:
            return await self.async_step_confirm()
        # A second silence leads back to the form, where the port and the Set ID can be corrected.
        if diagnosis == "no_reply" and not self._is_retry:
            return await self.async_step_no_answer()
        return self._show_first_form({"base": diagnosis})

    async def async_step_no_answer(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Name the likely causes of silence. Standby is one, so the display can be added anyway."""
        return self.async_show_menu(step_id="no_answer", menu_options=["retry", "add_anyway"])

    async def async_step_retry(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Ask again."""
        return await self._async_search(self._set_ids, is_retry=True)

    async def async_step_add_anyway(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Go on with the typed Set IDs, or else with the first free one."""
        self._set_ids = self._set_ids or [min(set(range(1, len(self._taken) + 2)).difference(self._taken))]
        return await self.async_step_confirm()

    async def async_step_confirm(self, user_input: dict[str, Any] | None = None) -> ResultT:
        """Show what was found, and let the user correct the model."""
        set_ids = self._set_ids or list(self._survey.found)
        if user_input is not None:
            is_alone = list(set_ids) == [1] and not self._taken
            return await self._async_add([self._subentry(one, user_input[CONF_MODEL], is_alone) for one in set_ids])
        listed = sorted({*set_ids, *self._survey.garbled})
        return self.async_show_form(
            step_id="confirm",
            data_schema=vol.Schema({vol.Required(CONF_MODEL, default=AUTO): MODEL}),
            description_placeholders={"displays": "\n".join(f"- Set ID {one}: {self._finding(one)}" for one in listed)},
            last_step=True,
        )

    def _finding(self, set_id: int) -> str:
        found = self._survey.found.get(set_id)
        if set_id in self._survey.garbled:
            return "garbled replies. Two displays may have this Set ID; give each its own in its menu"
        if found and found.family:
            return found.family.name
        if found and found.is_on:
            return "on; its model is recognized after it has been added"
        return f"{'in standby' if found else 'no answer'}; its model is recognized when it is first on"

    def _subentry(self, set_id: int, model: str, is_alone: bool) -> ConfigSubentryData:
        found = self._survey.found.get(set_id) or Found(set_id, is_on=False)
        data = {CONF_SET_ID: set_id, CONF_MODEL: model, CONF_WIDE_ID: found.wide_id}
        if found.family:
            data[CONF_DETECTED] = found.family.key
        family = FAMILIES.get(model) or found.family or UNKNOWN
        title = f"{MANUFACTURER} {'Display' if family is UNKNOWN else family.kind}{'' if is_alone else f' {set_id}'}"
        return ConfigSubentryData(data=data, subentry_type=SUBENTRY_DISPLAY, title=title, unique_id=None)
