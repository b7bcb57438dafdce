"""Puts generators, as Python programs have them, into the protocol's forms."""

from __future__ import annotations

import numbers
import operator
import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from ._connection import Connection
from ._errors import AmbiguousInputWarning, InputError

Generator = Any
"""A tuple of images from 1, which may have signs; or the protocol's dictionary."""

# Nobody types a longer cycle, so a longer tuple is plainly a list of images.
_TYPED_LENGTH = 1000


def images(generator: Any) -> tuple[int, ...]:
    is_array = getattr(getattr(generator, "dtype", None), "kind", "") in ("i", "u")
    listed = generator.tolist() if is_array else map(operator.index, generator)
    found = tuple(listed)
    return tuple(i + 1 for i in found) if found and min(found) == 0 else found


def number(value: Any) -> Any:
    """Return an exact entry of a matrix."""
    if isinstance(value, (str, dict)):
        return value
    if isinstance(value, numbers.Integral) or isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, numbers.Rational):
        return str(value)
    raise InputError(f"the entry {value!r} is not exact; give integers or fractions")


def rows(matrix: Any) -> list[list[Any]]:
    matrix = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    listed = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    return [[x if type(x) is int else number(x) for x in row] for row in listed]


def _exact(value: Any) -> Any:
    return value if isinstance(value, dict) else str(number(value))


def exact_rows(matrix: Any) -> list[list[Any]]:
    return [list(map(_exact, row)) for row in rows(matrix)]


def exact_matrix(matrix: Any) -> Any:
    """Return an N x N matrix in one of the protocol's forms. A sparse one stays sparse."""
    if isinstance(matrix, dict):
        return matrix
    if not hasattr(matrix, "tolil"):
        return exact_rows(matrix)
    listed = matrix.tocoo().tocsr().tolil()
    places: dict[Any, int] = {}
    entries = [[places.setdefault(x, len(places) + 1) for x in row] for row in listed.data]
    return {
        "values": list(map(_exact, places)),
        "entries": entries,
        "columns": [[int(j) + 1 for j in row] for row in listed.rows],
        "width": int(matrix.shape[1]),
    }


def _is_matrix(generator: Any) -> bool:
    if hasattr(generator, "shape"):
        return len(generator.shape) == 2
    return isinstance(generator, Sequence) and bool(generator) and isinstance(generator[0], list)


def generator(given: Any) -> Generator:
    if isinstance(given, dict):
        return given
    if hasattr(given, "array_form"):  # SymPy counts from 0.
        return tuple(i + 1 for i in given.array_form)
    return {"matrix": rows(given)} if _is_matrix(given) else images(given)


def degree_of(found: Generator) -> int:
    return len(found.get("matrix") or found.get("images", ()) if isinstance(found, dict) else found)


def _from_cycles(given: list[Any], degree: int | None) -> tuple[Generator, ...]:
    """Each generator is a cycle, or a list of disjoint cycles."""
    products = [g if all(isinstance(c, Iterable) for c in g) else [g] for g in map(list, given)]
    products = [[list(map(operator.index, cycle)) for cycle in g] for g in products]
    points = [point for g in products for cycle in g for point in cycle]
    shift = int(0 in points)
    size = max(points, default=1) + shift if degree is None else degree
    found = []
    for place, product in enumerate(products, 1):
        moved = [point + shift for cycle in product for point in cycle]
        if len(set(moved)) < len(moved) or not all(1 <= point <= size for point in moved):
            raise InputError(f"generator {place} is not made of disjoint cycles on {size} points")
        image = list(range(1, size + 1))
        for cycle in product:
            for point, following in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                image[point + shift - 1] = following + shift
        found.append(tuple(image))
    return tuple(found)


def generators(given: list[Any], degree: int | None, form: str | None) -> tuple[Generator, ...]:
    if form == "cycles":
        return _from_cycles(given, degree)
    if form not in (None, "images"):
        raise InputError(f'input_form must be "images" or "cycles", not {form!r}')
    found = tuple(map(generator, given))
    if given and all(hasattr(g, "array_form") for g in given):
        size = max(degree or 0, *map(len, found))
        return tuple((*g, *range(len(g) + 1, size + 1)) for g in found)
    return found


def action(on: Any) -> str | None:
    """Return the description. A file in it gets its whole path, since the daemon is elsewhere."""
    if on is None:
        return None
    if not isinstance(on, str):
        return f"orbit:{list(map(int, on))}"
    kind, _, source = on.partition(":")
    is_file = kind == "orbit" and source and not source.startswith("[")
    return f"orbit:{os.path.abspath(source)}" if is_file else on


def as_text(given: Sequence[Any]) -> str | None:
    """Return short, flat generators as they were typed, if they might have two readings."""
    if not given or not all(
        type(g) in (list, tuple) and 1 < len(g) <= _TYPED_LENGTH for g in given
    ):
        return None
    if not all(isinstance(x, numbers.Integral) for g in given for x in g):
        return None
    if all(type(g) is tuple for g in given):
        return "\n".join(str(tuple(map(int, g))) for g in given)
    return (
        str([list(map(int, g)) for g in given])
        if all(list(g) == sorted(g) for g in given)
        else None
    )


def warn_if_ambiguous(connection: Connection, text: str, reading: str, other: str) -> None:
    """The daemon's reader knows whether the other reading gives another group."""
    try:
        opened = connection.request("group/openFiles", {"texts": [text]})
    except InputError:
        return
    connection.notify("group/close", {"handle": opened["handle"]})
    # The reader takes tuples from 0 for images, and names the flag that makes them cycles.
    flags = ("--input-form", "--zero-based") if reading == "cycles" else ("--input-form",)
    if any(flag in note for flag in flags for note in opened["notes"]):
        message = (
            f'the generators were read as {reading}; if they are {other}, say input_form="{other}"'
        )
        warnings.warn(message, AmbiguousInputWarning, stacklevel=3)
