//! The text that names an action, such as `monomials:0-4`.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use super::lists::ListType;
use crate::base::{Error, Result};

/// No list of points is longer.
const MAX_LENGTH: usize = 100_000;

const LIST_TYPES: [(&str, ListType); 5] = [
    ("subsets", ListType::Subsets),
    ("arrangements", ListType::Arrangements),
    ("tuples", ListType::Tuples),
    ("monomials", ListType::Monomials),
    ("wedge", ListType::Wedge),
];

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    /// The direct sum over the lengths.
    Lists(ListType, RangeInclusive<usize>),
    /// The maps from the points to this many letters.
    Words(usize),
    Regular,
    Vectors,
    Lines,
    /// The orbit of the vector in this file, or of one that is typed as a list in its place.
    Orbit(PathBuf),
}

impl FromStr for Action {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let bad = |cause: &str| Error::Input(format!("{text:?} is no action: {cause}"));
        let number = |digits: &str| {
            let digits = digits.trim();
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(bad("a whole number must follow the colon"));
            }
            Ok(digits.parse().unwrap_or(usize::MAX))
        };
        let (name, argument) = text.split_once(':').unwrap_or((text, ""));
        let name = name.trim();
        if let Some(&(_, ty)) = LIST_TYPES.iter().find(|known| known.0 == name) {
            let (first, last) = argument.split_once('-').unwrap_or((argument, argument));
            let (first, last) = (number(first)?, number(last)?);
            if first > last {
                return Err(bad("its range is empty"));
            }
            if last > MAX_LENGTH {
                return Err(Error::Limit(format!(
                    "the action {text} has lists above the limit of {MAX_LENGTH} points"
                )));
            }
            return Ok(Self::Lists(ty, first..=last));
        }
        match (name, argument) {
            ("words", letters) => match number(letters)? {
                0 => Err(bad("there must be a letter")),
                letters => Ok(Self::Words(letters)),
            },
            ("regular", "") => Ok(Self::Regular),
            ("vectors", "") => Ok(Self::Vectors),
            ("lines", "") => Ok(Self::Lines),
            ("orbit", file) if !file.is_empty() => Ok(Self::Orbit(file.into())),
            _ => Err(bad(
                "choose from subsets:K, arrangements:K, tuples:K, monomials:D, wedge:K, words:Q, \
                 regular, vectors, lines and orbit:FILE",
            )),
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lists(ty, lengths) => {
                let known = LIST_TYPES.iter().find(|known| known.1 == *ty);
                let name = known.map_or("", |known| known.0);
                write!(out, "{name}:{}", lengths.start())?;
                if lengths.start() < lengths.end() {
                    write!(out, "-{}", lengths.end())?;
                }
                Ok(())
            }
            Self::Words(letters) => write!(out, "words:{letters}"),
            Self::Regular => write!(out, "regular"),
            Self::Vectors => write!(out, "vectors"),
            Self::Lines => write!(out, "lines"),
            Self::Orbit(file) => write!(out, "orbit:{}", file.display()),
        }
    }
}
