//! Exact row vectors with few entries, and their products with invariant matrices.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Zero;

use super::CHUNK;
use crate::arith::{Cleared, Cyclotomic, Products};
use crate::base::{Control, Result, each};
use crate::centralizer::orbitals::Orbitals;

/// A vector, as its non-zero entries.
pub(crate) struct SparseVector {
    pub points: Vec<u32>,
    pub values: Vec<Cyclotomic>,
}

impl SparseVector {
    pub fn new(entries: impl IntoIterator<Item = Cyclotomic>) -> Self {
        let support = (0..).zip(entries).filter(|entry| !entry.1.is_zero());
        let (points, values) = support.unzip();
        Self { points, values }
    }

    /// The entries at `columns` of v x, for an element x of the algebra of `orbitals`.
    ///
    /// Entry j is the sum over the orbitals r of x_r times the sum of the v_i with (i, j) in r.
    pub fn times(
        &self,
        orbitals: &Orbitals,
        x: &[Cyclotomic],
        columns: &[u32],
        control: &Control,
    ) -> Result<Vec<Cyclotomic>> {
        let left = Cleared::new(&self.values, control)?;
        let transposed = orbitals.list().iter().map(|o| x[o.transpose].clone());
        let right = Cleared::new(&transposed.collect::<Vec<_>>(), control)?;
        // The vector is the sum of integer vectors times roots of unity.
        let mut layers: BTreeMap<u64, (Vec<u32>, Vec<&BigInt>)> = BTreeMap::new();
        for (&point, terms) in self.points.iter().zip(&left.terms) {
            for (e, c) in terms {
                let layer = layers.entry(*e).or_default();
                layer.0.push(point);
                layer.1.push(c);
            }
        }
        let entries = |columns: &&[u32]| {
            let (mut sums, mut touched) = (vec![BigInt::zero(); x.len()], Vec::new());
            let entry = |&j: &u32| {
                let mut total = Products::new(&left, &right)?;
                for (&e, (points, integers)) in &layers {
                    for (points, integers) in points.chunks(CHUNK).zip(integers.chunks(CHUNK)) {
                        control.check()?;
                        let colours = orbitals.orbitals_in_row(j, points);
                        for (r, &c) in colours.into_iter().zip(integers) {
                            if sums[r as usize].is_zero() {
                                touched.push(r as usize);
                            }
                            sums[r as usize] += c;
                        }
                    }
                    for r in touched.drain(..) {
                        if !sums[r].is_zero() {
                            total.add(e, &sums[r], r);
                            sums[r].set_zero();
                        }
                    }
                }
                total.total()
            };
            columns.iter().map(entry).collect::<Result<Vec<_>>>()
        };
        let batch = columns
            .len()
            .div_ceil(256)
            .max(CHUNK / 16 / self.points.len().max(1));
        let chunks: Vec<_> = columns.chunks(batch.max(1)).collect();
        let entries = each("projection", &chunks, control, entries)?;
        Ok(entries.into_iter().flatten().collect())
    }
}
