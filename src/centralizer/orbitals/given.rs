//! Orbitals that no group gave: the relations of a matrix, or the bare basis of a table.

use std::sync::Arc;

use num_bigint::BigUint;

use super::{Orbitals, Pairs};
use crate::centralizer::algebra::{Algebra, Origin};

/// An algebra whose axioms are checked, with its relations if it has points.
#[derive(Clone)]
pub(super) struct Given {
    pub algebra: Arc<Algebra>,
    /// The relation of each pair, row by row. It is empty for a table.
    matrix: Arc<[u16]>,
}

impl Given {
    pub fn row(&self, i: u32) -> &[u16] {
        let degree = self.algebra.degree();
        &self.matrix[i as usize * degree..][..degree]
    }

    pub fn in_row(&self, i: u32, columns: &[u32]) -> Vec<u32> {
        let row = self.row(i);
        columns.iter().map(|&j| row[j as usize].into()).collect()
    }

    pub fn suborbit(&self, r: usize) -> Vec<u32> {
        let list = self.algebra.orbitals();
        let row = (0..).zip(self.row(list[list[r].source].pair.0));
        let inside = row.filter(|entry| usize::from(*entry.1) == r);
        inside.map(|entry| entry.0).collect()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.matrix) + 8 * self.algebra.table_entries()
    }
}

impl Orbitals {
    /// The basis of `algebra`, whose relations `matrix` holds unless it is empty.
    pub(crate) fn given(algebra: Arc<Algebra>, matrix: Arc<[u16]>) -> Self {
        Self(Pairs::Given(Given { algebra, matrix }))
    }

    /// The number of points, however many a table has.
    pub(crate) fn exact_degree(&self) -> BigUint {
        match &self.0 {
            Pairs::Found(_) => self.degree().into(),
            Pairs::Given(given) => given.algebra.exact_degree().into_parts().1,
        }
    }

    /// The valency of orbital `r`, however large.
    pub(crate) fn exact_length(&self, r: usize) -> BigUint {
        match &self.0 {
            Pairs::Found(_) => self.list()[r].length.into(),
            Pairs::Given(given) => given.algebra.exact_length(r).into_parts().1,
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        match &self.0 {
            Pairs::Found(_) => Origin::Group,
            Pairs::Given(given) => given.algebra.origin(),
        }
    }
}
