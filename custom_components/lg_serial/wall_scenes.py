"""Keeps a scene's media player for *All displays* from undoing what the scene gives single panels.

Home Assistant makes each player's calls one after the other: turn-on, source, volume, mute. Those of *All displays*
take longest, so they would come last and overwrite a panel's own. They therefore leave such a panel out.
"""

from homeassistant.components.media_player import ATTR_INPUT_SOURCE, ATTR_MEDIA_VOLUME_LEVEL, ATTR_MEDIA_VOLUME_MUTED
from homeassistant.const import STATE_OFF
from homeassistant.core import Context

from .entity import PoweredEntity
from .media_player import WallPlayer
from .protocol.tables.settings import INPUT, MUTE, VOLUME
from .scene_part import NO_VALUE, Part

_KEYS = {ATTR_INPUT_SOURCE: INPUT.key, ATTR_MEDIA_VOLUME_LEVEL: VOLUME.key, ATTR_MEDIA_VOLUME_MUTED: MUTE.key}


def spare_panels(part: Part, scene: list[Part], context: Context) -> None:
    """Prepare the calls that a scene is about to make for one entity. `scene` is what concerns its displays."""
    player, wanted = part.entity, part.wanted
    if not isinstance(player, WallPlayer) or wanted.state == STATE_OFF:
        return
    panels = [one for one in scene if one.displays < part.displays]
    powered = [one for one in panels if isinstance(one.entity, PoweredEntity)]
    off = {display for one in powered if one.wanted.state == STATE_OFF for display in one.displays}
    if wanted.state in NO_VALUE:  # It was saved with only some on, so its source must not wake the others.
        off.update(display for display in part.displays if display.state.is_on is False)
    for attribute, key in _KEYS.items():
        own = [one for one in panels if one.key == key or attribute in one.wanted.attributes]
        spared = off.union(*(one.displays for one in own))
        if wanted.attributes.get(attribute) is not None and spared:
            player.spared[context.id, key] = spared
