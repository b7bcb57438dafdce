//! Splits a repeated component into Hermitian primitive projectors, over as small a field as the
//! budget reaches: the character field, a larger cyclotomic field, or an extension.

mod corner;
mod cyclic;
mod descent;
mod eigenvalues;
mod extension;
mod model;
mod norms;

use std::sync::Arc;

use fastrand::Rng;
use num_integer::Integer;

use self::corner::{Corner, Sparse};
pub(crate) use self::model::{Model, Subspace, Summand};
use super::decomposition::{Component, Projector};
use super::{SplitOptions, unlucky};
use crate::arith::{
    AbelianField, Conjugator, Cyclotomic, Embedding, Matrix, Width, gauss_sum, lift, rational_part,
};
use crate::base::{Control, Result};
use crate::centralizer::algebra::Algebra;

/// The most larger cyclotomic fields that are tried.
const LARGER_FIELDS: usize = 12;

/// Gives the coefficients of a frame's projectors, one after the other.
type Solver<'s> = &'s mut dyn FnMut(&OrthogonalParts) -> Result<Vec<Cyclotomic>>;

/// An orthogonal decomposition of a component, by Gram-Schmidt on images of one corner.
pub(super) struct OrthogonalParts<'a> {
    pub field: AbelianField,
    corner: Corner<'a>,
    /// The elements that move the corner, each with the dimension that it adds.
    moves: Vec<(Sparse, usize)>,
}

impl<'a> OrthogonalParts<'a> {
    fn new(corner: Corner<'a>) -> Result<Self> {
        let (view, k) = (corner.view(0)?, corner.component.multiplicity);
        let (field, orbitals) = (view.model.field, corner.short_orbitals()?);
        let short = corner.short_vectors(&orbitals)?;
        let mut taken = Matrix::zero(k);
        let mut moves = Vec::new();
        let mut left = k;
        let basis = orbitals.iter().map(|&r| vec![(r, 1.into())]);
        for x in short.into_iter().chain(basis) {
            corner.component.control.check()?;
            let Some(part) = view.moved(&x, Some(&taken)).filter(|x| x.dimension() > 0) else {
                continue;
            };
            taken = taken.plus(field, 1, &part.projector(field));
            moves.push((x, part.dimension()));
            left -= part.dimension();
            if left == 0 {
                return Ok(Self {
                    field: corner.field.clone(),
                    corner,
                    moves,
                });
            }
        }
        Err(unlucky("the images of a corner did not span its component"))
    }

    /// The model under `embedding`, and the subspaces in it. `None` at an unlucky prime.
    pub fn at(&self, embedding: &Embedding) -> Result<Option<(Arc<Model>, Vec<Subspace>)>> {
        let Some(view) = self.corner.at(embedding)? else {
            return Ok(None);
        };
        let (field, k) = (embedding.field, self.corner.component.multiplicity);
        let mut taken = Matrix::zero(k);
        let mut parts = Vec::new();
        for (x, dimension) in &self.moves {
            let part = view.moved(x, Some(&taken));
            let Some(part) = part.filter(|part| part.dimension() == *dimension) else {
                return Ok(None);
            };
            taken = taken.plus(field, 1, &part.projector(field));
            parts.push(part);
        }
        Ok(Some((view.model, parts)))
    }

    /// The coefficients of the projectors, one after the other.
    fn solve(&self) -> Result<Vec<Cyclotomic>> {
        let control = self.corner.component.control;
        lift(&self.field, Width::Word, control, |embedding| {
            Ok(self.at(embedding)?.map(|(model, parts)| {
                let element = |part: &Subspace| model.element(&part.projector(model.field));
                parts.iter().flat_map(element).collect()
            }))
        })
    }

    fn corners(&self, coefficients: &[Cyclotomic]) -> Vec<Corner<'a>> {
        let parts = coefficients.chunks(self.corner.idempotent.len());
        let corner = |(idempotent, step): (&[Cyclotomic], &(Sparse, usize))| Corner {
            idempotent: idempotent.to_vec(),
            rank: step.1,
            field: self.field.clone(),
            component: self.corner.component,
        };
        parts.zip(&self.moves).map(corner).collect()
    }
}

