//! The forms of input that a user can name.

use crate::base::{Error, Result};

/// How a text is to be read, in place of detection.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputForm {
    Cycles,
    Images,
    CycleLists,
    Gap,
    Sage,
    Magma,
    Maple,
    Mathematica,
    Julia,
    Sympy,
    Dreadnaut,
    Bliss,
    Meataxe,
    Json,
    Relations,
}

impl InputForm {
    /// Each with its name, and what it means.
    pub const ALL: [(Self, &str, &str); 17] = [
        (
            Self::Cycles,
            "cycles",
            "Numbers in any brackets, or on a line, are a cycle; a line ends a generator",
        ),
        (
            Self::Images,
            "images",
            "Numbers in any brackets, or on a line, are a list of images",
        ),
        (
            Self::CycleLists,
            "cycle-lists",
            "A list of cycles is one generator",
        ),
        (
            Self::Gap,
            "gap",
            "GAP; a line continues a permutation wherever GAP could have wrapped it",
        ),
        (Self::Sage, "sage", "SageMath"),
        (Self::Magma, "magma", "Magma"),
        (Self::Maple, "maple", "Maple"),
        (Self::Mathematica, "mathematica", "Mathematica"),
        (Self::Julia, "julia", "PermutationGroups.jl"),
        (Self::Julia, "oscar", "Oscar"),
        (Self::Sympy, "sympy", "SymPy, which counts from 0"),
        (Self::Dreadnaut, "dreadnaut", "nauty's dreadnaut"),
        (Self::Dreadnaut, "nauty", "The same"),
        (Self::Bliss, "bliss", "bliss"),
        (Self::Meataxe, "meataxe", "The MeatAxe, as text or binary"),
        (Self::Json, "json", "JSON"),
        (
            Self::Relations,
            "relations",
            "A square matrix of labels: a scheme with no group",
        ),
    ];

    pub fn from_name(name: &str) -> Result<Self> {
        let known = Self::ALL.iter().find(|known| known.1 == name);
        known.map(|known| known.0).ok_or_else(|| {
            let names = Self::ALL.map(|known| known.1).join(", ");
            Error::Input(format!("{name:?} is no input form: choose from {names}"))
        })
    }
}
