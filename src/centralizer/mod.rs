//! One centralizer algebra: its orbitals, its split, and the structure that the split shows.

mod algebra;
pub(crate) mod orbitals;
mod ring;
mod scheme;
mod split;
mod wedderburn;

pub use self::algebra::{Algebra, Orbital, Variety};
pub(crate) use self::algebra::{Equation, Families, Ideal, Origin, check_prime, saturated};
pub(crate) use self::orbitals::{Certainty, MOST_ERROR_BITS, check_orbit_rank};
pub use self::orbitals::{OrbitalOptions, Orbitals, Proof};
pub(crate) use self::ring::Centralizer;
pub(crate) use self::scheme::{Labels, Matrices, Presentation, Scheme, check_entries};
#[cfg(test)]
pub(crate) use self::split::split_central;
pub(crate) use self::split::{Claim, LazySplit};
pub use self::split::{
    Component, Decomposition, Extension, Method, NumberField, Projector, SplitOptions, Step, split,
};
pub use self::wedderburn::RationalComponent;
pub(crate) use self::wedderburn::{Factor, FloatBlocks, MatrixUnits, SparseVector, scale_block};
