"""A display as a television, and all of a line's displays as one."""

from collections.abc import Iterable
from typing import Any

from homeassistant.components.media_player import MediaPlayerEntityDescription, MediaPlayerEntityFeature, MediaType
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import DisplayEntity, async_add_as_offered
from .errors import translate_errors
from .line import LgSerialConfigEntry
from .options import has_playback_buttons
from .player import Player
from .protocol import Display, InvalidInputError, Value
from .protocol.tables.channels import CHANNEL
from .wall_entity import ALL_DISPLAYS, WallEntity, async_add_to_wall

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
    async_add_to_wall(entry, async_add_entities, WallPlayer, [MediaPlayerEntityDescription(key=ALL_DISPLAYS)])


class WallPlayer(Player, WallEntity):
    """All displays."""

    def __init__(self, entry: LgSerialConfigEntry, description: EntityDescription) -> None:
        super().__init__(entry, description)
        # The panels that a scene's coming calls leave out, by the ID of its context and the setting.
        self.spared: dict[tuple[str, str], set[Display]] = {}

    @property
    def assumed_state(self) -> bool:
        """While only some are on, the state is unknown. Unless it is marked, cards then offer nothing but turn-on."""
        return super().assumed_state or (self.wall.is_on is None and any(state.is_on for state in self.states))

    @property
    def extra_state_attributes(self) -> dict[str, list[str]]:
        """Name the displays that are left out."""
        return {"silent_displays": [display.name for display in self.wall.dead]}

    async def _async_set(self, key: str, value: Value) -> None:
        context = self._context.id if self._context else ""
        try:
            await self.wall._set(key, value, spared=self.spared.pop((context, key), ()))
        except BaseException:  # The scene ends here, and the rest of its script spares no panel.
            self.spared = {call: panels for call, panels in self.spared.items() if call[0] != context}
            raise


class DisplayPlayer(Player, DisplayEntity):
    """One display."""

    @property
    def watched(self) -> Iterable[str]:
        """What the player shows."""
        return *super().watched, _SOUND_MODE, CHANNEL.key

    @property
    def assumed_state(self) -> bool:
        """A TV does not tell whether it is playing. Only if that is marked do cards show pause, stop and channels.

        The mark would make a TV in standby look on. It also hides power and volume from Google, hence the option.
        """
        can_pause = bool(self.known.is_on) and MediaPlayerEntityFeature.PAUSE in self.supported_features
        return super().assumed_state or (can_pause and has_playback_buttons(self.coordinator.subentry.data))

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
    def media_content_type(self) -> MediaType | None:
        """Cards show the channel only for this type."""
        return MediaType.CHANNEL if self.known.channel else None

    @property
    def media_content_id(self) -> str | None:
        """The channel for a scene to tune to after the source, unless the source is that channel."""
        known, channel = self.known, self.known.channel
        if channel is None or known.sources.by_channel(channel):
            return None
        try:
            known.tuning(channel, known.options.channel_form)
        except InvalidInputError:  # A TV without any channels reports 0.
            return None
        return channel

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
        await self.coordinator.keys.async_press(key)

    async def async_media_play(self) -> None:
        """Press play."""
        await self._async_press("play")

    async def async_media_pause(self) -> None:
        """Press pause."""
        await self._async_press("pause")

    async def async_media_play_pause(self) -> None:
        """Press pause, or play after that."""
        await self._async_press("play_pause")

    async def async_media_stop(self) -> None:
        """Press stop."""
        await self._async_press("stop")

    async def async_media_next_track(self) -> None:
        """Go one channel up."""
        await self._async_press("channel_up")

    async def async_media_previous_track(self) -> None:
        """Go one channel down."""
        await self._async_press("channel_down")
