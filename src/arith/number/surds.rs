//! Recognizes the cyclotomics that are rational combinations of square roots.

use num_rational::BigRational;
use num_traits::Zero;

use super::cyclotomic::Cyclotomic;
use super::integer::{factors, multiply_mod, power_mod, totient, unit_generators};

/// `coefficient` times the square root of a squarefree `radicand`; that of -m is i sqrt(m).
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Surd {
    pub coefficient: BigRational,
    pub radicand: i64,
}

/// `x` as a sum of surds, the real ones first, if it is one.
pub(crate) fn surds(x: &Cyclotomic) -> Option<Vec<Surd>> {
    let n = x.conductor();
    let fixes = |&a: &u64| x.galois(multiply_mod(a, a, n)) == *x;
    if !unit_generators(n).iter().all(fixes) {
        return None;
    }
    let mut found = Vec::new();
    for parts in discriminants(n) {
        let discriminant: i64 = parts.iter().product();
        let square = if discriminant % 4 == 0 { 2 } else { 1 };
        found.push(Surd {
            coefficient: coefficient(x, &parts) * BigRational::from_integer(square.into()),
            radicand: discriminant / (square * square),
        });
    }
    found.retain(|surd| !surd.coefficient.is_zero());
    found.sort_by_key(|surd| (surd.radicand < 0, surd.radicand.abs()));
    Some(found)
}

/// The mean of the Galois conjugates of `x`.
pub(crate) fn rational_part(x: &Cyclotomic) -> Cyclotomic {
    if x.conductor() == 1 {
        x.clone()
    } else {
        coefficient(x, &[]).into()
    }
}

/// The square root of the product of the prime discriminants `parts`.
pub(crate) fn gauss_sum(parts: &[i64]) -> Cyclotomic {
    let modulus = parts.iter().product::<i64>().unsigned_abs();
    let terms = (0..modulus).map(|a| (a, character(parts, a).into()));
    Cyclotomic::from_terms(modulus, terms.collect(), 1.into())
}

/// The fundamental discriminants that divide `n`, each as a list of prime discriminants.
fn discriminants(n: u64) -> Vec<Vec<i64>> {
    let mut all = vec![vec![]];
    for (p, e) in factors(n) {
        let choices = match (p as i64, e) {
            (2, 2) => vec![-4],
            (2, _) => vec![-4, 8, -8],
            (p, _) => vec![if p % 4 == 1 { p } else { -p }],
        };
        for i in 0..all.len() {
            for &choice in &choices {
                all.push([all[i].as_slice(), &[choice]].concat());
            }
        }
    }
    all
}

/// The quadratic character of the product of `parts`, at `a`.
fn character(parts: &[i64], a: u64) -> i64 {
    let local = |&part: &i64| match part {
        -4 => [0, 1, 0, -1][a as usize % 4],
        8 => [0, 1, 0, -1, 0, -1, 0, 1][a as usize % 8],
        -8 => [0, 1, 0, 1, 0, -1, 0, -1][a as usize % 8],
        _ => match power_mod(a, part.unsigned_abs() / 2, part.unsigned_abs()) {
            value @ (0 | 1) => value as i64,
            _ => -1,
        },
    };
    parts.iter().map(local).product()
}

/// The coefficient of sqrt(D) in `x`, for D the product of `parts`, with character χ.
///
/// It is the mean of χ(a) σ_a(x) over sqrt(D). For ζ^e of order m = t |D| that is the Gauss sum
/// μ(t) χ(t) χ(e) / φ(m), and 0 if D does not divide m.
fn coefficient(x: &Cyclotomic, parts: &[i64]) -> BigRational {
    let modulus = parts.iter().product::<i64>().unsigned_abs();
    let mut by_order = std::collections::BTreeMap::<u64, num_bigint::BigInt>::new();
    for (e, c) in x.numerator() {
        let common = num_integer::gcd(*e, x.conductor());
        *by_order.entry(x.conductor() / common).or_default() += c * character(parts, e / common);
    }
    let mut total = BigRational::zero();
    for (order, sum) in by_order.into_iter().filter(|entry| entry.0 % modulus == 0) {
        let t = order / modulus;
        let moebius = |&(_, e): &(u64, u32)| if e == 1 { -1 } else { 0 };
        let sign = factors(t).iter().map(moebius).product::<i64>() * character(parts, t);
        total += BigRational::new(sum * sign, x.denominator() * totient(order));
    }
    total
}
