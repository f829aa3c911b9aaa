"""The settings page of a display's options."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import CONF_MAC, CONF_MODEL, UnitOfTime
import voluptuous as vol

from ..const import (
    AUTO,
    CONF_ADVANCED,
    CONF_BRIDGE_SLEEPS,
    CONF_CHANNEL_FORMAT,
    CONF_MAX_VOLUME,
    CONF_MODEL_NUMBER,
    CONF_PLAYBACK_BUTTONS,
    CONF_POLL_INPUT,
    CONF_POLL_INTERVAL,
    CONF_POLL_VOLUME,
    CONF_POWER_BY_LOCK,
    CONF_SEND_ONLY,
    CONF_SET_ID,
    CONF_SOURCE_WAKES,
    CONF_WAKE_ADDRESS,
    CONF_WAKE_TIMEOUT,
    CONF_WIDE_ID,
)
from ..options import display_options, has_playback_buttons, with_set_id
from ..protocol import ChannelFormat, parse_set_ids
from ..protocol.display.power.wake import parse_mac, parse_wake_address
from ..protocol.wire.address import join_host
from .fields import BOOLEAN, MODEL, TEXT, checking, choice, number

FOLDS = {
    "waking": (CONF_MAC, CONF_WAKE_ADDRESS, CONF_BRIDGE_SLEEPS),
    CONF_ADVANCED: (
        CONF_SET_ID,
        CONF_MODEL,
        CONF_SEND_ONLY,
        CONF_WAKE_TIMEOUT,
        CONF_POLL_INTERVAL,
        CONF_POLL_INPUT,
        CONF_POLL_VOLUME,
        CONF_POWER_BY_LOCK,
        CONF_WIDE_ID,
        CONF_CHANNEL_FORMAT,
    ),
}


def form(data: Mapping[str, Any]) -> vol.Schema:
    """Build the form, filled with what the display has now. Text that can be emptied is suggested, not a default."""
    now = display_options(data)
    return vol.Schema(
        {
            vol.Optional(CONF_MODEL_NUMBER, description={"suggested_value": now.model_number}): TEXT,
            vol.Required(CONF_MAX_VOLUME, default=now.max_volume): number(1, 100),
            vol.Optional(CONF_SOURCE_WAKES, default=now.source_wakes): BOOLEAN,
            vol.Optional(CONF_PLAYBACK_BUTTONS, default=has_playback_buttons(data)): BOOLEAN,
            vol.Optional(CONF_MAC, description={"suggested_value": now.mac}): TEXT,
            vol.Optional(CONF_WAKE_ADDRESS, description={"suggested_value": now.wake_address}): TEXT,
            vol.Optional(CONF_BRIDGE_SLEEPS, default=now.bridge_sleeps): BOOLEAN,
            vol.Required(CONF_SET_ID, default=str(data[CONF_SET_ID])): TEXT,
            vol.Required(CONF_MODEL, default=data.get(CONF_MODEL, AUTO)): MODEL,
            vol.Optional(CONF_SEND_ONLY, default=now.send_only): BOOLEAN,
            vol.Optional(CONF_WAKE_TIMEOUT, default=now.wake_timeout): number(5, 600, UnitOfTime.SECONDS),
            vol.Optional(CONF_POLL_INTERVAL, default=now.poll_interval): number(0.5, 3600, UnitOfTime.SECONDS, 0.5),
            vol.Optional(CONF_POLL_INPUT, default=now.poll_input): BOOLEAN,
            vol.Optional(CONF_POLL_VOLUME, default=now.poll_volume): BOOLEAN,
            vol.Optional(CONF_POWER_BY_LOCK, default=now.power_by_lock): BOOLEAN,
            vol.Optional(CONF_WIDE_ID, default=now.wide_id): BOOLEAN,
            vol.Optional(CONF_CHANNEL_FORMAT, default=data.get(CONF_CHANNEL_FORMAT, AUTO)): choice(
                CONF_CHANNEL_FORMAT, AUTO, *map(str, ChannelFormat)
            ),
        }
    )


def apply(data: Mapping[str, Any], typed: Mapping[str, Any], errors: dict[str, str]) -> dict[str, Any]:
    """Return the subentry's new data. The model number is left to its own field."""
    new = {**data, **{key: value for key, value in typed.items() if key not in (CONF_SET_ID, CONF_MODEL_NUMBER)}}
    new[CONF_MAX_VOLUME] = int(typed[CONF_MAX_VOLUME])
    mac, address = (typed.get(key, "").strip() for key in (CONF_MAC, CONF_WAKE_ADDRESS))
    with checking(errors, CONF_MAC):
        new[CONF_MAC] = parse_mac(mac) if mac else None
    with checking(errors, CONF_WAKE_ADDRESS):
        new[CONF_WAKE_ADDRESS] = join_host(*parse_wake_address(address)) if address else None
    try:
        (set_id,) = parse_set_ids(typed[CONF_SET_ID])
    except ValueError:
        errors[CONF_SET_ID] = "invalid_set_id"
        return new
    return with_set_id(new, set_id)
