//! Arithmetic modulo word-sized primes, and the way back from residues to exact numbers.

mod embedding;
mod factors;
mod field;
pub(crate) mod lattice;
mod lift;
mod matrix;
mod recurrence;
#[cfg(test)]
mod tests;
pub(crate) mod univariate;

pub(crate) use self::embedding::{Coordinates, Embedding};
pub(crate) use self::factors::Factors;
pub(crate) use self::field::{PrimeField, Sum, Width};
pub(crate) use self::lattice::reduce;
pub(crate) use self::lift::{
    height, lift, lift_rationals, shortest_fraction, small_fraction, vanishes,
};
pub(crate) use self::matrix::{Echelon, Matrix, krylov, pooled_krylov};
pub(crate) use self::recurrence::Recurrence;
