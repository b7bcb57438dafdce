//! A few nearly random group elements, by product replacement.

use fastrand::Rng;

use super::passes::{apply, copy, tabulate};
use crate::base::{Control, Result};

/// The slots that a new shuffle has. They generate the group unless it has more generators.
pub(crate) const SLOTS: usize = 4;

/// Group elements that are multiplied into one another, which keeps the group they generate.
pub(crate) struct ProductReplacement {
    pub slots: Vec<Vec<u32>>,
}

impl ProductReplacement {
    /// Deals out `generators`, of which there must be one at least.
    pub fn new(generators: &[&[u32]], rng: &mut Rng, control: &Control) -> Result<Self> {
        let slots = (0..SLOTS).map(|slot| copy(generators[slot % generators.len()], control));
        let mut shuffle = Self {
            slots: slots.collect::<Result<_>>()?,
        };
        for images in generators.iter().skip(SLOTS) {
            // Without the stirring, a generator could cancel an earlier one, such as its inverse.
            let slot = shuffle.step(1, rng, control)?;
            apply(&mut shuffle.slots[slot], images, control)?;
        }
        Ok(shuffle)
    }

    /// Adds a random subproduct of `generators`. It lies outside any given proper subgroup at
    /// least half of the time.
    pub fn add_slot(
        &mut self,
        generators: &[&[u32]],
        rng: &mut Rng,
        control: &Control,
    ) -> Result<()> {
        let mut slot = tabulate(self.slots[0].len(), control, |point| point as u32)?;
        for images in generators.iter().filter(|_| rng.bool()) {
            apply(&mut slot, images, control)?;
        }
        self.slots.push(slot);
        Ok(())
    }

    /// Multiplies a random slot by the one changed last, `products` times. As words in the
    /// generators, the slots then grow exponentially. Returns the slot changed last.
    pub fn step(&mut self, products: usize, rng: &mut Rng, control: &Control) -> Result<usize> {
        let count = self.slots.len();
        let mut last = rng.usize(..count);
        for _ in 0..products {
            let next = (last + rng.usize(1..count)) % count;
            let mut slot = std::mem::take(&mut self.slots[next]);
            apply(&mut slot, &self.slots[last], control)?;
            self.slots[next] = slot;
            last = next;
        }
        Ok(last)
    }
}
