"""Ways in which real displays, cables and bridges are reported to behave."""

from enum import StrEnum, auto


class Quirk(StrEnum):
    """One kind of behavior. The first groups belong to a `Screen`, the last two to a `Line` and a `Bridge`."""

    NOISE_BEFORE_REPLY = auto()  # stray bytes and somebody else's request come first
    DOUBLED_REPLY = auto()
    ECHO = auto()  # the request comes back first; both end with CR LF
    BARE_NG = auto()
    NG_REPEATS_DATA = auto()
    UNPADDED_REPLY = auto()  # a 1 OK1x
    UPPER_CASE_HEX = auto()
    THREE_DIGIT_ID = auto()  # obeys 001 but not 01
    STRAY_CHANNEL_REPLY = auto()  # a channel reply precedes each power reply
    STRAY_STATUS_REPLY = auto()  # a reply to sv precedes each reply to fv
    CAPITAL_LETTER = auto()  # A 01 OK00x
    SWAPPED_CASE = auto()  # A 01 ok0CX
    ANSWERS_AS_00 = auto()  # f 00 OK11x
    TILE_ACK_AS_00 = auto()  # only dd is acknowledged like that
    SHORT_ACK = auto()  # a write of several bytes is acknowledged with the first
    BARE_ACK = auto()  # any write but power is acknowledged without data
    LATE_CONTRAST = auto()  # the reply to kg comes 2.6 s late, after those to later requests
    SLOW = auto()  # every reply takes 0.7 s
    DEAF_WHILE_OTHERS_ANSWER = auto()  # misses a request while another display is busy with one

    NO_POWER_READ = auto()  # says nothing to ka ff
    READS_IN_STANDBY = auto()  # answers other reads with OK there
    AFTERGLOW = auto()  # answers for 5 s after it is switched off, and then no more
    GARBAGE_AFTER_POWER_OFF = auto()  # in place of replies, for 8 s
    DEAD = auto()
    RS232_SWITCHED_OFF = auto()  # in a menu, so it hears nothing
    SILENT_STANDBY = auto()
    LATE_POWER_ACK = auto()  # power-on is acknowledged when start-up has finished
    REFUSES_WHILE_STARTING = auto()  # reports on at once, and refuses the rest until warm
    NG_WHEN_ALREADY_ON = auto()
    POWER_READS_ZERO = auto()
    IGNORES_POWER_ON = auto()
    IGNORES_BROADCAST_ONCE = auto()
    NO_BROADCAST_REPLY = auto()

    PC_INPUT_CODES = auto()  # an HDMI input reads An after 9n was written
    HDMI_READS_PC_WITHOUT_SIGNAL = auto()  # and reads An whatever was written, until it has a signal
    HDMI3_IS_A6 = auto()
    TUNER_CODE_REFUSED = auto()  # xb 00 gets NG; the TV key reaches the tuner
    TUNER_CODE_IGNORED = auto()  # the same, but it gets OK
    INPUT_READ_SHOWS_BANNER = auto()
    REFUSES_AFTER_A_CHANGE = auto()  # everything but power, for 2 s after the input or picture mode was written
    MEDIA_PLAYBACK = auto()  # refuses everything but ka and mc
    PC_LABEL = auto()  # refuses picture settings
    ENERGY_SAVING_BLOCKS_BACKLIGHT = auto()
    TUNES_ONLY_ON_A_TUNER = auto()
    NO_BALANCE = auto()
    EXTERNAL_SOUND = auto()  # refuses volume and mute; the keys work
    NO_SPEAKERS = auto()
    SILENT_REFUSALS = auto()  # says nothing instead of NG
    VOLUME_ENDS_MUTE = auto()
    VOLUME_READ_FLASHES = auto()
    DOUBLE_MUTE_OPENS_MENU = auto()

    BYTE_BY_BYTE = auto()
    WRONG_BAUD_RATE = auto()
    ONLY_115200_BAUD = auto()
    ENDLESS_NULS = auto()  # as with swapped wires
    LOSES_REQUESTS = auto()  # three in ten
    NO_REPLIES = auto()  # an extender, or a two-wire cable
    CHATTER = auto()  # each request is followed by a well-formed reply that answers nothing

    TELNET = auto()  # negotiates, and shows a banner
    PORT_IN_USE = auto()  # says so and hangs up
    DROPS_OLDER_CLIENT = auto()
    CLOSES_IDLE_SOCKETS = auto()
    CLOSES_AFTER_REPLY = auto()
    CLOSED_IN_STANDBY = auto()  # a display's own port 9761, or a bridge or adapter that the display powers
    NO_SERIAL_NUMBER = auto()  # a USB adapter, such as a PL2303 or CH340, whose by-id name is that of all its kind
