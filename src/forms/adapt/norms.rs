//! The residual of blocks. They are an orthogonal projection of the matrix, so they have its norm only if
//! they hold it all. Each orbit's rows are weighed by themselves, and large ones cannot hide the others.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Adapted, Carrier};
use crate::linalg::{FloatMatrix, Length, Storage};

/// Shares are added in fixed point, so that the order of the threads does not show.
const UNIT: f64 = (1u64 << 60) as f64;

pub(super) struct Norms {
    /// That of the matrix's rows in each orbit.
    total: Vec<Length>,
    /// How much of its square the blocks so far hold.
    shares: Vec<AtomicU64>,
}

fn length(matrix: &FloatMatrix, rows: Range<usize>, weight: usize) -> Length {
    let values: &[f64] = match &matrix.0 {
        Storage::Real(all) => &all.values[all.starts[rows.start]..all.starts[rows.end]],
        Storage::Complex(all) => {
            bytemuck::cast_slice(&all.values[all.starts[rows.start]..all.starts[rows.end]])
        }
    };
    let mut length = Length::default();
    values.iter().for_each(|&x| length.add(x, weight as f64));
    length
}

impl Norms {
    /// For a `matrix` that is known to be invariant.
    pub fn new(adapted: &Adapted, matrix: &FloatMatrix) -> Self {
        let of_orbit = |orbit: usize| match &adapted.carrier {
            Carrier::Scheme(_) => length(matrix, 0..adapted.degree(), 1),
            Carrier::Orbits(orbits) => {
                let points = orbits.layout.orbit(orbit);
                let base = points[0] as usize;
                length(matrix, base..base + 1, points.len())
            }
        };
        let total = Vec::from_iter((0..adapted.carrier.orbits()).map(of_orbit));
        Self {
            shares: total.iter().map(|_| AtomicU64::new(0)).collect(),
            total,
        }
    }

    /// Counts a `block`, in which the rows of each orbit begin at its place in `starts`.
    pub fn add(&self, block: &FloatMatrix, starts: &[u32], repeats: usize) {
        for ((ends, &total), share) in starts.windows(2).zip(&self.total).zip(&self.shares) {
            if ends[0] < ends[1] && total.is_normal() {
                let part = length(block, ends[0] as usize..ends[1] as usize, repeats);
                let square = part.over(total).powi(2).min(2.0);
                share.fetch_add((square * UNIT) as u64, Ordering::Relaxed);
            }
        }
    }

    /// The largest relative difference, once every block is counted.
    pub fn residual(self) -> f64 {
        let orbits = self.total.into_iter().zip(self.shares);
        orbits
            .filter(|orbit| orbit.0.is_normal())
            .map(|(_, share)| (share.into_inner() as f64 / UNIT - 1.0).abs())
            .fold(0.0, f64::max)
    }
}
