//! Gröbner bases modulo a prime. This layer knows nothing of groups.

mod f4;
mod matrix;
mod meter;
mod monomials;
pub(crate) mod msolve;
mod pairs;
mod polynomial;
mod staircase;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use self::meter::Meter;
use self::msolve::Msolve;
pub(crate) use self::msolve::serve_msolve;
pub(crate) use self::polynomial::{Monomial, Polynomial};
pub(crate) use self::staircase::{hilbert_dimension, standard_monomials};
use crate::base::{Control, Result};

/// What computes Gröbner bases. A reduced basis is unique, so the choice changes no result.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub enum Engine {
    /// This crate's own F4.
    #[default]
    BuiltIn,
    /// The F4 of [msolve](https://msolve.lip6.fr), made by [`Engine::msolve`].
    #[non_exhaustive]
    Msolve(Msolve),
}

impl Engine {
    /// The engine that loads msolve's `libneogb` at run time, in processes of the program `worker`,
    /// which must be the `permsplit` binary.
    ///
    /// `library` is the file or its folder. Without it, the environment variable
    /// `PERMSPLIT_MSOLVE_LIBRARY` or the usual library paths find it. Nothing is started or loaded
    /// before the first basis is wanted. The workers end with the engine's last clone.
    pub fn msolve(library: Option<PathBuf>, worker: PathBuf) -> Self {
        Self::Msolve(Msolve::new(library, worker))
    }

    /// The reduced Gröbner basis of `system` modulo a `prime` below 2^31: monic, by ascending
    /// leading monomial, and `[1]` if there is no solution.
    ///
    /// The work done, about one unit for each modular multiply-add, is taken from `budget`. It is
    /// [`Error::Limit`](crate::base::Error::Limit) if that, or the memory allowed, is not enough.
    pub(crate) fn reduced_basis(
        &self,
        variables: usize,
        prime: u32,
        system: &[Polynomial<u32>],
        budget: &mut u64,
        control: &Control,
    ) -> Result<Vec<Polynomial<u32>>> {
        assert!((2..1 << 31).contains(&prime));
        control.check()?;
        match self {
            Self::BuiltIn => {
                f4::reduced_basis(variables, prime, system, &mut Meter::new(budget, control))
            }
            Self::Msolve(msolve) => msolve.reduced_basis(variables, prime, system, budget, control),
        }
    }
}
