"""Words that end up inside other texts and names, in the language that Home Assistant is set to."""

from collections.abc import Iterable
import re

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import translation

from .const import DOMAIN
from .protocol import Family

_CATEGORY = "selector"


async def async_load_texts(hass: HomeAssistant) -> None:
    """Make them available."""
    await translation.async_get_translations(hass, hass.config.language, _CATEGORY, [DOMAIN])


@callback
def text(hass: HomeAssistant, group: str, key: str, **placeholders: object) -> str:
    """Return one. Just after the language has changed, it is the English one or else the key."""
    path = f"component.{DOMAIN}.{_CATEGORY}.{group}.options.{key}"
    found = (
        translation.async_get_cached_translations(hass, one, _CATEGORY, DOMAIN) for one in (hass.config.language, "en")
    )
    return next((texts[path] for texts in found if path in texts), key).format(**placeholders)


@callback
def cause_list(hass: HomeAssistant, keys: Iterable[str]) -> str:
    """Number some of the protocol package's causes, in Markdown."""
    return "\n".join(f"{number}. {text(hass, 'cause', key)}" for number, key in enumerate(keys, 1))


def literal(name: str) -> str:
    """Keep a name from being read as Markdown."""
    return re.sub(r"[\\`*_~\[\]<>&]", r"\\\g<0>", name)


@callback
def family_name(hass: HomeAssistant, family: Family) -> str:
    """Name a family, or only its kind where a guess says no more."""
    return text(hass, "kind", family.kind.lower()) if family.name == family.kind else text(hass, "model", family.key)
