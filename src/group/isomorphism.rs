//! The Schreier graph of one orbit, numbered from a base point, and isomorphisms between two.
//!
//! Points are numbered as a breadth-first search meets them, and each basis vector is scaled so
//! that the edge that meets it has no phase. So two orbits with equal graphs are isomorphic, base
//! to base.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::schreier::{Edge, SchreierVector};
use crate::base::{Control, Result};

/// How many of the generators enter a fingerprint.
const FINGERPRINTED: usize = 8;

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct SchreierGraph {
    pub length: usize,
    pub generators: usize,
    /// Point by point, the image under each generator.
    pub images: Vec<u32>,
    /// The phase of each edge. It is empty for permutations.
    pub phases: Vec<u32>,
}

/// A point, and the phase by which its basis vector is scaled.
pub(crate) type Scaled = (u32, u32);

/// Two words that take the base to the same vector, once the second is scaled by `phase`.
struct Relation {
    words: [Vec<usize>; 2],
    phase: u32,
}

impl SchreierGraph {
    pub fn image(&self, point: u32, generator: usize) -> u32 {
        self.images[point as usize * self.generators + generator]
    }

    pub fn phase(&self, point: u32, generator: usize) -> u32 {
        let edge = point as usize * self.generators + generator;
        self.phases.get(edge).copied().unwrap_or(0)
    }

    fn step(&self, (point, phase): Scaled, generator: usize, root: u32) -> Scaled {
        let phase = (phase + self.phase(point, generator)) % root;
        (self.image(point, generator), phase)
    }

    /// A hash that isomorphic orbits share: of the fixed points of some short words.
    pub fn fingerprint(&self, control: &Control) -> Result<u64> {
        let (mut counts, points) = (vec![self.length], 0..self.length as u32);
        for g in 0..self.generators.min(FINGERPRINTED) {
            control.check()?;
            counts.push(points.clone().filter(|&p| self.image(p, g) == p).count());
            for h in 0..=g {
                let returns = |&p: &u32| self.image(self.image(p, g), h) == p;
                counts.push(points.clone().filter(returns).count());
            }
        }
        Ok(FxBuildHasher.hash_one(counts))
    }

    /// Where an isomorphism onto `other`, of the same length, takes each point. Of all there are,
    /// it is the one that takes the base to the first point that it can.
    ///
    /// A failed attempt yields an element of the base's stabilizer, which rules out every point
    /// that it moves. These elements generate ever larger subgroups, so few attempts fail.
    pub fn isomorphism(
        &self,
        other: &Self,
        root: u32,
        control: &Control,
    ) -> Result<Option<Vec<Scaled>>> {
        let mut relations: Vec<Relation> = Vec::new();
        for candidate in 0..other.length as u32 {
            control.check()?;
            if relations.iter().all(|r| other.obeys(r, candidate, root)) {
                match self.extend(other, candidate, root, control)? {
                    Ok(map) => return Ok(Some(map)),
                    Err(relation) => relations.push(relation),
                }
            }
        }
        Ok(None)
    }

    fn obeys(&self, relation: &Relation, point: u32, root: u32) -> bool {
        let walk = |word: &[usize], phase| {
            (word.iter()).fold((point, phase), |at, &g| self.step(at, g, root))
        };
        walk(&relation.words[0], 0) == walk(&relation.words[1], relation.phase)
    }

    /// The isomorphism that takes the base to `start`, or a relation that `start` breaks.
    fn extend(
        &self,
        other: &Self,
        start: u32,
        root: u32,
        control: &Control,
    ) -> Result<std::result::Result<Vec<Scaled>, Relation>> {
        let mut map = vec![(start, 0)];
        let mut tree = SchreierVector::default();
        tree.push(None);
        for p in 0..self.length as u32 {
            if p % (1 << 16) == 0 {
                control.check()?;
            }
            for g in 0..self.generators {
                let (q, phase) = (self.image(p, g), self.phase(p, g));
                let (image, total) = other.step(map[p as usize], g, root);
                let found = (image, (total + root - phase) % root);
                if q as usize == map.len() {
                    map.push(found);
                    let generator = g as u32;
                    tree.push(Some(Edge { from: p, generator }));
                } else if map[q as usize] != found {
                    let mut first = tree.word(p);
                    first.push(g);
                    let words = [first, tree.word(q)];
                    return Ok(Err(Relation { words, phase }));
                }
            }
        }
        Ok(Ok(map))
    }
}
