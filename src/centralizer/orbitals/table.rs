//! The multiplication table.
//!
//! For (b, y) in orbital r, A_p A_q holds A_r as often as there are z with (b, z) in p and (y, z)
//! in the transpose of q. So the rows of b and y give all intersection numbers of r, and those of
//! its transpose by (A_p A_q)^T = A_q^T A_p^T. The row of y is reached from the row before it by
//! one gather of narrow labels for each step of a tour.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::colouring::Colouring;
use super::numbering::Numbering;
use super::partition::{Label, Members, histogram, with_row};
use super::tour::{Stop, tour};
use crate::base::{Bound, Control, Result, zeroed};
use crate::centralizer::algebra::{IntersectionNumber, Orbital};
use crate::group::{CHUNK, gather};

/// The intersection numbers of some orbitals.
type Columns = Vec<(usize, Vec<IntersectionNumber>)>;

struct Builder<'a> {
    colouring: Colouring<'a>,
    numbering: &'a Numbering,
    done: AtomicUsize,
    entries: AtomicUsize,
    control: &'a Control,
}

/// The orbitals from one orbit to another.
struct RowBatch<'a> {
    source: usize,
    /// The orbital of (b, z) for each cell of the source's row.
    left: Vec<u16>,
    /// The orbital of (z, y) for each cell of the target's row.
    right: Vec<u16>,
    /// The source's cells, where there are too many pairs of cells for an array of counters.
    members: Option<&'a Members>,
}

/// The intersection numbers of each orbital. The rank must fit in a `u16`.
pub(super) fn table(
    colouring: Colouring,
    numbering: &Numbering,
    control: &Control,
) -> Result<Vec<Vec<IntersectionNumber>>> {
    let builder = Builder {
        colouring,
        numbering,
        done: AtomicUsize::new(0),
        entries: AtomicUsize::new(0),
        control,
    };
    let mut table = vec![Vec::new(); numbering.list.len()];
    for source in 0..colouring.orbits.len() {
        for (r, constants) in builder.columns_from(source)? {
            table[r] = constants;
        }
    }
    Ok(table)
}

