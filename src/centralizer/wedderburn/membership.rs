//! Proves that a permutation preserves every orbital, without a look at all N^2 pairs.
//!
//! The permutations that do form the 2-closure of the group. It has the same centralizer algebra,
//! so every subspace, matrix and character here extends to it, and an answer for such a
//! permutation is right even if it is not in the group.
//!
//! A permutation that commutes with some matrices commutes with their products and transposes, and
//! preserves the sets on which their entries are constant. So a few cheap witnesses are enough,
//! once those operations on the multiplication table tell all the orbitals apart.

use fastrand::Rng;

use super::{CHUNK, Wedderburn};
use crate::arith::PrimeField;
use crate::base::{Error, Result};
use crate::centralizer::algebra::{OrbitalClasses, Reduction};
use crate::group::{OrbitSearch, Permutation};

/// The most arcs of an orbital graph that are held at a time, unless the degree is more.
const ARCS: usize = 1 << 23;

/// An element of the algebra that a permutation is seen to commute with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Witness {
    /// An orbital, by all its pairs.
    Graph(usize),
    /// The projectors of a component, by the d rows of a frame: if their colours are preserved,
    /// each copy is invariant, and a unitary matrix commutes with the projector onto it.
    Component(usize),
}

/// A permutation to be checked, and its place in the caller's list.
type Suspect<'s> = (usize, &'s [u32]);

