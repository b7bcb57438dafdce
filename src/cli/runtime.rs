//! What a command computes with: threads, limits, and standard error for notes and progress.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::console::Console;
use super::flags::Running;
use super::input;
use crate::base::{Control, Error, Limits, Result};
use crate::centralizer::{Certainty, OrbitalOptions};

pub(super) struct Runtime {
    pub control: Control,
    pub orbital_options: OrbitalOptions,
    console: Console,
}

impl Runtime {
    /// Starts the threads of a command that will read the files `inputs`.
    pub fn start(flags: &Running, inputs: &[&Path]) -> Result<Self> {
        Self::with_default_rank(flags, inputs, Limits::default().rank)
    }

    pub fn with_default_rank(flags: &Running, inputs: &[&Path], rank: usize) -> Result<Self> {
        input::check_standard_input(inputs)?;
        // This thread works too: to hand each pass over to others and sleep would cost two wake-ups.
        let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
        let pool = pool.num_threads(flags.threads.map_or(0, usize::from));
        pool.build_global()
            .map_err(|error| Error::Failed(format!("cannot start the threads: {error}")))?;
        let console = Console::new(flags.quiet);
        let control = console.watch(Control::default().with_limits(flags.limits(rank)));
        let typing =
            inputs.iter().any(|path| input::is_standard_input(path)) && io::stdin().is_terminal();
        if !typing {
            console.start_progress();
        }
        Ok(Self {
            control,
            orbital_options: OrbitalOptions {
                prove: flags.prove,
                seed: flags.seed,
                ..OrbitalOptions::default()
            },
            console,
        })
    }

    /// Shows progress from now on, if that had to wait for the user to type the input.
    pub fn start_progress(&self) {
        self.console.start_progress();
    }

    pub fn stop_progress(&self) {
        self.console.stop_progress();
    }

    /// Writes `text` to standard error, whether or not the command is quiet.
    pub fn tell(&self, text: &str) {
        self.console.tell(text);
    }

    pub fn note(&self, note: &str) {
        self.console.note(note);
    }

    /// Warns of a result with no guarantee.
    pub fn note_certainty(&self, certainty: &Certainty) {
        if let Some(note) = certainty.note("--prove") {
            self.note(&note);
        }
    }
}
