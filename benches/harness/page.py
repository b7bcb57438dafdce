"""Rewrites the measured parts of docs/performance.md, and leaves its prose alone."""

from .bench import ROOT

PAGE = ROOT / "docs" / "performance.md"


def replace(name: str, text: str, title: str) -> None:
    """Put `text` between the markers of `name`; without any, at the end under `title`."""
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    page = PAGE.read_text(encoding="utf-8")
    if begin not in page:
        page += f"\n## {title}\n\n{begin}\n{end}\n"
    before, _, rest = page.partition(begin)
    _, found, after = rest.partition(end)
    if not found:
        raise SystemExit(f"{PAGE} has {begin} without {end}")
    PAGE.write_text(f"{before}{begin}\n{text}\n{end}{after}", encoding="utf-8")
