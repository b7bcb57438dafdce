//! Suborbits by random elements of a point stabilizer, which are words and never multiplied out.
//!
//! If a suborbit is still in several cells, a uniformly random element takes any given point of
//! the smallest of them to another cell at least half of the time. So a sample need only be
//! evaluated on one point of each cell, and once cells are few it costs next to nothing.

use fastrand::Rng;

use super::tree::{Letter, Tree};
use super::union_find::UnionFind;
use crate::base::{Control, Result};
use crate::group::{ProductReplacement, SLOTS, copy};

/// Sampling ends when this many samples in a row have merged nothing.
pub(super) const QUIET_SAMPLES: usize = 40;

/// A source of elements of the point stabilizers.
pub(super) struct Sampler<'a> {
    generators: &'a [&'a [u32]],
    tree: &'a Tree,
    rng: Rng,
    /// Elements that go on being mixed where the tree's letters alone are slow to merge cells.
    shuffle: Option<ProductReplacement>,
    control: &'a Control,
}

/// The number of cells up to which a forest is sampled in full even if it passes the limit on
/// the rank. Above it, the samples only confirm that most cells are suborbits.
pub(super) fn thorough_cells(control: &Control) -> usize {
    control.limits().rank.saturating_mul(2).max(1 << 17)
}

impl<'a> Sampler<'a> {
    pub fn new(
        generators: &'a [&'a [u32]],
        tree: &'a Tree,
        rng: Rng,
        control: &'a Control,
    ) -> Self {
        Self {
            generators,
            tree,
            rng,
            shuffle: None,
            control,
        }
    }

    /// Merges cells under the stabilizer of `base` until they are stable, or only `fewest`.
    pub fn settle(&mut self, forest: &mut UnionFind, base: u32, fewest: usize) -> Result<()> {
        let (degree, control) = (self.tree.degree(), self.control);
        if forest.roots().len() == degree && degree > fewest {
            forest.merge(None, &self.short_sample(base), control)?;
        }
        let (mut quiet, mut work, mut step_at) = (0, 0, 16 * degree);
        while quiet < QUIET_SAMPLES && forest.roots().len() > fewest {
            control.report("suborbits", 0, 0)?;
            let cells = forest.roots().len();
            let thin = cells > thorough_cells(control) && quiet >= 2;
            let probes = if thin { 4096 } else { (degree / 128).min(128) };
            let probes: Vec<u32> = (0..probes).map(|_| self.rng.u32(..degree as u32)).collect();
            let rng = &mut self.fork();
            let word = self.sample(base, (4096 / cells).min(48), rng);
            let mut merged = forest.merge(Some(&probes), &word, control)?;
            if !thin {
                merged |= forest.merge(None, &word, control)?;
                work += cells * word.len();
            }
            quiet = if merged { 0 } else { quiet + 1 };
            // Where samples cost whole passes, a share of that goes into making them better.
            if work > step_at {
                self.step(((work - step_at) / degree / 4).clamp(2, 16))?;
                step_at = work + 4 * degree;
            }
        }
        Ok(())
    }

    /// A generator of random numbers for `sample`.
    pub fn fork(&mut self) -> Rng {
        self.rng.fork()
    }

    /// Makes later samples more nearly uniform.
    pub fn step(&mut self, products: usize) -> Result<()> {
        let shuffle = match &mut self.shuffle {
            Some(shuffle) => shuffle,
            empty => {
                let letters = (0..self.tree.alphabet()).step_by(2);
                let slots = letters.map(|letter| copy(self.tree.images(letter), self.control));
                let slots = slots.collect::<Result<_>>()?;
                empty.insert(ProductReplacement { slots })
            }
        };
        shuffle.step(products, &mut self.rng, self.control)?;
        Ok(())
    }

    /// A random word with no letter next to its inverse, and the image of `point` under it.
    fn walk(&self, mut point: u32, length: usize, rng: &mut Rng) -> (Vec<Letter>, u32) {
        let mut word: Vec<Letter> = Vec::with_capacity(length);
        while word.len() < length {
            let letter = rng.u8(..self.tree.alphabet());
            if word.last() != Some(&(letter ^ 1)) {
                word.push(letter);
                point = self.tree.images(letter)[point as usize];
            }
        }
        (word, point)
    }

    /// An element that fixes `base`: a random walk, `extra` steps longer than the tree needs
    /// for it to leave the tree's edges, and then the way back.
    pub fn sample(&self, base: u32, extra: usize, rng: &mut Rng) -> Vec<&[u32]> {
        let tree = self.tree;
        let length = tree.depth().min(12) + extra + rng.usize(..4);
        let (walk, mut point) = self.walk(base, length, rng);
        let mut word = tree.factors(&walk);
        if self.generators.len() > SLOTS {
            // The letters may generate a proper subgroup.
            word.extend(self.generators.iter().filter(|_| rng.bool()));
        }
        if let Some(ProductReplacement { slots }) = &self.shuffle {
            word.extend((0..3).map(|_| &slots[rng.usize(..slots.len())][..]));
        }
        for images in &word[walk.len()..] {
            point = images[point as usize];
        }
        word.extend(tree.factors(&tree.word_to_base(point)));
        word
    }

    /// The shortest of many closed walks from `base`, for evaluation on all points. By the
    /// birthday effect it is about half as long as a random one.
    fn short_sample(&mut self, base: u32) -> Vec<&'a [u32]> {
        let tree = self.tree;
        let (rng, mut best) = (&mut self.fork(), None::<Vec<Letter>>);
        for _ in 0..(tree.degree() / 1024).clamp(8, 4096) {
            let length = tree.depth() / 2 + rng.usize(1..4);
            let (mut word, point) = self.walk(base, length, rng);
            let back = tree.word_to_base(point);
            let retraces = word.last().is_some_and(|l| back.first() == Some(&(l ^ 1)));
            word.extend(back);
            if !retraces && best.as_ref().is_none_or(|best| word.len() < best.len()) {
                best = Some(word);
            }
        }
        tree.factors(&best.unwrap_or_default())
    }
}
