//! Dense linear algebra over a prime field, all on one elimination routine.

use super::field::{PrimeField, Sum};
use crate::base::{Control, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Matrix {
    pub height: usize,
    pub width: usize,
    /// Row by row.
    pub entries: Vec<u64>,
}

impl Matrix {
    pub fn new(height: usize, width: usize, entries: Vec<u64>) -> Self {
        assert_eq!(entries.len(), height * width);
        Self {
            height,
            width,
            entries,
        }
    }

    pub fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> u64) -> Self {
        let entry = &entry;
        let rows = (0..height).flat_map(|i| (0..width).map(move |j| entry(i, j)));
        Self::new(height, width, rows.collect())
    }

    pub fn from_rows(width: usize, rows: &[Vec<u64>]) -> Self {
        Self::new(rows.len(), width, rows.concat())
    }

    pub fn zero(size: usize) -> Self {
        Self::new(size, size, vec![0; size * size])
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| u64::from(i == j))
    }

    pub fn at(&self, i: usize, j: usize) -> u64 {
        self.entries[i * self.width + j]
    }

    pub fn row(&self, i: usize) -> &[u64] {
        &self.entries[i * self.width..(i + 1) * self.width]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u64]> {
        (0..self.height).map(|i| self.row(i))
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.width, self.height, |i, j| self.at(j, i))
    }

    pub fn trace(&self, field: PrimeField) -> u64 {
        field.sum((0..self.height).map(|i| self.at(i, i)))
    }

    /// The matrix times a column.
    pub fn apply(&self, field: PrimeField, column: &[u64]) -> Vec<u64> {
        self.rows().map(|row| field.dot(row, column)).collect()
    }

    /// A row times the matrix.
    pub fn combine(&self, field: PrimeField, weights: &[u64]) -> Vec<u64> {
        let mut sums = vec![Sum::default(); self.width];
        for (row, &weight) in self.rows().zip(weights).filter(|term| *term.1 != 0) {
            (sums.iter_mut().zip(row)).for_each(|(sum, &x)| sum.add(weight, x));
        }
        sums.into_iter().map(|sum| field.total(sum)).collect()
    }

    pub fn times(&self, field: PrimeField, other: &Self) -> Self {
        let columns = other.transpose();
        Self::from_fn(self.height, other.width, |i, j| {
            field.dot(self.row(i), columns.row(j))
        })
    }

    /// self + factor * other.
    pub fn plus(mut self, field: PrimeField, factor: u64, other: &Self) -> Self {
        field.add_multiple(&mut self.entries, factor, &other.entries);
        self
    }

    /// The matrix minus a scalar one.
    pub fn shifted(mut self, field: PrimeField, scalar: u64) -> Self {
        for entry in self.entries.iter_mut().step_by(self.width + 1) {
            *entry = field.sub(*entry, scalar);
        }
        self
    }

    pub fn row_space(&self, field: PrimeField) -> Echelon {
        let mut echelon = Echelon::new(field, self.width);
        for row in self.rows() {
            echelon.insert(row.to_vec());
        }
        echelon
    }

    pub fn rank(&self, field: PrimeField) -> usize {
        self.row_space(field).rank()
    }

    /// `None` if the matrix is singular.
    pub fn inverse(&self, field: PrimeField, control: &Control) -> Result<Option<Self>> {
        let mut echelon = Echelon::new(field, self.width);
        for (i, row) in self.rows().enumerate() {
            control.check()?;
            if echelon.relate(row, i, self.height).is_some() {
                return Ok(None);
            }
        }
        let rows = echelon.into_reduced(control)?;
        let entry = |i: usize, j: usize| rows[i].1[self.width + j];
        Ok(Some(Self::from_fn(self.height, self.width, entry)))
    }

    /// That of a small matrix, which nothing need cancel.
    pub fn characteristic_polynomial(&self, field: PrimeField) -> Vec<u64> {
        let polynomial = self.cancellable_polynomial(field, &Control::default());
        polynomial.expect("nothing can cancel it")
    }

    /// The characteristic polynomial: the product of those on the steps of a flag of cyclic spaces.
    pub fn cancellable_polynomial(&self, field: PrimeField, control: &Control) -> Result<Vec<u64>> {
        let size = self.height;
        let mut echelon = Echelon::new(field, size);
        let mut polynomial = vec![1];
        for start in 0..size {
            let first = echelon.rank();
            let mut vector: Vec<u64> = (0..size).map(|i| u64::from(i == start)).collect();
            let relation = loop {
                control.check()?;
                match echelon.relate(&vector, echelon.rank(), size + 1) {
                    Some(relation) => break relation,
                    None => vector = self.apply(field, &vector),
                }
            };
            let factor = &relation[first..=echelon.rank()];
            polynomial = super::univariate::product(field, &polynomial, factor);
            if echelon.rank() == size {
                break;
            }
        }
        Ok(polynomial)
    }
}

