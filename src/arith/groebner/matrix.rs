//! Row reduction of a sparse Macaulay matrix modulo a prime, several rows at a time.

use std::borrow::Cow;

use num_integer::Integer;

use super::meter::{Meter, check_memory};
use crate::base::Result;

/// Rows reduced together. One column of them fills a cache line, and one pass over a pivot row
/// serves them all, with vector instructions.
const LANES: usize = 8;

/// A sparse row. The multiples of a polynomial all borrow its coefficients.
pub(super) struct Row<'a> {
    pub columns: Vec<u32>,
    pub coefficients: Cow<'a, [u32]>,
}

/// One column of the rows being reduced. Entries stay in 0..p², and are reduced only when read.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Cell([i64; LANES]);

/// A prime below 2^31, with its reciprocal for Barrett reduction.
#[derive(Clone, Copy)]
struct Modulus {
    prime: u64,
    reciprocal: u64,
}

impl Modulus {
    #[inline]
    fn reduce(self, value: u64) -> u32 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = value - quotient * self.prime;
        rest.min(rest.wrapping_sub(self.prime)) as u32
    }

    fn inverse(self, value: u32) -> u64 {
        let prime = self.prime as i32;
        (value as i32).extended_gcd(&prime).x.rem_euclid(prime) as u64
    }
}

/// Monic pivot rows, at most one for each column, and the space to reduce other rows by them.
pub(super) struct Matrix<'a> {
    modulus: Modulus,
    pivots: Vec<Option<Row<'a>>>,
    /// All zero between calls.
    dense: Vec<Cell>,
    /// The memory in use, here and by the caller.
    bytes: usize,
}

impl<'a> Matrix<'a> {
    /// `reducers` are monic and start in distinct columns; `bytes` is the memory already in use.
    pub fn new(prime: u32, width: usize, reducers: Vec<Row<'a>>, bytes: usize) -> Self {
        let mut pivots = Vec::new();
        pivots.resize_with(width, || None);
        for row in reducers {
            let column = row.columns[0] as usize;
            pivots[column] = Some(row);
        }
        let prime = u64::from(prime);
        Self {
            modulus: Modulus {
                prime,
                reciprocal: u64::MAX / prime,
            },
            pivots,
            dense: vec![Cell::default(); width],
            bytes: bytes + width * (size_of::<Cell>() + size_of::<Row>()),
        }
    }

    /// Makes pivots of what is left of `rows`, and returns their columns. It stops early at a
    /// pivot in the column `unit`, since a constant makes all others needless.
    pub fn extend(
        &mut self,
        rows: &[Row],
        unit: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Vec<usize>> {
        let mut found = Vec::new();
        for block in rows.chunks(LANES) {
            let start = load(&mut self.dense, block.iter(), 0);
            let (columns, mut rest) = self.sweep(start, block.len(), meter)?;
            for lane in 0..block.len() {
                let Some(first) = rest.iter().position(|cell| cell[lane] != 0) else {
                    continue;
                };
                meter.spend(4 * LANES * (rest.len() - first))?;
                self.clear_other_lanes(&mut rest[first..], lane);
                let row = extract(&columns, &rest, lane, None);
                self.bytes += 2 * size_of_val(&*row.columns);
                let column = columns[first] as usize;
                self.pivots[column] = Some(row);
                if Some(column) == unit {
                    return Ok(vec![column]);
                }
                found.push(column);
            }
            check_memory(self.bytes)?;
        }
        Ok(found)
    }

    /// The pivots in `columns`, each reduced by all other pivots, from the last column to the first.
    pub fn into_reduced(
        mut self,
        mut columns: Vec<usize>,
        meter: &mut Meter,
    ) -> Result<Vec<Row<'a>>> {
        columns.sort_unstable_by(|a, b| b.cmp(a));
        for block in columns.chunks(LANES) {
            let rows = block.iter().flat_map(|&column| &self.pivots[column]);
            let start = load(&mut self.dense, rows, 1);
            let (free, rest) = self.sweep(start, block.len(), meter)?;
            for (lane, &column) in block.iter().enumerate() {
                let row = extract(&free, &rest, lane, Some(column as u32));
                self.bytes += 2 * size_of_val(&*row.columns);
                self.pivots[column] = Some(row);
            }
            check_memory(self.bytes)?;
        }
        let rows = columns.iter().filter_map(|&c| self.pivots[c].take());
        Ok(rows.collect())
    }

    /// Reduces the loaded rows from column `start` on. Returns the columns that stay non-zero,
    /// and their entries.
    fn sweep(&mut self, start: usize, lanes: usize, meter: &mut Meter) -> Result<Remainder> {
        let square = (self.modulus.prime * self.modulus.prime) as i64;
        let (mut columns, mut rest) = (Vec::new(), Vec::new());
        meter.spend(LANES * (self.dense.len() - start))?;
        for column in start..self.dense.len() {
            let Cell(cell) = std::mem::take(&mut self.dense[column]);
            if cell.iter().fold(0, |any, entry| any | entry) == 0 {
                continue;
            }
            let entries = cell.map(|entry| self.modulus.reduce(entry as u64));
            if entries == [0; LANES] {
                continue;
            }
            if let Some(pivot) = &self.pivots[column] {
                meter.spend(lanes * pivot.columns.len())?;
                subtract(&mut self.dense, pivot, &entries, square);
            } else {
                columns.push(column as u32);
                rest.push(entries);
            }
        }
        Ok((columns, rest))
    }

