//! Bases of the invariant subspaces, the group's matrices on them, and the change of basis.
//!
//! Vectors are rows, and row s of an invariant matrix times P(g) is its row s^g. The basis of copy
//! j is the rows S of the matrix unit e_1j = e_11 e_1j, so all copies share one set of matrices.

use super::Wedderburn;
use super::galois::{GaloisAction, GaloisOrbit};
use super::row_basis::RowBasis;
use crate::arith::{Cyclotomic, totient};
use crate::base::{Result, size};
use crate::centralizer::split::Component;
use crate::group::Permutation;
use crate::linalg::{Builder, PackedMatrix};

/// The number of terms to expect in a coordinate of a vector in the component.
fn terms(component: &Component) -> usize {
    match (component.dimension, component.multiplicity) {
        (1, 1) => 1,
        _ => totient(component.field.conductor) as usize,
    }
}

impl<'a> Wedderburn<'a> {
    fn first_row_basis(self, family: &GaloisOrbit) -> Result<RowBasis<'a>> {
        let dimension = self.components()[family.source()].dimension;
        self.row_basis(self.copies(family.source())?[0], dimension)
    }

    /// The points S whose rows of the first projector are the basis of the first copy.
    pub fn basis_points(self, component: usize) -> Result<Vec<u32>> {
        Ok(self.first_row_basis(&self.origin(component)?.0)?.points)
    }

    /// The Gram matrix B B* of the basis of the first copy.
    pub fn gram(self, component: usize) -> Result<PackedMatrix> {
        let (family, a) = self.origin(component)?;
        let row_basis = self.first_row_basis(&family)?;
        let mut gram = Builder::new(row_basis.points.len(), self.control);
        gram.push(row_basis.projector, row_basis.gram.iter().copied())?;
        GaloisAction::new(self.control).grid(&gram.finish(), a)
    }

    /// The rows `points` of the N x N matrix of each of the `elements`.
    fn rows(self, points: &[u32], elements: &[Vec<Cyclotomic>]) -> Result<PackedMatrix> {
        let colours = self.each("rows", points, |&i| self.row(i))?;
        let mut builder = Builder::new(self.orbitals.degree(), self.control);
        for x in elements {
            builder.push(x, colours.iter().flatten().copied())?;
        }
        Ok(builder.finish())
    }

    /// A basis B, as rows, of one `copy`, with B P(g) = M(g) B for the M(g) of [`Self::matrices`].
    /// Without a `copy` it is the bases of all the copies, one below the other.
    pub fn basis(self, component: usize, copy: Option<usize>) -> Result<PackedMatrix> {
        let shape = &self.components()[component];
        let copies = copy.map_or(0..shape.multiplicity, |copy| copy..copy + 1);
        self.check_size(
            "the basis",
            size([copies.len(), shape.dimension, self.orbitals.degree()]),
            "the component's matrices, the projection of a vector and single rows of the \
             projector need no basis",
        )?;
        let (family, a) = self.origin(component)?;
        let links = self.links(&family, copies)?;
        let units = Vec::from_iter(links.into_iter().map(|link| link.row));
        let points = self.first_row_basis(&family)?.points;
        GaloisAction::new(self.control).grid(&self.rows(&points, &units)?, a)
    }

    /// The d x d matrices M(g) = E[S^g, S] E[S, S]^-1 of `elements` of the group.
    pub fn matrices(self, component: usize, elements: &[Permutation]) -> Result<Vec<PackedMatrix>> {
        let shape = self.primitive(component)?;
        let d = shape.dimension;
        let alternative = "ask for fewer elements at a time, or for their characters";
        self.check_size("the matrices", size([elements.len(), d, d]), alternative)?;
        self.check_size(
            "with each term of a cyclotomic counted, the matrices",
            size([elements.len(), d, d, terms(shape)]),
            alternative,
        )?;
        let (family, a) = self.origin(component)?;
        if elements.is_empty() {
            return Ok(Vec::new());
        }

        let row_basis = self.first_row_basis(&family)?;
        let mut moved = Builder::new(d, self.control);
        for g in elements {
            let images = row_basis.points.iter().map(|&s| g.images()[s as usize]);
            let colours = self.colours(&images.collect::<Vec<_>>(), &row_basis.points)?;
            moved.push(row_basis.projector, colours)?;
        }
        let stacked = self.coordinates(&row_basis, &family.field, &moved.finish())?;
        let stacked = GaloisAction::new(self.control).grid(&stacked, a)?;
        stacked.cut(d, self.control)
    }

    /// The T for which T^-1 P(g) T is block diagonal, and its inverse.
    ///
    /// The columns of T for copy j are e_j1[.., S] E[S, S]^-1. The basis of copy i times them is
    /// (e_1i e_j1)[S, S] E[S, S]^-1, which is the identity if i = j and otherwise zero.
    pub fn change_of_basis(self) -> Result<[PackedMatrix; 2]> {
        let (degree, control) = (self.orbitals.degree(), self.control);
        let alternative = "ask for the basis or the matrices of one component";
        let what = "the change of basis and its inverse";
        self.check_size(what, size([2, degree, degree]), alternative)?;
        let columns = |c: &Component| size([degree, c.dimension, c.multiplicity, terms(c)]);
        self.check_size(
            "with each term of a cyclotomic counted, the change of basis",
            self.components().iter().map(columns).sum(),
            alternative,
        )?;
        let parts = self.by_family("change of basis", &self.families()?, |family| {
            let row_basis = self.first_row_basis(family)?;
            let k = self.components()[family.source()].multiplicity;
            let (mut rows, mut columns) = (Vec::new(), Vec::new());
            for link in self.links(family, 0..k)? {
                let y = self.rows(&row_basis.points, &[self.algebra.transposed(&link.column)])?;
                let x = self.coordinates(&row_basis, &family.field, &y.transposed(control)?)?;
                columns.push(x.transposed(control)?);
                rows.push(link.row);
            }
            let rows = self.rows(&row_basis.points, &rows)?;
            let columns = PackedMatrix::stack(degree, &columns, control)?;
            let mut galois_action = GaloisAction::new(control);
            let mut twisted = |matrix, a| galois_action.grid(matrix, a);
            let member = |&(_, a): &_| Ok((twisted(&rows, a)?, twisted(&columns, a)?));
            family.members.iter().map(member).collect()
        })?;
        let (rows, columns): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let matrix = PackedMatrix::stack(degree, &columns, control)?.transposed(control)?;
        Ok([matrix, PackedMatrix::stack(degree, &rows, control)?])
    }
}
