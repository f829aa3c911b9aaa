"""What tests are built from: simulated lines, and Home Assistant as a user sees it."""

import asyncio
from contextlib import AsyncExitStack
from dataclasses import replace
from pathlib import Path
import re
import shutil

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.lg_serial.protocol import Bus, Display, Options
from simulator import MODELS, Bridge, Line, Pty

ROOT = Path(__file__).parents[1]
DOMAIN = "lg_serial"
TV = "media_player.tv"
ALL = "media_player.all_displays"
FAMILY_OF = {
    "37LB5D": "tv_2007",
    "32LC4": "tv_2007_europe",
    "42LG50": "tv_2008",
    "42LY95": "tv_2008",
    "47LG7000": "tv_2008",
    "42LW5400": "tv_2009",
    "42LW650S": "tv_2009",
    "42LK550": "tv_2009",
    "OLED55C2": "tv_webos",
    "UN570H": "hospitality",
    "47WS50MS": "signage",
    "55LS55A": "signage",
    "84WS70MS": "signage",
    "75UH5F": "signage_webos",
    "M4716C": "monitor",
    "HECTO": "projector",
    "BX220": "projector_bx",
    "43UD79": "desktop",
}
REFERENCE_MODELS = ["37LB5D", "42LK550", "47WS50MS", "84WS70MS", "UN570H"]

# A source besides HDMI 1, and the request that selects it. The WS50MS has one HDMI socket.
OTHER_SOURCE = {
    **dict.fromkeys([*REFERENCE_MODELS, "75UH5F"], ("HDMI 2", "xb {} 91")),
    "37LB5D": ("HDMI 2", "kb {} 08"),
    "47WS50MS": ("DisplayPort", "xb {} c0"),
}

READ = re.compile(rb"(?!mc|dd).. \w+ ff\r|s[nv] \w+ .. ff\r|f[de] \w+ f. ff ff\r")


def like(model, *, without=(), **registers):
    """Return a simulated model with other registers."""
    kept = {name: row for name, row in MODELS[model].registers.items() if name not in without}
    return replace(MODELS[model], registers=kept | registers)


def writes(port):
    """Return and forget the requests so far that were not reads."""
    sent = [request for request in port.line.requests if not READ.fullmatch(request)]
    port.line.requests.clear()
    return sent


