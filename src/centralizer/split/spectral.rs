//! Finds central idempotents from the minimal polynomials of central elements.

use fastrand::Rng;

use super::blocks::{Block, integer_traces};
use super::recognize::{self, Characters, Moments, Spectrum};
use super::{Splitter, idempotent, unlucky};
use crate::arith::modular::univariate;
use crate::arith::{PrimeField, pooled_krylov};
use crate::base::Result;

/// The centre of the algebra, as the functions on its characters.
pub(super) struct Centre<'a>(pub Splitter<'a>);

impl Spectrum for Centre<'_> {
    fn weigh(&self, field: PrimeField, set: &Characters, x: &[i64]) -> Result<Option<Vec<u64>>> {
        let reduction = self.0.reduction(field);
        let average = reduction.average(&field.integers(x))?;
        let identity = reduction.with_integer_traces(&set.block().traces);
        let product = reduction.product(&average, &identity)?;
        Ok(Some(reduction.traces(&product)))
    }

    fn moments(
        &self,
        field: PrimeField,
        set: &Characters,
        weighted: &[i64],
    ) -> Result<Option<Moments>> {
        let reduction = self.0.reduction(field);
        let weighted = reduction.with_integer_traces(weighted);
        let theta = field.scaled(set.dimension as u64, &weighted);
        let operator = reduction.left_matrix(&theta)?;
        let start = reduction.with_integer_traces(&set.sum);
        let (polynomial, powers) = pooled_krylov(field, start, &operator, self.0.control)?;
        Ok(Some(Moments {
            polynomial,
            vectors: powers.iter().map(|x| reduction.traces(x)).collect(),
        }))
    }
}

/// The Galois orbits of the block's components.
pub(super) fn rational_components(
    job: Splitter,
    block: &Block,
    rng: &mut Rng,
) -> Result<Vec<Characters>> {
    let mut orbits = Vec::new();
    for set in by_shape(job, block, rng)? {
        orbits.extend(recognize::galois_orbits(job, &Centre(job), set, rng)?);
    }
    Ok(orbits)
}

/// The block's components, gathered by their dimension.
///
/// A random central z has a different eigenvalue θ on each, and a polynomial f. The traces of its
/// powers give Σ k d / (t - θ) = g(t) / f(t), so the θ of one shape are the roots of g - k d f'.
fn by_shape(job: Splitter, block: &Block, rng: &mut Rng) -> Result<Vec<Characters>> {
    let set = |(k, d): (usize, usize), traces: &[i64]| {
        let sum = traces.iter().map(|t| t / d as i64).collect();
        Characters::with_sum(job.algebra, k, d, sum)
    };
    if block.shapes().count() == 1 {
        return Ok(vec![set(block.ratio, &block.traces)]);
    }
    let (field, rank) = (PrimeField::random(2, 1, rng), job.algebra.rank());
    let reduction = job.reduction(field);
    let z = reduction.left_matrix(&reduction.average(&field.random_vector(rank, rng))?)?;
    let identity = reduction.with_integer_traces(&block.traces);
    let (f, powers) = pooled_krylov(field, identity, &z, job.control)?;
    let traces: Vec<u64> = powers.iter().map(|x| reduction.trace(x)).collect();
    let g = univariate::numerator(field, &f, &traces);
    let (slope, mut sets) = (univariate::derivative(field, &f), Vec::new());
    for (k, d) in block.shapes() {
        job.control.check()?;
        let condition = univariate::plus(field, &g, field.neg((k * d) as u64), &slope);
        let factor = univariate::gcd(field, &f, &condition);
        if factor.len() > 1 {
            let e = idempotent(field, &f, &powers, &factor)?;
            sets.push(set((k, d), &integer_traces(&reduction, &e)?));
        }
    }
    if sets.iter().map(Characters::size).sum::<usize>() != block.size {
        return Err(unlucky("a central element did not separate the components"));
    }
    Ok(sets)
}
