//! An adapted basis in JSON and in files: its components, and the folder that holds its matrices.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::number::{Number, numbers};
use crate::base::{Control, Error, Output, Result, Temporary, each};
use crate::forms::{OrbitalBlocks, Shape};
use crate::io::market::{Format, write_array_header};
use crate::linalg::FloatMatrix;
use crate::module::Decomposed;

#[derive(Serialize)]
pub(crate) struct WireShape {
    dimension: usize,
    multiplicity: usize,
    block_size: usize,
    repeats: usize,
    members: Vec<usize>,
    indicator: i8,
    character: Vec<Number>,
}

impl From<&Shape> for WireShape {
    fn from(shape: &Shape) -> Self {
        Self {
            dimension: shape.dimension,
            multiplicity: shape.multiplicity,
            block_size: shape.block_size,
            repeats: shape.repeats,
            members: shape.members.iter().map(|index| index + 1).collect(),
            indicator: shape.indicator,
            character: numbers(&shape.character),
        }
    }
}

/// A small matrix in floating point, by its entries. Rows and columns count from 1.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WireFloats {
    shape: [usize; 2],
    rows: Vec<usize>,
    columns: Vec<usize>,
    real: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    imaginary: Option<Vec<f64>>,
}

impl WireFloats {
    pub fn new(matrix: &FloatMatrix, control: &Control) -> Result<Self> {
        let mut wire = Self {
            shape: matrix.shape(),
            rows: Vec::with_capacity(matrix.count()),
            columns: Vec::with_capacity(matrix.count()),
            real: Vec::with_capacity(matrix.count()),
            imaginary: (!matrix.is_real()).then(Vec::new),
        };
        for (i, j, x) in matrix.entries() {
            control.check()?;
            wire.rows.push(i + 1);
            wire.columns.push(j + 1);
            wire.real.push(x.re);
            wire.imaginary.iter_mut().for_each(|parts| parts.push(x.im));
        }
        Ok(wire)
    }

    /// A size above `most` is refused.
    pub fn matrix(self, most: usize) -> Result<FloatMatrix> {
        let (count, [height, width]) = (self.real.len(), self.shape);
        let imaginary = self.imaginary.unwrap_or_else(|| vec![0.0; count]);
        if [self.rows.len(), self.columns.len(), imaginary.len()] != [count; 3] {
            return Err(Error::Input(
                "the rows, columns and parts of a matrix's entries differ in number".into(),
            ));
        }
        if height.max(width) > most {
            return Err(Error::Input(format!(
                "the matrix is {height} x {width}, but the group has degree {most}"
            )));
        }
        let entry = |at: usize| {
            let value = num_complex::Complex64::new(self.real[at], imaginary[at]);
            let [i, j] = [self.rows[at], self.columns[at]].map(|number| number.wrapping_sub(1));
            (i, j, value)
        };
        FloatMatrix::new(self.shape, (0..count).map(entry))
    }
}

/// Files that appear in a folder all together, or not at all. None replaces a file that is there.
pub(crate) struct Folder {
    path: PathBuf,
    staging: Temporary,
    names: Mutex<Vec<String>>,
    control: Control,
}

/// Writes a little at a time, and fails once cancelled.
struct Cancellable<'a, W>(W, &'a Control);

impl<W: Write> Write for Cancellable<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.1.check().map_err(std::io::Error::other)?;
        self.0.write(&bytes[..bytes.len().min(1 << 20)])
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("cannot write {}: {cause}", path.display()))
}

impl Folder {
    pub fn new(path: &Path, control: &Control) -> Result<Self> {
        let parent = path
            .ancestors()
            .find(|folder| folder.exists())
            .unwrap_or(Path::new("."));
        let staging = Temporary::folder_in(parent);
        Ok(Self {
            path: path.into(),
            staging: staging.map_err(|error| cannot_write(path, error.kind()))?,
            names: Mutex::default(),
            control: control.clone(),
        })
    }

    /// Refuses a name that is taken.
    pub fn reserve(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        match path.symlink_metadata() {
            Ok(_) => Err(cannot_write(
                &path,
                "it exists; remove it, or choose another folder",
            )),
            Err(_) => Ok(()),
        }
    }

    /// Gives the path that the file will have.
    pub fn add(
        &self,
        name: &str,
        content: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
    ) -> Result<PathBuf> {
        self.reserve(name)?;
        let file = Output::Scratch(self.staging.path().join(name));
        let written = file.write(|out| content(&mut Cancellable(out, &self.control)));
        self.control.check().and(written)?;
        self.names
            .lock()
            .expect("no panic holds the list")
            .push(name.into());
        Ok(self.path.join(name))
    }

    pub fn add_matrix(&self, stem: &str, matrix: &FloatMatrix, format: Format) -> Result<PathBuf> {
        self.add(&format!("{stem}.{}", format.extension()), |out| {
            format.write(matrix, out)
        })
    }

    /// Adds the R x k x k array of the blocks of all orbitals in each of the `chosen` components.
    /// Gives their paths and the residual.
    pub fn add_orbitals(
        &self,
        decomposed: &Decomposed,
        (shapes, real): (&[Shape], bool),
        chosen: &[usize],
        control: &Control,
    ) -> Result<(Vec<PathBuf>, f64)> {
        let ring = decomposed.ring(control)?;
        let quiet = control.clone().without_progress();
        let written = each("blocks", chosen, control, |&index| {
            let shape = &shapes[index];
            let rank = ring.algebra.rank();
            let blocks = OrbitalBlocks::new(decomposed, shape.members[0], real, &quiet)?;
            let is_real = real || shape.indicator == 1;
            let path = self.add(&format!("orbitals-{}.npy", index + 1), |out| {
                write_array_header([rank, blocks.size(), blocks.size()], is_real, out)?;
                (0..rank).try_for_each(|r| {
                    let block = blocks.block(r).transpose();
                    match is_real {
                        true => out.write_all(bytemuck::cast_slice(block.map(|x| x.re).as_slice())),
                        false => out.write_all(bytemuck::cast_slice(block.as_slice())),
                    }
                })
            })?;
            Ok((path, blocks.residual()))
        })?;
        let residual = written.iter().map(|file| file.1).fold(0.0, f64::max);
        Ok((written.into_iter().map(|file| file.0).collect(), residual))
    }

    pub fn finish(self) -> Result<()> {
        let names = self.names.lock().expect("no panic holds the list");
        names.iter().try_for_each(|name| self.reserve(name))?;
        self.staging.publish(|staging| {
            std::fs::create_dir_all(&self.path)
                .map_err(|error| cannot_write(&self.path, error.kind()))?;
            names.iter().try_for_each(|name| {
                let target = self.path.join(name);
                std::fs::rename(staging.join(name), &target)
                    .map_err(|error| cannot_write(&target, error.kind()))
            })
        })
    }
}
