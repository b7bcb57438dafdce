//! The coherent closure, by Weisfeiler and Leman's refinement.
//!
//! The paths between two points are summed with random weights, which is one product of matrices.
//! That never parts two pairs that belong together, and the check of the axioms shows the rest.

use fastrand::Rng;
use nalgebra::DMatrix;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Labels, check_rank, relations};
use crate::base::{Control, Error, Result};
use crate::centralizer::orbitals::Orbitals;

/// The multiplications between two looks at the cancellation flag.
const TASK: usize = 1 << 28;

/// The coarsest coherent configuration whose relations refine `labels`.
pub(super) fn coherent(labels: &Labels, control: &Control) -> Result<Orbitals> {
    let (n, mut rng) = (labels.degree, Rng::with_seed(0));
    let mut labels = refined(labels, |i, j| u64::from(i == j), control)?;
    loop {
        let sums = path_sums(&labels, &mut rng, control)?;
        let finer = refined(&labels, |i, j| sums[i * n + j] as u64, control)?;
        if finer.names.len() == labels.names.len() {
            match relations::checked(&finer, control) {
                Err(Error::Input(_)) => {}
                outcome => return outcome,
            }
        }
        labels = finer;
    }
}

/// Parts the pairs by their label and their `key`, and by those of their reverses.
fn refined(
    labels: &Labels,
    key: impl Fn(usize, usize) -> u64,
    control: &Control,
) -> Result<Labels> {
    let n = labels.degree;
    let (mut places, mut entries) = (FxHashMap::default(), Vec::with_capacity(n * n));
    for i in 0..n {
        control.report("coherent closure", i, n)?;
        for j in 0..n {
            let colour = (labels.at((i, j)), labels.at((j, i)), key(i, j), key(j, i));
            let next = places.len() as u32;
            entries.push(*places.entry(colour).or_insert(next));
        }
        check_rank("the coherent closure has at least", places.len(), control)?;
    }
    Ok(Labels {
        degree: n,
        entries,
        names: (1..=places.len()).map(|r| r.to_string()).collect(),
    })
}

/// For each (i, j), row by row, the sum over x of a(i, x) b(x, j) for random weights of the labels.
/// The weights are whole and small, so that no sum is rounded.
fn path_sums(labels: &Labels, rng: &mut Rng, control: &Control) -> Result<Vec<f64>> {
    let n = labels.degree;
    let reach = ((1u64 << f64::MANTISSA_DIGITS) / n as u64).isqrt();
    let mut weights = || Vec::from_iter(labels.names.iter().map(|_| rng.u64(..reach) as f64));
    let (a, b) = (weights(), weights());
    // These matrices go by columns, so they are the transposes.
    let transposed = |weights: &[f64], entries: &[u32]| {
        let values = entries.iter().map(|&label| weights[label as usize]);
        DMatrix::from_iterator(n, entries.len() / n, values)
    };
    let (right, mut sums) = (transposed(&b, &labels.entries), vec![0.0; n * n]);
    let chunk = n * (TASK / (n * n)).max(32);
    let rows = labels.entries.par_chunks(chunk);
    let tasks = sums.par_chunks_mut(chunk).zip(rows);
    tasks.try_for_each(|(sums, rows)| {
        sums.copy_from_slice((&right * transposed(&a, rows)).as_slice());
        control.check()
    })?;
    Ok(sums)
}
