"""Holds the pages and pictures in fixtures/wiring to the fixture files that lcdrig runs from."""

import subprocess
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = ROOT / "fixtures" / "wiring"

# Each page, with the fixture that it shows and then those that it says leave pins out.
BENCHES = {
    "reference": ["reference", "ft2232h", "ft232h", "ft232h-4bit"],
    "breadboard": ["breadboard"],
    "direct": ["ft232h-direct"],
    "st7032-i2c": ["ft2232h-i2c", "ft232h-i2c"],
    "st7032-spi": ["ft2232h-spi", "ft232h-spi"],
}
# From the modules' datasheets.
CONTACTS = {
    "parallel": {"rs": "4 RS", "rw": "5 R/W", "e": "6 E"} | {f"db{n}": f"{7 + n} DB{n}" for n in range(8)},
    "serial": {"reset": "1 XRESET", "rs": "2 RS", "csb": "3 CSB", "scl": "4 SCL", "sda": "5 SDA"},
}
METER_BUS = {"meter-scl": "BD0", "meter-sda": "BD1", "meter-sense": "BD2"}


def read_toml(folder, name):
    return tomllib.loads((ROOT / "fixtures" / folder / f"{name}.toml").read_text())


def fixture(name):
    own = read_toml("benches", name)
    merged = fixture(own["extends"]) if "extends" in own else {}
    return merged | {key: merged.get(key, {}) | value if isinstance(value, dict) else value
                     for key, value in own.items()}


def pins_of(bench):
    pins = {signal: pin for signal, pin in bench["pins"].items() if pin != "none"}
    if "switch" in bench.get("backlight", {}):
        pins["backlight"] = bench["backlight"]["switch"]
    return pins | (METER_BUS if "meter" in bench else {})


def table(page, heading):
    text = (PAGES / f"{page}.md").read_text()
    lines = text.partition(f"\n## {heading}\n")[2].partition("\n## ")[0].splitlines()
    cells = [[cell.strip(" `") for cell in line[1:-1].split("|")] for line in lines if line[:1] == "|"]
    return [dict(zip(cells[0], row, strict=True)) for row in cells[2:]]


@pytest.mark.parametrize("page", BENCHES)
def test_the_table_has_the_pins_and_probes_of_the_fixture(page):
    bench, *lesser = map(fixture, BENCHES[page])
    rows = table(page, "Signals")
    drawn = {(row["Signal"], row["Bridge"]) for row in rows}
    assert drawn == set(pins_of(bench).items())
    assert all(set(pins_of(each).items()) < drawn for each in lesser)
    assert all(f"`{name}`" in (PAGES / f"{page}.md").read_text() for name in BENCHES[page])

    probes = {row["Signal"]: row["Probe"] for row in rows if row["Probe"]}
    assert probes == bench.get("analyser", {}).get("channels", {})
    contacts = CONTACTS["parallel" if bench["bus"] == "parallel" else "serial"]
    assert {(row["Signal"], row["Socket"]) for row in rows if row["Socket"]} == {
        (line, contact) for line, contact in contacts.items() if line in pins_of(bench)}


@pytest.mark.parametrize("page", BENCHES)
def test_the_bench_is_safe_before_lcdrig_opens_it(page):
    rows = table(page, "Signals")
    for signal, pin in pins_of(fixture(BENCHES[page][0])).items():
        if signal not in ("e", "supply", "backlight") and not signal.endswith("-enable"):
            continue
        resistors = [row["Bridge side"] for row in rows if row["Signal"] == signal]
        assert ("4.7k to 3V3" if pin.startswith("!") else "4.7k to GND") in resistors
        # As a serial port, which is how it starts, a channel drives its pins 0, 2 and 4 high.
        assert pin[1:] not in ("D0", "D2", "D4")


def test_the_power_board_is_what_the_fixtures_and_profiles_state():
    parts = {row["Ref"]: row["Notes"] for row in table("power", "Parts")}
    bench = fixture("reference")
    for part, meter in (("U14", bench["meter"]["logic"]), ("U17", bench["meter"]["backlight"])):
        shunt = meter["shunt"].replace("ohm", "Ω")
        assert f"0x{meter['address']:X}, with a {shunt} shunt of {meter['tolerance'] * 100:g}%" in parts[part]
    for page in ("reference", "breadboard", "st7032-i2c", "st7032-spi"):
        bench = fixture(BENCHES[page][0])
        assert parts["U16"].endswith(bench["backlight"]["current"])
        assert f"(power.md), at {bench['supply']['voltage']}," in (PAGES / f"{page}.md").read_text()

    limits = {row["Module"]: row["Backlight, at most"] for row in table("power", "Settings")}
    assert len(limits) == 5
    for module, limit in limits.items():
        assert read_toml("modules", module)["limits"]["backlight"]["max"] == limit


def test_the_pictures_are_drawn_from_the_tables(tmp_path):
    subprocess.run([ROOT / "scripts" / "draw-wiring", tmp_path], check=True)
    for page in [*BENCHES, "power"]:
        picture = (PAGES / f"{page}.svg").read_text()
        assert picture == (tmp_path / f"{page}.svg").read_text(), "run scripts/draw-wiring"
        for row in table(page, "Signals"):
            assert f">{row['Bridge'].lstrip('!')}<" in picture and f">{row['Signal']}<" in picture