/// A growing row space. Entries beyond `width` ride along and never hold a pivot.
pub(crate) struct Echelon {
    field: PrimeField,
    width: usize,
    /// Each row is 1 at its pivot, and 0 before it and at the pivots of the rows before.
    rows: Vec<(usize, Vec<u64>)>,
}

impl Echelon {
    pub fn new(field: PrimeField, width: usize) -> Self {
        Self {
            field,
            width,
            rows: Vec::new(),
        }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u64]> {
        self.rows.iter().map(|row| row.1.as_slice())
    }

    /// Subtracts from `row` its part in the space.
    pub fn reduce(&self, row: &mut [u64]) {
        for (pivot, basis) in &self.rows {
            let factor = self.field.neg(row[*pivot]);
            self.field
                .add_multiple(&mut row[*pivot..], factor, &basis[*pivot..]);
        }
    }

    /// Adds `row` to the space, or gives back what remains of it if it lies there.
    fn absorb(&mut self, mut row: Vec<u64>) -> Option<Vec<u64>> {
        self.reduce(&mut row);
        let Some(pivot) = row[..self.width].iter().position(|&x| x != 0) else {
            return Some(row);
        };
        let row = self.field.scaled(self.field.invert(row[pivot]), &row);
        self.rows.push((pivot, row));
        None
    }

    /// Whether `row` made the space larger.
    pub fn insert(&mut self, row: Vec<u64>) -> bool {
        self.absorb(row).is_none()
    }

    /// Inserts `row` as number `index` of `count`. If it depends on the rows before, returns the
    /// coefficients of a relation, with 1 at `index`.
    pub fn relate(&mut self, row: &[u64], index: usize, count: usize) -> Option<Vec<u64>> {
        let mut tagged = row.to_vec();
        tagged.resize(self.width + count, 0);
        tagged[self.width + index] = 1;
        self.absorb(tagged)
            .map(|mut rest| rest.split_off(self.width))
    }

    /// A random vector whose product with every row is 0.
    pub fn random_solution(&self, rng: &mut fastrand::Rng) -> Vec<u64> {
        let mut solution = self.field.random_vector(self.width, rng);
        for (pivot, row) in self.rows.iter().rev() {
            solution[*pivot] = 0;
            solution[*pivot] = self.field.neg(self.field.dot(row, &solution));
        }
        solution
    }

    /// The reduced row echelon form, as pivots and rows, in the order of the pivots.
    pub fn into_reduced(mut self, control: &Control) -> Result<Vec<(usize, Vec<u64>)>> {
        let mut done = Self::new(self.field, self.width);
        while let Some((pivot, mut row)) = self.rows.pop() {
            control.check()?;
            done.reduce(&mut row);
            done.rows.push((pivot, row));
        }
        done.rows.sort_by_key(|row| row.0);
        Ok(done.rows)
    }
}

/// The monic polynomial f of least degree with f(operator) start = 0, and the vectors
/// operator^i start for i below its degree.
///
/// It stays on this thread, so other tasks of the pool may wait for it.
pub(crate) fn krylov(
    field: PrimeField,
    start: Vec<u64>,
    operator: impl Fn(&[u64]) -> Vec<u64> + Sync,
    control: &Control,
) -> Result<(Vec<u64>, Vec<Vec<u64>>)> {
    sequence(field, start, operator, false, control)
}

/// [`krylov`] for a matrix. Where that is large, each image is made on another thread of the pool
/// while the vector before it is reduced.
pub(crate) fn pooled_krylov(
    field: PrimeField,
    start: Vec<u64>,
    operator: &Matrix,
    control: &Control,
) -> Result<(Vec<u64>, Vec<Vec<u64>>)> {
    let pooled = start.len() >= 128;
    sequence(field, start, |x| operator.apply(field, x), pooled, control)
}

fn sequence(
    field: PrimeField,
    start: Vec<u64>,
    operator: impl Fn(&[u64]) -> Vec<u64> + Sync,
    pooled: bool,
    control: &Control,
) -> Result<(Vec<u64>, Vec<Vec<u64>>)> {
    let mut echelon = Echelon::new(field, start.len());
    let (mut vectors, mut next) = (Vec::new(), start);
    loop {
        control.check()?;
        let mut relate = || echelon.relate(&next, vectors.len(), vectors.len() + 1);
        let (image, relation) = if pooled {
            rayon::join(|| Some(operator(&next)), relate)
        } else {
            (None, relate())
        };
        if let Some(relation) = relation {
            return Ok((relation, vectors));
        }
        let image = image.unwrap_or_else(|| operator(&next));
        vectors.push(std::mem::replace(&mut next, image));
    }
}
