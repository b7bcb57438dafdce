"""Large degree, against the floor."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness.bench import ABSENT, Bench, header
from harness.report import Table, duration, figure, verdict
from harness.timing import Timing

ORDER = 30


@dataclass(frozen=True)
class Cost:
    timing: Timing
    degree: int
    rank: int
    floor: float

    @property
    def products(self) -> float:
        return self.timing.seconds / self.floor

    @property
    def bytes_a_point(self) -> float:
        return self.timing.peak_bytes / self.degree

    def cells(self) -> list[object]:
        times = [self.timing, duration(self.floor), figure(self.products)]
        return [self.degree, self.rank, *times, figure(self.bytes_a_point)]


def measure(bench: Bench, name: str, file: Path | None, table: Table) -> Cost | None:
    """The cost of a split. Where there is none, `table` gets a row that says why."""
    timing = bench.permsplit("split", file) if file else None
    if timing is None or not timing.ok:
        table.add(name, "", "", timing or ABSENT)
        return None
    degree = header(timing, "degree")
    return Cost(timing, degree, header(timing, "rank"), bench.floor(degree))


def bounds(bench: Bench, table: Table) -> None:
    cases = {name: bench.case(name) for name in ("he-266560", "co3-1536975")}
    cases["S26 on 13-subsets"] = bench.generated("subsets 26 13")
    cases["the same, points shuffled"] = bench.generated("subsets 26 13 shuffled")
    for name, file in cases.items():
        if cost := measure(bench, name, file, table):
            bound = 150 + 5 * cost.rank
            target = verdict(f"{bound} products", cost.products <= bound)
            if cost.degree > 10_000_000:
                target += "; " + verdict("150 bytes", cost.bytes_a_point <= 150)
            table.add(name, *cost.cells(), target)


def growth(bench: Bench, table: Table) -> None:
    before = None
    for n in (28, 43, 67):
        name = f"S{n} on 5-subsets"
        cost = measure(bench, name, bench.generated(f"subsets {n} 5 shuffled"), table)
        if cost and before:
            factors = (
                cost.products / before.products,
                cost.bytes_a_point / before.bytes_a_point,
            )
            text = f"grows by {factors[0]:.2f} and {factors[1]:.2f}, at most 1.5"
            table.add(name, *cost.cells(), verdict(text, max(factors) <= 1.5))
        elif cost:
            table.add(name, *cost.cells())
        before = cost


def run(bench: Bench) -> Iterator[Table]:
    table = Table(
        "`split` against the floor: one product of two random permutations on one core. The bound "
        "is 150 + 5R products at rank R. The 5-subsets are shuffled, and grow tenfold at one rank.",
        ["case", "degree", "rank", "permsplit", "floor", "products", "bytes a point", "target"],
    )
    bounds(bench, table)
    growth(bench, table)
    yield table
