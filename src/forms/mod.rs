//! What is derived from a decomposition: other bases, real forms, blocks and adapted bases.

mod adapt;
mod answer;
mod bases;
mod real;

pub use self::adapt::{Adapted, Shape};
pub(crate) use self::adapt::{BaseRows, OrbitalBlocks, check_whole_basis};
pub(crate) use self::answer::{Answer, Matrix, Question, Subspace};
pub use self::bases::BasisKind;
pub(crate) use self::bases::{Bases, BasisChoice};
pub(crate) use self::real::RealComponent;
