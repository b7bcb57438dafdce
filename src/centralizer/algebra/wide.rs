//! Counts of any size, for an algebra that is given by its table alone.
//!
//! Where an algebra has these, the counts in [`Algebra`], [`Orbital`](super::Orbital) and
//! [`Component`](crate::Component) saturate, and only the methods here are exact.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Algebra, IntersectionNumber, Orbital};
use crate::arith::{Cyclotomic, PrimeField};

/// Up to this many points every integer of a split is recovered from one prime.
const NARROW_DEGREE: u64 = 1 << 28;

/// What an algebra was made from, which decides what can be asked of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// Intersection numbers, with no points.
    Table,
    /// Relations on points, with no group.
    Relations,
    Group,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct WideCounts {
    degree: BigInt,
    sizes: Vec<BigInt>,
    /// In the order of the table.
    counts: Vec<Vec<BigInt>>,
}

impl WideCounts {
    /// The sizes and the intersection numbers, modulo a prime.
    pub fn residues(&self, field: PrimeField) -> (Vec<u64>, Vec<Vec<u64>>) {
        let reduced = |list: &Vec<BigInt>| list.iter().map(|n| field.big(n)).collect();
        let counts = self.counts.iter().map(reduced).collect();
        (reduced(&self.sizes), counts)
    }
}

impl Algebra {
    /// The algebra of a table whose axioms are checked. The counts in `orbitals` are replaced by
    /// those of the `sizes`, and `table[r]` lists (p, q, c) where A_p A_q holds c times A_r.
    pub(crate) fn from_wide_table(
        mut orbitals: Vec<Orbital>,
        sizes: Vec<BigInt>,
        table: Vec<Vec<(u16, u16, BigInt)>>,
    ) -> Self {
        for (orbital, size) in orbitals.iter_mut().zip(&sizes) {
            orbital.size = size.to_u64().unwrap_or(u64::MAX);
            orbital.length = (size / &sizes[orbital.source]).to_u32().unwrap_or(u32::MAX);
        }
        let narrow = |(left, right, count): &(u16, u16, BigInt)| IntersectionNumber {
            left: *left,
            right: *right,
            count: count.to_u32().unwrap_or(u32::MAX),
        };
        let rows = table.iter().map(|row| row.iter().map(narrow).collect());
        let diagonal = orbitals.partition_point(Orbital::is_diagonal);
        let degree: BigInt = sizes[..diagonal].iter().sum();
        let mut algebra =
            Self::from_table(saturated(&degree), orbitals, rows.collect::<super::Table>());
        algebra.origin = Origin::Table;
        if degree > NARROW_DEGREE.into() {
            let counts = |row: Vec<(_, _, BigInt)>| row.into_iter().map(|c| c.2).collect();
            algebra.wide = Some(WideCounts {
                degree,
                sizes,
                counts: table.into_iter().map(counts).collect(),
            });
        }
        algebra
    }

    /// The same algebra, as that of relations with no group.
    pub(crate) fn of_relations(self) -> Self {
        Self {
            origin: Origin::Relations,
            ..self
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        self.origin
    }

    pub(crate) fn has_wide_counts(&self) -> bool {
        self.wide.is_some()
    }

    /// The number of points.
    pub(crate) fn exact_degree(&self) -> BigInt {
        (self.wide.as_ref()).map_or(self.degree.into(), |wide| wide.degree.clone())
    }

    /// The number of pairs in orbital r.
    pub(crate) fn exact_size(&self, r: usize) -> BigInt {
        let narrow = || self.orbitals[r].size.into();
        (self.wide.as_ref()).map_or_else(narrow, |wide| wide.sizes[r].clone())
    }

    /// The valency of orbital r.
    pub(crate) fn exact_length(&self, r: usize) -> BigInt {
        self.exact_size(r) / self.exact_size(self.orbitals[r].source)
    }

    /// Every (p, q, c) with c > 0 such that A_p A_q holds c times A_r.
    pub(crate) fn exact_numbers(&self, r: usize) -> impl Iterator<Item = (usize, usize, BigInt)> {
        let numbers = self.intersection_numbers(r).enumerate();
        numbers.map(move |(place, (p, q, count))| match &self.wide {
            Some(wide) => (p, q, wide.counts[r][place].clone()),
            None => (p, q, count.into()),
        })
    }

    /// The trace of the N x N matrix.
    pub(crate) fn trace(&self, x: &[Cyclotomic]) -> Cyclotomic {
        Cyclotomic::combination((0..self.orbits()).map(|r| (self.exact_size(r), &x[r])))
    }

    /// The dimension of a component, from the `shape` (dimension, multiplicity) that it states and
    /// its `central` projector.
    pub(crate) fn exact_dimension(&self, shape: (usize, usize), central: &[Cyclotomic]) -> BigInt {
        let trace = (shape.0 == usize::MAX).then(|| self.trace(central).to_rational());
        (trace.flatten()).map_or(shape.0.into(), |trace| trace.to_integer() / shape.1)
    }
}

/// What stands for `count` where only a word is kept.
pub(crate) fn saturated(count: &BigInt) -> usize {
    count.to_usize().unwrap_or(usize::MAX)
}
