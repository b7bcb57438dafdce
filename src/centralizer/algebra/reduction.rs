//! The centralizer algebra modulo a prime.
//!
//! An element is its list of coefficients. Its *traces* are the numbers tr(x A_r^T), which are the
//! coefficients times the orbitals' sizes; for central idempotents they are algebraic integers.

use rayon::prelude::*;

use super::Algebra;
use crate::arith::{Matrix, PrimeField, Sum};
use crate::base::{Control, Result};

pub(crate) struct Reduction<'a> {
    pub algebra: &'a Algebra,
    pub field: PrimeField,
    pub control: &'a Control,
    sizes: Vec<u64>,
    inverse_sizes: Vec<u64>,
    /// The residues of the intersection numbers, where those are wide.
    counts: Option<Vec<Vec<u64>>>,
}

/// count * residue. The counts of one orbital sum to the degree, so sums of these cannot overflow.
#[inline]
fn wide(count: u32, residue: u64) -> u128 {
    u128::from(count) * u128::from(residue)
}

impl<'a> Reduction<'a> {
    pub fn new(algebra: &'a Algebra, field: PrimeField, control: &'a Control) -> Self {
        let sizes = algebra.orbitals.iter().map(|o| o.size % field.prime());
        let (sizes, counts) = match algebra.wide.as_ref().map(|wide| wide.residues(field)) {
            Some((sizes, counts)) => (sizes, Some(counts)),
            None => (sizes.collect(), None),
        };
        // Only a wide size can be 0 here, and that prime then divides a projector's denominator.
        let units: Vec<u64> = sizes.iter().map(|&size| size.max(1)).collect();
        Self {
            algebra,
            field,
            control,
            inverse_sizes: field.inverses(&units).expect("none is 0"),
            sizes,
            counts,
        }
    }

    /// Whether the prime divides no orbital's size, so that traces tell the element.
    pub fn is_faithful(&self) -> bool {
        !self.sizes.contains(&0)
    }

    /// (p, q, c) for the intersection numbers of orbital `r`, where those are wide.
    fn wide_numbers(&self, r: usize) -> Option<impl Iterator<Item = (usize, usize, u64)>> {
        let numbers = self.algebra.intersection_numbers(r);
        let counts = &self.counts.as_ref()?[r];
        Some(numbers.zip(counts).map(|((p, q, _), &c)| (p, q, c)))
    }

    fn pointwise(&self, x: &[u64], y: &[u64]) -> Vec<u64> {
        Vec::from_iter(x.iter().zip(y).map(|(&a, &b)| self.field.mul(a, b)))
    }

    pub fn traces(&self, x: &[u64]) -> Vec<u64> {
        self.pointwise(x, &self.sizes)
    }

    /// The linear form y -> tr(x y).
    pub fn trace_form(&self, x: &[u64]) -> Vec<u64> {
        let weighted = |(o, &size): (&super::Orbital, &u64)| self.field.mul(x[o.transpose], size);
        let orbitals = self.algebra.orbitals.iter();
        orbitals.zip(&self.sizes).map(weighted).collect()
    }

    /// The element with these traces.
    pub fn with_traces(&self, traces: &[u64]) -> Vec<u64> {
        self.pointwise(traces, &self.inverse_sizes)
    }

    pub fn with_integer_traces(&self, traces: &[i64]) -> Vec<u64> {
        self.with_traces(&self.field.integers(traces))
    }

    pub fn one(&self) -> Vec<u64> {
        self.with_integer_traces(&self.algebra.identity_traces())
    }

    /// The trace of the N x N matrix.
    pub fn trace(&self, x: &[u64]) -> u64 {
        self.field.dot(&x[..self.algebra.orbits()], &self.sizes)
    }

    /// Visits (p, q, c) for the intersection numbers of orbital `r`, where those are narrow.
    #[inline]
    fn for_numbers(&self, r: usize, mut visit: impl FnMut(usize, usize, u32)) {
        match self.algebra.counted(r) {
            Some(column) => column
                .iter()
                .for_each(|&[p, q, c]| visit(p as usize, q as usize, c)),
            None => (self.algebra.constants(r).iter())
                .for_each(|c| visit(c.left.into(), c.right.into(), c.count)),
        }
    }

