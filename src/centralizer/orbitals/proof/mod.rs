//! The proof that the colours are the orbitals.
//!
//! Each colour lies inside an orbital, so it is enough to show that each is invariant. A plan
//! names a few short colours whose invariance implies that of all (`plan`, `classes`), and those
//! are then checked against every generator at every point (`invariance`). Where that is dear
//! and the group's order is given, reaching that order takes its place (`by_order`, `chain`).
//! Otherwise `certificate` mixes short colours with small components (`subspace`).

pub(crate) mod by_order;
mod certificate;
mod classes;
mod invariance;
mod plan;
mod subspace;

pub(crate) use self::certificate::certify;
use super::colouring::{Colour, Colouring};
use super::tree::Tree;
use crate::base::{Control, Result};

/// No certificate gives more error bits.
pub(crate) const MOST_ERROR_BITS: u32 = subspace::ERROR_BITS;

/// The outcome of an attempt at a proof.
pub(super) enum Verdict {
    Proved,
    /// A wrong colouring gets here with a probability below 2 to the minus this.
    Likely(u32),
    /// The colouring is too fine, but it is not known where.
    Refuted,
    /// `word` fixes the base of `orbit` and moves a point of its row to another cell.
    TooFine {
        orbit: usize,
        word: SchreierGenerator,
    },
    TooCostly,
}

/// The element that goes down the tree to `point`, along a generator, and up the tree again.
pub(super) struct SchreierGenerator {
    point: u32,
    generator: usize,
}

impl SchreierGenerator {
    /// Its factors.
    pub fn permutations<'a>(&self, tree: &'a Tree, generators: &[&'a [u32]]) -> Vec<&'a [u32]> {
        let images = generators[self.generator];
        let down = tree.word_from_base(self.point);
        let up = tree.word_to_base(images[self.point as usize]);
        [tree.factors(&down), vec![images], tree.factors(&up)].concat()
    }
}

/// The array look-ups that a guarantee may cost: some tens of seconds, and ten times the table.
pub(super) fn affordable_work(degree: usize, rank: usize) -> u64 {
    (1 << 34) + 32 * degree as u64 * rank as u64
}

/// The array look-ups up to which a proof is preferred to a bound on the error: a few thousandths
/// of a second, or about what the multiplication table and the split cost.
pub(super) fn cheap_work(degree: usize, rank: usize) -> u64 {
    let (degree, rank) = (degree as u64, rank.min(1 << 16) as u64);
    12_000_000 + (2 * degree * rank + 32 * rank.pow(3)).min(1_000_000_000)
}

/// Proves or refutes the colouring, unless that takes more look-ups than `budget`.
pub(super) fn prove(
    colouring: Colouring,
    colours: &[Colour],
    generators: &[&[u32]],
    budget: u64,
    control: &Control,
) -> Result<Verdict> {
    let work = |colour: &Colour| invariance::work(colouring, colour, generators.len());
    let Some(premises) = plan::premises(colouring, colours, work, budget, control)? else {
        return Ok(Verdict::TooCostly);
    };
    check_cells(colouring, colours, premises, generators, control)
}

/// Checks the colours `premises` directly.
fn check_cells(
    colouring: Colouring,
    colours: &[Colour],
    mut premises: Vec<usize>,
    generators: &[&[u32]],
    control: &Control,
) -> Result<Verdict> {
    premises.sort_by_key(|&index| colours[index].source);
    for premises in premises.chunk_by(|&a, &b| colours[a].source == colours[b].source) {
        let orbit = colours[premises[0]].source;
        let checker = invariance::Checker::new(colouring, orbit, generators, control)?;
        for &colour in premises {
            let cell =
                colouring.rows.partitions[orbit].cell(colour - colouring.rows.offsets[orbit]);
            if let Some(word) = checker.find_violation(&cell)? {
                return Ok(Verdict::TooFine { orbit, word });
            }
        }
    }
    Ok(Verdict::Proved)
}
