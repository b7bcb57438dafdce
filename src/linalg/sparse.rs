//! Sparse matrices by compressed rows, with exact or floating-point entries.

/// The columns of each row ascend, and none occurs twice.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SparseMatrix<T> {
    pub width: usize,
    /// Where each row begins in `columns` and `values`, and last their length.
    pub starts: Vec<usize>,
    pub columns: Vec<u32>,
    pub values: Vec<T>,
}

impl<T> SparseMatrix<T> {
    /// A matrix with no rows yet.
    pub fn new(width: usize) -> Self {
        Self {
            width,
            starts: vec![0],
            columns: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Appends a row, whose columns must ascend.
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (u32, T)>) {
        for (column, value) in entries {
            self.columns.push(column);
            self.values.push(value);
        }
        self.starts.push(self.columns.len());
    }

    /// The entry (i, j), if it is stored.
    #[inline]
    pub fn get(&self, i: usize, j: u32) -> Option<&T> {
        let range = self.starts[i]..self.starts[i + 1];
        let place = self.columns[range.clone()].binary_search(&j).ok()?;
        Some(&self.values[range][place])
    }

    /// The matrix of the `chosen` rows.
    pub fn rows(&self, chosen: impl IntoIterator<Item = usize>) -> Self
    where
        T: Clone,
    {
        let mut matrix = Self::new(self.width);
        for i in chosen {
            matrix.push_row(self.row(i).map(|(j, x)| (j, x.clone())));
        }
        matrix
    }

    /// The matrix without its empty columns, and the columns that are left.
    pub fn compressed(mut self) -> (Self, Vec<u32>) {
        let mut touched = self.columns.clone();
        touched.sort_unstable();
        touched.dedup();
        for j in &mut self.columns {
            *j = touched.partition_point(|other| other < j) as u32;
        }
        self.width = touched.len();
        (self, touched)
    }

    pub fn height(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn row(&self, i: usize) -> impl ExactSizeIterator<Item = (u32, &T)> + Clone {
        let range = self.starts[i]..self.starts[i + 1];
        let columns = self.columns[range.clone()].iter().copied();
        columns.zip(&self.values[range])
    }
}
