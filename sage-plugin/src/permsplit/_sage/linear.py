"""Representations that are not by permutations, and the choice between those and actions."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import combinations
from math import lcm
from typing import Any

from sage.categories.groups import Groups
from sage.combinat.permutation import Permutation
from sage.groups.perm_gps.permgroup_named import SymmetricGroup
from sage.libs.gap.element import GapElement
from sage.libs.gap.libgap import libgap
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, parent

from .. import _inputs
from .._connection import with_restart
from .._errors import InputError
from ..client import Group
from . import action, numbers
from .action import Action
from .entries import cyclotomic, field_numbers, field_order
from .points import Points


def _wire(given: Any, field: int | None) -> dict[str, Any]:
    if field is not None:
        return {"matrix": [field_numbers(row, field) for row in given]}
    return {"matrix": [numbers.encode_all(map(cyclotomic, row)) for row in given]}


class Linear(Action):
    """A group with a matrix for each element, which acts on rows."""

    def __init__(
        self,
        group: Any,
        points: Points,
        image: Callable[[Any], Any],
        field: int | None = None,
        generators: Any = None,
    ) -> None:
        super().__init__(group, points, lambda g: _wire(image(g), field), generators)
        self.field = field


def _is_matrix(given: Any) -> bool:
    """Whether it is one of Sage or libgap, or an element of a matrix group."""
    if isinstance(given, GapElement):
        return bool(given.IsMatrix())
    return isinstance(given, Matrix) or hasattr(parent(given), "matrix_space")


def _rows_in_gap(given: Any) -> Any:
    if isinstance(given, GapElement):
        return given
    m = given if isinstance(given, Matrix) else given.matrix()
    is_finite = field_order(m.base_ring()) is not None
    return libgap([[x if is_finite else cyclotomic(x) for x in row] for row in m])


class Generated(Linear):
    """Some matrices. The group is libgap's, since Sage's would look for its order."""

    def __init__(self, matrices: list[Any]) -> None:
        listed = list(map(_rows_in_gap, matrices))
        if len({len(x) for m in listed for x in (m, *m)}) > 1:
            raise InputError("the matrices must be square, and of one size")
        if len({int(m.Characteristic()) for m in listed}) > 1:
            raise InputError("the matrices must lie over one field")
        for place, m in enumerate(listed, 1):
            if m.RankMat() < len(m):
                raise InputError(f"generator {place} is singular")
        group = libgap.GroupWithGenerators(listed)
        field = _gap_field(group)
        # GAP knows only the field that the entries generate.
        if field is not None:
            own = (m.base_ring().cardinality() for m in matrices if not isinstance(m, GapElement))
            field = int(libgap.Field([libgap.Z(order) for order in (field, *own)]).Size())
        super().__init__(group, Points(range(len(listed[0]))), lambda g: g, field)

    def permutation(self, g: Any) -> Any:
        return super().permutation(_rows_in_gap(g) if _is_matrix(g) else g)


class _OutsideGap(Linear):
    """A matrix group that libgap cannot take, such as a Coxeter group."""

    @cached_property
    def with_classes(self) -> Action:
        return Generated(list(self.generators))


def _gap_field(group: Any) -> int | None:
    return int(group.DefaultFieldOfMatrixGroup().Size()) if group.IsFFEMatrixGroup() else None


def _gap_matrices(group: Any, image_group: Any, image: Callable[[Any], Any]) -> Linear:
    points = Points(range(int(image_group.DimensionOfMatrixGroup())))
    return Linear(group, points, image, _gap_field(image_group))


def _of_module(module: Any) -> Linear:
    """On the left, g has the inverse adjoint of its matrix. That keeps the character."""
    basis, field = list(module.basis()), field_order(module.base_ring())

    def image(g: Any) -> Any:
        if module.side() == "right":
            return [(v * g).to_vector() for v in basis]
        rows = [(~g * v).to_vector() for v in basis]
        return rows if field else [[cyclotomic(x).conjugate() for x in row] for row in rows]

    return Linear(module.semigroup(), Points(module.basis().keys()), image, field)


def _of_partition(given: Any) -> Linear:
    """The matrices of Sage's symmetric groups multiply in either order, depending on their kind."""
    group = SymmetricGroup(sum(given._partition))

    def own(g: Any) -> Any:
        return given.representation_matrix(Permutation(g.domain()))

    identity = own(group.one())
    is_reversed = any(own(g * h) != own(g) * own(h) for g, h in combinations(group.gens(), 2))
    return Linear(
        group,
        Points(range(identity.nrows())),
        lambda g: own(g).transpose() if is_reversed else own(g),
        field_order(identity.base_ring()),
    )


