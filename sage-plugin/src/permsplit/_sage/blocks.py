"""The decomposition's methods on the block-diagonal form of the centralizer algebra."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector

from .. import _inputs
from .._errors import InputError
from . import numbers
from .combination import Combination
from .component import Component
from .setting import Setting


class BlockMethods(Setting):
    """A part of :class:`~permsplit._sage.decomposition.Decomposition`."""

    _components: list[Component]

    def _element(self, x: Any) -> Any:
        """Read an element, its coefficients or its N x N matrix, over its own ring."""
        if isinstance(x, (list, tuple)):
            x = vector(x)
        ring = x.base_ring() if hasattr(x, "base_ring") else QQ
        return self._algebra.change_ring(QQ if QQ.has_coerce_map_from(ring) else ring)(x)

    def _unlisted(self, x: Any) -> Any:
        """Read an N x N matrix or a combination of projectors. Coefficients need orbitals."""
        is_flat = isinstance(x, (list, tuple, Vector)) and not any(map(_is_row, x))
        if is_flat and len(self._points) > 1:
            self._refuse_orbitals(InputError)
        return x.matrix() if isinstance(x, Combination) else x

    def _exact(self, x: Any) -> numbers.Wire:
        """The same, as the daemon takes it."""
        x = self._unlisted(x)
        if hasattr(x, "tocsr"):
            return _inputs.exact_matrix(x)
        wire = numbers.encode_matrix(x if isinstance(x, Matrix) else matrix(x))
        if wire is None:
            advice = "" if self._overview["kind"] == "matrices" else "; adapt() takes floats"
            raise InputError(f"the entries must be rational or cyclotomic{advice}")
        return wire

    def blocks(self, x: Any, real: bool = False) -> list[Any]:
        """
        Return the k x k block of ``x`` in each component: its coordinates in the matrix units.

        This is an isomorphism of algebras.

        INPUT:

        - ``x`` -- an element of the centralizer algebra, its coefficients, or its N x N matrix;
          the coefficients may be polynomials
        - ``real`` -- whether to give a real block for each of :meth:`real_components`, of twice the
          size unless the indicator is 1

        Where the orbitals are not listed, ``x`` is an exact matrix and the blocks are sparse.

        EXAMPLES::

            sage: from permsplit import split
            sage: star = graphs.StarGraph(4)
            sage: [B.charpoly() for B in split(star).blocks(star.adjacency_matrix())]
            [x^2 - 4, x]
            sage: a, b = QQ["a, b"].gens()
            sage: split(SymmetricGroup(3)).blocks([a, b])
            [[a + 2*b], [a - b]]
        """
        if not self._is_listed:
            given = self._exact(x)
            found = self._group.call("split/matrixBlocks", matrix=given, real=real, sparse=True)
            return list(map(numbers.decode_matrix, found["blocks"]))
        x = self._element(x)
        if wire := x._wire():
            found = self._group.call("algebra/blocks", element=wire, real=real)["blocks"]
            if real:
                return list(map(numbers.decode_matrix, found))
            pairs = zip(self._components, found, strict=True)
            return [component._matrix(block) for component, block in pairs]
        terms = [[c * B for B in self.blocks(self._algebra.monomial(r), real)] for r, c in x]
        return [sum(column) for column in zip(*terms, strict=True)]

    def from_blocks(self, blocks: Iterable[Any]) -> Any:
        """
        Return the element with the given k x k matrix in each component.

        Where the orbitals are not listed it is a sparse N x N matrix, as the
        :meth:`~Component.matrix_units` are.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(3)).from_blocks([matrix([[2]]), matrix([[-1]])])
            A[2]
            sage: split([[-2, -1]]).from_blocks([matrix([[3]]), matrix([[1]])])
            [ 2 -1]
            [-1  2]
        """
        blocks = [matrix(block) for block in blocks]
        sizes = [c.multiplicity() for c in self._components]
        if [block.dimensions() for block in blocks] != [(k, k) for k in sizes]:
            raise InputError(f"the blocks must be square matrices of the sizes {sizes}")
        wire = [[numbers.encode_all(row) for row in block] for block in blocks]
        if all(None not in block for block in wire):
            found = self._group.call("algebra/fromBlocks", blocks=wire, sparse=True)
            if "matrix" in found:
                return numbers.decode_invariants([found["matrix"]])[0]
            return self._algebra._from_wire(found["coefficients"])
        return sum(
            block[i, j] * unit
            for component, block in zip(self._components, blocks, strict=True)
            for i, row in enumerate(component.matrix_units())
            for j, unit in enumerate(row)
        )

    def numerical_blocks(self, x: Any = None, real: bool = False) -> list[Any]:
        """
        Return floating-point blocks in orthonormal bases, as NumPy arrays.

        The adjoint of an element has the adjoint blocks, so an element is positive semidefinite
        exactly when all its blocks are. For a group of matrices that are not monomial, ``x`` must
        be exact; unless they are unitary, the adjoint is that for an invariant form.

        INPUT:

        - ``x``, ``real`` -- as for :meth:`blocks`, and perhaps with floating-point coefficients

        OUTPUT: for each component, the k x k block of ``x``; without ``x``, an array of shape
        (R, k, k) with the blocks of A[1], ..., A[R]

        EXAMPLES::

            sage: from permsplit import split
            sage: dec = split(graphs.StarGraph(4))
            sage: [B.shape for B in dec.numerical_blocks()]
            [(5, 2, 2), (5, 1, 1)]
            sage: B = dec.numerical_blocks(graphs.StarGraph(4).adjacency_matrix())[0]
            sage: (B @ B.T).round(9).diagonal().tolist()
            [4.0, 4.0]
            sage: turn = matrix([[0, 1], [-1, -1]])
            sage: [float(B[0, 0].real.round(9)) for B in split([turn]).numerical_blocks(turn)]
            [-0.5, -0.5]
        """
        if x is None:
            return self._group.numerical_blocks(real=real)
        if not self._is_listed:
            if self._overview["kind"] == "matrices":
                stacks = self._group.numerical_blocks(real=real, matrices=[self._exact(x)])
                return [stack[0] for stack in stacks]
            # The adapted basis takes floats too, and is the faster on a large sparse matrix.
            return [block.toarray() for block in self.adapt(real).blocks(self._unlisted(x))]
        x = self._element(x)
        if wire := x._wire():
            return [stack[0] for stack in self._group.numerical_blocks([wire], real)]
        import numpy

        coefficients = numpy.real_if_close([complex(c) for c in x._dense()])
        return [
            numpy.tensordot(coefficients, stack, 1)
            for stack in self._group.numerical_blocks(real=real)
        ]

    def adapt(self, real: bool = False) -> Any:
        """
        Return the orthonormal symmetry-adapted basis, as :meth:`permsplit.client.Group.adapt` does.

        It takes matrices of Sage, NumPy and SciPy, and gives SciPy's sparse ones.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(DihedralGroup(4), on="words:2").adapt()
            <adapted basis with blocks of the sizes [6, 1, 3, 3]>
        """
        return self._group.adapt(real)

    def plot_blocks(self, x: Any, real: bool = False) -> Any:
        """
        Return a picture of the invariant matrix ``x`` beside its block form.

        EXAMPLES::

            sage: from permsplit import split
            sage: P = graphs.PetersenGraph()
            sage: split(P).plot_blocks(P.adjacency_matrix())
            <picture of a matrix beside its block form>
        """
        is_element = hasattr(x, "entry") and hasattr(x, "matrix")
        return self.adapt(real).picture(x.matrix() if is_element else x)

    def characteristic_polynomials(self, x: Any) -> list[Any]:
        """
        Return the characteristic polynomial of the block of ``x`` in each component.

        EXAMPLES::

            sage: from permsplit import split
            sage: star = graphs.StarGraph(3)
            sage: split(star).characteristic_polynomials(star.adjacency_matrix())
            [x^2 - 3, x]
        """
        if self._is_listed and (wire := self._element(x)._wire()):
            found = self._group.call("algebra/spectrum", element=wire)["components"]
            return [_polynomial(c["polynomial"]) for c in found]
        blocks = self.blocks(x)
        try:
            # On large blocks Sage is many times faster than the daemon.
            return [block.dense_matrix().charpoly() for block in blocks]
        except ImportError:
            # Over a cyclotomic field, passagemath needs an optional package for it.
            if self._is_listed:
                raise
        found = self._group.call("algebra/spectrum", matrix=self._exact(x))["components"]
        pairs = zip(found, blocks, strict=True)
        return [_polynomial(c["polynomial"], block.base_ring()) for c, block in pairs]

    def spectrum(self, x: Any) -> list[tuple[Any, Any]]:
        """
        Return the exact eigenvalues of the N x N matrix of ``x``, with their multiplicities.

        They descend by real part. All lie in the first of ``QQ``, the universal cyclotomic field
        and ``QQbar`` in which they were found.

        EXAMPLES::

            sage: from permsplit import split
            sage: dec = split(graphs.PetersenGraph())
            sage: dec.spectrum(dec.algebra().monomial(2))
            [(3, 1), (1, 5), (-2, 4)]
            sage: star = graphs.StarGraph(3)
            sage: split(star).spectrum(star.adjacency_matrix())
            [(1.732050807568878?, 1), (0, 2), (-1.732050807568878?, 1)]
        """
        polynomials = self.characteristic_polynomials(x)
        roots = [
            (root, count * component.dimension())
            for component, polynomial in zip(self._components, polynomials, strict=True)
            for root, count in _roots(polynomial)
        ]
        rings = {root.parent() for root, _ in roots}
        ring = next(R for R in (QQbar, numbers.UCF, QQ) if R in rings)
        merged: list[list[Any]] = []
        for root, count in roots:
            root = ring(root)
            if same := next((entry for entry in merged if entry[0] == root), None):
                same[1] += count
            else:
                merged.append([root, count])
        return sorted(((root, count) for root, count in merged), key=lambda pair: _place(pair[0]))

    def character_table(self) -> Any:
        """
        Return the centralizer algebra's character table: the trace of each orbital's blocks.

        There is a row for each component and a column for each orbital.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(graphs.StarGraph(3)).character_table()
            [ 1  1  2  0  0]
            [ 0  1 -1  0  0]
        """
        return numbers.decode_table(self._group.call("scheme/characterTable")["table"])

    def eigenmatrices(self) -> tuple[Any, Any]:
        """
        Return the eigenmatrices P and Q of a commutative algebra.

        With the projectors E, A[r + 1] is the sum of P[i, r] E[i], and N E[i] is the sum of
        Q[r, i] A[r + 1].

        EXAMPLES::

            sage: from permsplit import split
            sage: P, Q = split(graphs.PetersenGraph()).eigenmatrices(); P
            [ 1  3  6]
            [ 1 -2  1]
            [ 1  1 -2]
            sage: P * Q == 10
            True
        """
        found = self._group.call("scheme/eigenmatrices")
        return numbers.decode_table(found["P"]), numbers.decode_table(found["Q"])

    def krein_parameters(self) -> list[Any]:
        """
        Return the Krein parameters of a commutative algebra, as a list q of matrices.

        N times the entrywise product of E[i] and E[j] is the sum of q[i][j, k] E[k].

        EXAMPLES::

            sage: from permsplit import split
            sage: split(graphs.PetersenGraph()).krein_parameters()[1]
            [   0    1    0]
            [   4  2/9 20/9]
            [   0 25/9 16/9]
        """
        return [numbers.decode_table(q) for q in self._group.call("scheme/krein")["parameters"]]


def _is_row(entry: Any) -> bool:
    return isinstance(entry, (list, tuple, range, Vector)) or getattr(entry, "ndim", 0) > 0


def _polynomial(coefficients: list[numbers.Wire], ring: Any = None) -> Any:
    """Return a polynomial over ``ring``, or else over the least cyclotomic field."""
    if ring is None:
        ring = numbers.matrix_ring(numbers.conductor(coefficients))
    return ring["x"](numbers.decode_all(coefficients, ring))


def _roots(polynomial: Any) -> list[tuple[Any, Any]]:
    """Return the roots, in ``QQbar`` only where they are not in the polynomial's own field."""
    if not QQbar.has_coerce_map_from(polynomial.base_ring()):
        raise InputError("an exact spectrum needs algebraic coefficients; try numerical_blocks()")
    roots = []
    for factor, count in [(polynomial, 1)] if polynomial.degree() == 1 else polynomial.factor():
        if factor.degree() == 1 and (wire := numbers.encode(-factor[0] / factor[1])):
            roots.append((numbers.decode(wire, numbers.scalar_ring([wire])), count))
        else:
            roots += [(root, count) for root, _ in factor.change_ring(QQbar).roots()]
    return roots


def _place(root: Any) -> tuple[float, float]:
    value = complex(root)
    return -round(value.real, 9), -value.imag
