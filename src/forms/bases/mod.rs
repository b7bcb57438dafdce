//! Other bases of an irreducible than rows of its projector: integral, orthogonal or unitary.
//!
//! Each is a change T of the default basis B. It gives the basis T B and the matrices T M(g) T^-1, and
//! is found from the matrices of the generators and the invariant form B B* alone.

mod integral;
mod lattice;
mod seysen;
#[cfg(test)]
mod tests;

use super::matrix::Matrix;
use super::real::RealForm;
use crate::arith::{Echelon, Embedding, Width, complex, lift};
use crate::base::{Control, Result, check_size, each, require, size};
use crate::group::Representation;
use crate::linalg::dense::product;
use crate::linalg::{PackedMatrix, checked, distance_from_orthonormal, field_of, rounded};
use crate::module::{Decomposed, ExactMatrix, Rebased};

/// Which basis an irreducible subspace gets.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BasisKind {
    /// Rows of the projector, which cost the least.
    #[default]
    Rows,
    /// A reduced basis of an invariant lattice: the matrices have small algebraic integers.
    Integral,
    /// Exact and orthogonal, with no square roots.
    Orthogonal,
}

/// The basis that is asked for.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct BasisChoice {
    pub kind: BasisKind,
    /// The orthogonal basis is normalized, in floating point.
    pub is_unitary: bool,
    pub is_real: bool,
}

impl BasisChoice {
    pub const NAMES: [&str; 4] = ["rows", "integral", "orthogonal", "unitary"];

    /// `name` is one of [`Self::NAMES`].
    pub fn new(name: &str, is_real: bool) -> Self {
        let kind = match name {
            "rows" => BasisKind::Rows,
            "integral" => BasisKind::Integral,
            _ => BasisKind::Orthogonal,
        };
        Self {
            kind,
            is_unitary: name == "unitary",
            is_real,
        }
    }
}

/// One component in one basis.
pub(crate) struct Bases<'a> {
    decomposed: &'a Decomposed,
    component: usize,
    choice: BasisChoice,
    real: Option<RealForm<'a>>,
    control: &'a Control,
}

/// T, with the square roots of the diagonal of T G T* if that is diagonal.
pub(super) struct Change {
    pub matrix: PackedMatrix,
    lengths: Vec<f64>,
}

impl<'a> Bases<'a> {
    pub fn new(
        decomposed: &'a Decomposed,
        component: usize,
        choice: BasisChoice,
        control: &'a Control,
    ) -> Result<Self> {
        let real = || RealForm::new(decomposed, component, control);
        let real = choice.is_real.then(real).transpose()?;
        Ok(Self {
            decomposed,
            component,
            choice,
            real,
            control,
        })
    }

    fn converted(&self, matrices: Vec<PackedMatrix>, are_forms: bool) -> Result<Vec<PackedMatrix>> {
        match &self.real {
            Some(real) => real.convert(matrices, are_forms),
            None => Ok(matrices),
        }
    }

    fn rebased(&self) -> Result<Option<&Rebased>> {
        self.decomposed.space.rebased(self.component, self.control)
    }

    fn default_matrices(&self, elements: Option<&Representation>) -> Result<Vec<PackedMatrix>> {
        let matrices = self
            .decomposed
            .matrices(self.component, elements, self.control)?;
        self.converted(matrices, false)
    }

    /// The copies of a saved result need not be orthogonal to one another, and are made so for an orthogonal basis.
    fn default_basis(&self, copy: Option<usize>) -> Result<ExactMatrix> {
        let control = self.control;
        let rows = |copy| match &self.real {
            Some(real) => real.basis(copy).map(ExactMatrix::Sparse),
            None => self.decomposed.basis(self.component, copy, control),
        };
        let asked = rows(copy)?;
        if self.choice.kind != BasisKind::Orthogonal
            || !self.rebased()?.is_some_and(|own| own.is_unitary)
        {
            return Ok(asked);
        }
        let [d, width] = rows(Some(0))?.into_dense(control)?.shape();
        let mut copies = rows(None)?.into_dense(control)?.cut(d, control)?;
        orthogonalize_copies(&mut copies, control)?;
        Ok(ExactMatrix::Dense(match copy {
            Some(copy) => copies.swap_remove(copy),
            None => PackedMatrix::stack(width, &copies, control)?,
        }))
    }

    /// `generators` are their default matrices, if those are at hand.
    fn change(&self, generators: Option<&[PackedMatrix]>) -> Result<Option<Change>> {
        if self.choice.kind == BasisKind::Rows {
            return Ok(None);
        }
        let (ring, own) = self.decomposed.source(self.component)?;
        let control = self.control;
        let entries = size([ring.central()[own].dimension; 2]);
        let instead = "the default basis needs none";
        check_size("the change of basis", entries, instead, control)?;
        let mut gram = ring.wedderburn(control).gram(own)?;
        if let Some(rebased) = self.rebased()? {
            gram = rebased.change.congruent(&gram, control)?;
        }
        let gram = self.converted(vec![gram], true)?.remove(0);
        if self.choice.kind == BasisKind::Orthogonal {
            return orthogonal(&gram, control).map(Some);
        }
        let generators =
            generators.map_or_else(|| self.default_matrices(None), |known| Ok(known.to_vec()))?;
        Ok(Some(Change {
            matrix: integral::change(&generators, &gram, control)?,
            lengths: Vec::new(),
        }))
    }

