"""The pages of a display's options that rename, hide and add sources.

Names appear only in fields and labels, never in a description, where they would be read as Markdown.
"""

from collections.abc import Mapping
import re
from typing import Any

from homeassistant.const import CONF_CODE, CONF_NAME, CONF_SOURCE
from homeassistant.helpers.selector import SelectOptionDict, SelectSelector, SelectSelectorMode
import voluptuous as vol

from ..const import CONF_ADDED_CHANNELS, CONF_ADDED_SOURCES, CONF_HIDDEN_SOURCES, CONF_SOURCE_NAMES
from ..protocol import DisplayState
from ..protocol.tables.channels import spelled
from ..protocol.tables.settings import INPUT
from ..protocol.tables.sources import Source
from ..protocol.text import fold, tidy
from ..protocol.wire.frames import READ
from .fields import TEXT, checking

_CHANNEL = "channel"
_MAX_NAME = 64
# The Input select shows a source's name as its state.
_RESERVED = ("unknown", "unavailable")

type _Data = Mapping[str, Any]


def _selector(known: DisplayState, *, multiple: bool = False) -> SelectSelector:
    options = [
        SelectOptionDict(value=source.name, label=name if name == source.name else f"{name} ({source.name})")
        for source in known.sources.known
        if (name := known.sources.name(source))
    ]
    mode = SelectSelectorMode.LIST if multiple else SelectSelectorMode.DROPDOWN
    return SelectSelector({"options": options, "multiple": multiple, "mode": mode})


def _named(known: DisplayState, data: _Data, source: Source, text: str, errors: dict[str, str]) -> dict[str, Any]:
    """Return `data` with a source's name changed. An empty name brings back the standard one."""
    name = " ".join(text.split()) or source.name
    others = {fold(other) for other in known.sources.names if other != known.sources.name(source)}
    if not fold(name) or not tidy(name).isprintable() or len(name) > _MAX_NAME or name in _RESERVED:
        errors[CONF_NAME] = "invalid_name"
    elif fold(name) in others:
        errors[CONF_NAME] = "name_taken"
    names = {**data.get(CONF_SOURCE_NAMES, {}), source.name: name}
    return {**data, CONF_SOURCE_NAMES: {standard: own for standard, own in names.items() if standard != own}}


def _with_code(data: _Data, code: int) -> dict[str, Any]:
    return {**data, CONF_ADDED_SOURCES: [*(other for other in data.get(CONF_ADDED_SOURCES, ()) if other != code), code]}


def rename_form(known: DisplayState, data: _Data) -> vol.Schema:
    """Build the form, with the source that is showing chosen."""
    showing = {"suggested_value": known.source and known.source.name}
    return vol.Schema({vol.Required(CONF_SOURCE, description=showing): _selector(known), vol.Optional(CONF_NAME): TEXT})


def rename(known: DisplayState, data: _Data, typed: _Data, errors: dict[str, str]) -> dict[str, Any]:
    """Return the subentry's new data."""
    source = next(source for source in known.sources.known if source.name == typed[CONF_SOURCE])
    if source.channel and not typed.get(CONF_NAME, "").strip():  # A channel goes with its name.
        kept = {
            key: {one: value for one, value in data[key].items() if one != source.name}
            for key in (CONF_ADDED_CHANNELS, CONF_SOURCE_NAMES)
        }
        return {**data, **kept}
    # One that was learned must not be lost with the capability file.
    if source.codes and all(source.name != standard.name for standard in known.family.sources):
        data = _with_code(data, source.codes[0])
    return _named(known, data, source, typed.get(CONF_NAME, ""), errors)


def hide_form(known: DisplayState, data: _Data) -> vol.Schema:
    """Build the form, with the hidden sources ticked."""
    hidden = [source.name for source in known.sources.known if source.name in known.options.sources.hidden]
    field = vol.Optional(CONF_HIDDEN_SOURCES, description={"suggested_value": hidden})
    return vol.Schema({field: _selector(known, multiple=True)})


def hide(known: DisplayState, data: _Data, typed: _Data, errors: dict[str, str]) -> dict[str, Any]:
    """Return the subentry's new data."""
    hidden = typed.get(CONF_HIDDEN_SOURCES, [])
    if hidden and all(source.name in hidden for source in known.sources.known):
        errors[CONF_HIDDEN_SOURCES] = "all_hidden"
    return {**data, CONF_HIDDEN_SOURCES: hidden}


def add_form(known: DisplayState, data: _Data) -> vol.Schema:
    """Build the form."""
    channel = {vol.Optional(_CHANNEL): TEXT} if known.family.is_tv else {}
    return vol.Schema({vol.Optional(CONF_NAME): TEXT, vol.Optional(CONF_CODE): TEXT, **channel})


def _add_channel(known: DisplayState, data: _Data, typed: _Data, errors: dict[str, str]) -> dict[str, Any]:
    """A channel stays with the tuner that is showing when it is added."""
    tuner = known.source.tuner if known.source else None
    with checking(errors, _CHANNEL):
        known.tuning(typed[_CHANNEL], known.options.channel_form)
    if typed.get(CONF_CODE, "").strip():
        errors[_CHANNEL] = "code_and_channel"
    number = spelled(typed[_CHANNEL])
    channels = {**data.get(CONF_ADDED_CHANNELS, {}), number: tuner and tuner.name}
    hidden = [name for name in data.get(CONF_HIDDEN_SOURCES, ()) if name != number]
    data = {**data, CONF_ADDED_CHANNELS: channels, CONF_HIDDEN_SOURCES: hidden}
    return dict(data) if errors else _named(known, data, Source(number, ()), typed.get(CONF_NAME, ""), errors)


def add(known: DisplayState, data: _Data, typed: _Data, errors: dict[str, str]) -> dict[str, Any]:
    """Return the subentry's new data. Without a code, the source is the one showing now."""
    if typed.get(_CHANNEL, "").strip():
        return _add_channel(known, data, typed, errors)
    text = tidy(typed.get(CONF_CODE, ""))
    match = re.fullmatch("(?:0x)?([0-9a-f]{1,2})", text.lower())
    code = (match and int(match[1], 16)) if text else known.codes.get(INPUT.key)
    if not isinstance(code, int) or code >= READ:
        errors[CONF_CODE] = "invalid_code" if text else "nothing_showing"
        return dict(data)
    source = known.sources.by_code(code)
    hidden = [name for name in data.get(CONF_HIDDEN_SOURCES, ()) if name != source.name]
    name = typed.get(CONF_NAME, "").strip() or known.sources.name(source)
    return _named(known, {**_with_code(data, code), CONF_HIDDEN_SOURCES: hidden}, source, name, errors)
