//! The stated limits on input, all checked before the memory that they guard is taken.

use std::sync::OnceLock;

/// The size of one file, after decompression. A refusal stays within 1 GB.
pub(crate) const MAX_INPUT_BYTES: usize = 800_000_000;

/// The number of generators.
pub(crate) const MAX_GENERATORS: usize = 100_000;

/// The degree times the number of generators.
pub(crate) const MAX_IMAGES: usize = 1_000_000_000;

/// The entries of all generators, where they are matrices.
pub(crate) const MAX_ENTRIES: usize = 100_000_000;

/// The depth of brackets.
pub(crate) const MAX_NESTING: usize = 64;

/// The memory that a split takes for each point, with two generators.
const BYTES_FOR_A_POINT: usize = 80;

/// The largest degree: what the machine's memory can split, but at least 100,000,000. It stays below
/// 2^30, which keeps the squared degree below the primes used for lifting.
pub(crate) fn max_degree() -> usize {
    static LIMIT: OnceLock<usize> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        // SAFETY: `sysconf` only reads.
        let [pages, size] =
            [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
        let bytes = (pages.max(0) as usize).saturating_mul(size.max(0) as usize);
        let millions = bytes / BYTES_FOR_A_POINT / 1_000_000;
        1_000_000 * millions.clamp(100, 1000)
    })
}
