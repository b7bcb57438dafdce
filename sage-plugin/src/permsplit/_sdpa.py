"""Semidefinite programs as arrays of entries, and the files that carry them to the daemon."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy
from scipy import sparse

from ._errors import InputError

Entries = Any
"""An array whose rows are a matrix's number, and a block, a row, a column from 0, and a value."""

_ROWS_AT_A_TIME = 1 << 16


@dataclass
class Program:
    """Only the upper triangles are listed. A solution is held in the same way."""

    sizes: list[int]
    b: Any
    entries: Entries

    def write(self, path: Path, has_header: bool = True) -> Path:
        with path.open("w") as file:
            if has_header:
                print(
                    len(self.b),
                    len(self.sizes),
                    " ".join(map(str, self.sizes)),
                    sep="\n",
                    file=file,
                )
            print(*map(float, self.b), file=file)
            for start in range(0, len(self.entries), _ROWS_AT_A_TIME):
                rows = self.entries[start : start + _ROWS_AT_A_TIME] + [0, 1, 1, 1, 0]
                file.write("%d %d %d %d %r\n" * len(rows) % tuple(rows.ravel().tolist()))
        return path

    def _blocks(self, entries: Entries) -> list[Any]:
        blocks = []
        for block, size in enumerate(self.sizes):
            own = entries[entries[:, 1] == block]
            upper = sparse.csr_matrix((own[:, 4], own[:, 2:4].astype(int).T), (abs(size),) * 2)
            blocks.append(upper.diagonal() if size < 0 else upper + sparse.triu(upper, 1).T)
        return blocks

    def matrices(self) -> list[list[Any]]:
        ordered = self.entries[self.entries[:, 0].argsort(kind="stable")]
        ends = numpy.searchsorted(ordered[:, 0], numpy.arange(len(self.b)), "right")
        return list(map(self._blocks, numpy.split(ordered, ends)))

    def dense(self, number: int) -> list[Any]:
        blocks = self._blocks(self.entries[self.entries[:, 0] == number])
        return [block.toarray() if sparse.issparse(block) else block for block in blocks]


def _blocks_of(matrix: Any) -> list[Any]:
    """A list of arrays is a list of blocks, and a list of lists is one matrix."""
    is_listed = isinstance(matrix, (list, tuple)) and all(hasattr(x, "ndim") for x in matrix)
    blocks = matrix if is_listed else [matrix]
    return [block if sparse.issparse(block) else numpy.asarray(block) for block in blocks]


def _size(block: Any) -> int:
    if block.ndim == 1:
        return -int(block.shape[0])
    if block.ndim != 2 or block.shape[0] != block.shape[1]:
        raise InputError(f"a block must be a square matrix or a vector, not of shape {block.shape}")
    return int(block.shape[0])


def _is_symmetric(block: Any) -> bool:
    """Opposite entries agree to 10 digits, or differ by mere rounding of both of their rows."""
    gaps = abs(block - block.T).tocoo()
    if not gaps.nnz:
        return True
    if numpy.all((block.data % 0.25 == 0) & (abs(block.data) < 2**53)):
        return False
    sizes = abs(block).maximum(abs(block.T)).tocsr()
    own = numpy.asarray(sizes[gaps.row, gaps.col]).ravel()
    rows = sizes.max(axis=1).toarray().ravel()
    noise = numpy.minimum(1e-10, 1e-13 * numpy.minimum(rows[gaps.row], rows[gaps.col]))
    return bool(numpy.all(gaps.data <= numpy.maximum(1e-10 * own, noise)))


def entries_of(numbered: Iterable[tuple[int, Any]], sizes: list[int], is_exact: bool) -> Entries:
    """A solver's answer is not ``is_exact``, and is made symmetric."""
    parts = [numpy.empty((0, 5))]
    for number, matrix in numbered:
        blocks = _blocks_of(matrix)
        if list(map(_size, blocks)) != sizes:
            raise InputError(f"matrix {number} must have blocks of the sizes {sizes}")
        for place, block in enumerate(blocks):
            if block.dtype.kind == "c":
                raise InputError(f"matrix {number} is complex; write it in its real form")
            block = block.astype(float)
            block = sparse.csr_matrix(sparse.diags(block) if block.ndim == 1 else block)
            if not numpy.isfinite(block.data).all():
                raise InputError(f"block {place} of matrix {number} is not finite")
            if is_exact and not _is_symmetric(block):
                raise InputError(f"block {place} of matrix {number} is not symmetric")
            upper = sparse.triu(block / 2 + block.T / 2, format="coo")
            labels = numpy.full((upper.nnz, 2), (number, place))
            parts.append(numpy.column_stack([labels, upper.row, upper.col, upper.data]))
    return numpy.concatenate(parts)


def program_of(matrices: list[Any], b: Sequence[float]) -> Program:
    if len(b) != len(matrices) - 1:
        raise InputError(f"there are {len(matrices) - 1} constraints, but {len(b)} right sides")
    sizes = list(map(_size, _blocks_of(matrices[0])))
    return Program(sizes, numpy.array(b, float), entries_of(enumerate(matrices), sizes, True))


def _read(file: Any, sizes: list[int]) -> Program:
    vector = numpy.array(file.readline().split(), float)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # NumPy warns where there is no entry.
        entries = numpy.loadtxt(file).reshape(-1, 5)
    return Program(sizes, vector, entries - [0, 1, 1, 1, 0])


def read_program(path: Path) -> Program:
    """Read a file that the daemon wrote."""
    with path.open() as file:
        header = [file.readline() for _ in range(3)]
        return _read(file, list(map(int, header[2].split())))


def read_solution(path: Path, sizes: list[int]) -> Program:
    with path.open() as file:
        return _read(file, sizes)
