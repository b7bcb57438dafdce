//! The centralizer algebra: its basis of orbitals and its sparse multiplication table.

mod classes;
mod element;
mod ideal;
mod on_demand;
mod operator;
mod reduction;
mod wide;

use std::sync::Arc;

pub(crate) use self::classes::OrbitalClasses;
pub use self::ideal::Variety;
pub(crate) use self::ideal::{Equation, Families, Ideal, check_prime};
pub(crate) use self::on_demand::{Column, Paths};
pub(crate) use self::operator::{Cyclic, Operator};
pub(crate) use self::reduction::Reduction;
pub(crate) use self::wide::{Origin, saturated};

/// One orbit of the group on ordered pairs of points. Points and orbitals count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orbital {
    /// The pair (i, j) in it with the least j, and among those the least i.
    pub pair: (u32, u32),
    /// The number of j that go with one i.
    pub length: u32,
    /// The number of pairs in it.
    pub size: u64,
    /// The orbital of the reversed pairs.
    pub transpose: usize,
    /// The diagonal orbital of the orbit of i.
    pub source: usize,
    /// The diagonal orbital of the orbit of j.
    pub target: usize,
}

impl Orbital {
    /// Whether its pairs are (i, i). The diagonal orbitals come first and sum to the identity.
    pub fn is_diagonal(&self) -> bool {
        self.pair.0 == self.pair.1
    }

    /// Its length or, on the diagonal, that of its orbit: the index of one stabilizer in another.
    pub(crate) fn index(&self) -> u64 {
        if self.is_diagonal() {
            self.size
        } else {
            self.length.into()
        }
    }
}

/// A non-zero intersection number: A_left A_right holds `count` times the orbital it is filed under.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct IntersectionNumber {
    pub left: u16,
    pub right: u16,
    pub count: u32,
}

/// The algebra of the matrices that commute with the group, in the basis of orbital matrices.
#[derive(Debug, Clone)]
pub struct Algebra {
    degree: usize,
    orbitals: Vec<Orbital>,
    /// It is empty where the numbers are counted `on_demand`.
    table: Arc<Table>,
    on_demand: Option<Arc<on_demand::OnDemand>>,
    generators: Arc<operator::Levels>,
    origin: Origin,
    wide: Option<wide::WideCounts>,
}

/// The intersection numbers of each orbital.
pub(crate) type Table = Vec<Vec<IntersectionNumber>>;

impl PartialEq for Algebra {
    fn eq(&self, other: &Self) -> bool {
        self.orbitals == other.orbitals && self.table == other.table && self.wide == other.wide
    }
}

impl Eq for Algebra {}

impl Algebra {
    /// `table[r]` holds the intersection numbers of orbital r, in any deterministic order.
    pub(crate) fn from_table(
        degree: usize,
        orbitals: Vec<Orbital>,
        table: impl Into<Arc<Table>>,
    ) -> Self {
        let table = table.into();
        assert_eq!(orbitals.len(), table.len());
        Self {
            degree,
            orbitals,
            table,
            on_demand: None,
            generators: Arc::default(),
            origin: Origin::Group,
            wide: None,
        }
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of orbitals, which is the algebra's dimension.
    pub fn rank(&self) -> usize {
        self.orbitals.len()
    }

    /// The basis, in the paper's order.
    pub fn orbitals(&self) -> &[Orbital] {
        &self.orbitals
    }

    /// Every (p, q, c) with c > 0 such that A_p A_q holds c times A_r, in no particular order.
    ///
    /// # Panics
    /// If `r` is not below the rank.
    pub fn intersection_numbers(&self, r: usize) -> impl Iterator<Item = (usize, usize, u32)> {
        let counted = self.counted(r);
        let listed = counted.is_none().then(|| self.constants(r));
        let narrow = |c: &IntersectionNumber| [c.left.into(), c.right.into(), c.count];
        let listed = listed.unwrap_or_default().iter().map(narrow);
        let entries = |column: Column| (0..column.len()).map(move |i| column[i]);
        let all = listed.chain(counted.into_iter().flat_map(entries));
        all.map(|[p, q, count]| (p as usize, q as usize, count))
    }

    /// The intersection numbers of orbital r in the table. Their counts sum to the degree.
    pub(crate) fn constants(&self, r: usize) -> &[IntersectionNumber] {
        &self.table[r]
    }

    /// The number of non-zero intersection numbers.
    pub(crate) fn table_entries(&self) -> usize {
        self.table.iter().map(Vec::len).sum()
    }
}
