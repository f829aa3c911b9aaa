"""One display on a line: everything that can be asked of it."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Self, TypeVar

from ..errors import InvalidInputError, LgSerialError, NoReplyError, RefusedError
from ..tables.channels import ChannelFormat
from ..tables.raw import raw_request
from ..tables.settings import AUTO_ADJUST, INPUT, MUTE, POWER, SCREEN, VOLUME, Value
from ..tables.timers import Timer
from ..tasks import cancel
from ..timing import COMMAND_PATIENCE
from ..wire.bus import Bus
from ..wire.frames import MAX_SET_ID, Kind, Reply
from ..wire.turns import Priority
from .changes import Changes
from .commands import Command, Commands
from .gateway import Gateway
from .inputs import Inputs
from .order import Topic, topic_of
from .poller import Poller
from .reader import Reader
from .recognition import Recognizer
from .remote import Remote
from .schedule import Schedule
from .sound import Sound
from .state import DisplayState, Learned, Options
from .switcher import Switcher
from .timers import Clock, Lists, Timers
from .writer import Effort, Writer

_T = TypeVar("_T")

# For a command to all displays: sends it to all if that is in order, and tells whether that has happened.
Broadcast = Callable[[], Awaitable[bool]]
Opened = tuple[Command, asyncio.Future[None]]


def try_to_open(open_command: Callable[[], Opened]) -> tuple[Command | None, asyncio.Future[None]]:
    """Open one display's command. If it cannot take one, that is its outcome, and the other displays go on."""
    try:
        return open_command()
    except LgSerialError as error:
        failed = asyncio.get_running_loop().create_future()
        failed.set_exception(error)
        return None, failed


