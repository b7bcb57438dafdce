//! Wrong decompositions that pass every check but one.

use num_bigint::BigInt;

use super::*;
use crate::arith::Width;

/// The algebra with its table and without, and its components.
fn claims(name: &str, options: &SplitOptions) -> ([Algebra; 2], Vec<Claim>) {
    let orbitals = testing::orbitals(&corpus(name));
    let algebra = orbitals.algebra(&Control::default()).unwrap();
    let claim = |c: Component| Claim {
        dimension: c.dimension,
        multiplicity: c.multiplicity,
        central: c.central,
        projectors: c.projectors,
    };
    let components = testing::split(&algebra, options).components;
    let claims = components.into_iter().map(claim).collect();
    ([algebra, orbitals.algebra_without_table()], claims)
}

fn plus(x: &[Cyclotomic], weight: i64, y: &[Cyclotomic]) -> Vec<Cyclotomic> {
    let sum = |(a, b)| Cyclotomic::combination([(1, a), (weight, b)]);
    x.iter().zip(y).map(sum).collect()
}

#[track_caller]
fn assert_refused(algebras: &[Algebra], claims: Vec<Claim>, fault: &str) {
    for algebra in algebras {
        let outcome = verify::verify(algebra, claims.clone(), &Control::default());
        let is_named = matches!(&outcome, Err(Error::Wrong(why)) if why.contains(fault));
        assert!(is_named, "{:?}", outcome.err());
    }
}

/// e x f for the two copies e and f in the last component of S3.
fn corner(algebra: &Algebra, claim: &Claim) -> Vec<Cyclotomic> {
    let x = Vec::from_iter((0..algebra.rank() as i64).map(|r| (r * r * r).into()));
    let [e, f] = [0, 1].map(|copy| &claim.projectors[copy].powers[0]);
    let corner = product(algebra, &product(algebra, e, &x), f);
    assert!(corner.iter().any(|c| !c.is_zero()));
    corner
}

fn shift(claim: &mut Claim, by: &[Cyclotomic]) {
    for (projector, sign) in claim.projectors.iter_mut().zip([1, -1]) {
        projector.powers[0] = plus(&projector.powers[0], sign, by);
    }
}

#[test]
fn oblique_projectors_are_refused() {
    let (algebras, mut claims) = claims("s3-6", &by(Method::Auto));
    let corner = corner(&algebras[0], &claims[2]);
    shift(&mut claims[2], &corner);
    assert_refused(&algebras, claims, "not Hermitian");
}

#[test]
fn an_error_that_the_first_primes_divide_is_seen() {
    let primes = PrimeField::all(Width::Word, 1, 0).take(3);
    let scale = Cyclotomic::fraction(
        primes.map(|p| BigInt::from(p.prime())).product::<BigInt>(),
        1,
    );
    let (algebras, mut claims) = claims("s3-6", &by(Method::Auto));
    let corner = corner(&algebras[0], &claims[2]);
    let hermitian = plus(&corner, 1, &algebras[0].transposed(&corner));
    let hermitian: Vec<_> = hermitian.iter().map(|c| c * &scale).collect();
    shift(&mut claims[2], &hermitian);
    assert_refused(&algebras, claims, "not idempotent");
}

#[test]
fn copies_from_different_components_are_refused() {
    let (algebras, mut claims) = claims("s4-24", &by(Method::Auto));
    let [.., a, b] = &mut claims[..] else {
        unreachable!()
    };
    std::mem::swap(&mut a.projectors[2], &mut b.projectors[2]);
    let moved = plus(&a.projectors[2].powers[0], -1, &b.projectors[2].powers[0]);
    (a.central, b.central) = (plus(&a.central, 1, &moved), plus(&b.central, -1, &moved));
    assert_refused(&algebras, claims, "no isotypic component");
}

#[test]
fn a_wrong_order_dimension_or_conjugate_is_refused() {
    type Forgery = fn(&mut Vec<Claim>);
    let forgeries: [(&str, Forgery, &str); 6] = [
        ("s3-6", |claims| claims.swap(0, 1), "not the trivial one"),
        ("s3-6", |claims| claims.swap(1, 2), "do not ascend"),
        ("s3-6", |claims| claims[2].dimension = 3, "trace"),
        (
            "s3-6",
            |claims| drop(claims.remove(1)),
            "do not sum to the rank",
        ),
        (
            "31_5-31",
            |claims| claims[2].central = claims[1].central.clone(),
            "twice",
        ),
        (
            "31_5-31",
            |claims| claims[3].projectors = claims[2].projectors.clone(),
            "do not sum to its central",
        ),
    ];
    for (name, forge, fault) in forgeries {
        let (algebras, mut claims) = claims(name, &by(Method::Auto));
        forge(&mut claims);
        assert_refused(&algebras, claims, fault);
    }
}

#[test]
fn an_extension_must_name_each_root_once() {
    for root in [None, Some("1000.000000000000000000000000000000")] {
        let (algebras, mut claims) = claims("s3-6", &with_no_search());
        let [first, second] = &mut claims[2].projectors[..] else {
            unreachable!()
        };
        let other = &first.extension.as_ref().unwrap().root;
        second.extension.as_mut().unwrap().root = root.unwrap_or(other).into();
        assert_refused(&algebras, claims, "each root");
    }
}
