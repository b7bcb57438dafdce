"""Small groups, against RepnDecomp."""

from collections.abc import Iterator

from harness.bench import Bench, header
from harness.peers import Peer, speed_up
from harness.report import Table

ORDER = 20

CASES = ["s5-15", "s4-24", "31_5-31", "a5-60", "m11-165"]
TIMEOUT_SECONDS = 20


def run(bench: Bench) -> Iterator[Table]:
    expression = "IrreducibleDecomposition(PermToLinearRep(IdentityMapping(G)))"
    peer = Peer(bench, "repndecomp", expression)
    table = Table(
        "`split` against RepnDecomp's `IrreducibleDecomposition`.",
        ["case", "rank", "permsplit", "memory", "RepnDecomp", "GAP's memory", "ratio"],
    )
    for name in CASES:
        file = bench.shipped(name)
        ours = bench.permsplit("split", file)
        theirs = peer.time(file, min(TIMEOUT_SECONDS, bench.options.timeout))
        figures = [ours, ours.memory, theirs, theirs.memory, speed_up(theirs, ours)]
        table.add(name, header(ours, "rank"), *figures)
    yield table
