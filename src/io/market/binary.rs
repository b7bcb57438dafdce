//! Binary files, in the byte order of the machine.
//!
//! Compressed rows are `MAGIC`; as 64-bit words the height, the width, the number of entries, 1 if they
//! are complex, and the height + 1 starts of the rows; then the entries, and their 32-bit columns.

use std::fs::{File, Metadata};
use std::io::{self, Read, Write};
use std::path::Path;

use bytemuck::Pod;
use num_complex::Complex64;

use crate::base::{Error, Result};
use crate::linalg::{Entry, FloatMatrix, SparseMatrix, with_rows};

const MAGIC: &[u8; 8] = b"permcsr1";

pub(super) fn write(matrix: &FloatMatrix, out: &mut dyn Write) -> io::Result<()> {
    let ([height, width], is_complex) = (matrix.shape(), usize::from(!matrix.is_real()));
    out.write_all(MAGIC)?;
    with_rows!(matrix, rows => {
        let words = [height, width, rows.values.len(), is_complex].into_iter().chain(rows.starts.iter().copied());
        out.write_all(bytemuck::cast_slice(&Vec::from_iter(words.map(|word| word as u64))))?;
        out.write_all(bytemuck::cast_slice(&rows.values))?;
        out.write_all(bytemuck::cast_slice(&rows.columns))
    })
}

fn broken(cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("not a matrix of compressed rows: {cause}"))
}

fn array<T: Pod>(file: &mut File, count: u64) -> Result<Vec<T>> {
    let mut array = vec![T::zeroed(); count as usize];
    file.read_exact(bytemuck::cast_slice_mut(&mut array))
        .map_err(broken)?;
    Ok(array)
}

/// The file after its `MAGIC`, and its length. A pipe is not opened, since what is read of it would be lost.
fn open(path: &Path) -> Option<(File, u64)> {
    let length = path.metadata().ok().filter(Metadata::is_file)?.len();
    let mut file = File::open(path).ok()?;
    let mut magic = [0; 8];
    file.read_exact(&mut magic).ok()?;
    (magic == *MAGIC).then_some((file, length))
}

/// `None` if the file is in another format.
pub(super) fn load(path: &Path) -> Result<Option<FloatMatrix>> {
    let Some((mut file, length)) = open(path) else {
        return Ok(None);
    };
    let head: Vec<u64> = array(&mut file, 4)?;
    let sizes @ [height, width, count] = [head[0], head[1], head[2]];
    let is_complex = head[3] != 0;
    let expected =
        48 + 8 * u128::from(height) + u128::from(count) * if is_complex { 20 } else { 12 };
    if expected != length.into() || width > u32::MAX.into() {
        return Err(broken("its length is not that of its header"));
    }
    match is_complex {
        true => rows::<Complex64>(&mut file, sizes).map(Some),
        false => rows::<f64>(&mut file, sizes).map(Some),
    }
}

fn rows<T: Entry>(file: &mut File, [height, width, count]: [u64; 3]) -> Result<FloatMatrix> {
    let starts = array::<u64>(file, height + 1)?.into_iter();
    let starts = Vec::from_iter(starts.map(|start| start as usize));
    let (values, columns) = (array::<T>(file, count)?, array::<u32>(file, count)?);
    let is_row = |ends: &[usize]| {
        let row = columns.get(ends[0]..ends[1]);
        row.is_some_and(|row| {
            row.is_sorted_by(|a, b| a < b) && row.last().is_none_or(|&j| u64::from(j) < width)
        })
    };
    let is_covered = starts[0] == 0 && starts[height as usize] == columns.len();
    if !is_covered || !starts.windows(2).all(is_row) {
        let cause = "the columns of a row do not ascend within the width";
        return Err(broken(cause));
    }
    if !values.iter().all(T::is_finite) {
        return Err(Error::Input("an entry of the matrix is not finite".into()));
    }
    Ok(T::wrap(SparseMatrix {
        width: width as usize,
        starts,
        columns,
        values,
    }))
}

/// Begins a file in NumPy's format, which the entries are to follow with the last index fastest.
pub(crate) fn write_array_header(
    shape: [usize; 3],
    is_real: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let order = ['<', '>'][usize::from(cfg!(target_endian = "big"))];
    let dtype = if is_real { "f8" } else { "c16" };
    let [a, b, c] = shape;
    let header = format!(
        "{{'descr': '{order}{dtype}', 'fortran_order': False, 'shape': ({a}, {b}, {c}), }}"
    );
    out.write_all(b"\x93NUMPY\x01\x00")?;
    out.write_all(&118u16.to_le_bytes())?;
    writeln!(out, "{header:117}")
}
