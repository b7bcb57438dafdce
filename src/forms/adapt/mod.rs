//! Orthonormal symmetry-adapted bases, and the blocks of invariant matrices, in floating point.
//!
//! All is computed for one exact component at a time. `units` finds its matrix units and `pivots` the
//! bases in one type of orbit; `seeds` carries those to the other types. `copies` hides which of these
//! is at work, and makes the real forms. `blocks` needs no basis.

mod basis;
mod blocks;
mod copies;
mod multipliers;
mod norms;
mod orbitals;
mod pivots;
mod seeds;
#[cfg(test)]
mod tests;
mod tolerance;
mod units;

use std::sync::{Arc, OnceLock};

pub(crate) use self::basis::check_whole_basis;
pub(crate) use self::blocks::BaseRows;
use self::copies::Copies;
pub(crate) use self::orbitals::{OrbitalBlocks, algebra_blocks};
use self::seeds::SchreierTree;
use super::real::members;
use crate::arith::Cyclotomic;
use crate::base::{Control, Result};
use crate::centralizer::Centralizer;
use crate::group::{Layout, OrbitType};
use crate::linalg::FloatMatrix;
use crate::module::{Decomposed, Isotypic, OrbitSplit, no_component};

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
        let characters = match decomposed.representation {
            Some(_) => decomposed.characters(None, control)?,
            None => vec![Vec::new(); decomposed.components.len()],
        };
        let shape = |members: Vec<usize>| {
            let component = &decomposed.components[members[0]];
            let Isotypic {
                dimension: d,
                multiplicity: k,
                indicator,
                ..
            } = *component;
            let is_realified = real && indicator != 1;
            let multiplicity = if real { component.real_shape().1 } else { k };
            Self {
                dimension: if is_realified { d.saturating_mul(2) } else { d },
                multiplicity,
                block_size: k << usize::from(is_realified),
                repeats: d / (k / multiplicity),
                indicator,
                character: characters[members[0]].clone(),
                members,
            }
        };
        Ok(members(decomposed, real)?.into_iter().map(shape).collect())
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
            Self::Orbits(orbits) => Some(&orbits.layout),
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

    fn component(&self, index: usize) -> Isotypic {
        match self {
            Self::Orbits(orbits) => orbits.types.components[index].clone(),
            Self::Scheme(ring) => Isotypic::new(ring, 0, index),
        }
    }

    fn ring(&self, ty: usize) -> &Centralizer {
        match self {
            Self::Orbits(orbits) => &orbits.types.rings[ty],
            Self::Scheme(ring) => ring,
        }
    }

    fn length(&self, ty: usize) -> usize {
        match self {
            Self::Orbits(orbits) => orbits.layout.types[ty].length,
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
        decomposed.points()?;
        let carrier = match decomposed.representation {
            Some(_) => Carrier::Orbits(decomposed.orbits(control)?),
            None => Carrier::Scheme(decomposed.ring(control)?.clone()),
        };
        Ok(Self {
            trees: (0..carrier.types()).map(|_| OnceLock::new()).collect(),
            carrier,
            shapes: Shape::all(decomposed, real, control)?,
            seed: decomposed.options.split.seed,
        })
    }

    /// The components, in the order of the columns of U.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The block of `matrix` in each component. No basis is built.
    ///
    /// # Errors
    /// [`Error::Input`](crate::base::Error::Input) names a generator and an entry, if the matrix does not commute with the group.
    /// Each entry must equal its image to 10 digits. It is [`Error::Limit`](crate::base::Error::Limit) if a block overflows.
    pub fn blocks(&self, matrix: &FloatMatrix, control: &Control) -> Result<Vec<FloatMatrix>> {
        let all = Vec::from_iter(0..self.shapes.len());
        let (blocks, _) = self.each_block(matrix, &all, control, |_, block| Ok(block))?;
        Ok(blocks)
    }

    pub(crate) fn degree(&self) -> usize {
        self.layout()
            .map_or_else(|| self.carrier.length(0), Layout::degree)
    }

    pub(crate) fn layout(&self) -> Option<&Layout> {
        self.carrier.layout()
    }

    fn shape(&self, index: usize) -> Result<&Shape> {
        let count = self.shapes.len();
        self.shapes
            .get(index)
            .ok_or_else(|| no_component(index, count))
    }

    /// The same every time, so that blocks, bases and lifted vectors fit together.
    pub(crate) fn copies(&self, index: usize, control: &Control) -> Result<Copies<'_>> {
        Copies::new(self, self.shape(index)?, control)
    }

    fn tree(&self, ty: usize, orbit: &OrbitType) -> &SchreierTree {
        self.trees[ty].get_or_init(|| SchreierTree::new(orbit))
    }
}
