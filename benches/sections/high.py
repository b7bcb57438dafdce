"""One orbit of high rank."""

import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import inputs
from harness.bench import ABSENT, Bench, header
from harness.report import Sentence, Table, verdict
from harness.scripts import python
from harness.timing import Timing

ORDER = 54

PATIENCE_SECONDS = 1800


def splits(bench: Bench) -> Table:
    table = Table(
        "`split` on one orbit. In crossing*m*, S_m x 2 acts on the cyclic orders of m things.",
        ["case", "rank", "permsplit", "memory", "target"],
    )

    def add(name: str, timing: Timing, target: str = "") -> None:
        table.add(name, header(timing, "rank"), timing, timing.memory, target)

    nine, ten = inputs.crossing(bench, 9), inputs.crossing(bench, 10)
    for name, file in [
        ("a cycle of 997 points", bench.generated("cyclic 997")),
        ("2^10, regular", inputs.elementary(bench, 10)),
        ("the group of the 16 x 16 torus, regular", inputs.torus(bench, 16)),
        ("crossing9", nine),
    ]:
        add(name, bench.permsplit("split", file))

    first = bench.permsplit("split", nine, "--central")
    add("crossing9, `--central`", first)
    for name, large in [("crossing10", ten), ("m24-1457280", bench.case("m24-1457280"))]:
        if large is None:
            table.add(name, "", ABSENT)
            continue
        ours = bench.permsplit("split", large, "--central")
        target = verdict("2 GB", ours.ok and ours.peak_bytes <= 2e9)
        if large == ten and ours.ok:
            growth = header(ours, "rank") / header(first, "rank")
            power = math.log(ours.seconds / first.seconds, growth)
            target += "; " + verdict(f"power {power:.1f}, at most 2.5", power <= 2.5)
        add(f"{name}, `--central`", ours, target)
    command = bench.command("split", inputs.crossing(bench, 11), "--central")
    add("crossing11, `--central`", bench.once(command, timeout=PATIENCE_SECONDS))
    return table


def real_blocks(bench: Bench) -> Sentence:
    ten = inputs.crossing(bench, 10)
    with tempfile.TemporaryDirectory(dir=bench.cache) as folder:
        command: list[str | Path] = [bench.binary, "adapt", ten, "--orbitals", "--real"]
        blocks = bench.once([*command, "-o", folder], timeout=PATIENCE_SECONDS)
    bench.failures += [f"adapt: {blocks.error}"] if blocks.error else []
    solved = python(bench, "examples/crossing.py", 9)
    value = float(solved.output) if solved.ok else math.nan
    targets = [
        verdict("8 GB", blocks.ok and blocks.peak_bytes <= 8e9),
        verdict("7.735", abs(value - 7.735) < 1e-3),
    ]
    return Sentence(
        "Real blocks of all orbitals of crossing10, by `adapt --orbitals --real`, take "
        f"{blocks.cost}. `examples/crossing.py 9` finds {value:.4f} in {solved.cost}, with its "
        "solver.",
        "; ".join(targets),
    )


def run(bench: Bench) -> Iterator[Table | Sentence]:
    yield splits(bench)
    yield real_blocks(bench)
