//! Generators that are square matrices over the cyclotomic numbers.

use std::sync::Arc;

use crate::arith::Cyclotomic;
use crate::base::{Error, Result};

/// Square matrices of one size, which act on rows. That they make a finite group is checked when
/// they are split.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct MatrixGroup {
    degree: usize,
    generators: Arc<Vec<Vec<Cyclotomic>>>,
}

impl MatrixGroup {
    /// Each generator lists its entries row by row.
    ///
    /// # Errors
    /// [`Error::Input`] if the degree is 0, or a generator has not its square of entries.
    pub fn new(degree: usize, generators: Vec<Vec<Cyclotomic>>) -> Result<Self> {
        if degree == 0 {
            return Err(Error::Input("the degree must be at least 1".into()));
        }
        let is_square = |entries: &Vec<_>| Some(entries.len()) == degree.checked_mul(degree);
        if let Some(index) = generators.iter().position(|g| !is_square(g)) {
            return Err(Error::Input(format!(
                "generator {} is not a {degree} x {degree} matrix",
                index + 1
            )));
        }
        Ok(Self {
            degree,
            generators: Arc::new(generators),
        })
    }

    /// The number of rows of each matrix.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The entries of each generator, row by row.
    pub fn generators(&self) -> &[Vec<Cyclotomic>] {
        &self.generators
    }
}
