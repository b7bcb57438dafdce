//! The program on the matrices that its symmetry keeps, among which there is an optimum if there is any.
//!
//! Each orbit of blocks keeps one, which its stabilizer splits into real blocks. Each orbit of scalars
//! keeps one, and each orbit of constraints keeps its mean.

use std::iter::once;

use super::blocks::BlockOrbit;
use super::check::{Origin, check};
use super::decimal::Decimals;
use super::independent::{Verdict, choose};
use super::means::{Mean, Share, means, shares};
use super::search::symmetries;
use super::symmetry::{Checker, Signed, Symmetry, orbits};
use super::{Entry, Program, counted, sign};
use crate::base::{Control, Error, Result};
use crate::centralizer::{Certainty, OrbitalOptions};
use crate::forms::Adapted;
use crate::group::{Permutation, Representation};

/// A smaller program with the same optimum, and the way back.
pub struct ReducedProgram<'a> {
    pub(super) original: &'a Program,
    pub(super) program: Program,
    pub(super) blocks: Vec<BlockOrbit>,
    /// For each scalar row, its row in the reduced program and the length of its orbit.
    pub(super) scalars: Vec<Option<(u32, usize)>>,
    /// For each constraint, its part in a reduced one.
    pub(super) shares: Vec<Option<Share>>,
    /// For each row of the reduced program.
    pub(super) origins: Vec<Origin>,
    /// The constraints that were kept though they depend on others.
    doubtful: usize,
    /// Whether the linear constraints alone have no solution.
    pub(crate) is_contradictory: bool,
    pub(crate) generators: usize,
    /// Whether no search ran out of its budget.
    pub(crate) is_complete: bool,
    pub(crate) certainty: Certainty,
}

fn given(group: &Representation, checker: &Checker, control: &Control) -> Result<Vec<Symmetry>> {
    let rows = checker.program.rows();
    let monomial = match group {
        Representation::Monomial(own) if own.root() <= 2 && group.degree() == rows => own,
        _ => {
            return Err(Error::Input(format!(
                "the generators must be permutations of the {rows} rows of all blocks, and may have signs"
            )));
        }
    };
    let check = |(index, g): (usize, &Permutation)| {
        let signed = |(row, &image)| (image, monomial.phase(index, row) == 1);
        let symmetry = checker.check((0..).zip(g.images()).map(signed).collect(), control);
        symmetry.map_err(|error| error.in_file(&format!("generator {} is no symmetry", index + 1)))
    };
    let permutations = monomial.group().generators().iter();
    permutations.enumerate().map(check).collect()
}

impl Program {
    /// The program reduced by the group of the `generators`, or by the symmetry that a search finds.
    ///
    /// # Errors
    /// [`Error::Input`] names the constraint that a generator breaks. It is [`Error::Wrong`] if the
    /// reduced program fails its check against this one.
    pub fn reduce(
        &self,
        generators: Option<&Representation>,
        options: &OrbitalOptions,
        control: &Control,
    ) -> Result<ReducedProgram<'_>> {
        let checker = Checker::new(self);
        let (symmetries, is_complete) = match generators {
            Some(generators) => (given(generators, &checker, control)?, true),
            None => symmetries(&checker, control)?,
        };
        let mut blocks = Vec::new();
        let mut places = vec![None; self.sizes.len()];
        let mut certainty = Certainty::PROVED;
        for block in 0..self.sizes.len() {
            if !self.is_scalar(block) && places[block].is_none() {
                let mut orbit = BlockOrbit::new(self, block, &symmetries, &mut places, control)?;
                certainty = certainty.and(&orbit.split(options, control)?);
                blocks.push(orbit);
            }
        }
        let mut reduced = ReducedProgram {
            original: self,
            program: Self::new(Vec::new(), Vec::new()),
            blocks,
            scalars: vec![None; self.rows()],
            shares: shares(&checker, &symmetries),
            origins: Vec::new(),
            doubtful: 0,
            is_contradictory: false,
            generators: symmetries.len(),
            is_complete,
            certainty,
        };
        let maps = Vec::from_iter(symmetries.iter().map(|g| &g.rows[..]));
        let leaders = orbits(self.rows(), &maps);
        let sizes = reduced.lay_out(&leaders);
        let decimals = &mut Decimals::new(options.seed);
        let read = reduced.rows_read();
        let of_scalars = reduced.scalars.iter().zip(&leaders);
        let leaders =
            Vec::from_iter(of_scalars.map(|(scalar, leader)| Some(scalar.and(*leader)?.0)));
        let shares = &reduced.shares;
        let mut means = means(&checker, shares, &read, &leaders, decimals, control)?;
        let verdicts = choose(&means[1..], checker.constraints, decimals.field, control)?;
        reduced.keep(&verdicts, &mut means);
        reduced.assemble(sizes, &means, control)?;
        reduced.check(&symmetries, control)?;
        Ok(reduced)
    }
}

