"""Timed runs of a command."""

import os
import signal
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .report import duration, megabytes


@dataclass(frozen=True)
class Timing:
    """One run or the median of several. After a time-out, `seconds` is a lower bound."""

    seconds: float
    peak_bytes: int = 0
    output: str = ""
    timed_out: bool = False
    error: str = ""

    @property
    def ok(self) -> bool:
        return not self.timed_out and not self.error

    @property
    def memory(self) -> str:
        return megabytes(self.peak_bytes) if self.ok else ""

    @property
    def cost(self) -> str:
        """The time and the memory, for a sentence."""
        return f"{self} and {self.memory}" if self.ok else str(self)

    def __str__(self) -> str:
        if self.error:
            return "**failed**"
        return f"time-out at {duration(self.seconds)}" if self.timed_out else duration(self.seconds)


def run_once(stopwatch: Path, command: Sequence[str | Path], timeout: float, status: int) -> Timing:
    """Time a whole process, which must end with the exit status `status`."""
    with tempfile.TemporaryDirectory() as folder:
        report, out, err = (Path(folder, name) for name in ("report", "out", "err"))
        with out.open("wb") as stdout, err.open("wb") as stderr:
            process = subprocess.Popen(
                [stopwatch, report, *command],
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,
            )
        try:
            process.wait(timeout)
        except subprocess.TimeoutExpired:
            return Timing(timeout, timed_out=True)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        message = err.read_text(errors="replace").strip()[-400:]
        if not report.exists():
            return Timing(0, error=f"could not be started: {message}")
        seconds, peak, code = report.read_text().split()
        error = "" if int(code) == status else f"exit status {code}: {message}"
        with out.open(errors="replace") as printed:
            return Timing(float(seconds), int(peak), printed.read(4096), error=error)


def median(runs: Sequence[Timing]) -> Timing:
    """The median time with the highest peak, or else the first run that went wrong."""
    for run in runs:
        if not run.ok:
            return run
    seconds = statistics.median(run.seconds for run in runs)
    return Timing(seconds, max(run.peak_bytes for run in runs), runs[0].output)
