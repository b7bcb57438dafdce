//! The paper's polynomials: idempotency X² - X, and the orthogonality relations BX and XB.
//!
//! X is the sum of x_r A_r, and B the sum of b_r A_r. Polynomial r of each family is the
//! coefficient of A_r. Among the variables, x_r has the number r, and b_r the number rank + r.

#[cfg(test)]
mod tests;

use super::{Algebra, IntersectionNumber};
use crate::arith::{Engine, Monomial, Polynomial, hilbert_dimension, standard_monomials};
use crate::base::{Control, Error, Result};

/// An integer times at most two variables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Term {
    pub coefficient: i64,
    degree: u8,
    factors: [u32; 2],
}

impl Term {
    fn new(coefficient: i64, variables: &[u32]) -> Self {
        let mut factors = [0; 2];
        factors[..variables.len()].copy_from_slice(variables);
        Self {
            coefficient,
            degree: variables.len() as u8,
            factors,
        }
    }

    /// The variables multiplied: none, one, or two that may be equal. A b comes before an x.
    pub fn variables(&self) -> &[u32] {
        &self.factors[..self.degree.into()]
    }
}

/// Terms with distinct monomials and non-zero coefficients.
pub(crate) type Equation = Vec<Term>;

/// Which polynomials are wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Families {
    All,
    Idempotency,
    Orthogonality,
}

/// The polynomials of an algebra. A family that was not asked for is empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Ideal {
    pub degree: usize,
    pub rank: usize,
    /// The d of tr X = d, if that is imposed.
    pub dimension: Option<usize>,
    /// X² - X, and then tr X - d if there is a `dimension`.
    pub idempotency: Vec<Equation>,
    /// BX.
    pub left: Vec<Equation>,
    /// XB.
    pub right: Vec<Equation>,
}

impl Ideal {
    /// Each term counts as one of the limit's `output_entries`.
    pub fn new(
        algebra: &Algebra,
        families: Families,
        dimension: Option<usize>,
        control: &Control,
    ) -> Result<Self> {
        let (degree, rank) = (algebra.degree(), algebra.rank());
        if let Some(d) = dimension.filter(|d| !(1..=degree).contains(d)) {
            return Err(Error::Input(format!(
                "the dimension must be from 1 to the degree {degree}, not {d}"
            )));
        }
        if dimension.is_some() && families == Families::Orthogonality {
            return Err(Error::Input(
                "a dimension applies only to the idempotency polynomials".into(),
            ));
        }
        let mut ideal = Self {
            degree,
            rank,
            dimension,
            idempotency: Vec::new(),
            left: Vec::new(),
            right: Vec::new(),
        };
        let limit = control.limits().output_entries;
        let mut terms = 0;
        let mut add = |family: &mut Vec<Equation>, equation: Equation| {
            terms += equation.len();
            if terms > limit {
                return Err(Error::Limit(format!(
                    "the polynomials have more than {limit} terms, the limit on output entries"
                )));
            }
            family.push(equation);
            control.check()
        };
        for r in 0..rank {
            control.report("polynomials", r, rank)?;
            if families != Families::Orthogonality {
                add(&mut ideal.idempotency, idempotency(algebra, r))?;
            }
            if families != Families::Idempotency {
                let b = rank as u32;
                add(&mut ideal.left, quadric(algebra, r, |p, q| [b + p, q]))?;
                add(&mut ideal.right, quadric(algebra, r, |p, q| [b + q, p]))?;
            }
        }
        if let Some(d) = dimension {
            add(&mut ideal.idempotency, trace(algebra, d))?;
        }
        Ok(ideal)
    }

    /// The idempotency polynomials as the Gröbner engines take them.
    pub fn idempotency_modulo(&self, prime: u32) -> Vec<Polynomial<u32>> {
        let convert = |term: &Term| {
            let factors: Vec<_> = term.variables().iter().map(|&v| v as usize).collect();
            let residue = term.coefficient.rem_euclid(prime.into()) as u32;
            (Monomial::product(self.rank, &factors), residue)
        };
        let polynomial = |terms: &Equation| Polynomial::from_terms(terms.iter().map(convert));
        self.idempotency.iter().map(polynomial).collect()
    }
}

/// The coefficient of A_r in a product, in which A_p A_q comes with the variables `monomial(p, q)`.
fn quadric(algebra: &Algebra, r: usize, monomial: impl Fn(u32, u32) -> [u32; 2]) -> Equation {
    let term = |c: &IntersectionNumber| {
        Term::new(c.count.into(), &monomial(c.left.into(), c.right.into()))
    };
    let mut terms: Equation = algebra.constants(r).iter().map(term).collect();
    terms.sort_unstable_by_key(|term| term.factors);
    terms.dedup_by(|next, kept| {
        let is_like = next.factors == kept.factors;
        if is_like {
            kept.coefficient += next.coefficient;
        }
        is_like
    });
    terms
}

fn idempotency(algebra: &Algebra, r: usize) -> Equation {
    let mut terms = quadric(algebra, r, |p, q| [p.min(q), p.max(q)]);
    terms.push(Term::new(-1, &[r as u32]));
    terms
}

/// tr X - d. Only a diagonal orbital has a trace, the size of its orbit: N x_1 - d if transitive.
fn trace(algebra: &Algebra, dimension: usize) -> Equation {
    let diagonal = (0..).zip(&algebra.orbitals()[..algebra.orbits()]);
    let terms = diagonal.map(|(r, orbital)| Term::new(orbital.size as i64, &[r]));
    terms.chain([Term::new(-(dimension as i64), &[])]).collect()
}

/// Refuses a modulus that the engines, Singular and msolve cannot all work with.
pub(crate) fn check_prime(prime: u64) -> Result<u32> {
    if prime >= 1 << 31 || !machine_prime::is_prime(prime) {
        return Err(Error::Input(format!(
            "the modulus must be a prime below 2^31, not {prime}"
        )));
    }
    Ok(prime as u32)
}

/// The size of the set of solutions of a polynomial system, over the algebraic closure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variety {
    /// Finitely many, perhaps none: their number, with multiplicities.
    Points(usize),
    /// Infinitely many: their Hilbert dimension, which is positive.
    Dimension(usize),
}

impl Algebra {
    /// The idempotents of trace `dimension` modulo a `prime` below 2^31, measured by one Gröbner
    /// basis. This is the test that the paper makes for each d, before any orthogonality relation.
    ///
    /// The time is exponential in the rank. Only `control` and the engine's memory bound it.
    pub fn idempotent_variety(
        &self,
        dimension: usize,
        prime: u32,
        engine: &Engine,
        control: &Control,
    ) -> Result<Variety> {
        check_prime(prime.into())?;
        let ideal = Ideal::new(self, Families::Idempotency, Some(dimension), control)?;
        let (rank, mut budget) = (self.rank(), u64::MAX);
        // The engines' polynomials hold an exponent for every variable in every term.
        let terms: usize = ideal.idempotency.iter().map(Vec::len).sum();
        if terms * rank > control.limits().output_entries {
            return Err(Error::Limit(format!(
                "rank {rank} is too large for a Gröbner basis of the whole idempotency system"
            )));
        }
        let system = ideal.idempotency_modulo(prime);
        let basis = engine.reduced_basis(rank, prime, &system, &mut budget, control)?;
        Ok(match hilbert_dimension(rank, &basis) {
            None | Some(0) => Variety::Points(standard_monomials(rank, &basis).len()),
            Some(dimension) => Variety::Dimension(dimension),
        })
    }
}
