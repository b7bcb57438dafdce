"""From GAP: what the package adds to the command line's time."""

import gzip
import json
import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace

from harness.bench import ROOT, Bench, require
from harness.peers import FLAGS
from harness.report import Sentence, duration, megabytes, verdict
from harness.timing import Timing

ORDER = 100

ALLOWANCE_SECONDS = 0.3
# Each row of this action's orbital matrix is a reply of two bytes a point.
ROW_COUNTS = [8, 20, 40, 80, 160, 320]


def in_gap(bench: Bench, name: str, expression: str, setup: str = "") -> Timing:
    """The time of an expression in the corpus group G, in a fresh GAP that has run `setup`."""
    file = bench.shipped(name)
    text = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    gap = require("gap", "install GAP")

    def once() -> Timing:
        run = bench.once([gap, *FLAGS, script.name])
        found = re.search(r"nanoseconds (\d+)", run.output)
        if not found:
            return replace(run, error=run.error or f"GAP printed no time: {run.output[-400:]}")
        return replace(run, seconds=int(found[1]) / 1e9)

    with tempfile.NamedTemporaryFile("w", suffix=".g") as script:
        script.write(
            f'SetUserPreference("permsplit", "DaemonPath", "{bench.binary}");\n'
            f'SetPackagePath("permsplit", "{ROOT / "gap-package"}");\n'
            'LoadPackage("permsplit", false);\n'
            f"G := Group(List({json.loads(text)['generators']}, PermList));\n"
            f"{setup}\n"
            "start := NanosecondsSinceEpoch();\n"
            f"answer := {expression};\n"
            'Print("nanoseconds ", NanosecondsSinceEpoch() - start, "\\n");\n'
            "QuitGap(0);\n"
        )
        script.flush()
        return bench.repeated(f"GAP {name} {expression}", once, most=3)


def splits(bench: Bench) -> Sentence:
    figures, met = [], True
    for name in ["m22-770", "2suz-65520"]:
        direct = bench.permsplit("split", bench.shipped(name))
        gap = in_gap(bench, name, "IrreducibleProjectors(SplitPermutationRepresentation(G))")
        met &= gap.ok and gap.seconds <= direct.seconds + ALLOWANCE_SECONDS
        figures.append(f"{gap} against {direct} on {name}")
    return Sentence(
        "GAP's `IrreducibleProjectors(SplitPermutationRepresentation(G))`, with the daemon's "
        f"start, against the command line's `split`: {', and '.join(figures)}.",
        verdict(f"at most {duration(ALLOWANCE_SECONDS)} more", met),
    )


def replies(bench: Bench) -> Sentence:
    setup = "family := PERMSPLIT.Family(OrbitalConfiguration(G));"
    figures, rates, ok = [], [], True
    for count in ROW_COUNTS:
        reply = f'PERMSPLIT.AskOrbitals(family, "group/orbitalRows", rec(count := {count}))'
        timing = in_gap(bench, "2suz-65520", f"{reply}.rows[{count}]", setup)
        size = 2 * 65520 * count
        ok &= timing.ok
        rates.append(timing.seconds / size)
        figures.append(f"{duration(1e6 * rates[-1]) if timing.ok else timing} at {megabytes(size)}")
    return Sentence(
        "A megabyte of one reply to GAP, with rows of the orbital matrix of 2suz-65520, is "
        f"computed, sent and parsed in {', '.join(figures)}.",
        verdict("linear, within 1.5", ok and max(rates) <= 1.5 * rates[0]),
    )


def run(bench: Bench) -> Iterator[Sentence]:
    yield splits(bench)
    yield replies(bench)
