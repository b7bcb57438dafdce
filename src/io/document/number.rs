//! Exact numbers in JSON: a string where rational, and otherwise a conductor and terms.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Scalar;
use crate::arith::{AbelianField, Cyclotomic};

/// The most characters in a rational that is read. Reducing one takes quadratic time.
const MAX_DIGITS: usize = 100_000;
/// The most terms that a number may gain when it is brought to its canonical form.
const MAX_EXPANSION: u64 = 1 << 18;

/// It is written at its least conductor, and read at any. A JSON integer is read too.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Number(pub Cyclotomic);

pub(crate) fn numbers(values: &[Cyclotomic]) -> Vec<Number> {
    values.iter().cloned().map(Number).collect()
}

pub(crate) fn values(numbers: Vec<Number>) -> Vec<Cyclotomic> {
    numbers.into_iter().map(|number| number.0).collect()
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (terms, below) = (self.0.numerator(), self.0.denominator());
        match (self.0.conductor(), terms) {
            (_, []) => serializer.serialize_str("0"),
            (1, [(_, above)]) => Fraction(above, below).serialize(serializer),
            (conductor, _) => {
                let mut object = serializer.serialize_struct("Number", 2)?;
                object.serialize_field("conductor", &conductor)?;
                object.serialize_field("terms", &WrittenTerms(&self.0))?;
                object.end()
            }
        }
    }
}

/// A numerator and a positive denominator. Unless both fit a word, they are coprime.
struct Fraction<'a>(&'a BigInt, &'a BigInt);

impl Serialize for Fraction<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some((above, below)) = self.0.to_i64().zip(self.1.to_i64()) else {
            return serializer.collect_str(&BigRational::new_raw(self.0.clone(), self.1.clone()));
        };
        let (mut digits, mut text, common) = (itoa::Buffer::new(), [b'/'; 41], above.gcd(&below));
        let mut put = |at: usize, number: i64| {
            let digits = digits.format(number / common).as_bytes();
            text[at..][..digits.len()].copy_from_slice(digits);
            at + digits.len()
        };
        let slash = put(0, above);
        let end = if below == common {
            slash
        } else {
            put(slash + 1, below)
        };
        serializer.serialize_str(str::from_utf8(&text[..end]).expect("these are digits"))
    }
}

struct WrittenTerms<'a>(&'a Cyclotomic);

impl Serialize for WrittenTerms<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (terms, below) = (self.0.numerator(), self.0.denominator());
        if below.bits() < 64 && terms.iter().all(|term| term.1.bits() < 64) {
            return serializer.collect_seq(terms.iter().map(|(e, c)| (e, Fraction(c, below))));
        }
        serializer.collect_seq(self.0.terms().map(|(e, c)| (e, c.to_string())))
    }
}

fn rational<E: de::Error>(text: &str) -> Result<BigRational, E> {
    if text.len() > MAX_DIGITS {
        return Err(E::custom(format!(
            "a rational has more than {MAX_DIGITS} digits"
        )));
    }
    let natural = |digits: &str| {
        digits
            .parse::<BigInt>()
            .ok()
            .filter(|_| digits.bytes().all(|b| b.is_ascii_digit()))
    };
    let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let parts = match unsigned.split_once('/') {
        Some((above, below)) => natural(above).zip(natural(below).filter(|below| !below.is_zero())),
        None => natural(unsigned).zip(Some(BigInt::one())),
    };
    let start = || text.chars().take(40).collect::<String>();
    let (above, below) =
        parts.ok_or_else(|| E::custom(format!("{:?} is not a rational number", start())))?;
    Ok(BigRational::new_raw(above * sign, below))
}

#[derive(Deserialize)]
struct Terms {
    conductor: u64,
    terms: Vec<(u64, String)>,
}

impl Terms {
    fn value<E: de::Error>(self) -> Result<Cyclotomic, E> {
        let (n, limit) = (self.conductor, AbelianField::MAX_CONDUCTOR);
        if !(1..=limit).contains(&n) {
            return Err(E::custom(format!(
                "a conductor must be from 1 to {limit}, not {n}"
            )));
        }
        let exponents = self.terms.iter().map(|term| term.0 % n);
        if Cyclotomic::expansion(n, exponents) > self.terms.len() as u64 + MAX_EXPANSION {
            return Err(E::custom(format!(
                "a number of conductor {n} has too many terms in its canonical form"
            )));
        }
        let terms = self.terms.iter().map(|(e, c)| Ok((*e, rational(c)?)));
        let terms = terms.collect::<Result<Vec<_>, E>>()?;
        Ok(Cyclotomic::from_rational_terms(n, &terms))
    }
}

struct ScalarVisitor;

fn scalar<E>(value: impl Into<Cyclotomic>) -> Result<Scalar, E> {
    Ok(Scalar::Number(Number(value.into())))
}

impl<'de> Visitor<'de> for ScalarVisitor {
    type Value = Scalar;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an exact number: a string such as \"-3/110\", or a conductor and terms")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Scalar, E> {
        scalar(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Scalar, E> {
        scalar(Cyclotomic::fraction(value, 1))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Scalar, E> {
        scalar(rational::<E>(text)?)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Scalar, A::Error> {
        scalar(Terms::deserialize(MapAccessDeserializer::new(map))?.value::<A::Error>()?)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Scalar, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Scalar::Powers)
    }
}

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ScalarVisitor)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Scalar::deserialize(deserializer)? {
            Scalar::Number(number) => Ok(number),
            Scalar::Powers(_) => Err(de::Error::invalid_type(de::Unexpected::Seq, &ScalarVisitor)),
        }
    }
}
