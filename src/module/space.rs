//! What a way to split must give: its components, and how their copies lie in the space.
//!
//! Vectors are rows. Components, copies and points count from 0.

use std::any::Any;
use std::borrow::Cow;

use super::isotypic::{Isotypic, Part};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size};
use crate::centralizer::{
    Centralizer, Certainty, Extension, Method, OrbitalOptions, Projector, SplitOptions,
};
use crate::group::{Layout, Permutation, Representation};
use crate::linalg::{PackedMatrix, SparseMatrix};

/// How the orbitals are found, and how each algebra is split.
#[derive(Clone, Default)]
pub(crate) struct Options {
    pub orbitals: OrbitalOptions,
    pub split: SplitOptions,
}

/// An exact matrix, in the form in which it was cheap to make.
#[derive(Debug)]
pub(crate) enum ExactMatrix {
    Dense(PackedMatrix),
    Sparse(SparseMatrix<Cyclotomic>),
}

impl ExactMatrix {
    pub fn into_sparse(self) -> SparseMatrix<Cyclotomic> {
        match self {
            Self::Dense(matrix) => matrix.to_sparse(),
            Self::Sparse(matrix) => matrix,
        }
    }

    pub fn into_dense(self, control: &Control) -> Result<PackedMatrix> {
        match self {
            Self::Dense(matrix) => Ok(matrix),
            Self::Sparse(matrix) => PackedMatrix::from_sparse(&matrix, control),
        }
    }
}

/// One irreducible subspace or, with no copy, a whole isotypic component.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Subspace {
    pub component: usize,
    pub copy: Option<usize>,
}

/// Some rows of a projector: the sum of t^i times `powers[i]`, as in [`Projector`].
#[derive(Debug)]
pub(crate) struct ProjectorRows {
    pub powers: Vec<SparseMatrix<Cyclotomic>>,
    pub extension: Option<Extension>,
}

/// Bases of a component that a user has chosen.
pub(crate) struct Rebased {
    /// The S for which its matrices are S M S^-1, where M are those of its source.
    pub change: PackedMatrix,
    /// Whether the group is unitary, so that the copies can be made orthogonal.
    pub is_unitary: bool,
}

/// A verified split. The callers have checked that each component, copy and point exists.
pub(crate) trait Space: Any + Send + Sync {
    /// The algebras that were split, which the components name as their sources.
    fn rings(&self) -> &[Centralizer];

    /// In ascending dimension.
    fn components(&self) -> Vec<Isotypic>;

    /// How sure the orbitals are that all this rests on.
    fn certainty(&self) -> Certainty;

    /// The memory that this holds.
    fn bytes(&self) -> usize;

    /// For each algebra, the `elements` on its points. Refuses one that does not preserve all that
    /// commutes with the group.
    fn restrict(
        &self,
        elements: &Representation,
        control: &Control,
    ) -> Result<Vec<Vec<Permutation>>>;

    /// The d rows B of a copy, with B P(g) = M(g) B, or those of all copies in turn.
    fn basis(&self, at: Subspace, control: &Control) -> Result<ExactMatrix>;

    /// v E, in the shape of a projector with one number for each point.
    fn project(&self, at: Subspace, vector: &[Cyclotomic], control: &Control) -> Result<Projector>;

    /// The rows `points` of the N x N projector.
    fn projector_rows(
        &self,
        at: Subspace,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows>;

    /// Where the orbits lie, if the copies go by orbit.
    fn layout(&self) -> Option<&Layout> {
        None
    }

    /// The basis of each copy in one orbit of the `part`, on the vectors of that orbit alone.
    fn orbit_bases(
        &self,
        component: usize,
        part: Part,
        control: &Control,
    ) -> Result<Cow<'_, [PackedMatrix]>> {
        let all = self
            .basis(
                Subspace {
                    component,
                    copy: None,
                },
                control,
            )?
            .into_dense(control)?;
        Ok(all.cut(all.shape()[0] / part.multiplicity, control)?.into())
    }

    /// How the component's bases differ from those of its source, if a saved result has given it others.
    fn rebased(&self, _component: usize, _control: &Control) -> Result<Option<&Rebased>> {
        Ok(None)
    }
}

/// The method that did the work: [`Method::Auto`] only if two shared it.
pub(crate) fn shared_method(rings: &[Centralizer]) -> Method {
    let methods = rings.iter().map(|ring| ring.split.method());
    let shared = methods.reduce(|a, b| if a == b { a } else { Method::Auto });
    shared.unwrap_or_default()
}

/// Refuses `elements` that act on a space of another `degree`.
pub(super) fn check_degree(elements: &Representation, degree: usize) -> Result<()> {
    let own = elements.degree();
    if elements.generator_count() > 0 && own != degree {
        let cause = format!("element 1 has degree {own}, but the group has degree {degree}");
        return Err(Error::Input(cause));
    }
    Ok(())
}

/// Refuses rows of a projector that have too many `entries`.
pub(super) fn check_rows(entries: u128, control: &Control) -> Result<()> {
    check_size("the rows", entries, "ask for fewer at a time", control)
}
