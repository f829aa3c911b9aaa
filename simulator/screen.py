"""One simulated display: takes a request, changes its state and words the reply."""

from __future__ import annotations

import asyncio
from collections import deque
from collections.abc import Iterable
import math

from .models import MODELS, Model
from .quirks import Quirk
from .timers import Timers
from .values import Values

_ASK = 0xFF
_LOG_LENGTH = 100_000
_BLOCKED = {
    Quirk.PC_LABEL: ("ki", "kj", "kk"),
    Quirk.NO_BALANCE: ("kt",),
    Quirk.EXTERNAL_SOUND: ("kf", "ke"),
    Quirk.NO_SPEAKERS: ("kf", "ke", "kt", "dv", "dy", "du"),
}
_VOLUME_KEYS = {0x02: 1, 0x03: -1}
_POWER_KEY, _MUTE_KEY, _POWER_ON_KEY, _POWER_OFF_KEY, _TV_KEY = 0x08, 0x09, 0xC4, 0xC5, 0x0F
_RESTART = 0x02
_WAKING = (("mc", _POWER_KEY), ("mc", _POWER_ON_KEY))


class _RefusalError(Exception):
    """The answer is NG with this data."""


class Screen:
    """A display. Changing `values` or calling `switch` stands for using its own remote control."""

    def __init__(
        self,
        model: str | Model,
        set_id: int = 1,
        *,
        on: bool = True,
        quirks: Iterable[Quirk] = (),
        thinking: float = 0.05,
    ) -> None:
        self.model = MODELS[model] if isinstance(model, str) else model
        self.set_id = set_id
        self.quirks = {*self.model.quirks, *quirks}
        self.values = Values({name: start for name, (start, _) in self.model.registers.items()})
        self.facts = dict(self.model.facts)
        self.timers = Timers(self.model.timers, has_clock=self.model.has_clock, input_codes=self.model.timer_inputs)
        # What an ATSC set answers to ma ff: 9-1, on the physical channel 8.
        self.channel = bytes.fromhex("080009000102")
        self.on = on
        self.plugged_in = True
        self.thinking = 0.7 if Quirk.SLOW in self.quirks else thinking
        self.warm_up = self.model.warm_up
        self.cool_down = 0.0
        # The next so many requests other than power are answered with NG 03.
        self.busy = 0
        # Commands that get no reply at all.
        self.unanswered = set(self.model.unanswered)
        self.mac: bytes | None = None
        # Every write that took effect, such as ("kf", b"\x14").
        self.done: deque[tuple[str, bytes]] = deque(maxlen=_LOG_LENGTH)
        self.volume_flashes = 0
        self.input_banners = 0
        self.menu_open = False
        self.damaged = False
        self.deaf_until = 0.0
        # A display that restarts goes on answering until this time.
        self._goes_down_at = 0.0
        self._went_off_at = -math.inf
        self._refuses_until = 0.0

    @property
    def is_changing(self) -> bool:
        """Whether it is warming up or cooling down."""
        return self._goes_down_at <= asyncio.get_running_loop().time() < self.deaf_until

    @property
    def is_talkative(self) -> bool:
        """Whether it would answer a request just now."""
        if self.is_changing:
            return self.on and Quirk.REFUSES_WHILE_STARTING in self.quirks
        if not self.on and Quirk.AFTERGLOW in self.quirks:
            return asyncio.get_running_loop().time() < self.deaf_until + 5
        return self.on or Quirk.SILENT_STANDBY not in self.quirks

    def switch(self, on: bool, reason: str = "02") -> None:
        """Begin to start or stop."""
        if on == self.on:
            return
        self.on = on
        if not on:
            self._went_off_at = asyncio.get_running_loop().time()
        seconds = self.warm_up + self.values.get("fh", 0) if on else self.cool_down
        self.deaf_until = asyncio.get_running_loop().time() + seconds
        if "kz" in self.facts:
            self.facts["kz"] = "00" if on else reason

    def hears(self, address: str) -> bool:
        """Tell whether a request to this ID is for this display."""
        if (
            not self.plugged_in
            or self.quirks & {Quirk.DEAD, Quirk.RS232_SWITCHED_OFF}
            or (Quirk.THREE_DIGIT_ID in self.quirks and len(address) != 3)
        ):
            return False
        if int(address, 16) == 0 and Quirk.IGNORES_BROADCAST_ONCE in self.quirks:
            self.quirks.remove(Quirk.IGNORES_BROADCAST_ONCE)
            return False
        return int(address, 16) in (0, self.set_id)

    def obey(self, command: str, data: bytes) -> tuple[bytes, float]:
        """Carry out a request. Return the reply, which may be empty, and how long it is put off."""
        was_on, talks = self.on, self.is_talkative
        since_off = math.inf if self.on else asyncio.get_running_loop().time() - self._went_off_at
        if since_off < 8 and Quirk.GARBAGE_AFTER_POWER_OFF in self.quirks:
            return b"\xf8\x80\xfe\xe0", 0
        if self.is_changing and not talks:
            return b"", 0
        try:
            status, payload = "OK", self._carry_out(command, data)
        except _RefusalError as refusal:
            talks &= Quirk.SILENT_REFUSALS not in self.quirks
            status, payload = "NG", str(refusal)
            if Quirk.BARE_NG in self.quirks:
                payload = ""
            elif Quirk.NG_REPEATS_DATA in self.quirks:
                payload = data.hex()
        is_ack = status == "OK" and data[-1] != _ASK and command != "ka"
        if is_ack and self.quirks & {Quirk.SHORT_ACK, Quirk.BARE_ACK}:
            payload = "" if Quirk.BARE_ACK in self.quirks else payload[:2]
        talks &= not (Quirk.NO_POWER_READ in self.quirks and (command, data[0]) == ("ka", _ASK))
        has_woken = self.on and not was_on
        if not (talks or has_woken) or {command, f"{command} {data[:1].hex()}"} & self.unanswered:
            return b"", 0
        delay = self.deaf_until - asyncio.get_running_loop().time()
        return self._word(command, status, payload), delay if has_woken and Quirk.LATE_POWER_ACK in self.quirks else 0

    def _word(self, command: str, status: str, payload: str) -> bytes:
        address = f"{self.set_id:0{3 if Quirk.THREE_DIGIT_ID in self.quirks else 2}x}"
        if Quirk.UNPADDED_REPLY in self.quirks:
            address, payload = f"{self.set_id:x}", payload.removeprefix("0") if len(payload) == 2 else payload
        if Quirk.UPPER_CASE_HEX in self.quirks:
            address, payload = address.upper(), payload.upper()
        if Quirk.ANSWERS_AS_00 in self.quirks or (Quirk.TILE_ACK_AS_00 in self.quirks and command == "dd"):
            address = "00"
        letter = command[1].upper() if Quirk.CAPITAL_LETTER in self.quirks else command[1]
        reply = f"{letter} {address} {status}{payload}x".encode()
        if Quirk.SWAPPED_CASE in self.quirks and letter not in "yz":
            reply = reply.swapcase()
        ahead = {
            Quirk.NOISE_BEFORE_REPLY: b"\xf9\xfdmc 01 ea\r\n\xff\x00",
            Quirk.DOUBLED_REPLY: reply,
            Quirk.STRAY_CHANNEL_REPLY: f"a {address} OK080009000102x".encode() if command == "ka" else b"",
            Quirk.STRAY_STATUS_REPLY: f"v {address} OK0201x".encode() if command == "fv" else b"",
        }
        before = b"".join(text for quirk, text in ahead.items() if quirk in self.quirks)
        return before + reply + (b"\r\n" if Quirk.ECHO in self.quirks else b"")

    def _carry_out(self, command: str, data: bytes) -> str:
        if command == "ka":
            return self._power(data[0])
        is_asleep = not self.on and command != "kz" and (command, data[0]) not in _WAKING
        is_asleep &= not (Quirk.READS_IN_STANDBY in self.quirks and data[-1] == _ASK)
        if is_asleep or self.is_changing or self._is_blocked(command):
            raise _RefusalError(self.model.ng_unsupported)
        if self.busy:
            self.busy -= 1
            raise _RefusalError("03")

        if command in self.timers.commands:
            if (payload := self.timers.obey(command, data)) is None:
                raise _RefusalError(self.model.ng_unsupported)
            return payload
        if command == "ma" and self.model.has_tuner:
            return self._tune(data)
        sub, name = (data[:1], f"{command} {data[:1].hex()}") if command in ("sn", "sv") else (b"", command)
        if data[len(sub) :] == bytes([_ASK]) and command not in ("mc", "dd"):
            return sub.hex() + self._read(name)
        if name in self.values:
            self._write(name, data[-1])
        elif command == "mc":
            self._key(data[0])
        elif command[0] == "a" or command == "fk":
            self.damaged = True
        elif not {"xt": self.model.has_3d and len(data) == 4, "ju": self.model.has_auto_adjust}.get(command):
            raise _RefusalError(self.model.ng_illegal)
        self.done.append((command, data))
        return data.hex()

    def _tune(self, data: bytes) -> str:
        is_showing = self.values.get("xb", 0) < 0x20 and self.values.get("kb", 0) < 2
        if data == bytes([_ASK]) and is_showing:
            return self.channel.hex()
        if len(data) not in (3, 6) or (Quirk.TUNES_ONLY_ON_A_TUNER in self.quirks and not is_showing):
            raise _RefusalError(self.model.ng_unsupported)
        if len(data) == 6:
            self.channel = (data[:1] if data[0] else b"\x1f") + data[1:5] + bytes([data[5] & ~0x20])
        self.done.append(("ma", data))
        return data.hex()

    def _is_blocked(self, command: str) -> bool:
        if Quirk.MEDIA_PLAYBACK in self.quirks:
            return command != "mc"
        if asyncio.get_running_loop().time() < self._refuses_until:
            return True
        if command == "mg" and Quirk.ENERGY_SAVING_BLOCKS_BACKLIGHT in self.quirks:
            return self.values.get("jq") in (3, 4)
        return any(command in commands for quirk, commands in _BLOCKED.items() if quirk in self.quirks)

    def _power(self, code: int) -> str:
        if code == _ASK:
            return f"{self.on and Quirk.POWER_READS_ZERO not in self.quirks:02x}"
        if code == _RESTART and self.on and self.model.restarts:
            self._goes_down_at = asyncio.get_running_loop().time() + 2
            self.deaf_until = self._goes_down_at + 2 * self.warm_up
            self.done.append(("ka", bytes([code])))
            return f"{code:02x}"
        if code > 1 or (code and self.on and Quirk.NG_WHEN_ALREADY_ON in self.quirks):
            raise _RefusalError("01")
        if not (code and Quirk.IGNORES_POWER_ON in self.quirks):
            self.switch(bool(code), reason="04")
            self.done.append(("ka", bytes([code])))
        return f"{code:02x}"

    def _read(self, name: str) -> str:
        self.volume_flashes += name == "kf" and Quirk.VOLUME_READ_FLASHES in self.quirks
        self.input_banners += name in ("xb", "kb") and Quirk.INPUT_READ_SHOWS_BANNER in self.quirks
        if name in self.facts:
            return self.facts[name]
        if name == "dz" and self.model.has_tile_state:
            columns, rows = divmod(self.values["dd"], 16)
            return bytes([rows * columns > 1, rows, columns]).hex()
        if name == "xb" and Quirk.HDMI_READS_PC_WITHOUT_SIGNAL in self.quirks and self.values[name] >> 4 == 0x9:
            return f"{self.values[name] + 0x10:02x}"
        if name not in self.values:
            raise _RefusalError(self.model.refusals.get(name, self.model.ng_illegal))
        return f"{self.values[name]:02x}"

    def _write(self, name: str, code: int) -> None:
        accepted = set(self.model.registers[name][1])
        if name == "xb" and Quirk.HDMI3_IS_A6 in self.quirks:
            accepted = accepted - {0x92, 0xA2} | {0xA6}
        if name == "xb" and Quirk.TUNER_CODE_REFUSED in self.quirks:
            accepted.discard(0x00)
        if (name, code) == ("xb", 0x00) and Quirk.TUNER_CODE_IGNORED in self.quirks:
            return
        if name == "xb" and Quirk.PC_INPUT_CODES in self.quirks and code >> 4 in (0x9, 0xA):
            code = 0xA0 | code & 0x0F
        elif code not in accepted:
            raise _RefusalError(self.model.ng_unsupported)
        if name in ("xb", "kb", "dx") and code != self.values[name] and Quirk.REFUSES_AFTER_A_CHANGE in self.quirks:
            self._refuses_until = asyncio.get_running_loop().time() + 2
        if name == "kf" and Quirk.VOLUME_ENDS_MUTE in self.quirks:
            self.values["ke"] = 1
        self.values[name] = code

    def _key(self, key: int) -> None:
        if key in _VOLUME_KEYS:
            self.values["kf"] = min(100, max(0, self.values["kf"] + _VOLUME_KEYS[key]))
        elif key == _MUTE_KEY:
            self.values["ke"] ^= 1
            is_second = bool(self.done) and self.done[-1] == ("mc", bytes([key]))
            self.menu_open |= is_second and Quirk.DOUBLE_MUTE_OPENS_MENU in self.quirks
        elif key == _TV_KEY and self.model.has_tuner:
            self.values["xb" if "xb" in self.values else "kb"] = 0x00
        elif key in (_POWER_KEY, _POWER_ON_KEY, _POWER_OFF_KEY):
            self.switch(not self.on if key == _POWER_KEY else key == _POWER_ON_KEY)
