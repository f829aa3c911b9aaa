"""What a display's media player and the one for all displays have in common."""

from collections.abc import Iterable

from homeassistant.components.media_player import (
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityFeature,
    MediaPlayerState,
)

from .entity import PoweredEntity
from .errors import translate_errors
from .protocol import Value
from .protocol.tables.families import PROJECTOR
from .protocol.tables.settings import INPUT, MUTE, VOLUME

_STATES = {True: MediaPlayerState.ON, False: MediaPlayerState.OFF, None: None}
_BASIC = MediaPlayerEntityFeature.TURN_ON | MediaPlayerEntityFeature.TURN_OFF | MediaPlayerEntityFeature.SELECT_SOURCE
_STEPS = MediaPlayerEntityFeature.VOLUME_STEP | MediaPlayerEntityFeature.VOLUME_MUTE


class Player(PoweredEntity, MediaPlayerEntity):
    """Power, volume and source. Features and sources are the same in standby, as voice assistants need."""

    _attr_volume_step = 1 / VOLUME.maximum

    @property
    def watched(self) -> Iterable[str]:
        """What the player shows."""
        return INPUT.key, VOLUME.key, MUTE.key

    @property
    def device_class(self) -> MediaPlayerDeviceClass:
        """Signage and monitors count as TVs, since that is what voice assistants know."""
        is_projector = {state.family.kind for state in self.states} == {PROJECTOR.kind}
        return MediaPlayerDeviceClass.PROJECTOR if is_projector else MediaPlayerDeviceClass.TV

    @property
    def supported_features(self) -> MediaPlayerEntityFeature:
        """Volume is left out where there are no speakers.

        With a soundbar there are steps but no level. Voice assistants would add to the level if one were offered.
        """
        if not self.view.has_volume:
            return _BASIC
        return _BASIC | _STEPS | MediaPlayerEntityFeature.VOLUME_SET if self.view.has_level else _BASIC | _STEPS

    @property
    def state(self) -> MediaPlayerState | None:
        """On, or off in standby."""
        return _STATES[self.view.is_on]

    @property
    def volume_level(self) -> float | None:
        """The volume, from 0 to 1."""
        level = self.view.value(VOLUME.key)
        return None if level is None else int(level) / VOLUME.maximum

    @property
    def is_volume_muted(self) -> bool | None:
        """Whether sound is muted."""
        muted = self.view.value(MUTE.key)
        return None if muted is None else bool(muted)

    @property
    def source(self) -> str | None:
        """The name of the source showing now."""
        name = self.view.value(INPUT.key)
        return None if name is None else str(name)

    @property
    def media_title(self) -> str | None:
        """The source again, since the title is what cards and the dialog show."""
        return self.source

    @property
    def source_list(self) -> list[str]:
        """The names of the sources."""
        return self.view.choices(INPUT.key)

    @translate_errors
    async def async_set_volume_level(self, volume: float) -> None:
        """Set the volume."""
        await self._async_set(VOLUME.key, round(volume * VOLUME.maximum))

    @translate_errors
    async def async_volume_up(self) -> None:
        """Raise the volume by one."""
        await self.target.step_volume(up=True)

    @translate_errors
    async def async_volume_down(self) -> None:
        """Lower the volume by one."""
        await self.target.step_volume(up=False)

    @translate_errors
    async def async_mute_volume(self, mute: bool) -> None:
        """Mute or unmute."""
        await self._async_set(MUTE.key, mute)

    @translate_errors
    async def async_select_source(self, source: str) -> None:
        """Select a source by any of its names."""
        await self._async_set(INPUT.key, source)

    async def _async_set(self, key: str, value: Value) -> None:
        await self.target.set(key, value)
