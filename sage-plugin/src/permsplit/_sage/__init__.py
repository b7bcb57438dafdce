"""The Sage objects. They convert and forward; the mathematics is the daemon's."""

from importlib import import_module
from importlib.util import find_spec


def _load_sage() -> None:
    """Import Sage from the top, since its modules cannot be imported in just any order."""
    if find_spec("sage") and find_spec("sage.all"):
        import_module("sage.all")
        return
    try:
        import_module("sage.all__sagemath_groups")
        import_module("sage.all__sagemath_flint")
    except ImportError as error:
        raise ImportError(
            f"this part of permsplit needs SageMath or passagemath ({error}); "
            "permsplit.client needs neither"
        ) from error


_load_sage()

# Importing `unpickling` registers what `_unpickle` calls.
from . import unpickling  # noqa: E402, F401
from .algebra import centralizer_algebra  # noqa: E402
from .decomposition import split, split_coherent  # noqa: E402
from .pickling import _unpickle  # noqa: E402

__all__ = ["_unpickle", "centralizer_algebra", "split", "split_coherent"]
