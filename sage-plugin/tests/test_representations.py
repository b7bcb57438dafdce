"""Sage's other inputs: matrices, signs, characters, descriptions and schemes."""

import pytest
import sage_environment as sage
import support
from sage.combinat.symmetric_group_representations import SymmetricGroupRepresentation
from sage.modules.with_basis.representation import Representation
from sage_environment import GF, QQ, dumps, libgap, loads, matrix

from permsplit import AmbiguousInputWarning, InputError, LimitError, split, split_coherent

TURN, FLIP = matrix(QQ, [[0, 1], [-1, -1]]), matrix(QQ, [[0, 1], [1, 0]])


def induced():
    group = sage.AlternatingGroup(4)
    subgroup = group.subgroup([(1, 2, 3)])
    return split(group, subgroup, subgroup.irreducible_characters()[1])


def of_a_homomorphism():
    return split(libgap.SymmetricGroup(4).IrreducibleRepresentations()[3], on="tuples:2")


CASES = {
    "many orbits": lambda: split(sage.DihedralGroup(5), on="words:3"),
    "signs": lambda: split([[2, -1, 4, -3], [3, -4, -1, 2]], on="monomials:1-2"),
    "matrix group": lambda: split(sage.MatrixGroup([TURN, FLIP]), on="tuples:3"),
    "cyclotomic matrices": lambda: split([matrix([[sage.E(3), 1], [0, 1]])]),
    "representation": lambda: split(sage.DihedralGroup(3).regular_representation(QQ)),
    "homomorphism": of_a_homomorphism,
    "induced": induced,
    "finite field": lambda: split(sage.SL(2, GF(4)), on=sage.vector(GF(4), [1, 0])),
}


@pytest.mark.parametrize("name", CASES)
def test_projectors_bases_and_characters_before_and_after_a_pickle(name):
    first = CASES[name]()
    for dec in first, loads(dumps(first)):
        assert dec == first and dec.verify() and sum(dec.isotypic_projectors()) == 1
        component, e = dec.components()[-1], dec.projectors()[-1]
        assert e * e == e and e == first.projectors()[-1] and e.trace() == component.dimension()
        field = sage.UniversalCyclotomicField()
        B, rho = (
            component.basis_matrix(component.multiplicity() - 1).change_ring(field),
            component.representation(),
        )
        assert B * e.matrix().change_ring(field) == B
        for g in dec._action.generators:
            assert B * dec.permutation_matrix(g).change_ring(field) == rho(g).change_ring(field) * B
        assert libgap(component.character()).IsIrreducibleCharacter()


def test_exact_blocks_of_a_sparse_matrix_at_any_rank():
    dec = split(sage.CyclicPermutationGroup(8), on="words:2")
    cube = matrix(QQ, {(i, i ^ (1 << bit)): 1 for i in range(256) for bit in range(8)})
    assert sum((B * B).trace() for B in dec.blocks(cube)) == 2048
    real = dec.blocks(cube, real=True)
    assert [B.nrows() for B in real] == [
        c.dimension() * c.multiplicity() for c in dec.real_components()
    ]
    assert dec.plot_blocks(cube)._repr_png_().startswith(b"\x89PNG")


UNLISTED = {
    "many orbits": lambda: split(sage.CyclicPermutationGroup(3), 48),
    "signs": CASES["signs"],
    "phases": lambda: split([matrix([[0, sage.E(3)], [1, 0]])], on="tuples:2"),
    "matrix group": CASES["matrix group"],
    "cyclotomic matrices": lambda: split([matrix([[sage.E(3), 1], [0, 1]])], on="tuples:2"),
}