impl Wedderburn<'_> {
    /// Refuses a permutation of another degree, or one that does not preserve every orbital.
    pub fn check_members(self, elements: &[Permutation]) -> Result<()> {
        let (degree, mut suspects) = (self.orbitals.degree(), Vec::new());
        for (index, g) in elements.iter().enumerate() {
            self.control.check()?;
            if g.degree() != degree {
                return Err(Error::Input(format!(
                    "element {} has degree {}, but the group has degree {degree}",
                    index + 1,
                    g.degree()
                )));
            }
            let moves = g.images().iter().zip(0..).any(|(&image, i)| image != i);
            if moves && !self.group.generators().contains(g) {
                suspects.push((index, g.images()));
            }
        }
        if suspects.is_empty() {
            return Ok(());
        }
        self.check_orbits(&suspects)?;
        for witness in self.witnesses()? {
            match witness {
                Witness::Graph(r) => self.check_graph(r, &suspects)?,
                Witness::Component(i) => self.check_component(i, &suspects)?,
            }
        }
        Ok(())
    }

    /// Witnesses that, with the orbits, determine all the orbitals: the cheapest that each add to
    /// those before. The cost is in passes over the points.
    fn witnesses(self) -> Result<Vec<Witness>> {
        let (list, degree) = (self.orbitals.list(), self.orbitals.degree() as u128);
        let graph = |r: usize| (u128::from(list[r].size) / degree + 1, Witness::Graph(r));
        let mut candidates: Vec<_> = (0..list.len()).map(graph).collect();
        for i in self.leaders() {
            let d = self.components()[i].dimension as u128;
            candidates.push((d + d.pow(3) / (8 * degree), Witness::Component(i)));
        }
        candidates.sort_unstable();
        let mut classes = OrbitalClasses::by_orbits(self.algebra);
        let (rng, mut witnesses) = (&mut Rng::with_seed(0), Vec::new());
        let reduction = Reduction::new(self.algebra, PrimeField::random(2, 1, rng), self.control);
        for (_, witness) in candidates {
            self.control.check()?;
            if classes.is_discrete() {
                break;
            }
            let helps = match witness {
                Witness::Graph(r) => classes.refine(|s| s == r),
                Witness::Component(i) if self.primitive(i)?.needs_extension() => false,
                Witness::Component(i) => {
                    let copies = self.copies(i)?;
                    classes.refine(|r| copies.iter().map(|e| &e[r]).collect::<Vec<_>>())
                }
            };
            if helps {
                witnesses.push(witness);
                classes.close(&reduction, rng)?;
            }
        }
        Ok(witnesses)
    }

    fn stranger(self, (index, g): Suspect, i: u32, j: u32) -> Error {
        let orbital = |i, j| self.orbitals.orbital_of(i, j) + 1;
        Error::Input(format!(
            "element {} is not in the group: it takes the pair ({}, {}) from orbital {} to \
             orbital {}",
            index + 1,
            i + 1,
            j + 1,
            orbital(i, j),
            orbital(g[i as usize], g[j as usize])
        ))
    }

    /// Checks that the pairs (i, j), for the j in `columns`, keep their `colours`.
    fn check_pairs(
        self,
        (i, columns): (u32, &[u32]),
        colours: &[u32],
        suspects: &[Suspect],
    ) -> Result<()> {
        for &(index, g) in suspects {
            self.control.check()?;
            let images: Vec<u32> = columns.iter().map(|&j| g[j as usize]).collect();
            let found = self.orbitals.orbitals_in_row(g[i as usize], &images);
            if let Some(place) = found.iter().zip(colours).position(|(a, b)| a != b) {
                return Err(self.stranger((index, g), i, columns[place]));
            }
        }
        Ok(())
    }

    fn check_orbits(self, suspects: &[Suspect]) -> Result<()> {
        if self.algebra.orbits() == 1 {
            return Ok(());
        }
        let row = self.row(0)?;
        let orbit = |j: u32| self.orbitals.list()[row[j as usize] as usize].target;
        for &(index, g) in suspects {
            for (start, images) in (0..).step_by(CHUNK).zip(g.chunks(CHUNK)) {
                self.control.check()?;
                let mut pairs = (start..).zip(images);
                if let Some((i, _)) = pairs.find(|&(i, &image)| orbit(i) != orbit(image)) {
                    return Err(self.stranger((index, g), i, i));
                }
            }
        }
        Ok(())
    }

    fn check_component(self, component: usize, suspects: &[Suspect]) -> Result<()> {
        let dimension = self.components()[component].dimension;
        let row_basis = self.row_basis(self.copies(component)?[0], dimension)?;
        let check_row = |&i: &u32| {
            self.chunks().try_for_each(|columns| {
                let colours = self.orbitals.orbitals_in_row(i, &columns);
                self.check_pairs((i, &columns), &colours, suspects)
            })
        };
        self.each("membership", &row_basis.points, check_row)
            .map(drop)
    }

    /// Carries the neighbours of the base along a spanning tree, a few at a time, to reach all arcs.
    fn check_graph(self, r: usize, suspects: &[Suspect]) -> Result<()> {
        let list = self.orbitals.list();
        let base = list[list[r].source].pair.0;
        let generators = self.group.images();
        let OrbitSearch { points, tree, .. } =
            OrbitSearch::of_point(base, self.orbitals.degree(), &generators, self.control)?;
        let suborbit = self.orbitals.suborbit(r);
        for start in suborbit.chunks((ARCS / points.len()).max(1)) {
            let (width, mut neighbours) = (start.len(), start.to_vec());
            for edge in (0..points.len() as u32).filter_map(|place| tree.edge_to(place)) {
                self.control.check()?;
                let generator = generators[edge.generator as usize];
                for place in edge.from as usize * width..(edge.from as usize + 1) * width {
                    neighbours.push(generator[neighbours[place] as usize]);
                }
            }
            let (colours, step) = (vec![r as u32; width], CHUNK.div_ceil(width));
            let tasks: Vec<_> =
                (points.chunks(step).zip(neighbours.chunks(step * width))).collect();
            self.each("membership", &tasks, |(points, neighbours)| {
                let mut rows = points.iter().copied().zip(neighbours.chunks(width));
                rows.try_for_each(|row| self.check_pairs(row, &colours, suspects))
            })?;
        }
        Ok(())
    }
}
