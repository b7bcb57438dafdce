//! Vectors as words of digits modulo the characteristic, and linear maps as tables of their parts.

use std::ops::Range;

use super::field::GaloisField;
use crate::base::{Control, Result, check_size, size};

/// The bits of a vector that one table takes in, unless a digit has more.
const TABLE_BITS: u32 = 8;

/// Digit j is that of p^j in the number whose digits to the base q are the entries.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    prime: u64,
    /// The digits of one entry.
    degree: usize,
    digits: usize,
    /// The bits of a digit. In odd characteristic one is spare, for a sum.
    bits: u32,
    /// The digits in a word.
    lanes: usize,
    pub words: usize,
    /// A word with 1 in each digit.
    ones: u64,
}

impl Packing {
    pub fn new(field: &GaloisField, dimension: usize) -> Self {
        let bits = match field.prime {
            2 => 1,
            p => p.ilog2() + 2,
        };
        let (lanes, digits) = (64 / bits as usize, dimension * field.degree as usize);
        Self {
            prime: field.prime.into(),
            degree: field.degree as usize,
            digits,
            bits,
            lanes,
            words: digits.div_ceil(lanes),
            ones: (0..lanes as u32).map(|lane| 1 << (lane * bits)).sum(),
        }
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        if self.prime == 2 {
            return a ^ b;
        }
        let (sum, spare) = (a + b, self.bits - 1);
        let excess = (sum + ((1 << spare) - self.prime) * self.ones) >> spare & self.ones;
        sum - excess * self.prime
    }

    fn digit(&self, words: &[u64], j: usize) -> u64 {
        words[j / self.lanes] >> ((j % self.lanes) as u32 * self.bits) & ((1 << self.bits) - 1)
    }

    pub fn pack(&self, entries: &[u32]) -> Vec<u64> {
        let mut words = vec![0; self.words];
        for j in 0..self.digits {
            let entry = u64::from(entries[entries.len() - 1 - j / self.degree]);
            let digit = entry / self.prime.pow((j % self.degree) as u32) % self.prime;
            words[j / self.lanes] |= digit << ((j % self.lanes) as u32 * self.bits);
        }
        words
    }

    pub fn unpack(&self, words: &[u64]) -> Vec<u32> {
        let entry = |i: usize| self.number(words, i * self.degree..(i + 1) * self.degree) as u32;
        (0..self.digits / self.degree).rev().map(entry).collect()
    }

    /// The number that has these `digits` of the `words`.
    fn number(&self, words: &[u64], digits: Range<usize>) -> u64 {
        let append = |sum, j| sum * self.prime + self.digit(words, j);
        digits.rev().fold(0, append)
    }

    /// For vectors of one word.
    pub fn of_number(&self, mut number: u64) -> u64 {
        if self.prime == 2 {
            return number;
        }
        let mut word = 0;
        for j in 0..self.digits as u32 {
            word |= (number % self.prime) << (j * self.bits);
            number /= self.prime;
        }
        word
    }

    pub fn to_number(self, word: u64) -> u64 {
        if self.prime == 2 {
            return word;
        }
        self.number(&[word], 0..self.digits)
    }
}

pub(super) struct LinearMap {
    packing: Packing,
    /// The bits that each table takes in.
    width: u32,
    /// The word and the shift of those bits, and the image of each of their values.
    tables: Vec<(usize, u32, Vec<u64>)>,
}

impl LinearMap {
    pub fn new(
        field: &GaloisField,
        packing: &Packing,
        entries: &[u32],
        control: &Control,
    ) -> Result<Self> {
        let Packing {
            bits,
            lanes,
            words,
            digits,
            degree,
            prime,
            ..
        } = *packing;
        let (group, dimension) = ((TABLE_BITS / bits).max(1) as usize, digits / degree);
        let width = group as u32 * bits;
        let room = size([digits.div_ceil(group), 1 << width, words]);
        let instead = "give a smaller representation";
        check_size("the tables of a matrix", room, instead, control)?;
        let image = |j: usize| {
            let row = &entries[(dimension - 1 - j / degree) * dimension..][..dimension];
            let scaled = row.iter().map(|&x| field.mul(x, field.power(j % degree)));
            packing.pack(&Vec::from_iter(scaled))
        };
        let mut tables = Vec::new();
        for (word, lane) in
            (0..words).flat_map(|word| (0..lanes).step_by(group).map(move |lane| (word, lane)))
        {
            control.check()?;
            let first = word * lanes + lane;
            let end = digits.min((word + 1) * lanes).min(first + group);
            let images: Vec<_> = (first..end).map(image).collect();
            let mut table = vec![0; words << width];
            for value in 1..1usize << width {
                let place = value.trailing_zeros() / bits;
                let is_digit = ((value >> (place * bits)) as u64 & ((1 << bits) - 1)) < prime;
                if let Some(image) = images.get(place as usize).filter(|_| is_digit) {
                    let before = value - (1 << (place * bits));
                    (0..words).for_each(|i| {
                        table[value * words + i] = packing.add(table[before * words + i], image[i])
                    });
                }
            }
            if !images.is_empty() {
                tables.push((word, lane as u32 * bits, table));
            }
        }
        Ok(Self {
            packing: *packing,
            width,
            tables,
        })
    }

    #[inline]
    pub fn apply(&self, vector: &[u64], image: &mut [u64]) {
        image.fill(0);
        for (word, shift, table) in &self.tables {
            let value = (vector[*word] >> shift) as usize & ((1 << self.width) - 1);
            let part = &table[value * vector.len()..];
            for (sum, &x) in image.iter_mut().zip(part) {
                *sum = self.packing.add(*sum, x);
            }
        }
    }
}
