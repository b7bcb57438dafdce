//! Exact real forms: conjugate pairs are merged, and quaternionic components become real blocks.
//!
//! A complex basis B gives the real one with the rows Re B_1, Im B_1, Re B_2, ..., on which each entry
//! a + bi of a matrix is the block with the rows (a, -b) and (b, a). A component of indicator 1 may have
//! been split over a field that is not real, and then `descent` finds its real form.

mod descent;
mod projectors;

use std::collections::HashMap;

use rustc_hash::FxHashMap;

pub use self::projectors::RealComponent;
pub(crate) use self::projectors::real_decomposition;
use crate::arith::{Cyclotomic, Echelon};
use crate::base::{Control, Error, Result, check_size, require, size};
use crate::centralizer::Projector;
use crate::group::Representation;
use crate::linalg::{PackedMatrix, SparseMatrix, embeddings};
use crate::module::{Decomposed, ExactMatrix, Isotypic};

type Sparse = SparseMatrix<Cyclotomic>;

/// The complex components that each real one is made of.
fn real_components(decomposed: &Decomposed) -> Result<Vec<Vec<usize>>> {
    let is_real = match &decomposed.representation {
        Some(Representation::Monomial(monomial)) => monomial.root() <= 2,
        Some(Representation::Matrices(given)) => are_real(given.generators().iter().flatten()),
        None => true,
    };
    if !is_real {
        let cause = "the generators have entries that are not real, so there is no real form";
        return Err(Error::Input(cause.into()));
    }
    let mut places = HashMap::new();
    let mut components: Vec<Vec<usize>> = Vec::new();
    for (index, &Isotypic { source, .. }) in decomposed.components.iter().enumerate() {
        // Conjugates have one source, and the conjugate of a Hermitian matrix is its transpose.
        let ring = &decomposed.space.rings()[source.ty];
        let central = &ring.central()[source.component].central;
        match places.get(&(source.ty, &ring.algebra.transposed(central)[..])) {
            Some(&place) => Vec::push(&mut components[place], index),
            None => {
                places.insert((source.ty, &central[..]), components.len());
                components.push(vec![index]);
            }
        }
    }
    Ok(components)
}

fn are_real<'a>(numbers: impl IntoIterator<Item = &'a Cyclotomic>) -> bool {
    let is_real = |x: &Cyclotomic| x.conductor() == 1 || x.conjugate() == *x;
    numbers.into_iter().all(is_real)
}

/// Refuses to give real blocks to a matrix with these `entries`.
pub(crate) fn check_real(entries: &[Cyclotomic]) -> Result<()> {
    let refusal = || Error::Input("only a real matrix has real blocks".into());
    are_real(entries).then_some(()).ok_or_else(refusal)
}

/// The same pattern, with the real and the imaginary part of each entry. Many entries are equal.
fn parts(matrix: &Sparse, control: &Control) -> Result<SparseMatrix<[Cyclotomic; 2]>> {
    let half = Cyclotomic::fraction(1, 2);
    let split = |x: &Cyclotomic| {
        let conjugate = x.conjugate();
        let imaginary = (&(x - &conjugate) * &half).turned(3, 4);
        [&(x + &conjugate) * &half, imaginary]
    };
    let mut known = FxHashMap::default();
    let mut parts = SparseMatrix::new(matrix.width);
    for i in 0..matrix.height() {
        control.check()?;
        let entry = |(j, x)| (j, known.entry(x).or_insert_with(|| split(x)).clone());
        parts.push_row(matrix.row(i).map(entry));
    }
    Ok(parts)
}

fn realified(matrix: &Sparse, control: &Control) -> Result<Sparse> {
    let parts = parts(matrix, control)?;
    let mut real = Sparse::new(2 * matrix.width);
    for row in (0..parts.height()).map(|i| parts.row(i)) {
        let upper =
            |(j, [re, im]): (u32, &[Cyclotomic; 2])| [(2 * j, re.clone()), (2 * j + 1, -im)];
        real.push_row(row.clone().flat_map(upper));
        real.push_row(row.flat_map(|(j, [re, im])| [(2 * j, im.clone()), (2 * j + 1, re.clone())]));
    }
    Ok(real)
}

