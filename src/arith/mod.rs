//! Exact numbers: integers and cyclotomics, prime fields and lifting, and Gröbner bases.

pub(crate) mod groebner;
pub(crate) mod modular;
pub(crate) mod number;
mod residues;
mod sums;

pub use self::groebner::Engine;
pub(crate) use self::groebner::{
    Monomial, Polynomial, hilbert_dimension, serve_msolve, standard_monomials,
};
pub(crate) use self::modular::{
    Coordinates, Echelon, Embedding, Factors, Matrix, PrimeField, Recurrence, Sum, Width, height,
    krylov, lift, lift_rationals, pooled_krylov, reduce, shortest_fraction, small_fraction,
    vanishes,
};
pub use self::number::Cyclotomic;
pub(crate) use self::number::{
    AbelianField, Conjugator, Surd, complex, factors, gauss_sum, multiply_mod, power_mod,
    rational_part, surds, totient, unit_generators, valuation,
};
pub(crate) use self::residues::{Memo, common_field, exactly, sum_bits};
pub(crate) use self::sums::{Cleared, Products, scaled, sum};
