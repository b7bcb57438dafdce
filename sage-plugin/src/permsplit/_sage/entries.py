"""The entries of a user's matrices, in a cyclotomic or a finite field."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from sage.libs.gap.element import GapElement
from sage.libs.gap.libgap import libgap
from sage.rings.complex_mpfr import ComplexField
from sage.rings.number_field.number_field import CyclotomicField, NumberField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from .._errors import InputError
from .numbers import UCF

_NOT_CYCLOTOMIC = "the entries must be rational or cyclotomic numbers"


@lru_cache(maxsize=1024)
def _root(polynomial: Any, near: Any) -> Any:
    """Return the root of an irreducible ``polynomial`` that is closest to ``near``."""
    if polynomial.degree() == 1:
        return UCF(-polynomial[0])
    field = NumberField(polynomial, "a")
    if not field.is_abelian():
        raise InputError(f"{_NOT_CYCLOTOMIC}, and the roots of {polynomial} are neither")
    roots = polynomial.roots(CyclotomicField(field.conductor()), multiplicities=False)
    return UCF(min(roots, key=lambda root: abs(near.parent()(root) - near)))


def cyclotomic(value: Any) -> Any:
    """Return an exact number of an abelian field as a rational or a universal cyclotomic one."""
    value = value.sage() if isinstance(value, GapElement) else value
    ring, floats = parent(value), ComplexField(256)
    if QQ.has_coerce_map_from(ring):
        return QQ(value)
    if UCF.has_coerce_map_from(ring):
        return UCF(value)
    if hasattr(ring, "number_field") and hasattr(value, "polynomial"):
        ring = ring.number_field()
    if hasattr(ring, "defining_polynomial") and not ring.characteristic():
        if value in QQ:
            return QQ(value)
        if not ring.is_absolute() or ring.coerce_embedding() is None:
            raise InputError(f"{ring} must be absolute, with a complex embedding")
        root = _root(ring.defining_polynomial().monic(), floats(ring.gen()))
        return UCF(ring(value).polynomial()(root))
    try:
        exact = QQbar(value)
    except (TypeError, ValueError, NotImplementedError):
        raise InputError(f"{_NOT_CYCLOTOMIC}, and {value} in {ring} is neither") from None
    return _root(exact.minpoly(), floats(exact))


def field_order(ring: Any) -> int | None:
    """Return the order of a finite field, and ``None`` in characteristic 0."""
    if not ring.characteristic():
        return None
    if not (ring.is_field() and ring.is_finite()):
        raise InputError(f"the matrices must lie over a finite field, and not over {ring}")
    if not ring.is_prime_field() and hasattr(ring, "is_conway") and not ring.is_conway():
        raise InputError(f"{ring} must be defined by its Conway polynomial")
    return int(ring.cardinality())


def field_numbers(row: Any, order: int) -> list[int]:
    """Number the elements of a finite field as the MeatAxe does."""
    field = libgap.GF(order)
    basis, prime, one = field.CanonicalBasis(), int(field.Characteristic()), field.One()

    def number(value: Any) -> int:
        x = libgap(value)
        x = x * one if x.IsInt() else x
        if x not in field:
            raise InputError(f"{value} does not lie in the field of order {order}")
        return sum(int(c.IntFFE()) * prime**i for i, c in enumerate(basis.Coefficients(x)))

    return list(map(number, row))