impl ReducedProgram<'_> {
    /// The reduced program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Gives each block and scalar its rows. Returns the sizes above 1, and last that of the block of scalars.
    fn lay_out(&mut self, leaders: &[Option<Signed>]) -> Vec<i64> {
        let sizes = self.blocks.iter().flat_map(BlockOrbit::sizes);
        let mut sizes = Vec::from_iter(sizes.filter(|&size| size > 1).map(|size| size as i64));
        let first_scalar = sizes.iter().sum::<i64>() as u32;
        let mut next = [0, first_scalar];
        let mut take = |size: usize| {
            let next = &mut next[usize::from(size == 1)];
            std::mem::replace(next, *next + size as u32)
        };
        for orbit in &mut self.blocks {
            orbit.targets = orbit.sizes().into_iter().map(&mut take).collect();
        }
        let rows = self.original.scalar_rows();
        let leader = |row: u32| leaders[row as usize].expect("scalars have no signs").0 as usize;
        for row in rows.clone() {
            let (_, length) = self.scalars[leader(row)].get_or_insert_with(|| (take(1), 0));
            *length += 1;
        }
        rows.for_each(|row| self.scalars[row as usize] = self.scalars[leader(row)]);
        sizes.push(-i64::from(next[1] - first_scalar));
        sizes
    }

    /// Whether each row is read: from the diagonal on, and before it.
    fn rows_read(&self) -> Vec<[bool; 2]> {
        let mut read = vec![[false; 2]; self.original.rows()];
        for orbit in &self.blocks {
            let read = &mut read[orbit.offset() as usize..][..orbit.copies[0].len()];
            match orbit.adapted.as_ref().and_then(Adapted::layout) {
                Some(layout) => (0..layout.orbits.len())
                    .for_each(|number| read[layout.orbit(number)[0] as usize] = [true; 2]),
                None => read.fill([true, false]),
            }
        }
        read
    }

    pub(super) fn check(&self, symmetries: &[Symmetry], control: &Control) -> Result<()> {
        let programs = [self.original, &self.program];
        check(programs, &self.shares, &self.origins, symmetries, control)
    }

    fn keep(&mut self, verdicts: &[Verdict], means: &mut Vec<Mean>) {
        self.is_contradictory = verdicts.contains(&Verdict::Contradictory);
        self.doubtful = verdicts.iter().filter(|&&v| v == Verdict::Doubtful).count();
        let mut next = 0..;
        let numbers = Vec::from_iter(verdicts.iter().map(|verdict| match verdict {
            Verdict::Independent | Verdict::Doubtful => next.next(),
            Verdict::Redundant | Verdict::Contradictory => None,
        }));
        for share in &mut self.shares {
            *share = share
                .and_then(|share| numbers[share.number].map(|number| Share { number, ..share }));
        }
        let mut is_kept = once(true).chain(numbers.iter().map(Option::is_some));
        means.retain(|_| is_kept.next() == Some(true));
    }

    fn assemble(&mut self, mut sizes: Vec<i64>, means: &[Mean], control: &Control) -> Result<()> {
        let mut right_sides = Vec::from_iter(means[1..].iter().map(|mean| mean.right_side));
        // Solvers need a constraint. So a new scalar is 1 if there is none, and -1 for a contradiction.
        let needs_scalar = self.is_contradictory || right_sides.is_empty();
        if needs_scalar {
            right_sides.push(sign(self.is_contradictory));
            *sizes.last_mut().expect("the scalars have a block") -= 1;
        }
        sizes.retain(|&size| size != 0);
        let mut program = Program::new(sizes, right_sides);
        if needs_scalar {
            let entry = Entry::new([program.rows() as u32 - 1; 2], 1.0);
            program.matrices[means.len()].push(entry);
        }
        self.origins = vec![Origin { row: 0, count: 1.0 }; program.rows()];
        for (row, scalar) in (0..).zip(&self.scalars) {
            if let &Some((target, length)) = scalar {
                let count = length as f64;
                self.origins[target as usize] = Origin { row, count };
            }
        }
        for orbit in &self.blocks {
            orbit.reduce(means, &mut program.matrices, &mut self.origins, control)?;
        }
        for (matrix, mean) in program.matrices.iter_mut().zip(means) {
            let scalar = |entry: &Entry| {
                let (target, _) = self.scalars[entry.place[0] as usize]?;
                Some(Entry::new([target; 2], entry.value))
            };
            matrix.extend(mean.entries.iter().filter_map(scalar));
            matrix.sort_by_key(|entry| entry.place);
        }
        let mut entries = program.matrices.iter().flatten();
        if entries.any(|entry| !entry.value.is_finite()) {
            let cause =
                "the reduced program is beyond the range of floating point; scale the program";
            return Err(Error::Limit(cause.into()));
        }
        self.program = program;
        Ok(())
    }

    /// What was done, in a few lines for people.
    pub fn summary(&self) -> String {
        let mut text = match self.generators {
            0 => "no symmetry, so the program is equivalent but no smaller".into(),
            count => format!("a symmetry with {}", counted(count, "generator")),
        };
        if !self.is_complete {
            text += "; the search used up its budget, so there may be more";
        }
        text += &format!("\nbefore: {}\n", self.original.outline());
        text += &format!("after:  {}\n", self.program.outline());
        if self.is_contradictory {
            text += "the constraints contradict one another, so both programs are infeasible\n";
        } else if self.doubtful > 0 {
            text += &format!(
                "kept, though dependent on others: {} whose right side agrees with theirs only roughly\n",
                counted(self.doubtful, "constraint")
            );
        }
        text
    }
}
