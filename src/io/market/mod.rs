//! Files of matrices in floating point: Matrix Market for people, and binary forms for programs.

mod binary;
#[cfg(test)]
mod tests;
mod text;

use std::io::{self, Write};

pub(crate) use self::binary::write_array_header;
use super::decode::decode;
use super::file;
use crate::base::{Control, Result};
use crate::linalg::FloatMatrix;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Market,
    CompressedRows,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Market => "mtx",
            Self::CompressedRows => "csr",
        }
    }

    pub fn write(self, matrix: &FloatMatrix, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Market => text::write(matrix, out),
            Self::CompressedRows => binary::write(matrix, out),
        }
    }
}

/// The matrix in `bytes`, in Matrix Market format. A size above `most` is refused before any allocation.
pub(crate) fn read(bytes: &[u8], most: usize, control: &Control) -> Result<FloatMatrix> {
    control.report("reading", 0, 0)?;
    text::read(bytes, most, control)
}

/// The same for a file, which may be gzipped, or binary. Errors get its name.
pub(crate) fn load(path: &std::path::Path, most: usize, control: &Control) -> Result<FloatMatrix> {
    let name = path.display().to_string();
    let matrix = match binary::load(path).transpose() {
        Some(matrix) => matrix,
        None => {
            let bytes = file::load(path)?;
            read(&decode(&name, &bytes, control)?, most, control)
        }
    };
    matrix.map_err(|error| error.in_file(&name))
}
