//! Maps from cyclotomic numbers to prime fields, and coordinates recovered from all those maps.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::field::{PrimeField, Sum};
use super::matrix::Matrix;
use crate::arith::number::{AbelianField, Cyclotomic, Zumbroich};

/// A ring map to a prime field: ζ, of order n, goes to the `exponent`-th power of a fixed root.
#[derive(Debug, Clone)]
pub(crate) struct Embedding {
    pub field: PrimeField,
    exponent: u64,
    /// The n powers of the root.
    powers: Arc<[u64]>,
}

impl Embedding {
    /// The prime is 1 modulo `conductor`.
    pub fn new(field: PrimeField, conductor: u64) -> Self {
        let root = field.root_of_unity(conductor);
        let powers = std::iter::successors(Some(1), |&x| Some(field.mul(x, root)));
        Self {
            field,
            exponent: 1,
            powers: powers.take(conductor as usize).collect(),
        }
    }

    fn order(&self) -> u64 {
        self.powers.len() as u64
    }

    /// The map x -> self(σ_a(x)).
    pub fn twisted(&self, a: u64) -> Self {
        Self {
            exponent: self.exponent * (a % self.order()) % self.order(),
            ..self.clone()
        }
    }

    /// The map x -> self(conjugate of x).
    pub fn conjugate(&self) -> Self {
        self.twisted(self.order() - 1)
    }

    /// One twist for each automorphism of `field`.
    pub fn twists(&self, field: &AbelianField) -> Vec<Self> {
        let twist = |&a: &u64| self.twisted(a);
        field.automorphisms().iter().map(twist).collect()
    }

    /// Equal keys mean equal maps.
    pub fn key(&self) -> [u64; 3] {
        [self.field.prime(), self.order(), self.exponent]
    }

    /// `None` if the prime divides the denominator.
    pub fn value(&self, x: &Cyclotomic) -> Option<u64> {
        self.values(std::slice::from_ref(x)).map(|values| values[0])
    }

    /// `None` if the prime divides a denominator.
    pub fn values(&self, numbers: &[Cyclotomic]) -> Option<Vec<u64>> {
        let (field, order) = (self.field, self.order());
        let denominators: Vec<u64> = numbers.iter().map(|x| field.big(x.denominator())).collect();
        let value = |(x, inverse): (&Cyclotomic, u64)| {
            assert!(order.is_multiple_of(x.conductor()));
            let stretch = order / x.conductor() * self.exponent % order;
            let mut sum = Sum::default();
            for (e, c) in x.numerator() {
                sum.add(field.big(c), self.powers[(e * stretch % order) as usize]);
            }
            field.mul(field.total(sum), inverse)
        };
        let inverses = field.inverses(&denominators)?;
        Some(numbers.iter().zip(inverses).map(value).collect())
    }
}

/// Turns the images of a number under all twists of one embedding into its coordinates.
///
/// By Fourier inversion x = Σ_j u(j) ζ^j with u(j) = Tr(x ζ^-j) / n, and u is constant on the
/// orbits of the units that fix the field.
pub(crate) struct Coordinates {
    field: PrimeField,
    /// The orbit of each exponent.
    orbit: Vec<u32>,
    /// One row for each orbit, and one column for each automorphism.
    transform: Matrix,
    /// For each prime of the conductor, the exponents that it excludes from the basis.
    excluded: Vec<(Zumbroich, Vec<u64>)>,
}

impl Coordinates {
    pub fn new(abelian: &AbelianField, embedding: &Embedding) -> Self {
        let (field, n) = (embedding.field, abelian.conductor());
        let (kernel, scale) = (abelian.kernel(), field.invert(n));
        let mut orbit = vec![u32::MAX; n as usize];
        let (mut leaders, mut periods) = (Vec::new(), Vec::new());
        for j in 0..n {
            if orbit[j as usize] == u32::MAX {
                let mut period = 0;
                for member in kernel.iter().map(|h| h * j % n) {
                    orbit[member as usize] = leaders.len() as u32;
                    let power = member * embedding.exponent % n;
                    period = field.add(period, embedding.powers[power as usize]);
                }
                leaders.push(j);
                periods.push(field.mul(period, scale));
            }
        }
        let transform = Matrix::from_fn(leaders.len(), abelian.degree(), |i, sigma| {
            let exponent = (n - leaders[i]) * abelian.automorphisms()[sigma] % n;
            periods[orbit[exponent as usize] as usize]
        });
        let excluded = |rule: Zumbroich| (rule, (0..n).filter(|&e| rule.excludes(e)).collect());
        Self {
            field,
            orbit,
            transform,
            excluded: Zumbroich::rules(n).into_iter().map(excluded).collect(),
        }
    }

    /// The coefficient of each ζ^e in the Zumbroich basis, modulo the prime.
    pub fn residues(&self, images: &[u64]) -> Vec<u64> {
        let values = self.transform.apply(self.field, images);
        let mut result: Vec<u64> = self.orbit.iter().map(|&i| values[i as usize]).collect();
        for (rule, exponents) in &self.excluded {
            for &e in exponents {
                let c = std::mem::take(&mut result[e as usize]);
                for other in rule.replacements(e) {
                    result[other as usize] = self.field.sub(result[other as usize], c);
                }
            }
        }
        result
    }

    /// The algebraic integer with these images, if its conjugates can be at most `bound`.
    pub fn integer(&self, images: &[u64], bound: u64) -> Option<Cyclotomic> {
        // |u(j)| is at most the bound, and each prime's rewriting at most doubles it.
        let bound = bound.saturating_mul(1 << self.excluded.len());
        let coordinates = self.field.bounded(&self.residues(images), bound)?;
        let terms = (0..).zip(coordinates).filter(|term| term.1 != 0);
        let terms = terms.map(|(e, c)| (e, BigInt::from(c))).collect();
        let conductor = self.orbit.len() as u64;
        Some(Cyclotomic::from_terms(conductor, terms, One::one()))
    }
}
