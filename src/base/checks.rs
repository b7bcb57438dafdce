//! Refusals that every layer makes: of an answer that is too large, and of one that is wrong.

use super::control::Control;
use super::error::{Bound, Error, Result};

/// Refuses an answer of `size` entries if that is above the limit.
pub(crate) fn check_size(
    what: &str,
    size: u128,
    alternative: &str,
    control: &Control,
) -> Result<()> {
    let limit = control.limits().output_entries;
    if size > limit as u128 {
        let cause = format!("{what} would have {size} entries, above the limit of {limit}");
        return Err(Bound::OutputEntries.exceeded_or(cause, alternative));
    }
    Ok(())
}

/// The product of the `factors`, without overflow.
pub(crate) fn size<const N: usize>(factors: [usize; N]) -> u128 {
    let factors = factors.into_iter();
    factors.fold(1, |size, factor| size.saturating_mul(factor as u128))
}

/// Fails unless the exact check of `what` came out right.
pub(crate) fn require(holds: bool, what: &str) -> Result<()> {
    if !holds {
        return Err(Error::Wrong(format!("{what} failed an exact check")));
    }
    Ok(())
}