    /// Coefficient `r` of x y.
    fn product_at(&self, x: &[u64], y: &[u64], r: usize) -> u64 {
        if let Some(numbers) = self.wide_numbers(r) {
            let mut sum = Sum::default();
            numbers.for_each(|(p, q, count)| sum.add(self.field.mul(x[p], y[q]), count));
            return self.field.total(sum);
        }
        let (mut low, mut high) = (0u128, 0u128);
        self.for_numbers(r, |p, q, count| {
            let product = u128::from(x[p]).wrapping_mul(u128::from(y[q]));
            low = low.wrapping_add(wide(count, product as u64));
            high = high.wrapping_add(wide(count, (product >> 64) as u64));
        });
        self.field
            .append(self.field.reduce(high + (low >> 64)), low as u64)
    }

    pub fn product(&self, x: &[u64], y: &[u64]) -> Result<Vec<u64>> {
        let at = |r| self.control.check().map(|()| self.product_at(x, y, r));
        if self.algebra.has_table() {
            return (0..x.len()).map(at).collect();
        }
        (0..x.len()).into_par_iter().map(at).collect()
    }

    /// Sums count * x[from] into the places `to`, over the intersection numbers of orbital `r`.
    fn gather(
        &self,
        x: &[u64],
        r: usize,
        route: impl Fn(usize, usize) -> (usize, usize),
    ) -> Vec<u64> {
        if let Some(numbers) = self.wide_numbers(r) {
            let mut sums = vec![Sum::default(); x.len()];
            for (p, q, count) in numbers {
                let (from, to) = route(p, q);
                sums[to].add(count, x[from]);
            }
            return sums.into_iter().map(|sum| self.field.total(sum)).collect();
        }
        let mut sums = vec![0u128; x.len()];
        self.for_numbers(r, |p, q, count| {
            let (from, to) = route(p, q);
            sums[to] = sums[to].wrapping_add(wide(count, x[from]));
        });
        let reduce = |sum: u128| self.field.append((sum >> 64) as u64, sum as u64);
        sums.into_iter().map(reduce).collect()
    }

    /// The linear form y -> coefficient `r` of x y.
    pub fn left_form(&self, x: &[u64], r: usize) -> Vec<u64> {
        self.gather(x, r, |p, q| (p, q))
    }

    /// The linear form y -> coefficient `r` of y x.
    pub fn right_form(&self, x: &[u64], r: usize) -> Vec<u64> {
        self.gather(x, r, |p, q| (q, p))
    }

    /// A_r x up to the factor |orbital r|, from tr(A_r x A_q^T) = tr(A_q x^T A_r^T).
    pub fn basis_times(&self, r: usize, x: &[u64]) -> Vec<u64> {
        self.with_traces(&self.right_form(&self.algebra.transposed(x), r))
    }

    /// The matrix of y -> x y.
    pub fn left_matrix(&self, x: &[u64]) -> Result<Matrix> {
        let mut entries = Vec::with_capacity(x.len() * x.len());
        for r in 0..x.len() {
            self.control.check()?;
            entries.extend(self.left_form(x, r));
        }
        Ok(Matrix::new(x.len(), x.len(), entries))
    }

    /// The central element Σ A_r x A_r^T / |orbital r|, which acts on a component as χ(x) / d.
    ///
    /// Its trace against y is Σ χ(x) χ(y), and that is the trace of a -> x a y on the algebra.
    pub fn average(&self, x: &[u64]) -> Result<Vec<u64>> {
        let columns = self.left_matrix(x)?.transpose();
        let mut sums = vec![0u128; x.len()];
        for (r, column) in columns.rows().enumerate() {
            self.control.check()?;
            if self.counts.is_some() {
                let form = self.left_form(column, r).into_iter().zip(&mut sums);
                form.for_each(|(term, sum)| *sum += u128::from(term));
                continue;
            }
            self.for_numbers(r, |p, q, count| {
                sums[q] = sums[q].wrapping_add(wide(count, column[p]))
            });
        }
        let traces: Vec<u64> = sums.into_iter().map(|sum| self.field.reduce(sum)).collect();
        Ok(self.with_traces(&self.algebra.transposed(&traces)))
    }
}
