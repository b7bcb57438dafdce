//! The objective and the mean of each orbit of constraints, on the rows that a reduction reads.

use std::cmp::Reverse;

use super::decimal::Decimals;
use super::symmetry::{Checker, Symmetry, orbits};
use super::{Entry, Precision, sign};
use crate::base::{Control, Result};
use crate::linalg::Tally;

/// A constraint's part in a mean.
#[derive(Clone, Copy)]
pub(super) struct Share {
    /// That of the mean, among the constraints.
    pub number: usize,
    pub is_negative: bool,
    /// The number of constraints in the mean.
    pub count: u32,
}

impl Share {
    pub fn weight(self) -> f64 {
        sign(self.is_negative) / f64::from(self.count)
    }
}

/// It has only the rows of base points, and each orbit of scalars is summed in its first row.
#[derive(Default)]
pub(super) struct Mean {
    pub entries: Vec<Entry>,
    pub right_side: f64,
    /// A multiple of the entries, exactly.
    pub residues: Vec<u64>,
    /// The same multiple of the right side.
    pub side_residue: u64,
}

/// The share of each constraint. One has none if its orbit cancels, or if it repeats a member of a longer orbit.
pub(super) fn shares(checker: &Checker, symmetries: &[Symmetry]) -> Vec<Option<Share>> {
    let maps = Vec::from_iter(symmetries.iter().map(|g| &g.constraints[..]));
    let roots = orbits(checker.program.constraints(), &maps);
    let mut counts = vec![0; roots.len()];
    for root in roots.iter().flatten() {
        counts[root.0 as usize] += 1;
    }
    let mut numbers = vec![0; roots.len()];
    let mut next = 0..;
    let share = |(index, &first): (usize, &u32)| {
        let (root, is_negative) = roots[index]?;
        if first as usize != index && counts[roots[first as usize]?.0 as usize] > 1 {
            return None;
        }
        if root as usize == index {
            numbers[index] = next.next()?;
        }
        Some(Share {
            number: numbers[root as usize],
            is_negative,
            count: counts[root as usize],
        })
    };
    checker.firsts.iter().enumerate().map(share).collect()
}

/// Orders `terms` by place, and those of one place from the largest down.
pub(super) fn by_place(terms: &mut [Entry]) -> impl Iterator<Item = &[Entry]> {
    terms.sort_by_key(|term| (term.place, Reverse(term.value.abs().to_bits())));
    terms.chunk_by(|a, b| a.place == b.place)
}

impl Mean {
    /// Adds the entries at each place, drops those that cancel, and divides by `count`.
    fn settle(&mut self, count: u32, precision: Precision, decimals: &mut Decimals) {
        let field = decimals.field;
        for run in by_place(&mut std::mem::take(&mut self.entries)) {
            let mut tally = Tally::default();
            let mut residue = 0;
            for term in run {
                tally.add(term.value, precision.error(term.value));
                residue = match tally.sum == 0.0 {
                    true => 0,
                    false => field.add(residue, decimals.residue(term.value)),
                };
            }
            if residue != 0 {
                let value = tally.sum / f64::from(count);
                self.entries.push(Entry { value, ..run[0] });
                self.residues.push(residue);
            }
        }
        self.side_residue = field.mul(decimals.residue(self.right_side), count.into());
    }
}

/// The objective comes first. `read` says whether each row is read from the diagonal on, and before it.
/// `leaders` has the first row of the orbit of each scalar.
pub(super) fn means(
    checker: &Checker,
    shares: &[Option<Share>],
    read: &[[bool; 2]],
    leaders: &[Option<u32>],
    decimals: &mut Decimals,
    control: &Control,
) -> Result<Vec<Mean>> {
    let original = checker.program;
    let add = |mean: &mut Mean, entries: &[Entry], factor: f64| {
        for entry in entries {
            let [i, j] = entry.place;
            let value = factor * entry.value;
            let places = [
                leaders[i as usize].map(|leader| [leader; 2]),
                read[i as usize][0].then_some([i, j]),
                (read[j as usize][1] && i != j).then_some([j, i]),
            ];
            let terms = places.into_iter().flatten();
            mean.entries
                .extend(terms.map(|place| Entry { place, value }));
        }
    };
    let mut means = vec![Mean::default()];
    let mut counts = Vec::new();
    add(&mut means[0], &original.matrices[0], 1.0);
    for (index, share) in shares.iter().enumerate() {
        control.check()?;
        let Some(share) = share else {
            continue;
        };
        if share.number == counts.len() {
            counts.push(share.count);
            means.push(Mean {
                right_side: original.right_sides[index],
                ..Mean::default()
            });
        }
        let entries = &original.matrices[index + 1];
        let mean = &mut means[share.number + 1];
        add(mean, entries, sign(share.is_negative));
    }
    means[0].settle(1, checker.objective, decimals);
    for (mean, count) in means[1..].iter_mut().zip(counts) {
        control.check()?;
        mean.settle(count, checker.constraints, decimals);
    }
    Ok(means)
}