    /// The matrices of the `elements`, or of the generators.
    pub fn matrices(&self, elements: Option<&Representation>) -> Result<Vec<Matrix>> {
        let matrices = self.default_matrices(elements)?;
        let control = self.control;
        let Some(change) = self.change(elements.is_none().then_some(&matrices))? else {
            return Ok(matrices.into_iter().map(Matrix::Dense).collect());
        };
        each("matrices", &matrices, control, |matrix| {
            let exact = change.matrix.conjugated(matrix, control)?;
            if !self.choice.is_unitary {
                let holds = exact.is_integral() || self.choice.kind != BasisKind::Integral;
                return require(holds, "an integral matrix").map(|()| Matrix::Dense(exact));
            }
            let rounded = rounded(&exact, control)?;
            let lengths = &change.lengths;
            let unitary = rounded.map_with_location(|i, j, x| x * (lengths[j] / lengths[i]));
            checked(distance_from_orthonormal(&[&unitary]), "a unitary matrix")?;
            Ok(Matrix::float(&[unitary]))
        })
    }

    /// The rows of one copy, or those of all in turn.
    pub fn basis(&self, copy: Option<usize>) -> Result<Matrix> {
        let basis = self.default_basis(copy)?;
        let control = self.control;
        let Some(change) = self.change(None)? else {
            return Matrix::exact(basis, control);
        };
        let d = change.matrix.shape()[0];
        let times = |rows: &PackedMatrix| change.matrix.times(rows, control);
        if let (ExactMatrix::Sparse(rows), false) = (&basis, self.choice.is_unitary) {
            return Matrix::sparse(&rows.map_bases(d, control, times)?, control);
        }
        let copies = basis.into_dense(control)?.cut(d, control)?;
        if !self.choice.is_unitary {
            let parts = each("basis", &copies, control, times)?;
            return PackedMatrix::stack(copies[0].shape()[1], &parts, control).map(Matrix::Dense);
        }
        let scaled =
            rounded(&change.matrix, control)?.map_with_location(|i, _, x| x / change.lengths[i]);
        let normalized = |rows: &PackedMatrix| {
            let basis = product(&scaled, &rounded(rows, control)?);
            let basis = basis.unscale(basis.row(0).norm());
            // In the coordinates of a group that is not unitary, an invariant form is not the standard one.
            if !matches!(
                self.decomposed.representation,
                Some(Representation::Matrices(_))
            ) {
                checked(
                    distance_from_orthonormal(&[&basis.adjoint()]),
                    "a unitary basis",
                )?;
            }
            Ok(basis)
        };
        Ok(Matrix::float(&each("basis", &copies, control, normalized)?))
    }
}

/// Gram and Schmidt's process, which is elimination on the `gram` matrix with its pivots on the diagonal.
pub(super) fn orthogonal(gram: &PackedMatrix, control: &Control) -> Result<Change> {
    let d = gram.shape()[0];
    let eliminate = |at: &Embedding| {
        let Some(residues) = gram.residues(at) else {
            return Ok(None);
        };
        let mut span = Echelon::new(at.field, d);
        let mut change = Vec::with_capacity(d * d);
        for (i, row) in residues.rows().enumerate() {
            control.report("orthogonal basis", 0, 0)?;
            let unit = (0..=i).map(|j| u64::from(i == j));
            let mut row = Vec::from_iter(row.iter().copied().chain(unit));
            span.reduce(&mut row);
            change.extend_from_slice(&row[d..]);
            change.resize((i + 1) * d, 0);
            if row[i] == 0 || !span.insert(row) {
                return Ok(None);
            }
        }
        Ok(Some(change))
    };
    let entries = lift(&field_of([gram], control)?, Width::Word, control, eliminate)?;
    let matrix = PackedMatrix::new(d, &entries, control)?;
    // T G is upper triangular, and T* too, with 1 on its diagonal. So the Hermitian T G T* is diagonal.
    let upper = matrix.times(gram, control)?;
    let is_zero = |i, j| upper.at(i, j).is_zero() && matrix.at(j, i).is_zero();
    let holds = (0..d).all(|i| *matrix.at(i, i) == 1.into() && (0..i).all(|j| is_zero(i, j)));
    require(holds, "an orthogonal basis")?;
    let lengths = (0..d).map(|i| complex(upper.at(i, i))[0].sqrt()).collect();
    Ok(Change { matrix, lengths })
}

/// Takes from each basis its projection onto the earlier ones. A unitary group keeps its matrices on them.
fn orthogonalize_copies(copies: &mut [PackedMatrix], control: &Control) -> Result<()> {
    for next in 1..copies.len() {
        let (done, later) = copies.split_at_mut(next);
        let adjoint = done[next - 1].adjoint(control)?;
        let dual = done[next - 1].dual(control)?;
        for basis in later {
            let part = basis.times(&adjoint, control)?.times(&dual, control)?;
            let rest = |i, j| basis.at(i, j) - part.at(i, j);
            *basis = PackedMatrix::from_fn(basis.shape(), control, rest)?;
        }
    }
    Ok(())
}
