//! The methods `sdp/*`, from file to file. They hold nothing.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::base::{Control, Output};
use crate::centralizer::OrbitalOptions;
use crate::daemon::fault::{Fault, Outcome};
use crate::daemon::output::Json;
use crate::daemon::request::{Request, regular};
use crate::io::{WithCertainty, load};
use crate::module::Problem;
use crate::sdp::{Program, ReducedProgram, TOLERANCE};

/// Takes the last params, reduces the program, and answers with what `job` does with that and the output.
async fn answer(
    mut request: Request,
    other: Option<PathBuf>,
    job: impl FnOnce(&Program, &ReducedProgram, &Output, &Control) -> Outcome<Value> + Send + 'static,
) -> Outcome<Json> {
    let problem = request.take("problem")?.path()?;
    let target = regular(request.required("output")?)?;
    let generators = request.take_optional("generators");
    let options = OrbitalOptions {
        prove: request.flag("prove")?,
        seed: request.optional("seed")?.unwrap_or(0),
        ..OrbitalOptions::default()
    };
    let job = move |control: &Control| {
        let inputs: Vec<&Path> = [&*problem].into_iter().chain(other.as_deref()).collect();
        let output @ Output::File(_) = Output::new(Some(&target), &inputs)? else {
            return Err(Fault::params(
                "`output` must be a file, and not the daemon's own output",
            ));
        };
        let program = Program::read(&problem.display().to_string(), &load(&problem)?, control)?;
        let input = generators
            .map(|param| param.input(Some(program.rows()), control))
            .transpose()?;
        let group = input.map(Problem::from);
        let generators = group.as_ref().map(Problem::representation).transpose()?;
        let reduced = program.reduce(generators, &options, control)?;
        let mut answer = job(&program, &reduced, &output, control)?;
        answer["notes"] = program.notes().into();
        Ok(Json::small(&WithCertainty::new(answer, &reduced.certainty)))
    };
    request.compute(job).await
}

pub(super) async fn reduce(request: Request) -> Outcome<Json> {
    let job = |original: &Program, reduced: &ReducedProgram, output: &Output, control: &Control| {
        control.check()?;
        output.write(|out| reduced.program().write(out))?;
        let outline = |program: &Program| json!({"blocks": program.block_sizes(), "constraints": program.constraints()});
        Ok(json!({
            "before": outline(original),
            "after": outline(reduced.program()),
            "generators": reduced.generators,
            "complete": reduced.is_complete,
            "contradictory": reduced.is_contradictory,
            "summary": reduced.summary(),
        }))
    };
    answer(request, None, job).await
}

pub(super) async fn lift(mut request: Request) -> Outcome<Json> {
    let path = request.take("solution")?.path()?;
    let tolerance = request.optional("tolerance")?.unwrap_or(TOLERANCE);
    let other = Some(path.clone());
    let job = move |_: &Program, reduced: &ReducedProgram, output: &Output, control: &Control| {
        let name = path.display().to_string();
        let solution = reduced.lift_within(tolerance, &name, &load(&path)?, control)?;
        output.write(|out| solution.write(out))?;
        let [primal, dual] = solution.objectives();
        Ok(json!({"primal": primal, "dual": dual, "residual": solution.residual()}))
    };
    answer(request, other, job).await
}
