"""Semidefinite programs, made smaller by their symmetry. It needs SciPy, and no Sage.

A program maximizes <C, X> over the positive semidefinite X with <A_i, X> = b_i. Its dual minimizes
b.y over the y for which Z = sum of y_i A_i - C is positive semidefinite.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from . import _inputs
from ._connection import with_restart
from ._errors import AmbiguousInputWarning, warn_if_in_doubt
from ._progress import Meter
from ._sdpa import Entries, Program, entries_of, program_of, read_program, read_solution

__all__ = ["Reduced", "lift_file", "reduce", "reduce_file", "solve"]

File = str | os.PathLike[str]

_ANY = 1e9
"""The tolerance for a solver that the user has given one of its own, and whose status stands."""


def _ask(method: str, files: dict[str, File], generators: Any, **options: Any) -> dict[str, Any]:
    params: dict[str, Any] = {key: os.path.abspath(path) for key, path in files.items()}
    if generators is not None:
        listed = generators.generators if hasattr(generators, "generators") else generators
        params["generators"] = _inputs.generators(list(listed), None, None)
    answer: dict[str, Any] = with_restart(lambda c: c.request(method, params | options, Meter()))
    warn_if_in_doubt(answer)
    for note in answer.get("notes", []):
        warnings.warn(f"{files['problem']}: {note}", AmbiguousInputWarning, stacklevel=3)
    return answer


def reduce_file(
    problem: File, output: File, generators: Any = None, **options: Any
) -> dict[str, Any]:
    """
    Reduce a file in SDPA's sparse format, and return the blocks and constraints before and after.

    INPUT:

    - ``generators`` -- lists of images of the rows of all blocks, which may have signs; by default
      the symmetry is searched for
    - ``options`` -- ``seed`` and ``prove``

    EXAMPLES::

        sage: from pathlib import Path
        sage: from permsplit import sdp
        sage: path = Path(tmp_filename())
        sage: lines = ["1", "1", "2", "1", "0 1 1 2 1", "1 1 1 1 1", "1 1 2 2 1"]
        sage: _ = path.write_text(chr(10).join(lines))
        sage: sdp.reduce_file(path, tmp_filename())["after"]
        {'blocks': [-2], 'constraints': 1}
    """
    return _ask("sdp/reduce", {"problem": problem, "output": output}, generators, **options)


def lift_file(
    problem: File, solution: File, output: File, generators: Any = None, **options: Any
) -> dict[str, Any]:
    """
    Lift a solution of the reduced program, in CSDP's format, and return objectives and residual.

    The generators and the options must be those that reduced the program. A solution is refused if
    it misses an equation by more than ``tolerance`` times its terms, which is 1e-4 by default.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from permsplit import sdp
        sage: path, solution = Path(tmp_filename()), Path(tmp_filename())
        sage: _ = path.write_text(chr(10).join(["1", "1", "1", "2", "0 1 1 1 3", "1 1 1 1 1"]))
        sage: _ = solution.write_text(chr(10).join(["3", "2 1 1 1 2"]))
        sage: sdp.lift_file(path, solution, tmp_filename())["primal"]
        6.0
    """
    files = {"problem": problem, "solution": solution, "output": output}
    return _ask("sdp/lift", files, generators, **options)


class Reduced:
    """
    A smaller program with the same optimum: ``objective``, ``constraints`` and ``b``.

    Each matrix is a list of blocks of the ``block_sizes``. A diagonal block has a negative size,
    and is a vector; the others are sparse. ``summary`` says what was done.
    """

    def __init__(self, original: Program, generators: Any, options: dict[str, Any]) -> None:
        self._original, self._generators, self._options = original, generators, options
        with TemporaryDirectory() as folder:
            small = Path(folder, "small")
            found = reduce_file(original.write(Path(folder, "whole")), small, generators, **options)
            self._program = read_program(small)
        self.summary: str = found["summary"]
        self.block_sizes = self._program.sizes
        self.b = self._program.b

    def __repr__(self) -> str:
        return f"<program with the blocks {self.block_sizes} and {len(self.b)} constraints>"

    @property
    def objective(self) -> list[Any]:
        """The blocks of C."""
        return self._program.matrices()[0]

    @property
    def constraints(self) -> list[list[Any]]:
        """The blocks of each A_i."""
        return self._program.matrices()[1:]

    def _lift(
        self, y: Any, matrices: Entries, tolerance: float | None
    ) -> tuple[Any, list[Any], list[Any]]:
        options = self._options | ({} if tolerance is None else {"tolerance": float(tolerance)})
        with TemporaryDirectory() as folder:
            whole, small, lifted = (Path(folder, name) for name in ("whole", "small", "lifted"))
            Program(self.block_sizes, y, matrices).write(small, has_header=False)
            lift_file(self._original.write(whole), small, lifted, self._generators, **options)
            solution = read_solution(lifted, self._original.sizes)
        return solution.b, solution.dense(1), solution.dense(2)

    def lift(
        self, X: Any, y: Any = None, Z: Any = None, tolerance: float | None = None
    ) -> tuple[list[Any], Any, list[Any]]:
        """
        Return the X, y and Z of the original program, from those of this one.

        Each matrix is a list of dense blocks. A dual solution that is left out counts as zero. The
        solution must be feasible to the ``tolerance``, as in :func:`lift_file`.

        EXAMPLES::

            sage: from permsplit import sdp
            sage: small = sdp.reduce([[0, 1], [1, 0]], [[[1, 0], [0, 1]]], [1])
            sage: import numpy
            sage: X, y, Z = small.lift([numpy.array([1.0, 0.0])])
            sage: X[0].round(9).tolist()
            [[0.5, 0.5], [0.5, 0.5]]
        """
        numbered = [(2, X)] if Z is None else [(1, Z), (2, X)]
        y = [0.0] * len(self.b) if y is None else y
        entries = entries_of(numbered, self.block_sizes, is_exact=False)
        dual, slack, primal = self._lift(y, entries, tolerance)
        return primal, dual, slack


def reduce(
    objective: Any,
    constraints: Iterable[Any],
    b: Sequence[float],
    generators: Any = None,
    **options: Any,
) -> Reduced:
    """
    Reduce the program with the matrices C and A_i, and the right sides b_i.

    A matrix is symmetric, dense or sparse, or a list of such arrays for its blocks. A block with
    one dimension is a diagonal one. The other arguments are those of :func:`reduce_file`.

    EXAMPLES::

        sage: import numpy
        sage: from permsplit import sdp
        sage: sdp.reduce(numpy.ones((9, 9)), [numpy.eye(9)], [1])
        <program with the blocks [-2] and 1 constraints>
    """
    return Reduced(program_of([objective, *constraints], b), generators, options)


def solve(problem: Any, *arguments: Any, **options: Any) -> Any:
    """
    Solve a CVXPY problem through its symmetry, as ``problem.solve`` would with these arguments.

    It sets the variables and the dual values, and returns the optimum. The problem may have
    linear, second-order and semidefinite constraints.

    EXAMPLES::

        sage: import cvxpy
        sage: from permsplit import sdp
        sage: X = cvxpy.Variable((int(5), int(5)), PSD=True)
        sage: problem = cvxpy.Problem(cvxpy.Maximize(cvxpy.sum(X)), [cvxpy.trace(X) == int(1)])
        sage: round(float(sdp.solve(problem)), 4)
        5.0
    """
    from ._cvxpy import ConicForm, solve_dual

    form = ConicForm(problem)
    reduced = Reduced(form.program, None, {})
    status, y, matrices = solve_dual(reduced._program, *arguments, **options)
    return form.unpack(status, None if y is None else reduced._lift(y, matrices, _ANY))
