//! The proof that some elements, which sum to the identity, are the primitive central idempotents.
//!
//! Take any x modulo a prime. If f_i(x) e_i = 0 for coprime, squarefree f_i, then e_i is the spectral
//! projector of x for the roots of f_i, and so idempotent; enough primes make that exact. Let ε_a be
//! the projector for the root a. If ε_a y ε_b is not 0 for any two roots of f_i, then e_i A e_i has
//! the dimension k_i² or more. Those sum to the rank, so each is a full matrix algebra, and a direct
//! summand. A poor x or y can only make the proof fail, and then another is tried.

use fastrand::Rng;
use num_integer::Integer;
use rayon::prelude::*;

use super::{Claim, GaloisOrbit};
use crate::arith::modular::univariate;
use crate::arith::{Embedding, Matrix, PrimeField, Width, height};
use crate::base::{Control, Error, Result};
use crate::centralizer::algebra::{Algebra, Operator, Reduction};
use crate::centralizer::split::repeated::galois_trace;

/// The most that the conductors which share a prime may multiply to.
const MAX_MODULUS: u64 = 1 << 44;

/// Why a proof did not go through: for the component, if one is to blame.
struct Gap(Option<usize>);

impl Gap {
    fn into_error(self) -> Error {
        Error::Wrong(match self.0.map(|index| index + 1) {
            Some(i) => format!("component {i}: it is no isotypic component of its multiplicity"),
            None => "the central projectors are not those of the isotypic components".into(),
        })
    }
}

/// A component or, where its field does not suit the prime, the sum of its conjugates.
struct Summand {
    claim: usize,
    residues: Vec<u64>,
    degree: usize,
    /// Whether its corner is to be measured.
    leads: bool,
}

pub(super) fn check(
    algebra: &Algebra,
    claims: &[Claim],
    orbits: &[GaloisOrbit],
    control: &Control,
) -> Result<()> {
    let mut moduli: Vec<u64> = vec![2];
    for conductor in orbits.iter().map(|orbit| orbit.field.conductor()) {
        let fits =
            |modulus: &&mut u64| **modulus / modulus.gcd(&conductor) <= MAX_MODULUS / conductor;
        match moduli.iter_mut().find(fits) {
            Some(modulus) => *modulus = modulus.lcm(&conductor),
            None => moduli.push(conductor),
        }
    }
    let leaders = orbits.par_iter().map(|orbit| &claims[orbit.members[0]]);
    let heights = leaders.map(|leader| height(&leader.central));
    let bits = 2 * heights.max().unwrap_or(0) + algebra.product_bits() + 1;
    let prover = Prover {
        algebra,
        claims,
        orbits,
        control,
    };
    moduli
        .into_iter()
        .try_for_each(|modulus| prover.cover(modulus, bits))
}

#[derive(Clone, Copy)]
struct Prover<'a> {
    algebra: &'a Algebra,
    claims: &'a [Claim],
    orbits: &'a [GaloisOrbit],
    control: &'a Control,
}

