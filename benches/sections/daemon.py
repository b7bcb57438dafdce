"""The daemon: start-up, queries on held state, and cancellation."""

import os
import sys
import time
from collections.abc import Iterator

from harness.bench import Bench
from harness.client import median_seconds, started
from harness.report import Sentence, Table, duration, figure, megabytes, verdict

ORDER = 90

# A process that does nothing but write a file's bytes for each line that it reads.
WRITER = """import os, sys
answer = open(sys.argv[1], "rb").read()
while os.read(0, 4096):
    sys.stdout.buffer.write(answer)
    sys.stdout.buffer.flush()
"""


def latencies(bench: Bench) -> Sentence:
    figures, targets = [], []

    def add(what: str, seconds: float, target: float) -> None:
        figures.append(f"{duration(seconds)} for {what}")
        targets.append(verdict(f"under {duration(target)}", seconds < target))

    def start_up() -> None:
        with started(bench.binary, "serve") as daemon:
            daemon.call("initialize")

    add("start-up, `initialize` and the end of the process", median_seconds(start_up, 50), 0.02)
    with started(bench.binary, "serve") as daemon:
        handle = daemon.open(bench.shipped("2suz-65520"))
        daemon.call("group/split", handle=handle)

        def query(method: str, **params: object) -> float:
            return median_seconds(lambda: daemon.call(method, handle=handle, **params), 500)

        pairs = [[12345, 54321]]
        add("`group/orbitalOf`", query("group/orbitalOf", pairs=pairs), 0.001)
        add("`projector/entries`", query("projector/entries", component=2, pairs=pairs), 0.001)
        add("`split/dimensions`", query("split/dimensions"), 0.001)

        endless, busy = daemon.open(bench.shipped("j3-14688")), os.cpu_count() or 1
        for seed in range(busy):
            daemon.send("group/split", {"handle": endless, "method": "literal", "seed": seed}, 2)
        time.sleep(0.5)
        seconds = query("group/orbitalOf", pairs=pairs)
        add("`group/orbitalOf` with a long split on every core", seconds, 0.001)

        start = time.perf_counter()
        daemon.send("$/cancelRequest", {"id": 2}, None)
        while busy:
            busy -= b"".join(daemon.read()).count(b"\n")
        while daemon.computing():
            time.sleep(0.001)
        add("cancelling those splits, until no thread works", time.perf_counter() - start, 0.25)
    lead = "Median round trips from a Python client over pipes, with the queries on 2suz-65520"
    return Sentence(f"{lead}: {'; '.join(figures)}.", "; ".join(targets))


def repeated_split(bench: Bench, table: Table, name: str) -> None:
    with started(bench.binary, "serve") as daemon:
        handle = daemon.open(bench.shipped(name))
        first = median_seconds(lambda: daemon.call("group/split", handle=handle), 1)
        answer = b"".join(daemon.call("group/split", handle=handle))
        again = median_seconds(lambda: daemon.call("group/split", handle=handle), 200)
    file = bench.cache / "answer.json"
    file.write_bytes(answer)
    with started(sys.executable, "-c", WRITER, file) as writer:
        floor = median_seconds(lambda: writer.call("group/split", handle=handle), 200)
    times = map(duration, (first, again, floor))
    target = verdict("at most 1.5 times, plus 0.1 ms", again <= 1.5 * floor + 1e-4)
    table.add(name, megabytes(len(answer)), *times, figure(again / floor), target)


def run(bench: Bench) -> Iterator[Table | Sentence]:
    yield latencies(bench)
    table = Table(
        "`group/split` asked again, beside a process that only writes the same bytes to the pipe.",
        ["case", "answer", "first split", "repeated", "writing alone", "ratio", "target"],
    )
    for name in "m22-770", "a6-360", "cyclic-157":
        repeated_split(bench, table, name)
    yield table
