//! The check that a small component makes a row invariant.
//!
//! Modulo a prime, let E be an idempotent of rank d in the algebra of the colours, S be d points
//! with G = E[S, S] regular, and V and W be the spans of the rows S of E and of its transpose. If
//! both are invariant, and G is the matrix of their products, then the base's row is the one vector
//! of V whose product with each w of W is w's entry at the base. So the base's stabilizer fixes it,
//! and cells on which it differs are different suborbits. The same holds for the transpose.
//!
//! Invariance and the products are bilinear identities, which are tested at random arguments.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use rayon::prelude::*;

use crate::arith::{Factors, PrimeField, Sum};
use crate::base::{Control, Result, zeroed};
use crate::centralizer::orbitals::colouring::Colouring;
use crate::centralizer::orbitals::partition::{Label, with_row};
use crate::centralizer::orbitals::tree::Letter;
use crate::group::{CHUNK, for_chunks, gather, map};

/// The primes lie between 2^46 and 2^47, so that a word holds the sum of all rows.
pub(super) const PRIME_BITS: u32 = 47;
/// A false bilinear identity holds at 2 / p of its arguments at most, and there are two trials.
pub(super) const ERROR_BITS: u32 = 2 * (PRIME_BITS - 2);
/// For each trial and each of V and W: a random vector, and the combination of the rows that a
/// random sum of its images must be.
const LANES: usize = 8;
/// The rows that are added in one pass.
const BATCH: usize = 8;

/// An idempotent of the algebra of the colours.
pub(super) struct Idempotent {
    pub field: PrimeField,
    pub rank: usize,
    /// An orbit on which it is not 0.
    pub orbit: usize,
    /// Its entry, and that of its transpose, for each colour.
    pub entries: Vec<[u64; 2]>,
}

/// The points S, each after the first with the place of its parent and the letter from there.
pub(super) struct Spin {
    points: Vec<u32>,
    edges: Vec<(usize, Letter)>,
    factors: Factors,
}

impl Idempotent {
    /// About how many array look-ups the check takes.
    pub fn work(&self, degree: usize, generators: usize) -> u64 {
        let [d, degree, generators] = [self.rank, degree, generators].map(|x| x as u128);
        let work = (4 * d + 16 * generators) * degree + d * d * (d + 16 * generators);
        work.try_into().unwrap_or(u64::MAX)
    }

    fn row(&self, colouring: Colouring, point: u32, columns: &[u32]) -> Vec<[u64; 2]> {
        let mut columns = columns.to_vec();
        let orbit = colouring.carry_to_base(point, &mut columns);
        let entry = |&z: &u32| self.entries[colouring.in_row(orbit, z)];
        columns.iter().map(entry).collect()
    }

    /// `None` if the letters do not reach enough independent rows.
    pub fn spin(&self, colouring: Colouring, control: &Control) -> Result<Option<Spin>> {
        let (tree, base) = (colouring.tree, colouring.orbits[self.orbit].base);
        let mut spin = Spin {
            points: Vec::new(),
            edges: Vec::new(),
            factors: Factors::new(self.field),
        };
        let mut offers = std::collections::VecDeque::from([(base, (0, 0))]);
        let mut tried = HashSet::from([base]);
        while spin.points.len() < self.rank
            && let Some((point, edge)) = offers.pop_front()
        {
            control.report("certificate of the orbitals", 0, 0)?;
            spin.points.push(point);
            let entries = self.row(colouring, point, &spin.points);
            let (row, column) = entries.iter().map(|x| (x[0], x[1])).unzip();
            if !spin.factors.border(row, column) {
                spin.points.pop();
                continue;
            }
            spin.edges.push(edge);
            let images = (0..tree.alphabet())
                .map(|l| (tree.images(l)[point as usize], (spin.edges.len() - 1, l)));
            offers.extend(images.filter(|offer| tried.insert(offer.0)));
        }
        Ok((spin.points.len() == self.rank).then_some(spin))
    }

