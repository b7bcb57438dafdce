//! The direct check that a cell is invariant under the whole stabilizer of its base.
//!
//! The tree carries the cell to a set Γ(x) for each point x of the orbit. By Schreier's lemma the
//! cell is invariant exactly if Γ(x)^g = Γ(x^g) for every x and every generator g.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::SchreierGenerator;
use crate::base::{Control, Result, zeroed};
use crate::centralizer::orbitals::colouring::{Colour, Colouring};
use crate::centralizer::orbitals::tree::{Letter, Tree};
use crate::group::{CHUNK, apply, gather};

/// For how many points x of an orbit Γ(x) is stored; the others are computed when needed.
fn stored_sets(degree: usize, orbit: usize, cell: usize) -> usize {
    let capacity = (8 * degree).max(1 << 23);
    (capacity / cell).clamp(1, orbit)
}

/// About how many array look-ups the check of `colour` takes.
pub(super) fn work(colouring: Colouring, colour: &Colour, generators: usize) -> u64 {
    let points = colouring.orbits[colour.source].length as usize;
    let stored = stored_sets(colouring.tree.degree(), points, colour.length as usize);
    let steps = u64::from(stored < points) + u64::from((points / stored).ilog2()) / 3;
    let per_entry = 1 + steps + generators as u64 * (3 + steps);
    (colour.size + 8 * points as u64).saturating_mul(per_entry)
}

/// A set of points that is emptied by a change of stamp.
struct Marks {
    stamps: Vec<u16>,
    current: u16,
}

impl Marks {
    fn new(degree: usize) -> Self {
        Self {
            stamps: zeroed(degree),
            current: 0,
        }
    }

    /// Whether `images` takes all of `from` into `to`.
    fn maps_into(&mut self, from: &[u32], images: &[u32], to: &[u32]) -> bool {
        if self.current == u16::MAX {
            *self = Self::new(self.stamps.len());
        }
        self.current += 1;
        let (stamps, current) = (&mut self.stamps[..], self.current);
        to.iter().for_each(|&x| stamps[x as usize] = current);
        let mismatch = |&x: &u32| stamps[images[x as usize] as usize] ^ current;
        from.iter().fold(0, |any, x| any | mismatch(x)) == 0
    }
}

/// Checks the cells of one row.
pub(super) struct Checker<'a> {
    tree: &'a Tree,
    generators: &'a [&'a [u32]],
    /// The points of the orbit, level by level.
    points: Vec<u32>,
    /// Where each level ends in `points`.
    level_ends: Vec<usize>,
    /// Where each point of the orbit stands in `points`.
    positions: Vec<u32>,
    control: &'a Control,
}

/// The sets Γ(x) of the points nearest to the base.
struct Store<'a> {
    sets: &'a [u32],
    length: usize,
}

