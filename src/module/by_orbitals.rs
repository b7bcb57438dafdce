//! The answers of a split whose orbitals are all listed.

use num_bigint::BigUint;

use super::decomposition::{ExactMatrix, ProjectorRows, Space, Summary, check_copy, check_points};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, size};
use crate::centralizer::{
    Centralizer, Certainty, ChangeOfBasis, Origin, Projector, RationalComponent,
};
use crate::group::{Permutation, Representation};
use crate::linalg::{PackedMatrix, SparseMatrix};

fn permutations(elements: Option<&Representation>) -> Result<Option<&[Permutation]>> {
    let Some(elements) = elements else {
        return Ok(None);
    };
    let group = elements.permutations().ok_or_else(|| {
        Error::Input("the group is made of plain permutations, and the elements are not".into())
    })?;
    Ok(Some(group.generators()))
}

impl Space for Centralizer {
    fn degree(&self) -> BigUint {
        self.orbitals.exact_degree()
    }

    fn rank(&self) -> BigUint {
        self.orbitals.rank().into()
    }

    fn certainty(&self) -> Certainty {
        self.orbitals.certainty()
    }

    fn summaries(&self) -> Vec<Summary> {
        let summaries = self.central().iter().map(|component| Summary {
            dimension: component.exact_dimension(&self.algebra),
            multiplicity: component.multiplicity,
            indicator: component.indicator,
            character_field: component.character_field,
            galois_leader: component.galois_leader,
        });
        summaries.collect()
    }

    fn bytes(&self) -> usize {
        self.orbitals.bytes() + self.algebra.bytes() + self.split.bytes()
    }

    fn source(&self, component: usize) -> Result<(&Centralizer, usize)> {
        check_copy(self, component, None).map(|()| (self, component))
    }

    fn characters(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let elements = permutations(elements)?.unwrap_or(self.group.generators());
        self.wedderburn(control).characters(elements)
    }

    fn matrices(
        &self,
        component: usize,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<PackedMatrix>> {
        (self.wedderburn(control)).matrices(component, permutations(elements)?)
    }

    fn basis(
        &self,
        component: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<ExactMatrix> {
        let basis = self.wedderburn(control).basis(component, copy)?;
        Ok(ExactMatrix::Dense(basis))
    }

    fn change_of_basis(&self, control: &Control) -> Result<ChangeOfBasis> {
        self.wedderburn(control).change_of_basis()
    }

    fn project(
        &self,
        component: usize,
        copy: Option<usize>,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Projector> {
        self.wedderburn(control).project(component, copy, vector)
    }

    fn projector_rows(
        &self,
        component: usize,
        copy: Option<usize>,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows> {
        self.orbitals
            .require(Origin::Relations, "rows of a projector")?;
        let degree = self.orbitals.degree();
        check_copy(self, component, copy)?;
        check_points(points, degree)?;
        let projector = match copy {
            Some(copy) => self.component(component, control)?.projectors[copy].clone(),
            None => Projector::cyclotomic(self.central()[component].central.clone()),
        };
        let entries = size([points.len(), degree, projector.powers.len()]);
        check_size("the rows", entries, "ask for fewer at a time", control)?;
        let mut powers = vec![SparseMatrix::new(degree); projector.powers.len()];
        for &point in points {
            control.check()?;
            let row = self.orbitals.row(point);
            for (matrix, x) in powers.iter_mut().zip(&projector.powers) {
                let entries = (0..).zip(&row).map(|(j, &r)| (j, x[r as usize].clone()));
                matrix.push_row(entries.filter(|entry| !entry.1.is_zero()));
            }
        }
        Ok(ProjectorRows {
            powers,
            extension: projector.extension,
        })
    }

    fn matrix_blocks(
        &self,
        matrix: &SparseMatrix<Cyclotomic>,
        control: &Control,
    ) -> Result<Vec<SparseMatrix<Cyclotomic>>> {
        self.orbitals
            .require(Origin::Group, "the blocks of a matrix")?;
        crate::module::by_types::check_commutes(&self.group.clone().into(), matrix, control)?;
        let coefficient = |orbital: &crate::centralizer::Orbital| {
            let (i, j) = orbital.pair;
            matrix.get(i as usize, j).cloned().unwrap_or(0.into())
        };
        let element: Vec<_> = self.orbitals.list().iter().map(coefficient).collect();
        let blocks = self.wedderburn(control).blocks(&element)?;
        Ok(blocks.iter().map(PackedMatrix::to_sparse).collect())
    }

    fn rational(&self, control: &Control) -> Result<Vec<RationalComponent>> {
        self.wedderburn(control).rational()
    }
}
