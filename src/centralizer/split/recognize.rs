//! From characters modulo primes to cyclotomic numbers, with no factoring over the rationals.
//!
//! A character χ of the algebra is its vector v of algebraic integers χ(A_r^T); its central
//! idempotent has the coefficients d v_r / |orbital r|. A random integer form θ of v tells the
//! characters apart. The field of θ is abelian, so raising to the power q modulo a prime q is the
//! automorphism ζ -> ζ^q, and a sum Σ σ(θ) v over whole Galois orbits is a vector of integers.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use num_integer::Integer;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::blocks::Block;
use super::decomposition::Projector;
use super::verify::Claim;
use super::{Splitter, repeated, unlucky};
use crate::arith::modular::univariate;
use crate::arith::{
    AbelianField, Conjugator, Coordinates, Cyclotomic, Embedding, Matrix, PrimeField, factors,
    totient, unit_generators, valuation,
};
use crate::base::{Control, Result};
use crate::centralizer::algebra::{Algebra, Orbital};

/// The weights of θ keep every sum Σ θ v below this, and so below half of any random prime.
pub(super) const WEIGHTED_BOUND: u64 = 1 << 60;
/// The most primes spent on finding the Galois orbits.
const MAX_PRIMES: usize = 200;

/// Characters of one multiplicity and dimension, closed under Galois conjugation.
#[derive(Clone)]
pub(super) struct Characters {
    pub multiplicity: usize,
    pub dimension: usize,
    pub count: usize,
    /// Σ v.
    pub sum: Vec<i64>,
}

impl Characters {
    pub fn with_sum(
        algebra: &Algebra,
        multiplicity: usize,
        dimension: usize,
        sum: Vec<i64>,
    ) -> Self {
        // Each character has the value k at the identity.
        let count = sum[..algebra.orbits()].iter().sum::<i64>().max(0) as usize / multiplicity;
        Self {
            multiplicity,
            dimension,
            count,
            sum,
        }
    }

    /// The dimension of their part of the algebra.
    pub fn size(&self) -> usize {
        self.count * self.multiplicity.pow(2)
    }

    pub fn block(&self) -> Block {
        Block {
            traces: self.sum.iter().map(|v| v * self.dimension as i64).collect(),
            ratio: (self.multiplicity, self.dimension),
            size: self.size(),
        }
    }

    /// A bound on each entry of a sum of their vectors.
    fn bound(&self, algebra: &Algebra) -> u64 {
        (self.count * self.multiplicity * algebra.degree()) as u64
    }
}

/// A function θ on a set of characters, modulo a prime.
pub(super) struct Moments {
    /// The product of t - θ over its distinct values.
    pub polynomial: Vec<u64>,
    /// Σ θ^i v, for each i below the degree.
    pub vectors: Vec<Vec<u64>>,
}

/// A value of θ, with the sum of the v that have it.
type Fibre = (u64, Vec<u64>);

impl Moments {
    /// Σ h(θ) v.
    fn sum(&self, field: PrimeField, h: &[u64]) -> Vec<u64> {
        field.combine(self.vectors[0].len(), h, &self.vectors)
    }

    /// The fibres of θ, ascending, if all its values lie in the prime field.
    fn fibres(&self, field: PrimeField, control: &Control) -> Result<Option<Vec<Fibre>>> {
        let roots = univariate::roots(field, &self.polynomial, control)?;
        if roots.len() < self.vectors.len() {
            return Ok(None);
        }
        let fibre = |root: u64| {
            control.check()?;
            let weights = lucky(univariate::lagrange(field, &self.polynomial, root))?;
            Ok(Some((root, self.sum(field, &weights))))
        };
        roots.into_par_iter().with_min_len(32).map(fibre).collect()
    }
}

/// A way to compute with functions on characters. Both answers are `None` at an unlucky prime.
pub(super) trait Spectrum {
    /// Σ θ v over the set, for θ the character's value at the element `x` or at its transpose.
    fn weigh(&self, field: PrimeField, set: &Characters, x: &[i64]) -> Result<Option<Vec<u64>>>;

