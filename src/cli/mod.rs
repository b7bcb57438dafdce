//! The command line: arguments in, a result on standard output, and an exit status.
//!
//! It is public only so that the binary can call it.

mod adapt;
mod choices;
mod commands;
mod console;
mod derived;
mod flags;
mod formats;
mod input;
mod job;
mod runtime;
mod sdp;

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::arith::serve_msolve;
pub use crate::base::Allocator;
use crate::base::{Bound, Error, Output, Result};
use crate::daemon;

const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
const LIMIT_REACHED: u8 = 3;

/// Split a permutation representation into irreducible components, exactly.
#[derive(Parser)]
#[command(
    name = "permsplit",
    version,
    after_help = "\
Examples:
  permsplit split '(1,2,3,4,5)' '(1,2)'      # generators typed in place
  permsplit split M11.m1 M11.m2              # two files of the ATLAS
  permsplit split group.g --format json -o result.json
  permsplit verify group.g --result result.json

Exit status: 0 done, 1 wrong result or failed computation, 2 bad input or usage,
3 a stated limit was reached."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the irreducible components and their projectors
    #[command(after_help = "\
Examples:
  permsplit split '(1,2,3)' --degree 4
  permsplit split m22-770.json --trace
  permsplit split '(1,2,3,4,5,6,7,8,9,10)' --on words:2
  permsplit split group.json.gz --prove --format latex -o table.tex
  echo '2 3 1' | permsplit split - --format json")]
    Split(commands::Split),

    /// List the orbitals; this works far above the rank that can be split
    #[command(after_help = "Example:\n  permsplit orbitals '(1,2,3,4)' '(1,3)'")]
    Orbitals(commands::ListOrbitals),

    /// List what the basis vectors of an action made by --on stand for
    #[command(
        mut_arg("on", |on| on.required(true)),
        after_help = "Example:\n  permsplit labels '(1,2,3,4)' --on subsets:2"
    )]
    Labels(commands::Labels),

    /// Check a saved result exactly
    #[command(after_help = "Example:\n  permsplit verify group.g --result result.json")]
    Verify(commands::Verify),

    /// Write the idempotency and orthogonality polynomials for Singular, Maple, Magma or msolve
    #[command(after_help = "Example:\n  permsplit ideal m22-770.json --dimension 55 --prime 32003")]
    Ideal(commands::ExportIdeal),

    /// Write an orthonormal symmetry-adapted basis, or the small blocks of an invariant matrix
    Adapt(adapt::Adapt),

    /// Shrink a semidefinite program by its symmetry, or lift a solution back
    Sdp(sdp::Sdp),

    #[command(flatten)]
    Derived(derived::Command),

    /// Hold groups between queries, and answer JSON-RPC on standard input and output
    #[command(after_help = r#"Example:
  echo '{"jsonrpc":"2.0","id":1,"method":"initialize"}' | permsplit serve"#)]
    Serve(daemon::Flags),

    /// Write a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(permsplit completions bash)")]
    Completions {
        /// The shell that is to read the script
        shell: Shell,
    },

    #[command(hide = true)]
    MsolveWorker {
        #[arg(long)]
        library: Option<PathBuf>,
    },
}

/// Runs the program with the arguments of this process.
pub fn run() -> ExitCode {
    let command = Arguments::parse().command;
    if !matches!(command, Command::Serve(_)) {
        crate::base::exit_when_exhausted(exit_out_of_memory);
        Bound::name_settings(["--max-rank", "--max-table", "--max-output"]);
    }
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| execute(command))).unwrap_or_else(|_| {
        Err(Error::Failed(
            "an internal error stopped the computation".into(),
        ))
    });
    // The daemon ends while jobs may still be writing.
    crate::base::remove_all();
    ExitCode::from(outcome.unwrap_or_else(|error| report(&error)))
}

fn exit_out_of_memory() -> ! {
    crate::base::remove_all();
    let message = "permsplit: error: the limit on memory was reached\n";
    // SAFETY: `message` outlives the call, and neither call allocates.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(LIMIT_REACHED.into())
    }
}

fn execute(command: Command) -> Result<u8> {
    match command {
        Command::Split(command) => command.run(),
        Command::Orbitals(command) => command.run(),
        Command::Labels(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Ideal(command) => command.run(),
        Command::Adapt(command) => command.run(),
        Command::Sdp(command) => command.run(),
        Command::Derived(command) => command.run(),
        Command::Serve(flags) => return daemon::serve(flags),
        Command::Completions { shell } => completions(shell),
        Command::MsolveWorker { library } => serve_msolve(library.as_deref()),
    }?;
    Ok(0)
}

fn completions(shell: Shell) -> Result<()> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "permsplit", &mut script);
    Output::Standard.write(|out| out.write_all(&script))
}

/// Tells the user of `error`, and gives its exit status.
fn report(error: &Error) -> u8 {
    console::tell(&format!("permsplit: error: {error}\n"));
    match error {
        Error::Input(_) => BAD_INPUT,
        Error::Limit(_) => LIMIT_REACHED,
        _ => FAILED,
    }
}
