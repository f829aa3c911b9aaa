"""One line shared by its displays: sends each request in turn and pairs it with its reply.

One request is open per display. It has the line to itself for a short slot. After that others may
speak while its deadline runs on, since replies carry the Set ID.
"""

import asyncio
from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
import math
from typing import Self
from weakref import WeakKeyDictionary

from ..errors import ClosedError, LgSerialError, LinkError, NoReplyError
from ..timing import DEAD_SOCKET
from .frames import BROADCAST_ID, Kind, Parser, Reply, Request, garbage_in
from .ledger import Ledger
from .link import DEFAULT_BAUDRATE, Link
from .opener import Opener, SerialxOpener
from .retry import Retry
from .station import MIN_MISSES, LossRate, ReplyTimes, Station
from .trace import Trace
from .turns import Answer, Job, Priority, Turns

_MAX_HEARD = 256
_BROADCAST_QUIET = 0.1
_MAX_BROADCAST = 3.0
# A reply within this share of the usual time may have been on its way before the request.
_EARLY = 0.8


@dataclass
class _Memory:
    """What outlives a bus. After a reload, the line loses as many replies as before, and late ones still arrive."""

    ledgers: defaultdict[int, Ledger] = field(default_factory=lambda: defaultdict(Ledger))
    loss: LossRate = field(default_factory=LossRate)


_MEMORIES: WeakKeyDictionary[asyncio.AbstractEventLoop, dict[str, _Memory]] = WeakKeyDictionary()


@dataclass(slots=True, eq=False)
class _Open:
    """A request on the wire: a job's own, or a fence ahead of it."""

    job: Job
    request: Request
    sent: float
    slot_end: float
    timer: asyncio.TimerHandle | None = None
    heard: bytes = b""

    @property
    def is_fence(self) -> bool:
        return self.request is not self.job.request


def _unsent() -> NoReplyError:
    error = NoReplyError("no_reply")
    error.was_sent = False
    return error


