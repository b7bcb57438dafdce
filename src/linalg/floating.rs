//! Sparse matrices in floating point, real or complex.

use num_complex::Complex64;

use super::sparse::SparseMatrix;
use crate::base::{Control, Error, Result};

/// A sparse matrix in floating point, by compressed rows.
#[derive(Debug, Clone, PartialEq)]
pub struct FloatMatrix(pub(crate) Storage);

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Storage {
    Real(SparseMatrix<f64>),
    Complex(SparseMatrix<Complex64>),
}

/// Some (row, column, value), in any order.
pub(crate) type Entries = Vec<(u32, u32, Complex64)>;

/// The type of the entries.
pub(crate) trait Entry:
    nalgebra::ComplexField<RealField = f64> + Copy + Into<Complex64> + bytemuck::Pod
{
    /// It drops the imaginary part where there is none.
    fn of(number: Complex64) -> Self;
    fn wrap(matrix: SparseMatrix<Self>) -> FloatMatrix;
}

impl Entry for f64 {
    fn of(number: Complex64) -> Self {
        number.re
    }

    fn wrap(matrix: SparseMatrix<Self>) -> FloatMatrix {
        FloatMatrix(Storage::Real(matrix))
    }
}

impl Entry for Complex64 {
    fn of(number: Complex64) -> Self {
        number
    }

    fn wrap(matrix: SparseMatrix<Self>) -> FloatMatrix {
        FloatMatrix(Storage::Complex(matrix))
    }
}

/// Evaluates `$body` with the rows of a [`FloatMatrix`], whichever type its entries have.
macro_rules! with_rows {
    ($matrix:expr, $rows:ident => $body:expr) => {
        match &$matrix.0 {
            $crate::linalg::Storage::Real($rows) => $body,
            $crate::linalg::Storage::Complex($rows) => $body,
        }
    };
}
pub(crate) use with_rows;

/// The entries between two looks at the cancellation flag.
const CHUNK: usize = 1 << 16;

/// The matrix of the entries of all `parts`, which must lie in it. Those at one place are added.
fn gather<T: Entry>(
    [height, width]: [usize; 2],
    parts: &[Entries],
    control: &Control,
) -> Result<FloatMatrix> {
    let chunks = || parts.iter().flat_map(|part| part.chunks(CHUNK));
    // Where the next entry of each row goes, and so at last where the row ends.
    let mut next = vec![0; height + 1];
    for chunk in chunks() {
        control.check()?;
        chunk
            .iter()
            .for_each(|entry| next[entry.0 as usize + 1] += 1);
    }
    (0..height).for_each(|i| next[i + 1] += next[i]);
    let mut matrix = SparseMatrix::<T>::new(width);
    matrix.columns = vec![0; next[height]];
    matrix.values = bytemuck::zeroed_vec(next[height]);
    for chunk in chunks() {
        control.check()?;
        for &(i, j, x) in chunk {
            let at = &mut next[i as usize];
            matrix.columns[*at] = j;
            matrix.values[*at] = T::of(x);
            *at += 1;
        }
    }
    let mut row = Vec::new();
    let mut start = 0;
    let mut kept = 0;
    for (i, &end) in next[..height].iter().enumerate() {
        control.check()?;
        row.clear();
        row.extend((start..end).map(|at| (matrix.columns[at], matrix.values[at])));
        row.sort_by_key(|entry| entry.0);
        for run in row.chunk_by(|a, b| a.0 == b.0) {
            let sum = run.iter().fold(T::zero(), |sum, entry| sum + entry.1);
            if !sum.is_finite() {
                return Err(Error::Input(format!(
                    "the entry ({}, {}) is beyond the range of floating point",
                    i + 1,
                    run[0].0 + 1
                )));
            }
            matrix.columns[kept] = run[0].0;
            matrix.values[kept] = sum;
            kept += 1;
        }
        matrix.starts.push(kept);
        start = end;
    }
    matrix.columns.truncate(kept);
    matrix.values.truncate(kept);
    Ok(T::wrap(matrix))
}

impl FloatMatrix {
    /// The matrix of this shape with the given (row, column, value), counted from 0. Entries at one
    /// place are added.
    ///
    /// # Errors
    /// [`Error::Input`] if an entry lies outside the matrix, or is not finite.
    pub fn new(
        shape: [usize; 2],
        entries: impl IntoIterator<Item = (usize, usize, impl Into<Complex64>)>,
    ) -> Result<Self> {
        let [height, width] = shape;
        if height.max(width) > crate::base::max_degree() {
            return Err(Error::Limit(format!(
                "a matrix of size {height} x {width} is above the limit on the degree"
            )));
        }
        let entry = |(i, j, value): (usize, usize, _)| {
            let value: Complex64 = Into::into(value);
            if i >= height || j >= width || !value.is_finite() {
                let (i, j) = (i.wrapping_add(1), j.wrapping_add(1));
                return Err(Error::Input(format!(
                    "the entry ({i}, {j}) is not finite, or lies outside the {height} x {width} matrix"
                )));
            }
            Ok((i as u32, j as u32, value))
        };
        let entries = entries.into_iter().map(entry).collect::<Result<_>>()?;
        Self::narrowest(shape, &[entries], &Control::default())
    }

    /// It is real if the entries of all `parts` are.
    pub(crate) fn narrowest(
        shape: [usize; 2],
        parts: &[Entries],
        control: &Control,
    ) -> Result<Self> {
        match parts.iter().flatten().any(|entry| entry.2.im != 0.0) {
            true => gather::<Complex64>(shape, parts, control),
            false => gather::<f64>(shape, parts, control),
        }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        with_rows!(self, rows => [rows.height(), rows.width])
    }

    /// Whether the entries are stored as real numbers.
    pub fn is_real(&self) -> bool {
        matches!(self.0, Storage::Real(_))
    }

    /// The stored (row, column, value), row by row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, Complex64)> + Clone {
        (0..self.shape()[0]).flat_map(move |i| self.row(i).map(move |(j, x)| (i, j as usize, x)))
    }

    pub(crate) fn row(&self, i: usize) -> impl Iterator<Item = (u32, Complex64)> + Clone {
        let places = with_rows!(self, rows => rows.starts[i]..rows.starts[i + 1]);
        places.map(|at| match &self.0 {
            Storage::Real(rows) => (rows.columns[at], rows.values[at].into()),
            Storage::Complex(rows) => (rows.columns[at], rows.values[at]),
        })
    }

    /// The entry (i, j), if it is stored.
    pub(crate) fn get(&self, i: usize, j: u32) -> Option<Complex64> {
        match &self.0 {
            Storage::Real(rows) => rows.get(i, j).map(|&x| x.into()),
            Storage::Complex(rows) => rows.get(i, j).copied(),
        }
    }

    /// The number of stored entries.
    pub(crate) fn count(&self) -> usize {
        with_rows!(self, rows => rows.values.len())
    }
}
