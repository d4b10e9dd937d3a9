"""Other people's captures, and the reference cases, give their listed answers."""

import csv

import pytest


def test_reference_cases(check, shared):
    cases = list(csv.DictReader((shared / "cases/expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert len(cases) >= 32
    for case in cases:
        record = check(shared / "cases" / case["file"], module=case["module"])
        if case["rule"] == "-":
            assert (record["status"], record["findings"]) == (0, {}), case["file"]
        else:
            assert record["findings"].get(case["rule"]) in case["outcome"].split(" or "), case["file"]
        if case["rows"] != "-":
            assert record["rows"] == case["rows"].split("|")[1:-1], case["file"]


STRAY = {"init.stray-strobe": "warn"}


@pytest.mark.parametrize("name, rows, findings", [
    ("real/hd44780-blink.sr", ["hello, world!", ""], STRAY),
    ("real/hd44780-power.sr", ["hello, world!", ""], STRAY),
    ("real/hd44780-shiftcursor.sr", ["Hello, World?", ""], STRAY),
    ("real/hd44780-customcharacter.sr", ["I ⓪ Arduino! ①", "    ③"], STRAY),
    ("real/hd44780-reset-init-hello.sr", ["Hello LCD", "00unter 0x0"], {**STRAY, "ddram.invalid-address": "warn"}),
    ("real/kingst-fpga-BytesenTop01.csv", ["░" * 16] * 2, {}),
    ("simulated/simavr-avrlibc-4bit-busyflag.vcd", ["     0:00:02", ""], {"busy.overrun": "warn"}),
])
def test_captures_that_pass(check, shared, name, rows, findings):
    record = check(shared / "captures" / name)
    assert (record["status"], record["rows"], record["findings"]) == (0, rows, findings)


def test_what_else_they_must_show(check, shared):
    real = shared / "captures/real"
    assert check(real / "hd44780-power.sr")["by_id"]["timing.e-width"]["outcome"] == "undecided"
    assert check(real / "hd44780-customcharacter.sr")["screen"]["cgram"][:8] == [0, 10, 31, 31, 31, 14, 4, 0]
    assert "nibble phase were inferred" in check(real / "kingst-fpga-BytesenTop01.csv")["said"]


def test_an_fpga_whose_first_wait_is_short(check, shared):
    record = check(shared / "captures/real/kingst-fpga-HelloTest.csv", module="hd44780-20x4")
    assert record["findings"] == {"init.waits": "fail"}
    assert record["by_id"]["init.waits"]["measured"] == pytest.approx(4.05, abs=0.01)
    assert record["capture"]["sample_rate_hz"] == 32e6
    assert record["rows"][0] == "       Hello,"
    assert record["screen"]["codes"][2][8:12] == [0xC4, 0xC4, 0xDB, 0x21]


def test_a_verilog_driver_that_moves_rs_with_e(check, shared):
    record = check(shared / "captures/simulated/icarus-gugolple-4bit.vcd", module="hd44780-20x4")
    assert record["findings"] == {"timing.address-setup": "fail", "init.resync": "warn"}
    assert record["screen"]["codes"] == [list(range(first, first + 20)) for first in (0x41, 0x61, 0x81, 0xA1)]


def test_layout_samples_list_their_channels_or_name_the_export(check, shared):
    closed = {"saleae1.logicdata": "Export Data", "saleae2-I2C.sal": "Export Raw Data",
              "saleae1-analyzer-results-NOT-a-capture.csv": "Export the raw data"}
    samples = list((shared / "captures/formats").iterdir())
    assert len(samples) >= 17
    for path in samples:
        record = check(path)
        assert record["status"] in (2, 3)
        assert closed.get(path.name, "Its channels are") in record["cause"] + record["said"], path.name
