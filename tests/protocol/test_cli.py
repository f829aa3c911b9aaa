"""The command line. Its event loop gets a virtual clock and the simulated line."""

import asyncio
import json
import re
import sys
import tomllib

import pytest

from custom_components.lg_serial.protocol import cli
from simulator import Quirk, Screen
from simulator.clock import virtual_time
from tests.rig import ROOT, Rig, writes


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    def run(arguments, *screens, quirks=()):
        """Return the exit code, the output, the error output and what was written to the displays."""
        sent = []

        async def on_a_line(command):
            with virtual_time():
                async with Rig(tmp_path) as rig:
                    port = await rig.port(*screens, pty=True, quirks=quirks)
                    (link := tmp_path / "tty").unlink(missing_ok=True)
                    link.symlink_to(port.url)
                    try:
                        return await command
                    finally:
                        sent.extend(writes(port))

        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            monkeypatch.setattr(asyncio, "run", lambda command: runner.run(on_a_line(command)))
            code = cli.main([str(tmp_path / "tty"), *arguments.split()])
        return code, *capsys.readouterr(), sent

    return run


@pytest.mark.parametrize(
    ("arguments", "output", "sent"),
    [
        ("get volume", "12", []),
        ("get power", "on", []),
        ("get Source --json", '{"input": "HDMI 1"}', []),
        ("set volume 20", "volume: 20", [b"kf 01 14\r"]),
        ("set input hdmi 2", "input: HDMI 2", [b"xb 01 91\r"]),
        ("set mute on", "mute: on", [b"ke 01 00\r"]),
        ("set aspect-ratio 4:3", "aspect_ratio: 4_3", [b"kc 01 01\r"]),
        ("set power off", "power: off", [b"ka 01 00\r"]),
        ("key menu down", "pressed: menu down", [b"mc 01 43\r", b"mc 01 41\r"]),
        ("get volume --dsrdtr --set-id 1.", "12", []),
        ("tune 7.2.", "channel: 7-2", [b"ma 01 00 00 07 00 02 22\r"]),
        ("set channel 7. --country de", "channel: 7", [b"ma 01 00 07 10\r"]),
        ("send kf ff", "OK 0c", []),
        ("send km 1 --force", "OK 01", [b"km 01 01\r"]),
    ],
)
def test_commands(run, arguments, output, sent):
    assert run(arguments, Screen("42LK550")) == (0, f"{output}\n", "", sent)


def test_scan_lists_displays_and_twins_with_a_progress_bar(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    code, output, progress, _ = run("scan", Screen("37LB5D", 3), Screen("UN570H", 5), Screen("UN570H", 5))
    assert (code, output.splitlines()) == (
        0,
        ["Set ID 3: on, TV, 2007 (North America)", "Set ID 5: garbled; two displays may have this Set ID"],
    )
    assert progress.endswith("100%\n")


def test_status_as_json_with_a_trace(run):
    code, output, trace, sent = run("--set-id 12 status --json --trace", Screen("75UH5F", 12))
    expected = {"set_id": 12, "family": "signage_webos", "power": True, "model": "75UH5F-HJ", "hours_in_use": 7210}
    assert (code, sent) == (0, [])
    assert json.loads(output).items() >= expected.items()
    assert trace.startswith("> ka 0c ff\\r\n< a 0c OK01x\n")


def test_status_names_the_family_as_scan_does(run):
    assert "family: TV, 2009 to 2013\n" in run("status", Screen("42LK550"))[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [("scan", "give the port first"), ("get volume", "give the port first"), ("COM3", "required: COMMAND")],
)
def test_a_forgotten_port_or_command_is_named(capsys, arguments, words):
    with pytest.raises(SystemExit, match="2"):
        cli.main(arguments.split())
    assert words in capsys.readouterr().err


@pytest.mark.parametrize("arguments", ["set power on", "key power"])
def test_a_display_that_is_silent_in_standby_can_be_woken(run, arguments):
    screen = Screen("42LK550", on=False)
    assert (run(arguments, screen)[0], screen.on) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ("get backlight", 1, "refused"),
        ("set volume loud", 2, "0 to 100"),
        ("get aspect", 2, "aspect_ratio"),
        ("get qqq", 2, "--list-settings"),
        ("tune 7", 2, "--country"),
        ("tune seven", 2, "7-2"),
        ("get channel", 2, "--country"),
        ("get backlight --family monitor", 2, "--model"),
        ("status --set-id 0", 2, "scan command without --set-id"),
        ("key up dwon", 2, "down"),
        ("key netflix", 2, "no key netflix. If it should, give the number on its label with --model"),
        ("send menu 01", 2, "use the key command"),
        ("send fk 02", 2, "--force"),
        ("status --set-id 1,2", 2, "one Set ID"),
        ("status --set-id 0", 2, "1 to 1000"),
        ("status --set-id 2", 4, "null-modem"),
        ("scan --set-id 2", 4, "--baudrate 115200"),
        ("scan --set-id 2", 4, "service menu"),
        ("scan --set-id 2", 4, "2. The display is on another port"),
        ("key up --set-id 2", 4, "null-modem"),
        ("get volume --set-id 3", 5, "is off"),
    ],
)
def test_errors_have_their_exit_codes_and_nothing_is_written(run, arguments, code, words):
    result, output, error, sent = run(f"{arguments} --json", Screen("37LB5D"), Screen("UN570H", 3, on=False))
    assert (result, sent) == (code, [])
    assert words in error
    assert not re.search(r"\b(field|options?)\b", error)
    assert json.loads(output)["message"] == error.strip()


