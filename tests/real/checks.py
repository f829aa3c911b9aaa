"""What the tests against a Home Assistant process share."""

import re
import time


def wait_for(condition, within=30):
    deadline = time.monotonic() + within
    while not condition():
        assert time.monotonic() < deadline, f"not within {within} s"
        time.sleep(0.1)


def complaints(log):
    """Return the warnings and errors that involve the integration, except that it is a custom one."""
    records = re.split(r"\n(?=\d{4}-)", log.read_text())
    ours = [record for record in records if re.search(r" (WARNING|ERROR) .*lg_serial", record, re.DOTALL)]
    assert "We found a custom integration" in ours[0]
    return ours[1:]
