//! When two entries of a matrix in floating point count as equal.

use std::sync::OnceLock;

use num_complex::Complex64;

use crate::forms::invariance::Judge;
use crate::linalg::{Entry, SparseMatrix, is_unrounded, magnitude, root_of_unity};

/// Entries that should be equal may differ by this much of themselves.
const TOLERANCE: f64 = 1e-10;

/// A difference below this much of its row and of its column, and below `TOLERANCE`, is rounding. That is
/// what a computed matrix has in place of its zeros.
const NOISE: f64 = 1e-13;

/// Decides whether two entries of a matrix count as equal. A matrix that is exactly invariant is never surveyed.
pub(super) struct Rounded<'a, T> {
    matrix: &'a SparseMatrix<T>,
    /// The roots of unity that the group multiplies entries by. Only signs cause no rounding.
    phases: Vec<Complex64>,
    is_unrounded: OnceLock<bool>,
    /// The largest entry of each row, and of each column.
    largest: OnceLock<[Vec<f64>; 2]>,
}

impl<'a, T: Entry> Rounded<'a, T> {
    pub fn new(matrix: &'a SparseMatrix<T>, root: u32) -> Self {
        Self {
            matrix,
            phases: (0..root as usize)
                .map(|e| root_of_unity(e, root as usize))
                .collect(),
            is_unrounded: OnceLock::new(),
            largest: OnceLock::new(),
        }
    }

    fn survey(&self) -> [Vec<f64>; 2] {
        let mut rows = vec![0.0; self.matrix.height()];
        let mut columns = vec![0.0; self.matrix.width];
        for (i, row) in rows.iter_mut().enumerate() {
            for (j, &x) in self.matrix.row(i) {
                *row = magnitude(x.into()).max(*row);
                columns[j as usize] = magnitude(x.into()).max(columns[j as usize]);
            }
        }
        [rows, columns]
    }

    /// Whether the entry (i, j), which is `found`, is the `expected` one.
    fn accepts(&self, [i, j]: [u32; 2], found: Complex64, expected: Complex64) -> bool {
        let difference = magnitude(found - expected);
        if difference == 0.0 {
            return true;
        }
        let all_unrounded = || {
            let parts: &[f64] = bytemuck::cast_slice(&self.matrix.values);
            parts.iter().all(|&x| is_unrounded(x))
        };
        if self.phases.len() <= 2 && *self.is_unrounded.get_or_init(all_unrounded) {
            return false;
        }
        difference <= TOLERANCE * magnitude(found).max(magnitude(expected)) || {
            let [rows, columns] = self.largest.get_or_init(|| self.survey());
            difference <= TOLERANCE.min(NOISE * rows[i as usize].min(columns[j as usize]))
        }
    }
}

fn shown(number: Complex64) -> String {
    let is_plain = magnitude(number) == 0.0 || (1e-5..1e16).contains(&magnitude(number));
    match (number.im == 0.0, is_plain) {
        (true, true) => number.re.to_string(),
        (true, false) => format!("{:e}", number.re),
        (false, true) => number.to_string(),
        (false, false) => format!("{number:e}"),
    }
}

impl<T: Entry> Judge for Rounded<'_, T> {
    type Entry = T;
    const ADVICE: &'static str = "; if that is rounding, round the matrix first";

    fn matrix(&self) -> &SparseMatrix<T> {
        self.matrix
    }

    #[inline]
    fn misfit(&self, x: Option<&T>, phase: u32, place: [u32; 2]) -> Option<[String; 3]> {
        let found = self.matrix.get(place[0] as usize, place[1]);
        if phase == 0 && found == x {
            return None;
        }
        let [x, found] = [x, found].map(|entry| entry.map_or(Complex64::ZERO, |&x| x.into()));
        let expected = x * self.phases[phase as usize];
        (!self.accepts(place, found, expected)).then(|| [x, expected, found].map(shown))
    }
}
