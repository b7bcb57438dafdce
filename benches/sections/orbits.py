"""A small group on a large space."""

from collections.abc import Iterator

from harness import inputs
from harness.bench import Bench, header
from harness.peers import ratio, speed_up
from harness.report import Sentence, Table, figure, verdict
from harness.scripts import installed, python

ORDER = 52


def splits(bench: Bench) -> Sentence:
    small, large = (bench.permsplit("split", inputs.ring(bench, n)) for n in (10, 24))
    degree = header(large, "degree")
    products, size = large.seconds / bench.floor(degree), large.peak_bytes / degree
    return Sentence(
        "For the dihedral group on a ring of spins, half of them up, `split` takes "
        f"{small.cost} at 10 spins (252 states), and {large.cost} at 24 ({degree} states). "
        f"That is {figure(products)} products of the floor, and {figure(size)} bytes a point.",
        verdict("200 products, 100 bytes", products <= 200 and size <= 100),
    )


def blocks(bench: Bench) -> Table:
    table = Table(
        "All real blocks of the Heisenberg Hamiltonian from Python, the split included, against "
        "QuSpin's momentum sectors. QuSpin starts from the terms, and permsplit from the matrix.",
        ["spins", "permsplit", "an entry", "QuSpin", "ratio", "target"],
    )
    costs = []
    for n in (20, 24):
        ours = python(bench, "benches/scripts/ring_blocks.py", n)
        theirs = python(bench, "benches/scripts/ring_quspin.py", n, path=installed(bench, "quspin"))
        costs.append(ours.seconds / int(ours.output.split()[-1]) if ours.ok else 1)
        targets = [
            verdict("2 times", ratio(theirs, ours) >= 2),
            verdict("an entry at most 1.5 times dearer", costs[-1] <= 1.5 * costs[0]),
        ]
        cost = f"{figure(1e9 * costs[-1])} ns"
        table.add(n, ours, cost, theirs, speed_up(theirs, ours), "; ".join(targets[: len(costs)]))
    return table


def run(bench: Bench) -> Iterator[Table | Sentence]:
    yield splits(bench)
    yield blocks(bench)
