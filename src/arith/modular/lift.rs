//! From residues back to exact numbers: Chinese remainders, rational reconstruction, and the
//! proof that an algebraic integer is zero.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

use super::embedding::{Coordinates, Embedding};
use super::field::{PrimeField, Width};
use crate::arith::number::{AbelianField, Cyclotomic};
use crate::base::{Control, Error, Result};

/// A fraction is believed when it is this many bits shorter than its modulus.
const MARGIN: u64 = 20;
/// The most primes spent on one lift.
const MAX_PRIMES: usize = 4000;
/// The most primes in a row at which a computation may break down.
const MAX_UNLUCKY: usize = 40;

/// The numerator and denominator of a short fraction with this residue, if there is one.
pub(crate) fn small_fraction(field: PrimeField, residue: u64) -> Option<(i64, u64)> {
    shortest_fraction(field, residue, MARGIN)
}

/// The shortest fraction with this residue, if it is `margin` bits shorter than the prime.
pub(crate) fn shortest_fraction(
    field: PrimeField,
    residue: u64,
    margin: u64,
) -> Option<(i64, u64)> {
    let (mut rests, mut weights) = ((field.prime() as i64, residue as i64), (0i64, 1i64));
    let (mut largest, mut best) = (1 << margin, (residue == 0).then_some((0, 1)));
    while rests.1 != 0 && rests.0 > largest {
        let quotient = rests.0 / rests.1;
        if quotient > largest {
            largest = quotient;
            best = Some((rests.1 * weights.1.signum(), weights.1.unsigned_abs()));
        }
        rests = (rests.1, rests.0 - quotient * rests.1);
        weights = (weights.1, weights.0 - quotient * weights.1);
    }
    best
}

/// As [`small_fraction`]: a short fraction shows as a large quotient in Euclid's algorithm.
fn fraction(residue: &BigInt, modulus: &BigInt) -> Option<BigRational> {
    let mut rests = (modulus.clone(), residue.clone());
    let mut weights = (BigInt::zero(), BigInt::one());
    // A longer modulus has more quotients that could be large by chance.
    let margin = MARGIN + u64::from(modulus.bits().ilog2());
    while !rests.1.is_zero() {
        let (quotient, rest) = rests.0.div_rem(&rests.1);
        if quotient.bits() > margin {
            return Some(BigRational::new(rests.1, weights.1));
        }
        let weight = weights.0 - quotient * &weights.1;
        (rests, weights) = ((rests.1, rest), (weights.1, weight));
    }
    None
}

/// What is known of a list of numbers. Those that have agreed everywhere share one class.
struct Residues {
    conductor: u64,
    modulus: BigInt,
    class: Vec<usize>,
    /// For each class, its non-zero coordinates.
    coordinates: Vec<Vec<(u64, BigInt)>>,
}

impl Residues {
    /// Takes in one prime; `images[σ][i]` is number i under the twist σ.
    fn absorb(
        &mut self,
        abelian: &AbelianField,
        embedding: &Embedding,
        images: &[Vec<u64>],
        control: &Control,
    ) -> Result<()> {
        let (field, transform) = (embedding.field, Coordinates::new(abelian, embedding));
        let inverse = field.invert(field.big(&self.modulus));
        self.class.resize(images[0].len(), 0);
        let (mut classes, mut coordinates) = (HashMap::new(), Vec::new());
        for (i, class) in self.class.iter_mut().enumerate() {
            control.check()?;
            let key = (*class, images.iter().map(|row| row[i]).collect::<Vec<_>>());
            *class = *classes.entry(key).or_insert_with_key(|(old, values)| {
                let mut known = self.coordinates[*old].iter().peekable();
                let merge = |(e, residue)| {
                    let before = known.next_if(|term| term.0 == e);
                    if before.is_none() && residue == 0 {
                        return None;
                    }
                    let before = before.map_or_else(BigInt::zero, |term| term.1.clone());
                    let step = field.mul(field.sub(residue, field.big(&before)), inverse);
                    Some((e, before + &self.modulus * step))
                };
                let residues = (0..).zip(transform.residues(values));
                coordinates.push(residues.filter_map(merge).collect());
                coordinates.len() - 1
            });
        }
        self.coordinates = coordinates;
        self.modulus *= field.prime();
        Ok(())
    }

