//! A representation and its decomposition: the planner, and each way to reach that decomposition.

mod assembly;
mod by_orbitals;
mod by_types;
mod by_vectors;
mod decomposition;
mod isotypic;
mod planner;
mod problem;
mod space;
#[cfg(test)]
mod tests;

pub(crate) use self::by_types::{OrbitSplit, TypeSplit, each_type, list_orbitals};
pub(crate) use self::by_vectors::{MatrixSplit, packed};
pub(crate) use self::decomposition::{Decomposed, Plan, no_component};
pub(crate) use self::isotypic::{Isotypic, Part, rank};
pub(crate) use self::planner::{Listed, Planner, is_listed, starts_from_table, written_rank};
pub(crate) use self::problem::{Input, Problem};
pub(crate) use self::space::{
    ExactMatrix, Options, ProjectorRows, Rebased, Space, Subspace, shared_method,
};
