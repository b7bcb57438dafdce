//! A reduced basis of an invariant lattice of a rational representation.

use num_bigint::BigInt;

use super::seysen;
use crate::arith::{Cyclotomic, reduce};
use crate::base::{Control, Error, Result};
use crate::linalg::{PackedMatrix, primitive_scale};

/// A basis, with the invariant form and the generators in it.
pub(super) struct Lattice {
    /// The basis, in the coordinates that it started from.
    pub basis: PackedMatrix,
    gram: PackedMatrix,
    generators: Vec<PackedMatrix>,
}

impl Lattice {
    /// The lattice that the first basis and its images span.
    pub fn spanned(
        generators: &[PackedMatrix],
        gram: &PackedMatrix,
        control: &Control,
    ) -> Result<Self> {
        let basis = PackedMatrix::identity(gram.shape()[0], control)?;
        let mut lattice = Self {
            basis,
            gram: gram.clone(),
            generators: generators.to_vec(),
        };
        loop {
            control.report("lattice", 0, 0)?;
            lattice.take_in_images(control)?;
            if lattice.generators.iter().all(PackedMatrix::is_integral) {
                break;
            }
        }
        while let Some(change) = seysen::improvement(&lattice.gram, control)? {
            lattice.change(&change, control)?;
        }
        Ok(lattice)
    }

    fn change(&mut self, change: &PackedMatrix, control: &Control) -> Result<()> {
        self.basis = change.times(&self.basis, control)?;
        self.gram = change
            .times(&self.gram, control)?
            .times(&change.adjoint(control)?, control)?;
        for g in &mut self.generators {
            *g = change.conjugated(g, control)?;
        }
        Ok(())
    }

    /// Goes over to a reduced basis of the span of the basis and its images.
    fn take_in_images(&mut self, control: &Control) -> Result<()> {
        let d = self.gram.shape()[0];
        let mut vectors = vec![PackedMatrix::identity(d, control)?];
        for g in &self.generators {
            let outside = Vec::from_iter(
                (0..d).filter(|&i| (0..d).any(|j| *g.at(i, j).denominator() != 1.into())),
            );
            if !outside.is_empty() && vectors.len() < 4 {
                vectors.push(g.select_rows(&outside, control)?);
            }
        }
        let vectors = PackedMatrix::stack(d, &vectors, control)?;
        let gram = vectors
            .times(&self.gram, control)?
            .times(&vectors.adjoint(control)?, control)?;
        let scale = primitive_scale(gram.values());
        let whole = |x: &Cyclotomic| {
            (x * &scale)
                .to_rational()
                .map_or(BigInt::ZERO, |x| x.to_integer())
        };
        let values = Vec::from_iter(gram.values().iter().map(whole));
        let integers = Vec::from_iter(
            gram.rows()
                .map(|row| Vec::from_iter(row.iter().map(|&at| values[at as usize].clone()))),
        );
        let Some(products) = reduce(&integers, control)?.filter(|basis| basis.len() == d) else {
            return Err(Error::Limit("the lattice is too large to reduce in floating point; the default basis needs no reduction".into()));
        };
        // Each vector is known by its inner products with the old basis.
        self.gram = self.gram.map(|x| x * &scale);
        let products = PackedMatrix::from_fn([d, d], control, |i, j| {
            Cyclotomic::fraction(products[j][i].clone(), 1)
        })?;
        let change = self.gram.solve(&products, control)?.transposed(control)?;
        self.change(&change, control)
    }
}
