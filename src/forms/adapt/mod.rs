//! Orthonormal symmetry-adapted bases, and the blocks of invariant matrices, in floating point.
//!
//! All is computed for one exact component at a time. `units` finds its matrix units and `frame` the
//! bases in one type of orbit; `seeds` carries those to the other types. `copies` hides which of these
//! is at work, and makes the real forms. `blocks` needs no basis.

mod basis;
mod blocks;
mod copies;
mod invariance;
mod multipliers;
mod norms;
mod orbitals;
mod pivots;
mod seeds;
#[cfg(test)]
mod tests;
mod units;

use std::sync::{Arc, OnceLock};

pub(crate) use self::basis::check_whole_basis;
pub(crate) use self::blocks::BaseRows;
use self::copies::Copies;
pub(crate) use self::orbitals::{OrbitalBlocks, orthonormal_blocks};
use self::seeds::SchreierTree;
use super::real::real_components;
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{Centralizer, Origin};
use crate::group::{Layout, OrbitType};
use crate::linalg::FloatMatrix;
use crate::module::{Decomposed, OrbitSplit};

/// One component of an adapted basis, over the complex or the real numbers.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The dimension of the irreducible.
    pub dimension: usize,
    /// The number of its copies.
    pub multiplicity: usize,
    /// The size of the block of an invariant matrix.
    pub block_size: usize,
    /// How often that block occurs.
    pub repeats: usize,
    /// The complex components that it is made of: one, or a conjugate pair.
    pub members: Vec<usize>,
    /// Their Frobenius-Schur indicator.
    pub indicator: i8,
    /// The character of the first of them at the generators.
    pub character: Vec<Cyclotomic>,
}

impl Shape {
    /// The components of a split, over the reals if asked.
    pub(crate) fn all(decomposed: &Decomposed, real: bool, control: &Control) -> Result<Vec<Self>> {
        let (space, summaries) = (decomposed.space(), decomposed.space().summaries());
        let characters = decomposed
            .representation()
            .map(|_| space.characters(None, control))
            .transpose()?;
        let members = match real {
            true => real_components(decomposed)?,
            false => (0..summaries.len()).map(|index| vec![index]).collect(),
        };
        let shape = |members: Vec<usize>| {
            let summary = &summaries[members[0]];
            let d = crate::centralizer::saturated(&summary.dimension.clone().into());
            let k = summary.multiplicity;
            let [dimension, multiplicity, block_size, repeats] = match (real, summary.indicator) {
                (false, _) | (_, 1) => [d, k, k, d],
                (_, 0) => [d.saturating_mul(2), k, 2 * k, d],
                _ => [d.saturating_mul(2), k / 2, 2 * k, d / 2],
            };
            let character = characters
                .as_ref()
                .map_or_else(Vec::new, |all| all[members[0]].clone());
            Self {
                dimension,
                multiplicity,
                block_size,
                repeats,
                members,
                indicator: summary.indicator,
                character,
            }
        };
        Ok(members.into_iter().map(shape).collect())
    }

    /// Whether complex numbers are written as real 2 x 2 blocks.
    pub(crate) fn is_realified(&self) -> bool {
        self.block_size != self.multiplicity
    }
}

/// What the points belong to. Relations count as one orbit of one type.
enum Carrier {
    Orbits(Arc<OrbitSplit>),
    Scheme(Centralizer),
}

impl Carrier {
    fn layout(&self) -> Option<&Layout> {
        match self {
            Self::Orbits(glued) => Some(&glued.layout),
            Self::Scheme(_) => None,
        }
    }

    fn types(&self) -> usize {
        self.layout().map_or(1, |layout| layout.types.len())
    }

    fn orbits(&self) -> usize {
        self.layout().map_or(1, |layout| layout.orbits.len())
    }

    fn ty(&self, orbit: usize) -> usize {
        self.layout()
            .map_or(0, |layout| layout.orbits[orbit].ty as usize)
    }

    fn length(&self, ty: usize) -> usize {
        match self {
            Self::Orbits(glued) => glued.layout.types[ty].length,
            Self::Scheme(ring) => ring.orbitals.degree(),
        }
    }
}

/// An orthonormal symmetry-adapted basis U, which is built only as far as it is asked for.
///
/// In each component, U* M U is the Kronecker product of the block of M with the identity of size
/// `repeats`, for every M that commutes with the group.
pub struct Adapted {
    carrier: Carrier,
    shapes: Vec<Shape>,
    seed: u64,
    trees: Vec<OnceLock<SchreierTree>>,
}

impl Adapted {
    pub(crate) fn new(decomposed: &Decomposed, real: bool, control: &Control) -> Result<Self> {
        let carrier = match decomposed.representation() {
            Some(_) => Carrier::Orbits(decomposed.glued(control)?),
            None => {
                let ring = decomposed.whole(control)?;
                ring.orbitals
                    .require(Origin::Relations, "an adapted basis")?;
                Carrier::Scheme(ring.clone())
            }
        };
        Ok(Self {
            trees: (0..carrier.types()).map(|_| OnceLock::new()).collect(),
            carrier,
            shapes: Shape::all(decomposed, real, control)?,
            seed: decomposed.seed(),
        })
    }

    /// The components, in the order of the columns of U.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The block of `matrix` in each component. No basis is built.
    ///
    /// # Errors
    /// [`Error::Input`] names a generator and an entry, if the matrix does not commute with the group.
    /// Each entry must equal its image to 10 digits. It is [`Error::Limit`] if a block overflows.
    pub fn blocks(&self, matrix: &FloatMatrix, control: &Control) -> Result<Vec<FloatMatrix>> {
        let all = Vec::from_iter(0..self.shapes.len());
        Ok(self
            .each_block(matrix, &all, control, |_, block| Ok(block))?
            .0)
    }

    pub(crate) fn degree(&self) -> usize {
        self.layout()
            .map_or_else(|| self.carrier.length(0), Layout::degree)
    }

    pub(crate) fn layout(&self) -> Option<&Layout> {
        self.carrier.layout()
    }

    /// The same every time, so that blocks, bases and lifted vectors fit together.
    pub(crate) fn copies(&self, index: usize, control: &Control) -> Result<Copies<'_>> {
        let shape = self.shapes.get(index).ok_or_else(|| {
            Error::Input(format!(
                "there is no component {}: the last is {}",
                index.saturating_add(1),
                self.shapes.len()
            ))
        })?;
        Copies::new(self, shape, control)
    }

    fn tree(&self, ty: usize, orbit: &OrbitType) -> &SchreierTree {
        self.trees[ty].get_or_init(|| SchreierTree::new(orbit))
    }
}
