//! The space of an orbit with phases, as a part of its cover's.
//!
//! It is the image of the projector f with f[(l, a), (l, b)] = η^(a - b) / sheets, which commutes
//! with the group. An element X = fXf of the cover's algebra acts on the vectors u_l as the matrix
//! with the entries sheets * X[(l, 0), (l', 0)].

use num_traits::ToPrimitive;

use super::TypeSplit;
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{Algebra, Projector};
use crate::linalg::reciprocal;
use crate::module::isotypic::Part;

impl TypeSplit {
    /// The coefficient of the orbital r in z f, for the central projector z of a `component`.
    fn corner_entry(&self, ty: usize, component: usize, r: usize) -> Cyclotomic {
        let ring = &self.rings[ty];
        let orbit = &self.types[ty];
        let central = &ring.central()[component].central;
        let sheets = orbit.sheets;
        if sheets == 1 {
            return central[r].clone();
        }
        let (i, j) = ring.orbitals.list()[r].pair;
        let shifted = |sheet| ((j as usize + sheet * orbit.length) % ring.group.degree()) as u32;
        let columns: Vec<u32> = (0..sheets).map(shifted).collect();
        let colours = ring.orbitals.orbitals_in_row(i, &columns);
        let phase = |sheet| Cyclotomic::root_of_unity(sheets as u64, sheet);
        let terms = (0..)
            .zip(colours)
            .map(|(a, r)| &central[r as usize] * &phase(a));
        &Cyclotomic::sum(&terms.collect::<Vec<_>>()) * &Cyclotomic::fraction(1, sheets)
    }

    /// The projector z f onto all the copies in one orbit, in the cover's orbitals.
    pub(super) fn corner(&self, part: Part, control: &Control) -> Result<Vec<Cyclotomic>> {
        let entry = |r| (control.check()).map(|()| self.corner_entry(part.ty, part.component, r));
        (0..self.rings[part.ty].orbitals.rank())
            .map(entry)
            .collect()
    }

    /// How often a component of a type's cover occurs in one orbit: the trace of z f, over d.
    pub(super) fn multiplicity_in_orbit(&self, ty: usize, component: usize) -> Result<usize> {
        let ring = &self.rings[ty];
        let z = &ring.central()[component];
        let diagonal = self.corner_entry(ty, component, 0);
        let count = &diagonal * &Cyclotomic::fraction(ring.group.degree(), z.dimension);
        let count = count.to_rational().filter(|count| count.is_integer());
        count
            .and_then(|count| count.to_integer().to_usize())
            .ok_or_else(|| Error::Wrong("a multiplicity in an orbit is no whole number".into()))
    }

    /// The projectors onto the copies in one orbit, in the cover's orbitals.
    pub fn projectors(&self, part: Part, control: &Control) -> Result<&[Projector]> {
        if let Some(known) = self.copies(part).projectors.get() {
            return Ok(known);
        }
        if part.multiplicity == self.central(part).multiplicity {
            let ring = &self.rings[part.ty];
            return Ok(&ring.component(part.component, control)?.projectors);
        }
        self.adopt_projectors(part, self.split_corner(part, control)?, control)
    }

    /// Gram and Schmidt's process: for a projector F and a primitive one e, F e F is a multiple of
    /// a primitive projector below F, and the rest of F kills e.
    fn split_corner(&self, part: Part, control: &Control) -> Result<Vec<Projector>> {
        let ring = &self.rings[part.ty];
        let mut rest = self.corner(part, control)?;
        let algebra = &ring.algebra;
        let mut found = Vec::new();
        for copy in 0..self.central(part).multiplicity {
            if found.len() + 1 == part.multiplicity {
                break;
            }
            let e = cyclotomic(&ring.component(part.component, control)?.projectors[copy])?;
            let half = algebra.product(&rest, e, control)?;
            // With one orbit, the first coefficient is the trace over the degree.
            if half[0].is_zero() {
                continue;
            }
            let scale = &e[0] * &reciprocal(&half[0], control)?;
            let compressed = algebra.product(&half, &rest, control)?;
            let projector: Vec<_> = compressed.iter().map(|x| x * &scale).collect();
            rest = rest.iter().zip(&projector).map(|(x, y)| x - y).collect();
            found.push(Projector::cyclotomic(projector));
        }
        found.push(Projector::cyclotomic(rest));
        Ok(found)
    }

    /// Makes `projectors` those of the `part`, if they are right. Hermitian idempotents whose sum is
    /// idempotent are orthogonal, and those of trace d below z are primitive.
    pub fn adopt_projectors(
        &self,
        part: Part,
        projectors: Vec<Projector>,
        control: &Control,
    ) -> Result<&[Projector]> {
        let ring = &self.rings[part.ty];
        let z = self.central(part);
        if part.multiplicity == z.multiplicity {
            let own = &ring.component(part.component, control)?.projectors;
            if *own == projectors {
                return Ok(own);
            }
        }
        let corner = self.corner(part, control)?;
        let diagonal = Cyclotomic::fraction(z.dimension, ring.group.degree());
        let copies = projectors.iter().filter_map(Projector::coefficients);
        let copies: Vec<_> = copies.filter(|e| e.len() == corner.len()).collect();
        let mut holds = self.types[part.ty].sheets > 1
            && copies.len() == projectors.len()
            && copies.iter().all(|e| e[0] == diagonal);
        let conductor = Cyclotomic::common_conductor(copies.iter().copied().flatten());
        holds = holds && crate::arith::AbelianField::check_conductor(conductor).is_ok();
        let total = |r: usize| Cyclotomic::sum(copies.iter().map(|e| &e[r]));
        holds = holds && (0..corner.len()).all(|r| total(r) == corner[r]);
        // A single one is z f itself.
        for e in copies.iter().filter(|_| copies.len() > 1) {
            holds = holds && is_projector(&ring.algebra, e, control)?;
        }
        if !holds {
            return Err(Error::Wrong(
                "the projectors in an orbit with phases are wrong".into(),
            ));
        }
        Ok(self.copies(part).projectors.get_or_try(|| Ok(projectors))?)
    }
}

fn is_projector(algebra: &Algebra, e: &[Cyclotomic], control: &Control) -> Result<bool> {
    let adjoint = algebra.transposed(e).into_iter().map(|x| x.conjugate());
    Ok(adjoint.eq(e.iter().cloned()) && algebra.product(e, e, control)? == e)
}

/// The coefficients of a projector, unless it has an extension.
pub(super) fn cyclotomic(projector: &Projector) -> Result<&[Cyclotomic]> {
    projector.coefficients().ok_or_else(|| {
        Error::Limit(
            "this needs cyclotomic projectors, and none were found for a component within the \
                 search budget; split with a larger search budget, or ask for central projectors \
                 or characters, which need none"
                .into(),
        )
    })
}
