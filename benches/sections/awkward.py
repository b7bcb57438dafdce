"""Long Schreier trees, and ranks above the limit."""

from collections.abc import Iterator

from harness.bench import Bench, header
from harness.report import Sentence, Table

ORDER = 60

LIMIT_REACHED = 3
LONG_TREES = [
    ("a cycle and a transposition", "symmetric 1001", "split"),
    ("a cycle and a transposition", "symmetric 1000000 shuffled", "split"),
    ("dihedral", "dihedral 1001", "split"),
    ("dihedral", "dihedral 100001 shuffled", "orbitals"),
    ("C2 wr C10000", "lamplighter 10000", "orbitals"),
]


def long_trees(bench: Bench) -> Table:
    table = Table(
        "Groups whose own generators give a Schreier tree about as deep as the degree.",
        ["group", "degree", "rank", "command", "permsplit", "memory"],
    )
    for name, family, verb in LONG_TREES:
        timing = bench.permsplit(verb, bench.generated(family))
        sizes = header(timing, "degree"), header(timing, "rank")
        table.add(name, *sizes, f"`{verb}`", timing, timing.memory)
    return table


def limits(bench: Bench) -> Sentence:
    file = bench.cache / "trivial-100000.json"
    file.write_text('{"degree": 100000, "generators": []}')
    trivial = bench.permsplit("character-table", file, status=LIMIT_REACHED)
    cycle = bench.permsplit("split", bench.generated("cyclic 1000000"), status=LIMIT_REACHED)
    return Sentence(
        f"A rank above the limit is refused, with exit status 3, after {trivial.cost} for "
        f"`character-table` of the trivial group on 100000 points, and after {cycle.cost} for "
        "`split` of one cycle of 1000000 points."
    )


def run(bench: Bench) -> Iterator[Table | Sentence]:
    yield long_trees(bench)
    yield limits(bench)
