"""Small numbers beside large ones. Seeded random inputs, scaled over 20 orders of magnitude."""

import re
import subprocess
from fractions import Fraction
from itertools import product

import cvxpy as cp
import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components
from test_sdp import GROUPS, elements

from permsplit import AmbiguousInputWarning, InputError, LimitError, sdp
from permsplit._sdpa import Program, program_of, read_program
from permsplit.client import Group

PLANTED = [
    *GROUPS.values(),
    [[2, 3, 1, 5, 6, 4, 7]],
    [[2, 1, 4, 3, 6, 5, 7]],
    [[2, 3, 4, 1, 6, 5], [1, 4, 3, 2, 5, 6]],
    [[2, 3, 1, 5, 6, 4, 8, 9, 7, 10], [4, 6, 5, 1, 3, 2, 7, 9, 8, -10]],
]


def planted(seed):
    """Return a generator of numbers, the group's generators and elements, and each row's orbit."""
    images = PLANTED[seed % len(PLANTED)]
    group = elements(images)
    return np.random.default_rng(seed), images, group, connected_components(sum(map(abs, group)))[1]


def scales(rng, count):
    """They are no powers of 2 or 10, so whatever they multiply is rounded."""
    return 10.0 ** rng.uniform(-10, 10, count)


def optimum(program, folder):
    """What CSDP finds, once rows and variables are scaled so that the entries are near 1."""
    (number, block, i, j), values = program.entries[:, :4].astype(int).T, program.entries[:, 4]
    starts = len(program.b) + 1 + np.cumsum([0, *map(abs, program.sizes)])
    unit, sides = np.eye(starts[-1]), np.flatnonzero(program.b)
    logs = unit[number] + unit[starts[block] + i] + unit[starts[block] + j]
    sizes = np.log(abs(np.concatenate([values, program.b[sides]])))
    fit = np.linalg.lstsq(np.vstack([logs, unit[sides + 1]])[:, 1:], -sizes, rcond=None)[0]
    entries = np.column_stack([program.entries[:, :4], values * np.exp(logs[:, 1:] @ fit)])
    even = Program(program.sizes, program.b * np.exp(fit[: len(program.b)]), entries)
    done = subprocess.run(["csdp", even.write(folder / "even")], capture_output=True, text=True)
    assert "Success" in done.stdout, done.stdout
    return float(re.search(r"Primal objective value: (\S+)", done.stdout)[1])


@pytest.mark.parametrize("seed", range(48))
def test_a_scaled_program_with_repeats_keeps_its_optimum(seed, tmp_path):
    rng, images, group, orbit = planted(seed)
    n = len(orbit)

    def symmetric():
        upper = np.triu(rng.integers(-3, 4, (n, n)) * (rng.random((n, n)) < 0.2))
        return upper + upper.T

    start = symmetric()
    cost = sum(g.T @ start @ g for g in group) + np.eye(n)
    families = [[g.T @ a @ g for g in group] for a in (symmetric(), symmetric())]
    families += [[np.diag(1.0 * (orbit == k))] for k in set(orbit)]
    X = cp.Variable((n, n), PSD=True)
    equations = [cp.trace(a @ X) == np.trace(a) for family in families for a in family]
    right = cp.Problem(cp.Maximize(cp.trace(cost @ X)), equations).solve(cp.SCS, eps=1e-9)

    units = scales(rng, n)[orbit]
    units = np.outer(units, units)
    rows = []
    for family in families + [families[k] for k in rng.integers(0, len(families), 2)]:
        (factor,) = scales(rng, 1)
        rows += [(factor * units * a, factor * np.trace(a)) for a in family]
    repeats = zip(rng.integers(0, len(rows), 9), rng.choice([-1, 1], 9), strict=True)
    rows += [(sign * rows[k][0], sign * rows[k][1]) for k, sign in repeats]
    matrices, b = zip(*(rows[k] for k in rng.permutation(len(rows))), strict=True)
    whole = program_of([units * cost, *matrices], b).write(tmp_path / "whole")
    for given in (None, images):
        after = sdp.reduce_file(whole, tmp_path / "small", given)["after"]
        assert max(after["blocks"]) < n or seed % len(PLANTED) == 1
        assert after["constraints"] <= len(families)
        found = optimum(read_program(tmp_path / "small"), tmp_path)
        assert found == pytest.approx(right, rel=1e-5, abs=1e-5)


def exact(matrix):
    return np.vectorize(Fraction, otypes=[object])(matrix)


@pytest.mark.parametrize("seed", range(32))
def test_the_blocks_of_a_scaled_matrix_have_its_exact_traces(seed):
    """Round each triangle of orbits, the product of the matrix's parts has the blocks' trace."""
    rng, images, group, orbit = planted(seed)
    n, orbits = len(orbit), sorted(set(orbit))
    start = rng.integers(-9, 10, (n, n))
    M = sum(g.T @ start @ g for g in group) * scales(rng, (n, n))[np.ix_(orbit, orbit)]
    adapted = Group(images).adapt(real=True)
    labels = [B.diagonal().round() for B in adapted.blocks(np.diag(orbit))]
    blocks = [exact(B.toarray()) for B in adapted.blocks(M)]

    def trace(matrix, labels, cycle):
        a, b, c = (np.flatnonzero(labels == k) for k in cycle)
        return np.trace(matrix[np.ix_(a, b)] @ matrix[np.ix_(b, c)] @ matrix[np.ix_(c, a)])

    for cycle in product(orbits, repeat=3):
        parts = zip(adapted.components, blocks, labels, strict=True)
        found = sum(shape.repeats * trace(B, own, cycle) for shape, B, own in parts)
        pairs = zip(cycle, np.roll(cycle, -1), strict=True)
        size = np.prod([np.linalg.norm(M[np.ix_(orbit == a, orbit == b)]) for a, b in pairs])
        assert abs(found - trace(exact(M), orbit, cycle)) <= 1e-11 * size


