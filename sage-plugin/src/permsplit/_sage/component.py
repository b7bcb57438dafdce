"""One irreducible of a decomposition: its projectors, subspaces, matrices and character."""

from __future__ import annotations

import operator
from typing import Any

from sage.libs.gap.element import GapElement
from sage.libs.gap.libgap import libgap
from sage.misc.lazy_attribute import lazy_attribute
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from .._errors import InputError
from . import numbers, pickling
from .combination import Combination
from .representation import Representation
from .setting import Setting


class Part(SageObject):
    """What complex, real and rational components have in common."""

    _kind: str

    def __init__(self, decomposition: Setting, index: int, wire: dict[str, Any]) -> None:
        self._decomposition = decomposition
        self._index = index
        self._wire = wire

    def __reduce__(self) -> Any:
        return pickling.reduced(self._kind, decomposition=self._decomposition, index=self._index)

    def _key(self) -> tuple[Any, ...]:
        return self._kind, self._index, self._decomposition

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Part) and other._key() == self._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _repr_(self) -> str:
        size = f"dimension {self.dimension()} and multiplicity {self.multiplicity()}"
        return f"{self._kind.capitalize()} of {size}"

    def _element(self, coefficients: list[numbers.Wire], extension: numbers.Wire = None) -> Any:
        return self._decomposition._algebra._from_wire(coefficients, extension)

    def dimension(self) -> Any:
        """
        Return the dimension d of the irreducible.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(4)).components()[1].dimension()
            3
        """
        return Integer(self._wire["dimension"])

    def multiplicity(self) -> Any:
        """
        Return the number k of copies of the irreducible.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(graphs.StarGraph(4)).components()[0].multiplicity()
            2
        """
        return Integer(self._wire["multiplicity"])

    def isotypic_projector(self) -> Any:
        """
        Return the projector onto the sum of all copies.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(4)).components()[1].isotypic_projector()
            3/4*A[1] - 1/4*A[2]
        """
        setting = self._decomposition
        if not setting._is_listed:
            members = self._wire.get("members", [self._index + 1])
            return Combination(setting, {(number - 1, None): QQ.one() for number in members})
        is_merged = "members" in self._wire
        return self._element(
            (self._wire if is_merged else setting._wire_of(self._index, False))["central"]
        )


