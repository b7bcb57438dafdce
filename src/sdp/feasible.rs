//! Whether a solution is feasible. Each equation is judged against its own terms.

use super::format::Solution;
use super::means::by_place;
use super::{Entry, Program, entry};
use crate::base::{Control, Error, Result};
use crate::linalg::Total;

/// By how much of its terms an equation may fail, unless the user says otherwise. First-order solvers stop here.
pub(crate) const TOLERANCE: f64 = 1e-4;

/// A right side below this much of the constraint's entries stands for 0.
const ZERO: f64 = 1e-14;

/// Whether `total` is `wanted`. An equation with 0 has no scale of its own if its terms vanish, and gets `floor`.
fn comes_to(total: Total, wanted: f64, floor: f64, tolerance: f64) -> bool {
    total.bulk.is_finite()
        && (total.sum - wanted).abs() <= tolerance * (total.bulk + wanted.abs() + floor)
}

/// The inner product of two symmetric matrices.
pub(super) fn product(sparse: &[Entry], other: &[Entry]) -> Total {
    let term = |own: &Entry| {
        let [i, j] = own.place;
        own.value * entry(other, i, j) * if i == j { 1.0 } else { 2.0 }
    };
    sparse.iter().map(term).collect()
}

fn infeasible(cause: String, tolerance: f64) -> Error {
    Error::Input(format!(
        "the solution is not feasible to the tolerance {tolerance:e}: {cause}"
    ))
}

/// Cholesky's method on the lower triangle, by `rows`.
fn is_definite(mut rows: Vec<Vec<f64>>, control: &Control) -> Result<bool> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    for i in 0..rows.len() {
        control.report("checking", i, rows.len())?;
        let (done, rest) = rows.split_at_mut(i);
        let row = &mut rest[0];
        for (j, earlier) in done.iter().enumerate() {
            row[j] = (row[j] - dot(&row[..j], earlier)) / earlier[j];
        }
        row[i] = (row[i] - dot(&row[..i], row)).sqrt();
        if !row[i].is_normal() {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Program {
    /// Refuses a Z or an X that is not positive semidefinite, even with its diagonal raised by the tolerance.
    pub(super) fn check_cones(
        &self,
        solution: &Solution,
        tolerance: f64,
        control: &Control,
    ) -> Result<()> {
        for (name, matrix) in ["Z", "X"].into_iter().zip(&solution.matrices) {
            for block in 0..self.sizes.len() {
                let rows = self.range(block);
                let value = |i: u32, j: u32| match entry(matrix, i, j) {
                    x if i == j => x + tolerance * (x.abs() + 1.0),
                    x => x,
                };
                let row = |i: u32| (rows.start..=i).map(|j| value(i, j)).collect();
                let holds = match self.is_scalar(block) {
                    true => rows.clone().all(|i| value(i, i) >= 0.0),
                    false => is_definite(rows.clone().map(row).collect(), control)?,
                };
                if !holds {
                    let number = block + 1;
                    let cause =
                        format!("block {number} of its {name} is not positive semidefinite");
                    return Err(infeasible(cause, tolerance));
                }
            }
        }
        Ok(())
    }

    /// Refuses an X that misses a constraint, and a Z that is given and is not Σ y_i A_i - C.
    pub(super) fn check_equations(
        &self,
        solution: &Solution,
        tolerance: f64,
        control: &Control,
    ) -> Result<()> {
        let [slack, primal] = &solution.matrices;
        for (number, (entries, &b)) in (1..).zip(self.equations()) {
            control.check()?;
            let total = product(entries, primal);
            let sizes = entries.iter().map(|entry| entry.value.abs());
            let scale = sizes.fold(0.0, f64::max).min(1.0);
            let floor = if b.abs() <= ZERO * scale { scale } else { 0.0 };
            if !comes_to(total, b, floor, tolerance) {
                let sum = total.sum;
                let cause = format!("constraint {number} comes to {sum:e}, and not {b:e}");
                return Err(infeasible(cause, tolerance));
            }
        }
        if slack.is_empty() {
            return Ok(());
        }
        let mut terms = Vec::from_iter(slack.iter().map(|z| z.times(-1.0)));
        let factors = [&-1.0].into_iter().chain(&solution.dual);
        for (entries, &y) in self.matrices.iter().zip(factors) {
            terms.extend(entries.iter().map(|a| a.times(y)));
        }
        for run in by_place(&mut terms) {
            control.check()?;
            let total: Total = run.iter().map(|term| term.value).collect();
            let [i, j] = run[0].place;
            let floor = || 1.0 + entry(slack, i, i).abs().sqrt() * entry(slack, j, j).abs().sqrt();
            if !(comes_to(total, 0.0, 1.0, tolerance) || comes_to(total, 0.0, floor(), tolerance)) {
                let (block, [i, j]) = self.position([i, j]);
                let cause = format!(
                    "at the entry ({i}, {j}) of block {block}, Z is off by {:e} from what y gives",
                    total.sum.abs()
                );
                return Err(infeasible(cause, tolerance));
            }
        }
        Ok(())
    }
}