class Display:
    """A display. `state` holds what is known; `start` (or `async with`) keeps that current.

    Commands wait for a display that is starting, and raise an `LgSerialError` if they fail. Those that overlap in
    time go out in the order in which they depend on each other, and wait for nothing else. `order` has the rule.
    """

    def __init__(self, bus: Bus, set_id: int, options: Options | None = None, learned: Learned | None = None) -> None:
        if not 1 <= set_id <= MAX_SET_ID:
            raise InvalidInputError("invalid_set_ids")
        self.bus = bus
        self.name = f"Set ID {set_id}"
        state = self.state = DisplayState(set_id, options or Options(), learned or Learned())
        changes = self._changes = Changes(self._publish)
        schedule = self._schedule = Schedule()
        gateway = self.gateway = Gateway(bus, state, changes)
        switcher = self.switcher = Switcher(bus, state, gateway, changes, lambda: self.name)
        reader = self._reader = Reader(state, gateway, schedule, changes)
        recognizer = Recognizer(state, gateway, changes)
        commands = self._commands = Commands(state, lambda: self.name)
        writer = self._writer = Writer(state, gateway, switcher, reader, recognizer, commands)
        remote = self._remote = Remote(state, gateway, reader, writer)
        self._sound = Sound(state, gateway, commands, reader, writer, remote)
        self._inputs = Inputs(state, gateway.settling, reader, writer, remote)
        self._timers = Timers(state, gateway, writer)
        self._poller = Poller(state, gateway, switcher, reader, recognizer, schedule, changes)
        self._values_hold_under: object = None
        self._polling: asyncio.Task[None] | None = None
        switcher.start_afresh()

    async def __aenter__(self) -> Self:
        self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def start(self) -> None:
        """Begin to poll."""
        self._commands.is_closed = self._changes.is_closed = False
        self.bus.station(self.state.set_id).on_stray = self.gateway.on_stray
        self.bus.link_listeners.append(self.switcher.on_link_change)
        self.switcher.on_link_change()
        # If polling fails, power becomes unknown, and no value is shown until it has begun again.
        polling = self.state.guard.keep_running(self._poller.run, on_failure=self.switcher.start_afresh)
        self._polling = asyncio.create_task(polling, name=f"lg_serial poller {self.state.set_id}")

    async def close(self) -> None:
        """Stop polling, and fail every call that is waiting or still to come. Timers being replaced are finished."""
        try:
            await self._commands.close()
        finally:
            self._changes.close()
            if polling := self._polling:
                self._polling = None
                self.bus.link_listeners.remove(self.switcher.on_link_change)
                self._leave_station()
                await cancel([polling])

    def configure(self, set_id: int, options: Options) -> None:
        """Change the Set ID or the options of a running display. Another Set ID is taken for another set."""
        state = self.state
        if (set_id, options) == (state.set_id, state.options):
            return
        family = state.family
        if is_another_set := set_id != state.set_id:
            self._leave_station()
            self.bus.station(set_id).on_stray = self.gateway.on_stray
            state.forget_set()
        state.set_id, state.options = set_id, options
        if state.family.sources != family.sources:
            state.learned.forget_codes(INPUT.key)
        self._schedule.restart()
        if is_another_set:
            self.switcher.start_afresh()
        else:
            self.switcher.follow_options()

    @property
    def has_answered(self) -> bool:
        """Whether any reply has come from this Set ID."""
        return any(self.bus.station(self.state.set_id).counts[key] for key in ("ok", "refused", "not_credited"))

    @property
    def _stays_on(self) -> bool:
        """Whether it shows on, and no off is waiting."""
        return bool(self.state.is_on) and not self._commands.has_open(Topic.OFF)

    def _publish(self) -> None:
        state = self.state
        # Values hold only while the display stays on, and only under the tables that they were read by.
        if self._values_hold_under != (current := (state.is_ready, state.family, state.options.send_only)):
            self._values_hold_under = current
            self._reader.forget()
        state.publish()

    def _leave_station(self) -> None:
        if (station := self.bus.station(self.state.set_id)).on_stray == self.gateway.on_stray:
            station.on_stray = None

    async def _run(
        self, topic: Topic, action: Callable[[], Awaitable[_T]], key: str | None = None, *, must_finish: bool = False
    ) -> _T:
        outcome: Awaitable[_T] = self._commands.add(topic, action, key, must_finish=must_finish)[1]
        return await outcome

    def watch(self, settings: Iterable[str]) -> Callable[[], None]:
        """Have settings polled until the returned function is called."""
        stop = self.state.watch(settings)
        self._changes.notify()
        return stop

    async def ready(self) -> None:
        """Wait until the display takes commands, and recognize its family if that is not known."""
        await self._run(Topic.SETTING, self._writer.turn, "ready")

    async def set_power(self, on: bool) -> None:
        """Send the power command, whatever the state. Polling sees it through; `switched` waits for that."""
        await self._open_power(on)[1]

    def _open_power(self, on: bool, broadcast: Broadcast | None = None) -> Opened:
        async def switch() -> None:
            await self._commands.turn()
            if not (broadcast and await broadcast()):
                self.switcher.begin(on)
                await self.switcher.send(on)

        return self._commands.add(Topic.ON if on else Topic.OFF, switch, POWER.key)

    async def restart(self) -> None:
        """Restart signage that can do so. It then counts as starting, so later commands wait."""

        async def restart() -> None:
            await self._writer.turn()
            if not self.state.family.restarts:
                raise InvalidInputError("unsupported")
            await self.switcher.restart()

        await self._run(Topic.OTHER, restart)

    async def switched(self) -> None:
        """Wait for the end of a power transition."""
        await self.switcher.wait_for_transition()

    async def refresh(self, settings: Iterable[str] = ()) -> None:
        """Read power now and, if the display is on, those of `settings` that it answers."""
        await self.gateway.read_power(Priority.CHECK)
        for key in settings:
            if self.state.is_ready and (setting := self.state.family.settings.get(key)) and setting.readable:
                with suppress(NoReplyError, RefusedError):
                    await self._reader.read(setting, Priority.CHECK)

    async def get(self, key: str) -> Value | None:
        """Read a setting now. None stands for a code that no table has."""
        self.state.setting(key)

        async def read() -> Value | None:
            await self._writer.turn()
            await self._writer.outlast(partial(self._writer.read, self.state.setting(key), COMMAND_PATIENCE))
            return self.state.value(key)

        return await self._run(Topic.OTHER, read)

    async def set(self, key: str, value: Value) -> None:
        """Give a setting a value. A newer value replaces one that is still waiting."""
        await self._open_setting(key, value)[1]

    async def _blank(self) -> None:
        """Blank the picture, unless the display is off or going off."""
        await self._open_setting(SCREEN.key, False, topic=Topic.BLANK)[1]

    def _open_setting(
        self, key: str, value: Value, broadcast: Broadcast | None = None, topic: Topic | None = None
    ) -> Opened:
        self._changes.check_open()
        topic = topic or topic_of(self.state.setting(key))
        try:
            self.state.write_request(key, value)
        except InvalidInputError as error:
            self._commands.note_failure(topic, error)
            raise

        async def write() -> None:
            await self.wake_for(key)
            await self._writer.turn()
            if topic is Topic.MUTE:
                self._sound.note_mute(value)
            if not (broadcast and await broadcast() and await self._writer.has_taken(key, value)):
                await self._write(key, value)
            if topic is Topic.VOLUME:
                await self._sound.catch_up()

        command, outcome = self._commands.add(topic, write, key)
        command.is_no_change = self.state.value(key) == value
        return command, outcome

    async def wake_for(self, key: str) -> None:
        """Switch the display on, if it is off and the user wants a source to do that.

        Not while an off is open: that source is most likely the next call of a scene which the off has overtaken.
        """
        state = self.state
        if key == INPUT.key and state.options.source_wakes and not (state.is_on or self._commands.has_open(Topic.OFF)):
            await self.set_power(True)

    async def _write(self, key: str, value: Value) -> None:
        # A display that is known to refuse the volume does not do so because it is settling.
        effort = Effort.HASTY if key == VOLUME.key and not self.state.has_level else Effort.FULL
        special = {MUTE.key: self._sound.mute, INPUT.key: self._inputs.select}
        await special.get(key, partial(self._writer.write, key, effort=effort))(value)

    async def step_volume(self, *, up: bool) -> None:
        """Change the volume by one. Steps are never merged."""
        await self._open_step(up=up)[1]

    def _open_step(self, *, up: bool) -> Opened:
        topic = Topic.LOUDER if up and self.state.options.max_volume < VOLUME.maximum else Topic.VOLUME_STEP
        return self._commands.add(topic, partial(self._sound.step_volume, up=up))

    async def press(self, key: str) -> None:
        """Press a remote-control key. It is never sent twice, so an error may mean only a lost reply."""
        self._remote.request(key)
        await self._run(Topic.KEY, partial(self._remote.press, key))

    async def tune(self, channel: str, form: ChannelFormat) -> None:
        """Tune to a channel by its name, or to `7`, `7-2` or `7.2` on the tuner showing or else the antenna."""
        if self.state.sources.channel_named(channel):
            await self.set(INPUT.key, channel)
        else:
            self.state.tuning(channel, form)
            await self._run(Topic.INPUT, partial(self._inputs.tune, channel, form))

    async def get_timers(self) -> dict[str, list[Timer]]:
        """Read the display's own timers, as the lists `turn_on` and `turn_off`."""
        return await self._run(Topic.TIMERS, self._timers.get)

    async def check_timers(self, lists: Lists) -> None:
        """Raise unless the display is on and could take these lists."""
        await self.ready()
        self._timers.encode(lists)

    async def set_timers(self, lists: Lists, clock: Clock = datetime.now) -> None:
        """Set the clock, and replace the lists that are given. Only closing stops it, after up to 30 s."""
        copies = {name: list(one) for name, one in lists.items()}
        await self._run(Topic.TIMERS, partial(self._timers.set, copies, clock), must_finish=True)

    async def set_clock(self, clock: Clock = datetime.now) -> None:
        """Write the local date and time."""
        await self._run(Topic.TIMERS, partial(self._timers.set_clock, clock))

    async def auto_adjust(self) -> None:
        """Have the display adjust its picture to an analog PC signal."""
        await self.command(*AUTO_ADJUST, kind=Kind.ONCE)

    async def command(self, command: str, code: int, kind: Kind = Kind.WRITE) -> None:
        """Send a command from the tables that has no read."""
        action = partial(self._writer.deliver, lambda: self.state.recipient.write(command, code, kind=kind))
        await self._run(Topic.OTHER, action)

    async def send(self, command: str, data: str, *, force: bool = False) -> Reply:
        """Send a typed command once, and return its reply, OK or NG. Without replies, that is an empty OK."""
        request = raw_request(self.state.recipient, command, data, force=force)

        rows = [row for row in (POWER, *self.state.family.settings.values()) if row.command == request.command]
        for known in (row.read(self.state.recipient) for row in rows):
            if known.data == request.data:  # The shape of its reply keeps strays out.
                request = replace(request, shape=known.shape)

        async def send() -> Reply:
            try:
                return await self._writer.send(request)
            finally:
                self._reader.refresh_soon(row.key for row in rows)

        return await self._run(Topic.OTHER, send)

    # Names from earlier releases, which nothing here uses.

    settled = switched

    @property
    def wishes(self) -> Commands:
        """The open commands."""
        return self._commands

    def confirm(self, key: str, value: Value) -> Awaitable[None]:
        """Make sure that a setting has the value that the caller has just broadcast."""

        async def has_gone() -> bool:
            return True

        return try_to_open(partial(self._open_setting, key, value, has_gone))[1]
