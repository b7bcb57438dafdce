//! Chooses linearly independent constraints, which interior-point solvers need.
//!
//! Elimination modulo a prime decides. The same steps in floating point only propose a combination, where a
//! constraint may differ from one by the rounding of its numbers. That is then checked entry by entry, and in
//! any doubt the constraint stays: to keep one is never wrong.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Precision;
use super::means::Mean;
use crate::arith::PrimeField;
use crate::base::{Control, Result};
use crate::linalg::Total;

/// A misfit that may be rounding, as a share of the terms that it was summed from.
const ROUNDING: f64 = 1e-12;

/// One that is not.
const CONTRADICTION: f64 = 1e-6;

/// Behind a pivot below this much of its row, a small rest shows only that the constraints are ill conditioned.
const WEAK: f64 = 1e-4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Independent,
    Redundant,
    Contradictory,
    /// It depends on others, but its right side agrees with theirs only roughly.
    Doubtful,
}

/// An entry, exactly and in floating point.
#[derive(Clone, Copy)]
struct Cell {
    column: usize,
    residue: u64,
    value: f64,
}

struct Row {
    /// That of its constraint.
    index: usize,
    cells: Vec<Cell>,
    side: f64,
    side_residue: u64,
}

fn largest(cells: &[Cell]) -> f64 {
    let sizes = cells.iter().map(|cell| cell.value.abs());
    sizes.fold(0.0, f64::max)
}

/// The rows that are not plainly independent, and the number of columns. A constraint that alone has an entry is
/// independent, and then others may be alone.
fn entangled(constraints: &[Mean]) -> (Vec<Row>, usize) {
    let mut numbers = FxHashMap::default();
    let mut users = Vec::<Vec<usize>>::new();
    let mut rows = Vec::new();
    for (index, mean) in constraints.iter().enumerate() {
        let mut cells = Vec::with_capacity(mean.entries.len());
        for (entry, &residue) in mean.entries.iter().zip(&mean.residues) {
            let column = *numbers.entry(entry.place).or_insert(users.len());
            users.resize(numbers.len(), Vec::new());
            users[column].push(index);
            cells.push(Cell {
                column,
                residue,
                value: entry.value,
            });
        }
        rows.push(Some(Row {
            index,
            cells,
            side: mean.right_side,
            side_residue: mean.side_residue,
        }));
    }
    let mut counts = Vec::from_iter(users.iter().map(Vec::len));
    let mut lonely = Vec::from_iter((0..counts.len()).filter(|&column| counts[column] == 1));
    while let Some(column) = lonely.pop() {
        let row = users[column].iter().find_map(|&index| rows[index].take());
        for cell in row.iter().flat_map(|row| &row.cells) {
            counts[cell.column] -= 1;
            lonely.extend((counts[cell.column] == 1).then_some(cell.column));
        }
    }
    (rows.into_iter().flatten().collect(), users.len())
}

/// Scales rows and columns by powers of 2, so that the choice of pivots does not depend on the user's units.
fn balance(rows: &mut [Row], columns: usize) {
    let exponent = |cell: &Cell| (cell.value.abs().to_bits() >> 52) as i64 - 1023;
    let undoing = |[sum, count]: [i64; 2]| 0.5f64.powi((sum / count.max(1)) as i32);
    for _ in 0..4 {
        let mut totals = vec![[0; 2]; columns];
        for row in &mut *rows {
            let factor = undoing([row.cells.iter().map(exponent).sum(), row.cells.len() as i64]);
            row.side *= factor;
            for cell in &mut row.cells {
                cell.value *= factor;
                totals[cell.column][0] += exponent(cell);
                totals[cell.column][1] += 1;
            }
        }
        let factors = Vec::from_iter(totals.into_iter().map(undoing));
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            cell.value *= factors[cell.column];
        }
    }
}

/// A row less multiples of earlier pivots.
struct Rest<'a> {
    row: &'a Row,
    /// The largest comes first. None has the residue 0.
    cells: Vec<Cell>,
    side_residue: u64,
    /// Those pivots, each with its factor.
    steps: Vec<(usize, f64)>,
}

/// How well a row is a combination of others: each misfit is a share of the terms that it was summed from.
struct Fit {
    entries: f64,
    side: f64,
    rows: usize,
    is_weak: bool,
}

struct Elimination<'a> {
    field: PrimeField,
    /// The residues of each are scaled so that the first is 1.
    pivots: Vec<Rest<'a>>,
    /// The pivot that each column leads.
    leads: Vec<Option<usize>>,
    /// The row at hand, and whether each column is among those that it has touched.
    work: Vec<(u64, f64, bool)>,
}

