"""The named values that families and series share."""

from collections.abc import Mapping

from .settings import Choice

ASPECTS = {
    0x01: "4_3",
    0x02: "16_9",
    0x03: "horizon",
    0x04: "zoom",
    0x05: "zoom_2",
    0x06: "set_by_program",
    0x07: "14_9",
    0x08: "full",
    0x09: "just_scan",
    0x0B: "full_wide",
    0x0C: "21_9",
    **{0x10 + step: f"cinema_zoom_{step + 1}" for step in range(16)},
    0x21: "58_9",
    0x30: "vertical_zoom",
    0x31: "all_direction_zoom",
}
CINEMA_ZOOMS = range(0x10, 0x20)
ORIGINAL = {0x06: "original"}
SAVING = {0x00: "off", 0x01: "minimum", 0x02: "medium", 0x03: "maximum", 0x04: "auto", 0x05: "screen_off"}
LEVELS = {0x00: "off", 0x01: "level_1", 0x02: "level_2", 0x03: "level_3"}
_BURN_IN = {
    0x08: "off",
    0x01: "inversion",
    0x02: "orbiter",
    0x03: "orbiter_inversion",
    0x04: "white_wash",
    0x10: "dot_wash",
    0x20: "color_wash",
    0x80: "washing_bar",
    0x90: "user_image",
    0x91: "user_video",
}
PICTURES = {0x00: "vivid", 0x01: "standard", 0x02: "cinema", 0x03: "sport", 0x04: "game"}
EXPERT_PICTURES = {0x05: "expert_1", 0x06: "expert_2", 0x08: "auto_power_saving", 0x11: "calibration"}
VENUES = {0x00: "mall", 0x01: "general", 0x02: "corporate", 0x03: "transport", 0x04: "education", 0x12: "hospital"}
SOUNDS = {0x01: "standard", 0x02: "music", 0x03: "cinema", 0x04: "sport", 0x05: "game"}


def aspect(*codes: int, rare: tuple[int, ...] = (), names: Mapping[int, str] | None = None) -> Choice:
    """Build aspect ratios from the usual codes. `names` are those that mean something else."""
    options = {code: {**ASPECTS, **(names or {})}[code] for code in sorted(codes + rare)}
    return Choice("aspect_ratio", "kc", options, rare, per_picture=True)


def saving(command: str, options: Mapping[int, str], rare: tuple[int, ...] = ()) -> Choice:
    """Build energy saving."""
    return Choice("energy_saving", command, options, rare)


def burn_in(*codes: int, rare: tuple[int, ...] = ()) -> Choice:
    """Build burn-in treatment."""
    return Choice("burn_in_treatment", "jp", {code: _BURN_IN[code] for code in codes + rare}, rare)


def picture(options: Mapping[int, str], rare: tuple[int, ...] = ()) -> Choice:
    """Build the picture modes."""
    return Choice("picture_mode", "dx", options, rare, per_picture=True)


def sound(extra: Mapping[int, str], rare: tuple[int, ...] = ()) -> Choice:
    """Build the usual sound modes and some more."""
    return Choice("sound_mode", "dy", {**SOUNDS, **extra}, rare)


def own_aspects(*names: str, first: int = 0x00, command: str = "kc") -> Choice:
    """Build aspect ratios whose codes count up from `first`."""
    return Choice("aspect_ratio", command, dict(enumerate(names, first)), per_picture=True)


PROJECTOR_SAVING = saving("np", {0x00: "minimum", 0x01: "medium", 0x02: "maximum"})
DESKTOP_PICTURES = picture(
    {
        **dict(enumerate(("custom", "mono", "reader"))),
        **dict(enumerate(("photo", "cinema", "srgb", "color_weakness", "game", "fps_1", "fps_2", "rts"), 0x04)),
        **dict(
            enumerate(("custom_game", "ebu", "rec_709", "smpte_c", "dicom", "calibration_1", "calibration_2"), 0x0C)
        ),
        **dict(enumerate(("dark_room_1", "dark_room_2"), 0x13)),
    }
)
DESKTOP_COLORS = Choice(
    "color_preset", "ku", dict(enumerate(("manual", "custom", "warm", "medium", "cool"))), per_picture=True
)
SPLIT_LAYOUT = Choice(
    "split_layout",
    "kn",
    {
        **dict(enumerate(("off", "side_by_side", "side_by_side_2"))),
        **dict(enumerate(("top_left", "top_right", "bottom_left", "bottom_right"), 0x03)),
        0x09: "four",
    },
)
