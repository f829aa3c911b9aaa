"""The repair notices of one display. `repairs` has the flows that mend those that can be mended from here."""

from collections.abc import Callable

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .protocol import Display, Value
from .protocol.causes import why_never_on
from .protocol.tables.settings import PM_MODE, WAKE_ON_LAN
from .protocol.wire.address import LineKind, kind_of
from .texts import cause_list

MODEL_NUMBER, NETWORK_STANDBY, NEVER_ON = "model_number", "network_standby", "never_on"
# What keeps a display on the network in standby.
_NETWORK_READY: dict[str, Value] = {PM_MODE.key: "network_ready", WAKE_ON_LAN.key: True}


def _needs_model_number(display: Display) -> bool | None:
    state = display.state
    if state.sources_in_doubt and not (state.is_checked or state.is_on is False):
        return None  # A stored guess is about to be checked.
    return state.sources_in_doubt  # A known model number ends the doubt, and an unknown one does not.


def _is_on_own_port(display: Display) -> bool:
    return kind_of(display.bus.link.address) is LineKind.OWN_PORT


def network_fixes(display: Display) -> dict[str, Value]:
    """Return the values that a display needs to stay on the network, and does not report now."""
    state = display.state
    return {key: value for key, value in _NETWORK_READY.items() if state.supports(key) and state.value(key) != value}


def _leaves_the_network(display: Display) -> bool | None:
    if not _is_on_own_port(display) or display.state.options.send_only:
        return False
    values = [display.state.value(key) for key in network_fixes(display)]
    # In standby nothing is known, and the notice stays as it is.
    return any(value is not None for value in values) or (None if values else False)


def _answers(display: Display) -> bool:
    return bool(display.state.is_reachable) and not display.gateway.station.misses


def _stayed_silent(display: Display) -> bool | None:
    """Silence alone may be standby. It is a fault once a turn-on has failed, and until the display answers."""
    state = display.state
    is_silent = state.is_dead or state.is_reachable is False
    if state.options.send_only or state.garbled:  # Garbage has a notice of its own.
        return False
    if is_silent:
        return True if state.power.failure == NEVER_ON and state.available else None
    return False if state.is_reachable and display.has_answered else None


# Whether each notice is called for. None leaves it as it is.
_NOTICES: dict[str, Callable[[Display], bool | None]] = {
    MODEL_NUMBER: _needs_model_number,
    NETWORK_STANDBY: _leaves_the_network,
    NEVER_ON: _stayed_silent,
}


class Notices:
    """Raises and withdraws them."""

    def __init__(self, hass: HomeAssistant, entry_id: str, subentry_id: str, display: Display) -> None:
        self._hass = hass
        self._ids: dict[str, str | int | float | None] = {"entry_id": entry_id, "subentry_id": subentry_id}
        self._display = display
        self._shown: dict[str, tuple[bool, str]] = {}
        if _is_on_own_port(display):
            display.watch(_NETWORK_READY)

    @callback
    def async_update(self) -> None:
        """Follow the display's state and its name."""
        for key, is_called_for in _NOTICES.items():
            wanted = is_called_for(self._display)
            if wanted is None and key in self._shown:
                wanted, _ = self._shown[key]
            if wanted is not None and (wanted, self._display.name) != self._shown.get(key):
                self._shown[key] = wanted, self._display.name
                self._raise(key) if wanted else ir.async_delete_issue(self._hass, DOMAIN, self._issue_id(key))

    @callback
    def async_close(self) -> None:
        """Withdraw them if the display has been removed. Through a reload or a restart they keep being ignored."""
        entry = self._hass.config_entries.async_get_entry(str(self._ids["entry_id"]))
        if entry is None or entry.disabled_by or self._ids["subentry_id"] not in entry.subentries:
            async_withdraw(self._hass, str(self._ids["subentry_id"]))

    def _issue_id(self, key: str) -> str:
        return f"{key}_{self._ids['subentry_id']}"

    def _why_never_on(self) -> list[str]:
        """The line is not to blame if another display answers on it. For a new one it is enough that another did."""
        display = self._display
        has_worked = display.has_answered or bool(display.state.learned.supported)
        line = self._hass.config_entries.async_get_known_entry(str(self._ids["entry_id"])).runtime_data
        line_works = any(_answers(one) if has_worked else one.has_answered for one in line.wall.displays)
        return why_never_on(display.bus.link.address, has_worked=has_worked, line_works=line_works)

    def _raise(self, key: str) -> None:
        display = self._display
        placeholders = {"display": display.name}
        if key == NEVER_ON:
            placeholders["causes"] = cause_list(self._hass, self._why_never_on())
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._issue_id(key),
            data={"notice": key, **self._ids},
            is_fixable=key != NEVER_ON,
            severity=ir.IssueSeverity.WARNING,
            translation_key=key,
            translation_placeholders=placeholders,
        )


@callback
def async_withdraw(hass: HomeAssistant, subentry_id: str) -> None:
    """Withdraw every notice of a display."""
    for key in _NOTICES:
        ir.async_delete_issue(hass, DOMAIN, f"{key}_{subentry_id}")
