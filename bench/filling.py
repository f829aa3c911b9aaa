"""How long it takes until every enabled entity has its value, in seconds: on a new wall, and after waking."""

import asyncio
import time

from homeassistant.const import EVENT_STATE_CHANGED, STATE_OFF, STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, State, callback
from homeassistant.helpers import entity_registry as er

from simulator.process import SimulatorProcess

from .home import OURS, running_home, until
from .subject import CHANCE, SIGNAGE, Subject, add_subjects

# What the wire needs for one read.
_READ = 0.07
_WARM_UP = 4
_PLAYER_VALUES = {"source", "volume_level", "is_volume_muted"}


def _has_value(state: State | None) -> bool:
    if state is None:
        return False
    if state.domain == Platform.MEDIA_PLAYER:
        return state.state == STATE_ON and state.attributes.keys() >= _PLAYER_VALUES
    return state.state not in (STATE_UNKNOWN, STATE_UNAVAILABLE)


class _Dashboard:
    """Follows the integration's entities. Buttons have no value, and Connectivity appears only after a standby."""

    def __init__(self, hass: HomeAssistant) -> None:
        self.has_value: dict[str, bool] = {}
        self.last_value_at = time.perf_counter()
        self._registry = er.async_get(hass)
        hass.bus.async_listen(EVENT_STATE_CHANGED, self._on_change)

    @callback
    def _on_change(self, event: Event[EventStateChangedData]) -> None:
        entity = self._registry.async_get(event.data["entity_id"])
        if not entity or entity.platform != OURS:
            return
        if entity.domain == Platform.BUTTON or entity.translation_key == "connectivity":
            return
        has_value = _has_value(event.data["new_state"])
        if has_value and not self.has_value.get(entity.entity_id):
            self.last_value_at = time.perf_counter()
        self.has_value[entity.entity_id] = has_value

    async def filled(self, quiet: float = 0.0) -> float:
        """Return when the last value came. Where entities may still appear, wait for `quiet` seconds without one."""
        await until(lambda: all(self.has_value.values()) and time.perf_counter() - self.last_value_at >= quiet)
        return self.last_value_at

    def reads_per_display(self) -> int:
        """Count one read for each entity of a setting, and the player's volume and mute."""
        entities = [name for name in self.has_value if ".display_1_" in name]
        return len(entities) + 2


async def _switch_off(subjects: list[Subject]) -> None:
    for subject in subjects:
        subject.screen(on=False)
    await until(lambda: all(subject.shown() == STATE_OFF for subject in subjects))
    await asyncio.sleep(CHANCE.uniform(2, 3))


async def wall(count: int, trials: int) -> dict[str, list[float]]:
    """Add a wall that is on. Then wake it from Home Assistant, and by its own remote, timed from the end of warm-up."""
    with SimulatorProcess(f"{SIGNAGE}:1-{count}", warm_up=_WARM_UP) as simulator:
        async with running_home() as hass:
            await asyncio.sleep(5)
            dashboard, start = _Dashboard(hass), time.perf_counter()
            subjects = await add_subjects(hass, simulator, OURS, count)
            new = await dashboard.filled(quiet=3 + 4 * count * _READ) - start
            entities = set(dashboard.has_value)

            everything = "media_player.all_displays" if count > 1 else subjects[0].player
            turn_on, own_remote = [], []
            for _ in range(trials):
                await _switch_off(subjects)
                awake_at = time.perf_counter() + _WARM_UP
                await hass.services.async_call("media_player", "turn_on", {"entity_id": everything}, blocking=True)
                turn_on.append(await dashboard.filled() - awake_at)

                await _switch_off(subjects)
                awake_at = time.perf_counter() + _WARM_UP
                for subject in subjects:
                    subject.screen(on=True)
                own_remote.append(await dashboard.filled() - awake_at)

            assert set(dashboard.has_value) == entities, "An entity appeared after the new wall was taken to be full."
            wire = count * dashboard.reads_per_display() * _READ
            return {"wire": [wire], "new": [new], "turn_on": turn_on, "own_remote": own_remote}
