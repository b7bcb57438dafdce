//! What each held item depends on, besides the input.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use crate::arith::Engine;
use crate::centralizer::{Certainty, Method, SplitOptions};

/// A search can only give too fine a partition of the pairs. So searches that reach the same rank
/// have the same orbitals if either is right, and they share all that follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Orbitals(OrbitalSearch),
    Table {
        rank: usize,
    },
    Split(SplitKey),
    /// The result document as text, with the hash of its certainty. It may stop at the central projectors.
    Document {
        split: SplitKey,
        certainty: u64,
        central: bool,
    },
}

impl Key {
    /// The names of the kinds in `daemon/status`.
    pub const KINDS: [&str; 4] = ["orbitals", "table", "split", "document"];

    pub fn kind(self) -> &'static str {
        match self {
            Self::Orbitals(_) => "orbitals",
            Self::Table { .. } => "table",
            Self::Split(_) => "split",
            Self::Document { .. } => "document",
        }
    }
}

pub(super) fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}

/// The options of a search for the orbitals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct OrbitalSearch {
    pub prove: bool,
    pub seed: u64,
    /// The hash of the order that a proof may trust. Handles of one group can have different ones.
    pub order: Option<u64>,
}

/// The outcome of a search for the orbitals.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct OrbitalStatus {
    pub search: OrbitalSearch,
    pub rank: usize,
    pub orbits: usize,
    pub certainty: Certainty,
}

/// What a split rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Ground {
    /// The orbitals of the whole space.
    Listed { rank: usize },
    /// Searches of its own.
    Own(OrbitalSearch),
}

/// The options of a split. The engine changes no result, but whoever names one wants it to run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SplitKey {
    pub ground: Ground,
    method: Method,
    seed: u64,
    search_budget: usize,
    groebner_budget: u64,
    built_in: bool,
}

impl SplitKey {
    pub fn new(ground: Ground, options: &SplitOptions) -> Self {
        Self {
            ground,
            method: options.method,
            seed: options.seed,
            search_budget: options.search_budget,
            groebner_budget: options.groebner_budget,
            built_in: matches!(options.engine, Engine::BuiltIn),
        }
    }
}
