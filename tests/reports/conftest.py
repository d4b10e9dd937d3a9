"""A made-up record that has every part, for the tests of `lcdrig report`."""

import json

import pytest
from browser import chromium


def screen(*rows):
    rows = [row.ljust(16) for row in rows]
    return {"rows": rows, "codes": [[ord(c) for c in row] for row in rows]}


def check(name, outcome, message, **more):
    return {"id": name, "outcome": outcome, "message": message, "source": "Sheet 12.1", **more}


@pytest.fixture(scope="session")
def browser():
    with chromium() as driver:
        yield driver


@pytest.fixture
def record():
    signals = [
        {"name": "E", "starts_high": False, "toggles_ns": [15203100, 15203220]},
        {"name": "RS", "starts_high": True, "toggles_ns": []},
    ]
    waveform = {"from_ns": 15202900, "to_ns": 15203700, "signals": signals,
                "mark_from_ns": 15203100, "mark_to_ns": 15203220}
    occurrence = {"time_ns": 15203100, "transfer": "write data 0x41 'A'", "measured": 120,
                  "waveform": waveform}
    nanoseconds = {"uncertainty": 10, "unit": "ns"}
    return {
        "format": 1, "verdict": "fail", "cause": "E is too short.", "simulated": True,
        "job": "inspection", "module": "hzy-h1602b", "serial": "U-1", "interface": "parallel",
        "supply_v": 5, "started": "2026-01-30T14:06:09Z", "version": "0.1.0", "partial": False,
        "glass_inspected": False,
        "checks": [
            check("presence", "pass", "It answers."),
            check("init.resync", "warn", "It does not resynchronise."),
            check("timing.e-width", "fail", "E is too short.", measured=120, min=140, count=12,
                  fix="Hold E high longer.", occurrences=[occurrence], **nanoseconds),
            check("timing.data-hold", "undecided", "Sample faster.", measured=10, min=10,
                  **nanoseconds),
            check("timing.e-cycle", "pass", "It works at the limit.", measured=5000, min=1200,
                  sweep=[{"value": 1200, "works": True}, {"value": 600, "works": False}],
                  **nanoseconds),
            check("busy.oscillator", "pass", "It is in range.", measured=270, uncertainty=8,
                  min=190, max=350, unit="kHz"),
            check("ddram.march", "fail", "A bit is stuck.", pins=[10],
                  cells=[{"memory": "ddram", "address": 0x27, "bits": 8}]),
            check("supply.backlight", "skipped", "There is no meter."),
        ],
        "not_measured": [{"what": "rise time", "why": "It needs an oscilloscope."}],
        "screen": screen("hello, world!", "row two"),
        "sightings": [{"pattern": "map", "question": "Is it so?", "answer": "yes",
                       "answered_by": "file", "expected": screen("ABCD", "abcd")}],
        "firmware": {"transfers": 40, "slow_screen": screen("hlo, wrd!", ""),
                     "screens": [{"time_ns": 5000000, "screen": screen("boot", "")}]},
        "limits": [{"name": "e-width", "title": "E pulse width", "min": 140, "unit": "ns",
                    "source": "Sheet 12.1"}],
    }


@pytest.fixture
def report(lcdrig, tmp_path):
    """Runs `lcdrig report` on a record. The result's `out` is the folder that it wrote."""

    def run(record, *options):
        (tmp_path / "saved.json").write_text(json.dumps(record))
        result = lcdrig("report", tmp_path / "saved.json", "--out", tmp_path / "out", *options)
        result.out = tmp_path / "out"
        return result

    return run
