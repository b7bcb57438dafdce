//! Left multiplication by random elements: dense at a low rank, and otherwise by a few short orbitals.
//!
//! No set of orbitals is known in advance to generate the algebra. So there are levels, each with
//! twice the orbitals of the one before, and whoever finds an element too special goes up one.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use rayon::prelude::*;

use super::Algebra;
use super::reduction::Reduction;
use crate::arith::{Matrix, PrimeField, Recurrence, Sum};
use crate::base::{Control, Once, Result, TABLE_RANK};

const LEVELS: usize = 7;
/// The orbitals at the lowest level.
const FEWEST: usize = 6;
/// A product with more entries than this is shared among the threads.
const POOLED_ENTRIES: usize = 1 << 17;

/// The left multiplications by some orbitals, as one pattern of rows.
#[derive(Debug)]
pub(crate) struct Generators {
    pub orbitals: Vec<usize>,
    pub starts: Vec<usize>,
    /// In row r: the place of p among the `orbitals`, q, and how often A_p A_q holds A_r.
    pub entries: Vec<[u32; 3]>,
}

#[derive(Debug, Default)]
pub(super) struct Levels {
    made: [Once<Arc<Generators>>; LEVELS],
    /// The level at which the split was certified.
    enough: AtomicUsize,
}

impl Levels {
    pub fn bytes(&self) -> usize {
        let made = self.made.iter().filter_map(Once::get);
        made.map(|level| size_of_val(&level.entries[..])).sum()
    }
}

impl Algebra {
    /// Whether random elements are made of a few orbitals, and not of all.
    pub(crate) fn has_sparse_generators(&self) -> bool {
        let is_large = self.rank() > TABLE_RANK && self.orbits() == 1;
        !self.has_table() || (is_large && !self.has_wide_counts())
    }

    /// The levels that are worth trying, ascending.
    pub(crate) fn levels(&self) -> std::ops::Range<usize> {
        self.generators.enough.load(Ordering::Relaxed)..LEVELS
    }

    pub(crate) fn settle_level(&self, level: usize) {
        self.generators.enough.fetch_max(level, Ordering::Relaxed);
    }

    /// Half are the shortest orbitals. Those often lie in a subalgebra, so the others are drawn from
    /// all, with a bias to short ones.
    pub(crate) fn generators(&self, level: usize, control: &Control) -> Result<&Arc<Generators>> {
        self.generators.made[level].get_or_try(|| {
            let mut order = self.by_size();
            order.retain(|&r| r >= self.orbits());
            let (count, mut rng) = ((FEWEST << level).min(order.len()), Rng::with_seed(0));
            for place in count / 2..count {
                let offset = rng.f64().powi(3) * (order.len() - place) as f64;
                order.swap(place, place + offset as usize);
            }
            order.truncate(count);
            let orbitals: Vec<usize> = (0..self.orbits()).chain(order).collect();
            let steps = orbitals.par_iter().map(|&p| self.steps(p, control));
            let steps = steps.collect::<Result<Vec<_>>>()?;
            let (mut starts, mut entries) = (vec![0], Vec::new());
            for r in 0..self.rank() {
                control.check()?;
                for (place, rows) in (0..).zip(&steps) {
                    entries.extend(rows[r].iter().map(|&[q, count]| [place, q, count]));
                }
                starts.push(entries.len());
            }
            Ok(Arc::new(Generators {
                orbitals,
                starts,
                entries,
            }))
        })
    }
}

/// The map y -> x y modulo a prime.
pub(crate) struct Operator {
    field: PrimeField,
    form: Storage,
}

enum Storage {
    Dense(Matrix),
    /// The pattern of the generators, with the column and the weight of each entry.
    Sparse(Arc<Generators>, Vec<u32>, Vec<u64>),
}

/// The monic f of least degree with f(x) y = 0, and the x^i y below its degree.
pub(crate) type Cyclic = (Vec<u64>, Vec<Vec<u64>>);

