"""Key presses."""

from contextlib import suppress
from dataclasses import dataclass

from ..errors import NoReplyError
from ..tables import keys
from ..tables.settings import KEY_COMMAND, MUTE, VOLUME
from ..wire.frames import Kind, Request
from ..wire.turns import Priority
from .gateway import Gateway
from .reader import Reader
from .state import DisplayState
from .writer import Effort, Writer


@dataclass
class Remote:
    """One display's keys. `press` is the action of a command."""

    _state: DisplayState
    _gateway: Gateway
    _reader: Reader
    _writer: Writer

    def request(self, key: str) -> Request:
        """Build a key press. Raise if the family has no such key."""
        return self._state.recipient.write(KEY_COMMAND, keys.key_code(self._state.family.keys, key), kind=Kind.ONCE)

    async def press(self, key: str, effort: Effort = Effort.FULL) -> None:
        """Press a key."""
        await self._writer.turn(in_standby_too=True)
        request = self.request(key)
        if request.data[0] in keys.WAKING and not self._state.is_ready:
            with suppress(NoReplyError):  # A display in standby may obey without a word.
                await self._gateway.ask(request, Priority.COMMAND)
            return
        request = await self._writer.deliver(lambda: self.request(key), effort=effort)
        changed = keys.CHANGES.get(request.data[0], ())
        for setting in (VOLUME, MUTE):
            if setting.key in changed and self._state.options.send_only:  # What was assumed no longer holds.
                self._state.record(self._state.setting(setting.key), None)
        self._reader.refresh_soon(changed)
