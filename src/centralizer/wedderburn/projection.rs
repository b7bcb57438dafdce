//! The product of a row vector and a projector, with no N x N matrix.

use super::Wedderburn;
use super::vector::SparseVector;
use crate::arith::{Cyclotomic, common_field, sum, totient};
use crate::base::{Error, Result, size};
use crate::centralizer::split::{Component, Projector};
use crate::linalg::PackedMatrix;

impl Wedderburn<'_> {
    /// v E for the projector E onto one `copy`, or without a `copy` onto the whole component.
    ///
    /// The answer has the shape of a projector, with one number for each point, because E may
    /// bring an extension with it.
    pub fn project(
        self,
        component: usize,
        copy: Option<usize>,
        vector: &[Cyclotomic],
    ) -> Result<Projector> {
        let shape = &self.components()[component];
        let degree = self.orbitals.degree();
        let parts = match copy {
            Some(copy) => &self.primitive(component)?.projectors[copy..=copy],
            None => &shape.projectors,
        };
        let mut answer = copy.map_or_else(
            || Projector::cyclotomic(shape.central.clone()),
            |_| parts[0].clone(),
        );
        let entries = size([answer.powers.len(), degree]);
        let instead = "single entries of the projector are cheap";
        self.check_size("the projection", entries, instead)?;
        let vector = SparseVector::new(vector.iter().cloned());
        let all: Vec<u32> = (0..degree as u32).collect();
        if let Some(projection) = self.through_row_bases(shape, parts, &vector, &all)? {
            return Ok(Projector::cyclotomic(projection));
        }
        for x in &mut answer.powers {
            *x = vector.times(self.orbitals, x, &all, self.control)?;
        }
        Ok(answer)
    }

    /// The sum of v E over the `parts` E, in d N steps each, if that beats the direct way.
    ///
    /// v E lies in the span of the rows S of E, and its entries at S give its coordinates x there.
    /// So v E = x E for a vector x with d non-zero entries.
    fn through_row_bases(
        self,
        shape: &Component,
        parts: &[Projector],
        vector: &SparseVector,
        all: &[u32],
    ) -> Result<Option<Vec<Cyclotomic>>> {
        let (d, control) = (shape.dimension, self.control);
        let terms = totient(shape.field.conductor) as usize;
        let pays = size([8, d, parts.len(), terms]) < vector.points.len() as u128
            && size([d, d]) <= size([4, vector.points.len()]);
        let parts: Option<Vec<_>> = parts.iter().map(Projector::coefficients).collect();
        let Some(parts) = parts.filter(|parts| pays && !parts.is_empty()) else {
            return Ok(None);
        };
        let mut images = Vec::new();
        for projector in parts {
            let row_basis = self.row_basis(projector, d)?;
            let y = vector.times(self.orbitals, projector, &row_basis.points, self.control)?;
            let field = match common_field(y.iter().chain(projector), control) {
                Err(Error::Limit(_)) => return Ok(None),
                field => field?,
            };
            let x = self.coordinates(&row_basis, &field, &PackedMatrix::new(d, &y, control)?)?;
            let x = SparseVector {
                values: (0..d).map(|j| x.at(0, j).clone()).collect(),
                points: row_basis.points,
            };
            images.push(x.times(self.orbitals, projector, all, self.control)?);
        }
        if images.len() == 1 {
            return Ok(images.pop());
        }
        let entry = |j: usize| {
            let entries: Vec<_> = images.iter().map(|image| image[j].clone()).collect();
            sum(&entries, control)
        };
        (0..all.len()).map(entry).collect::<Result<_>>().map(Some)
    }
}
