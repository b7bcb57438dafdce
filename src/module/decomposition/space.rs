//! The questions that every split space answers, whatever path split it.
//!
//! Vectors are rows. Components, copies and points count from 0.

use num_bigint::BigUint;
use num_integer::Integer;

use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{
    Centralizer, Certainty, ChangeOfBasis, Extension, NumberField, Projector, RationalComponent,
};
use crate::group::Representation;
use crate::linalg::{PackedMatrix, SparseMatrix};

/// What is known of a component before any of its primitive projectors.
#[derive(Debug, Clone)]
pub(crate) struct Summary {
    /// It fits a `usize` wherever there are points.
    pub dimension: BigUint,
    pub multiplicity: usize,
    pub indicator: i8,
    pub character_field: NumberField,
    /// The first of its Galois conjugates that occurs.
    pub galois_leader: usize,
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

/// Refuses a component or a copy that does not exist.
pub(crate) fn check_copy(space: &dyn Space, component: usize, copy: Option<usize>) -> Result<()> {
    let summaries = space.summaries();
    let Some(Summary { multiplicity, .. }) = summaries.get(component) else {
        return Err(Error::Input(format!(
            "there is no component {}: the last is {}",
            component.saturating_add(1),
            summaries.len()
        )));
    };
    match copy {
        Some(copy) if copy >= *multiplicity => Err(Error::Input(format!(
            "there is no copy {}: component {} has multiplicity {multiplicity}",
            copy.saturating_add(1),
            component + 1
        ))),
        _ => Ok(()),
    }
}

/// Refuses a point that does not exist.
pub(crate) fn check_points(points: &[u32], degree: usize) -> Result<()> {
    match points.iter().find(|&&point| point as usize >= degree) {
        Some(&point) => Err(Error::Input(format!(
            "there is no point {}: the degree is {degree}",
            u64::from(point) + 1
        ))),
        None => Ok(()),
    }
}

/// Refuses a vector of another length than the `degree`.
pub(crate) fn check_vector(vector: &[Cyclotomic], degree: usize) -> Result<()> {
    if vector.len() != degree {
        return Err(Error::Input(format!(
            "the vector has {} entries, but the group has degree {degree}",
            vector.len()
        )));
    }
    Ok(())
}

/// Refuses a matrix that is not `degree` x `degree`.
pub(crate) fn check_square(matrix: &SparseMatrix<Cyclotomic>, degree: usize) -> Result<()> {
    if (matrix.height(), matrix.width) != (degree, degree) {
        return Err(Error::Input(format!(
            "the matrix is {} x {}, but the group has degree {degree}",
            matrix.height(),
            matrix.width
        )));
    }
    Ok(())
}

/// A verified split. A `copy` of `None` means the whole isotypic component, and `elements` of `None`
/// the generators. Elements are checked to preserve all that commutes with the group.
pub(crate) trait Space: Send + Sync {
    fn degree(&self) -> BigUint;

    /// The dimension of the centralizer algebra.
    fn rank(&self) -> BigUint;

    fn certainty(&self) -> Certainty;

    /// In ascending dimension.
    fn summaries(&self) -> Vec<Summary>;

    /// The memory that this holds.
    fn bytes(&self) -> usize;

    /// The ring, and the component of it, whose [`Self::matrices`] the component has, up to
    /// [`Self::rebased`].
    fn source(&self, component: usize) -> Result<(&Centralizer, usize)>;

    /// How the component's bases differ from those of its source, if a saved result has given it others.
    fn rebased(&self, _component: usize, _control: &Control) -> Result<Option<&Rebased>> {
        Ok(None)
    }

    /// For each component, its values.
    fn characters(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>>;

    /// The d x d matrices M(g), which all copies share.
    fn matrices(
        &self,
        component: usize,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<PackedMatrix>>;

    /// The d rows B of a copy, with B P(g) = M(g) B, or those of all copies in turn.
    fn basis(
        &self,
        component: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<ExactMatrix>;

    fn change_of_basis(&self, control: &Control) -> Result<ChangeOfBasis>;

    /// v E, in the shape of a projector with one number for each point.
    fn project(
        &self,
        component: usize,
        copy: Option<usize>,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Projector>;

    /// The rows `points` of the N x N projector.
    fn projector_rows(
        &self,
        component: usize,
        copy: Option<usize>,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows>;

    /// For each component, the k x k block X of an N x N `matrix` that commutes with the group:
    /// B_i times the matrix is the sum of X[i][j] B_j, for the bases B_i of the copies.
    fn matrix_blocks(
        &self,
        matrix: &SparseMatrix<Cyclotomic>,
        control: &Control,
    ) -> Result<Vec<SparseMatrix<Cyclotomic>>>;

    /// The components over the rationals. Their coefficients are empty where the orbitals of the
    /// whole space are not listed.
    fn rational(&self, control: &Control) -> Result<Vec<RationalComponent>>;
}

/// The components over the rationals of a rational `space`, with no coefficients. The Schur index
/// of each complex one divides that in its source, and its number among the `multiples`.
pub(crate) fn rational_from_homes(
    space: &dyn Space,
    multiples: &[usize],
    control: &Control,
) -> Result<Vec<RationalComponent>> {
    let (summaries, mut components) = (space.summaries(), Vec::new());
    let mut sources: Vec<(&Centralizer, Vec<RationalComponent>)> = Vec::new();
    for (leader, summary) in summaries.iter().enumerate() {
        if summary.galois_leader != leader {
            continue;
        }
        let (ring, own) = space.source(leader)?;
        let known = sources
            .iter()
            .position(|source| std::ptr::eq(source.0, ring));
        let place = known.unwrap_or(sources.len());
        if known.is_none() {
            sources.push((ring, ring.rational(control)?));
        }
        let found = sources[place].1.iter().find(|c| c.members.contains(&own));
        let found = found.expect("each component is in a rational one");
        let index = found.schur_index.gcd(&multiples[leader]);
        let follows = |&i: &usize| summaries[i].galois_leader == leader;
        components.push(RationalComponent {
            members: (leader..summaries.len()).filter(follows).collect(),
            dimension: &found.dimension / found.schur_index * index,
            multiplicity: summary.multiplicity / index,
            schur_index: index,
            proved: found.proved || index == 1 || (index == 2 && summary.indicator < 0),
            central: Vec::new(),
            projectors: None,
        });
    }
    Ok(components)
}
