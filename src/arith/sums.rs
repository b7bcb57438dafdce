//! Exact sums of products of cyclotomics, in integers over one denominator.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::number::{AbelianField, Cyclotomic};
use crate::base::{Control, Error, Result};

/// The most terms in the canonical form of one sum.
const MAX_TERMS: u64 = 1 << 22;

/// Each of the `numbers` times `factor`.
pub(crate) fn scaled(
    numbers: &[Cyclotomic],
    factor: &Cyclotomic,
    control: &Control,
) -> Result<Vec<Cyclotomic>> {
    let product = |x: &Cyclotomic| control.check().map(|()| x * factor);
    numbers.iter().map(product).collect()
}

/// Numbers over their common denominator, as terms c ζ^e for one root of unity.
pub(crate) struct Cleared {
    order: u64,
    denominator: BigInt,
    pub terms: Vec<Vec<(u64, BigInt)>>,
}

impl Cleared {
    pub fn new(numbers: &[Cyclotomic], control: &Control) -> Result<Self> {
        let order = Cyclotomic::common_conductor(numbers);
        AbelianField::check_conductor(order)?;
        let (mut denominator, limit) = (BigInt::one(), control.limits().output_entries);
        for x in numbers {
            control.check()?;
            let rest = &denominator % x.denominator();
            if rest.is_zero() {
                continue;
            }
            denominator *= x.denominator() / rest.gcd(x.denominator());
            if denominator.bits() / 256 * numbers.len() as u64 > limit as u64 {
                return Err(Error::Limit(format!(
                    "these {} numbers have a common denominator of {} bits or more, which is too \
                     much for the limit of {limit} entries; round them to one denominator",
                    numbers.len(),
                    denominator.bits()
                )));
            }
        }
        let terms = |x: &Cyclotomic| {
            control.check()?;
            let (stretch, scale) = (order / x.conductor(), &denominator / x.denominator());
            let terms = x.numerator().iter();
            Ok(terms.map(|(e, c)| (e * stretch, c * &scale)).collect())
        };
        Ok(Self {
            terms: numbers.iter().map(terms).collect::<Result<_>>()?,
            order,
            denominator,
        })
    }

    /// The sum of the products of corresponding numbers.
    pub fn dot(&self, other: &Self, control: &Control) -> Result<Cyclotomic> {
        let mut sum = Products::new(self, other)?;
        for (i, terms) in self.terms.iter().enumerate() {
            for (e, c) in terms {
                control.check()?;
                sum.add(*e, c, i);
            }
        }
        sum.total()
    }
}

/// A growing sum of terms of a left list times numbers of a right list.
pub(crate) struct Products<'a> {
    left: &'a Cleared,
    right: &'a Cleared,
    order: u64,
    sums: BTreeMap<u64, BigInt>,
}

impl<'a> Products<'a> {
    pub fn new(left: &'a Cleared, right: &'a Cleared) -> Result<Self> {
        let order = left.order.lcm(&right.order);
        AbelianField::check_conductor(order)?;
        Ok(Self {
            left,
            right,
            order,
            sums: BTreeMap::new(),
        })
    }

    /// Adds the term c ζ^e, written as in the left list, times number `i` of the right list.
    pub fn add(&mut self, e: u64, c: &BigInt, i: usize) {
        let start = e * (self.order / self.left.order);
        let stretch = self.order / self.right.order;
        for (f, b) in &self.right.terms[i] {
            let exponent = (start + f * stretch) % self.order;
            *self.sums.entry(exponent).or_default() += c * b;
        }
    }

    pub fn total(mut self) -> Result<Cyclotomic> {
        self.sums.retain(|_, c| !c.is_zero());
        let common = self.sums.keys().fold(self.order, |g, e| g.gcd(e));
        let conductor = self.order / common;
        if conductor > MAX_TERMS
            && Cyclotomic::expansion(conductor, self.sums.keys().map(|e| e / common)) > MAX_TERMS
        {
            return Err(Error::Limit(format!(
                "a number of conductor {conductor} in the answer would have more than {MAX_TERMS} \
                 terms; compute with one component at a time"
            )));
        }
        Ok(Cyclotomic::from_terms(
            self.order,
            self.sums.into_iter().collect(),
            &self.left.denominator * &self.right.denominator,
        ))
    }
}

/// The sum of the `numbers`, if it is not too long to write down.
pub(crate) fn sum(numbers: &[Cyclotomic], control: &Control) -> Result<Cyclotomic> {
    let ones = Cleared::new(&vec![1.into(); numbers.len()], control)?;
    ones.dot(&Cleared::new(numbers, control)?, control)
}
