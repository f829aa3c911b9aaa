"""What happens to the library itself while calls are under way: reloads, new options, and errors in others' code.

In an upheaval a few callers start, one event follows at a random moment, and more callers come after it. Each call
must end in time, with a result or an `LgSerialError`. Then the displays must show their true state again.
"""

import asyncio
from contextlib import AsyncExitStack
from copy import deepcopy
from dataclasses import replace
from datetime import datetime
import math

from custom_components.lg_serial.protocol import Bus, Display, LgSerialError, Timer, Wall
from custom_components.lg_serial.protocol.wire.opener import SerialxOpener
from tests.clock import until

from .watchdog import PlantedError, library_tasks

# Several callers may be queued behind a start-up, on a bad line. Only a hang takes longer.
LONGEST_CALL = 300
# Closing waits up to 30 s for timers that are being replaced.
LONGEST_CLOSE = 35
SPARE_ID, UNUSED_ID = 3, 4
OPTIONS = [
    {"send_only": True},
    {"send_only": True, "model_number": None},
    {"poll_volume": False},
    {"poll_input": False},
    {"poll_interval": math.inf},
    {"model_number": None},
    {"model_number": "M4716C"},
    {"model_number": "OLED55C2"},
    {"wide_id": True},
    {"max_volume": 10},
]


class Installation(AsyncExitStack):
    """The library's side of a line: its bus and a display for each subject, which can be closed and opened anew."""

    def __init__(self, port, subjects):
        super().__init__()
        self.port, self.subjects = port, subjects
        self.bus = self.wall = self.stream = None

    async def open(self):
        opener = SerialxOpener()

        async def keep_stream(*arguments):
            self.stream, writer = await opener(*arguments)
            return self.stream, writer

        self.bus = await self.enter_async_context(Bus(self.port.url, opener=keep_stream))
        self.wall = Wall(self.bus)
        for subject in self.subjects:
            await self.add(subject)
        self.push_async_callback(self.wall.close)

    async def add(self, subject):
        """Start a new display with what the last one had learned."""
        learned = deepcopy(subject.display.state.learned) if subject.display else None
        subject.follow(await self.enter_async_context(Display(self.bus, subject.set_id, subject.options, learned)))
        self.wall.displays.append(subject.display)


