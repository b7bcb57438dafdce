//! The values of the irreducible characters at group elements, with no character table.

use num_traits::One;

use super::Wedderburn;
use crate::arith::Cyclotomic;
use crate::base::{Result, require};

impl Wedderburn<'_> {
    /// For each component, the trace of its matrix at `elements` of the group, given by their images.
    ///
    /// For the central projector E, k χ(g) = tr(P(g) E) is the sum of the entries E[i^g, i].
    pub fn characters(self, elements: &[&[u32]]) -> Result<Vec<Vec<Cyclotomic>>> {
        let counts = self.each("characters", elements, |g| self.displacements(g))?;
        self.each("characters", self.components(), |component| {
            let share = Cyclotomic::fraction(1, component.multiplicity);
            let value = |counts: &Vec<(u32, usize)>| {
                self.control.check()?;
                let terms = counts.iter().map(|&(n, r)| (n, &component.central[r]));
                let value = &Cyclotomic::combination(terms) * &share;
                // The terms are in an integral basis, and a character value is an integer.
                require(value.denominator().is_one(), "a character value").map(|()| value)
            };
            counts.iter().map(value).collect()
        })
    }

    /// How many pairs (i^g, i) each orbital holds, where it holds any.
    fn displacements(self, images: &[u32]) -> Result<Vec<(u32, usize)>> {
        let mut counts = vec![0; self.orbitals.rank()];
        for (i, &image) in (0..).zip(images) {
            self.control.check()?;
            counts[self.orbitals.orbital_of(image, i)] += 1;
        }
        let counts = counts.into_iter().zip(0..);
        Ok(counts.filter(|entry| entry.0 > 0).collect())
    }
}
