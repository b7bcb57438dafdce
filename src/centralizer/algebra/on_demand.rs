//! An algebra with no table: the few intersection numbers that are needed are counted from points.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard};

use fastrand::Rng;

use super::wide::Origin;
use super::{Algebra, IntersectionNumber, Orbital};
use crate::base::{Control, Result};

/// The most memory that the columns of one algebra keep.
const CACHE_BYTES: usize = 384 << 20;

/// The (p, q, c) for which A_p A_q holds c times one orbital. A pair may come more than once.
pub(crate) type Column = Arc<[[u32; 3]]>;

/// Counts the paths of two steps between the ends of a pair.
pub(crate) trait Paths: Send + Sync {
    /// The intersection numbers of orbital `r`.
    fn column(&self, r: usize) -> Column;

    /// For each r, the (q, c) such that A_p A_q holds c times A_r.
    fn steps(&self, p: usize, control: &Control) -> Result<Vec<Vec<[u32; 2]>>>;
}

pub(super) struct OnDemand {
    paths: Box<dyn Paths>,
    /// The columns counted so far, and their bytes.
    columns: Mutex<(HashMap<usize, Column>, usize)>,
}

impl OnDemand {
    fn columns(&self) -> MutexGuard<'_, (HashMap<usize, Column>, usize)> {
        self.columns.lock().expect("no panic holds the cache")
    }
}

impl fmt::Debug for OnDemand {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("OnDemand")
    }
}

impl Algebra {
    pub(crate) fn without_table(
        degree: usize,
        orbitals: Vec<Orbital>,
        paths: Box<dyn Paths>,
    ) -> Self {
        Self {
            degree,
            orbitals,
            table: Arc::default(),
            on_demand: Some(Arc::new(OnDemand {
                paths,
                columns: Mutex::default(),
            })),
            generators: Arc::default(),
            origin: Origin::Group,
            wide: None,
        }
    }

    pub(crate) fn has_table(&self) -> bool {
        self.on_demand.is_none()
    }

    /// The intersection numbers of orbital `r`, unless there is a table.
    pub(super) fn counted(&self, r: usize) -> Option<Column> {
        let on_demand = self.on_demand.as_ref()?;
        if let Some(column) = on_demand.columns().0.get(&r) {
            return Some(column.clone());
        }
        let column = on_demand.paths.column(r);
        let mut known = on_demand.columns();
        if known.1 < CACHE_BYTES && known.0.insert(r, column.clone()).is_none() {
            known.1 += size_of_val(&*column);
        }
        Some(column)
    }

    /// As [`Paths::steps`].
    pub(super) fn steps(&self, p: usize, control: &Control) -> Result<Vec<Vec<[u32; 2]>>> {
        if let Some(on_demand) = &self.on_demand {
            return on_demand.paths.steps(p, control);
        }
        let row = |r: usize| {
            control.check()?;
            let own = self.constants(r).iter().filter(|c| p == c.left as usize);
            Ok(own.map(|c| [c.right.into(), c.count]).collect())
        };
        (0..self.rank()).map(row).collect()
    }

    /// The orbitals by ascending size, and those of one size in a fixed, mixed order.
    pub(super) fn by_size(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.rank()).collect();
        Rng::with_seed(0).shuffle(&mut order);
        order.sort_by_key(|&r| self.orbitals[r].size);
        order
    }

    /// The orbitals among which a search looks for short elements, ascending. With a table those
    /// are all; otherwise about `count`, of which half are the shortest.
    pub(crate) fn candidates(&self, count: usize) -> Vec<usize> {
        if self.has_table() || self.rank() <= count {
            return (0..self.rank()).collect();
        }
        let mut order = self.by_size();
        Rng::with_seed(1).shuffle(&mut order[count / 2..]);
        order.truncate(count);
        order.extend(0..self.orbits());
        order.sort_unstable();
        order.dedup();
        order
    }

    /// The memory that this holds now.
    pub(crate) fn bytes(&self) -> usize {
        let columns = self.on_demand.as_ref().map_or(0, |known| known.columns().1);
        let table =
            size_of_val(&self.table[..]) + self.table_entries() * size_of::<IntersectionNumber>();
        size_of_val(self.orbitals()) + columns + table + self.generators.bytes()
    }
}
