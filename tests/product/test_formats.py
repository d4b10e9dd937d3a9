"""Files that users stored with format 1. They stay as they are, and must always open whole."""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data" / "format-1"


def contains(whole, part):
    if isinstance(part, dict):
        return all(key in whole and contains(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(contains, whole, part))
    return whole == part


@pytest.mark.parametrize("name", ["inspection.json", "firmware.json"])
def test_a_record_loses_nothing(lcdrig, tmp_path, name):
    stored = json.loads((DATA / name).read_text())
    assert lcdrig("report", DATA / name, "--out", tmp_path).returncode == 1
    assert contains(json.loads((tmp_path / "record.json").read_text()), stored)


def test_a_profile_and_a_fixture_still_mean_the_same(lcdrig):
    record = lcdrig.record("run", "--module", DATA / "profile.toml", "--fixture", DATA / "fixture.toml")
    limits = {row["name"]: row for row in record["limits"]}
    assert (record["verdict"], record["module"]) == ("pass", "format-1-module")
    assert (limits["idd"]["max"], limits["e-width"]["min"]) == (2.5, 300)
    assert [len(row) for row in record["screen"]["rows"]] == [20] * 4
    assert "command time 180 ns to 220 ns" in record["bench"]["calibration"]
    assert record["by_id"]["timing.e-width"]["uncertainty"] == 10
    assert record["by_id"]["supply.backlight"]["min"] == 10
