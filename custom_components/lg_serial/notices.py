"""The repair notices of one display. `repairs` has the flows that mend them."""

from collections.abc import Callable

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .protocol import Display

MODEL_NUMBER = "model_number"


def _needs_model_number(display: Display) -> bool | None:
    state = display.state
    if state.sources_in_doubt and not (state.is_checked or state.is_on is False):
        return None  # A stored guess is about to be checked.
    return state.sources_in_doubt and not state.options.model_number


# Whether each notice is called for. None leaves it as it is.
_NOTICES: dict[str, Callable[[Display], bool | None]] = {MODEL_NUMBER: _needs_model_number}


class Notices:
    """Raises and withdraws them."""

    def __init__(self, hass: HomeAssistant, entry_id: str, subentry_id: str, display: Display) -> None:
        self._hass = hass
        self._ids: dict[str, str | int | float | None] = {"entry_id": entry_id, "subentry_id": subentry_id}
        self._display = display
        self._shown: dict[str, bool] = {}

    @callback
    def async_update(self) -> None:
        """Follow the display's state."""
        for key, is_called_for in _NOTICES.items():
            if (wanted := is_called_for(self._display)) is not None and wanted != self._shown.get(key):
                self._shown[key] = wanted
                self._raise(key) if wanted else ir.async_delete_issue(self._hass, DOMAIN, self._issue_id(key))

    @callback
    def async_close(self) -> None:
        """Withdraw them if the display has been removed. Through a reload or a restart they keep being ignored."""
        entry = self._hass.config_entries.async_get_entry(str(self._ids["entry_id"]))
        if entry is None or entry.disabled_by or self._ids["subentry_id"] not in entry.subentries:
            async_withdraw(self._hass, str(self._ids["subentry_id"]))

    def _issue_id(self, key: str) -> str:
        return f"{key}_{self._ids['subentry_id']}"

    def _raise(self, key: str) -> None:
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._issue_id(key),
            data={"notice": key, **self._ids},
            is_fixable=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key=key,
            translation_placeholders={"display": self._display.name},
        )


@callback
def async_withdraw(hass: HomeAssistant, subentry_id: str) -> None:
    """Withdraw every notice of a display."""
    for key in _NOTICES:
        ir.async_delete_issue(hass, DOMAIN, f"{key}_{subentry_id}")
