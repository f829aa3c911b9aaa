"""One line shared by its displays: sends each request in turn and pairs it with its reply.

One request is open per display. It has the line to itself for a short slot. After that others may
speak while its deadline runs on, since replies carry the Set ID.
"""

import asyncio
from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass, replace
import math
from typing import Self

from ..errors import LgSerialError, LinkError, NoReplyError
from ..timing import DEAD_SOCKET
from .frames import BROADCAST_ID, Kind, Parser, Reply, Request, garbage_in
from .link import DEFAULT_BAUDRATE, Link
from .opener import Opener, SerialxOpener
from .retry import Retry
from .station import MIN_MISSES, LossRate, ReplyTimes, Station
from .trace import Trace
from .turns import Answer, Job, Priority, Turns

_MAX_HEARD = 256
_BROADCAST_QUIET = 0.1
_MAX_BROADCAST = 3.0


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
        line_times, line_loss = ReplyTimes(), LossRate()
        self._stations: defaultdict[int, Station] = defaultdict(lambda: Station(line_times, line_loss))
        self._loop = asyncio.get_running_loop()
        self._parser = Parser()
        self._turns = Turns()
        self._open: dict[int, _Open] = {}
        self._holder: _Open | None = None
        self._latest: _Open | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._task: asyncio.Task[None] | None = None

    async def __aenter__(self) -> Self:
        self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def start(self) -> None:
        """Begin to open the port. Requests made meanwhile wait for it."""
        self._task = self._loop.create_task(self.link.run(), name=f"lg_serial link {self.link.name}")

    async def close(self) -> None:
        """Fail whatever is waiting and close the port."""
        if task := self._task:
            self._task = None
            task.cancel()
            await asyncio.wait([task])
        self._on_link_change()

    def station(self, set_id: int) -> Station:
        """Return what is known of a Set ID."""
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
        fenced: bool = True,
        slot: float = 0.0,
    ) -> Answer:
        """Send `request` and return its reply, OK or NG.

        `patience` is the least time to wait for it; None waits only for the slot. Without `fenced` the
        request goes out even if an earlier reply could pass for its own. `slot` replaces the usual one.
        """
        self.check()
        # Fences and a link that drops may hold it up for about as long as a reply may take.
        retry = Retry(0.9 * self.station(request.set_id).deadline, request.kind is not Kind.ONCE)
        job = Job(request, priority, self._loop.create_future(), self._loop.time(), patience, fenced, slot, retry)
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
        """Raise LinkError during an outage."""
        if self._is_down:
            raise self._link_error()

    @property
    def _is_down(self) -> bool:
        return self._task is None or (self.link.error is not None and not self.link.is_open)

    def _link_error(self) -> LinkError:
        return LinkError(self.link.error.key if self.link.error else "link_lost")

    def _advance(self) -> None:
        """Give the line to the next job, or arrange to look again when that may be possible."""
        if self._timer:
            self._timer.cancel()
            self._timer = None
        now = self._loop.time()
        if (holder := self._holder) and now >= holder.slot_end:
            self._release(holder, now)
            if holder.job.patience is None or holder.request.set_id == BROADCAST_ID:
                self._give_up(holder)
        if not self._holder and self.link.is_open:
            turn = self._turns.take(now, self._may_go) if now >= self.link.usable_at else self.link.usable_at
            if isinstance(turn, Job):
                self._send(turn, now)
            elif turn < math.inf:
                self._timer = self._loop.call_at(turn, self._advance)
        if self._holder:
            self._timer = self._loop.call_at(self._holder.slot_end, self._advance)

    def _may_go(self, job: Job) -> bool:
        """Allow one open request per display, but never keep a command waiting for a silent poll."""
        other = self._open.get(job.request.set_id)
        return other is None or job.priority is Priority.COMMAND is not other.job.priority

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
            request = station.ledger.fence_for(request, now, station.misses) or request

        sent = self._open[request.set_id] = self._holder = self._latest = _Open(
            job, request, now, now + (job.slot or station.slot)
        )
        if request.set_id == BROADCAST_ID:
            sent.slot_end = now + _BROADCAST_QUIET + (job.slot or max(other.slot for other in self._stations.values()))
            for set_id, other_station in self._stations.items():
                other_station.ledger.sent(replace(request, set_id=set_id), now)
        else:
            station.ledger.sent(request, now)
            patience = job.patience if job.patience and request is job.request else 0.0
            sent.timer = self._loop.call_later(max(station.deadline, patience), self._on_deadline, sent)
        self.trace.sent(now, request)
        if self.tap:
            self.tap(">", request.encode())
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
        self._turns.put_back(job) if job.retry.allows(may_have_acted=may_have_acted) else job.fail(error)

    def _on_deadline(self, sent: _Open) -> None:
        self._give_up(sent)
        self.link.reopen_if_quiet(DEAD_SOCKET)
        self._advance()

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
        self._retry(sent.job, error, may_have_acted=False) if sent.is_fence else sent.job.fail(error)

    def _on_data(self, data: bytes) -> None:
        if self.tap:
            self.tap("<", data)
        now = self._loop.time()
        self.arrivals.append(now)
        if latest := self._latest:
            latest.heard += data[: _MAX_HEARD - len(latest.heard)]
        if (holder := self._holder) and holder.request.set_id == BROADCAST_ID:
            holder.slot_end = min(max(holder.slot_end, now + _BROADCAST_QUIET), holder.sent + _MAX_BROADCAST)
        if replies := self._parser.feed(data, text=any(sent.request.asks_for_text for sent in self._open.values())):
            for reply in replies:
                self._on_reply(reply, now)
            self.link.carried_reply()
            self._loop.call_soon(self._advance)  # After the caller has had the chance to ask again.

    def _sender(self, reply: Reply, now: float) -> int:
        """Some displays answer with Set ID 00. Return whose reply that is, if it can only be one's."""
        owed = [
            set_id
            for set_id, station in self._stations.items()
            if set_id in self._open or (station.times.recent and station.misses < MIN_MISSES)
            if station.ledger.awaiting(replace(reply, set_id=set_id), now) - station.signed
        ]
        return owed[0] if len(owed) == 1 else BROADCAST_ID

    def _on_reply(self, reply: Reply, now: float) -> None:
        as_sent = reply
        if reply.set_id == BROADCAST_ID and BROADCAST_ID not in self._open:
            reply = replace(reply, set_id=self._sender(reply, now))
        station, sent = self._stations.get(reply.set_id), self._open.get(reply.set_id)
        is_exact = sent is not None and sent.request.accepts(reply)
        is_loose = sent and station and sent.request.accepts_loosely(reply) and not station.ledger.explains(reply, now)
        if reply.set_id == BROADCAST_ID or not (is_exact or is_loose):
            sent = None
        self.trace.received(now, as_sent, sent.request if sent else None)
        if station is None or (BROADCAST_ID in self._open and not sent):
            return  # Pieces of colliding replies can look like anything.
        if not sent:
            station.counts["contradicting" if station.ledger.contradicts(reply) else "not_credited"] += 1
        was_owed, seconds = station.ledger.received(reply, now, credited=sent is not None)
        if was_owed:  # Bytes that answer nothing are no sign of life.
            station.answered(seconds)
        if not sent:
            if was_owed and station.on_stray:
                station.on_stray(reply)
            return
        self._finish(sent)
        station.credited(sent.request, as_sent, sent.heard, now - sent.sent)
        if sent.is_fence:
            if station.on_stray:  # The caller never sees this reply either.
                station.on_stray(reply)
            self._retry(sent.job, NoReplyError("no_reply"), may_have_acted=False)
        elif not sent.job.future.done():
            # Without a Set ID it could be a copy of another display's reply.
            is_shared = reply != as_sent and sum(bool(other.times.recent) for other in self._stations.values()) > 1
            is_doubtful = not is_exact or is_shared or station.ledger.doubts(sent.request, reply, now)
            sent.job.future.set_result(Answer(reply, is_doubtful))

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
            listener()
