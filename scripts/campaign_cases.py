"""The units that scripts/campaign inspects, each with the answer that it should get."""

import itertools
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

PARALLEL = ["hzy-h1602b", "hzy-h1601l", "vishay-lcd-016n001l", "1602a"]
SERIAL = "t1602c01a"
BENCHES = ["virtual", "virtual-basic"]
DDRAM = [*range(0x00, 0x28), *range(0x40, 0x68)]
CGRAM = list(range(64))
PINS = {"rs": 4, "rw": 5, "e": 6, **{f"db{n}": 7 + n for n in range(8)}}

# A module's limit by its name, and "min" or "max", in SI units.
Limits = Callable[[str, str, str], float]


@dataclass(frozen=True)
class Parameter:
    """The true value of something that a check measures."""

    check: str
    value: float  # SI


@dataclass(frozen=True)
class Case:
    row: str
    fault: str = ""  # None, for a good unit.
    cause: str = ""  # A pattern that the record's cause should match.
    promised: bool = True  # Whether a datasheet rules the fault out.
    parameter: Parameter | None = None
    module: str = ""  # Any parallel one, if empty.
    fixture: str = ""  # Either, if empty.
    interface: str = ""
    seen: bool = False  # Whether the simulated glass is judged.
    seed: int = 0


def label(line: str) -> str:
    return "R/W" if line == "rw" else line.upper()


def stuck_bits() -> Iterator[Case]:
    for ram, addresses in (("DDRAM", DDRAM), ("CGRAM", CGRAM)):
        for address, bit, level in itertools.product(addresses, range(8), (0, 1)):
            shows = ram == "DDRAM" or bit < 5
            yield Case(
                f"Stuck {ram} bit" if shows else "Stuck CGRAM bit 5 to 7",
                f"{ram.lower()}-bit:{address:#x}.{bit}={level}",
                f"{ram} 0x{address:02X} bit {bit} is stuck at {level}",
                promised=shows,
            )


def line_faults() -> Iterator[Case]:
    for line in PINS:
        yield Case("Stuck or open line", f"stuck:{line}=0", f"{label(line)} is stuck low")
        yield Case("Stuck or open line", f"stuck:{line}=1", f"{label(line)} is stuck high")
        yield Case("Stuck or open line", f"open:{line}", f"{label(line)} is stuck \\w+ or open")
    for first, second in itertools.combinations(PINS, 2):
        for kind, said in (("short", "shorted"), ("swap", "swapped")):
            yield Case(
                f"{said.capitalize()} lines",
                f"{kind}:{first},{second}",
                f"{label(first)} and {label(second)} are {said}: pins {PINS[first]} and",
            )


def instruction_faults() -> Iterator[Case]:
    for fault, cause in {
        "ignore:clear": "clear display",
        "ignore:home": "return home",
        "ignore:entry-mode": "entry mode set",
        "ignore:cursor-shift": "cursor shift",
        "ignore:4-bit": "4-bit bus",
        "clear-fill:0x00": "clear display, DDRAM 0x.. reads 0x00",
        "clear-fill:0x21": "clear display, DDRAM 0x.. reads 0x21",
        "busy:always": "busy flag never falls",
        "busy:never": "busy flag never rises",
        "no-reset": "power-on reset",
    }.items():
        yield Case("Instruction, busy flag or reset", fault, cause)
    yield Case("Absent or shorted module", "absent", "socket is empty")
    yield Case("Absent or shorted module", "short:vdd", "supply is shorted")


def on_every_bench(cases: Iterator[Case]) -> Iterator[Case]:
    for case, module, fixture in itertools.product(cases, PARALLEL, BENCHES):
        yield replace(case, module=module, fixture=fixture)


def alias(draw: random.Random) -> Case:
    first, second = draw.sample(DDRAM, 2)
    return Case(
        "DDRAM alias",
        f"ddram-alias:{first:#x}={second:#x}",
        f"address 0x{first:02X} selects 0x{second:02X}",
    )


