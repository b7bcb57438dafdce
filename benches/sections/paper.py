"""The paper's ten actions, against GRAPE."""

from collections.abc import Iterator

from harness.bench import Bench, header
from harness.peers import Peer, ratio, speed_up
from harness.report import Table, duration, verdict

ORDER = 10

SMALL = ["m22-770", "3m22-990", "3m22-2016"]
LARGE = [
    "2hs-11200",
    *(f"mcl-22275{letter}" for letter in "abcd"),
    "he-29155",
    "2suz-65520",
]


def run(bench: Bench) -> Iterator[Table]:
    grape = Peer(bench, "grape", "OrbitalDigraphColadjMats(G)")
    columns = ["case", "rank", "permsplit", "memory", "GRAPE", "GAP's memory", "ratio"]
    table = Table(
        "`split` against GRAPE's `OrbitalDigraphColadjMats`, which gives the multiplication table "
        "alone. The last three columns are for `split --prove`.",
        [*columns, "proved", "memory", "ratio", "target"],
    )
    runs = []
    for name in SMALL + LARGE:
        file = bench.shipped(name)
        ours, theirs = bench.permsplit("split", file), grape.time(file, bench.options.timeout)
        runs.append(ours)
        figures = [ours, ours.memory, theirs, theirs.memory, speed_up(theirs, ours)]
        if name in LARGE:
            proved = bench.permsplit("split", file, "--prove")
            least = 50 if name == "2suz-65520" else 10
            met = ratio(theirs, ours) >= least and ours.peak_bytes <= 100e6
            targets = [
                verdict(f"{least} times, 100 MB", met),
                verdict("3 times when proved", ratio(theirs, proved) >= 3),
            ]
            figures += [proved, proved.memory, speed_up(theirs, proved), "; ".join(targets)]
        table.add(name, header(ours, "rank"), *figures)
    if all(timing.ok for timing in runs):
        total = sum(timing.seconds for timing in runs)
        table.add("all ten", "", duration(total), *[""] * 7, verdict("0.5 s", total <= 0.5))
    yield table