@pytest.mark.parametrize("seed", range(16))
def test_a_penalty_changes_only_the_entries_that_it_is_in(seed):
    rng, images, group, _ = planted(seed)
    group, n = list(map(abs, group)), len(images[0])
    start = rng.integers(-3, 4, (n, n))
    M, adapted = sum(g.T @ start @ g for g in group), Group(np.abs(images)).adapt(real=True)
    plain = adapted.blocks(M)
    for penalty, pattern in [(1e30, np.eye(n)), (1e15, np.ones((n, n)))]:
        blocks = adapted.blocks(M + penalty * pattern)
        for B, right, own in zip(blocks, plain, adapted.blocks(pattern), strict=True):
            is_free = abs(own.toarray()) < 1e-9
            assert np.allclose(B.toarray()[is_free], right.toarray()[is_free], atol=1e-9)


def test_a_small_asymmetry_is_refused_and_mere_rounding_is_not():
    adapted = Group([[2, 1, 3]]).adapt()
    for diagonal in ([1, 5, 1e11], [0.1, 0.5, 1e30], [1e-12, 5e-12, 1], [1e13, 1e13 + 1, 0]):
        with pytest.raises(InputError, match="does not commute"):
            adapted.blocks(np.diag(diagonal))
    rounded = np.array([[1e-17, 1, 2], [1, -3e-17, 2], [2, 2, 0.1]])
    assert adapted.blocks(rounded)[1].toarray() == pytest.approx(-1)
    with pytest.raises(LimitError, match="range of floating point"):
        adapted.blocks(np.full((3, 3), 1e308))
    with pytest.raises(InputError, match="not symmetric"):
        sdp.reduce([[0, 1, 0], [2, 0, 0], [0, 0, 1e30]], [np.eye(3)], [1])
    tiny = np.array([[0, Fraction(1)], [-1, 0]], object) * 1e-20j
    assert abs(Group([[2, -1]]).adapt().blocks(tiny)[0][0, 0]) * 1e20 == pytest.approx(1)


@pytest.mark.parametrize(
    "grid", [np.linspace(0, 1, 41), np.linspace(-1, 1, 41), 1 + np.arange(41) / 1e4]
)
def test_nearly_dependent_moments_are_all_kept(grid):
    for count in range(2, 42):
        rows = [grid**k for k in range(count)]
        assert len(sdp.reduce(np.arange(41.0), rows, np.mean(rows, axis=1)).b) == count


def test_a_large_bound_loses_no_small_one():
    x, t = cp.Variable(), cp.Variable()
    for top in (1e6, 1e12, np.inf):
        problem = cp.Problem(cp.Minimize(x), [x >= 1, t <= top, t >= x])
        assert sdp.solve(problem, cp.SCIPY) == pytest.approx(1)
    narrow = cp.Problem(cp.Minimize(t - x), [1e12 <= t, t <= 1e12 + 1, 1e12 <= x, x <= 1e12 + 1])
    assert sdp.solve(narrow, cp.SCIPY) == pytest.approx(-1)


def test_infinite_bounds_are_understood():
    v = cp.Variable(3)
    bounds = [v >= np.array([1, -np.inf, 2]), v <= np.array([np.inf, 5, np.inf])]
    problem = cp.Problem(cp.Minimize(v[0] - v[1] + v[2]), bounds)
    assert sdp.solve(problem, cp.CLARABEL) == pytest.approx(-2, abs=1e-6)
    assert np.allclose([bound.dual_value for bound in bounds], [[1, 0, 1], [0, 1, 0]], atol=1e-6)
    impossible = cp.Problem(cp.Minimize(v[0]), [v >= 0, v[1] >= np.inf])
    sdp.solve(impossible, cp.CLARABEL)
    assert impossible.status == "infeasible"


def test_a_lift_must_be_feasible_to_its_tolerance():
    small = sdp.reduce([[0, 1], [1, 0]], [np.eye(2)], [1])
    with pytest.raises(InputError, match="constraint 1 comes to"):
        small.lift([np.array([1.01, 0])])
    assert small.lift([np.array([1.01, 0])], tolerance=0.1)[0][0][0, 1] == pytest.approx(0.505)


def test_rounded_numbers_are_a_warning(tmp_path):
    (tmp_path / "whole").write_text(f"1\n1\n1\n0.{'3' * 40}\n1 1 1 1 1\n")
    with pytest.warns(AmbiguousInputWarning, match="line 4 has a number that a double cannot"):
        sdp.reduce_file(tmp_path / "whole", tmp_path / "small")
