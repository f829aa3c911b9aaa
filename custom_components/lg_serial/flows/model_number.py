"""The model number field, which set-up, the options and the repair notice all have."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from ..const import CONF_MODEL_NUMBER
from ..protocol import FAMILIES, Family
from ..protocol.tables.models import find_series, nearest_series, parse_model_number, series_name
from ..protocol.text import fold
from ..texts import family_name, text
from .fields import checking


def _answers_like(family: Family) -> set[str]:
    """Return the kinds of display that a series may be taken for. Some signage and projectors answer like TVs."""
    return {family.kind, "TV" if family.key == "projector_bx" else FAMILIES[family.key].kind}


class ModelNumberField:
    """One flow's field.

    A number that is unknown, or that of another kind of display than the one that answers, is most often a typing
    error. So it is kept only when given twice.
    """

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._asked_about: set[str] = set()
        # What to say of a new number when the flow ends: the key of a text, or None if there is no new number.
        self.verdict: str | None = None
        # For that text, and for the field's error.
        self.placeholders: dict[str, str] = {}

    def apply(
        self,
        data: Mapping[str, Any],
        typed: Mapping[str, Any],
        errors: dict[str, str],
        guesses: Iterable[Family | None],
    ) -> dict[str, Any]:
        """Return a display's data with the number that was typed, or without one. A stored one is not questioned.

        `guesses` are what the displays that the number is for have answered like, where they have.
        """
        self.verdict, self.placeholders = None, {}
        given = typed.get(CONF_MODEL_NUMBER, "")
        if given == data.get(CONF_MODEL_NUMBER):
            return dict(data)
        new = {key: value for key, value in data.items() if key != CONF_MODEL_NUMBER}
        with checking(errors, CONF_MODEL_NUMBER):
            if number := parse_model_number(given):
                new[CONF_MODEL_NUMBER] = number
                self._judge(number, {guess.kind for guess in guesses if guess}, errors)
        return new

    def _judge(self, number: str, kinds: set[str], errors: dict[str, str]) -> None:
        country, is_repeated = self._hass.config.country, fold(number) in self._asked_about
        self._asked_about.add(fold(number))
        if row := find_series(number, country):
            series = f"{series_name(number, country)} \N{EN DASH} {family_name(self._hass, row.family)}"
            self.placeholders = {"series": series}
            if (others := kinds - _answers_like(row.family)) and not is_repeated:
                self.placeholders["kind"] = text(self._hass, "kind", min(others).lower())
                errors[CONF_MODEL_NUMBER] = "other_kind"
            else:
                self.verdict = "known_model" if row.has_evidence else "named_model"
        elif is_repeated:
            self.verdict = "unknown_model"
        else:
            nearest = nearest_series(number, country)
            self.placeholders = {"nearest": ", ".join(nearest)}
            errors[CONF_MODEL_NUMBER] = "unknown_model" if nearest else "unlike_any_model"
