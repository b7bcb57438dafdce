//! From blocks back to the space: the change of basis, matrix units, and blocks in orthonormal bases.

use std::collections::BTreeMap;

use super::adapt::algebra_blocks;
use super::bases::orthogonal;
use super::blocks::Element;
use super::real::{RealForm, check_real, members};
use crate::arith::{Cyclotomic, complex};
use crate::base::{Control, Error, Result, check_size, each, indices, size};
use crate::centralizer::{FloatBlocks, MatrixUnits, scale_block};
use crate::linalg::{PackedMatrix, SparseMatrix, realified, reciprocal, rounded};
use crate::module::{Decomposed, ExactMatrix, Isotypic, Part, Subspace};

type Sparse = SparseMatrix<Cyclotomic>;

/// The rows D*, for the D with B D = 1 whose product with the basis of any other component is 0.
fn duals(decomposed: &Decomposed, component: usize, control: &Control) -> Result<Sparse> {
    let bases = decomposed.basis(component, None, control)?;
    if decomposed.space.layout().is_some() {
        // The group is unitary, and the copies are orthogonal.
        let d = decomposed.components[component].dimension;
        return bases
            .into_sparse()
            .map_bases(d, control, |basis| basis.dual(control));
    }
    let bases = bases.into_dense(control)?;
    let points = Vec::from_iter(0..bases.shape()[1] as u32);
    let central = decomposed.projector_rows(
        Subspace {
            component,
            copy: None,
        },
        &points,
        control,
    )?;
    let columns = bases.coordinates(
        &PackedMatrix::from_sparse(&central.powers[0], control)?,
        control,
    )?;
    Ok(columns.adjoint(control)?.to_sparse())
}

/// The T such that T^-1 P(g) T is block diagonal, and T^-1: the bases of all components in turn.
pub(crate) fn change_of_basis(
    decomposed: &Decomposed,
    control: &Control,
) -> Result<[PackedMatrix; 2]> {
    let degree = decomposed.points()?;
    if let Some(ring) = decomposed.listed() {
        return ring.wedderburn(control).change_of_basis();
    }
    let instead = "ask for the sparse basis or the matrices of one component";
    let what = "the change of basis and its inverse";
    check_size(what, size([2, degree, degree]), instead, control)?;
    let all = indices(decomposed.components.len());
    let quiet = &control.clone().without_progress();
    let stack = |rows: &(dyn Fn(usize) -> Result<ExactMatrix> + Sync)| {
        let parts = each("change of basis", &all, control, |&c| {
            rows(c)?.into_dense(quiet)
        })?;
        PackedMatrix::stack(degree, &parts, control)
    };
    let inverse = stack(&|c| decomposed.basis(c, None, quiet))?;
    let matrix = match decomposed.space.layout() {
        Some(_) => {
            stack(&|c| duals(decomposed, c, quiet).map(ExactMatrix::Sparse))?.adjoint(control)?
        }
        None => inverse.inverse(control)?,
    };
    Ok([matrix, inverse])
}

/// The element with these `blocks`, each a list of rows.
pub(crate) fn with_blocks(
    decomposed: &Decomposed,
    blocks: &[Vec<Vec<Cyclotomic>>],
    control: &Control,
) -> Result<Element> {
    let given = blocks.len();
    let count = decomposed.components.len();
    if given != count {
        return Err(Error::Input(format!(
            "there are {given} blocks, but {count} components"
        )));
    }
    for (number, (block, component)) in (1..).zip(blocks.iter().zip(&decomposed.components)) {
        let k = component.multiplicity;
        if block.len() != k || block.iter().any(|row| row.len() != k) {
            return Err(Error::Input(format!(
                "block {number} must be a {k} x {k} matrix"
            )));
        }
    }
    if let Some(ring) = decomposed.listed() {
        return ring
            .wedderburn(control)
            .with_blocks(blocks)
            .map(Element::Coefficients);
    }
    let [matrix, inverse] = change_of_basis(decomposed, control)?;
    let mut diagonal = Sparse::new(matrix.shape()[0]);
    for (block, component) in blocks.iter().zip(&decomposed.components) {
        let start = diagonal.height() as u32;
        let d = component.dimension;
        for row in block {
            for first in start..start + d as u32 {
                diagonal.push_row((first..).step_by(d).zip(row.iter().cloned()));
            }
        }
    }
    let left = matrix.times(&PackedMatrix::from_sparse(&diagonal, control)?, control)?;
    Ok(Element::Matrix(left.times(&inverse, control)?.to_sparse()))
}

/// The k x k inner products of the first rows of a component's copies, under an invariant form. For a
/// unitary group that is the standard one, and for another it is one that makes the copies orthogonal.
fn gram(decomposed: &Decomposed, index: usize, control: &Control) -> Result<Sparse> {
    let component = &decomposed.components[index];
    let mut types = BTreeMap::new();
    for &part in &component.parts {
        let bases = decomposed.space.orbit_bases(index, part, control)?;
        let shape = [bases.len(), bases[0].shape()[1]];
        let firsts = PackedMatrix::from_fn(shape, control, |i, j| bases[i].at(0, j).clone())?;
        let products = firsts.times(&firsts.adjoint(control)?, control)?;
        types.insert(part.ty, products.to_sparse());
    }
    // Only the copies of a saved result can be oblique under the standard form.
    let rebased = decomposed.space.rebased(index, control)?;
    let is_oblique = rebased.is_some_and(|own| own.is_unitary);
    let mut gram = Sparse::new(component.multiplicity);
    for (_, part) in component.in_orbits(decomposed.space.layout()) {
        let start = gram.height() as u32;
        for i in 0..part.multiplicity {
            let row = types[&part.ty]
                .row(i)
                .filter(|entry| is_oblique || entry.0 as usize == i);
            gram.push_row(row.map(|(j, x)| (start + j, x.clone())));
        }
    }
    Ok(gram)
}