@pytest.mark.parametrize("name", UNLISTED)
def test_units_blocks_and_spectra_are_matrices_where_no_orbitals_are_listed(name):
    dec, field = UNLISTED[name](), sage.UniversalCyclotomicField()
    generators = [dec.permutation_matrix(g).change_ring(field) for g in dec._action.generators]
    for component in dec.components()[-2:]:
        e, k = component.matrix_units(), component.multiplicity()
        assert len(e) == len(component.gram_scalars()) == k and e[0][-1].is_sparse()
        assert [e[i][i] for i in range(k)] == [p.matrix() for p in component.projectors()]
        assert e[0][-1] * e[-1][0] == e[0][0]
        assert all(e[0][-1] * g == g * e[0][-1] for g in generators)
    blocks = [
        matrix(QQ, k, k, lambda i, j, c=c: (c + i) % 3 if i == j else int(j == i + 1))
        for c, k in enumerate(dec.multiplicities())
    ]
    blocks[-1] = blocks[-1].change_ring(sage.CyclotomicField(3)) * sage.CyclotomicField(3).gen()
    x = dec.from_blocks(blocks)
    assert x.is_sparse() and dec.blocks(x) == blocks and all(x * g == g * x for g in generators)
    for polynomial, block, floats in zip(
        dec.characteristic_polynomials(x), blocks, dec.numerical_blocks(x), strict=True
    ):
        assert polynomial == sage.prod(polynomial.parent().gen() - a for a in block.diagonal())
        assert abs(floats.trace() - complex(block.trace())) < 1e-9
    assert sum(value * count for value, count in dec.spectrum(x)) == x.trace()
    z = dec.isotypic_projectors()[-1]
    assert dec.spectrum(z)[0] == (1, z.trace())
    assert abs(dec.numerical_blocks(z)[-1].trace() - int(dec.multiplicities()[-1])) < 1e-9
    for call, kind in (dec.algebra, LimitError), (lambda: dec.blocks([1, 2]), InputError):
        with pytest.raises(kind, match="^this needs (orbitals|the table of the whole space), "):
            call()


def test_blocks_of_polynomials_give_a_matrix_of_polynomials():
    a, b = QQ["a, b"].gens()
    x = split([[2, -1]]).from_blocks([matrix([[a]]), matrix([[b]])])
    assert (x.trace(), x[0, 0] * x[1, 1] - x[0, 1] * x[1, 0]) == (a + b, a * b)
    assert split([[-1]]).blocks([3]) == [matrix([[3]])]


def test_each_kind_of_basis():
    dec = split(sage.SymmetricGroup(5), on="subsets:2")
    component, g = dec.components()[-1], dec.group()((1, 2, 3))
    for basis in "integral", "orthogonal", "unitary":
        B, M = component.basis_matrix(basis=basis), component.representation(basis)(g)
        assert (B * dec.permutation_matrix(g) - M * B).change_ring(sage.RDF).norm() < 1e-12
    assert component.representation("integral")(g).denominator() == 1


def test_a_high_rank_costs_only_what_is_asked():
    dec = split(sage.SymmetricGroup(7), on="regular")
    assert sum(d * d for d in dec.multiplicities()) == 5040 and not dec._fetched
    e = dec.components()[2].projectors()[0]
    assert e.trace() == 6 and list(dec._fetched) == [2]


def test_schemes_and_tables():
    petersen = split_coherent(sage.graphs.PetersenGraph())
    adjacency = petersen.algebra()(sage.graphs.PetersenGraph().adjacency_matrix())
    assert loads(dumps(petersen)).spectrum(adjacency) == [(3, 1), (1, 5), (-2, 4)]
    cube = loads(dumps(split_coherent(intersection_array=[[*range(70, 0, -1)], [*range(1, 71)]])))
    assert (
        sum(cube.dimensions()) == cube.algebra().degree() == cube.algebra().one().trace() == 2**70
    )
    for call, cause in [
        (cube.domain, "points, and the input is only a table"),
        (petersen.group, "a group, and the input is an algebra with none"),
    ]:
        with pytest.raises(InputError, match=f"^this would need {cause}$"):
            call()


def test_tuples_stay_cycles_and_say_so():
    with pytest.warns(AmbiguousInputWarning, match='input_form="images"'):
        assert split([(2, 3, 1), (1, 3, 2)]).dimensions() == [1, 1, 1]
    assert split([(2, 3, 1), (1, 3, 2)], input_form="images").dimensions() == [1, 2]