def _linear(given: Any) -> Action | None:
    if isinstance(given, GapElement):
        if given.IsMatrixGroup():
            return _gap_matrices(given, given, lambda g: g)
        if given.IsGeneralMapping() and given.Range().IsMatrixGroup():
            return _gap_matrices(given.Source(), given.Range(), given.ImagesRepresentative)
        given = list(given) if given.IsList() else None
    elif hasattr(given, "matrix_space") and given in Groups():
        kind = Linear if hasattr(given, "gap") else _OutsideGap
        field = field_order(given.base_ring())
        return kind(given, Points(range(given.degree())), lambda g: g.matrix(), field)
    elif hasattr(given, "semigroup") and hasattr(given, "side"):
        return _of_module(given)
    elif hasattr(given, "representation_matrix") and hasattr(given, "_partition"):
        return _of_partition(given)
    if isinstance(given, (list, tuple)) and given and all(map(_is_matrix, given)):
        return Generated(list(given))
    return None


def _induced(group: Any, subgroup: Any, character: Any) -> Action:
    """If t_i g = h t_j for the representatives t, the matrix of g has chi(h) at (i, j)."""
    cosets = action.interpret(group, subgroup, None)
    in_gap = isinstance(group, GapElement)
    representatives = [libgap(t) if in_gap else group(t) for t in cosets.points.labels]

    def root(h: Any) -> Any:
        value = (
            libgap(h) ** character
            if isinstance(character, GapElement)
            else libgap(character(subgroup(h)))
        )
        if not value.IsCycInt() or value * value.ComplexConjugate() != 1:
            raise InputError("the character must be a linear one of the subgroup")
        return value.DescriptionOfRootOfUnity().sage()

    def monomial(g: Any) -> dict[str, Any]:
        images = cosets.permutation(g)
        pairs = zip(representatives, images, strict=True)
        roots = [root(t * g * representatives[j - 1] ** -1) for t, j in pairs]
        order = lcm(*(int(n) for n, _ in roots))
        return {
            "images": images,
            "root": order,
            "phases": [int(e * order // n % order) for n, e in roots],
        }

    return Action(group, cosets.points, monomial)


def _is_character(given: Any) -> bool:
    if isinstance(given, GapElement):
        return bool(given.IsClassFunction())
    return hasattr(given, "is_irreducible") and hasattr(given, "induct")


def _is_signed(given: Any) -> bool:
    rows = given if isinstance(given, (list, tuple)) else []
    return all(type(g) is list for g in rows) and any(x in QQ and x < 0 for g in rows for x in g)


def interpret(group: Any, domain: Any, acting: Any, input_form: str | None) -> Action:
    """Return what the first arguments of ``split`` describe."""
    if _is_character(acting):
        return _induced(group, domain, acting)
    if input_form is not None:
        rows = _inputs.generators(list(group), None, input_form)
        group = [list(g) for g in (group if input_form == "images" else rows)]
    elif isinstance(group, (list, tuple)) and (text := _inputs.as_text(group)):
        readings = ("cycles", "images") if text.startswith("(") else ("images", "cycles")
        with_restart(lambda connection: _inputs.warn_if_ambiguous(connection, text, *readings))
    if domain is None and acting is None:
        if _is_signed(group):
            Group(group)._opened()  # The daemon says what is wrong with them.
            group = [decode(g) for g in map(_inputs.images, group)]
        if found := _linear(group):
            return found
    return action.interpret(group, domain, acting)


def opened(acting: Action, on: Any, **options: Any) -> Group:
    if on is not None and not isinstance(on, str):
        if acting.field is None:
            raise InputError("only matrices over a finite field act on the orbit of a vector")
        on = field_numbers(on, acting.field)
    order = acting.known_order()
    return Group(
        acting.images,
        len(acting.points),
        on=on,
        field=acting.field,
        order=order,
        input_form="images",
        **options,
    )


def decode(generator: Any) -> Any:
    """Return the matrix of a generator of the protocol. A monomial one is sparse."""
    if not isinstance(generator, dict):
        entries = {(i, abs(j) - 1): 1 if j > 0 else -1 for i, j in enumerate(generator)}
        return matrix(QQ, len(generator), len(generator), entries, sparse=True)
    if "matrix" in generator:
        return numbers.decode_matrix(
            [[str(x) if type(x) is int else x for x in row] for row in generator["matrix"]]
        )
    images, root = generator["images"], generator["root"]
    ring = numbers.matrix_ring(root if root > 2 else 1)
    zeta = ring.gen() if root > 2 else -1
    entries = {
        (i, j - 1): zeta**e
        for i, (j, e) in enumerate(zip(images, generator["phases"], strict=True))
    }
    return matrix(ring, len(images), len(images), entries, sparse=True)


def restored(points: Points, generators: Any, field: int | None) -> Action:
    """Return the libgap group of the matrices in a pickle."""
    if field is None:
        found: Linear = Generated(list(map(decode, generators)))
    else:
        basis, prime = libgap.GF(field).CanonicalBasis(), int(libgap.GF(field).Characteristic())

        def element(n: int) -> Any:
            return basis.LinearCombination([n // prime**i % prime for i in range(len(basis))])

        group = libgap.GroupWithGenerators(
            [[list(map(element, row)) for row in g["matrix"]] for g in generators]
        )
        found = Linear(group, points, lambda g: g, field)
    found.points = points
    return found
