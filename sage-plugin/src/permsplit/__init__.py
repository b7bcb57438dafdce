"""Split a permutation representation into irreducible components, exactly.

:func:`split` and :func:`centralizer_algebra` return Sage objects, and import Sage when they are
first named. :mod:`permsplit.client` and :mod:`permsplit.sdp` work in any Python.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import (
    AmbiguousInputWarning,
    ComputationError,
    DaemonError,
    InputError,
    LimitError,
    NoGuaranteeWarning,
    PermSplitError,
    WrongResultError,
)
from ._progress import set_progress

if TYPE_CHECKING:
    from ._sage import centralizer_algebra, split, split_coherent

__all__ = [
    "AmbiguousInputWarning",
    "ComputationError",
    "DaemonError",
    "InputError",
    "LimitError",
    "NoGuaranteeWarning",
    "PermSplitError",
    "WrongResultError",
    "centralizer_algebra",
    "set_progress",
    "split",
    "split_coherent",
]

# Saved pickles name `permsplit._unpickle`.
_NEED_SAGE = {"_unpickle", "centralizer_algebra", "split", "split_coherent"}


def __getattr__(name: str) -> Any:
    if name not in _NEED_SAGE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("._sage", __name__), name)
