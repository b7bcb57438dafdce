//! Left multiplications by random real elements, as sparse matrices in floating point.
//!
//! The coordinates are orthonormal, so multiplying by the adjoint is the transposed matrix.

use std::sync::Arc;

use fastrand::Rng;
use num_complex::Complex64;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use crate::base::{Control, Result};
use crate::centralizer::Algebra;
use crate::linalg::Column;

/// How many are made together.
const COUNT: usize = 12;
/// One task makes about so many multiplications.
const TASK: usize = 1 << 17;

/// Where the entries of each row stand.
struct Pattern {
    starts: Vec<usize>,
    columns: Vec<u32>,
}

pub(super) struct Multiplier {
    pattern: Arc<Pattern>,
    entries: Vec<f64>,
}

impl Multiplier {
    /// Some random sums of the orbitals of a `level`. Coefficient r is multiplied by `scales[r]`.
    pub fn several(
        algebra: &Algebra,
        level: usize,
        scales: &[f64],
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let sparse = algebra.has_sparse_generators();
        let generators = sparse
            .then(|| algebra.generators(level, control))
            .transpose()?;
        let orbitals =
            generators.map_or_else(|| (0..algebra.rank()).collect(), |g| g.orbitals.clone());
        let draw = |&p: &usize| {
            // An orbital matrix acts on most components with about this norm.
            let norm = scales[p] / scales[algebra.orbitals()[p].source];
            [(); COUNT].map(|()| (2.0 * rng.f64() - 1.0) / norm / (orbitals.len() as f64).sqrt())
        };
        let weights: Vec<[f64; COUNT]> = orbitals.iter().map(draw).collect();
        let (mut starts, mut columns) = (vec![0], Vec::new());
        let (mut all, mut sums) = (vec![Vec::new(); COUNT], vec![None; algebra.rank()]);
        for r in 0..algebra.rank() {
            control.check()?;
            let mut add = |place: usize, q: usize, count: f64| {
                let sum: &mut [f64; COUNT] = sums[q].get_or_insert_with(|| {
                    columns.push(q as u32);
                    [0.0; COUNT]
                });
                (sum.iter_mut().zip(weights[place]))
                    .for_each(|(sum, weight)| *sum += weight * count);
            };
            match generators {
                Some(g) => (g.entries[g.starts[r]..g.starts[r + 1]].iter())
                    .for_each(|&[place, q, count]| add(place as usize, q as usize, count.into())),
                None => (algebra.exact_numbers(r))
                    .for_each(|(p, q, count)| add(p, q, count.to_f64().unwrap_or(f64::NAN))),
            }
            for &q in &columns[starts[r]..] {
                let (sum, scale) = (sums[q as usize].take(), scales[r] / scales[q as usize]);
                (all.iter_mut().zip(sum.unwrap_or_default()))
                    .for_each(|(entries, x)| entries.push(x * scale));
            }
            starts.push(columns.len());
        }
        let pattern = Arc::new(Pattern { starts, columns });
        let multiplier = |entries| Self {
            pattern: pattern.clone(),
            entries,
        };
        Ok(all.into_iter().map(multiplier).collect())
    }

    fn row(&self, r: usize) -> impl Iterator<Item = (usize, f64)> {
        let range = self.pattern.starts[r]..self.pattern.starts[r + 1];
        let columns = self.pattern.columns[range.clone()].iter();
        columns
            .zip(&self.entries[range])
            .map(|(&q, &x)| (q as usize, x))
    }

    pub fn times(&self, y: &Column) -> Column {
        let y = y.as_slice();
        let at = |r| self.row(r).map(|(q, x)| y[q] * x).sum();
        Column::from_vec((0..y.len()).map(at).collect())
    }

    /// (c x + (c x)*) y, for the `phase` c.
    pub fn hermitian_times(&self, phase: Complex64, y: &Column) -> Column {
        let (mut product, y) = (vec![Complex64::ZERO; y.len()], y.as_slice());
        for r in 0..y.len() {
            let (mut sum, back) = (Complex64::ZERO, phase.conj() * y[r]);
            for (q, x) in self.row(r) {
                sum += y[q] * x;
                product[q] += back * x;
            }
            product[r] += phase * sum;
        }
        product.into()
    }

    /// The products with many real vectors, which are the columns of `ys`, given row by row.
    pub fn times_all(&self, ys: &[f64], control: &Control) -> Result<Vec<f64>> {
        let width = ys.len() / (self.pattern.starts.len() - 1);
        let mut products = vec![0.0; ys.len()];
        let rows = (TASK * ys.len() / width).div_ceil(self.entries.len() * width);
        let task = |(chunk, products): (usize, &mut [f64])| {
            for (r, sums) in (chunk * rows..).zip(products.chunks_mut(width)) {
                for (q, x) in self.row(r) {
                    (sums.iter_mut().zip(&ys[q * width..][..width]))
                        .for_each(|(sum, y)| *sum += x * y);
                }
            }
            control.check()
        };
        products
            .par_chunks_mut(rows * width)
            .enumerate()
            .try_for_each(task)?;
        Ok(products)
    }
}
