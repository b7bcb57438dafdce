//! Counts the work of one basis computation, and stops it on cancellation or at its limits.

use crate::base::{Control, Error, Result};

/// The most memory that the polynomials and the matrix of one computation may take.
pub(super) const MEMORY_BYTES: usize = 2 << 30;

/// The work between two looks at the cancellation flag: well under a millisecond.
const CHECK_INTERVAL: u64 = 1 << 18;

/// Takes work units from a budget. A unit is about one modular multiply-add.
pub(super) struct Meter<'a> {
    budget: &'a mut u64,
    control: &'a Control,
    unchecked: u64,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a mut u64, control: &'a Control) -> Self {
        Self {
            budget,
            control,
            unchecked: 0,
        }
    }

    #[inline]
    pub fn spend(&mut self, units: usize) -> Result<()> {
        let units = units as u64;
        if units > *self.budget {
            *self.budget = 0;
            return Err(out_of_work());
        }
        *self.budget -= units;
        self.unchecked += units;
        if self.unchecked >= CHECK_INTERVAL {
            self.unchecked = 0;
            self.control.check()?;
        }
        Ok(())
    }
}

#[cold]
pub(super) fn out_of_work() -> Error {
    Error::Limit("the Gröbner basis computation used up its work budget".into())
}

/// Fails if `bytes` is more than one computation may hold.
pub(super) fn check_memory(bytes: usize) -> Result<()> {
    if bytes > MEMORY_BYTES {
        return Err(Error::Limit(format!(
            "the Gröbner basis computation needs more than {} GiB of memory",
            MEMORY_BYTES >> 30
        )));
    }
    Ok(())
}
