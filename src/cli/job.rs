//! What all commands on a group share: the way from arguments to its split, and to the output.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use num_bigint::BigUint;
use serde::Serialize;

use super::flags::{RUNNING, Running, SplitFlags};
use super::input;
use super::runtime::Runtime;
use crate::base::{Control, Limits, Output, Result};
use crate::centralizer::{Orbitals, SplitOptions};
use crate::group::Representation;
use crate::io::write::text;
use crate::io::{decode, read_vector};
use crate::module::{Decomposed, Options, Problem};

/// The flags of every command that reads a group.
#[derive(Args)]
pub(super) struct Common {
    #[command(flatten)]
    input: input::InputFlags,

    /// The group's order: a shortcut for --prove, trusted and then reported as trusted
    #[arg(long, value_name = "ORDER")]
    order: Option<BigUint>,

    #[command(flatten)]
    running: Running,
}

#[derive(Args)]
pub(super) struct Destination {
    /// Write the result to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = RUNNING)]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }
}

/// The group, and where its split comes from.
#[derive(Args)]
pub(super) struct Source {
    /// Check and use a result saved by `split --format json`, and do not split again
    #[arg(long, value_name = "RESULT.json", value_hint = ValueHint::FilePath)]
    result: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    splitting: SplitFlags,
}

impl Source {
    /// Reads the group. The command will also read the files `others`.
    pub fn start(&self, output: Option<&Path>, others: &[&Path]) -> Result<Job> {
        let others = Vec::from_iter(others.iter().copied().chain(self.result.as_deref()));
        Job::start(&self.common, output, &others)
    }

    pub fn solve(&self, job: &Job) -> Result<Decomposed> {
        match &self.result {
            Some(saved) => job.verify(saved, job.split_options(&self.splitting)?),
            None => job.solve(&self.splitting),
        }
    }
}

/// A command that has read its input.
pub(super) struct Job {
    pub problem: Problem,
    /// The name that the input gives to the group.
    pub name: Option<String>,
    /// Whether cycles count from 0.
    pub zero_based: bool,

    runtime: Runtime,
    output: Output,
}

impl Job {
    /// Reads the group. The command will also read the files `others`.
    pub fn start(common: &Common, output: Option<&Path>, others: &[&Path]) -> Result<Self> {
        Self::with_default_rank(common, output, others, Limits::default().rank)
    }

    pub fn with_default_rank(
        common: &Common,
        output: Option<&Path>,
        others: &[&Path],
        rank: usize,
    ) -> Result<Self> {
        Self::open(common, output, others, rank, true)
    }

    /// For a command that needs no orbitals, and so has no limit on the rank.
    pub fn without_orbitals(common: &Common, output: Option<&Path>) -> Result<Self> {
        Self::open(common, output, &[], Limits::default().rank, false)
    }

    fn open(
        common: &Common,
        output: Option<&Path>,
        others: &[&Path],
        rank: usize,
        needs_orbitals: bool,
    ) -> Result<Self> {
        let paths: Vec<&Path> = common.input.paths().chain(others.iter().copied()).collect();
        let mut runtime = Runtime::with_default_rank(&common.running, &paths, rank)?;
        let output = Output::new(output, &paths)?;
        runtime.orbital_options.order = common.order.clone();
        let action = common.input.action()?;
        let reading = common.input.read(&runtime.control)?;
        runtime.start_progress();
        reading.notes.iter().for_each(|note| runtime.note(note));
        if needs_orbitals {
            Problem::check_action(&reading.input, action.as_ref(), &runtime.control)?;
        }
        Ok(Self {
            problem: Problem::new(reading.input, action, read_vector, &runtime.control)?,
            name: reading.name,
            zero_based: common.input.zero_based,

            runtime,
            output,
        })
    }

    pub fn control(&self) -> &Control {
        &self.runtime.control
    }

    pub fn representation(&self) -> Result<&Representation> {
        self.problem.representation()
    }

    /// The orbitals of the whole space.
    pub fn orbitals(&self) -> Result<Orbitals> {
        let options = &self.runtime.orbital_options;
        let orbitals = self.problem.orbitals(options, self.control())?;
        self.runtime.note_certainty(&orbitals.certainty());
        Ok(orbitals)
    }

    fn split_options(&self, flags: &SplitFlags) -> Result<SplitOptions> {
        flags.options(self.runtime.orbital_options.seed)
    }

    fn options(&self, split: SplitOptions) -> Options {
        let orbitals = self.runtime.orbital_options.clone();
        Options { orbitals, split }
    }

    /// Splits as far as the central projectors.
    pub fn solve(&self, flags: &SplitFlags) -> Result<Decomposed> {
        let options = self.options(self.split_options(flags)?);
        let decomposed = self.problem.decompose(&options, None, self.control())?;
        if flags.trace {
            let steps = text::trace(&decomposed.trace());
            self.runtime
                .tell(&format!("Plan: {}.\n{steps}", decomposed.plan));
        }
        self.runtime.note_certainty(&decomposed.certainty());
        Ok(decomposed)
    }

    /// The split in the file `saved`, if it is exactly right for the input.
    pub fn verify(&self, saved: &Path, split: SplitOptions) -> Result<Decomposed> {
        let options = self.options(split);
        let restore = |json: &[u8]| self.problem.restore(json, &options, self.control());
        let decomposed = self.read_file(saved, restore)?;
        self.runtime.note_certainty(&decomposed.certainty());
        Ok(decomposed)
    }

    /// What `read` makes of the text of the file `path`. Its errors get the file's name.
    pub fn read_file<T>(&self, path: &Path, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let (name, bytes) = input::load(path)?;
        read(&decode(&name, &bytes, self.control())?).map_err(|error| error.in_file(&name))
    }

    pub fn note(&self, note: &str) {
        self.runtime.note(note);
    }

    /// Takes the progress bar off the screen, and gives the place for the result.
    pub fn output(&self) -> &Output {
        self.runtime.stop_progress();
        &self.output
    }

    pub fn write_text(&self, text: &str) -> Result<()> {
        self.output().write(|out| out.write_all(text.as_bytes()))
    }

    /// Writes `value` as one line.
    pub fn write_json(&self, value: &impl Serialize) -> Result<()> {
        self.output().write(|out| {
            serde_json::to_writer(&mut *out, value)?;
            out.write_all(b"\n")
        })
    }
}
