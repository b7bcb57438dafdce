//! Exact matrices, and what commutes with the group, as callers give and get them.

use crate::arith::Cyclotomic;
use crate::base::{Error, Result};
use crate::forms::{Element, Matrix};
use crate::linalg::SparseMatrix;

/// An exact matrix, which may be sparse.
#[derive(Debug)]
pub struct ExactMatrix(pub(super) Matrix);

impl ExactMatrix {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.0.shape().into()
    }

    /// The column and the value of each entry of row `i` that is not 0.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, &Cyclotomic)> {
        let values = self.0.exact_values().unwrap_or_default();
        let support = self.0.support(i).into_iter();
        support.map(|(j, place)| (j as usize, &values[place as usize]))
    }
}

/// A matrix that commutes with the group: an element of the centralizer algebra.
///
/// Answers have coefficients where the orbitals of the whole space are listed, and elsewhere rows.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Invariant {
    /// One for each orbital.
    Coefficients(Vec<Cyclotomic>),
    /// For each of the N rows, its columns and values by ascending column.
    Rows(Vec<Vec<(u32, Cyclotomic)>>),
}

pub(super) fn square(rows: &[Vec<(u32, Cyclotomic)>]) -> Result<Element> {
    let mut matrix = SparseMatrix::new(rows.len());
    for row in rows {
        let is_inside = row
            .last()
            .is_none_or(|entry| (entry.0 as usize) < rows.len());
        if !is_inside || !row.is_sorted_by(|a, b| a.0 < b.0) {
            let cause = "the columns of a row must ascend within the matrix";
            return Err(Error::Input(cause.into()));
        }
        matrix.push_row(row.iter().cloned());
    }
    Ok(Element::Matrix(matrix))
}

impl Invariant {
    pub(super) fn new(element: Element) -> Self {
        match element {
            Element::Coefficients(x) => Self::Coefficients(x),
            Element::Matrix(matrix) => {
                let row = |i| matrix.row(i).map(|(j, x)| (j, x.clone())).collect();
                Self::Rows((0..matrix.height()).map(row).collect())
            }
        }
    }

    pub(super) fn element(&self) -> Result<Element> {
        match self {
            Self::Coefficients(x) => Ok(Element::Coefficients(x.clone())),
            Self::Rows(rows) => square(rows),
        }
    }
}