    /// The moments of the function θ for which Σ θ v is `weighted`.
    fn moments(
        &self,
        field: PrimeField,
        set: &Characters,
        weighted: &[i64],
    ) -> Result<Option<Moments>>;
}

fn lucky<T>(value: Option<T>) -> Result<T> {
    value.ok_or_else(|| unlucky("a random prime did not suit the characters"))
}

/// A random integer form θ, for characters of this `dimension` or more whose sums have the `bound`.
///
/// By Bessel's inequality the entries of Σ θ v are at most |x| N k / d, where |x|² = tr(x x^T).
/// Summing θ over conjugates multiplies that by at most the number of characters.
pub(super) fn random_form(
    algebra: &Algebra,
    bound: u64,
    dimension: usize,
    rng: &mut Rng,
) -> Vec<i64> {
    let norm = (WEIGHTED_BOUND / bound).saturating_mul(dimension as u64);
    let weight = |orbital: &Orbital| {
        let reach = norm / (orbital.size.saturating_mul(algebra.rank() as u64).isqrt() + 1);
        let reach = reach.clamp(1, 1 << 40) as i64;
        rng.i64(-reach..=reach)
    };
    algebra.orbitals().iter().map(weight).collect()
}

/// Σ θ v for a random θ.
fn random_weighted(
    job: Splitter,
    source: &impl Spectrum,
    set: &Characters,
    rng: &mut Rng,
) -> Result<Vec<i64>> {
    let x = random_form(job.algebra, set.bound(job.algebra), set.dimension, rng);
    let field = PrimeField::random(2, 1, rng);
    lucky(field.bounded(&lucky(source.weigh(field, set, &x)?)?, WEIGHTED_BOUND))
}

/// Cuts `set` into Galois orbits.
///
/// Each prime replaces θ by its sum over the orbit of one random automorphism. After a few, θ is
/// rational, and its fibres are the orbits.
pub(super) fn galois_orbits(
    job: Splitter,
    source: &impl Spectrum,
    set: Characters,
    rng: &mut Rng,
) -> Result<Vec<Characters>> {
    if set.count <= 1 {
        return Ok(vec![set]);
    }
    let mut weighted = random_weighted(job, source, &set, rng)?;
    for _ in 0..MAX_PRIMES {
        let field = PrimeField::random(2, 1, rng);
        let moments = lucky(source.moments(field, &set, &weighted)?)?;
        let f = &moments.polynomial;
        let parts = univariate::degree_parts(field, f, job.control)?;
        if parts.iter().any(|part| part.degree > 1) {
            let mut trace = Vec::new();
            for part in &parts {
                let support = lucky(univariate::idempotent(field, f, &part.factor))?;
                let local = univariate::product_mod(field, &support, &part.trace, f);
                trace = univariate::plus(field, &trace, 1, &local);
            }
            weighted = lucky(field.bounded(&moments.sum(field, &trace), WEIGHTED_BOUND))?;
            continue;
        }
        let subset = |sum| Characters::with_sum(job.algebra, set.multiplicity, set.dimension, sum);
        let orbit = |(_, sum): &Fibre| field.bounded(sum, set.bound(job.algebra)).map(subset);
        let fibres = lucky(moments.fibres(field, job.control)?)?;
        if let Some(orbits) = fibres.iter().map(orbit).collect() {
            return Ok(orbits);
        }
    }
    Err(unlucky("the characters did not fall into Galois orbits"))
}

/// The field of `central`, and its least conjugate. That stands for the orbit, so that no random
/// choice shows.
pub(super) fn least_conjugate(
    central: Vec<Cyclotomic>,
    control: &Control,
) -> Result<(AbelianField, Vec<Cyclotomic>)> {
    let (field, conjugates) = AbelianField::with_conjugates(&central, control)?;
    let least = conjugates
        .into_iter()
        .min_by(|a, b| Cyclotomic::order(a, b));
    Ok((field, least.unwrap_or(central)))
}

