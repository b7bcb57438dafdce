//! Errors, progress and cancellation, limits, thresholds and files: what every other folder may use.

mod checks;
mod control;
pub(crate) mod error;
mod input_limits;
pub(crate) mod memory;
mod once;
mod output;
mod pages;
mod temporary;
pub(crate) mod thresholds;

pub(crate) use self::checks::{check_size, require, size};
pub use self::control::{Control, Limits, Progress};
pub(crate) use self::control::{each, indices};
pub(crate) use self::error::Bound;
pub use self::error::{Error, Result};
pub(crate) use self::input_limits::{
    MAX_ENTRIES, MAX_GENERATORS, MAX_IMAGES, MAX_INPUT_BYTES, MAX_NESTING, max_degree,
};
pub use self::memory::Allocator;
pub(crate) use self::memory::{Watcher, exit_when_exhausted, prepared};
pub(crate) use self::once::Once;
pub(crate) use self::output::Output;
pub(crate) use self::pages::{advise_huge_pages, prefetch, zeroed};
pub(crate) use self::temporary::{Temporary, remove_all};
pub(crate) use self::thresholds::{
    AUTO_UNKNOWNS, CHEAP_POINTS, LARGE_DEGREE, LISTED_RANK, PROBED_POINTS, SMALL_RANK, TABLE_RANK,
    WORK_A_POINT, WRITTEN_RANK,
};
