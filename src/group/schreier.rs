//! The breadth-first search of an orbit, and its Schreier tree.
//!
//! The *place* of a point is its number in the order in which the search meets the points.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::{Control, Result};

/// An edge of a Schreier graph: the place that it starts at, and its generator.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Edge {
    pub from: u32,
    pub generator: u32,
}

/// A Schreier tree, or several, as the edge that leads to each place. A root has a loop.
#[derive(Default)]
pub(crate) struct SchreierVector(Vec<Edge>);

impl SchreierVector {
    /// Adds the next place, which is a root if no `edge` leads to it.
    #[inline]
    pub fn push(&mut self, edge: Option<Edge>) {
        let from = self.0.len() as u32;
        self.0.push(edge.unwrap_or(Edge { from, generator: 0 }));
    }

    /// The edge that leads to `place`, unless that is a root.
    #[inline]
    pub fn edge_to(&self, place: u32) -> Option<Edge> {
        Some(self.0[place as usize]).filter(|edge| edge.from != place)
    }

    /// The edges between `place` and its root, the last first.
    pub fn way_up(&self, place: u32) -> impl Iterator<Item = Edge> {
        std::iter::successors(self.edge_to(place), |edge| self.edge_to(edge.from))
    }

    /// The generators that lead to `place` from its root.
    pub fn word(&self, place: u32) -> Vec<usize> {
        let mut word = Vec::from_iter(self.way_up(place).map(|edge| edge.generator as usize));
        word.reverse();
        word
    }
}

/// Remembers the places of points: in a hash map, or in an array with [`UNSEEN`] for the others.
pub(crate) trait Places<P> {
    /// The place of `point` among the `points`, to which it is added if it is new.
    fn place(&mut self, point: P, points: &mut Vec<P>) -> u32;
}

pub(crate) const UNSEEN: u32 = u32::MAX;

/// The points between two looks at the cancellation flag.
const CHECKED_POINTS: u32 = 256;

impl Places<u32> for Vec<u32> {
    #[inline]
    fn place(&mut self, point: u32, points: &mut Vec<u32>) -> u32 {
        place_in(&mut self[point as usize], point, points)
    }
}

/// [`Places::place`], given the `entry` of an array that belongs to `point`.
#[inline]
pub(super) fn place_in(entry: &mut u32, point: u32, points: &mut Vec<u32>) -> u32 {
    if *entry == UNSEEN {
        *entry = points.len() as u32;
        points.push(point);
    }
    *entry
}

impl<P: Clone + Eq + Hash> Places<P> for FxHashMap<P, u32> {
    #[inline]
    fn place(&mut self, point: P, points: &mut Vec<P>) -> u32 {
        *self.entry(point).or_insert_with_key(|point| {
            points.push(point.clone());
            points.len() as u32 - 1
        })
    }
}

/// An edge that a search has followed, and the place at its end.
pub(crate) struct Arrival {
    pub edge: Edge,
    pub place: u32,
    /// Whether the point was not met before, so that the edge is in the tree.
    pub is_new: bool,
}

/// The orbits of some roots, as far as they are known. It follows the edges point by point, and at
/// each point generator by generator.
#[derive(Default)]
pub(crate) struct OrbitSearch<P, I = FxHashMap<P, u32>> {
    pub points: Vec<P>,
    pub places: I,
    pub tree: SchreierVector,
    generators: u32,
    next: Edge,
}

impl OrbitSearch<u32, Vec<u32>> {
    /// The finished orbit of `base` under permutations of this `degree`.
    pub fn of_point(
        base: u32,
        degree: usize,
        generators: &[impl AsRef<[u32]>],
        control: &Control,
    ) -> Result<Self> {
        let mut orbit = Self::new([base], generators.len(), vec![UNSEEN; degree]);
        let act = |&x: &u32, g: usize| generators[g].as_ref()[x as usize];
        orbit.finish(act, |_, _| (), control)?;
        Ok(orbit)
    }
}

