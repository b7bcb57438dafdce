"""SciPy's sparse matrices as the daemon's binary files, and exact answers in floating point."""

from __future__ import annotations

from itertools import chain
from pathlib import Path
from typing import Any

import numpy
from scipy import sparse

from ._errors import InputError

_MAGIC = b"permcsr1"


def _narrowest(values: Any) -> Any:
    """Exact real numbers get an imaginary part by rounding, which is tiny beside their real one."""
    return values.real if numpy.all(abs(values.imag) <= 1e-14 * abs(values.real)) else values


def compressed(matrix: Any) -> Any:
    """Return a dense or sparse matrix of NumPy, SciPy or Sage in floating point, by sorted rows."""
    if hasattr(matrix, "nonzero_positions"):
        entries = matrix.dict()
        values = _narrowest(numpy.array([complex(x) for x in entries.values()]))
        places = numpy.array(list(entries), int).reshape(-1, 2).T
        matrix = sparse.csr_matrix((values, tuple(places)), tuple(map(int, matrix.dimensions())))
    if not sparse.issparse(matrix):
        matrix = numpy.asarray(matrix)
        if matrix.ndim != 2:
            raise InputError(f"a matrix has two dimensions, not {matrix.ndim}")
        if matrix.dtype == object:
            matrix = _narrowest(matrix.astype(complex))
    rows = sparse.csr_matrix(matrix, dtype=complex if matrix.dtype.kind == "c" else float)
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    return rows


def write(matrix: Any, path: Path) -> str:
    rows = compressed(matrix)
    with path.open("wb") as file:
        file.write(_MAGIC)
        numpy.array([*rows.shape, rows.nnz, rows.dtype.kind == "c"], numpy.uint64).tofile(file)
        rows.indptr.astype(numpy.uint64).tofile(file)
        rows.data[: rows.nnz].tofile(file)
        rows.indices[: rows.nnz].astype(numpy.int32, copy=False).tofile(file)
    return str(path)


def read(path: str) -> Any:
    with open(path, "rb") as file:
        file.seek(len(_MAGIC))
        height, width, count, is_complex = numpy.fromfile(file, numpy.int64, 4).tolist()
        starts = numpy.fromfile(file, numpy.int64, height + 1)
        values = numpy.fromfile(file, complex if is_complex else float, count)
        columns = numpy.fromfile(file, numpy.int32, count)
    return sparse.csr_matrix((values, columns, starts), (height, width))


def rounded(number: Any) -> complex:
    """Return a number of the protocol in floating point."""
    if isinstance(number, str):
        top, _, bottom = number.partition("/")
        return int(top) / int(bottom or 1)
    turn = 2j * numpy.pi / number["conductor"]
    value = complex(sum(rounded(c) * numpy.exp(turn * e) for e, c in number["terms"]))
    return value.real if abs(value.imag) < 1e-12 else value


def rounded_vector(numbers: list[Any]) -> Any:
    return numpy.array(list(map(rounded, numbers)))


def rounded_matrix(wire: dict[str, Any]) -> Any:
    """Return a matrix in the protocol's sparse form as one of SciPy."""
    places = numpy.fromiter(chain.from_iterable(wire["entries"]), int) - 1
    columns = numpy.fromiter(chain.from_iterable(wire["columns"]), int) - 1
    starts = numpy.cumsum([0, *map(len, wire["columns"])])
    values = rounded_vector(wire["values"])[places]
    return sparse.csr_matrix((values, columns, starts), (len(wire["columns"]), wire["width"]))
