//! Semidefinite programs, made smaller by their symmetry.
//!
//! `graph` turns a program into a coloured graph and `search` finds its automorphisms. `symmetry` checks
//! each against the program, so the search need not be trusted. `reduce` writes the program in the
//! real blocks of the group, from the `means` of its constraints that are `independent`, and `check`
//! compares the two. `lift` takes a solution back, if it is `feasible`.

mod blocks;
mod check;
mod decimal;
mod feasible;
mod format;
mod graph;
mod independent;
mod lift;
mod means;
mod reduce;
mod search;
mod symmetry;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

pub(crate) use self::feasible::TOLERANCE;
pub use self::lift::LiftedSolution;
pub use self::reduce::ReducedProgram;
use crate::linalg::is_unrounded;

/// An entry on or above the diagonal. The rows of all blocks are counted in one run.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Entry {
    place: [u32; 2],
    value: f64,
}

impl Entry {
    fn new(place: [u32; 2], value: f64) -> Self {
        Self { place, value }
    }

    fn times(&self, factor: f64) -> Self {
        Self::new(self.place, factor * self.value)
    }

    fn is_diagonal(&self) -> bool {
        self.place[0] == self.place[1]
    }
}

/// Maximize ⟨C, X⟩ over the positive semidefinite X with ⟨A_i, X⟩ = b_i, as in SDPA's sparse format.
///
/// ```
/// use permsplit::{Control, Program};
///
/// // The largest eigenvalue of a triangle's adjacency matrix.
/// let text = "1\n1\n3\n1\n0 1 1 2 1\n0 1 1 3 1\n0 1 2 3 1\n1 1 1 1 1\n1 1 2 2 1\n1 1 3 3 1\n";
/// let control = Control::default();
/// let program = Program::read("triangle", text.as_bytes(), &control)?;
/// let reduced = program.reduce(None, &Default::default(), &control)?;
/// assert_eq!(reduced.program().block_sizes(), [-2]);
/// # Ok::<(), permsplit::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Program {
    /// That of a diagonal block is negative.
    sizes: Vec<i64>,
    /// The first row of each block, and last the number of rows.
    offsets: Vec<u32>,
    right_sides: Vec<f64>,
    /// C and then each A_i, by ascending place and without zeros.
    matrices: Vec<Vec<Entry>>,
    notes: Vec<String>,
}

/// The notes are about a file, and are not compared.
impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.sizes == other.sizes
            && self.right_sides == other.right_sides
            && self.matrices == other.matrices
    }
}

impl Program {
    fn new(sizes: Vec<i64>, right_sides: Vec<f64>) -> Self {
        let mut offsets = vec![0];
        for (block, size) in sizes.iter().enumerate() {
            offsets.push(offsets[block] + size.unsigned_abs() as u32);
        }
        Self {
            sizes,
            offsets,
            matrices: vec![Vec::new(); right_sides.len() + 1],
            right_sides,
            notes: Vec::new(),
        }
    }

    /// What its user should know of how its file was read, such as that numbers were rounded.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The size of each block. That of a diagonal block is negative.
    pub fn block_sizes(&self) -> &[i64] {
        &self.sizes
    }

    /// The number of constraints.
    pub fn constraints(&self) -> usize {
        self.right_sides.len()
    }

    /// The rows of all blocks together, on which a symmetry acts.
    pub fn rows(&self) -> usize {
        self.offsets[self.sizes.len()] as usize
    }

    fn range(&self, block: usize) -> Range<u32> {
        self.offsets[block]..self.offsets[block + 1]
    }

    fn block_of(&self, row: u32) -> usize {
        self.offsets.partition_point(|&start| start <= row) - 1
    }

    /// Whether the block holds only numbers that are not negative.
    fn is_scalar(&self, block: usize) -> bool {
        self.sizes[block] <= 1
    }

    fn scalar_rows(&self) -> impl Iterator<Item = u32> + Clone {
        let blocks = (0..self.sizes.len()).filter(|&block| self.is_scalar(block));
        blocks.flat_map(|block| self.range(block))
    }

    /// The block of a `place` and its row and column there, all from 1.
    fn position(&self, place: [u32; 2]) -> (usize, [u32; 2]) {
        let block = self.block_of(place[0]);
        (block + 1, place.map(|row| row - self.offsets[block] + 1))
    }

    /// Each A_i with its b_i.
    fn equations(&self) -> impl Iterator<Item = (&Vec<Entry>, &f64)> {
        self.matrices[1..].iter().zip(&self.right_sides)
    }

    /// Its blocks and constraints, for people.
    pub(crate) fn outline(&self) -> String {
        let (mut counts, mut scalars) = (BTreeMap::<i64, usize>::new(), 0);
        for &size in &self.sizes {
            match size {
                ..=1 => scalars += size.abs(),
                _ => *counts.entry(size).or_default() += 1,
            }
        }
        let describe =
            |(size, &count): (&i64, &usize)| format!("{} of size {size}", counted(count, "block"));
        let mut parts = Vec::from_iter(counts.iter().rev().map(describe));
        parts.extend((scalars > 0).then(|| counted(scalars as usize, "scalar")));
        parts.join(", ") + "; " + &counted(self.constraints(), "constraint")
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The entry (i, j) of a symmetric `matrix`.
fn entry(matrix: &[Entry], i: u32, j: u32) -> f64 {
    let place = matrix.binary_search_by_key(&[i.min(j), i.max(j)], |entry| entry.place);
    place.map_or(0.0, |place| matrix[place].value)
}

/// How far the numbers of an objective, or of the constraints, are taken at their word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Precision {
    /// None of them can have been rounded.
    Exact,
    /// They are equal if their first 40 bits round alike.
    TwelveDigits,
}

impl Precision {
    fn of(mut values: impl Iterator<Item = f64>) -> Self {
        match values.all(is_unrounded) {
            true => Self::Exact,
            false => Self::TwelveDigits,
        }
    }

    /// What a number is compared by.
    fn key(self, value: f64) -> u64 {
        let bits = (value + 0.0).to_bits();
        match self {
            Self::Exact => bits,
            Self::TwelveDigits => (bits + (1 << 11)) >> 12,
        }
    }

    /// The most by which `value` differs from a number with its key.
    fn error(self, value: f64) -> f64 {
        match self {
            Self::Exact => 0.0,
            Self::TwelveDigits => 4096.0 * f64::EPSILON * value.abs(),
        }
    }
}

/// A hash with no structure that a sum of hashes could cancel.
fn mix(words: &[u64]) -> u64 {
    words.iter().fold(0x9e37_79b9_7f4a_7c15, |hash: u64, word| {
        let hash = (hash ^ word).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let hash = (hash ^ (hash >> 29)).wrapping_mul(0x94d0_49bb_1331_11eb);
        hash ^ (hash >> 32)
    })
}

fn sign(is_negative: bool) -> f64 {
    if is_negative { -1.0 } else { 1.0 }
}

/// Reads `bytes` with every reader: as a group, as a matrix and as a program.
#[cfg(fuzzing)]
pub fn fuzz_reader(bytes: &[u8]) {
    let control = &crate::base::Control::default();
    crate::io::fuzz_groups(bytes);
    drop(crate::io::market::read(bytes, 1 << 12, control));
    if let Ok(program) = Program::read("input", bytes, control) {
        let mut written = Vec::new();
        program.write(&mut written).unwrap();
        let again = Program::read("written", &written, control).unwrap();
        assert_eq!(again.block_sizes(), program.block_sizes());
    }
}
