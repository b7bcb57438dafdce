"""CVXPY problems as the duals of programs in SDPA's form.

CVXPY's form for SCS minimizes c.x where s = b - A x lies in a product of cones. So x is the dual's
y, and each entry of s is written into Z: an equation as two inequalities, and a second-order cone
as an arrow matrix.
"""

from __future__ import annotations

from typing import Any

import cvxpy
import numpy
from scipy import sparse

from ._errors import ComputationError, InputError
from ._sdpa import Entries, Program, entries_of

# SCS's numbers for the outcomes.
_STATUSES = {
    "optimal": 1,
    "optimal_inaccurate": 2,
    "unbounded": -1,
    "unbounded_inaccurate": -6,
    "infeasible": -2,
    "infeasible_inaccurate": -7,
}


def _finite_columns(data: dict[str, Any]) -> tuple[Any, Any]:
    """Return b beside A, and the linear rows that say something.

    A row with an infinite bound becomes 1 >= 0 if it always holds, and otherwise -1 >= 0.
    """
    b, cones = data["b"], data["dims"]
    linear = cones.zero + cones.nonneg
    is_infinite = numpy.isinf(b)
    if is_infinite[linear:].any() or numpy.isnan(b).any():
        raise InputError("the problem's numbers must be finite, but for the bounds of linear rows")
    is_void = (b == numpy.inf) & (numpy.arange(len(b)) >= cones.zero)
    sides = numpy.where(is_infinite, numpy.where(is_void, 1.0, -1.0), b)
    rows = sparse.diags(1.0 - is_infinite) @ data["A"]
    says = ~is_void[:linear]
    # A program needs a block, even if nothing else is left.
    says[:1] |= is_void.all()
    return sparse.hstack([sides[:, None], rows], format="csr"), numpy.flatnonzero(says)


class ConicForm:
    def __init__(self, problem: Any) -> None:
        if problem.is_mixed_integer():
            raise InputError("the problem must have no integer variables")
        self._problem = problem
        data, self._chain, self._inverse = problem.get_problem_data(
            cvxpy.SCS, solver_opts={"use_quad_obj": False}
        )
        self._data, cones = data, data["dims"]
        if cones.exp or cones.p3d:
            raise InputError(
                "the problem may have only linear, second-order and semidefinite cones"
            )
        # Each row: an entry of s, and the block, row, column and weight that it has in Z.
        places, start = [], cones.zero + cones.nonneg
        sizes: list[int] = []

        def place(entry: Any, i: Any, j: Any, weight: Any) -> None:
            places.append(
                numpy.column_stack(numpy.broadcast_arrays(entry, len(sizes) - 1, i, j, weight))
            )

        columns, scalars = _finite_columns(data)
        if len(scalars):
            sizes.append(-(len(scalars) + cones.zero))
            rows, equations = numpy.arange(len(scalars)), numpy.arange(cones.zero)
            place(scalars, rows, rows, 1.0)
            place(equations, len(scalars) + equations, len(scalars) + equations, -1.0)
        for size in cones.soc:
            sizes.append(int(size))
            rows = numpy.arange(size)
            place(start, rows, rows, 1.0)
            place(start + rows[1:], 0, rows[1:], 1.0)
            start += size
        for size in cones.psd:
            sizes.append(int(size))
            i, j = numpy.triu_indices(size)
            place(start + numpy.arange(len(i)), i, j, numpy.where(i == j, 1, 0.5**0.5))
            start += len(i)
        if not sizes:
            raise InputError("the problem has no constraint")
        self._places = numpy.concatenate(places)
        found = columns[self._places[:, 0].astype(int)].tocoo()
        own = self._places[found.row]
        entries = numpy.column_stack([found.col, own[:, 1:4], -found.data * own[:, 4]])
        self.program = Program(sizes, data["c"], entries)

    def unpack(self, status: str, solution: tuple[Any, list[Any], list[Any]] | None) -> Any:
        """Give the problem the lifted ``solution``, and return its value."""
        data, duals = self._data, numpy.zeros(len(self._data["b"]))
        x = numpy.zeros(len(data["c"])) if solution is None else solution[0]
        for block, X in enumerate(solution[2] if solution else []):
            own = self._places[self._places[:, 1] == block]
            entry, _, i, j = own[:, :4].astype(int).T
            values = X[i] if X.ndim == 1 else X[i, j] * numpy.where(i == j, 1, 2)
            numpy.add.at(duals, entry, values * own[:, 4])
        code = _STATUSES[status]
        info = {
            "status": status,
            "status_val": code,
            "statusVal": code,
            "pobj": data["c"] @ x,
            "iter": 0,
        }
        info.update(solve_time=0, setup_time=0)
        raw = {"x": x, "y": duals, "s": data["b"] - data["A"] @ x, "info": info}
        self._problem.unpack_results(raw, self._chain, self._inverse)
        return self._problem.value


