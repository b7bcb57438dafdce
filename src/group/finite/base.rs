//! The order of a matrix group, from its shortest orbits that span the space.

use num_bigint::BigUint;

use super::field::GaloisField;
use super::{FiniteMatrices, Points};
use crate::base::{Control, Result};
use crate::group::orbits::short_orbits;
use crate::group::order::proved_order;
use crate::group::permutation::Group;

impl FiniteMatrices {
    /// The order of the group that makes `group` of the `points`, if about `budget` look-ups prove it.
    /// A matrix is known from the images of a basis, so no other point need be followed.
    pub fn proved_order(
        &self,
        points: &Points,
        group: &Group,
        budget: u64,
        control: &Control,
    ) -> Result<Option<BigUint>> {
        // A basis of lines does not tell a matrix, and one orbit is too long.
        if !(*points == Points::Vectors || (*points == Points::Lines && self.order == 2)) {
            return Ok(None);
        }
        let (field, most) = (GaloisField::new(self.order)?, group.degree() / 16);
        let (mut span, mut domain, mut base) = (Vec::new(), Vec::new(), Vec::new());
        for orbit in short_orbits(group, most, control)? {
            let known = base.len();
            for &point in &orbit {
                control.check()?;
                if base.len() < self.dimension
                    && field.extend_basis(&mut span, self.entries(points, point as usize))
                {
                    base.push(point);
                }
            }
            if base.len() > known {
                domain.extend(orbit);
            }
        }
        if base.len() < self.dimension || domain.len() > most {
            return Ok(None);
        }
        domain.sort_unstable();
        let place = |point: u32| domain.partition_point(|&other| other < point) as u32;
        let restricted =
            |images: &[u32]| Vec::from_iter(domain.iter().map(|&x| place(images[x as usize])));
        let generators = Vec::from_iter(group.generators().iter().map(|g| restricted(g.images())));
        let base = Vec::from_iter(base.into_iter().map(place));
        let generators = Vec::from_iter(generators.iter().map(Vec::as_slice));
        proved_order(&generators, &base, budget, control)
    }
}