/// The units e_ij of a component, at place i k + j, and the γ with e_ij* = (γ_i / γ_j) e_ji. The
/// block of e_ij has one entry 1, at (i, j).
pub(crate) fn matrix_units(
    decomposed: &Decomposed,
    index: usize,
    control: &Control,
) -> Result<(Vec<Element>, Vec<Cyclotomic>)> {
    let component = decomposed.component(index)?;
    if let Some(ring) = decomposed.listed() {
        let MatrixUnits { units, gram } = ring.wedderburn(control).matrix_units(index)?;
        return Ok((units.into_iter().map(Element::Coefficients).collect(), gram));
    }
    let Isotypic {
        dimension: d,
        multiplicity: k,
        ..
    } = *component;
    let degree = decomposed.points()?;
    let layout = decomposed.space.layout();
    let length = |part: Part| layout.map_or(degree, |layout| layout.types[part.ty].length);
    let support = component
        .in_orbits(layout)
        .map(|(_, part)| part.multiplicity * length(part))
        .sum();
    let entries = size([support, support]).max(size([k, k, degree]));
    let instead = "ask for the blocks or the spectrum of one element";
    check_size("the matrix units", entries, instead, control)?;
    let bases = decomposed.basis(index, None, control)?.into_sparse();
    let duals = duals(decomposed, index, control)?;
    let units = each("matrix units", &indices(k * k), control, |place| {
        let [i, j] = [place / k, place % k].map(|copy| copy * d..(copy + 1) * d);
        let unit = duals.rows(i).adjoint_times(bases.rows(j), control);
        unit.map(Element::Matrix)
    })?;
    let gram = gram(decomposed, index, control)?;
    let square = |j: usize| gram.get(j, j as u32).expect("a row of a basis is not 0");
    let scalar = |j: usize| Ok(square(0) * &reciprocal(square(j), control)?);
    Ok((units, (0..k).map(scalar).collect::<Result<_>>()?))
}

/// For each component, or each `real` one, the blocks of the `elements` or of all orbitals in
/// orthonormal bases, in floating point.
pub(crate) fn orthonormal_blocks(
    decomposed: &Decomposed,
    elements: Option<&[Element]>,
    real: bool,
    control: &Control,
) -> Result<Vec<FloatBlocks>> {
    let firsts = Vec::from_iter(members(decomposed, real)?.iter().map(|all| all[0]));
    let Some(elements) = elements.filter(|_| decomposed.listed().is_none()) else {
        let coefficients = |list: &[Element]| {
            list.iter()
                .map(|x| x.coefficients(decomposed, control))
                .collect()
        };
        let list: Option<Vec<_>> = elements.map(coefficients).transpose()?;
        return algebra_blocks(decomposed, list.as_deref(), &firsts, real, control);
    };
    let entries = decomposed.rank() * elements.len();
    let instead = "adapt gives them as sparse matrices";
    let entries = entries.try_into().unwrap_or(u128::MAX);
    check_size("the blocks", entries, instead, control)?;
    let mut exact = Vec::new();
    for element in elements {
        real.then(|| check_real(element.numbers())).transpose()?;
        let blocks = element.blocks(decomposed, control)?.into_iter();
        let dense = blocks.map(|block| block.into_dense(control));
        exact.push(dense.collect::<Result<Vec<_>>>()?);
    }
    each("blocks", &firsts, control, |&index| {
        let blocks = exact.iter().map(|all| all[index].clone()).collect();
        orthonormal(decomposed, index, blocks, real, control)
    })
}

/// The exact `blocks` in one component, in real copies if asked, then in orthogonal ones, and rounded.
fn orthonormal(
    decomposed: &Decomposed,
    index: usize,
    mut blocks: Vec<PackedMatrix>,
    real: bool,
    control: &Control,
) -> Result<FloatBlocks> {
    let mut gram = gram(decomposed, index, control)?;
    let mut change = |by: &PackedMatrix, gram: &mut Sparse| -> Result<()> {
        *gram = by
            .congruent(&PackedMatrix::from_sparse(gram, control)?, control)?
            .to_sparse();
        blocks = blocks
            .iter()
            .map(|x| by.conjugated(x, control))
            .collect::<Result<_>>()?;
        Ok(())
    };
    let is_realified = real && decomposed.components[index].indicator != 1;
    if real
        && !is_realified
        && let Some(mixture) = RealForm::unchecked(decomposed, index, control).mixture()?
    {
        change(&mixture, &mut gram)?;
        // A form on real copies may be taken real.
        gram.values
            .iter_mut()
            .for_each(|x| *x = &*x + &x.conjugate());
    }
    if gram.values.len() > gram.width {
        change(
            &orthogonal(&PackedMatrix::from_sparse(&gram, control)?, control)?.matrix,
            &mut gram,
        )?;
    }
    let scales = Vec::from_iter(gram.values.iter().map(|x| complex(x)[0].sqrt().recip()));
    let mut floats = FloatBlocks::new(index, scales.len() << usize::from(is_realified));
    for block in &blocks {
        let mut block = rounded(block, control)?;
        scale_block(&mut block, &scales)?;
        floats.push(&if is_realified {
            realified(&block)
        } else {
            block
        });
    }
    Ok(floats)
}
