//! Triangular factors of a matrix that grows by a row and a column at a time.

use super::field::PrimeField;

/// The factors L U of a growing matrix modulo a prime, with ones on the diagonal of L.
///
/// A Gram matrix is positive definite, so only an unlucky prime would call for pivoting.
pub(crate) struct Factors {
    field: PrimeField,
    /// The rows of L, left of the diagonal.
    lower: Vec<Vec<u64>>,
    /// The columns of U, above the diagonal, each with the inverse of the diagonal entry.
    upper: Vec<(Vec<u64>, u64)>,
}

impl Factors {
    pub fn new(field: PrimeField) -> Self {
        Self {
            field,
            lower: Vec::new(),
            upper: Vec::new(),
        }
    }

    /// Replaces `row` by row U^-1.
    fn divide_by_upper(&self, row: &mut [u64]) {
        for (t, (column, inverse)) in self.upper.iter().enumerate() {
            let rest = self.field.sub(row[t], self.field.dot(column, row));
            row[t] = self.field.mul(rest, *inverse);
        }
    }

    /// Adds a `row` and a `column`, which end in their common entry, unless that makes the matrix
    /// singular.
    pub fn border(&mut self, mut row: Vec<u64>, mut column: Vec<u64>) -> bool {
        let (field, size) = (self.field, self.lower.len());
        let corner = row[size];
        row.truncate(size);
        column.truncate(size);
        self.divide_by_upper(&mut row);
        for (t, lower) in self.lower.iter().enumerate() {
            column[t] = field.sub(column[t], field.dot(lower, &column));
        }
        let Some(inverse) = field.inverse(field.sub(corner, field.dot(&row, &column))) else {
            return false;
        };
        self.lower.push(row);
        self.upper.push((column, inverse));
        true
    }

    /// Replaces `row` by row (L U)^-1.
    pub fn divide(&self, row: &mut [u64]) {
        self.divide_by_upper(row);
        for (t, lower) in self.lower.iter().enumerate().rev() {
            let factor = self.field.neg(row[t]);
            self.field.add_multiple(row, factor, lower);
        }
    }

    /// Replaces `column` by (L U)^-1 column.
    pub fn divide_column(&self, column: &mut [u64]) {
        for (t, lower) in self.lower.iter().enumerate() {
            column[t] = self.field.sub(column[t], self.field.dot(lower, column));
        }
        for (t, (upper, inverse)) in self.upper.iter().enumerate().rev() {
            column[t] = self.field.mul(column[t], *inverse);
            let factor = self.field.neg(column[t]);
            self.field.add_multiple(column, factor, upper);
        }
    }
}
