//! The blocks of invariant matrices, from their rows at the base points alone, and the way back.

use std::cmp::Reverse;
use std::ops::Range;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::copies::{Copies, Slot};
use super::norms::Norms;
use super::tolerance::Rounded;
use super::{Adapted, Carrier};
use crate::base::{Bound, Control, Result, each};
use crate::centralizer::Orbital;
use crate::forms::invariance::{check_commutes, check_in_algebra, check_square};
use crate::linalg::{
    Dense, Entry, FloatMatrix, SparseMatrix, Tally, checked, is_real, magnitude, out_of_range,
    root_of_unity, with_rows,
};
use crate::module::OrbitSplit;

/// Two entries that differ by this much of themselves share a large part, as in a penalty on all of them.
const CLOSE: Range<f64> = 4.0 * f64::EPSILON..1e-6;

/// An entry in the row of a base point.
#[derive(Clone, Copy)]
struct Term {
    orbits: [u32; 2],
    slot: u32,
    value: Complex64,
}

fn sort(terms: &mut [Term]) {
    let key = |term: &Term| (term.orbits, Reverse(magnitude(term.value).to_bits()));
    for row in terms.chunk_by_mut(|a, b| a.orbits[0] == b.orbits[0]) {
        row.sort_by_key(key);
    }
    if !terms.is_sorted_by_key(|term| term.orbits) {
        terms.sort_by_key(key);
    }
}

/// Orders the terms between each two orbits from the largest down, and gives what close ones differ by a
/// term of its own. So large parts that cancel in a block do so before the small parts are added.
fn by_size(mut terms: Vec<Term>) -> Vec<Term> {
    sort(&mut terms);
    let mut rests = Vec::new();
    for run in terms.chunk_by_mut(|a, b| a.orbits == b.orbits) {
        let mut leader = 0.0f64;
        for term in run {
            let rest = term.value.re - leader.copysign(term.value.re);
            if rest.abs() >= CLOSE.end * leader {
                leader = term.value.re.abs();
            } else if rest.abs() >= CLOSE.start * leader {
                term.value.re -= rest;
                rests.push(Term {
                    value: rest.into(),
                    ..*term
                });
            }
        }
    }
    if !rests.is_empty() {
        terms.append(&mut rests);
        sort(&mut terms);
    }
    terms
}

/// Some invariant matrices, each by its rows at the base points.
#[derive(Default)]
pub(crate) struct BaseRows {
    slots: Vec<Slot>,
    places: FxHashMap<Slot, u32>,
    /// Those of each matrix, by ascending orbits.
    terms: Vec<Vec<Term>>,
}

impl BaseRows {
    fn term(&mut self, orbits: [u32; 2], slot: Slot, value: Complex64) -> Term {
        let slot = *self.places.entry(slot).or_insert_with(|| {
            self.slots.push(slot);
            self.slots.len() as u32 - 1
        });
        Term {
            orbits,
            slot,
            value,
        }
    }

    /// Adds the matrix that has these `entries` in the rows of the base points.
    pub fn push(
        &mut self,
        adapted: &Adapted,
        entries: impl IntoIterator<Item = (u32, u32, Complex64)>,
    ) {
        let layout = adapted.layout().expect("only orbits have base points");
        let term = |(base, point, value): (u32, u32, Complex64)| {
            let (from, to) = (layout.locate(base), layout.locate(point));
            let slot = Slot {
                types: [from.ty as u32, to.ty as u32],
                local: to.local,
            };
            let phase = root_of_unity(layout.gauge(point) as usize, layout.root as usize);
            let orbits = [from.orbit as u32, to.orbit as u32];
            self.term(orbits, slot, value * phase.conj())
        };
        let terms = by_size(entries.into_iter().map(term).collect());
        self.terms.push(terms);
    }
}

/// The map from the base rows to the blocks of one component.
pub(crate) struct BlockMap<'a> {
    rows: &'a BaseRows,
    weights: Vec<Option<Dense>>,
    /// For each slot, the most that an entry of its weight is off by.
    errors: Vec<f64>,
    is_real: bool,
    /// Where the rows of each orbit begin in a block, and last their number.
    pub starts: Vec<u32>,
}