impl Prover<'_> {
    fn cover(self, modulus: u64, bits: u64) -> Result<()> {
        let (mut covered, mut levels, mut blamed) = (0, self.algebra.levels(), 0);
        for field in PrimeField::all(Width::Word, modulus, 1) {
            self.control
                .report("verification", covered as usize, bits as usize)?;
            let reduction = Reduction::new(self.algebra, field, self.control);
            let summands = self.summands(field, modulus)?;
            let Some(summands) = summands.filter(|_| reduction.is_faithful()) else {
                continue;
            };
            match self.prove(&reduction, &summands, levels.start, covered == 0)? {
                Ok(()) => covered += u64::from(field.prime().ilog2()),
                Err(Gap(culprit)) => {
                    levels.next();
                    blamed += usize::from(culprit.is_some());
                    if levels.is_empty() || blamed == 2 {
                        return Err(Gap(culprit).into_error());
                    }
                }
            }
            if covered >= bits {
                self.algebra.settle_level(levels.start);
                return Ok(());
            }
        }
        Err(Error::Wrong(
            "the central projectors have too many digits to be right".into(),
        ))
    }

    /// `None` if the prime divides a denominator.
    fn summands(self, field: PrimeField, modulus: u64) -> Result<Option<Vec<Summand>>> {
        let of_orbit = |orbit: &GaloisOrbit| {
            let (leader, count) = (orbit.members[0], orbit.members.len());
            let central = &self.claims[leader].central;
            let k = self.claims[leader].multiplicity;
            if !modulus.is_multiple_of(orbit.field.conductor()) {
                let sum = galois_trace(central, count);
                let summand = |residues| {
                    vec![Summand {
                        claim: leader,
                        residues,
                        degree: count * k,
                        leads: false,
                    }]
                };
                return Ok(Embedding::new(field, 1).values(&sum).map(summand));
            }
            let twists = Embedding::new(field, orbit.field.conductor()).twists(&orbit.field);
            let summand = |(twist, &claim): (&Embedding, &usize)| {
                self.control.check()?;
                Ok(twist.values(central).map(|residues| Summand {
                    claim,
                    residues,
                    degree: k,
                    leads: claim == leader,
                }))
            };
            twists.par_iter().zip(&orbit.members).map(summand).collect()
        };
        let all = self.orbits.par_iter().map(of_orbit);
        let all: Option<Vec<Vec<_>>> = all.collect::<Result<_>>()?;
        Ok(all.map(|all| all.into_iter().flatten().collect()))
    }

    fn prove(
        self,
        reduction: &Reduction,
        summands: &[Summand],
        level: usize,
        measures: bool,
    ) -> Result<std::result::Result<(), Gap>> {
        let field = reduction.field;
        let rng = &mut Rng::with_seed(reduction.field.prime());
        let x = Operator::random(reduction, level, rng)?;
        let mut ys = Vec::new();
        while measures && ys.len() < 2 && summands.iter().any(|s| s.leads && s.degree > 1) {
            ys.push(Operator::random(reduction, level, rng)?);
        }
        let polynomial = |summand: &Summand| {
            let Some((f, powers)) =
                x.cyclic(reduction, &summand.residues, summand.degree, false)?
            else {
                return Ok(Err(Gap(Some(summand.claim))));
            };
            let is_full = powers.len() == summand.degree
                && (!summand.leads
                    || powers.len() == 1
                    || ys.is_empty()
                    || joins_all_roots(reduction, &f, &powers, &ys)?);
            Ok(if is_full { Ok(f) } else { Err(Gap(None)) })
        };
        let polynomials = summands.par_iter().with_max_len(8).map(polynomial);
        let mut product = vec![1];
        for f in polynomials.collect::<Result<Vec<_>>>()? {
            self.control.check()?;
            match f {
                Ok(f) => product = univariate::product(field, &product, &f),
                Err(gap) => return Ok(Err(gap)),
            }
        }
        let are_coprime = univariate::is_squarefree(field, &product);
        Ok(are_coprime.then_some(()).ok_or(Gap(None)))
    }
}

/// Whether tr(ε_a y ε_b y') is not 0 for any two roots of `f`. The traces of x^m y x^n y' give a
/// polynomial in two variables with those values, up to units.
fn joins_all_roots(
    reduction: &Reduction,
    f: &[u64],
    powers: &[Vec<u64>],
    ys: &[Operator],
) -> Result<bool> {
    let (field, control) = (reduction.field, reduction.control);
    let image = |power: &Vec<u64>| control.check().map(|()| ys[0].apply(power, false));
    let images = powers.iter().map(image).collect::<Result<Vec<_>>>()?;
    let mut rows = Vec::new();
    for power in powers {
        control.check()?;
        let form = reduction.trace_form(&ys[1].apply(power, false));
        let series: Vec<u64> = images.iter().map(|image| field.dot(&form, image)).collect();
        let mut row = univariate::numerator(field, f, &series);
        row.resize(powers.len(), 0);
        rows.push(row);
    }
    let columns = Matrix::from_rows(powers.len(), &rows).transpose();
    // Euclid's algorithm in the second variable, with coefficients modulo f in the first.
    let numerator = |series| univariate::numerator(field, f, series);
    let mut divisor: Vec<_> = columns.rows().map(numerator).collect();
    let mut rest = Vec::from_iter(f.iter().map(|&c| univariate::plus(field, &[], c, &[1])));
    loop {
        while divisor.pop_if(|c| c.is_empty()).is_some() {}
        let lead = divisor.last();
        let Some(inverse) = lead.and_then(|c| univariate::inverse_mod(field, c, f)) else {
            return Ok(false);
        };
        if divisor.len() == 1 {
            return Ok(true);
        }
        while rest.len() >= divisor.len() {
            control.check()?;
            let top = rest.pop().unwrap_or_default();
            let factor = univariate::product_mod(field, &top, &inverse, f);
            let shift = rest.len() + 1 - divisor.len();
            for (c, other) in rest[shift..].iter_mut().zip(&divisor) {
                let multiple = univariate::product_mod(field, &factor, other, f);
                *c = univariate::difference(field, c, &multiple);
            }
        }
        std::mem::swap(&mut rest, &mut divisor);
    }
}
