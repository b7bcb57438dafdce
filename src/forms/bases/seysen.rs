//! Seysen's reduction, which shortens a basis and its dual together.
//!
//! An entry of an invariant lattice's matrices is the inner product of a basis vector's image with a
//! dual one, so it is small only if both bases are short. Floating point only steers.

use nalgebra::DMatrix;

use crate::base::{Control, Result};
use crate::linalg::{PackedMatrix, rounded};

/// Floating point holds whole numbers exactly below this.
const EXACT: f64 = 1e15;

/// The most sweeps over all pairs between two exact updates.
const SWEEPS: usize = 200;

/// Adds `factor` times row and column `from` of a symmetric matrix to those of `to`.
fn add(form: &mut DMatrix<f64>, to: usize, factor: f64, from: usize) {
    for i in 0..form.nrows() {
        form[(i, to)] += factor * form[(i, from)];
    }
    for j in 0..form.nrows() {
        form[(to, j)] += factor * form[(from, j)];
    }
}

/// A unimodular change that makes the sum of |b_i|^2 |b_i*|^2 clearly smaller, if one is found.
pub(super) fn improvement(gram: &PackedMatrix, control: &Control) -> Result<Option<PackedMatrix>> {
    let d = gram.shape()[0];
    let mut form = rounded(gram, control)?.map(|x| x.re);
    let Some(mut dual) = form.clone().cholesky().map(|factors| factors.inverse()) else {
        return Ok(None);
    };
    let measure = |form: &DMatrix<f64>, dual: &DMatrix<f64>| form.diagonal().dot(&dual.diagonal());
    let (before, mut change) = (measure(&form, &dual), DMatrix::<f64>::identity(d, d));
    for _ in 0..SWEEPS {
        let mut is_stable = true;
        for i in 0..d {
            control.report("reduction", 0, 0)?;
            for j in (0..d).filter(|&j| j != i) {
                // b_j + λ b_i goes with b_i* - λ b_j*.
                let best = (dual[(i, j)] / dual[(j, j)] - form[(i, j)] / form[(i, i)]) / 2.0;
                let factor = best.round();
                if best.abs() > 0.500_001
                    && change.column(i).amax() * factor.abs() + change.column(j).amax() < EXACT
                {
                    add(&mut form, j, factor, i);
                    add(&mut dual, i, -factor, j);
                    (0..d).for_each(|row| change[(row, j)] += factor * change[(row, i)]);
                    is_stable = false;
                }
            }
        }
        if is_stable {
            break;
        }
    }
    let after = measure(&form, &dual);
    if !(after > 0.0 && after < 0.99 * before) {
        return Ok(None);
    }
    PackedMatrix::from_fn([d, d], control, |i, j| (change[(j, i)] as i64).into()).map(Some)
}
