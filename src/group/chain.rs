//! A lower bound on the order of a group of small degree, by the random Schreier-Sims method.
//!
//! The generators of each level fix the bases of the levels before it. So the group's order is at
//! least the product of the orbits' lengths, however few elements have been sifted. It is
//! no more than that if every Schreier generator sifts to the identity.

use num_bigint::BigUint;
use rayon::prelude::*;

use super::passes::{apply, invert, map};
use crate::base::{Control, Result};

/// The number of images that the generators of all levels may hold together.
const MAX_IMAGES: usize = 1 << 25;

const UNSEEN: u32 = u32::MAX;

/// An orbit with its Schreier tree.
struct Level {
    base: u32,
    /// Letters 2k and 2k + 1 are inverse to each other.
    letters: Vec<Vec<u32>>,
    /// The letter that takes each point of the orbit, but the base, to its parent.
    edges: Vec<u32>,
    length: usize,
}

impl Level {
    /// Adds a generator, and grows the tree anew so that it gets shallower.
    fn extend(&mut self, generator: Vec<u32>, control: &Control) -> Result<()> {
        self.edges = vec![UNSEEN; generator.len()];
        self.edges[self.base as usize] = 0;
        let inverse = invert(&generator, control)?;
        self.letters.extend([generator, inverse]);
        let (mut orbit, mut next) = (vec![self.base], 0);
        while let Some(&point) = orbit.get(next) {
            control.check()?;
            next += 1;
            for (images, letter) in self.letters.iter().zip(0..) {
                let image = images[point as usize];
                if self.edges[image as usize] == UNSEEN {
                    self.edges[image as usize] = letter ^ 1;
                    orbit.push(image);
                }
            }
        }
        self.length = orbit.len();
        Ok(())
    }

    /// The letters that take a `point` of the orbit to the base.
    fn way_up(&self, mut point: u32) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let letter = (point != self.base).then(|| self.edges[point as usize] as usize)?;
            point = self.letters[letter][point as usize];
            Some(letter)
        })
    }

    /// Multiplies `element` by letters until it fixes the base. Gives up where it takes the base
    /// out of the orbit, or too far down the tree. Returns the number of products.
    fn strip(&self, element: &mut [u32], control: &Control) -> Result<usize> {
        let (base, most) = (self.base as usize, self.length.ilog2() as usize + 4);
        for products in 0..most {
            let letter = self.edges[element[base] as usize];
            if element[base] == self.base || letter == UNSEEN {
                return Ok(products);
            }
            apply(element, &self.letters[letter as usize], control)?;
        }
        Ok(most)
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
        self.levels.iter().map(|level| level.length).product()
    }

    pub fn is_full(&self) -> bool {
        self.images > MAX_IMAGES
    }

    /// About the look-ups of [`Self::is_complete`], for so many `generators` and `points` of a base.
    pub fn work_to_verify(&self, generators: usize, points: usize) -> u64 {
        let (mut work, mut steps, mut letters) = (0u64, 0, 0);
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let way = u64::from(level.length.ilog2()) + 1;
            (steps, letters) = (steps + way, letters + level.letters.len() / 2);
            let products =
                level.length as u64 * if depth == 0 { generators } else { letters } as u64;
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
        let points = Vec::from_iter(
            self.levels
                .iter()
                .map(|level| level.base)
                .chain(base.iter().copied()),
        );
        let Some(top) = self.levels.first() else {
            return Ok(generators
                .iter()
                .all(|g| base.iter().all(|&x| g[x as usize] == x)));
        };
        for (depth, level) in self.levels.iter().enumerate() {
            let deeper = self.levels[depth..]
                .iter()
                .flat_map(|level| level.letters.iter().step_by(2));
            let moves = if depth == 0 {
                generators.to_vec()
            } else {
                deeper.map(Vec::as_slice).collect()
            };
            let check = |point: u32| {
                control.report("proof of the group order", depth, self.levels.len())?;
                let mut carried = points.clone();
                for letter in Vec::from_iter(level.way_up(point)).into_iter().rev() {
                    map(&mut carried, &level.letters[letter ^ 1]);
                }
                Ok(moves.iter().all(|images| {
                    let mut moved = carried.clone();
                    map(&mut moved, images);
                    self.sifts(depth, &mut moved) && moved == points
                }))
            };
            let orbit = (0..top.edges.len() as u32)
                .into_par_iter()
                .filter(|&x| level.edges[x as usize] != UNSEEN);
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
            let is_inside = level.edges[images[depth] as usize] != UNSEEN;
            if is_inside {
                level
                    .way_up(images[depth])
                    .for_each(|letter| map(images, &level.letters[letter]));
            }
            is_inside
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
                edges: Vec::new(),
                length: 1,
            });
        }
        let level = &mut self.levels[depth];
        level.extend(element, control)?;
        self.images += 2 * degree;
        self.work += (2 * degree + level.length * level.letters.len()) as u64;
        Ok(true)
    }
}
