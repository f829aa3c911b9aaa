"""The pages of a display's options that rename, hide, remove and add sources.

Sources are stored under their standard names. Names appear only in fields and labels, never in a description, where
they would be read as Markdown.
"""

from collections.abc import Collection, Iterable, Mapping
import re
from typing import Any

from homeassistant.const import CONF_CODE, CONF_NAME
from homeassistant.helpers.selector import SelectOptionDict, SelectSelector, SelectSelectorMode
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from ..const import CONF_ADDED_CHANNELS, CONF_ADDED_SOURCES, CONF_HIDDEN_SOURCES, CONF_SOURCE_NAMES
from ..protocol import DisplayState
from ..protocol.tables.channels import spelled
from ..protocol.tables.settings import INPUT
from ..protocol.tables.sources import Source
from ..protocol.text import fold, tidy, without_full_stop
from ..protocol.wire.frames import READ
from .fields import TEXT, checking

_CHANNEL, _REMOVED = "channel", "removed_sources"
_USUAL = ("HDMI", "DisplayPort")
_MAX_NAME = 64
# The Input select shows a source's name as its state.
_RESERVED = ("unknown", "unavailable")

type _Data = Mapping[str, Any]


def _is_usable(name: str) -> bool:
    return bool(fold(name)) and tidy(name).isprintable() and len(name) <= _MAX_NAME and name not in _RESERVED


def _with_names(data: _Data, names: Mapping[str, str]) -> dict[str, Any]:
    names = {**data.get(CONF_SOURCE_NAMES, {}), **names}
    return {**data, CONF_SOURCE_NAMES: {standard: own for standard, own in names.items() if standard != own}}


def _with_code(data: _Data, code: int) -> dict[str, Any]:
    return {**data, CONF_ADDED_SOURCES: [*(other for other in data.get(CONF_ADDED_SOURCES, ()) if other != code), code]}


def _without(data: _Data, source: Source) -> dict[str, Any]:
    """Return `data` without what has added a source, and without its name."""
    codes = [code for code in data.get(CONF_ADDED_SOURCES, ()) if code not in source.codes]
    channels = {number: tuner for number, tuner in data.get(CONF_ADDED_CHANNELS, {}).items() if number != source.name}
    return _with_names({**data, CONF_ADDED_SOURCES: codes, CONF_ADDED_CHANNELS: channels}, {source.name: source.name})


def _is_in_table(known: DisplayState, source: Source) -> bool:
    return any(source.name == standard.name for standard in known.family.sources)


def _is_always_listed(known: DisplayState, source: Source) -> bool:
    return _is_in_table(known, source) and not source.rare


def _is_removable(known: DisplayState, source: Source) -> bool:
    """Tell whether the user has added it, or has given another code than its usual one to a standard socket."""
    codes = source.codes[1:] if _is_always_listed(known, source) else source.codes
    return bool(source.channel) or any(code in known.options.sources.added for code in codes)


def _tick_boxes(known: DisplayState, sources: Iterable[Source]) -> SelectSelector:
    options = [
        SelectOptionDict(value=source.name, label=name if name == source.name else f"{name} ({source.name})")
        for source in sources
        if (name := known.sources.name(source))
    ]
    return SelectSelector({"options": options, "multiple": True, "mode": SelectSelectorMode.LIST})


def _is_usual(known: DisplayState, source: Source) -> bool:
    """Tell whether most owners use such a socket, or this owner has shown that they use this one."""
    is_seen = any(code in known.learned.seen.get(INPUT.key, ()) for code in source.codes)
    is_own = source.name in known.options.sources.names or _is_removable(known, source)
    return source.name.startswith(_USUAL) or is_seen or is_own


def folds(known: DisplayState) -> dict[str, list[str]]:
    """Name the fields that are folded away. None are where that would leave no field in sight."""
    rare = [source.name for source in known.sources.known if not _is_usual(known, source)]
    return {"other": rare} if len(rare) < len(known.sources.known) else {}


def edit_form(known: DisplayState) -> vol.Schema:
    """Build the form. Each source has a field that is called by its standard name, which is also its label."""
    listed = sorted(known.sources.known, key=lambda one: (not one.name.startswith(_USUAL), not _is_usual(known, one)))
    options = known.options.sources
    fields: VolDictType = {
        vol.Optional(source.name, description={"suggested_value": options.names.get(source.name)}): TEXT
        for source in listed
    }
    hidden = [source.name for source in listed if source.name in options.hidden]
    fields[vol.Optional(CONF_HIDDEN_SOURCES, description={"suggested_value": hidden})] = _tick_boxes(known, listed)
    if removable := [source for source in listed if _is_removable(known, source)]:
        fields[vol.Optional(_REMOVED)] = _tick_boxes(known, removable)
    return vol.Schema(fields)


