//! The commands `split`, `orbitals`, `labels`, `verify` and `ideal`.

use std::ops::Range;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use serde_json::json;

use super::choices::range;
use super::flags::SplitFlags;
use super::job::{Common, Destination, Job};
use crate::base::{LISTED_RANK, Result};
use crate::centralizer::{Families, Ideal, SplitOptions};
use crate::io::write::text;
use crate::io::{Dialect, Document, Style, export, render};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Like the appendix of the paper
    Text,
    /// The result document, permsplit/1 or permsplit/2
    Json,
    /// A document that LaTeX compiles
    Latex,
    /// A file that GAP can Read, with no package
    Gap,
}

#[derive(Args)]
pub(super) struct Split {
    /// How the result is written
    #[arg(short, long, default_value = "text")]
    format: Format,

    /// The group's name in the heading [default: for latex and gap, the "name" of JSON input]
    #[arg(long)]
    name: Option<String>,

    /// Stop at the central projectors, which is far cheaper at a high rank
    #[arg(long)]
    central: bool,

    #[command(flatten)]
    common: Common,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    splitting: SplitFlags,
}

impl Split {
    pub fn run(&self) -> Result<()> {
        let job = Job::start(&self.common, self.destination.path(), &[])?;
        let decomposed = job.solve(&self.splitting)?;
        // Text and JSON depend on the generators alone, whatever form they came in.
        let name = self.name.as_deref();
        let (style, name) = match self.format {
            Format::Json => {
                return job.write_json(&decomposed.document(self.central, job.control())?);
            }
            Format::Text => (Style::Text, name),
            Format::Latex => (Style::Latex, name.or(job.name.as_deref())),
            Format::Gap => (Style::Gap, name.or(job.name.as_deref())),
        };
        let text = render(style, &decomposed, self.central, name, job.control())?;
        job.write_text(&text)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum ListFormat {
    /// A table
    Text,
    /// The result document without its components
    Json,
}

#[derive(Args)]
pub(super) struct ListOrbitals {
    /// How the result is written
    #[arg(short, long, default_value = "text")]
    format: ListFormat,

    #[command(flatten)]
    common: Common,

    #[command(flatten)]
    destination: Destination,
}

impl ListOrbitals {
    pub fn run(&self) -> Result<()> {
        let job = Job::with_default_rank(&self.common, self.destination.path(), &[], LISTED_RANK)?;
        let orbitals = job.orbitals()?;
        match self.format {
            ListFormat::Text => job.write_text(&text::orbitals(&orbitals, None)),
            ListFormat::Json => job.write_json(&Document::of_orbitals(&orbitals)),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum LabelFormat {
    /// One label a line
    Text,
    /// The "degree", and the "labels" as lists
    Json,
}

#[derive(Args)]
pub(super) struct Labels {
    /// How the labels are written
    #[arg(short, long, default_value = "text")]
    format: LabelFormat,

    /// Only the basis vectors at these places, from 1
    #[arg(long, value_name = "I-J", value_parser = range)]
    places: Option<Range<usize>>,

    #[command(flatten)]
    common: Common,

    #[command(flatten)]
    destination: Destination,
}

impl Labels {
    pub fn run(&self) -> Result<()> {
        let job = Job::without_orbitals(&self.common, self.destination.path())?;
        let degree = job.representation()?.degree();
        let places = self.places.clone().unwrap_or(0..degree);
        let labels = job.problem.labels(places, job.control())?;
        match self.format {
            LabelFormat::Json => job.write_json(&json!({"degree": degree, "labels": labels})),
            LabelFormat::Text => job.write_text(&text::labels(&labels)),
        }
    }
}

#[derive(Args)]
pub(super) struct Verify {
    /// A result saved by `split --format json`, plain or gzipped; `-` for standard input
    #[arg(long, value_name = "RESULT.json", value_hint = ValueHint::FilePath)]
    result: PathBuf,

    #[command(flatten)]
    common: Common,

    #[command(flatten)]
    destination: Destination,
}

impl Verify {
    pub fn run(&self) -> Result<()> {
        let job = Job::start(&self.common, self.destination.path(), &[&self.result])?;
        let decomposed = job.verify(&self.result, SplitOptions::default())?;

        job.write_text(&format!(
            "verified exactly: degree {}, rank {}, components {}, orbitals {}\n",
            decomposed.degree(),
            decomposed.rank(),
            decomposed.components.len(),
            decomposed.certainty(),
        ))
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum System {
    Singular,
    Maple,
    Magma,
    Msolve,
}

#[derive(Clone, Copy, ValueEnum)]
enum Polynomials {
    All,
    /// X^2 - X
    Idempotency,
    /// BX and XB, for a known projector B
    Orthogonality,
}

#[derive(Args)]
pub(super) struct ExportIdeal {
    /// The system that is to read the file
    #[arg(short, long, default_value = "singular")]
    format: System,

    /// Add the equation trace X = D
    #[arg(short, long, value_name = "D")]
    dimension: Option<usize>,

    /// Which polynomials to write [default: all; for msolve, idempotency]
    #[arg(long)]
    polynomials: Option<Polynomials>,

    /// Work modulo a prime below 2^31 [default: over the rationals]
    #[arg(long, value_name = "P")]
    prime: Option<u64>,

    #[command(flatten)]
    common: Common,

    #[command(flatten)]
    destination: Destination,
}

impl ExportIdeal {
    pub fn run(&self) -> Result<()> {
        let dialect = match self.format {
            System::Singular => Dialect::Singular,
            System::Maple => Dialect::Maple,
            System::Magma => Dialect::Magma,
            System::Msolve => Dialect::Msolve,
        };
        let families = match self.polynomials {
            None => dialect.default_families(),
            Some(Polynomials::All) => Families::All,
            Some(Polynomials::Idempotency) => Families::Idempotency,
            Some(Polynomials::Orthogonality) => Families::Orthogonality,
        };
        let job = Job::start(&self.common, self.destination.path(), &[])?;
        let algebra = job.orbitals()?.algebra(job.control())?;
        let ideal = Ideal::new(&algebra, families, self.dimension, job.control())?;
        job.write_text(&export(&ideal, dialect, self.prime, job.control())?)
    }
}
