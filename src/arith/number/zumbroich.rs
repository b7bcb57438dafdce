//! The Zumbroich basis of a cyclotomic field, which is GAP's: an integral basis of roots of unity
//! in which membership of a smaller cyclotomic field can be read off the exponents.

use super::integer::{factors, inverse_mod, multiply_mod};

/// The rule that one prime power q of the conductor n puts on the exponents.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Zumbroich {
    pub prime: u64,
    power: u64,
    /// The inverse of n/q modulo q: the q-part of ζ_n^e is ζ_q^(e * cofactor).
    cofactor: u64,
    /// n/p. The p roots ζ^(e + i * step) sum to zero.
    step: u64,
}

impl Zumbroich {
    /// The basis is the ζ^e that none of these rules excludes.
    pub fn rules(conductor: u64) -> Vec<Self> {
        let rule = |(prime, e): (u64, u32)| {
            let power = prime.pow(e);
            Self {
                prime,
                power,
                cofactor: inverse_mod(conductor / power, power),
                step: conductor / prime,
            }
        };
        factors(conductor).into_iter().map(rule).collect()
    }

    pub fn excludes(&self, exponent: u64) -> bool {
        let local = multiply_mod(exponent, self.cofactor, self.power);
        if self.prime == 2 {
            return local >= self.power / 2;
        }
        local.min(self.power - local) <= self.power / self.prime / 2
    }

    /// The exponents whose roots sum to -ζ^exponent. The other primes' rules see no change in them.
    pub fn replacements(&self, exponent: u64) -> impl Iterator<Item = u64> + use<> {
        let (step, conductor) = (self.step, self.step * self.prime);
        (1..self.prime).map(move |i| (exponent + i * step) % conductor)
    }
}
