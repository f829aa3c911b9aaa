"""The repair notice of a line on which data arrives that is no reply."""

from collections.abc import Sequence

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .protocol import Display


class GarbledNotice:
    """Raises and withdraws it.

    Withdrawing it also forgets that the user has ignored it. So after a reload or a restart, when nothing is known
    yet, it stays as it is until the displays have answered.
    """

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        self._hass = hass
        self._entry_id = entry_id
        self._set_ids: list[int] | None = None

    @callback
    def async_update(self, displays: Sequence[Display]) -> None:
        """Follow the line's displays."""
        set_ids = sorted(display.state.set_id for display in displays if display.state.garbled)
        if set_ids == self._set_ids:
            return
        if set_ids:
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                _issue_id(self._entry_id),
                is_fixable=False,
                severity=ir.IssueSeverity.ERROR,
                translation_key="garbled",
                translation_placeholders={"line": displays[0].bus.link.name, "set_ids": ", ".join(map(str, set_ids))},
            )
        elif self._set_ids or all(display.has_answered or display.state.options.send_only for display in displays):
            async_withdraw_garbled(self._hass, self._entry_id)
        else:
            return
        self._set_ids = set_ids


def _issue_id(entry_id: str) -> str:
    return f"garbled_{entry_id}"


@callback
def async_withdraw_garbled(hass: HomeAssistant, entry_id: str) -> None:
    """Withdraw a line's notice."""
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry_id))
