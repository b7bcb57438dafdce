//! Sparse polynomials in several variables, ordered by degree and then reverse lexicographically.

use std::cmp::Ordering;

/// The exponent of each variable. The first variable is the largest.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Monomial(pub Box<[u8]>);

impl Monomial {
    /// The product of the listed `factors`, among `variables` variables.
    pub fn product(variables: usize, factors: &[usize]) -> Self {
        let mut exponents = vec![0; variables];
        for &factor in factors {
            exponents[factor] += 1;
        }
        Self(exponents.into())
    }

    pub fn degree(&self) -> usize {
        self.0.iter().map(|&e| usize::from(e)).sum()
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }

    /// The quotient by a `divisor` that divides it.
    pub fn over(&self, divisor: &Self) -> Self {
        Self(self.0.iter().zip(&divisor.0).map(|(a, b)| a - b).collect())
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_degree = self.degree().cmp(&other.degree());
        by_degree.then_with(|| other.0.iter().rev().cmp(self.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Distinct monomials in descending order, each with a non-zero coefficient.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Polynomial<C> {
    pub terms: Vec<(Monomial, C)>,
}

impl Polynomial<u32> {
    /// The sum of `terms` with distinct monomials, whose coefficients are residues.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, u32)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|term| term.1 != 0).collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        Self { terms }
    }
}
