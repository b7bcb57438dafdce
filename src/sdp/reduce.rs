//! The program on the matrices that its symmetry keeps, among which there is an optimum if there is any.
//!
//! Each orbit of blocks keeps one, which its stabilizer splits into real blocks. Each orbit of scalars
//! keeps one, and each orbit of constraints keeps its mean.

use super::blocks::BlockOrbit;
use super::search::symmetries;
use super::symmetry::{Checker, Signed, Symmetry, orbits};
use super::{Entry, Program, counted, independent, sign};
use crate::adapt::Adapted;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::orbitals::{Certainty, OrbitalOptions};
use crate::permutation::Permutation;
use crate::representation::Representation;

/// A sum below this much of its largest term has cancelled.
const CANCELLED: f64 = 1e-11;

/// A smaller program with the same optimum, and the way back.
pub struct ReducedProgram<'a> {
    pub(super) original: &'a Program,
    pub(super) program: Program,
    pub(super) blocks: Vec<BlockOrbit>,
    /// For each scalar row, its row in the reduced program and the length of its orbit.
    pub(super) scalars: Vec<Option<(u32, usize)>>,
    /// For each constraint, the reduced one that it is a part of and its weight there.
    pub(super) shares: Vec<Option<(usize, f64)>>,
    /// Whether the linear constraints alone have no solution.
    pub(crate) is_contradictory: bool,
    pub(crate) generators: usize,
    /// Whether no search ran out of its budget.
    pub(crate) is_complete: bool,
    pub(crate) certainty: Certainty,
}

fn given(
    generators: &Representation,
    checker: &Checker,
    control: &Control,
) -> Result<Vec<Symmetry>> {
    let rows = checker.program.rows();
    let monomial = match generators {
        Representation::Monomial(monomial)
            if monomial.root() <= 2 && generators.degree() == rows =>
        {
            monomial
        }
        _ => {
            return Err(Error::Input(format!(
                "the generators must be permutations of the {rows} rows of all blocks, and may have signs"
            )));
        }
    };
    let check = |(index, g): (usize, &Permutation)| {
        let rows = (0..)
            .zip(g.images())
            .map(|(row, &image)| (image, monomial.phase(index, row) == 1));
        checker
            .check(rows.collect(), control)
            .map_err(|error| error.in_file(&format!("generator {} is no symmetry", index + 1)))
    };
    monomial
        .group()
        .generators()
        .iter()
        .enumerate()
        .map(check)
        .collect()
}

/// Adds the entries at each place, and drops those that cancel.
fn merge(entries: &mut Vec<Entry>) {
    entries.sort_by_key(|entry| entry.place);
    let sum = |run: &[Entry]| {
        let (value, largest) = run
            .iter()
            .fold((0.0, 0.0), |(sum, largest): (f64, f64), entry| {
                (sum + entry.value, largest.max(entry.value.abs()))
            });
        (value.abs() > CANCELLED * largest).then_some(Entry { value, ..run[0] })
    };
    *entries = entries
        .chunk_by(|a, b| a.place == b.place)
        .filter_map(sum)
        .collect();
}

impl Program {
    /// The program reduced by the group of the `generators`, or by the symmetry that a search finds.
    ///
    /// # Errors
    /// [`Error::Input`] names the constraint that a generator breaks.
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
        let (mut blocks, mut places, mut certainty) =
            (Vec::new(), vec![None; self.sizes.len()], Certainty::PROVED);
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
            shares: Vec::new(),
            is_contradictory: false,
            generators: symmetries.len(),
            is_complete,
            certainty,
        };
        let leaders = orbits(
            self.rows(),
            &Vec::from_iter(symmetries.iter().map(|g| &g.rows[..])),
        );
        let (sizes, scalars) = reduced.lay_out(&leaders);
        let (mut means, mut right_sides) = reduced.means(&symmetries, &leaders, control)?;
        let (is_kept, contradicts) = independent::choose(&means[1..], &right_sides, control)?;
        reduced.is_contradictory = contradicts;
        reduced.keep(&is_kept, &mut means, &mut right_sides);
        reduced.assemble((sizes, scalars), &means, right_sides, control)?;
        Ok(reduced)
    }
}

