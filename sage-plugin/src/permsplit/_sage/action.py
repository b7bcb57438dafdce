"""Turns each way of giving a group action into permutations of 1..N, and keeps the labels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import permutations
from typing import Any

from sage.categories.groups import Groups
from sage.combinat.permutation import Permutation
from sage.groups.perm_gps.permgroup import PermutationGroup, PermutationGroup_generic
from sage.groups.perm_gps.permgroup_element import PermutationGroupElement
from sage.libs.gap.element import GapElement
from sage.libs.gap.libgap import libgap
from sage.rings.integer_ring import ZZ
from sage.structure.element import parent

from .._errors import InputError
from .._inputs import images as _images
from .points import Points, frozen

Images = Any
"""The images of 1..N; for a linear action, any generator of the protocol."""

# What a point consists of, from the outside in, under the actions that GAP has names for.
_SHAPES: dict[str, tuple[type, ...]] = {
    "OnPoints": (),
    "OnPairs": (tuple,),
    "OnTuples": (tuple,),
    "OnSets": (frozenset,),
    "OnSetsSets": (frozenset, frozenset),
    "OnSetsDisjointSets": (frozenset, frozenset),
    "OnSetsTuples": (frozenset, tuple),
    "OnTuplesSets": (tuple, frozenset),
    "OnTuplesTuples": (tuple, tuple),
}


class Action:
    """A group of Sage or libgap, acting on the right on labelled points."""

    field: int | None = None
    """The order of the finite field, for matrices over one."""

    def __init__(
        self,
        group: Any,
        points: Points,
        permutation: Callable[[Any], Images],
        generators: Iterable[Any] | None = None,
    ) -> None:
        if generators is None:
            generators = group.GeneratorsOfGroup() if _in_gap(group) else group.gens()
        self.group = group
        self.points = points
        self.generators = tuple(generators)
        self._permutation = permutation

    @cached_property
    def images(self) -> list[Images]:
        """The permutations of the generators."""
        return [self._permutation(g) for g in self.generators]

    @cached_property
    def with_classes(self) -> Action:
        """The same action, of a group whose conjugacy classes GAP can find."""
        return self

    def permutation(self, g: Any) -> Images:
        """Return the permutation of ``g``, which must lie in the group."""
        try:
            element = libgap(g) if _in_gap(self.group) else self.group(g)
            member = not _in_gap(self.group) or element in self.group
        except (ValueError, TypeError, KeyError):
            member = False
        if not member:
            raise InputError(f"{g} is not an element of the group")
        return self._permutation(element)

    def known_order(self) -> int | None:
        """Return the order of the action if it costs nothing: no stabilizer chain is built."""
        return None


class Natural(Action):
    """A permutation group on its own points."""

    def __init__(self, group: Any, points: Points, generators: Iterable[Any] | None = None) -> None:
        def permutation(g: Any) -> Images:
            if _in_gap(group):
                return _list_perm(g, len(points))
            return [points.number(g(x)) for x in points.labels]

        super().__init__(group, points, permutation, generators)

    def known_order(self) -> int | None:
        group = libgap(self.group)
        return int(group.Size()) if group.HasSize() else None


def from_images(points: Points, images: Iterable[Images]) -> Action:
    """Return the Sage group on ``points`` with the given generators."""
    generators = [libgap.PermList(list(row)) for row in images]
    gap_group = libgap.Group(generators, libgap.PermList([]))
    group = PermutationGroup(gap_group=gap_group, domain=points.labels, canonicalize=False)
    return Natural(group, points, [group(g, check=False) for g in generators])


def through(source: Action, points: Points, images: Sequence[Images]) -> Action:
    """Return the action that sends the generators of ``source`` to ``images``."""
    targets = [libgap.PermList(list(row)) for row in images]
    homomorphism = libgap.GroupHomomorphismByImagesNC(
        source.group,
        libgap.Group(targets, libgap.PermList([])),
        [libgap(g) for g in source.generators],
        targets,
    )
    return Action(source.group, points, _by(homomorphism, len(points)), source.generators)


def natural(group: Any) -> Action | None:
    """Return a permutation group's action on its own points, and ``None`` for other groups."""
    if isinstance(group, PermutationGroup_generic):
        return Natural(group, Points(group.domain()))
    if _in_gap(group) and group.IsPermGroup():
        return Natural(group, Points.standard(max(1, int(group.LargestMovedPoint()))))
    return None


