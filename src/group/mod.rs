//! Groups and their actions: permutations, orbits, stabilizer chains, and types of orbit.

mod action;
mod chain;
mod finite;
mod isomorphism;
mod layout;
pub(crate) mod orbits;
mod order;
mod passes;
mod permutation;
mod product_replacement;
mod representation;
mod schreier;

pub(crate) use self::action::{Action, least_order};
pub(crate) use self::chain::Chain;
pub(crate) use self::finite::{FiniteMatrices, Points};
pub(crate) use self::layout::{Layout, OrbitType};
pub(crate) use self::orbits::{Orbit, distinct_generators, has_short_orbit, orbit_lengths};
pub(crate) use self::order::{order_at_least, proved_order};
pub(crate) use self::passes::{
    CHUNK, PointSet, apply, apply_word, copy, for_chunks, gather, invert, map, tabulate,
};
pub use self::permutation::{Group, Permutation};
pub(crate) use self::product_replacement::{ProductReplacement, SLOTS};
pub use self::representation::{MatrixGroup, Monomial, Representation};
pub(crate) use self::schreier::{Arrival, Edge, OrbitSearch, SchreierVector, UNSEEN};
