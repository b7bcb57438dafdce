//! The orbits of a group on ordered pairs of points, and the table that they multiply by.
//!
//! `orbits` and `tree` give each point a short way to the base of its orbit. `sampling` finds the
//! suborbits of each base, which `colouring` extends to all pairs. `proof` shows that none is
//! split or bounds the chance of that, `confirmation` does its best where both are too dear, and `search` drives them all. `numbering` and
//! `table` turn the colours into an algebra, and `paths` into one with no table.

mod certainty;
mod colouring;
mod confirmation;
mod given;
mod limits;
mod numbering;
mod partition;
mod paths;
mod proof;
mod sampling;
mod search;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod tour;
mod tree;
mod union_find;

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

pub(crate) use self::certainty::Certainty;
use self::colouring::{Colouring, Rows};
use self::given::Given;
pub(crate) use self::limits::check_orbit_rank;
use self::numbering::Numbering;
use self::partition::{Label, pull_back, with_row};
pub(crate) use self::proof::MOST_ERROR_BITS;
use self::search::{Demand, Evidence, SuborbitSearch};
use self::tree::Tree;
use super::algebra::{Algebra, Orbital};
use crate::base::{Control, Error, LISTED_RANK, Result};
use crate::group::{Group, Orbit};

/// Up to this degree the orbitals are proved whatever it costs.
const ALWAYS_PROVED: usize = 2000;

/// How [`Orbitals::new`] works.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct OrbitalOptions {
    /// Prove the orbitals whatever it costs.
    pub prove: bool,
    /// The seed of all random choices.
    pub seed: u64,
    /// The order of the group, or a multiple of it, if one is known. With `prove` it can take the
    /// place of a dear proof, and is then trusted: see [`Orbitals::trusted_order`]. It also lets a
    /// rank above the limit be refused without a search. An order seen to be wrong is an error.
    pub order: Option<BigUint>,
    /// The `order` is to be tried even where a proof is cheap, since a saved result trusts it.
    pub(crate) tries_order: bool,
    /// With one orbit no table is needed, so the rank may reach [`LISTED_RANK`].
    pub(crate) lists_one_orbit: bool,
    /// The proved order of a group of which this is an action, so that reaching it is a proof.
    pub(crate) proved_order: Option<BigUint>,
}

/// How sure it is that no two of the orbitals found are parts of one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Proof {
    /// The orbitals are proved.
    Proved,
    /// They rest on random choices: see [`Orbitals::error_bits`].
    Probable,
}

/// The orbitals of a group, in the paper's order. Points and orbitals count from 0.
///
/// ```
/// use permsplit::{Control, Group, OrbitalOptions, Orbitals, Permutation, Proof};
///
/// let rotation = Permutation::new(vec![1, 2, 3, 0])?;
/// let reflection = Permutation::new(vec![0, 3, 2, 1])?;
/// let square = Group::new(4, vec![rotation, reflection])?;
/// let orbitals = Orbitals::new(&square, &OrbitalOptions::default(), &Control::default())?;
/// assert_eq!(orbitals.proof(), Proof::Proved);
/// assert_eq!(orbitals.row(1), [1, 0, 1, 2]);
/// # Ok::<(), permsplit::Error>(())
/// ```
#[derive(Clone)]
pub struct Orbitals(Pairs);

/// What tells the orbital of a pair.
#[derive(Clone)]
enum Pairs {
    Found(Arc<Found>),
    Given(Given),
}

/// The orbitals that a search found for a group.
#[derive(Clone)]
struct Found {
    tree: Tree,
    orbits: Vec<Orbit>,
    rows: Rows,
    numbering: Numbering,
    evidence: Evidence,
    /// The table, if the certificate needed it.
    algebra: Option<Algebra>,
}

impl Found {
    fn colouring(&self) -> Colouring<'_> {
        Colouring {
            tree: &self.tree,
            orbits: &self.orbits,
            rows: &self.rows,
        }
    }
}

impl From<Found> for Orbitals {
    fn from(found: Found) -> Self {
        Self(Pairs::Found(Arc::new(found)))
    }
}

