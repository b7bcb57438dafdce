//! Union-find on the points, for many threads. Each tree's root is its least point, so the
//! outcome does not depend on the order of the unions.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::partition::Partition;
use crate::base::{Control, Result, prefetch};
use crate::group::{CHUNK, apply_word, copy, tabulate};

/// A partition of the points that is still being merged.
pub(super) struct UnionFind {
    /// A lesser point of the same cell, or the point itself at a root.
    parents: Vec<AtomicU32>,
    roots: Vec<u32>,
}

impl UnionFind {
    /// Each point on its own.
    pub fn discrete(degree: usize, control: &Control) -> Result<Self> {
        let roots = tabulate(degree, control, |point| point as u32)?;
        Ok(Self::over(copy(&roots, control)?, roots))
    }

    /// The cells of `partition`.
    pub fn of(partition: &Partition, degree: usize, control: &Control) -> Result<Self> {
        let parent = |point| partition.least[partition.cell_of(point as u32)];
        let parents = tabulate(degree, control, parent)?;
        Ok(Self::over(parents, partition.least.clone()))
    }

    fn over(parents: Vec<u32>, roots: Vec<u32>) -> Self {
        let parents = parents.into_iter().map(AtomicU32::new).collect();
        Self { parents, roots }
    }

    /// The least point of each cell, in ascending order.
    pub fn roots(&self) -> &[u32] {
        &self.roots
    }

    /// Joins each of `points`, or each root if there are none, to its image under the product
    /// of `word`. Tells whether any cells were merged.
    pub fn merge(
        &mut self,
        points: Option<&[u32]>,
        word: &[&[u32]],
        control: &Control,
    ) -> Result<bool> {
        const AHEAD: usize = 16;
        let points = points.unwrap_or(&self.roots);
        let mut images = copy(points, control)?;
        apply_word(&mut images, word, control)?;
        let task = |(points, images): (&[u32], &[u32])| {
            let mut merged = false;
            for (index, (&point, &image)) in points.iter().zip(images).enumerate() {
                if let Some(&later) = images.get(index + AHEAD) {
                    prefetch(&self.parents[later as usize]);
                }
                merged |= self.unite(point, image);
            }
            control.check().map(|()| merged)
        };
        let chunks = points.par_chunks(CHUNK).zip(images.par_chunks(CHUNK));
        let merged = chunks.map(task).try_reduce(|| false, |a, b| Ok(a | b))?;
        if merged {
            self.drop_former_roots(control)?;
        }
        Ok(merged)
    }

    fn drop_former_roots(&mut self, control: &Control) -> Result<()> {
        let mut kept = 0;
        for index in 0..self.roots.len() {
            if index % CHUNK == 0 {
                control.check()?;
            }
            let point = self.roots[index];
            self.roots[kept] = point;
            kept += usize::from(self.parents[point as usize].load(Relaxed) == point);
        }
        self.roots.truncate(kept);
        Ok(())
    }

    /// Halves the path on its way. A parent is only ever replaced by another lesser point of
    /// the same cell, so a stale value is still a right one.
    #[inline]
    fn find(&self, mut point: u32) -> u32 {
        loop {
            let parent = self.parents[point as usize].load(Relaxed);
            let grandparent = self.parents[parent as usize].load(Relaxed);
            if parent == grandparent {
                return parent;
            }
            self.parents[point as usize].store(grandparent, Relaxed);
            point = grandparent;
        }
    }

    #[inline]
    fn unite(&self, mut a: u32, mut b: u32) -> bool {
        loop {
            (a, b) = (self.find(a), self.find(b));
            if a == b {
                return false;
            }
            let (lesser, greater) = (a.min(b), a.max(b));
            let parent = &self.parents[greater as usize];
            let exchange = parent.compare_exchange(greater, lesser, Relaxed, Relaxed);
            if exchange.is_ok() {
                return true;
            }
        }
    }

    /// Numbers the cells.
    pub fn into_partition(self, control: &Control) -> Result<Partition> {
        /// Marks an entry that holds a cell's number in place of a parent.
        const NUMBERED: u32 = 1 << 31;
        let Self { parents, mut roots } = self;
        for (&root, cell) in roots.iter().zip(0..) {
            parents[root as usize].store(NUMBERED | cell, Relaxed);
        }
        roots.shrink_to_fit();
        // Parents are lesser points, so most of them have been numbered by the time they are read.
        let cell_of = |point: usize| {
            let mut entry = parents[point].load(Relaxed);
            while entry & NUMBERED == 0 {
                entry = parents[entry as usize].load(Relaxed);
            }
            parents[point].store(entry, Relaxed);
            entry ^ NUMBERED
        };
        Partition::new(parents.len(), roots, control, cell_of)
    }
}
