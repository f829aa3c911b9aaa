"""What can go wrong, each with a sentence that a TV owner can act on."""

MESSAGES = {
    "cannot_open": (
        "The port cannot be opened. Check that the adapter is plugged in, or that the device at its address is on."
    ),
    "in_use": (
        "Another program is using the port, or the bridge hung up at once because it has another "
        "client. Stop the other program or integration, then try again."
    ),
    "link_lost": (
        "The connection to the display is lost. Check that the adapter is plugged in, or that the bridge is on."
    ),
    "no_reply": (
        "The display did not answer. Check that it is on, that its cable is plugged in, and that its Set ID is right."
    ),
    "garbled": (
        "Data arrived, but no LG reply. Check the baud rate (9600 for most displays) and the adapter's "
        "signal levels (RS-232, not TTL), and that no two displays have the same Set ID."
    ),
    "ambiguous": "A reply came, but it may belong to an earlier request. Try again in a moment.",
    "send_only": "Nothing can be read from this display, because it is set to send only.",
    "refused": (
        "The display refused the command. It may be playing media or an app, or its input, picture mode, "
        "energy saving or sound output may block this setting."
    ),
    "busy": "The display stayed busy. Try again in a moment.",
    "unsupported": "This display does not support that.",
    "not_applied": (
        "The display answers, but did not take the new value. Look in its menu for a limit or a lock on this setting."
    ),
    "standby": "The display is off, or was switched off meanwhile. Turn it on first.",
    "never_on": (
        "The display did not switch on. Check its mains power and the cable. Some displays ignore the command in "
        "standby, or when it comes through their USB port."
    ),
    "never_off": "The display did not switch off. Check the cable, and whether its menu locks the power.",
    "queue_full": "{limit} commands are already waiting for this display. Try again when they are done.",
    "invalid_address": "That is not a serial port or a bridge's address.",
    "invalid_set_ids": "Set IDs are numbers from 1 to 1000, written like 1 or 1, 3-6.",
    "invalid_model_number": "A model number is up to 64 visible characters, such as 42LK550.",
    "cannot_write": "The file {value} cannot be written.",
    "invalid_mac": "A MAC address is six pairs of hex digits, such as a8:23:fe:01:02:03.",
    "invalid_wake_address": "That is not an IP address, with or without a port.",
    "invalid_value": "{value} is not possible here. Use {allowed}.",
    "unknown_source": "There is no source named {value}. Use one of: {allowed}.",
    "unknown_key": "There is no key named {value}. The nearest names are: {allowed}.",
    "missing_key": "This model has no key {value}.",
    "invalid_channel": "{value} is not a channel this tuner can have. Write it like 7, 7-2 or 7.2.",
    "invalid_time": "{value} is not a time of day. Write it like 08:30, in quotes.",
    "too_many_timers": "This display has room for {limit} timers in each list.",
    "timers_restored": "The new timers could not be set, so the old ones have been put back.",
    "timers_lost": "The new timers could not be set, and these old ones may be lost: {lost}.",
    "invalid_command": "A command is two characters, such as kf.",
    "invalid_data": "Data is one to {limit} hex bytes, such as ff or 0c 05.",
    "dangerous": (
        "This command can erase settings, lock the display or open a service menu, so it was not sent. "
        "Use force if you are sure."
    ),
    "wall_size": "A wall of {rows} by {columns} needs {needed} different displays, but {given} were given.",
    "wall_no_tiling": "{name} has no tile mode.",
    "wall_unsupported": "{name} cannot be part of a video wall of this size.",
    "closed": (
        "The connection to the display was closed, for example by a reload, before the command was done. Try again."
    ),
    "wall_not_applied": "{name} shows the layout {value} instead of {wanted}. Check Tile Mode in its menu.",
    "other_protocol": (
        "The {value} uses a different serial protocol from other LG displays, so this integration cannot control it."
    ),
    "endless_noise": (
        "The port receives meaningless data without end. Usually two wires are swapped: check where transmit, "
        "receive and ground are connected, above all on a 3.5 mm plug."
    ),
    "tv_has_no_timers": (
        "TVs have no timers that can be read or set through this connection. Use the TV's own menu, or switch it "
        "with an automation."
    ),
    "has_no_timers": "This display has no timers that can be read or set through this connection.",
    "off_timer_source": "Only a turn-on timer can have a source.",
    "timer_refused": (
        "The display refused the timer {value}, so its timers were left as they were. Some displays cannot run a "
        "timer only once."
    ),
    "timer_source_refused": (
        "The display refused {value} as the source of a timer, so its timers were left as they were. Some "
        "displays cannot keep a source with a timer. Leave the source out, or try another."
    ),
    "timers_unfinished": (
        "The change was interrupted. No old timer was deleted, but some of the new ones may be missing. Set the "
        "timers again."
    ),
    "timer_refused_or_full": (
        "The display refused the timer {value}, so its timers were left as they were. Either it cannot run a "
        "timer only once, or it has room for only {limit} timers in each list."
    ),
}


class LgSerialError(Exception):
    """Base of every error. `key` names its sentence and `details` fills it in."""

    # The name of the display whose command failed, for callers that asked several.
    display: str | None = None

    def __init__(self, key: str, **details: object) -> None:
        self.key = key
        self.details = {name: str(value) for name, value in details.items()}
        super().__init__(MESSAGES[key].format(**self.details))


class InvalidInputError(LgSerialError, ValueError):
    """The caller asked for something impossible. Nothing was sent."""


class LinkError(LgSerialError):
    """The port cannot be opened, or was lost."""


class ClosedError(LinkError):
    """The display or its line has been closed. No retry can cure that."""


class NoReplyError(LgSerialError):
    """The link works, but no valid reply came."""

    # False if the display fell silent before the request itself went out.
    was_sent = True
    # What arrived instead.
    heard = b""


class SendOnlyError(NoReplyError):
    """A read from a display that is set to send only. No retry can cure that."""


class RefusedError(LgSerialError):
    """The display answered NG, or kept its old value."""

    # True if the NG may be meant for an earlier request, so that this one may have been carried out.
    is_doubtful = False
    is_busy = False


class BusyError(RefusedError):
    """The display answered NG 03: it asks to be left alone for a moment."""

    is_busy = True


class NotAppliedError(RefusedError):
    """The display answers, but kept its old value."""


class PowerError(LgSerialError):
    """The display is off, or never reached the power state asked for."""


class QueueFullError(LgSerialError):
    """Too many commands are waiting."""
