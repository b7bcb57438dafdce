//! The blocks of what commutes with the group, and its spectrum.
//!
//! The block X of a matrix A has B_i A = Σ X[i][j] B_j, for the bases B_i of a component's copies. Where
//! the orbitals are listed A is an element of their algebra, and the algebra's own matrix units give X.
//! Elsewhere a few entries of B_i A do: the columns at an orbit's base point of the bases of its copies
//! are independent, so only those columns of A are read.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::invariance::check_invariant;
use crate::arith::Cyclotomic;
use crate::base::{Control, Result, check_size, each, indices, size};
use crate::centralizer::Factor;
use crate::linalg::{PackedMatrix, SparseMatrix};
use crate::module::{Decomposed, ExactMatrix, Part};

type Sparse = SparseMatrix<Cyclotomic>;

/// Something that commutes with the group.
pub(crate) enum Element {
    /// One for each orbital.
    Coefficients(Vec<Cyclotomic>),
    /// N x N.
    Matrix(Sparse),
}

impl Element {
    /// The numbers that it is made of.
    pub fn numbers(&self) -> &[Cyclotomic] {
        match self {
            Self::Coefficients(x) => x,
            Self::Matrix(matrix) => &matrix.values,
        }
    }

    /// The matrix, where no list of orbitals could stand for it.
    pub fn unlisted(&self, decomposed: &Decomposed) -> Option<&Sparse> {
        match self {
            Self::Matrix(matrix) if decomposed.listed().is_none() => Some(matrix),
            _ => None,
        }
    }

    /// Its coefficient of each orbital of the whole space.
    pub fn coefficients(
        &self,
        decomposed: &Decomposed,
        control: &Control,
    ) -> Result<Vec<Cyclotomic>> {
        let ring = decomposed.ring(control)?;
        let Self::Matrix(matrix) = self else {
            return Ok(self.numbers().to_vec());
        };
        check_invariant(decomposed, matrix, control)?;
        let pairs = ring.orbitals.list().iter().map(|orbital| orbital.pair);
        let entries = pairs.map(|(i, j)| matrix.get(i as usize, j).cloned());
        Ok(entries.map(|x| x.unwrap_or(0.into())).collect())
    }

    /// Its k x k block in each component.
    pub fn blocks(&self, decomposed: &Decomposed, control: &Control) -> Result<Vec<ExactMatrix>> {
        let Some(matrix) = self.unlisted(decomposed) else {
            let x = self.coefficients(decomposed, control)?;
            let blocks = decomposed.ring(control)?.wedderburn(control).blocks(&x)?;
            let like_self = |block: PackedMatrix| match self {
                Self::Coefficients(_) => ExactMatrix::Dense(block),
                Self::Matrix(_) => ExactMatrix::Sparse(block.to_sparse()),
            };
            return Ok(blocks.into_iter().map(like_self).collect());
        };
        check_invariant(decomposed, matrix, control)?;
        let entries = read_columns(decomposed, matrix, control)?;
        let all = indices(decomposed.components.len());
        each("blocks", &all, control, |&index| {
            block(decomposed, index, &entries, control).map(ExactMatrix::Sparse)
        })
    }

    /// Its characteristic polynomial, as one factor for each component.
    pub fn spectrum(&self, decomposed: &Decomposed, control: &Control) -> Result<Vec<Factor>> {
        if self.unlisted(decomposed).is_none() {
            let x = self.coefficients(decomposed, control)?;
            return decomposed.ring(control)?.wedderburn(control).spectrum(&x);
        }
        let blocks = self.blocks(decomposed, control)?.into_iter();
        let blocks = blocks.map(ExactMatrix::into_sparse);
        let all = Vec::from_iter(blocks.zip(&decomposed.components));
        control.each_in_turn("spectrum", &all, |(block, component)| {
            let block = PackedMatrix::from_sparse(block, control)?;
            Ok(Factor {
                dimension: component.exact_dimension.clone(),
                polynomial: block.characteristic_polynomial(control)?,
            })
        })
    }
}

/// An entry of a matrix, between the vectors of two orbits as their types have them.
#[derive(Clone)]
struct Term {
    /// The orbit of its column.
    target: usize,
    /// Its row and its column, each within its orbit.
    place: [usize; 2],
    value: Cyclotomic,
}

