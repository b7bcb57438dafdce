//! Checks that a matrix of labels is a coherent configuration, and finds its table.
//!
//! The table is counted at one pair of each relation. The span of the relations is then shown to
//! be closed under a few of them that generate it, each in N² steps times its valency.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::generators::{Multiplier, generate};
use super::{Labels, check_entries, check_rank};
use crate::arith::PrimeField;
use crate::base::{Control, Error, Result};
use crate::centralizer::algebra::{Algebra, IntersectionNumber, Orbital};
use crate::centralizer::orbitals::Orbitals;

/// So many counters stay in a core's cache.
const COUNTERS: usize = 1 << 15;

type Pair = (usize, usize);

fn incoherent(cause: String) -> Error {
    Error::Input(format!(
        "the relations are not coherent: {cause}; their coherent closure can be taken instead"
    ))
}

impl Labels {
    pub(super) fn at(&self, (i, j): Pair) -> usize {
        self.entries[i * self.degree + j] as usize
    }

    fn row(&self, i: usize) -> &[u32] {
        &self.entries[i * self.degree..][..self.degree]
    }

    /// For each two labels, the number of x with (i, x) in the one and (x, j) in the other.
    fn paths(&self, (i, j): Pair) -> BTreeMap<Pair, u32> {
        let mut counts = BTreeMap::new();
        for x in 0..self.degree {
            let path = (self.at((i, x)), self.at((x, j)));
            *counts.entry(path).or_default() += 1;
        }
        counts
    }

    fn alike(&self, a: Pair, b: Pair) -> String {
        let name = &self.names[self.at(a)];
        let [a, b] = [a, b].map(|(i, j)| format!("({}, {})", i + 1, j + 1));
        format!("the pairs {a} and {b} are both in relation {name}")
    }

    /// The refusal for two pairs of one relation that are known to differ in their paths.
    fn witness(&self, a: Pair, b: Pair) -> Error {
        let [left, right] = [a, b].map(|pair| self.paths(pair));
        let counts = |key| [&left, &right].map(|paths| paths.get(key).copied().unwrap_or(0));
        let mut keys = left.keys().chain(right.keys());
        let key = keys.find(|key| counts(key)[0] != counts(key)[1]);
        let key = key.expect("the pairs differ");
        let [m, n] = counts(key);
        incoherent(format!(
            "{}, but their ends are joined through {m} and through {n} points by relation {} and \
             then relation {}",
            self.alike(a, b),
            self.names[key.0],
            self.names[key.1]
        ))
    }

    /// The first pair of each label, row by row, once the pairs of each are seen to agree in their
    /// reverses and in the fibres of their ends.
    fn first_pairs(&self, control: &Control) -> Result<Vec<Pair>> {
        let n = self.degree;
        let fibre: Vec<usize> = (0..n).map(|i| self.at((i, i))).collect();
        let mut first: Vec<Option<(Pair, usize)>> = vec![None; self.names.len()];
        for i in 0..n {
            control.check()?;
            for j in 0..n {
                let reverse = self.at((j, i));
                let (pair, expected) = *first[self.at((i, j))].get_or_insert(((i, j), reverse));
                let cause = if (pair.0 == pair.1) != (i == j) {
                    "just one is on the diagonal".into()
                } else if reverse != expected {
                    let [a, b] = [expected, reverse].map(|label| &self.names[label]);
                    format!("their reverses are in the relations {a} and {b}")
                } else if (fibre[pair.0], fibre[pair.1]) != (fibre[i], fibre[j]) {
                    "their ends have different labels on the diagonal".into()
                } else {
                    continue;
                };
                let alike = self.alike(pair, (i, j));
                return Err(incoherent(format!("{alike}, but {cause}")));
            }
        }
        Ok(first.into_iter().flatten().map(|entry| entry.0).collect())
    }

    /// The valency of each label, once each point is seen to have that of its fibre.
    fn valencies(&self, first: &[Pair], control: &Control) -> Result<Vec<u32>> {
        let (mut valencies, mut counts) = (vec![0; first.len()], vec![0; first.len()]);
        for i in 0..self.degree {
            control.check()?;
            let (base, row) = (first[self.at((i, i))], self.row(i));
            if base.0 == i {
                row.iter().for_each(|&label| valencies[label as usize] += 1);
                continue;
            }
            row.iter().for_each(|&label| counts[label as usize] += 1);
            if (row.iter()).any(|&label| counts[label as usize] != valencies[label as usize]) {
                return Err(self.witness(base, (i, i)));
            }
            row.iter().for_each(|&label| counts[label as usize] = 0);
        }
        Ok(valencies)
    }
}

/// The relations in the order that orbitals have, as a list of labels.
fn order(labels: &Labels, first: &[Pair]) -> Vec<usize> {
    let mut all: Vec<usize> = (0..first.len()).collect();
    all.sort_by_key(|&label| first[label]);
    let (mut order, mut symmetric, mut asymmetric) = (Vec::new(), Vec::new(), Vec::new());
    for label in all {
        let (i, j) = first[label];
        let transpose = labels.at((j, i));
        if i == j {
            order.push(label);
        } else if transpose == label {
            symmetric.push(label);
        } else if first[transpose] > first[label] {
            asymmetric.extend([transpose, label]);
        }
    }
    [order, symmetric, asymmetric].concat()
}

