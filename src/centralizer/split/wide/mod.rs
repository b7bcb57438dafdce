//! The central idempotents of a table whose counts are too wide for one prime, or that is not
//! known to be feasible.
//!
//! It takes the steps of `blocks` and `spectral` with exact minimal polynomials, whose roots
//! `roots` finds p-adically. So it can also say why a table has no split.

mod roots;

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::recognize::{GaloisClass, least_conjugate};
use super::unlucky;
use crate::arith::modular::univariate;
use crate::arith::{AbelianField, Cyclotomic, Embedding, PrimeField, Width, krylov, lift};
use crate::base::{Control, Error, Result};
use crate::centralizer::algebra::{Algebra, Cyclic, Orbital, Reduction, saturated};

/// The central element that acts on a component as `scale` χ(x) / d, within one ideal.
struct Central<'a> {
    algebra: &'a Algebra,
    control: &'a Control,
    x: &'a [Cyclotomic],
    scale: Cyclotomic,
    /// The identity of the ideal, which is rational.
    identity: &'a [Cyclotomic],
}

impl Central<'_> {
    /// `None` at an unlucky prime.
    fn powers(&self, embedding: &Embedding) -> Result<Option<Cyclic>> {
        let field = embedding.field;
        let reduction = Reduction::new(self.algebra, field, self.control);
        let [x, identity] = [self.x, self.identity].map(|x| embedding.values(x));
        let scale = embedding.value(&self.scale);
        let elements = x.zip(identity).filter(|_| reduction.is_faithful());
        let Some(((x, identity), scale)) = elements.zip(scale) else {
            return Ok(None);
        };
        let operator = reduction.left_matrix(&field.scaled(scale, &reduction.average(&x)?))?;
        krylov(field, identity, |y| operator.apply(field, y), self.control).map(Some)
    }

    /// The polynomial that `shape` makes of the minimal one, modulo each prime.
    fn polynomial(
        &self,
        rng: &mut Rng,
        shape: impl Fn(PrimeField, Vec<u64>) -> Option<Vec<u64>> + Sync,
    ) -> Result<Vec<BigRational>> {
        let sample = self.powers(&Embedding::new(PrimeField::random(2, 1, rng), 1))?;
        let (sample, _) = sample.ok_or_else(|| unlucky("a prime divided a count"))?;
        let image = |embedding: &Embedding| {
            let f = self
                .powers(embedding)?
                .filter(|(f, _)| f.len() == sample.len());
            Ok(f.and_then(|(f, _)| shape(embedding.field, f)))
        };
        let f = lift(&AbelianField::rationals(), Width::Word, self.control, image)?;
        Ok(f.iter().filter_map(Cyclotomic::to_rational).collect())
    }

    /// The projector for each of the `eigenvalues`, which lie in `abelian`.
    fn idempotents(
        &self,
        abelian: &AbelianField,
        eigenvalues: &[Cyclotomic],
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let rank = self.algebra.rank();
        let image = |embedding: &Embedding| {
            let field = embedding.field;
            let both = self.powers(embedding)?.zip(embedding.values(eigenvalues));
            Ok(both.and_then(|((f, powers), roots)| {
                let mut all = Vec::with_capacity(rank * roots.len());
                for root in roots {
                    let weights = univariate::lagrange(field, &f, root)?;
                    all.extend(field.combine(rank, &weights, &powers));
                }
                Some(all)
            }))
        };
        let all = lift(abelian, Width::Word, self.control, image)?;
        Ok(all.chunks(rank).map(<[_]>::to_vec).collect())
    }
}

/// An algebra with the ratios d / k of its components.
pub(super) struct Ratios<'a> {
    algebra: &'a Algebra,
    control: &'a Control,
    one: Vec<Cyclotomic>,
    ratios: Vec<BigRational>,
}

/// A multiple of every k whose square is at most `size`.
fn all_multiplicities(size: usize) -> BigInt {
    (1..=size.isqrt()).fold(1.into(), |multiple, k| multiple.lcm(&k.into()))
}

fn not_integral(which: &str) -> Error {
    Error::Input(format!(
        "no scheme has this table: a multiplicity in its standard module, which is the dimension \
         of a component, is no whole number: {which}"
    ))
}

