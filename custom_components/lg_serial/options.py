"""A display's subentry data, as the protocol package's options."""

from collections.abc import Mapping
from dataclasses import replace
import math
from typing import Any

from homeassistant.const import CONF_MAC, CONF_MODEL

from .const import (
    AUTO,
    CONF_ADDED_CHANNELS,
    CONF_ADDED_SOURCES,
    CONF_BRIDGE_SLEEPS,
    CONF_CHANNEL_FORMAT,
    CONF_DETECTED,
    CONF_HIDDEN_SOURCES,
    CONF_MAX_VOLUME,
    CONF_MODEL_NUMBER,
    CONF_PLAYBACK_BUTTONS,
    CONF_POLL_INPUT,
    CONF_POLL_INTERVAL,
    CONF_POLL_VOLUME,
    CONF_POWER_BY_LOCK,
    CONF_SEND_ONLY,
    CONF_SET_ID,
    CONF_SOURCE_NAMES,
    CONF_SOURCE_WAKES,
    CONF_WAKE_ADDRESS,
    CONF_WAKE_TIMEOUT,
    CONF_WIDE_ID,
)
from .protocol import FAMILIES, ChannelFormat, Options, SourceOptions
from .protocol.tables.sources import Tuner

# These are stored under the names of the fields of `Options`.
_AS_STORED = (
    CONF_MODEL_NUMBER,
    CONF_WIDE_ID,
    CONF_POLL_INTERVAL,
    CONF_POLL_INPUT,
    CONF_POLL_VOLUME,
    CONF_MAX_VOLUME,
    CONF_WAKE_TIMEOUT,
    CONF_POWER_BY_LOCK,
    CONF_MAC,
    CONF_SOURCE_WAKES,
    CONF_SEND_ONLY,
    CONF_BRIDGE_SLEEPS,
    CONF_WAKE_ADDRESS,
)


def display_options(data: Mapping[str, Any], country: str | None = None, *, polling: bool = True) -> Options:
    """Read a subentry. Without `polling`, as set in the entry's system options, values are read once."""
    options = Options(
        family=FAMILIES.get(data.get(CONF_MODEL, AUTO)),
        country=country,
        channel_format=None if (form := data.get(CONF_CHANNEL_FORMAT, AUTO)) == AUTO else ChannelFormat(form),
        sources=SourceOptions(
            data.get(CONF_SOURCE_NAMES, {}),
            frozenset(data.get(CONF_HIDDEN_SOURCES, ())),
            tuple(data.get(CONF_ADDED_SOURCES, ())),
            {number: Tuner.__members__.get(tuner) for number, tuner in data.get(CONF_ADDED_CHANNELS, {}).items()},
        ),
        **{key: data[key] for key in _AS_STORED if key in data},
    )
    return options if polling else replace(options, poll_interval=math.inf)


def has_playback_buttons(data: Mapping[str, Any]) -> bool:
    """Tell whether a display that is on is marked as assumed, so that cards show its pause and channel buttons."""
    return bool(data.get(CONF_PLAYBACK_BUTTONS, True))


def with_set_id(data: Mapping[str, Any], set_id: int) -> dict[str, Any]:
    """Return a subentry's data with a Set ID. Another one may be another set, so the recognized family goes."""
    new = {**data, CONF_SET_ID: set_id}
    if set_id != data[CONF_SET_ID]:
        new.pop(CONF_DETECTED, None)
    return new
