//! The built-in engine against the definition of a Gröbner basis, and on known systems.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::base::Error;

pub(super) const PRIME: u32 = 2_147_483_647;
pub(super) const PRIMES: [u32; 7] = [2, 3, 7, 251, 32003, 1_073_741_827, PRIME];

type Terms = BTreeMap<Monomial, u32>;
pub(super) type System = Vec<Polynomial<u32>>;

fn add_term(terms: &mut Terms, monomial: Monomial, coefficient: i64, prime: u32) {
    let old = terms.remove(&monomial).unwrap_or(0);
    let new = (i64::from(old) + coefficient).rem_euclid(prime.into()) as u32;
    if new != 0 {
        terms.insert(monomial, new);
    }
}

/// The sum of coefficient times product of variables.
pub(super) fn polynomial(
    variables: usize,
    prime: u32,
    terms: impl IntoIterator<Item = (i64, Vec<usize>)>,
) -> Polynomial<u32> {
    let mut sum = Terms::new();
    for (coefficient, factors) in terms {
        let monomial = Monomial::product(variables, &factors);
        add_term(&mut sum, monomial, coefficient, prime);
    }
    Polynomial::from_terms(sum)
}

fn add_multiple(sum: &mut Terms, f: &Polynomial<u32>, by: &Monomial, scale: i64, prime: u32) {
    for (monomial, c) in &f.terms {
        add_term(sum, monomial.times(by), scale * i64::from(*c), prime);
    }
}

/// Schoolbook division by monic polynomials.
fn remainder(mut f: Terms, basis: &[Polynomial<u32>], prime: u32) -> Terms {
    let mut rest = Terms::new();
    while let Some((lead, c)) = f.last_key_value().map(|(m, &c)| (m.clone(), c)) {
        match basis.iter().find(|g| g.terms[0].0.divides(&lead)) {
            Some(g) => add_multiple(&mut f, g, &lead.over(&g.terms[0].0), -i64::from(c), prime),
            None => rest.extend(f.pop_last()),
        }
    }
    rest
}

fn s_polynomial(f: &Polynomial<u32>, g: &Polynomial<u32>, prime: u32) -> Terms {
    let (a, b) = (&f.terms[0].0, &g.terms[0].0);
    let lcm = Monomial(a.0.iter().zip(&b.0).map(|(a, b)| *a.max(b)).collect());
    let mut sum = Terms::new();
    add_multiple(&mut sum, f, &lcm.over(a), 1, prime);
    add_multiple(&mut sum, g, &lcm.over(b), -1, prime);
    sum
}

pub(super) fn basis_of(variables: usize, prime: u32, system: &[Polynomial<u32>]) -> System {
    let mut budget = u64::MAX;
    let control = Control::default();
    let basis = Engine::BuiltIn.reduced_basis(variables, prime, system, &mut budget, &control);
    basis.unwrap()
}

/// Checks that `basis` is a reduced Gröbner basis of an ideal that holds `system`.
fn assert_reduced_basis(basis: &[Polynomial<u32>], system: &[Polynomial<u32>], prime: u32) {
    assert!(basis.is_sorted_by(|f, g| f.terms[0].0 < g.terms[0].0));
    for (i, f) in basis.iter().enumerate() {
        assert_eq!(f.terms[0].1, 1);
        assert!(f.terms.is_sorted_by(|a, b| a.0 > b.0));
        assert!(f.terms.iter().all(|term| (1..prime).contains(&term.1)));
        for g in &basis[..i] {
            assert!(f.terms.iter().all(|term| !g.terms[0].0.divides(&term.0)));
            assert!(remainder(s_polynomial(f, g, prime), basis, prime).is_empty());
        }
    }
    for f in system {
        assert!(remainder(f.terms.iter().cloned().collect(), basis, prime).is_empty());
    }
}

/// Sparse polynomials in `used` of the variables, so that exponents land in every packed word.
pub(super) fn random_system(rng: &mut Rng, variables: usize, used: usize, prime: u32) -> System {
    let used = rng.choose_multiple(0..variables, used);
    let equation = |_| {
        let degree = rng.usize(1..=3);
        let mut terms = Vec::new();
        for _ in 0..rng.usize(0..=5) {
            let factors =
                (0..rng.usize(0..=degree + 1).min(degree)).map(|_| used[rng.usize(..used.len())]);
            let factors = factors.collect();
            let coefficients = [1, -1, rng.i64(0..prime.into())];
            terms.push((coefficients[rng.usize(..3)], factors));
        }
        polynomial(variables, prime, terms)
    };
    let count = 1 + (variables + used.len()) % (used.len() + 1);
    (0..count).map(equation).collect()
}

pub(super) fn cyclic(n: usize) -> System {
    let sum = |k: usize| (0..n).map(move |i| (1, (i..i + k).map(|j| j % n).collect()));
    let last = polynomial(n, PRIME, [(1, (0..n).collect()), (-1, vec![])]);
    let sums = (1..n).map(|k| polynomial(n, PRIME, sum(k)));
    sums.chain([last]).collect()
}

/// Katsura's n + 1 equations in n + 1 variables.
pub(super) fn katsura(n: isize) -> System {
    let variables = n as usize + 1;
    let quadric = |m: isize| {
        let products = (m - n..=n).map(|l| (1, vec![l.unsigned_abs(), (m - l).unsigned_abs()]));
        polynomial(variables, PRIME, products.chain([(-1, vec![m as usize])]))
    };
    let sum = (-n..=n).map(|l| (1, vec![l.unsigned_abs()]));
    let linear = polynomial(variables, PRIME, sum.chain([(-1, vec![])]));
    (0..n).map(quadric).chain([linear]).collect()
}

