//! The arithmetic against the field axioms, floating point and known identities.

use num_integer::Integer;
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::integer::{totient, unit_generators};
use super::*;
use crate::base::Control;

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

type Terms = Vec<(u64, i64)>;

/// A divisor of 2520, and a few terms: so that subfields and cancellation are common.
fn terms() -> impl Strategy<Value = (u64, Terms)> {
    let orders: Vec<u64> = (1..=180).filter(|n| 2520 % n == 0).collect();
    let terms = prop::collection::vec((0..360u64, -3..=3i64), 0..5);
    (prop::sample::select(orders), terms)
}

fn exact((order, terms): &(u64, Terms), denominator: i64) -> Cyclotomic {
    let terms = terms.iter().map(|&(e, c)| (e, c.into())).collect();
    Cyclotomic::from_terms(*order, terms, denominator.into())
}

pub(crate) fn number() -> impl Strategy<Value = Cyclotomic> {
    (terms(), 1..12i64).prop_map(|(terms, denominator)| exact(&terms, denominator))
}

fn root(order: u64, exponent: u64) -> Cyclotomic {
    Cyclotomic::root_of_unity(order, exponent)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_canonical_form_keeps_the_value(sum in terms()) {
        let angle = |e: u64| std::f64::consts::TAU * e as f64 / sum.0 as f64;
        let part = |f: fn(f64) -> f64| sum.1.iter().map(|&(e, c)| c as f64 * f(angle(e))).sum::<f64>();
        let [re, im] = real::to_floats(&exact(&sum, 1));
        prop_assert!((re - part(f64::cos)).abs() < 1e-9 && (im - part(f64::sin)).abs() < 1e-9);
    }

    #[test]
    fn the_ring_axioms_hold_as_equalities_of_data(x in number(), y in number(), z in number()) {
        prop_assert_eq!(&(&x + &y) - &y, x.clone());
        prop_assert_eq!(&x * &(&y + &z), &(&x * &y) + &(&z * &x));
        prop_assert!((&x + &-&x).is_zero());
    }

    #[test]
    fn the_terms_are_in_lowest_terms_and_give_the_number(x in number(), y in number()) {
        let x = &x * &y;
        let terms: Vec<_> = x.terms().collect();
        prop_assert!(terms.iter().all(|(_, c)| c.numer().gcd(c.denom()) == 1.into()));
        prop_assert_eq!(Cyclotomic::from_rational_terms(x.conductor(), &terms), x);
    }

    #[test]
    fn the_conductor_is_the_least(x in number()) {
        let n = x.conductor();
        for m in (1..n).filter(|m| n % m == 0) {
            prop_assert!((1..n).any(|a| a % m == 1 % m && a.gcd(&n) == 1 && x.galois(a) != x));
        }
    }

    #[test]
    fn conjugation_is_a_ring_map(x in number(), y in number(), a in prop::sample::select(vec![11, 13, 17, 2519])) {
        prop_assert_eq!((&x * &y).galois(a), &x.galois(a) * &y.galois(a));
        prop_assert_eq!((&x + &y).galois(a), &x.galois(a) + &y.galois(a));
    }

    #[test]
    fn the_rational_part_is_the_mean_of_the_conjugates(x in number()) {
        let (field, conjugates) = AbelianField::with_conjugates(std::slice::from_ref(&x), &Control::default()).unwrap();
        prop_assert_eq!(field.degree() * field.kernel().len(), totient(x.conductor()) as usize);
        let trace = Cyclotomic::sum(conjugates.iter().flatten());
        prop_assert_eq!(trace, Cyclotomic::combination([(field.degree(), &rational_part(&x))]));
    }

    #[test]
    fn a_root_of_unity_is_seen_through_its_terms(order in 1..400u64, e in 0..400u64) {
        let x = &root(order, e) * &Cyclotomic::fraction(-2, 3);
        let term = x.as_monomial().unwrap();
        prop_assert_eq!(Cyclotomic::from_rational_terms(x.conductor(), &[term]), x);
    }
}

#[test]
fn numbers_print_as_gap_prints_them() {
    let cases = [
        (root(9, 1), "-E(9)^4 - E(9)^7"),
        (root(6, 1), "-E(3)^2"),
        (root(12, 1), "-E(12)^7"),
        (&root(4, 1) + &Cyclotomic::fraction(-1, 2), "-1/2 + E(4)"),
        (&root(8, 1) + &root(8, 7), "E(8) - E(8)^3"),
    ];
    for (x, text) in cases {
        assert_eq!(x.to_string(), text);
    }
}

#[test]
fn surds_are_recognized() {
    let cases: [(&[i64], i64, i64); 6] = [
        (&[5], 1, 5),
        (&[-7], 1, -7),
        (&[-4], 2, -1),
        (&[8], 2, 2),
        (&[-8], 2, -2),
        (&[-3, -4], 2, 3),
    ];
    for (parts, coefficient, radicand) in cases {
        let x = gauss_sum(parts);
        assert_eq!(&x * &x, parts.iter().product::<i64>().into());
        assert!(real::to_floats(&x)[usize::from(radicand < 0)] > 0.0);
        let surd = |c: i64, radicand| Surd {
            coefficient: BigRational::from_integer(c.into()),
            radicand,
        };
        let expected = vec![surd(3, 1), surd(coefficient, radicand)];
        assert_eq!(surds(&(&x + &3.into())), Some(expected));
    }
    assert_eq!(surds(&root(5, 1)), None);
    assert_eq!((&root(5, 1) + &root(5, 2)).as_monomial(), None);
}

#[test]
fn the_generators_reach_every_unit() {
    for n in 1..300u64 {
        let (field, _) = AbelianField::acting(n, 1 % n, |&x, a| Ok(x * a % n)).unwrap();
        let generators = unit_generators(n);
        assert_eq!(field.degree() as u64, totient(n), "{generators:?}");
    }
}

#[test]
fn real_roots_are_found_to_thirty_digits() {
    let polynomial = [&root(8, 3) - &root(8, 1), 0.into(), 1.into()];
    let roots = real::roots(&polynomial, 200);
    let roots: Vec<_> = roots.iter().map(|x| real::decimal(x, 30)).collect();
    let digits = "1.189207115002721066717499970560";
    assert_eq!(roots, [&format!("-{digits}"), digits]);
    for (text, is_root) in [
        (&*roots[0], true),
        ("1.189207115002721066717499970562", false),
    ] {
        let (low, high) = real::decimal_interval(text).unwrap();
        assert_eq!(real::changes_sign(&polynomial, &low, &high), is_root);
    }
}
