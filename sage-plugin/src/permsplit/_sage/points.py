"""The user's labels for the points 1..N."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from copy import copy
from functools import cached_property
from typing import Any

from sage.libs.gap.element import GapElement
from sage.rings.integer import Integer

from .._errors import InputError
from ..client import Group


def frozen(label: Any) -> Any:
    """Return ``label`` in a form that can be hashed, and that is Sage's and not GAP's."""
    if isinstance(label, GapElement):
        if label.IsList() and not label.IsStringRep():
            return tuple(map(frozen, label))
        is_known = label.IsCyc() or label.IsFFE() or label.IsStringRep() or label.IsPerm()
        return label.sage() if is_known else label
    if type(label) in (list, tuple):
        return tuple(map(frozen, label))
    if type(label) is set:
        return frozenset(label)
    if hasattr(label, "set_immutable") and label.is_mutable():
        label = copy(label)
        label.set_immutable()
    return label


class Points:
    """Distinct labels, in the order of the rows of every N x N matrix."""

    def __init__(self, labels: Iterable[Any]) -> None:
        self.labels = tuple(labels if isinstance(labels, range) else map(frozen, labels))
        if not self.labels:
            raise InputError("the domain is empty")
        if not isinstance(labels, range) and len(self._numbers) < len(self.labels):
            repeated = Counter(self.labels).most_common(1)[0][0]
            raise InputError(f"{repeated!r} occurs more than once in the domain")

    @classmethod
    def standard(cls, degree: int) -> Points:
        return cls(range(1, degree + 1))

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return {label: number for number, label in enumerate(self.labels, 1)}

    @property
    def size(self) -> int:
        return len(self.labels)

    def __len__(self) -> int:
        return self.size

    def key(self) -> Any:
        # Labels of different types can be equal, as 1 and GF(5)(1) are.
        return frozenset(map(type, self.labels)) - {int, Integer}, self.labels

    def __contains__(self, label: Any) -> bool:
        return label in self._numbers

    def is_standard(self) -> bool:
        return all(
            isinstance(label, (int, Integer)) and label == number
            for number, label in enumerate(self.labels, 1)
        )

    def number(self, label: Any) -> int:
        try:
            return self._numbers[label]
        except (KeyError, TypeError):
            number = self._numbers.get(frozen(label))
        if number is None:
            raise InputError(f"{label!r} is not a point of the domain")
        return number


class DaemonPoints(Points):
    """Those of an action that the daemon has made, or of an algebra with no group."""

    def __init__(self, group: Group) -> None:
        self._group = group

    @cached_property
    def size(self) -> int:
        return self._group.degree

    @cached_property
    def labels(self) -> tuple[Any, ...]:  # type: ignore[override]
        # A table has no degree here, and the daemon says that it has no points.
        if self._group._on is not None or self._group._opened().opened["degree"] is None:
            return tuple(self._group.labels())
        return tuple(range(self.size))

    def key(self) -> Any:
        return None


def points_of(group: Group, given: Points | None) -> Points:
    """Return the points of the space that is split, where the generators act on those ``given``."""
    return given if given is not None and group._on is None else DaemonPoints(group)