impl<'a> Ratios<'a> {
    /// The inverse eigenvalues of Σ A_r A_r^T / |orbital r|. Refuses irrational ones.
    pub fn new(algebra: &'a Algebra, control: &'a Control, rng: &mut Rng) -> Result<Self> {
        let one = |o: &Orbital| i64::from(o.is_diagonal()).into();
        let mut this = Self {
            algebra,
            control,
            one: algebra.orbitals().iter().map(one).collect(),
            ratios: Vec::new(),
        };
        // The roots are scaled so that those of a feasible table are whole, and quick to lift.
        let scale = all_multiplicities(algebra.rank());
        let inverted = |field: PrimeField, mut f: Vec<u64>| {
            let (mut factor, scale) = (field.inverse(f[0])?, field.big(&scale));
            for c in &mut f {
                *c = field.mul(*c, factor);
                factor = field.mul(factor, scale);
            }
            f.reverse();
            Some(f)
        };
        let f = this.casimir().polynomial(rng, inverted)?;
        let (found, rest) = roots::rational(&f, control)?;
        if rest.len() > 1 {
            return Err(not_integral(&format!("{} are irrational", rest.len() - 1)));
        }
        this.ratios = found.into_iter().map(|root| root / &scale).collect();
        Ok(this)
    }

    fn casimir(&self) -> Central<'_> {
        Central {
            algebra: self.algebra,
            control: self.control,
            x: &self.one,
            scale: 1.into(),
            identity: &self.one,
        }
    }

    /// Whether every dimension is whole, whatever the multiplicities are.
    pub fn are_integers(&self) -> bool {
        self.ratios.iter().all(BigRational::is_integer)
    }

    /// The Galois orbits of all the components.
    pub fn orbits(&self, regular_traces: &[BigInt], rng: &mut Rng) -> Result<Vec<GaloisClass>> {
        let control = self.control;
        let size = |e: &[Cyclotomic]| {
            let trace = Cyclotomic::combination(regular_traces.iter().cloned().zip(e));
            let size = trace.to_rational().and_then(|x| x.to_usize());
            (size.filter(|&size| size > 0)).ok_or_else(|| unlucky("an ideal had no dimension"))
        };
        let eigenvalues: Vec<_> = self.ratios.iter().map(|x| x.recip().into()).collect();
        let blocks = (self.casimir()).idempotents(&AbelianField::rationals(), &eigenvalues)?;
        let mut orbits = Vec::new();
        for (done, (block, ratio)) in blocks.into_iter().zip(&self.ratios).enumerate() {
            control.report("splitting", done, self.ratios.len())?;
            let parts = match size(&block)? {
                1 => vec![block],
                size if ratio.denom().pow(2) > size.into() => {
                    return Err(not_integral(&format!("it is a multiple of {ratio}")));
                }
                size => self.components((&block, size), ratio, rng)?,
            };
            for central in parts {
                let multiplicity = size(&central)?.isqrt();
                if multiplicity.pow(2) != size(&central)? {
                    return Err(unlucky("a central element did not separate the components"));
                }
                let dimension = ratio * BigInt::from(multiplicity);
                if !dimension.is_integer() || !dimension.is_positive() {
                    return Err(not_integral(&format!("it is {dimension}")));
                }
                let (field, central) = least_conjugate(central, control)?;
                orbits.push(GaloisClass {
                    multiplicity,
                    dimension: saturated(dimension.numer()),
                    field,
                    central,
                });
            }
        }
        Ok(orbits)
    }

    /// One central idempotent of each Galois orbit in a `block` of the given size.
    fn components(
        &self,
        (block, size): (&[Cyclotomic], usize),
        ratio: &BigRational,
        rng: &mut Rng,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let reach = 64 * (size as i64).pow(2);
        let x = block.iter().map(|_| rng.i64(-reach..=reach).into());
        // Its eigenvalues are whole multiples of the χ(x), and so algebraic integers.
        let central = Central {
            x: &x.collect::<Vec<_>>(),
            scale: (ratio * all_multiplicities(size)).into(),
            identity: block,
            ..self.casimir()
        };
        let f = central.polynomial(rng, |_, f| Some(f))?;
        let (rational, rest) = roots::rational(&f, self.control)?;
        let rational: Vec<_> = rational.into_iter().map(Into::into).collect();
        let mut parts = central.idempotents(&AbelianField::rationals(), &rational)?;
        // A prime that ramifies divides the size of an orbital.
        let sizes = (0..block.len()).map(|r| self.algebra.exact_size(r));
        let ramified = sizes.fold(BigInt::from(1), |multiple, size| multiple.lcm(&size));
        let irrational = roots::cyclotomic(&rest, &ramified, self.control)?.ok_or_else(|| {
            Error::Input(format!(
                "a character of this table is not cyclotomic: no roots of unity of order up to {} \
                 give its values (its dimension over its degree is {ratio})",
                roots::MAX_CONDUCTOR
            ))
        })?;
        for root in irrational {
            let field = AbelianField::of([&root], self.control)?;
            parts.extend(central.idempotents(&field, &[root])?);
        }
        Ok(parts)
    }
}
