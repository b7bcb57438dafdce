//! Cyclotomic numbers in a canonical form, so that equal numbers are equal as data.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxBuildHasher;

use super::integer::{inverse_mod, multiply_mod};
use super::zumbroich::Zumbroich;

/// A rational combination of roots of unity, held at its least conductor. Clones are cheap.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Cyclotomic(Arc<Canonical>);

/// The sum of c ζ^e over the terms, ascending in the Zumbroich basis, over the least denominator.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Canonical {
    conductor: u64,
    terms: Terms,
    denominator: BigInt,
    /// Of the rest. A long number is looked up once for each place where it stands.
    hash: u64,
}

impl Canonical {
    fn shared(conductor: u64, terms: Terms, denominator: BigInt) -> Arc<Self> {
        let hash = FxBuildHasher.hash_one((conductor, &terms, &denominator));
        Arc::new(Self {
            conductor,
            terms,
            denominator,
            hash,
        })
    }
}

impl Hash for Canonical {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

type Terms = Vec<(u64, BigInt)>;

impl Cyclotomic {
    /// The least n such that the number lies in the field of the n-th roots of unity.
    pub fn conductor(&self) -> u64 {
        self.0.conductor
    }

    /// The pairs (e, c) such that the number is the sum of c exp(2πi e / conductor).
    pub fn terms(&self) -> impl Iterator<Item = (u64, BigRational)> {
        let (terms, denominator) = (&self.0.terms, &self.0.denominator);
        // One long gcd finds all that any coefficient shares with the denominator. A single
        // coefficient shares nothing.
        let mut shared = BigInt::one();
        if terms.len() > 1 && !denominator.is_one() {
            let product = |x: BigInt, term: &(u64, BigInt)| x * &term.1 % denominator;
            shared = gcd(&terms.iter().fold(shared, product), denominator);
        }
        terms.iter().map(move |(e, c)| {
            let common = gcd(c, &shared);
            (*e, BigRational::new_raw(c / &common, denominator / &common))
        })
    }

    /// The number as a rational, if it is one.
    pub fn to_rational(&self) -> Option<BigRational> {
        let value = || self.terms().next().map_or_else(Zero::zero, |term| term.1);
        (self.conductor() == 1).then(value)
    }

    /// Whether the number is 0.
    pub fn is_zero(&self) -> bool {
        self.0.terms.is_empty()
    }

    /// The complex conjugate.
    #[must_use]
    pub fn conjugate(&self) -> Self {
        self.galois(self.conductor() - 1)
    }

    /// The sum of c ζ^e over any `terms`, with ζ of the given `order`, over a positive denominator.
    pub(crate) fn from_terms(order: u64, mut terms: Terms, mut denominator: BigInt) -> Self {
        terms.iter_mut().for_each(|term| term.0 %= order);
        let mut terms = collect(terms);
        let common = terms.iter().fold(order, |g, term| g.gcd(&term.0));
        terms.iter_mut().for_each(|term| term.0 /= common);
        let mut conductor = order / common;
        let rules = Zumbroich::rules(conductor);
        for rule in &rules {
            terms = rewrite(terms, rule);
        }
        for rule in &rules {
            while conductor.is_multiple_of(rule.prime) && descend(conductor, rule.prime, &mut terms)
            {
                conductor /= rule.prime;
            }
        }
        let mut content = denominator.clone();
        for (_, c) in &terms {
            if content.is_one() {
                break;
            }
            content = gcd(c, &content);
        }
        if !content.is_one() {
            terms.iter_mut().for_each(|term| term.1 /= &content);
            denominator /= content;
        }
        Self(Canonical::shared(conductor, terms, denominator))
    }

    /// As [`Self::from_terms`], with rational coefficients.
    pub(crate) fn from_rational_terms(order: u64, terms: &[(u64, BigRational)]) -> Self {
        let denominator = common_multiple(terms.iter().map(|term| term.1.denom()));
        let scaled = |(e, c): &(u64, BigRational)| (*e, c.numer() * (&denominator / c.denom()));
        Self::from_terms(order, terms.iter().map(scaled).collect(), denominator)
    }

    /// exp(2πi exponent / order).
    pub(crate) fn root_of_unity(order: u64, exponent: u64) -> Self {
        Self::from_terms(order, vec![(exponent, One::one())], One::one())
    }

    pub(crate) fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        BigRational::new(numerator.into(), denominator.into()).into()
    }