/// The least rank of an idempotent over `field` that the type of the component allows.
fn floor(quaternionic: bool, field: &AbelianField) -> usize {
    1 + usize::from(quaternionic && field.is_real())
}

/// The primitive projectors of a `component` with this character `field`. A `solver` takes the place
/// of the formula for the projector onto a vector.
pub(super) fn projectors(
    component: &Summand,
    field: &AbelianField,
    options: &SplitOptions,
    solver: Option<Solver>,
) -> Result<Vec<Projector>> {
    if component.multiplicity == 1 {
        return Ok(vec![Projector::cyclotomic(component.central.to_vec())]);
    }
    let quaternionic = component.indicator()? < 0;
    // The generator is the component's own, so that every method gives the same projectors.
    let (budget, rng) = (options.search_budget, &mut Rng::with_seed(options.seed));
    let full = Corner::full(component, field.clone());
    let mut corner = descent::smallest(&full, floor(quaternionic, &full.field), budget, rng)?;
    if corner.rank > 1
        && budget > 0
        && !quaternionic
        && let Some(primitive) = cyclic::primitive(&full)?
    {
        corner = primitive;
    }
    while corner.rank > 1 && budget > 0 {
        let Some(smaller) = over_larger_field(&corner, quaternionic, budget, rng)? else {
            break;
        };
        corner = smaller;
    }
    if budget > 0
        && let Some(better) = over_least_field(&full, &corner, quaternionic)?
    {
        corner = better;
    }
    let frame = OrthogonalParts::new(corner)?;
    let coefficients = match solver.filter(|_| frame.corner.rank == 1) {
        Some(solver) => solver(&frame)?,
        None => frame.solve()?,
    };
    let mut projectors = Vec::new();
    for corner in frame.corners(&coefficients) {
        if corner.rank == 1 {
            projectors.push(Projector::cyclotomic(corner.idempotent));
        } else {
            projectors.extend(extension::projectors(&corner, rng)?);
        }
    }
    Ok(projectors)
}

/// A corner of rank 1 from a norm equation, over a smaller field than the one `found` needs.
fn over_least_field<'a>(
    full: &Corner<'a>,
    found: &Corner,
    quaternionic: bool,
) -> Result<Option<Corner<'a>>> {
    let needed = found.field.degree() * found.rank;
    let base = full.field.degree();
    if found.rank == 1 && needed <= base * floor(quaternionic, &full.field) {
        return Ok(None);
    }
    let is_better = |field: &AbelianField| field.degree() < needed + usize::from(found.rank > 1);
    for field in larger_fields(full)?.into_iter().filter(is_better) {
        if floor(quaternionic, &field) == 1
            && let Some(corner) = cyclic::primitive(&Corner::full(full.component, field))?
        {
            return Ok(Some(corner));
        }
    }
    Ok(None)
}

/// A divisor of the Schur index of a component, from its local indices.
pub(crate) fn index_divisor(
    algebra: &Algebra,
    component: &Component,
    control: &Control,
) -> Result<usize> {
    let isotypic = Summand::of(algebra, component, control);
    let field = AbelianField::of(&component.central, control)?;
    cyclic::index_divisor(&Corner::full(&isotypic, field))
}

