//! The flags that say how a derived answer is written.

use std::path::Path;

use clap::{Args, ValueEnum};

use super::choices::index;
use super::job::Job;
use crate::base::{Error, Result};
use crate::centralizer::Certainty;
use crate::forms::{Answer, Matrix};
use crate::io::write::{self, gap, matrix_files};
use crate::io::{Folder, Packing, WireAnswer, WithCertainty};
use crate::module::Decomposed;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// As the daemon answers
    Json,
    /// Aligned tables, with square roots
    Text,
    /// A document that LaTeX compiles
    Latex,
    /// A file that GAP can Read, with no package
    Gap,
    /// MeatAxe text, where the answer is matrices: of whole numbers, or modulo --prime
    Meataxe,
    /// Matrix Market: whole numbers stay exact, others are rounded. For several matrices, --output is a folder
    #[value(alias = "matrix-market")]
    Mtx,
}

#[derive(Args)]
#[command(next_help_heading = "The answer")]
pub(super) struct Formatting {
    /// How the answer is written
    #[arg(short, long, default_value = "json")]
    format: Format,

    /// In json and gap, write each matrix as its distinct "values" and their indices, "entries"
    #[arg(long)]
    packed: bool,

    /// The same without the zeros, and with the "columns" of each row
    #[arg(long, conflicts_with = "packed")]
    sparse: bool,

    /// In meataxe and mtx, write only this one of the answer's matrices, from 1
    #[arg(long, value_name = "K", value_parser = index)]
    only: Option<usize>,

    /// In meataxe, reduce the entries modulo this prime
    #[arg(long, value_name = "P")]
    prime: Option<u64>,
}

impl Formatting {
    /// Refuses a flag that the format would ignore, before any work is done.
    pub fn check(&self) -> Result<()> {
        let misfits = [
            (
                self.packed || self.sparse,
                &[Format::Json, Format::Gap][..],
                "--packed and --sparse need --format json or gap",
            ),
            (
                self.only.is_some(),
                &[Format::Meataxe, Format::Mtx],
                "--only needs --format meataxe or mtx",
            ),
            (
                self.prime.is_some(),
                &[Format::Meataxe],
                "--prime needs --format meataxe",
            ),
        ];
        for (is_given, formats, cause) in misfits {
            if is_given && !formats.contains(&self.format) {
                return Err(Error::Input(cause.into()));
            }
        }
        self.prime
            .into_iter()
            .try_for_each(matrix_files::check_prime)
    }

    /// Whether `output` is a folder that is there, and that this format can fill.
    pub fn fills(&self, output: &Path) -> bool {
        self.format == Format::Mtx && output.is_dir()
    }

    pub fn write(
        &self,
        answer: &Answer,
        decomposed: &Decomposed,
        job: &Job,
        output: Option<&Path>,
    ) -> Result<()> {
        let control = job.control();
        let certainty = decomposed.certainty();
        let wire = || {
            let packing = Packing::new(self.packed, self.sparse);
            if packing != Packing::Sparse {
                answer.check_dense_size("--sparse leaves the zeros out", control)?;
            }
            Ok::<_, Error>(WithCertainty::new(WireAnswer(answer, packing), &certainty))
        };
        job.write_text(&match self.format {
            Format::Json => return job.write_json(&wire()?),
            Format::Gap => gap::assignment(&wire()?, None, control)?,
            Format::Text => write::answer::plain(answer, decomposed, control)?,
            Format::Latex => write::answer::latex(answer, decomposed, control)?,
            Format::Meataxe | Format::Mtx => {
                return self.write_matrices(answer, &certainty, job, output);
            }
        })
    }

    /// Writes the chosen matrices, one after the other or each to its file in a folder.
    fn write_matrices(
        &self,
        answer: &Answer,
        certainty: &Certainty,
        job: &Job,
        output: Option<&Path>,
    ) -> Result<()> {
        let control = job.control();
        let made = matrix_files::made_of(answer, control)?;
        let mut chosen = Vec::from_iter((1..).zip(answer.matrices().iter().chain(&made)));
        let count = chosen.len();
        if let Some(only) = self.only {
            chosen = vec![*chosen.get(only).ok_or_else(|| {
                let number = only + 1;
                Error::Input(format!(
                    "there is no matrix {number}: the answer has {count}"
                ))
            })?];
        }
        let text = |matrix: &Matrix| match self.format {
            Format::Mtx => matrix_files::market(matrix, certainty, control),
            _ => matrix_files::meataxe(matrix, self.prime, control),
        };
        let fits_a_file = self.format != Format::Mtx || chosen.len() == 1;
        match output.filter(|path| self.fills(path) || !fits_a_file && can_be_made_a_folder(path)) {
            Some(path) => {
                let folder = Folder::new(path, control)?;
                for (number, matrix) in chosen {
                    let text = text(matrix)?;
                    folder.add(&format!("matrix-{number}.mtx"), |out| {
                        out.write_all(text.as_bytes())
                    })?;
                }
                folder.finish()
            }
            None if fits_a_file => {
                let texts = chosen.into_iter().map(|(_, matrix)| text(matrix));
                job.write_text(&texts.collect::<Result<String>>()?)
            }
            None => Err(Error::Input(format!(
                "the answer has {count} matrices, and a Matrix Market file holds one; choose it \
                 with --only, or give --output a folder"
            ))),
        }
    }
}

/// Whether nothing is at `path`, and it is not plainly meant as one file.
fn can_be_made_a_folder(path: &Path) -> bool {
    path != Path::new("-")
        && path.symlink_metadata().is_err()
        && path.extension().is_none_or(|own| own != "mtx")
}
