//! Exact real forms: conjugate pairs are merged, and quaternionic components become real blocks.
//!
//! A complex basis B gives the real one with the rows Re B_1, Im B_1, Re B_2, ..., on which each entry
//! a + bi of a matrix is the block with the rows (a, -b) and (b, a). A component of indicator 1 may have
//! been split over a field that is not real, and then `descent` finds its real form.

mod descent;
mod projectors;

use std::collections::HashMap;

pub(crate) use self::projectors::{RealComponent, real_decomposition};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, require};
use crate::group::Representation;
use crate::linalg::{PackedMatrix, SparseMatrix, embeddings};
use crate::module::{Decomposed, ExactMatrix, check_copy};

type Sparse = SparseMatrix<Cyclotomic>;

/// The complex components that each real one is made of.
pub(crate) fn real_components(decomposed: &Decomposed) -> Result<Vec<Vec<usize>>> {
    let is_real = match decomposed.representation() {
        Some(Representation::Monomial(monomial)) => monomial.root() <= 2,
        Some(Representation::Matrices(given)) => are_real(given.generators().iter().flatten()),
        None => true,
    };
    if !is_real {
        return Err(Error::Input(
            "the generators have entries that are not real, so there is no real form".into(),
        ));
    }
    let (space, mut places) = (decomposed.space(), HashMap::new());
    let sources = (0..space.summaries().len())
        .map(|index| space.source(index))
        .collect::<Result<Vec<_>>>()?;
    let mut components: Vec<Vec<usize>> = Vec::new();
    for (index, (ring, own)) in sources.into_iter().enumerate() {
        // Conjugates have one source, and the conjugate of a Hermitian matrix is its transpose.
        let (source, central) = (std::ptr::from_ref(ring), &ring.central()[own].central);
        match places.get(&(source, &ring.algebra.transposed(central)[..])) {
            Some(&place) => Vec::push(&mut components[place], index),
            None => {
                places.insert((source, &central[..]), components.len());
                components.push(vec![index]);
            }
        }
    }
    Ok(components)
}

fn are_real<'a>(numbers: impl IntoIterator<Item = &'a Cyclotomic>) -> bool {
    numbers
        .into_iter()
        .all(|x| x.conductor() == 1 || x.conjugate() == *x)
}

/// The real and the imaginary part.
fn parts(x: &Cyclotomic) -> [Cyclotomic; 2] {
    let (conjugate, half) = (x.conjugate(), Cyclotomic::fraction(1, 2));
    [
        &(x + &conjugate) * &half,
        &(&(x - &conjugate) * &half) * &Cyclotomic::root_of_unity(4, 3),
    ]
}

/// The parts of each of the `numbers`, of which many are equal.
fn all_parts(numbers: &[Cyclotomic], control: &Control) -> Result<Vec<[Cyclotomic; 2]>> {
    let mut known = rustc_hash::FxHashMap::default();
    let split = |x| {
        control
            .check()
            .map(|()| known.entry(x).or_insert_with(|| parts(x)).clone())
    };
    numbers.iter().map(split).collect()
}

fn realified(matrix: &Sparse, control: &Control) -> Result<Sparse> {
    let parts = all_parts(&matrix.values, control)?;
    let mut real = Sparse::new(2 * matrix.width);
    for ends in matrix.starts.windows(2) {
        let row = || {
            matrix.columns[ends[0]..ends[1]]
                .iter()
                .zip(&parts[ends[0]..ends[1]])
        };
        real.push_row(row().flat_map(|(&j, [re, im])| [(2 * j, re.clone()), (2 * j + 1, -im)]));
        real.push_row(
            row().flat_map(|(&j, [re, im])| [(2 * j, im.clone()), (2 * j + 1, re.clone())]),
        );
    }
    Ok(real)
}

/// The real part and the imaginary part of each row in turn.
fn split_rows(matrix: &Sparse, control: &Control) -> Result<Sparse> {
    let parts = all_parts(&matrix.values, control)?;
    let mut real = Sparse::new(matrix.width);
    for ends in matrix.starts.windows(2) {
        for part in [0, 1] {
            let row = (ends[0]..ends[1]).map(|at| (matrix.columns[at], parts[at][part].clone()));
            real.push_row(row.filter(|entry| !entry.1.is_zero()));
        }
    }
    Ok(real)
}

