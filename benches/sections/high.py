"""One orbit of high rank, against the first release."""

import math
import tempfile
from collections.abc import Iterator

from harness import inputs
from harness.bench import ABSENT, Bench, header
from harness.peers import ratio, speed_up
from harness.report import Table, verdict
from harness.scripts import python

ORDER = 54

PATIENCE_SECONDS = 1800


def run(bench: Bench) -> Iterator[Table]:
    table = Table(
        "The whole of `split`. The release has `--max-rank`. In crossing*m*, S_m x 2 acts on the "
        "cyclic orders of m things.",
        ["case", "rank", "permsplit", "memory", "the release", "ratio", "target"],
    )
    nine, ten = inputs.crossing(bench, 9), inputs.crossing(bench, 10)
    for name, file, least in [
        ("a cycle of 997 points", bench.generated("cyclic 997"), 10),
        ("2^10, regular", inputs.elementary(bench, 10), 10),
        ("the group of the 16 x 16 torus, regular", inputs.torus(bench, 16), 20),
        ("crossing9", nine, 20),
    ]:
        ours, old = bench.permsplit("split", file), bench.released("split", file)
        target = verdict(f"{least} times", ratio(old, ours) >= least)
        table.add(name, header(ours, "rank"), ours, ours.memory, old, speed_up(old, ours), target)
    yield table

    table = Table("`split --central`.", ["case", "rank", "permsplit", "memory", "target"])
    first = bench.permsplit("split", nine, "--central")
    table.add("crossing9", header(first, "rank"), first, first.memory)
    for name, large in [("crossing10", ten), ("m24-1457280", bench.case("m24-1457280"))]:
        if large is None:
            table.add(name, "", ABSENT)
            continue
        ours = bench.permsplit("split", large, "--central")
        met = ratio(old, ours) > 8 and ours.peak_bytes <= 2e9
        target = verdict("an eighth of the release on crossing9, 2 GB", met)
        if large == ten and ours.ok:
            growth = header(ours, "rank") / header(first, "rank")
            power = math.log(ours.seconds / first.seconds, growth)
            target += "; " + verdict(f"power {power:.1f}, at most 2.5", power <= 2.5)
        table.add(name, header(ours, "rank"), ours, ours.memory, target)
    command = bench.command("split", inputs.crossing(bench, 11), "--central")
    ours = bench.once(command, timeout=PATIENCE_SECONDS)
    table.add("crossing11", header(ours, "rank"), ours, ours.memory)
    yield table

    table = Table("Real blocks of all orbitals.", ["task", "time", "memory", "target"])
    with tempfile.TemporaryDirectory(dir=bench.cache) as folder:
        command = [bench.binary, "adapt", ten, "--orbitals", "--real", "-o", folder]
        ours = bench.once(command, timeout=PATIENCE_SECONDS)
    bench.failures += [f"adapt: {ours.error}"] if ours.error else []
    target = verdict("8 GB", ours.ok and ours.peak_bytes <= 8e9)
    table.add("`adapt --orbitals --real` on crossing10", ours, ours.memory, target)
    ours = python(bench, "examples/crossing.py", 9)
    value = float(ours.output) if ours.ok else math.nan
    task = f"`examples/crossing.py 9`, with its solver: {value:.4f}"
    table.add(task, ours, ours.memory, verdict("7.735", abs(value - 7.735) < 1e-3))
    yield table
