//! The one error type, sorted by what the caller can do about it.

use std::fmt::Display;
use std::sync::OnceLock;

/// Why an operation gave no answer. The message names the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input or an option is wrong.
    #[error("{0}")]
    Input(String),
    /// A stated limit or budget was reached.
    #[error("{0}")]
    Limit(String),
    /// A result did not pass the exact check.
    #[error("{0}")]
    Wrong(String),
    /// The computation could not be completed.
    #[error("{0}")]
    Failed(String),
    /// The computation was cancelled through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// The same, with the `name` of the file that is at fault.
    pub(crate) fn in_file(self, name: &str) -> Self {
        match self {
            Self::Input(cause) => Self::Input(format!("{name}: {cause}")),
            Self::Wrong(cause) => Self::Wrong(format!("{name}: {cause}")),
            other => other,
        }
    }
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// One of the [`Limits`](crate::Limits), which the user can raise.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bound {
    Rank,
    TableEntries,
    OutputEntries,
}

/// What this program's user sets to raise each bound. The library alone names nothing.
static SETTINGS: OnceLock<[&str; 3]> = OnceLock::new();

impl Bound {
    /// Gives the flags or variables that raise the bounds, in their order.
    pub fn name_settings(settings: [&'static str; 3]) {
        SETTINGS.get_or_init(|| settings);
    }

    /// The refusal for `cause`, with the way to raise this bound. It is for limits that raising
    /// would lift, and `cause` ends with the limit's value.
    pub fn exceeded(self, cause: impl Display) -> Error {
        Error::Limit(format!("{cause}{}", self.hint()))
    }

    /// The same, and what can be had `instead`.
    pub fn exceeded_or(self, cause: impl Display, instead: &str) -> Error {
        Error::Limit(format!("{cause}{}; {instead}", self.hint()))
    }

    fn hint(self) -> String {
        let setting = SETTINGS.get().map(|settings| settings[self as usize]);
        setting.map_or_else(String::new, |setting| format!("; {setting} raises it"))
    }
}