def test_tuples_from_0_stay_cycles_and_say_so():
    tuples = [(1, 2, 0, 4, 5, 3), (3, 5, 4, 0, 2, 1)]
    with pytest.warns(AmbiguousInputWarning, match='input_form="images"'):
        split(tuples)
    assert split(tuples, input_form="images").dimensions() == [1, 1, 2, 2]


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_module_keeps_its_character_on_either_side(side):
    group, field = sage.CyclicPermutationGroup(5), sage.CyclotomicField(5)
    turn = matrix([[field.gen(), 1], [0, field.gen() ** 2]])
    plane = sage.CombinatorialFreeModule(field, [0, 1])

    def on_basis(g, i):
        m = turn ** (g(1) - 1)
        return plane.from_vector(m.column(i) if side == "left" else m.row(i))

    module, g = Representation(group, plane, on_basis, side=side), group.gen()
    components = split(module).components()
    assert {c.character()(g) for c in components} == {field.gen(), field.gen() ** 2}
    for c in components:
        row, value = c.basis_matrix().change_ring(field)[0], field(c.character()(g))
        v = module.from_vector(row.conjugate() if side == "left" else row)
        assert (g * v if side == "left" else v * g) == value * v
        assert c.representation()(g).trace() == value


def test_matrices_keep_their_finite_field():
    shear = [[1, 1], [0, 1]]
    dec = split([matrix(GF(4), shear)], on="vectors")
    assert len(dec.domain()) == len(loads(dumps(dec)).domain()) == 15
    assert len(split([matrix(GF(4), shear), matrix(GF(8), shear)], on="lines").domain()) == 65
    assert len(split(sage.SL(2, 4), on=[1, 0]).domain()) == 15
    for given, on, cause in [
        ([matrix(GF(2), shear), matrix(GF(3), shear)], "vectors", "one field"),
        ([matrix(sage.Zmod(4), shear)], "vectors", "finite field"),
        ([matrix(GF(9, "a", modulus=[1, 0, 1]), shear)], "vectors", "Conway"),
        (sage.SL(2, 2), [GF(4).gen(), 0], "does not lie in the field"),
    ]:
        with pytest.raises(InputError, match=cause):
            split(given, on=on)


def test_elements_of_a_matrix_group_generate_one():
    group = sage.GL(2, 3)
    for given in list(group.gens()), libgap(group).GeneratorsOfGroup():
        dec = split(given, on="vectors")
        assert dec.dimensions() == [1, 3, 4] and dec.permutation_matrix(group.one()) == 1
    assert split(sage.CoxeterGroup(["B", 3]).gens()).dimensions() == [3]


@pytest.mark.parametrize("kind", ["specht", "seminormal"])
@pytest.mark.parametrize("shape", [[1], [2, 1], [3, 2]])
def test_an_irreducible_of_a_symmetric_group(shape, kind):
    given = SymmetricGroupRepresentation(shape, kind)
    dec = split(given)
    (component,) = dec.components()
    assert component.character() == given.to_character()
    g, h = dec.group().random_element(), dec.group().random_element()
    assert dec.permutation_matrix(g * h) == dec.permutation_matrix(g) * dec.permutation_matrix(h)


def test_entries_in_an_abelian_field_keep_their_embedding():
    group = sage.CoxeterGroup(["H", 3])
    (component,) = split(group).components()
    for g in group.gen(0) * group.gen(1), group.gen(1) * group.gen(2):
        assert sage.QQbar(component.representation()(g).trace()) == sage.QQbar(g.matrix().trace())
    assert component.character().IsIrreducibleCharacter()
    for root in sage.AA(2).sqrt(), -sage.QuadraticField(2).gen(), sage.QuadraticField(-3).gen():
        dec = split([matrix([[0, root], [1 / root, 0]])])
        found = dec.permutation_matrix(dec.group().GeneratorsOfGroup()[0])
        assert sage.QQbar(found[0, 1]) == sage.QQbar(root)
    for root in sage.AA(2).nth_root(3), sage.RDF(2).sqrt():
        with pytest.raises(InputError, match="rational or cyclotomic"):
            split([matrix([[0, root], [1 / root, 0]])])


def test_a_file_of_a_vector_is_looked_up_where_the_user_is(tmp_path, monkeypatch):
    support.daemon_pid()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "vector.txt").write_text("1 0")
    assert len(split(sage.SL(2, 3), on="orbit:vector.txt").domain()) == 8


def test_the_fixture_of_version_2():
    """This file is never written again: it stands for the pickles that users have saved."""
    saved = sage.load(str(support.TESTS / "fixtures" / "version-2.sobj"))
    for name in [*CASES, "table", "relations"]:
        dec, e = saved[name]
        assert dec.verify() and e * e == e == dec.projectors()[-1]
    assert saved["many orbits"][0].multiplicities() == [39, 12, 48, 48]
