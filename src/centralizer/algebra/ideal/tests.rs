//! The polynomials against products of dense matrices, and their ideals in both engines.

use fastrand::Rng;

use super::*;
use crate::arith::groebner::msolve::tests::real_msolve;
use crate::base::Limits;
use crate::centralizer::orbitals::Orbitals;
use crate::testing;

const PRIME: u32 = 2_147_483_647;

fn orbitals(name: &str) -> Orbitals {
    testing::orbitals(&testing::corpus(name))
}

fn algebra(name: &str) -> Algebra {
    testing::algebra(&testing::corpus(name))
}

#[test]
fn the_polynomials_give_the_entries_of_matrix_products() {
    let rng = &mut Rng::with_seed(1);
    for name in "trivial-1 trivial-3 a4-7 7_3-9 s4-24 m11-165".split(' ') {
        let (orbitals, control) = (orbitals(name), Control::default());
        let (n, rank) = (orbitals.degree(), orbitals.rank());
        let ideal = Ideal::new(&algebra(name), Families::All, Some(1), &control).unwrap();
        let values: Vec<i64> = (0..2 * rank).map(|_| rng.i64(-99..99)).collect();
        let times = |x: i64, &v: &u32| x * values[v as usize];
        let term = |t: &Term| t.variables().iter().fold(t.coefficient, times);
        let value = |equation: &Equation| equation.iter().map(term).sum::<i64>();
        let rows: Vec<_> = (0..n as u32).map(|i| orbitals.row(i)).collect();
        let x = |i: usize, j: usize| values[rows[i][j] as usize];
        let b = |i: usize, j: usize| values[rank + rows[i][j] as usize];
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            let r = rows[i][j] as usize;
            let square: i64 = (0..n).map(|k| x(i, k) * x(k, j)).sum();
            assert_eq!(value(&ideal.idempotency[r]), square - x(i, j));
            let left: i64 = (0..n).map(|k| b(i, k) * x(k, j)).sum();
            assert_eq!(value(&ideal.left[r]), left);
            let right: i64 = (0..n).map(|k| x(i, k) * b(k, j)).sum();
            assert_eq!(value(&ideal.right[r]), right);
        }
        let trace: i64 = (0..n).map(|i| x(i, i)).sum();
        assert_eq!(value(&ideal.idempotency[rank]), trace - 1);
    }
}

#[test]
fn the_limit_counts_the_terms_asked_for() {
    let algebra = algebra("m11-165");
    let build = |families, output_entries| {
        let limits = Limits {
            output_entries,
            ..Limits::default()
        };
        let control = Control::default().with_limits(limits);
        Ideal::new(&algebra, families, None, &control)
    };
    let terms = 2 * algebra.table_entries();
    let orthogonality = build(Families::Orthogonality, terms).unwrap();
    assert!(orthogonality.idempotency.is_empty());
    assert!(build(Families::Idempotency, terms).unwrap().left.is_empty());
    let one_short = build(Families::Orthogonality, terms - 1);
    assert!(matches!(one_short, Err(Error::Limit(_))));
    assert!(matches!(build(Families::All, terms), Err(Error::Limit(_))));
}

/// 770 = 1 + 21 + 2*55 + 99 + 154 + 385, and each idempotent picks a summand.
#[test]
fn the_idempotents_of_m22_are_its_subrepresentations() {
    let algebra = algebra("m22-770");
    let variety =
        |d, prime| algebra.idempotent_variety(d, prime, &Engine::BuiltIn, &Control::default());
    assert_eq!(variety(2, PRIME), Ok(Variety::Points(0)));
    assert_eq!(variety(22, PRIME), Ok(Variety::Points(1)));
    assert_eq!(variety(55, PRIME), Ok(Variety::Dimension(2)));
    assert_eq!(variety(110, PRIME), Ok(Variety::Points(1)));
    for (d, prime) in [(0, PRIME), (771, PRIME), (1, 91), (1, 4_294_967_291)] {
        assert!(matches!(variety(d, prime), Err(Error::Input(_))));
    }
}

#[test]
fn both_engines_agree_on_the_idempotency_ideals() {
    let (msolve, control) = (real_msolve(), Control::default());
    let small: Vec<_> = [None].into_iter().chain((1..=8).map(Some)).collect();
    let large = |dimensions: &[usize]| dimensions.iter().copied().map(Some).collect();
    for (name, dimensions) in [
        (
            "m22-770",
            large(&[1, 2, 21, 55, 76, 99, 110, 154, 385, 770]),
        ),
        ("mcl-22275b", large(&[1, 2, 22, 252, 5103, 22275])),
        ("m11-165", large(&[1, 10, 11, 44, 45, 55])),
        ("psl2_16-120", large(&[1, 17, 34])),
        ("s5-15", small.clone()),
        ("31_5-31", small.clone()),
        ("d8-8", small.clone()),
        ("q8-8", small.clone()),
        ("s3-6", small[..7].to_vec()),
        ("trivial-3", small[..4].to_vec()),
        ("c2-2", small[..3].to_vec()),
        ("trivial-1", small[..2].to_vec()),
    ] {
        let algebra = algebra(name);
        for dimension in dimensions {
            let ideal = Ideal::new(&algebra, Families::Idempotency, dimension, &control).unwrap();
            let system = ideal.idempotency_modulo(PRIME);
            let basis = |engine: &Engine| {
                let mut budget = u64::MAX;
                engine.reduced_basis(ideal.rank, PRIME, &system, &mut budget, &control)
            };
            let expected = basis(&Engine::BuiltIn).unwrap();
            assert_eq!(basis(&msolve), Ok(expected), "{name}, {dimension:?}");
        }
    }
}
