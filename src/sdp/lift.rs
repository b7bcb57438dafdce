//! Takes a solution of the reduced program back to the original.

use std::io::{self, Write};

use super::blocks::BlockOrbit;
use super::feasible::{TOLERANCE, product};
use super::format::Solution;
use super::means::Share;
use super::reduce::ReducedProgram;
use super::symmetry::{Signed, signed_entry};
use super::{Entry, Program, entry, sign};
use crate::base::{Control, Error, Result, check_size, size};
use crate::forms::BaseRows;
use crate::group::{OrbitSearch, UNSEEN};
use crate::io::decode;
use crate::linalg::checked;

/// A primal and a dual solution of a program.
pub struct LiftedSolution<'a> {
    program: &'a Program,
    solution: Solution,
}

impl BlockOrbit {
    /// The first block of Z and of X, row by row. The reduced Z counts each entry as often as it occurs.
    fn lift(&self, reduced: &[Vec<Entry>; 2], control: &Control) -> Result<[Vec<f64>; 2]> {
        let (n, count) = (self.copies[0].len(), self.copies.len() as f64);
        let Some(adapted) = &self.adapted else {
            let at = |index: usize| self.targets[0] + index as u32;
            let block = |matrix: &[Entry], scale: f64| {
                Vec::from_iter((0..n * n).map(|x| scale * entry(matrix, at(x / n), at(x % n))))
            };
            return Ok([block(&reduced[0], 1.0 / count), block(&reduced[1], 1.0)]);
        };
        let layout = adapted.layout().expect("there is a group");
        let orbits = Vec::from_iter((0..layout.orbits.len()).map(|orbit| layout.orbit(orbit)));
        let points = || layout.points.iter();
        let pairs =
            (orbits.iter()).flat_map(|orbit| points().map(|&point| (orbit[0], point, orbit.len())));
        let (mut rows, mut matrices) = (BaseRows::default(), [vec![0.0; n * n], vec![0.0; n * n]]);
        let one = |(base, point, _)| (base, point, 1.0.into());
        rows.push(adapted, pairs.clone().map(one));
        for (component, &target) in self.targets.iter().enumerate() {
            control.report("lifting", component, self.targets.len())?;
            let copies = adapted.copies(component, control)?;
            let map = copies.block_map(adapted, &rows, control)?;
            let scales = [1.0 / count, copies.shape.repeats as f64];
            for (which, scale) in scales.into_iter().enumerate() {
                let products = map
                    .adjoint(|i, j| entry(&reduced[which], target + i as u32, target + j as u32));
                for ((base, point, length), product) in pairs.clone().zip(products) {
                    matrices[which][base as usize * n + point as usize] +=
                        scale * product / length as f64;
                }
            }
        }
        let bases = orbits.iter().map(|orbit| orbit[0]);
        let mut rows = OrbitSearch::new(bases, self.stabilizer.len(), vec![UNSEEN; n]);
        while let Some(arrival) = rows.step(|&i, g| self.stabilizer[g][i as usize].0) {
            control.check()?;
            let g = &self.stabilizer[arrival.edge.generator as usize];
            let i = rows.points[arrival.edge.from as usize] as usize;
            let (image, is_negative) = g[i];
            for matrix in matrices.iter_mut().filter(|_| arrival.is_new) {
                for (j, &(column, other)) in g.iter().enumerate() {
                    matrix[image as usize * n + column as usize] =
                        sign(is_negative != other) * matrix[i * n + j];
                }
            }
        }
        Ok(matrices)
    }
}

/// Adds the upper triangle of a `block` to `matrix`, in the rows of one `copy`.
fn push_copy(block: &[f64], copy: &[Signed], matrix: &mut Vec<Entry>) {
    let n = copy.len();
    for (i, row) in copy.iter().enumerate() {
        matrix.extend((i..n).map(|j| signed_entry([*row, copy[j]], block[i * n + j])));
    }
}

