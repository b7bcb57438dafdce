//! What the split of one algebra shows: its subspaces, matrices, characters, blocks and scheme parameters.
//!
//! `row_basis` picks the rows of a projector that serve as a basis and `solve` finds coordinates in
//! them, for `subspaces` and `projection`. `units` gives the matrix units that `blocks` rests on.
//! `membership` checks the permutations that a caller passes. Components, copies and points count
//! from 0 and must exist, and messages count from 1.

mod blocks;
mod characters;
mod floats;
mod galois;
mod membership;
mod projection;
mod rational;
mod row_basis;
mod scheme;
mod solve;
mod subspaces;
#[cfg(test)]
mod tests;
mod units;
mod vector;

pub(crate) use self::blocks::Factor;
pub(crate) use self::floats::{FloatBlocks, scale_block};
pub use self::rational::RationalComponent;
pub(crate) use self::units::MatrixUnits;
pub(crate) use self::vector::SparseVector;
use super::algebra::Algebra;
use super::orbitals::Orbitals;
use super::split::{Component, LazySplit, Projector};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, each};
use crate::group::Group;

/// How many points are handled between two looks at the cancellation flag.
const CHUNK: usize = 1 << 14;

/// A group with its split. The orbitals, the algebra and the split must be the group's.
#[derive(Clone, Copy)]
pub(crate) struct Wedderburn<'a> {
    pub group: &'a Group,
    pub orbitals: &'a Orbitals,
    pub algebra: &'a Algebra,
    pub split: &'a LazySplit,
    pub control: &'a Control,
}

impl<'a> Wedderburn<'a> {
    /// They may be without their projectors: see [`Self::primitive`].
    fn components(self) -> &'a [Component] {
        self.split.central()
    }

    /// A component with its primitive projectors.
    fn primitive(self, index: usize) -> Result<&'a Component> {
        self.split.component(self.algebra, index, self.control)
    }

    /// The coefficients of a component's projectors. Refuses those with an extension.
    fn copies(self, component: usize) -> Result<Vec<&'a [Cyclotomic]>> {
        let projectors = self.primitive(component)?.projectors.iter();
        let copies: Option<_> = projectors.map(Projector::coefficients).collect();
        copies.ok_or_else(|| {
            Error::Limit(format!(
                "this needs cyclotomic projectors, and none were found for component {} within \
                 the search budget; split with a larger search budget, or ask for projections, \
                 characters or a spectrum, which need none",
                component + 1
            ))
        })
    }

    fn check_size(self, what: &str, size: u128, alternative: &str) -> Result<()> {
        check_size(what, size, alternative, self.control)
    }

    fn each<T: Sync, R: Send>(
        self,
        stage: &'static str,
        items: &[T],
        work: impl Fn(&T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        each(stage, items, self.control, work)
    }

    /// All the points, in chunks.
    fn chunks(self) -> impl Iterator<Item = Vec<u32>> {
        let degree = self.orbitals.degree() as u32;
        let chunk = move |start: u32| (start..degree.min(start + CHUNK as u32)).collect();
        (0..degree).step_by(CHUNK).map(chunk)
    }

    /// The orbital of (i, j) for each j. Unlike [`Orbitals::row`] it can be cancelled.
    fn row(self, i: u32) -> Result<Vec<u32>> {
        let mut row = Vec::with_capacity(self.orbitals.degree());
        for columns in self.chunks() {
            self.control.check()?;
            row.extend(self.orbitals.orbitals_in_row(i, &columns));
        }
        Ok(row)
    }

    /// The orbitals of the pairs in `rows` x `columns`, row by row.
    fn colours(self, rows: &[u32], columns: &[u32]) -> Result<Vec<u32>> {
        let mut colours = Vec::with_capacity(rows.len() * columns.len());
        for &i in rows {
            self.control.check()?;
            colours.extend(self.orbitals.orbitals_in_row(i, columns));
        }
        Ok(colours)
    }
}
