"""Runs a command with emulated USB devices plugged in. tests/usb/emulator/main.cpp has the options."""

import json
import os
import subprocess
from pathlib import Path

BUILD = Path(os.environ.get("LCDRIG_BUILD", Path(__file__).resolve().parent.parent / "build"))
LCDRIG = BUILD / "lcdrig"


def emulated(folder, *command, **options):
    """Options are given as `fixture="ft232h", play_when=path, fault=["absent"]`.

    The finished process has two more attributes: `bench` is the emulator's report, and `record` is
    its output as JSON if the command has --json, with the checks by id under "by_id".
    """
    report = folder / "bench.json"
    arguments = [BUILD / "usb-emulator", "--report", report]
    for name, values in options.items():
        for value in values if isinstance(values, list) else [values]:
            arguments += ["--" + name.replace("_", "-"), value]
    environment = {**os.environ, "XDG_DATA_HOME": str(folder / "data")}
    environment.pop("LCDRIG_FIXTURE", None)
    result = subprocess.run(
        [*map(str, [*arguments, "--", *command])],
        capture_output=True, text=True, timeout=600, stdin=subprocess.DEVNULL, env=environment,
    )
    assert result.returncode != 125, result.stderr
    result.bench = json.loads(report.read_text())
    if "--json" in command:
        assert result.stdout, result.stderr
        result.record = json.loads(result.stdout)
        result.record["by_id"] = {check["id"]: check for check in result.record.get("checks", [])}
    return result
