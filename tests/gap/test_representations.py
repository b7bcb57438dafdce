"""Many orbits, phases and matrices, against GAP's character tables; Wedderga's Schur indices."""

import os
from pathlib import Path

import pytest
from gap_driver import DAEMON, LOAD

CHECKS = f"""{LOAD} ReadPackage("permsplit", "tst/checks.g");; LoadPackage("smallgrp", false);;
    split := SplitPermutationRepresentation;; kinds := [];;
    G := 0;; H := 0;; chi := 0;; dec := 0;; domain := 0;; subgroups := 0;; entry := 0;;
    a := 0;; b := 0;; c := 0;; plain := 0;; T := 0;;
    small := id -> Image(IsomorphismPermGroup(SmallGroup(id)));;
    groups := List([[8, 4], [12, 1], [16, 6], [20, 3], [21, 1], [24, 3], [24, 12], [27, 3]],
                   small);;
    check := function(dec, matrix)
        UniteSet(kinds, ConstituentIndicators(dec));
        Perform(PermSplitChecks.Representation(dec, matrix), Display);
    end;;
"""
EVERY_KIND = "[ -1, 0, 1 ]"


def test_actions_with_many_orbits(gap):
    said = gap.run(f"""{CHECKS}
        for G in groups do
            subgroups := List(ConjugacyClassesSubgroups(G), Representative);
            subgroups := Concatenation(List([1 .. 12], i -> subgroups[1]),
                                       List([1 .. 20], i -> Random(subgroups)));
            domain := Concatenation(List([1 .. 32],
                i -> List(RightCosets(G, subgroups[i]), x -> [i, AsSet(x)])));
            dec := split(G, Shuffle(domain), {{x, g}} -> [x[1], Set(x[2] * g)]);
            check(dec, g -> PermutationMat(ActionPermutation(dec, g), Length(domain)));
            Assert(0, NrOrbitals(dec) > 2000);
            Assert(0, IsProjectorCombination(IsotypicProjectors(dec)[1]));
        od;
        kinds;
    """)
    assert said == EVERY_KIND


def test_representations_induced_from_random_linear_characters(gap):
    said = gap.run(f"""{CHECKS}
        for G in groups do for H in List(ConjugacyClassesSubgroups(G), Representative) do
            chi := Random(LinearCharacters(H));
            dec := split(G, H, chi);
            entry := function(h) if h in H then return h ^ chi; fi; return 0; end;
            check(dec, g -> List(ActionDomain(dec),
                s -> List(ActionDomain(dec), t -> entry(s * g / t))));
        od; od;
        kinds;
    """)
    assert said == EVERY_KIND


def test_sums_and_products_of_irreducibles_in_a_random_basis(gap):
    said = gap.run(f"""{CHECKS}
        for G in groups do
            irreducibles := ShallowCopy(IrreducibleRepresentations(G));
            SortBy(irreducibles, rho -> Length(One(G) ^ rho));
            a := Last(irreducibles); b := Random(irreducibles); c := Random(irreducibles);
            plain := g -> DirectSumMat(KroneckerProduct(g ^ a, g ^ b), g ^ a, g ^ c, g ^ a);
            T := RandomUnimodularMat(Length(plain(One(G))) : domain := [-1 .. 1]);
            images := List(GeneratorsOfGroup(G), g -> plain(g) ^ T);
            hom := GroupHomomorphismByImagesNC(G, Group(images), GeneratorsOfGroup(G), images);
            check(split(hom), g -> plain(g) ^ T);
        od;
        kinds;
    """)
    assert said == EVERY_KIND


def test_matrices_over_finite_fields_act_as_in_gap(gap):
    said = gap.run(f"""{CHECKS}
        same := {{G, on, domain, act}} -> Set(ConstituentCharacters(split(G : on := on)))
            = Set(ConstituentCharacters(split(G, domain, act)));;
        same(SL(2, 4), "vectors", Difference(GF(4) ^ 2, [Zero(GF(4) ^ 2)]), OnRight);
        same(SL(2, 9), "lines", NormedRowVectors(GF(9) ^ 2), OnLines);
        v := [Z(9), Z(9) ^ 3];; same(SU(2, 3), v, Orbit(SU(2, 3), v), OnRight);
    """)
    assert said.split() == ["true"] * 3


