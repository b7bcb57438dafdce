"""Pickles as versioned plain data, which name no class of this package.

Every pickle is a call of ``permsplit._unpickle(kind, state)``. A state consists of dictionaries,
lists, strings and integers, of other such pickles, and of the user's own labels and rings. A
later version that changes a state raises ``VERSION`` and goes on reading the earlier ones.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from .._errors import InputError
from ..client import Group
from . import action, numbers
from .points import DaemonPoints, Points

VERSION = 2
RINGS = {"QQ": QQ, "UCF": numbers.UCF, "QQbar": QQbar}

State = dict[str, Any]

# How to rebuild each kind. The classes import this module, so `unpickling` fills this in.
RESTORERS: dict[str, Callable[[State], Any]] = {}


def _unpickle(kind: str, state: State) -> Any:
    if state["version"] > VERSION or kind not in RESTORERS:
        raise InputError(f"this {kind} was saved by a later version of permsplit; upgrade it")
    return RESTORERS[kind](state)


# Saved pickles find it there, so that name can never change.
_unpickle.__module__ = "permsplit"


def reduced(kind: str, **state: Any) -> Any:
    return _unpickle, (kind, {"version": VERSION, **state})


def action_state(points: Points | None, images: Any, degree: int | None = None) -> State:
    is_plain = points is None or isinstance(points, DaemonPoints) or points.is_standard()
    return {
        "degree": len(points or ()) if degree is None else degree,
        "generators": [g if isinstance(g, dict) else list(g) for g in images],
        "labels": None if points is None or is_plain else list(points.labels),
    }


def input_state(group: Group, points: Points | None) -> State:
    """Version 1 has no ``making``: its generators are the permutations that were split."""
    state = action_state(points, group.generators, group._degree)
    return {**state, "making": group._making(), "options": group._options}


def reduce_algebra(algebra: Any) -> Any:
    space, ring = algebra._space, algebra.base_ring()
    return reduced(
        "algebra",
        **input_state(space.group, space.points),
        document={"orbitals": space.orbitals, "proof": space.proof, "error_bits": space.error_bits},
        ring=next((name for name, known in RINGS.items() if known is ring), ring),
    )


def reduce_element(element: Any) -> Any:
    ring = element.base_ring()
    if ring is QQ or ring is numbers.UCF:
        return reduced("element", algebra=element.parent(), numbers=element._wire())
    return reduced("element", algebra=element.parent(), values=element._dense())


def source_state(acting: action.Action) -> State | None:
    """Describe the acting group, if it is a permutation group on other points."""
    own = None if isinstance(acting, action.Natural) else action.natural(acting.group)
    if own is None:
        return None
    return action_state(own.points, map(own.permutation, acting.generators))