impl<'a> ReducedProgram<'a> {
    /// The solution of the original that belongs to one of the reduced program, which is given in CSDP's
    /// format. Messages call that file `name`.
    ///
    /// # Errors
    /// [`Error::Input`] if it is malformed, does not fit the reduced program, or is not feasible to 1e-4.
    pub fn lift(&self, name: &str, bytes: &[u8], control: &Control) -> Result<LiftedSolution<'a>> {
        self.lift_within(TOLERANCE, name, bytes, control)
    }

    /// The same, where an equation may fail by `tolerance` times the sizes of its terms.
    ///
    /// # Errors
    /// Those of [`lift`](Self::lift).
    pub fn lift_within(
        &self,
        tolerance: f64,
        name: &str,
        bytes: &[u8],
        control: &Control,
    ) -> Result<LiftedSolution<'a>> {
        if !tolerance.is_normal() || tolerance < 0.0 {
            let cause = "the tolerance must be a positive number";
            return Err(Error::Input(cause.into()));
        }
        if self.is_contradictory {
            let cause = "the constraints contradict one another, so there is no solution to lift";
            return Err(Error::Input(cause.into()));
        }
        let text = decode(name, bytes, control)?;
        let reduced = self.program.read_solution(&text, control);
        let reduced = reduced.map_err(|error| error.in_file(name))?;
        let solution = self.lift_solution(&reduced, control)?;
        let in_cones = self.program.check_cones(&reduced, tolerance, control);
        let feasible =
            in_cones.and_then(|()| self.original.check_equations(&solution, tolerance, control));
        feasible.map_err(|error| error.in_file(name))?;
        self.check_objective(&reduced.matrices[1], &solution.matrices[1])?;
        Ok(LiftedSolution {
            program: self.original,
            solution,
        })
    }

    fn lift_solution(&self, reduced: &Solution, control: &Control) -> Result<Solution> {
        let copies = self.blocks.iter().flat_map(|orbit| &orbit.copies);
        let entries = copies.map(|copy| size([copy.len(); 2])).sum();
        let instead = "the reduced solution has the same objective value";
        check_size("the solution", entries, instead, control)?;
        let mut matrices = [Vec::new(), Vec::new()];
        for orbit in &self.blocks {
            let blocks = orbit.lift(&reduced.matrices, control)?;
            for (matrix, block) in matrices.iter_mut().zip(blocks) {
                for copy in &orbit.copies {
                    push_copy(&block, copy, matrix);
                }
            }
        }
        for (row, scalar) in (0..).zip(&self.scalars) {
            let Some((target, length)) = *scalar else {
                continue;
            };
            for (which, scale) in [1.0 / length as f64, 1.0].into_iter().enumerate() {
                let value = scale * entry(&reduced.matrices[which], target, target);
                matrices[which].push(Entry::new([row; 2], value));
            }
        }
        for matrix in &mut matrices {
            matrix.retain(|entry| entry.value != 0.0);
            matrix.sort_unstable_by_key(|entry| entry.place);
        }
        let part = |share: Share| share.weight() * reduced.dual[share.number];
        let dual = self.shares.iter().map(|s| s.map_or(0.0, part)).collect();
        Ok(Solution { dual, matrices })
    }

    /// The lifted X must give what the reduced one did. An entry of it is as accurate as its diagonal is small.
    fn check_objective(&self, reduced: &[Entry], lifted: &[Entry]) -> Result<()> {
        let objective = &self.original.matrices[0];
        let before = product(&self.program.matrices[0], reduced);
        let after = product(objective, lifted);
        let rows = 0..self.original.rows() as u32;
        let roots = Vec::from_iter(rows.map(|i| entry(lifted, i, i).abs().sqrt()));
        let root = |row: u32| roots[row as usize];
        let reach = |c: &Entry| c.value.abs() * root(c.place[0]) * root(c.place[1]);
        let bulk = before.bulk + after.bulk + objective.iter().map(reach).sum::<f64>();
        let misfit = (before.sum - after.sum).abs() / bulk.max(f64::MIN_POSITIVE);
        checked(misfit, "the lifted objective").map(drop)
    }
}

impl LiftedSolution<'_> {
    /// The inner product of X with one matrix of the program.
    fn product(&self, matrix: usize) -> f64 {
        product(&self.program.matrices[matrix], &self.solution.matrices[1]).sum
    }

    /// ⟨C, X⟩ and b · y.
    pub fn objectives(&self) -> [f64; 2] {
        let pairs = self.solution.dual.iter().zip(&self.program.right_sides);
        [self.product(0), pairs.map(|(y, b)| y * b).sum()]
    }

    /// The largest |⟨A_i, X⟩ - b_i|.
    pub fn residual(&self) -> f64 {
        let sides = (1..).zip(&self.program.right_sides);
        let misfits = sides.map(|(matrix, b)| (self.product(matrix) - b).abs());
        misfits.fold(0.0, f64::max)
    }

    /// Writes CSDP's format.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Solution { dual, matrices } = &self.solution;
        self.program.write_numbers(dual, (1..).zip(matrices), out)
    }
}
