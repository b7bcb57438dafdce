//! Refusals: the limits on rank and memory, and what a given group order rules out.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use crate::base::{Bound, Control, Error, LISTED_RANK, Result};
use crate::centralizer::algebra::IntersectionNumber;

/// Refuses a search whose samples leave so many `cells`. That is only an upper bound on the rank.
pub(super) fn check_sampled_rank(cells: usize, control: &Control) -> Result<()> {
    let limit = control.limits().rank;
    if cells > limit {
        return Err(Bound::Rank.exceeded(format!(
            "random samples suggest a rank of {cells} or so, above the limit of {limit}"
        )));
    }
    Ok(())
}

/// Refuses a `rank` above the limit. It is stated as a fact only if it `is_sure`.
pub(super) fn check_rank(rank: usize, is_sure: bool, control: &Control) -> Result<()> {
    let limit = control.limits().rank;
    if is_sure && rank > limit {
        return Err(Bound::Rank.exceeded(format!("the rank is {rank}, above the limit of {limit}")));
    }
    check_sampled_rank(rank, control)
}

/// Refuses a table whose orbitals do not fit its numbers.
pub(super) fn check_table_rank(rank: usize) -> Result<()> {
    if rank > u16::MAX.into() {
        return Err(Error::Limit(format!(
            "a whole table of rank {rank} is above the fixed limit of {}; the split needs none",
            u16::MAX
        )));
    }
    Ok(())
}

/// Refuses to spend more memory on the rows of the orbits than the largest table would take.
pub(super) fn check_row_bytes(bytes: usize, control: &Control) -> Result<()> {
    let entries = control.limits().table_entries;
    let limit = entries
        .saturating_mul(size_of::<IntersectionNumber>())
        .max(1 << 30);
    if bytes > limit {
        return Err(Bound::TableEntries.exceeded(format!(
            "the orbitals of so many orbits on so many points take at least {} MB, above the \
             {} MB that the limit on table entries allows",
            bytes >> 20,
            limit >> 20
        )));
    }
    Ok(())
}

/// Refuses `order` unless it is a multiple of `size`, the size of an orbit on `what`.
pub(super) fn check_order(order: &BigUint, size: u64, what: &str) -> Result<()> {
    if order.is_zero() {
        return Err(Error::Input("the group order must be at least 1".into()));
    }
    if !(order % size).is_zero() {
        return Err(Error::Input(format!(
            "the given group order {order} is wrong: the group has an orbit of {size} {what}"
        )));
    }
    Ok(())
}

/// Refuses at once a group whose order puts the rank above the limit: no orbital has more
/// pairs than the group has elements.
pub(super) fn check_rank_by_order(order: &BigUint, degree: usize, control: &Control) -> Result<()> {
    let rank = BigUint::from(degree).pow(2).div_ceil(order);
    let limit = control.limits().rank;
    if rank > BigUint::from(limit) {
        return Err(Bound::Rank.exceeded(format!(
            "with the given group order {order} the rank is at least {rank}, above the limit of \
             {limit}"
        )));
    }
    Ok(())
}

/// Refuses one orbit whose rank is at least `rank`, if no search could list that.
pub(crate) fn check_orbit_rank(rank: usize, control: &Control) -> Result<()> {
    let limit = control.limits().rank.max(LISTED_RANK);
    if rank > limit {
        let cause = format!("the rank is at least {rank}, above the limit of {limit}");
        return Err(Bound::Rank.exceeded(cause));
    }
    Ok(())
}
