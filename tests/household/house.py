"""A Home Assistant of its own for one evening, with the displays added and everything that it does noted."""

import asyncio
from contextlib import AsyncExitStack, asynccontextmanager
import logging
from unittest.mock import Mock, patch

from homeassistant import loader
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Context, ServiceRegistry, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, frame, issue_registry as ir
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_test_home_assistant, mock_storage

from tests.clock import now, until
from tests.rig import DOMAIN, Rig

from .actions import action_for, entity_of, scene_of, shown, want_behind
from .diary import Burst, Call, Diary, Witness
from .plan import ALL, REGISTERS

# A script logs the error of a step, which is judged as that call's.
_SCRIPT_LOG = logging.getLogger(f"{__name__}.script")
_SCRIPT_LOG.disabled = True


@asynccontextmanager
async def _home_assistant():
    def is_enabled(entity):
        description = getattr(entity, "entity_description", None)
        return not description or description.entity_registry_enabled_default or description.key == "color"

    with mock_storage(), patch.object(Entity, "entity_registry_enabled_default", property(is_enabled)):
        async with async_test_home_assistant() as hass:
            frame.async_setup(hass)
            del hass.data[loader.DATA_CUSTOM_COMPONENTS]
            # Nothing here needs a web server or a USB port, and setting them up takes longer than an evening.
            hass.http = Mock()
            hass.config.components.update({"http", "usb"})
            try:
                assert await async_setup_component(hass, "scene", {})
                yield hass
            finally:
                for entry in hass.config_entries.async_entries(DOMAIN):
                    await hass.config_entries.async_unload(entry.entry_id)
                await hass.async_stop(force=True)


class _Warnings(logging.Handler):
    def __init__(self, note):
        super().__init__(logging.WARNING)
        self.note = note

    def emit(self, record):
        if str(record.msg).startswith("Updating state for"):  # It goes by the wall clock, and tells of a busy machine.
            return
        self.note(
            "warning", f"{record.getMessage()} {record.exc_info[1]!r}" if record.exc_info else record.getMessage()
        )


class House(AsyncExitStack):
    def __init__(self, plan):
        super().__init__()
        self.plan, self.diary = plan, Diary()
        self.screens = [Witness(panel, self.diary) for panel in plan.panels]
        self.targets = [panel.set_id for panel in plan.panels] + [ALL] * (len(plan.panels) > 1)
        self.burst = Burst(now())
        # Kinds and texts of whatever was not calm, until the judge takes them.
        self.alarms = []
        self._acts, self._scene_entities = {}, {}

    async def open(self):
        """Add the displays, and wait until they have all their entities."""
        port = await (await self.enter_async_context(Rig(None))).port(*self.screens)
        hass = self.hass = await self.enter_async_context(_home_assistant())
        displays = [
            {
                "data": {"set_id": panel.set_id, **panel.options},
                "subentry_type": "display",
                "title": f"TV {panel.set_id}",
                "unique_id": None,
            }
            for panel in self.plan.panels
        ]
        entry = MockConfigEntry(domain=DOMAIN, title="Line", data={"device": port.url}, subentries_data=displays)
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        entities = {entity_of(target, thing) for target in self.targets for thing in self.things(target)}
        await until(lambda: all(map(hass.states.get, entities)), within=180)
        for act in (act for acts in self.plan.bursts for act in acts if act.kind == "scene entity"):
            name = self._scene_entities[act] = f"number_{len(self._scene_entities)}"
            data = {"scene_id": name, "entities": scene_of(act.wants)}
            await hass.services.async_call("scene", "create", data, blocking=True)
        self._listen()

    def things(self, target):
        """Return the things that show for a target."""
        return [thing for thing in ("power", *REGISTERS) if self.plan.offers(target, thing)]

    def _listen(self):
        real_call = ServiceRegistry.async_call

        async def async_call(services, domain, service, service_data=None, blocking=False, context=None, **more):
            pending = real_call(services, domain, service, service_data, blocking, context, **more)
            act = self._acts.get(context and context.id)
            want = act and want_behind(act, service, {**(service_data or {}), **(more.get("target") or {})})
            return await (self._follow(pending, act, want) if want else pending)

        @callback
        def on_state(event):
            old, new = event.data["old_state"], event.data["new_state"]
            if new is None or new.state == "unavailable":
                self._alarm("unavailable", event.data["entity_id"])
            elif old and old.state != new.state and new.domain != "scene":
                self.diary.note(f"    shows {new.entity_id}: {new.state}", is_routine=new.domain != "media_player")

        @callback
        def on_notice(event):
            if event.data["action"] == "create":
                self._alarm("notice", event.data["issue_id"])

        self.enter_context(patch.object(ServiceRegistry, "async_call", async_call))
        self.callback(self.hass.bus.async_listen(EVENT_STATE_CHANGED, on_state))
        self.callback(self.hass.bus.async_listen(ir.EVENT_REPAIRS_ISSUE_REGISTRY_UPDATED, on_notice))
        logging.root.addHandler(handler := _Warnings(self._alarm))
        self.callback(logging.root.removeHandler, handler)

    def _alarm(self, kind, text):
        self.diary.note(f"{kind.upper()}: {text}")
        self.alarms.append((kind, text))

    async def _follow(self, pending, act, want):
        powers = {screen.set_id: shown(self.hass, screen.set_id, "power") for screen in self.screens}
        call = Call(want, act, len(self.burst.calls) + 1, now(), powers)
        self.burst.calls.append(call)
        self.diary.note(f"  {call} begins")
        try:
            return await pending
        except (Exception, asyncio.CancelledError) as error:
            call.error = error
            raise
        finally:
            call.end = now()
            cause = call.error and (getattr(call.error, "translation_key", None) or repr(call.error))
            self.diary.note(f"  {call} {f'FAILS: {cause}' if cause else 'succeeds'}")

    async def do(self, act):
        """Carry out an act. The errors of its calls are noted with each call."""
        first = act.wants[0]
        if act.kind == "remote":
            self.screens[first.target - 1].press(first.thing, first.value)
            return
        context = Context()
        self._acts[context.id] = act
        if act.kind != "call" or act.by_other_entity:
            self.diary.note(str(act))
        try:
            await self._run(act, context)
        except HomeAssistantError:
            return
        if act.is_scene:
            self.burst.scenes.append(act)

    async def _run(self, act, context):
        if act.kind == "script":
            steps = [{"action": f"{domain}.{name}", "data": data} for domain, name, data in map(action_for, act.wants)]
            script = Script(self.hass, cv.SCRIPT_SCHEMA(steps), "Steps", "script", logger=_SCRIPT_LOG)
            await script.async_run(context=context)
            return
        if act.kind == "scene":
            action = "scene", "apply", {"entities": scene_of(act.wants)}
        elif act.kind == "scene entity":
            action = "scene", "turn_on", {"entity_id": f"scene.{self._scene_entities[act]}"}
        else:
            action = action_for(act.wants[0], by_other_entity=act.by_other_entity)
        await self.hass.services.async_call(*action, blocking=True, context=context)
