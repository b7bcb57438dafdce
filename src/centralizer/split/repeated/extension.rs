//! The last resort for a corner: adjoin an eigenvalue t of a Hermitian element h.
//!
//! If h has the polynomial g, then (g(h) - g(t)) / ((h - t) g'(t)) projects onto that eigenspace.

use fastrand::Rng;

use super::corner::{Corner, Sparse, View};
use crate::arith::modular::univariate;
use crate::arith::number::real;
use crate::arith::{AbelianField, Cyclotomic, Embedding, Matrix, PrimeField, Width, height};
use crate::base::{Control, Error, Result};
use crate::centralizer::split::decomposition::{Extension, Projector};
use crate::centralizer::split::unlucky;

const DIGITS: usize = 30;
const TRIES: usize = 12;

/// One primitive projector for each root of an irreducible polynomial.
pub(super) fn projectors(corner: &Corner, rng: &mut Rng) -> Result<Vec<Projector>> {
    let (control, rank) = (corner.component.control, corner.idempotent.len());
    let numbers = corner.rank * corner.component.multiplicity * rank;
    if numbers > control.limits().output_entries {
        return Err(Error::Limit(format!(
            "an extension of degree {} would take {numbers} numbers, above the limit of {}; \
             a larger search budget may avoid it",
            corner.rank,
            control.limits().output_entries
        )));
    }
    let i = Cyclotomic::root_of_unity(4, 1);
    let mut complex = corner.clone();
    complex.field = corner.field.join(&AbelianField::of([&i], control)?)?;
    // Over a real field, every Hermitian element of a quaternionic corner has double eigenvalues.
    for (corner, unit) in [(corner, Cyclotomic::from(1)), (&complex, &i + &1.into())] {
        for round in 0..TRIES {
            let x = random_element(corner, round, rng)?;
            let hermitian = |view: &View| {
                let (field, [x, adjoint]) = (view.model.field, view.compressed(&x)?);
                let scaled = Matrix::zero(x.height).plus(field, view.embedding.value(&unit)?, &x);
                Some(scaled.plus(field, view.embedding.conjugate().value(&unit)?, &adjoint))
            };
            let polynomial = corner
                .lift(|view| Some(hermitian(view)?.characteristic_polynomial(view.model.field)))?;
            if is_irreducible(&polynomial, &corner.field, control)? {
                let powers = corner.lift(|view| eigenprojector(view, hermitian(view)?))?;
                let powers = powers.chunks(rank).map(<[_]>::to_vec).collect();
                return Ok(with_each_root(powers, polynomial));
            }
        }
    }
    Err(unlucky(
        "no Hermitian element had an irreducible polynomial",
    ))
}

/// A sum of short orbitals, longer in each round.
fn random_element(corner: &Corner, round: usize, rng: &mut Rng) -> Result<Sparse> {
    let view = corner.view(0)?;
    let field = view.model.field;
    let acts = |&r: &usize| {
        let x = view.subspace.compress(field, &view.model.basis(r));
        x.clone().shifted(field, x.at(0, 0)) != Matrix::zero(x.height)
    };
    let orbitals = corner.short_orbitals()?.into_iter().filter(acts);
    let reach = 1 + round as i64;
    let term = |r| (r, rng.i64(-reach..=reach).into());
    Ok(orbitals.take(2 << round).map(term).collect())
}

/// Whether the polynomial is irreducible modulo some prime, which proves it so over the field.
fn is_irreducible(
    polynomial: &[Cyclotomic],
    abelian: &AbelianField,
    control: &Control,
) -> Result<bool> {
    let degree = polynomial.len() - 1;
    for field in PrimeField::all(Width::Word, abelian.conductor(), 1).take(6 * degree) {
        let Some(f) = Embedding::new(field, abelian.conductor()).values(polynomial) else {
            continue;
        };
        if !univariate::is_squarefree(field, &f) {
            return Ok(false);
        }
        if univariate::degree_parts(field, &f, control)?[0].degree == degree {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The elements by which 1, t, t^2, ... are multiplied in the projector, one after the other.
fn eigenprojector(view: &View, h: Matrix) -> Option<Vec<u64>> {
    let (field, size) = (view.model.field, h.height);
    let g = h.characteristic_polynomial(field);
    let mut weight = univariate::inverse_mod(field, &univariate::derivative(field, &g), &g)?;
    // The coefficients of (g(h) - g(t)) / (h - t) in t, from the top down, by Horner's rule.
    let mut quotient = vec![Matrix::identity(size)];
    for &c in g[1..size].iter().rev() {
        let product = quotient[quotient.len() - 1].times(field, &h);
        quotient.push(product.shifted(field, field.neg(c)));
    }
    let mut powers = vec![vec![0; size * size]; size];
    for coefficient in quotient.iter().rev() {
        for (power, &c) in powers.iter_mut().zip(&weight) {
            field.add_multiple(power, c, &coefficient.entries);
        }
        weight = univariate::product_mod(field, &weight, &[0, 1], &g);
    }
    let element = |x: Vec<u64>| {
        view.model
            .element(&view.subspace.expand(field, &Matrix::new(size, size, x)))
    };
    Some(powers.into_iter().flat_map(element).collect())
}

/// The projector with these `powers` at each root of the polynomial, ascending.
pub(super) fn with_each_root(
    powers: Vec<Vec<Cyclotomic>>,
    polynomial: Vec<Cyclotomic>,
) -> Vec<Projector> {
    // The distance between roots, and their sensitivity, are bounded through the height.
    let bits = 8 * DIGITS as u64 + 4 * polynomial.len() as u64 * (height(&polynomial) + 4);
    let roots = real::roots(&polynomial, bits);
    let decimals = |digits| Vec::from_iter(roots.iter().map(|root| real::decimal(root, digits)));
    // More digits are given only where two roots agree in those.
    let mut digits = DIGITS;
    while digits < bits as usize && decimals(digits - 2).windows(2).any(|x| x[0] == x[1]) {
        digits *= 2;
    }
    let projector = |root: String| Projector {
        powers: powers.clone(),
        extension: Some(Extension {
            polynomial: polynomial.clone(),
            root,
        }),
    };
    decimals(digits).into_iter().map(projector).collect()
}
