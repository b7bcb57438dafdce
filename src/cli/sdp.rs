//! The command `sdp`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::flags::Running;
use super::input;
use super::job::Destination;
use super::runtime::Runtime;
use crate::base::{Control, Output, Result};
use crate::io::Reader;
use crate::module::Problem;
use crate::sdp::{Program, TOLERANCE};

#[derive(Args)]
#[command(after_help = "\
Example:
  permsplit sdp theta.dat-s --output small.dat-s
  csdp small.dat-s small.sol
  permsplit sdp theta.dat-s --lift small.sol --output theta.sol")]
pub(super) struct Sdp {
    /// The program in SDPA's sparse format, plain or gzipped; `-` for standard input
    #[arg(value_name = "PROBLEM.dat-s", value_hint = ValueHint::FilePath)]
    problem: PathBuf,

    /// Use these generators, in a file or typed, and do not search
    ///
    /// They permute the rows of all blocks, counted in one run, and may have signs.
    #[arg(short, long, visible_alias = "generator", value_name = "FILE", value_hint = ValueHint::FilePath)]
    generators: Vec<PathBuf>,

    /// Lift this solution of the reduced program, in CSDP's format; give the flags that reduced it
    #[arg(long, value_name = "SOLUTION", value_hint = ValueHint::FilePath)]
    lift: Option<PathBuf>,

    /// Refuse to lift a solution that misses an equation by more than this share of its terms
    #[arg(long, value_name = "SHARE", default_value_t = TOLERANCE, requires = "lift")]
    tolerance: f64,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    running: Running,
}

impl Sdp {
    fn group(&self, rows: usize, runtime: &Runtime, control: &Control) -> Result<Problem> {
        let mut reader = Reader::new(control);
        reader.set_degree(rows)?;
        for (number, argument) in (1..).zip(&self.generators) {
            input::add(&mut reader, argument, &format!("--generators {number}"))?;
        }
        let reading = reader.finish_input()?;
        reading.notes.iter().for_each(|note| runtime.note(note));
        Ok(reading.input.into())
    }

    pub fn run(&self) -> Result<()> {
        let inputs: Vec<&Path> = [&self.problem]
            .into_iter()
            .chain(&self.generators)
            .chain(&self.lift)
            .map(PathBuf::as_path)
            .collect();
        let runtime = Runtime::start(&self.running, &inputs)?;
        let output = Output::new(self.destination.path(), &inputs)?;
        let (control, (name, bytes)) = (&runtime.control, input::load(&self.problem)?);
        let program = Program::read(&name, &bytes, control)?;
        drop(bytes);
        program
            .notes()
            .iter()
            .for_each(|note| runtime.note(&format!("{name}: {note}")));
        runtime.start_progress();
        let group = (!self.generators.is_empty())
            .then(|| self.group(program.rows(), &runtime, control))
            .transpose()?;
        let generators = group.as_ref().map(Problem::representation).transpose()?;
        let reduced = program.reduce(generators, &runtime.orbital_options, control)?;
        runtime.note_certainty(&reduced.certainty);
        let Some(path) = &self.lift else {
            runtime.stop_progress();
            output.write(|out| reduced.program().write(out))?;
            if !self.running.quiet {
                runtime.tell(&reduced.summary());
            }
            return Ok(());
        };
        let (name, bytes) = input::load(path)?;
        let solution = reduced.lift_within(self.tolerance, &name, &bytes, control)?;
        runtime.stop_progress();
        output.write(|out| solution.write(out))?;
        let ([primal, dual], residual) = (solution.objectives(), solution.residual());
        runtime.note(&format!("the primal objective is {primal}, and the dual {dual}; the constraints hold to within {residual:.1e}"));
        Ok(())
    }
}
