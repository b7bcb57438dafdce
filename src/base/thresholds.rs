//! The sizes at which one way of splitting gives way to another. None of them refuses anything.

/// The splitting of each type of orbit costs at least as much as that of a whole algebra of this rank.
pub(crate) const SMALL_RANK: usize = 32;

/// Up to this rank one orbit is split faster with its whole table than with products on demand.
pub(crate) const TABLE_RANK: usize = 256;

/// Up to this rank a result is written in the orbitals of the whole space, however many orbits there are.
pub(crate) const WRITTEN_RANK: usize = 2000;

/// The most orbitals that are listed for one algebra.
pub(crate) const LISTED_RANK: usize = 2_000_000;

/// An orbit is followed so far to see whether it is short.
pub(crate) const PROBED_POINTS: usize = 1 << 12;

/// Above so many points in all the types of orbit, characters are compared at the generators alone.
pub(crate) const CHEAP_POINTS: usize = 1 << 17;

/// Below this degree the orbitals have a cheap guarantee without the group's order.
pub(crate) const LARGE_DEGREE: usize = 1 << 15;

/// The look-ups for each point that the proof of the order may take. They are all in a small action.
pub(crate) const WORK_A_POINT: u64 = 512;

/// The most unknowns with which the automatic method starts a Gröbner search.
pub(crate) const AUTO_UNKNOWNS: usize = 9;
