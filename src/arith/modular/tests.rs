//! Modular arithmetic against big integers, and lifting against the numbers that were reduced.

use fastrand::Rng;
use num_bigint::BigInt;
use proptest::prelude::*;

use super::*;
use crate::arith::number::tests::{number, seeded};
use crate::arith::number::{AbelianField, Cyclotomic};
use crate::base::Control;

fn field_and_rng() -> impl Strategy<Value = (PrimeField, Rng)> {
    (any::<u64>(), any::<bool>()).prop_map(|(seed, half)| {
        let mut rng = Rng::with_seed(seed);
        let field = if half {
            let mut fields = PrimeField::all(Width::Half, 1, 0);
            fields.nth(rng.usize(..9)).unwrap()
        } else {
            PrimeField::random(2, 1, &mut rng)
        };
        (field, rng)
    })
}

/// Residues, half of them at the ends of their range.
fn residues(field: PrimeField, length: usize, rng: &mut Rng) -> Vec<u64> {
    let residue = |_| match rng.bool() {
        true => field.integer(rng.i64(-2..2)),
        false => rng.u64(..field.prime()),
    };
    (0..length).map(residue).collect()
}

fn with_roots(field: PrimeField, roots: &[u64]) -> Vec<u64> {
    roots.iter().fold(vec![1], |f, &root| {
        univariate::product(field, &f, &univariate::linear(field, root))
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn division_undoes_a_product_and_a_sum(
        (field, mut rng) in field_and_rng(), degree in 0usize..6, length in 0usize..5,
    ) {
        let mut polynomial = |length: usize| {
            let leading = |_| rng.u64(1..field.prime());
            let last: Vec<u64> = (0..length.min(1)).map(leading).collect();
            [residues(field, length.saturating_sub(1), &mut rng), last].concat()
        };
        let (g, quotient, rest) = (polynomial(degree + 1), polynomial(length), polynomial(degree));
        let f = univariate::plus(field, &univariate::product(field, &quotient, &g), 1, &rest);
        prop_assert_eq!(univariate::divide(field, &f, &g), (quotient, rest));
    }

    #[test]
    fn sums_of_products_agree_with_big_integers((field, mut rng) in field_and_rng()) {
        let (mut a, b) = (residues(field, 90, &mut rng), residues(field, 90, &mut rng));
        let exact: BigInt = a.iter().zip(&b).map(|(&x, &y)| BigInt::from(x) * y).sum();
        prop_assert_eq!(BigInt::from(field.dot(&a, &b)), &exact % field.prime());
        prop_assert_eq!(field.big(&-exact), field.neg(field.dot(&a, &b)));
        let wide = |(&x, &y): (&u64, &u64)| (u128::from(x) + u128::from(b[0]) * u128::from(y)) % u128::from(field.prime());
        let expected: Vec<u64> = a.iter().zip(&b).map(|pair| wide(pair) as u64).collect();
        field.add_multiple(&mut a, b[0], &b);
        prop_assert_eq!(a, expected);
    }

    #[test]
    fn elimination_inverts_and_cayley_hamilton_holds((field, mut rng) in field_and_rng(), n in 1..7usize) {
        let entries = residues(field, n * n, &mut rng).into_iter().map(|x| x * u64::from(rng.bool()));
        let x = Matrix::new(n, n, entries.collect());
        let inverse = x.inverse(field, &Control::default()).unwrap();
        let f = x.characteristic_polynomial(field);
        prop_assert_eq!((inverse.is_some(), f[0] != 0), (x.rank(field) == n, x.rank(field) == n));
        prop_assert!(inverse.is_none_or(|inverse| inverse.times(field, &x) == Matrix::identity(n)));
        let zero = Matrix::zero(n);
        let value = f.iter().rev().fold(zero.clone(), |sum, &c| sum.times(field, &x).shifted(field, field.neg(c)));
        prop_assert_eq!((value, f.len(), f[n - 1]), (zero, n + 1, field.neg(x.trace(field))));
    }

    #[test]
    fn roots_and_degrees_are_found((field, mut rng) in field_and_rng(), count in 0..9usize) {
        let control = Control::default();
        let mut roots = residues(field, count, &mut rng);
        let nonsquare = (2..).find(|&a| field.pow(a, field.prime() / 2) != 1).unwrap();
        let quadratic = [field.neg(nonsquare), 0, 1];
        let f = univariate::product(field, &with_roots(field, &roots), &quadratic);
        roots.sort_unstable();
        roots.dedup();
        prop_assert_eq!(&univariate::roots(field, &f, &control).unwrap(), &roots);
        let f = univariate::product(field, &with_roots(field, &roots), &quadratic);
        let last = univariate::degree_parts(field, &f, &control).unwrap().pop().unwrap();
        prop_assert_eq!((last.degree, &last.factor[..], last.trace), (2, &quadratic[..], vec![]));
    }

    #[test]
    fn numbers_come_back_from_their_images(x in number(), y in number(), power in 0..200u32) {
        let (control, scale) = (Control::default(), Cyclotomic::fraction(BigInt::from(3).pow(power), BigInt::from(7).pow(power / 2)));
        let numbers = [&x * &scale, y, x];
        let field = AbelianField::of(&numbers, &control).unwrap();
        prop_assume!(field.degree() <= 48);
        let lifted = lift(&field, Width::Word, &control, |embedding| Ok(embedding.values(&numbers)));
        prop_assert_eq!(lifted.unwrap(), numbers);
    }

    #[test]
    fn a_lattice_of_rank_one_reduces_to_the_greatest_common_divisor(a in 1..1i64 << 20, b in 1..1i64 << 20) {
        let gram = [a, b].map(|x| vec![BigInt::from(x * a), BigInt::from(x * b)]);
        let basis = lattice::reduce(&gram, &Control::default()).unwrap().unwrap();
        prop_assert_eq!(basis.len(), 1);
        prop_assert_eq!(basis[0][0].magnitude(), &((num_integer::gcd(a, b) * a) as u64).into());
    }
}

#[test]
fn a_number_that_many_embeddings_kill_does_not_vanish() {
    let control = Control::default();
    let i = Cyclotomic::root_of_unity(4, 1);
    let gaussian = AbelianField::of([&i], &control).unwrap();
    let factor =
        |field: PrimeField| &i - &(Embedding::new(field, 4).value(&i).unwrap() as i64).into();
    let fields = PrimeField::all(Width::Word, 4, 1).take(3);
    let x = fields.fold(Cyclotomic::from(1), |x, field| &x * &factor(field));
    for (x, is_zero) in [(&x * &x.conjugate(), false), (&x - &x, true), (x, false)] {
        let test = |embedding: &Embedding| Ok(embedding.value(&x).map(|value| value == 0));
        let verdict = vanishes(&gaussian, height([&x]), &control, test);
        assert_eq!(verdict, Ok(is_zero));
    }
}

#[test]
fn the_pooled_krylov_sequence_is_the_serial_one() {
    let (rng, control) = (&mut Rng::with_seed(1), Control::default());
    let field = PrimeField::random(2, 1, rng);
    let operator = Matrix::new(150, 150, field.random_vector(150 * 150, rng));
    let start = field.random_vector(150, rng);
    let serial = krylov(field, start.clone(), |x| operator.apply(field, x), &control).unwrap();
    assert_eq!(serial.1.len(), 150);
    assert_eq!(pooled_krylov(field, start, &operator, &control), Ok(serial));
}
