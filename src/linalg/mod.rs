//! Matrices, exact and in floating point, dense and sparse. Nothing here knows of a group.

pub(crate) mod dense;
pub(crate) mod exact;
mod floating;
mod packed;
mod rounding;
mod sparse;

#[cfg(test)]
pub(crate) use self::dense::random;
pub(crate) use self::dense::{
    Column, Dense, checked, distance_from_orthonormal, first_largest, image, is_real, left_kernel,
    magnitude, orthogonalize, out_of_range, realified, relative_error, root_of_unity, rounded,
    symplectic_basis,
};
pub(crate) use self::exact::{embeddings, field_of, primitive_scale, products_agree, reciprocal};
pub use self::floating::FloatMatrix;
pub(crate) use self::floating::{Entries, Entry, Storage, with_rows};
pub(crate) use self::packed::{Builder, PackedMatrix};
pub(crate) use self::rounding::{Length, Tally, Total, is_unrounded};
pub(crate) use self::sparse::SparseMatrix;
