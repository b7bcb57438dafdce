//! The questions that the command line and the daemon put to a split, and their answers in no
//! format yet. Components, copies and points count from 0.

mod matrix;

pub(crate) use self::matrix::Matrix;
use super::adapt::orthonormal_blocks;
use super::bases::{Bases, BasisChoice};
use super::real::{RealComponent, real_blocks, real_decomposition};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, size};
use crate::centralizer::{
    Extension, Factor, FloatBlocks, MatrixUnits, Projector, Proof, RationalComponent,
};
use crate::group::Representation;
use crate::linalg::{PackedMatrix, SparseMatrix};
use crate::module::Decomposed;

/// One irreducible subspace or, with no copy, a whole isotypic component.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Subspace {
    pub component: usize,
    pub copy: Option<usize>,
}

impl Subspace {
    /// Refuses a component or a copy that the split does not have.
    pub fn new(decomposed: &Decomposed, component: usize, copy: Option<usize>) -> Result<Self> {
        crate::module::check_copy(decomposed.space(), component, copy)
            .map(|()| Self { component, copy })
    }
}

/// Where elements of the group are `None`, the generators are meant. An element of the algebra is
/// given by its coefficients of the orbitals.
pub(crate) enum Question {
    Basis(Subspace, BasisChoice),
    /// These rows of the projector.
    Projector(Subspace, Vec<u32>),
    Projection(Subspace, Vec<Cyclotomic>),
    Matrices(usize, Option<Representation>, BasisChoice),
    Characters(Option<Representation>),
    ChangeOfBasis,
    Units(usize),
    /// Over the reals if that is true, here and below.
    Blocks(Vec<Cyclotomic>, bool),
    /// The blocks of an N x N matrix that commutes with the group.
    MatrixBlocks(SparseMatrix<Cyclotomic>, bool),
    /// The element of the algebra with these blocks.
    Element(Vec<Vec<Vec<Cyclotomic>>>),
    /// Of these elements, or of all orbitals.
    OrthonormalBlocks(Option<Vec<Vec<Cyclotomic>>>, bool),
    Spectrum(Vec<Cyclotomic>),
    CharacterTable,
    Eigenmatrices,
    Krein,
    Rational,
    Real,
}

pub(crate) enum Answer {
    Basis(Subspace, Matrix),
    /// The rows are the sum of t^i times the matrix i, for the number t of the extension.
    Projector(Subspace, Vec<Matrix>, Option<Extension>),
    Projection(Subspace, Projector),
    Matrices(usize, Vec<Matrix>),
    /// One row for each component.
    Characters(Vec<Vec<Cyclotomic>>),
    /// The matrix and its inverse.
    ChangeOfBasis([Matrix; 2]),
    Units(usize, MatrixUnits),
    /// The complex component that names each block, and the blocks.
    Blocks(Vec<usize>, Vec<Matrix>),
    Element(Vec<Cyclotomic>),
    OrthonormalBlocks(Vec<FloatBlocks>),
    Spectrum(Vec<Factor>),
    CharacterTable(Matrix),
    /// P and Q.
    Eigenmatrices([Matrix; 2]),
    Krein(Vec<Matrix>),
    Rational(Vec<RationalComponent>),
    Real(Vec<RealComponent>),
}

fn dense(matrices: Vec<PackedMatrix>) -> Vec<Matrix> {
    matrices.into_iter().map(Matrix::Dense).collect()
}

fn sparse(matrices: &[SparseMatrix<Cyclotomic>], control: &Control) -> Result<Vec<Matrix>> {
    let matrices = matrices.iter();
    matrices.map(|x| Matrix::sparse(x, control)).collect()
}

fn real_answer(
    decomposed: &Decomposed,
    entries: &[Cyclotomic],
    blocks: &[SparseMatrix<Cyclotomic>],
    control: &Control,
) -> Result<Answer> {
    let (names, blocks): (_, Vec<_>) = real_blocks(decomposed, entries, blocks, control)?
        .into_iter()
        .unzip();
    Ok(Answer::Blocks(names, sparse(&blocks, control)?))
}

