//! A shallow Schreier tree for each orbit, over nearly random elements and their inverses.
//!
//! It keeps one byte for a point and grows on all threads, which `OrbitSearch` does not.

use fastrand::Rng;
use rayon::prelude::*;

use crate::base::{Control, Result};
use crate::group::{CHUNK, Orbit, PointSet, ProductReplacement, invert, orbits, tabulate};

/// Names an element that labels edges. Letters 2k and 2k + 1 are inverse to each other.
pub(super) type Letter = u8;

const ROOT: Letter = Letter::MAX;
const UNSEEN: Letter = Letter::MAX - 1;
const MAX_SLOTS: usize = 120;

/// For each point, a short word that takes it to the base of its orbit.
#[derive(Clone)]
pub(super) struct Tree {
    letters: Vec<Vec<u32>>,
    /// The letter that takes each point to its parent.
    edges: Vec<Letter>,
    depth: usize,
}

#[derive(PartialEq)]
enum Growth {
    Complete,
    TooDeep,
    /// The letters generate a subgroup with more orbits.
    Stuck,
}

impl Tree {
    /// The tree and the orbits.
    ///
    /// A tree from the first point that reaches all others shows that there is one orbit. So in a
    /// large degree the search for orbits, which is not parallel, waits for that to fail.
    pub fn new(
        degree: usize,
        generators: &[&[u32]],
        rng: &mut Rng,
        control: &Control,
    ) -> Result<(Self, Vec<Orbit>)> {
        let find_orbits = || orbits::orbits(degree, generators, control);
        let mut guessed = degree > CHUNK && orbits::first_is_long(degree, generators, control)?;
        let mut orbits = if guessed {
            let length = degree as u32;
            vec![Orbit { base: 0, length }]
        } else {
            find_orbits()?
        };
        if generators.is_empty() {
            let tree = Self {
                letters: Vec::new(),
                edges: vec![ROOT; degree],
                depth: 0,
            };
            return Ok((tree, orbits));
        }
        control.report("Schreier tree", 0, 0)?;
        let mut shuffle = ProductReplacement::new(generators, rng, control)?;
        // Products cost little at small degree, where a longer start makes better samples.
        shuffle.step(((1 << 19) / degree).clamp(16, 64), rng, control)?;
        let mut max_depth = degree.ilog2() as usize + 2;
        loop {
            let mut tree = Self::over(shuffle, control)?;
            let mut growth = tree.grow(&orbits, max_depth, control)?;
            if growth != Growth::Complete && std::mem::take(&mut guessed) {
                orbits = find_orbits()?;
                if orbits.len() > 1 {
                    growth = tree.grow(&orbits, max_depth, control)?;
                }
            }
            let added = match growth {
                Growth::Complete => return Ok((tree, orbits)),
                Growth::TooDeep => 1,
                Growth::Stuck => tree.letters.len() / 4,
            };
            shuffle = ProductReplacement {
                slots: tree.letters.into_iter().step_by(2).collect(),
            };
            shuffle.slots.truncate(MAX_SLOTS - added);
            for _ in 0..added {
                shuffle.add_slot(generators, rng, control)?;
            }
            shuffle.step(5 * shuffle.slots.len(), rng, control)?;
            max_depth += 2;
        }
    }

    fn over(shuffle: ProductReplacement, control: &Control) -> Result<Self> {
        let degree = shuffle.slots[0].len();
        let slots = shuffle.slots.par_iter();
        let slots = slots.with_min_len(CHUNK.div_ceil(degree));
        let inverses: Result<Vec<_>> = slots.map(|slot| invert(slot, control)).collect();
        let pairs = shuffle.slots.into_iter().zip(inverses?);
        Ok(Self {
            letters: pairs.flat_map(<[_; 2]>::from).collect(),
            edges: Vec::new(),
            depth: 0,
        })
    }

    /// Breadth-first search from all bases: outwards while the frontier is small, then inwards.
    fn grow(&mut self, orbits: &[Orbit], max_depth: usize, control: &Control) -> Result<Growth> {
        self.edges = tabulate(self.letters[0].len(), control, |_| UNSEEN)?;
        self.depth = 0;
        let mut seen = PointSet::new(self.degree());
        let mut frontier: Vec<u32> = orbits.iter().map(|orbit| orbit.base).collect();
        for &base in &frontier {
            seen.insert(base);
            self.edges[base as usize] = ROOT;
        }
        let mut unseen = self.degree() - frontier.len();
        while unseen > 0 {
            if self.depth == max_depth {
                return Ok(Growth::TooDeep);
            }
            self.depth += 1;
            let reached = if frontier.len() * 24 < unseen {
                frontier = self.reach_outwards(&frontier, &mut seen, control)?;
                frontier.len()
            } else {
                self.reach_inwards(&mut seen, control)?
            };
            if reached == 0 {
                return Ok(Growth::Stuck);
            }
            unseen -= reached;
        }
        Ok(Growth::Complete)
    }