/// The first `count` of the bases that are independent. Each is a list of rows of `matrix`, and spans an
/// irreducible subspace, so its first row tells.
fn independent(
    matrix: &Sparse,
    bases: impl Iterator<Item = Vec<usize>> + Clone,
    count: usize,
    control: &Control,
) -> Result<Sparse> {
    for at in embeddings(Cyclotomic::common_conductor(&matrix.values))? {
        let (Some(residues), field) = (at.values(&matrix.values), at.field) else {
            continue;
        };
        let (mut pivots, mut chosen, mut found) = (
            HashMap::<u32, Vec<(u32, u64)>>::new(),
            Sparse::new(matrix.width),
            0,
        );
        let mut insert = |i: usize| {
            let places = matrix.starts[i]..matrix.starts[i + 1];
            let mut row = std::collections::BTreeMap::from_iter(
                places.map(|at| (matrix.columns[at], residues[at])),
            );
            while let Some((j, x)) = row.pop_first() {
                match pivots.get(&j) {
                    _ if x == 0 => {}
                    Some(pivot) => pivot.iter().for_each(|&(column, y)| {
                        let entry = row.entry(column).or_default();
                        *entry = field.sub(*entry, field.mul(x, y));
                    }),
                    None => {
                        let inverse = field.invert(x);
                        pivots.insert(
                            j,
                            row.into_iter()
                                .map(|(column, y)| (column, field.mul(y, inverse)))
                                .collect(),
                        );
                        return true;
                    }
                }
            }
            false
        };
        for rows in bases.clone() {
            control.check()?;
            if insert(rows[0]) {
                for &i in &rows[1..] {
                    insert(i);
                }
                rows.iter()
                    .for_each(|&i| chosen.push_row(matrix.row(i).map(|(j, x)| (j, x.clone()))));
                found += 1;
            }
        }
        if found == count {
            return Ok(chosen);
        }
    }
    require(false, "a real basis").map(|()| Sparse::new(0))
}

/// The real form of one complex component.
pub(crate) struct RealForm<'a> {
    decomposed: &'a Decomposed,
    component: usize,
    indicator: i8,
    /// The complex dimension and multiplicity.
    shape: [usize; 2],
    control: &'a Control,
}

impl<'a> RealForm<'a> {
    pub fn new(decomposed: &'a Decomposed, component: usize, control: &'a Control) -> Result<Self> {
        real_components(decomposed)?;
        Self::unchecked(decomposed, component, control)
    }

    fn unchecked(
        decomposed: &'a Decomposed,
        component: usize,
        control: &'a Control,
    ) -> Result<Self> {
        check_copy(decomposed.space(), component, None)?;
        let summary = decomposed.space().summaries().swap_remove(component);
        let shape = [
            crate::centralizer::saturated(&summary.dimension.into()),
            summary.multiplicity,
        ];
        Ok(Self {
            decomposed,
            component,
            indicator: summary.indicator,
            shape,
            control,
        })
    }

    pub fn dimension(&self) -> usize {
        self.shape[0] << usize::from(self.indicator != 1)
    }

    fn multiplicity(&self) -> usize {
        self.shape[1] >> usize::from(self.indicator < 0)
    }

    fn complex_basis(&self, copy: Option<usize>) -> Result<Sparse> {
        Ok(self
            .decomposed
            .space()
            .basis(self.component, copy, self.control)?
            .into_sparse())
    }

    /// The real form of a d x d matrix on the complex basis. A Hermitian `form` changes in its own way.
    pub fn convert(
        &self,
        matrices: Vec<PackedMatrix>,
        are_forms: bool,
    ) -> Result<Vec<PackedMatrix>> {
        let control = self.control;
        if self.indicator != 1 {
            return matrices
                .iter()
                .map(|m| PackedMatrix::from_sparse(&realified(&m.to_sparse(), control)?, control))
                .collect();
        }
        let Some(change) = self.descent()? else {
            return Ok(matrices);
        };
        let right = if are_forms {
            change.adjoint(control)?
        } else {
            change.inverse(control)?
        };
        let convert = |m: &PackedMatrix| change.times(m, control)?.times(&right, control);
        let matrices = matrices.iter().map(convert).collect::<Result<Vec<_>>>()?;
        require(
            are_real(matrices.iter().flat_map(PackedMatrix::values)),
            "a real form",
        )
        .map(|()| matrices)
    }

