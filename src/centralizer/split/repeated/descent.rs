//! The search for a primitive idempotent over a given field, by descent into smaller corners.
//!
//! An element of the corner with an eigenvalue in the field has an eigenspace over the field. The
//! orthogonal projector onto it, or onto its complement, is the next corner.

use std::collections::HashSet;

use fastrand::Rng;

use super::corner::{Corner, Sparse, View};
use super::eigenvalues::{Eigenvalue, Eigenvalues};
use super::model::Subspace;
use crate::arith::{Cyclotomic, Matrix};
use crate::base::Result;

/// How many elements are tried alone, and mixed in sums.
const ATOMS: usize = 48;
/// How many ways down share the budget.
const WALKS: usize = 4;

/// The smallest corner found from `start`, within `budget` candidates. None is below rank `floor`.
pub(super) fn smallest<'a>(
    start: &Corner<'a>,
    floor: usize,
    budget: usize,
    rng: &mut Rng,
) -> Result<Corner<'a>> {
    let mut best = start.clone();
    for walk in 0..WALKS.min(budget) {
        if best.rank <= floor {
            break;
        }
        let mut descent = Descent {
            floor,
            budget: budget.div_ceil(WALKS),
            // After a dead end, take the first way down that chance offers.
            greedy: walk == 0,
            rng,
        };
        let corner = descent.walk(start.clone())?;
        if corner.rank < best.rank {
            best = corner;
        }
    }
    Ok(best)
}

struct Descent<'r> {
    floor: usize,
    budget: usize,
    greedy: bool,
    rng: &'r mut Rng,
}

/// An element that is no scalar on the corner, with its matrix and its adjoint's in each view.
struct Atom {
    exact: Sparse,
    matrices: Vec<[Matrix; 2]>,
}

/// A sum of atoms, each as (weight, atom, whether transposed).
type Candidate = Vec<(i64, usize, bool)>;

fn orbital(r: usize) -> Sparse {
    vec![(r, 1.into())]
}

impl Descent<'_> {
    fn walk<'a>(&mut self, mut corner: Corner<'a>) -> Result<Corner<'a>> {
        // Whether the corner came from a short vector, and so has small coefficients.
        let mut simple = corner.rank == corner.component.multiplicity;
        while corner.rank > self.floor && self.budget > 0 {
            let orbitals = corner.short_orbitals()?;
            let basis = || orbitals.iter().map(|&r| orbital(r));
            let mut next = None;
            if self.greedy {
                next = self.scan(&corner, basis(), false)?;
            }
            if next.is_none() {
                let short = corner.short_vectors(&orbitals)?;
                if let Some(moved) = simplest_image(&corner, &short, !simple)? {
                    simple = true;
                    corner = moved;
                    continue;
                }
                // Without a reduced lattice, the orbitals themselves are the best there is.
                next = match short.is_empty() {
                    true => self.scan(&corner, basis(), true)?,
                    false => self.scan(&corner, short.into_iter(), true)?,
                };
            }
            let Some(next) = next else { break };
            (corner, simple) = (next, false);
        }
        Ok(corner)
    }

    /// Tries the `elements`, their skew and symmetric parts, and then perhaps sums of them.
    fn scan<'a>(
        &mut self,
        corner: &Corner<'a>,
        elements: impl Iterator<Item = Sparse>,
        sums: bool,
    ) -> Result<Option<Corner<'a>>> {
        let eigenvalues = Eigenvalues::new(corner)?;
        let atoms = atoms(corner, &eigenvalues.views, elements)?;
        let size = |found: &Eigenvalue| found.nullity.min(corner.rank - found.nullity);
        let mut singles = (0..atoms.len()).flat_map(|i| {
            let symmetric = atoms[i].matrices[0][0] == atoms[i].matrices[0][1];
            let signs: &[i64] = if symmetric { &[0] } else { &[0, -1, 1] };
            let part = move |&sign| vec![(1, i, false), (sign, i, true)];
            signs.iter().map(part)
        });
        let mut best: Option<(Sparse, Eigenvalue)> = None;
        while self.budget > 0 && best.as_ref().is_none_or(|best| size(&best.1) > self.floor) {
            let candidate = match singles.next().filter(|_| self.greedy) {
                Some(single) => single,
                None if sums && best.is_none() && !atoms.is_empty() => self.random_sum(atoms.len()),
                None => break,
            };
            self.budget -= 1;
            let field = eigenvalues.views[0].model.field;
            let matrix = |view: usize| {
                let add = |sum: Matrix, &(weight, i, transposed): &(i64, usize, bool)| {
                    let term = &atoms[i].matrices[view][usize::from(transposed)];
                    sum.plus(field, field.integer(weight), term)
                };
                candidate.iter().fold(Matrix::zero(corner.rank), add)
            };
            let exact = || exact_sum(corner, &atoms, &candidate);
            if let Some(found) = eigenvalues.best(matrix, exact)?
                && best.as_ref().is_none_or(|x| size(&found) < size(&x.1))
            {
                best = Some((exact(), found));
            }
        }
        best.map(|(x, found)| cut(corner, &x, &found)).transpose()
    }

    /// A few atoms, mostly short ones. Half the sums are skew: their determinant is a square or 0.
    fn random_sum(&mut self, atoms: usize) -> Candidate {
        let (terms, reach) = (self.rng.usize(2..=5), self.rng.i64(1..=3));
        let skew = self.rng.bool();
        let mut sum = Vec::new();
        for _ in 0..terms {
            let weight = self.rng.i64(1..=reach) * if self.rng.bool() { 1 } else { -1 };
            let i = self.rng.usize(..atoms).min(self.rng.usize(..2 * atoms));
            let transposed = self.rng.bool();
            sum.push((weight, i, transposed));
            if skew {
                sum.push((-weight, i, !transposed));
            }
        }
        sum
    }
}