/// For each orbit, the entries in its rows that a block depends on, by ascending target.
fn read_columns(
    decomposed: &Decomposed,
    matrix: &Sparse,
    control: &Control,
) -> Result<Vec<Vec<Term>>> {
    let layout = decomposed.space.layout();
    let locate = |x: u32| match layout.map(|layout| layout.locate(x)) {
        Some(place) => (place.orbit, place.local as usize),
        None => (0, x as usize),
    };
    let mut terms = vec![Vec::new(); layout.map_or(1, |layout| layout.orbits.len())];
    for x in 0..matrix.width as u32 {
        control.check()?;
        let (orbit, row) = locate(x);
        for (y, value) in matrix.row(x as usize).filter(|entry| !entry.1.is_zero()) {
            let (target, column) = locate(y);
            let value = match layout {
                Some(_) if column > 0 => continue,
                Some(layout) => value.turned(layout.gauge(x), layout.root),
                None => value.clone(),
            };
            terms[orbit].push(Term {
                target,
                place: [row, column],
                value,
            });
        }
    }
    // Two orbits have at most the geometric mean of their ranks as orbitals between them.
    let mut ranks = vec![0; decomposed.space.rings().len()];
    for part in decomposed.components.iter().flat_map(|c| &c.parts) {
        ranks[part.ty] += part.multiplicity.pow(2);
    }
    let rank = |orbit: usize| ranks[layout.map_or(0, |layout| layout.orbits[orbit].ty as usize)];
    let mut entries = 0;
    for (orbit, terms) in terms.iter_mut().enumerate() {
        terms.sort_by_key(|term| term.target);
        let runs = terms.chunk_by(|a, b| a.target == b.target);
        entries += runs
            .map(|run| size([rank(orbit), rank(run[0].target)]).isqrt())
            .sum::<u128>();
    }
    let instead = "adapt gives them in floating point";
    check_size("the blocks", entries, instead, control).map(|()| terms)
}

/// The copies in one orbit, with what finds a combination of their bases from a few of its entries.
struct Copies<'a> {
    bases: Cow<'a, [PackedMatrix]>,
    /// The row and the column of those entries: as many as there are copies.
    places: Vec<[usize; 2]>,
    /// The inverse of the bases' entries there.
    inverse: PackedMatrix,
}

impl<'a> Copies<'a> {
    fn new(
        decomposed: &'a Decomposed,
        index: usize,
        part: Part,
        control: &Control,
    ) -> Result<Self> {
        let bases = decomposed.space.orbit_bases(index, part, control)?;
        let [height, width] = bases[0].shape();
        // With no base point, it is the first rows that are independent.
        let all = match decomposed.space.layout() {
            Some(_) => Vec::from_iter((0..height).map(|i| [i, 0])),
            None => Vec::from_iter((0..width).map(|j| [0, j])),
        };
        let entry =
            |place: usize, copy: usize| bases[copy].at(all[place][0], all[place][1]).clone();
        let entries = PackedMatrix::from_fn([all.len(), bases.len()], control, entry)?;
        let chosen = entries.independent_rows(bases.len(), control)?;
        Ok(Self {
            inverse: entries.select_rows(&chosen, control)?.inverse(control)?,
            places: chosen.into_iter().map(|place| all[place]).collect(),
            bases,
        })
    }

    /// What an entry 1 of A at this place adds to the coordinates of `basis` times A.
    fn weights(&self, basis: &PackedMatrix, [row, column]: [usize; 2]) -> Vec<Cyclotomic> {
        let weight = |copy: usize| {
            let places = self.places.iter().enumerate();
            let places = places.filter(|place| place.1[1] == column);
            let terms = places.map(|(t, &[i, _])| self.inverse.at(copy, t) * basis.at(i, row));
            Cyclotomic::sum(&Vec::from_iter(terms))
        };
        (0..self.places.len()).map(weight).collect()
    }
}

fn block(
    decomposed: &Decomposed,
    index: usize,
    terms: &[Vec<Term>],
    control: &Control,
) -> Result<Sparse> {
    let component = &decomposed.components[index];
    let mut types = BTreeMap::new();
    for &part in &component.parts {
        types.insert(part.ty, Copies::new(decomposed, index, part, control)?);
    }
    let mut starts = vec![None; terms.len()];
    let mut count = 0;
    for (orbit, part) in component.in_orbits(decomposed.space.layout()) {
        starts[orbit] = Some((count, part.ty));
        count += part.multiplicity as u32;
    }
    let mut block = Sparse::new(component.multiplicity);
    let mut known = BTreeMap::new();
    for (orbit, part) in component.in_orbits(decomposed.space.layout()) {
        for (copy, basis) in types[&part.ty].bases.iter().enumerate() {
            let mut row = Vec::new();
            for run in terms[orbit].chunk_by(|a, b| a.target == b.target) {
                let Some((start, ty)) = starts[run[0].target] else {
                    continue;
                };
                let target = &types[&ty];
                let mut sums = vec![Vec::new(); target.bases.len()];
                for term in run
                    .iter()
                    .filter(|term| target.places.iter().any(|p| p[1] == term.place[1]))
                {
                    control.check()?;
                    let weights = known.entry((part.ty, copy, term.place, ty));
                    let weights = weights.or_insert_with(|| target.weights(basis, term.place));
                    for (sum, weight) in sums.iter_mut().zip(weights) {
                        sum.push(&*weight * &term.value);
                    }
                }
                row.extend((start..).zip(sums.iter().map(Cyclotomic::sum)));
            }
            block.push_row(row.into_iter().filter(|entry| !entry.1.is_zero()));
        }
    }
    Ok(block)
}
