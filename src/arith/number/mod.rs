//! Exact numbers: cyclotomics, the abelian fields that they generate, and their real values.

mod abelian;
mod cyclotomic;
mod integer;
pub(crate) mod real;
mod surds;
#[cfg(test)]
pub(crate) mod tests;
mod zumbroich;

pub(crate) use self::abelian::{AbelianField, Conjugator};
pub use self::cyclotomic::Cyclotomic;
pub(crate) use self::integer::{
    factors, inverse_mod, multiply_mod, power_mod, totient, unit_generators, valuation,
};
pub(crate) use self::real::complex;
pub(crate) use self::surds::{Surd, gauss_sum, rational_part, surds};
pub(crate) use self::zumbroich::Zumbroich;
