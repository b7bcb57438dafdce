//! The exact blocks of a sparse matrix that commutes with the group.
//!
//! The columns at an orbit's base point of the bases of its copies are independent. So the
//! equation B_i A = Σ X[i][j] B_j is solved from the columns of A at the base points alone.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{OrbitSplit, Part};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, each};
use crate::group::Monomial;
use crate::linalg::{PackedMatrix, SparseMatrix};
use crate::module::decomposition::check_square;

/// `x` times exp(2πi `phase` / `root`).
pub(super) fn turned(x: &Cyclotomic, phase: u32, root: u32) -> Cyclotomic {
    match phase % root {
        0 => x.clone(),
        phase => x * &Cyclotomic::root_of_unity(root.into(), phase.into()),
    }
}

/// Refuses a matrix that does not commute with every generator, and names an entry.
pub(crate) fn check_commutes(
    monomial: &Monomial,
    matrix: &SparseMatrix<Cyclotomic>,
    control: &Control,
) -> Result<()> {
    let (group, root, zero) = (monomial.group(), monomial.root(), Cyclotomic::from(0));
    check_square(matrix, group.degree())?;
    for (index, generator) in group.generators().iter().enumerate() {
        control.report("invariance", index, group.generators().len())?;
        let g = generator.images();
        let fault = |i: usize| {
            if let Err(cancelled) = control.check() {
                return Some(cancelled);
            }
            matrix.row(i).find_map(|(j, x)| {
                let phase = monomial.phase(index, j) + root - monomial.phase(index, i as u32);
                let (expected, image) = (turned(x, phase, root), (g[i], g[j as usize]));
                let found = matrix.get(image.0 as usize, image.1).unwrap_or(&zero);
                (*found != expected).then(|| {
                    Error::Input(format!(
                        "the matrix does not commute with generator {}: its entry ({}, {}) is {x}, \
                         so ({}, {}) must be {expected}, but it is {found}",
                        index + 1,
                        i + 1,
                        j + 1,
                        image.0 + 1,
                        image.1 + 1
                    ))
                })
            })
        };
        if let Some(error) = (0..g.len()).into_par_iter().find_map_first(fault) {
            return Err(error);
        }
    }
    Ok(())
}

/// What finds the coordinates of a column among the base columns of a part's copies.
struct BaseColumns {
    /// As many rows as there are copies.
    rows: Vec<usize>,
    /// The inverse of the base columns at those rows.
    inverse: PackedMatrix,
}

impl OrbitSplit {
    pub(super) fn blocks(
        &self,
        matrix: &SparseMatrix<Cyclotomic>,
        control: &Control,
    ) -> Result<Vec<SparseMatrix<Cyclotomic>>> {
        check_commutes(&self.monomial, matrix, control)?;
        let layout = &self.layout;
        // For each orbit, its entries in base columns: their orbit, the local row, and the entry
        // between the vectors u.
        let mut entries = vec![Vec::new(); layout.orbits.len()];
        for x in 0..self.degree() as u32 {
            control.check()?;
            let (from, row) = (layout.locate(x), matrix.row(x as usize));
            for (to, value) in row.map(|(y, value)| (layout.locate(y), value)) {
                if to.local == 0 && !value.is_zero() {
                    let value = turned(value, layout.gauge(x), layout.root);
                    entries[from.orbit].push((to.orbit, from.local as usize, value));
                }
            }
        }
        let mut size = 0;
        for (orbit, entries) in layout.orbits.iter().zip(&mut entries) {
            entries.sort_by_key(|entry| entry.0);
            // An orbit has at most as many orbitals with another as the shorter has points.
            let targets = entries.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].0);
            let own = self.rings[orbit.ty as usize].orbitals.rank();
            let rank = |orbit: usize| self.rings[layout.orbits[orbit].ty as usize].orbitals.rank();
            size += targets
                .map(|target| (own * rank(target)).isqrt() as u128)
                .sum::<u128>();
        }
        let alternative = "adapt gives them in floating point";
        check_size("the blocks", size, alternative, control)?;
        let indices: Vec<usize> = (0..self.irreducibles.len()).collect();
        each("blocks", &indices, control, |&index| {
            self.block(index, &entries, control)
        })
    }

    fn base_columns(&self, index: usize, part: &Part, control: &Control) -> Result<BaseColumns> {
        let bases = self.orbit_bases(index, part, control)?;
        let shape = [self.irreducibles[index].dimension, bases.len()];
        let columns = PackedMatrix::from_fn(shape, control, |i, j| bases[j].at(i, 0).clone())?;
        let rows = columns.independent_rows(bases.len(), control)?;
        let inverse = columns.select_rows(&rows, control)?.inverse(control)?;
        Ok(BaseColumns { rows, inverse })
    }

    fn block(
        &self,
        index: usize,
        entries: &[Vec<(usize, usize, Cyclotomic)>],
        control: &Control,
    ) -> Result<SparseMatrix<Cyclotomic>> {
        let (irreducible, mut bases) = (&self.irreducibles[index], BTreeMap::new());
        for part in &irreducible.parts {
            bases.insert(part.ty, self.base_columns(index, part, control)?);
        }
        let (mut starts, mut copies) = (vec![None; entries.len()], 0);
        for (orbit, part) in self.orbits_with(index) {
            starts[orbit] = Some((copies, &bases[&part.ty], part.ty));
            copies += part.multiplicity as u32;
        }
        let (mut block, mut known) = (SparseMatrix::new(irreducible.multiplicity), BTreeMap::new());
        for (orbit, part) in self.orbits_with(index) {
            for (copy, basis) in self.orbit_bases(index, part, control)?.iter().enumerate() {
                let mut row = Vec::new();
                for run in entries[orbit].chunk_by(|a, b| a.0 == b.0) {
                    control.check()?;
                    let Some((start, target, ty)) = starts[run[0].0] else {
                        continue;
                    };
                    let mut terms = vec![Vec::new(); target.rows.len()];
                    for (_, local, value) in run {
                        let key = (part.ty, copy, *local, ty);
                        let weights = known.entry(key).or_insert_with(|| target.of(basis, *local));
                        (terms.iter_mut().zip(weights)).for_each(|(sum, x)| sum.push(&*x * value));
                    }
                    row.extend((start..).zip(terms.iter().map(Cyclotomic::sum)));
                }
                block.push_row(row.into_iter().filter(|entry| !entry.1.is_zero()));
            }
        }
        Ok(block)
    }
}

impl BaseColumns {
    /// A linear map of a `column` of `basis`, which gives the coordinates of any vector in the span
    /// of the base columns.
    fn of(&self, basis: &PackedMatrix, column: usize) -> Vec<Cyclotomic> {
        let coordinate = |j: usize| {
            let rows = self.rows.iter().enumerate();
            let terms = rows.map(|(place, &i)| self.inverse.at(j, place) * basis.at(i, column));
            Cyclotomic::sum(&terms.collect::<Vec<_>>())
        };
        (0..self.rows.len()).map(coordinate).collect()
    }
}