class Upheavals:
    def __init__(self, installation, chance, counts):
        self.installation, self.chance, self.counts = installation, chance, counts
        self.callers = []
        self.cancelled = set()

    async def run(self, subject):
        events = [self.reload, self.close, self.removal, self.new_options, self.new_set_id]
        event = self.chance.choice([*events, self.cancelled_caller, self.listener_raises, self.reader_raises])
        self.counts[event.__name__.replace("_", " ")] += 1
        self.callers, self.cancelled = [], set()
        try:
            await self.start_callers(subject)
            await event(subject)
            await self.end_callers()
            for one in self.installation.subjects:
                await one.recover()
        except BaseException as error:
            error.add_note(
                f"in {event.__name__} of Set ID {subject.set_id}, with {[c.get_name() for c in self.callers]}"
            )
            raise
        finally:
            for caller in self.callers:
                caller.cancel()

    def calls(self, subject):
        """Return what a caller may do, by name. They hold on to the present objects, as a running script would."""
        chance, display, wall = self.chance, subject.display, self.installation.wall

        async def switch(target, subjects):
            for one in subjects:
                one.is_switched = True
            await target.set_power(chance.random() < 0.6)
            await display.switched()

        async def keys():
            for key in ("up", "down"):
                await display.press(key)
                await asyncio.sleep(0.4)

        timers = [Timer(f"{hour}:00", "daily") for hour in chance.sample(range(4), 2)]
        return {
            "volume": lambda: display.set("volume", chance.randrange(2, 20)),
            "contrast": lambda: display.set("contrast", chance.randrange(20, 40)),
            "input": lambda: display.set("input", f"HDMI {chance.choice([1, 2])}"),
            "step": lambda: display.step_volume(up=False),
            "keys": keys,
            "get": lambda: display.get("brightness"),
            "raw": lambda: display.send("kh", "ff"),
            "refresh": lambda: display.refresh(["volume"]),
            "ready": display.ready,
            "switch": lambda: switch(display, [subject]),
            "timers": lambda: display.set_timers({"turn_off": timers}, lambda: datetime(2010, 1, 1)),
            "wall volume": lambda: wall.set("volume", chance.randrange(2, 20)),
            "wall switch": lambda: switch(wall, self.installation.subjects),
        }

    async def start_callers(self, subject, calls=None):
        """Start a few, and wait for anything from a turn of the loop to a few seconds."""
        calls = calls or self.calls(subject)
        for name in self.chance.sample(list(calls), self.chance.randint(1, 3)):
            self.callers.append(asyncio.create_task(calls[name](), name=name))
        for _ in range(self.chance.randrange(4)):
            await asyncio.sleep(0)
        if seconds := self.chance.choice([0, 0.03, 0.2, 1, 4]):
            await asyncio.sleep(self.chance.uniform(0, seconds))

    async def end_callers(self, within=LONGEST_CALL):
        _, hanging = await asyncio.wait(self.callers, timeout=within)
        assert not hanging, f"{[caller.get_name() for caller in hanging]} hung"
        for caller in self.callers:
            if caller.cancelled():
                assert caller in self.cancelled, f"{caller.get_name()} was cancelled by the library"
            elif not isinstance(caller.exception(), LgSerialError | None):
                raise caller.exception()

    async def shut_down(self, subject):
        """Close everything, while more calls arrive."""
        closing = asyncio.create_task(self.installation.aclose())
        await self.start_callers(subject)
        async with asyncio.timeout(LONGEST_CLOSE):
            await closing

    async def reload(self, subject):
        old = self.calls(subject)
        await self.shut_down(subject)
        await self.installation.open()
        await self.start_callers(subject, old)
        await self.start_callers(subject)

    async def close(self, subject):
        await self.shut_down(subject)
        await self.end_callers(within=1)
        await self.check_closed(self.calls(subject))
        assert library_tasks() == []
        await until(lambda: not self.installation.port.clients, within=1)
        await self.installation.open()

    async def removal(self, subject):
        """Close one display, while its line goes on."""
        self.installation.wall.displays.remove(subject.display)
        async with asyncio.timeout(LONGEST_CLOSE):
            await subject.display.close()
        await self.check_closed({name: call for name, call in self.calls(subject).items() if "wall" not in name})
        await self.end_callers()
        await self.installation.add(subject)

    async def check_closed(self, calls):
        late = [asyncio.create_task(call(), name=name) for name, call in calls.items()]
        self.callers += late
        await asyncio.wait(late, timeout=1)
        without_error = [call.get_name() for call in late if not (call.done() and call.exception())]
        assert not without_error, f"{without_error} gave no error after close"

    async def new_options(self, subject):
        change = self.chance.choice(OPTIONS)
        if self.chance.random() < 0.3:  # Just after a start, power is still unknown.
            await self.reload(subject)
        await self.excursion(subject, subject.set_id, replace(subject.options, **change))

    async def new_set_id(self, subject):
        subject.is_switched = True  # A turn-off may be under way, and reach either set.
        await self.excursion(subject, self.chance.choice([SPARE_ID, UNUSED_ID]), subject.options)

    async def excursion(self, subject, set_id, options):
        """Change a display's configuration, and after a while change it back."""
        subject.display.configure(set_id, options)
        if set_id != subject.set_id:
            assert (subject.display.state.is_on, subject.display.state.codes) == (None, {}), "shown of the old set"
        await self.start_callers(subject)
        if self.chance.random() < 0.5:
            await self.end_callers()
        subject.display.configure(subject.set_id, subject.options)

    async def cancelled_caller(self, subject):
        self.cancelled.add(caller := self.chance.choice(self.callers))
        caller.cancel()
        await self.start_callers(subject)

    async def listener_raises(self, subject):
        def listener():
            self.counts["listener raised"] += 1
            raise PlantedError

        display, port = subject.display, self.installation.port
        lists = (display.state.listeners, display.bus.link_listeners)
        display.switcher.on_wake = listener
        for listeners in lists:
            listeners.insert(0, listener)
        subject.use_own_remote()
        if self.chance.random() < 0.5:
            await port.stop()
            await asyncio.sleep(3)
            await port.start()
        await self.start_callers(subject)
        await self.end_callers()
        display.switcher.on_wake = None
        for listeners in lists:
            listeners.remove(listener)

    async def reader_raises(self, subject):
        link = self.installation.bus.link
        await until(lambda: link.is_open, within=70)
        connections = link.connections
        self.installation.stream.set_exception(PlantedError())
        await self.start_callers(subject)
        await until(lambda: link.connections > connections, within=70)
