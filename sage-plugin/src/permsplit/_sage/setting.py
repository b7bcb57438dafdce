"""What a decomposition and its parts share: the input, and what the daemon has said of it."""

from __future__ import annotations

from math import lcm
from typing import Any

from sage.groups.class_function import ClassFunction_libgap
from sage.libs.gap.element import GapElement
from sage.libs.gap.libgap import libgap
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from .._errors import InputError, LimitError, PermSplitError
from ..client import Group
from . import action, linear, numbers, pickling
from .action import Action
from .algebra import CentralizerAlgebra
from .pickling import State
from .points import Points, points_of
from .space import Space, input_key

# Above this rank, a component's projectors are computed only when they are asked for.
_WHOLE_RANK = 2000


def saved_points(state: State) -> Points:
    return Points.standard(state["degree"]) if state["labels"] is None else Points(state["labels"])


class Setting(SageObject):
    """The base of :class:`~permsplit._sage.decomposition.Decomposition`."""

    def __init__(
        self,
        group: Group,
        given: Points | None,
        origin: Action | State | None,
        document: dict[str, Any] | None = None,
    ) -> None:
        """
        The generators act on the points ``given``, unless there is no group. ``origin`` is that
        action or, after a pickle, what was kept of the acting group.
        """
        self._group, self._given, self._origin = group, given, origin
        self._points = points_of(group, given)
        self._fetched: dict[int, Any] = {}
        if document is None:
            self._summary = group.call("split/summary")
        else:
            self._document = self._summary = document

    @lazy_attribute
    def _overview(self) -> Any:
        """The daemon's summary, even where a saved document stands in for ``_summary``."""
        return self._summary if "listed" in self._summary else self._group.call("split/summary")

    @lazy_attribute
    def _is_listed(self) -> bool:
        """Whether there is a basis of orbitals for the whole space."""
        return "orbitals" in self._summary or bool(self._overview["listed"])

    @property
    def _is_lazy(self) -> bool:
        return bool(self._is_listed and int(self._summary["rank"]) > _WHOLE_RANK)

    @lazy_attribute
    def _document(self) -> Any:
        try:
            return self._group.split(central=self._is_lazy)
        except LimitError:
            return self._group.split(central=True)

    def _wire_of(self, index: int, is_whole: bool) -> Any:
        """Return a component in the orbitals, and with its projectors if it ``is_whole``."""
        if not self._is_lazy or "_document" in vars(self):
            listed = self._document["components"][index]
            if "projectors" in listed or (not is_whole and "central" in listed):
                return listed
        if is_whole and index not in self._fetched:
            self._fetched[index] = self._group.call("split/component", component=index + 1)
        return self._fetched.get(index) or self._group.call(
            "split/component", component=index + 1, central=True
        )

    def _refuse_orbitals(self, kind: type[PermSplitError]) -> None:
        """Raise the daemon's reason why the orbitals are not listed, as an error of this kind."""
        try:
            self._group.call("split/centrals")
        except (InputError, LimitError) as error:
            raise kind(*error.args) from None

    @lazy_attribute
    def _algebra(self) -> Any:
        if not self._is_listed:
            self._refuse_orbitals(LimitError)
        components = (self._summary if self._is_lazy else self._document)["components"]
        conductor = lcm(*(c["character_field"]["conductor"] for c in components))
        projectors = (
            p for c in components for p in c.get("projectors", []) if "extension" not in p
        )
        conductor = lcm(
            conductor, numbers.conductor(x for p in projectors for x in p["coefficients"])
        )
        has_orbitals = not self._is_lazy and "orbitals" in self._document
        orbitals = self._document if has_orbitals else self._group.call("group/orbitals")
        space = Space.unique(self._group, self._points, orbitals)
        space.conductor = lcm(space.conductor, conductor)
        return CentralizerAlgebra(space, QQ if conductor == 1 else numbers.UCF)

    @lazy_attribute
    def _action(self) -> Action:
        origin, given, images = self._origin, self._given, self._group.generators
        if isinstance(origin, Action):
            return origin
        if given is None:
            self._group.call("group/generators")  # The daemon says that there is no group.
        assert given is not None
        is_linear = any(isinstance(g, dict) or min(g) < 0 for g in images)
        own = linear.restored(given, images, self._group._field) if is_linear else None
        if origin is None:
            return own or action.from_images(given, images)
        source = action.from_images(saved_points(origin), origin["generators"])
        if own is None:
            return action.through(source, given, images)
        generators = [libgap(g) for g in source.generators]
        through = libgap.GroupHomomorphismByImagesNC(
            source.group, own.group, generators, list(own.generators)
        )
        return linear.Linear(
            source.group, given, through.ImagesRepresentative, own.field, source.generators
        )

    def _elements(self, elements: list[Any], acting: Action | None = None) -> Any:
        return self._group._elements(map((acting or self._action).permutation, elements))

    def _characters(self, elements: list[Any], acting: Action | None = None) -> Any:
        wire = self._elements(elements, acting)
        return self._group.call("split/characters", elements=wire)["values"]

    @lazy_attribute
    def _class_values(self) -> Any:
        acting = self._action.with_classes
        group = acting.group
        classes = [c.Representative() for c in libgap(group).ConjugacyClasses()]
        if not isinstance(group, GapElement):
            classes = [group(g, check=False) for g in classes]
            numbering = group.character(list(range(len(classes))))
            # SageMath 9.5 keeps class functions in a second GAP, with an order of its own.
            if not isinstance(numbering, ClassFunction_libgap):
                classes.sort(key=lambda g: int(numbering(g)))
        return self._characters(classes, acting)

    def __reduce__(self) -> Any:
        origin = self._origin
        # A projector that the user has seen must come back as it was.
        is_partial = self._fetched and "projectors" not in self._document["components"][0]
        return pickling.reduced(
            "decomposition",
            **pickling.input_state(self._group, self._given),
            source=pickling.source_state(origin) if isinstance(origin, Action) else origin,
            document=self._group.split() if is_partial else self._document,
        )

    def _key(self) -> Any:
        return input_key(self._group), self._points.key()

    def _choices(self) -> Any:
        document = self._document
        if self._is_lazy:
            return [c["central"] for c in document["components"]]
        covers = [kind["cover"]["components"] for kind in document.get("orbit_types", [])]
        return document["components"], covers

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Setting):
            return False
        return other is self or (
            other._key() == self._key() and other._choices() == self._choices()
        )

    def __hash__(self) -> int:
        return hash(self._key())