impl ReducedProgram<'_> {
    /// The reduced program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Gives each block and scalar its rows. Returns the sizes above 1, and the number of scalars.
    fn lay_out(&mut self, leaders: &[Option<Signed>]) -> (Vec<i64>, u32) {
        let sizes = Vec::from_iter(
            self.blocks
                .iter()
                .flat_map(BlockOrbit::sizes)
                .filter(|&size| size > 1)
                .map(|size| size as i64),
        );
        let first_scalar = sizes.iter().sum::<i64>() as u32;
        let mut next = [0, first_scalar];
        let mut take = |size: usize| {
            let next = &mut next[usize::from(size == 1)];
            std::mem::replace(next, *next + size as u32)
        };
        for orbit in &mut self.blocks {
            orbit.targets = orbit.sizes().into_iter().map(&mut take).collect();
        }
        let original = self.original;
        let rows = (0..original.sizes.len())
            .filter(|&block| original.is_scalar(block))
            .flat_map(|block| original.range(block));
        let leader = |row: u32| leaders[row as usize].expect("scalars have no signs").0 as usize;
        for row in rows.clone() {
            self.scalars[leader(row)]
                .get_or_insert_with(|| (take(1), 0))
                .1 += 1;
        }
        rows.for_each(|row| self.scalars[row as usize] = self.scalars[leader(row)]);
        (sizes, next[1] - first_scalar)
    }

    /// The objective and the mean of each orbit of constraints, with the right sides. They have only the
    /// rows of base points, and each orbit of scalars is summed in its first row.
    fn means(
        &mut self,
        symmetries: &[Symmetry],
        leaders: &[Option<Signed>],
        control: &Control,
    ) -> Result<(Vec<Vec<Entry>>, Vec<f64>)> {
        let original = self.original;
        // Whether each row is kept: from the diagonal on, or whole.
        let mut kept = vec![[false; 2]; original.rows()];
        for orbit in &self.blocks {
            let kept = &mut kept[orbit.offset() as usize..][..orbit.copies[0].len()];
            match orbit.adapted.as_ref().and_then(Adapted::layout) {
                Some(layout) => (0..layout.orbits.len())
                    .for_each(|number| kept[layout.orbit(number)[0] as usize] = [true; 2]),
                None => kept.fill([true, false]),
            }
        }
        let roots = orbits(
            original.constraints(),
            &Vec::from_iter(symmetries.iter().map(|g| &g.constraints[..])),
        );
        let (mut lengths, mut numbers, mut right_sides) =
            (vec![0.0; roots.len()], vec![0; roots.len()], Vec::new());
        for (index, &(root, _)) in roots
            .iter()
            .enumerate()
            .filter_map(|(index, root)| Some((index, root.as_ref()?)))
        {
            lengths[root as usize] += 1.0;
            if root as usize == index {
                numbers[index] = right_sides.len();
                right_sides.push(original.right_sides[index]);
            }
        }
        let share = |(root, is_negative): Signed| {
            (
                numbers[root as usize],
                sign(is_negative) / lengths[root as usize],
            )
        };
        self.shares = roots.into_iter().map(|root| root.map(share)).collect();
        let shares = [Some((0, 1.0))].into_iter().chain(
            self.shares
                .iter()
                .map(|share| share.map(|(number, weight)| (number + 1, weight))),
        );
        let mut means = vec![Vec::new(); right_sides.len() + 1];
        for (entries, share) in original.matrices.iter().zip(shares) {
            control.check()?;
            let Some((number, weight)) = share else {
                continue;
            };
            for &Entry {
                place: [i, j],
                value,
            } in entries
            {
                let mut add = |place| {
                    means[number].push(Entry {
                        place,
                        value: weight * value,
                    })
                };
                if let (Some(_), Some((leader, _))) =
                    (self.scalars[i as usize], leaders[i as usize])
                {
                    add([leader; 2]);
                }
                if kept[i as usize][0] {
                    add([i, j]);
                }
                if kept[j as usize][1] && i != j {
                    add([j, i]);
                }
            }
        }
        means.iter_mut().for_each(merge);
        Ok((means, right_sides))
    }

    fn keep(&mut self, is_kept: &[bool], means: &mut Vec<Vec<Entry>>, right_sides: &mut Vec<f64>) {
        let mut numbers = 0..;
        let numbers = Vec::from_iter(
            is_kept
                .iter()
                .map(|&is_kept| if is_kept { numbers.next() } else { None }),
        );
        for share in &mut self.shares {
            *share = share.and_then(|(number, weight)| Some((numbers[number]?, weight)));
        }
        let (mut matrices, mut sides) = ([&true].into_iter().chain(is_kept), is_kept.iter());
        means.retain(|_| matrices.next() == Some(&true));
        right_sides.retain(|_| sides.next() == Some(&true));
    }

    fn assemble(
        &mut self,
        (mut sizes, mut scalars): (Vec<i64>, u32),
        means: &[Vec<Entry>],
        mut right_sides: Vec<f64>,
        control: &Control,
    ) -> Result<()> {
        // Solvers need a constraint. So a new scalar is 1 if there is none, and -1 for a contradiction.
        let needs_scalar = self.is_contradictory || right_sides.is_empty();
        if needs_scalar {
            right_sides.push(sign(self.is_contradictory));
            scalars += 1;
        }
        sizes.extend((scalars > 0).then_some(-i64::from(scalars)));
        let mut program = Program::new(sizes, right_sides);
        if needs_scalar {
            let entry = Entry {
                place: [program.rows() as u32 - 1; 2],
                value: 1.0,
            };
            program.matrices[means.len()].push(entry);
        }
        for orbit in &self.blocks {
            orbit.reduce(means, &mut program.matrices, control)?;
        }
        for (matrix, mean) in program.matrices.iter_mut().zip(means) {
            let scalar = |entry: &Entry| {
                Some(Entry {
                    place: [self.scalars[entry.place[0] as usize]?.0; 2],
                    ..*entry
                })
            };
            matrix.extend(mean.iter().filter_map(scalar));
            matrix.sort_by_key(|entry| entry.place);
        }
        if program
            .matrices
            .iter()
            .flatten()
            .any(|entry| !entry.value.is_finite())
        {
            return Err(Error::Limit(
                "the reduced program is beyond the range of floating point; scale the program"
                    .into(),
            ));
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
        text += &format!(
            "\nbefore: {}\nafter:  {}\n",
            self.original.outline(),
            self.program.outline()
        );
        if self.is_contradictory {
            text += "the constraints contradict one another, so both programs are infeasible\n";
        }
        text
    }
}