impl<'a> Checker<'a> {
    pub fn new(
        colouring: Colouring<'a>,
        orbit: usize,
        generators: &'a [&'a [u32]],
        control: &'a Control,
    ) -> Result<Self> {
        let (tree, orbit) = (colouring.tree, colouring.orbits[orbit]);
        let mut points = zeroed(orbit.length as usize + 1);
        points[0] = orbit.base;
        let (mut level_ends, mut level, mut count) = (Vec::new(), 0..1, 1);
        while !level.is_empty() {
            for letter in 0..tree.alphabet() {
                let images = tree.images(letter);
                for index in level.clone() {
                    if index % CHUNK == 0 {
                        control.check()?;
                    }
                    points[count] = images[points[index] as usize];
                    count += usize::from(tree.has_edge(points[count], letter ^ 1));
                }
            }
            level_ends.push(level.end);
            level = level.end..count;
        }
        assert_eq!(count, orbit.length as usize, "the tree spans the orbit");
        points.truncate(count);
        let mut positions = zeroed(tree.degree());
        for (position, &point) in points.iter().enumerate() {
            if position % (CHUNK / 16) == 0 {
                control.check()?;
            }
            positions[point as usize] = position as u32;
        }
        Ok(Self {
            tree,
            generators,
            points,
            level_ends,
            positions,
            control,
        })
    }

    /// The first Schreier generator that does not keep `cell`, if there is one.
    pub fn find_violation(&self, cell: &[u32]) -> Result<Option<SchreierGenerator>> {
        let sets = self.nearest_sets(cell)?;
        let store = Store {
            sets: &sets,
            length: cell.len(),
        };
        let done = AtomicUsize::new(0);
        let share = (16 * CHUNK / (cell.len() * self.generators.len())).clamp(1, CHUNK);
        let task = |points: &[u32]| {
            let done = done.fetch_add(points.len(), Ordering::Relaxed);
            self.control
                .report("proof of the orbitals", done, self.points.len())
        };
        let outcomes = self.points.par_chunks(share).map_init(
            || Marks::new(self.tree.degree()),
            |marks, points| task(points).and_then(|()| self.check(points, &store, marks)),
        );
        outcomes.find_map_first(Result::transpose).transpose()
    }

    /// Γ(x) for the first points x, one after another.
    fn nearest_sets(&self, cell: &[u32]) -> Result<Vec<u32>> {
        let length = cell.len();
        let count = stored_sets(self.tree.degree(), self.points.len(), length);
        let mut sets = zeroed(count * length);
        sets[..length].copy_from_slice(cell);
        let levels = self.level_ends.windows(2);
        for level in levels.take_while(|level| level[0] < count) {
            let (above, rest) = sets.split_at_mut(level[0] * length);
            let store = Store {
                sets: above,
                length,
            };
            let points = &self.points[level[0]..level[1]];
            let level = rest.par_chunks_mut(length).zip(points);
            let level = level.with_min_len(CHUNK.div_ceil(length));
            level.try_for_each_init(Vec::new, |word, (set, &point)| {
                let ancestor = self.stored_ancestor(point, &store, word);
                self.carry_down(set, ancestor, word)
            })?;
        }
        Ok(sets)
    }

    /// The set of the nearest stored ancestor of `point`. The way up to it is left in `word`.
    fn stored_ancestor<'s>(
        &self,
        mut point: u32,
        store: &Store<'s>,
        word: &mut Vec<Letter>,
    ) -> &'s [u32] {
        word.clear();
        loop {
            let start = self.positions[point as usize] as usize * store.length;
            if let Some(set) = store.sets.get(start..start + store.length) {
                return set;
            }
            let (letter, parent) = self.tree.parent(point).expect("the base is stored");
            word.push(letter);
            point = parent;
        }
    }

    /// Fills `set` from that of an `ancestor`, which is at least one step up.
    fn carry_down(&self, set: &mut [u32], ancestor: &[u32], way_up: &[Letter]) -> Result<()> {
        let down = |letter: &Letter| self.tree.images(letter ^ 1);
        let (first, rest) = way_up.split_last().expect("the way is not empty");
        gather(set, down(first), ancestor, self.control)?;
        let mut rest = rest.iter().rev();
        rest.try_for_each(|letter| apply(set, down(letter), self.control))
    }

    /// Γ(point), from the store or else computed in `buffer`.
    fn set_of<'s>(
        &self,
        point: u32,
        store: &Store<'s>,
        word: &mut Vec<Letter>,
        buffer: &'s mut Vec<u32>,
    ) -> Result<&'s [u32]> {
        let ancestor = self.stored_ancestor(point, store, word);
        if word.is_empty() {
            return Ok(ancestor);
        }
        buffer.resize(store.length, 0);
        self.carry_down(buffer, ancestor, word)?;
        Ok(buffer)
    }

    fn check(
        &self,
        points: &[u32],
        store: &Store,
        marks: &mut Marks,
    ) -> Result<Option<SchreierGenerator>> {
        let (mut word, mut here, mut there) = (Vec::new(), Vec::new(), Vec::new());
        for &point in points {
            let here = self.set_of(point, store, &mut word, &mut here)?;
            for (generator, images) in self.generators.iter().enumerate() {
                self.control.check()?;
                let there = self.set_of(images[point as usize], store, &mut word, &mut there)?;
                // The two sets have the same size, so one inclusion is enough.
                if !marks.maps_into(here, images, there) {
                    return Ok(Some(SchreierGenerator { point, generator }));
                }
            }
        }
        Ok(None)
    }
}
