"""check --live, through libsigrok and an emulated fx2lafw."""

from pathlib import Path

import pytest
from bus_traffic import MS, US, Backpack, Parallel
from capture_files import words
from emulated_usb import LCDRIG, emulated, traffic, watching_fixture
from summary import summarised


@pytest.fixture
def watch(tmp_path):
    def run(host, *options, fixture=None, **emulation):
        fixture = fixture or watching_fixture(tmp_path, "12 MHz", *map(str.lower, host.names))
        result = emulated(tmp_path, LCDRIG, "check", "--live", "--fixture", fixture, "--module", "hd44780-16x2",
                          "--duration", "150ms", "--out", tmp_path / "out", "--json", *options,
                          fixture=fixture, play=traffic(tmp_path, words(host)), **emulation)
        return {**summarised(result.record), "status": result.returncode, "stderr": result.stderr}

    return run


def test_a_board_is_started_once_the_analyser_samples(watch, check, tmp_path):
    sampling, started = tmp_path / "sampling", tmp_path / "started"
    record = watch(Parallel().init().data("Hello"), "--expect-row", "1=Hello",
                   "--start", f"test -e {sampling} && echo flashed && touch {started}",
                   sampling=sampling, play_when=started)
    assert (record["status"], record["findings"], record["simulated"]) == (0, {}, False)
    assert "flashed" in record["stderr"]
    evidence = check(tmp_path / "out/capture.sr", "--expect-row", "1=Hello")
    assert evidence["checks"] == record["checks"]


def test_the_example_fixture_finds_a_mistake(watch):
    host = Parallel().init().command(1, pause=100 * US).data("Hello")
    on_probes = host.renamed({name: name for name in ["E", "RS", "RW", "none", "DB4", "DB5", "DB6", "DB7"]})
    record = watch(on_probes, fixture=Path(__file__).resolve().parents[2] / "examples/watch.toml")
    assert (record["status"], record["findings"]) == (1, {"busy.overrun": "fail"})


def test_a_backpack(watch):
    record = watch(Backpack().init().data("Hi"))
    assert (record["status"], record["rows"][0]) == (0, "Hi")


def test_a_silent_bus_is_incomplete(watch):
    record = watch(Parallel().wait(MS))
    assert record["status"] == 3 and "no transfer" in record["cause"]


def test_a_failed_start_is_an_error(watch):
    record = watch(Parallel().init().data("Hello"), "--start", "exit 7")
    assert (record["status"], record["checks"]) == (2, []) and "status 7" in record["cause"]


@pytest.mark.parametrize("mishap", ["analyser-overflows", "analyser-unplugged"])
def test_a_short_capture_is_an_error(watch, mishap):
    record = watch(Parallel().init().data("Hello"), mishap=mishap)
    assert (record["status"], record["verdict"]) == (2, "error")


def test_a_simulated_fixture_is_refused(lcdrig):
    result = lcdrig("check", "--live", "--fixture", "virtual", "--duration", "1s", "--module", "1602a")
    assert result.returncode == 2 and "needs a real analyser" in result.stderr
