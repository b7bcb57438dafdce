//! Exact matrices that store each distinct entry once: rows of a projector have at most R.

use std::collections::HashMap;

use crate::arith::Cyclotomic;
use crate::base::{Control, Result};

/// The entries between two looks at the cancellation flag.
const CHUNK: usize = 1 << 14;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct PackedMatrix {
    width: usize,
    /// The distinct entries.
    values: Vec<Cyclotomic>,
    /// Places in `values`, row by row.
    entries: Vec<u32>,
}

impl PackedMatrix {
    /// The matrix with these entries, row by row. The width is positive unless there are none.
    pub(crate) fn new(width: usize, numbers: &[Cyclotomic], control: &Control) -> Result<Self> {
        let mut builder = Builder::new(width, control);
        builder.push(numbers, 0..numbers.len() as u32)?;
        Ok(builder.finish())
    }

    /// The `parts`, one below the other.
    pub(crate) fn stack(width: usize, parts: &[Self], control: &Control) -> Result<Self> {
        let mut builder = Builder::new(width, control);
        for part in parts {
            builder.push(&part.values, part.entries.iter().copied())?;
        }
        Ok(builder.finish())
    }

    pub fn values(&self) -> &[Cyclotomic] {
        &self.values
    }

    /// Each row, as places in [`Self::values`].
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.entries.chunks(self.width.max(1))
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        [self.rows().len(), self.width]
    }

    /// The entries, row by row.
    pub fn numbers(&self) -> impl Iterator<Item = &Cyclotomic> {
        self.entries
            .iter()
            .map(|&place| &self.values[place as usize])
    }

    pub(crate) fn entries(&self) -> &[u32] {
        &self.entries
    }

    pub(crate) fn at(&self, i: usize, j: usize) -> &Cyclotomic {
        &self.values[self.entries[i * self.width + j] as usize]
    }

    /// The matrix cut into parts of `height` rows.
    pub(crate) fn cut(&self, height: usize, control: &Control) -> Result<Vec<Self>> {
        let part = |entries: &[u32]| {
            let mut builder = Builder::new(self.width, control);
            builder.push(&self.values, entries.iter().copied())?;
            Ok(builder.finish())
        };
        self.entries.chunks(height * self.width).map(part).collect()
    }

    pub(crate) fn transposed(self, control: &Control) -> Result<Self> {
        let mut entries = Vec::with_capacity(self.entries.len());
        for j in 0..self.width {
            control.check()?;
            entries.extend(self.rows().map(|row| row[j]));
        }
        let width = self.rows().len();
        Ok(Self {
            width,
            values: self.values,
            entries,
        })
    }

    /// The same pattern with other `values`, which are distinct too.
    pub(crate) fn with_values(&self, values: Vec<Cyclotomic>) -> Self {
        Self {
            width: self.width,
            values,
            entries: self.entries.clone(),
        }
    }
}

/// A matrix that grows row by row.
pub(crate) struct Builder<'a> {
    grid: PackedMatrix,
    places: HashMap<Cyclotomic, u32>,
    control: &'a Control,
}

impl<'a> Builder<'a> {
    pub fn new(width: usize, control: &'a Control) -> Self {
        Self {
            grid: PackedMatrix {
                width,
                values: Vec::new(),
                entries: Vec::new(),
            },
            places: HashMap::new(),
            control,
        }
    }

    /// Appends `values[i]` for each i of `indices`.
    pub fn push(
        &mut self,
        values: &[Cyclotomic],
        indices: impl IntoIterator<Item = u32>,
    ) -> Result<()> {
        // Zeroed memory costs nothing until it is touched, so this holds each place plus 1.
        let mut known = vec![0u32; values.len()];
        for (count, i) in indices.into_iter().enumerate() {
            let (place, value) = (&mut known[i as usize], &values[i as usize]);
            if *place == 0 || count % CHUNK == 0 {
                self.control.check()?;
                *place = 1 + *self.places.entry(value.clone()).or_insert_with(|| {
                    self.grid.values.push(value.clone());
                    self.grid.values.len() as u32 - 1
                });
            }
            self.grid.entries.push(*place - 1);
        }
        Ok(())
    }

    pub fn finish(self) -> PackedMatrix {
        self.grid
    }
}