impl Question {
    pub fn ask(self, decomposed: &Decomposed, control: &Control) -> Result<Answer> {
        let space = decomposed.space();
        let derived = || Ok::<_, Error>(decomposed.whole(control)?.wedderburn(control));
        Ok(match self {
            Self::Basis(at, form) => Answer::Basis(
                at,
                Bases::new(decomposed, at.component, form, control)?.basis(at.copy)?,
            ),
            Self::Projector(at, points) => {
                let rows = space.projector_rows(at.component, at.copy, &points, control)?;
                Answer::Projector(at, sparse(&rows.powers, control)?, rows.extension)
            }
            Self::Projection(at, vector) => {
                Answer::Projection(at, space.project(at.component, at.copy, &vector, control)?)
            }
            Self::Matrices(component, elements, form) => Answer::Matrices(
                component,
                Bases::new(decomposed, component, form, control)?.matrices(elements.as_ref())?,
            ),
            Self::Characters(elements) => {
                Answer::Characters(space.characters(elements.as_ref(), control)?)
            }
            Self::ChangeOfBasis => {
                let change = space.change_of_basis(control)?;
                Answer::ChangeOfBasis([change.matrix, change.inverse].map(Matrix::Dense))
            }
            Self::Units(component) => Answer::Units(component, derived()?.matrix_units(component)?),
            Self::Blocks(x, real) => {
                let blocks = derived()?.blocks(&x)?;
                match real {
                    true => real_answer(
                        decomposed,
                        &x,
                        &Vec::from_iter(blocks.iter().map(PackedMatrix::to_sparse)),
                        control,
                    )?,
                    false => Answer::Blocks((0..blocks.len()).collect(), dense(blocks)),
                }
            }
            Self::MatrixBlocks(matrix, real) => {
                let blocks = space.matrix_blocks(&matrix, control)?;
                match real {
                    true => real_answer(decomposed, &matrix.values, &blocks, control)?,
                    false => Answer::Blocks((0..blocks.len()).collect(), sparse(&blocks, control)?),
                }
            }
            Self::Real => Answer::Real(real_decomposition(decomposed, control)?),
            Self::Element(blocks) => Answer::Element(derived()?.with_blocks(&blocks)?),
            Self::OrthonormalBlocks(elements, real) => Answer::OrthonormalBlocks(
                orthonormal_blocks(decomposed, elements.as_deref(), real, control)?,
            ),
            Self::Spectrum(x) => Answer::Spectrum(derived()?.spectrum(&x)?),
            Self::CharacterTable => {
                Answer::CharacterTable(Matrix::Dense(derived()?.character_table()?))
            }
            Self::Eigenmatrices => {
                let both = derived()?.eigenmatrices()?;
                Answer::Eigenmatrices([both.first, both.second].map(Matrix::Dense))
            }
            Self::Krein => Answer::Krein(dense(derived()?.krein()?)),
            Self::Rational => {
                let mut components = space.rational(control)?;
                if space.certainty().proof() != Proof::Proved {
                    components.iter_mut().for_each(|c| c.proved = false);
                }
                Answer::Rational(components)
            }
        })
    }
}

impl Answer {
    /// The matrices, where the answer is nothing else.
    pub fn matrices(&self) -> &[Matrix] {
        match self {
            Self::Basis(_, matrix) | Self::CharacterTable(matrix) => std::slice::from_ref(matrix),
            Self::ChangeOfBasis(both) | Self::Eigenmatrices(both) => both,
            Self::Projector(_, list, _)
            | Self::Matrices(_, list)
            | Self::Blocks(_, list)
            | Self::Krein(list) => list,
            _ => &[],
        }
    }

    /// Refuses to write out the zeros of sparse matrices, if they are too many.
    pub fn check_dense_size(&self, alternative: &str, control: &Control) -> Result<()> {
        let matrices = self.matrices().iter();
        let sparse = matrices.filter(|matrix| matches!(matrix, Matrix::Sparse { .. }));
        let entries = sparse.map(|matrix| size::<2>(matrix.shape().into())).sum();
        check_size("the answer with its zeros", entries, alternative, control)
    }
}
