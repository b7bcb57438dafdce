"""What a section is given: the built product, the cases, and ways to time things."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .timing import Timing, median, run_once

ROOT = Path(__file__).resolve().parents[2]
SHIPPED = ROOT / "tests" / "data" / "corpus"
ABSENT = "absent (needs `--data`)"


@dataclass(frozen=True)
class Options:
    corpus: Path | None
    repeat: int | None
    timeout: float
    binary: Path | None
    data: Path | None


class Missing(Exception):
    """A section needs something that is not there; the message says how to get it."""


def require(program: str, remedy: str) -> str:
    """The path of a program on PATH."""
    path = shutil.which(program)
    if path is None:
        raise Missing(f"{program} is not on PATH: {remedy}")
    return path


def build() -> Path:
    """The program that Cargo builds from this checkout."""
    flags = ["--release", "--quiet", "--message-format=json-render-diagnostics"]
    lines = subprocess.check_output([require("cargo", "install Rust"), "build", *flags], cwd=ROOT)
    built = (message.get("executable") for message in map(json.loads, lines.splitlines()))
    return Path(next(filter(None, built)))


def header(timing: Timing, key: str) -> int:
    """The degree or the rank, from the start of the result document that a run printed."""
    found = re.search(rf'"{key}":\s*(\d+)', timing.output)
    return int(found[1]) if found else 0


class Bench:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.failures: list[str] = []
        self.cache = ROOT / "target" / "bench"
        self.cache.mkdir(parents=True, exist_ok=True)

    @cached_property
    def binary(self) -> Path:
        """The permsplit under test."""
        return (self.options.binary or build()).resolve()

    def data(self, name: str) -> Path | None:
        """A file or folder, such as "atlas", in the folder of `--data`, if it is there."""
        if self.options.data and (self.options.data / name).exists():
            return self.options.data / name
        return None

    def tool(self, name: str) -> Path:
        """One of the programs in benches, compiled unless it is newer than all their sources."""
        program, folder = self.cache / name, ROOT / "benches"
        newest = max(source.stat().st_mtime for source in folder.rglob("*.rs"))
        if not program.exists() or program.stat().st_mtime < newest:
            flags = ["--edition=2024", "-O", "-o", str(program), str(folder / f"{name}.rs")]
            subprocess.run([require("rustc", "install Rust"), *flags], check=True)
        return program

    def folders(self) -> list[Path]:
        return [SHIPPED, *filter(None, [self.options.corpus, self.data("corpus")])]

    def case(self, name: str) -> Path | None:
        """The file of a corpus group, if it is there."""
        files = (folder / f"{name}.json{end}" for folder in self.folders() for end in ("", ".gz"))
        return next((file for file in files if file.exists()), None)

    def shipped(self, name: str) -> Path:
        """The file of a corpus group that comes with the project."""
        file = self.case(name)
        if file is None:
            raise Missing(f"{name} is missing from {SHIPPED}")
        return file

    def generated(self, family: str) -> Path:
        """The file of a group that benches/families.rs knows, such as "subsets 26 13"."""
        file = self.cache / f"{family.replace(' ', '-')}.json"
        if not file.exists():
            partial = file.with_suffix(f".{os.getpid()}")
            with partial.open("wb") as out:
                subprocess.run([self.tool("families"), *family.split()], stdout=out, check=True)
            partial.rename(file)
        return file

    def floor(self, degree: int) -> float:
        """The seconds that one product of two random permutations takes on one core."""
        return float(subprocess.check_output([self.tool("floor"), str(degree)]).split()[1])

    def repeated(self, label: str, run: Callable[[], Timing], most: int = 9) -> Timing:
        """The median of `--repeat` runs, or else of up to `most` that fit in a few seconds."""
        print(f"  {label}", file=sys.stderr, flush=True)
        runs = [run()]
        while runs[-1].ok and len(runs) < (self.options.repeat or most):
            if not self.options.repeat and sum(done.seconds for done in runs) > 5:
                break
            runs.append(run())
        timing = median(runs)
        if timing.error:
            self.failures.append(f"{label}: {timing.error}")
        return timing

    def in_turn(
        self, label: str, runs: Sequence[Callable[[], Timing]], rounds: int
    ) -> list[Timing]:
        """The median of each run. They take turns, so that a slow spell meets all of them."""
        print(f"  {label}", file=sys.stderr, flush=True)
        table = [[run() for run in runs] for _ in range(self.options.repeat or rounds)]
        timings = [median(column) for column in zip(*table, strict=True)]
        self.failures += [f"{label}: {timing.error}" for timing in timings if timing.error]
        return timings

    def once(self, command: Sequence[str | Path], status: int = 0, timeout: float = 0) -> Timing:
        """Time one run of any command as a whole process."""
        return run_once(self.tool("stopwatch"), command, timeout or self.options.timeout, status)

    def command(self, verb: str, file: Path, *flags: str) -> list[str | Path]:
        """The product's command line, with JSON as its output."""
        return [self.binary, verb, file, "--format", "json", *flags]

    def permsplit(self, verb: str, file: Path, *flags: str, status: int = 0) -> Timing:
        """Time the product as a whole process, from reading to printing JSON."""
        command = self.command(verb, file, *flags)
        label = " ".join(["permsplit", verb, file.name, *flags])
        return self.repeated(label, lambda: self.once(command, status))
