"""The keys of one display, which its media player and its remote share."""

from homeassistant.core import callback

from .protocol import Display
from .protocol.text import fold

_PLAY_PAUSE = fold("play_pause")
# Whether playback stands still after a key.
_PAUSES = {"play": False, "pause": True, "stop": True, fold("channel_up"): False, fold("channel_down"): False}


class Keys:
    """No display has a play/pause key, or tells whether it is playing. So that key alternates between the two."""

    def __init__(self, display: Display) -> None:
        self._display = display
        self._is_paused = False

    async def async_press(self, key: str) -> None:
        """Press a key."""
        if fold(key) == _PLAY_PAUSE:
            key = "play" if self._is_paused else "pause"
        # Noted first, since the next press may come before this one is through.
        self._is_paused = _PAUSES.get(fold(key), self._is_paused) and self._display.state.is_on is not False
        await self._display.press(key)

    @callback
    def async_update(self) -> None:
        """Nothing stays paused through standby."""
        if self._display.state.is_on is False:
            self._is_paused = False
