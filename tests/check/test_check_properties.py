"""What must hold for any traffic. Each seed gives the same traffic on every run."""

from random import Random

import pytest
from bus_traffic import US, Backpack, Parallel, Polling, St7032I2c, St7032Spi, random_session
from capture_files import FORMATS

PERIOD = 200
HOSTS = {
    "4-bit": lambda: Parallel(4, setup=400, hold=400),
    "8-bit": lambda: Parallel(8, setup=400, hold=400),
    "backpack": Backpack,
    "i2c": St7032I2c,
    "spi": St7032Spi,
}


def module_of(bus):
    return "t1602c01a" if bus in ("i2c", "spi") else "hd44780-16x2"


def numbered(names):
    return ",".join(f"{name}={n}" for n, name in enumerate(names))


@pytest.mark.parametrize("seed, bus", list(enumerate(HOSTS)))
def test_traffic_survives_each_format(check, tmp_path, seed, bus):
    host = HOSTS[bus]().init()
    shown = random_session(host, Random(seed), steps=6)
    options = ["--sample-rate", "5MHz"]
    reference = check(host, *options)
    assert (reference["findings"], reference["screen"]["codes"]) == ({}, shown)

    def essence(record):
        measured = [(each["id"], each["outcome"], each.get("measured"), each.get("count")) for each in record["checks"]]
        return record["screen"], record["firmware"]["transfers"], measured

    for name, write in FORMATS.items():
        names = ["--map", numbered(host.names)] if name.startswith("saleae-v") else []
        record = check(write(tmp_path / name, host, PERIOD), *options, *names, module=module_of(bus))
        assert record["status"] == 0, (name, record["cause"])
        assert essence(record) == essence(reference), name


@pytest.mark.parametrize("bus", HOSTS)
def test_legal_traffic_draws_no_finding(check, bus):
    for seed in range(30):
        random = Random(seed)
        host = HOSTS[bus]()
        host.pause = random.randrange(60, 3000) * US
        if isinstance(host, Parallel):
            host.rest, host.width = random.choice([600, 5 * US, 100 * US]), random.choice([300, US, 50 * US, 1000 * US])
        shown = random_session(host.init(), random)
        record = check(host)
        assert (record["status"], record["findings"], record["screen"]["codes"]) == (0, {}, shown), seed


@pytest.mark.parametrize("bus", HOSTS)
def test_probe_numbers_are_mapped_rightly_or_not_at_all(check, bus):
    mapped = 0
    for seed in range(12):
        random = Random(seed)
        host = HOSTS[bus]().init().data("Tank 2 is full")
        random_session(host, random, steps=5)
        # Eight data lines are only found when they are on the probes in order.
        data = [name for name in host.names if bus == "8-bit" and name.startswith("DB")]
        groups = [[name] for name in [*host.names, "unused"] if name not in data] + [data]
        random.shuffle(groups)
        probes = {name: f"D{n}" for n, name in enumerate(sum(groups, []))}
        record = check(host.renamed(probes), module=module_of(bus))
        if record["status"] == 2:
            assert "Its channels are: D0, D1" in record["cause"]
            continue
        mapped += 1
        found = dict(pair.split("=") for pair in record["capture"]["map"].split(","))
        truth = {name.lower().replace("si", "sda"): probe for name, probe in probes.items()}
        assert found.items() <= truth.items(), seed
        assert f"--map {record['capture']['map']}" in record["said"]
        assert record["screen"] == check(host)["screen"]
    assert mapped >= 10


def marginal_host(random):
    """Its times lie on both sides of their limits."""
    near = lambda limit: random.randint(limit // 2, limit * 2)  # noqa: E731
    kind = random.randrange(3)
    if kind == 0:
        host = Parallel(random.choice([4, 8]), setup=near(40), width=near(230), hold=near(10), rest=near(230))
        shortest = min(host.width, host.setup + host.hold + host.rest)
    elif kind == 1:
        host = St7032Spi(low=near(160), high=near(40), select=near(160), release=near(350))
        shortest = min(host.low, host.high)
    else:
        host = St7032I2c(low=near(1300), high=near(900), start_hold=near(600), stop_setup=near(600), data_hold=300)
        shortest = 300
    host.pause, host.long_pause = near(40 * US), near(1600 * US)
    return host.init().data("Hello").command(0xC0).data("world"), shortest


@pytest.mark.parametrize("seed", range(40))
def test_a_lower_sample_rate_never_reverses_a_timing_rule(check, seed):
    random = Random(seed)
    host, shortest_pulse = marginal_host(random)
    module = "hd44780-16x2" if isinstance(host, Parallel) else "t1602c01a"
    exact = check(host)["by_id"]
    for period in random.sample(range(2, shortest_pulse), 4):
        sampled = check(host.sampled(period, random.randrange(period)), "--sample-rate", f"{1e9 / period}Hz", module=module)
        assert sampled["rows"] == ["Hello", "world"]
        for rule, each in sampled["by_id"].items():
            # A wait that may or may not be too short for a typical part is certainly a warning.
            milder = rule == "busy.overrun" and (exact[rule]["outcome"], each["outcome"]) == ("fail", "warn")
            assert milder or each["outcome"] in (exact[rule]["outcome"], "undecided"), (rule, period)


@pytest.mark.parametrize("seed", range(60))
def test_legal_traffic_that_is_sampled_too_slowly_gives_the_right_screen_or_no_verdict(check, seed):
    random = Random(seed)
    width, rest = random.choice([(300, 1900), (450, 700), (700, 5 * US), (1500, 1500), (4 * US, 0)])
    host = random.choice([Parallel, Polling])(random.choice([4, 8]), width=width, rest=rest)
    host.pause += random.randrange(5 * US)
    shown = random_session(host.init(), random, steps=random.choice([1, 4]))
    for period in (random.randrange(300, 1000), random.randrange(1000, 3000), random.randrange(3000, 20000)):
        record = check(host.sampled(period, random.randrange(period)), "--sample-rate", f"{1e9 / period}Hz")
        assert record["status"] in (0, 3), (period, record["cause"])
        assert record["status"] == 3 or record["screen"]["codes"] == shown, period


@pytest.mark.parametrize("bits", [4, 8])
def test_probe_numbers_are_mapped_for_a_driver_that_polls(check, bits):
    host = Polling(bits).init().data("Tank 2 is full").command(0xC0).data("980 litres")
    record = check(host.renamed({name: f"D{n}" for n, name in enumerate(host.names)}))
    assert record["status"] == 0, record["cause"]
    assert "rw=D1" in record["capture"]["map"] and record["rows"] == ["Tank 2 is full", "980 litres"]
