"""The clock, and the durations that depend on each other, in seconds. The others stand beside their one use."""

import asyncio

# The least and the most that a request waits for its reply. In between it follows the display's reply time.
MIN_DEADLINE, MAX_DEADLINE = 0.5, 8.0
# Changing the input or the picture mode can take a display about a second.
COMMAND_PATIENCE = 1.5
# With the wait for its first reply, a write is tried for ten seconds.
WRITE_LIMIT = 10 - COMMAND_PATIENCE
# Silence of this length is standby. With a poll each second, that shows within 6 s.
SILENCE = 4.0
# A dead socket looks like standby, so under a display that is on it is replaced first.
SUSPECT_SOCKET = SILENCE - 2 * MIN_DEADLINE
# In standby only waiting tells a slow reply from a lost one.
STANDBY_PATIENCE = SILENCE - MIN_DEADLINE
# The longest that displays are reported to be deaf while they start or stop.
DEAF = 12.0
# For this long after it has woken, or changed its input or picture mode, a display may refuse what it otherwise takes.
SETTLING_AFTER_WAKING, SETTLING_AFTER_CHANGE = DEAF + 3, 3.0
# The time for a change of power: a display may first have to finish the opposite one.
TRANSITION = 2.5 * DEAF
# In standby a silent socket is replaced this often, which leaves a turn-on time to get through.
DEAD_SOCKET = TRANSITION - 10
# The calls of one action arrive within a moment, which is so many short sleeps. One long sleep could run out while
# something else holds the event loop, and the calls with it.
MOMENT, _SHORT_SLEEP = 5, 0.004


def now() -> float:
    """Return the event loop's time."""
    return asyncio.get_running_loop().time()


async def wait_a_moment(sleeps: int = MOMENT) -> None:
    """Give the other calls of the same action the time to arrive."""
    for _ in range(sleeps):
        await asyncio.sleep(_SHORT_SLEEP)
