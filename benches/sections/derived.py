"""Bases, matrices and blocks."""

from collections.abc import Iterator
from functools import partial

from harness.bench import Bench
from harness.client import median_seconds, started
from harness.peers import Peer, ratio, speed_up
from harness.report import Sentence, Table, verdict
from harness.timing import Timing

ORDER = 70

COMMANDS = [
    ("2suz-65520", "matrices --dimension 143", 5),
    ("2suz-65520", "basis --dimension 143 --packed", 0),
    ("2suz-65520", "characters", 0),
    ("2suz-65520", "krein", 0),
    ("m22-770", "change-of-basis --packed", 0),
    ("a6-360", "blocks --orthonormal", 0),
    ("a6-360", "rational", 0),
]


def commands(bench: Bench) -> Table:
    table = Table(
        "Whole commands, each with its own split.", ["case", "command", "time", "memory", "target"]
    )
    for name, command, seconds in COMMANDS:
        once = partial(bench.once, [bench.binary, *command.split(), bench.shipped(name)])
        timing = bench.repeated(f"permsplit {command} {name}", once)
        target = verdict(f"{seconds} s", timing.ok and timing.seconds <= seconds) if seconds else ""
        table.add(name, f"`{command}`", timing, timing.memory, target)
    return table


def bases(bench: Bench) -> Sentence:
    file = bench.shipped("a5-60")

    def all_bases() -> None:
        with started(bench.binary, "serve") as daemon:
            handle = daemon.open(file)
            for component in range(1, 6):
                daemon.call("component/basis", handle=handle, component=component)

    expression = "IrreducibleDecomposition(PermToLinearRep(IdentityMapping(G)))"
    theirs = Peer(bench, "repndecomp", expression).time(file, bench.options.timeout)
    ours = Timing(median_seconds(all_bases, 9))
    return Sentence(
        f"A basis of every irreducible subspace of a5-60 takes {ours} from a new daemon, against "
        f"RepnDecomp's {theirs}: a ratio of {speed_up(theirs, ours)}.",
        verdict("50 times", ratio(theirs, ours) >= 50),
    )


def run(bench: Bench) -> Iterator[Table | Sentence]:
    yield commands(bench)
    yield bases(bench)