/// The real part and the imaginary part of each row in turn.
fn split_rows(matrix: &Sparse, control: &Control) -> Result<Sparse> {
    let parts = parts(matrix, control)?;
    let mut real = Sparse::new(matrix.width);
    for i in 0..2 * parts.height() {
        let row = parts.row(i / 2).map(|(j, both)| (j, both[i % 2].clone()));
        real.push_row(row.filter(|entry| !entry.1.is_zero()));
    }
    Ok(real)
}

/// The first `count` of the `bases` that are independent. Each spans an irreducible subspace, which
/// meets the span of the earlier ones in all or nothing. So its first row tells.
fn independent(
    bases: &Sparse,
    dimension: usize,
    count: usize,
    control: &Control,
) -> Result<Vec<usize>> {
    let bases = bases.clone().compressed().0;
    for at in embeddings(Cyclotomic::common_conductor(&bases.values))? {
        let Some(residues) = at.values(&bases.values) else {
            continue;
        };
        let row = |i: usize| {
            let mut row = vec![0; bases.width];
            for place in bases.starts[i]..bases.starts[i + 1] {
                row[bases.columns[place] as usize] = residues[place];
            }
            row
        };
        let mut span = Echelon::new(at.field, bases.width);
        let mut rows = Vec::new();
        for first in (0..bases.height()).step_by(dimension) {
            if rows.len() < count * dimension && span.insert(row(first)) {
                rows.extend(first..first + dimension);
                for i in first + 1..first + dimension {
                    control.check()?;
                    span.insert(row(i));
                }
            }
        }
        if rows.len() == count * dimension {
            return Ok(rows);
        }
    }
    require(false, "a real basis").map(|()| Vec::new())
}

/// The real form of one complex component.
pub(crate) struct RealForm<'a> {
    decomposed: &'a Decomposed,
    index: usize,
    component: &'a Isotypic,
    control: &'a Control,
}

impl<'a> RealForm<'a> {
    pub fn new(decomposed: &'a Decomposed, index: usize, control: &'a Control) -> Result<Self> {
        real_components(decomposed)?;
        decomposed.component(index)?;
        Ok(Self::unchecked(decomposed, index, control))
    }

    /// For a component that exists, of a representation that is real.
    pub fn unchecked(decomposed: &'a Decomposed, index: usize, control: &'a Control) -> Self {
        let component = &decomposed.components[index];
        Self {
            decomposed,
            index,
            component,
            control,
        }
    }

    fn dimension(&self) -> usize {
        self.component.dimension << usize::from(self.component.indicator != 1)
    }

    fn complex_basis(&self, copy: Option<usize>) -> Result<Sparse> {
        let basis = self.decomposed.basis(self.index, copy, self.control)?;
        Ok(basis.into_sparse())
    }

    /// The real forms of d x d `matrices` on the complex basis. Hermitian forms change in their own way.
    pub fn convert(
        &self,
        matrices: Vec<PackedMatrix>,
        are_forms: bool,
    ) -> Result<Vec<PackedMatrix>> {
        let control = self.control;
        if self.component.indicator != 1 {
            let real = |m: &PackedMatrix| {
                PackedMatrix::from_sparse(&realified(&m.to_sparse(), control)?, control)
            };
            return matrices.iter().map(real).collect();
        }
        let Some(change) = self.descent()? else {
            return Ok(matrices);
        };
        let right = match are_forms {
            true => change.adjoint(control)?,
            false => change.inverse(control)?,
        };
        let convert = |m: &PackedMatrix| change.times(m, control)?.times(&right, control);
        let matrices = matrices.iter().map(convert).collect::<Result<Vec<_>>>()?;
        let holds = are_real(matrices.iter().flat_map(PackedMatrix::values));
        require(holds, "a real form").map(|()| matrices)
    }

    /// The bases of all the complex copies, on which the group has real matrices.
    fn descended(&self) -> Result<Sparse> {
        let bases = self.complex_basis(None)?;
        let control = self.control;
        match self.descent()? {
            Some(change) => {
                bases.map_bases(self.dimension(), control, |b| change.times(b, control))
            }
            None => Ok(bases),
        }
    }

    /// The real bases that the complex ones give, one below the other. They span, but need not be independent.
    fn candidates(&self) -> Result<Sparse> {
        if self.component.indicator != 1 {
            return split_rows(&self.complex_basis(None)?, self.control);
        }
        // The real part of a basis is a basis or zero, and so is the imaginary part.
        let rows = split_rows(&self.descended()?, self.control)?;
        let d = self.dimension();
        let place = |i: usize| 2 * (i / (2 * d) * d + i % d) + i / d % 2;
        Ok(rows.rows((0..rows.height()).map(place)))
    }