def test_a_model_number_decides_the_codes(run):
    assert run("--model 32lc4 --country de set input hdmi 2", Screen("32LC4"))[::3] == (0, [b"kb 01 08\r"])
    code, output, error, _ = run("--model 42ZZ1 get input", Screen("42LK550"))
    assert (code, output, "is not known" in error) == (0, "HDMI 1\n", True)


@pytest.mark.parametrize(
    ("model", "row"),
    [
        ("37LB5D", {"request": "kb 01 ff\r", "reply": "kb 01 ff\r\nb 01 OK07x\r\n", "ms": 72}),
        ("75UH5F", {"request": "fy 01 ff\r", "reply": "y 01 OK000000000000x", "ms": 80}),
    ],
)
def test_a_report_has_every_raw_reply_but_no_serial_number(run, tmp_path, monkeypatch, model, row):
    monkeypatch.chdir(tmp_path)
    assert run(f"report --model {model}", Screen(model)) == (0, "file: lg-report.json\n", "", [])
    report = json.loads(text := (tmp_path / "lg-report.json").read_text())
    assert (report["model_number"], row in report["replies"]) == (model, True)
    assert [secret for secret in ("123ABC", str(tmp_path)) if secret in text] == []
    assert run("report missing/report.json", Screen(model))[0] == 2


def test_ng_to_a_raw_command_is_printed_and_fails(run):
    assert run("send zz ff", Screen("42LK550"))[:2] == (1, "NG 01\n")


def test_turning_off_on_a_dead_cable_is_no_success(run):
    assert run("set power off")[0] == 4


@pytest.mark.parametrize(("arguments", "code"), [("status", 4), ("set power on --wake-timeout 5", 5)])
def test_silence_gets_the_causes_of_this_kind_of_line(run, arguments, code):
    result, _, error, _ = run(arguments)
    assert (result, ". The display is on another port" in error) == (code, True)
    assert not re.search("bridge|ESPHome|AUX-2", error)


def test_a_missing_port_gets_the_advice_of_its_kind(capsys, tmp_path, monkeypatch):
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        monkeypatch.setattr(asyncio, "run", runner.run)
        assert cli.main([str(tmp_path / "missing"), "status"]) == 3
    assert capsys.readouterr().err.endswith("needs it passed through.\n")


def test_the_cable_is_not_blamed_once_the_display_has_answered(run):
    code, _, error, _ = run("get backlight", Screen("37LB5D", quirks=[Quirk.SILENT_REFUSALS]))
    assert (code, "null-modem" in error) == (4, False)


def test_garbage_gets_the_flows_diagnosis(run):
    code, _, error, _ = run("status", quirks=[Quirk.WRONG_BAUD_RATE])
    assert (code, "baud rate" in error) == (4, True)


def test_a_channel_is_tuned_on_the_tuner_that_is_showing_and_can_be_read(run):
    screen = Screen("42LK550")
    screen.values["xb"] = 0x01
    assert run("tune 7-2", screen)[3] == [b"ma 01 00 00 07 00 02 26\r"]
    assert run("get channel --country us", screen)[:2] == (0, "7-2\n")


def test_scan_finds_a_tv_at_115200_baud_and_says_how_to_reach_it(run):
    line = Screen("OLED55C2", 4), Screen("OLED55C2", 1, thinking=0.1)
    code, output, _, sent = run("scan", *line, quirks=[Quirk.ONLY_115200_BAUD])
    assert (code, output.count("Set ID"), "Add --baudrate 115200" in output, sent) == (0, 2, True, [])
    assert run("get volume --baudrate 115200", *line, quirks=[Quirk.ONLY_115200_BAUD])[:2] == (0, "12\n")


def test_swapped_wires_are_named(run):
    code, _, error, _ = run("scan", quirks=[Quirk.ENDLESS_NULS])
    assert (code, "wires are swapped" in error) == (4, True)


def test_the_version_and_the_settings_need_no_port(capsys):
    for flag in ("--version", "--list-settings"):
        with pytest.raises(SystemExit, match="0"):
            cli.main([flag])
    version, *settings = capsys.readouterr().out.splitlines()
    assert version == f"lg-serial {tomllib.loads((ROOT / 'pyproject.toml').read_text())['project']['version']}"
    assert set(settings) >= {"power", "volume", "channel", "hours_in_use (read only)"}
