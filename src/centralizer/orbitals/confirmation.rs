//! A second opinion on sampled rows, where a proof would be dear.
//!
//! The first samples are short words in a few elements. Those may generate a proper subgroup, as
//! in a p-group with many generators, or hold a generator that moves few points too seldom for it
//! to meet the base. Either way the cells are the suborbits of a subgroup, which no check of their
//! consistency can tell. So these samples come from all the generators, and hold each of them
//! about as often as the base's orbit has points.

use fastrand::Rng;
use rayon::prelude::*;

use super::partition::Partition;
use super::sampling::QUIET_SAMPLES;
use super::tree::Tree;
use super::union_find::UnionFind;
use crate::base::{Control, Result};
use crate::group::{Orbit, apply, apply_word, copy};

/// The weight that is wanted for each cell. It balances the passes that make heavy elements
/// against the long walks that light ones need.
const WEIGHT_FOR_A_CELL: usize = 16;

/// Elements that generate the whole group.
pub(super) struct Witnesses {
    elements: Vec<Vec<u32>>,
    /// Each element is a word that holds every generator at least this often.
    weight: usize,
}

impl Witnesses {
    /// For rows of up to `cells` cells. There must be a generator.
    pub fn new(
        generators: &[&[u32]],
        cells: usize,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Self> {
        let wanted = (WEIGHT_FOR_A_CELL * cells).min(generators[0].len());
        let count = generators.len().max(3);
        let start = |&images: &&[u32]| Ok((copy(images, control)?, 0));
        let slots = generators.iter().cycle().take(count).map(start);
        let mut slots: Vec<(Vec<u32>, usize)> = slots.collect::<Result<_>>()?;
        // Each sweep multiplies every slot by the one before it, so the last takes in all.
        while slots.iter().map(|slot| slot.1).sum::<usize>() < wanted * count {
            control.report("suborbits", 0, 0)?;
            slots.rotate_right(1);
            rng.shuffle(&mut slots[1..]);
            for next in 1..count {
                let (done, rest) = slots.split_at_mut(next);
                apply(&mut rest[0].0, &done[next - 1].0, control)?;
                rest[0].1 += done[next - 1].1;
            }
            slots[count - 1].1 = slots[count - 1].1.max(1);
        }
        Ok(Self {
            weight: slots.iter().map(|slot| slot.1).sum::<usize>() / count,
            elements: slots.into_iter().map(|slot| slot.0).collect(),
        })
    }

    /// An element that fixes the base of `orbit`. It ends in a random subproduct, and so lies
    /// outside any given proper subgroup at least half of the time.
    fn sample<'a>(&'a self, tree: &'a Tree, orbit: Orbit, rng: &mut Rng) -> Vec<&'a [u32]> {
        let length = 8 + orbit.length as usize / (2 * self.weight);
        let random = |_| &self.elements[rng.usize(..self.elements.len())][..];
        let mut word: Vec<&[u32]> = (0..length).map(random).collect();
        word.extend(self.elements.iter().filter(|_| rng.bool()).map(|x| &x[..]));
        let end = (word.iter()).fold(orbit.base, |point, images| images[point as usize]);
        word.extend(tree.factors(&tree.word_to_base(end)));
        word
    }

    /// The row of `orbit` with fewer cells, if a sample takes the least point of a cell out of it.
    pub fn merged(
        &self,
        tree: &Tree,
        orbit: Orbit,
        row: &Partition,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Option<UnionFind>> {
        let leak = |mut rng: Rng| {
            let (word, mut points) = (self.sample(tree, orbit, &mut rng), row.least.clone());
            apply_word(&mut points, &word, control)?;
            let leaks = (0..).zip(points).any(|(cell, x)| row.cell_of(x) != cell);
            Ok(leaks.then_some(word))
        };
        let forks: Vec<Rng> = (0..QUIET_SAMPLES).map(|_| rng.fork()).collect();
        let leaks: Vec<_> = forks.into_par_iter().map(leak).collect::<Result<_>>()?;
        if leaks.iter().all(Option::is_none) {
            return Ok(None);
        }
        let mut forest = UnionFind::of(row, tree.degree(), control)?;
        for word in leaks.iter().flatten() {
            forest.merge(None, word, control)?;
        }
        Ok(Some(forest))
    }
}
