//! A hash table that gives each monomial a small number, with eight exponents packed in a word.

use std::cmp::Ordering;

use super::polynomial::Monomial;
use crate::base::{Error, Result};

/// A monomial's number in its [`Monomials`].
pub(super) type Id = u32;

/// The monomial 1.
pub(super) const ONE: Id = 0;

/// Exponents stay below 128, so the top bit of each byte is free to catch a borrow.
const MAX_DEGREE: usize = 127;
const TOP_BITS: u64 = 0x8080_8080_8080_8080;
const VACANT: Id = Id::MAX;

/// Refuses a degree at which packed exponents could overflow.
pub(super) fn check_degree(degree: usize) -> Result<()> {
    if degree > MAX_DEGREE {
        return Err(Error::Limit(format!(
            "the Gröbner basis computation reached a degree above {MAX_DEGREE}"
        )));
    }
    Ok(())
}

#[inline]
pub(super) fn divides(a: &[u64], b: &[u64]) -> bool {
    let no_borrow = |(a, b): (&u64, &u64)| ((b | TOP_BITS) - a) & TOP_BITS == TOP_BITS;
    a.iter().zip(b).all(no_borrow)
}

/// The packed exponents of the least common multiple.
#[inline]
pub(super) fn lcm(a: &[u64], b: &[u64]) -> impl Iterator<Item = u64> {
    a.iter().zip(b).map(|(a, b)| {
        let a_is_larger = ((((a | TOP_BITS) - b) & TOP_BITS) >> 7) * 0xff;
        (a & a_is_larger) | (b & !a_is_larger)
    })
}

/// The sum of the exponents, which must be below 256.
#[inline]
pub(super) fn degree(words: &[u64]) -> usize {
    let byte_sum = |word: &u64| (word.wrapping_mul(0x0101_0101_0101_0101) >> 56) as usize;
    words.iter().map(byte_sum).sum()
}

/// The monomials met so far.
pub(super) struct Monomials {
    variables: usize,
    /// Words for each monomial.
    stride: usize,
    words: Vec<u64>,
    /// Open addressing with linear probing, at most a quarter full.
    slots: Vec<Id>,
    count: usize,
}

impl Monomials {
    pub fn new(variables: usize) -> Self {
        let mut table = Self {
            variables,
            stride: variables.div_ceil(8).max(1),
            words: Vec::with_capacity(64),
            slots: vec![VACANT; 256],
            count: 0,
        };
        table.insert(&vec![0; table.stride]);
        table
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn stride(&self) -> usize {
        self.stride
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.slots)
    }

    #[inline]
    pub fn words(&self, id: Id) -> &[u64] {
        &self.words[id as usize * self.stride..][..self.stride]
    }

    pub fn degree(&self, id: Id) -> usize {
        degree(self.words(id))
    }

    /// The last variable is the most significant byte, so reversing the words' order is grevlex.
    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        let (a, b) = (self.words(a), self.words(b));
        let by_degree = degree(a).cmp(&degree(b));
        by_degree.then_with(|| b.iter().rev().cmp(a.iter().rev()))
    }

    pub fn insert(&mut self, words: &[u64]) -> Id {
        self.words.extend_from_slice(words);
        self.intern_last()
    }

    pub fn pack(&mut self, monomial: &Monomial) -> Result<Id> {
        assert_eq!(monomial.0.len(), self.variables);
        check_degree(monomial.degree())?;
        let start = self.words.len();
        self.words.resize(start + self.stride, 0);
        for (word, bytes) in self.words[start..].iter_mut().zip(monomial.0.chunks(8)) {
            *word = bytes.iter().rev().fold(0, |w, &e| w << 8 | u64::from(e));
        }
        Ok(self.intern_last())
    }

    pub fn unpack(&self, id: Id) -> Monomial {
        let words = self.words(id);
        let exponent = |i: usize| words[i / 8].to_le_bytes()[i % 8];
        Monomial((0..self.variables).map(exponent).collect())
    }

    /// The quotient by a `divisor` that divides it.
    pub fn quotient(&mut self, id: Id, divisor: Id) -> Id {
        self.combine(id, divisor, |a, b| a - b)
    }

    /// Appends the product of `factor` with each of `terms` to `products`.
    pub fn multiply(&mut self, factor: Id, terms: &[Id], products: &mut Vec<Id>) {
        match self.stride {
            _ if factor == ONE => products.extend_from_slice(terms),
            1 => self.multiply_words::<1>(factor, terms, products),
            2 => self.multiply_words::<2>(factor, terms, products),
            3 => self.multiply_words::<3>(factor, terms, products),
            _ => products.extend(terms.iter().map(|&t| self.combine(factor, t, |a, b| a + b))),
        }
    }

    /// [`Self::multiply`] with the stride known to the compiler, which keeps a product in registers.
    fn multiply_words<const N: usize>(&mut self, factor: Id, terms: &[Id], products: &mut Vec<Id>) {
        let factor = self.words.as_chunks::<N>().0[factor as usize];
        products.extend(terms.iter().map(|&term| {
            let known = self.words.as_chunks::<N>().0;
            let term = known[term as usize];
            let product: [u64; N] = std::array::from_fn(|i| factor[i] + term[i]);
            let slot = self.probe(&product, |id| known[id as usize] == product);
            match self.slots[slot] {
                VACANT => self.insert(&product),
                id => id,
            }
        }));
    }

    fn combine(&mut self, a: Id, b: Id, operation: impl Fn(u64, u64) -> u64) -> Id {
        for i in 0..self.stride {
            self.words
                .push(operation(self.words(a)[i], self.words(b)[i]));
        }
        self.intern_last()
    }

    /// The first slot for `words` that is vacant or holds a match.
    #[inline]
    fn probe(&self, words: &[u64], matches: impl Fn(Id) -> bool) -> usize {
        let mix = |hash: u64, word: &u64| {
            let wide = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            (wide >> 64) as u64 ^ wide as u64
        };
        let hash = words.iter().fold(0, mix);
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        while self.slots[slot] != VACANT && !matches(self.slots[slot]) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// Numbers the words just appended, and drops them again if they are already known.
    fn intern_last(&mut self) -> Id {
        let new = self.count as Id;
        let words = self.words(new);
        let slot = self.probe(words, |id| self.words(id).iter().eq(words));
        if self.slots[slot] != VACANT {
            self.words.truncate(self.count * self.stride);
            return self.slots[slot];
        }
        self.slots[slot] = new;
        self.count += 1;
        if 4 * self.count > self.slots.len() {
            self.slots = vec![VACANT; 2 * self.slots.len()];
            for id in 0..=new {
                let slot = self.probe(self.words(id), |_| false);
                self.slots[slot] = id;
            }
        }
        new
    }
}