    /// Whether the tests pass. They all do if the colours are the orbitals.
    pub fn holds(
        &self,
        spin: &Spin,
        colouring: Colouring,
        generators: &[&[u32]],
        control: &Control,
    ) -> Result<bool> {
        // These choices must not follow the seed, which the input may know. They change no result.
        let (field, source, mut count) = (self.field, RandomState::new(), 0u64);
        let mut random = || {
            count += 1;
            let [high, low] = [0, 1].map(|half| u128::from(source.hash_one((count, half))));
            field.reduce(high << 64 | low)
        };
        let mixture: Vec<[u64; 2]> = generators.iter().map(|_| [random(), random()]).collect();
        let mut weights = vec![[0; LANES]; spin.points.len()];
        weights.as_flattened_mut().fill_with(random);
        let (mut moved, mut expected) = (vec![vec![0; self.rank]; LANES / 2], [0; 2]);
        let mut gram = Vec::new();
        for (&point, own) in spin.points.iter().zip(&weights) {
            control.check()?;
            let row = self.row(colouring, point, &spin.points);
            for (trial, sum) in expected.iter_mut().enumerate() {
                let terms = row.iter().zip(&weights);
                let total = field.sum(terms.map(|(x, w)| field.mul(x[0], w[4 * trial + 2])));
                *sum = field.add(*sum, field.mul(own[4 * trial], total));
            }
            gram.push(row);
            for (images, factors) in generators.iter().zip(&mixture) {
                let mut columns = spin.points.clone();
                map(&mut columns, images);
                let row = self.row(colouring, point, &columns);
                for (pair, sums) in moved.iter_mut().enumerate() {
                    let side: Vec<u64> = row.iter().map(|x| x[pair % 2]).collect();
                    field.add_multiple(sums, field.mul(own[2 * pair], factors[pair / 2]), &side);
                }
            }
        }
        if !(0..self.rank).all(|s| (0..=s).all(|t| gram[s][t] == [gram[t][s][1], gram[t][s][0]])) {
            return Ok(false);
        }
        for (pair, mut coordinates) in moved.into_iter().enumerate() {
            match pair % 2 {
                0 => spin.factors.divide(&mut coordinates),
                _ => spin.factors.divide_column(&mut coordinates),
            }
            for (own, x) in weights.iter_mut().zip(coordinates) {
                own[2 * pair + 1] = x;
            }
        }
        let sums = with_row!(colouring.rows.partitions[self.orbit], row => {
            let sums = zeroed(row.len());
            let mut walk = Walk { idempotent: self, spin, colouring, weights: &weights, gram: &gram, batch: Vec::new(), sums, control };
            if !walk.visit(0, row.to_vec())? {
                return Ok(false);
            }
            walk.flush()?;
            walk.sums
        });
        let test = |(chunk, own): (usize, &[[u64; LANES]])| {
            control.check()?;
            let (mut holds, mut products) = (true, [Sum::default(); 2]);
            for (z, own) in (chunk * CHUNK..).zip(own) {
                let mut images = [Sum::default(); LANES / 2];
                for (g, factors) in generators.iter().zip(&mixture) {
                    let there = &sums[g[z] as usize];
                    (0..LANES / 2)
                        .for_each(|pair| images[pair].add(there[2 * pair], factors[pair / 2]));
                }
                holds &= (0..LANES / 2)
                    .all(|pair| field.total(images[pair]) == field.append(0, own[2 * pair + 1]));
                (0..2).for_each(|trial| products[trial].add(own[4 * trial], own[4 * trial + 2]));
            }
            Ok((holds, products.map(|sum| field.total(sum))))
        };
        let join = |a: (bool, [u64; 2]), b: (bool, [u64; 2])| {
            Ok((a.0 && b.0, [0, 1].map(|i| field.add(a.1[i], b.1[i]))))
        };
        let outcomes = sums.par_chunks(CHUNK).enumerate().map(test);
        Ok(outcomes.try_reduce(|| (true, [0; 2]), join)? == (true, expected))
    }
}

/// Sums the rows S with their weights. It goes depth first, and so holds few rows at a time.
struct Walk<'a, L> {
    idempotent: &'a Idempotent,
    spin: &'a Spin,
    colouring: Colouring<'a>,
    weights: &'a [[u64; LANES]],
    gram: &'a [Vec<[u64; 2]>],
    /// Rows of cells, each with what a cell adds.
    batch: Vec<(Vec<L>, Vec<[u64; LANES]>)>,
    sums: Vec<[u64; LANES]>,
    control: &'a Control,
}

impl<L: Label> Walk<'_, L> {
    /// Takes in the `row` of the point at `place`, and those below it. Fails if one is not as G says.
    fn visit(&mut self, place: usize, row: Vec<L>) -> Result<bool> {
        let Idempotent {
            field, orbit, rank, ..
        } = *self.idempotent;
        let spin = self.spin;
        self.control
            .report("certificate of the orbitals", place, rank)?;
        let entries = &self.idempotent.entries[self.colouring.rows.offsets[orbit]..];
        let entry = |&s: &u32| &entries[row[s as usize].index()];
        if !spin.points.iter().map(entry).eq(&self.gram[place]) {
            return Ok(false);
        }
        for child in (place + 1..rank).filter(|&child| spin.edges[child].0 == place) {
            let mut next = zeroed(row.len());
            let back = self.colouring.tree.images(spin.edges[child].1 ^ 1);
            gather(&mut next, &row, back, self.control)?;
            if !self.visit(child, next)? {
                return Ok(false);
            }
        }
        let terms = |x: &[u64; 2]| {
            std::array::from_fn(|lane| field.mul(self.weights[place][lane], x[lane / 2 % 2]))
        };
        self.batch.push((row, entries.iter().map(terms).collect()));
        if self.batch.len() == BATCH {
            self.flush()?;
        }
        Ok(true)
    }

    fn flush(&mut self) -> Result<()> {
        let batch = std::mem::take(&mut self.batch);
        for_chunks(&mut self.sums, self.control, |start, sums| {
            for (z, sum) in (start..).zip(sums) {
                let mut total = *sum;
                for (row, terms) in &batch {
                    let term = &terms[row[z].index()];
                    total = std::array::from_fn(|lane| total[lane].wrapping_add(term[lane]));
                }
                *sum = total;
            }
        })
    }
}
