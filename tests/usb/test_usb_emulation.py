"""Holds the emulated devices to clients that share no code with lcdrig."""

import array
import sys
from pathlib import Path

import pytest
from emulated_usb import emulated

CLIENT = [sys.executable, "-B", Path(__file__).with_name("pyftdi_client.py")]
URLS = {"ft232h": "ftdi://ftdi:232h:EMULATED/1", "ft2232h": "ftdi://ftdi:2232h:EMULATED/1"}


@pytest.mark.parametrize("bridge", URLS)
def test_pyftdi_writes_text_and_reads_it_back(tmp_path, bridge):
    result = emulated(tmp_path, *CLIENT, URLS[bridge], "text", fixture=bridge)
    assert result.stdout == "pyftdi\n", result.stderr
    assert bytes(result.bench["ddram"][:8]) == b"pyftdi  "


def test_a_write_deadlocks_unless_its_replies_are_read(tmp_path):
    result = emulated(tmp_path, *CLIENT, URLS["ft232h"], "flood", fixture="ft232h")
    assert result.stdout == "deadlock\n", result.stderr


def test_sigrok_cli_captures_what_pyftdi_writes(tmp_path):
    fixture = tmp_path / "probed.toml"
    fixture.write_text(
        'format = 1\nextends = "reference"\n[analyser]\ndriver = "fx2lafw"\nsample-rate = "4 MHz"\n')
    result = emulated(tmp_path, *CLIENT, URLS["ft2232h"], "capture", tmp_path, fixture=fixture,
                      sampling=tmp_path / "sampling", mishap="analyser-buffered")
    assert result.returncode == 0, result.stderr
    samples = array.array("H", (tmp_path / "samples").read_bytes())
    rs, e = 1 << 8, 1 << 10
    latched = [before for before, after in zip(samples, samples[1:]) if before & ~after & e]
    assert bytes(each & 0xFF for each in latched if not each & rs).hex() == "303030380c0106"
    assert bytes(each & 0xFF for each in latched if each & rs) == b"pyftdi"
