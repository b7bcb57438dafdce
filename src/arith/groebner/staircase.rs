//! What the leading monomials of a Gröbner basis say about its variety.

use super::polynomial::{Monomial, Polynomial};

fn leads<C>(basis: &[Polynomial<C>]) -> impl Iterator<Item = &Monomial> {
    basis.iter().filter_map(|p| Some(&p.terms.first()?.0))
}

/// The dimension of the variety of a Gröbner `basis`, or `None` if it is empty.
///
/// The leading monomials vanish on a union of coordinate subspaces of that same dimension. Its
/// codimension is the size of the least set of variables that meets every leading monomial.
pub(crate) fn hilbert_dimension<C>(variables: usize, basis: &[Polynomial<C>]) -> Option<usize> {
    let support = |lead: &Monomial| (0..variables).filter(|&i| lead.0[i] > 0).collect();
    let mut supports: Vec<Vec<usize>> = leads(basis).map(support).collect();
    if supports.iter().any(Vec::is_empty) {
        return None;
    }
    supports.sort_unstable();
    supports.dedup();
    Some(variables - least_cover(supports, variables))
}

/// The size of the least set that meets all `supports`, or `bound` if none is smaller.
fn least_cover(mut supports: Vec<Vec<usize>>, bound: usize) -> usize {
    let mut forced = 0;
    while let Some(single) = supports.iter().find(|support| support.len() == 1) {
        let variable = single[0];
        supports.retain(|support| !support.contains(&variable));
        forced += 1;
    }
    let Some(shortest) = supports.iter().min_by_key(|support| support.len()).cloned() else {
        return forced.min(bound);
    };
    let mut best = bound;
    for variable in shortest {
        if forced + 1 >= best {
            break;
        }
        let missed = supports.iter().filter(|set| !set.contains(&variable));
        best = forced + 1 + least_cover(missed.cloned().collect(), best - forced - 1);
        // The covers with this variable are done. No support is emptied while variables remain,
        // since none is shorter than `shortest`.
        for support in &mut supports {
            support.retain(|&other| other != variable);
        }
    }
    best
}

/// The monomials that no leading monomial divides, ascending: a basis of the quotient ring.
///
/// # Panics
/// If the ideal has positive dimension.
pub(crate) fn standard_monomials<C>(variables: usize, basis: &[Polynomial<C>]) -> Vec<Monomial> {
    match hilbert_dimension(variables, basis) {
        None => return Vec::new(),
        Some(dimension) => assert_eq!(dimension, 0, "the quotient ring must be finite"),
    }
    let mut standard = vec![Monomial::product(variables, &[])];
    for variable in 0..variables {
        // Divisors of standard monomials are standard, so each is reached by raising one exponent.
        let mut next = 0;
        while let Some(monomial) = standard.get(next) {
            let mut multiple = monomial.clone();
            multiple.0[variable] += 1;
            if !leads(basis).any(|lead| lead.divides(&multiple)) {
                standard.push(multiple);
            }
            next += 1;
        }
    }
    standard.sort_unstable();
    standard
}