impl Orbitals {
    /// Finds the orbitals of `group`. The outcome does not depend on the number of threads.
    ///
    /// # Errors
    /// [`Error::Limit`] if the rank is above the limit or the rows of all orbits would take more
    /// memory than the largest table, [`Error::Input`] if the given order is seen to be wrong,
    /// and [`Error::Cancelled`].
    pub fn new(group: &Group, options: &OrbitalOptions, control: &Control) -> Result<Self> {
        let degree = group.degree();
        control.report("orbits", 0, 0)?;
        let generators = crate::group::distinct_generators(group, control)?;
        let mut rng = fastrand::Rng::with_seed(options.seed);
        let (tree, orbits) = Tree::new(degree, &generators, &mut rng, control)?;
        let raised = (options.lists_one_orbit && orbits.len() == 1)
            .then(|| control.with_rank_at_least(LISTED_RANK));
        let control = raised.as_ref().unwrap_or(control);
        if let Some(order) = &options.order {
            for orbit in &orbits {
                limits::check_order(order, orbit.length.into(), "points")?;
            }
            limits::check_rank_by_order(order, degree, control)?;
        }
        let mut search = SuborbitSearch::new(&generators, &tree, &orbits, rng, control);
        search.proved_order.clone_from(&options.proved_order);
        let partitions = search.sample()?;
        let cells: usize = partitions.iter().map(|partition| partition.cells()).sum();
        // Samples that pass the limit by a little may be wrong, and a check then mends them.
        if cells / 2 > control.limits().rank && degree > ALWAYS_PROVED {
            limits::check_sampled_rank(cells, control)?;
        }
        let demand = match (options.prove, &options.order) {
            (_, Some(order)) if options.tries_order => Demand::Testing(order),
            _ if degree <= ALWAYS_PROVED => Demand::Always,
            (true, Some(order)) => Demand::Trusting(order),
            (true, None) => Demand::Always,
            (false, _) => Demand::Guarantee,
        };
        let (rows, colours, evidence) = search.finish(partitions, demand)?;
        limits::check_rank(colours.len(), evidence != Evidence::Samples, control)?;
        let algebra = search.algebra;
        if let Some(order) = &options.order {
            for colour in &colours {
                limits::check_order(order, colour.size, "pairs")?;
            }
        }
        Ok(Self::from(Found {
            numbering: Numbering::new(&colours, &orbits),
            tree,
            orbits,
            rows,
            evidence,
            algebra,
        }))
    }

    #[cfg(test)]
    fn found(&self) -> &Found {
        match &self.0 {
            Pairs::Found(found) => found,
            Pairs::Given(_) => panic!("no search found these"),
        }
    }

    fn evidence(&self) -> &Evidence {
        match &self.0 {
            Pairs::Found(found) => &found.evidence,
            Pairs::Given(_) => &Evidence::Proof,
        }
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        match &self.0 {
            Pairs::Found(found) => found.tree.degree(),
            Pairs::Given(given) => given.algebra.degree(),
        }
    }

    /// The number of orbitals.
    pub fn rank(&self) -> usize {
        self.list().len()
    }

    /// Whether the orbitals are proved.
    pub fn proof(&self) -> Proof {
        match self.evidence() {
            Evidence::Proof | Evidence::Order(_) => Proof::Proved,
            Evidence::Certificate(_) | Evidence::Samples => Proof::Probable,
        }
    }

    /// For probable orbitals, the b for which they are wrong with a probability below 2^-b, whatever
    /// the group. Probable orbitals without it have no guarantee.
    pub fn error_bits(&self) -> Option<u32> {
        self.certainty().error_bits()
    }

    /// The given order of the group, if the proof holds only where that order is right.
    pub fn trusted_order(&self) -> Option<&BigUint> {
        match self.evidence() {
            Evidence::Order(order) => Some(order),
            _ => None,
        }
    }

    /// What the orbitals, and so all that is made from them, rest on.
    pub(crate) fn certainty(&self) -> Certainty {
        match self.evidence() {
            Evidence::Proof => Certainty::PROVED,
            Evidence::Order(order) => Certainty::trusting(order.clone()),
            Evidence::Certificate(bits) => Certainty::with_error_bits(*bits),
            Evidence::Samples => Certainty::NO_GUARANTEE,
        }
    }

    /// The orbitals: the diagonal ones, the symmetric ones, then each other one followed by its
    /// transpose.
    pub fn list(&self) -> &[Orbital] {
        match &self.0 {
            Pairs::Found(found) => &found.numbering.list,
            Pairs::Given(given) => given.algebra.orbitals(),
        }
    }

    /// The orbital of the pair (i, j).
    ///
    /// # Panics
    /// If a point is not below the degree.
    pub fn orbital_of(&self, i: u32, j: u32) -> usize {
        let found = match &self.0 {
            Pairs::Found(found) => found,
            Pairs::Given(given) => return given.row(i)[j as usize].into(),
        };
        let mut column = [j];
        let orbit = found.colouring().carry_to_base(i, &mut column);
        found.numbering.orbital[found.colouring().in_row(orbit, column[0])] as usize
    }

