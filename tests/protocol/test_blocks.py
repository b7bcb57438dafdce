"""Matrix units, blocks and spectra of N x N matrices, which need no listed orbitals."""

import functools
import itertools

import numpy as np
import pytest
from protocol_groups import matrix, permutation_matrix, vector


def dense(generator):
    if isinstance(generator, list):
        return np.sign(generator)[:, None] * permutation_matrix(np.abs(generator))
    if "matrix" in generator:
        return matrix(strings(generator["matrix"]))
    phases = np.exp(2j * np.pi * np.array(generator["phases"]) / generator["root"])
    return phases[:, None] * permutation_matrix(generator["images"])


def strings(rows):
    return [[x if isinstance(x, dict) else str(x) for x in row] for row in rows]


def twice(rows):
    """Two copies, in a basis that is orthogonal for no invariant form."""
    shear = np.eye(2 * len(rows), dtype=int)
    shear[0, -1] = 1
    return (shear @ np.kron(np.eye(2, dtype=int), rows) @ np.linalg.inv(shear)).astype(int).tolist()


def group(*generators, **rest):
    return {"degree": len(dense(generators[0])), "generators": list(generators), **rest}


TURN, FLIP = [[0, 1], [-1, -1]], [[0, 1], [1, 0]]
QUATERNIONS = [2, -1, 4, -3], [3, -4, -1, 2]
# Two Pauli matrices on the first of two spins, after a rational reflection.
MIRROR = 2 * np.eye(4, dtype=int) * 15 - 2 * np.outer([1, 2, 3, 4], [1, 2, 3, 4])
PAULI = [np.kron(g, np.eye(2, dtype=int)) for g in (FLIP, [[1, 0], [0, -1]])]
MIRRORED = [[[f"{x}/900" for x in row] for row in MIRROR @ g @ MIRROR] for g in PAULI]

UNITARY = {
    "many orbits": group([2, 3, 1, 5, 6, 4, *range(7, 52)], [2, 1, 3, 5, 4, *range(6, 52)]),
    "many complex orbits": group([2, 3, 1, 5, 6, 4, *range(7, 52)]),
    "signs": group(*QUATERNIONS, on="monomials:1-2"),
    "phases": group({"images": [2, 1], "root": 3, "phases": [0, 1]}, on="tuples:3"),
    "unitary matrices": group(*({"matrix": g} for g in MIRRORED)),
}
GROUPS = {
    **UNITARY,
    "real matrices": group({"matrix": TURN}, {"matrix": FLIP}, on="tuples:3"),
    "complex matrices": group({"matrix": twice(TURN)}),
    "quaternionic matrices": group(*({"matrix": twice(dense(g))} for g in QUATERNIONS)),
}
STAR = np.array([[0, 2, 2, 2], [3, 1, 4, 4], [3, 4, 1, 4], [3, 4, 4, 1]])
INPUTS = {**GROUPS, "relations": {"input": {"relations": STAR.tolist()}}}


def unpacked(wire):
    """A matrix in any packing."""
    if isinstance(wire, list):
        return matrix(wire)
    values = vector(wire["values"])
    if "columns" not in wire:
        return values[np.array(wire["entries"]) - 1]
    found = np.zeros((len(wire["entries"]), wire["width"]), complex)
    for row, columns, entries in zip(found, wire["columns"], wire["entries"], strict=True):
        row[np.array(columns, int) - 1] = values[np.array(entries, int) - 1]
    return found


def floats(component):
    return (np.array(component["real"]) + 1j * np.array(component.get("imaginary", 0)))[0]


