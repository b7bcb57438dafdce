//! A representation and its decomposition: the planner, and each way to reach that decomposition.

mod assembly;
mod by_orbitals;
mod by_types;
mod by_vectors;
mod decomposition;
mod problem;
#[cfg(test)]
mod tests;

pub(crate) use self::by_types::{Irreducible, OrbitSplit, list_orbitals};
pub(crate) use self::by_vectors::MatrixSplit;
#[cfg(test)]
pub(crate) use self::by_vectors::packed;
pub(crate) use self::decomposition::{
    Decomposed, ExactMatrix, Path, Rebased, Settings, Space, Summary, check_copy, shared_method,
};
pub(crate) use self::problem::{Input, Problem};
