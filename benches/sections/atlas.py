"""Sporadic groups from the ATLAS's matrices."""

from collections.abc import Iterator

from harness.bench import ABSENT, Bench, header
from harness.report import Sentence, verdict

ORDER = 35

PATIENCE_SECONDS = 3600


def run(bench: Bench) -> Iterator[Sentence]:
    folder = bench.data("atlas")
    for name, stem, on in [
        ("Co1 on its vectors", "Co1G1-f2r24B0", "vectors"),
        ("J4 on one orbit", "J4G1-f2r112B0", f"orbit:{folder}/J4-vector.txt"),
    ]:
        if folder is None:
            yield Sentence(f"{name}: {ABSENT}.")
            continue
        first, second = (folder / f"{stem}.m{i}" for i in (1, 2))
        command = bench.command("split", first, "--on", on)
        command.insert(3, second)
        timing = bench.once(command, timeout=PATIENCE_SECONDS)
        bench.failures += [f"{name}: {timing.error}"] if timing.error else []
        yield Sentence(
            f"{name}, from two matrices over GF(2), has {header(timing, 'degree')} points and rank "
            f"{header(timing, 'rank')}. `split` takes {timing.cost}.",
            verdict("20 GB", timing.ok and timing.peak_bytes <= 20e9),
        )