class Rig(AsyncExitStack):
    """Makes lines and library objects, and ends them."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    async def port(self, *screens, pty=False, quirks=()):
        line = Line(*screens, quirks=quirks)
        port = Pty(line, self.folder / f"tty{id(line)}") if pty else Bridge(line, quirks=quirks)
        await port.start()
        self.callback(line.close)
        self.push_async_callback(port.stop)
        return port

    async def bus(self, port, **arguments):
        return await self.enter_async_context(Bus(port.url, **arguments))

    async def display(self, bus, set_id=1, **options):
        return await self.enter_async_context(Display(bus, set_id, Options(**options)))


class Home:
    """Home Assistant. The first display is named TV, the others TV 2, TV 3 and so on by their Set IDs."""

    def __init__(self, hass, rig):
        self.hass = hass
        self.rig = rig
        self.entry = None

    async def add(self, *screens, pty=False, quirks=(), settle=10, **options):
        """Put displays on a new line, add it, and let it learn for `settle` seconds."""
        port = await self.rig.port(*screens, pty=pty, quirks=quirks)
        await self.add_line(port.url, [screen.set_id for screen in screens], settle=settle, **options)
        return port

    async def add_line(self, url, set_ids=(1,), settle=10, **options):
        displays = [
            {
                "data": {"set_id": set_id, **options},
                "subentry_type": "display",
                "title": f"TV {set_id}" if index else "TV",
                "unique_id": None,
            }
            for index, set_id in enumerate(set_ids)
        ]
        self.entry = MockConfigEntry(domain=DOMAIN, title="Line", data={"device": url}, subentries_data=displays)
        self.entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await asyncio.sleep(settle)

    async def reload(self, settle=10):
        assert await self.hass.config_entries.async_reload(self.entry.entry_id)
        await asyncio.sleep(settle)

    async def close(self):
        for entry in self.hass.config_entries.async_entries(DOMAIN):
            if entry.state is ConfigEntryState.LOADED:
                await self.hass.config_entries.async_unload(entry.entry_id)

    def state(self, entity_id=TV):
        state = self.hass.states.get(entity_id)
        return state and state.state

    def attribute(self, name, entity_id=TV):
        return self.hass.states.get(entity_id).attributes.get(name)

    def record(self, entity_id=TV, attribute=None):
        """Return a list that collects each new state of an entity, or each new value of an attribute."""
        seen = []

        @callback
        def note(event):
            if event.data["entity_id"] == entity_id:
                old, new = (
                    state and (state.attributes.get(attribute) if attribute else state.state)
                    for state in (event.data["old_state"], event.data["new_state"])
                )
                if old != new:
                    seen.append(new)

        self.hass.bus.async_listen(EVENT_STATE_CHANGED, note)
        return seen

    async def call(self, action, entity_id=TV, **data):
        domain = entity_id.partition(".")[0]
        await self.hass.services.async_call(domain, action, {"entity_id": entity_id, **data}, blocking=True)

    async def update(self):
        assert await async_setup_component(self.hass, "homeassistant", {})
        await self.hass.services.async_call("homeassistant", "update_entity", {"entity_id": TV}, blocking=True)

    async def use_blueprint(self, name, **inputs):
        self.hass.config.config_dir = str(self.rig.folder)
        shutil.copytree(ROOT / "blueprints", self.rig.folder / "blueprints")
        automation = {"use_blueprint": {"path": f"{DOMAIN}/{name}.yaml", "input": inputs}}
        assert await async_setup_component(self.hass, "automation", {"automation": automation})
        assert self.state("automation.automation_0") == "on"

    async def send(self, command, data, entity_id=TV, **more):
        fields = {"entity_id": entity_id, "command": command, "data": data, **more}
        reply = await self.hass.services.async_call(DOMAIN, "send_command", fields, blocking=True, return_response=True)
        return reply[entity_id]

    async def walk(self, manager, result, *answers):
        """Answer a flow's steps in turn, waiting out progress bars. Text picks from a menu."""
        for answer in answers:
            answer = {"next_step_id": answer} if isinstance(answer, str) else answer
            result = await manager.async_configure(result["flow_id"], answer)
            while result["type"] == "progress":
                await self.hass.async_block_till_done()
                result = await manager.async_configure(result["flow_id"])
        await self.hass.async_block_till_done()
        return result

    async def flow(self, *answers):
        manager = self.hass.config_entries.flow
        result = await self.walk(manager, await manager.async_init(DOMAIN, context={"source": "user"}), *answers)
        self.entry = result.get("result", self.entry)
        return result

    async def reconfigure(self, *answers):
        manager, context = self.hass.config_entries.flow, {"source": "reconfigure", "entry_id": self.entry.entry_id}
        return await self.walk(manager, await manager.async_init(DOMAIN, context=context), *answers)

    async def add_display(self, *answers):
        manager = self.hass.config_entries.subentries
        first = await manager.async_init((self.entry.entry_id, "display"), context={"source": "user"})
        return await self.walk(manager, first, *answers)

    async def options(self, *answers, index=0):
        manager = self.hass.config_entries.subentries
        context = {"source": "reconfigure", "subentry_id": list(self.entry.subentries)[index]}
        return await self.walk(
            manager, await manager.async_init((self.entry.entry_id, "display"), context=context), *answers
        )

    def device(self, index=0):
        identifier = (DOMAIN, list(self.entry.subentries)[index])
        return dr.async_get(self.hass).async_get_device_by_identifier(identifier, self.entry.entry_id)

    def notices(self):
        return [issue.translation_key for issue in ir.async_get(self.hass).issues.values() if issue.active]

    async def repair(self, *answers):
        assert await async_setup_component(self.hass, "repairs", {})
        ((_, issue_id),) = ir.async_get(self.hass).issues
        manager = repairs_flow_manager(self.hass)
        return await self.walk(manager, await manager.async_init(DOMAIN, data={"issue_id": issue_id}), *answers)

    def displays(self):
        return [dict(subentry.data) for subentry in self.entry.subentries.values()]
