//! What is derived from a split.

use num_complex::Complex64;

use super::SplitModule;
use super::matrix::{ExactMatrix, Invariant, square};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{FloatBlocks, RationalComponent};
use crate::forms::{
    Adapted, Bases, BasisChoice, BasisKind, Matrix, RealComponent, change_of_basis, matrix_units,
    named_blocks, orthonormal_blocks, rational_decomposition, real_decomposition, with_blocks,
};
use crate::group::Representation;
use crate::linalg::{FloatMatrix, PackedMatrix};
use crate::module::Input;

fn dense(matrix: PackedMatrix) -> ExactMatrix {
    ExactMatrix(Matrix::Dense(matrix))
}

fn float(matrix: Matrix, control: &Control) -> Result<FloatMatrix> {
    let shape @ (_, width) = matrix.shape();
    let values = matrix.float_values(control)?;
    let entry =
        |(at, &[re, im]): (usize, &[f64; 2])| (at / width, at % width, Complex64::new(re, im));
    FloatMatrix::new(shape.into(), values.iter().enumerate().map(entry))
}

/// The one power of what is cyclotomic.
fn only<T>(mut powers: Vec<T>) -> Result<T> {
    let cause = "this projector is not cyclotomic; the result document holds it";
    let first = powers.pop().filter(|_| powers.is_empty());
    first.ok_or_else(|| Error::Limit(cause.into()))
}

