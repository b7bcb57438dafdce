//! Cuts the algebra into blocks: the eigenspaces of a central element with rational eigenvalues.

use fastrand::Rng;

use super::{Splitter, unlucky};
use crate::arith::modular::univariate;
use crate::arith::{PrimeField, krylov, small_fraction};
use crate::base::Result;
use crate::centralizer::algebra::Reduction;

/// A two-sided ideal that is defined over the rationals.
pub(super) struct Block {
    /// The traces of its identity.
    pub traces: Vec<i64>,
    /// The (k, d) of each of its components is a multiple of this pair.
    pub ratio: (usize, usize),
    /// Its dimension: the sum of the k².
    pub size: usize,
}

impl Block {
    /// The (k, d) that its components can have, ascending.
    pub fn shapes(&self) -> impl Iterator<Item = (usize, usize)> {
        let multiples = (1..).map(|m| (m * self.ratio.0, m * self.ratio.1));
        multiples.take_while(|(k, _)| k * k <= self.size)
    }
}

/// The traces of a rational central idempotent. By Cauchy-Schwarz they are at most N^(3/2).
pub(super) fn integer_traces(reduction: &Reduction, idempotent: &[u64]) -> Result<Vec<i64>> {
    let degree = reduction.algebra.degree() as u64;
    let bound = degree * (degree.isqrt() + 1);
    let field = reduction.field;
    let traces = field.bounded(&reduction.traces(idempotent), bound);
    traces.ok_or_else(|| unlucky("a block was not defined over the rationals"))
}

/// The eigenspaces of W = Σ A_r A_r^T / |orbital r|, which acts on a component as k/d.
pub(super) fn by_casimir(job: Splitter, rng: &mut Rng) -> Result<Vec<Block>> {
    let field = PrimeField::random(2, 1, rng);
    let reduction = job.reduction(field);
    let one = reduction.one();
    let casimir = reduction.left_matrix(&reduction.average(&one)?)?;
    let (f, powers) = krylov(field, one, |x| casimir.apply(field, x), job.control)?;
    let block = |root: u64| {
        let parts = small_fraction(field, root).filter(|ratio| ratio.0 > 0);
        let parts = parts.zip(univariate::lagrange(field, &f, root));
        let ((k, d), weights) = parts.ok_or_else(|| unlucky("an eigenvalue was no ratio k/d"))?;
        let identity = field.combine(job.algebra.rank(), &weights, &powers);
        Ok(Block {
            traces: integer_traces(&reduction, &identity)?,
            ratio: (k as usize, d as usize),
            size: field.mul(reduction.trace(&identity), root) as usize,
        })
    };
    let roots = univariate::roots(field, &f, job.control)?;
    roots.into_iter().map(block).collect()
}
