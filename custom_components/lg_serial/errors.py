"""Turns the protocol package's errors into translated ones."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, cast

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.entity import Entity

from .const import DOMAIN
from .protocol import InvalidInputError, LgSerialError


@contextmanager
def translated_errors(subject: str) -> Iterator[None]:
    """Translate errors. `subject` names what was asked, unless the error knows which display failed."""
    try:
        yield
    except LgSerialError as error:
        kind = ServiceValidationError if isinstance(error, InvalidInputError) else HomeAssistantError
        raise kind(
            translation_domain=DOMAIN,
            translation_key=error.key,
            translation_placeholders={"display": error.display or subject, **error.details},
        ) from error


def translate_errors[ActionT: Callable[..., Awaitable[None]]](action: ActionT) -> ActionT:
    """Decorate an entity's action."""

    @wraps(action)
    async def translated(entity: Entity, *args: Any, **kwargs: Any) -> None:
        device = entity.device_entry
        with translated_errors((device and (device.name_by_user or device.name)) or entity.entity_id):
            await action(entity, *args, **kwargs)

    return cast(ActionT, translated)
