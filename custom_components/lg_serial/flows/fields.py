"""Form fields that several steps use, and how their errors are collected."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector

from ..const import AUTO, CONF_MODEL_NUMBER
from ..protocol import FAMILIES, InvalidInputError
from ..protocol.tables.models import find_series, parse_model_number

TEXT = selector.TextSelector()
BOOLEAN = selector.BooleanSelector()


def choice(translation_key: str, *options: str) -> selector.SelectSelector:
    """Return a drop-down list with translated options."""
    mode = selector.SelectSelectorMode.DROPDOWN
    return selector.SelectSelector({"options": list(options), "translation_key": translation_key, "mode": mode})


def number(minimum: float, maximum: float, unit: str | None = None, step: float = 1) -> selector.NumberSelector:
    """Return a box for a number."""
    config = selector.NumberSelectorConfig(min=minimum, max=maximum, step=step, mode=selector.NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return selector.NumberSelector(config)


MODEL = choice("model", AUTO, *FAMILIES)


@contextmanager
def checking(errors: dict[str, str], field: str) -> Iterator[None]:
    """Put the error of bad input on its field."""
    try:
        yield
    except InvalidInputError as error:
        errors[field] = error.key


def with_model_number(data: Mapping[str, Any], typed: Mapping[str, Any], errors: dict[str, str]) -> dict[str, Any]:
    """Return a display's data with the model number that was typed, or without one."""
    new = {key: value for key, value in data.items() if key != CONF_MODEL_NUMBER}
    with checking(errors, CONF_MODEL_NUMBER):
        if model_number := parse_model_number(typed.get(CONF_MODEL_NUMBER, "")):
            new[CONF_MODEL_NUMBER] = model_number
    return new


def is_unknown_model(hass: HomeAssistant, data: Mapping[str, Any]) -> bool:
    """Tell whether a display has a model number that is not in the catalogue."""
    return CONF_MODEL_NUMBER in data and not find_series(data[CONF_MODEL_NUMBER], hass.config.country)
