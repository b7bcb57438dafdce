#!/usr/bin/env python3
"""Run permsplit and its peers side by side, and print the figures as Markdown.

Each file in benches/sections is a section. Its docstring's first line is its
title, ORDER places it, and run(bench) yields its tables and sentences.
"""

import argparse
import importlib
import os
import pkgutil
import subprocess
import sys
import time
from dataclasses import fields
from pathlib import Path
from types import ModuleType

from harness import page
from harness.bench import Bench, Missing, Options
from harness.machine import describe_machine


def discover() -> dict[str, ModuleType]:
    folder = str(Path(__file__).parent / "sections")
    names = [module.name for module in pkgutil.iter_modules([folder])]
    modules = {name: importlib.import_module(f"sections.{name}") for name in names}
    return dict(sorted(modules.items(), key=lambda item: item[1].ORDER))


def title(section: ModuleType) -> str:
    return (section.__doc__ or section.__name__).splitlines()[0].rstrip(".")


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse(sections: dict[str, ModuleType]) -> argparse.Namespace:
    listing = "\n".join(f"  {name:17}{title(module)}" for name, module in sections.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"sections:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "sections",
        nargs="*",
        metavar="SECTION",
        help="the sections to run (default: all)",
    )
    add(
        "--corpus",
        type=Path,
        metavar="DIR",
        help="a folder with the cases too large to ship",
    )
    add(
        "--data",
        type=Path,
        metavar="DIR",
        default=os.environ.get("PERMSPLIT_DATA"),
        help="a folder with any of corpus/, atlas/ and schemes/ ($PERMSPLIT_DATA)",
    )
    add("--write", action="store_true", help="put the tables into docs/performance.md")
    add(
        "--repeat",
        type=positive,
        metavar="N",
        help="run everything, peers too, N times",
    )
    add(
        "--timeout",
        type=positive,
        default=120,
        metavar="S",
        help="the time-out of one run",
    )
    add(
        "--binary",
        type=Path,
        metavar="FILE",
        help="measure this permsplit, not a new build",
    )
    given = parser.parse_args()
    for name in given.sections:
        if name not in sections:
            parser.error(f"there is no section {name}; choose from {', '.join(sections)}")
    for folder in (given.corpus, given.data):
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    if given.binary and not given.binary.is_file():
        parser.error(f"{given.binary} is not a file")
    return given


def run_section(bench: Bench, section: ModuleType) -> str:
    """Print the tables of a section as they come, and give all of them without their targets."""
    tables = []
    for table in section.run(bench):
        tables.append(table.markdown(targets=False))
        print(f"\n{table.markdown()}", flush=True)
    return "\n\n".join(tables)


def main() -> int:
    sections = discover()
    given = parse(sections)
    options = {field.name: getattr(given, field.name) for field in fields(Options)}
    bench = Bench(Options(**options))
    machine = describe_machine()
    print(machine)
    for name in given.sections or sections:
        print(f"\n## {title(sections[name])}", flush=True)
        start, failures = time.monotonic(), len(bench.failures)
        try:
            tables = run_section(bench, sections[name])
        except (Missing, subprocess.CalledProcessError) as error:
            bench.failures.append(f"section {name}: {error}")
            continue
        print(f"  section {name} took {time.monotonic() - start:.0f} s", file=sys.stderr)
        if given.write and len(bench.failures) == failures:
            page.replace(name, tables, title(sections[name]))
            page.replace("machine", machine, "Hardware")
    for failure in bench.failures:
        print(f"failed: {failure}", file=sys.stderr)
    return 1 if bench.failures else 0


if __name__ == "__main__":
    sys.exit(main())
