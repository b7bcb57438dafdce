//! The flags that commands share: how to run, within which limits, and how to split.

use std::env;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};

use crate::arith::Engine;
use crate::base::{Error, Limits, Result};
use crate::centralizer::{Method, SplitOptions};

/// The flags of every command that computes.
#[derive(Args)]
pub(super) struct Running {
    /// Prove the orbitals whatever it costs
    #[arg(long, help_heading = RUNNING)]
    pub prove: bool,

    /// The seed of all random choices
    #[arg(long, value_name = "S", default_value_t = 0, help_heading = RUNNING)]
    pub seed: u64,

    /// The number of threads; it changes no result [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = RUNNING)]
    pub threads: Option<u16>,

    /// Show neither notes nor progress
    #[arg(short, long, help_heading = RUNNING)]
    pub quiet: bool,

    /// The largest rank of a whole multiplication table [default: 2000; for `orbitals`, 2000000]
    #[arg(long, value_name = "R", help_heading = LIMITS)]
    max_rank: Option<usize>,

    /// The most non-zero entries in the multiplication table
    #[arg(long, value_name = "N", default_value_t = Limits::default().table_entries, help_heading = LIMITS)]
    max_table: usize,

    /// The most entries in the result
    #[arg(long, value_name = "N", default_value_t = Limits::default().output_entries, help_heading = LIMITS)]
    max_output: usize,
}

impl Running {
    /// The limits, with `rank` unless a flag sets another.
    pub fn limits(&self, rank: usize) -> Limits {
        Limits {
            rank: self.max_rank.unwrap_or(rank),
            table_entries: self.max_table,
            output_entries: self.max_output,
        }
    }
}

pub(super) const RUNNING: &str = "Running";
const LIMITS: &str = "Limits (exit status 3)";

/// The flags of every command that splits.
#[derive(Args)]
#[command(next_help_heading = "Splitting")]
pub(super) struct SplitFlags {
    /// How the components are found
    ///
    /// `groebner` is the Gröbner search on blocks cut out by linear equations. `spectral` uses
    /// minimal polynomials alone. `auto` searches each block that is small enough. `literal` is the
    /// paper's loop as printed, and practical only at low rank.
    #[arg(long, default_value = "auto", value_parser = method_parser())]
    method: Method,

    /// Show the way that was chosen and why, and each step of the Gröbner search, on standard error
    #[arg(long)]
    pub trace: bool,

    /// How many elements to try in splitting a repeated component, before an extension is adjoined
    #[arg(long, value_name = "N", default_value_t = SplitOptions::default().search_budget)]
    search_budget: usize,

    /// The most modular multiplications in the Gröbner search of one block
    #[arg(long, value_name = "N", default_value_t = SplitOptions::default().groebner_budget)]
    groebner_budget: u64,

    /// What computes Gröbner bases [default: builtin, or msolve with --msolve-library]
    #[arg(long)]
    engine: Option<EngineName>,

    /// msolve's libneogb, or its folder [default: $PERMSPLIT_MSOLVE_LIBRARY, or the usual paths]
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    msolve_library: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    #[value(alias = "built-in")]
    Builtin,
    Msolve,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.map(Method::name))
        .map(|name| Method::from_name(&name).expect("only the names of methods are possible"))
}

impl SplitFlags {
    pub fn options(&self, seed: u64) -> Result<SplitOptions> {
        Ok(SplitOptions {
            method: self.method,
            seed,
            search_budget: self.search_budget,
            groebner_budget: self.groebner_budget,
            engine: self.engine()?,
        })
    }

    fn engine(&self) -> Result<Engine> {
        match (self.engine, &self.msolve_library) {
            (Some(EngineName::Builtin), _) | (None, None) => Ok(Engine::BuiltIn),
            (_, library) => match env::current_exe() {
                Ok(program) => Ok(Engine::msolve(library.clone(), program)),
                Err(error) => Err(Error::Failed(format!(
                    "cannot find this program, to start it as the msolve worker: {error}"
                ))),
            },
        }
    }
}