    /// Attaches the unseen neighbours of `frontier`, and returns them.
    fn reach_outwards(
        &mut self,
        frontier: &[u32],
        seen: &mut PointSet,
        control: &Control,
    ) -> Result<Vec<u32>> {
        let mut reached = Vec::new();
        for (images, letter) in self.letters.iter().zip(0..) {
            for chunk in frontier.chunks(CHUNK) {
                control.check()?;
                let start = reached.len();
                reached.extend(chunk.iter().map(|&point| images[point as usize]));
                let mut end = start;
                for index in start..reached.len() {
                    reached[end] = reached[index];
                    end += usize::from(seen.insert(reached[index]));
                }
                reached.truncate(end);
                for &point in &reached[start..] {
                    self.edges[point as usize] = letter ^ 1;
                }
            }
        }
        Ok(reached)
    }

    /// Attaches each unseen point that has a seen neighbour, and counts them. The letters are
    /// read in order here, and each task writes only the entries of its own points.
    fn reach_inwards(&mut self, seen: &mut PointSet, control: &Control) -> Result<usize> {
        let before = seen.clone();
        let letters = &self.letters;
        let task = |(index, (edges, words)): (usize, (&mut [Letter], &mut [u64]))| {
            let start = index * CHUNK;
            let (mut waiting, mut count) = (vec![0u16; edges.len()], 0);
            for (offset, &edge) in edges.iter().enumerate() {
                waiting[count] = offset as u16;
                count += usize::from(edge == UNSEEN);
            }
            let unseen = count;
            for (images, letter) in letters.iter().zip(0..) {
                let images = &images[start..];
                for position in 0..std::mem::take(&mut count) {
                    let offset = waiting[position];
                    edges[offset as usize] = letter;
                    waiting[count] = offset;
                    count += usize::from(!before.contains(images[offset as usize]));
                }
            }
            for &offset in &waiting[..count] {
                edges[offset as usize] = UNSEEN;
            }
            for (word, edges) in words.iter_mut().zip(edges.chunks(64)) {
                let bits = edges.iter().rev();
                *word = bits.fold(0, |word, &edge| word << 1 | u64::from(edge != UNSEEN));
            }
            control.check().map(|()| unseen - count)
        };
        let chunks = self.edges.par_chunks_mut(CHUNK);
        let chunks = chunks.zip(seen.0.par_chunks_mut(CHUNK / 64));
        chunks.enumerate().map(task).sum()
    }

    pub fn degree(&self) -> usize {
        self.edges.len()
    }

    /// The length of the longest path.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The number of letters, which is 0 for the trivial group alone.
    pub fn alphabet(&self) -> Letter {
        self.letters.len() as Letter
    }

    pub fn images(&self, letter: Letter) -> &[u32] {
        &self.letters[letter as usize]
    }

    /// The images of each letter of `word`.
    pub fn factors(&self, word: &[Letter]) -> Vec<&[u32]> {
        word.iter().map(|&letter| self.images(letter)).collect()
    }

    /// The letter that takes `point` to its parent, and the parent. A base has none.
    #[inline]
    pub fn parent(&self, point: u32) -> Option<(Letter, u32)> {
        let letter = self.edges[point as usize];
        (letter != ROOT).then(|| (letter, self.images(letter)[point as usize]))
    }

    /// Whether `letter` takes `point` to its parent.
    pub fn has_edge(&self, point: u32, letter: Letter) -> bool {
        self.edges[point as usize] == letter
    }

    /// The word that takes `point` to the base of its orbit.
    pub fn word_to_base(&self, point: u32) -> Vec<Letter> {
        let steps = std::iter::successors(self.parent(point), |&(_, next)| self.parent(next));
        steps.map(|(letter, _)| letter).collect()
    }

    /// The word that takes the base of its orbit to `point`.
    pub fn word_from_base(&self, point: u32) -> Vec<Letter> {
        let word = self.word_to_base(point);
        word.iter().rev().map(|letter| letter ^ 1).collect()
    }

    pub fn bytes(&self) -> usize {
        self.degree() * (1 + 4 * self.letters.len())
    }
}