class Bus:
    """A line. Use it with `async with`, or call `start` and `close`."""

    def __init__(self, address: str, baudrate: int = DEFAULT_BAUDRATE, opener: Opener | None = None) -> None:
        self.link = Link(address, baudrate, opener or SerialxOpener(), self._on_data, self._on_link_change)
        self.trace = Trace(self.link.name)
        self.link_listeners: list[Callable[[], None]] = []
        # When data last arrived, whatever it was.
        self.arrivals: deque[float] = deque(maxlen=2048)
        self.baudrate = baudrate
        self.tap: Callable[[str, bytes], None] | None = None
        self._times = ReplyTimes()
        self._stations: dict[int, Station] = {}
        self._loop = asyncio.get_running_loop()
        self._memory = _MEMORIES.setdefault(self._loop, {}).setdefault(address, _Memory())
        self._parser = Parser()
        self._turns = Turns()
        self._open: dict[int, _Open] = {}
        # The request that has the line to itself, and the last one sent, which collects what arrives.
        self._holder: _Open | None = None
        self._last_sent: _Open | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._task: asyncio.Task[None] | None = None

    async def __aenter__(self) -> Self:
        self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def start(self) -> None:
        """Begin to open the port. Requests made meanwhile wait for it."""
        self.link.error = None
        self._task = self._loop.create_task(self.link.run(), name=f"lg_serial link {self.link.name}")

    async def close(self) -> None:
        """Fail whatever is waiting, and every later request, and close the port."""
        self.link.close()
        if task := self._task:
            if not task.cancelling():  # A second cancellation would cut the closing of the port short.
                task.cancel()
            await asyncio.wait([task])

    def station(self, set_id: int) -> Station:
        """Return what is known of a Set ID."""
        if set_id not in self._stations:
            self._stations[set_id] = Station(self._memory.ledgers[set_id], self._times, self._memory.loss)
        return self._stations[set_id]

    def hurry(self, set_id: int) -> None:
        """Let a display's waiting poll jump the queue."""
        self._turns.promote(set_id)
        self._advance()

    async def exchange(
        self,
        request: Request,
        priority: Priority,
        *,
        patience: float | None = 0.0,
        slot_only: bool = False,
        fenced: bool = True,
        slot: float = 0.0,
    ) -> Answer:
        """Send `request` and return its reply, OK or NG.

        It waits for the display's usual deadline, or for `patience` if that is longer. With `slot_only` it waits
        only while it has the line to itself; `patience=None` is a second spelling of that. Without `fenced` the
        request goes out even if an earlier reply could pass for its own. `slot` replaces the usual one.
        """
        self.check()
        job = Job(
            request,
            priority,
            future=self._loop.create_future(),
            queued=self._loop.time(),
            patience=patience or 0.0,
            slot_only=slot_only or patience is None or request.set_id == BROADCAST_ID,
            fenced=fenced,
            slot=slot,
            # Fences and a link that drops may hold it up for about as long as a reply may take.
            retry=Retry(0.9 * self.station(request.set_id).deadline, request.kind is not Kind.ONCE),
        )
        self._turns.add(job)
        self._advance()
        return await job.future

    async def broadcast(self, request: Request) -> None:
        """Send `request` to every display at once, and keep the line quiet while their replies collide."""
        await self.roll_call(request)

    async def roll_call(self, request: Request, seconds: float = 0.0) -> bytes:
        """Broadcast, and return all that arrives within `seconds`, or else within the usual time."""
        heard = b""
        try:
            await self.exchange(replace(request, set_id=BROADCAST_ID), Priority.COMMAND, fenced=False, slot=seconds)
        except NoReplyError as silence:
            heard = silence.heard
        return heard

    def check(self) -> None:
        """Raise LinkError during an outage, and after `close`."""
        if self._is_down:
            raise self._link_error()

    @property
    def _is_down(self) -> bool:
        return self._task is None or self.link.is_down

    def _link_error(self) -> LinkError:
        """Make an error of its own for each caller, since callers add to it."""
        error = self.link.error or (LinkError("link_lost") if self._task else ClosedError("closed"))
        return type(error)(error.key)

    def _advance(self) -> None:
        """Give the line to the next job, or arrange to look again when that may be possible."""
        if self._timer:
            self._timer.cancel()
            self._timer = None
        now, look_again = self._loop.time(), math.inf
        if (holder := self._holder) and now >= holder.slot_end:
            self._release(holder, now)
            if holder.job.slot_only:
                self._give_up(holder)
        if not self._holder and self.link.is_open:
            if now < self.link.usable_at:
                look_again = self.link.usable_at
            elif job := self._turns.take(now, self._may_go):
                self._send(job, now)
            else:
                look_again = self._turns.next_chance(now)
        if self._holder:
            look_again = self._holder.slot_end
        if look_again < math.inf:
            self._timer = self._loop.call_at(look_again, self._advance)

    def _may_go(self, job: Job) -> bool:
        """Allow one open request per display, but never keep a command waiting for a silent poll."""
        other = self._open.get(job.request.set_id)
        if other is None:
            return True
        return job.priority is Priority.COMMAND and other.job.priority is not Priority.COMMAND

    def _send(self, job: Job, now: float) -> None:
        request = job.request
        station = self.station(request.set_id)
        if other := self._open.get(request.set_id):
            self._finish(other)
            station.ledger.missed(other.request, now)
            self._turns.put_back(other.job)
        elif not self._open:
            self._parser.reset()
        if job.fenced:
            request = station.ledger.fence_for(request, now, station.misses, station.ignores) or request
            # A display in an app may answer no fence, and still obey. So a write gets one, and then goes out anyway.
            job.fenced = job.request.kind is Kind.READ

        sent = self._open[request.set_id] = self._holder = self._last_sent = _Open(
            job, request, now, now + (job.slot or station.slot)
        )
        if request.set_id == BROADCAST_ID:
            sent.slot_end = now + _BROADCAST_QUIET + (job.slot or max(other.slot for other in self._stations.values()))
            for set_id, other_station in self._stations.items():
                other_station.ledger.sent(replace(request, set_id=set_id), now)
        else:
            station.ledger.sent(request, now)
            patience = 0.0 if sent.is_fence else job.patience
            sent.timer = self._loop.call_later(max(station.deadline, patience), self._on_deadline, sent)
        self.trace.sent(now, request)
        self.link.guard.call(self.tap, ">", request.encode())
        self.link.write(request.encode())

    def _release(self, sent: _Open, now: float) -> None:
        if self._holder is sent:
            self._holder = None
            self._turns.spent(sent.job.priority, now)

    def _finish(self, sent: _Open) -> None:
        if sent.timer:
            sent.timer.cancel()
        del self._open[sent.request.set_id]
        self._release(sent, self._loop.time())

    def _retry(self, job: Job, error: LgSerialError, *, may_have_acted: bool) -> None:
        if job.retry.allows(may_have_acted=may_have_acted):
            self._turns.put_back(job)
        else:
            job.fail(error)

    def _on_deadline(self, sent: _Open) -> None:
        self._give_up(sent)
        self.link.reopen_if_quiet(DEAD_SOCKET)
        self._loop.call_soon(self._advance)  # After the caller has had the chance to ask again.

    def _give_up(self, sent: _Open) -> None:
        self._finish(sent)
        garbage = garbage_in(sent.heard)
        error = NoReplyError("garbled" if garbage else "no_reply")
        error.was_sent, error.heard = not sent.is_fence, sent.heard
        if sent.request.set_id != BROADCAST_ID:
            now, station = self._loop.time(), self.station(sent.request.set_id)
            station.ledger.missed(sent.request, now)
            station.missed(sent.request, sent.sent, garbled=bool(garbage))
            station.counts[error.key] += 1
            self.trace.missed(now, sent.request, garbage)
        if sent.is_fence:
            self._retry(sent.job, error, may_have_acted=False)
        else:
            sent.job.fail(error)

    def _on_data(self, data: bytes) -> None:
        self.link.guard.call(self.tap, "<", data)
        now = self._loop.time()
        self.arrivals.append(now)
        if last := self._last_sent:
            last.heard += data[: _MAX_HEARD - len(last.heard)]
        if (holder := self._holder) and holder.request.set_id == BROADCAST_ID:
            holder.slot_end = min(max(holder.slot_end, now + _BROADCAST_QUIET), holder.sent + _MAX_BROADCAST)
        if replies := self._parser.feed(data, text=any(sent.request.asks_for_text for sent in self._open.values())):
            for reply in replies:
                self._on_reply(reply, now)
            self.link.carried_reply()
            self._loop.call_soon(self._advance)  # After the caller has had the chance to ask again.

    def _on_reply(self, received: Reply, now: float) -> None:
        """Give a reply to the open request that it answers. Any other is a stray: late, a copy, or noise."""
        is_broadcasting = BROADCAST_ID in self._open
        reply = received
        if received.set_id == BROADCAST_ID and not is_broadcasting:
            reply = replace(received, set_id=self._sender(received, now))
        sent = self._answered_by(reply, now)
        self.trace.received(now, received, sent.request if sent else None)
        if sent:
            self._credit(sent, reply, received, now)
        elif reply.set_id in self._stations and not is_broadcasting:  # Colliding replies can look like anything.
            self._note_stray(reply, now)

    def _sender(self, reply: Reply, now: float) -> int:
        """Some displays answer with Set ID 00. Return whose reply that is, if it can only be one's."""
        heard = {set_id for set_id, station in self._stations.items() if station.times.recent}
        answering = {set_id for set_id in heard if self._stations[set_id].misses < MIN_MISSES}
        owed = {
            set_id
            for set_id in answering | self._open.keys()
            if (station := self._stations[set_id]).ledger.awaiting(replace(reply, set_id=set_id), now) - station.signed
        }
        # A silent display nearly always has a request open. To a livelier one, it is a rival only during its slot.
        # Among silent ones, and those that nobody waits for any more, the slot decides, or none would be heard again.
        in_slot = {set_id for set_id, sent in self._open.items() if sent is self._holder}
        ranks = (answering & self._open.keys(), heard & in_slot, answering, heard)
        if liveliest := next((owed & rank for rank in ranks if owed & rank), None):
            owed &= liveliest | in_slot
        elif any(self.station(one).ledger.is_late(replace(reply, set_id=one), now) for one in answering):
            return BROADCAST_ID  # The others have never been heard, and may not exist.
        return owed.pop() if len(owed) == 1 else BROADCAST_ID

    def _answered_by(self, reply: Reply, now: float) -> _Open | None:
        """Return the open request that a reply fits: exactly, or loosely where nothing else explains it."""
        sent = self._open.get(reply.set_id)
        if sent is None or reply.set_id == BROADCAST_ID:
            return None
        if sent.request.accepts(reply):
            return sent
        if sent.request.accepts_loosely(reply) and not self.station(reply.set_id).ledger.explains(reply, now):
            return sent
        return None

    def _credit(self, sent: _Open, reply: Reply, received: Reply, now: float) -> None:
        """End an open request. `reply` is `received` with the sender's Set ID, where that came as 00."""
        station = self.station(reply.set_id)
        receipt = station.ledger.received(reply, now, credited=True)
        if receipt.is_sign_of_life:
            station.answered(receipt.reply_time)
        self._finish(sent)
        station.credited(sent.request, received, sent.heard, now - sent.sent)
        if sent.is_fence:
            self.link.guard.call(station.on_stray, reply)  # The caller never sees this reply.
            self._retry(sent.job, _unsent(), may_have_acted=False)
        elif not sent.job.future.done():
            # Without a Set ID it could be a copy of another display's reply.
            is_anyones = reply != received and sum(bool(other.times.recent) for other in self._stations.values()) > 1
            is_loose = not sent.request.accepts(reply)
            is_early = now - sent.sent < _EARLY * (station.times.typical or 0)
            is_doubtful = is_loose or is_anyones or station.ledger.doubts(sent.request, reply, now, is_early=is_early)
            sent.job.future.set_result(Answer(reply, is_doubtful))

    def _note_stray(self, reply: Reply, now: float) -> None:
        station = self.station(reply.set_id)
        station.counts["contradicting" if station.ledger.contradicts(reply) else "not_credited"] += 1
        receipt = station.ledger.received(reply, now, credited=False)
        if receipt.is_sign_of_life:
            station.answered(receipt.reply_time)
            self.link.guard.call(station.on_stray, reply)

    def _on_link_change(self) -> None:
        if not self.link.is_open:
            self._parser.reset()
            for sent in list(self._open.values()):
                self._finish(sent)
                self.station(sent.request.set_id).ledger.missed(sent.request, self._loop.time())
                self._retry(sent.job, self._link_error(), may_have_acted=not sent.is_fence)
        if self._is_down:
            for job in self._turns.drain():
                job.fail(self._link_error())
        self._advance()
        for listener in list(self.link_listeners):
            self.link.guard.call(listener)