/// A Galois orbit of components, given by its first one.
pub(super) struct GaloisClass {
    pub multiplicity: usize,
    pub dimension: usize,
    pub field: AbelianField,
    pub central: Vec<Cyclotomic>,
}

impl GaloisClass {
    /// The orbit of the character of `set` with these `values`. A rational one needs none.
    pub fn new(
        job: Splitter,
        set: &Characters,
        field: AbelianField,
        values: Option<Vec<Cyclotomic>>,
    ) -> Result<Self> {
        let sizes = job.algebra.orbitals().iter().map(|orbital| orbital.size);
        // Equal coefficients share their memory.
        let central = match values {
            None => {
                let mut known = FxHashMap::default();
                let fraction = |&(v, size): &(i64, u64)| {
                    Cyclotomic::fraction(i128::from(v) * set.dimension as i128, size)
                };
                let coefficient = |key| known.entry(key).or_insert_with_key(fraction).clone();
                let keys = set.sum.iter().copied().zip(sizes);
                keys.map(coefficient).collect()
            }
            Some(values) => {
                let mut known = FxHashMap::default();
                let product = |&(v, size): &(&Cyclotomic, u64)| {
                    v * &Cyclotomic::fraction(set.dimension, size)
                };
                let coefficient = |key| known.entry(key).or_insert_with_key(product).clone();
                let central: Vec<_> = values.iter().zip(sizes).map(coefficient).collect();
                least_conjugate(central, job.control)?.1
            }
        };
        Ok(Self {
            multiplicity: set.multiplicity,
            dimension: set.dimension,
            field,
            central,
        })
    }

    /// All its components, from the `projectors` of the first, which may be left for later.
    pub fn claims(&self, projectors: &[Projector], control: &Control) -> Result<Vec<Claim>> {
        let mut conjugator = Conjugator::default();
        let field = &self.field;
        let conductor = field.conductor();
        let centrals = field.conjugates(&self.central, &mut conjugator, control)?;
        let claim = |(central, &a): (Vec<Cyclotomic>, &u64)| {
            control.check()?;
            Ok(Claim {
                dimension: self.dimension,
                multiplicity: self.multiplicity,
                central,
                projectors: repeated::conjugates(projectors, (a, conductor), &mut conjugator),
            })
        };
        let members = centrals.into_iter().zip(field.automorphisms());
        members.map(claim).collect()
    }
}

/// The exact form of a `set` that is one Galois orbit.
pub(super) fn identify(
    job: Splitter,
    source: &impl Spectrum,
    set: &Characters,
    rng: &mut Rng,
) -> Result<GaloisClass> {
    if set.count == 1 {
        return GaloisClass::new(job, set, AbelianField::rationals(), None);
    }
    let weighted = random_weighted(job, source, set, rng)?;
    for n in conductors(job.algebra, set) {
        if let Some((field, values)) = over(job, source, (set, &weighted), n, rng)? {
            return GaloisClass::new(job, set, field, Some(values));
        }
    }
    Err(unlucky("a character field was not recognized"))
}

/// The conductors that the field of the orbit can have, ascending.
///
/// A prime that ramifies divides the size of an orbital within any orbit that the character lives
/// on. Its exponent is bounded through the degree of the field.
fn conductors(algebra: &Algebra, set: &Characters) -> Vec<u64> {
    let degree = set.count as u64;
    let orbit = set.sum.iter().position(|&v| v != 0);
    let is_local = |o: &&Orbital| Some(o.source) == orbit && o.source == o.target;
    let local = algebra.orbitals().iter().filter(is_local);
    let sizes: BTreeSet<u64> = local.map(Orbital::index).collect();
    let mut primes: BTreeSet<u64> = sizes.into_iter().flat_map(factors).map(|f| f.0).collect();
    primes.retain(|&p| (p * (p - 1)).gcd(&degree) > 1);
    let mut all = vec![1];
    for p in primes {
        add_ramified(
            &mut all,
            p,
            valuation(degree, p),
            AbelianField::MAX_CONDUCTOR,
        );
    }
    all.retain(|&n| totient(n).is_multiple_of(degree));
    all.sort_unstable();
    all
}

