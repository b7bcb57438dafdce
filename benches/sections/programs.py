"""Semidefinite programs, against CSDP."""

from collections.abc import Iterator
from pathlib import Path

from harness import inputs
from harness.bench import Bench, require
from harness.peers import ratio, speed_up
from harness.report import Sentence, Table, figure, verdict
from harness.timing import Timing

ORDER = 56


def run(bench: Bench) -> Iterator[Table | Sentence]:
    csdp, small = require("csdp", "install coinor-csdp"), bench.cache / "reduced.dat-s"

    def timed(*command: str | Path, status: int = 0) -> Timing:
        return bench.repeated(" ".join(map(str, command)), lambda: bench.once(command, status))

    table = Table(
        "`permsplit sdp` and then CSDP, against CSDP on the whole program.",
        ["program", "reducing", "then solving", "CSDP alone", "ratio", "target"],
    )
    for file in [inputs.hamming(bench, 7, 5, 6), inputs.polarity(bench, 7)]:
        reducing = timed(bench.binary, "sdp", file, "--output", small)
        solving, whole = timed(csdp, small), timed(csdp, file)
        both = Timing(reducing.seconds + solving.seconds, error=reducing.error + solving.error)
        target = verdict("50 times", ratio(whole, both) >= 50)
        table.add(file.stem, reducing, solving, whole, speed_up(whole, both), target)
    yield table

    file = inputs.hamming(bench, 11, 2)
    faulty = inputs.cached(bench, "faulty.dat-s", lambda: file.read_text() + "0 1 1 x 1\n")
    reducing = timed(bench.binary, "sdp", file, "--output", small)
    reading = timed(bench.binary, "sdp", faulty, "--output", small, status=2)
    times = ratio(reducing, reading)
    yield Sentence(
        f"Reducing {file.stem}, with 56321 constraints, takes {reducing.cost}. That is "
        f"{figure(times)} times the {reading} to read it, timed as the refusal of a fault in its "
        "last line.",
        verdict("at most 20", 0 < times <= 20),
    )