impl Copies<'_> {
    pub fn block_map<'a>(
        &self,
        adapted: &Adapted,
        rows: &'a BaseRows,
        control: &Control,
    ) -> Result<BlockMap<'a>> {
        let weights = self.weights(&rows.slots, control)?;
        Ok(BlockMap {
            rows,
            is_real: weights.iter().flatten().all(is_real),
            weights,
            errors: rows.slots.iter().map(|slot| self.error(slot)).collect(),
            starts: self.starts(adapted),
        })
    }

    pub(super) fn starts(&self, adapted: &Adapted) -> Vec<u32> {
        let sizes = Vec::from_iter((0..adapted.carrier.types()).map(|ty| self.size(ty) as u32));
        let mut starts = vec![0];
        for orbit in 0..adapted.carrier.orbits() {
            starts.push(starts[orbit] + sizes[adapted.carrier.ty(orbit)]);
        }
        starts
    }
}

impl BlockMap<'_> {
    /// The terms of a matrix between each two orbits, unless the component misses one of them.
    fn runs(&self, matrix: usize) -> impl Iterator<Item = &[Term]> {
        let runs = self.rows.terms[matrix].chunk_by(|a, b| a.orbits == b.orbits);
        runs.filter(|run| self.weights[run[0].slot as usize].is_some())
    }

    fn weight(&self, term: &Term) -> &Dense {
        self.weights[term.slot as usize]
            .as_ref()
            .expect("the terms of a run have the same types")
    }

    /// The most entries in the block of a matrix.
    pub fn entries(&self, matrix: usize) -> usize {
        self.runs(matrix)
            .map(|run| self.weight(&run[0]).len())
            .sum()
    }

    /// What a `run` gives at a `place` of its part of the block. It is 0 if that is within its own error.
    #[inline]
    fn entry(&self, run: &[Term], place: (usize, usize)) -> Complex64 {
        let mut parts = [Tally::default(); 2];
        for term in run {
            let product = term.value * self.weight(term)[place];
            let error = magnitude(term.value) * self.errors[term.slot as usize];
            parts[0].add(product.re, error);
            parts[1].add(product.im, error);
        }
        Complex64::new(parts[0].sum, parts[1].sum)
    }

    /// Gives `take` each (row, column, value) of the block of a matrix, row by row.
    pub fn visit(
        &self,
        matrix: usize,
        control: &Control,
        mut take: impl FnMut(u32, u32, Complex64),
    ) -> Result<()> {
        let terms = &self.rows.terms[matrix];
        for row in terms.chunk_by(|a, b| a.orbits[0] == b.orbits[0]) {
            control.check()?;
            let orbit = row[0].orbits[0] as usize;
            for (i, at) in (self.starts[orbit]..self.starts[orbit + 1]).enumerate() {
                for run in row.chunk_by(|a, b| a.orbits[1] == b.orbits[1]) {
                    let other = run[0].orbits[1] as usize;
                    for (j, column) in (self.starts[other]..self.starts[other + 1]).enumerate() {
                        let sum = self.entry(run, (i, j));
                        if !sum.is_finite() {
                            return Err(out_of_range());
                        } else if sum != Complex64::ZERO {
                            take(at, column, sum);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn assemble<T: Entry>(&self, matrix: usize, control: &Control) -> Result<FloatMatrix> {
        let size = self.starts[self.starts.len() - 1] as usize;
        let count = self.entries(matrix);
        let mut block = SparseMatrix::<T>::new(size);
        block.columns.reserve(count);
        block.values.reserve(count);
        self.visit(matrix, control, |i, j, value| {
            block.starts.resize(i as usize + 1, block.columns.len());
            block.columns.push(j);
            block.values.push(T::of(value));
        })?;
        block.starts.resize(size + 1, block.columns.len());
        Ok(T::wrap(block))
    }

    pub fn block(&self, matrix: usize, control: &Control) -> Result<FloatMatrix> {
        let is_real = |term: &Term| term.value.im == 0.0;
        match self.is_real && self.rows.terms[matrix].iter().all(is_real) {
            true => self.assemble::<f64>(matrix, control),
            false => self.assemble::<Complex64>(matrix, control),
        }
    }

    /// The adjoint map, for real blocks and signs: for each entry of the first matrix, in the order of
    /// the orbits and then as they were pushed, the inner product of its part of the block with
    /// `block`.
    pub fn adjoint(&self, block: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let part = |term: &Term| {
            let Some(weight) = &self.weights[term.slot as usize] else {
                return 0.0;
            };
            let [top, left] = term
                .orbits
                .map(|orbit| self.starts[orbit as usize] as usize);
            let height = weight.nrows();
            let products = weight
                .iter()
                .enumerate()
                .map(|(at, w)| w.re * block(top + at % height, left + at / height));
            term.value.re * products.sum::<f64>()
        };
        self.rows.terms[0].iter().map(part).collect()
    }
}

impl Adapted {
    fn base_rows(&self, matrix: &FloatMatrix, control: &Control) -> Result<BaseRows> {
        check_square(matrix.shape(), self.degree())?;
        let mut rows = BaseRows::default();
        match &self.carrier {
            Carrier::Orbits(orbits) => {
                let OrbitSplit {
                    monomial, layout, ..
                } = &**orbits;
                with_rows!(matrix, all => check_commutes(monomial, &Rounded::new(all, layout.root), control))?;
                let bases = (0..layout.orbits.len()).map(|orbit| layout.orbit(orbit)[0]);
                let row = |base: u32| matrix.row(base as usize).map(move |(j, x)| (base, j, x));
                rows.push(self, bases.flat_map(row));
            }
            Carrier::Scheme(ring) => {
                with_rows!(matrix, all => check_in_algebra(&ring.orbitals, &Rounded::new(all, 1), control))?;
                let term = |(local, &Orbital { pair: (i, j), .. })| {
                    let value = matrix.get(i as usize, j).unwrap_or_default();
                    rows.term(
                        [0, 0],
                        Slot {
                            types: [0, 0],
                            local,
                        },
                        value,
                    )
                };
                let terms = by_size((0..).zip(ring.orbitals.list()).map(term).collect());
                rows.terms.push(terms);
            }
        }
        Ok(rows)
    }

    /// Gives `take` the block of `matrix` in each of the `chosen` components, on any thread. Returns what
    /// it made of them, and the residual.
    pub(crate) fn each_block<T: Send>(
        &self,
        matrix: &FloatMatrix,
        chosen: &[usize],
        control: &Control,
        take: impl Fn(usize, FloatMatrix) -> Result<T> + Sync,
    ) -> Result<(Vec<T>, f64)> {
        let rows = self.base_rows(matrix, control)?;
        let limit = control.limits().table_entries;
        let quiet = control.clone().without_progress();
        let is_all = chosen.iter().copied().eq(0..self.shapes.len());
        let norms = is_all.then(|| Norms::new(self, matrix));
        let found = each("blocks", chosen, control, |&index| {
            let copies = self.copies(index, &quiet)?;
            let map = copies.block_map(self, &rows, control)?;
            let entries = map.entries(0);
            if entries > limit {
                return Err(Bound::TableEntries.exceeded(format!(
                    "a block has {entries} entries, above the limit of {limit}"
                )));
            }
            let block = map.block(0, control)?;
            if let Some(norms) = &norms {
                norms.add(&block, &map.starts, copies.shape.repeats);
            }
            Ok((take(index, block)?, copies.residual))
        })?;
        let (blocks, residuals): (_, Vec<f64>) = found.into_iter().unzip();
        let residual = residuals
            .into_iter()
            .fold(norms.map_or(0.0, Norms::residual), f64::max);
        Ok((blocks, checked(residual, "the blocks")?))
    }
}
