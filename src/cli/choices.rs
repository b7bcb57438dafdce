//! The flags that choose a component, elements of the group, or an invariant matrix.

use std::num::{NonZeroUsize, ParseIntError};
use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use num_bigint::BigUint;

use super::input;
use super::job::Job;
use crate::arith::Cyclotomic;
use crate::base::{Error, Result};
use crate::forms::{BasisChoice, Element};
use crate::group::Representation;
use crate::io::{Number, Reader, read_matrix};
use crate::module::{Decomposed, Subspace};

/// The index of what the user counts from 1.
pub(super) fn index(text: &str) -> std::result::Result<usize, ParseIntError> {
    Ok(text.parse::<NonZeroUsize>()?.get() - 1)
}

/// The indices of `I` or `I-J`, which the user counts from 1.
pub(super) fn range(text: &str) -> std::result::Result<Range<usize>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (index(first), index(last)) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..last + 1),
        _ => Err("expected a number from 1, or a range such as 5-8".into()),
    }
}

#[derive(Args)]
#[group(id = "which", required = true, multiple = false)]
pub(super) struct Component {
    /// The component, by its place from 1 in the result of `split`
    #[arg(short, long, value_name = "C", value_parser = index)]
    component: Option<usize>,

    /// The component, by its dimension, if no other has the same
    #[arg(short, long, value_name = "D")]
    dimension: Option<BigUint>,
}

impl Component {
    pub fn index(&self, decomposed: &Decomposed) -> Result<usize> {
        let index = self.place(decomposed)?;
        decomposed.component(index).map(|_| index)
    }

    fn place(&self, decomposed: &Decomposed) -> Result<usize> {
        let Some(dimension) = &self.dimension else {
            return Ok(self.component.unwrap_or_default());
        };
        // The components are in ascending dimension.
        let components = &decomposed.components;
        let first = components.partition_point(|c| c.exact_dimension < *dimension);
        let end = components.partition_point(|c| c.exact_dimension <= *dimension);
        match end - first {
            1 => Ok(first),
            0 => Err(Error::Input(format!(
                "no component has dimension {dimension}"
            ))),
            _ => Err(Error::Input(format!(
                "components {} to {end} have dimension {dimension}; choose one with --component",
                first + 1
            ))),
        }
    }
}

/// One copy of a component, or all of them.
#[derive(Args)]
#[group(skip)]
pub(super) struct Copies {
    #[command(flatten)]
    component: Component,

    /// Which irreducible copy, from 1 [default: the whole isotypic component]
    #[arg(long, value_name = "K", value_parser = index)]
    copy: Option<usize>,
}

impl Copies {
    pub fn subspace(&self, decomposed: &Decomposed) -> Result<Subspace> {
        decomposed.subspace(self.component.place(decomposed)?, self.copy)
    }
}

#[derive(Args)]
#[group(skip)]
pub(super) struct Basis {
    /// The basis of each copy
    ///
    /// `rows` are rows of the projector. `integral` is a reduced basis of an invariant lattice, in
    /// which the matrices are small algebraic integers. `orthogonal` is exact, with no square roots,
    /// and `unitary` is in floating point.
    #[arg(long, value_name = "KIND", default_value = "rows", value_parser = BasisChoice::NAMES)]
    basis: String,

    /// The real form: twice the dimension, unless the indicator is 1
    #[arg(long)]
    real: bool,
}

impl Basis {
    pub fn form(&self) -> BasisChoice {
        BasisChoice::new(&self.basis, self.real)
    }
}

#[derive(Args)]
pub(super) struct Elements {
    /// Elements of the group, in a file or typed, written as the generators are [default: the generators]
    #[arg(short, long, visible_alias = "elements", value_name = "FILE", value_hint = ValueHint::FilePath)]
    element: Vec<PathBuf>,
}

impl Elements {
    pub fn paths(&self) -> Vec<&Path> {
        self.element.iter().map(PathBuf::as_path).collect()
    }

    /// The elements on the space that is split, if any were given.
    pub fn read(&self, job: &Job) -> Result<Option<Representation>> {
        if self.element.is_empty() {
            return Ok(None);
        }
        let mut reader = Reader::new(job.control());
        reader.set_degree(job.problem.element_degree()?)?;
        if job.zero_based {
            reader.set_zero_based();
        }
        for (number, argument) in (1..).zip(&self.element) {
            input::add(&mut reader, argument, &format!("--element {number}"))?;
        }
        let reading = reader.finish_input()?;
        reading.notes.iter().for_each(|note| job.note(note));
        job.problem.carry(&reading.input, job.control()).map(Some)
    }
}

/// A matrix that commutes with the group.
#[derive(Args)]
#[group(id = "element", multiple = false)]
pub(super) struct Invariant {
    /// The matrix is the sum of these orbitals, counted from 1: the adjacency matrix of a graph
    #[arg(long, value_name = "R,...", value_delimiter = ',', value_parser = index)]
    orbital: Vec<usize>,

    /// The matrix has these rational coefficients, one for each orbital
    #[arg(long, value_name = "C,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = rational)]
    coefficients: Vec<Cyclotomic>,

    /// The matrix is in this JSON file: N x N and exact, as rows, packed or sparse
    #[arg(long, value_name = "M.json", value_hint = ValueHint::FilePath)]
    pub matrix: Option<PathBuf>,
}

pub(super) fn rational(text: &str) -> std::result::Result<Cyclotomic, serde_json::Error> {
    serde_json::from_value(text.trim().into()).map(|Number(value)| value)
}

impl Invariant {
    /// What is given outright, so that a bad file is refused before the split.
    pub fn read(&self, job: &Job) -> Result<Option<Element>> {
        let Some(path) = &self.matrix else {
            let given = Some(self.coefficients.clone()).filter(|x| !x.is_empty());
            return Ok(given.map(Element::Coefficients));
        };
        let degree = job.problem.points()?;
        let matrix = job.read_file(path, |json| read_matrix(json, degree, job.control()))?;
        Ok(Some(Element::Matrix(matrix)))
    }

    /// The sum of the orbitals, if any were named.
    pub fn orbitals(&self, decomposed: &Decomposed, job: &Job) -> Result<Option<Element>> {
        if self.orbital.is_empty() {
            return Ok(None);
        }
        let rank = decomposed.ring(job.control())?.orbitals.rank();
        let mut counts = vec![0i64; rank];
        for &orbital in &self.orbital {
            let missing = || format!("there is no orbital {}: the rank is {rank}", orbital + 1);
            *counts
                .get_mut(orbital)
                .ok_or_else(|| Error::Input(missing()))? += 1;
        }
        let counts = counts.into_iter().map(Cyclotomic::from);
        Ok(Some(Element::Coefficients(counts.collect())))
    }
}
