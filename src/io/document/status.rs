//! The keys `proof`, `error_bits` and `trusted_order`, which every document and reply has.

use serde::{Deserialize, Serialize};

use super::proof_name;
use crate::base::{Error, Result};
use crate::centralizer::{Certainty, MOST_ERROR_BITS};

/// The wire twin of [`Certainty`], to be flattened into a document or a reply.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct WireCertainty {
    pub(super) proof: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) error_bits: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) trusted_order: Option<String>,
}

impl From<&Certainty> for WireCertainty {
    fn from(certainty: &Certainty) -> Self {
        Self {
            proof: proof_name(certainty.proof()).into(),
            error_bits: certainty.error_bits(),
            trusted_order: certainty.trusted_order().map(ToString::to_string),
        }
    }
}

impl WireCertainty {
    /// What the keys claim, if they fit together.
    pub(super) fn claim(self) -> Result<Certainty> {
        let wrong = |fault: String| Err(Error::Wrong(fault));
        let order = self.trusted_order.map(|digits| {
            let is_plain =
                digits.len() <= 100_000 && digits.bytes().all(|byte| byte.is_ascii_digit());
            let order = is_plain.then(|| digits.parse().ok()).flatten();
            order.ok_or(Error::Wrong("the trusted order is no whole number".into()))
        });
        match (self.proof.as_str(), self.error_bits, order.transpose()?) {
            ("proved", None, None) => Ok(Certainty::PROVED),
            ("proved", None, Some(order)) => Ok(Certainty::trusting(order)),
            ("probable", None, None) => Ok(Certainty::NO_GUARANTEE),
            ("probable", Some(bits @ 60..=MOST_ERROR_BITS), None) => {
                Ok(Certainty::with_error_bits(bits))
            }
            ("proved" | "probable", ..) => {
                wrong("`error_bits` or `trusted_order` does not fit the proof".into())
            }
            (other, ..) => wrong(format!(
                "the proof is {other:?}, and not \"proved\" or \"probable\""
            )),
        }
    }
}

/// An answer, which must be written as an object, with the keys of its certainty added.
#[derive(Serialize)]
pub(crate) struct WithCertainty<T> {
    #[serde(flatten)]
    answer: T,
    #[serde(flatten)]
    certainty: WireCertainty,
}

impl<T> WithCertainty<T> {
    pub fn new(answer: T, certainty: &Certainty) -> Self {
        Self {
            answer,
            certainty: certainty.into(),
        }
    }
}
