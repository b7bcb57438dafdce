"""Matrices, and actions by description."""

import json
from collections.abc import Iterator
from functools import partial

from harness import inputs
from harness.bench import Bench, header
from harness.peers import Peer, ratio, speed_up
from harness.report import Sentence, Table, verdict

ORDER = 22

Matrix = list[list[int]]
TIMEOUT_SECONDS = 20


def tensor_power(n: int, power: int) -> str:
    """A tensor power of S_n on the differences e_i - e_n, which is neither monomial nor unitary."""

    def standard(g: list[int]) -> Matrix:
        return [[(g[i] == j) - (g[-1] == j) for j in range(n - 1)] for i in range(n - 1)]

    def tensor(factor: Matrix) -> Matrix:
        product = [[1]]
        for _ in range(power):
            product = [[a * b for a in x for b in y] for x in product for y in factor]
        return product

    moves = [[*range(1, n), 0], [1, 0, *range(2, n)]]
    return json.dumps({"generators": [{"matrix": tensor(standard(g))} for g in moves]})


def matrices(bench: Bench) -> Table:
    peer = Peer(bench, "repndecomp", "IrreducibleDecomposition(IdentityMapping(G))")
    table = Table(
        "`split` on tensor powers of the standard representation, given as dense matrices, against "
        "RepnDecomp's `IrreducibleDecomposition`.",
        ["group", "dimension", "permsplit", "RepnDecomp", "ratio", "target"],
    )
    for n, power in [(6, 2), (5, 3), (4, 4)]:
        file = inputs.cached(bench, f"standard{n}-{power}.json", partial(tensor_power, n, power))
        ours, theirs = bench.permsplit("split", file), peer.time(file, TIMEOUT_SECONDS, "IdFunc")
        target = verdict("20 times", ratio(theirs, ours) >= 20) if theirs.seconds > 1 else ""
        table.add(f"S{n}", (n - 1) ** power, ours, theirs, speed_up(theirs, ours), target)
    return table


def listing(bench: Bench) -> Sentence:
    moves = [[*range(2, 27), 1], [2, 1, *range(3, 27)]]
    file = inputs.cached(bench, "s26.json", partial(json.dumps, moves))
    whole = bench.permsplit("split", file, "--on", "subsets:13")
    # Two cycles of 13 points have as many subsets to list, and many orbits on them.
    moves[0][12], moves[0][25] = 1, 14
    file = inputs.cached(bench, "s13.json", partial(json.dumps, moves))
    listed = bench.permsplit("orbitals", file, "--on", "subsets:13", "--max-rank", "1", status=3)
    return Sentence(
        f"S26 with `--on subsets:13`, of degree {header(whole, 'degree')}, is split in {whole}. "
        f"Of that, listing takes {listed}: the time of a run that is refused as soon as it has the "
        "points and their orbits.",
        verdict("at most half", 2 * listed.seconds <= whole.seconds),
    )


def run(bench: Bench) -> Iterator[Table | Sentence]:
    yield matrices(bench)
    yield listing(bench)
