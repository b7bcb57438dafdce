//! The real form of a component of indicator 1 whose matrices are not real, by Hilbert's theorem 90.
//!
//! There is a J with conj(M) J = J M, and conj(J) J is a positive number c. Once J is scaled so that
//! c is 1, any invertible T = μ + conj(μ) J makes T M T^-1 real.

use num_traits::{Signed, ToPrimitive};

use super::{RealForm, are_real};
use crate::arith::{AbelianField, Cyclotomic, factors};
use crate::base::{Error, Result};
use crate::linalg::{PackedMatrix, reciprocal};

impl RealForm<'_> {
    /// T, unless the matrices are real already.
    pub(super) fn descent(&self) -> Result<Option<PackedMatrix>> {
        let space = self.decomposed.space();
        let Some(rebased) = space.rebased(self.component, self.control)? else {
            return self.descent_at_home();
        };
        let matrices = space.matrices(self.component, None, self.control)?;
        if are_real(matrices.iter().flat_map(PackedMatrix::values)) {
            return Ok(None);
        }
        let back = rebased.change.inverse(self.control)?;
        match self.descent_at_home()? {
            Some(change) => change.times(&back, self.control).map(Some),
            None => Ok(Some(back)),
        }
    }

    fn descent_at_home(&self) -> Result<Option<PackedMatrix>> {
        let (ring, own) = self.decomposed.space().source(self.component)?;
        let control = self.control;
        let projectors = &ring.component(own, control)?.projectors;
        if are_real(projectors[0].numbers()) {
            return Ok(None);
        }
        let derived = ring.wedderburn(control);
        let conjugate = derived.basis(own, Some(0))?.map(Cyclotomic::conjugate);
        let d = self.shape[0];
        // The conjugate basis is a sum of multiples of J B_j, and the B_j are orthogonal.
        for copy in 0..projectors.len() {
            let basis = derived.basis(own, Some(copy))?;
            let gram = basis.times(&basis.adjoint(control)?, control)?;
            let pairing = conjugate
                .times(&basis.adjoint(control)?, control)?
                .times(&gram.inverse(control)?, control)?;
            let square = pairing
                .map(Cyclotomic::conjugate)
                .times(&pairing, control)?
                .at(0, 0)
                .clone();
            let Some(root) = square_root(&square) else {
                continue;
            };
            let scale = reciprocal(&root, control)?;
            let i = Cyclotomic::root_of_unity(4, 1);
            // T is singular for at most d ratios of μ to its conjugate.
            for mu in (0..=d as i64).map(|n| &(&i * &n.into()) + &1.into()) {
                let factor = &mu.conjugate() * &scale;
                let entry = |a: usize, b: usize| {
                    &(pairing.at(a, b) * &factor) + &(&mu * &i64::from(a == b).into())
                };
                let change = PackedMatrix::from_fn([d, d], control, entry)?;
                match change.independent_rows(d, control) {
                    Err(Error::Wrong(_)) => {}
                    outcome => return outcome.map(|_| Some(change)),
                }
            }
        }
        Err(Error::Limit(format!(
            "component {} was split over a field that is not real, and no cyclotomic real form was found; \
             adapt gives one in floating point",
            self.component + 1
        )))
    }
}

/// A number whose absolute square is `x`, if that is a positive rational with small prime factors.
fn square_root(x: &Cyclotomic) -> Option<Cyclotomic> {
    let rational = x.to_rational().filter(Signed::is_positive)?;
    let mut root = Cyclotomic::fraction(1, rational.denom().clone());
    for (p, exponent) in factors(
        (rational.numer() * rational.denom())
            .to_u64()
            .filter(|&n| n < 1 << 48)?,
    ) {
        root = &root * &(p.pow(exponent / 2) as i64).into();
        if exponent % 2 == 1 {
            AbelianField::check_conductor(4 * p * root.conductor())
                .ok()
                .filter(|()| p < 1000)?;
            // Gauss's sum, or 1 + i.
            let order = if p == 2 { 4 } else { p };
            let terms =
                Vec::from_iter((0..p).map(|a| Cyclotomic::root_of_unity(order, a * a % order)));
            root = &root * &Cyclotomic::sum(&terms);
        }
    }
    Some(root)
}