class Component(Part):
    """
    The k copies of one complex irreducible, of dimension d. Copies count from 0.

    EXAMPLES::

        sage: from permsplit import split
        sage: c = split(SymmetricGroup(4)).components()[1]; c
        Component of dimension 3 and multiplicity 1
        sage: loads(dumps(c)) == c
        True
    """

    _kind = "component"

    def _call(self, method: str, copy: int | None = None, **params: Any) -> Any:
        if copy is not None:
            if not 0 <= operator.index(copy) < self.multiplicity():
                raise InputError(f"copy must be from 0 to {self.multiplicity() - 1}, not {copy}")
            params["copy"] = copy + 1
        return self._decomposition._group.call(method, component=self._index + 1, **params)

    def _matrix(self, wire: Any) -> Any:
        """Decode a matrix over the field of the projectors, whatever its entries happen to be."""
        setting, field = self._decomposition, self._wire["character_field"]
        if setting._is_listed:
            field = setting._wire_of(self._index, True)["field"]
        return numbers.decode_matrix(wire, n=field["conductor"])

    @lazy_attribute
    def _projectors(self) -> list[Any]:
        setting = self._decomposition
        if not setting._is_listed:
            copies = range(self.multiplicity())
            return [Combination(setting, {(self._index, j): QQ.one()}) for j in copies]
        listed = setting._wire_of(self._index, True)["projectors"]
        return [self._element(p["coefficients"], p.get("extension")) for p in listed]

    def projectors(self) -> list[Any]:
        """
        Return the projector onto each copy.

        EXAMPLES::

            sage: from permsplit import split
            sage: c = split(graphs.StarGraph(4)).components()[0]
            sage: e, f = c.projectors()
            sage: e * f, e + f == c.isotypic_projector()
            (0, True)
        """
        return list(self._projectors)

    def frobenius_schur_indicator(self) -> Any:
        """
        Return 1 for a real irreducible, 0 for a complex one and -1 for a quaternionic one.

        EXAMPLES::

            sage: from permsplit import split
            sage: [c.frobenius_schur_indicator() for c in split(QuaternionGroup()).components()]
            [1, 1, 1, 1, -1]
        """
        return Integer(self._wire["indicator"])

    def conductor(self) -> Any:
        """
        Return the least n such that the character's values lie in the n-th cyclotomic field.

        EXAMPLES::

            sage: from permsplit import split
            sage: [c.conductor() for c in split(DihedralGroup(5)).components()]
            [1, 5, 5]
        """
        return Integer(self._wire["character_field"]["conductor"])

    def _basis(self, copy: int | None, **form: Any) -> Any:
        packing = {"packed" if self._decomposition._is_listed else "sparse": True}
        return self._matrix(self._call("component/basis", copy, **packing, **form)["vectors"])

    def basis_matrix(self, copy: int = 0, basis: str = "rows", real: bool = False) -> Any:
        """
        Return a d x N matrix B whose rows are a basis of one copy.

        For every copy, B P(g) = M(g) B with the same M, the :meth:`representation`. It is sparse
        where the orbitals are not listed. The other arguments are those of :meth:`matrices`.

        EXAMPLES::

            sage: from permsplit import split
            sage: dec = split(SymmetricGroup(4)); c = dec.components()[1]
            sage: B, g = c.basis_matrix(), dec.group()((1, 4, 2))
            sage: B * dec.permutation_matrix(g) == c.representation()(g) * B
            True
        """
        return self._basis(operator.index(copy), basis=basis, real=real)

    def subspace(self, copy: int = 0) -> Any:
        """
        Return one copy, as a subspace of the row vectors of length N.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(3)).components()[1].subspace()
            Vector space of degree 3 and dimension 2 over Rational Field
            Basis matrix:
            [ 1  0 -1]
            [ 0  1 -1]
        """
        return _row_space(self.basis_matrix(copy))

    def isotypic_subspace(self) -> Any:
        """
        Return the sum of all copies, as a subspace of the row vectors of length N.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(graphs.StarGraph(3)).components()[0].isotypic_subspace()
            Vector space of degree 4 and dimension 2 over Rational Field
            Basis matrix:
            [1 0 0 0]
            [0 1 1 1]
        """
        return _row_space(self._basis(None))

    def project(self, v: Any, copy: int | None = None) -> Any:
        """
        Return the projection of the row vector ``v``, with no N x N matrix.

        INPUT:

        - ``v`` -- N rational or cyclotomic numbers, or a dictionary from points to such numbers
        - ``copy`` -- the copy to project onto; by default the sum of all

        EXAMPLES::

            sage: from permsplit import split
            sage: c = split(SymmetricGroup(["a", "b", "c"])).components()[1]
            sage: c.project([1, 2, 6]), c.project({"b": 3})
            ((-2, -1, 3), (-1, 2, -1))
        """
        if isinstance(v, dict):
            points = self._decomposition._points
            sparse = {points.number(label): value for label, value in v.items()}
            v = [sparse.get(i, 0) for i in range(1, len(points) + 1)]
        wire = numbers.encode_all(v)
        if wire is None:
            raise InputError("the vector's entries must be rational or cyclotomic numbers")
        found = self._call("component/project", copy, vector=wire)
        return vector(numbers.decode_matrix([found["vector"]], found.get("extension"))[0])

    def _matrices(self, elements: list[Any] | None, **form: Any) -> list[Any]:
        wire = None if elements is None else self._decomposition._elements(elements)
        found = self._call("component/matrices", elements=wire, packed=True, **form)
        return [self._matrix(wire) for wire in found["matrices"]]

    def matrices(self, basis: str = "rows", real: bool = False) -> list[Any]:
        """
        Return the d x d matrices of the group's generators, which are the same for all copies.

        INPUT:

        - ``basis`` -- ``"rows"`` of the projector; ``"integral"``, for small algebraic integers;
          ``"orthogonal"``, exact and with no square roots; or ``"unitary"``, in floating point
        - ``real`` -- whether to give the real form, of twice the size unless the indicator is 1

        EXAMPLES::

            sage: from permsplit import split
            sage: [M.charpoly() for M in split(SymmetricGroup(3)).components()[1].matrices()]
            [x^2 + x + 1, x^2 - 1]
            sage: split(CyclicPermutationGroup(4)).components()[2].matrices(real=True)[0]^2
            [-1  0]
            [ 0 -1]
        """
        return self._matrices(None, basis=basis, real=real)

    def representation(self, basis: str = "rows", real: bool = False) -> Representation:
        """
        Return the irreducible as a function from the group to its :meth:`matrices`.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(4)).components()[1].representation()
            Irreducible representation of dimension 3 of Symmetric group of order 4! as a
            permutation group
        """
        form = {"basis": basis, "real": real}
        return Representation(self, form, lambda elements: self._matrices(elements, **form))

    def character_value(self, g: Any) -> Any:
        """
        Return the irreducible's character at ``g``, with no conjugacy classes or matrices.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(30)).components()[1].character_value((1, 2, 3))
            26
        """
        wire = self._decomposition._characters([g])[self._index]
        return numbers.decode(wire[0], numbers.scalar_ring(wire))

    def character(self) -> Any:
        """
        Return the irreducible's class function; for a libgap group, GAP's character.

        This makes GAP find the conjugacy classes, but not the character table.

        EXAMPLES::

            sage: from permsplit import split
            sage: G = AlternatingGroup(5)
            sage: chi = split(G).components()[1].character()
            sage: chi.values(), chi in G.irreducible_characters()
            ([4, 0, 1, -1, -1], True)
        """
        group = self._decomposition._action.with_classes.group
        wire = self._decomposition._class_values[self._index]
        values = numbers.decode_all(wire, numbers.scalar_ring(wire))
        if isinstance(group, GapElement):
            return libgap.Character(group, values)
        return group.character(values)

    @lazy_attribute
    def _units(self) -> Any:
        return self._call("component/matrixUnits", sparse=True)

    def matrix_units(self) -> list[list[Any]]:
        """
        Return the k x k matrix units e, with e[i][j] e[j][l] = e[i][l] and e[i][i] the projectors.

        With the :meth:`gram_scalars` c, the adjoint of e[i][j] is c[i] / c[j] times e[j][i].
        For matrices that are not unitary, it is the adjoint for an invariant form.

        Where the orbitals are not listed, the units are sparse N x N matrices, over ``QQ`` or else
        the universal cyclotomic field.

        EXAMPLES::

            sage: from permsplit import split
            sage: c = split(graphs.StarGraph(3)).components()[0]
            sage: e = c.matrix_units()
            sage: e[0][1] * e[1][0] == e[0][0] == c.projectors()[0]
            True
            sage: split([[-1, -2]]).components()[0].matrix_units()[0][1]
            [0 1]
            [0 0]
        """
        if "units" in self._units:
            return [[self._element(unit) for unit in row] for row in self._units["units"]]
        units = numbers.decode_invariants(self._units["matrices"])
        k = self.multiplicity()
        return [units[start : start + k] for start in range(0, k * k, k)]

    def gram_scalars(self) -> list[Any]:
        """
        Return the k positive numbers that stand in for the square roots of orthonormal bases.

        EXAMPLES::

            sage: from permsplit import split
            sage: c = split(graphs.StarGraph(3)).components()[0]
            sage: e, gram = c.matrix_units(), c.gram_scalars()
            sage: e[0][1].conjugate_transpose() == gram[0] / gram[1] * e[1][0]
            True
        """
        wire = self._units["gram"]
        return numbers.decode_all(wire, numbers.scalar_ring(wire))


def _row_space(basis: Any) -> Any:
    ring, basis = basis.base_ring(), basis.dense_matrix()
    # passagemath's default algorithm over cyclotomic fields needs an optional package.
    echelon = basis.echelon_form() if ring is QQ else basis.echelon_form(algorithm="classical")
    return (ring ** basis.ncols()).subspace(echelon.rows(), check=False, already_echelonized=True)
