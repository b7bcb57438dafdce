"""Algebras with no group."""

import gzip
import json
from collections.abc import Iterator
from functools import partial

from harness import inputs
from harness.bench import ABSENT, Bench, header
from harness.peers import ratio
from harness.report import Table, figure, verdict
from harness.scripts import python

ORDER = 58

TABLES = {"M#1": "the Monster's table", "B#4": "a table of the Baby Monster"}


def relations() -> str:
    """The product of the complete graph on 200 points and the cyclic group of order 10."""
    points = [(a, b) for a in range(200) for b in range(10)]
    rows = [[10 * (a != x) + (b - y) % 10 for x, y in points] for a, b in points]
    return json.dumps({"relations": rows})


def run(bench: Bench) -> Iterator[Table]:
    table = Table(
        "`split` on algebras with no group, with the check of the axioms.",
        ["input", "rank", "permsplit", "compared with", "ratio", "target"],
    )
    small = bench.permsplit("split", bench.shipped("m22-770"))
    published = bench.data("schemes/sporadic.jsonl.gz")
    lines = gzip.decompress(published.read_bytes()).splitlines() if published else []
    cases = {case["name"].split("-")[0]: case for case in map(json.loads, lines)}
    for key, name in TABLES.items():
        if key not in cases:
            table.add(name, "", ABSENT)
            continue
        file = inputs.cached(bench, f"{key}.json", partial(json.dumps, cases[key]["input"]))
        ours = bench.permsplit("split", file)
        times = ratio(ours, small)
        figures = [ours, f"m22-770: {small}", figure(times), verdict("at most 20", 0 < times <= 20)]
        table.add(name, header(ours, "rank"), *figures)
    ours = bench.permsplit("split", inputs.cached(bench, "relations.json", relations))
    eigh = python(bench, "benches/scripts/eigh.py", 2000)
    times = ratio(ours, eigh)
    figures = [
        ours,
        f"NumPy's `eigh`: {eigh}",
        figure(times),
        verdict("at most 10", 0 < times <= 10),
    ]
    table.add("a relation matrix of 2000 points", header(ours, "rank"), *figures)
    yield table
