"""The daemon's protocol for plain Python and NumPy. Nothing here imports Sage.

Requests and answers are the protocol's JSON, in which points, orbitals and components count
from 1. Calls may come from any thread, and a forked child gets a daemon of its own.
"""

from __future__ import annotations

import contextlib
import gzip
import json
import operator
import os
import warnings
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _connection, _inputs
from ._connection import Connection, with_restart
from ._errors import UNKNOWN_HANDLE, AmbiguousInputWarning, InputError, LimitError, warn_if_in_doubt
from ._progress import Meter

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._adapted import Adapted

__all__ = ["Group", "call", "split", "stop"]


def call(method: str, /, **params: Any) -> Any:
    """
    Send a request that concerns no group, and return its result.

    EXAMPLES::

        sage: from permsplit import client
        sage: client.call("initialize")["protocol"]
        1
    """
    return with_restart(lambda connection: connection.request(method, params))


def stop() -> None:
    """
    End this process's daemon and free its memory. The next call starts another.

    EXAMPLES::

        sage: from permsplit import client
        sage: before = client.call("initialize")["pid"]
        sage: client.stop()
        sage: client.call("initialize")["pid"] == before
        False
    """
    _connection.stop()


def split(generators: Any, degree: int | None = None, **options: Any) -> Any:
    """
    Return the result document for a group, given as to :class:`Group`.

    EXAMPLES::

        sage: from permsplit import client
        sage: client.split([[2, 1]])["components"][1]["central"]
        ['1/2', '-1/2']
    """
    return Group(generators, degree, **options).split()


class _Handle:
    """A group that is open in one daemon, for as long as this object lives."""

    def __init__(self, connection: Connection, opened: dict[str, Any]) -> None:
        self.connection = connection
        self.name: str = opened["handle"]
        self.opened = opened
        weakref.finalize(self, connection.notify, "group/close", {"handle": self.name})


def _open(connection: Connection, method: str, params: dict[str, Any]) -> _Handle:
    meter = None if method == "group/open" and "on" not in params else Meter()
    handle: _Handle = connection.request(
        method, params, meter, lambda opened: _Handle(connection, opened)
    )
    return handle


# Splitting takes every option. The other requests on orbitals take the first two.
_OPTIONS = ("prove", "seed", "method", "engine", "search_budget", "groebner_budget")
_TABLES = ("collapsed_adjacency", "intersection_matrices", "intersection_array")
_SPLIT_METHODS = (
    *("group/split", "group/verify", "group/restore"),
    *("split/", "projector/", "component/", "scheme/", "adapt/"),
    *("algebra/blocks", "algebra/fromBlocks", "algebra/orthonormalBlocks", "algebra/spectrum"),
)


