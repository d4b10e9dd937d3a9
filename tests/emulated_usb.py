"""Runs a command with emulated USB devices plugged in. tests/usb/emulator/main.cpp has the options."""

import json
import os
import re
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


def fixture_file(folder, base, text="", name="bench"):
    """A fixture file that extends `base` with some more TOML."""
    path = folder / f"{name}.toml"
    path.write_text(f'format = 1\nextends = "{base}"\n{text}\n')
    return path


def inspect_over_usb(folder, fixture, *arguments, module="hzy-h1602b", **options):
    """`lcdrig run --json`, on an emulated bench that is wired as `fixture` says."""
    return emulated(folder, LCDRIG, "run", "--module", module, "--fixture", fixture, "--json",
                    *arguments, fixture=fixture, module=module, **options)


def watching_fixture(folder, rate, *lines):
    """A fixture file for an fx2lafw alone, with `lines` such as "e" and "rs" on D0 upwards."""
    path = folder / "watching.toml"
    channels = "".join(f'{line} = "D{number}"\n' for number, line in enumerate(lines))
    path.write_text(f'format = 1\n[analyser]\ndriver = "fx2lafw"\nsample-rate = "{rate}"\n'
                    f"[analyser.channels]\n{channels}")
    return path


def traffic(folder, changes):
    """A file for `play`, from (nanoseconds, levels) pairs in which bit n is channel Dn."""
    path = folder / "traffic.txt"
    path.write_text("".join(f"{round(time * 1000)} {levels}\n" for time, levels in changes))
    return path


def recorded(capture, *signals):
    """The changes in a VCD or sigrok session file, with the named `signals` on D0 upwards."""
    if Path(capture).suffix == ".sr":
        text = subprocess.run(["sigrok-cli", "-i", capture, "-O", "vcd"],
                              capture_output=True, text=True, check=True).stdout
    else:
        text = Path(capture).read_text()
    header, body = text.split("$enddefinitions")
    count, unit = re.search(r"\$timescale\s+(\d+)\s*(\w+)", header).groups()
    tick = int(count) * {"ps": 1e-3, "ns": 1, "us": 1e3, "ms": 1e6}[unit]
    codes = {name: code for code, name in re.findall(r"\$var \w+ 1 (\S+) (\S+)", header)}
    masks = {codes[name]: 1 << number for number, name in enumerate(signals)}
    changes, time, levels = {}, 0, 0
    for word in body.split():
        if word[0] == "#":
            time = int(word[1:]) * tick
        elif mask := masks.get(word[1:]):
            changes[time] = levels = levels | mask if word[0] == "1" else levels & ~mask
    return list(changes.items())
