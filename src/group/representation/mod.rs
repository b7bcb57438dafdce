//! Representations as people give them: by permutations, with phases, or by matrices.

mod matrices;
mod monomial;

pub use self::matrices::MatrixGroup;
pub use self::monomial::Monomial;
use super::permutation::Group;

/// A representation of a finite group, given by the images of its generators. It acts on rows.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Representation {
    /// By permutation matrices, whose entries may be roots of unity.
    Monomial(Monomial),
    /// By any invertible matrices.
    Matrices(MatrixGroup),
}

impl Representation {
    /// The dimension of the space.
    pub fn degree(&self) -> usize {
        match self {
            Self::Monomial(monomial) => monomial.group().degree(),
            Self::Matrices(matrices) => matrices.degree(),
        }
    }

    pub(crate) fn generator_count(&self) -> usize {
        match self {
            Self::Monomial(monomial) => monomial.group().generators().len(),
            Self::Matrices(matrices) => matrices.generators().len(),
        }
    }

    /// The permutation group, if there are neither phases nor other matrices.
    pub fn permutations(&self) -> Option<&std::sync::Arc<Group>> {
        match self {
            Self::Monomial(monomial) if monomial.root() == 1 => Some(monomial.group()),
            _ => None,
        }
    }
}

impl From<Group> for Representation {
    fn from(group: Group) -> Self {
        Self::Monomial(group.into())
    }
}
