"""--expect-row, --baseline, --mask, --allow, --strict, --transcript, and the reports."""

import json
from pathlib import Path

import jsonschema
import pytest
from bus_traffic import MS, US, Parallel
from capture_files import vcd


def screens(*texts, pause=120 * US, hold=50 * MS, **timing):
    host = Parallel(**timing).init()
    for text in texts:
        host.command(0x01).data(text, pause=pause).wait(hold)
    return host


@pytest.fixture
def against(check, tmp_path):
    def run(before, after, *options):
        check(before, "--out", tmp_path / "before")
        return check(after, "--baseline", tmp_path / "before/record.json", *options)

    return run


@pytest.mark.parametrize("sent, options, status", [
    ("23 C", ["1=23 C", "--expect-row", "2="], 0),
    ("23 C", ["1=23"], 1),
    ("23 C", ["1=24 C"], 1),
    ("23 C", ["1=24 C", "--mask", "1:1-2"], 0),
    ("23\xdfC \x02", ["1=23{0xDF}C {2}"], 0),
    ("23 C", ["3=23 C"], 2),
    ("23 C", ["1=Seventeen letters"], 2),
    ("23 C", ["1=23 C", "--mask", "1:9-17"], 2),
])
def test_expected_rows(check, sent, options, status):
    assert check(screens(sent), "--expect-row", *options)["status"] == status


def test_cells_that_were_not_seen_cannot_pass(check):
    host = Parallel().init()
    start = host.now - 100
    record = check(host.command(0x80).data("Hello").since(start), "--expect-row", "1=Hello")
    assert (record["status"], record["by_id"]["screen.expected"]["outcome"]) == (3, "undecided")


def test_jitter_is_no_change(against):
    record = against(screens("Boot", "Ready"), screens("Boot", "Ready", pause=131 * US, hold=43 * MS, width=610))
    assert (record["status"], record["by_id"]["screen.baseline"]["outcome"]) == (0, "pass")
    assert "lost margin" not in record["said"]


@pytest.mark.parametrize("texts, shown", [
    (["Boot", "Reedy"], "Reedy"), (["Ready"], "Boot"), (["Boot", "Fault", "Ready"], "Fault"),
    (["Ready", "Boot"], "Ready"), (["Boot"], "no longer appears"),
])
def test_a_changed_sequence_fails(against, texts, shown):
    record = against(screens("Boot", "Ready"), screens(*texts))
    assert record["findings"] == {"screen.baseline": "fail"} and shown in record["cause"]


def test_a_changed_glyph_fails(against):
    before, after = (screens().command(0x40).data([row] * 8).command(0x80).data([0]) for row in (1, 2))
    assert "another glyph" in against(before, after)["cause"]


def test_a_mask_leaves_out_a_clock(against):
    before, after = screens("Up 10:01", "Up 10:02"), screens("Up 17:58", "Up 17:59", "Up 18:00")
    assert against(before, after)["status"] == 1
    assert against(before, after, "--mask", "1:4-8")["status"] == 0


def test_only_a_new_warning_fails(against):
    hasty = screens("Ready", pause=45 * US)
    assert "busy.overrun (warn)" in against(screens("Ready"), hasty)["cause"]
    assert against(hasty, hasty)["status"] == 0
    assert against(screens("Ready"), hasty, "--allow", "busy.overrun")["status"] == 0


def test_lost_margin_is_reported(against):
    record = against(screens("Ready"), screens("Ready", width=250))
    assert record["status"] == 0 and "timing.e-width has lost margin: 20 ns, down from 370 ns" in record["said"]


def test_the_baseline_is_not_overwritten(against, tmp_path):
    assert against(screens("Ready"), screens("Other"), "--out", tmp_path / "before")["status"] == 2
    assert "Ready" in (tmp_path / "before/record.json").read_text()


def test_a_waiver_stays_in_the_report(check, tmp_path):
    record = check(screens("Ready", width=200), "--allow", "timing.e-width", "--out", tmp_path)
    assert (record["status"], record["by_id"]["timing.e-width"]["waived"]) == (0, "fail")
    assert "without --allow: fail" in (tmp_path / "report.html").read_text()
    assert '"timing.e-width"?' in check(screens("Ready"), "--allow", "timing.ewidth")["cause"]


def test_strict(check):
    assert check(screens("Ready"), "--strict")["status"] == 0
    assert check(screens("Ready", pause=45 * US), "--strict")["status"] == 1
    assert [check(screens("Ready"), "--sample-rate", "2.5MHz", *more)["status"] for more in ([], ["--strict"])] == [0, 3]


def test_the_transcript(lcdrig, tmp_path):
    path = vcd(tmp_path / "a.vcd", Parallel().init().command(0xC1).data("A"))
    lines = lcdrig("check", path, "--module", "1602a", "--transcript").stdout.splitlines()
    assert lines[0].split(maxsplit=2) == ["50.000800", "ms", "function set: 8-bit (nibble 0x3)"]
    assert [line.split(maxsplit=2)[2] for line in lines[9:11]] == ["set DDRAM address 0x41 (0xC1)", "write data 0x41 'A'"]


def test_the_reports_hold_screens_and_waveforms(check, tmp_path):
    check(screens("<b>Boot", "Ready", pause=45 * US), "--out", tmp_path)
    record = json.loads((tmp_path / "record.json").read_text())
    jsonschema.validate(record, json.loads((Path(__file__).parents[2] / "docs/record.schema.json").read_text()))
    assert [each["screen"]["rows"][0].rstrip() for each in record["firmware"]["screens"]] == ["<b>Boot", "Ready"]
    page = (tmp_path / "report.html").read_text()
    assert "2 of 2, at" in page and ">DB4<" in page and "<b>Boot" not in page


@pytest.mark.parametrize("options, cause", [
    ([], "give one of"), (["a.vcd", "--live"], "give one of"), (["a.vcd", "--fault", "absent"], "with --avr"),
    (["--avr", "a.elf", "--duration", "1s"], "--clock is missing"), (["a.vcd", "--sample-rate", "24"], "--sample-rate"),
    (["a.vcd", "--map", "e:D0"], "LINE=CHANNEL"), (["a.vcd"], "cannot read a.vcd"),
])
def test_bad_options(lcdrig, options, cause):
    result = lcdrig("check", "--module", "1602a", *options)
    assert result.returncode == 2 and cause in result.stderr
