"""Rebuilds the Sage objects from the pickles of every version."""

from __future__ import annotations

from typing import Any

from ..client import Group
from .algebra import CentralizerAlgebra
from .combination import Combination
from .decomposition import Decomposition
from .pickling import RESTORERS, RINGS, State
from .points import Points, points_of
from .setting import saved_points
from .space import Space


def _group(state: State, result: Any) -> Group:
    group = Group.__new__(Group)
    given = {"generators": state["generators"], "degree": state["degree"], "result": result}
    group.__setstate__({**given, **state.get("making", {}), **state["options"]})
    return group


def _points(state: State) -> Points | None:
    has_group = bool(state["generators"]) or "source" not in state.get("making", {})
    return saved_points(state) if has_group else None


def _decomposition(state: State) -> Decomposition:
    given, document = _points(state), state["document"]
    return Decomposition(_group(state, document), given, state["source"], document)


def _algebra(state: State) -> Any:
    given, group, ring = _points(state), _group(state, None), state["ring"]
    space = Space.unique(group, points_of(group, given), state["document"])
    return CentralizerAlgebra(space, RINGS[ring] if isinstance(ring, str) else ring)


def _element(state: State) -> Any:
    algebra = state["algebra"]
    if "numbers" in state:
        return algebra._from_wire(state["numbers"])
    return algebra._from_dense(state["values"])


RESTORERS.update(
    {
        "decomposition": _decomposition,
        "algebra": _algebra,
        "element": _element,
        "combination": Combination._restored,
        "component": lambda s: s["decomposition"].components()[s["index"]],
        "rational component": lambda s: s["decomposition"].rational_components()[s["index"]],
        "real component": lambda s: s["decomposition"].real_components()[s["index"]],
        "representation": lambda s: s["component"].representation(**s.get("form", {})),
    }
)
