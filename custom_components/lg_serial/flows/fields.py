"""Form fields that several steps use, and how their errors are collected."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.helpers import selector

from ..const import AUTO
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