    /// The orbital of (i, j) for each j.
    ///
    /// # Panics
    /// If `i` is not below the degree.
    pub fn row(&self, i: u32) -> Vec<u32> {
        let found = match &self.0 {
            Pairs::Found(found) => found,
            Pairs::Given(given) => return given.row(i).iter().map(|&r| r.into()).collect(),
        };
        let orbit = found.colouring().carry_to_base(i, &mut []);
        let orbitals = &found.numbering.orbital[found.rows.offsets[orbit]..];
        let word = found.tree.word_to_base(i);
        let word: Vec<&[u32]> = word
            .iter()
            .map(|&letter| found.tree.images(letter))
            .collect();
        with_row!(found.rows.partitions[orbit], row => {
            let row = pull_back(row, &word, &Control::default()).expect("nothing can cancel it");
            row.iter().map(|cell| orbitals[cell.index()]).collect()
        })
    }

    /// The orbital of (i, j) for each j in `columns`.
    pub(crate) fn orbitals_in_row(&self, i: u32, columns: &[u32]) -> Vec<u32> {
        let found = match &self.0 {
            Pairs::Found(found) => found,
            Pairs::Given(given) => return given.in_row(i, columns),
        };
        let (colouring, mut columns) = (found.colouring(), columns.to_vec());
        let orbit = colouring.carry_to_base(i, &mut columns);
        for column in &mut columns {
            *column = found.numbering.orbital[colouring.in_row(orbit, *column)];
        }
        columns
    }

    /// The j, ascending, with (b, j) in orbital r, where b is the least point of its source.
    pub(crate) fn suborbit(&self, r: usize) -> Vec<u32> {
        let found = match &self.0 {
            Pairs::Found(found) => found,
            Pairs::Given(given) => return given.suborbit(r),
        };
        let source = self.list()[r].source;
        let cell = found.numbering.colour[r] as usize - found.rows.offsets[source];
        found.rows.partitions[source].cell(cell)
    }

    /// The memory that this holds.
    pub(crate) fn bytes(&self) -> usize {
        let found = match &self.0 {
            Pairs::Found(found) => found,
            Pairs::Given(given) => return given.bytes(),
        };
        let rows = found
            .rows
            .partitions
            .iter()
            .map(|partition| partition.bytes());
        let (fixed, moving): (Vec<_>, Vec<_>) = rows
            .zip(&found.orbits)
            .partition(|(_, orbit)| orbit.length == 1);
        let rows: usize = moving
            .iter()
            .chain(fixed.first())
            .map(|(bytes, _)| bytes)
            .sum();
        found.tree.bytes()
            + rows
            + found.algebra.as_ref().map_or(0, Algebra::bytes)
            + self.rank() * (size_of::<Orbital>() + 8)
    }

    /// The centralizer algebra, with its multiplication table.
    ///
    /// # Errors
    /// [`Error::Limit`] if the rank or the table is above its limit (the rank's is 65535 at most),
    /// [`Error::Failed`] if the table shows that probable orbitals are wrong, and
    /// [`Error::Cancelled`].
    pub fn algebra(&self, control: &Control) -> Result<Algebra> {
        let found = match &self.0 {
            Pairs::Found(found) => found,
            Pairs::Given(given) => return Ok((*given.algebra).clone()),
        };
        limits::check_table_rank(self.rank())?;
        limits::check_rank(self.rank(), found.evidence != Evidence::Samples, control)?;
        if let Some(algebra) = &found.algebra
            && algebra.table_entries() <= control.limits().table_entries
        {
            return Ok(algebra.clone());
        }
        let table = table::table(found.colouring(), &found.numbering, control)?;
        if found.evidence == Evidence::Samples
            && !table::counts_triangles_alike(self.list(), &table, control)?
        {
            return Err(Error::Failed(
                "the multiplication table shows that sampling left an orbital in parts; ask for a \
                 proof or choose another seed"
                    .into(),
            ));
        }
        Ok(Algebra::from_table(
            self.degree(),
            self.list().to_vec(),
            table,
        ))
    }
}

impl fmt::Debug for Orbitals {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Orbitals")
            .field("degree", &self.degree())
            .field("list", &self.list())
            .field("proof", &self.proof())
            .finish_non_exhaustive()
    }
}