def interpret(group: Any, domain: Any, action: Any) -> Action:
    """Return the action that the first arguments of ``split`` describe."""
    if domain is None:
        if action is not None:
            raise TypeError("an action needs a domain")
        return _alone(group)
    if not _is_group(group):
        group = _alone(group).group
    if action is None and _is_group(domain):
        return _on_cosets(group, domain)
    if action is None and (isinstance(domain, int) or parent(domain) is ZZ or _gap_int(domain)):
        return _on_degree(group, int(domain))
    if hasattr(domain, "is_finite") and not domain.is_finite():
        raise InputError("the domain must be finite")
    if action is None:
        action = "OnPoints"
    if isinstance(action, str) or _in_gap(action):
        name = action if isinstance(action, str) else str(libgap.NameFunction(action))
        if isinstance(group, PermutationGroup_generic) and name in _SHAPES:
            return _on_shapes(group, list(domain), name)
        return _in_gap_terms(group, domain, action)
    if not callable(action):
        raise TypeError("the action must be a function of (g, x), or an action of GAP or its name")
    return _by_function(group, list(domain), action)


def _in_gap(value: Any) -> bool:
    return isinstance(value, GapElement)


def _gap_int(value: Any) -> bool:
    return _in_gap(value) and bool(value.IsInt())


def _is_group(value: Any) -> bool:
    return bool(value.IsGroup()) if _in_gap(value) else value in Groups()


def _list_perm(g: Any, degree: int) -> Images:
    return [int(i) for i in libgap.ListPerm(g, degree)]


def _by(homomorphism: Any, degree: int) -> Callable[[Any], Images]:
    return lambda g: _list_perm(homomorphism.ImagesRepresentative(libgap(g)), degree)


def _alone(given: Any) -> Action:
    if found := natural(given):
        return found
    if _in_gap(given) and given.IsActionHomomorphism():
        points = Points(given.UnderlyingExternalSet().HomeEnumerator().AsList())
        return Action(given.Source(), points, _by(given, len(points)))
    if hasattr(given, "automorphism_group") and hasattr(given, "vertex_iterator"):
        try:
            vertices = sorted(given)  # The order of the adjacency matrix.
        except TypeError:
            vertices = list(given)
        points = Points(vertices)
        return Natural(given.automorphism_group(), points)
    if _is_group(given):
        raise TypeError("a group that is not a permutation group needs a domain and an action")
    if isinstance(given, (list, tuple)) or hasattr(given, "ndim") or _gap_list(given):
        return _generated(list(given))
    raise TypeError(
        f"expected a permutation group, a graph or a list of permutations, not {type(given)}"
    )


def _gap_list(value: Any) -> bool:
    return _in_gap(value) and bool(value.IsList())


def _is_image_list(g: Any) -> bool:
    if isinstance(g, Permutation) or hasattr(g, "ndim"):
        return True
    return isinstance(g, (list, range)) and not any(isinstance(x, tuple) for x in g)


def _generated(generators: list[Any]) -> Action:
    if not generators:
        raise InputError("the list of permutations is empty")
    if all(map(_is_image_list, generators)):
        return _from_image_lists(generators)
    parents = {parent(g) for g in generators}
    shared = len(parents) == 1 and isinstance(generators[0], PermutationGroupElement)
    domain = parents.pop().domain() if shared else None
    try:
        group = PermutationGroup(generators, domain=domain, canonicalize=False)
    except (ValueError, TypeError, KeyError, NameError, SyntaxError) as error:
        raise InputError(f"the list does not consist of permutations: {error}") from None
    return Natural(group, Points(group.domain()))


def _from_image_lists(generators: list[Any]) -> Action:
    degree = max(map(len, generators))
    first = 0 if 0 in generators[0] else 1
    # Sage's permutations of different sizes multiply as if padded; bare lists must agree.
    rows = [
        [*g, *range(len(g) + 1, degree + 1)] if isinstance(g, Permutation) else g
        for g in generators
    ]
    points = Points(range(first, first + degree))
    for number, row in enumerate(rows, 1):
        if sorted(row) != list(points.labels):
            raise InputError(
                f"generator {number} is not a permutation of {first}..{first + degree - 1}"
            )
    return from_images(points, map(_images, rows))


