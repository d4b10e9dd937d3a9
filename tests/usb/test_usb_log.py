"""--log-usb, and --replay-usb with no instrument plugged in."""

import re

import pytest
from emulated_usb import fixture_file, inspect_over_usb


def replay(lcdrig, fixture, log, *arguments):
    return lcdrig.record("run", "--module", "hzy-h1602b", "--fixture", fixture, "--replay-usb", log,
                         *arguments)


@pytest.mark.parametrize("fixture, trouble, status", [
    ("breadboard", {}, 0),
    ("ft2232h", {"fault": "ddram-bit:0x27.3=1"}, 1),
    ("ft232h", {"mishap": "unplugged", "at": 20}, 2),
    ("breadboard", {"mishap": "analyser-unplugged"}, 2),
])
def test_a_replay_ends_as_the_logged_run_did(lcdrig, tmp_path, fixture, trouble, status):
    log = tmp_path / "logs" / "usb.log"
    logged = inspect_over_usb(tmp_path, fixture, "--log-usb", log, **trouble)
    replayed = replay(lcdrig, fixture, log)
    assert replayed["status"] == logged.returncode == status
    assert replayed["checks"] == logged.record["checks"]
    assert replayed.get("cause") == logged.record.get("cause")
    assert replayed["simulated"] and "replays the log" in " ".join(replayed["notes"])


@pytest.fixture
def logged(lcdrig, tmp_path):
    """A fixture with an analyser and a multimeter, the log of a run on it, and its record."""
    fixture = fixture_file(tmp_path, "virtual-basic", '[meter.logic]\ndriver = "uni-t-ut61e"')
    log = tmp_path / "usb.log"
    record = lcdrig.record("run", "--module", "hzy-h1602b", "--fixture", fixture, "--log-usb", log)
    assert record["by_id"]["supply.idd"]["outcome"] == "pass"
    return fixture, log, record


def test_a_log_survives_being_saved_on_windows(lcdrig, logged):
    fixture, log, record = logged
    log.write_bytes(log.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert replay(lcdrig, fixture, log)["checks"] == record["checks"]


@pytest.mark.parametrize("damage, words", [
    (lambda text: "hello", "is not a USB log"),
    (lambda text: "\n".join(text.splitlines()[:60]), "usb.log:60: the log ends here"),
    (lambda text: text.replace("< faab", "< faaz", 1), "usb.log:7: the log is damaged"),
    (lambda text: re.sub(r"(analyser finish\n< \d+) \d+", r"\1 0", text), "the log is damaged"),
    (lambda text: re.sub(r"(meter logic\n<) \S+", r"\1 nan", text), "the log is damaged"),
], ids=["another file", "cut short", "bad reply", "bad capture", "bad reading"])
def test_a_damaged_log_is_an_error_that_names_its_line(lcdrig, logged, damage, words):
    fixture, log, _ = logged
    log.write_text(damage(log.read_text()))
    record = replay(lcdrig, fixture, log)
    assert record["status"] == 2 and words in record["cause"]


def test_a_replay_with_other_options_is_an_error(lcdrig, logged):
    fixture, log, _ = logged
    record = replay(lcdrig, fixture, log, "--suite", "cgram")
    assert record["status"] == 2 and "this run asks for something else" in record["cause"]
    before = log.read_bytes()
    assert replay(lcdrig, fixture, log, "--log-usb", log)["status"] == 2
    assert log.read_bytes() == before


def test_a_log_that_cannot_be_made_stops_the_run_before_power(tmp_path):
    result = inspect_over_usb(tmp_path, "ft232h", "--log-usb", tmp_path)
    assert result.returncode == 2 and "cannot write the USB log" in result.record["cause"]
    assert result.bench["powered_transfers"] == 0