#[test]
fn every_s_polynomial_reduces_to_zero() {
    let mut proper = 0;
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let (prime, used) = (PRIMES[rng.usize(..PRIMES.len())], rng.usize(1..=5));
        let variables = used + rng.usize(0..30);
        let mut system = random_system(rng, variables, used, prime);
        let basis = basis_of(variables, prime, &system);
        assert_reduced_basis(&basis, &system, prime);
        proper += usize::from(basis.len() > 2);

        // The reduced basis depends on the ideal alone.
        system.extend(basis.iter().filter(|_| rng.bool()).cloned());
        rng.shuffle(&mut system);
        assert_eq!(basis_of(variables, prime, &system), basis, "seed {seed}");
    }
    assert!(proper > 500, "only {proper} systems were interesting");
}

/// With the field equations the ideal is radical and all its points are rational, so counting them
/// shows that the basis generates no more than the system does.
#[test]
fn standard_monomials_count_the_points_over_a_small_field() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (prime, n) = ([2, 3, 5][rng.usize(..3)], rng.usize(1..=4));
        let mut system = random_system(rng, n, n, prime);
        let field_equation =
            |i| polynomial(n, prime, [(1, vec![i; prime as usize]), (-1, vec![i])]);
        system.extend((0..n).map(field_equation));
        let vanishes = |f: &Polynomial<u32>, point: u32| {
            let power = |(i, &e): (usize, &u8)| (point / prime.pow(i as u32) % prime).pow(e.into());
            let value =
                |(m, c): &(Monomial, u32)| c * m.0.iter().enumerate().map(power).product::<u32>();
            f.terms.iter().map(value).sum::<u32>() % prime == 0
        };
        let points = (0..prime.pow(n as u32)).filter(|&x| system.iter().all(|f| vanishes(f, x)));
        let standard = standard_monomials(n, &basis_of(n, prime, &system));
        assert_eq!(standard.len(), points.count(), "seed {seed}");
        assert!(standard.is_sorted_by(|a, b| a < b));
    }
}

#[test]
fn known_systems_have_their_known_numbers_of_solutions() {
    for (n, solutions) in [(3, 6), (5, 70), (6, 156), (7, 924)] {
        let basis = basis_of(n, PRIME, &cyclic(n));
        assert_eq!(standard_monomials(n, &basis).len(), solutions);
    }
    let curve = basis_of(4, PRIME, &cyclic(4));
    assert_eq!(hilbert_dimension(4, &curve), Some(1));
    for n in 1..=8 {
        let basis = basis_of(n + 1, PRIME, &katsura(n as isize));
        assert_eq!(standard_monomials(n + 1, &basis).len(), 1 << n);
    }
    assert_reduced_basis(&basis_of(5, PRIME, &cyclic(5)), &cyclic(5), PRIME);
}

#[test]
fn hilbert_dimension_is_the_largest_set_of_independent_variables() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let n = rng.usize(1..=9);
        let mut supports: Vec<Vec<usize>> = vec![Vec::new(); rng.usize(0..15)];
        for support in &mut supports {
            *support = (0..rng.usize(1..=4)).map(|_| rng.usize(..n)).collect();
        }
        let is_free = |set: &u32| supports.iter().all(|s| s.iter().any(|i| set >> i & 1 == 0));
        let free = (0..1 << n).filter(is_free);
        let largest = free.map(|set| set.count_ones() as usize).max();
        let monomial = |s: &Vec<usize>| polynomial(n, PRIME, [(1, s.clone())]);
        let basis: System = supports.iter().map(monomial).collect();
        assert_eq!(hilbert_dimension(n, &basis), largest, "seed {seed}");
    }
}

#[test]
fn degenerate_systems() {
    for n in [0, 3] {
        let constant = |c| polynomial(n, 7, [(c, vec![])]);
        assert_eq!(basis_of(n, 7, &[]), []);
        assert_eq!(basis_of(n, 7, &[constant(0)]), []);
        assert_eq!(basis_of(n, 7, &[constant(0), constant(3)]), [constant(1)]);
        assert_eq!(hilbert_dimension::<u32>(n, &[]), Some(n));
        assert_eq!(hilbert_dimension(n, &[constant(1)]), None);
        assert_eq!(standard_monomials(n, &[constant(1)]), []);
    }
    assert_eq!(standard_monomials::<u32>(0, &[]).len(), 1);
}

#[test]
fn the_budget_is_exact_and_repeatable() {
    let run = |budget: &mut u64| {
        Engine::BuiltIn.reduced_basis(5, PRIME, &cyclic(5), budget, &Control::default())
    };
    let mut budget = u64::MAX;
    run(&mut budget).unwrap();
    let needed = u64::MAX - budget;
    assert!(run(&mut needed.clone()).is_ok());
    assert!(matches!(run(&mut (needed - 1)), Err(Error::Limit(_))));
}

#[test]
fn a_degree_too_high_to_pack_is_a_limit() {
    let binomial = |a, b| polynomial(2, 7, [(1, [vec![0; a], vec![1; b]].concat()), (1, vec![])]);
    for system in [
        vec![binomial(128, 0)],
        vec![binomial(100, 1), binomial(1, 100)],
    ] {
        let result =
            Engine::BuiltIn.reduced_basis(2, 7, &system, &mut 1_000_000, &Control::default());
        assert!(matches!(result, Err(Error::Limit(message)) if message.contains("degree")));
    }
}

#[test]
fn a_long_computation_can_be_cancelled() {
    let control = Control::default();
    let result = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(30));
            control.cancel();
        });
        Engine::BuiltIn.reduced_basis(10, PRIME, &cyclic(10), &mut (1 << 36), &control)
    });
    assert_eq!(result, Err(Error::Cancelled));
}
