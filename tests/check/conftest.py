from pathlib import Path

import pytest
from capture_files import vcd
from summary import summarised


@pytest.fixture
def check(lcdrig, tmp_path):
    """Checks a file, or Wires by way of a VCD. The record gains "findings" and trimmed "rows"."""

    def run(capture, *options, module=None):
        if not isinstance(capture, Path):
            is_st7032 = type(capture).__name__.startswith("St7032")
            module = module or ("t1602c01a" if is_st7032 else None)
            capture = vcd(tmp_path / "capture.vcd", capture)
        record = lcdrig.record("check", capture, "--module", module or "hd44780-16x2", *options)
        return summarised(record)

    return run
