"""What a display's media player and the one for all displays have in common."""

from abc import abstractmethod

from homeassistant.components.media_player import (
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityFeature,
    MediaPlayerState,
)

from .errors import translate_errors
from .protocol import Display, DisplayState, Wall
from .protocol.tables.settings import INPUT, MUTE, VOLUME

WATCHED = (INPUT.key, VOLUME.key, MUTE.key)

_STATES = {True: MediaPlayerState.ON, False: MediaPlayerState.OFF, None: None}
_BASIC = MediaPlayerEntityFeature.TURN_ON | MediaPlayerEntityFeature.TURN_OFF | MediaPlayerEntityFeature.SELECT_SOURCE
_SOUND = (
    MediaPlayerEntityFeature.VOLUME_SET | MediaPlayerEntityFeature.VOLUME_STEP | MediaPlayerEntityFeature.VOLUME_MUTE
)


class Player(MediaPlayerEntity):
    """Power, volume and source. Features and sources are the same in standby, as voice assistants need."""

    _attr_device_class = MediaPlayerDeviceClass.TV
    _attr_volume_step = 1 / VOLUME.maximum

    @property
    @abstractmethod
    def _target(self) -> Display | Wall:
        """What takes the commands."""

    @property
    @abstractmethod
    def _view(self) -> DisplayState | Wall:
        """What knows the values."""

    @property
    def supported_features(self) -> MediaPlayerEntityFeature:
        """Volume is left out where there are no speakers."""
        return _BASIC | _SOUND if self._view.has_volume else _BASIC

    @property
    def state(self) -> MediaPlayerState | None:
        """On, or off in standby."""
        return _STATES[self._view.is_on]

    @property
    def volume_level(self) -> float | None:
        """The volume, from 0 to 1."""
        level = self._view.value(VOLUME.key)
        return None if level is None else int(level) / VOLUME.maximum

    @property
    def is_volume_muted(self) -> bool | None:
        """Whether sound is muted."""
        muted = self._view.value(MUTE.key)
        return None if muted is None else bool(muted)

    @property
    def source(self) -> str | None:
        """The name of the source showing now."""
        name = self._view.value(INPUT.key)
        return None if name is None else str(name)

    @property
    def source_list(self) -> list[str]:
        """The names of the sources."""
        return self._view.choices(INPUT.key)

    @translate_errors
    async def async_set_volume_level(self, volume: float) -> None:
        """Set the volume."""
        await self._target.set(VOLUME.key, round(volume * VOLUME.maximum))

    @translate_errors
    async def async_volume_up(self) -> None:
        """Raise the volume by one."""
        await self._target.step_volume(up=True)

    @translate_errors
    async def async_volume_down(self) -> None:
        """Lower the volume by one."""
        await self._target.step_volume(up=False)

    @translate_errors
    async def async_mute_volume(self, mute: bool) -> None:
        """Mute or unmute."""
        await self._target.set(MUTE.key, mute)

    @translate_errors
    async def async_select_source(self, source: str) -> None:
        """Select a source by any of its names."""
        await self._target.set(INPUT.key, source)
