//! The arguments that name a group: files, standard input, or generators typed in place.

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, ValueHint};

use crate::base::{Control, Error, Result};
use crate::group::Action;
use crate::io::{InputForm, InputReading, Reader};

const STANDARD_INPUT: &str = "standard input";

#[derive(Args)]
#[command(next_help_heading = "The group")]
pub(super) struct InputFlags {
    /// Files of generators, plain or gzipped; `-` for standard input; or generators such as '(1,2,3)'
    ///
    /// The form is found from the content: see --input-form. The generators of all arguments make one group.
    #[arg(value_name = "FILE", required_unless_present = "generators", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// Generators typed in place, never taken for a file's name
    #[arg(short, long, visible_alias = "generator", value_name = "TEXT")]
    generators: Vec<String>,

    /// The number of points [default: as stated in the input, or else the largest point]
    #[arg(long, value_name = "N", value_parser = parse_degree)]
    degree: Option<usize>,

    /// Cycles count points from 0 (lists of images show it themselves)
    #[arg(long)]
    pub zero_based: bool,

    /// Replace the given action by one that is made from it, such as subsets:2 or monomials:0-4
    ///
    /// subsets:K, arrangements:K, tuples:K, monomials:D, wedge:K, words:Q or regular; for matrices
    /// over a finite field, vectors, lines or orbit:FILE. K and D may be a range, for the direct
    /// sum. `permsplit labels` lists the basis.
    #[arg(long, value_name = "ACTION")]
    on: Option<String>,

    /// How to read the input, in place of detection
    #[arg(long, value_name = "NAME", value_parser = form_parser())]
    input_form: Option<String>,

    /// The input is a graph or matrices of whole numbers: split their coherent closure
    #[arg(long, conflicts_with_all = ["input_form", "on"])]
    closure: bool,
}

fn form_parser() -> PossibleValuesParser {
    PossibleValuesParser::new(
        InputForm::ALL.map(|(_, name, about)| PossibleValue::new(name).help(about)),
    )
}

/// A degree of any size is a number, so that a huge one is refused as above the limit.
fn parse_degree(text: &str) -> std::result::Result<usize, std::num::ParseIntError> {
    text.parse()
        .or_else(|error: std::num::ParseIntError| match error.kind() {
            std::num::IntErrorKind::PosOverflow => Ok(usize::MAX),
            _ => Err(error),
        })
}

impl InputFlags {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let vector = self.on.as_deref().and_then(|on| on.strip_prefix("orbit:"));
        let files = self.files.iter().map(PathBuf::as_path);
        files.chain(vector.map(Path::new))
    }

    pub fn action(&self) -> Result<Option<Action>> {
        self.on.as_deref().map(str::parse).transpose()
    }

    pub fn read(&self, control: &Control) -> Result<InputReading> {
        control.report("reading", 0, 0)?;
        let mut reader = Reader::new(control);
        if let Some(degree) = self.degree {
            reader.set_degree(degree)?;
        }
        if self.zero_based {
            reader.set_zero_based();
        }
        if let Some(name) = &self.input_form {
            reader.set_form(name)?;
        }
        if self.action()?.as_ref().is_some_and(Action::is_on_vectors) {
            reader.set_finite();
        }
        if self.closure {
            reader.set_closure();
        }
        for (number, argument) in (1..).zip(&self.files) {
            add(&mut reader, argument, &format!("argument {number}"))?;
        }
        for (number, text) in (1..).zip(&self.generators) {
            reader.add(&format!("--generators {number}"), text.as_bytes())?;
        }
        reader.finish_input()
    }
}

/// Adds the file `argument` or, if there is none and it looks like permutations, its own text.
pub(super) fn add(reader: &mut Reader, argument: &Path, name_if_typed: &str) -> Result<()> {
    match argument.to_str() {
        Some(text) if looks_typed(text) && argument.symlink_metadata().is_err() => {
            reader.add(name_if_typed, text.as_bytes())
        }
        _ => {
            let (name, bytes) = load(argument)?;
            reader.add(&name, &bytes)
        }
    }
}

/// A missing `l2(7).txt` is to be reported as missing, and not parsed.
fn looks_typed(text: &str) -> bool {
    let text = text.trim();
    let is_row = text.contains([' ', ','])
        && text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b" ,;-\t\n".contains(&byte));
    is_row || text.starts_with(['(', '[', '{']) || text.ends_with([')', ']', '>', ';'])
}

/// The name for messages and the bytes of a file, or of standard input for `-`.
pub(super) fn load(path: &Path) -> Result<(String, Vec<u8>)> {
    if is_standard_input(path) {
        return Ok((
            STANDARD_INPUT.into(),
            crate::io::load_stream(STANDARD_INPUT, io::stdin().lock())?,
        ));
    }
    Ok((path.display().to_string(), crate::io::load(path)?))
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses to read standard input twice: the second time it would seem empty.
pub(super) fn check_standard_input(paths: &[&Path]) -> Result<()> {
    if paths.iter().filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Error::Input(
            "`-` is given twice, but standard input can be read once".into(),
        ));
    }
    Ok(())
}
