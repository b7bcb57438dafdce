//! A colour for every pair of points: one row for each orbit's base, carried along the tree.
//!
//! Each colour lies inside one orbital. The colours are the orbitals once no row is too fine.

use std::sync::Arc;

use super::partition::Partition;
use super::tree::Tree;
use crate::base::{Control, Result};
use crate::group::{CHUNK, Orbit};

/// One cell of one row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Colour {
    /// The orbit whose base has the row.
    pub source: usize,
    /// The orbit that holds the cell.
    pub target: usize,
    /// The cell's least point.
    pub least: u32,
    /// The number of points in the cell.
    pub length: u32,
    /// The number of pairs of this colour.
    pub size: u64,
    /// The colour of the pair (least, base).
    pub transpose: usize,
}

/// The rows of all bases. Colours are numbered by row, and then by least point.
#[derive(Clone)]
pub(super) struct Rows {
    /// The fixed points share one partition.
    pub partitions: Vec<Arc<Partition>>,
    /// The first colour of each row.
    pub offsets: Vec<usize>,
}

impl Rows {
    pub fn new(partitions: Vec<Arc<Partition>>) -> Self {
        let sums = partitions.iter().scan(0, |sum, partition| {
            Some(std::mem::replace(sum, *sum + partition.cells()))
        });
        let offsets = sums.collect();
        Self {
            partitions,
            offsets,
        }
    }
}

/// The colours of all pairs.
#[derive(Clone, Copy)]
pub(super) struct Colouring<'a> {
    pub tree: &'a Tree,
    pub orbits: &'a [Orbit],
    pub rows: &'a Rows,
}

impl Colouring<'_> {
    /// The colour of (base, point) for the base of `orbit`.
    #[inline]
    pub fn in_row(&self, orbit: usize, point: u32) -> usize {
        self.rows.offsets[orbit] + self.rows.partitions[orbit].cell_of(point)
    }

    /// Moves `point` to its base and `others` along with it. Returns the orbit of `point`.
    pub fn carry_to_base(&self, mut point: u32, others: &mut [u32]) -> usize {
        while let Some((letter, parent)) = self.tree.parent(point) {
            crate::group::map(others, self.tree.images(letter));
            point = parent;
        }
        self.orbits.partition_point(|orbit| orbit.base < point)
    }

    /// Describes every colour.
    pub fn colours(&self, control: &Control) -> Result<Vec<Colour>> {
        let mut colours = Vec::new();
        for (source, partition) in self.rows.partitions.iter().enumerate() {
            let orbit = self.orbits[source];
            for (&least, &length) in partition.least.iter().zip(&partition.lengths) {
                if colours.len() % (CHUNK / 16) == 0 {
                    control.check()?;
                }
                let mut base = [orbit.base];
                let target = self.carry_to_base(least, &mut base);
                colours.push(Colour {
                    source,
                    target,
                    least,
                    length,
                    size: u64::from(orbit.length) * u64::from(length),
                    transpose: self.in_row(target, base[0]),
                });
            }
        }
        Ok(colours)
    }
}

/// Whether reversing pairs permutes the colours and keeps their sizes, as it does for orbitals.
pub(super) fn closed_under_transposition(colours: &[Colour]) -> bool {
    colours.iter().enumerate().all(|(index, colour)| {
        let transpose = &colours[colour.transpose];
        transpose.transpose == index && transpose.size == colour.size
    })
}