impl SplitModule {
    fn carried(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Option<Representation>> {
        let input = elements.cloned().map(Input::Representation);
        input
            .map(|input| self.problem.carry(&input, control))
            .transpose()
    }

    /// With no `kind`, the unitary ones.
    fn bases<'a>(
        &'a self,
        component: usize,
        kind: Option<BasisKind>,
        is_real: bool,
        control: &'a Control,
    ) -> Result<Bases<'a>> {
        let choice = BasisChoice {
            kind: kind.unwrap_or(BasisKind::Orthogonal),
            is_unitary: kind.is_none(),
            is_real,
        };
        Bases::new(&self.split, component, choice, control)
    }

    /// For each component, its character at the `elements` or the generators. Elements are written as the
    /// generators were, before any description.
    pub fn characters(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let elements = self.carried(elements, control)?;
        self.split.characters(elements.as_ref(), control)
    }

    /// The matrices M(g) of the `elements` or the generators, which all copies share; `real` gives the real form.
    pub fn matrices(
        &self,
        component: usize,
        kind: BasisKind,
        real: bool,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<ExactMatrix>> {
        let bases = self.bases(component, Some(kind), real, control)?;
        let matrices = bases.matrices(self.carried(elements, control)?.as_ref())?;
        Ok(matrices.into_iter().map(ExactMatrix).collect())
    }

    /// The same in the [`Self::unitary_basis`], in floating point.
    pub fn unitary_matrices(
        &self,
        component: usize,
        real: bool,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<FloatMatrix>> {
        let bases = self.bases(component, None, real, control)?;
        let matrices = bases.matrices(self.carried(elements, control)?.as_ref())?;
        matrices.into_iter().map(|m| float(m, control)).collect()
    }

    /// The rows B of one `copy`, with B P(g) = M(g) B, or those of all copies in turn.
    pub fn basis(
        &self,
        component: usize,
        copy: Option<usize>,
        kind: BasisKind,
        real: bool,
        control: &Control,
    ) -> Result<ExactMatrix> {
        let bases = self.bases(component, Some(kind), real, control)?;
        bases.basis(copy).map(ExactMatrix)
    }

    /// The orthogonal basis, normalized in floating point.
    pub fn unitary_basis(
        &self,
        component: usize,
        copy: Option<usize>,
        real: bool,
        control: &Control,
    ) -> Result<FloatMatrix> {
        let bases = self.bases(component, None, real, control)?;
        float(bases.basis(copy)?, control)
    }

    /// The T for which T^-1 P(g) T is block diagonal, and its inverse.
    pub fn change_of_basis(&self, control: &Control) -> Result<[ExactMatrix; 2]> {
        Ok(change_of_basis(&self.split, control)?.map(dense))
    }

    /// The `rows` of the projector onto one `copy`, or onto the whole component.
    pub fn projector(
        &self,
        component: usize,
        copy: Option<usize>,
        rows: &[u32],
        control: &Control,
    ) -> Result<ExactMatrix> {
        let at = self.split.subspace(component, copy)?;
        let rows = only(self.split.projector_rows(at, rows, control)?.powers)?;
        Matrix::sparse(&rows, control).map(ExactMatrix)
    }

    /// The product of `vector` and that projector.
    pub fn project(
        &self,
        component: usize,
        copy: Option<usize>,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Vec<Cyclotomic>> {
        let at = self.split.subspace(component, copy)?;
        only(self.split.project(at, vector, control)?.powers)
    }

    /// The exact block in each component of the invariant matrix with these `rows`, each a list of
    /// columns and values.
    pub fn blocks(
        &self,
        rows: &[Vec<(u32, Cyclotomic)>],
        control: &Control,
    ) -> Result<Vec<ExactMatrix>> {
        let (_, blocks) = named_blocks(&self.split, &square(rows)?, false, control)?;
        Ok(blocks.into_iter().map(ExactMatrix).collect())
    }

    /// The exact block of `x` in each component, or in each `real` one.
    pub fn blocks_of(
        &self,
        x: &Invariant,
        real: bool,
        control: &Control,
    ) -> Result<Vec<ExactMatrix>> {
        let (_, blocks) = named_blocks(&self.split, &x.element()?, real, control)?;
        Ok(blocks.into_iter().map(ExactMatrix).collect())
    }

    /// The same in orthonormal bases, in floating point.
    pub fn orthonormal_blocks(
        &self,
        x: &Invariant,
        real: bool,
        control: &Control,
    ) -> Result<Vec<FloatMatrix>> {
        let all = orthonormal_blocks(&self.split, Some(&[x.element()?]), real, control)?;
        let blocks = all.iter().flat_map(FloatBlocks::matrices);
        blocks.map(|block| float(block, control)).collect()
    }

    /// The element with these `blocks`, each a list of rows.
    pub fn with_blocks(
        &self,
        blocks: &[Vec<Vec<Cyclotomic>>],
        control: &Control,
    ) -> Result<Invariant> {
        with_blocks(&self.split, blocks, control).map(Invariant::new)
    }

    /// The characteristic polynomial of each block of `x`, with the constant term first.
    pub fn spectrum(&self, x: &Invariant, control: &Control) -> Result<Vec<Vec<Cyclotomic>>> {
        let factors = x.element()?.spectrum(&self.split, control)?;
        Ok(factors.into_iter().map(|x| x.polynomial).collect())
    }

    /// The units e_ij of a component, at place i k + j, and the γ with e_ij* = (γ_i / γ_j) e_ji.
    pub fn matrix_units(
        &self,
        component: usize,
        control: &Control,
    ) -> Result<(Vec<Invariant>, Vec<Cyclotomic>)> {
        let (units, gram) = matrix_units(&self.split, component, control)?;
        Ok((units.into_iter().map(Invariant::new).collect(), gram))
    }

    /// The character table of the centralizer algebra, where its orbitals are listed.
    pub fn character_table(&self, control: &Control) -> Result<ExactMatrix> {
        let ring = self.split.ring(control)?;
        ring.wedderburn(control).character_table().map(dense)
    }

    /// The eigenmatrices P and Q of a commutative association scheme.
    pub fn eigenmatrices(&self, control: &Control) -> Result<[ExactMatrix; 2]> {
        let ring = self.split.ring(control)?;
        let both = ring.wedderburn(control).eigenmatrices()?;
        Ok([both.first, both.second].map(dense))
    }

    /// Its Krein parameters: q(i, j, k) is in row j and column k of matrix i.
    pub fn krein(&self, control: &Control) -> Result<Vec<ExactMatrix>> {
        let tables = self.split.ring(control)?.wedderburn(control).krein()?;
        Ok(tables.into_iter().map(dense).collect())
    }

    /// The decomposition over the rationals.
    pub fn rational(&self, control: &Control) -> Result<Vec<RationalComponent>> {
        rational_decomposition(&self.split, control)
    }

    /// The decomposition over the reals.
    pub fn real(&self, control: &Control) -> Result<Vec<RealComponent>> {
        real_decomposition(&self.split, control)
    }

    /// The orthonormal symmetry-adapted basis, over the complex numbers or the `real` ones.
    pub fn adapt(&self, real: bool, control: &Control) -> Result<Adapted> {
        Adapted::new(&self.split, real, control)
    }
}
