//! A count of any size: a JSON number up to 2^53, and above that a string of digits.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// No count has more digits.
const MAX_DIGITS: usize = 100_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Count(pub BigUint);

impl<T: Into<BigUint>> From<T> for Count {
    fn from(count: T) -> Self {
        Self(count.into())
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_u64() {
            Some(count) if count <= 1 << 53 => serializer.serialize_u64(count),
            _ => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a count")]
        enum Written {
            Number(u64),
            Digits(String),
        }
        match Written::deserialize(deserializer)? {
            Written::Number(count) => Ok(count.into()),
            Written::Digits(digits) => {
                let is_plain =
                    digits.len() <= MAX_DIGITS && digits.bytes().all(|b| b.is_ascii_digit());
                let count = is_plain.then(|| digits.parse().ok()).flatten();
                count
                    .map(Self)
                    .ok_or_else(|| D::Error::custom("a count must be a string of digits"))
            }
        }
    }
}
