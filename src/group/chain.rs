//! A lower bound on the order of a group of small degree, by the random Schreier-Sims method.
//!
//! The generators of each level fix the bases of the levels before it. So the group's order is at
//! least the product of the orbits' lengths, however few elements have been sifted. It is
//! no more than that if every Schreier generator sifts to the identity.

use num_bigint::BigUint;
use rayon::prelude::*;

use super::passes::{apply, invert, map};
use super::schreier::{Edge, OrbitSearch, UNSEEN};
use crate::base::{Control, Result};

/// The number of images that the generators of all levels may hold together.
const MAX_IMAGES: usize = 1 << 25;

/// An orbit with its Schreier tree.
struct Level {
    base: u32,
    /// Letters 2k and 2k + 1 are inverse to each other.
    letters: Vec<Vec<u32>>,
    orbit: OrbitSearch<u32, Vec<u32>>,
}

impl Level {
    /// Adds a generator, and grows the tree anew so that it gets shallower.
    fn extend(&mut self, generator: Vec<u32>, control: &Control) -> Result<()> {
        let degree = generator.len();
        let inverse = invert(&generator, control)?;
        self.letters.extend([generator, inverse]);
        self.orbit = OrbitSearch::of_point(self.base, degree, &self.letters, control)?;
        Ok(())
    }

    fn length(&self) -> usize {
        self.orbit.points.len()
    }

    /// The letters that take `point` to the base, if it is in the orbit.
    fn way_up(&self, point: u32) -> Option<impl Iterator<Item = &[u32]> + use<'_>> {
        let place = self.orbit.places[point as usize];
        let back = |edge: Edge| &self.letters[edge.generator as usize ^ 1][..];
        (place != UNSEEN).then(|| self.orbit.tree.way_up(place).map(back))
    }

    /// Multiplies `element` by letters until it fixes the base. Gives up where it takes the base
    /// out of the orbit, or too far down the tree. Returns the number of products.
    fn strip(&self, element: &mut [u32], control: &Control) -> Result<usize> {
        let most = self.length().ilog2() as usize + 4;
        let way = self.way_up(element[self.base as usize]);
        let mut products = 0;
        for letter in way.into_iter().flatten().take(most) {
            apply(element, letter, control)?;
            products += 1;
        }
        Ok(products)
    }
}

/// A stabilizer chain that may be incomplete.
#[derive(Default)]
pub(crate) struct Chain {
    levels: Vec<Level>,
    images: usize,
    /// About how many array look-ups it has taken.
    pub work: u64,
}

impl Chain {
    /// The lower bound.
    pub fn order(&self) -> BigUint {
        self.levels.iter().map(Level::length).product()
    }

    pub fn is_full(&self) -> bool {
        self.images > MAX_IMAGES
    }

    /// About the look-ups of [`Self::is_complete`], for so many `generators` and `points` of a base.
    pub fn work_to_verify(&self, generators: usize, points: usize) -> u64 {
        let (mut work, mut steps, mut letters) = (0u64, 0, 0);
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let way = u64::from(level.length().ilog2()) + 1;
            (steps, letters) = (steps + way, letters + level.letters.len() / 2);
            let products =
                level.length() as u64 * if depth == 0 { generators } else { letters } as u64;
            let each = (steps + way) * (points + self.levels.len()) as u64;
            work = work.saturating_add(products.saturating_mul(each));
        }
        work
    }

    /// Whether the lower bound is the order of the group of the `generators`, from which all that was
    /// sifted must come. Only the identity may fix all the points of `base`.
    pub fn is_complete(
        &self,
        generators: &[&[u32]],
        base: &[u32],
        control: &Control,
    ) -> Result<bool> {
        let bases = self.levels.iter().map(|level| level.base);
        let points = Vec::from_iter(bases.chain(base.iter().copied()));
        if self.levels.is_empty() {
            let is_identity = |g: &&[u32]| base.iter().all(|&x| g[x as usize] == x);
            return Ok(generators.iter().all(is_identity));
        }
        for (depth, level) in self.levels.iter().enumerate() {
            let deeper = self.levels[depth..].iter();
            let deeper = deeper.flat_map(|level| level.letters.iter().step_by(2));
            let moves = match depth {
                0 => generators.to_vec(),
                _ => deeper.map(Vec::as_slice).collect(),
            };
            let check = |place: u32| {
                control.report("proof of the group order", depth, self.levels.len())?;
                let mut carried = points.clone();
                for letter in level.orbit.tree.word(place) {
                    map(&mut carried, &level.letters[letter]);
                }
                Ok(moves.iter().all(|images| {
                    let mut moved = carried.clone();
                    map(&mut moved, images);
                    self.sifts(depth, &mut moved) && moved == points
                }))
            };
            let orbit = (0..level.length() as u32).into_par_iter();
            if !orbit.map(check).try_reduce(|| true, |a, b| Ok(a && b))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Strips an element by the levels from `depth` on. It is given by some `images`, first those of
    /// the levels' bases.
    fn sifts(&self, depth: usize, images: &mut [u32]) -> bool {
        (self.levels.iter().enumerate().skip(depth)).all(|(depth, level)| {
            let way = level.way_up(images[depth]);
            way.map(|way| way.for_each(|letter| map(images, letter)))
                .is_some()
        })
    }

    /// Takes in an element of the group, and tells whether the chain was changed by it.
    pub fn sift(&mut self, mut element: Vec<u32>, control: &Control) -> Result<bool> {
        let degree = element.len();
        let mut depth = 0;
        while let Some(level) = self.levels.get(depth) {
            self.work += (degree * level.strip(&mut element, control)?) as u64;
            if element[level.base as usize] != level.base {
                break;
            }
            depth += 1;
        }
        if depth == self.levels.len() {
            let Some((base, _)) = (0..).zip(&element).find(|&(point, &image)| image != point)
            else {
                return Ok(false);
            };
            self.levels.push(Level {
                base,
                letters: Vec::new(),
                orbit: OrbitSearch::default(),
            });
        }
        let level = &mut self.levels[depth];
        level.extend(element, control)?;
        self.images += 2 * degree;
        self.work += (2 * degree + level.length() * level.letters.len()) as u64;
        Ok(true)
    }
}
