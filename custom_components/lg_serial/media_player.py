"""A display as a television."""

from typing import Any

from homeassistant.components.media_player import MediaPlayerEntityDescription, MediaPlayerEntityFeature, MediaType
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import PoweredEntity, async_add_as_offered
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .player import WATCHED, Player
from .protocol import Display, DisplayState, InvalidInputError
from .protocol.tables.channels import CHANNEL
from .wall_player import async_follow_line

PARALLEL_UPDATES = 0

DESCRIPTIONS = (MediaPlayerEntityDescription(key="media_player"),)

_SOUND_MODE = "sound_mode"
# A TV has each of these features if its remote has the key.
_KEY_FEATURES = {
    "play": MediaPlayerEntityFeature.PLAY,
    "pause": MediaPlayerEntityFeature.PAUSE,
    "stop": MediaPlayerEntityFeature.STOP,
    "channel_up": MediaPlayerEntityFeature.NEXT_TRACK | MediaPlayerEntityFeature.PLAY_MEDIA,
    "channel_down": MediaPlayerEntityFeature.PREVIOUS_TRACK,
}


async def async_setup_entry(
    hass: HomeAssistant, entry: LgSerialConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Set up the media players."""
    async_add_as_offered(entry, async_add_entities, DisplayPlayer, DESCRIPTIONS)
    async_follow_line(hass, entry, async_add_entities)


class DisplayPlayer(PoweredEntity, Player):
    """One display."""

    # A TV does not tell whether it is playing, so the play/pause action alternates.
    _is_paused = False

    @property
    def _target(self) -> Display:
        return self.display

    @property
    def _view(self) -> DisplayState:
        return self.known

    async def async_added_to_hass(self) -> None:
        """Have the player's settings polled."""
        await super().async_added_to_hass()
        self.async_on_remove(self.display.watch([*WATCHED, _SOUND_MODE, CHANNEL.key]))

    @property
    def supported_features(self) -> MediaPlayerEntityFeature:
        """Add what the family's keys and the display's settings allow."""
        features, family = super().supported_features, self.known.family
        for key, feature in _KEY_FEATURES.items():
            if family.is_tv and key in family.keys:
                features |= feature
        if self.known.supports(_SOUND_MODE):
            features |= MediaPlayerEntityFeature.SELECT_SOUND_MODE
        return features

    @property
    def media_channel(self) -> str | None:
        """The channel, where the TV tells it."""
        return self.known.channel

    @property
    def sound_mode(self) -> str | None:
        """The sound mode."""
        mode = self.known.value(_SOUND_MODE)
        return None if mode is None else str(mode)

    @property
    def sound_mode_list(self) -> list[str]:
        """The sound modes that this display has."""
        return self.known.choices(_SOUND_MODE)

    @translate_errors
    async def async_select_sound_mode(self, sound_mode: str) -> None:
        """Change the sound mode."""
        await self.display.set(_SOUND_MODE, sound_mode)

    @translate_errors
    async def async_play_media(self, media_type: MediaType | str, media_id: str, **kwargs: Any) -> None:
        """Tune to a channel, by its number or its name."""
        if media_type != MediaType.CHANNEL:
            raise InvalidInputError("invalid_value", value=media_type, allowed=MediaType.CHANNEL)
        await self.display.tune(media_id, self.known.options.channel_form)

    @translate_errors
    async def _async_press(self, key: str) -> None:
        await self.display.press(key)
        self._is_paused = key in ("pause", "stop")

    async def async_media_play(self) -> None:
        """Press play."""
        await self._async_press("play")

    async def async_media_pause(self) -> None:
        """Press pause."""
        await self._async_press("pause")

    async def async_media_play_pause(self) -> None:
        """Press pause, or play after that."""
        await self._async_press("play" if self._is_paused else "pause")

    async def async_media_stop(self) -> None:
        """Press stop."""
        await self._async_press("stop")

    async def async_media_next_track(self) -> None:
        """Go one channel up."""
        await self._async_press("channel_up")

    async def async_media_previous_track(self) -> None:
        """Go one channel down."""
        await self._async_press("channel_down")
