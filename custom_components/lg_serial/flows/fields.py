"""Form fields that several steps use, and how their errors are collected."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from ..const import AUTO, CONF_ADVANCED
from ..protocol import FAMILIES, InvalidInputError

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


def rare_settings(fields: VolDictType) -> VolDictType:
    """Return the collapsed section that keeps fields out of the way."""
    return {vol.Optional(CONF_ADVANCED): section(vol.Schema(fields), {"collapsed": True})}
