//! The questions that every door puts to a decomposition, and their answers in no format yet.
//! Components, copies and points count from 0.

use super::bases::{Bases, BasisChoice};
use super::blocks::Element;
use super::matrix::Matrix;
use super::rational::rational_decomposition;
use super::real::{RealComponent, check_real, real_blocks, real_decomposition};
use super::units::{change_of_basis, matrix_units, orthonormal_blocks, with_blocks};
use crate::arith::Cyclotomic;
use crate::base::{Control, Result, check_size, size};
use crate::centralizer::{Extension, Factor, FloatBlocks, Projector, RationalComponent};
use crate::group::Representation;
use crate::module::{Decomposed, Subspace};

/// Where elements of the group are `None`, the generators are meant.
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
    Blocks(Element, bool),
    /// The element with these blocks.
    Element(Vec<Vec<Vec<Cyclotomic>>>),
    /// Of these elements, or of all orbitals.
    OrthonormalBlocks(Option<Vec<Element>>, bool),
    Spectrum(Element),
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
    /// The units of a component, row by row, and their Gram scalars.
    Units(usize, Elements, Vec<Cyclotomic>),
    /// The complex component that names each block, and the blocks.
    Blocks(Vec<usize>, Vec<Matrix>),
    /// Just one.
    Element(Elements),
    OrthonormalBlocks(Vec<FloatBlocks>),
    Spectrum(Vec<Factor>),
    CharacterTable(Matrix),
    /// P and Q.
    Eigenmatrices([Matrix; 2]),
    Krein(Vec<Matrix>),
    Rational(Vec<RationalComponent>),
    Real(Vec<RealComponent>),
}

/// Elements in an answer: by their coefficients where the orbitals are listed, and elsewhere as matrices.
#[derive(Default)]
pub(crate) struct Elements {
    pub coefficients: Vec<Vec<Cyclotomic>>,
    pub matrices: Vec<Matrix>,
}

impl Elements {
    fn new(elements: Vec<Element>, control: &Control) -> Result<Self> {
        let mut all = Self::default();
        for element in elements {
            match element {
                Element::Coefficients(x) => all.coefficients.push(x),
                Element::Matrix(matrix) => all.matrices.push(Matrix::sparse(&matrix, control)?),
            }
        }
        Ok(all)
    }
}

impl Question {
    pub fn ask(self, decomposed: &Decomposed, control: &Control) -> Result<Answer> {
        let algebra = || {
            decomposed
                .ring(control)
                .map(|ring| ring.wedderburn(control))
        };
        let bases = |component, choice| Bases::new(decomposed, component, choice, control);
        Ok(match self {
            Self::Basis(at, choice) => {
                Answer::Basis(at, bases(at.component, choice)?.basis(at.copy)?)
            }
            Self::Projector(at, points) => {
                let rows = decomposed.projector_rows(at, &points, control)?;
                let powers = rows.powers.iter().map(|x| Matrix::sparse(x, control));
                Answer::Projector(at, powers.collect::<Result<_>>()?, rows.extension)
            }
            Self::Projection(at, vector) => {
                Answer::Projection(at, decomposed.project(at, &vector, control)?)
            }
            Self::Matrices(component, elements, choice) => {
                let matrices = bases(component, choice)?.matrices(elements.as_ref())?;
                Answer::Matrices(component, matrices)
            }
            Self::Characters(elements) => {
                Answer::Characters(decomposed.characters(elements.as_ref(), control)?)
            }
            Self::ChangeOfBasis => {
                Answer::ChangeOfBasis(change_of_basis(decomposed, control)?.map(Matrix::Dense))
            }
            Self::Units(component) => {
                let (units, gram) = matrix_units(decomposed, component, control)?;
                Answer::Units(component, Elements::new(units, control)?, gram)
            }
            Self::Blocks(x, real) => {
                let (names, blocks) = named_blocks(decomposed, &x, real, control)?;
                Answer::Blocks(names, blocks)
            }
            Self::Element(blocks) => {
                let element = with_blocks(decomposed, &blocks, control)?;
                Answer::Element(Elements::new(vec![element], control)?)
            }
            Self::OrthonormalBlocks(list, real) => {
                let blocks = orthonormal_blocks(decomposed, list.as_deref(), real, control)?;
                Answer::OrthonormalBlocks(blocks)
            }
            Self::Spectrum(x) => Answer::Spectrum(x.spectrum(decomposed, control)?),
            Self::CharacterTable => {
                Answer::CharacterTable(Matrix::Dense(algebra()?.character_table()?))
            }
            Self::Eigenmatrices => {
                let both = algebra()?.eigenmatrices()?;
                Answer::Eigenmatrices([both.first, both.second].map(Matrix::Dense))
            }
            Self::Krein => {
                Answer::Krein(algebra()?.krein()?.into_iter().map(Matrix::Dense).collect())
            }
            Self::Rational => Answer::Rational(rational_decomposition(decomposed, control)?),
            Self::Real => Answer::Real(real_decomposition(decomposed, control)?),
        })
    }
}

/// The blocks of `x`, over the `real` numbers if asked, and the complex component that names each.
pub(crate) fn named_blocks(
    decomposed: &Decomposed,
    x: &Element,
    real: bool,
    control: &Control,
) -> Result<(Vec<usize>, Vec<Matrix>)> {
    let blocks = x.blocks(decomposed, control)?;
    let blocks = match real {
        true => check_real(x.numbers()).and_then(|()| real_blocks(decomposed, blocks, control))?,
        false => blocks.into_iter().enumerate().collect(),
    };
    let matrix = |(name, block)| Ok((name, Matrix::exact(block, control)?));
    blocks.into_iter().map(matrix).collect()
}

impl Answer {
    /// The matrices, where the answer is nothing else.
    pub fn matrices(&self) -> &[Matrix] {
        match self {
            Self::Basis(_, matrix) | Self::CharacterTable(matrix) => std::slice::from_ref(matrix),
            Self::ChangeOfBasis(both) | Self::Eigenmatrices(both) => both,
            Self::Units(_, elements, _) | Self::Element(elements) => &elements.matrices,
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
