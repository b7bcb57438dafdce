//! Checks that a matrix, exact or in floating point, commutes with the group or lies in the algebra.

use rayon::prelude::*;

use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::Orbitals;
use crate::group::{Monomial, Permutation, Representation};
use crate::linalg::{PackedMatrix, SparseMatrix};
use crate::module::{Decomposed, packed};

/// The rows between two looks at the cancellation flag.
const CHUNK: usize = 1 << 10;

/// A matrix, with what decides whether two of its entries count as equal.
pub(super) trait Judge: Sync {
    type Entry;
    /// The end of the refusal.
    const ADVICE: &'static str = "";

    fn matrix(&self) -> &SparseMatrix<Self::Entry>;

    /// `None` if the entry at `place` is `x` turned by `phase`. Otherwise `x`, what the entry must be, and
    /// what it is. An entry that is not stored is 0.
    fn misfit(&self, x: Option<&Self::Entry>, phase: u32, place: [u32; 2]) -> Option<[String; 3]>;
}

/// An exact matrix, and the order of the group's phases.
struct Exact<'a>(&'a SparseMatrix<Cyclotomic>, u32);

impl Judge for Exact<'_> {
    type Entry = Cyclotomic;

    fn matrix(&self) -> &SparseMatrix<Cyclotomic> {
        self.0
    }

    fn misfit(&self, x: Option<&Cyclotomic>, phase: u32, [i, j]: [u32; 2]) -> Option<[String; 3]> {
        let zero = Cyclotomic::from(0);
        let [x, found] = [x, self.0.get(i as usize, j)].map(|entry| entry.unwrap_or(&zero));
        let expected = x.turned(phase, self.1);
        (*found != expected).then(|| [x, &expected, found].map(ToString::to_string))
    }
}

/// Refuses an exact matrix that has no blocks, and names an entry.
pub(super) fn check_invariant(
    decomposed: &Decomposed,
    matrix: &SparseMatrix<Cyclotomic>,
    control: &Control,
) -> Result<()> {
    check_square([matrix.height(), matrix.width], decomposed.points()?)?;
    match &decomposed.representation {
        None => {
            let relations = &decomposed.ring(control)?.orbitals;
            check_in_algebra(relations, &Exact(matrix, 1), control)
        }
        Some(Representation::Monomial(given)) => {
            check_commutes(given, &Exact(matrix, given.root()), control)
        }
        Some(given) => check_products(given, matrix, control),
    }
}

/// Refuses a matrix of another `shape` than `degree` x `degree`.
pub(super) fn check_square([height, width]: [usize; 2], degree: usize) -> Result<()> {
    if [height, width] != [degree; 2] {
        let cause = format!("the matrix is {height} x {width}, but the group has degree {degree}");
        return Err(Error::Input(cause));
    }
    Ok(())
}

fn does_not_commute(generator: usize, cause: String) -> Error {
    let number = generator + 1;
    Error::Input(format!(
        "the matrix does not commute with generator {number}: {cause}"
    ))
}

/// A place in a matrix, counted from 1.
fn shown([i, j]: [u32; 2]) -> String {
    format!("({}, {})", i + 1, j + 1)
}

/// A generator permutes the places, so it is enough that it takes each stored entry to its like.
pub(super) fn check_commutes<J: Judge>(
    given: &Monomial,
    judge: &J,
    control: &Control,
) -> Result<()> {
    let generators = given.group().generators();
    let root = given.root();
    for (index, g) in generators.iter().map(Permutation::images).enumerate() {
        control.report("invariance", index, generators.len())?;
        let fault = |i: u32| {
            judge.matrix().row(i as usize).find_map(|(j, x)| {
                let phase = match root {
                    1 => 0,
                    _ => (given.phase(index, j) + root - given.phase(index, i)) % root,
                };
                let image = [g[i as usize], g[j as usize]];
                let [x, expected, found] = judge.misfit(Some(x), phase, image)?;
                let [place, image] = [[i, j], image].map(shown);
                let cause = format!(
                    "its entry {place} is {x}, so {image} must be {expected}, but it is {found}"
                );
                Some(does_not_commute(index, cause + J::ADVICE))
            })
        };
        let chunk = |start: usize| {
            let mut rows = start as u32..g.len().min(start + CHUNK) as u32;
            control.check().err().or_else(|| rows.find_map(fault))
        };
        let starts = (0..g.len()).into_par_iter().step_by(CHUNK);
        starts.find_map_first(chunk).map_or(Ok(()), Err)?;
    }
    Ok(())
}

/// The algebra of relations holds the matrices that are constant on each.
pub(super) fn check_in_algebra(
    relations: &Orbitals,
    judge: &impl Judge,
    control: &Control,
) -> Result<()> {
    let pairs = Vec::from_iter(relations.list().iter().map(|relation| relation.pair));
    let entry = |&(i, j): &(u32, u32)| judge.matrix().get(i as usize, j);
    let entries = Vec::from_iter(pairs.iter().map(entry));
    for i in 0..relations.degree() as u32 {
        control.report("invariance", i as usize, relations.degree())?;
        for (j, r) in (0..).zip(relations.row(i)) {
            if let Some([x, _, found]) = judge.misfit(entries[r as usize], 0, [i, j]) {
                let [first, second] = [pairs[r as usize].into(), [i, j]].map(shown);
                return Err(Error::Input(format!(
                    "the matrix is not in the algebra: {first} and {second} are in one relation, but have \
                     the entries {x} and {found}"
                )));
            }
        }
    }
    Ok(())
}

/// Generators that are not monomial mix the entries, so the two products are compared.
fn check_products(
    given: &Representation,
    matrix: &SparseMatrix<Cyclotomic>,
    control: &Control,
) -> Result<()> {
    let width = matrix.width;
    let matrix = PackedMatrix::from_sparse(matrix, control)?;
    for (index, g) in packed(given, control)?.iter().enumerate() {
        let [left, right] = [g.times(&matrix, control)?, matrix.times(g, control)?];
        let mut pairs = left.numbers().zip(right.numbers());
        if let Some(at) = pairs.position(|(x, y)| x != y) {
            let place = shown([at / width, at % width].map(|i| i as u32));
            let cause = format!("their two products differ at the entry {place}");
            return Err(does_not_commute(index, cause));
        }
    }
    Ok(())
}
