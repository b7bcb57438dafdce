"""Plain Python's other inputs, its warnings, and SciPy's matrices."""

import pickle
import struct
import warnings
from fractions import Fraction

import numpy as np
import pytest
import support
from scipy import sparse
from sympy.combinatorics import Permutation, PermutationGroup
from sympy.combinatorics.named_groups import DihedralGroup

from permsplit import AmbiguousInputWarning, InputError, NoGuaranteeWarning
from permsplit.client import Group


def test_sympy_groups_and_what_sympy_prints(tmp_path):
    rng = np.random.default_rng(0)
    for size in rng.integers(3, 40, 12).tolist():
        moved = [[0, *(1 + rng.permutation(size - 2)).tolist(), size - 1] for _ in range(2)]
        group = PermutationGroup(list(map(Permutation, moved)))
        expected = tuple(tuple(i + 1 for i in g.array_form) for g in group.generators)
        assert Group(group).generators == expected
        for shown in group, group.generators:
            (tmp_path / "printed").write_text(repr(shown))
            assert Group.from_files(tmp_path / "printed").generators == expected
    assert Group(DihedralGroup(5)).dimensions() == [1, 2, 2]


def test_two_readings_are_named_and_one_is_not():
    for generators, cycles in [([[1, 2, 3]], [1, 1, 1]), ([(2, 3, 1), (1, 3, 2)], [1, 1, 1])]:
        with pytest.warns(AmbiguousInputWarning, match='input_form="cycles"'):
            Group(generators).dimensions()
        assert Group(generators, input_form="cycles").dimensions() == cycles
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for generators in [[2, 3, 1], [2, 1, 3]], [(2, 3, 1)]:
            Group(generators).dimensions()


def test_no_guarantee_is_a_warning():
    x = np.arange(p := 1_000_033)
    with pytest.warns(NoGuaranteeWarning, match="prove=True"):
        Group([(x + 1) % p, x * 25 % p]).orbitals()


def test_every_input_survives_a_pickle(tmp_path):
    (tmp_path / "m").write_text("1 2 2 2\n01\n11\n")
    for group, dimensions in [
        (Group([np.array([[0, 1], [-1, -1]])], on="monomials:2"), [1, 1, 1]),
        (Group([[[0, 2], [Fraction(1, 2), 0]], [[-1, 0], [0, 1]]]), [2]),
        (Group([[[0, 1], [1, 1]]], field=2, on=[1, 0]), [1, 1, 1]),
        (Group.from_files(tmp_path / "m", on="lines"), [1, 1, 1]),
        (
            Group.from_relations(np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]]), closure=True),
            [1, 1, 1],
        ),
        (Group.from_table(collapsed_adjacency=[[[1, 0], [0, 1]], [[0, 4], [1, 3]]]), [1, 4]),
    ]:
        again = pickle.loads(pickle.dumps(group))
        assert (again.dimensions(), again.degree) == (dimensions, sum(dimensions))
    with pytest.raises(InputError, match="not exact"):
        Group([[[0.5, 0], [0, 2]]])


@pytest.mark.parametrize("real", [False, True])
def test_an_eigenvector_of_a_block_lifts_to_one_of_the_matrix(real, tmp_path):
    group = Group([support.cycle(9)], on="words:2")
    n, adapted = group.degree, group.adapt(real)
    flips = [(i, i ^ (1 << bit)) for i in range(n) for bit in range(9)]
    matrix = sparse.coo_matrix((np.ones(len(flips)), np.transpose(flips))) + sparse.diags(
        [float(sum(w)) for w in group.labels()]
    )
    values = []
    for c, block in enumerate(adapted.blocks(matrix)):
        own, vectors = np.linalg.eigh(block.toarray())
        lifted = adapted.lift(c, vectors[:, :2])
        assert np.allclose(matrix @ lifted, lifted * own[:2]) and np.allclose(
            np.linalg.norm(lifted, axis=0), 1
        )
        assert not real or not np.iscomplexobj(lifted)
        values += [*own] * adapted.components[c].repeats
    assert (
        np.allclose(sorted(values), np.linalg.eigvalsh(matrix.toarray()))
        and adapted.residual < 1e-12
    )
    adapted.picture(matrix).save(tmp_path / "picture.png")
    assert (tmp_path / "picture.png").stat().st_size > 5000
    with pytest.raises(InputError, match=r"generator 1: its entry \(2, 2\)"):
        adapted.blocks(sparse.diags(np.arange(n, dtype=float)))


