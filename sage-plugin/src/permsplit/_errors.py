"""The exceptions, and which of the daemon's error codes each stands for."""

from __future__ import annotations

import warnings
from typing import Any

UNKNOWN_HANDLE = -32010


class PermSplitError(Exception):
    """The base of this package's exceptions. ``code`` is the daemon's, where it sent one."""

    code: int | None = None

    def __init_subclass__(cls) -> None:
        # Tracebacks and pickles name the class by its public home.
        if cls.__module__ == __name__:
            cls.__module__ = "permsplit"


PermSplitError.__module__ = "permsplit"


class InputError(PermSplitError, ValueError):
    """An argument is wrong."""


class LimitError(PermSplitError):
    """A stated limit on size, or a budget, was reached."""


class WrongResultError(PermSplitError):
    """A result did not pass the exact check."""


class ComputationError(PermSplitError):
    """The computation could not be completed."""


class DaemonError(PermSplitError):
    """The daemon cannot be found or started, or it died twice on one request."""


class NoGuaranteeWarning(UserWarning):
    """A result rests on random samples, with no bound on the chance of an error."""

    __module__ = "permsplit"


class AmbiguousInputWarning(UserWarning):
    """The input has another reading, which gives another group or another program."""

    __module__ = "permsplit"


def warn_if_in_doubt(answer: Any) -> bool:
    """Warn of an answer that has no guarantee, and return whether it was one."""
    if not isinstance(answer, dict) or answer.get("proof") != "probable" or "error_bits" in answer:
        return False
    cause = "this result has no guarantee: its orbitals come from random samples"
    warnings.warn(f"{cause}; prove=True proves them", NoGuaranteeWarning, stacklevel=4)
    return True


_BY_CODE = {
    -32601: InputError,
    -32602: InputError,
    UNKNOWN_HANDLE: InputError,
    -32011: LimitError,
    -32014: LimitError,
    -32015: LimitError,
    -32012: WrongResultError,
    -32013: ComputationError,
    -32603: ComputationError,
    -32800: ComputationError,
}


def from_wire(error: dict[str, Any]) -> PermSplitError:
    """Return the exception for a JSON-RPC error object."""
    exception = _BY_CODE.get(error["code"], DaemonError)(error["message"])
    exception.code = error["code"]
    return exception
