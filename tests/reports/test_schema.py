"""Holds the output of `run` and `check` to docs/record.schema.json."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

ANSWERS = Path(__file__).parents[2] / "examples/simulated-answers.txt"
SCHEMA = json.loads((Path(__file__).parents[2] / "docs/record.schema.json").read_text())


def problems(record):
    """Stricter than the published schema: a field that it does not describe is a problem too."""

    def closed(part):
        return {**part, "additionalProperties": False} if "properties" in part else part

    strict = {**closed(SCHEMA), "$defs": {name: closed(part) for name, part in SCHEMA["$defs"].items()}}
    return [f"{error.json_path}: {error.message[:200]}"
            for error in Draft202012Validator(strict).iter_errors(record)]


def output(lcdrig, verdict, *arguments):
    record = json.loads(lcdrig(*arguments, "--json").stdout)
    assert record["verdict"] == verdict, record.get("cause")
    return record


def test_the_schema_accepts_a_whole_record_and_refuses_a_wrong_one(report, record):
    Draft202012Validator.check_schema(SCHEMA)
    written = json.loads(report(record, "--json").stdout)
    assert problems(written) == []
    for change in [{"verdict": "pass"}, {"verdict": "good"}, {"unknown": 1}, {"checks": [{}]}]:
        assert problems({**written, **change})


@pytest.mark.parametrize("verdict, module, options", [
    ("pass", "hzy-h1602b", ["--seed", 7]),
    ("pass", "1602a", ["--suite", "ddram"]),
    ("fail", "hzy-h1602b", ["--fault", "ddram-bit:0x27.3=1"]),
    ("fail", "hzy-h1601l", ["--fault", "short:db1,db2"]),
    ("fail", "hzy-h1602b", ["--fault", "min-pulse:250ns"]),
    ("incomplete", "t1602c01a", []),
    ("pass", "t1602c01a", ["--interface", "spi", "--visual", "--answers", ANSWERS]),
    ("error", "no-such-module", []),
])
def test_records_of_run(lcdrig, verdict, module, options):
    record = output(lcdrig, verdict, "run", "--module", module, "--fixture", "virtual", *options)
    assert problems(record) == []


def test_records_of_check(lcdrig, tmp_path):
    lcdrig("run", "--module", "hzy-h1602b", "--fixture", "virtual", "--out", tmp_path)
    record = output(lcdrig, "fail", "check", tmp_path / "capture.sr", "--module", "hd44780-16x2",
                    "--expect-row", "1=not shown")
    assert any("occurrences" in check for check in record["checks"])
    assert problems(record) == []


def test_records_of_real_captures(lcdrig, shared):
    captures = [(path, "hd44780-16x2") for path in sorted((shared / "captures/real").glob("*.sr"))]
    assert captures
    for row in (shared / "cases/expected.tsv").read_text().splitlines()[1:]:
        name, module = row.split("\t")[:2]
        captures.append((shared / "cases" / name, module))
    for capture, module in captures:
        record = json.loads(lcdrig("check", capture, "--module", module, "--json").stdout)
        assert record["verdict"] != "error", capture.name
        assert problems(record) == [], capture.name