    /// The bases of all the complex copies, on which the group has real matrices.
    fn descended(&self) -> Result<Sparse> {
        let bases = self.complex_basis(None)?;
        match self.descent()? {
            Some(change) => bases.map_bases(self.shape[0], self.control, |basis| {
                change.times(basis, self.control)
            }),
            None => Ok(bases),
        }
    }

    fn bases(&self) -> Result<Sparse> {
        let (d, [_, k], control) = (self.dimension(), self.shape, self.control);
        if self.indicator == 1 {
            // The real part of a basis is a basis or zero, and so is the imaginary part.
            let bases = (0..2 * k)
                .map(move |j| Vec::from_iter((0..d).map(|i| 2 * (j / 2 * d + i) + j % 2)));
            return independent(&split_rows(&self.descended()?, control)?, bases, k, control);
        }
        let rows = split_rows(&self.complex_basis(None)?, control)?;
        match self.indicator {
            0 => Ok(rows),
            _ => independent(
                &rows,
                (0..k).map(move |j| Vec::from_iter(j * d..(j + 1) * d)),
                k / 2,
                control,
            ),
        }
    }

    /// The rows of one real copy, or those of all in turn.
    pub fn basis(&self, copy: Option<usize>) -> Result<ExactMatrix> {
        let (Some(copy), d, k) = (copy, self.dimension(), self.multiplicity()) else {
            return self.bases().map(ExactMatrix::Sparse);
        };
        if copy >= k {
            return Err(Error::Input(format!(
                "there is no copy {}: over the reals the multiplicity is {k}",
                copy.saturating_add(1)
            )));
        }
        Ok(ExactMatrix::Sparse(match self.indicator {
            0 => split_rows(&self.complex_basis(Some(copy))?, self.control)?,
            _ => self.bases()?.rows(copy * d..(copy + 1) * d),
        }))
    }

    /// The real form of the complex `block` of a real matrix.
    fn block(&self, block: &Sparse) -> Result<Sparse> {
        let ([d, k], control) = (self.shape, self.control);
        if self.indicator != 1 {
            return realified(block, control);
        }
        if k == 1 || self.has_real_projectors()? {
            return Ok(block.clone());
        }
        crate::base::check_size(
            "the real form of a block",
            crate::base::size([k, k]),
            "adapt gives it in floating point",
            control,
        )?;
        let firsts =
            |bases: Sparse| PackedMatrix::from_sparse(&bases.rows((0..k).map(|j| j * d)), control);
        let change = firsts(self.descended()?)?.coordinates(&firsts(self.bases()?)?, control)?;
        let change = change.ok_or(Error::Wrong("a real basis left its component".into()))?;
        let block = change.times(&PackedMatrix::from_sparse(block, control)?, control)?;
        Ok(block.times(&change.inverse(control)?, control)?.to_sparse())
    }

    /// Whether all the algebras that were split have real projectors here, and so real bases.
    fn has_real_projectors(&self) -> Result<bool> {
        let is_real = |e: &crate::centralizer::Projector| are_real(e.numbers());
        if let Some(ring) = self.decomposed.listed() {
            return Ok(ring
                .component(self.component, self.control)?
                .projectors
                .iter()
                .all(is_real));
        }
        let Ok(glued) = self.decomposed.glued(self.control) else {
            return Ok(are_real(&self.complex_basis(None)?.values));
        };
        let mut all = true;
        for part in &glued.irreducibles[self.component].parts {
            all &= glued
                .orbit_bases(self.component, part, self.control)?
                .iter()
                .all(|basis| are_real(basis.values()));
        }
        Ok(all)
    }
}

/// The blocks of a real matrix in the real components, each with its first member, from its complex
/// `blocks`.
pub(crate) fn real_blocks(
    decomposed: &Decomposed,
    entries: &[Cyclotomic],
    blocks: &[Sparse],
    control: &Control,
) -> Result<Vec<(usize, Sparse)>> {
    if !are_real(entries) {
        return Err(Error::Input("only a real matrix has real blocks".into()));
    }
    let block = |members: &Vec<usize>| {
        let block =
            RealForm::unchecked(decomposed, members[0], control)?.block(&blocks[members[0]])?;
        require(are_real(&block.values), "a real block").map(|()| (members[0], block))
    };
    real_components(decomposed)?.iter().map(block).collect()
}
