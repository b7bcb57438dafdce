//! Checks that a matrix in floating point commutes with the group, or lies in the algebra.

use std::sync::OnceLock;

use num_complex::Complex64;
use rayon::prelude::*;

use crate::base::{Control, Error, Result};
use crate::centralizer::Orbitals;
use crate::group::Monomial;
use crate::linalg::{Entry, SparseMatrix, is_unrounded, magnitude, root_of_unity};

/// Entries that should be equal may differ by this much of themselves.
const TOLERANCE: f64 = 1e-10;

/// A difference below this much of its row and of its column, and below `TOLERANCE`, is rounding. That is
/// what a computed matrix has in place of its zeros.
const NOISE: f64 = 1e-13;

/// The rows between two looks at the cancellation flag.
const CHUNK: usize = 1 << 10;

/// Decides whether two entries of a matrix count as equal. A matrix that is exactly invariant is never surveyed.
struct Judge<'a, T> {
    matrix: &'a SparseMatrix<T>,
    /// Whether the group multiplies entries with no rounding.
    has_exact_phases: bool,
    is_unrounded: OnceLock<bool>,
    /// The largest entry of each row, and of each column.
    largest: OnceLock<[Vec<f64>; 2]>,
}

impl<'a, T: Entry> Judge<'a, T> {
    fn new(matrix: &'a SparseMatrix<T>, has_exact_phases: bool) -> Self {
        Self {
            matrix,
            has_exact_phases,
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
        if self.has_exact_phases && *self.is_unrounded.get_or_init(all_unrounded) {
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

pub(super) fn check_commutes<T: Entry>(
    monomial: &Monomial,
    matrix: &SparseMatrix<T>,
    control: &Control,
) -> Result<()> {
    let group = monomial.group();
    let root = monomial.root();
    let judge = Judge::new(matrix, root <= 2);
    let phases = Vec::from_iter((0..2 * root as usize).map(|e| root_of_unity(e, root as usize)));
    for (index, generator) in group.generators().iter().enumerate() {
        control.report("invariance", index, group.generators().len())?;
        let g = generator.images();
        let fault = |i: usize| {
            matrix.row(i).find_map(|(j, &x)| {
                let image = (g[i], g[j as usize]);
                let found = matrix.get(image.0 as usize, image.1).copied().unwrap_or(T::zero());
                if root == 1 && found == x {
                    return None;
                }
                let (x, found): (Complex64, Complex64) = (x.into(), found.into());
                let expected = x * phases[(monomial.phase(index, j) + root - monomial.phase(index, i as u32)) as usize];
                (!judge.accepts([image.0, image.1], found, expected)).then(|| {
                    Error::Input(format!(
                        "the matrix does not commute with generator {}: its entry ({}, {}) is {}, so ({}, {}) \
                         must be {}, but it is {}; if that is rounding, round the matrix first",
                        index + 1, i + 1, j + 1, shown(x), image.0 + 1, image.1 + 1, shown(expected), shown(found)
                    ))
                })
            })
        };
        let chunk = |start: usize| {
            control
                .check()
                .err()
                .or_else(|| (start..g.len().min(start + CHUNK)).find_map(fault))
        };
        let faults: Vec<Error> = (0..g.len())
            .into_par_iter()
            .step_by(CHUNK)
            .filter_map(chunk)
            .collect();
        if let Some(first) = faults.into_iter().next() {
            return Err(first);
        }
    }
    Ok(())
}

/// The coefficient of each relation in `matrix`, if it is constant on each.
pub(super) fn coefficients<T: Entry>(
    orbitals: &Orbitals,
    matrix: &SparseMatrix<T>,
    control: &Control,
) -> Result<Vec<Complex64>> {
    let at = |i: u32, j: u32| {
        matrix
            .get(i as usize, j)
            .map_or(Complex64::ZERO, |&x| x.into())
    };
    let list = orbitals.list();
    let judge = Judge::new(matrix, true);
    let coefficients = Vec::from_iter(list.iter().map(|o| at(o.pair.0, o.pair.1)));
    for i in 0..orbitals.degree() as u32 {
        control.report("invariance", i as usize, orbitals.degree())?;
        for (j, r) in (0..).zip(orbitals.row(i)) {
            let (pair, expected) = (list[r as usize].pair, coefficients[r as usize]);
            if !judge.accepts([i, j], at(i, j), expected) {
                return Err(Error::Input(format!(
                    "the matrix is not in the algebra: ({}, {}) and ({}, {}) are in one relation, but have \
                     the entries {} and {}",
                    pair.0 + 1,
                    pair.1 + 1,
                    i + 1,
                    j + 1,
                    shown(expected),
                    shown(at(i, j))
                )));
            }
        }
    }
    Ok(coefficients)
}
