//! The way through one algebra: that of the orbitals, or the relations, of the whole space.

use super::isotypic::Isotypic;
use super::space::{ExactMatrix, ProjectorRows, Space, Subspace, check_rows};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, size};
use crate::centralizer::{Centralizer, Certainty, Projector};
use crate::group::{Permutation, Representation};
use crate::linalg::SparseMatrix;

impl Space for Centralizer {
    fn rings(&self) -> &[Centralizer] {
        std::slice::from_ref(self)
    }

    fn components(&self) -> Vec<Isotypic> {
        let indices = 0..self.central().len();
        indices.map(|index| Isotypic::new(self, 0, index)).collect()
    }

    fn certainty(&self) -> Certainty {
        self.orbitals.certainty()
    }

    fn bytes(&self) -> usize {
        self.orbitals.bytes() + self.algebra.bytes() + self.split.bytes()
    }

    fn restrict(
        &self,
        elements: &Representation,
        control: &Control,
    ) -> Result<Vec<Vec<Permutation>>> {
        let group = elements.permutations().ok_or_else(|| {
            Error::Input("the group is made of plain permutations, and the elements are not".into())
        })?;
        self.wedderburn(control).check_members(group.generators())?;
        Ok(vec![group.generators().to_vec()])
    }

    fn basis(&self, at: Subspace, control: &Control) -> Result<ExactMatrix> {
        let basis = self.wedderburn(control).basis(at.component, at.copy)?;
        Ok(ExactMatrix::Dense(basis))
    }

    fn project(&self, at: Subspace, vector: &[Cyclotomic], control: &Control) -> Result<Projector> {
        self.wedderburn(control)
            .project(at.component, at.copy, vector)
    }

    fn projector_rows(
        &self,
        at: Subspace,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows> {
        let degree = self.orbitals.degree();
        let Projector { powers, extension } = self.projector(at.component, at.copy, control)?;
        check_rows(size([points.len(), degree, powers.len()]), control)?;
        let mut rows = vec![SparseMatrix::new(degree); powers.len()];
        for &point in points {
            control.check()?;
            let row = self.orbitals.row(point);
            for (matrix, x) in rows.iter_mut().zip(&powers) {
                let entries = (0..).zip(&row).map(|(j, &r)| (j, x[r as usize].clone()));
                matrix.push_row(entries.filter(|entry| !entry.1.is_zero()));
            }
        }
        Ok(ProjectorRows {
            powers: rows,
            extension,
        })
    }
}
