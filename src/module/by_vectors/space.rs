//! The answers of a split group of matrices, all from the bases of its copies.

use num_bigint::BigUint;

use super::{MatrixSplit, packed};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, each, size};
use crate::centralizer::{Centralizer, Certainty, ChangeOfBasis, Projector, RationalComponent};
use crate::group::Representation;
use crate::linalg::{Builder, PackedMatrix, SparseMatrix};
use crate::module::decomposition::{
    ExactMatrix, ProjectorRows, Rebased, Space, Summary, check_copy, check_points, check_square,
    check_vector, rational_from_homes,
};

fn unexpected() -> Error {
    Error::Wrong("a subspace failed its exact check".into())
}

impl MatrixSplit {
    fn elements(
        &self,
        elements: &Representation,
        control: &Control,
    ) -> Result<(Vec<PackedMatrix>, Representation)> {
        if elements.generator_count() > 0 && elements.degree() != self.size() {
            return Err(Error::Input(format!(
                "element 1 has degree {}, but the group has degree {}",
                elements.degree(),
                self.size()
            )));
        }
        let matrices = packed(elements, control)?;
        let permutations = self.orbits.permutations(&matrices, control)?;
        Ok((matrices, permutations.into()))
    }

    fn copy(&self, component: usize, copy: usize, control: &Control) -> Result<PackedMatrix> {
        let d = self.shape(component)[0];
        (self.bases(component, control)?)
            .select_rows(&Vec::from_iter(copy * d..(copy + 1) * d), control)
    }

    /// The product of `rows` and a projector. That onto a copy goes along the other copies.
    fn projected(
        &self,
        rows: &PackedMatrix,
        component: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<PackedMatrix> {
        check_copy(self, component, copy)?;
        let inside = rows.times(self.central(component, control)?, control)?;
        let [d, k] = self.shape(component);
        let Some(copy) = copy.filter(|_| k > 1) else {
            return Ok(inside);
        };
        let all = PackedMatrix::coordinates(self.bases(component, control)?, &inside, control)?
            .ok_or_else(unexpected)?;
        let own = PackedMatrix::from_fn([rows.shape()[0], d], control, |i, j| {
            all.at(i, copy * d + j).clone()
        })?;
        own.times(&self.copy(component, copy, control)?, control)
    }
}

impl Space for MatrixSplit {
    fn degree(&self) -> BigUint {
        self.size().into()
    }

    fn rank(&self) -> BigUint {
        self.images
            .iter()
            .map(|image| image.summary.multiplicity.pow(2))
            .sum()
    }

    fn certainty(&self) -> Certainty {
        self.module.certainty()
    }

    fn summaries(&self) -> Vec<Summary> {
        self.images
            .iter()
            .map(|image| image.summary.clone())
            .collect()
    }

    fn bytes(&self) -> usize {
        let later = self
            .images
            .iter()
            .flat_map(|image| [image.central.get(), image.bases.get()])
            .flatten();
        let own = later
            .chain(&self.generators)
            .chain([&self.orbits.vectors, &self.inverse]);
        self.module.bytes() + own.map(PackedMatrix::bytes).sum::<usize>()
    }

    fn source(&self, component: usize) -> Result<(&Centralizer, usize)> {
        check_copy(self, component, None)?;
        self.module.source(self.images[component].component)
    }

    fn rebased(&self, component: usize, control: &Control) -> Result<Option<&Rebased>> {
        check_copy(self, component, None)?;
        match &self.images[component].rebased {
            Some(once) => Ok(once
                .get_or_try(|| self.compare_bases(component, control))?
                .as_ref()),
            None => Ok(None),
        }
    }

    fn characters(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let elements = elements
            .map(|elements| self.elements(elements, control))
            .transpose()?;
        let all = self
            .module
            .characters(elements.as_ref().map(|elements| &elements.1), control)?;
        Ok(self
            .images
            .iter()
            .map(|image| all[image.component].clone())
            .collect())
    }