impl<'a> Elimination<'a> {
    fn rest(&mut self, row: &'a Row) -> Rest<'a> {
        let field = self.field;
        let mut touched = Vec::new();
        let mut due = BinaryHeap::new();
        let mut steps = Vec::new();
        let mut side_residue = row.side_residue;
        let mut next = Some((&row.cells, 1, 1.0));
        while let Some((cells, residue, factor)) = next.take() {
            for cell in cells {
                let own = &mut self.work[cell.column];
                own.0 = field.add(own.0, field.mul(residue, cell.residue));
                own.1 += factor * cell.value;
                if !std::mem::replace(&mut own.2, true) {
                    touched.push(cell.column);
                    due.extend(self.leads[cell.column].map(Reverse));
                }
            }
            while let (None, Some(&Reverse(number))) = (next, due.peek()) {
                due.pop();
                let pivot = &self.pivots[number];
                let (residue, value, _) = self.work[pivot.cells[0].column];
                if residue != 0 {
                    let factor = value / pivot.cells[0].value;
                    side_residue = field.sub(side_residue, field.mul(residue, pivot.side_residue));
                    steps.push((number, factor));
                    next = Some((&pivot.cells, field.neg(residue), -factor));
                }
            }
        }
        let mut cells = Vec::new();
        for column in touched {
            let (residue, value, _) = std::mem::take(&mut self.work[column]);
            cells.extend((residue != 0).then_some(Cell {
                column,
                residue,
                value,
            }));
        }
        let sizes = cells.iter().map(|cell| cell.value.abs());
        if let Some((best, _)) = sizes.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
            cells.swap(0, best);
        }
        Rest {
            row,
            cells,
            side_residue,
            steps,
        }
    }

    fn push(&mut self, mut pivot: Rest<'a>) {
        let inverse = self.field.invert(pivot.cells[0].residue);
        for cell in &mut pivot.cells {
            cell.residue = self.field.mul(inverse, cell.residue);
        }
        pivot.side_residue = self.field.mul(inverse, pivot.side_residue);
        self.leads[pivot.cells[0].column] = Some(self.pivots.len());
        self.pivots.push(pivot);
    }

    /// Writes the steps of `rest` as a combination of the rows as they were given, and tries that.
    fn fit(&self, rest: &Rest) -> Fit {
        let mut factors = vec![0.0; rest.steps.last().map_or(0, |step| step.0 + 1)];
        rest.steps
            .iter()
            .for_each(|&(number, factor)| factors[number] = factor);
        let floor = 0.1 * ROUNDING * largest(&rest.row.cells);
        let mut parts = vec![(rest.row, -1.0)];
        let mut is_weak = false;
        while let Some(factor) = factors.pop() {
            let pivot = &self.pivots[factors.len()];
            if factor != 0.0 {
                for &(number, step) in &pivot.steps {
                    factors[number] -= factor * step;
                }
                let size = largest(&pivot.row.cells);
                if factor.abs() * size > floor {
                    parts.push((pivot.row, factor));
                    is_weak |= pivot.cells[0].value.abs() < WEAK * size;
                }
            }
        }
        let mut entries = FxHashMap::<usize, Total>::default();
        let mut side = Total::default();
        for &(row, factor) in &parts {
            side.add(factor * row.side);
            for cell in &row.cells {
                let total = entries.entry(cell.column).or_default();
                total.add(factor * cell.value);
            }
        }
        let misfit = |Total { sum, bulk }| match bulk.is_finite() {
            true => sum.abs() / bulk.max(f64::MIN_POSITIVE),
            false => 1.0,
        };
        Fit {
            entries: entries.into_values().map(misfit).fold(0.0, f64::max),
            side: misfit(side),
            rows: parts.len() - 1,
            is_weak,
        }
    }

    fn judge(&self, rest: &Rest, precision: Precision) -> Verdict {
        let is_rounded = precision == Precision::TwelveDigits;
        match rest.cells.first() {
            None if rest.side_residue == 0 => Verdict::Redundant,
            None if !is_rounded => Verdict::Contradictory,
            None => match self.fit(rest) {
                fit if fit.entries > ROUNDING => Verdict::Doubtful,
                fit if fit.side <= ROUNDING => Verdict::Redundant,
                fit if fit.side > CONTRADICTION && !fit.is_weak => Verdict::Contradictory,
                _ => Verdict::Doubtful,
            },
            Some(cell) if is_rounded && cell.value.abs() <= ROUNDING * largest(&rest.row.cells) => {
                let fit = self.fit(rest);
                let last_bits = 2.0 * f64::EPSILON * fit.rows as f64;
                match !fit.is_weak && fit.entries <= last_bits && fit.side <= ROUNDING {
                    true => Verdict::Redundant,
                    false => Verdict::Independent,
                }
            }
            Some(_) => Verdict::Independent,
        }
    }
}

/// The verdict on each constraint, whose residues are in `field`.
pub(super) fn choose(
    constraints: &[Mean],
    precision: Precision,
    field: PrimeField,
    control: &Control,
) -> Result<Vec<Verdict>> {
    let (mut rows, columns) = entangled(constraints);
    rows.sort_by_key(|row| row.cells.len());
    balance(&mut rows, columns);
    let mut verdicts = vec![Verdict::Independent; constraints.len()];
    let mut elimination = Elimination {
        field,
        pivots: Vec::new(),
        leads: vec![None; columns],
        work: vec![(0, 0.0, false); columns],
    };
    for (done, row) in rows.iter().enumerate() {
        control.report("independent constraints", done, rows.len())?;
        let rest = elimination.rest(row);
        verdicts[row.index] = elimination.judge(&rest, precision);
        if verdicts[row.index] == Verdict::Independent {
            elimination.push(rest);
        }
    }
    Ok(verdicts)
}
