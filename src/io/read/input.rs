//! What the files come to, once all are read and the degree is settled.

use num_integer::Integer;

use super::Reader;
use super::checked::Generator;
use super::contents::FiniteMatrix;
use super::images::Phases;
use super::matrix::Matrix;
use crate::arith::AbelianField;
use crate::base::{Error, MAX_ENTRIES, MAX_IMAGES, Result};
use crate::group::{FiniteMatrices, Group, MatrixGroup, Monomial, Permutation, Representation};
use crate::module::Input;

/// An input, and what else its files said.
pub(crate) struct InputReading {
    pub input: Input,
    pub name: Option<String>,
    pub notes: Vec<String>,
}

/// A group that was read, and what else its files said.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The group that the generators of all files make.
    pub group: Group,
    /// The first `"name"` of a JSON object.
    pub name: Option<String>,
    /// What the user should be told, such as that the images were taken to be 0-based.
    pub notes: Vec<String>,
}

impl Reader {
    /// Says that the degree is this, as a file can. Lists of images must then have this length.
    pub(crate) fn state(&mut self, degree: usize) -> Result<()> {
        Group::new(degree, Vec::new())?;
        self.stated = Some((degree, format!("the degree is {degree}")));
        Ok(())
    }

    /// The group of all generators added.
    ///
    /// # Errors
    /// [`Error::Input`] if a point is beyond the degree, no degree is known or a generator is no
    /// permutation, and [`Error::Limit`] if the generators would take too much memory.
    pub fn finish(mut self) -> Result<Reading> {
        let finite = self.finite.iter().find(|matrix| matrix.entries.is_some());
        let finite = finite.map(|first| format!("{}: this is a MeatAxe matrix", first.place));
        let scheme = self.scheme.as_ref();
        let scheme = scheme.map(|_| format!("{}: this is an algebra with no group", self.files[0]));
        if let Some(other) = self.no_permutation.take().or(finite).or(scheme) {
            return Err(Error::Input(format!(
                "{other}, but only permutations can be used here"
            )));
        }
        let (group, _) = self.group_and_phases()?;
        let Self { name, notes, .. } = self;
        Ok(Reading { group, name, notes })
    }

    /// Whatever the files hold.
    pub(crate) fn finish_input(mut self) -> Result<InputReading> {
        let is_finite =
            (self.finite.iter()).any(|matrix| self.wants_finite || matrix.entries.is_some());
        let input = match self.scheme.take() {
            Some(scheme) if self.closure => Input::Scheme(scheme.with_closure()?),
            Some(scheme) => Input::Scheme(scheme),
            None if is_finite => Input::Finite(self.finite_matrices()?),
            None => Input::Representation(self.representation()?),
        };
        let Self { name, notes, .. } = self;
        Ok(InputReading { input, name, notes })
    }

    fn finite_matrices(&mut self) -> Result<FiniteMatrices> {
        let FiniteMatrix { order, width, .. } = self.finite[0];
        let all = || self.finite.iter();
        let other = all().find(|other| (other.order, other.width) != (order, width));
        let permutations = all().filter(|matrix| matrix.entries.is_none()).count();
        if other.is_some() || self.generators.len() != permutations {
            return Err(Error::Input(format!(
                "{}: all generators must be {width} x {width} matrices over the field of order {order}, if one is",
                other.unwrap_or(&self.finite[0]).place
            )));
        }
        check_entries(permutations, width)?;
        let mut permutations = self.generators.drain(..);
        let entries = |matrix: FiniteMatrix| {
            if let Some(entries) = matrix.entries {
                return Ok(entries);
            }
            let (g, _) = monomial(permutations.next().expect("they were counted"), width)?;
            let row = |&image: &u32| (0..width as u32).map(move |j| u32::from(j == image));
            Ok(g.images().iter().flat_map(row).collect())
        };
        let matrices = self.finite.drain(..).map(entries).collect::<Result<_>>()?;
        FiniteMatrices::new(order, width, matrices)
    }

    fn representation(&mut self) -> Result<Representation> {
        let is_matrix = |generator: &Generator| matches!(generator, Generator::Matrix(_));
        if self.generators.iter().any(is_matrix) {
            return self.matrices().map(Representation::Matrices);
        }
        let (group, phases) = self.group_and_phases()?;
        let mut root = 1;
        for phases in phases.iter().flatten() {
            root = u64::from(phases.root).lcm(&root);
            AbelianField::check_conductor(root)?;
        }
        if root == 1 {
            return Ok(group.into());
        }
        let (root, degree) = (root as u32, group.degree());
        let to_common_root = |phases: Option<Phases>| {
            let (scale, mut exponents) =
                phases.map_or((1, Vec::new()), |own| (root / own.root, own.exponents));
            exponents.iter_mut().for_each(|phase| *phase *= scale);
            exponents.resize(degree, 0);
            exponents
        };
        let phases = phases.into_iter().map(to_common_root).collect();
        Monomial::new(group, root, phases).map(Representation::Monomial)
    }

    /// No generator is a matrix.
    fn group_and_phases(&mut self) -> Result<(Group, Vec<Option<Phases>>)> {
        let (degree, count) = (self.settled_degree()?, self.generators.len());
        if degree.saturating_mul(count) > MAX_IMAGES {
            return Err(Error::Limit(format!(
                "{count} generators of degree {degree} have more images than the limit of {MAX_IMAGES}"
            )));
        }
        let complete = |generator| {
            self.control.check()?;
            monomial(generator, degree)
        };
        let all = self.generators.drain(..).map(complete);
        let (generators, phases) = all.collect::<Result<(Vec<_>, Vec<_>)>>()?;
        Ok((Group::new(degree, generators)?, phases))
    }

    fn matrices(&mut self) -> Result<MatrixGroup> {
        let degree = self.settled_degree()?;
        check_entries(self.generators.len(), degree)?;
        let entries = |generator| {
            self.control.check()?;
            let matrix = match generator {
                Generator::Matrix(matrix) => matrix,
                other => {
                    let (permutation, phases) = monomial(other, degree)?;
                    Matrix::of_monomial(permutation.images(), phases.as_ref())
                }
            };
            Ok(matrix.entries(degree))
        };
        let generators = self.generators.drain(..).map(entries);
        MatrixGroup::new(degree, generators.collect::<Result<_>>()?)
    }
}

fn check_entries(count: usize, degree: usize) -> Result<()> {
    if degree.saturating_mul(degree).saturating_mul(count) > MAX_ENTRIES {
        return Err(Error::Limit(format!(
            "{count} matrices of degree {degree} have more entries than the limit of {MAX_ENTRIES}"
        )));
    }
    Ok(())
}

/// The permutation of all `degree` points, and the phases of those that were listed.
fn monomial(generator: Generator, degree: usize) -> Result<(Permutation, Option<Phases>)> {
    match generator {
        Generator::Cycles { cycles, origin } => Ok((cycles.permutation(degree, origin)?, None)),
        Generator::Images(full, phases) if full.degree() == degree => Ok((full, phases)),
        Generator::Images(short, phases) => {
            let fixed = short.degree() as u32..degree as u32;
            let images = short.images().iter().copied().chain(fixed).collect();
            Ok((Permutation::new(images)?, phases))
        }
        Generator::Matrix(_) => unreachable!("the callers have set matrices apart"),
    }
}
