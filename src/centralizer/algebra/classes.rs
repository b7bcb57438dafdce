//! Which orbitals are told apart by some matrices, with their products and transposes.

use std::collections::HashMap;
use std::hash::Hash;

use fastrand::Rng;

use super::Algebra;
use super::reduction::Reduction;
use crate::base::Result;

/// A partition of the orbitals into sets whose unions are known to be preserved.
#[derive(Clone)]
pub(crate) struct OrbitalClasses {
    class: Vec<usize>,
    count: usize,
}

impl OrbitalClasses {
    /// What the orbits on points tell apart.
    pub fn by_orbits(algebra: &Algebra) -> Self {
        let (list, class) = (algebra.orbitals(), vec![0; algebra.rank()]);
        let mut classes = Self { class, count: 1 };
        classes.refine(|r| (list[r].source, list[r].target, list[r].is_diagonal()));
        classes
    }

    /// Cuts the classes by `key`, and tells whether that changed them.
    pub fn refine<K: Hash + Eq>(&mut self, key: impl Fn(usize) -> K) -> bool {
        let mut numbers = HashMap::new();
        for (r, class) in self.class.iter_mut().enumerate() {
            let next = numbers.len();
            *class = *numbers.entry((*class, key(r))).or_insert(next);
        }
        std::mem::replace(&mut self.count, numbers.len()) < self.count
    }

    pub fn is_discrete(&self) -> bool {
        self.count == self.class.len()
    }

    /// Cuts by the transpose and by products of random combinations of classes, until that stops
    /// helping. Bad luck leaves the classes too coarse, which only costs another witness.
    pub fn close(&mut self, reduction: &Reduction, rng: &mut Rng) -> Result<()> {
        while !self.is_discrete() {
            let [x, y] = [(); 2].map(|()| {
                let weights = reduction.field.random_vector(self.count, rng);
                self.class.iter().map(|&c| weights[c]).collect::<Vec<_>>()
            });
            let product = reduction.product(&x, &y)?;
            let transposed = reduction.algebra.transposed(&self.class);
            if !self.refine(|r| (product[r], transposed[r])) {
                break;
            }
        }
        Ok(())
    }
}