    /// (e, c) such that the number is c ζ^e, though ζ^e may take many terms in the basis.
    pub(crate) fn as_monomial(&self) -> Option<(u64, BigRational)> {
        let (n, (first, mut c)) = (self.conductor(), self.terms().next()?);
        let is_absent = |e: &u64| self.0.terms.binary_search_by_key(e, |term| term.0).is_err();
        let mut exponent = first;
        for rule in Zumbroich::rules(n).iter().filter(|rule| rule.prime > 2) {
            // An excluded root is minus all the others of its kind.
            let absent = rule.replacements(first).filter(is_absent);
            if let [missing] = absent.take(2).collect::<Vec<_>>()[..] {
                (exponent, c) = ((exponent + n + missing - first) % n, -c);
            }
        }
        let term = (exponent, c);
        (Self::from_rational_terms(n, std::slice::from_ref(&term)) == *self).then_some(term)
    }

    /// The terms of the number times its denominator, which is an algebraic integer.
    pub(crate) fn numerator(&self) -> &[(u64, BigInt)] {
        &self.0.terms
    }

    pub(crate) fn denominator(&self) -> &BigInt {
        &self.0.denominator
    }

    /// A bound on the absolute value of every Galois conjugate of the numerator.
    pub(crate) fn numerator_bound(&self) -> BigInt {
        self.0.terms.iter().map(|term| term.1.abs()).sum()
    }

    /// The image under ζ -> ζ^a, where `a` is prime to the conductor.
    pub(crate) fn galois(&self, a: u64) -> Self {
        let n = self.conductor();
        if a % n == 1 % n {
            return self.clone();
        }
        let moved = |(e, c): &(u64, BigInt)| (multiply_mod(*e, a, n), c.clone());
        let mut terms = collect(self.0.terms.iter().map(moved).collect());
        for rule in &Zumbroich::rules(n) {
            terms = rewrite(terms, rule);
        }
        // Conjugates share their conductor and their denominator.
        Self(Canonical::shared(n, terms, self.0.denominator.clone()))
    }

    /// The sum of the `numbers`, each times its integer weight.
    pub(crate) fn combination<'a, W: Into<BigInt>>(
        numbers: impl IntoIterator<Item = (W, &'a Self)>,
    ) -> Self {
        let numbers: Vec<_> = numbers.into_iter().filter(|x| !x.1.is_zero()).collect();
        let order = Self::common_conductor(numbers.iter().map(|x| x.1));
        let denominator = Self::common_denominator(numbers.iter().map(|x| x.1));
        let mut terms = Vec::new();
        for (weight, x) in numbers {
            let scale = weight.into() * (&denominator / x.denominator());
            let stretch = order / x.conductor();
            terms.extend(x.0.terms.iter().map(|(e, c)| (e * stretch, c * &scale)));
        }
        Self::from_terms(order, terms, denominator)
    }

    pub(crate) fn sum<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::combination(numbers.into_iter().map(|x| (1, x)))
    }

    /// The least common conductor, or `u64::MAX` if that does not fit.
    pub(crate) fn common_conductor<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> u64 {
        let lcm = |n: u64, x: &Self| match x.conductor() {
            1 => Some(n),
            m if m == n => Some(n),
            m => (n / n.gcd(&m)).checked_mul(m),
        };
        numbers.into_iter().try_fold(1, lcm).unwrap_or(u64::MAX)
    }

    pub(crate) fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> BigInt {
        common_multiple(numbers.into_iter().map(Self::denominator))
    }

    /// A total order with no arithmetic meaning, for listing things canonically.
    pub(crate) fn order(a: &[Self], b: &[Self]) -> Ordering {
        a.iter().map(|x| &x.0).cmp(b.iter().map(|x| &x.0))
    }

    /// How many terms the sum of ζ^e over `exponents` may have in the basis.
    pub(crate) fn expansion(order: u64, exponents: impl IntoIterator<Item = u64>) -> u64 {
        let rules = Zumbroich::rules(order);
        let size = |e: u64| -> u64 {
            let broken = rules.iter().filter(|rule| rule.excludes(e));
            broken.map(|rule| rule.prime - 1).product()
        };
        exponents.into_iter().map(size).fold(0, u64::saturating_add)
    }

    /// The memory behind the number, shared out among its clones.
    pub(crate) fn bytes(&self) -> usize {
        let digits = |c: &BigInt| 16 + c.bits() as usize / 8;
        let terms = self.0.terms.iter().map(|term| 40 + digits(&term.1));
        let own = 96 + digits(self.denominator()) + terms.sum::<usize>();
        size_of::<Self>() + own / Arc::strong_count(&self.0)
    }
}

/// One division first: the library's binary gcd is slow on operands of unequal size.
fn gcd(a: &BigInt, positive: &BigInt) -> BigInt {
    let rest = a % positive;
    if rest.is_zero() {
        return positive.clone();
    }
    (positive % &rest).gcd(&rest)
}