    fn reconstruct(&self, control: &Control) -> Result<Option<Vec<Cyclotomic>>> {
        // The numbers tend to share a denominator, which saves nearly all of Euclid's algorithm.
        let mut common = BigInt::one();
        let mut values = Vec::new();
        for coordinates in &self.coordinates {
            let mut terms = Vec::new();
            for (e, residue) in coordinates {
                control.check()?;
                let mut numerator = residue * &common % &self.modulus;
                if &numerator * 2 > self.modulus {
                    numerator -= &self.modulus;
                }
                if numerator.abs().bits() + MARGIN + 6 < self.modulus.bits() {
                    terms.push((*e, BigRational::new_raw(numerator, common.clone())));
                } else if let Some(value) = fraction(residue, &self.modulus) {
                    common = common.lcm(value.denom());
                    terms.push((*e, value));
                } else {
                    return Ok(None);
                }
            }
            values.push(Cyclotomic::from_rational_terms(self.conductor, &terms));
        }
        let value = |&class: &usize| values[class].clone();
        Ok(Some(self.class.iter().map(value).collect()))
    }
}

/// The numbers of `abelian` whose images `compute` gives, under any embedding.
///
/// `compute` returns `None` at an unlucky prime. Primes are added until a reconstruction holds at
/// one that it has not seen. That is strong evidence and no proof: see [`vanishes`].
pub(crate) fn lift(
    abelian: &AbelianField,
    width: Width,
    control: &Control,
    compute: impl Fn(&Embedding) -> Result<Option<Vec<u64>>> + Sync,
) -> Result<Vec<Cyclotomic>> {
    let conductor = abelian.conductor();
    let mut residues = Residues {
        conductor,
        modulus: BigInt::one(),
        class: Vec::new(),
        coordinates: vec![Vec::new()],
    };
    let (mut guess, mut unlucky): (Option<Vec<Cyclotomic>>, _) = (None, 0);
    let fields = PrimeField::all(width, conductor, 1).take(MAX_PRIMES);
    for (count, field) in fields.enumerate() {
        control.check()?;
        let embedding = Embedding::new(field, conductor);
        let first = compute(&embedding)?;
        if let Some(guess) =
            guess.take_if(|guess| first.is_some() && embedding.values(guess) == first)
        {
            return Ok(guess);
        }
        let twists = embedding.twists(abelian);
        let others = twists[1..].par_iter().map(&compute);
        let others: Vec<_> = others.collect::<Result<_>>()?;
        let images: Option<Vec<_>> = [first].into_iter().chain(others).collect();
        let Some(images) = images else {
            unlucky += 1;
            if unlucky == MAX_UNLUCKY {
                break;
            }
            continue;
        };
        unlucky = 0;
        residues.absorb(abelian, &embedding, &images, control)?;
        // Long numbers are tried less often, as each try is quadratic in their length.
        if count % (1 + count / 8) == 0 {
            guess = residues.reconstruct(control)?;
        }
    }
    Err(Error::Failed(
        "a result could not be lifted from its residues".into(),
    ))
}

/// As [`lift`], for rational numbers.
pub(crate) fn lift_rationals(
    width: Width,
    control: &Control,
    compute: impl Fn(PrimeField) -> Result<Option<Vec<u64>>> + Sync,
) -> Result<Vec<Cyclotomic>> {
    let rationals = AbelianField::rationals();
    lift(&rationals, width, control, |at| compute(at.field))
}

/// Decides exactly whether some numbers of `abelian` are all zero.
///
/// The caller knows an integer D such that D times each is an algebraic integer with all conjugates
/// below 2^bits. `is_zero` tests their images, or returns `None` at a prime that divides D. An
/// algebraic integer that every embedding modulo p kills is divisible by p, and a non-zero multiple
/// of M has a conjugate of absolute value at least M.
pub(crate) fn vanishes(
    abelian: &AbelianField,
    bits: u64,
    control: &Control,
    is_zero: impl Fn(&Embedding) -> Result<Option<bool>> + Sync,
) -> Result<bool> {
    let mut covered = 0;
    for field in PrimeField::all(Width::Word, abelian.conductor(), 1) {
        let twists = Embedding::new(field, abelian.conductor()).twists(abelian);
        let answer = |twist| control.check().and_then(|()| is_zero(twist));
        let answers: Vec<_> = twists.par_iter().map(answer).collect::<Result<_>>()?;
        if answers.contains(&Some(false)) {
            return Ok(false);
        }
        if !answers.contains(&None) {
            covered += u64::from(field.prime().ilog2());
        }
        if covered >= bits {
            break;
        }
    }
    Ok(covered >= bits)
}

/// The bits of the least common denominator D of `numbers`, or of the largest conjugate of D times
/// one of them if that is more. Heights add up to the bound that [`vanishes`] needs.
pub(crate) fn height<'a>(numbers: impl IntoIterator<Item = &'a Cyclotomic> + Clone) -> u64 {
    let denominator = Cyclotomic::common_denominator(numbers.clone()).bits();
    let excess =
        |x: &Cyclotomic| (x.numerator_bound().bits() + 1).saturating_sub(x.denominator().bits());
    denominator + numbers.into_iter().map(excess).max().unwrap_or(0)
}