class Split:
    def __init__(self, daemon, name):
        self.name = name
        handle = daemon.open(INPUTS[name])
        self.call = functools.partial(daemon.call, handle=handle)
        self.refusal = functools.partial(daemon.refusal, "InvalidParams", handle=handle)
        summary = self.call("split/summary")
        assert summary["listed"] == (name == "relations")
        self.components, self.degree = summary["components"], summary["degree"]
        self.generators = []
        if name in GROUPS:
            self.generators = list(map(dense, self.call("group/generators")["generators"]))

    def commutes(self, x):
        return all(np.allclose(x @ g, g @ x) for g in self.generators)

    def element(self, coefficients):
        return vector(coefficients)[np.array(self.call("group/orbitalRows")["rows"]) - 1]

    def units(self, number):
        answer = self.call("component/matrixUnits", component=number, sparse=True)
        gram = vector(answer["gram"])
        if self.name == "relations":
            return np.array([list(map(self.element, row)) for row in answer["units"]]), gram
        units = np.array(list(map(unpacked, answer["matrices"])))
        return units.reshape(len(gram), len(gram), self.degree, self.degree), gram

    def invariant(self):
        """An exact invariant matrix, as the daemon takes it, and its blocks."""
        if self.name == "relations":
            wire = strings(STAR**2)
            return wire, self.call("split/matrixBlocks", matrix=wire)["blocks"]
        random = np.random.default_rng(0)
        sizes = [component["multiplicity"] for component in self.components]
        blocks = [strings(random.integers(-2, 3, (k, k))) for k in sizes]
        return self.call("algebra/fromBlocks", blocks=blocks)["matrix"], blocks


@pytest.fixture(params=INPUTS)
def split(daemon, request):
    return Split(daemon, request.param)


