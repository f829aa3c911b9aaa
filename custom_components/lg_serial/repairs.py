"""The flows that mend a display's repair notices."""

from functools import cached_property
from typing import Any

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow
import voluptuous as vol

from .const import CONF_MODEL_NUMBER
from .coordinator import DisplayCoordinator
from .flows.fields import TEXT
from .flows.model_number import ModelNumberField
from .line import LgSerialConfigEntry
from .notices import network_fixes
from .protocol import LgSerialError


async def async_create_fix_flow(hass: HomeAssistant, issue_id: str, data: dict[str, Any] | None) -> RepairsFlow:
    """Make the flow. Each notice has the step of its own name."""
    assert data is not None
    return DisplayRepair(data["notice"], data["entry_id"], data["subentry_id"])


class DisplayRepair(RepairsFlow):
    """Mends one notice."""

    def __init__(self, notice: str, entry_id: str, subentry_id: str) -> None:
        self._notice = notice
        self._entry_id = entry_id
        self._subentry_id = subentry_id

    @cached_property
    def _model_number(self) -> ModelNumberField:
        return ModelNumberField(self.hass)

    @property
    def _coordinator(self) -> DisplayCoordinator:
        entry: LgSerialConfigEntry | None = self.hass.config_entries.async_get_entry(self._entry_id)
        if not entry or entry.state is not ConfigEntryState.LOADED or self._subentry_id not in entry.subentries:
            raise AbortFlow("not_loaded")
        return entry.runtime_data.coordinators[self._subentry_id]

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> RepairsFlowResult:
        """Show the notice's form."""
        result: RepairsFlowResult = await getattr(self, f"async_step_{self._notice}")()
        return result

    def _show(self, schema: vol.Schema, errors: dict[str, str]) -> RepairsFlowResult:
        placeholders = {"display": self._coordinator.display.name, **self._model_number.placeholders}
        return self.async_show_form(
            step_id=self._notice, data_schema=schema, errors=errors, description_placeholders=placeholders
        )

    async def async_step_model_number(self, user_input: dict[str, Any] | None = None) -> RepairsFlowResult:
        """Ask for the model number."""
        coordinator, field, errors = self._coordinator, self._model_number, dict[str, str]()
        if user_input is not None:
            typed = field.apply({}, user_input, errors, [coordinator.data.recognized])
            if not (typed or errors):
                errors[CONF_MODEL_NUMBER] = "invalid_model_number"
            if not errors:
                data = {**coordinator.subentry.data, **typed}
                self.hass.config_entries.async_update_subentry(
                    coordinator.config_entry, coordinator.subentry, data=data
                )
                if field.verdict == "unknown_model":
                    return self.async_abort(reason="unknown_model")  # An abort leaves the notice where it is.
                return self.async_create_entry(
                    data={}, description=field.verdict, description_placeholders=field.placeholders
                )
        schema = vol.Schema({vol.Required(CONF_MODEL_NUMBER): TEXT})
        return self._show(self.add_suggested_values_to_schema(schema, user_input or coordinator.subentry.data), errors)

    async def async_step_network_standby(self, user_input: dict[str, Any] | None = None) -> RepairsFlowResult:
        """Explain, and write the settings once the user has confirmed."""
        display, errors = self._coordinator.display, dict[str, str]()
        if user_input is not None:
            try:
                for key, value in network_fixes(display).items():
                    await display.set(key, value)
            except LgSerialError:
                errors["base"] = "not_mended"
            else:
                return self.async_create_entry(data={})
        return self._show(vol.Schema({}), errors)
