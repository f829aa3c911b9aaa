"""The flows that mend a display's repair notices."""

from typing import Any

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow
import voluptuous as vol

from .const import CONF_MODEL_NUMBER
from .coordinator import DisplayCoordinator
from .flows.fields import TEXT, checking
from .line import LgSerialConfigEntry
from .notices import network_fixes
from .protocol import LgSerialError
from .protocol.tables.models import find_series, parse_model_number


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
        placeholders = {"display": self._coordinator.display.name}
        return self.async_show_form(
            step_id=self._notice, data_schema=schema, errors=errors, description_placeholders=placeholders
        )

    async def async_step_model_number(self, user_input: dict[str, Any] | None = None) -> RepairsFlowResult:
        """Ask for the model number."""
        coordinator, errors = self._coordinator, dict[str, str]()
        if user_input is not None:
            with checking(errors, CONF_MODEL_NUMBER):
                if number := parse_model_number(user_input[CONF_MODEL_NUMBER]):
                    data = {**coordinator.subentry.data, CONF_MODEL_NUMBER: number}
                    entries = self.hass.config_entries
                    entries.async_update_subentry(coordinator.config_entry, coordinator.subentry, data=data)
                    is_known = find_series(number, self.hass.config.country)
                    return self.async_create_entry(data={}) if is_known else self.async_abort(reason="unknown_model")
                errors[CONF_MODEL_NUMBER] = "invalid_model_number"
        return self._show(vol.Schema({vol.Required(CONF_MODEL_NUMBER): TEXT}), errors)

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