def coupling(draw: random.Random) -> Case:
    ram, cells, bits = draw.choice([("DDRAM", DDRAM, 8)] * 3 + [("CGRAM", CGRAM, 5)])
    # A quarter are within one cell, where a plain march test is blind.
    addresses = [draw.choice(cells)] if draw.random() < 0.25 else cells
    (a, a_bit), (b, b_bit) = draw.sample(list(itertools.product(addresses, range(bits))), 2)
    return Case(
        f"{ram} coupling",
        f"{ram.lower()}-coupling:{a:#x}.{a_bit},{b:#x}.{b_bit}",
        f"{ram} 0x{b:02X} bit {b_bit} is coupled to 0x{a:02X} bit {a_bit}",
    )


def out_of_limit(draw: random.Random, limits: Limits) -> Case:
    """From 1% to 200% beyond the limit, evenly on a logarithmic scale."""
    module = draw.choice(PARALLEL)
    excess = 1 + 0.01 * 200 ** draw.random()
    row, fault, unit, check, cause, limit, bound = draw.choice(
        [
            ("Slow oscillator", "fosc", "Hz", "busy.oscillator", "oscillator", "oscillator", "min"),
            ("Long read delay", "read-delay", "s", "timing.read-delay", "read delay", "read-delay",
             "max"),
            ("Needs a long E pulse", "min-pulse", "s", "timing.min-pulse", "E pulse", "e-width",
             "min"),
            ("Needs a long E cycle", "min-cycle", "s", "timing.min-cycle", "E cycle", "e-cycle",
             "min"),
            ("High supply current", "idd", "A", "supply.idd", "supply current", "idd", "max"),
        ]
    )  # fmt: skip
    value = limits(module, limit, bound) * (1 / excess if fault == "fosc" else excess)
    only_warns = fault == "idd" and module == "1602a" and value <= 1.5e-3
    return Case(
        "1602A supply current of 1 to 1.5 mA" if only_warns else row,
        f"{fault}:{value:.12f}{unit}",
        cause,
        promised=not only_warns,
        parameter=Parameter(check, value),
        module=module,
    )


def glass_fault(draw: random.Random) -> Case:
    module = draw.choice([*PARALLEL, SERIAL])
    x, y = draw.randint(1, 80), draw.randint(1, 7)
    fault = draw.choice([f"dead-column:{x}", f"dead-row:{y}", f"dead-dot:{x},{y}"])
    return Case("Dead dots, with --visual", fault, "missing|was read", module=module, seen=True)


def faulty_units(draw: random.Random, limits: Limits) -> Iterator[Case]:
    yield from stuck_bits()
    yield from on_every_bench(line_faults())
    yield from on_every_bench(instruction_faults())
    yield from (alias(draw) for _ in range(500))
    yield from (coupling(draw) for _ in range(700))
    yield from (out_of_limit(draw, limits) for _ in range(1000))
    yield from (glass_fault(draw) for _ in range(60))


def good_units() -> Iterator[Case]:
    for module, fixture in itertools.product(PARALLEL, BENCHES):
        yield from [Case(f"Parallel modules on {fixture}", module=module, fixture=fixture)] * 250
    for interface in ("i2c", "spi"):
        row = f"T1602C01A on {interface.upper()}, with --visual"
        yield from [Case(row, module=SERIAL, interface=interface, seen=True)] * 100


def all_cases(seed: int, limits: Limits) -> list[Case]:
    """Each fault is put into a unit of its own, drawn from the whole legal spread."""
    draw = random.Random(seed)
    return [
        replace(
            case,
            module=case.module or draw.choice(PARALLEL),
            fixture=case.fixture or draw.choice(BENCHES),
            seed=draw.randrange(10**9),
        )
        for case in [*faulty_units(draw, limits), *good_units()]
    ]