def _opposites(rows: Any) -> tuple[list[int], list[int], list[int]]:
    """Return the rows that have an exact negative, those negatives, and the other non-zero rows."""
    waiting: dict[bytes, list[int]] = {}
    first, second = [], []
    for i, row in enumerate(rows.sorted_indices()):
        columns, values = row.indices[row.data != 0].tobytes(), row.data[row.data != 0]
        if partners := waiting.get(columns + (-values).tobytes()):
            first.append(partners.pop())
            second.append(i)
        elif len(values):
            waiting.setdefault(columns + values.tobytes(), []).append(i)
    return first, second, sorted(i for rest in waiting.values() for i in rest)


def solve_dual(program: Program, *arguments: Any, **options: Any) -> tuple[str, Any, Entries]:
    """Return the status and, if there is an optimum, y and the entries of X."""
    y, constraints = cvxpy.Variable(len(program.b)), []
    readers: list[list[tuple[Any, Any, int]]] = []
    weights = cvxpy.hstack([-numpy.ones(1), y])
    for block, size in enumerate(program.sizes):
        own = program.entries[program.entries[:, 1] == block]
        (number, _, i, j), values = own[:, :4].astype(int).T, own[:, 4]
        if size > 0:
            halves = numpy.tile(numpy.where(i == j, values / 2, values), 2)
            places = numpy.concatenate([i * size + j, j * size + i]), numpy.tile(number, 2)
            rows = sparse.csr_matrix((halves, places), (size * size, len(program.b) + 1))
            constraints.append(cvxpy.reshape(rows @ weights, (size, size), order="C") >> 0)
            readers.append([(constraints[-1], None, 1)])
            continue
        # Two opposite inequalities leave a solver no interior, so they become an equation again.
        rows = sparse.csr_matrix((values, (i, number)), (-size, len(program.b) + 1))
        first, second, others = _opposites(rows)
        readers.append([])
        if others:
            constraints.append(rows[others] @ weights >= 0)
            readers[-1] += [(constraints[-1], others, 1)]
        if first:
            constraints.append(rows[first] @ weights == 0)
            readers[-1] += [(constraints[-1], first, -1), (constraints[-1], second, 1)]
    problem = cvxpy.Problem(cvxpy.Minimize(program.b @ y), constraints)
    problem.solve(*arguments, **options)
    if problem.status not in _STATUSES:
        raise ComputationError(f"the solver ended with the status {problem.status}")
    if y.value is None:
        return problem.status, None, None
    blocks = []
    for size, reader in zip(program.sizes, readers, strict=True):
        blocks.append(reader[0][0].dual_value if size > 0 else numpy.zeros(-size))
        for constraint, rows, sign in reader if size < 0 else []:
            blocks[-1][rows] = numpy.maximum(sign * constraint.dual_value, 0)
    return problem.status, y.value, entries_of([(2, blocks)], program.sizes, is_exact=False)
