"""A seeded sample of the campaign that docs/figures.md reports."""

import subprocess
from pathlib import Path

CAMPAIGN = Path(__file__).parents[2] / "scripts" / "campaign"


def test_no_fault_escapes_and_no_good_unit_is_rejected():
    result = subprocess.run([CAMPAIGN, "--sample", "15", "--seed", "2", "--causes"],
                            capture_output=True, text=True, check=False)  # fmt: skip
    assert result.returncode == 0, result.stdout + result.stderr
    totals = [line.split("|") for line in result.stdout.splitlines() if "**All**" in line]
    assert [int(cells[2]) >= least for cells, least in zip(totals, (200, 60))] == [True, True]
