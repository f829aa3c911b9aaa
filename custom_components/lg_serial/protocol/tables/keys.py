"""Remote-control keys by name. The code is the key's infrared code, sent with `mc`."""

from collections.abc import Mapping
from difflib import get_close_matches
import re

from ..errors import InvalidInputError
from ..text import fold
from .raw import guard
from .settings import KEY_COMMAND

_BASIC = {
    "power": 0x08,
    "volume_up": 0x02,
    "volume_down": 0x03,
    "mute": 0x09,
    "input": 0x0B,
    "menu": 0x43,
    "ok": 0x44,
    "exit": 0x5B,
    **{str(digit): 0x10 + digit for digit in range(10)},
}
_POWER = {"power_on": 0xC4, "power_off": 0xC5}
_ARROWS = {"up": 0x40, "down": 0x41, "left": 0x07, "right": 0x06}
_TUNER = {
    "channel_up": 0x00,
    "channel_down": 0x01,
    "tv": 0x0F,
    "previous_channel": 0x1A,
    "favorites": 0x1E,
    "dash": 0x4C,
}
_PLAYBACK = {"play": 0xB0, "stop": 0xB1, "pause": 0xBA, "fast_forward": 0x8E, "rewind": 0x8F}
_SINCE_2009 = {"back": 0x28, "info": 0xAA, "aspect_ratio": 0x79, **_PLAYBACK}
_TV_SINCE_2009 = {
    **_BASIC,
    **_ARROWS,
    **_TUNER,
    **_SINCE_2009,
    "av_mode": 0x30,
    "quick_menu": 0x45,
    "blue": 0x61,
    "yellow": 0x63,
    "green": 0x71,
    "red": 0x72,
    "simplink": 0x7E,
    "guide": 0xAB,
    "3d": 0xDC,
}

TV_2007 = {
    **_BASIC,
    **_ARROWS,
    **_TUNER,
    "back": 0x1A,
    "second_audio": 0x0A,
    "sleep": 0x0E,
    "captions": 0x39,
    "picture_mode": 0x4D,
    "sound_mode": 0x52,
    "adjust": 0xCB,
}
TV_2009 = {
    **_TV_SINCE_2009,
    "home": 0x43,
    "portal": 0x0C,
    "energy_saving": 0x95,
    **_POWER,
}
TV_WEBOS = {
    **_TV_SINCE_2009,
    "sleep": 0x0E,
    "teletext": 0x20,
    "teletext_options": 0x21,
    "captions": 0x39,
    "my_apps": 0x42,
    "channel_list": 0x53,
    "picture_in_picture": 0x60,
    "user_guide": 0x7A,
    "home": 0x7C,
    "audio_description": 0x91,
    "auto_adjust": 0x99,
    "app": 0x9F,
    "football": 0xBB,
    "recent": 0xB5,
    "record": 0xBD,
    "energy_saving": TV_2009["energy_saving"],
    "netflix": 0x56,
    "prime_video": 0x5C,
}
# No key table of signage or projectors was found. They get the TVs' codes for the keys their remotes share.
# Control systems confirm the arrows, OK and the digits.
WITHOUT_TUNER = {**_BASIC, **_ARROWS, **_SINCE_2009, "home": 0x7C}
SIGNAGE = {**WITHOUT_TUNER, **_POWER}
# M-series remotes move through menus with the channel and volume keys.
MONITOR = {
    **_BASIC,
    "up": 0x00,
    "down": 0x01,
    "right": 0x02,
    "left": 0x03,
    "sleep": 0x0E,
    "picture_mode": 0x6E,
    "aspect_ratio": 0x79,
    "auto_adjust": 0x99,
    **_POWER,
}

# Keys that make sense in standby.
WAKING = (_BASIC["power"], TV_2009["power_on"])
# The settings that a key changes, where routine polling would be slow to show it.
CHANGES = {
    **{_TUNER[key]: ("channel",) for key in ("channel_up", "channel_down", "previous_channel")},
    _BASIC["volume_up"]: ("volume", "mute"),
    _BASIC["volume_down"]: ("volume", "mute"),
    _BASIC["mute"]: ("mute",),
    _SINCE_2009["aspect_ratio"]: ("aspect_ratio",),
    TV_2009["energy_saving"]: ("energy_saving",),
    MONITOR["picture_mode"]: ("picture_mode",),
}

# HomeKit's names, and a few other common ones.
_ALIASES = {
    "arrow_up": "up",
    "arrow_down": "down",
    "arrow_left": "left",
    "arrow_right": "right",
    "select": "ok",
    "enter": "ok",
    "information": "info",
    "next_track": "channel_up",
    "previous_track": "channel_down",
    "play_pause": "pause",
    "settings": "menu",
    "return": "back",
}
_ANY_MODEL = {fold(key) for table in (TV_2007, TV_2009, TV_WEBOS, SIGNAGE, MONITOR, _ALIASES) for key in table}


def key_code(keys: Mapping[str, int], name: str) -> int:
    """Look a key up in a family's table, in any case or spacing. A code such as `0x56` passes the raw guard."""
    if not keys:
        raise InvalidInputError("unsupported")
    if typed := re.fullmatch("0x([0-9a-f]{1,2})", fold(name)):
        guard(KEY_COMMAND, bytes([int(typed[1], 16)]))
        return int(typed[1], 16)
    codes = {fold(key): code for key, code in keys.items()}
    codes.update({fold(alias): keys[key] for alias, key in _ALIASES.items() if key in keys})
    if fold(name) in codes:
        return codes[fold(name)]
    if fold(name) in _ANY_MODEL:
        raise InvalidInputError("missing_key", value=name)
    # Where no name is like it, all are equally near.
    nearest = get_close_matches(name.lower()[:40], keys) or list(keys)
    raise InvalidInputError("unknown_key", value=name, allowed=", ".join(nearest))
