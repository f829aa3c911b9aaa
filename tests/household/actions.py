"""How each thing is asked for in Home Assistant, and where it shows."""

from .plan import ALL, Want

_PLAYER = ("power", "source", "volume", "step", "mute")
_SELECTS = ("picture_mode", "energy_saving")
_ATTRIBUTES = {"source": "source", "volume": "volume_level", "mute": "is_volume_muted"}


def name_of(target):
    return "all_displays" if target == ALL else f"tv_{target}"


def entity_of(target, thing):
    if thing in _PLAYER:
        return f"media_player.{name_of(target)}"
    if thing == "key":
        return f"remote.{name_of(target)}"
    return f"{'select' if thing in _SELECTS else 'number'}.{name_of(target)}_{thing}"


def action_for(want, *, by_other_entity=False):
    """Return the domain, the action and its data."""
    target, thing, value = want.target, want.thing, want.value
    entity = entity_of(target, thing)
    if thing == "power":
        entity = entity_of(target, "key") if by_other_entity else entity
        action, data = "turn_on" if value else "turn_off", {}
    elif thing == "source" and by_other_entity:
        entity, action, data = f"select.{name_of(target)}_input", "select_option", {"option": value}
    elif thing == "step":
        action, data = "volume_up" if value > 0 else "volume_down", {}
    elif thing in _ATTRIBUTES:
        action = {"source": "select_source", "volume": "volume_set", "mute": "volume_mute"}[thing]
        data = _attribute(want)
    elif thing == "key":
        action, data = "send_command", {"command": value}
    else:
        action, data = ("select_option", {"option": value}) if thing in _SELECTS else ("set_value", {"value": value})
    return entity.partition(".")[0], action, {"entity_id": entity, **data}


def want_behind(act, action, data):
    """Return which of an act's wants an action is made for, or None if it is the scene's own action."""

    def text(value):
        return str(value[0] if isinstance(value, list) else value).removesuffix(".0")

    for want in act.wants:
        _, its_action, its_data = action_for(want, by_other_entity=act.by_other_entity)
        if its_action == action and all(text(data.get(key)) == text(value) for key, value in its_data.items()):
            return want
    return None


def _attribute(want: Want):
    return {_ATTRIBUTES[want.thing]: want.value / 100 if want.thing == "volume" else want.value}


def scene_of(wants):
    entities = {}
    for want in wants:
        entity = entities.setdefault(entity_of(want.target, want.thing), {})
        if want.thing in _ATTRIBUTES:
            entity |= _attribute(want)
        else:
            entity["state"] = ("on" if want.value else "off") if want.thing == "power" else str(want.value)
    return entities


def shown(hass, target, thing):
    """Return the value that Home Assistant shows, or None."""
    state = hass.states.get(entity_of(target, thing))
    if thing in _ATTRIBUTES:
        value = state.attributes.get(_ATTRIBUTES[thing])
        return round(value * 100) if thing == "volume" and value is not None else value
    if state.state in ("unknown", "unavailable"):
        return None
    if thing == "power":
        return state.state == "on"
    return state.state if thing in _SELECTS else round(float(state.state))
