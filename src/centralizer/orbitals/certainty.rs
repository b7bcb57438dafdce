//! How sure a result is. Every answer carries this from the orbitals that it rests on.

use std::fmt;

use num_bigint::BigUint;

use super::Proof;

/// The chance of an error is counted in units of 2^-UNIT_BITS, so that bounds add exactly.
const UNIT_BITS: u32 = 127;

/// A weaker bound than this is not called a guarantee.
const LEAST_ERROR_BITS: u32 = 60;

/// What a result rests on: a proof, a bound on the chance of an error, or neither; and perhaps a
/// group order that was taken on trust.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Certainty {
    /// The chance of an error is below this many units, or else both are 0.
    error: u128,
    trusted_order: Option<BigUint>,
}

impl Certainty {
    pub const PROVED: Self = Self {
        error: 0,
        trusted_order: None,
    };

    pub const NO_GUARANTEE: Self = Self {
        error: u128::MAX,
        trusted_order: None,
    };

    /// Proved, if `order` is the order of the group.
    pub fn trusting(order: BigUint) -> Self {
        Self {
            error: 0,
            trusted_order: Some(order),
        }
    }

    /// Wrong with a probability below 2^-`bits`, whatever the input.
    pub fn with_error_bits(bits: u32) -> Self {
        Self {
            error: 1 << UNIT_BITS.saturating_sub(bits),
            trusted_order: None,
        }
    }

    /// That of a result that rests on both: the bounds add, so the weaker wins.
    #[must_use]
    pub fn and(self, other: &Self) -> Self {
        Self {
            error: self.error.saturating_add(other.error),
            trusted_order: self.trusted_order.or_else(|| other.trusted_order.clone()),
        }
    }

    /// That of a result that rests on all of `parts`.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        (parts.into_iter()).fold(Self::PROVED, |sum, part| sum.and(&part))
    }

    pub fn proof(&self) -> Proof {
        match self.error {
            0 => Proof::Proved,
            _ => Proof::Probable,
        }
    }

    /// For a probable result with a guarantee, the b for which it is wrong with a probability
    /// below 2^-b.
    pub fn error_bits(&self) -> Option<u32> {
        let units = self.error.checked_sub(1)?;
        let bits = UNIT_BITS.checked_sub(u128::BITS - units.leading_zeros())?;
        (bits >= LEAST_ERROR_BITS).then_some(bits)
    }

    pub fn trusted_order(&self) -> Option<&BigUint> {
        self.trusted_order.as_ref()
    }

    /// Whether it is proved, or has error bits.
    pub fn is_guaranteed(&self) -> bool {
        self.error == 0 || self.error_bits().is_some()
    }

    /// The warning that a result with no guarantee needs. `remedy` is how its reader asks for a
    /// proof, such as `--prove`.
    pub fn note(&self, remedy: &str) -> Option<String> {
        (!self.is_guaranteed()).then(|| {
            format!(
                "this result has no guarantee: its orbitals come from random samples, and a \
                 certificate would have cost far more than the rest; {remedy} proves them"
            )
        })
    }
}

/// For people, as in "orbitals proved".
impl fmt::Display for Certainty {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.proof(), self.error_bits()) {
            (Proof::Proved, _) => write!(formatter, "proved"),
            (_, Some(bits)) => write!(formatter, "probable, with {bits} error bits"),
            (_, None) => write!(formatter, "probable, with no guarantee"),
        }?;
        match &self.trusted_order {
            Some(order) => write!(formatter, ", trusting the group order {order}"),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_add_and_the_weakest_wins() {
        let bits = |count| Certainty::all(vec![Certainty::with_error_bits(80); count]).error_bits();
        let expected = [None, Some(80), Some(79), Some(78), Some(70), Some(69)];
        assert_eq!([0, 1, 2, 3, 1024, 1025].map(bits), expected);
        let trusting = Certainty::PROVED.and(&Certainty::trusting(6u8.into()));
        assert_eq!(trusting.to_string(), "proved, trusting the group order 6");
        assert_eq!(trusting.note("--prove"), None);
        let bounded = trusting.and(&Certainty::with_error_bits(60));
        assert_eq!(bounded.proof(), Proof::Probable);
        assert!(bounded.is_guaranteed() && bounded.trusted_order().is_some());
        for weak in [Certainty::with_error_bits(60), Certainty::NO_GUARANTEE] {
            let both = bounded.clone().and(&weak);
            assert_eq!(both.error_bits(), None);
            let note = both.note("--prove").unwrap();
            assert!(note.ends_with("--prove proves them"));
        }
    }
}