def test_exact_blocks_at_any_rank(gap):
    said = gap.run(f"""{LOAD}
        dec := SplitPermutationRepresentation(Group((1, 2, 3, 4, 5, 6, 7, 8)) : on := "words:2");;
        words := ActionDomain(dec);;
        M := List(words, u -> List(words, v -> Number([u], u -> Number(u - v, x -> x <> 0) = 1)));;
        blocks := CentralizerBlocks(dec, M);; c := Length(blocks);;
        IsotypicBasis(dec, c) * M = blocks[c] * IsotypicBasis(dec, c);
        real := CentralizerBlocks(dec, M : real);;
        [Sum(real, B -> TraceMat(B ^ 2)), Set(Flat(real), ImaginaryPart)];
    """)
    assert said.splitlines() == ["true", "[ 2048, [ 0 ] ]"]


def test_units_blocks_and_spectra_are_matrices_where_no_orbitals_are_listed(gap):
    said = gap.run(f"""{LOAD} ReadPackage("permsplit", "tst/checks.g");;
        split := SplitPermutationRepresentation;;
        turn := [[0, 1], [-1, -1]];; flip := [[0, 1], [1, 0]];;
        twice := g -> DirectSumMat(g, g);;
        cases := [
            [split(Group((1, 2, 3)), 48), [PermutationMat((1, 2, 3), 48)]],
            [split(Group(twice([[0, 1], [-1, 0]]))), [twice([[0, 1], [-1, 0]])]],
            [split(Group(twice([[0, E(3)], [1, 0]]))), [twice([[0, E(3)], [1, 0]])]],
            [split(Group(turn, flip) : on := "tuples:3"),
             List([turn, flip], g -> KroneckerProduct(g, KroneckerProduct(g, g)))]];;
        List(cases, case -> CallFuncList(PermSplitChecks.UnlistedBlocks, case));
        labels := [[0, 2, 2], [3, 1, 4], [3, 4, 1]];; star := SplitCoherentAlgebra(labels);;
        sparse := rec(width := 3, columns := [[2, 3], [1 .. 3], [1 .. 3]],
                      entries := [[2, 2], labels[2], labels[3]]);;
        ProjectorMatrix(CentralizerElementByBlocks(star, CentralizerBlocks(star, sparse))) = labels;
        CentralizerSpectrum(star, sparse) = CentralizerSpectrum(star, labels);
    """)
    assert said.replace(" ", "").splitlines() == ["[[],[],[],[]]", "true", "true"]


def test_the_fields_are_the_least_by_weddergas_schur_indices(passagemath):
    """PERMSPLIT_SCHUR_ORDER asks for a longer run."""
    most = int(os.environ.get("PERMSPLIT_SCHUR_ORDER", 63))
    script = Path(__file__).with_name("schur.g").read_text()
    said = passagemath.run(f"{LOAD} most := {most};; {script}", patience=most * most // 8)
    *larger, checked = said.splitlines()
    assert larger == [] and int(checked) > 700


def with_the_daemon_elsewhere(folder):
    """Not every GAP can change its folder, so the daemon is started in another."""
    elsewhere = folder / "permsplit"
    (folder / "elsewhere").mkdir()
    elsewhere.write_text(f'#!/bin/sh\ncd "{folder}/elsewhere"\nexec "{DAEMON}" "$@"\n')
    elsewhere.chmod(0o755)
    return f'''{LOAD} SetUserPreference("permsplit", "DaemonPath", "{elsewhere}");;'''


def test_a_file_of_a_vector_is_looked_up_where_the_user_is(gap, tmp_path):
    (gap.home / "vector.txt").write_text("1 0")
    said = gap.run(f"""{with_the_daemon_elsewhere(tmp_path)}
        dec := SplitPermutationRepresentation(SL(2, 3) : on := "orbit:vector.txt");;
        Length(ActionDomain(dec));
    """)
    assert said == "8"


def test_the_files_of_a_program_are_where_the_user_is(gap, tmp_path):
    (gap.home / "edge").write_text("1\n1\n2\n1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 1\n")
    said = gap.run(f"""{with_the_daemon_elsewhere(tmp_path)}
        ReduceSemidefiniteProgram("edge", "small").after.blocks;
    """)
    assert said == "[ -2 ]" and (gap.home / "small").exists()


def test_a_lift_takes_a_tolerance_and_says_what_was_rounded(gap):
    (gap.home / "third").write_text(f"1\n1\n1\n1\n0 1 1 1 0.{'3' * 40}\n1 1 1 1 1\n")
    (gap.home / "rough").write_text("0\n2 1 1 1 1.01")
    lift = 'LiftSemidefiniteSolution("third", "rough", "lifted" : tolerance := {});;'
    said = gap.run(f"{LOAD} {lift.format(0.1)}")
    assert "line 5 has a number that a double cannot hold" in said
    assert (gap.home / "lifted").exists()
    with pytest.raises(AssertionError, match="not feasible"):
        gap.run(f"{LOAD} {lift.format('1/1000')}")
