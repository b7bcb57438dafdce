//! Checks a reduced program against the original, before it is given out.
//!
//! The reduction reads a few rows of each mean, and takes it to be invariant. The check reads all the rows. In
//! each orbit of rows by itself, the blocks must have the mean's trace and its norm; and they have that norm only
//! if the mean is invariant and they hold all of it.

use rustc_hash::FxHashMap;

use super::means::{Share, by_place};
use super::symmetry::{Symmetry, orbits};
use super::{Entry, Precision, Program, sign};
use crate::base::{Control, Error, Result};
use crate::linalg::Total;

const TOLERANCE: f64 = 1e-8;

/// What a row of the reduced program stands for.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    /// One of its orbit of rows in the original.
    pub row: u32,
    /// How often its block occurs there.
    pub count: f64,
}

/// The sums over an orbit of rows, in units of its largest term: the original's, less the reduced program's.
#[derive(Default)]
struct Balance {
    unit: f64,
    squares: f64,
    trace: f64,
    /// The squares of the original's terms and sums.
    bulk: f64,
}

fn rows(entry: &Entry) -> &[u32] {
    &entry.place[..1 + usize::from(!entry.is_diagonal())]
}

impl Balance {
    /// Counts an entry of a block that occurs `count` times, and that holds the sum of those.
    fn add(&mut self, entry: &Entry, count: f64, sign: f64) {
        let x = entry.value / self.unit;
        self.squares += sign * x * x / count;
        if entry.is_diagonal() {
            self.trace += sign * x;
        }
    }

    fn holds(&self, length: u32) -> bool {
        self.squares.abs() <= TOLERANCE * self.bulk
            && self.trace.abs() <= TOLERANCE * (self.bulk * f64::from(length)).sqrt()
    }
}

/// The first row of each row's orbit, whatever the signs, and the length of each such row's orbit.
struct RowOrbits {
    leaders: Vec<u32>,
    lengths: Vec<u32>,
}

impl RowOrbits {
    fn new(rows: usize, symmetries: &[Symmetry]) -> Self {
        let unsigned = |g: &Symmetry| Vec::from_iter(g.rows.iter().map(|row| (row.0, false)));
        let maps = Vec::from_iter(symmetries.iter().map(unsigned));
        let roots = orbits(rows, &Vec::from_iter(maps.iter().map(Vec::as_slice)));
        let leaders = Vec::from_iter(roots.into_iter().flatten().map(|root| root.0));
        let mut lengths = vec![0; rows];
        for &leader in &leaders {
            lengths[leader as usize] += 1;
        }
        Self { leaders, lengths }
    }

    /// Whether `reduced` holds the sum of the `terms`.
    fn agree(&self, mut terms: Vec<Entry>, reduced: &[Entry], origins: &[Origin]) -> bool {
        let mut balances = FxHashMap::<u32, Balance>::default();
        for term in &terms {
            for &row in rows(term) {
                let balance = balances.entry(self.leaders[row as usize]).or_default();
                balance.unit = balance.unit.max(term.value.abs());
            }
        }
        for run in by_place(&mut terms) {
            let Total { sum: value, bulk } = run.iter().map(|term| term.value).collect();
            for &row in rows(&run[0]) {
                let balance = balances.entry(self.leaders[row as usize]).or_default();
                balance.add(&Entry { value, ..run[0] }, 1.0, 1.0);
                balance.bulk += (bulk / balance.unit).powi(2);
            }
        }
        for entry in reduced {
            for origin in rows(entry).iter().map(|&row| origins[row as usize]) {
                let leader = self.leaders[origin.row as usize];
                let balance = balances.entry(leader).or_default();
                balance.add(entry, origin.count, -1.0);
            }
        }
        let holds =
            |(&leader, balance): (&u32, &Balance)| balance.holds(self.lengths[leader as usize]);
        balances.iter().all(holds)
    }
}

/// Compares the objective and each mean of the `original` with its matrix in the `reduced` program.
pub(super) fn check(
    [original, reduced]: [&Program; 2],
    shares: &[Option<Share>],
    origins: &[Origin],
    symmetries: &[Symmetry],
    control: &Control,
) -> Result<()> {
    let orbits = RowOrbits::new(original.rows(), symmetries);
    let fault = |what: &str| {
        let cause = "the reduced program does not agree with the original";
        Err(Error::Wrong(format!("{cause} in {what}; try another seed")))
    };
    if !orbits.agree(original.matrices[0].clone(), &reduced.matrices[0], origins) {
        return fault("the objective");
    }
    let shares = shares.iter().enumerate();
    let mut members = Vec::from_iter(shares.filter_map(|(index, &share)| Some((index, share?))));
    members.sort_by_key(|member| member.1.number);
    for mean in members.chunk_by(|a, b| a.1.number == b.1.number) {
        let (first, Share { number, .. }) = mean[0];
        control.report("checking", number, reduced.constraints())?;
        let side = Precision::TwelveDigits.key(reduced.right_sides[number]);
        let mut terms = Vec::new();
        let mut has_side = true;
        for &(index, share) in mean {
            let b = sign(share.is_negative) * original.right_sides[index];
            has_side &= Precision::TwelveDigits.key(b) == side;
            let entries = original.matrices[index + 1].iter();
            terms.extend(entries.map(|entry| entry.times(share.weight())));
        }
        if !(has_side && orbits.agree(terms, &reduced.matrices[number + 1], origins)) {
            return fault(&format!("constraint {}", first + 1));
        }
    }
    Ok(())
}
