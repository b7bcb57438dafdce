//! A finite field in the MeatAxe's numbering, by its table of logarithms.

use crate::arith::factors;
use crate::base::{Error, Result};

/// The largest order, which is the MeatAxe's and GAP's.
const MAX_ORDER: u32 = 1 << 16;

pub(super) struct GaloisField {
    pub prime: u32,
    pub degree: u32,
    /// The powers of the root of the Conway polynomial.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

impl GaloisField {
    pub fn new(order: u32) -> Result<Self> {
        if order > MAX_ORDER {
            return Err(Error::Limit(format!(
                "the field of order {order} is above the limit of {MAX_ORDER}"
            )));
        }
        match factors(order.max(1).into())[..] {
            [(prime, degree)] => Ok(Self::by_conway(prime as u32, degree)),
            _ => Err(Error::Input(format!("there is no field of order {order}"))),
        }
    }

    /// The Conway polynomial is the first, with alternating signs, whose root is primitive and has
    /// the roots of the subfields' Conway polynomials as its norms.
    fn by_conway(prime: u32, degree: u32) -> Self {
        let order = prime.pow(degree);
        let subfield = |(l, _)| Self::by_conway(prime, degree / l as u32);
        let subfields: Vec<Self> = factors(degree.into()).into_iter().map(subfield).collect();
        let norm = (degree > 1).then(|| Self::by_conway(prime, 1).power(1));
        let candidates = (1..order).filter(|digits| norm.is_none_or(|norm| digits % prime == norm));
        let mut fields =
            candidates.filter_map(|digits| Self::with_polynomial(prime, degree, digits));
        let found = fields.find(|field| subfields.iter().all(|subfield| field.extends(subfield)));
        found.expect("Conway polynomials exist")
    }

    /// The field in which z^degree is Σ ± a_i z^i for the `digits` a_i, if z is primitive.
    fn with_polynomial(prime: u32, degree: u32, digits: u32) -> Option<Self> {
        let (p, order) = (u64::from(prime), prime.pow(degree));
        let digit = |i| u64::from(digits / prime.pow(i) % prime);
        let sign = |i| if (degree - i) % 2 == 1 { 1 } else { p - 1 };
        let tail: Vec<u64> = (0..degree).map(|i| sign(i) * digit(i) % p).collect();
        let (mut powers, mut logarithms) = (Vec::new(), vec![u32::MAX; order as usize]);
        let mut x = vec![0; degree as usize];
        x[0] = 1;
        while powers.len() + 1 < order as usize {
            let number = x.iter().rev().fold(0, |sum, digit| sum * p + digit) as usize;
            if number == 0 || logarithms[number] != u32::MAX {
                return None;
            }
            logarithms[number] = powers.len() as u32;
            powers.push(number as u32);
            x.rotate_right(1);
            let top = std::mem::take(&mut x[0]);
            x.iter_mut()
                .zip(&tail)
                .for_each(|(digit, a)| *digit = (*digit + top * a) % p);
        }
        Some(Self {
            prime,
            degree,
            powers,
            logarithms,
        })
    }

    /// Whether the norm of z satisfies the polynomial of the `subfield`.
    fn extends(&self, subfield: &Self) -> bool {
        let step = self.powers.len() / subfield.powers.len();
        let tail = subfield.power(subfield.degree as usize);
        let digit = |i: u32| tail / self.prime.pow(i) % self.prime;
        let terms = (0..subfield.degree).map(|i| self.mul(digit(i), self.power(step * i as usize)));
        terms.fold(0, |sum, x| self.add(sum, x)) == self.power(step * subfield.degree as usize)
    }

    pub fn power(&self, exponent: usize) -> u32 {
        self.powers[exponent % self.powers.len()]
    }

    pub fn add(&self, a: u32, b: u32) -> u32 {
        let sum = |place| (a / place + b / place) % self.prime * place;
        (0..self.degree).map(|i| sum(self.prime.pow(i))).sum()
    }

    pub fn mul(&self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 {
            return 0;
        }
        self.power((self.logarithms[a as usize] + self.logarithms[b as usize]) as usize)
    }

    /// The inverse of an element that is not 0.
    pub fn inverse(&self, a: u32) -> u32 {
        self.power(self.powers.len() - self.logarithms[a as usize] as usize)
    }

    pub fn is_regular(&self, entries: &[u32], size: usize) -> bool {
        let mut basis = Vec::new();
        (entries.chunks(size)).all(|row| self.extend_basis(&mut basis, row.to_vec()))
    }

    /// Adds `vector` to a `basis` in echelon form, with its pivot, unless it lies in the span.
    pub fn extend_basis(&self, basis: &mut Vec<(usize, Vec<u32>)>, mut vector: Vec<u32>) -> bool {
        for (pivot, row) in basis.iter() {
            let factor = vector[*pivot];
            if factor != 0 {
                (*pivot..row.len())
                    .for_each(|j| vector[j] = self.add(vector[j], self.mul(factor, row[j])));
            }
        }
        let Some(pivot) = vector.iter().position(|&x| x != 0) else {
            return false;
        };
        // The pivot is -1, so that adding a multiple clears it.
        let scale = self.mul(self.prime - 1, self.inverse(vector[pivot]));
        basis.push((pivot, vector.iter().map(|&x| self.mul(x, scale)).collect()));
        true
    }
}