def _text(path: str) -> str:
    data = Path(path).read_bytes()
    return (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode()


def _options_of(method: str) -> tuple[str, ...]:
    if method in ("group/generators", "group/labels", "group/close"):
        return ()
    if method == "algebra/variety":
        return (*_OPTIONS[:2], "engine")
    return _OPTIONS if method.startswith(_SPLIT_METHODS) else _OPTIONS[:2]


class Group:
    """
    A representation that the daemon holds until this object is collected.

    INPUT:

    - ``generators`` -- lists or arrays of images, of the points 1..N or of 0..N-1, or of 1..N with
      signs; a SymPy group or its permutations; matrices of integers or fractions, which act on
      rows; or the protocol's dictionaries
    - ``on`` -- a description such as ``"words:2"``, of an action to make from the given one
    - ``field`` -- the order of the finite field that the matrices lie over; ``on`` is then
      ``"vectors"``, ``"lines"``, or a vector for its orbit
    - ``input_form`` -- ``"images"`` or ``"cycles"``, for generators that could be either
    - ``degree`` -- N; needed only where there is no generator
    - ``order`` -- the group's order, if it is known
    - ``result`` -- a saved result document, which is verified and then stands for the split
    - ``options`` -- ``method``, ``seed``, ``prove``, ``engine``, ``search_budget`` and
      ``groebner_budget``, which then hold for every request

    EXAMPLES::

        sage: from permsplit.client import Group
        sage: group = Group([[1, 2, 0]]); group
        <permsplit group of degree 3>
        sage: loads(dumps(group)).generators
        ((2, 3, 1),)
        sage: Group([[-2, 1]], on="monomials:2").dimensions()
        [1, 1, 1]
    """

    def __init__(
        self,
        generators: Any,
        degree: int | None = None,
        *,
        on: Any = None,
        field: int | None = None,
        input_form: str | None = None,
        order: int | None = None,
        result: dict[str, Any] | None = None,
        **options: Any,
    ) -> None:
        if unknown := options.keys() - _OPTIONS:
            raise TypeError(f"unknown option {min(unknown)!r}; there are {', '.join(_OPTIONS)}")
        given = list(generators.generators if hasattr(generators, "schreier_sims") else generators)
        self.generators = _inputs.generators(given, degree, input_form)
        self._typed = _inputs.as_text(given) if input_form is None else None
        if degree is None and not self.generators:
            raise InputError("a group without generators needs a degree")
        self._degree = operator.index(
            _inputs.degree_of(self.generators[0]) if degree is None else degree
        )
        self._on = _inputs.action(on)
        self._field = field
        # The request that opens an input which is not a list of generators.
        self._source: tuple[str, dict[str, Any]] | None = None
        self._has_warned = False
        self._order = order
        self._result = result
        self._options = {name: value for name, value in options.items() if value is not None}
        self._handle: _Handle | None = None

    @classmethod
    def from_files(
        cls, *paths: str | os.PathLike[str], degree: int | None = None, **options: Any
    ) -> Group:
        """
        Read files in any form that the command line reads; ``input_form`` names one.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: path = tmp_filename()
            sage: with open(path, "w") as file:
            ....:     print("Group([ (1,2,3), (1,2) ])", file=file)
            sage: Group.from_files(path).generators
            ((2, 3, 1), (2, 1, 3))
        """
        params: dict[str, Any] = {"paths": [os.path.abspath(path) for path in paths]}
        if degree is not None:
            params["degree"] = degree
        params.update({key: options.pop(key) for key in ("input_form",) if key in options})

        def read(connection: Connection) -> Group:
            try:
                handle = _open(connection, "group/openFiles", params)
                found = connection.request("group/generators", {"handle": handle.name})
            except InputError:
                # It may be an algebra with no group, or matrices over a finite field.
                with contextlib.suppress(InputError, OSError, UnicodeError):
                    texts = list(map(_text, params["paths"]))
                    kept = {**params, "paths": [], "texts": texts}
                    return cls._of("group/openFiles", kept, **options)
                if not options.get("on"):
                    raise
                return cls._of("group/openFiles", params, **options)
            for note in handle.opened["notes"]:
                if "--input-form" in note:
                    message = note.replace("--input-form ", "input_form=")
                    warnings.warn(message, AmbiguousInputWarning, stacklevel=4)
            return cls(found["generators"], found["degree"], input_form="images", **options)

        group: Group = with_restart(read)
        return group

    @classmethod
    def _of(cls, method: str, params: dict[str, Any], **options: Any) -> Group:
        group = cls([], 1, **options)
        group._source = method, params
        group._opened()
        return group

    @classmethod
    def from_relations(cls, relations: Any, closure: bool = False, **options: Any) -> Group:
        """
        Take an association scheme or a coherent configuration, by its N x N matrix of labels.

        With ``closure``, any matrix of integers stands for its coherent closure.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group.from_relations([[0, 1, 1], [1, 0, 1], [1, 1, 0]]).dimensions()
            [1, 2]
        """
        text = json.dumps({"relations": _inputs.rows(relations)}, separators=(",", ":"))
        return cls._of("group/openFiles", {"texts": [text], "closure": bool(closure)}, **options)

    @classmethod
    def from_table(cls, **given: Any) -> Group:
        """
        Take an algebra by its table alone, with counts of any size.

        INPUT: one of ``collapsed_adjacency``, ``intersection_matrices`` and
        ``intersection_array``, and any options

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group.from_table(intersection_array=[[3, 2], [1, 1]]).dimensions()
            [1, 4, 5]
        """
        table = {key: given.pop(key) for key in _TABLES if key in given}
        if len(table) != 1:
            raise TypeError(f"give exactly one of {', '.join(_TABLES)}")
        ((key, value),) = table.items()
        listed = _inputs.rows(value) if key == _TABLES[2] else list(map(_inputs.rows, value))
        return cls._of("group/open", {"input": {key: listed}}, **given)

    @property
    def degree(self) -> int:
        """The dimension N of the space that is split."""
        if self._on is None and self._source is None:
            return self._degree
        return int(self._opened().opened["degree"] or self.call("split/summary")["degree"])

    def __repr__(self) -> str:
        return f"<permsplit group of degree {self.degree}>"

    def __getstate__(self) -> dict[str, Any]:
        group = {"generators": self.generators, "degree": self._degree, "order": self._order}
        return {**group, **self._making(), "result": self._result, **self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = {**state, "input_form": "images"}
        source = state.pop("source", None)
        Group.__init__(self, **state)
        self._source = source

    def _making(self) -> dict[str, Any]:
        """Return what the input is made of, besides the generators."""
        making = {"on": self._on, "field": self._field, "source": self._source}
        return {key: value for key, value in making.items() if value is not None}

    def _elements(self, elements: Iterable[Any]) -> Any:
        """Return generators or elements in the protocol's form."""
        if self._field is None:
            return list(elements)
        return {"field": self._field, "matrices": [g["matrix"] for g in elements]}

    def call(self, method: str, /, **params: Any) -> Any:
        """
        Send a request about this group, and return its result.

        The handle and the options are filled in, and params that are ``None`` are left out.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 3, 1]]).call("group/orbitalOf", pairs=[[1, 1], [2, 1]])
            {'orbitals': [1, 2]}
        """
        taken = _options_of(method)
        given = {name: value for name, value in self._options.items() if name in taken}
        given.update((name, value) for name, value in params.items() if value is not None)

        def send(connection: Connection) -> Any:
            handle, meter = self._handle_in(connection), Meter() if taken else None
            return connection.request(method, {**given, "handle": handle.name}, meter)

        try:
            answer = with_restart(send)
        except InputError as error:
            if error.code != UNKNOWN_HANDLE:
                raise
            self._handle = None
            answer = with_restart(send)
        self._has_warned = self._has_warned or warn_if_in_doubt(answer)
        return answer

    def _opened(self) -> _Handle:
        handle: _Handle = with_restart(self._handle_in)
        return handle

    def _handle_in(self, connection: Connection) -> _Handle:
        handle = self._handle
        if handle is None or handle.connection is not connection:
            handle = self._handle = self._open(connection)
        return handle

    def _open(self, connection: Connection) -> _Handle:
        given: dict[str, Any] = {"degree": self._degree, "generators": self.generators}
        if self._field is not None:
            given = {"input": self._elements(self.generators)}
        method, params = self._source or ("group/open", given)
        if self._on is not None:
            params = {**params, "on": self._on}
        if self._order is not None:
            params = {**params, "known_order": str(self._order)}
        handle = _open(connection, method, params)
        if typed := self._typed:
            self._typed = None
            _inputs.warn_if_ambiguous(connection, typed, "images", "cycles")
        if self._result is None:
            return handle
        params = {**self._options, "handle": handle.name, "result": self._result}
        return _open(connection, "group/restore", params)

    def labels(self) -> list[tuple[int, ...]]:
        """
        Return what each basis vector stands for, in an action that ``on`` has made.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 3, 1]], on="subsets:2").labels()
            [(1, 2), (1, 3), (2, 3)]
        """
        labels: list[tuple[int, ...]] = []
        while len(labels) < self.degree:
            page = self.call("group/labels", first=len(labels) + 1, count=1 << 17)
            labels += map(tuple, page["labels"])
        return labels

    def adapt(self, real: bool = False) -> Adapted:
        """
        Return the orthonormal symmetry-adapted basis, for blocks of SciPy's sparse matrices.

        With ``real``, conjugate pairs are merged and everything is real.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 3, 4, 1]], on="words:2").adapt()
            <adapted basis with blocks of the sizes [6, 4, 3, 3]>
        """
        from ._adapted import Adapted

        return Adapted(self.call, real)

    def orbitals(self) -> Any:
        """
        Return the orbitals, each with one ``pair``, its ``length`` and its ``transpose``.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: [orbital["transpose"] for orbital in Group([[2, 3, 1]]).orbitals()]
            [1, 3, 2]
        """
        return self.call("group/orbitals")["orbitals"]

    def orbital_sizes(self) -> list[int]:
        """
        Return the number of pairs in each orbital.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 3, 1, 4]]).orbital_sizes()[:2]
            [3, 1]
        """
        orbitals = self.orbitals()
        # An orbit is named by its diagonal orbital. The suborbits of point 1 partition each orbit.
        loops = [[point, point] for orbital in orbitals for point in orbital["pair"]]
        ends = self.call("group/orbitalOf", pairs=loops)["orbitals"]
        rows = list(zip(orbitals, ends[::2], ends[1::2], strict=True))
        lengths: Counter[int] = Counter()
        for orbital, source, target in rows:
            lengths[target] += orbital["length"] if source == 1 else 0
        return [lengths[source] * orbital["length"] for orbital, source, _ in rows]

    def split(self, central: bool = False) -> Any:
        """
        Return the result document, as ``permsplit split --format json`` prints it.

        With ``central`` it stops at the central projectors.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: document = Group([[2, 3, 1], [2, 1, 3]]).split()
            sage: document["format"], document["components"][1]["central"]
            ('permsplit/1', ['2/3', '-1/3'])
        """
        return self.call("group/split", central=central or None)

    def dimensions(self) -> list[int]:
        """
        Return the dimensions of the irreducible components, each as often as it occurs.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 3, 1, 5, 6, 4], [4, 6, 5, 1, 3, 2]]).dimensions()
            [1, 1, 2, 2]
        """
        components = self.call("split/dimensions")["components"]
        return [int(c["dimension"]) for c in components for _ in range(c["multiplicity"])]

    def plan(self) -> str:
        """
        Return a sentence that says which way the split takes, and why.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, -1]]).plan()
            'split each type of orbit once, because there are signs or phases'
        """
        return str(self.call("split/trace")["plan"])

    def orbital_matrix(self) -> NDArray[Any]:
        """
        Return the N x N NumPy array of the orbital of each pair, counted from 0.

        Indexing the coefficients of an element by it gives that element's matrix.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[2, 3, 1]]).orbital_matrix().tolist()
            [[0, 2, 1], [1, 0, 2], [2, 1, 0]]
        """
        import numpy

        self._check_size(self.degree**2, "the matrix", 'ask for pages of "group/orbitalRows"')
        return numpy.array([numpy.array(row, numpy.int32) - 1 for row in self._orbital_rows()])

    def blocks(self, matrix: Any, real: bool = False) -> list[list[list[Any]]]:
        """
        Return the exact k x k block of ``matrix`` in each component, in the protocol's numbers.

        INPUT:

        - ``matrix`` -- an invariant N x N matrix of integers, fractions or the protocol's numbers;
          as rows, or of NumPy or SciPy
        - ``real`` -- as for :meth:`numerical_blocks`

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[-2, -1]]).blocks([[2, -1], [-1, 2]])
            [[['3']], [['1']]]
        """
        given = _inputs.exact_matrix(matrix)
        return list(self.call("split/matrixBlocks", matrix=given, real=real)["blocks"])

    def characteristic_polynomials(self, matrix: Any) -> list[list[Any]]:
        """
        Return the exact polynomial of each of the :meth:`blocks`, with the constant term first.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[-1, -2]]).characteristic_polynomials([[0, 1], [1, 1]])
            [['-1', '-1', '1']]
        """
        found = self.call("algebra/spectrum", matrix=_inputs.exact_matrix(matrix))
        return [component["polynomial"] for component in found["components"]]

    def from_blocks(self, blocks: Iterable[Any]) -> Any:
        """
        Return the invariant matrix with these exact :meth:`blocks`, rounded to floating point.

        OUTPUT: the NumPy array of its R coefficients where the orbitals are listed, and elsewhere
        a sparse N x N matrix of SciPy

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: Group([[-2, -1]]).from_blocks([[[3]], [[1]]]).toarray().tolist()
            [[2.0, -1.0], [-1.0, 2.0]]
            sage: Group([[2, 1]]).from_blocks([[[3]], [[1]]]).tolist()
            [2.0, 1.0]
        """
        from ._arrays import rounded_matrix, rounded_vector

        given = list(map(_inputs.exact_rows, blocks))
        found = self.call("algebra/fromBlocks", blocks=given, sparse=True)
        if "matrix" in found:
            return rounded_matrix(found["matrix"])
        return rounded_vector(found["coefficients"])

    def matrix_units(self, component: int) -> tuple[list[list[Any]], NDArray[Any]]:
        """
        Return the k x k matrix units e of a component, counted from 0, and its Gram scalars c.

        Each unit is given as by :meth:`from_blocks`. The adjoint of e[i][j] is c[i] / c[j] times
        e[j][i]; for matrices that are not unitary, that is the adjoint for an invariant form.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: e, gram = Group([[-1, -2]]).matrix_units(0)
            sage: e[0][1].toarray().tolist(), gram.tolist()
            ([[0.0, 1.0], [0.0, 0.0]], [1.0, 1.0])
        """
        from ._arrays import rounded_matrix, rounded_vector

        count = len(self.call("split/dimensions")["components"])
        if not 0 <= operator.index(component) < count:
            raise InputError(f"the components are 0 to {count - 1}, not {component}")
        found = self.call("component/matrixUnits", component=component + 1, sparse=True)
        gram = rounded_vector(found["gram"])
        if "units" in found:
            return [list(map(rounded_vector, row)) for row in found["units"]], gram
        units = list(map(rounded_matrix, found["matrices"]))
        k = len(gram)
        return [units[start : start + k] for start in range(0, k * k, k)], gram

    def numerical_blocks(
        self,
        elements: Sequence[Sequence[Any]] | None = None,
        real: bool = False,
        *,
        matrices: Iterable[Any] | None = None,
    ) -> list[NDArray[Any]]:
        """
        Return orthonormal floating-point blocks of the orbital matrices.

        INPUT:

        - ``elements`` -- other elements than A_1..A_R, each as R exact numbers of the protocol
        - ``real`` -- whether to give real blocks: one for each conjugate pair, and twice the size
          unless the indicator is 1
        - ``matrices`` -- in place of ``elements``, exact N x N matrices as for :meth:`blocks`;
          they need no listed orbitals

        OUTPUT: for each component, of multiplicity k, a NumPy array of shape (R, k, k); real
        where it can be. The sum of x[r] A_r is positive semidefinite exactly when, in each
        array B, the sum of x[r] B[r] is.

        EXAMPLES::

            sage: from permsplit.client import Group
            sage: [B.round(9).tolist() for B in Group([[2, 3, 1], [2, 1, 3]]).numerical_blocks()]
            [[[[1.0]], [[2.0]]], [[[1.0]], [[-1.0]]]]
            sage: [B.tolist() for B in Group([[-1]]).numerical_blocks(matrices=[[[3]]])]
            [[[[3.0]]]]
        """
        import numpy

        given = None if matrices is None else list(map(_inputs.exact_matrix, matrices))
        found = self.call("algebra/orthonormalBlocks", elements=elements, matrices=given, real=real)
        return [
            numpy.array(c["real"], float) + 1j * numpy.array(c["imaginary"], float)
            if "imaginary" in c
            else numpy.array(c["real"], float)
            for c in found["components"]
        ]

    def _check_size(self, entries: int, what: str, alternative: str) -> None:
        limit = with_restart(lambda connection: connection.info["limits"]["output_entries"])
        if entries > limit:
            raise LimitError(
                f"{what} has {entries} entries, and the limit is {limit}; {alternative}"
            )

    def _orbital_rows(self) -> Iterator[list[int]]:
        first = 1
        while first is not None:
            page = self.call("group/orbitalRows", first=first)
            yield from page["rows"]
            first = page["next"]