    fn matrices(
        &self,
        component: usize,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<PackedMatrix>> {
        check_copy(self, component, None)?;
        let elements = elements
            .map(|elements| self.elements(elements, control))
            .transpose()?;
        if let Some((_, permutations)) = &elements {
            // This refuses an element that permutes the vectors, but is foreign to the group.
            self.module.characters(Some(permutations), control)?;
        }
        let elements = elements.as_ref().map_or(&self.generators, |x| &x.0);
        let basis = self.copy(component, 0, control)?;
        let entries = size([elements.len(), basis.shape()[0], basis.shape()[0]]);
        check_size(
            "the matrices",
            entries,
            "ask for fewer elements at a time",
            control,
        )?;
        each("matrices", elements, control, |g| {
            PackedMatrix::coordinates(&basis, &basis.times(g, control)?, control)?
                .ok_or_else(unexpected)
        })
    }

    fn basis(
        &self,
        component: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<ExactMatrix> {
        check_copy(self, component, copy)?;
        Ok(ExactMatrix::Dense(match copy {
            Some(copy) => self.copy(component, copy, control)?,
            None => self.bases(component, control)?.clone(),
        }))
    }

    fn change_of_basis(&self, control: &Control) -> Result<ChangeOfBasis> {
        let all = Vec::from_iter(0..self.images.len());
        let bases = each("bases", &all, control, |&index| {
            self.bases(index, control).cloned()
        })?;
        let inverse = PackedMatrix::stack(self.size(), &bases, control)?;
        Ok(ChangeOfBasis {
            matrix: inverse.inverse(control)?,
            inverse,
        })
    }

    fn project(
        &self,
        component: usize,
        copy: Option<usize>,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Projector> {
        check_vector(vector, self.size())?;
        let image = self.projected(
            &PackedMatrix::new(self.size(), vector, control)?,
            component,
            copy,
            control,
        )?;
        Ok(Projector::cyclotomic(
            (0..self.size()).map(|j| image.at(0, j).clone()).collect(),
        ))
    }

    fn projector_rows(
        &self,
        component: usize,
        copy: Option<usize>,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows> {
        check_points(points, self.size())?;
        check_size(
            "the rows",
            size([points.len(), self.size()]),
            "ask for fewer at a time",
            control,
        )?;
        let mut rows = SparseMatrix::new(self.size());
        if !points.is_empty() {
            let unit = |i: usize, j| i64::from(points[i] as usize == j).into();
            let units = PackedMatrix::from_fn([points.len(), self.size()], control, unit)?;
            rows = self
                .projected(&units, component, copy, control)?
                .to_sparse();
        }
        Ok(ProjectorRows {
            powers: vec![rows],
            extension: None,
        })
    }

    fn matrix_blocks(
        &self,
        matrix: &SparseMatrix<Cyclotomic>,
        control: &Control,
    ) -> Result<Vec<SparseMatrix<Cyclotomic>>> {
        check_square(matrix, self.size())?;
        let (mut builder, n) = (Builder::new(self.size(), control), self.size());
        builder.push_sparse(matrix)?;
        let matrix = builder.finish();
        for (number, g) in (1..).zip(&self.generators) {
            let (left, right) = (g.times(&matrix, control)?, matrix.times(g, control)?);
            if let Some(at) =
                (0..n * n).find(|at| left.at(at / n, at % n) != right.at(at / n, at % n))
            {
                return Err(Error::Input(format!(
                    "the matrix does not commute with generator {number}: their two products differ at the entry ({}, {})",
                    at / n + 1,
                    at % n + 1
                )));
            }
        }
        each(
            "blocks",
            &Vec::from_iter(0..self.images.len()),
            control,
            |&index| {
                let [d, k] = self.shape(index);
                let firsts = self
                    .bases(index, control)?
                    .select_rows(&Vec::from_iter((0..k).map(|j| j * d)), control)?;
                let block =
                    PackedMatrix::coordinates(&firsts, &firsts.times(&matrix, control)?, control)?;
                Ok(block.ok_or_else(unexpected)?.to_sparse())
            },
        )
    }

    fn rational(&self, control: &Control) -> Result<Vec<RationalComponent>> {
        if Cyclotomic::common_conductor(self.generators.iter().flat_map(PackedMatrix::values)) > 1 {
            return Err(Error::Input(
                "the matrices are not rational, so there is no decomposition over the rationals"
                    .into(),
            ));
        }
        let multiples = self.images.iter().map(|image| image.summary.multiplicity);
        rational_from_homes(self, &multiples.collect::<Vec<_>>(), control)
    }
}
