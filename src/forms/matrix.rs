//! A matrix in an answer: dense, sparse or in floating point, with each distinct entry stored once.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::arith::{Cyclotomic, complex};
use crate::base::{Control, Result};
use crate::centralizer::FloatBlocks;
use crate::linalg::{Dense, PackedMatrix, SparseMatrix};
use crate::module::ExactMatrix;

#[derive(Debug)]
pub(crate) enum Matrix {
    Dense(PackedMatrix),
    /// The entries are places in `values`. The first value is 0, and no entry names it.
    Sparse {
        values: Vec<Cyclotomic>,
        places: SparseMatrix<u32>,
    },
    /// The real and imaginary parts, row by row.
    Float {
        width: usize,
        entries: Vec<[f64; 2]>,
    },
}

impl Matrix {
    pub fn exact(matrix: ExactMatrix, control: &Control) -> Result<Self> {
        match matrix {
            ExactMatrix::Dense(matrix) => Ok(Self::Dense(matrix)),
            ExactMatrix::Sparse(matrix) => Self::sparse(&matrix, control),
        }
    }

    pub fn sparse(matrix: &SparseMatrix<Cyclotomic>, control: &Control) -> Result<Self> {
        let (mut values, mut known) = (vec![Cyclotomic::from(0)], FxHashMap::default());
        let mut places = SparseMatrix::new(matrix.width);
        for i in 0..matrix.height() {
            control.check()?;
            let entries = matrix.row(i).filter(|entry| !entry.1.is_zero());
            places.push_row(entries.map(|(j, x)| {
                let place = known.entry(x).or_insert_with(|| {
                    values.push(x.clone());
                    values.len() as u32 - 1
                });
                (j, *place)
            }));
        }
        Ok(Self::Sparse { values, places })
    }

    /// The `parts`, one below the other.
    pub fn float(parts: &[Dense]) -> Self {
        let rows = |part: &Dense| Vec::from_iter(part.transpose().iter().map(|x| [x.re, x.im]));
        Self::Float {
            width: parts[0].ncols(),
            entries: parts.iter().flat_map(rows).collect(),
        }
    }

    /// The height and the width.
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dense(matrix) => matrix.shape().into(),
            Self::Sparse { places, .. } => (places.height(), places.width),
            Self::Float { width, entries } => (entries.len() / width.max(&1), *width),
        }
    }

    /// The numbers that the places of the entries name, unless those are floats.
    pub fn exact_values(&self) -> Option<&[Cyclotomic]> {
        match self {
            Self::Dense(matrix) => Some(matrix.values()),
            Self::Sparse { values, .. } => Some(values),
            Self::Float { .. } => None,
        }
    }

    /// The numbers that the places of the entries name, rounded if they are exact.
    pub fn float_values(&self, control: &Control) -> Result<Cow<'_, [[f64; 2]]>> {
        if let Self::Float { entries, .. } = self {
            return Ok(entries.into());
        }
        let exact = self.exact_values().into_iter().flatten();
        exact
            .map(|x| control.check().map(|()| complex(x)))
            .collect()
    }

    /// The place of each entry of row `i`.
    pub fn row(&self, i: usize) -> Cow<'_, [u32]> {
        let width = self.shape().1;
        match self {
            Self::Dense(matrix) => matrix.entries()[i * width..][..width].into(),
            Self::Sparse { places, .. } => {
                let mut row = vec![0; width];
                for (j, &place) in places.row(i) {
                    row[j as usize] = place;
                }
                row.into()
            }
            Self::Float { .. } => (i * width..(i + 1) * width).map(|at| at as u32).collect(),
        }
    }

    /// The column and the place of each entry of row `i` that is not 0.
    pub fn support(&self, i: usize) -> Vec<(u32, u32)> {
        let is_zero = |place: u32| match self {
            Self::Dense(matrix) => matrix.values()[place as usize].is_zero(),
            Self::Sparse { .. } => place == 0,
            Self::Float { entries, .. } => entries[place as usize] == [0.0; 2],
        };
        if let Self::Sparse { places, .. } = self {
            return places.row(i).map(|(j, &place)| (j, place)).collect();
        }
        let row = self.row(i);
        let entries = (0..).zip(row.iter().copied());
        entries.filter(|entry| !is_zero(entry.1)).collect()
    }
}

impl FloatBlocks {
    /// The block of each element.
    pub fn matrices(&self) -> impl Iterator<Item = Matrix> {
        let blocks = self.entries.chunks(self.size * self.size);
        blocks.map(|entries| Matrix::Float {
            width: self.size,
            entries: entries.to_vec(),
        })
    }
}
