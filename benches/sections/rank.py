"""Regular actions, and the whole corpus."""

import json
import math
from collections.abc import Iterator

from harness.bench import Bench, header
from harness.report import Table, verdict
from harness.timing import Timing

ORDER = 50

REGULAR = [
    ("A5", "regular-alternating 5"),
    ("S5", "regular-symmetric 5"),
    ("A6", "regular-alternating 6"),
    ("S6", "regular-symmetric 6"),
]
HARDEST = ["s7-330", "s10-12600", "j2-10080", "cyclic-157"]


def within_bounds(timing: Timing) -> str:
    return verdict("20 s, 1 GB", timing.ok and timing.seconds < 20 and timing.peak_bytes < 1e9)


def regular(bench: Bench, table: Table) -> None:
    before = None
    for name, family in REGULAR:
        timing = bench.permsplit("split", bench.generated(family))
        rank, power = header(timing, "rank"), ""
        if before and before.ok and timing.ok:
            power = (
                f"{math.log(timing.seconds / before.seconds, rank / header(before, 'rank')):.1f}"
            )
        table.add(f"{name}, regular", rank, timing, timing.memory, power, within_bounds(timing))
        before = timing


def moderate_cases(bench: Bench) -> list[str]:
    """The corpus cases of rank up to 100 and degree up to 100000."""
    names = set()
    for folder in bench.folders():
        for file in folder.glob("*.expected.json"):
            expected = json.loads(file.read_text())
            if expected["rank"] <= 100 and expected["degree"] <= 100_000:
                names.add(file.name.removesuffix(".expected.json"))
    return sorted(names)


def run(bench: Bench) -> Iterator[Table]:
    moderate = {
        name: bench.permsplit("split", bench.shipped(name)) for name in moderate_cases(bench)
    }
    table = Table(
        f"`split` on the slowest of the {len(moderate)} corpus cases of rank up to 100 and degree "
        "up to 100000, on those of high rank, and on regular actions. From one regular action to "
        "the next, time grows as the rank to the given power.",
        ["case", "rank", "permsplit", "memory", "power", "target"],
    )
    name, timing = min(moderate.items(), key=lambda it: (it[1].ok, -it[1].seconds))
    target = verdict("1 s", timing.ok and timing.seconds <= 1)
    table.add(name, header(timing, "rank"), timing, timing.memory, "", target)
    for name in HARDEST:
        timing = bench.permsplit("split", bench.shipped(name))
        table.add(name, header(timing, "rank"), timing, timing.memory, "", within_bounds(timing))
    regular(bench, table)
    yield table
