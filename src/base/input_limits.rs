//! The stated limits on input, all checked before the memory that they guard is taken.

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