@pytest.mark.parametrize(
    "generators, on",
    [
        ([[2, 3, 1, *range(4, 49)]], None),
        ([[2, -1, 4, -3], [3, -4, -1, 2]], None),
        ([{"images": [2, 1], "root": 3, "phases": [0, 1]}], "tuples:2"),
        ([[[0, 1], [-1, -1]], [[0, 1], [1, 0]]], "tuples:3"),
    ],
    ids=["many orbits", "signs", "phases", "matrices"],
)
def test_units_and_blocks_need_no_listed_orbitals(generators, on):
    group = Group(generators, on=on)
    summary = group.call("split/summary")
    assert not summary["listed"] and "because" in group.plan()
    sizes = [c["multiplicity"] for c in summary["components"]]
    e, gram = group.matrix_units(len(sizes) - 1)
    assert len(e) == len(gram) == sizes[-1] and sparse.issparse(e[0][-1])
    assert np.allclose((e[0][-1] @ e[-1][0]).toarray(), e[0][0].toarray())
    blocks = [np.zeros((k, k), object) for k in sizes]
    assert group.from_blocks(blocks).nnz == 0
    blocks[-1][0, -1] = Fraction(1, 2)
    assert np.allclose(2 * group.from_blocks(blocks).toarray(), e[0][-1].toarray())
    three = 3 * sparse.identity(group.degree)
    for x in three, three.toarray(), three.astype(int).toarray().tolist():
        assert np.allclose(group.from_blocks(group.blocks(x)).toarray(), three.toarray())
        polynomial = group.characteristic_polynomials(x)[-1]
        assert list(map(int, polynomial)) == np.poly([3] * sizes[-1])[::-1].tolist()
        assert np.allclose(group.numerical_blocks(matrices=[x])[-1], 3 * np.eye(sizes[-1]))
    with pytest.raises(InputError, match="not exact"):
        group.blocks(three / 2)
    with pytest.raises(InputError, match=f"the components are 0 to {len(sizes) - 1}"):
        group.matrix_units(len(sizes))


def test_relations_have_blocks_and_their_elements_are_coefficients():
    labels = np.array([[0, 2, 2], [3, 1, 4], [3, 4, 1]])
    group = Group.from_relations(labels)
    x = group.from_blocks(group.blocks(sparse.coo_matrix(labels)))
    assert x[group.orbital_matrix()].tolist() == labels.tolist()
    e, gram = group.matrix_units(0)
    upper, lower = e[0][1][group.orbital_matrix()], e[1][0][group.orbital_matrix()]
    assert np.allclose(upper.T, gram[0] / gram[1] * lower)


def test_msolve_is_found_without_an_activated_environment():
    support.run_python("""
        import os
        for name in "PERMSPLIT_MSOLVE_LIBRARY", "VIRTUAL_ENV":
            os.environ.pop(name, None)
        from permsplit.client import Group
        assert Group([[2, 3, 4, 5, 1]], engine="msolve", method="groebner").dimensions() == [1] * 5
    """)


def test_the_wheels_tag_on_macos_is_that_of_the_program(monkeypatch):
    monkeypatch.syspath_prepend(support.PLUGIN)
    from hatch_build import platform_tag

    def image(processor, command):
        return (
            struct.pack("<8I", 0xFEEDFACF, processor, 0, 2, 2, 0, 0, 0)
            + struct.pack("<4I", 0x19, 16, 0, 0)
            + command
        )

    arm = image(0x0100000C, struct.pack("<4I", 0x32, 16, 1, 14 << 16 | 5 << 8))
    intel = image(0x01000007, struct.pack("<4I", 0x24, 16, 10 << 16 | 12 << 8, 0))
    fat = (
        struct.pack(">12I", 0xCAFEBABE, 2, 0, 0, 48, 0, 0, 0, 0, 48 + len(arm), 0, 0) + arm + intel
    )
    assert list(map(platform_tag, [arm, intel, fat])) == [
        "macosx_14_0_arm64",
        "macosx_10_12_x86_64",
        "macosx_10_12_universal2",
    ]
