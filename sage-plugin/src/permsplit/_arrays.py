"""SciPy's sparse matrices as the daemon's binary files, so that none travels as JSON."""

from __future__ import annotations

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
