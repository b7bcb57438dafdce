//! The real form of a component of indicator 1 whose matrices are not real, by Hilbert's theorem 90.
//!
//! There is a J with conj(M) J = J M, and conj(J) J is a positive number c. Once J is scaled so that
//! c is 1, any invertible T = μ + conj(μ) J makes T M T^-1 real.

use num_traits::{Signed, ToPrimitive};

use super::{RealForm, are_real};
use crate::arith::{AbelianField, Cyclotomic, factors};
use crate::base::{Control, Error, Result};
use crate::linalg::{PackedMatrix, reciprocal};

impl RealForm<'_> {
    /// T, unless the matrices are real already.
    pub(super) fn descent(&self) -> Result<Option<PackedMatrix>> {
        let Self {
            decomposed,
            index,
            control,
            ..
        } = *self;
        let Some(rebased) = decomposed.space.rebased(index, control)? else {
            return self.descent_in_source();
        };
        let matrices = decomposed.matrices(index, None, control)?;
        if are_real(matrices.iter().flat_map(PackedMatrix::values)) {
            return Ok(None);
        }
        let back = rebased.change.inverse(control)?;
        match self.descent_in_source()? {
            Some(change) => change.times(&back, control).map(Some),
            None => Ok(Some(back)),
        }
    }

    fn descent_in_source(&self) -> Result<Option<PackedMatrix>> {
        let (ring, own) = self.decomposed.source(self.index)?;
        let control = self.control;
        let projectors = &ring.component(own, control)?.projectors;
        if are_real(projectors[0].numbers()) {
            return Ok(None);
        }
        let basis = |copy| ring.wedderburn(control).basis(own, Some(copy));
        let conjugate = basis(0)?.map(Cyclotomic::conjugate);
        // The conjugate basis is a sum of multiples of J B_j, and the B_j are orthogonal.
        for copy in 0..projectors.len() {
            let pairing =
                conjugate.times(&basis(copy)?.dual(control)?.adjoint(control)?, control)?;
            let square = pairing
                .map(Cyclotomic::conjugate)
                .times(&pairing, control)?;
            if let Some(root) = square_root(square.at(0, 0)) {
                return regular_change(&pairing, &reciprocal(&root, control)?, control).map(Some);
            }
        }
        Err(Error::Limit(format!(
            "component {} was split over a field that is not real, and no cyclotomic real form was found; \
             adapt gives one in floating point",
            self.index + 1
        )))
    }
}

/// μ + conj(μ) J, where J is `scale` times the `pairing`. It is singular for at most d ratios of μ to its conjugate.
fn regular_change(
    pairing: &PackedMatrix,
    scale: &Cyclotomic,
    control: &Control,
) -> Result<PackedMatrix> {
    let shape = pairing.shape();
    for n in 0..=shape[0] as i64 {
        let mu = &Cyclotomic::from(n).turned(1, 4) + &1.into();
        let factor = &mu.conjugate() * scale;
        let entry = |a, b| &(pairing.at(a, b) * &factor) + &(&mu * &i64::from(a == b).into());
        let change = PackedMatrix::from_fn(shape, control, entry)?;
        if change.has_independent_rows(control)? {
            return Ok(change);
        }
    }
    Err(Error::Wrong("no real form was regular".into()))
}

/// A number whose absolute square is `x`, if that is a positive rational with small prime factors.
fn square_root(x: &Cyclotomic) -> Option<Cyclotomic> {
    let rational = x.to_rational().filter(Signed::is_positive)?;
    let mut root = Cyclotomic::fraction(1, rational.denom().clone());
    let product = (rational.numer() * rational.denom()).to_u64();
    for (p, exponent) in factors(product.filter(|&n| n < 1 << 48)?) {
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
