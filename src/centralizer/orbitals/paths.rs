//! Single intersection numbers, counted from the rows of a few points, for an algebra with no table.

use std::sync::OnceLock;

use super::Orbitals;
use crate::base::{Control, Result, TABLE_RANK, WRITTEN_RANK};
use crate::centralizer::algebra::{Algebra, Column, Orbital, Origin, Paths};

struct Counter {
    orbitals: Orbitals,
    /// The row of each orbit's base.
    rows: Vec<OnceLock<Vec<u32>>>,
}

impl Counter {
    /// A pair of orbital `r` that starts at a base.
    fn pair(&self, r: usize) -> (u32, u32) {
        let list = self.orbitals.list();
        let (end, base) = list[list[r].transpose].pair;
        (base, end)
    }

    fn base_row(&self, r: usize) -> &[u32] {
        let row = &self.rows[self.orbitals.list()[r].source];
        // The row is made on all threads, so none may wait for it.
        row.get().unwrap_or_else(|| {
            let made = self.orbitals.row(self.pair(r).0);
            row.get_or_init(|| made)
        })
    }
}

impl Paths for Counter {
    fn column(&self, r: usize) -> Column {
        let (list, rank) = (self.orbitals.list(), self.orbitals.rank());
        let mut back = self.orbitals.row(self.pair(r).1);
        back.iter_mut()
            .for_each(|q| *q = list[*q as usize].transpose as u32);
        let paths = self.base_row(r).iter().zip(&back);
        if rank * rank > 2 * back.len() {
            return paths.map(|(&p, &q)| [p, q, 1]).collect();
        }
        let mut counts = vec![0; rank * rank];
        paths.for_each(|(&p, &q)| counts[p as usize * rank + q as usize] += 1);
        let counts = counts.into_iter().enumerate().filter(|entry| entry.1 > 0);
        counts
            .map(|(place, count)| [(place / rank) as u32, (place % rank) as u32, count])
            .collect()
    }

    fn steps(&self, p: usize, control: &Control) -> Result<Vec<Vec<[u32; 2]>>> {
        let list = self.orbitals.list();
        let ends: Vec<usize> = (0..list.len())
            .filter(|&r| list[r].source == list[p].source)
            .collect();
        let points: Vec<u32> = ends.iter().map(|&r| self.pair(r).1).collect();
        let mut rows: Vec<Vec<[u32; 2]>> = vec![Vec::new(); list.len()];
        let merge = |row: &mut Vec<[u32; 2]>| {
            row.sort_unstable();
            row.dedup_by(|next, kept| {
                kept[1] += if next[0] == kept[0] { next[1] } else { 0 };
                next[0] == kept[0]
            });
        };
        for (done, middle) in (1..).zip(self.orbitals.suborbit(p)) {
            control.report("generators of the algebra", 0, 0)?;
            for (&r, q) in ends
                .iter()
                .zip(self.orbitals.orbitals_in_row(middle, &points))
            {
                rows[r].push([q, 1]);
            }
            if done % list.len() == 0 {
                rows.iter_mut().for_each(merge);
            }
        }
        rows.iter_mut().for_each(merge);
        Ok(rows)
    }
}

impl Orbitals {
    /// The number of orbits on points.
    pub(crate) fn orbits(&self) -> usize {
        self.list().partition_point(Orbital::is_diagonal)
    }

    /// Whether the algebra is split faster with its whole table than with products on demand.
    pub(crate) fn has_lean_table(&self) -> bool {
        let most = if self.orbits() == 1 {
            TABLE_RANK
        } else {
            WRITTEN_RANK
        };
        self.rank() <= most || self.origin() < Origin::Group
    }

    /// The algebra as it is split fastest.
    pub(crate) fn lean_algebra(&self, control: &Control) -> Result<Algebra> {
        match self.has_lean_table() {
            true => self.algebra(control),
            false => Ok(self.algebra_without_table()),
        }
    }

    pub(crate) fn algebra_without_table(&self) -> Algebra {
        let counter = Counter {
            orbitals: self.clone(),
            rows: vec![OnceLock::new(); self.orbits()],
        };
        Algebra::without_table(self.degree(), self.list().to_vec(), Box::new(counter))
    }
}