impl Operator {
    pub fn random(reduction: &Reduction, level: usize, rng: &mut Rng) -> Result<Self> {
        let (algebra, field) = (reduction.algebra, reduction.field);
        if !algebra.has_sparse_generators() {
            let form =
                Storage::Dense(reduction.left_matrix(&field.random_vector(algebra.rank(), rng))?);
            return Ok(Self { field, form });
        }
        let generators = algebra.generators(level, reduction.control)?;
        let x = field.random_vector(generators.orbitals.len(), rng);
        let entries = &generators.entries;
        let weight = |&[place, _, count]: &[u32; 3]| field.mul(x[place as usize], count.into());
        let columns = entries.iter().map(|entry| entry[1]).collect();
        let weights = entries.iter().map(weight).collect();
        let form = Storage::Sparse(generators.clone(), columns, weights);
        Ok(Self { field, form })
    }

    /// The multiplications in one product.
    pub fn entries(&self) -> usize {
        match &self.form {
            Storage::Dense(matrix) => matrix.entries.len(),
            Storage::Sparse(.., weights) => weights.len(),
        }
    }

    /// x y. It stays on this thread unless it is `pooled`.
    pub fn apply(&self, y: &[u64], pooled: bool) -> Vec<u64> {
        let at = |r: usize| match &self.form {
            Storage::Dense(matrix) => self.field.dot(matrix.row(r), y),
            Storage::Sparse(pattern, columns, weights) => {
                let row = pattern.starts[r]..pattern.starts[r + 1];
                let mut sum = Sum::default();
                for (&q, &weight) in columns[row.clone()].iter().zip(&weights[row]) {
                    sum.add(weight, y[q as usize]);
                }
                self.field.total(sum)
            }
        };
        if pooled && self.entries() > POOLED_ENTRIES {
            let rows = (0..y.len()).into_par_iter().with_min_len(64);
            return rows.map(at).collect();
        }
        (0..y.len()).map(at).collect()
    }

    /// Whether the cyclic space of `e` is likely to have a dimension of `most` or less. No vector is
    /// kept.
    pub fn is_cyclic_within(&self, reduction: &Reduction, e: &[u64], most: usize) -> Result<bool> {
        let (mut recurrence, mut last) = (Recurrence::new(self.field), e.to_vec());
        recurrence.push(reduction.trace(e));
        for count in 1..=most + 1 {
            reduction.control.report("minimal polynomial", 0, 0)?;
            if recurrence.order() < count {
                return Ok(true);
            }
            last = self.advance(reduction, &last, &mut recurrence, true);
        }
        Ok(false)
    }

    /// The next power after `last`, which adds two traces to the `recurrence`.
    fn advance(
        &self,
        reduction: &Reduction,
        last: &[u64],
        recurrence: &mut Recurrence,
        pooled: bool,
    ) -> Vec<u64> {
        let next = self.apply(last, pooled);
        let form = reduction.trace_form(&next);
        recurrence.push(self.field.dot(&form, last));
        recurrence.push(self.field.dot(&form, &next));
        next
    }

    /// The cyclic space of a central idempotent `e`, by Wiedemann's method: m vectors give the
    /// traces of 2m powers. The polynomial is checked. It is `None` if that fails, as it does for a
    /// double root, or if the degree is above `most`.
    pub fn cyclic(
        &self,
        reduction: &Reduction,
        e: &[u64],
        most: usize,
        pooled: bool,
    ) -> Result<Option<Cyclic>> {
        let (field, mut recurrence) = (self.field, Recurrence::new(self.field));
        let mut vectors = vec![e.to_vec()];
        recurrence.push(reduction.trace(e));
        while recurrence.order() >= vectors.len() {
            reduction.control.check()?;
            if recurrence.order() > most {
                return Ok(None);
            }
            let last = &vectors[vectors.len() - 1];
            vectors.push(self.advance(reduction, last, &mut recurrence, pooled));
        }
        let f = recurrence.polynomial();
        let holds = field.combine(e.len(), &f, &vectors).iter().all(|&x| x == 0);
        vectors.truncate(f.len() - 1);
        Ok(holds.then_some((f, vectors)))
    }
}
