//! Matrices in JSON: as rows, packed or sparse.

use std::cell::OnceCell;

use serde::ser::{Error as _, SerializeMap};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};

use super::number::{Number, values};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, check_size, error};
use crate::forms::Matrix;
use crate::linalg::SparseMatrix;

/// How an exact matrix is written. Places and columns count from 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Packing {
    /// A list of rows.
    #[default]
    Rows,
    /// The distinct `values`, and as `entries` the rows of their places.
    Packed,
    /// The same without the zeros, with the `width` and the `columns` of each row.
    Sparse,
}

impl Packing {
    pub fn new(packed: bool, sparse: bool) -> Self {
        match (packed, sparse) {
            (_, true) => Self::Sparse,
            (true, _) => Self::Packed,
            _ => Self::Rows,
        }
    }
}

/// A list that is written as it is walked, so that it is never held twice and can be cancelled
/// between any two items.
pub(crate) struct Lazy<I>(pub I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Lazy<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// A number that keeps its text once it is written: copying that costs far less.
struct Text<'a>(&'a Cyclotomic, OnceCell<serde_json::Result<Box<RawValue>>>);

impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.1.get_or_init(|| to_raw_value(&Number(self.0.clone())));
        text.as_ref()
            .map_err(S::Error::custom)?
            .serialize(serializer)
    }
}

/// Floats are the `real` parts and, unless they are all zero, the `imaginary` parts, as rows.
pub(super) struct WireMatrix<'a>(pub &'a Matrix, pub Packing);

impl Serialize for WireMatrix<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (matrix, (height, width)) = (self.0, self.0.shape());
        if let Matrix::Float { entries, .. } = matrix {
            let part = |part: usize| {
                let rows = entries.chunks(width.max(1));
                Lazy(rows.map(move |row| Lazy(row.iter().map(move |entry| entry[part]))))
            };
            return serializer.collect_map(float_parts(entries).map(|(key, i)| (key, part(i))));
        }
        let values = matrix.exact_values().unwrap_or_default().iter();
        if self.1 == Packing::Rows {
            let texts = Vec::from_iter(values.map(|value| Text(value, OnceCell::new())));
            let row = |i| Vec::from_iter(matrix.row(i).iter().map(|&at| &texts[at as usize]));
            return serializer.collect_seq((0..height).map(row));
        }
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("values", &Lazy(values.cloned().map(Number)))?;
        if self.1 == Packing::Packed {
            let row = |i| Vec::from_iter(matrix.row(i).iter().map(|place| place + 1));
            object.serialize_entry("entries", &Lazy((0..height).map(row)))?;
            return object.end();
        }
        let rows = |part: fn(&(u32, u32)) -> u32| {
            Lazy((0..height).map(move |i| Vec::from_iter(matrix.support(i).iter().map(part))))
        };
        object.serialize_entry("entries", &rows(|entry| entry.1 + 1))?;
        object.serialize_entry("columns", &rows(|entry| entry.0 + 1))?;
        object.serialize_entry("width", &width)?;
        object.end()
    }
}

/// The keys of the parts of complex `entries` that are written, and which part each is.
pub(super) fn float_parts(entries: &[[f64; 2]]) -> impl Iterator<Item = (&'static str, usize)> {
    let is_complex = entries.iter().any(|entry| entry[1] != 0.0);
    let parts = [("real", 0), ("imaginary", 1)];
    parts.into_iter().take(1 + usize::from(is_complex))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Packed {
    values: Vec<Number>,
    entries: Vec<Vec<usize>>,
    columns: Option<Vec<Vec<usize>>>,
    width: Option<usize>,
}

/// The exact `degree` x `degree` matrix in `json`, in any packing.
pub(crate) fn read_matrix(
    json: &[u8],
    degree: usize,
    control: &Control,
) -> error::Result<SparseMatrix<Cyclotomic>> {
    let bad = |cause: serde_json::Error| Error::Input(format!("not an exact matrix: {cause}"));
    let misshapen = || Error::Input(format!("the matrix must be {degree} x {degree}"));
    let mut matrix = SparseMatrix::new(degree);
    if json.trim_ascii_start().starts_with(b"[") {
        for row in serde_json::from_slice::<Vec<&RawValue>>(json).map_err(bad)? {
            control.check()?;
            let row = values(serde_json::from_str(row.get()).map_err(bad)?);
            if row.len() != degree {
                return Err(misshapen());
            }
            matrix.push_row((0..).zip(row).filter(|entry| !entry.1.is_zero()));
        }
    } else {
        let packed: Packed = serde_json::from_slice(json).map_err(bad)?;
        let height = packed.columns.as_ref().map_or(degree, Vec::len);
        if (height, packed.entries.len(), packed.width.unwrap_or(degree))
            != (degree, degree, degree)
        {
            return Err(misshapen());
        }
        let (all, mut terms) = (Vec::from_iter(1..=degree), 0);
        for (i, places) in packed.entries.iter().enumerate() {
            control.check()?;
            let columns = packed.columns.as_ref().map_or(&all, |columns| &columns[i]);
            let row = unpack_row(columns, places, &packed.values, degree)
                .map_err(|cause| Error::Input(format!("row {} of the matrix {cause}", i + 1)))?;
            terms += row
                .iter()
                .map(|x| x.1.numerator().len() as u128)
                .sum::<u128>();
            let instead = "give it in floating point";
            check_size("the exact matrix", terms, instead, control)?;
            matrix.push_row(row.into_iter().map(|(j, x)| (j, x.clone())));
        }
    }
    if matrix.height() != degree {
        return Err(misshapen());
    }
    Ok(matrix)
}

/// The entries that are not 0, by ascending column.
fn unpack_row<'a>(
    columns: &[usize],
    places: &[usize],
    values: &'a [Number],
    degree: usize,
) -> Result<Vec<(u32, &'a Cyclotomic)>, String> {
    if columns.len() != places.len() {
        return Err(format!(
            "has {} entries for {} columns",
            places.len(),
            columns.len()
        ));
    }
    let mut row = Vec::new();
    for (&column, &place) in columns.iter().zip(places) {
        if !(1..=degree).contains(&column) {
            return Err(format!(
                "has the column {column}, which is not from 1 to {degree}"
            ));
        }
        let value = values.get(place.wrapping_sub(1));
        let value = value.ok_or_else(|| format!("names the value {place} of {}", values.len()))?;
        row.push((column as u32 - 1, &value.0));
    }
    row.sort_by_key(|entry| entry.0);
    if let Some(pair) = row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(format!("has the column {} twice", pair[0].0 + 1));
    }
    row.retain(|entry| !entry.1.is_zero());
    Ok(row)
}

/// The numbers of a list of matrices, each as rows.
pub(crate) fn block_values(blocks: Vec<Vec<Vec<Number>>>) -> Vec<Vec<Vec<Cyclotomic>>> {
    let rows = |block: Vec<_>| block.into_iter().map(values).collect();
    blocks.into_iter().map(rows).collect()
}
