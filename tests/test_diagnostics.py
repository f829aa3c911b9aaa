import asyncio
import json

from custom_components.lg_serial.diagnostics import async_get_config_entry_diagnostics
from simulator import Screen


async def test_diagnostics_tell_the_model_and_hide_addresses_and_serial_numbers(home):
    screen = Screen("75UH5F")
    port = await home.add(screen, mac="a8:23:fe:01:02:03", wake_address="127.0.0.1:9", settle=120)
    screen.unanswered.add("kf")
    await asyncio.sleep(6)
    await home.send("fy", "ff")
    await home.send("sn", "a7 31 32 33 34", force=True)
    port.line.tamper = lambda request, reply: [(0, reply[:-1] if request.startswith(b"fy") else reply)]
    await home.update()
    await asyncio.gather(home.send("fy", "ff"), return_exceptions=True)

    result = await async_get_config_entry_diagnostics(home.hass, home.entry)
    (display,) = result["displays"]
    assert (display["family"], display["learned"]["identity"]["model"]) == ("signage_webos", "75UH5F-HJ")
    assert ("backlight" in display["learned"]["supported"], display["codes"]["input"]) == (True, "90")
    assert (min(display["reply_times_ms"]), display["replies"]["no_reply"] > 0) == (70, True)
    assert len(result["frames"]) == 200
    text = json.dumps(result)
    assert all(
        frame in text for frame in ("> xb 01 ff", "< b 01 OK90x", "! no reply to kf 01", "< y 01 OK**REDACTED**x")
    )
    assert [one for one in ("127.0.0.1", "a8:23", "123ABCDEF456", "31 32 33", "313233") if one in text] == []