fn common_multiple<'a>(numbers: impl Iterator<Item = &'a BigInt>) -> BigInt {
    numbers.fold(BigInt::one(), |lcm, x| {
        if x.is_one() || *x == lcm {
            return lcm;
        }
        x / gcd(&lcm, x) * lcm
    })
}

/// Sorts the terms, adds those of equal exponent and drops zeros.
fn collect(mut terms: Terms) -> Terms {
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += &next.1;
        }
        same
    });
    terms.retain(|term| !term.1.is_zero());
    terms
}

/// Replaces the roots that `rule` excludes.
fn rewrite(terms: Terms, rule: &Zumbroich) -> Terms {
    if !terms.iter().any(|term| rule.excludes(term.0)) {
        return terms;
    }
    let mut result = Vec::with_capacity(terms.len());
    for (e, c) in terms {
        if rule.excludes(e) {
            result.extend(rule.replacements(e).map(|other| (other, -&c)));
        } else {
            result.push((e, c));
        }
    }
    collect(result)
}

/// Rewrites `terms` for the conductor n/p, if the number lies in that field.
fn descend(n: u64, p: u64, terms: &mut Terms) -> bool {
    let smaller = n / p;
    if p == 2 || smaller.is_multiple_of(p) {
        let inside = terms.iter().all(|term| term.0.is_multiple_of(p));
        if inside {
            terms.iter_mut().for_each(|term| term.0 /= p);
        }
        return inside;
    }
    // Each root of the smaller field shows as p - 1 equal terms, congruent modulo n/p.
    if !(terms.len() as u64).is_multiple_of(p - 1) {
        return false;
    }
    let mut classes: HashMap<u64, (&BigInt, u64)> = HashMap::new();
    for (e, c) in terms.iter() {
        let class = classes.entry(e % smaller).or_insert((c, 0));
        class.1 += u64::from(class.0 == c);
    }
    if classes.values().any(|class| class.1 != p - 1) {
        return false;
    }
    let inverse = inverse_mod(p, smaller);
    let merged = classes.into_iter();
    let merged = merged.map(|(e, class)| (multiply_mod(e, inverse, smaller), -class.0));
    *terms = collect(merged.collect());
    true
}

/// GAP's notation, such as `1/3*E(3) - E(3)^2`.
impl fmt::Display for Cyclotomic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return out.write_str("0");
        }
        for (i, (e, c)) in self.terms().enumerate() {
            let signs = if i == 0 { ["", "-"] } else { [" + ", " - "] };
            out.write_str(signs[usize::from(c.is_negative())])?;
            match (e, c.abs()) {
                (0, c) => write!(out, "{c}")?,
                (_, c) if c.is_one() => write!(out, "E({})", self.conductor())?,
                (_, c) => write!(out, "{c}*E({})", self.conductor())?,
            }
            if e > 1 {
                write!(out, "^{e}")?;
            }
        }
        Ok(())
    }
}

impl From<BigRational> for Cyclotomic {
    fn from(value: BigRational) -> Self {
        let (numerator, denominator) = value.into_raw();
        Self::from_terms(1, vec![(0, numerator)], denominator)
    }
}

impl From<i64> for Cyclotomic {
    fn from(value: i64) -> Self {
        Self::from_terms(1, vec![(0, value.into())], One::one())
    }
}

impl Add for &Cyclotomic {
    type Output = Cyclotomic;

    fn add(self, other: Self) -> Cyclotomic {
        Cyclotomic::sum([self, other])
    }
}

impl Sub for &Cyclotomic {
    type Output = Cyclotomic;

    fn sub(self, other: Self) -> Cyclotomic {
        Cyclotomic::combination([(1, self), (-1, other)])
    }
}

impl Neg for &Cyclotomic {
    type Output = Cyclotomic;

    fn neg(self) -> Cyclotomic {
        Cyclotomic::combination([(-1, self)])
    }
}

impl Mul for &Cyclotomic {
    type Output = Cyclotomic;

    fn mul(self, other: Self) -> Cyclotomic {
        let order = Cyclotomic::common_conductor([self, other]);
        let stretch = (order / self.conductor(), order / other.conductor());
        let mut sums: HashMap<u64, BigInt> = HashMap::new();
        for (e, a) in self.numerator() {
            for (f, b) in other.numerator() {
                let exponent = (e * stretch.0 + f * stretch.1) % order;
                *sums.entry(exponent).or_default() += a * b;
            }
        }
        let denominator = self.denominator() * other.denominator();
        Cyclotomic::from_terms(order, sums.into_iter().collect(), denominator)
    }
}