    /// Copies in different orbits are independent, so each orbit chooses among its own candidates.
    fn bases(&self) -> Result<Sparse> {
        let candidates = self.candidates()?;
        let d = self.dimension();
        if self.component.indicator == 0 {
            return Ok(candidates);
        }
        let mut chosen = Vec::new();
        let mut start = 0;
        for (_, part) in self.component.in_orbits(self.decomposed.space.layout()) {
            let end = start + 2 * part.multiplicity * self.component.dimension;
            let rows = candidates.rows(start..end);
            let own = independent(&rows, d, (end - start) / (2 * d), self.control)?;
            chosen.extend(own.into_iter().map(|row| start + row));
            start = end;
        }
        Ok(candidates.rows(chosen))
    }

    /// The rows of one real copy, or those of all in turn.
    pub fn basis(&self, copy: Option<usize>) -> Result<Sparse> {
        let d = self.dimension();
        let k = self.component.real_shape().1;
        match copy {
            None => self.bases(),
            Some(copy) if copy >= k => Err(Error::Input(format!(
                "there is no copy {}: over the reals the multiplicity is {k}",
                copy.saturating_add(1)
            ))),
            Some(_) if self.component.indicator == 0 => {
                split_rows(&self.complex_basis(copy)?, self.control)
            }
            Some(copy) => Ok(self.bases()?.rows(copy * d..(copy + 1) * d)),
        }
    }

    /// For the indicator 1, the k x k matrix that makes the real copies of the complex ones, unless they are the same.
    pub fn mixture(&self) -> Result<Option<PackedMatrix>> {
        let k = self.component.multiplicity;
        let control = self.control;
        if k == 1 || self.has_real_bases()? {
            return Ok(None);
        }
        let instead = "adapt gives it in floating point";
        check_size("the real form of a block", size([k, k]), instead, control)?;
        let firsts = || (0..k).map(|j| j * self.dimension());
        let complex = PackedMatrix::from_sparse(&self.descended()?.rows(firsts()), control)?;
        let real = PackedMatrix::from_sparse(&self.bases()?.rows(firsts()), control)?;
        complex.coordinates(&real, control).map(Some)
    }

    /// The real form of the complex `block` of a real matrix.
    fn block(&self, block: &Sparse) -> Result<Sparse> {
        if self.component.indicator != 1 {
            return realified(block, self.control);
        }
        let Some(mixture) = self.mixture()? else {
            return Ok(block.clone());
        };
        let block = PackedMatrix::from_sparse(block, self.control)?;
        Ok(mixture.conjugated(&block, self.control)?.to_sparse())
    }

    /// Real projectors have real bases, which then need not be built. A table has none.
    fn has_real_bases(&self) -> Result<bool> {
        if let Some(ring) = self.decomposed.listed() {
            let projectors = &ring.component(self.index, self.control)?.projectors;
            return Ok(are_real(projectors.iter().flat_map(Projector::numbers)));
        }
        let mut all = true;
        for &part in &self.component.parts {
            let bases = self
                .decomposed
                .space
                .orbit_bases(self.index, part, self.control)?;
            all &= are_real(bases.iter().flat_map(PackedMatrix::values));
        }
        Ok(all)
    }
}

/// The blocks of a real matrix in the real components, each with its first member, from its complex
/// `blocks`.
pub(crate) fn real_blocks(
    decomposed: &Decomposed,
    blocks: Vec<ExactMatrix>,
    control: &Control,
) -> Result<Vec<(usize, ExactMatrix)>> {
    let blocks = Vec::from_iter(blocks.into_iter().map(ExactMatrix::into_sparse));
    let block = |members: &Vec<usize>| {
        let first = members[0];
        let block = RealForm::unchecked(decomposed, first, control).block(&blocks[first])?;
        require(are_real(&block.values), "a real block")?;
        Ok((first, ExactMatrix::Sparse(block)))
    };
    real_components(decomposed)?.iter().map(block).collect()
}

/// The complex components that each component is made of, over the `real` numbers if asked.
pub(crate) fn members(decomposed: &Decomposed, real: bool) -> Result<Vec<Vec<usize>>> {
    match real {
        true => real_components(decomposed),
        false => Ok((0..decomposed.components.len()).map(|i| vec![i]).collect()),
    }
}