/// The relations of `labels`, or the pairs that break an axiom.
pub(super) fn checked(labels: &Labels, control: &Control) -> Result<Orbitals> {
    check_rank("the matrix has", labels.names.len(), control)?;
    let first = labels.first_pairs(control)?;
    let (valencies, order) = (labels.valencies(&first, control)?, order(labels, &first));
    let mut place = vec![0; order.len()];
    for (&label, r) in order.iter().zip(0u16..=u16::MAX) {
        place[label] = r;
    }
    let matrix: Arc<[u16]> = labels.entries.iter().map(|&x| place[x as usize]).collect();
    let n = labels.degree;
    let at = |i: usize, j: usize| usize::from(matrix[i * n + j]);
    let mut fibre_sizes = vec![0; order.len()];
    (0..n).for_each(|i| fibre_sizes[at(i, i)] += 1);
    let describe = |&label: &usize| {
        let (i, j) = first[label];
        let (base, least) = first[labels.at((j, i))];
        Orbital {
            pair: (least as u32, base as u32),
            length: valencies[label],
            size: u64::from(valencies[label]) * fibre_sizes[at(i, i)],
            transpose: at(j, i),
            source: at(i, i),
            target: at(j, j),
        }
    };
    let list: Vec<Orbital> = order.iter().map(describe).collect();
    let (mut table, mut entries) = (Vec::new(), 0);
    for &label in &order {
        control.report("multiplication table", table.len(), order.len())?;
        let number = |((p, q), count): (Pair, u32)| IntersectionNumber {
            left: place[p],
            right: place[q],
            count,
        };
        let numbers: Vec<_> = labels.paths(first[label]).into_iter().map(number).collect();
        entries += numbers.len();
        check_entries("the multiplication table", entries, control)?;
        table.push(numbers);
    }
    let algebra = Algebra::from_table(n, list, table).of_relations();
    if let Some(pair) = unclosed(&algebra, &matrix, control)? {
        return Err(labels.witness(first[labels.at(pair)], pair));
    }
    Ok(Orbitals::given(Arc::new(algebra), matrix))
}

/// A pair whose paths are not those that the table gives for its relation.
fn unclosed(algebra: &Algebra, matrix: &[u16], control: &Control) -> Result<Option<Pair>> {
    let (list, rank) = (algebra.orbitals(), algebra.rank());
    let field = PrimeField::largest(1);
    let mut multipliers = vec![Multiplier::new(); rank];
    for t in 0..rank {
        for (p, q, count) in algebra.intersection_numbers(t) {
            multipliers[p].push((q, t, count.into()));
        }
    }
    // The valencies show that the span is closed under the identity of each fibre, and under the
    // matrix of ones between two.
    let mut known: BTreeMap<Pair, Vec<u64>> = BTreeMap::new();
    for (r, orbital) in list.iter().enumerate() {
        let ones = known.entry((orbital.source, orbital.target));
        ones.or_insert_with(|| vec![0; rank])[r] = 1;
    }
    let identity = |r: usize| (0..rank).map(|s| u64::from(r == s)).collect();
    let identities = (0..algebra.orbits()).map(identity);
    let known = identities.chain(known.into_values());
    let mut candidates: Vec<usize> = (0..rank).collect();
    candidates.sort_by_key(|&r| list[r].size);
    let mut fault = None;
    let take = |g: usize| {
        if fault.is_none() {
            fault = unequal(algebra, matrix, (g, &multipliers[g]), control)?;
        }
        Ok(std::mem::take(&mut multipliers[g]))
    };
    generate((field, rank), known.collect(), &candidates, control, take)?;
    Ok(fault)
}

/// The first pair at which some A_g A_q is not what the `multiplier` of g says.
fn unequal(
    algebra: &Algebra,
    matrix: &[u16],
    (g, multiplier): (usize, &Multiplier),
    control: &Control,
) -> Result<Option<Pair>> {
    let (n, rank) = (algebra.degree(), algebra.rank());
    let mut expected = vec![Vec::new(); rank];
    for &(q, t, count) in multiplier {
        expected[t].push((q, count as u32));
    }
    let width = COUNTERS.div_ceil(rank).max(16);
    let source = algebra.orbitals()[g].source;
    // Both sides count the valency of g in all, so equal counts leave every counter at 0.
    let in_row = |counts: &mut Vec<u32>, i: usize| {
        let row = &matrix[i * n..][..n];
        let neighbours: Vec<usize> = (0..n).filter(|&x| usize::from(row[x]) == g).collect();
        for start in (0..n).step_by(width) {
            let columns = start..n.min(start + width);
            for &x in &neighbours {
                let labels = &matrix[x * n..][columns.clone()];
                for (counts, &q) in counts.chunks_exact_mut(rank).zip(labels) {
                    counts[usize::from(q)] += 1;
                }
            }
            for (own, j) in counts.chunks_exact_mut(rank).zip(columns) {
                let mut numbers = expected[usize::from(row[j])].iter();
                if numbers.any(|&(q, count)| std::mem::take(&mut own[q]) != count) {
                    counts.fill(0);
                    return Some(Ok((i, j)));
                }
            }
            if let Err(cancelled) = control.check() {
                return Some(Err(cancelled));
            }
        }
        None
    };
    let rows = (0..n).into_par_iter();
    let rows = rows.filter(|i| usize::from(matrix[i * n + i]) == source);
    let faults = rows.map_init(|| vec![0; width * rank], in_row);
    faults.find_map_first(|fault| fault).transpose()
}