def test_units_multiply_as_units_and_obey_the_gram_relation(split):
    is_unitary = split.name in UNITARY or split.name == "relations"
    for number, component in enumerate(split.components, 1):
        e, gram = split.units(number)
        k = component["multiplicity"]
        some = sorted({0, k // 2, k - 1})
        assert len(gram) == k and np.allclose(gram.imag, 0) and all(gram.real > 0)
        for i, j, m, n in itertools.product(some, repeat=4):
            assert np.allclose(e[i, j] @ e[m, n], e[i, n] * (j == m))
        assert split.commutes(e[0]) and split.commutes(e[:, -1])
        central = matrix(split.call("projector/matrix", component=number)["rows"])
        assert np.allclose(np.trace(e), central)
        # The form on the component: each copy has an invariant one, which the scalars weigh.
        form = np.eye(split.degree)
        if not is_unitary:
            first = e[0, 0] @ invariant_form(split.generators) @ e[0, 0].conj().T
            form = sum(e[i, 0] @ first @ e[i, 0].conj().T / gram[i] for i in range(k))
            assert np.linalg.matrix_rank(form) == k * component["dimension"]
        for i, j in itertools.product(some, repeat=2):
            assert np.allclose(form @ e[i, j].conj().T, gram[i] / gram[j] * e[j, i] @ form)


def elements(generators):
    found = [np.eye(len(generators[0]))]
    for x in found:
        for y in (x @ g for g in generators):
            if not any(np.allclose(y, z) for z in found):
                found.append(y)
    return found


def invariant_form(generators):
    return sum(g @ g.conj().T for g in elements(generators))


def test_from_blocks_inverts_the_blocks_of_a_matrix(split):
    wire, blocks = split.invariant()
    x = matrix(wire)
    assert split.commutes(x) and split.call("split/matrixBlocks", matrix=wire)["blocks"] == blocks
    terms = (np.tensordot(matrix(b), split.units(c)[0]) for c, b in enumerate(blocks, 1))
    assert np.allclose(sum(terms), x)
    for packing in "packed", "sparse":
        answer = split.call("algebra/fromBlocks", blocks=blocks, **{packing: True})
        if split.name == "relations":
            assert np.allclose(split.element(answer["coefficients"]), x)
            continue
        assert ("columns" in answer["matrix"]) == (packing == "sparse")
        assert np.allclose(unpacked(answer["matrix"]), x)
        assert split.call("split/matrixBlocks", matrix=answer["matrix"])["blocks"] == blocks
        spectra = [split.call("algebra/spectrum", matrix=m) for m in (wire, answer["matrix"])]
        assert spectra[0] == spectra[1]


def test_the_spectrum_is_the_characteristic_polynomial(split):
    wire, _ = split.invariant()
    factors = split.call("algebra/spectrum", matrix=wire)["components"]
    assert sum((len(f["polynomial"]) - 1) * f["dimension"] for f in factors) == split.degree
    for t in 0.3 + 1.1j * np.arange(1, split.degree + 2):
        values = [np.polyval(vector(f["polynomial"])[::-1], t) ** f["dimension"] for f in factors]
        assert np.isclose(np.prod(values), np.linalg.det(t * np.eye(split.degree) - matrix(wire)))


def rational_invariant(split):
    """An invariant matrix of integers, which is symmetric if the group is unitary."""
    if split.name == "relations":
        return STAR**2 + STAR.T**2
    seed = np.random.default_rng(0).integers(-2, 3, (split.degree,) * 2)
    x = sum(np.linalg.inv(g) @ (seed + seed.T) @ g for g in elements(split.generators))
    if split.name == "phases":  # The entries are sums of cube roots, and only the diagonal is real.
        x = np.diag(np.diag(x))
    x *= 900**2 if split.name == "unitary matrices" else 1
    assert np.allclose(x, x.real.round(), rtol=0, atol=1e-6)
    return x.real.round().astype(int)


@pytest.mark.parametrize("real", [False, True])
def test_orthonormal_blocks_have_the_eigenvalues_and_are_hermitian(split, real):
    x = rational_invariant(split)
    if real and split.name == "phases":
        assert "real" in split.refusal(
            "algebra/orthonormalBlocks", matrices=[strings(x)], real=True
        )
        return
    found = split.call("algebra/orthonormalBlocks", matrices=[strings(x)], real=real)["components"]
    blocks = list(map(floats, found))
    components = split.call("split/real")["components"] if real else split.components
    assert not real or not any("imaginary" in component for component in found)
    repeats = [
        c["dimension"] * c["multiplicity"] // len(b)
        for c, b in zip(components, blocks, strict=True)
    ]
    values = np.concatenate(
        [np.repeat(np.linalg.eigvals(b), n) for b, n in zip(blocks, repeats, strict=True)]
    )
    scale = np.abs(x).max()
    expected = np.linalg.eigvals(x)
    for part in np.real, np.imag:
        assert np.allclose(np.sort(part(values)) / scale, np.sort(part(expected)) / scale)
    if split.name in UNITARY or split.name == "relations":
        assert all(np.allclose(b / scale, b.conj().T / scale) for b in blocks)


@pytest.mark.parametrize("name", GROUPS)
def test_the_adjoint_of_the_gram_relation_is_that_of_the_orthonormal_blocks(daemon, name):
    """So a matrix that is Hermitian for the invariant form has Hermitian blocks."""
    split = Split(daemon, name)
    number, k = len(split.components), split.components[-1]["multiplicity"]
    answer = split.call("component/matrixUnits", component=number, packed=True)
    pair = [answer["matrices"][k - 1], answer["matrices"][k * (k - 1)]]
    found = split.call("algebra/orthonormalBlocks", matrices=pair)["components"][-1]
    upper, lower = np.array(found["real"]) + 1j * np.array(found.get("imaginary", 0))
    gram = vector(answer["gram"])
    assert upper.any() and np.allclose(upper.conj().T, gram[0] / gram[-1] * lower)


def test_a_matrix_that_is_not_invariant_is_refused(daemon):
    for name, cause in [
        ("signs", "does not commute"),
        ("real matrices", "does not commute"),
        ("relations", "not in the algebra"),
    ]:
        handle = daemon.open(INPUTS[name])
        x = strings(np.diag(np.arange(daemon.call("split/summary", handle=handle)["degree"])))
        for method, params in [
            ("split/matrixBlocks", {"matrix": x}),
            ("algebra/spectrum", {"matrix": x}),
            ("algebra/orthonormalBlocks", {"matrices": [x]}),
        ]:
            assert cause in daemon.refusal("InvalidParams", method, handle=handle, **params)
    both = {"handle": handle, "elements": [], "matrices": []}
    assert "not both" in daemon.refusal("InvalidParams", "algebra/orthonormalBlocks", **both)


def test_a_low_limit_on_the_rank_refuses_a_table_and_keeps_the_plan(serve):
    usual, limited = serve(), serve("--max-rank", 8)
    plans = set()
    for name in "many orbits", "signs", "real matrices":
        both = [
            d.call("split/trace", handle=d.open(INPUTS[name]))["plan"] for d in (usual, limited)
        ]
        assert both[0] == both[1] and ", because " in both[0]
        plans.add(both[0])
    assert len(plans) == 3
    handle = limited.open(group([2, 1, 3, 4, 5]))
    assert "above the limit of 8" in limited.refusal("LimitReached", "split/summary", handle=handle)