fn atoms(
    corner: &Corner,
    views: &[View],
    elements: impl Iterator<Item = Sparse>,
) -> Result<Vec<Atom>> {
    let (mut seen, mut atoms) = (HashSet::new(), Vec::new());
    let field = views[0].model.field;
    for exact in elements {
        corner.component.control.check()?;
        let Some([x, adjoint]) = views[0].compressed(&exact) else {
            continue;
        };
        let normalized = |x: Matrix| x.clone().shifted(field, x.at(0, 0)).entries;
        let x = normalized(x);
        if x.iter().all(|&entry| entry == 0) || !seen.insert(x) {
            continue;
        }
        seen.insert(normalized(adjoint));
        let matrices: Option<_> = views.iter().map(|view| view.compressed(&exact)).collect();
        atoms.extend(matrices.map(|matrices| Atom { exact, matrices }));
        if atoms.len() == ATOMS {
            break;
        }
    }
    Ok(atoms)
}

fn exact_sum(corner: &Corner, atoms: &[Atom], candidate: &Candidate) -> Sparse {
    let orbitals = corner.component.algebra.orbitals();
    let terms = candidate.iter().flat_map(|&(weight, i, transposed)| {
        atoms[i].exact.iter().map(move |(r, c)| {
            let transpose = orbitals[*r].transpose;
            let r = if transposed { transpose } else { *r };
            (r, Cyclotomic::combination([(weight, c)]))
        })
    });
    terms.collect()
}

/// The image of e (x - λ) e, or its complement in the corner if that is smaller.
pub(super) fn cut<'a>(corner: &Corner<'a>, x: &Sparse, found: &Eigenvalue) -> Result<Corner<'a>> {
    let complement = 2 * found.nullity < corner.rank;
    corner.derive(found.nullity.min(corner.rank - found.nullity), |view| {
        let (field, [x, adjoint]) = (view.model.field, view.compressed(x)?);
        let x = x.shifted(field, view.embedding.value(&found.value)?);
        let adjoint = adjoint.shifted(field, view.embedding.conjugate().value(&found.value)?);
        let mut e = Subspace::image(field, &x, &adjoint)?.projector(field);
        if complement {
            e = Matrix::identity(corner.rank).plus(field, field.neg(1), &e);
        }
        Some(view.subspace.expand(field, &e))
    })
}

/// The corner of the image of the first `short` vector of least rank: if that rank is smaller, or
/// if the corner is to be moved `anyway`.
fn simplest_image<'a>(
    corner: &Corner<'a>,
    short: &[Sparse],
    anyway: bool,
) -> Result<Option<Corner<'a>>> {
    let view = corner.view(0)?;
    let ranked = |x| Some((view.moved(x, None)?.dimension(), x));
    let ranks = short.iter().filter_map(ranked).filter(|entry| entry.0 > 0);
    let best = ranks.min_by_key(|entry| entry.0);
    let Some((rank, x)) = best.filter(|entry| anyway || entry.0 < corner.rank) else {
        return Ok(None);
    };
    let projector = |view: &View| Some(view.moved(x, None)?.projector(view.model.field));
    corner.derive(rank, projector).map(Some)
}
