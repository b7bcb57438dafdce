"""An orthonormal symmetry-adapted basis, with SciPy's sparse matrices in and out."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy

from . import _arrays
from ._errors import InputError


@dataclass(frozen=True)
class Shape:
    """One component. An invariant matrix has a block of ``block_size`` there, ``repeats`` times."""

    dimension: int
    multiplicity: int
    block_size: int
    repeats: int
    members: tuple[int, ...]
    """The complex components that it is made of, from 0."""
    indicator: int
    character: tuple[complex, ...]
    """That of the first member, at the generators."""


class Adapted:
    """
    An orthonormal basis U in which all copies share their matrices. It is in floating point.

    In each component, U* M U is ``kron(block, identity(repeats))`` for every M that commutes with
    the group. ``components`` lists their shapes, and ``residual`` is that of the latest blocks.
    Components count from 0.

    EXAMPLES::

        sage: from permsplit.client import Group
        sage: [c.block_size for c in Group([[2, 3, 1]]).adapt(real=True).components]
        [1, 2]
    """

    def __init__(self, call: Callable[..., Any], real: bool) -> None:
        self._call = call
        self.real = real
        self.residual: float | None = None
        self.components = [
            Shape(
                **{
                    **wire,
                    "members": tuple(number - 1 for number in wire["members"]),
                    "character": tuple(map(_arrays.rounded, wire["character"])),
                }
            )
            for wire in call("adapt/components", real=real)["components"]
        ]

    def __repr__(self) -> str:
        return f"<adapted basis with blocks of the sizes {[c.block_size for c in self.components]}>"

    def _number(self, component: int) -> int:
        if not 0 <= operator.index(component) < len(self.components):
            raise InputError(f"the components are 0 to {len(self.components) - 1}, not {component}")
        return operator.index(component) + 1

    def _ask(self, method: str, folder: str, chosen: Iterable[int] | None, **params: Any) -> Any:
        numbers = None if chosen is None else list(map(self._number, chosen))
        params.update(real=self.real, directory=f"{folder}/out", format="csr", components=numbers)
        return self._call(method, **params)

    def basis(self, components: Iterable[int] | None = None) -> Any:
        """
        Return the sparse matrix U, or its columns in some components.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: U = Group([[2, 1, 3]]).adapt().basis()
            sage: (U.T @ U).toarray().round(9).diagonal().tolist()
            [1.0, 1.0, 1.0]
        """
        with TemporaryDirectory() as folder:
            return _arrays.read(self._ask("adapt/basis", folder, components)["basis"])

    def blocks(self, matrix: Any, components: Iterable[int] | None = None) -> list[Any]:
        """
        Return the sparse block of ``matrix`` in each component, or in some. U is not built.

        The matrix must commute with each generator: each entry must equal its image to 10 digits.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: blocks = Group([[2, 1]]).adapt().blocks([[0, 1], [1, 0]])
            sage: [B.toarray().round(9).tolist() for B in blocks]
            [[[1.0]], [[-1.0]]]
        """
        with TemporaryDirectory() as folder:
            path = _arrays.write(matrix, Path(folder, "matrix"))
            found = self._ask("adapt/blocks", folder, components, matrix=path)
            self.residual = found["residual"]
            return list(map(_arrays.read, found["blocks"]))

    def lift(self, component: int, vectors: Any, partner: int = 0) -> Any:
        """
        Return a vector of a block, or each column of an array, in the whole space.

        An eigenvector of the block becomes one of the matrix. Each of the block's repeats has its
        own ``partner``.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: (Group([[2, 1]]).adapt().lift(0, [1]) ** 2).round(9).tolist()
            [0.5, 0.5]
        """
        given = numpy.asarray(vectors)
        with TemporaryDirectory() as folder:
            path = _arrays.write(numpy.atleast_2d(given.T), Path(folder, "vectors"))
            params = {"component": self._number(component), "partner": partner + 1, "vectors": path}
            lifted = _arrays.read(self._ask("adapt/lift", folder, None, **params)["vectors"])
        return lifted.toarray().T if given.ndim > 1 else lifted.toarray()[0]

    def orbital_blocks(self, component: int) -> Any:
        """
        Return the array of shape (R, k, k) of the blocks of all orbitals in one component.

        It works at any rank of one orbit, and has a basis of its own.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 3, 1]]).adapt(real=True).orbital_blocks(1).shape
            (3, 2, 2)
        """
        with TemporaryDirectory() as folder:
            found = self._ask("adapt/orbitals", folder, [component])
            self.residual = found["residual"]
            return numpy.load(found["paths"][0])

    def picture(self, matrix: Any) -> Any:
        """
        Return a picture of ``matrix`` beside its block form. It needs Matplotlib.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 1]]).adapt().picture([[0, 1], [1, 0]])
            <picture of a matrix beside its block form>
        """
        from ._picture import Picture

        repeats = [component.repeats for component in self.components]
        blocks = list(zip(self.blocks(matrix), repeats, strict=True))
        return Picture(_arrays.compressed(matrix), blocks)
