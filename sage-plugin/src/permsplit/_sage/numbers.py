"""Converts between the protocol's numbers and Sage's."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import lcm
from typing import Any

from sage.libs.gap.libgap import libgap
from sage.matrix.constructor import matrix
from sage.rings.complex_double import CDF
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.universal_cyclotomic_field import UniversalCyclotomicField
from sage.structure.element import parent

UCF = UniversalCyclotomicField()

Wire = Any
"""A number as the protocol writes it; beside an extension, a list of them."""


def conductor(numbers: Iterable[Wire]) -> int:
    return lcm(*{number["conductor"] for number in numbers if isinstance(number, dict)})


def scalar_ring(numbers: Iterable[Wire], extension: Wire = None) -> Any:
    """Return a ring in which ``numbers`` can meet any other result."""
    return QQbar if extension else QQ if conductor(numbers) == 1 else UCF


def matrix_ring(n: int, extension: Wire = None) -> Any:
    """Return a ring for numbers of conductor ``n`` over which Sage's linear algebra is fast."""
    return QQbar if extension else QQ if n == 1 else CyclotomicField(n)


def decode(number: Wire, ring: Any, extension: Wire = None) -> Any:
    if isinstance(number, str):
        return ring(QQ(number))
    if isinstance(number, list):
        t = _root(json.dumps(extension))
        return sum((decode(c, QQbar) * t**e for e, c in enumerate(number) if c != "0"), QQbar(0))
    n, terms = number["conductor"], number["terms"]
    if ring is QQbar:
        return sum(QQ(c) * QQbar.zeta(n) ** e for e, c in terms)
    if ring is UCF:
        dense = [0] * n
        for e, c in terms:
            dense[e] = QQ(c)
        return UCF(libgap.CycList(dense))
    step = int(ring._n()) // n
    return ring(QQ["x"]({e * step: QQ(c) for e, c in terms}))


def decode_all(numbers: Iterable[Wire], ring: Any, extension: Wire = None) -> list[Any]:
    """Decode each distinct number once: a long answer has few."""
    known: dict[str, Any] = {}
    values = []
    for number in numbers:
        key = number if isinstance(number, str) else repr(number)
        if key not in known:
            known[key] = decode(number, ring, extension)
        values.append(known[key])
    return values


def decode_matrix(wire: Any, extension: Wire = None, n: int = 1, ring: Any = None) -> Any:
    """Return a matrix, packed or not, over ``ring`` or a field with the ``n``-th roots of unity."""
    packed = isinstance(wire, dict)
    if packed and "real" in wire:
        real = matrix(RDF, wire["real"])
        return real + CDF.gen() * matrix(RDF, wire["imaginary"]) if "imaginary" in wire else real
    rows = wire["entries"] if packed else wire
    listed = wire["values"] if packed else [number for row in rows for number in row]
    if ring is None:
        ring = matrix_ring(lcm(n, conductor(listed)), extension)
    values = decode_all(listed, ring, extension)
    if packed and "columns" in wire:
        pairs = enumerate(zip(wire["columns"], rows, strict=True))
        entries = {
            (i, j - 1): values[at - 1] for i, row in pairs for j, at in zip(*row, strict=True)
        }
        return matrix(ring, len(rows), wire["width"], entries, sparse=True)
    if packed:
        values = [values[index - 1] for row in rows for index in row]
    return matrix(ring, len(rows), len(rows[0]), values)


def decode_invariants(wires: Sequence[Any]) -> list[Any]:
    """Return sparse N x N matrices, over one ring in which they can meet those of any component."""
    ring = scalar_ring(number for wire in wires for number in wire["values"])
    return [decode_matrix(wire, ring=ring) for wire in wires]


def encode_matrix(given: Any) -> Wire | None:
    """Return the sparse form of a matrix of rational or cyclotomic numbers, and else ``None``."""
    entries = given.dict()
    places = {value: place for place, value in enumerate(set(entries.values()), 1)}
    if (values := encode_all(places)) is None:
        return None
    columns: list[list[int]] = [[] for _ in range(given.nrows())]
    rows: list[list[int]] = [[] for _ in columns]
    for (i, j), value in entries.items():
        columns[i].append(j + 1)
        rows[i].append(places[value])
    return {"values": values, "entries": rows, "columns": columns, "width": given.ncols()}


def decode_table(rows: Sequence[Sequence[Wire]]) -> Any:
    """Return a matrix whose rows may lie in unrelated fields, with a huge compositum."""
    entries = [number for row in rows for number in row]
    ring = scalar_ring(entries)
    return matrix(ring, len(rows), len(rows[0]), decode_all(entries, ring))


@lru_cache(maxsize=64)
def _root(extension: str) -> Any:
    """Return the real algebraic t. Sharing it lets ``QQbar`` see that fields are the same."""
    described = json.loads(extension)
    coefficients = described["polynomial"]
    ring = QQ if conductor(coefficients) == 1 else QQbar
    intervals = ComplexIntervalField(160)
    centre = intervals(described["root"]).real()
    unit = centre.parent()(-1, 1)
    radius = centre.abs().max(1) * unit / 10**25
    polynomial = ring["t"](decode_all(coefficients, ring))
    return QQbar.polynomial_root(polynomial, intervals(centre + radius, radius))


def encode(value: Any) -> Wire | None:
    """Return the protocol's form of a rational or cyclotomic number, and else ``None``."""
    ring = parent(value)
    if QQ.has_coerce_map_from(ring):
        return str(QQ(value))
    if not UCF.has_coerce_map_from(ring):
        return None
    value = UCF(value)
    n = int(value.conductor())
    if n == 1:
        return str(QQ(value))
    dense = libgap(value).CoeffsCyc(n).sage()
    return {"conductor": n, "terms": [[e, str(c)] for e, c in enumerate(dense) if c]}


def encode_all(values: Iterable[Any]) -> list[Wire] | None:
    numbers = [encode(value) for value in values]
    return None if None in numbers else numbers
