"""Tables and sentences of figures, and how figures are written in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass
class Table:
    """A Markdown table under a line of explanation."""

    caption: str
    columns: Sequence[str]
    rows: list[list[str]] = field(default_factory=list)

    def add(self, *cells: object) -> None:
        """Add a row; missing cells at its end stay empty."""
        padding = [""] * (len(self.columns) - len(cells))
        self.rows.append([str(cell) for cell in cells] + padding)

    def markdown(self, targets: bool = True) -> str:
        lines = [self.columns, ["---"] * len(self.columns), *self.rows]
        if not targets and self.columns[-1] == "target":
            lines = [line[:-1] for line in lines]
        return f"{self.caption}\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines)


@dataclass(frozen=True)
class Sentence:
    """Figures too few for a table."""

    text: str
    target: str = ""

    def markdown(self, targets: bool = True) -> str:
        return f"{self.text} ({self.target})" if targets and self.target else self.text


def figure(value: float) -> str:
    """Three significant digits, with no exponent for large values."""
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(1000 * seconds)} ms"


def megabytes(size: float) -> str:
    return f"{figure(size / 1e6)} MB"


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else '**missed**'}"