    /// Scales `lane` to start with 1, and clears that first entry from the lanes after it.
    fn clear_other_lanes(&self, rest: &mut [[u32; LANES]], lane: usize) {
        let modulus = self.modulus;
        let inverse = modulus.inverse(rest[0][lane]);
        let factors = rest[0].map(|entry| modulus.prime - u64::from(entry));
        for cell in rest {
            cell[lane] = modulus.reduce(u64::from(cell[lane]) * inverse);
            for other in lane + 1..LANES {
                let sum = u64::from(cell[other]) + factors[other] * u64::from(cell[lane]);
                cell[other] = modulus.reduce(sum);
            }
        }
    }
}

type Remainder = (Vec<u32>, Vec<[u32; LANES]>);

/// Spreads `rows`, less their first `skip` entries, over the lanes. Returns the first column used.
fn load<'a>(dense: &mut [Cell], rows: impl Iterator<Item = &'a Row<'a>>, skip: usize) -> usize {
    let mut start = dense.len();
    for (lane, row) in rows.enumerate() {
        for (&column, &entry) in row.columns.iter().zip(&*row.coefficients).skip(skip) {
            dense[column as usize].0[lane] = i64::from(entry);
            start = start.min(column as usize);
        }
    }
    start
}

/// One lane as a sparse row, after a 1 in the column `lead`.
fn extract(columns: &[u32], rest: &[[u32; LANES]], lane: usize, lead: Option<u32>) -> Row<'static> {
    let mut kept = Vec::with_capacity(columns.len() + 1);
    let mut coefficients = Vec::with_capacity(columns.len() + 1);
    let entries = columns.iter().zip(rest).map(|(&c, cell)| (c, cell[lane]));
    for (column, entry) in lead.map(|c| (c, 1)).into_iter().chain(entries) {
        if entry != 0 {
            kept.push(column);
            coefficients.push(entry);
        }
    }
    Row {
        columns: kept,
        coefficients: coefficients.into(),
    }
}

/// Subtracts `factors` times the tail of `pivot`: the loop in which F4 spends its time.
fn subtract(dense: &mut [Cell], pivot: &Row, factors: &[u32; LANES], square: i64) {
    let tail = pivot.columns[1..].iter().zip(&pivot.coefficients[1..]);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { subtract_avx2(dense, tail, factors, square) };
    }
    subtract_portable(dense, tail, factors, square);
}

/// A product is below p², so adding p² to a negative difference brings it back into 0..p².
fn subtract_portable<'a>(
    dense: &mut [Cell],
    tail: impl Iterator<Item = (&'a u32, &'a u32)>,
    factors: &[u32; LANES],
    square: i64,
) {
    for (&column, &entry) in tail {
        for (sum, &factor) in dense[column as usize].0.iter_mut().zip(factors) {
            let difference = *sum - i64::from(factor) * i64::from(entry);
            *sum = difference + ((difference >> 63) & square);
        }
    }
}

/// [`subtract_portable`] on four lanes at once, which the compiler does not find by itself.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn subtract_avx2<'a>(
    dense: &mut [Cell],
    tail: impl Iterator<Item = (&'a u32, &'a u32)>,
    factors: &[u32; LANES],
    square: i64,
) {
    use std::arch::x86_64::*;
    type Vectors = [__m256i; LANES / 4];

    // SAFETY: both types are the same bytes of plain integers.
    let factors: Vectors = unsafe { std::mem::transmute(factors.map(i64::from)) };
    let square = _mm256_set1_epi64x(square);
    for (&column, &entry) in tail {
        // SAFETY: likewise, and a cell is aligned for vectors.
        let sums = unsafe { &mut *(&raw mut dense[column as usize]).cast::<Vectors>() };
        let entry = _mm256_set1_epi32(entry as i32);
        for (sum, factor) in sums.iter_mut().zip(factors) {
            let difference = _mm256_sub_epi64(*sum, _mm256_mul_epu32(factor, entry));
            let negative = _mm256_cmpgt_epi64(_mm256_setzero_si256(), difference);
            *sum = _mm256_add_epi64(difference, _mm256_and_si256(negative, square));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_and_portable_loops_agree() {
        let mut rng = fastrand::Rng::with_seed(1);
        let prime = (1 << 31) - 1;
        let square = i64::from(prime).pow(2);
        let mut residue = || [0, 1, prime - 1, rng.u32(..prime)][rng.usize(..4)];
        let [mut chosen, mut portable] = [[Cell::default(); 20]; 2];
        for _ in 0..100 {
            let factors = std::array::from_fn(|_| residue());
            let pivot = Row {
                columns: (0..20).collect(),
                coefficients: (0..20).map(|_| residue()).collect(),
            };
            subtract(&mut chosen, &pivot, &factors, square);
            let tail = pivot.columns.iter().zip(&*pivot.coefficients).skip(1);
            subtract_portable(&mut portable, tail, &factors, square);
            assert_eq!(chosen.map(|cell| cell.0), portable.map(|cell| cell.0));
        }
    }
}
