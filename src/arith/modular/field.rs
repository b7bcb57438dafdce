//! Prime fields of at most 62 bits. The field is an object; its elements are plain residues.

use fastrand::Rng;
use machine_prime::is_prime;
use num_bigint::{BigInt, Sign};

use crate::arith::number::{factors, inverse_mod};

/// The size of the primes wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    /// Below 2^62.
    Word,
    /// Below 2^31, as the Gröbner engines take them.
    Half,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PrimeField {
    prime: u64,
    shift: u32,
    /// The Möller-Granlund reciprocal of `prime << shift`.
    reciprocal: u64,
}

/// A sum of products, not yet reduced.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, a: u64, b: u64) {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        self.low = low;
        self.carries = self.carries.wrapping_add(u64::from(carry));
    }
}

impl PrimeField {
    pub fn new(prime: u64) -> Self {
        let shift = prime.leading_zeros();
        Self {
            prime,
            shift,
            reciprocal: (u128::MAX / u128::from(prime << shift)) as u64,
        }
    }

    /// The fields whose prime is `residue` modulo `modulus`, from the largest down.
    ///
    /// All the primes are above the largest degree, so they divide no orbital's size.
    pub fn all(width: Width, modulus: u64, residue: u64) -> impl Iterator<Item = Self> {
        let top: u64 = 1 << if width == Width::Word { 62 } else { 31 };
        let steps = (top / 8 / modulus + 1..top / modulus).rev();
        let candidates = steps.map(move |i| i * modulus + residue % modulus);
        candidates.filter(|&p| is_prime(p)).map(Self::new)
    }

    /// The largest field of 62 bits that has the roots of unity of this `order`.
    pub fn largest(order: u64) -> Self {
        let mut fields = Self::all(Width::Word, order, 1);
        fields.next().expect("there are such primes")
    }

    /// A field of 62 bits whose prime is `residue` modulo `modulus`.
    pub fn random(modulus: u64, residue: u64, rng: &mut Rng) -> Self {
        loop {
            let p =
                rng.u64((15 << 58) / modulus..(1 << 62) / modulus) * modulus + residue % modulus;
            if is_prime(p) {
                return Self::new(p);
            }
        }
    }

    pub fn prime(self) -> u64 {
        self.prime
    }

    /// The residue of a number below prime * 2^64.
    #[inline]
    fn reduce_short(self, value: u128) -> u64 {
        let (value, divisor) = (value << self.shift, self.prime << self.shift);
        let guess = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((guess >> 64) as u64).wrapping_add(1);
        let mut rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        rest = rest.wrapping_add(if rest > guess as u64 { divisor } else { 0 });
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    /// The residue of high * 2^64 + low, for a reduced `high`.
    #[inline]
    pub fn append(self, high: u64, low: u64) -> u64 {
        self.reduce_short(u128::from(high) << 64 | u128::from(low))
    }

    #[inline]
    pub fn reduce(self, value: u128) -> u64 {
        self.append(self.append(0, (value >> 64) as u64), value as u64)
    }

    #[inline]
    pub fn total(self, sum: Sum) -> u64 {
        // There are fewer carries than products, and so fewer than the prime.
        let high = self.append(sum.carries, (sum.low >> 64) as u64);
        self.append(high, sum.low as u64)
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.prime))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product of a residue and any word.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_short(u128::from(a) * u128::from(b))
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }

    pub fn inverse(self, a: u64) -> Option<u64> {
        (a != 0).then(|| inverse_mod(a, self.prime))
    }

    /// The inverse of a residue known not to be 0.
    pub fn invert(self, a: u64) -> u64 {
        self.inverse(a).expect("the residue is not zero")
    }

    /// The inverse of each residue, from one inversion. `None` if one is 0.
    pub fn inverses(self, residues: &[u64]) -> Option<Vec<u64>> {
        let mut product = 1;
        let before = |&a: &u64| {
            let next = self.mul(product, a);
            std::mem::replace(&mut product, next)
        };
        let mut result: Vec<u64> = residues.iter().map(before).collect();
        let mut inverse = self.inverse(product)?;
        for (value, &a) in result.iter_mut().zip(residues).rev() {
            *value = self.mul(*value, inverse);
            inverse = self.mul(inverse, a);
        }
        Some(result)
    }

    pub fn integer(self, value: i64) -> u64 {
        value.rem_euclid(self.prime as i64) as u64
    }

    pub fn integers(self, values: &[i64]) -> Vec<u64> {
        values.iter().map(|&value| self.integer(value)).collect()
    }

    pub fn big(self, value: &BigInt) -> u64 {
        let digits = value.iter_u64_digits().rev();
        let magnitude = digits.fold(0, |high, low| self.append(high, low));
        if value.sign() == Sign::Minus {
            self.neg(magnitude)
        } else {
            magnitude
        }
    }

    /// The integer of least absolute value with this residue.
    pub fn signed(self, a: u64) -> i64 {
        let excess = if a > self.prime / 2 { self.prime } else { 0 };
        a as i64 - excess as i64
    }

    /// The integers with these residues, if none is above `bound` in absolute value.
    pub fn bounded(self, residues: &[u64], bound: u64) -> Option<Vec<i64>> {
        let small = |&a: &u64| Some(self.signed(a)).filter(|x| x.unsigned_abs() <= bound);
        residues.iter().map(small).collect()
    }

    pub fn random_vector(self, length: usize, rng: &mut Rng) -> Vec<u64> {
        (0..length).map(|_| rng.u64(..self.prime)).collect()
    }

    pub fn sum(self, terms: impl IntoIterator<Item = u64>) -> u64 {
        terms.into_iter().fold(0, |sum, x| self.add(sum, x))
    }

    /// The sum of the products, as far as the shorter list goes.
    #[inline]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let mut sum = Sum::default();
        a.iter().zip(b).for_each(|(&x, &y)| sum.add(x, y));
        self.total(sum)
    }

    /// target += factor * source, with Shoup's precomputed quotient.
    pub fn add_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        if factor == 0 {
            return;
        }
        let quotient = ((u128::from(factor) << 64) / u128::from(self.prime)) as u64;
        for (t, &s) in target.iter_mut().zip(source) {
            let estimate = ((u128::from(quotient) * u128::from(s)) >> 64) as u64;
            let multiple = estimate.wrapping_mul(self.prime);
            let product = factor.wrapping_mul(s).wrapping_sub(multiple);
            *t = self.add(*t, product.min(product.wrapping_sub(self.prime)));
        }
    }

    pub fn scaled(self, factor: u64, source: &[u64]) -> Vec<u64> {
        source.iter().map(|&x| self.mul(factor, x)).collect()
    }

    /// The sum of the `vectors`, of the given `length`, each times its weight.
    pub fn combine(self, length: usize, weights: &[u64], vectors: &[Vec<u64>]) -> Vec<u64> {
        let mut result = vec![0; length];
        for (&weight, vector) in weights.iter().zip(vectors) {
            self.add_multiple(&mut result, weight, vector);
        }
        result
    }

    /// An element of the given `order`, which divides prime - 1.
    pub fn root_of_unity(self, order: u64) -> u64 {
        let primes = factors(order);
        let exact = |&root: &u64| primes.iter().all(|&(p, _)| self.pow(root, order / p) != 1);
        let mut powers = (2..).map(|g| self.pow(g, (self.prime - 1) / order));
        powers.find(exact).expect("the units are cyclic")
    }
}