def completed(known: DisplayState, shown: Collection[str], typed: _Data) -> dict[str, Any]:
    """Fill in the fields of sources that have joined the list since the form was shown. They were not emptied."""
    options = known.options.sources
    joined = [source.name for source in known.sources.known if source.name not in shown]
    names = {name: options.names[name] for name in joined if name in options.names}
    hidden = [*typed.get(CONF_HIDDEN_SOURCES, ()), *options.hidden.intersection(joined)]
    return {**typed, **names, CONF_HIDDEN_SOURCES: hidden}


def _faults(names: Mapping[str, str], hidden: Collection[str]) -> dict[str, str]:
    """Check names all together, so that two sources can swap theirs. `names` is keyed by standard name."""
    visible = {standard: name for standard, name in names.items() if standard not in hidden}
    faults: dict[str, str] = {}
    for standard, name in names.items():
        # A hidden source may keep a name that has been given to another, but never take a standard one that is in use.
        rivals = [its for other, its in visible.items() if other != standard and (standard in visible or its == other)]
        if name != standard and not _is_usable(name):
            faults[standard] = "invalid_name"
        elif name != standard and fold(name) in map(fold, rivals):
            faults[standard] = "name_taken"
    return faults


def _new_faults(known: DisplayState, names: Mapping[str, str], hidden: Collection[str]) -> dict[str, str]:
    """Let a stored name pass that was at fault already, as when the tables have since gained a source of that name."""
    stored = {source.name: known.sources.name(source) for source in known.sources.known}
    excused = [one for one in _faults(stored, known.options.sources.hidden) if names.get(one) == stored[one]]
    return {standard: fault for standard, fault in _faults(names, hidden).items() if standard not in excused}


def edit(known: DisplayState, data: _Data, typed: _Data, errors: dict[str, str]) -> dict[str, Any]:
    """Return the subentry's new data. What is stored for sources that are not listed just now stays."""
    listed = {source.name: source for source in known.sources.known}
    unlisted = [name for name in data.get(CONF_HIDDEN_SOURCES, ()) if name not in listed]
    hidden = {*unlisted, *typed.get(CONF_HIDDEN_SOURCES, ())}
    names: dict[str, str] = {}
    for standard, source in listed.items():
        is_removed = standard in typed.get(_REMOVED, ())
        if is_removed:
            data = _without(data, source)
        if is_removed and not _is_always_listed(known, source):
            # An input that the display has reported would be listed again at once.
            is_reported = any(code in known.learned.seen.get(INPUT.key, ()) for code in source.codes)
            hidden = hidden | {standard} if is_reported else hidden - {standard}
            continue
        names[standard] = " ".join(typed.get(standard, "").split()) or standard
        # One that was only learned, and now has a name, must not be lost with the capability file.
        if names[standard] != standard and source.codes and not _is_in_table(known, source):
            data = _with_code(data, source.codes[0])
    if names and hidden.issuperset(names):
        errors[CONF_HIDDEN_SOURCES] = "all_hidden"
    errors.update(_new_faults(known, names, hidden))
    return {**_with_names(data, names), CONF_HIDDEN_SOURCES: sorted(hidden)}


def forget_removed(known: DisplayState, typed: _Data) -> None:
    """Go back to a standard socket's usual code. One that was only sent counts as seen too, and would stay in use."""
    for source in known.sources.known:
        if source.name in typed.get(_REMOVED, ()) and _is_always_listed(known, source):
            known.learned.note_seen(INPUT.key, source.codes[0], in_place_of=source.codes)


def _named(known: DisplayState, data: _Data, source: Source, text: str, errors: dict[str, str]) -> dict[str, Any]:
    """Return `data` with an added source's name. An empty name stands for the standard one."""
    name = " ".join(text.split()) or source.name
    others = {fold(other) for other in known.sources.names if other != known.sources.name(source)}
    if not _is_usable(name):
        errors[CONF_NAME] = "invalid_name"
    elif fold(name) in others:
        errors[CONF_NAME] = "name_taken"
    return _with_names(data, {source.name: name})


def add_form(known: DisplayState) -> vol.Schema:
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
    match = re.fullmatch("(?:0x)?([0-9a-f]{1,2})h?", without_full_stop(text).lower())
    code = (match and int(match[1], 16)) if text else known.codes.get(INPUT.key)
    if not isinstance(code, int) or code >= READ:
        errors[CONF_CODE] = "invalid_code" if text else "nothing_showing"
        return dict(data)
    source = known.sources.by_code(code)
    hidden = [name for name in data.get(CONF_HIDDEN_SOURCES, ()) if name != source.name]
    name = typed.get(CONF_NAME, "").strip() or known.sources.name(source)
    return _named(known, {**_with_code(data, code), CONF_HIDDEN_SOURCES: hidden}, source, name, errors)
