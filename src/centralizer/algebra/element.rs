//! Exact arithmetic with elements of the algebra, given by their cyclotomic coefficients.

use num_bigint::BigInt;

use super::Algebra;
use super::reduction::Reduction;
use crate::arith::{Cyclotomic, Embedding, Width, common_field, height, lift, vanishes};
use crate::base::{Control, Error, Result};

impl Algebra {
    /// The coefficients of the product of two elements.
    ///
    /// # Errors
    /// [`Error::Input`] unless both have one coefficient for each orbital, and [`Error::Limit`] if
    /// together they generate a field of degree above 4096.
    pub fn product(
        &self,
        x: &[Cyclotomic],
        y: &[Cyclotomic],
        control: &Control,
    ) -> Result<Vec<Cyclotomic>> {
        self.check_length(x)?;
        self.check_length(y)?;
        let field = common_field(x.iter().chain(y), control)?;
        let image = |embedding: &Embedding| {
            let Some((x, y)) = embedding.values(x).zip(embedding.values(y)) else {
                return Ok(None);
            };
            let reduction = Reduction::new(self, embedding.field, control);
            reduction.product(&x, &y).map(Some)
        };
        let product = lift(&field, Width::Word, control, image)?;
        let bits = height(x) + height(y) + height(&product) + self.product_bits();
        let agrees = |embedding: &Embedding| {
            let both = image(embedding)?.zip(embedding.values(&product));
            Ok(both.map(|(a, b)| a == b))
        };
        if !vanishes(&field, bits, control, agrees)? {
            return Err(Error::Wrong("a product failed its exact check".into()));
        }
        Ok(product)
    }

    /// Refuses a list that is not one coefficient for each orbital.
    pub(crate) fn check_length<T>(&self, x: &[T]) -> Result<()> {
        if x.len() != self.rank() {
            return Err(Error::Input(format!(
                "an element has {} coefficients, but the algebra has rank {}",
                x.len(),
                self.rank()
            )));
        }
        Ok(())
    }

    /// The bits that multiplying and then subtracting can add to the heights of the operands.
    pub(crate) fn product_bits(&self) -> u64 {
        self.exact_degree().bits() + 1
    }

    /// The number of orbits on points.
    pub(crate) fn orbits(&self) -> usize {
        self.orbitals.partition_point(super::Orbital::is_diagonal)
    }

    /// The traces tr(A_r^T) of the identity.
    pub(crate) fn identity_traces(&self) -> Vec<i64> {
        let trace = |o: &super::Orbital| if o.is_diagonal() { o.size as i64 } else { 0 };
        self.orbitals.iter().map(trace).collect()
    }

    /// The trace of each A_r acting on the algebra itself.
    pub(crate) fn regular_traces(&self, control: &Control) -> Result<Vec<BigInt>> {
        let mut sums = vec![BigInt::ZERO; self.rank()];
        for r in 0..self.rank() {
            control.check()?;
            let numbers = self.exact_numbers(r).filter(|c| c.1 == r);
            numbers.for_each(|(p, _, count)| sums[p] += count);
        }
        Ok(sums)
    }

    /// The coefficients of the transposed matrix.
    pub(crate) fn transposed<T: Clone>(&self, x: &[T]) -> Vec<T> {
        Vec::from_iter(self.orbitals.iter().map(|o| x[o.transpose].clone()))
    }
}