/// A smaller corner over the first larger field that gives one.
fn over_larger_field<'a>(
    corner: &Corner<'a>,
    quaternionic: bool,
    budget: usize,
    rng: &mut Rng,
) -> Result<Option<Corner<'a>>> {
    for field in larger_fields(corner)? {
        let floor = floor(quaternionic, &field);
        // Roots of unity show as eigenvalues in the whole component; chance is kinder in a corner.
        let full = Corner::full(corner.component, field.clone());
        let mut extended = corner.clone();
        extended.field = field;
        for start in [full, extended].iter().filter(|_| floor < corner.rank) {
            let found = descent::smallest(start, floor, budget.div_ceil(4), rng)?;
            if found.rank < corner.rank {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Small abelian extensions that could split the corner, the smallest first.
///
/// They adjoin a small square root or root of unity, or one whose order divides an orbit's size: an
/// orbital of length 1 is a permutation matrix, and has such eigenvalues.
fn larger_fields(corner: &Corner) -> Result<Vec<AbelianField>> {
    let (algebra, base) = (corner.component.algebra, &corner.field);
    let divides = |m: u64| (0..algebra.orbits()).any(|r| algebra.exact_size(r) % m == 0.into());
    let suits = |&m: &u64| m % 4 != 2 && (m <= 9 || divides(m));
    let orders = (3..=algebra.rank().clamp(9, 2000) as u64).filter(suits);
    let roots = orders.map(|m| Cyclotomic::root_of_unity(m, 1));
    let surds = [5, -7, 8, -8, -11, 13, -19, -23].map(|discriminant| gauss_sum(&[discriminant]));
    let mut fields: Vec<AbelianField> = Vec::new();
    for x in roots.chain(surds) {
        if base.conductor().lcm(&x.conductor()) > AbelianField::MAX_CONDUCTOR {
            continue;
        }
        let field = base.join(&AbelianField::of([&x], corner.component.control)?)?;
        let degree = field.degree() / base.degree();
        if degree.gcd(&corner.rank) > 1 && !fields.contains(&field) {
            fields.push(field);
        }
    }
    // Q(i) goes before the field of the cube roots of unity: its numbers are easier to read.
    fields.sort_by_key(|field| (field.degree(), field.conductor() != 4, field.conductor()));
    fields.truncate(LARGER_FIELDS);
    Ok(fields)
}

/// The images of a component's projectors under an automorphism that is ζ -> ζ^a on the n-th roots
/// of unity.
pub(super) fn conjugates(
    projectors: &[Projector],
    (mut a, n): (u64, u64),
    conjugator: &mut Conjugator,
) -> Vec<Projector> {
    let conductor = Cyclotomic::common_conductor(projectors.iter().flat_map(Projector::numbers));
    while a.gcd(&conductor) > 1 {
        a += n;
    }
    let mut images = Vec::new();
    while let Some(projector) = projectors.get(images.len()) {
        let mut conjugate = |x: &Vec<_>| conjugator.apply(x, a);
        let mut powers: Vec<_> = projector.powers.iter().map(&mut conjugate).collect();
        match &projector.extension {
            None => images.push(Projector::cyclotomic(powers.remove(0))),
            // The projectors for all the roots stand together, and are conjugated together.
            Some(t) => images.extend(extension::with_each_root(powers, conjugate(&t.polynomial))),
        }
    }
    images
}

/// Orthogonal rational projectors that sum to the Galois orbit of `component`, as small as can be
/// found, each with the number of copies of the irreducible that it takes in.
pub(crate) fn rational_projectors(
    algebra: &Algebra,
    component: &Component,
    control: &Control,
) -> Result<Vec<(usize, Vec<Cyclotomic>)>> {
    let degree = component.character_field.degree;
    let trace = |x: &[Cyclotomic]| galois_trace(x, degree);
    let own = component.projectors.iter().map(Projector::coefficients);
    let own: Option<Vec<_>> = own.collect();
    if let Some(own) = own.filter(|_| component.field == component.character_field) {
        return Ok(own.into_iter().map(|x| (1, trace(x))).collect());
    }
    let isotypic = Summand::of(algebra, component, control);
    let full = Corner::full(&isotypic, AbelianField::of(&component.central, control)?);
    let floor = floor(component.indicator < 0, &full.field);
    let budget = SplitOptions::default().search_budget;
    let smallest = descent::smallest(&full, floor, budget, &mut Rng::with_seed(0))?;
    let frame = OrthogonalParts::new(smallest)?;
    let rational = |corner: &Corner| (corner.rank, trace(&corner.idempotent));
    Ok(frame
        .corners(&frame.solve()?)
        .iter()
        .map(rational)
        .collect())
}

/// The sum of the conjugates of an element over a field of this `degree`.
pub(super) fn galois_trace(x: &[Cyclotomic], degree: usize) -> Vec<Cyclotomic> {
    let trace = |c| Cyclotomic::combination([(degree, &rational_part(c))]);
    x.iter().map(trace).collect()
}
