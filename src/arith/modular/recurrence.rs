//! The shortest linear recurrence of a growing sequence, by Berlekamp and Massey's method.

use super::field::PrimeField;

pub(crate) struct Recurrence {
    field: PrimeField,
    terms: Vec<u64>,
    order: usize,
    /// Entry i multiplies the term that is i places back.
    connection: Vec<u64>,
    /// The connection before the order last grew, over its discrepancy, and the terms since then.
    previous: (Vec<u64>, usize),
}

impl Recurrence {
    pub fn new(field: PrimeField) -> Self {
        Self {
            field,
            terms: Vec::new(),
            order: 0,
            connection: vec![1],
            previous: (vec![1], 0),
        }
    }

    pub fn push(&mut self, term: u64) {
        let (field, mut sum) = (self.field, super::field::Sum::default());
        self.terms.push(term);
        self.previous.1 += 1;
        (self.connection.iter().zip(self.terms.iter().rev())).for_each(|(&c, &x)| sum.add(c, x));
        let Some(inverse) = field.inverse(field.total(sum)) else {
            return;
        };
        let grows = 2 * self.order < self.terms.len();
        let replaced = grows.then(|| field.scaled(inverse, &self.connection));
        let (previous, shift) = &self.previous;
        let length = self.connection.len().max(previous.len() + shift);
        self.connection.resize(length, 0);
        let factor = field.neg(field.total(sum));
        field.add_multiple(&mut self.connection[*shift..], factor, previous);
        if let Some(replaced) = replaced {
            (self.order, self.previous) = (self.terms.len() - self.order, (replaced, 0));
        }
    }

    pub fn order(&self) -> usize {
        self.order
    }

    /// The monic characteristic polynomial, constant term first.
    pub fn polynomial(mut self) -> Vec<u64> {
        self.connection.resize(self.order + 1, 0);
        self.connection.reverse();
        self.connection
    }
}
