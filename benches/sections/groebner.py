"""The Gröbner engines, and the paper's method as printed."""

import re
import subprocess
from collections.abc import Iterator
from functools import partial

from harness.bench import Bench, header, require
from harness.client import median_seconds, started
from harness.report import Table, duration, figure, verdict

ORDER = 80

PRIME = 2**31 - 1
# A case, its rank, and a trace with no solution, with finitely many, or with a surface of them.
IDEALS = [
    ("m22-770", 9, 2),
    ("m22-770", 9, 21),
    ("m22-770", 9, 55),
    ("m22-770", 9, 385),
    ("2suz-65520", 10, 143),
    ("j1-1045", 11, 56),
]
LITERAL = ["m22-770", "mcl-22275b", "2suz-65520", "j1-1045", "he-29155"]
# Ten times the default budget, which msolve can use up at rank 12.
LITERAL_FLAGS = ["--method", "literal", "--groebner-budget", "300000000000"]


def singular_seconds(bench: Bench, name: str, dimension: int) -> float:
    """The median time of `std` inside Singular, on the exported ideal."""
    flags = ["--dimension", str(dimension), "--prime", str(PRIME)]
    ideal = subprocess.check_output([bench.binary, "ideal", bench.shipped(name), *flags], text=True)
    timed = 'start = rtimer; G = std(idempotency); "microseconds", rtimer - start;\n'
    script = f'{ideal}system("--ticks-per-sec", 1000000); int start; ideal G;\n{timed * 3}quit;'
    program = require("Singular", "install Singular")
    output = subprocess.check_output([program, "-q"], input=script, text=True)
    return sorted(map(int, re.findall(r"microseconds (\d+)", output)))[1] / 1e6


def engines(bench: Bench) -> Table:
    table = Table(
        "One basis of X² = X with tr X = d, modulo 2³¹ - 1. The engines are timed through the "
        "daemon, and Singular's `std` inside Singular.",
        ["case", "rank", "d", "built-in", "msolve", "Singular", "built-in / Singular", "target"],
    )
    with started(bench.binary, "serve") as daemon:
        for name, rank, d in IDEALS:
            handle = daemon.open(bench.shipped(name))
            basis = partial(daemon.call, "algebra/variety", handle=handle, dimension=d, prime=PRIME)
            own, msolve = (
                median_seconds(partial(basis, engine=e), 5) for e in ("builtin", "msolve")
            )
            theirs = singular_seconds(bench, name, d)
            target = verdict("at most 3", own <= 3 * theirs) if rank == 9 else ""
            times = map(duration, (own, msolve, theirs))
            table.add(name, rank, d, *times, figure(own / theirs), target)
    return table


def literal(bench: Bench) -> Table:
    table = Table(
        "The paper's own method, `split --method literal`, with ten times the default budget.",
        ["case", "rank", "built-in", "msolve", "target"],
    )
    for name in LITERAL:
        split = partial(bench.permsplit, "split", bench.shipped(name), *LITERAL_FLAGS)
        own, msolve = split(), split("--engine", "msolve")
        target = verdict("10 s", own.ok and own.seconds <= 10) if name == "m22-770" else ""
        table.add(name, header(own, "rank"), own, msolve, target)
    return table


def run(bench: Bench) -> Iterator[Table]:
    yield engines(bench)
    yield literal(bench)