/// Adds to the `conductors` their multiples up to `most` in which the prime `p` ramifies, with at
/// most p^`wild` in the degree.
pub(super) fn add_ramified(conductors: &mut Vec<u64>, p: u64, wild: u32, most: u64) {
    let first = if p == 2 { 2 } else { 1 };
    for n in conductors.clone() {
        let multiples = (first..=first + wild).map(|e| p.pow(e).saturating_mul(n));
        conductors.extend(multiples.filter(|&n| n <= most));
    }
}

/// The field of the orbit and one of its vectors, if they lie among the n-th roots of unity.
fn over(
    job: Splitter,
    source: &impl Spectrum,
    (set, weighted): (&Characters, &[i64]),
    n: u64,
    rng: &mut Rng,
) -> Result<Option<(AbelianField, Vec<Cyclotomic>)>> {
    let field = PrimeField::random(n, 1, rng);
    let fibres = lucky(source.moments(field, set, weighted)?)?.fibres(field, job.control)?;
    let Some(fibres) = fibres else {
        return Ok(None);
    };
    if fibres.len() != set.count {
        return Err(unlucky("a random form did not separate the characters"));
    }
    // By the orthogonality relations, row j takes any Σ h v to the value of h at character j.
    let reduction = job.reduction(field);
    let scale = field.mul(set.dimension as u64, field.invert(set.multiplicity as u64));
    let dual = |v: &[u64]| field.scaled(scale, &job.algebra.transposed(&reduction.with_traces(v)));
    let duals: Vec<_> = fibres.iter().map(|fibre| dual(&fibre.1)).collect();
    let (duals, mut actions) = (Matrix::from_rows(weighted.len(), &duals), Vec::new());
    for a in unit_generators(n) {
        let other = PrimeField::random(n, a, rng);
        let moments = lucky(source.moments(other, set, weighted)?)?;
        let image = univariate::frobenius(other, &moments.polynomial, job.control)?;
        let moved = lucky(other.bounded(&moments.sum(other, &image), WEIGHTED_BOUND))?;
        let place = |value: u64| fibres.binary_search_by_key(&value, |fibre| fibre.0).ok();
        let values = duals.apply(field, &field.integers(&moved));
        let action: Option<Vec<_>> = values.into_iter().map(place).collect();
        actions.push(lucky(action)?);
    }
    let action = AbelianField::from_orbit(n, 0, |&j, i, _| Ok(actions[i][j]))?;
    let Some((abelian, order)) = action.filter(|found| found.1.len() == set.count) else {
        return Ok(None);
    };
    let vectors: Vec<&[u64]> = order.iter().map(|&j| &fibres[j].1[..]).collect();
    Ok(from_images(job, set, (&abelian, field), &vectors)?.map(|values| (abelian, values)))
}

/// The character whose images under the automorphisms of `abelian` are the `vectors`.
pub(super) fn from_images(
    job: Splitter,
    set: &Characters,
    (abelian, field): (&AbelianField, PrimeField),
    vectors: &[&[u64]],
) -> Result<Option<Vec<Cyclotomic>>> {
    let coordinates = Coordinates::new(abelian, &Embedding::new(field, abelian.conductor()));
    // A value's conjugates tend to be values too: each is known by its first image.
    let mut known: HashMap<u64, (Cyclotomic, u64)> = HashMap::new();
    let mut values = Vec::new();
    for r in 0..set.sum.len() {
        job.control.check()?;
        let images: Vec<u64> = vectors.iter().map(|vector| vector[r]).collect();
        if let Some((x, a)) = known.get(&images[0]) {
            values.push(x.galois(*a));
            continue;
        }
        let Some(x) = coordinates.integer(&images, set.bound(job.algebra)) else {
            return Ok(None);
        };
        for (image, &a) in images.into_iter().zip(abelian.automorphisms()) {
            known.insert(image, (x.clone(), a));
        }
        values.push(x);
    }
    Ok(Some(values))
}
