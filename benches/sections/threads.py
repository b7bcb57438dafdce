"""Two threads against one."""

from collections.abc import Iterator
from functools import partial

from harness.bench import ABSENT, Bench
from harness.peers import ratio, speed_up
from harness.report import Table, verdict

ORDER = 40

CORPUS = ["mcl-113400", "co3-128800", "co0-196560", "he-266560", "co3-1536975"]


def run(bench: Bench) -> Iterator[Table]:
    table = Table(
        "`split` on two threads against one. The corpus cases are gzipped, the others plain.",
        ["case", "one thread", "two threads", "ratio", "target"],
    )
    cases = {name: bench.case(name) for name in CORPUS}
    cases["S43 on 5-subsets, shuffled"] = bench.generated("subsets 43 5 shuffled")
    cases["S26 on 13-subsets"] = bench.generated("subsets 26 13")
    for name, file in cases.items():
        if file is None:
            table.add(name, ABSENT)
            continue
        runs = [partial(bench.once, bench.command("split", file, "--threads", n)) for n in "12"]
        one, two = bench.in_turn(name, runs, rounds=9)
        target = verdict("1.6 times", ratio(one, two) >= 1.6)
        table.add(name, one, two, speed_up(one, two), target)
    yield table
