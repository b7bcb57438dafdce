//! Other bases of an irreducible than rows of its projector: integral, orthogonal or unitary.
//!
//! Each is a change T of the default basis B. It gives the basis T B and the matrices T M(g) T^-1, and
//! is found from the matrices of the generators and the invariant form B B* alone.

mod integral;
mod lattice;
mod seysen;
#[cfg(test)]
mod tests;

use num_complex::Complex64;

use super::answer::Matrix;
use super::real::RealForm;
use crate::arith::{Cyclotomic, Embedding, Width, complex, lift};
use crate::base::{Control, Result, check_size, each, require, size};
use crate::group::Representation;
use crate::linalg::dense::product;
use crate::linalg::{Dense, PackedMatrix, checked, distance_from_orthonormal, field_of};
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

/// One component in one form.
pub(crate) struct Bases<'a> {
    decomposed: &'a Decomposed,
    component: usize,
    form: BasisChoice,
    real: Option<RealForm<'a>>,
    control: &'a Control,
}

/// T, with the square roots of the diagonal of T G T* if that is diagonal.
struct Change {
    matrix: PackedMatrix,
    lengths: Vec<f64>,
}

impl<'a> Bases<'a> {
    pub fn new(
        decomposed: &'a Decomposed,
        component: usize,
        form: BasisChoice,
        control: &'a Control,
    ) -> Result<Self> {
        let real = form
            .is_real
            .then(|| RealForm::new(decomposed, component, control))
            .transpose()?;
        Ok(Self {
            decomposed,
            component,
            form,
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

    fn default_matrices(&self, elements: Option<&Representation>) -> Result<Vec<PackedMatrix>> {
        self.converted(
            self.decomposed
                .space()
                .matrices(self.component, elements, self.control)?,
            false,
        )
    }

    /// The copies of a saved result need not be orthogonal to one another, and are made so for an orthogonal basis.
    fn default_basis(&self, copy: Option<usize>) -> Result<ExactMatrix> {
        let space = self.decomposed.space();
        let rows = |copy| match &self.real {
            Some(real) => real.basis(copy),
            None => space.basis(self.component, copy, self.control),
        };
        let asked = rows(copy)?;
        let needs_work = self.form.kind == BasisKind::Orthogonal
            && space
                .rebased(self.component, self.control)?
                .is_some_and(|own| own.is_unitary);
        if !needs_work {
            return Ok(asked);
        }
        let d = rows(Some(0))?.into_sparse().height();
        let all = PackedMatrix::from_sparse(&rows(None)?.into_sparse(), self.control)?;
        let mut copies = orthogonal_copies(all.cut(d, self.control)?, self.control)?;
        Ok(ExactMatrix::Dense(match copy {
            Some(copy) => copies.swap_remove(copy),
            None => PackedMatrix::stack(copies[0].shape()[1], &copies, self.control)?,
        }))
    }

    /// `generators` are their default matrices, if those are at hand.
    fn change(&self, generators: Option<&[PackedMatrix]>) -> Result<Option<Change>> {
        if self.form.kind == BasisKind::Rows {
            return Ok(None);
        }
        let (ring, own) = self.decomposed.space().source(self.component)?;
        let control = self.control;
        let d = ring.central()[own].dimension;
        check_size(
            "the change of basis",
            size([d, d]),
            "the default basis needs none",
            control,
        )?;
        let mut gram = ring.wedderburn(control).gram(own)?;
        if let Some(Rebased { change, .. }) =
            self.decomposed.space().rebased(self.component, control)?
        {
            gram = change
                .times(&gram, control)?
                .times(&change.adjoint(control)?, control)?;
        }
        let gram = self.converted(vec![gram], true)?.remove(0);
        if self.form.kind == BasisKind::Orthogonal {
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
        let (matrices, control) = (self.default_matrices(elements)?, self.control);
        let Some(change) = self.change(elements.is_none().then_some(&matrices))? else {
            return Ok(matrices.into_iter().map(Matrix::Dense).collect());
        };
        each("matrices", &matrices, control, |matrix| {
            let exact = change.matrix.conjugated(matrix, control)?;
            if !self.form.is_unitary {
                require(
                    exact.is_whole() || self.form.kind != BasisKind::Integral,
                    "an integral matrix",
                )?;
                return Ok(Matrix::Dense(exact));
            }
            let (rounded, lengths) = (rounded(&exact, control)?, &change.lengths);
            let unitary = rounded.map_with_location(|i, j, x| x * (lengths[j] / lengths[i]));
            checked(distance_from_orthonormal(&[&unitary]), "a unitary matrix")?;
            Ok(floats(&[unitary]))
        })
    }

    /// The rows of one copy, or those of all in turn.
    pub fn basis(&self, copy: Option<usize>) -> Result<Matrix> {
        let control = self.control;
        let basis = self.default_basis(copy)?;
        let Some(change) = self.change(None)? else {
            return Matrix::exact(basis, control);
        };
        let d = change.matrix.shape()[0];
        let times = |rows: &PackedMatrix| change.matrix.times(rows, control);
        let copies = match basis {
            ExactMatrix::Sparse(rows) if !self.form.is_unitary => {
                return Matrix::sparse(&rows.map_bases(d, control, times)?, control);
            }
            ExactMatrix::Sparse(rows) => {
                PackedMatrix::from_sparse(&rows, control)?.cut(d, control)?
            }
            ExactMatrix::Dense(rows) => rows.cut(d, control)?,
        };
        if !self.form.is_unitary {
            let parts = each("basis", &copies, control, times)?;
            return PackedMatrix::stack(copies[0].shape()[1], &parts, control).map(Matrix::Dense);
        }
        let scaled =
            rounded(&change.matrix, control)?.map_with_location(|i, _, x| x / change.lengths[i]);
        let is_unitary = !matches!(
            self.decomposed.representation(),
            Some(Representation::Matrices(_))
        );
        let normalized = |rows: &PackedMatrix| {
            let basis = product(&scaled, &rounded(rows, control)?);
            let basis = basis.unscale(basis.row(0).norm());
            // In the coordinates of a group that is not unitary, an invariant form is not the standard one.
            checked(
                if is_unitary {
                    distance_from_orthonormal(&[&basis.adjoint()])
                } else {
                    0.0
                },
                "a unitary basis",
            )?;
            Ok(basis)
        };
        Ok(floats(&each("basis", &copies, control, normalized)?))
    }
}

/// Gram and Schmidt's process, which is elimination on the `gram` matrix.
fn orthogonal(gram: &PackedMatrix, control: &Control) -> Result<Change> {
    let d = gram.shape()[0];
    let eliminate = |at: &Embedding| {
        let (Some(residues), field) = (gram.residues(at), at.field) else {
            return Ok(None);
        };
        let with_unit = |(i, row): (usize, &[u64])| {
            Vec::from_iter(row.iter().copied().chain((0..d).map(|j| u64::from(i == j))))
        };
        let mut rows = Vec::from_iter(residues.rows().enumerate().map(with_unit));
        for j in 0..d {
            control.report("orthogonal basis", 0, 0)?;
            let (done, later) = rows.split_at_mut(j + 1);
            let Some(inverse) = field.inverse(done[j][j]) else {
                return Ok(None);
            };
            for row in later {
                let factor = field.neg(field.mul(row[j], inverse));
                field.add_multiple(&mut row[j..=d + j], factor, &done[j][j..=d + j]);
            }
        }
        Ok(Some(
            rows.iter().flat_map(|row| &row[d..]).copied().collect(),
        ))
    };
    let matrix = PackedMatrix::new(
        d,
        &lift(&field_of([gram], control)?, Width::Word, control, eliminate)?,
        control,
    )?;
    // T G is upper triangular, and T* too, with 1 on its diagonal. So the Hermitian T G T* is diagonal.
    let upper = matrix.times(gram, control)?;
    let holds = (0..d).all(|i| {
        *matrix.at(i, i) == 1.into()
            && (0..i).all(|j| upper.at(i, j).is_zero() && matrix.at(j, i).is_zero())
    });
    require(holds, "an orthogonal basis")?;
    Ok(Change {
        matrix,
        lengths: (0..d).map(|i| complex(upper.at(i, i))[0].sqrt()).collect(),
    })
}

/// Takes from each basis its projection onto the earlier ones. A unitary group keeps its matrices on them.
fn orthogonal_copies(
    mut copies: Vec<PackedMatrix>,
    control: &Control,
) -> Result<Vec<PackedMatrix>> {
    for next in 1..copies.len() {
        let (done, later) = copies.split_at_mut(next);
        let last = &done[next - 1];
        let adjoint = last.adjoint(control)?;
        let dual = last.times(&adjoint, control)?.solve(last, control)?;
        for basis in later {
            let part = basis.times(&adjoint, control)?.times(&dual, control)?;
            *basis = PackedMatrix::from_fn(basis.shape(), control, |i, j| {
                basis.at(i, j) - part.at(i, j)
            })?;
        }
    }
    Ok(copies)
}

fn rounded(matrix: &PackedMatrix, control: &Control) -> Result<Dense> {
    let value = |x| {
        control
            .check()
            .map(|()| complex(x))
            .map(|[re, im]| Complex64::new(re, im))
    };
    let values = matrix
        .values()
        .iter()
        .map(value)
        .collect::<Result<Vec<_>>>()?;
    let [height, width] = matrix.shape();
    Ok(Dense::from_row_iterator(
        height,
        width,
        matrix.entries().iter().map(|&place| values[place as usize]),
    ))
}

/// The `parts`, one below the other.
fn floats(parts: &[Dense]) -> Matrix {
    let entries = parts
        .iter()
        .flat_map(|part| Vec::from_iter(part.transpose().iter().map(|x| [x.re, x.im])));
    Matrix::Float {
        width: parts[0].ncols(),
        entries: entries.collect(),
    }
}

impl PackedMatrix {
    /// T M T^-1 for this regular T. It costs what the answer costs, however long T^-1 is.
    fn conjugated(&self, matrix: &Self, control: &Control) -> Result<Self> {
        let image = self.times(matrix, control)?.transposed(control)?;
        self.clone()
            .transposed(control)?
            .solve(&image, control)?
            .transposed(control)
    }

    fn is_whole(&self) -> bool {
        Cyclotomic::common_denominator(self.values()) == 1.into()
    }
}
