//! The copies of an irreducible in one type of orbit, from its unitary matrices B(g).
//!
//! The rows of a copy's basis obey U[l^g] = η^-a U[l] B(g), where g takes l to the sheet a. So the row
//! at the base point, the seed, gives all others, and it may be any that the stabilizer allows.

use fastrand::Rng;

use crate::base::{Control, Result};
use crate::group::{OrbitSearch, OrbitType, UNSEEN};
use crate::linalg::dense::product;
use crate::linalg::{Dense, checked, left_kernel, root_of_unity};

/// A point and a generator.
type Edge = (u32, u32);

/// A breadth-first Schreier tree of one type.
pub(super) struct SchreierTree {
    search: OrbitSearch<u32, Vec<u32>>,
    /// The other edges, in a mixed order.
    chords: Vec<Edge>,
}

fn end(orbit: &OrbitType, (point, generator): Edge) -> (usize, usize) {
    let image = orbit.cover.generators()[generator as usize].images()[point as usize] as usize;
    (image % orbit.length, image / orbit.length)
}

impl SchreierTree {
    pub fn new(orbit: &OrbitType) -> Self {
        let generators = orbit.cover.generators().len();
        let mut search = OrbitSearch::new([0], generators, vec![UNSEEN; orbit.length]);
        let mut chords = Vec::new();
        while let Some(arrival) = search.step(|&x, g| end(orbit, (x, g as u32)).0 as u32) {
            if !arrival.is_new {
                let point = search.points[arrival.edge.from as usize];
                chords.push((point, arrival.edge.generator));
            }
        }
        Rng::with_seed(0).shuffle(&mut chords);
        Self { search, chords }
    }

    /// The edge that leads to a `point` other than the base.
    fn parent(&self, point: u32) -> Edge {
        let edge = self.search.tree.edge_to(self.search.places[point as usize]);
        let edge = edge.expect("it is not the base");
        (self.search.points[edge.from as usize], edge.generator)
    }
}

/// One type, with the matrices of the generators on one irreducible.
pub(super) struct Walker<'a> {
    pub orbit: &'a OrbitType,
    pub tree: &'a SchreierTree,
    pub matrices: &'a [Dense],
    pub control: &'a Control,
}

impl Walker<'_> {
    fn step(&self, rows: &Dense, edge: Edge) -> Dense {
        let phase = root_of_unity(end(self.orbit, edge).1, self.orbit.sheets).conj();
        product(rows, &self.matrices[edge.1 as usize]) * phase
    }

    /// Where the `seeds` go at each of the `points`. Paths share their beginnings.
    pub fn rows(&self, seeds: &Dense, points: &[u32]) -> Result<Vec<Dense>> {
        let mut known = rustc_hash::FxHashMap::from_iter([(0, seeds.clone())]);
        for &point in points {
            let mut path = vec![point];
            while let Some(last) = path.last().filter(|last| !known.contains_key(*last)) {
                path.push(self.tree.parent(*last).0);
            }
            for &next in path.iter().rev().skip(1) {
                self.control.check()?;
                let edge = self.tree.parent(next);
                known.insert(next, self.step(&known[&edge.0], edge));
            }
        }
        Ok(points.iter().map(|point| known[point].clone()).collect())
    }

    /// How much the two ways round a `chord` differ.
    fn defect(&self, seeds: &Dense, chord: Edge) -> Result<Dense> {
        let ends = self.rows(seeds, &[chord.0, end(self.orbit, chord).0 as u32])?;
        Ok(self.step(&ends[0], chord) - &ends[1])
    }

    /// The seeds of the `count` copies, as rows, and their residual. Their number is known exactly,
    /// so the conditions are imposed only until it is reached.
    pub fn seeds(&self, dimension: usize, count: usize) -> Result<(Dense, f64)> {
        let mut seeds = Dense::identity(dimension, dimension);
        let mut chords = self.tree.chords.iter();
        while seeds.nrows() > count
            && let Some(&chord) = chords.next()
        {
            let defect = self.defect(&seeds, chord)?;
            if defect.norm() > 1e-6 {
                seeds = product(&left_kernel(&defect, count, self.control)?, &seeds);
            }
        }
        let mut residual = (seeds.nrows() - count) as f64;
        for &chord in self.tree.chords.iter().rev().take(4) {
            residual = residual.max(self.defect(&seeds, chord)?.norm());
        }
        let scale = (dimension as f64 / self.orbit.length as f64).sqrt();
        let residual = checked(residual, "the copies in an orbit")?;
        Ok((seeds.scale(scale), residual))
    }
}
