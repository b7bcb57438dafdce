//! A partition of the points into cells, each inside one orbit of a point stabilizer.

use rayon::prelude::*;

use crate::base::{Control, Result, zeroed};
use crate::group::{CHUNK, gather, tabulate};

/// An integer that numbers cells. A narrow one keeps a whole row in the cache.
pub(super) trait Label: Copy + Default + PartialEq + Send + Sync {
    fn new(index: u32) -> Self;
    fn index(self) -> usize;
}

macro_rules! labels {
    ($($integer:ty),*) => {$(
        impl Label for $integer {
            #[inline]
            fn new(index: u32) -> Self {
                index as Self
            }

            #[inline]
            fn index(self) -> usize {
                self as usize
            }
        }
    )*};
}
labels!(u8, u16, u32);

/// The cell of each point.
pub(super) enum Labels {
    Byte(Vec<u8>),
    Short(Vec<u16>),
    Word(Vec<u32>),
}

/// Evaluates `$body` with `$row` bound to the labels of `$partition`, whatever their width.
macro_rules! with_row {
    ($partition:expr, $row:ident => $body:expr) => {
        match &$partition.labels {
            $crate::centralizer::orbitals::partition::Labels::Byte($row) => $body,
            $crate::centralizer::orbitals::partition::Labels::Short($row) => $body,
            $crate::centralizer::orbitals::partition::Labels::Word($row) => $body,
        }
    };
}
pub(super) use with_row;

/// The cells are numbered by their least points.
pub(super) struct Partition {
    pub labels: Labels,
    pub least: Vec<u32>,
    pub lengths: Vec<u32>,
}

impl Partition {
    /// `least` holds the least point of each cell, in ascending order.
    pub fn new(
        degree: usize,
        least: Vec<u32>,
        control: &Control,
        cell_of: impl Fn(usize) -> u32 + Sync,
    ) -> Result<Self> {
        let labels = match least.len() {
            0..=0x100 => Labels::Byte(tabulate(degree, control, |x| Label::new(cell_of(x)))?),
            0x101..=0x10000 => {
                Labels::Short(tabulate(degree, control, |x| Label::new(cell_of(x)))?)
            }
            _ => Labels::Word(tabulate(degree, control, cell_of)?),
        };
        let mut partition = Self {
            labels,
            least,
            lengths: Vec::new(),
        };
        partition.lengths = with_row!(partition, row => {
            histogram(row, row, partition.cells(), control, |label, _| label.index())?
        });
        Ok(partition)
    }

    pub fn cells(&self) -> usize {
        self.least.len()
    }

    #[inline]
    pub fn cell_of(&self, point: u32) -> usize {
        with_row!(self, row => row[point as usize].index())
    }

    /// The points of one cell, in ascending order.
    pub fn cell(&self, cell: usize) -> Vec<u32> {
        let points = self.least[cell]..;
        let members = points.filter(|&point| self.cell_of(point) == cell);
        members.take(self.lengths[cell] as usize).collect()
    }

    /// The points of all cells.
    pub fn members(&self, control: &Control) -> Result<Members> {
        let mut starts = vec![0];
        for length in &self.lengths {
            starts.push(starts[starts.len() - 1] + *length as usize);
        }
        let mut points = zeroed(starts[self.cells()]);
        let mut next = starts.clone();
        for point in 0..points.len() {
            if point % CHUNK == 0 {
                control.check()?;
            }
            let position = &mut next[self.cell_of(point as u32)];
            points[*position] = point as u32;
            *position += 1;
        }
        Ok(Members { points, starts })
    }

    /// Whether the product of the permutations in `word` keeps every cell.
    pub fn is_kept_by(&self, word: &[&[u32]], control: &Control) -> Result<bool> {
        with_row!(self, row => Ok(pull_back(row, word, control)? == *row))
    }

    pub fn bytes(&self) -> usize {
        with_row!(self, row => size_of_val(&row[..])) + 8 * self.cells()
    }
}

/// The points, grouped by cell.
pub(super) struct Members {
    points: Vec<u32>,
    starts: Vec<usize>,
}

impl Members {
    pub fn of(&self, cell: usize) -> &[u32] {
        &self.points[self.starts[cell]..self.starts[cell + 1]]
    }
}

/// The label of each point's image under the product of the permutations in `word`.
pub(super) fn pull_back<L: Label>(row: &[L], word: &[&[u32]], control: &Control) -> Result<Vec<L>> {
    let Some((last, rest)) = word.split_last() else {
        return Ok(row.to_vec());
    };
    let (mut current, mut next) = (zeroed(row.len()), zeroed(row.len()));
    gather(&mut current, row, last, control)?;
    for images in rest.iter().rev() {
        gather(&mut next, &current, images, control)?;
        std::mem::swap(&mut current, &mut next);
    }
    Ok(current)
}

/// How often `key` takes each value below `keys` on the pairs `(left[i], right[i])`.
pub(super) fn histogram<L: Label, M: Label>(
    left: &[L],
    right: &[M],
    keys: usize,
    control: &Control,
    key: impl Fn(L, M) -> usize + Copy + Sync,
) -> Result<Vec<u32>> {
    let share = (16 * keys).max(8 * CHUNK);
    let count = |(left, right): (&[L], &[M])| {
        let mut counts = vec![0u32; keys];
        for (left, right) in left.chunks(CHUNK).zip(right.chunks(CHUNK)) {
            control.check()?;
            tally(&mut counts, left, right, key);
        }
        Ok(counts)
    };
    let add = |mut sum: Vec<u32>, counts: Vec<u32>| {
        (sum.iter_mut().zip(counts)).for_each(|(sum, count)| *sum += count);
        Ok(sum)
    };
    let shares = left.par_chunks(share).zip(right.par_chunks(share));
    let total = shares.map(count).try_reduce_with(add);
    total.unwrap_or_else(|| Ok(vec![0; keys]))
}

fn tally<L: Label, M: Label>(
    counts: &mut [u32],
    left: &[L],
    right: &[M],
    key: impl Fn(L, M) -> usize,
) {
    for (&left, &right) in left.iter().zip(right) {
        counts[key(left, right)] += 1;
    }
}
