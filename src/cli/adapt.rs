//! The command `adapt`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::job::Source;
use crate::base::Result;
use crate::forms::{Adapted, Shape, check_whole_basis};
use crate::io::{Folder, Format, WireShape, WithCertainty, market};

#[derive(Args)]
#[command(after_help = "\
Examples:
  permsplit adapt '(1,2,3,4,5,6)' --on words:2 --output ring --basis
  permsplit adapt lattice.json --output sectors --real --matrix hamiltonian.mtx

All is orthonormal and in floating point. DIR gets components.json, and what the flags ask for.")]
pub(super) struct Adapt {
    /// The folder for the files. It is made if need be, and no file in it is replaced
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,

    /// Work over the reals: merge conjugate pairs, and write quaternionic components as real blocks
    #[arg(long)]
    real: bool,

    /// Write basis.mtx, whose columns go by component and then by copy
    #[arg(long)]
    basis: bool,

    /// Write block-C.mtx, the block of this Matrix Market file in each component C
    ///
    /// The matrix must commute with each generator: each entry must equal its image to 10 digits.
    #[arg(long, value_name = "M.mtx", value_hint = ValueHint::FilePath)]
    matrix: Option<PathBuf>,

    /// Write orbitals-C.npy, a NumPy array of the blocks of all orbitals in each component C
    #[arg(long)]
    orbitals: bool,

    #[command(flatten)]
    source: Source,
}

const COMPONENTS: &str = "components.json";

impl Adapt {
    pub fn run(&self) -> Result<()> {
        let job = self
            .source
            .start(None, &Vec::from_iter(self.matrix.as_deref()))?;
        let control = job.control();
        if self.basis {
            check_whole_basis(&job.problem.orbit_lengths(control)?, control)?;
        }
        let folder = Folder::new(&self.output, control)?;
        folder.reserve(COMPONENTS)?;
        let read = |path: &PathBuf| match super::input::is_standard_input(path) {
            true => job.read_file(path, |text| {
                market::read(text, job.problem.points()?, control)
            }),
            false => market::load(path, job.problem.points()?, control),
        };
        let matrix = self.matrix.as_ref().map(read).transpose()?;
        let decomposed = self.source.solve(&job)?;
        let shapes = Shape::all(&decomposed, self.real, control)?;
        let (all, mut residuals) = (Vec::from_iter(0..shapes.len()), Vec::new());
        if self.basis || matrix.is_some() {
            let adapted = Adapted::new(&decomposed, self.real, control)?;
            if let Some(matrix) = matrix {
                let write = |index, block| {
                    folder.add_matrix(&format!("block-{}", index + 1), &block, Format::Market)
                };
                residuals.push(adapted.each_block(&matrix, &all, control, write)?.1);
            }
            if self.basis {
                folder.add_matrix("basis", &adapted.basis(&all, control)?, Format::Market)?;
            }
        }
        if self.orbitals {
            let written = folder.add_orbitals(&decomposed, (&shapes, self.real), &all, control)?;
            residuals.push(written.1);
        }
        let certainty = decomposed.certainty();
        let line = |shape| {
            serde_json::to_string(&WithCertainty::new(WireShape::from(shape), &certainty))
                .expect("every key is a string")
        };
        let lines = Vec::from_iter(shapes.iter().map(line));
        folder.add(COMPONENTS, |out| {
            writeln!(out, "[\n{}\n]", lines.join(",\n"))
        })?;
        folder.finish()?;
        if let Some(residual) = residuals.into_iter().reduce(f64::max) {
            job.note(&format!(
                "the blocks are in floating point, with the residual {residual:.1e}"
            ));
        }
        job.output();
        Ok(())
    }
}