impl Builder<'_> {
    /// The orbital of each cell of the row of `orbit`.
    fn orbitals_from(&self, orbit: usize) -> impl Iterator<Item = usize> {
        let rows = self.colouring.rows;
        let orbitals = &self.numbering.orbital[rows.offsets[orbit]..];
        let cells = rows.partitions[orbit].cells();
        orbitals[..cells].iter().map(|&r| r as usize)
    }

    /// The orbitals from `source` to itself and to the shorter orbits, and their transposes.
    fn columns_from(&self, source: usize) -> Result<Columns> {
        let Colouring { tree, orbits, rows } = self.colouring;
        let (list, partition) = (&self.numbering.list, &rows.partitions[source]);
        let mut wanted = vec![Vec::new(); orbits.len()];
        for (cell, r) in self.orbitals_from(source).enumerate() {
            let target = list[r].target;
            if target == source {
                let twin = self.numbering.colour[list[r].transpose] as usize - rows.offsets[source];
                wanted[target].push((cell, twin));
            } else if (orbits[target].length, target) < (orbits[source].length, source) {
                wanted[target].push((cell, cell));
            }
        }
        let (mut columns, mut members) = (Vec::new(), None);
        let transpose = |r: usize| list[r].transpose as u16;
        for (target, wanted) in wanted.iter().enumerate().filter(|x| !x.1.is_empty()) {
            let pairs = partition.cells() * rows.partitions[target].cells();
            let sparse = pairs > tree.degree().min(1 << 20);
            if sparse && members.is_none() {
                members = Some(partition.members(self.control)?);
            }
            let block = RowBatch {
                source,
                left: self.orbitals_from(source).map(|r| r as u16).collect(),
                right: self.orbitals_from(target).map(transpose).collect(),
                members: members.as_ref().filter(|_| sparse),
            };
            let stops = tour(tree, orbits[target].base, partition, wanted, self.control)?;
            let walk =
                |stops| with_row!(rows.partitions[target], row => self.walk(&block, row, stops));
            let legs: Result<Vec<Columns>> = self.legs(&stops).into_par_iter().map(walk).collect();
            columns.extend(legs?.into_iter().flatten());
        }
        Ok(columns)
    }

    /// Cuts a tour into legs of about equal work, one for each thread. Rows that do not fit in a
    /// core's own cache are better shared, so there one leg is walked by all threads.
    fn legs<'s>(&self, stops: &'s [Stop]) -> Vec<&'s [Stop]> {
        let tree = self.colouring.tree;
        if tree.degree() > 1 << 21 || tree.degree() * stops.len() < CHUNK {
            return vec![stops];
        }
        let passes = |stop: &Stop| 1 + stop.word.as_ref().map_or(tree.depth(), Vec::len);
        let total: usize = stops.iter().map(passes).sum();
        let share = total.div_ceil(rayon::current_num_threads().min(16));
        let (mut legs, mut start, mut sum) = (Vec::new(), 0, 0);
        for (index, stop) in stops.iter().enumerate() {
            sum += passes(stop);
            if sum >= share || index + 1 == stops.len() {
                legs.push(&stops[start..=index]);
                (start, sum) = (index + 1, 0);
            }
        }
        legs
    }

    fn walk<L: Label>(&self, block: &RowBatch, base_row: &[L], stops: &[Stop]) -> Result<Columns> {
        let tree = self.colouring.tree;
        let (mut row, mut next) = (zeroed(base_row.len()), zeroed(base_row.len()));
        let mut columns = Vec::new();
        for (index, stop) in stops.iter().enumerate() {
            let word = stop.word.clone().filter(|_| index > 0).unwrap_or_else(|| {
                row.copy_from_slice(base_row);
                tree.word_from_base(stop.point)
            });
            for letter in word {
                // (y^g, z) has the colour of (y, z^(g^-1)).
                gather(&mut next, &row, tree.images(letter ^ 1), self.control)?;
                std::mem::swap(&mut row, &mut next);
            }
            let constants = match block.members {
                Some(members) => self.count_sparsely(block, members, &row)?,
                None => self.count_densely(block, &row)?,
            };
            let r = self.numbering.orbital[self.colouring.in_row(block.source, stop.point)];
            self.file(r as usize, constants, &mut columns)?;
        }
        Ok(columns)
    }

    fn count_densely<L: Label>(
        &self,
        block: &RowBatch,
        row: &[L],
    ) -> Result<Vec<IntersectionNumber>> {
        let width = block.right.len();
        let keys = block.left.len() * width;
        let counts = with_row!(self.colouring.rows.partitions[block.source], base_row => {
            histogram(base_row, row, keys, self.control, move |p, q| p.index() * width + q.index())?
        });
        let mut constants = Vec::with_capacity(counts.iter().filter(|&&count| count > 0).count());
        for (counts, &left) in counts.chunks(width).zip(&block.left) {
            let nonzero = counts.iter().zip(&block.right).filter(|x| *x.0 > 0);
            constants.extend(nonzero.map(|(&count, &right)| IntersectionNumber {
                left,
                right,
                count,
            }));
        }
        Ok(constants)
    }

    fn count_sparsely<L: Label>(
        &self,
        block: &RowBatch,
        members: &Members,
        row: &[L],
    ) -> Result<Vec<IntersectionNumber>> {
        let mut counts = vec![0u32; block.right.len()];
        let mut met = vec![L::default(); counts.len() + 1];
        let mut constants = Vec::new();
        for (cell, &left) in block.left.iter().enumerate() {
            let mut distinct = 0;
            for points in members.of(cell).chunks(CHUNK) {
                self.control.check()?;
                for &point in points {
                    let label = row[point as usize];
                    met[distinct] = label;
                    distinct += usize::from(counts[label.index()] == 0);
                    counts[label.index()] += 1;
                }
            }
            constants.extend(met[..distinct].iter().map(|label| IntersectionNumber {
                left,
                right: block.right[label.index()],
                count: std::mem::take(&mut counts[label.index()]),
            }));
        }
        constants.shrink_to_fit();
        Ok(constants)
    }

    /// Adds the column of orbital r, and that of its transpose.
    fn file(
        &self,
        r: usize,
        constants: Vec<IntersectionNumber>,
        columns: &mut Columns,
    ) -> Result<()> {
        let list = &self.numbering.list;
        let copies = if list[r].transpose == r { 1 } else { 2 };
        let added = copies * constants.len();
        let limit = self.control.limits().table_entries;
        if self.entries.fetch_add(added, Ordering::Relaxed) + added > limit {
            return Err(Bound::TableEntries.exceeded(format!(
                "the multiplication table of rank {} has more entries than the limit of {limit}",
                list.len()
            )));
        }
        if copies == 2 {
            let transposed = constants.iter().map(|constant| IntersectionNumber {
                left: list[constant.right as usize].transpose as u16,
                right: list[constant.left as usize].transpose as u16,
                count: constant.count,
            });
            columns.push((list[r].transpose, transposed.collect()));
        }
        columns.push((r, constants));
        let done = self.done.fetch_add(copies, Ordering::Relaxed) + copies;
        self.control
            .report("multiplication table", done, list.len())
    }
}

/// Whether the table counts each kind of triangle alike from two of its sides:
/// |r| c(p, q; r) = |p| c(r, q^T; p). Each side comes from a pass over all points, so colours
/// that are finer than the orbitals hardly ever pass. The two sides are compared through a
/// weighted sum.
pub(super) fn counts_triangles_alike(
    list: &[Orbital],
    table: &[Vec<IntersectionNumber>],
    control: &Control,
) -> Result<bool> {
    let mut rng = fastrand::Rng::with_seed(0);
    let [u, v, w]: [Vec<u64>; 3] = [(); 3].map(|()| list.iter().map(|_| rng.u64(..) | 1).collect());
    let weight = |r: usize, p: usize, q: usize| u[r].wrapping_mul(v[p]).wrapping_mul(w[q]);
    let excess = |(r, constants): (usize, &Vec<IntersectionNumber>)| {
        let sum = constants.iter().fold(0u64, |sum, constant| {
            let (p, q) = (constant.left as usize, constant.right as usize);
            let difference = weight(r, p, q).wrapping_sub(weight(p, r, list[q].transpose));
            sum.wrapping_add(difference.wrapping_mul(constant.count.into()))
        });
        control.check().map(|()| sum.wrapping_mul(list[r].size))
    };
    let sums = table.par_iter().enumerate().with_min_len(64).map(excess);
    Ok(sums.try_reduce(|| 0, |a, b| Ok(a.wrapping_add(b)))? == 0)
}