def _on_degree(group: Any, degree: int) -> Action:
    own = natural(group)
    if own is None or not own.points.is_standard():
        raise TypeError("a degree goes with a permutation group on 1..n")
    if degree < (moved := max(1, int(libgap(group).LargestMovedPoint()))):
        raise InputError(f"the degree must be at least {moved}, not {degree}")
    points = Points.standard(degree)
    return Action(group, points, lambda g: _list_perm(libgap(g), degree))


def _on_cosets(group: Any, subgroup: Any) -> Action:
    big, small = libgap(group), libgap(subgroup)
    if isinstance(group, PermutationGroup_generic) and not _in_gap(subgroup):
        # GAP numbers the points of each Sage group on their own, so go by the labels.
        try:
            small = big.SubgroupNC([libgap(group(h)) for h in subgroup.gens()])
        except (ValueError, TypeError, KeyError):
            small = None
    if small is None or not big.IsSubset(small):
        raise InputError("the second group is not a subgroup of the first")
    transversal = big.RightTransversal(small)
    homomorphism = big.ActionHomomorphism(transversal, libgap.OnRight)
    representatives = transversal.AsList()
    if not _in_gap(group):
        representatives = [group(g, check=False) for g in representatives]
    points = Points(representatives)
    return Action(group, points, _by(homomorphism, len(points)))


def _in_gap_terms(group: Any, domain: Any, action: Any) -> Action:
    if isinstance(action, str):
        if not (action.startswith("On") and libgap.IsBoundGlobal(action)):
            raise InputError(f"GAP has no action called {action!r}")
        action = libgap.ValueGlobal(action)
    if _in_gap(domain):
        given = listed = domain.AsList()
    else:
        given = list(domain)
        listed = libgap([list(x) if hasattr(x, "dot_product") else x for x in given])
    points = Points(given)

    def permutation(g: Any) -> Images:
        image = libgap.Permutation(libgap(g), listed, action)
        if not image.IsPerm():
            raise InputError(f"{g} does not permute the domain")
        return _list_perm(image, len(points))

    return Action(group, points, permutation)


def _permuting(points: Points, keys: Points, image: Callable[[Any, Any], Any]) -> Any:
    """Return the map from ``g`` to its permutation, where ``image`` gives one of ``keys``."""

    def permutation(g: Any) -> Images:
        images = []
        for label, key in zip(points.labels, keys.labels, strict=True):
            moved = image(g, key)
            if moved not in keys:
                raise InputError(f"{g} takes {label!r} out of the domain")
            images.append(keys.number(moved))
        return images

    return permutation


def _on_shapes(group: Any, domain: list[Any], name: str) -> Action:
    own = Points(group.domain())

    def rebuild(shape: Sequence[type], x: Any, move: Callable[[Any], Any]) -> Any:
        return shape[0](rebuild(shape[1:], y, move) for y in x) if shape else move(x)

    shape = _SHAPES[name]
    try:
        keys = Points(rebuild(shape, x, lambda y: own.labels[own.number(y) - 1]) for x in domain)
    except TypeError:
        raise InputError(f"the points of the domain are not what {name} acts on") from None
    points = Points(domain)
    return Action(group, points, _permuting(points, keys, lambda g, x: rebuild(shape, x, g)))


def _by_function(group: Any, domain: list[Any], action: Callable[[Any, Any], Any]) -> Action:
    points = Points(domain)

    def image(g: Any, label: Any) -> Any:
        return frozen(action(g, domain[points.number(label) - 1]))

    permutation = _permuting(points, points, image)
    right = Action(group, points, permutation)
    if _acts_on_the_right(right, image):
        return right
    return Action(group, points, lambda g: permutation(g**-1))


def _acts_on_the_right(action: Action, image: Callable[[Any, Any], Any]) -> bool:
    """Tell the side at a point where two generators do not commute, if there is one."""
    sides = {True, False}
    for (g, p), (h, q) in permutations(zip(action.generators, action.images, strict=True), 2):
        i = next((i for i in range(len(p)) if q[p[i] - 1] != p[q[i] - 1]), 0)
        product = action.points.number(image(g * h, action.points.labels[i]))
        sides &= {side for side, j in [(True, q[p[i] - 1]), (False, p[q[i] - 1])] if j == product}
        if not sides:
            raise InputError("the function is neither a right nor a left action of the group")
    return True in sides
