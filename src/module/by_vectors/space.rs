//! How the copies lie in the space of a group of matrices.

use super::{MatrixSplit, packed};
use crate::arith::Cyclotomic;
use crate::base::{Control, Result, size};
use crate::centralizer::{Centralizer, Certainty, Projector};
use crate::group::{Permutation, Representation};
use crate::linalg::{PackedMatrix, SparseMatrix};
use crate::module::isotypic::Isotypic;
use crate::module::space::{
    ExactMatrix, ProjectorRows, Rebased, Space, Subspace, check_degree, check_rows,
};

impl MatrixSplit {
    fn copy(&self, component: usize, copy: usize, control: &Control) -> Result<PackedMatrix> {
        let d = self.components[component].dimension;
        let rows = Vec::from_iter(copy * d..(copy + 1) * d);
        self.bases(component, control)?.select_rows(&rows, control)
    }

    /// The product of `rows` and a projector. That onto a copy goes along the other copies.
    fn projected(
        &self,
        rows: &PackedMatrix,
        at: Subspace,
        control: &Control,
    ) -> Result<PackedMatrix> {
        let inside = rows.times(self.central(at.component, control)?, control)?;
        let Isotypic {
            dimension: d,
            multiplicity: k,
            ..
        } = self.components[at.component];
        let Some(copy) = at.copy.filter(|_| k > 1) else {
            return Ok(inside);
        };
        let all = self
            .bases(at.component, control)?
            .coordinates(&inside, control)?;
        let entry = |i, j| all.at(i, copy * d + j).clone();
        let own = PackedMatrix::from_fn([rows.shape()[0], d], control, entry)?;
        own.times(&self.copy(at.component, copy, control)?, control)
    }
}

impl Space for MatrixSplit {
    fn rings(&self) -> &[Centralizer] {
        self.module.rings()
    }

    fn components(&self) -> Vec<Isotypic> {
        self.components.clone()
    }

    fn certainty(&self) -> Certainty {
        self.module.certainty()
    }

    fn bytes(&self) -> usize {
        let later = self
            .images
            .iter()
            .flat_map(|image| [image.central.get(), image.bases.get()]);
        let own = later
            .flatten()
            .chain(&self.generators)
            .chain([&self.orbits.vectors, &self.inverse]);
        self.module.bytes() + own.map(PackedMatrix::bytes).sum::<usize>()
    }

    fn restrict(
        &self,
        elements: &Representation,
        control: &Control,
    ) -> Result<Vec<Vec<Permutation>>> {
        check_degree(elements, self.size())?;
        let permutations = self
            .orbits
            .permutations(&packed(elements, control)?, control)?;
        self.module.restrict(&permutations.into(), control)
    }

    fn basis(&self, at: Subspace, control: &Control) -> Result<ExactMatrix> {
        Ok(ExactMatrix::Dense(match at.copy {
            Some(copy) => self.copy(at.component, copy, control)?,
            None => self.bases(at.component, control)?.clone(),
        }))
    }

    fn project(&self, at: Subspace, vector: &[Cyclotomic], control: &Control) -> Result<Projector> {
        let row = PackedMatrix::new(self.size(), vector, control)?;
        let image = self.projected(&row, at, control)?;
        Ok(Projector::cyclotomic(image.numbers().cloned().collect()))
    }

    fn projector_rows(
        &self,
        at: Subspace,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows> {
        check_rows(size([points.len(), self.size()]), control)?;
        let mut rows = SparseMatrix::new(self.size());
        if at.copy.is_none() {
            let central = self.central(at.component, control)?.to_sparse();
            rows = central.rows(points.iter().map(|&point| point as usize));
        } else if !points.is_empty() {
            let unit = |i: usize, j| i64::from(points[i] as usize == j).into();
            let units = PackedMatrix::from_fn([points.len(), self.size()], control, unit)?;
            rows = self.projected(&units, at, control)?.to_sparse();
        }
        Ok(ProjectorRows {
            powers: vec![rows],
            extension: None,
        })
    }

    fn rebased(&self, component: usize, control: &Control) -> Result<Option<&Rebased>> {
        let Some(once) = &self.image(component).rebased else {
            return Ok(None);
        };
        Ok(once
            .get_or_try(|| self.compare_bases(component, control))?
            .as_ref())
    }
}
