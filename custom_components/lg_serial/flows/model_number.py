"""The model number field, which set-up, the options and the repair notice all have."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from ..const import CONF_MODEL_NUMBER
from ..protocol.tables.models import find_series, nearest_series, parse_model_number, series_name
from ..protocol.text import fold
from ..texts import family_name
from .fields import checking


class ModelNumberField:
    """One flow's field. An unknown number is most often a typing error, so it is kept only when given twice."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._asked_about: set[str] = set()
        # What to say of a new number when the flow ends: the key of a text, or None if there is no new number.
        self.verdict: str | None = None
        # For that text, and for the field's error.
        self.placeholders: dict[str, str] = {}

    def apply(self, data: Mapping[str, Any], typed: Mapping[str, Any], errors: dict[str, str]) -> dict[str, Any]:
        """Return a display's data with the number that was typed, or without one. A stored one is not questioned."""
        self.verdict, self.placeholders = None, {}
        text = typed.get(CONF_MODEL_NUMBER, "")
        if text == data.get(CONF_MODEL_NUMBER):
            return dict(data)
        new = {key: value for key, value in data.items() if key != CONF_MODEL_NUMBER}
        with checking(errors, CONF_MODEL_NUMBER):
            if number := parse_model_number(text):
                new[CONF_MODEL_NUMBER] = number
                self._judge(number, errors)
        return new

    def _judge(self, number: str, errors: dict[str, str]) -> None:
        country = self._hass.config.country
        if row := find_series(number, country):
            series = f"{series_name(number, country)} \N{EN DASH} {family_name(self._hass, row.family)}"
            self.verdict, self.placeholders = "known_model", {"series": series}
        elif fold(number) in self._asked_about:
            self.verdict = "unknown_model"
        else:
            self._asked_about.add(fold(number))
            nearest = nearest_series(number, country)
            self.placeholders = {"nearest": ", ".join(nearest)}
            errors[CONF_MODEL_NUMBER] = "unknown_model" if nearest else "unlike_any_model"
