//! What is derived from a decomposition: other bases, real forms, blocks and adapted bases.

mod adapt;
mod answer;
mod bases;
mod blocks;
mod invariance;
mod matrix;
mod rational;
mod real;
mod units;

pub use self::adapt::{Adapted, Shape};
pub(crate) use self::adapt::{BaseRows, OrbitalBlocks, check_whole_basis};
pub(crate) use self::answer::{Answer, Elements, Question, named_blocks};
pub use self::bases::BasisKind;
pub(crate) use self::bases::{Bases, BasisChoice};
pub(crate) use self::blocks::Element;
pub(crate) use self::matrix::Matrix;
pub(crate) use self::rational::rational_decomposition;
pub use self::real::RealComponent;
pub(crate) use self::real::real_decomposition;
pub(crate) use self::units::{change_of_basis, matrix_units, orthonormal_blocks, with_blocks};