impl<P, I: Places<P>> OrbitSearch<P, I> {
    pub fn new(roots: impl IntoIterator<Item = P>, generators: usize, places: I) -> Self {
        let mut search = Self {
            points: Vec::new(),
            places,
            tree: SchreierVector::default(),
            generators: generators as u32,
            next: Edge::default(),
        };
        for root in roots {
            search.add_root(root);
        }
        search
    }

    /// Starts a tree at `point`, unless it was met before. Tells whether it did.
    pub fn add_root(&mut self, point: P) -> bool {
        self.meet(point, None).1
    }

    /// Starts again from `root`, with the same memory. The points met so far keep their stale
    /// places, so they must lie in other orbits.
    pub fn restart(&mut self, root: P) {
        self.points.clear();
        self.tree.0.clear();
        self.next = Edge::default();
        self.add_root(root);
    }

    #[inline(always)]
    fn meet(&mut self, point: P, edge: Option<Edge>) -> (u32, bool) {
        let known = self.points.len();
        let place = self.places.place(point, &mut self.points);
        let is_new = self.points.len() > known;
        if is_new {
            self.tree.push(edge);
        }
        (place, is_new)
    }

    /// The points with edges that are still to be followed.
    #[inline]
    pub fn pending(&self) -> &[P] {
        match self.generators {
            0 => &[],
            _ => &self.points[self.next.from as usize..],
        }
    }

    /// Follows all the edges from a point at which no [`Self::step`] has begun, and shows each to `visit` with
    /// the point that it starts at. It is faster than steps, since its place stays in a register.
    #[inline(always)]
    pub fn finish(
        &mut self,
        act: impl Fn(&P, usize) -> P,
        mut visit: impl FnMut(&P, Arrival),
        control: &Control,
    ) -> Result<()>
    where
        P: Clone,
    {
        let mut from = self.next.from;
        while let Some(point) = self.points.get(from as usize).cloned() {
            if from.is_multiple_of(CHECKED_POINTS) {
                control.check()?;
            }
            for generator in 0..self.generators {
                let edge = Edge { from, generator };
                let (place, is_new) = self.meet(act(&point, generator as usize), Some(edge));
                visit(
                    &point,
                    Arrival {
                        edge,
                        place,
                        is_new,
                    },
                );
            }
            from += 1;
        }
        self.next.from = from;
        Ok(())
    }

    /// Follows the next edge, if there is one. `act` gives the image of a point under a generator.
    #[inline]
    pub fn step(&mut self, act: impl FnOnce(&P, usize) -> P) -> Option<Arrival> {
        let edge = self.next;
        let image = act(self.pending().first()?, edge.generator as usize);
        self.next.generator += 1;
        if self.next.generator == self.generators {
            self.next.from += 1;
            self.next.generator = 0;
        }
        let (place, is_new) = self.meet(image, Some(edge));
        Some(Arrival {
            edge,
            place,
            is_new,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::centralizer::orbitals::tests::groups;
    use crate::group::orbits::{has_short_orbit, orbit_lengths};

    #[test]
    fn both_indexes_give_the_orbit_with_shortest_words() {
        let control = &Control::default();
        for seed in 0..200 {
            let group = groups::random(&mut fastrand::Rng::with_seed(seed), 90);
            let generators = group.images();
            let dense = OrbitSearch::of_point(0, group.degree(), &generators, control).unwrap();
            let length = dense.points.len();
            assert_eq!(length, orbit_lengths(&group, control).unwrap()[0]);
            let act = |&x: &u32, g: usize| generators[g][x as usize];
            let mut hashed = OrbitSearch::new([0, 0], generators.len(), FxHashMap::default());
            while let Some(Arrival { edge, place, .. }) = hashed.step(act) {
                let [from, to] = [edge.from, place].map(|place| dense.tree.word(place));
                assert!(to.len() <= from.len() + 1);
                let end = to.into_iter().fold(0, |x, g| act(&x, g));
                assert_eq!(end, hashed.points[place as usize]);
            }
            assert_eq!(hashed.points, dense.points);
            for most in [0, length, length + 1, usize::MAX] {
                let is_short = length < most && length < group.degree();
                assert_eq!(has_short_orbit(&group, most, control), Ok(is_short));
            }
        }
    }
}
